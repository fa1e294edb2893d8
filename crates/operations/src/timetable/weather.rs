//! Times that hold in each of several winds.
//!
//! As a rule, each leg gets the time that it takes in its own worst wind. But a round is flown in one wind, and is
//! planned to fit the revisit in each. So the sum of those times may not fit. Then each leg lands by the latest time
//! that any one wind gives, and departs as early as any wind needs. A drone that is not ready by then leaves as soon
//! as it is, and still lands in time.

use super::Pace;
use crate::round::Pass;
use minstation_geometry::{Figure, Ground, Result, Role, Stroke, Wind, air_distance, interrupt};
use std::ops::Range;

#[derive(Clone, Copy, Debug)]
pub struct Weather<'a> {
    /// Besides a calm.
    pub winds: &'a [Wind],
    /// What the plan's coordinates lie on.
    pub ground: Ground,
}

impl Weather<'_> {
    pub const CALM: Self = Self { winds: &[], ground: Ground::Plane };

    /// For a calm and then for each wind, that of each pass.
    pub(super) fn air_distances(&self, passes: &[Pass]) -> Result<Vec<Vec<f64>>> {
        let mut distances = vec![Vec::new(); 1 + self.winds.len()];
        for pass in passes {
            distances[0].push(pass.leg.length);
            let strokes = (!self.winds.is_empty()).then(|| Stroke { role: Role::Line, coords: pass.leg.path.clone() });
            let path = Figure { strokes: strokes.into_iter().collect(), ..Figure::default() };
            for (own, &wind) in distances[1..].iter_mut().zip(self.winds) {
                interrupt::check();
                own.push(air_distance(&path, self.ground, wind)?);
            }
        }
        Ok(distances)
    }
}

/// When each pass is flown, and the time of the whole round, in microseconds. None if that is too long.
pub(super) fn cruises(distances: &[Vec<f64>], pace: &Pace) -> Option<(Vec<Range<u64>>, u64)> {
    let passes = 0..distances[0].len();
    let worst: Vec<f64> =
        passes.clone().map(|pass| distances.iter().map(|own| own[pass]).fold(0.0, f64::max)).collect();
    let roomy = pace.cruises(&worst)?;
    if pace.drones(roomy.1) == 1 {
        return Some(roomy);
    }
    let rounds = distances.iter().map(|own| pace.cruises(own)).collect::<Option<Vec<_>>>()?;
    let every = rounds.iter().map(|round| round.1).max()?;
    if pace.drones(every) > 1 {
        return Some(roomy);
    }
    let landings = passes.map(|pass| rounds.iter().map(|round| round.0[pass].end).max());
    let mut cruises: Vec<Range<u64>> = landings.map(|lands| Some(lands?..lands?)).collect::<Option<_>>()?;
    for (own, _) in &rounds {
        // How much later than in this wind's own round a pass may leave, so that it and all after it land in time.
        let mut slack = u64::MAX;
        for (cruise, own) in cruises.iter_mut().zip(own).rev() {
            slack = slack.min(cruise.end - own.end);
            cruise.start = cruise.start.min(own.start + slack);
        }
    }
    Some((cruises, every))
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::time::Duration;

    const SECOND: u64 = 1_000_000;

    /// Each wind's round is flown by the table, and no leg leaves before its time.
    #[test]
    fn every_leg_lands_in_time_in_every_wind_and_no_drone_is_added() {
        let mut random = crate::random(5);
        let mut tight = 0;
        for _ in 0..500 {
            let mut whole = |most: f64| (most * random()).floor();
            let passes = 1 + whole(4.0) as usize;
            let distances: Vec<Vec<f64>> = (0..3).map(|_| (0..passes).map(|_| 20.0 + whole(9.0)).collect()).collect();
            let turnaround = whole(3.0) as u64;
            let longest = distances.iter().map(|own| own.iter().sum::<f64>() as u64).max().unwrap();
            let revisit = longest + passes as u64 * turnaround + whole(6.0) as u64;
            let [turnaround_time, revisit_time] = [turnaround, revisit].map(Duration::from_secs);
            let pace = Pace { speed: 1.0, turnaround: turnaround_time, revisit: Some(revisit_time) };
            let (table, every) = cruises(&distances, &pace).unwrap();
            assert!(every <= revisit * SECOND && table[0].start == 0);
            for own in &distances {
                let mut ready = 0;
                for (cruise, &distance) in table.iter().zip(own) {
                    let lands = cruise.start.max(ready) + distance as u64 * SECOND;
                    assert!(lands <= cruise.end, "{table:?} for {distances:?}");
                    ready = lands + turnaround * SECOND;
                }
                assert!(ready <= every);
            }
            tight += usize::from(table.windows(2).any(|pair| pair[1].start < pair[0].end + turnaround * SECOND));
        }
        assert!((50..450).contains(&tight), "{tight} rounds were tight");
    }
}
