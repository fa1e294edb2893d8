//! The paper's MinDistance: the least range for a budget of stations, or for every budget.

use super::Solver;
use super::patrol::{Patrol, Reach};
use super::range_search::Search;
use crate::error::{Error, Result};
use crate::metric::Metric;
use crate::{Budget, Detail, Figure, Length, Plan};

impl<M: Metric> Solver<'_, M> {
    pub(super) fn least_range(&mut self, coast: Figure, budget: Budget, epsilon: Option<Length>) -> Result<Plan> {
        self.admit(budget)?;
        let (shores, shore_rules) = self.sited_islands(coast, None)?;
        let mut search = Search::new(Patrol::laps(&shores, &shore_rules)?, epsilon);
        let (budget, needed) = (budget.get(), search.least_stations());
        if budget < needed {
            return Err(Error::no_plan(
                format!(
                    "a budget of {budget} is too small: the islands and the required stations need {needed} stations at any range"
                ),
                "Raise stations. Every island needs one, and every required point counts.",
            ));
        }
        let enough = search.narrow(budget)?;
        self.detail = Detail::Paths;
        let mut plan = self.fewest(&mut search.patrols, Reach::Trial(enough))?;
        plan.range = plan.longest_leg();
        plan.epsilon = search.epsilon(plan.range);
        plan.optimal = plan.range == 0.0 || search.proves_too_short(plan.range - plan.epsilon, budget);
        Ok(plan)
    }

    pub fn tradeoff(mut self, coast: Figure, most: Budget, epsilon: Option<Length>) -> Result<Vec<(usize, f64)>> {
        self.admit(most)?;
        let (shores, shore_rules) = self.sited_islands(coast, None)?;
        let mut search = Search::new(Patrol::laps(&shores, &shore_rules)?, epsilon);
        (search.least_stations()..=most.get()).map(|budget| Ok((budget, search.narrow(budget)?))).collect()
    }

    fn admit(&self, budget: Budget) -> Result<()> {
        if budget.get() > self.limits.max_stations { Err(self.limits.budget_too_large(budget.get())) } else { Ok(()) }
    }
}
