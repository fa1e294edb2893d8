//! The paper's MinDistance: the least range for a budget of stations, or for every budget.

use super::range_search::Search;
use super::tour::{Reach, Tour};
use super::{Scope, Solver};
use crate::error::{Error, Result};
use crate::metric::Metric;
use crate::shore::Shore;
use crate::{Budget, Detail, Figure, Length, Plan};

impl<M: Metric> Solver<'_, M> {
    pub(super) fn least_range(&mut self, coast: Figure, budget: Budget, epsilon: Option<Length>) -> Result<Plan> {
        self.admit(budget)?;
        self.detail = Detail::Paths;
        let (shores, budget) = (self.islands(coast, None)?, budget.get());
        self.with_surroundings(&shores, first_guess(&shores, budget), Scope::Laps, |solver, surroundings| {
            let rules = solver.shore_rules(&shores, surroundings, None)?;
            let mut search = Search::new(Tour::laps(&shores, surroundings, &rules)?, epsilon);
            let needed = search.least_stations();
            if budget < needed {
                let error = Error::no_plan(
                    format!(
                        "a budget of {budget} is too small: the islands and the required stations need {needed} stations at any range"
                    ),
                    "Raise `stations`. Every island needs one, and every required point counts.",
                );
                return Ok((Err(error), 0.0));
            }
            let enough = search.narrow(budget)?;
            let mut plan = solver.fewest(&shores, &mut search.tours, Reach::Trial(enough))?;
            plan.range = plan.longest_leg();
            plan.epsilon = search.epsilon(plan.range);
            plan.optimal = plan.range == 0.0 || search.proves_too_short(plan.range - plan.epsilon, budget);
            Ok((Ok(plan), enough))
        })?
    }

    pub fn tradeoff(mut self, coast: Figure, most: Budget, epsilon: Option<Length>) -> Result<Vec<(usize, f64)>> {
        self.admit(most)?;
        let shores = self.islands(coast, None)?;
        let rows =
            self.with_surroundings(&shores, first_guess(&shores, shores.len()), Scope::Laps, |solver, surroundings| {
                let rules = solver.shore_rules(&shores, surroundings, None)?;
                let tours = Tour::laps(&shores, surroundings, &rules)?.into_iter().map(Tour::only_counting);
                let mut search = Search::new(tours.collect(), epsilon);
                let rows = (search.least_stations()..=most.get()).map(|budget| Ok((budget, search.narrow(budget)?)));
                let rows: Vec<(usize, f64)> = rows.collect::<Result<_>>()?;
                let longest = rows.first().map_or(0.0, |row| row.1);
                Ok((rows, longest))
            });
        rows.map_err(|error| self.with_skipped(error))
    }

    fn admit(&self, budget: Budget) -> Result<()> {
        if budget.get() > self.limits.max_stations { Err(self.limits.budget_too_large(budget.get())) } else { Ok(()) }
    }
}

/// A range that is likely to serve a budget.
fn first_guess<M: Metric>(shores: &[Shore<M>], budget: usize) -> f64 {
    let stations = (budget + 1).saturating_sub(shores.len()).max(1) as f64;
    let longest = |length: fn(&Shore<M>) -> f64| shores.iter().map(length).fold(0.0, f64::max);
    (longest(Shore::length) / stations).min(1.5 * longest(Shore::hull_length))
}
