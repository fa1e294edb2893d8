//! The paper's AppSol and AppSol2. Its graph on the sample sites is never built: the engine takes
//! them as the allowed sites, and finds the same count α(d, ε).
//!
//! Moving each station of any plan to its nearest site lengthens no leg by more than ε, so
//! α(d + ε, ε) is a lower bound for stations that may stand anywhere.

use super::patrol::{Patrol, Reach};
use super::{Solver, snap_one};
use crate::engine::Effort;
use crate::error::Result;
use crate::metric::Metric;
use crate::shore::Shore;
use crate::shore::sites::{ShoreRules, Snapped, grid, grid_size};
use crate::{Figure, Length, Plan};

/// The paper divides ε by this until the two counts agree.
const REFINEMENT: f64 = 1.2;
/// Where the range fits the shore exactly they never do, so the loop also stops at these.
const MAX_REFINEMENTS: usize = 64;
const MAX_REFINED_SITES: usize = 4_000_000;

impl<M: Metric> Solver<'_, M> {
    pub(super) fn approx(
        &mut self,
        coast: Figure,
        range: Length,
        epsilon: Option<Length>,
        start: Option<&Figure>,
    ) -> Result<Plan> {
        let shores = self.islands(coast, Some(range.get()))?;
        let start = start.map(|start| snap_one(&self.index(&shores, None), start, "start")).transpose()?;
        let site_count =
            |epsilon: f64| shores.iter().fold(0_usize, |sum, shore| sum.saturating_add(grid_size(shore, epsilon)));
        let mut refinements = if epsilon.is_some() { 0 } else { MAX_REFINEMENTS };
        let (range, mut epsilon) = (range.get(), epsilon.unwrap_or(range).get());
        loop {
            self.limits.admit_vertices(site_count(epsilon), "sample sites")?;
            let shore_rules: Vec<ShoreRules> = shores
                .iter()
                .enumerate()
                .map(|(island, shore)| {
                    sample_sites(shore, epsilon, start.iter().filter(|start| start.island == island))
                })
                .collect();
            let mut patrols = Patrol::laps(&shores, &shore_rules)?;
            let (stations, _) = self.total(&mut patrols, range)?;
            let (_, lower_bound) = self.total(&mut patrols, range + epsilon)?;
            if stations == lower_bound || refinements == 0 || site_count(epsilon / REFINEMENT) > MAX_REFINED_SITES {
                let plan = self.fewest(&mut patrols, Reach::Fixed(range))?;
                return Ok(Plan { lower_bound, optimal: plan.legs.len() == lower_bound, epsilon, ..plan });
            }
            (epsilon, refinements) = (epsilon / REFINEMENT, refinements - 1);
        }
    }

    /// The count over all islands, and its lower bound.
    fn total(&self, patrols: &mut [Patrol<M>], range: f64) -> Result<(usize, usize)> {
        patrols.iter_mut().try_fold((0, 0), |(stations, lower_bound), patrol| {
            let count = patrol
                .count(range, self.limits.max_stations.saturating_sub(lower_bound), Effort::Full)
                .map_err(|failure| {
                    let mut error = patrol.explain(failure, range, self.limits);
                    if error.kind == crate::ErrorKind::NoPlan {
                        error.hint = "Choose an epsilon that is no larger than the range.".into();
                    }
                    error
                })?;
            Ok((stations + count.stations, lower_bound + count.lower_bound))
        })
    }
}

fn sample_sites<'a, M: Metric>(shore: &Shore<M>, epsilon: f64, start: impl Iterator<Item = &'a Snapped>) -> ShoreRules {
    ShoreRules::new(shore, Some(grid(shore, epsilon)), start.cloned().collect(), Vec::new())
}
