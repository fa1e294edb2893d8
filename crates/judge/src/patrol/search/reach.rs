//! What the answer says of the shore, held against what the sampled sites reach.

use super::basin::Basin;
use super::graph::Graph;
use crate::patrol::blind::{PROMISED, Sample};
use crate::patrol::flown::Flown;
use crate::patrol::setting::Setting;
use crate::plane::distance;
use crate::{Verdict, ensure};
use minstation_geometry::Reason;

/// The stop after which a sample's place on the flight line lies, if that is surely on open line of this basin.
fn stop_before(basin: &Basin, sample: &Sample) -> Option<isize> {
    let holds = |stop: isize, along: f64| {
        basin.along(stop) + sample.doubt < along && along + sample.doubt < basin.along(stop + 1)
    };
    let is_open = |&stop: &isize| basin.places[stop as usize].goes_on;
    (0..basin.count()).filter(is_open).find(|&stop| sample.owners.iter().all(|owner| holds(stop, owner.along)))
}

/// Shore that some group of sites reaches is not out of range, and shore of a basin with no part is not watched.
pub fn confirm_reach(
    setting: &Setting,
    graph: &Graph,
    samples: &[Sample],
    parts: &[&Flown],
    is_flown: bool,
) -> Verdict {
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
            let is_watched = sample.reason.is_none() && options.sight.is_none();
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
