//! The survey: the patrol's flight lines, pads and lookouts, and then a round for each site by itself.
//!
//! | step | gives |
//! |---|---|
//! | [`rule`] | whether a sortie is allowed |
//! | [`outing`] | one sortie: how far it follows the line before it turns home |
//! | [`beach`] | the shore that a sortie watches, and why the rest is blind |
//! | [`response`] | the line that a drone gets to in time |
//! | [`site`] | a site's round: which sorties, and how many |

mod beach;
mod outing;
mod response;
mod rule;
mod site;

pub use rule::{SiteRules, SortieRule, Verdict};

use super::Settings;
use super::drawing::DrawnRing;
use super::lines::Lines;
use super::pads::Offer;
use super::setup::{Places, Ready};
use crate::error::{Error, Number, Result};
use crate::metric::Metric;
use crate::shore::position::Position;
use crate::shore::sites::{ShoreIndex, Sites};
use crate::solvers::Solver;
use crate::solvers::cheapest::check_sites;
use crate::survey::Areas;
use crate::wording::Term;
use crate::{
    Coord, Figure, Ground, Length, LimitedBy, Plot, Reach, Reason, Role, Rules, Runs, Stroke, Survey, SurveyOptions,
    SurveyedShore, interrupt,
};
use beach::{Beach, Missed};
use outing::Waterway;
use rule::{Referee, Tether};
use site::{RoundLimits, Surveyor};
use std::collections::{BTreeMap, HashMap};

/// The defaults of `snap` and `spacing`, as shares of the range.
const SNAP: f64 = 0.1;
const SPACING: f64 = 1.0 / 40.0;

impl<M: Metric> Solver<'_, M> {
    pub fn survey(
        mut self,
        coast: Figure,
        ground: Ground,
        (options, settings): (&SurveyOptions, Settings),
        plots: Option<&[Plot]>,
        site_rules: Option<&dyn SiteRules>,
    ) -> Result<Survey> {
        let sight = settings.sight.ok_or_else(|| {
            Error::invalid(
                "a survey needs a `sight`",
                "Give `sight`: how far from its route a drone can watch the shore.",
            )
        })?;
        let limits =
            RoundLimits { options, sizes: options.round_sizes()?, response_air: options.response_air()?, sight };
        let srid = coast.srid;
        let has_arcs = self.rules.has_arcs;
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
        let rules = Rules { allowed: Some(Figure::default()), snap: Some(snap), ..Rules::default() };
        let places = Places { offer: Offer { name: "sites", points: &points }, rules };
        let land = one_scene(&lines, options.patrol.land.as_ref());
        let (setup, islands) = self.set_up(lines, settings, places, land.as_ref().or(options.patrol.land.as_ref()))?;
        let mut causes: BTreeMap<Reason, Vec<_>> = BTreeMap::new();
        let mut stored = 0;
        for island in islands {
            setup.ask(island, |ready| {
                let plot_of = |rank: usize| (listed[rank], &plots[listed[rank]]);
                for (reason, runs) in
                    self.survey_island(ready, (&limits, site_rules), plot_of, &mut survey, &mut stored)?
                {
                    causes.entry(reason).or_default().extend(runs.iter());
                }
                Ok(())
            })?;
        }
        survey.causes = causes.into_iter().map(|(reason, runs)| (reason, runs.into_iter().collect())).collect();
        Ok(survey)
    }

    /// Adds an island's shore and the reaches of its sites to the survey. Gives the causes of its blind spots.
    /// `plot_of` finds a pad's plot and its index by its rank, and `stored` counts the vertices of all sorties.
    fn survey_island<'p>(
        &mut self,
        island: Ready<M>,
        (limits, site_rules): (&RoundLimits, Option<&dyn SiteRules>),
        plot_of: impl Fn(usize) -> (usize, &'p Plot),
        survey: &mut Survey,
        stored: &mut usize,
    ) -> Result<Vec<(Reason, Runs)>> {
        let scene = island.scene;
        let DrawnRing { mut coords, water_side } = DrawnRing::of(scene.shore);
        coords.truncate(water_side.map_or(usize::MAX, |edges| edges + 1));
        let beach = Beach::new(&island, &coords, survey.shores.len(), limits.sight);
        let mut waterways: Vec<Option<Waterway<M>>> = island.basins.iter().map(|_| None).collect();
        // Pads at one point are one pad in a basin, so they are found by that point.
        let key = |coord: Coord| [coord.x, coord.y].map(|value| (value + 0.0).to_bits());
        let mut places: HashMap<[u64; 2], Vec<(usize, Position)>> = HashMap::new();
        for (index, basin) in island.basins.iter().enumerate().filter(|(_, basin)| basin.has_sites()) {
            waterways[index] = Some(Waterway::new(basin, &limits.options.tender.winds));
            basin
                .pads
                .iter()
                .for_each(|&(position, pad)| places.entry(key(pad.coord)).or_default().push((index, position)));
        }
        let no_shores = ShoreIndex::new(self.metric, *self.limits, &[], None);
        let mut missed = Missed::default();
        for pad in &island.points.pads {
            interrupt::check();
            let (index, plot) = plot_of(pad.rank);
            let areas = plot.link.as_ref().map(|link| link_areas(&no_shores, link, plot.subscript, survey.has_arcs));
            let tether = Tether {
                metric: self.metric,
                site: pad.coord,
                radius: limits.options.radio.map(Length::get),
                areas: areas.transpose()?,
            };
            let mut referee = Referee::new(tether, plot.subscript, site_rules);
            let rule = |path: &[Coord]| referee.verdict(path);
            let places = places.get(&key(pad.coord)).map_or(&[][..], |places| places);
            let surveyor = Surveyor::new(pad, places, &mut waterways, (&beach, limits, &rule));
            let reach = &mut survey.reaches[index];
            (reach.sorties, reach.limited_by) = surveyor.round(&mut missed);
            referee.finish()?;
            for sortie in &reach.sorties {
                *stored += sortie.path.len() + sortie.early_turns.iter().map(|turn| turn.rest.len()).sum::<usize>();
            }
            self.limits.admit_vertices(*stored, "vertices in the sorties of the survey")?;
        }
        let causes = beach.causes(missed);
        survey.shores.push(SurveyedShore { coords, is_ring: water_side.is_none() });
        self.notices.extend(island.notices);
        Ok(causes)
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
            format!("is more than {} ({})", Term::MaxStations, self.limits.max_stations)
        } else if pairs > self.limits.max_vertices as f64 {
            format!("would see more pieces of shore than {} ({})", Term::MaxVertices, self.limits.max_vertices)
        } else {
            return Ok(());
        };
        Err(Error::limit(format!("a survey of {} sites {fault}", Number(count)), hint))
    }
}

/// `land` with every flight line added, so that no sortie comes within the standoff of another island.
/// None if there is only one.
fn one_scene<M: Metric>(lines: &Lines<M>, land: Option<&Figure>) -> Option<Figure> {
    let rings = Some(&lines.flown().rings).filter(|rings| rings.len() > 1)?;
    let mut all = land.cloned().unwrap_or_default();
    all.strokes.extend(rings.iter().map(|line| Stroke { role: Role::Shell, coords: line.ring.coords.clone() }));
    Some(all)
}

fn link_areas<'i, M: Metric>(
    index: &'i ShoreIndex<'i, M>,
    link: &Figure,
    subscript: i32,
    has_arcs: bool,
) -> Result<Areas<'i, M>> {
    if !link.is_empty() && link.polygons().next().is_none() {
        return Err(Error::invalid(
            format!("`links`[{subscript}] must be an area, but has only points or lines"),
            "Give the area in which that site's drone has its link, or use `radio` for a radius.",
        ));
    }
    Areas::new(index, link, has_arcs)
}
