//! What the answer says of the shore, held against what the sampled sites reach.

use super::basin::Basin;
use super::graph::{Graph, Site};
use crate::patrol::Offer;
use crate::patrol::blind::{Sample, length_of};
use crate::patrol::setting::Setting;
use crate::{Verdict, ensure};
use minstation_geometry::{Coord, Reason};

/// The stop after which a sample's place on the flight line lies, if that is surely on open line of this basin.
fn stop_before(basin: &Basin, sample: &Sample) -> Option<isize> {
    let holds = |stop: isize, along: f64| {
        basin.along(stop) + sample.doubt < along && along + sample.doubt < basin.along(stop + 1)
    };
    let is_open = |&stop: &isize| basin.places[stop as usize].goes_on;
    (0..basin.count()).filter(is_open).find(|&stop| sample.owners.iter().all(|owner| holds(stop, owner.along)))
}

/// Shore that some group of sites reaches is not out of range, and shore of a basin with no part is not watched.
pub fn confirm_reach(setting: &Setting, graph: &Graph, samples: &[Sample], is_flown: bool) -> Verdict {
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
            // Docks need not pass line whose shore they cannot see from it.
            let is_due = sample.is_promised || setting.case.offer.is_none();
            ensure!(
                sample.reason != Some(Reason::Range) || !is_due,
                "{place:?} is called out of range, but sites reach it"
            );
            short.extend((sample.reason == Some(Reason::Short)).then_some(sample));
        }
        let is_lap = reach.is_some_and(|reach| reach[0] == isize::MIN);
        let watched = length_of(setting, &short);
        ensure!(
            watched <= least && (!is_lap || short.is_empty()),
            "a part that watches {watched} is left out as short"
        );
    }
    Ok(())
}

/// Whatever the lookouts are: no shore is out of range that a site would pass and see by flying out and back along the line.
pub fn confirm_own_flights(setting: &Setting, graph: &Graph, samples: &[Sample]) -> Verdict {
    for sample in samples.iter().filter(|sample| sample.reason == Some(Reason::Range)) {
        let site = own_flight(setting, graph.basin, &graph.sites, sample);
        let place = setting.sheet.coord(sample.shore.point);
        ensure!(site.is_none(), "{place:?} is called out of range, but a flight from {site:?} passes it");
    }
    Ok(())
}

/// One of `sites` whose own flight along the line surely passes a sample and sees it, in any of the winds.
pub fn own_flight(setting: &Setting, basin: &Basin, sites: &[Site], sample: &Sample) -> Option<Coord> {
    let case = setting.case;
    let one_way = 0.5 * case.sortie_range() * case.offer.as_ref().map_or(1.0, Offer::least_gain);
    let stop = stop_before(basin, sample).filter(|_| sample.is_promised)?;
    [1, -1].into_iter().find_map(|way: isize| {
        let is_open = |from: &isize| basin.places[basin.index(from + way.min(0))].goes_on;
        let start = stop + isize::from(way < 0);
        (0..basin.count()).map(|steps| start + way * steps).take_while(is_open).find_map(|from| {
            let length = (basin.along(from + way) - basin.along(start)).abs();
            let gets_there = |site: &&Site| {
                site.stop == basin.index(from + way) as isize && length < setting.sheet.bounds(one_way - site.charge)[0]
            };
            sites.iter().find(gets_there).map(|site| site.coord)
        })
    })
}
