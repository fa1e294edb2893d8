//! Each lap and stretch of a patrol has the fewest stations that span it.

use super::graph::{Graph, least};
use super::{Finding, Graphs};
use crate::ensure;
use crate::patrol::flown::Flown;
use crate::patrol::setting::Setting;
use minstation_geometry::Plan;

pub fn confirm(setting: &Setting, graphs: &[Graphs], parts: &[&Flown], plan: &Plan) -> Result<Finding, String> {
    let mut finding = Finding { fewest: 0, is_flown: vec![false; graphs.len()] };
    for part in parts {
        let found = part.stations.len();
        let start = part.stations[0];
        let counts: Vec<Option<usize>> = graphs.iter().map(|graphs| fewest(setting, &graphs.possible, part)).collect();
        let as_good: Vec<usize> =
            (0..counts.len()).filter(|&basin| counts[basin].is_some_and(|count| count <= found)).collect();
        // On a jetty or along a wall, a part may be in either of two basins.
        let needed = as_good.iter().map(|&basin| fewest(setting, &graphs[basin].sure, part).unwrap_or(found)).max();
        let needed = needed.ok_or_else(|| format!("the search finds only {counts:?}, not {found}, from {start:?}"))?;
        ensure!(needed >= found || !plan.optimal, "the search finds {needed}, not {found}, from {start:?}");
        if let [basin] = as_good[..] {
            let has_lap = || graphs[basin].sure.lap(&[]).is_some();
            ensure!(part.is_lap || !plan.optimal || !has_lap(), "legs go round, but the part is a stretch");
        }
        as_good.iter().for_each(|&basin| finding.is_flown[basin] = true);
        finding.fewest += needed;
    }
    Ok(finding)
}

/// The stations of the best walk in this basin that spans what `part` does, through the same required pads.
fn fewest(setting: &Setting, graph: &Graph, part: &Flown) -> Option<usize> {
    let (basin, near, required) = (graph.basin, 5.0 * setting.sheet.near, setting.case.required());
    let is_used = |&pad: &usize| {
        part.stations.iter().any(|station| station.coord == required[pad]) && !required[..pad].contains(&required[pad])
    };
    let pads: Vec<usize> = (0..required.len()).filter(is_used).collect();
    if !basin.has_stations_of(part, near) {
        return None;
    }
    if part.is_lap {
        return graph.lap(&pads).map(|cost| cost.1);
    }
    let stop_at = |along: f64| {
        let stops = -basin.count()..3 * basin.count();
        stops.filter(move |&stop| (basin.along(stop) - along).abs() <= 2.0 * near)
    };
    let tips = part.spans.iter().filter_map(|&[start, end]| Some([stop_at(start).next_back()?, stop_at(end).next()?]));
    let walks: Vec<_> = tips.filter_map(|tips| graph.stretch(tips, &pads)).collect();
    // Where the span is in doubt, it is the one that explains the part best.
    let explains = walks.iter().copied().find(|walk| walk.1 == part.stations.len());
    explains.or(walks.into_iter().map(Some).fold(None, least)).map(|cost| cost.1)
}
