//! Which zones keep which shore blind.
//!
//! A point of the shore belongs to the nearest point of the flight line. A zone blinds it if the zone,
//! or its margin, covers that point, and the airspace allows it: elsewhere the shore would be blind without
//! any zone. Each blind spot is sampled, and bisected where the zones change.

mod areas;

use crate::chords::{EARTH, Lines, cut};
use areas::Areas;
use geo::{Destination, Geodesic};
use minstation_geometry::metric::{Metric, Point};
use minstation_geometry::{BlindSpot, Coord, Figure, Reason};
use std::collections::{BTreeMap, BTreeSet};

/// The metres between samples, unless a spot is so short that it would have under [`FEWEST_SAMPLES`].
const STEP: f64 = 20.0;
const FEWEST_SAMPLES: f64 = 8.0;
/// An approach is tried at this many points.
const APPROACH_SAMPLES: f64 = 200.0;
/// Where the zones change is found to these metres.
const PRECISION: f64 = 0.05;
/// The margin round a point is tried in this many directions, for whether it leaves the airspace.
const BEARINGS: u32 = 32;
/// A margin is drawn up to this many times as wide as was asked.
const WIDEST: f64 = 1.02;

/// The metres of shore that a zone blinds, and how many of those no other zone does.
#[derive(Clone, Copy, Default)]
pub struct Loss {
    pub shore: f64,
    pub alone: f64,
}

/// Zones go by their place in the list.
#[derive(Default)]
pub struct Blame {
    /// For each blind spot.
    pub culprits: Vec<BTreeSet<usize>>,
    pub losses: BTreeMap<usize, Loss>,
}

impl Blame {
    /// No `flight_lines` means that the shore itself is flown.
    pub fn of(
        spots: &[BlindSpot],
        zones: &[impl AsRef<Figure>],
        airspace: Option<&Figure>,
        flight_lines: &[Vec<Coord>],
        margin: f64,
    ) -> Self {
        let mut blame = Self { culprits: vec![BTreeSet::new(); spots.len()], ..Self::default() };
        if !is_needed(spots, zones) {
            return blame;
        }
        let index = Coverings::new(zones, airspace, flight_lines, margin);
        for (spot, culprits) in
            spots.iter().zip(&mut blame.culprits).filter(|(spot, _)| spot.reason == Reason::Obstacle)
        {
            let mut charge = |zones: &BTreeSet<usize>, length: f64| {
                for &zone in zones {
                    let loss = blame.losses.entry(zone).or_default();
                    loss.shore += length;
                    loss.alone += if zones.len() == 1 { length } else { 0.0 };
                }
                culprits.extend(zones);
            };
            let points = cut(&spot.shore, STEP.min(spot.length / FEWEST_SAMPLES).max(PRECISION));
            let samples: Vec<_> = points.into_iter().map(|point| (point, index.blinding(point))).collect();
            samples.windows(2).for_each(|pair| index.bisect(&pair[0], &pair[1], &mut charge));
        }
        blame
    }
}

pub fn is_needed(spots: &[BlindSpot], zones: &[impl AsRef<Figure>]) -> bool {
    !zones.is_empty() && spots.iter().any(|spot| spot.reason == Reason::Obstacle)
}

/// A point of the shore, and the zones that blind it.
type Sample = (Point, BTreeSet<usize>);

/// What covers the flight line, and the ways to it.
pub struct Coverings {
    flight_line: Lines,
    zones: Areas,
    airspace: Option<Areas>,
    margin: f64,
}

impl Coverings {
    pub fn new(
        zones: &[impl AsRef<Figure>],
        airspace: Option<&Figure>,
        flight_lines: &[Vec<Coord>],
        margin: f64,
    ) -> Self {
        Self {
            flight_line: Lines::new(flight_lines.iter().map(Vec::as_slice)),
            zones: Areas::new(zones.iter().map(AsRef::as_ref)),
            airspace: airspace.map(|airspace| Areas::new(std::iter::once(airspace))),
            margin,
        }
    }

    /// The zones that bar the approach of a pad, which may be none if the airspace does. None if it is free.
    pub fn barring(&self, pad: Coord) -> Option<BTreeSet<usize>> {
        let foot = EARTH.coord(self.flight_line.nearest(EARTH.point(pad))?);
        let length = EARTH.length(&[pad, foot]);
        let step = (length / APPROACH_SAMPLES).max(PRECISION);
        let points = cut(&[pad, foot], step);
        // A wall without a margin may pass between two samples.
        let reach = self.margin.max(0.5 * step);
        let meeting = |&point: &Point| self.zones.near(point, reach).chain(self.zones.holding(point));
        let zones: BTreeSet<usize> = points.iter().flat_map(meeting).collect();
        let leaves = |airspace: &Areas| !points.iter().all(|&point| self.is_within(airspace, point));
        (!zones.is_empty() || self.airspace.as_ref().is_some_and(leaves)).then_some(zones)
    }

    fn blinding(&self, shore: Point) -> BTreeSet<usize> {
        let flown = self.flight_line.nearest(shore).unwrap_or(shore);
        if self.airspace.as_ref().is_some_and(|airspace| !self.is_within(airspace, flown)) {
            return BTreeSet::new();
        }
        self.zones.near(flown, WIDEST * self.margin + PRECISION).chain(self.zones.holding(flown)).collect()
    }

    /// Is `point` in the airspace, with its margin? An edge nearby does not tell, since two areas may share it.
    fn is_within(&self, airspace: &Areas, point: Point) -> bool {
        let holds = |point: Point| airspace.holding(point).chain(airspace.near(point, PRECISION)).next().is_some();
        let centre = geo::Point(EARTH.coord(point));
        let on_margin =
            |turn: u32| Geodesic.destination(centre, f64::from(360 * turn) / f64::from(BEARINGS), self.margin);
        let is_clear = airspace.near(point, self.margin).next().is_none();
        holds(point) && (is_clear || (0..BEARINGS).all(|turn| holds(EARTH.point(on_margin(turn).0))))
    }

    fn bisect(&self, from: &Sample, to: &Sample, charge: &mut impl FnMut(&BTreeSet<usize>, f64)) {
        let length = EARTH.squared_chord(from.0, to.0).sqrt();
        if from.1 == to.1 || length <= PRECISION {
            // A zone that only touches an end of the piece is not charged with it.
            return charge(&(&from.1 & &to.1), length);
        }
        let middle = EARTH.between(from.0, to.0, 0.5);
        let middle = (middle, self.blinding(middle));
        self.bisect(from, &middle, charge);
        self.bisect(&middle, to, charge);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use minstation_geometry::{Role, Stroke};

    #[test]
    fn overlapping_zones_share_the_shore_across_the_antimeridian() {
        let zone = |west: f64, east: f64| {
            let coords =
                [(west, -0.01), (west, 0.01), (east, 0.01), (east, -0.01), (west, -0.01)].map(Coord::from).into();
            Box::new(Figure { strokes: vec![Stroke { role: Role::Shell, coords }], ..Figure::default() })
        };
        let shore = vec![(179.98, 0.0).into(), (-179.98, 0.0).into()];
        let spot = BlindSpot { length: EARTH.length(&shore), shore, reason: Reason::Obstacle };
        let blame =
            Blame::of(&[spot], &[zone(179.98, -179.99), zone(10.0, 11.0), zone(180.0, -179.98)], None, &[], 0.0);
        assert_eq!(blame.culprits, [BTreeSet::from([0, 2])]);
        // A hundredth of a degree of the equator is 1113.2 m.
        let rounded: Vec<_> = blame.losses.values().map(|loss| (loss.shore.round(), loss.alone.round())).collect();
        assert_eq!(rounded, [(3340.0, 2226.0), (2226.0, 1113.0)]);
    }
}
