//! The basins of one island with their sites: samples that are surely allowed, and the stations of the answer.

use super::basin::{Basin, Place};
use super::graph::Site;
use crate::patrol::flown::Flown;
use crate::patrol::lookouts::spot_of;
use crate::patrol::ring::Spot;
use crate::patrol::setting::Setting;
use crate::patrol::zones::{Truth, WIDEST};
use crate::plane::{distance, distance_to_line, foot};
use minstation_geometry::{Coord, Ground, Lookout};

pub struct Samples {
    pub basins: Vec<(Basin, Vec<Site>)>,
    /// Is there a via point whose place is in doubt, a wall in doubt, or no line to sample? Then nothing is sure.
    pub is_in_doubt: bool,
}

impl Samples {
    /// The judge has passed the stations of `parts`, so they are sites even where there is doubt. Each of `marks` is sampled.
    pub fn new(setting: &Setting, island: usize, parts: &[&Flown], lookouts: &[Lookout], marks: &[Coord]) -> Self {
        let (case, sheet, near) = (setting.case, &setting.sheet, 5.0 * setting.sheet.near);
        let own_via = case.via().iter().filter(|&&via| setting.owns(island, sheet.flat(via)) > Truth::No);
        let via: Option<Vec<Vec<Coord>>> = own_via.map(|&via| feet(setting, island, sheet.flat(via))).collect();
        let has_sure_via = via.is_some();
        let via = via.unwrap_or_default().concat();
        let own_lookouts = lookouts.iter().filter(|lookout| lookout.island == island);
        let lookouts: Vec<(&Lookout, Spot)> =
            own_lookouts.filter_map(|lookout| Some((lookout, spot_of(setting, lookout)?))).collect();
        let given = given_sites(setting, island, parts);
        let tips = parts.iter().flat_map(|part| [part.route[0], part.route[part.route.len() - 1]]);
        let points = given.iter().map(|site| site.0).chain(tips).chain(lookouts.iter().map(|(_, spot)| spot.point));
        let marks: Vec<Coord> = via.iter().copied().chain(points).chain(marks.iter().copied()).collect();

        let Some(basins) = Basin::all(setting, island, &marks) else {
            return Self { basins: Vec::new(), is_in_doubt: true };
        };
        let points: Vec<Coord> = basins.iter().flat_map(|basin| &basin.places).map(|place| place.point).collect();
        let sides =
            |point: Coord, within: f64| points.iter().filter(|&&other| distance(point, other) <= within).count();
        let with_sites = |mut basin: Basin| {
            let mut sites: Vec<Site> = Vec::new();
            for (stop, place) in (0..).zip(&mut basin.places) {
                place.is_via = via.iter().any(|&via| distance(via, place.point) <= near)
                    || lookouts.iter().any(|(lookout, spot)| is_at(place, lookout, *spot, basin.lap, near));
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
        let is_point = setting.islands[island].line.length == 0.0 && !setting.islands[island].is_dry();
        Self { basins, is_in_doubt: !has_sure_via || !has_sure_walls || is_point }
    }
}

fn is_at(place: &Place, lookout: &Lookout, spot: Spot, lap: f64, near: f64) -> bool {
    let gap = (place.along - spot.along).abs();
    let is_on_its_side = (!lookout.is_open_ahead && !lookout.is_open_behind)
        || (lookout.is_open_ahead && place.is_open_ahead)
        || (lookout.is_open_behind && place.is_open_behind);
    gap.min(lap - gap) <= near && is_on_its_side
}

/// How far apart two readings of one nearest point may lie, at this distance from the line.
fn spread(setting: &Setting, gap: f64) -> f64 {
    4.0 * setting.sheet.warp.sqrt() * gap + 5.0 * setting.sheet.near
}

/// The nearest points of the flight line. None if rounding may decide which they are, or whose the point is.
fn feet(setting: &Setting, island: usize, point: Coord) -> Option<Vec<Coord>> {
    let spots = setting.nearest(&setting.islands[island].line, point);
    let least = distance(point, spots.first()?.point);
    let mut feet: Vec<Coord> = Vec::new();
    for spot in spots {
        if feet.iter().all(|&foot| distance(foot, spot.point) > spread(setting, least)) {
            feet.push(spot.point);
        }
    }
    let is_as_near = |&foot: &Coord| distance(point, foot) <= least + 0.1 * setting.sheet.tolerance.touch;
    let is_sure = feet.len() == 1 || (setting.case.request.ground == Ground::Plane && feet.iter().all(is_as_near));
    (is_sure && setting.owns(island, point) == Truth::Yes).then_some(feet)
}

/// The stations of the answer and the pads, each with the point where its approach meets the line.
fn given_sites(setting: &Setting, island: usize, parts: &[&Flown]) -> Vec<(Coord, Site)> {
    let (case, sheet) = (setting.case, &setting.sheet);
    let site = |coord: Coord, charge: f64| {
        let required = case.required().iter().position(|&pad| pad == coord);
        Site { stop: 0, coord, charge, price: case.price(coord), required, is_sure: true }
    };
    let stations = parts.iter().flat_map(|part| &part.stations);
    let mut given: Vec<(Coord, Site)> = stations.map(|at| (at.foot, site(at.coord, at.charge))).collect();
    let offered = case.offered().into_iter().map(|pad| pad.0);
    let usable = offered.filter(|&pad| setting.may_use(sheet.flat(pad)) == Truth::Yes);
    for pad in case.required().iter().copied().chain(usable) {
        let point = sheet.flat(pad);
        for foot in feet(setting, island, point).into_iter().flatten() {
            let gap = distance(point, foot);
            let is_known =
                |known: &(Coord, Site)| known.1.coord == pad && distance(known.0, foot) <= spread(setting, gap);
            if (gap <= sheet.near || setting.zones.surely_lets_pass((point, foot))) && !given.iter().any(is_known) {
                given.push((foot, site(pad, sheet.length(&[point, foot]))));
            }
        }
    }
    given
}

/// The point of the shore behind a place of the flight line, if that is surely a site.
fn station_behind(setting: &Setting, island: usize, place: Coord) -> Option<Coord> {
    let (shore, sheet) = (&setting.islands[island].shore, &setting.sheet);
    let spots = setting.nearest(shore, place);
    // Where the nearest shore is a tie, or the far side of an open line, there is no site.
    // The ties between the pools of a lake are not there on the ground.
    let has_own_ties = !setting.islands[island].line.is_lake || setting.case.request.layers.gap.is_some();
    let nearest = if has_own_ties { distance_to_line(place, &shore.points) } else { shore.distance(place) };
    let is_behind = |point: Coord| distance(place, point) <= nearest * (1.0 + 4.0 * sheet.warp) + 4.0 * sheet.near;
    let has_approach = setting.standoff > 0.0;
    let is_by_tie = shore.sides.iter().any(|side| side.is_tie && is_behind(side.spot(foot(place, side.edge)).point));
    let is_site = |point: Coord| {
        is_behind(point)
            && setting.allows(point) == Truth::Yes
            && (!has_approach || (!(is_by_tie && has_own_ties) && setting.zones.surely_lets_pass((point, place))))
    };
    spots.iter().all(|spot| is_site(spot.point)).then(|| spots[0].point)
}
