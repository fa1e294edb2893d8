//! The crate's front door: checks a call's figures, and hands them to a solver under their metric.

use crate::error::{Error, Notice, Result};
use crate::islands::landmasses;
use crate::metric::{Bounds, Ground, Metric, Plane};
use crate::solvers::Solver;
use crate::{Budget, Coord, Detail, Figure, Length, Limits, Plan, Question, Rules, interrupt};

/// A range this many times the size of a figure that fits in degrees was probably meant in metres.
const DWARFS: f64 = 10.0;

#[derive(Clone, Debug)]
pub struct Request {
    pub coast: Figure,
    pub ground: Ground,
    pub rules: Rules,
    pub limits: Limits,
    pub detail: Detail,
}

/// Runs `$work` with a solver for the request's ground.
macro_rules! with_solver {
    ($request:ident, $notices:ident, |$solver:ident| $work:expr) => {{
        let Request { ref rules, ref limits, detail, .. } = $request;
        match $request.ground {
            Ground::Plane => {
                let $solver = Solver { metric: Plane, rules, limits, detail, notices: $notices };
                $work
            }
            Ground::Spheroid(spheroid) => {
                let metric = spheroid.facing($request.coast.coords());
                let $solver = Solver { metric, rules, limits, detail, notices: $notices };
                $work
            }
        }
    }};
}

impl Request {
    /// A request for whole plans, without rules and with the default limits.
    pub fn new(coast: Figure, ground: Ground) -> Self {
        Self { coast, ground, rules: Rules::default(), limits: Limits::DEFAULT, detail: Detail::Paths }
    }

    pub fn plan(self, question: &Question, notices: &mut Vec<Notice>) -> Result<Plan> {
        if self.coast.is_empty() {
            return Ok(Plan { optimal: true, range: question.range().unwrap_or(0.0), ..Plan::default() });
        }
        if self.coast.srid == 0
            && self.ground == Ground::Plane
            && question.range().is_some_and(|range| looks_like_degrees(&self.coast, range))
        {
            notices.push(Notice::LooksLikeDegrees);
        }
        with_solver!(self, notices, |solver| {
            check_arguments(&solver.metric, self.coast.srid, self.rules.figures().chain(question.figures()))?;
            solver.answer(self.coast, question)
        })
    }

    /// The least range for each budget up to `most` that has a plan.
    pub fn tradeoff(
        self,
        most: Budget,
        epsilon: Option<Length>,
        notices: &mut Vec<Notice>,
    ) -> Result<Vec<(usize, f64)>> {
        if self.coast.is_empty() {
            return Ok(Vec::new());
        }
        with_solver!(self, notices, |solver| {
            check_arguments(&solver.metric, self.coast.srid, self.rules.figures())?;
            solver.tradeoff(self.coast, most, epsilon)
        })
    }

    /// The shores that plans follow, as closed rings. An open line is walked out and back.
    pub fn shores(self, notices: &mut Vec<Notice>) -> Result<Vec<Vec<Coord>>> {
        with_solver!(self, notices, |solver| {
            let found = landmasses(solver.metric, self.coast, solver.limits, solver.notices)?;
            Ok(found.into_iter().map(|landmass| landmass.ring.coords).collect())
        })
    }
}

fn check_arguments<'a>(
    metric: &impl Metric,
    srid: i32,
    figures: impl Iterator<Item = (&'static str, &'a Figure)>,
) -> Result<()> {
    // An empty figure is nowhere, so it needs no SRID.
    for (name, figure) in figures.filter(|(_, figure)| !figure.is_empty()) {
        if figure.srid != srid {
            return Err(Error::invalid(
                format!("mixed SRIDs: {name} has SRID {}, but geom has SRID {srid}", figure.srid),
                "Bring them into one SRID with ST_Transform, or label them with ST_SetSRID.",
            ));
        }
        interrupt::check();
        figure.coords().try_for_each(|coord| metric.check(coord))?;
    }
    Ok(())
}

fn looks_like_degrees(coast: &Figure, range: f64) -> bool {
    if !coast.coords().all(|coord| (-180.0..=360.0).contains(&coord.x) && coord.y.abs() <= 90.0) {
        return false;
    }
    let size = Bounds::around(coast.coords().map(Into::into)).size();
    size.x.max(size.y) > 0.0 && range > DWARFS * size.x.max(size.y)
}
