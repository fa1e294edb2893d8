//! The slow search: all flights between sampled places of the flight line, on none of the engine's lemmas.
//!
//! The answer's own stations and tips are among the samples. So the search must find a walk as good as each
//! part, and must find no better one. And whatever any sampled sites reach, the answer must not give up.

mod basin;
mod graph;
mod survey;

use super::blind::{PROMISED, Sample, samples};
use super::flown::Flown;
use super::setting::Setting;
use super::zones::Truth;
use crate::plane::distance;
use crate::{Verdict, ensure};
use basin::{Basin, SAMPLES};
use graph::{Cost, Graph, Site, least};
use minstation_geometry::{Docks, Ground, Reason};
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

/// The stop after which a sample's place on the flight line lies, if that is surely on open line of this basin.
fn stop_before(basin: &Basin, sample: &Sample) -> Option<isize> {
    let holds = |stop: isize, along: f64| {
        basin.along(stop) + sample.doubt < along && along + sample.doubt < basin.along(stop + 1)
    };
    let is_open = |&stop: &isize| basin.places[stop as usize].goes_on;
    (0..basin.count()).filter(is_open).find(|&stop| sample.owners.iter().all(|owner| holds(stop, owner.along)))
}

/// Shore that some group of sites reaches is not out of range, and shore of a basin with no part is not watched.
fn confirm_reach(setting: &Setting, graph: &Graph, samples: &[Sample], parts: &[&Flown], is_flown: bool) -> Verdict {
    let (basin, options) = (graph.basin, &setting.case.options);
    let reaches = graph.reaches();
    let least = options.min_stretch.unwrap_or(0.1 * options.range.get());
    for reach in reaches.iter().map(Some).chain([None]) {
        let mut short = Vec::new();
        for sample in samples {
            let Some(stop) = stop_before(basin, sample) else { continue };
            let place = setting.sheet.coord(sample.shore.point);
            let is_covered = matches!(sample.reason, Some(Reason::Obstacle | Reason::Airspace));
            ensure!(!is_covered, "{place:?} is called covered, but its flight line is open");
            // On the globe, parts that are joined as drawn leave slivers beside the arcs of a zone that shares their edges.
            let may_be_sliver = || {
                setting.sheet.tolerance.apart > setting.sheet.near
                    && setting.cover(sample.owners[0], 0.0) != [Truth::No; 2]
            };
            let is_watched = sample.reason.is_none() && options.sight.is_none() && !may_be_sliver();
            ensure!(is_flown || !is_watched, "{place:?} is called watched, but no part flies in its water");
            let copies =
                (-3..=3).filter(|&laps| laps == 0 || !basin.is_open_line).map(|laps| stop + laps * basin.count());
            if !reach.is_some_and(|&[first, last]| copies.into_iter().any(|stop| first <= stop && stop < last)) {
                continue;
            }
            let may_be_lost = || may_lose_lookout(setting, graph, parts, sample, stop);
            ensure!(
                sample.reason != Some(Reason::Range) || may_be_lost(),
                "{place:?} is called out of range, but sites reach it"
            );
            short.extend((sample.reason == Some(Reason::Short)).then_some(sample));
        }
        let is_lap = reach.is_some_and(|reach| reach[0] == isize::MIN);
        let between = short.windows(2).filter(|pair| pair[1].rank == pair[0].rank + 1);
        let watched: f64 = between.map(|pair| setting.sheet.length(&[pair[0].shore.point, pair[1].shore.point])).sum();
        ensure!(
            watched <= least && (!is_lap || short.is_empty()),
            "a part that watches {watched} is left out as short"
        );
    }
    Ok(())
}

/// With a sight, a part gets only the lookouts that leave it flyable. All do if the range dwarfs the island, and so
/// do those between two stations, if there are sites all along the line from one to the other.
fn may_lose_lookout(setting: &Setting, graph: &Graph, parts: &[&Flown], sample: &Sample, stop: isize) -> bool {
    let (case, sheet, basin) = (setting.case, &setting.sheet, graph.basin);
    let Some(sight) = case.options.sight.map(|sight| sight.get()) else { return false };
    if distance(sample.shore.point, sample.owners[0].point) >= sheet.bounds(PROMISED * sight)[0] {
        return true;
    }
    let place = |stop: isize| &basin.places[basin.index(stop)];
    let is_station = |stop: isize| {
        let mut stations = parts.iter().flat_map(|part| &part.stations);
        stations.any(|station| distance(station.foot, place(stop).point) <= 5.0 * sheet.near)
            && distance(place(stop).point, sample.shore.point) > 2.0 * sight / sheet.unit
    };
    let is_site =
        |stop: isize| place(stop).goes_on && graph.sites.iter().any(|site| site.stop == basin.index(stop) as isize);
    let leads_to_station = |way: isize| {
        (0..basin.count()).map(|steps| stop + way * steps).take_while(|&stop| is_site(stop)).any(is_station)
    };
    let has_sites_between =
        setting.standoff == 0.0 && !setting.has_rules() && leads_to_station(1) && leads_to_station(-1);
    !(has_sites_between || case.sortie_range() > 100.0 * basin.lap * sheet.unit)
}

pub fn confirm_refusal(setting: &Setting) -> Result<bool, String> {
    let (required, range) = (setting.case.required(), setting.case.options.range.get());
    let mut is_served = vec![false; required.len()];
    for island in 0..setting.islands.len() {
        let survey = Survey::new(setting, island, &[]);
        if survey.is_in_doubt {
            return Ok(false);
        }
        // Sites between the samples may get this much farther.
        let step = 1.0 + 4.0 * setting.islands[island].line.length * setting.sheet.unit / SAMPLES / range;
        for (basin, sites) in &survey.basins {
            let [sure, wide] =
                [[1.0 - 1e-4; 2], [step; 2]].map(|shares| Graph::new(setting, basin, sites.clone(), shares));
            for (index, site) in sites.iter().enumerate().filter(|(_, site)| site.required.is_some()) {
                let group = sure.group(index);
                let flies = sure.reach(&group).is_some_and(|[first, last]| first < last);
                let passes = |other: usize| {
                    let copies = (-3..=3).map(|laps| site.stop + laps * basin.count());
                    let reach = wide.reach_alone(other);
                    copies.into_iter().any(|stop| reach[0] <= stop && stop <= reach[1])
                };
                let is_passed = (0..sites.len()).any(|other| group.iter().all(|node| node.0 != other) && passes(other));
                let twins = required.iter().zip(&mut is_served).filter(|(pad, _)| **pad == site.coord);
                twins.for_each(|(_, is_served)| *is_served |= flies && !is_passed);
            }
        }
    }
    ensure!(is_served.contains(&false), "the search finds a place in a part for each required station");
    Ok(true)
}
