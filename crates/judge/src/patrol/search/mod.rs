//! The slow search: all flights between sampled places of the flight line, on none of the engine's lemmas.
//!
//! The answer's own stations and tips are among the samples. So the search must find a walk as good as each
//! part, and must find no better one. And whatever any sampled sites reach, the answer must not give up.

mod basin;
mod graph;
mod reach;
mod refusal;
mod survey;

use super::blind::samples;
use super::flown::Flown;
use super::setting::Setting;
use crate::ensure;
use graph::{Cost, Graph, Site, least};
use minstation_geometry::{Docks, Ground};
use reach::confirm_reach;
pub use refusal::confirm_refusal;
use survey::Survey;

/// Subsets are tried of at most this many docks.
const MOST_IN_SUBSETS: usize = 12;

/// The shares of the range that are surely allowed, and that may be, for a leg and for an end flight.
fn shares(setting: &Setting) -> [[f64; 2]; 2] {
    let error = 1e-7 + 4.0 * setting.sheet.warp;
    let sure = if setting.case.request.ground == Ground::Plane { 1.0 + 1e-12 } else { 1.0 - error };
    [[sure, 1.0 + error], [1.0 + error; 2]]
}

pub fn confirm(setting: &Setting, answer: &Docks, parts: &[Flown]) -> Result<bool, String> {
    let (plan, has_sight) = (&answer.patrol.plan, setting.case.options.sight.is_some());
    let mut fewest = 0;
    for island in 0..setting.islands.len() {
        let parts: Vec<&Flown> = parts.iter().filter(|part| part.island == island).collect();
        let survey = Survey::new(setting, island, &parts);
        if survey.is_in_doubt {
            return Ok(false);
        }
        let graphs = |shares, keep: fn(&Site) -> bool| -> Vec<Graph> {
            let kept = |sites: &[Site]| sites.iter().copied().filter(keep).collect();
            survey.basins.iter().map(|(basin, sites)| Graph::new(setting, basin, kept(sites), shares)).collect()
        };
        let [sure, possible] = shares(setting);
        let (sure, possible) = (graphs(sure, |site| site.is_sure), graphs(possible, |_| true));
        let mut flown = vec![false; sure.len()];
        for part in &parts {
            let found = cost_of(setting, part);
            let best = |graph: &Graph| best_walk(setting, graph, part);
            let walks: Vec<Option<Cost>> = possible.iter().map(best).collect();
            let as_good: Vec<usize> =
                (0..walks.len()).filter(|&i| walks[i].is_some_and(|best| best <= found)).collect();
            ensure!(!as_good.is_empty(), "the search finds only {walks:?}, not {found:?}, from {:?}", part.stations[0]);
            as_good.iter().for_each(|&index| flown[index] = true);
            // On a jetty or along a wall, a part may be in either of two basins.
            let least_there = as_good
                .iter()
                .map(|&index| best(&sure[index]).unwrap_or(found))
                .reduce(|a, b| if b > a { b } else { a });
            let better = least_there.filter(|best| *best < found && plan.optimal && !has_sight);
            ensure!(better.is_none(), "the search finds {better:?}, not {found:?}, from {:?}", part.stations[0]);
            fewest += least_there.map_or(found.1, |best| best.1);
            if let Some(graph) = as_good.first().map(|&index| &sure[index]).filter(|_| as_good.len() == 1) {
                ensure!(
                    part.is_lap || !plan.optimal || graph.lap(&[]).is_none(),
                    "legs go round, but the part is a stretch"
                );
            }
        }
        let samples = samples(setting, island, &answer.patrol.blind_spots)?;
        for (graph, is_flown) in sure.iter().zip(flown) {
            confirm_reach(setting, graph, &samples, &parts, is_flown)?;
        }
    }
    ensure!(has_sight || plan.lower_bound <= fewest, "the lower bound is {}, but {fewest} serve", plan.lower_bound);
    Ok(true)
}

fn cost_of(setting: &Setting, part: &Flown) -> Cost {
    let offered = setting.case.offered();
    let price = |coord| offered.iter().filter(|pad| pad.0 == coord).map(|pad| pad.1).reduce(f64::min).unwrap_or(0.0);
    (part.stations.iter().map(|station| price(station.coord)).sum(), part.stations.len())
}

/// The best walk in this basin that spans what `part` does, through the same required pads.
fn best_walk(setting: &Setting, graph: &Graph, part: &Flown) -> Option<Cost> {
    let (basin, near, required) = (graph.basin, 5.0 * setting.sheet.near, setting.case.required());
    let is_used = |&pad: &usize| {
        part.stations.iter().any(|station| station.coord == required[pad]) && !required[..pad].contains(&required[pad])
    };
    let pads: Vec<usize> = (0..required.len()).filter(is_used).collect();
    if part.stations.iter().any(|station| basin.stops_at(station.foot, near).is_empty()) {
        return None;
    }
    let subsets = |tips| {
        let is_small = setting.case.offer.is_some() && graph.sites.len() <= MOST_IN_SUBSETS;
        is_small.then(|| graph.best_subset(tips)).flatten()
    };
    if part.is_lap {
        return least(graph.lap(&pads), subsets(None));
    }
    let stop_at = |along: f64| {
        let stops = -basin.count()..3 * basin.count();
        stops.filter(move |&stop| (basin.along(stop) - along).abs() <= 2.0 * near)
    };
    let tips = part.spans.iter().filter_map(|&[start, end]| Some([stop_at(start).next_back()?, stop_at(end).next()?]));
    let walks: Vec<Cost> = tips.filter_map(|tips| least(graph.stretch(tips, &pads), subsets(Some(tips)))).collect();
    // Where the span is in doubt, it is the one that explains the part best.
    let found = cost_of(setting, part);
    walks.iter().copied().find(|&walk| walk == found).or(walks.into_iter().map(Some).fold(None, least))
}
