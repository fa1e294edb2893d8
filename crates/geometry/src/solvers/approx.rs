//! The paper's AppSol and AppSol2. Its graph on the sample sites is never built: the engine takes
//! them as the allowed sites, and finds the same count α(d, ε).
//!
//! Moving each station of any plan to its nearest site lengthens no leg by more than ε, so
//! α(d + ε, ε) is a lower bound for stations that may stand anywhere.

use super::tour::{Reach, Tour};
use super::{Scope, Solver, keep_open, no_plan, snap_one};
use crate::engine::Effort;
use crate::error::Result;
use crate::flights::Surroundings;
use crate::metric::Metric;
use crate::shore::Shore;
use crate::shore::position::Span;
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
        let surroundings = self.surroundings(&shores, range + epsilon, Scope::Laps)?;
        loop {
            self.limits.admit_vertices(site_count(epsilon), "sample sites")?;
            let sample = |island: usize| {
                let start = start.iter().filter(|start| start.island == island);
                sample_sites(&shores[island], &surroundings[island], epsilon, start)
                    .map_err(|error| no_plan::on_island(error, &shores, island))
            };
            let shore_rules: Vec<ShoreRules> = (0..shores.len()).map(sample).collect::<Result<_>>()?;
            let mut tours = Tour::laps(&shores, &surroundings, &shore_rules)?;
            let (stations, _) = self.total(&mut tours, range)?;
            let (_, lower_bound) = self.total(&mut tours, range + epsilon)?;
            if stations == lower_bound || refinements == 0 || site_count(epsilon / REFINEMENT) > MAX_REFINED_SITES {
                let plan = self.fewest(&shores, &mut tours, Reach::Fixed(range))?;
                return Ok(Plan { lower_bound, optimal: plan.legs.len() == lower_bound, epsilon, ..plan });
            }
            (epsilon, refinements) = (epsilon / REFINEMENT, refinements - 1);
        }
    }

    /// The count over all islands, and its lower bound.
    fn total(&self, tours: &mut [Tour<M>], range: f64) -> Result<(usize, usize)> {
        tours.iter_mut().try_fold((0, 0), |(stations, lower_bound), tour| {
            let count = tour.count(range, self.limits.max_stations.saturating_sub(lower_bound), Effort::Full).map_err(
                |failure| {
                    let mut error = tour.explain(failure, range, self.limits);
                    if error.kind == crate::ErrorKind::NoPlan && tour.flights().are_unobstructed() {
                        error.hint = "Choose an epsilon that is no larger than the range.".into();
                    }
                    error
                },
            )?;
            Ok((stations + count.stations, lower_bound + count.lower_bound))
        })
    }
}

/// With the ends of the open shore, so that no station is farther than half of `epsilon` from a site.
fn sample_sites<'a, M: Metric>(
    shore: &Shore<M>,
    surroundings: &Surroundings,
    epsilon: f64,
    start: impl Iterator<Item = &'a Snapped>,
) -> Result<ShoreRules> {
    let (mut sites, open) = (grid(shore, epsilon), &surroundings.open);
    let ends = open.runs(shore).flat_map(|run| [run.first, run.last]);
    sites.extend(ends.filter(|end| !(open.holds(end.previous()) && open.holds(end.next()))).map(Span::at));
    keep_open(shore, surroundings, ShoreRules::new(shore, Some(sites), start.cloned().collect(), Vec::new()))
}
