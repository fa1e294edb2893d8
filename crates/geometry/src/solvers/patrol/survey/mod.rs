//! The survey: the patrol's flight lines, pads and lookouts, and then a round for each site by itself.
//!
//! | step | gives |
//! |---|---|
//! | [`limits`], [`rule`] | whether a sortie is allowed |
//! | [`outing`] | one sortie: how far it follows the line before it turns home |
//! | [`beach`] | the shore that a sortie watches, and why the rest is blind |
//! | [`response`] | the line that a drone gets to in time |
//! | [`site`], [`alone`] | a site's round along its own shore, as if there were no other |
//! | [`crossing`] | its round among all shores, where there are others near or it has air to spare |

mod alone;
mod beach;
mod crossing;
mod limits;
mod outing;
mod response;
mod rule;
mod site;

pub use crossing::SurveyedSites;
pub use rule::{SiteRules, SortieRule, Verdict};

use super::Settings;
use super::drawing::DrawnRing;
use super::lines::Lines;
use super::setup::Places;
use crate::error::{Error, Number, Result};
use crate::metric::Metric;
use crate::shore::sites::Sites;
use crate::solvers::Solver;
use crate::solvers::cheapest::check_sites;
use crate::{Coord, Figure, Ground, Length, LimitedBy, Plot, Reach, Survey, SurveyOptions, SurveyedShore, interrupt};
use crate::{Term, wording};
use alone::{OwnShores, Tally};
use beach::Promises;
use crossing::{Drawn, Seaboard, Terms, survey_tile, tiles};
use limits::RoundLimits;
use std::cell::LazyCell;

/// Surveys some sites that lie close together. It needs nothing of the other jobs, so it may run on any thread.
pub type SurveyJob<'a> = Box<dyn FnOnce() -> Result<SurveyedSites> + Send + 'a>;

/// Runs the jobs, and gives their outcomes in the same order.
type SurveyRunner<'a> = Box<dyn FnOnce(Vec<SurveyJob<'_>>) -> Vec<Result<SurveyedSites>> + 'a>;

/// What a host adds to a survey. Its rules keep the survey to the caller's thread.
pub(crate) enum Help<'a> {
    None,
    Rules(&'a dyn SiteRules),
    Threads(SurveyRunner<'a>),
}

/// The defaults of `snap` and `spacing`, as shares of the range.
const SNAP: f64 = 0.1;
const SPACING: f64 = 1.0 / 40.0;

impl<M: Metric + Send + Sync> Solver<'_, M> {
    pub fn survey(
        mut self,
        coast: Figure,
        ground: Ground,
        (options, settings): (&SurveyOptions, Settings),
        plots: Option<&[Plot]>,
        help: Help,
    ) -> Result<Survey> {
        let sight = settings.sight.ok_or_else(|| {
            Error::invalid(
                "a survey needs a `sight`",
                "Give `sight`: how far from its route a drone can watch the shore.",
            )
        })?;
        let has_arcs = self.rules.has_arcs;
        let sizes = options.round_sizes()?;
        let limits = RoundLimits { options, sizes, response_air: options.response_air()?, sight, has_arcs };
        let srid = coast.srid;
        let (shores, causes, reaches) = Default::default();
        let assumptions = crate::Assumptions::of_survey(options);
        let mut survey =
            Survey { srid, ground, has_arcs, range: settings.range, sight, assumptions, shores, causes, reaches };
        let unused = |plot: &Plot| Reach {
            subscript: plot.subscript,
            station: plot.site.map(|site| site.coord),
            sorties: Vec::new(),
            limited_by: vec![LimitedBy::Snap],
        };
        if coast.is_empty() {
            return Ok(Survey { reaches: plots.into_iter().flatten().map(unused).collect(), ..survey });
        }
        let lines = self.lines(coast, &options.patrol, &settings)?;
        let plots = match plots {
            Some(plots) => plots,
            None => &self.plots_along(
                &lines,
                options.spacing.map_or(SPACING * settings.range, Length::get),
                srid,
                &settings,
            )?,
        };
        self.admit_sites(plots.len() as f64, &lines, &settings, "Offer fewer sites, or raise `sight`.")?;
        let listed: Vec<usize> = (0..plots.len()).filter(|&index| plots[index].site.is_some()).collect();
        let sites: Vec<_> = plots.iter().filter_map(|plot| plot.site).collect();
        check_sites(&self.metric, srid, &sites, false)?;
        survey.reaches = plots.iter().map(unused).collect();

        let points: Vec<Coord> = sites.iter().map(|site| site.coord).collect();
        let snap = self.rules.snap.map_or_else(|| Length::new("snap", SNAP * settings.range), Ok)?;
        let places = Places::only_sites(&points, Some(snap));
        let mut shores = Vec::new();
        for DrawnRing { mut coords, water_side } in lines.shores.curves().map(DrawnRing::of) {
            coords.truncate(water_side.map_or(usize::MAX, |edges| edges + 1));
            shores.push(SurveyedShore { coords, is_ring: water_side.is_none() });
        }
        let metric = self.metric;
        let land = options.patrol.land.as_ref().filter(|land| !land.is_empty());
        let drawn = Drawn::new(metric, &lines, (self.layers, land), &settings, self.limits)?;
        let seaboard = LazyCell::new(|| Seaboard::new(metric, &drawn, &shores, settings, sight));

        // A layer of land mostly holds the coast itself. Each of many islands would be meshed with it, to no end.
        let is_alone = shores.len() == 1;
        if let Some(layers) = land.zip(drawn.hazards.as_ref()).filter(|_| !is_alone) {
            self.note_land_in_water(&lines.shores, layers, &settings)?;
        }
        let (setup, islands) = self.set_up(lines, settings, places, land.filter(|_| is_alone))?;
        let has_company = |site, island| !is_alone && (land.is_some() || seaboard.has_company(site, island));
        let rules = if let Help::Rules(rules) = help { Some(rules) } else { None };
        let own_shores = OwnShores { limits: &limits, plots, listed: &listed, rules, has_company: &has_company };
        let mut tally = Tally::new(&mut survey.reaches, *self.limits);
        for (index, island) in islands.into_iter().enumerate() {
            let notices = setup.ask(island, |ready| own_shores.survey(ready, (index, &shores[index]), &mut tally))?;
            self.notices.extend(notices);
        }
        drop(setup);

        let promises = Promises::new(&tally.promises);
        let terms = &Terms { limits: &limits, promises: &promises, plots, sizes: *self.limits };
        let tiles = tiles(&metric, std::mem::take(&mut tally.starts), settings.range).into_iter();
        if let Help::Threads(run) = help {
            let jobs = tiles.map(|starts| {
                let seaboard = &*seaboard;
                Box::new(move || survey_tile(seaboard, terms, starts, None)) as SurveyJob
            });
            run(jobs.collect()).into_iter().try_for_each(|sites| tally.add(sites?))?;
        } else {
            tiles.map(|starts| survey_tile(&seaboard, terms, starts, rules)).try_for_each(|sites| tally.add(sites?))?;
        }
        survey.causes = promises.causes(tally.missed, settings.standoff > 0.0);
        drop(seaboard);
        Ok(Survey { shores, ..survey })
    }

    /// Sites on the shore, evenly spaced on each island and no farther apart than `spacing`.
    fn plots_along(&self, lines: &Lines<M>, spacing: f64, srid: i32, settings: &Settings) -> Result<Vec<Plot>> {
        let count = |length: f64| (length / spacing).ceil().max(1.0);
        let total = lines.shores.curves().map(|shore| count(shore.ring.length_of(shore.span()))).sum();
        self.admit_sites(total, lines, settings, &format!("Raise `spacing`, which is {}.", Number(spacing)))?;
        let mut coords = Vec::new();
        for shore in lines.shores.curves() {
            let ring = shore.ring;
            let length = ring.length_of(shore.span());
            let start = ring.length_to(shore.span().first);
            let real_shore = Sites::All.without_ties(ring);
            for step in 0..count(length) as usize {
                interrupt::poll(step);
                let along = start + length * (step as f64 + 0.5) / count(length);
                let position = if length > 0.0 { ring.position_at(along) } else { shore.span().first };
                coords.extend(real_shore.holds(position).then(|| ring.coord(position)));
            }
        }
        Ok((1..).zip(coords).map(|(subscript, coord)| Plot::at(subscript, srid, coord)).collect())
    }

    /// Refuses too many sites, or too many pairs of a site and a piece of shore that is as long as the sight.
    fn admit_sites(&self, count: f64, lines: &Lines<M>, settings: &Settings, hint: &str) -> Result<()> {
        let longest = lines.shores.rings.iter().map(|shore| shore.length()).fold(0.0, f64::max);
        let pairs = count * (settings.range.min(longest) / settings.sight.unwrap_or(settings.range)).ceil();
        let fault = if count > self.limits.max_stations as f64 {
            wording!["is more than ", Term::MaxStations, format!(" ({})", self.limits.max_stations)]
        } else if pairs > self.limits.max_vertices as f64 {
            wording![
                "would see more pieces of shore than ",
                Term::MaxVertices,
                format!(" ({})", self.limits.max_vertices)
            ]
        } else {
            return Ok(());
        };
        Err(Error::limit(wording![format!("a survey of {} sites ", Number(count)), fault], hint))
    }
}
