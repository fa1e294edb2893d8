//! The basins of one island with their sites: samples that are surely allowed, and the stations of the answer.

use super::basin::Basin;
use super::graph::Site;
use crate::patrol::flown::Flown;
use crate::patrol::setting::Setting;
use crate::patrol::zones::{Truth, WIDEST};
use crate::plane::{distance, distance_to_line, foot};
use minstation_geometry::Coord;

pub struct Survey {
    pub basins: Vec<(Basin, Vec<Site>)>,
    /// Is there a via point that may go to either of two places, a wall in doubt, or no line to sample? Then nothing is sure.
    pub is_in_doubt: bool,
}

impl Survey {
    /// The judge has passed the stations of `parts`, so they are sites even where there is doubt.
    pub fn new(setting: &Setting, island: usize, parts: &[&Flown]) -> Self {
        let (case, sheet, near) = (setting.case, &setting.sheet, 5.0 * setting.sheet.near);
        // The one nearest point of the flight line, unless two are about as near.
        let foot_of = |coord: Coord| {
            let point = sheet.flat(coord);
            let spots = setting.nearest(&setting.islands[island].line, point);
            let spread = 4.0 * (sheet.warp.sqrt() * distance(point, spots[0].point)) + near;
            let is_one = spots.iter().all(|spot| distance(spot.point, spots[0].point) <= spread);
            (is_one && setting.owns(island, point) == Truth::Yes).then_some(spots[0].point)
        };
        let own_via = case.via().iter().filter(|&&via| setting.owns(island, sheet.flat(via)) > Truth::No);
        let via: Vec<Option<Coord>> = own_via.map(|&via| foot_of(via)).collect();
        let offered = case.offered();
        let price = |coord: Coord| offered.iter().filter(|pad| pad.0 == coord).map(|pad| pad.1).reduce(f64::min);
        let site = |coord: Coord, charge: f64| {
            let required = case.required().iter().position(|&pad| pad == coord);
            Site { stop: 0, coord, charge, price: price(coord).unwrap_or(0.0), required, is_sure: true }
        };
        let stations = parts.iter().flat_map(|part| &part.stations);
        let mut given: Vec<(Coord, Site)> = stations.map(|at| (at.foot, site(at.coord, at.charge))).collect();
        let usable = offered.iter().map(|pad| pad.0).filter(|&pad| setting.may_use(sheet.flat(pad)) == Truth::Yes);
        for pad in case.required().iter().copied().chain(usable) {
            let point = sheet.flat(pad);
            let is_free =
                |&foot: &Coord| distance(point, foot) <= sheet.near || setting.zones.surely_lets_pass((point, foot));
            if let Some(foot) = foot_of(pad).filter(is_free).filter(|_| given.iter().all(|known| known.1.coord != pad))
            {
                given.push((foot, site(pad, sheet.length(&[point, foot]))));
            }
        }
        let tips = parts.iter().flat_map(|part| [part.route[0], part.route[part.route.len() - 1]]);
        let marks: Vec<Coord> =
            via.iter().flatten().copied().chain(given.iter().map(|site| site.0)).chain(tips).collect();

        let basins = Basin::all(setting, island, &marks);
        let points: Vec<Coord> = basins.iter().flat_map(|basin| &basin.places).map(|place| place.point).collect();
        let sides =
            |point: Coord, within: f64| points.iter().filter(|&&other| distance(point, other) <= within).count();
        let with_sites = |mut basin: Basin| {
            let mut sites: Vec<Site> = Vec::new();
            for (stop, place) in (0..).zip(&mut basin.places) {
                place.is_via = via.iter().flatten().any(|&via| distance(via, place.point) <= near);
                for (foot, site) in given.iter().filter(|(foot, _)| distance(*foot, place.point) <= near) {
                    if sites.iter().all(|known| (known.stop, known.coord) != (stop, site.coord)) {
                        let approach = (sheet.flat(site.coord), place.point);
                        let is_sure = distance(approach.0, approach.1) <= sheet.near
                            || setting.zones.surely_lets_pass(approach)
                            || sides(place.point, near) == 1;
                        let is_sure = is_sure
                            && (sides(*foot, near) == 1
                                || sides(*foot, near) == sides(*foot, 2.0 * sheet.tolerance.touch));
                        sites.push(Site { stop, is_sure: is_sure && !place.is_isolated, ..*site });
                    }
                }
                let on_shore = station_behind(setting, island, place.point).map(|point| sheet.coord(point));
                sites.extend(on_shore.map(|coord| Site {
                    stop,
                    coord,
                    charge: WIDEST * setting.standoff,
                    price: 0.0,
                    required: None,
                    is_sure: !place.is_isolated,
                }));
            }
            (basin, sites)
        };
        let basins = basins.into_iter().map(with_sites).collect();
        let mut layers = [&setting.zones.obstacles, &setting.zones.land].into_iter().chain(&setting.zones.airspace);
        let has_sure_walls = setting.has_sure_walls && layers.all(|layer| layer.is_plain(sheet.tolerance));
        Self {
            basins,
            is_in_doubt: via.contains(&None) || !has_sure_walls || setting.islands[island].line.length == 0.0,
        }
    }
}

/// The point of the shore behind a place of the flight line, if that is surely a site.
fn station_behind(setting: &Setting, island: usize, place: Coord) -> Option<Coord> {
    let (shore, sheet) = (&setting.islands[island].shore, &setting.sheet);
    let spots = setting.nearest(shore, place);
    // Where the nearest shore is a tie, or the far side of an open line, there is no site.
    let nearest = distance_to_line(place, &shore.points);
    let is_behind = |point: Coord| distance(place, point) <= nearest * (1.0 + 4.0 * sheet.warp) + 4.0 * sheet.near;
    let has_approach = setting.standoff > 0.0;
    let is_by_tie = shore.sides.iter().any(|side| side.is_tie && is_behind(side.spot(foot(place, side.edge)).point));
    let is_site = |point: Coord| {
        is_behind(point)
            && setting.allows(point) == Truth::Yes
            && (!has_approach || (!is_by_tie && setting.zones.surely_lets_pass((point, place))))
    };
    spots.iter().all(|spot| is_site(spot.point)).then(|| spots[0].point)
}
