//! One solver for each [`Question`]. Each puts its islands to the engine as [`Patrol`]s.

mod approx;
mod choices;
mod least_range;
mod patrol;
mod range_search;
mod route;
mod section;

use crate::error::{Error, Notice, Result};
use crate::islands::{Joining, Landmass, islands};
use crate::metric::Metric;
use crate::shore::Shore;
use crate::shore::position::Span;
use crate::shore::sites::{ShoreIndex, ShoreRules, Snapped};
use crate::{Detail, Figure, Layers, Limits, Plan, Question, Rules};
use patrol::{Patrol, Reach};

/// Islands within this share of the range of each other were probably meant to be one.
const NARROW_GAP: f64 = 1e-3;

pub(crate) struct Solver<'a, M> {
    pub metric: M,
    pub layers: &'a Layers,
    pub rules: &'a Rules,
    pub limits: &'a Limits,
    pub detail: Detail,
    pub notices: &'a mut Vec<Notice>,
}

impl<M: Metric> Solver<'_, M> {
    pub fn answer(mut self, coast: Figure, question: &Question) -> Result<Plan> {
        match question {
            Question::Fewest { range } => {
                let (shores, shore_rules) = self.sited_islands(coast, Some(range.get()))?;
                self.fewest(&mut Patrol::laps(&shores, &shore_rules)?, Reach::Fixed(range.get()))
            }
            Question::LeastRange { budget, epsilon } => self.least_range(coast, *budget, *epsilon),
            Question::Approx { range, epsilon, start } => self.approx(coast, *range, *epsilon, start.as_ref()),
            Question::Section { range, start, finish, water } => {
                self.section(coast, *range, [start.as_ref(), finish.as_ref()], *water)
            }
            Question::Route { stations } => self.route(coast, stations),
            Question::Path { start, finish } => self.path(coast, start, finish),
        }
    }

    pub fn joining(&self, range: Option<f64>) -> Joining {
        Joining { gap: self.layers.gap.unwrap_or(0.0), narrow: range.map_or(0.0, |range| NARROW_GAP * range) }
    }

    fn islands(&mut self, coast: Figure, range: Option<f64>) -> Result<Vec<Shore<M>>> {
        let found = islands(self.metric, coast, self.joining(range), self.limits, self.notices)?;
        Ok(self.shores(found))
    }

    fn shores(&self, landmasses: Vec<Landmass>) -> Vec<Shore<M>> {
        landmasses.into_iter().map(|landmass| Shore::new(self.metric, landmass)).collect()
    }

    fn index<'s>(&self, shores: &'s [Shore<M>], side: Option<Span>) -> ShoreIndex<'s, M> {
        ShoreIndex::new(self.metric, *self.limits, shores, side)
    }

    fn sited_islands(&mut self, coast: Figure, range: Option<f64>) -> Result<(Vec<Shore<M>>, Vec<ShoreRules>)> {
        let shores = self.islands(coast, range)?;
        let shore_rules = if self.rules.figures().next().is_none() {
            shores.iter().map(|_| ShoreRules::anywhere(&[])).collect()
        } else {
            self.rules.apply(&self.index(&shores, None), self.notices)?
        };
        Ok((shores, shore_rules))
    }

    /// The fewest stations for all of `patrols`, as one plan.
    fn fewest(&self, patrols: &mut [Patrol<M>], reach: Reach) -> Result<Plan> {
        let mut plan = Plan { range: reach.range(), ..Plan::default() };
        for (index, patrol) in patrols.iter_mut().enumerate() {
            let most = self.limits.max_stations - plan.legs.len();
            let (stations, lower_bound) =
                patrol.solve(reach, most).map_err(|failure| patrol.explain(failure, reach.range(), self.limits))?;
            patrol.record(&stations, index + 1, self.detail, &mut plan.legs);
            plan.lower_bound += lower_bound;
        }
        plan.optimal = plan.lower_bound == plan.legs.len();
        Ok(plan)
    }
}

/// The nearest shore point to the argument `name`, which must be one point.
fn snap_one<M: Metric>(index: &ShoreIndex<M>, figure: &Figure, name: &str) -> Result<Snapped> {
    match (&figure.points[..], &figure.strokes[..]) {
        (&[point], []) => index.snap(point, f64::INFINITY),
        _ => None,
    }
    .ok_or_else(|| {
        let found = if figure.is_empty() {
            "is empty".to_string()
        } else {
            format!("has {} vertices", figure.coords().count())
        };
        Error::invalid(format!("{name} must be one point, but {found}"), "Pass a single POINT on or near the shore.")
    })
}
