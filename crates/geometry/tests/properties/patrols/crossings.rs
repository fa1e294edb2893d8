//! Rounds that cross the water: against the judge, against a search over all corners, and against each other.

use super::cases::map_coords;
use super::docks::AIRSPEED;
use super::rounds::judged;
use crate::spheroid::{EARTH, somewhere};
use crate::{figure, for_seeds, island, length, open, shell, skip, xy};
use fastrand::Rng;
use minstation_geometry::*;
use minstation_judge::patrol::{Case, Inquiry, Offer};
use minstation_judge::plane::{at, distance, distance_to_line, edges};
use std::time::Duration;

/// The width of a cell, which holds at most one islet.
const CELL: f64 = 6.0;

/// Convex and clockwise rings that are apart. On the grid, many of their corners lie in line.
fn islets(rng: &mut Rng, is_on_grid: bool) -> Vec<Vec<Coord>> {
    let mut rings = Vec::new();
    for cell in 0..12_u8 {
        let mut size =
            |most: u8| if is_on_grid { rng.u8(1..=most).into() } else { 0.3 + f64::from(most) * 0.9 * rng.f64() };
        let corner = xy(f64::from(cell % 4), f64::from(cell / 4)) * CELL + xy(size(2), size(2));
        let [width, height] = [size(4), size(4)];
        let mut ring =
            [xy(0.0, 0.0), xy(0.0, height), xy(width, height), xy(width, 0.0)].map(|at| corner + at).to_vec();
        if rng.bool() {
            ring.remove(rng.usize(..4));
        }
        rings.extend((cell == 5 || rng.u8(..3) > 0).then_some(ring));
    }
    rings
}

fn on_shore(rng: &mut Rng, rings: &[Vec<Coord>]) -> Coord {
    let ring = &rings[rng.usize(..rings.len())];
    let corner = rng.usize(..ring.len());
    at((ring[corner], ring[(corner + 1) % ring.len()]), [0.0, 0.25, 0.5][rng.usize(..3)])
}

/// Islets off a mainland, with whatever may limit a round.
fn archipelago(rng: &mut Rng, is_on_grid: bool) -> Inquiry {
    let rings = islets(rng, is_on_grid);
    let mut request = island(&rings[0]);
    request.coast = figure(rings.iter().map(|ring| shell(ring)).collect());
    request.rules.snap = Some(length(3.0));
    let mut options = PatrolOptions::new(length(10.0 + 50.0 * rng.f64()));
    let mut plots: Vec<Coord> = (0..3).map(|_| on_shore(rng, &rings)).collect();
    if rng.bool() {
        let mainland = [xy(-9.0, -1.0), xy(8.0, 0.0), xy(12.0, -5.0), xy(14.0, 0.0), xy(33.0, -1.0)];
        request.coast.strokes.push(open(&mainland));
        options.water = Some(Side::Left);
        plots.push(xy(rng.u8(..24).into(), -1.0));
        let land = [&mainland[..], &[xy(33.0, -20.0), xy(-9.0, -20.0)]].concat();
        options.land = rng.bool().then(|| figure(rings.iter().chain([&land]).map(|ring| shell(ring)).collect()));
    }
    options.standoff = rng.bool().then(|| if is_on_grid { [0.5, 1.0][rng.usize(..2)] } else { 0.1 + rng.f64() });
    options.sight = Some(length(1.2 * options.standoff.unwrap_or(0.2) + 2.0 * rng.f64()));
    if rng.u8(..3) == 0 {
        let mut corner = || xy(rng.u8(..24).into(), rng.u8(..18).into());
        let [a, b] = [corner(), corner()];
        request.layers.obstacles = Some(figure(vec![open(&[a, b]), shell(&[b, b + xy(3.0, 1.0), b + xy(1.0, 3.0)])]));
        options.margin = rng.bool().then_some(0.25);
    }
    let mut offer =
        Offer { plots: plots.iter().map(|&plot| (plot, 1.0)).collect(), airspeed: AIRSPEED, ..Offer::default() };
    offer.winds = (0..rng.usize(..3)).map(|_| (0.6 * AIRSPEED * rng.f64(), 360.0 * rng.f64())).collect();
    if rng.u8(..4) == 0 {
        offer.turnaround = 0.5;
        offer.revisit = Some(1.0 + 4.0 * rng.f64() * options.range.get() / AIRSPEED);
    }
    let sorties = offer.revisit.is_none().then(|| rng.usize(1..6));
    let radio = (rng.u8(..5) == 0).then(|| length(rng.u8(3..15).into()));
    let band = [xy(-9.0, -2.0), xy(-9.0, 9.0), xy(9.0, 9.0), xy(9.0, 30.0), xy(30.0, 30.0), xy(30.0, -2.0)];
    let link = (rng.u8(..5) == 0).then(|| figure(vec![shell(&band)]));
    Inquiry { case: Case { request, options, offer: Some(offer) }, sorties, radio, link }
}

fn any_archipelago(rng: &mut Rng) -> Inquiry {
    let is_on_grid = rng.bool();
    archipelago(rng, is_on_grid)
}

fn lengths(inquiry: &Inquiry) -> Vec<f64> {
    let survey = inquiry.solve().unwrap_or_else(|error| panic!("{error}\n{inquiry}"));
    survey.reaches.iter().map(|reach| reach.runs().length()).collect()
}

#[test]
fn each_can_be_flown() {
    for_seeds(150, |rng| {
        let survey = judged(&any_archipelago(rng));
        let crosses = |sortie: &Sortie| !sortie.runs.iter().is_sorted_by(|a, b| a.shore == b.shore);
        if !survey.reaches.iter().flat_map(|reach| &reach.sorties).any(crosses) {
            skip();
        }
    });
}

#[test]
fn on_the_globe() {
    for_seeds(40, |rng| {
        let mut inquiry = Inquiry { link: None, radio: None, ..archipelago(rng, false) };
        let scale = 10_f64.powf(-4.5 - rng.f64());
        let unit = 6.4e6 * scale;
        map_coords(&mut inquiry.case, somewhere(rng, scale));
        let Case { request, options, offer } = &mut inquiry.case;
        offer.iter_mut().flat_map(|offer| &mut offer.revisit).for_each(|revisit| *revisit *= unit);
        let lengths = [Some(&mut options.range), options.sight.as_mut(), request.rules.snap.as_mut()];
        lengths.into_iter().flatten().for_each(|distance| *distance = length(distance.get() * unit));
        options.standoff.iter_mut().chain(&mut options.margin).for_each(|distance| *distance *= unit);
        request.ground = EARTH;
        request.rules.has_arcs = true;
        judged(&inquiry);
    });
}

#[test]
fn a_round_is_the_same_without_the_other_sites_and_wherever_the_scene_lies() {
    for_seeds(100, |rng| {
        let inquiry = Inquiry { link: None, ..archipelago(rng, false) };
        let all = lengths(&inquiry);
        let mut alone = inquiry.clone();
        alone.case.offer.iter_mut().for_each(|offer| offer.plots.truncate(1));
        let mut moved = inquiry.clone();
        map_coords(&mut moved.case, |coord| coord + xy(1024.0, -512.0));
        let slack = 0.1 * inquiry.case.options.sight.unwrap().get();
        for (name, other) in [("alone", lengths(&alone)), ("moved", lengths(&moved))] {
            let is_same = all.iter().zip(&other).all(|(a, b)| (a - b).abs() <= slack);
            assert!(is_same, "{all:?}, but {name} {other:?}\n{inquiry}");
        }
    });
}

#[test]
fn more_sorties_never_watch_less() {
    for_seeds(100, |rng| {
        let mut inquiry = any_archipelago(rng);
        inquiry.case.offer.iter_mut().for_each(|offer| offer.revisit = None);
        let count = rng.usize(2..5);
        let [fewer, more] =
            [count, count + 1].map(|count| lengths(&Inquiry { sorties: Some(count), ..inquiry.clone() }));
        assert!(fewer.iter().zip(&more).all(|(a, b)| a <= b), "{fewer:?} with {count}, but then {more:?}\n{inquiry}");
    });
}

#[test]
fn with_sorties_to_spare_more_range_hardly_shortens_a_reach() {
    for_seeds(100, |rng| {
        let mut inquiry = Inquiry { sorties: Some(40), ..any_archipelago(rng) };
        inquiry.case.offer.iter_mut().for_each(|offer| offer.revisit = None);
        let mut farther = inquiry.clone();
        farther.case.options.range = length(inquiry.case.options.range.get() * (1.0 + rng.f64()));
        let [old, new] = [&inquiry, &farther].map(lengths);
        let slack = 2.0 * inquiry.case.options.sight.unwrap().get();
        assert!(old.iter().zip(&new).all(|(a, b)| *a <= b + slack), "{old:?}, but then {new:?}\n{farther}");
    });
}

#[test]
fn islets_behind_a_bend_in_the_link_are_watched() {
    // Stepping stones lead east and then north, and the link's area is a band along them.
    let stones =
        (0..6).map(|step| xy(3.0 * f64::from(step), 0.0)).chain((1..9).map(|step| xy(15.0, 3.0 * f64::from(step))));
    let ring = |at: Coord| shell(&[at, at + xy(0.0, 1.0), at + xy(1.0, 1.0), at + xy(1.0, 0.0)]);
    let mut request = Request::new(figure(stones.map(ring).collect()), Ground::Plane);
    request.rules.snap = Some(length(3.0));
    let band = [xy(-1.0, -1.0), xy(-1.0, 2.0), xy(14.0, 2.0), xy(14.0, 26.0), xy(17.0, 26.0), xy(17.0, -1.0)];
    let options = PatrolOptions { sight: Some(length(1.0)), ..PatrolOptions::new(length(90.0)) };
    let offer = Offer { plots: vec![(xy(0.0, 0.0), 1.0)], airspeed: AIRSPEED, ..Offer::default() };
    let case = Case { request, options, offer: Some(offer) };
    let survey = judged(&Inquiry { case, sorties: Some(40), radio: None, link: Some(figure(vec![shell(&band)])) });
    assert!(survey.reaches[0].runs().length() > 0.99 * 14.0 * 4.0, "{}", survey.reaches[0].runs().length());
}

/// Does a straight flight pass through the inside of a convex ring?
fn enters(ring: &[Coord], (from, to): (Coord, Coord)) -> bool {
    let mut inside = [0.0_f64, 1.0];
    for (a, b) in edges(&[ring, &ring[..1]].concat()) {
        let [start, end] = [from, to].map(|at| (b - a).y * (at - a).x - (b - a).x * (at - a).y - 1e-9);
        match (start > 0.0, end > 0.0) {
            (false, false) => return false,
            (false, true) => inside[0] = inside[0].max(start / (start - end)),
            (true, false) => inside[1] = inside[1].min(start / (start - end)),
            (true, true) => {}
        }
    }
    inside[0] < inside[1]
}

/// The length of the shortest flight from `site` to any point, by Bellman and Ford's method over all corners.
fn distances(rings: &[Vec<Coord>], site: Coord) -> impl Fn(Coord) -> f64 {
    let by_way_of = |known: &[(Coord, f64)], to: Coord| {
        let clear =
            known.iter().filter(|from| from.1.is_finite() && !rings.iter().any(|ring| enters(ring, (from.0, to))));
        clear.map(|from| from.1 + distance(from.0, to)).fold(f64::INFINITY, f64::min)
    };
    let mut known: Vec<(Coord, f64)> = rings.iter().flatten().map(|&corner| (corner, f64::INFINITY)).collect();
    known.push((site, 0.0));
    loop {
        let next: Vec<_> = known.iter().map(|&(corner, _)| (corner, by_way_of(&known, corner))).collect();
        if std::mem::replace(&mut known, next) == known {
            return move |to| by_way_of(&known, to);
        }
    }
}

#[test]
fn with_sorties_to_spare_a_reach_is_the_shore_that_a_drone_gets_to_in_time() {
    for_seeds(60, |rng| {
        let is_on_grid = rng.bool();
        let rings = islets(rng, is_on_grid);
        let site = on_shore(rng, &rings);
        let sight = 0.2 + 0.6 * rng.f64();
        let farthest = 3.0 + 20.0 * rng.f64();
        let mut options = SurveyOptions::new(length(2.0 * farthest + 4.0), length(sight));
        options.sorties = Some(64);
        options.tender.airspeed = Some(Airspeed::new(1.0).unwrap());
        options.respond_within = Some(Duration::from_secs_f64(farthest));
        let request = Request::new(figure(rings.iter().map(|ring| shell(ring)).collect()), Ground::Plane);
        let survey = request.survey(&options, Some(&[Plot::at(1, 0, site)]), &mut Vec::new()).unwrap();
        let shores = survey.measure();
        let reach = survey.reaches[0].runs();
        let distance_to = distances(&rings, site);
        let points = |runs: &Runs| {
            let lines = shores.lines(runs);
            let pieces = lines.iter().flat_map(|line| edges(line).collect::<Vec<_>>());
            pieces.flat_map(|piece| [0.01, 0.5, 0.99].map(|share| at(piece, share))).collect::<Vec<_>>()
        };
        let late = points(&reach).into_iter().find(|&point| distance_to(point) > farthest + 0.05 * sight);
        // Sorties are steered by marks that are half a sight apart, and may leave a sliver between two of them.
        let sorties = &survey.reaches[0].sorties;
        let is_sliver =
            |point: Coord| sorties.iter().any(|sortie| distance_to_line(point, &sortie.path) <= 1.25 * sight);
        let unwatched = points(&survey.shore().without(&reach)).into_iter();
        let missed = unwatched.filter(|&point| !is_sliver(point)).find(|&point| distance_to(point) < farthest - sight);
        assert_eq!([late, missed], [None; 2], "from {site:?} within {farthest} at a sight of {sight} among {rings:?}");
    });
}

#[test]
fn a_round_among_islets_watches_the_shore_that_it_would_without_them() {
    for_seeds(60, |rng| {
        let mut inquiry = Inquiry { radio: None, link: None, ..any_archipelago(rng) };
        let Case { request, options, offer } = &mut inquiry.case;
        request.coast.strokes.retain(|stroke| stroke.role == Role::Shell);
        request.layers.obstacles = None;
        options.land = None;
        options.water = None;
        // Every flight along this shore keeps within its bays, where no islet lies.
        let mut shore: Vec<Coord> = (-8..20).map(|x| xy(2.0 * f64::from(x), -2.0 - 4.0 * rng.f64())).collect();
        let site = shore[rng.usize(8..20)];
        shore.extend([xy(38.0, -90.0), xy(-16.0, -90.0)]);
        request.coast.strokes.push(shell(&shore));
        *offer = offer.take().map(|offer| Offer { plots: vec![(site, 1.0)], revisit: None, ..offer });
        inquiry.sorties = Some(2);
        let mut alone = inquiry.clone();
        alone.case.request.coast = figure(vec![shell(&shore)]);
        let [among, own] = [&inquiry, &alone].map(judged);
        let index = among.shores.iter().position(|shore| *shore == own.shores[0]).unwrap();
        let wanted: Runs = own.reaches[0].runs().iter().map(|run| Run { shore: index, ..run }).collect();
        let lost = wanted.without(&among.reaches[0].runs()).length();
        assert!(lost <= 0.05 * own.sight, "{lost} of its own shore is lost\n{inquiry}");
    });
}
