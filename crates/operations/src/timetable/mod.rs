//! The drones that a plan takes, and when each flies which leg.
//!
//! A part's legs are a round, which its drones fly for ever, evenly spaced in time. All is reckoned in whole
//! microseconds, so that a round which just fits the revisit does not cost a drone through rounding.

mod clashes;
#[cfg(test)]
mod tests;
mod weather;

pub use clashes::Clash;
pub use weather::Weather;

use crate::round::passes;
use minstation_geometry::{Error, Limits, Number, Plan, Result, Term, wording};
use std::ops::Range;
use std::time::Duration;

/// In microseconds: 100,000 years. The last drone lands within two rounds, which a signed 64-bit count still holds.
const LONGEST_ROUND: u64 = 100_000 * 365 * 86_400 * 1_000_000;

/// How a plan is flown.
#[derive(Clone, Copy, Debug)]
pub struct Pace {
    /// In the unit of the plan's lengths, a second.
    pub speed: f64,
    /// All that a leg takes besides the cruise: the climb, the landing and the charge.
    pub turnaround: Duration,
    /// The longest time between two drones on a leg. Without it, each part gets one drone.
    pub revisit: Option<Duration>,
}

/// One drone on one leg. It flies it again after each `every`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Flight {
    pub part: usize,
    /// From 1, through all parts.
    pub drone: usize,
    /// That of the leg. A section's way back counts on from its last station.
    pub seq: usize,
    pub departs: Duration,
    pub lands: Duration,
    pub every: Duration,
}

#[derive(Clone, Debug)]
pub struct Timetable {
    rounds: Vec<Round>,
    /// The first place where drones get in each other's way, of each kind.
    pub clashes: Vec<Clash>,
}

/// The times of a part, in microseconds.
#[derive(Clone, Debug)]
struct Round {
    part: usize,
    /// When the first drone is in the air, for each pass.
    cruises: Vec<Range<u64>>,
    every: u64,
    /// Their numbers.
    drones: Range<usize>,
}

/// The timetable of a plan that hangs together. It may have as many flights as `limits` allows stations.
///
/// ```
/// use minstation_geometry::{Figure, Ground, Length, Limits, Question, Request, Role, Stroke};
/// use minstation_operations::{Pace, timetable};
/// use std::time::Duration;
///
/// let square = [(0.0, 0.0), (0.0, 1000.0), (1000.0, 1000.0), (1000.0, 0.0), (0.0, 0.0)];
/// let coast = Figure { strokes: vec![Stroke { role: Role::Shell, coords: square.map(Into::into).to_vec() }], ..Figure::default() };
/// let question = Question::Fewest { range: Length::new("range", 1000.0)? };
/// let lap = Request::new(coast, Ground::Plane).plan(&question, &mut Vec::new())?;
/// let pace = Pace { speed: 10.0, turnaround: Duration::from_secs(200), revisit: Some(Duration::from_secs(500)) };
/// let times = timetable(&lap, &pace, &Limits::DEFAULT)?;
/// assert_eq!((times.drones(), times.flights().count(), times.clashes.len()), (3, 12, 0));
/// # Ok::<(), minstation_geometry::Error>(())
/// ```
pub fn timetable(plan: &Plan, pace: &Pace, limits: &Limits) -> Result<Timetable> {
    timetable_in(Weather::CALM, plan, pace, limits)
}

/// A [`timetable`] whose times hold in a calm and in each wind. The pace's speed is then through the air.
pub fn timetable_in(weather: Weather, plan: &Plan, pace: &Pace, limits: &Limits) -> Result<Timetable> {
    pace.check()?;
    let (mut timetable, mut flights) = (Timetable { rounds: Vec::new(), clashes: Vec::new() }, 0);
    for (part, legs) in plan.each_part() {
        let passes = passes(part, legs);
        if passes.is_empty() {
            continue;
        }
        let (cruises, every) = weather::cruises(&weather.air_distances(&passes)?, pace).ok_or_else(|| {
            Error::invalid(
                format!("a round of part {} would take over 100,000 years", part.number),
                "Check `speed` and `turnaround`.",
            )
        })?;
        let count = pace.drones(every);
        flights += count * passes.len() as u128;
        if flights > limits.max_stations as u128 {
            return Err(Error::limit(
                wording!["the timetable has more rows than ", Term::MaxStations, format!(" ({})", limits.max_stations)],
                wording!["Give a longer `revisit`, or ", Term::RaiseMaxStations, "."],
            ));
        }
        let first = timetable.drones() + 1;
        let round = Round { part: part.number, cruises, every, drones: first..first + count as usize };
        for clash in clashes::within(&round, &passes) {
            if !timetable.clashes.iter().any(|known| known.hint() == clash.hint()) {
                timetable.clashes.push(clash);
            }
        }
        timetable.rounds.push(round);
    }
    Ok(timetable)
}

impl Pace {
    /// Refuses what [`timetable`] would, so that a host can do so before it plans.
    pub fn check(&self) -> Result<()> {
        if !(self.speed.is_finite() && self.speed > 0.0) {
            return Err(Error::invalid(
                format!("`speed` must be finite and positive, but is {}", Number(self.speed)),
                "Give `speed` in the unit of the range, a second: in metres a second for longitude/latitude.",
            ));
        }
        if self.revisit.is_some_and(|revisit| revisit.as_micros() == 0) {
            return Err(Error::invalid(
                "`revisit` must be positive, but is 0",
                "Give the longest time between two drones, or leave `revisit` out for one drone in each part.",
            ));
        }
        Ok(())
    }

    /// How many it takes for a round of so many microseconds.
    fn drones(&self, every: u64) -> u128 {
        self.revisit.map_or(1, |revisit| u128::from(every).div_ceil(revisit.as_micros()).max(1))
    }

    /// When passes of these air distances are flown, and the time of the whole round. None if that is too long.
    fn cruises(&self, distances: &[f64]) -> Option<(Vec<Range<u64>>, u64)> {
        let turnaround = u64::try_from(self.turnaround.as_micros()).ok()?;
        let (mut distance, mut in_the_air, mut clock) = (0.0, 0, 0_u64);
        let mut cruises = Vec::with_capacity(distances.len());
        for own in distances {
            distance += own;
            // The sum is rounded, and not each leg, so that the errors do not add up.
            let so_far = ((distance / self.speed * 1e6).round() as u64).max(in_the_air);
            let lands = clock.checked_add(so_far - in_the_air)?;
            cruises.push(clock..lands);
            (in_the_air, clock) = (so_far, lands.checked_add(turnaround)?);
        }
        (clock <= LONGEST_ROUND).then_some((cruises, clock))
    }
}

impl Timetable {
    pub fn drones(&self) -> usize {
        self.rounds.last().map_or(0, |round| round.drones.end - 1)
    }

    /// By drone, and then in flight order.
    pub fn flights(&self) -> impl Iterator<Item = Flight> {
        self.rounds.iter().flat_map(|round| round.drones.clone().flat_map(|drone| round.flights_of(drone)))
    }
}

impl Round {
    fn flights_of(&self, drone: usize) -> impl Iterator<Item = Flight> {
        let (before, all) = ((drone - self.drones.start) as u128, self.drones.len() as u128);
        let delay = ((u128::from(self.every) * before + all / 2) / all) as u64;
        let (part, every) = (self.part, Duration::from_micros(self.every));
        (1..).zip(&self.cruises).map(move |(seq, cruise)| {
            let [departs, lands] = [cruise.start, cruise.end].map(|time| Duration::from_micros(delay + time));
            Flight { part, drone, seq, departs, lands, every }
        })
    }
}
