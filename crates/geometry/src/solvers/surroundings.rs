//! From the layers of a coast to the surroundings of each island, as far as flights can get.

use super::Solver;
use super::no_plan;
use crate::error::{ErrorKind, Result};
use crate::flights::Surroundings;
use crate::metric::Metric;
use crate::shore::Shore;
use crate::shore::position::Span;
use crate::shore::sites::{snap_stations, whole_lap};
use crate::water::{Faced, Hazards};
use crate::{Notice, interrupt};

/// Each try at a range that is not known beforehand takes in this many times the one before.
const GROWTH: f64 = 4.0;

/// The shore that is to be flown.
#[derive(Clone, Copy)]
pub(super) enum Scope {
    /// A lap of every island.
    Laps,
    /// Whatever the water reaches of every island.
    Shores,
    /// Part of one island. On an open line, only `side` is shore.
    Section { island: usize, span: Span, side: Option<Span> },
}

impl<M: Metric> Solver<'_, M> {
    /// One for each shore, good for flights up to `range`. Gives notice of the shore in `scope` that is covered.
    pub(super) fn surroundings(&mut self, shores: &[Shore<M>], range: f64, scope: Scope) -> Result<Vec<Surroundings>> {
        let (obstacles, airspace) = (self.layers.obstacles.as_ref(), self.layers.airspace.as_ref());
        let has_hazards = airspace.is_some() || obstacles.is_some_and(|obstacles| !obstacles.is_empty());
        let hazards = has_hazards
            .then(|| Hazards::new(&self.metric, obstacles, airspace, shores, range, self.limits))
            .transpose()?;
        let side = if let Scope::Section { side, .. } = scope { side } else { None };
        let snap = |via| snap_stations(&self.index(shores, side), via, "via", self.rules.snap_distance());
        let via = self.layers.via.as_ref().map(snap).transpose()?;

        let (mut all, mut limits) = (Vec::with_capacity(shores.len()), *self.limits);
        for (index, shore) in shores.iter().enumerate() {
            let wanted = match scope {
                Scope::Laps | Scope::Shores => None,
                Scope::Section { island, span, .. } if island == index => Some(span),
                Scope::Section { .. } => {
                    all.push(Surroundings::new(shore, None));
                    continue;
                }
            };
            let name = |error| no_plan::on_island(error, shores, index);
            let faced = hazards.as_ref().map(|hazards| Faced::new(shore, hazards, range, wanted, &mut limits));
            let mut surroundings = match faced.transpose()? {
                Some(faced) => no_plan::check_water(shore, faced, matches!(scope, Scope::Laps)).map_err(name)?,
                None => Surroundings::new(shore, None),
            };
            let mut at_any_range = None;
            for point in via.iter().flat_map(|via| &via[index]) {
                match surroundings.open_positions(shore, &point.positions, "via point") {
                    Ok(positions) => surroundings.via.extend(positions),
                    // Only a longer flight may get there. No leg of the section then passes the point, so it does no harm.
                    Err(_)
                        if wanted.is_some() && surroundings.extent().is_some() && surroundings.range().is_finite() =>
                    {
                        let all = match at_any_range.take() {
                            Some(all) => all,
                            None => self.whole_water(shore, wanted)?,
                        };
                        at_any_range.insert(all).open_positions(shore, &point.positions, "via point").map_err(name)?;
                    }
                    Err(error) => return Err(name(error)),
                }
            }
            interrupt::sort_by(&mut surroundings.via, Ord::cmp);
            surroundings.via.dedup();
            all.push(surroundings);
        }
        // A wider look at the same coast may find a way to shore that seemed cut off.
        self.notices.retain(|notice| !matches!(notice, Notice::CoveredShore(..)));
        self.notices.extend(covered_shore(shores, &all, scope));
        Ok(all)
    }

    /// The water along `wanted` for flights of any length.
    fn whole_water(&self, shore: &Shore<M>, wanted: Option<Span>) -> Result<Surroundings> {
        let (obstacles, airspace, mut limits) =
            (self.layers.obstacles.as_ref(), self.layers.airspace.as_ref(), *self.limits);
        let hazards =
            Hazards::new(&self.metric, obstacles, airspace, std::slice::from_ref(shore), f64::INFINITY, &limits)?;
        Ok(Surroundings::new(shore, Some(Faced::new(shore, &hazards, f64::INFINITY, wanted, &mut limits)?.water)))
    }

    /// For work whose range is its result. `solve` gives that range beside its answer, and is run
    /// again on more of the layers until they hold all flights so long. `range` is a first guess.
    pub(super) fn with_surroundings<T>(
        &mut self,
        shores: &[Shore<M>],
        mut range: f64,
        scope: Scope,
        mut solve: impl FnMut(&mut Self, &[Surroundings]) -> Result<(T, f64)>,
    ) -> Result<T> {
        loop {
            let (mut known, mut is_charted) = (range, true);
            let outcome = self.surroundings(shores, range, scope).and_then(|all| {
                known = all.iter().map(Surroundings::range).fold(f64::INFINITY, f64::min);
                is_charted = all.iter().all(|surroundings| surroundings.is_charted(range));
                solve(self, &all)
            });
            range = match outcome {
                Ok((answer, needed)) if needed <= known => return Ok(answer),
                Err(error) if error.kind != ErrorKind::NoPlan || known == f64::INFINITY => return Err(error),
                Ok((_, needed)) if is_charted => needed.max(GROWTH * range),
                // Without a plan there is no guess. The water then grows by itself, only as far as it must.
                _ => f64::INFINITY,
            };
        }
    }
}

/// The notice of all shore in `scope` that the open water does not reach.
fn covered_shore<M: Metric>(shores: &[Shore<M>], all: &[Surroundings], scope: Scope) -> Option<Notice> {
    let covered = shores.iter().zip(all).filter_map(|(shore, surroundings)| {
        let span = if let Scope::Section { span, .. } = scope { span } else { whole_lap(shore) };
        surroundings.covered(shore, span).map(|(first, length)| (shore.coord(first), length))
    });
    covered.reduce(|all, next| (all.0, all.1 + next.1)).map(|(first, length)| Notice::CoveredShore(first, length))
}
