//! The plots and the weather of a call for docks, and the air that their sorties take, by the wind triangle.

use super::Case;
use crate::legs::length;
use crate::plane::{distance, edges};
use crate::{Verdict, ensure};
use geographiclib_rs::{DirectGeodesic, Geodesic, InverseGeodesic};
use minstation_geometry::{Airspeed, Coord, Docks, Ground, Price, Result, Site, Tender, Wind};
use std::sync::LazyLock;
use std::time::Duration;

static EARTH: LazyLock<Geodesic> = LazyLock::new(Geodesic::wgs84);
/// On the globe, an edge is flown in steps over which north turns by at most this many degrees.
const TURN: f64 = 0.25;

#[derive(Clone, Debug, Default)]
pub struct Offer {
    /// Each with its price. Their subscripts start at 1.
    pub plots: Vec<(Coord, f64)>,
    pub airspeed: f64,
    /// The speed of each, and the degrees that it comes from.
    pub winds: Vec<(f64, f64)>,
    /// In seconds.
    pub turnaround: f64,
    pub revisit: Option<f64>,
}

/// A path as pieces of one track each: their lengths, and their degrees from north.
type Tracks = Vec<(f64, f64)>;

impl Offer {
    pub fn sites(&self) -> Result<Vec<Site>> {
        let site = |(subscript, &(coord, price))| {
            Ok(Site { subscript, srid: 0, coord, height: None, price: Price::new(subscript, Some(price))? })
        };
        (1..).zip(&self.plots).map(site).collect()
    }

    pub fn tender(&self) -> Result<Tender> {
        let airspeed = Airspeed::new(self.airspeed)?;
        let wind = |&(speed, from): &(f64, f64)| Wind::new(airspeed, Some(speed), Some(from), ["speed", "from"]);
        Ok(Tender {
            airspeed: Some(airspeed),
            winds: self.winds.iter().map(wind).collect::<Result<_>>()?,
            turnaround: Some(Duration::from_secs_f64(self.turnaround)),
            revisit: self.revisit.map(Duration::from_secs_f64),
        })
    }

    /// The most air that a sortie may take.
    pub(super) fn allowance(&self, range: f64) -> f64 {
        let rounded = |seconds: f64| Duration::from_secs_f64(seconds).as_secs_f64();
        let cruise = |revisit: f64| rounded(revisit) / 2.0 - rounded(self.turnaround);
        self.revisit.map_or(range, |revisit| range.min(cruise(revisit) * self.airspeed))
    }

    /// The least ground that a flight there and back covers for a unit of air, on any track and in any of the winds.
    pub(super) fn least_gain(&self) -> f64 {
        self.winds.iter().map(|(speed, _)| 1.0 - (speed / self.airspeed).powi(2)).fold(1.0, f64::min)
    }

    /// The worst air distance of `tracks`, flown once at each of the `headings`: 0 is forward, and 180 is back.
    fn air(&self, tracks: &[(f64, f64)], headings: &[f64]) -> f64 {
        let in_wind = |&(speed, from): &(f64, f64)| -> f64 {
            let piece = |length: f64, track: f64| {
                let angle = (from - track).to_radians();
                let drift = (speed * angle.sin() / self.airspeed).asin();
                length * self.airspeed / (self.airspeed * drift.cos() - speed * angle.cos())
            };
            tracks
                .iter()
                .flat_map(|&(length, track)| headings.iter().map(move |turn| piece(length, track + turn)))
                .sum()
        };
        self.winds.iter().chain(&[(0.0, 0.0)]).map(in_wind).fold(0.0, f64::max)
    }

    /// The worst air distance of a path.
    pub(super) fn flight(&self, ground: Ground, path: &[Coord]) -> f64 {
        self.air(&tracks(ground, path), &[0.0])
    }

    /// The share by which an air distance may be off.
    pub(super) fn slack(ground: Ground) -> f64 {
        if ground == Ground::Plane { 1e-9 } else { 1e-5 }
    }

    /// The worst air distance there and back.
    pub(super) fn sortie(&self, ground: Ground, path: &[Coord]) -> f64 {
        self.air(&tracks(ground, path), &[0.0, 180.0])
    }

    /// The air distance of a leg that comes home, or else that of its harder sortie at the best cut.
    /// With a `limit`, it need only be on the right side of that.
    pub(super) fn leg(&self, ground: Ground, path: &[Coord], limit: Option<f64>) -> f64 {
        let (tracks, mut bracket) = (tracks(ground, path), [0.0, length(ground, path)]);
        if path.first() == path.last() {
            return self.air(&tracks, &[0.0]);
        }
        for _ in 0..48 {
            let middle = 0.5 * (bracket[0] + bracket[1]);
            let [first, second] = self.halves(&tracks, middle);
            if limit.is_some_and(|limit| (first <= limit) == (second <= limit)) {
                return first.max(second);
            }
            bracket[usize::from(first > second)] = middle;
        }
        self.halves(&tracks, bracket[1])[0]
    }

    fn halves(&self, tracks: &Tracks, mut cut: f64) -> [f64; 2] {
        let mut halves = [Tracks::new(), Tracks::new()];
        for &(length, track) in tracks {
            let before = cut.clamp(0.0, length);
            halves[0].push((before, track));
            halves[1].push((length - before, track));
            cut -= length;
        }
        halves.map(|half| self.air(&half, &[0.0, 180.0]))
    }

    /// The docks stand on the chosen plots at their price, and each leg is cut best, into sorties that are allowed.
    pub(super) fn judge(&self, case: &Case, docks: &Docks) -> Verdict {
        let (ground, plan) = (case.request.ground, &docks.patrol.plan);
        let plot = |&subscript: &i32| self.plots.get((subscript as usize).wrapping_sub(1)).copied();
        let plots: Vec<(Coord, f64)> = docks.chosen.iter().map(plot).collect::<Option<_>>().ok_or("no such plot")?;
        ensure!(plots.iter().map(|plot| plot.0).eq(plan.stations()), "the docks are not on the chosen plots");
        let cost: f64 = plots.iter().map(|plot| plot.1).sum();
        ensure!((cost - docks.cost).abs() <= 1e-12 * cost, "the chosen plots cost {cost}, not {}", docks.cost);
        let tender = self.tender().map_err(|error| error.message)?;
        let slack = Self::slack(ground);
        // A cut within a step is off by about the angle that north turns over it.
        let cut_error = if ground == Ground::Plane { 1e-8 } else { TURN.to_radians() };
        for leg in &plan.legs {
            let (easiest, cut) = (self.leg(ground, &leg.path, None), tender.easiest_cut(&leg.path, ground));
            let [first, second] = self.halves(&tracks(ground, &leg.path), cut);
            let air = if leg.path.first() == leg.path.last() { easiest } else { first.max(second) };
            ensure!(air <= self.allowance(plan.range) * (1.0 + slack), "a sortie takes {air} of air: {leg:?}");
            ensure!(air <= easiest * (1.0 + cut_error), "a better cut than {cut} takes {easiest}, not {air}: {leg:?}");
        }
        Ok(())
    }
}

fn tracks(ground: Ground, path: &[Coord]) -> Tracks {
    let mut tracks = Tracks::new();
    for (a, b) in edges(path) {
        if ground == Ground::Plane {
            let step = b - a;
            tracks.push((distance(a, b), step.x.atan2(step.y).to_degrees()));
            continue;
        }
        let (length, start, end, _): (f64, f64, f64, f64) = EARTH.inverse(a.y, a.x, b.y, b.x);
        let mut pending = vec![[(0.0, start), (length, end)]];
        while let Some([from, to]) = pending.pop() {
            let (middle, turn) = (0.5 * (from.0 + to.0), ((to.1 - from.1 + 540.0) % 360.0 - 180.0).abs());
            let (_, _, track): (f64, f64, f64) = EARTH.direct(a.y, a.x, start, middle);
            if turn <= TURN || to.0 - from.0 <= 1e-7 * length {
                tracks.push((to.0 - from.0, track));
            } else {
                pending.extend([[(middle, track), to], [from, (middle, track)]]);
            }
        }
    }
    tracks
}
