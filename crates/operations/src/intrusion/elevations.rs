//! How high a flight is along its path, and where that is above the bottom of a zone.

use super::spans::{Span, merged};

/// A flight is under a zone until it is these metres above its bottom. Heights are rounded in a mission file.
const ROUNDING: f64 = 0.02;

/// In metres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bottom {
    /// The zone is at every height.
    Surface,
    /// Above the ground or the water straight below the flight.
    AboveGround(f64),
    AboveSea(f64),
    AboveEllipsoid(f64),
}

impl Bottom {
    /// `reference` is `AGL`, `AMSL`, `WGS84`, or `STD` for a flight level, which the weather may lower. With any other,
    /// and from 0 down, the zone is at every height.
    pub fn named(metres: f64, reference: &str) -> Self {
        /// The most metres by which a flight level is taken to lie under that height above the sea.
        const WEATHER: f64 = 110.0;
        match reference.trim().to_ascii_uppercase().as_str() {
            "AGL" if metres > 0.0 => Self::AboveGround(metres),
            "AMSL" if metres > 0.0 => Self::AboveSea(metres),
            "WGS84" if metres > 0.0 => Self::AboveEllipsoid(metres),
            "STD" if metres > 0.0 => Self::AboveSea(metres - WEATHER),
            _ => Self::Surface,
        }
    }
}

/// The most metres that a flight may be above each of these, at one position.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Elevation {
    pub position: f64,
    pub above_ground: f64,
    pub above_sea: f64,
    pub above_ellipsoid: f64,
}

impl Elevation {
    /// The ellipsoid lies within these metres of mean sea level.
    pub const GEOID: f64 = 110.0;

    /// Where it is not known how far the ellipsoid lies from the sea.
    pub fn new(position: f64, above_ground: f64, above_sea: f64) -> Self {
        Self { position, above_ground, above_sea, above_ellipsoid: above_sea + Self::GEOID }
    }

    /// The metres by which it is higher than `bottom`. What is unknown is infinitely so.
    pub(crate) fn excess(&self, bottom: Bottom) -> f64 {
        let excess = match bottom {
            Bottom::Surface => f64::INFINITY,
            Bottom::AboveGround(metres) => self.above_ground - metres,
            Bottom::AboveSea(metres) => self.above_sea - metres,
            Bottom::AboveEllipsoid(metres) => self.above_ellipsoid - metres,
        };
        if excess.is_nan() { f64::INFINITY } else { excess - ROUNDING }
    }
}

/// In the order of their positions, from the path's start to its end, and linear in between. With none, the flight is at every height.
#[derive(Clone, Debug, Default)]
pub struct Elevations(pub Vec<Elevation>);

impl Elevations {
    /// The parts of `span` that are above `bottom`.
    pub(super) fn spans_above(&self, bottom: Bottom, span: Span) -> Vec<Span> {
        if self.0.len() < 2 || bottom == Bottom::Surface {
            return vec![span];
        }
        let first = self.0.partition_point(|own| own.position <= span[0]).saturating_sub(1);
        let pairs = self.0[first..].windows(2).take_while(|pair| pair[0].position < span[1]);
        let above = |pair: &[Elevation]| {
            let [from, to] = [pair[0].position, pair[1].position];
            let [before, after] = [pair[0].excess(bottom), pair[1].excess(bottom)];
            let crossing = from + (to - from) * before / (before - after);
            let part = match (before > 0.0, after > 0.0) {
                (false, false) => return None,
                (true, false) if before.is_finite() => [from, crossing],
                (false, true) if after.is_finite() && before.is_finite() => [crossing, to],
                _ => [from, to],
            };
            Some([part[0].max(span[0]), part[1].min(span[1])]).filter(|part| part[0] < part[1])
        };
        merged(pairs.filter_map(above).collect())
    }
}
