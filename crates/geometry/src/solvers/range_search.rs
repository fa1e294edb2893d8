//! A search over ranges on one triangulation, for the least one that serves a budget. Every probe
//! is kept, so each budget of a trade-off starts from the last one's.

use super::tour::{Count, Tour, Tries};
use crate::Length;
use crate::engine::{Effort, Failure, Ranges};
use crate::error::{Error, Result};
use crate::metric::Metric;

/// The default tolerance, as a share of the answer.
const DEFAULT_EPSILON: f64 = 1e-4;

#[derive(Clone, Copy)]
struct Probe {
    range: f64,
    /// None if there is no plan, or none with a count worth finishing.
    stations: Option<usize>,
    lower_bound: usize,
}

impl Probe {
    fn serves(&self, budget: usize) -> bool {
        self.stations.is_some_and(|stations| stations <= budget)
    }

    /// It shows neither that the range serves, nor that it does not.
    fn is_open(&self, budget: usize) -> bool {
        !self.serves(budget) && self.lower_bound <= budget
    }
}

pub(super) struct Search<'a, M> {
    pub tours: Vec<Tour<'a, M>>,
    epsilon: Option<Length>,
    /// Sorted by range.
    probes: Vec<Probe>,
}

impl<'a, M: Metric> Search<'a, M> {
    pub fn new(tours: Vec<Tour<'a, M>>, epsilon: Option<Length>) -> Self {
        Self { tours, epsilon, probes: Vec::new() }
    }

    pub fn least_stations(&self) -> usize {
        self.tours.iter().map(Tour::least_stations).sum()
    }

    pub fn epsilon(&self, range: f64) -> f64 {
        self.epsilon.map_or(DEFAULT_EPSILON * range, Length::get)
    }

    /// No shorter range can serve, since the legs are at least as long as the shortest laps.
    fn floor(&self, budget: usize) -> f64 {
        self.tours.iter().map(Tour::lap_bound).sum::<f64>() / budget as f64
    }

    /// Ranges closer together than this cannot be told apart.
    fn resolution(&self, range: f64) -> f64 {
        self.tours.iter().map(|tour| Ranges::new(tour.flights(), range).slack).fold(0.0, f64::max)
    }

    /// Whether one more station can be saved is decided only where the budget hangs on it.
    fn probe(&mut self, range: f64, budget: usize) -> Probe {
        // The floor is an exact tie on a convex shore, and nearly one on a nearly convex shore.
        let is_brief = range == self.floor(budget);
        // An island's share of the budget is not known beforehand, so several are first counted without that work.
        let is_alone = self.tours.len() == 1;
        let mut probe =
            self.count(range, budget, Effort::ToMeet { budget: if is_alone { budget } else { 0 }, is_brief });
        if !is_alone && probe.is_open(budget) {
            probe = self.count(range, budget, if is_brief { Effort::Brief } else { Effort::Full });
        }
        self.probes.insert(self.probes.partition_point(|other| other.range < range), probe);
        probe
    }

    fn count(&mut self, range: f64, budget: usize, effort: Effort) -> Probe {
        // Counting well past the budget tells how far off the range is.
        let most = 3 * budget + 8;
        let total = self.tours.iter_mut().try_fold(Count::default(), |sum, tour| {
            let count = tour
                .count(range, most.saturating_sub(sum.lower_bound), effort)
                .map_err(|failure| (failure, tour.is_exhaustive()))?;
            Ok(Count { stations: sum.stations + count.stations, lower_bound: sum.lower_bound + count.lower_bound })
        });
        let (stations, lower_bound) = match total {
            Ok(count) => (Some(count.stations), count.lower_bound),
            Err((Failure::TooMany, true)) => (None, most + 1),
            Err((Failure::Stuck(_), true)) => (None, usize::MAX),
            Err(_) => (None, 0),
        };
        Probe { range, stations, lower_bound }
    }

    /// A range that serves `budget`, within the tolerance of one that does not.
    /// Budgets must come in rising order.
    pub fn narrow(&mut self, budget: usize) -> Result<f64> {
        let guess = self.floor(budget);
        self.tours.iter_mut().for_each(|tour| tour.prepare(guess, Tries::Many));
        let floor = self.floor(budget);
        // On a convex shore, even spacing is as good as any plan.
        if let [tour] = &self.tours[..]
            && tour.free_lap().is_some_and(|lap| lap / budget as f64 <= floor + 0.5 * self.resolution(floor))
        {
            return Ok(floor);
        }
        // A probe that gave up early for a smaller budget says nothing about this one.
        self.probes.retain(|probe| !probe.is_open(budget));
        loop {
            let first_serving = self.probes.iter().position(|probe| probe.serves(budget));
            let short = self.probes[..first_serving.unwrap_or(self.probes.len())]
                .last()
                .copied()
                .filter(|short| short.range >= floor);
            let range = match (short, first_serving.map(|index| self.probes[index])) {
                (None, None) => floor,
                (Some(short), None) => self.longer(short, budget)?,
                (short, Some(enough)) => {
                    // If the short end is not proved, a closer answer leaves room to prove one below it.
                    let share = if short.is_none_or(|short| short.lower_bound > budget) { 0.9 } else { 0.1 };
                    let gap = enough.range - short.map_or(floor, |short| short.range);
                    if gap <= (share * self.epsilon(enough.range)).max(self.resolution(enough.range)) {
                        self.probes.retain(|probe| probe.range <= enough.range);
                        return Ok(enough.range);
                    }
                    short.map_or_else(|| scaled(enough, budget).max(floor), |short| between(short, enough, budget))
                }
            };
            self.probe(range, budget);
        }
    }

    /// The next range to try when none has served yet.
    fn longer(&self, short: Probe, budget: usize) -> Result<f64> {
        let longest_shore = self.tours.iter().map(|tour| tour.flights().longest()).fold(0.0, f64::max);
        if short.range >= 2.0 * longest_shore {
            return Err(Error::no_plan(
                format!("no range lets {budget} stations serve under the rules"),
                "Raise `stations`, or loosen the rules.",
            ));
        }
        let has_stalled = self.probes.len() > 3;
        Ok(if has_stalled || short.stations.is_none() {
            2.0 * short.range
        } else {
            scaled(short, budget).max(1.01 * short.range)
        })
    }

    pub fn proves_too_short(&mut self, range: f64, budget: usize) -> bool {
        range < self.floor(budget) - self.resolution(range.abs())
            || self.probes.iter().any(|probe| probe.range >= range && probe.lower_bound > budget)
            || self.probe(range, budget).lower_bound > budget
    }
}

/// Where the count would step past the budget, if it were inverse to the range.
fn scaled(probe: Probe, budget: usize) -> f64 {
    probe.range * probe.stations.unwrap_or(budget) as f64 / (budget as f64 + 0.5)
}

/// Interpolates the count while that says anything, and then bisects.
fn between(short: Probe, enough: Probe, budget: usize) -> f64 {
    let share = match (short.stations, enough.stations) {
        (Some(many), Some(few)) => {
            let [many, few, wanted] = [many as f64, few as f64, budget as f64 + 0.5].map(f64::recip);
            ((wanted - many) / (few - many)).clamp(0.1, 0.9)
        }
        _ => 0.5,
    };
    short.range + share * (enough.range - short.range)
}
