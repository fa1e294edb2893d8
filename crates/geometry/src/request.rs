//! The crate's front door: checks a call's figures, and hands them to a solver under their metric.

use crate::error::{Error, Result};
use crate::metric::{Bounds, Ground, Metric, Plane};
use crate::network::{Conditions, Network, Site};
use crate::notice::Notice;
use crate::patrol::{Docks, IslandJob, Patrol, PatrolOptions, Tender};
use crate::solvers::{Drawing, Help, IslandPatrol, Settings, SiteRules, Solver, SurveyJob, SurveyedSites, in_turn};
use crate::{
    BlindSpot, Budget, Coastline, Coord, Detail, Figure, Length, Limits, Plan, Plot, Question, Rules, Side, Survey,
    SurveyOptions, Tracing, interrupt,
};
use std::sync::{Arc, OnceLock};

/// A range this many times the size of a figure that fits in degrees was probably meant in metres.
const DWARFS: f64 = 10.0;

/// What limits the flight round a coast. None is no limit.
#[derive(Clone, Debug, Default)]
pub struct Layers {
    /// No flight enters these areas or crosses these lines.
    pub obstacles: Option<Figure>,
    /// No flight leaves these areas.
    pub airspace: Option<Figure>,
    /// The route touches the shore at these points, without landing.
    pub via: Option<Figure>,
    /// Islands no farther apart than this get one lap, and loose ends this close are joined.
    pub gap: Option<f64>,
}

impl Layers {
    pub(crate) fn figures(&self) -> impl Iterator<Item = (&'static str, &Figure)> {
        let named = [("obstacles", &self.obstacles), ("airspace", &self.airspace), ("via", &self.via)];
        named.into_iter().filter_map(|(name, figure)| Some((name, figure.as_ref()?)))
    }
}

/// A coast as plans see it, for drawing.
#[derive(Clone, Debug, Default)]
pub struct Outlines {
    /// Closed rings. An open line, and a tie, is walked out and back.
    pub shores: Vec<Vec<Coord>>,
    /// The crossings that join the islands of a group.
    pub ties: Vec<[Coord; 2]>,
}

#[derive(Clone, Debug)]
pub struct Request {
    pub coast: Figure,
    pub layers: Layers,
    pub ground: Ground,
    pub rules: Rules,
    pub limits: Limits,
    pub detail: Detail,
    /// For a host that also draws the coast, and would otherwise trace it again. The first patrol, docks or survey of
    /// this request or of a clone fills it, unless the coast is empty.
    pub tracing: Option<Arc<OnceLock<Tracing>>>,
}

/// Runs `$work` with a solver for the request's ground.
macro_rules! with_solver {
    ($request:ident, $notices:ident, |$solver:ident| $work:expr) => {{
        let Request { ref layers, ref rules, ref limits, detail, .. } = $request;
        let tracing = $request.tracing.as_deref();
        match $request.ground {
            Ground::Plane => {
                let $solver =
                    Solver { metric: Plane, layers, rules, limits, detail, tracing, notices: $notices, skipped: 0 };
                $work
            }
            Ground::Spheroid(spheroid) => {
                let metric = spheroid.facing($request.coast.coords());
                let $solver = Solver { metric, layers, rules, limits, detail, tracing, notices: $notices, skipped: 0 };
                $work
            }
        }
    }};
}

impl Request {
    /// A request for whole plans, without rules and with the default limits.
    pub fn new(coast: Figure, ground: Ground) -> Self {
        Self {
            coast,
            layers: Layers::default(),
            ground,
            rules: Rules::default(),
            limits: Limits::DEFAULT,
            detail: Detail::Paths,
            tracing: None,
        }
    }

    pub fn plan(self, question: &Question, notices: &mut Vec<Notice>) -> Result<Plan> {
        if self.coast.is_empty() {
            return Ok(Plan { optimal: true, range: question.range().unwrap_or(0.0), ..Plan::default() });
        }
        if let Some(range) = question.range() {
            self.note_degrees(range, notices);
        }
        with_solver!(self, notices, |solver| {
            check_arguments(
                &solver.metric,
                self.coast.srid,
                self.rules.figures().chain(self.layers.figures()).chain(question.figures()),
            )?;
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
            check_arguments(&solver.metric, self.coast.srid, self.rules.figures().chain(self.layers.figures()))?;
            solver.tradeoff(self.coast, most, epsilon)
        })
    }

    /// The cheapest lap of each island on `sites`. Of the rules it takes only `snap`.
    pub fn cheapest(self, sites: &[Site], conditions: &Conditions, notices: &mut Vec<Notice>) -> Result<Network> {
        if self.coast.is_empty() {
            return Ok(Network::empty(conditions));
        }
        self.note_degrees(conditions.range.get(), notices);
        with_solver!(self, notices, |solver| {
            check_arguments(&solver.metric, self.coast.srid, self.layers.figures())?;
            solver.cheapest(self.coast, sites, conditions)
        })
    }

    /// The fewest stations that watch all the shore that can be watched, and the shore that is left.
    /// The points of the rules `required` and `allowed` are pads, which stay where they are.
    pub fn patrol(self, options: &PatrolOptions, notices: &mut Vec<Notice>) -> Result<Patrol> {
        self.patrol_each(options, notices, in_turn)
    }

    /// As [`Self::patrol`], with the islands planned by `run`, which gives the outcomes in the order of the jobs.
    pub fn patrol_each(
        self,
        options: &PatrolOptions,
        notices: &mut Vec<Notice>,
        run: impl FnOnce(Vec<IslandJob<'_>>) -> Vec<Result<IslandPatrol>>,
    ) -> Result<Patrol> {
        let settings = Settings::new(options)?;
        if self.coast.is_empty() {
            return Ok(Patrol::empty(options));
        }
        self.note_degrees(settings.range, notices);
        with_solver!(self, notices, |solver| {
            let figures = self.rules.figures().chain(self.layers.figures()).chain(options.figures());
            check_arguments(&solver.metric, self.coast.srid, figures)?;
            solver.patrol(self.coast, options, settings, run)
        })
    }

    /// The cheapest docks on `sites` that watch all that can be watched. Of the rules it takes only `snap`.
    /// Its legs still run from dock to dock, and each is to be cut at [`Tender::easiest_cut`].
    pub fn docks(
        self,
        options: &PatrolOptions,
        sites: &[Site],
        tender: &Tender,
        notices: &mut Vec<Notice>,
    ) -> Result<Docks> {
        let settings = Settings::new(options)?;
        tender.sortie_range(settings.range)?;
        if self.coast.is_empty() {
            return Ok(Docks { patrol: Patrol::empty(options), ..Docks::default() });
        }
        self.note_degrees(settings.range, notices);
        with_solver!(self, notices, |solver| {
            check_arguments(&solver.metric, self.coast.srid, self.layers.figures().chain(options.figures()))?;
            solver.docks(self.coast, (options, settings), sites, tender)
        })
    }

    /// What each site could watch by itself. Without `plots`, the sites stand all along the shore.
    /// Of the rules it takes only `snap`, whose default here is a tenth of the range.
    pub fn survey(self, options: &SurveyOptions, plots: Option<&[Plot]>, notices: &mut Vec<Notice>) -> Result<Survey> {
        self.survey_by(options, plots, Help::None, notices)
    }

    /// As [`Self::survey`], with the rounds that cross the water planned by `run`, which gives the outcomes in the
    /// order of the jobs.
    pub fn survey_each(
        self,
        options: &SurveyOptions,
        plots: Option<&[Plot]>,
        notices: &mut Vec<Notice>,
        run: impl FnOnce(Vec<SurveyJob<'_>>) -> Vec<Result<SurveyedSites>>,
    ) -> Result<Survey> {
        self.survey_by(options, plots, Help::Threads(Box::new(run)), notices)
    }

    /// As [`Self::survey`], where each sortie must also pass the rule of its site. It keeps to the caller's thread.
    pub fn survey_with_rules(
        self,
        options: &SurveyOptions,
        plots: Option<&[Plot]>,
        rules: &dyn SiteRules,
        notices: &mut Vec<Notice>,
    ) -> Result<Survey> {
        self.survey_by(options, plots, Help::Rules(rules), notices)
    }

    fn survey_by(
        self,
        options: &SurveyOptions,
        plots: Option<&[Plot]>,
        help: Help,
        notices: &mut Vec<Notice>,
    ) -> Result<Survey> {
        let settings = Settings::new(&options.patrol)?;
        self.note_degrees(settings.range, notices);
        with_solver!(self, notices, |solver| {
            let links = plots.into_iter().flatten().filter_map(|plot| Some(("links", plot.link.as_ref()?)));
            let figures = self.layers.figures().chain(options.patrol.figures()).chain(links);
            check_arguments(&solver.metric, self.coast.srid, figures.filter(|_| !self.coast.is_empty()))?;
            solver.survey(self.coast, self.ground, (options, settings), plots, help)
        })
    }

    /// The shores, flight lines and margins that [`Self::patrol`] and [`Self::docks`] plan on.
    pub fn drawing(self, options: &PatrolOptions) -> Result<Drawing> {
        let (settings, notices) = (Settings::new(options)?, &mut Vec::new());
        with_solver!(self, notices, |solver| {
            check_arguments(&solver.metric, self.coast.srid, self.layers.figures())?;
            solver.drawing(self.coast, options, settings)
        })
    }

    fn note_degrees(&self, length: f64, notices: &mut Vec<Notice>) {
        if self.ground == Ground::Plane && looks_like_degrees(&self.coast, length) {
            notices.push(Notice::LooksLikeDegrees);
        }
    }

    /// The shores that plans follow, as closed rings. An open line is walked out and back.
    pub fn shores(self, notices: &mut Vec<Notice>) -> Result<Vec<Vec<Coord>>> {
        Ok(self.outlines(notices)?.shores)
    }

    pub fn outlines(self, notices: &mut Vec<Notice>) -> Result<Outlines> {
        with_solver!(self, notices, |solver| solver.outlines(self.coast))
    }

    /// The outlines as a patrol with this `water` has them, and the land beyond them.
    pub fn coastline(self, water: Option<Side>) -> Result<Coastline> {
        let notices = &mut Vec::new();
        with_solver!(self, notices, |solver| solver.coastline(self.coast, water))
    }

    /// The same, with the water where a patrol of this coast shows it to be. A stored patrol does not name its side.
    pub fn patrolled_coastline(self, plan: &Plan, blind_spots: &[BlindSpot]) -> Result<Coastline> {
        let notices = &mut Vec::new();
        with_solver!(self, notices, |solver| solver.patrolled_coastline(self.coast, plan, blind_spots))
    }

    /// The line that a patrol flies round each island, in each lake, and along the water side of each open line.
    pub fn flight_lines(self, options: &PatrolOptions) -> Result<Vec<Vec<Coord>>> {
        let (settings, notices) = (Settings::new(options)?, &mut Vec::new());
        with_solver!(self, notices, |solver| solver.flight_lines(self.coast, options, &settings))
    }

    /// Few via points, such that all of the shore lies within `sight` of any plan through them.
    pub fn lookouts(self, sight: Length, water: Option<Side>, notices: &mut Vec<Notice>) -> Result<Vec<Coord>> {
        if self.coast.is_empty() {
            return Ok(Vec::new());
        }
        self.note_degrees(sight.get(), notices);
        with_solver!(self, notices, |solver| {
            check_arguments(&solver.metric, self.coast.srid, self.layers.figures())?;
            solver.lookouts(self.coast, sight, water)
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
            return Err(Error::mixed_srids(&format!("`{name}`"), figure.srid, srid));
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
