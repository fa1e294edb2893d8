//! What a report takes from a survey: the other budgets with their docks, and the site that would mend a blind spot.

use super::tables::longest_first;
use super::{Idle, Report, Site, Tender};
use minstation_geometry::{
    BlindSpot, Coord, Docks, Figure, Limits, Reason, Result, Run, Runs, Survey, SurveyedShores, interrupt,
};
use minstation_operations::{CurvePoint, Goal};
use std::collections::{BTreeMap, BTreeSet};

/// A blind spot is held against the reaches at this many points.
const PROBES: usize = 9;

/// What a choice was asked, and what it found besides its docks.
#[derive(Clone)]
pub struct Outcome {
    pub goal: Goal,
    /// Is the budget a number of docks, whatever they cost?
    pub counts_docks: bool,
    /// What a unit of any shore is worth.
    pub shore_weight: f64,
    pub score: f64,
    pub bound: f64,
    /// For each dock, the score that is lost if it fails.
    pub alone: Vec<f64>,
    /// Its costs are the sites' prices, even where docks are counted.
    pub curve: Vec<CurvePoint>,
}

impl Outcome {
    /// The most points that a host asks the curve for.
    pub const CURVE_POINTS: usize = 24;
}

/// A choice among a survey's sites, with all that it takes to draw the others on its curve.
pub struct Choice {
    pub(super) outcome: Outcome,
    /// Of each site that the curve has.
    pub(super) rounds: BTreeMap<usize, Round>,
    /// Shore that lies in no reach is blind at any budget. The rest is, wherever no dock is drawn over it.
    pub(super) unwatched: Vec<(Reason, Vec<Vec<Coord>>)>,
    /// For some blind spots, the site that reaches most of it, and whether that is over half.
    pub(super) mends: BTreeMap<usize, (usize, bool)>,
}

/// All that a site can do, before its sorties are cut short where another dock's overlap.
pub(super) struct Round {
    pub sorties: Vec<Vec<Coord>>,
    pub lengths: Vec<f64>,
    pub shore: Vec<Vec<Coord>>,
    pub shore_length: f64,
}

impl Choice {
    /// `sites` has one for each reach of the survey. `spots` are those of the report's patrol.
    pub fn new(survey: &Survey, sites: &[Site], spots: &[BlindSpot], outcome: Outcome) -> Result<Self> {
        let shores = survey.measure();
        let reaches: Vec<Runs> = survey.reaches.iter().map(|reach| reach.runs()).collect();
        let round = |site: usize| {
            let sorties: Vec<_> = survey.reaches[site].sorties.iter().map(|sortie| sortie.path.clone()).collect();
            let lengths = sorties.iter().map(|path| shores.length_of(path)).collect();
            (
                site,
                Round { sorties, lengths, shore: shores.lines(&reaches[site]), shore_length: reaches[site].length() },
            )
        };
        let on_curve: BTreeSet<usize> = outcome.curve.iter().flat_map(|point| point.chosen.iter().copied()).collect();
        let on_offer: Runs = reaches.iter().flat_map(Runs::iter).collect();
        let beyond_reach = survey.causes.iter().map(|(reason, runs)| (*reason, runs.without(&on_offer)));
        let unwatched = beyond_reach.chain([(Reason::Budget, on_offer.clone())]);

        let mut mends = BTreeMap::new();
        for spot in longest_first(spots).into_iter().filter(|&spot| spots[spot].reason == Reason::Budget) {
            let probes = Figure { srid: survey.srid, points: probes(&spots[spot], &*shores), strokes: Vec::new() };
            let probes = shores.locate(&probes, "a blind spot", &Limits::DEFAULT)?.points;
            mends.extend(best_site(&probes, &reaches, sites).map(|site| (spot, site)));
        }
        Ok(Self {
            rounds: on_curve.into_iter().map(round).collect(),
            unwatched: unwatched.map(|(reason, runs)| (reason, shores.lines(&runs))).collect(),
            mends,
            outcome,
        })
    }
}

/// Points that are evenly spread along a spot.
fn probes(spot: &BlindSpot, shores: &dyn SurveyedShores) -> Vec<Coord> {
    let mut probes = Vec::new();
    let mut passed = 0.0;
    for edge in spot.shore.windows(2) {
        let length = shores.length_of(edge);
        let along = |probe: usize| (probe as f64 + 0.5) / PROBES as f64 * spot.length - passed;
        let mut step = edge[1] - edge[0];
        // An edge across the antimeridian is far longer in its coordinates than on the ground.
        if shores.length_of(&[edge[0], edge[0] + step * 0.5]) > length {
            step = Coord::zero();
        }
        while probes.len() < PROBES && along(probes.len()) < length {
            probes.push(edge[0] + step * (along(probes.len()) / length));
        }
        passed += length;
    }
    probes
}

/// The cheapest of the sites that hold the most probes, and whether that is over half of them.
fn best_site(probes: &[Run], reaches: &[Runs], sites: &[Site]) -> Option<(usize, bool)> {
    let offers = reaches.iter().zip(sites).enumerate().filter_map(|(index, (reach, site))| {
        interrupt::poll(index);
        let own: Vec<Run> = reach.iter().filter(|run| run.shore == probes.first().map_or(0, |at| at.shore)).collect();
        let held =
            probes.iter().filter(|probe| own.iter().any(|run| (run.from..=run.to).contains(&probe.from))).count();
        Some((index, held, site.price?)).filter(|_| held > 0)
    });
    let best = offers.min_by(|a, b| b.1.cmp(&a.1).then(a.2.total_cmp(&b.2)));
    best.map(|(site, held, _)| (site, 2 * held > PROBES))
}

impl Site {
    /// One for each reach. `names` and `prices` go by the same places, and may be empty.
    pub fn all_of(survey: &Survey, names: &[Option<String>], prices: &[Option<f64>]) -> Vec<Self> {
        let site = |(index, reach): (usize, &minstation_geometry::Reach)| Self {
            name: names.get(index).cloned().flatten().unwrap_or_else(|| format!("site {}", reach.subscript)),
            at: reach.station,
            price: prices.get(index).copied().unwrap_or(Some(1.0)),
            idle: (reach.sorties.is_empty() && reach.station.is_some())
                .then(|| Idle::Limited(reach.limited_by.clone())),
        };
        survey.reaches.iter().enumerate().map(site).collect()
    }
}

impl Report {
    /// The report of a choice, for a host that has nothing but the survey.
    pub fn of_choice(survey: &Survey, range_unit: Option<f64>, sites: Vec<Site>, docks: Docks, choice: Choice) -> Self {
        let first = survey.reaches.first().map_or(0, |reach| reach.subscript);
        let chosen = docks.chosen.iter().map(|subscript| subscript.abs_diff(first) as usize).collect();
        let has_prices = sites.iter().any(|site| site.price.is_some_and(|price| price != 0.0 && price != 1.0));
        Self {
            shore: survey.measure().lines(&survey.shore()),
            tender: Some(Tender { sites, chosen, cost: docks.cost, has_prices, choice: Some(choice) }),
            sight: Some(survey.sight),
            assumptions: survey.assumptions.clone(),
            ..Self::new(survey.coastline(), docks.patrol, survey.ground, range_unit)
        }
    }
}
