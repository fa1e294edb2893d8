//! One solver for each [`Question`]. Each puts its islands to the engine as [`Tour`]s. The cheapest
//! network and the lookouts are no covers, and ask the flights themselves.
//!
//! In goes a request whose figures are checked. A solver runs the stages before it, and gives a
//! [`Plan`] for all islands, or an error that names the island and the span of shore at fault.
//! Where a search stops at its cap of work, the plan is still sound, and is not called optimal.
//!
//! The least range for four stations round a square, and the lap through three that exist:
//!
//! ```
//! use minstation_geometry::{Budget, Figure, Ground, Question, Request, Role, Stroke};
//!
//! let square = [(0.0, 0.0), (0.0, 8.0), (8.0, 8.0), (8.0, 0.0), (0.0, 0.0)].map(Into::into);
//! let ring = Stroke { role: Role::Shell, coords: square.to_vec() };
//! let request = Request::new(Figure { strokes: vec![ring], ..Figure::default() }, Ground::Plane);
//!
//! let question = Question::LeastRange { budget: Budget::new("stations", 4)?, epsilon: None };
//! let plan = request.clone().plan(&question, &mut Vec::new())?;
//! assert!(plan.optimal && (plan.range - 8.0).abs() <= plan.epsilon);
//!
//! let stations = Figure { points: square[..3].to_vec(), ..Figure::default() };
//! let plan = request.plan(&Question::Route { stations }, &mut Vec::new())?;
//! assert_eq!((plan.range, plan.legs.len(), plan.lower_bound), (16.0, 3, 2));
//! # Ok::<(), minstation_geometry::Error>(())
//! ```

mod approx;
mod cheapest;
mod choices;
mod least_range;
mod lookouts;
mod no_plan;
mod open_line;
mod patrol;
mod range_search;
mod route;
mod section;
mod surroundings;
mod tour;

pub(crate) use cheapest::line_air_distance;
pub use patrol::{Drawing, DrawnRing, IslandPatrol, SiteRules, SortieRule, SurveyJob, SurveyedSites, Verdict};
pub(crate) use patrol::{Help, Settings, View, blind_spot, easiest_cut, in_turn, watched_share};

use crate::error::{Error, Result};
use crate::flights::Surroundings;
use crate::islands::{Joining, Landmass, islands};
use crate::metric::Metric;
use crate::notice::Notice;
use crate::shore::Shore;
use crate::shore::position::Span;
use crate::shore::sites::{ShoreIndex, ShoreRules, Snapped};
use crate::water::enclosed_shore;
use crate::{Detail, Figure, Layers, Limits, Plan, Question, Rules, Tracing};
use std::sync::OnceLock;
use surroundings::Scope;
use tour::{Reach, Tour, Tries};

/// Islands within this share of the range of each other were probably meant to be one.
const NARROW_GAP: f64 = 1e-3;

pub(crate) struct Solver<'a, M> {
    pub metric: M,
    pub layers: &'a Layers,
    pub rules: &'a Rules,
    pub limits: &'a Limits,
    pub detail: Detail,
    pub tracing: Option<&'a OnceLock<Tracing>>,
    pub notices: &'a mut Vec<Notice>,
    /// The allowed points that lay beyond `snap`.
    pub skipped: usize,
}

impl<M: Metric> Solver<'_, M> {
    pub fn answer(mut self, coast: Figure, question: &Question) -> Result<Plan> {
        let plan = match question {
            Question::Fewest { range } => self.laps(coast, range.get()),
            Question::LeastRange { budget, epsilon } => self.least_range(coast, *budget, *epsilon),
            Question::Approx { range, epsilon, start } => self.approx(coast, *range, *epsilon, start.as_ref()),
            Question::Section { range, start, finish, water } => {
                self.section(coast, *range, [start.as_ref(), finish.as_ref()], *water)
            }
            Question::Route { stations } => self.route(coast, stations),
            Question::Path { start, finish } => self.path(coast, start, finish),
        };
        plan.map_err(|error| self.with_skipped(error))
    }

    fn with_skipped(&self, error: Error) -> Error {
        no_plan::after_skipping(error, self.skipped, "allowed", self.rules.snap_distance())
    }

    fn laps(&mut self, coast: Figure, range: f64) -> Result<Plan> {
        let shores = self.islands(coast, Some(range))?;
        let surroundings = self.surroundings(&shores, range, Scope::Laps)?;
        let rules = self.shore_rules(&shores, &surroundings, None)?;
        let mut tours = Tour::laps(&shores, &surroundings, &rules)?;
        tours.iter_mut().for_each(|tour| tour.prepare(range, Tries::One));
        self.fewest(&shores, &mut tours, Reach::Fixed(range))
    }

    pub fn joining(&self, range: Option<f64>) -> Joining {
        Joining { gap: self.layers.gap.unwrap_or(0.0), narrow: range.map_or(0.0, |range| NARROW_GAP * range) }
    }

    fn islands(&mut self, coast: Figure, range: Option<f64>) -> Result<Vec<Shore<M>>> {
        let found = islands(self.metric, coast, self.joining(range), self.limits, self.notices)?;
        let shores = self.shores(found);
        self.note_closed_lines(&shores);
        Ok(shores)
    }

    fn note_closed_lines(&mut self, shores: &[Shore<M>]) {
        let obstacles = self.layers.obstacles.as_ref();
        self.notices.extend(obstacles.and_then(|obstacles| enclosed_shore(&self.metric, obstacles, shores)));
    }

    fn shores(&self, landmasses: Vec<Landmass>) -> Vec<Shore<M>> {
        landmasses.into_iter().map(|landmass| Shore::new(self.metric, landmass)).collect()
    }

    fn index<'s>(&self, shores: &'s [Shore<M>], side: Option<Span>) -> ShoreIndex<'s, M> {
        ShoreIndex::new(self.metric, *self.limits, shores, side)
    }

    /// The rules on each island, kept to its open shore. On an open line, only `side` is shore.
    fn shore_rules(
        &mut self,
        shores: &[Shore<M>],
        surroundings: &[Surroundings],
        side: Option<Span>,
    ) -> Result<Vec<ShoreRules>> {
        let all = if self.rules.figures().next().is_none() {
            shores.iter().map(|_| ShoreRules::anywhere(&[])).collect()
        } else {
            let (all, skipped) = self.rules.apply(&self.index(shores, side), self.notices)?;
            self.skipped = skipped;
            all
        };
        let keep = |(island, rules)| {
            keep_open(&shores[island], &surroundings[island], rules)
                .map_err(|error| no_plan::on_island(error, shores, island))
        };
        all.into_iter().enumerate().map(keep).collect()
    }

    /// The fewest stations for all of `tours`, one for each of `shores`, as one plan.
    fn fewest(&self, shores: &[Shore<M>], tours: &mut [Tour<M>], reach: Reach) -> Result<Plan> {
        let mut plan = Plan { range: reach.range(), ..Plan::default() };
        for (index, tour) in tours.iter_mut().enumerate() {
            let most = self.limits.max_stations - plan.legs.len();
            let (stations, lower_bound) = tour.solve(reach, most).map_err(|failure| {
                no_plan::on_island(tour.explain(failure, reach.range(), self.limits), shores, index)
            })?;
            tour.record(&stations, index + 1, self.detail, &mut plan)?;
            plan.lower_bound += lower_bound;
        }
        plan.optimal = plan.lower_bound == plan.legs.len();
        Ok(plan)
    }
}

fn keep_open<M: Metric>(shore: &Shore<M>, surroundings: &Surroundings, rules: ShoreRules) -> Result<ShoreRules> {
    let open = |positions: &Vec<_>| surroundings.open_positions(shore, positions, "station");
    let required = rules.required.iter().map(open).collect::<Result<_>>()?;
    Ok(ShoreRules { sites: rules.sites.kept_to(&surroundings.open, shore), required, ..rules })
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
        Error::invalid(format!("`{name}` must be one point, but {found}"), "Pass a single POINT on or near the shore.")
    })
}
