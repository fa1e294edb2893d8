//! Laws that tie two calls together: more never watches less, and a scene has no place or handedness.
//!
//! With a sight, `watched` also counts shore that the route happens to see across land or a zone, which comes and goes.
//! So there the laws hold for the shore that the lookouts promise, and on plain coasts for all of it.

use super::cases::{Dice, map_coords};
use super::docks::{AIRSPEED, add_plots, add_prices_and_weather};
use super::parts;
use crate::{figure, for_seeds, length, open, points, shapes, shell, xy};
use fastrand::Rng;
use minstation_geometry::{Coord, Docks, Ground, Lookout, PatrolOptions, Request, Role, Side};
use minstation_judge::patrol::{Case, Offer};
use minstation_judge::plane::distance;
use std::f64::consts::TAU;

/// A tip is drawn in by this share of the shore at most.
const TIP: f64 = 1e-4;

pub fn judged(case: &Case) -> Docks {
    let answer = case.solve().unwrap_or_else(|error| panic!("{error}\n{case}"));
    case.judge(&answer).and_then(|()| case.judge_proof(&answer)).unwrap_or_else(|fault| panic!("{fault}\n{case}"));
    answer
}

fn watched(answer: &Docks) -> f64 {
    answer.patrol.watched.unwrap()
}

/// Any call that leaves no stretch out and cannot be refused. A third are for docks, and a third have a sight.
fn any_case(rng: &mut Rng) -> (Case, Dice<'_>) {
    let (mut case, mut dice) = Dice::roll(rng);
    dice.add_any(&mut case);
    case.options.min_stretch = Some(0.0);
    case.request.rules.required = None;
    if dice.one_in(3) {
        case.request.rules = Default::default();
        add_plots(&mut dice, &mut case);
        add_prices_and_weather(&mut dice, &mut case);
    }
    if dice.one_in(3) {
        dice.add_sight(&mut case);
    }
    (case, dice)
}

/// Gives both answers.
pub fn assert_watches_no_less(before: &Case, after: &Case) -> [Docks; 2] {
    let answers = [before, after].map(judged);
    let [old, new] = &answers;
    before.judge_kept(old, &new.patrol.blind_spots).unwrap_or_else(|fault| panic!("{fault}\n{before}\n{after}"));
    let is_no_less = before.options.sight.is_some() || watched(new) >= watched(old) - TIP;
    assert!(is_no_less, "{} is watched, after {}\n{before}\n{after}", watched(new), watched(old));
    answers
}

/// Water that had no site may get its first lookouts.
pub fn keeps_lookouts(old: &Docks, new: &Docks) -> bool {
    let is_kept = |old: &Lookout| new.patrol.lookouts.iter().any(|new| distance(old.coord, new.coord) < 1e-9);
    old.patrol.lookouts.iter().all(is_kept)
}

pub fn with_more_range(case: &Case, dice: &mut Dice) -> Case {
    let more =
        if dice.is_on_grid { f64::from(dice.rng.u8(1..5)) } else { case.options.range.get() * dice.rng.f64().powi(2) };
    let mut after = case.clone();
    after.options.range = length(case.options.range.get() + more);
    after
}

pub fn with_site(case: &Case, site: Coord, rng: &mut Rng) -> Case {
    let mut after = case.clone();
    match &mut after.offer {
        Some(offer) => offer.plots.insert(rng.usize(..=offer.plots.len()), (site, rng.u8(..6).into())),
        None => after.request.rules.allowed.as_mut().unwrap().points.push(site),
    }
    after
}

#[test]
fn more_range_never_watches_less() {
    for_seeds(300, |rng| {
        let (mut case, mut dice) = any_case(rng);
        if case.offer.is_none() && dice.rng.bool() {
            case.request.rules.allowed = Some(points(&dice.pads(1..6)));
        }
        assert_watches_no_less(&case, &with_more_range(&case, &mut dice));
    });
}

#[test]
fn one_more_site_never_watches_less_nor_costs_more_for_the_same_shore() {
    for_seeds(400, |rng| {
        let (mut case, mut dice) = any_case(rng);
        if case.offer.is_none() && case.request.rules.allowed.is_none() {
            case.request.rules.allowed = Some(points(&dice.pads(1..6)));
        }
        let after = with_site(&case, dice.by_shore(1.0), dice.rng);
        let [old, new] = assert_watches_no_less(&case, &after);
        assert!(keeps_lookouts(&old, &new), "the lookouts depend on the sites\n{case}\n{after}");
        // Behind a standoff, more of the line may be passed for no more shore.
        if case.options.sight.is_none() && case.options.standoff.is_none() {
            assert_costs_no_more([&case, &after], [&old, &new]);
        }
    });
}

fn assert_costs_no_more([before, after]: [&Case; 2], [old, new]: [&Docks; 2]) {
    let is_same_shore = (watched(new) - watched(old)).abs() < 1e-9;
    assert!(!is_same_shore || new.cost <= old.cost, "it costs {}, after {}\n{before}\n{after}", new.cost, old.cost);
}

#[test]
fn one_zone_fewer_never_watches_less() {
    for_seeds(300, |rng| {
        let (mut case, mut dice) = any_case(rng);
        // Shore that a zone sets free may have a via point or get lookouts, which no leg from a few sites may get through.
        case.request.layers.via = None;
        if case.options.sight.is_some() {
            case.request.rules = Default::default();
            case.offer = None;
            case.options.standoff = None;
        }
        let mut after = case.clone();
        case.request.layers.obstacles.get_or_insert_default().strokes.push(shell(&dice.triangle()));
        if dice.rng.bool() {
            after = case.clone();
            let strokes = &mut after.request.layers.obstacles.as_mut().unwrap().strokes;
            let mut members: Vec<_> = strokes.chunk_by(|_, next| next.role == Role::Hole).collect();
            members.remove(dice.rng.usize(..members.len()));
            *strokes = members.concat();
        }
        assert_watches_no_less(&case, &after);
    });
}

#[test]
fn a_scene_that_is_moved_or_mirrored_has_the_same_answer_without_a_sight() {
    for_seeds(400, |rng| {
        let (mut case, dice) = any_case(rng);
        case.options.sight = None;
        // Of several equally short ties, the one that is taken goes by the coordinates.
        if dice.is_on_grid {
            case.request.layers.gap = None;
        }
        let mut moved = case.clone();
        let is_mirrored = dice.rng.bool();
        let shift = [xy(0.0, 0.0), xy(-7.0, 3.0), xy(500.0, 6000.0)][dice.rng.usize(usize::from(!is_mirrored)..3)];
        map_coords(&mut moved, |at| shift + if is_mirrored { xy(-at.x, at.y) } else { at });
        if is_mirrored {
            moved.options.water =
                case.options.water.map(|side| if side == Side::Left { Side::Right } else { Side::Left });
            moved.offer.iter_mut().flat_map(|offer| &mut offer.winds).for_each(|wind| wind.1 = 360.0 - wind.1);
        }
        let [one, other] = [&case, &moved].map(judged);
        let totals = |answer: &Docks| (answer.cost, answer.patrol.plan.station_count(), answer.patrol.plan.lower_bound);
        assert_eq!(totals(&one), totals(&other), "\n{case}\n{moved}");
        let has_parts_of = |a: &Docks, b: &Docks| parts(b).iter().all(|part| parts(a).contains(part));
        assert!(
            case.offer.is_some() || (has_parts_of(&one, &other) && has_parts_of(&other, &one)),
            "\n{case}\n{moved}"
        );
        let [one, other] = [&one, &other].map(watched);
        assert!((one - other).abs() <= TIP, "{other} is watched, not {one}\n{case}\n{moved}");
    });
}

/// A round island or a gently winding line, with a sight that is too short to see across either. And points beside it.
fn plain_case(rng: &mut Rng) -> (Case, Vec<Coord>) {
    let is_island = rng.bool();
    let count = rng.u8(5..9);
    let corner = |index: u8| match is_island {
        true => Coord::from((TAU * (f64::from(index) + 0.3 * rng.f64()) / f64::from(count)).sin_cos()) * 60.0,
        false => xy(50.0 * f64::from(index), 30.0 * rng.f64()),
    };
    let corners: Vec<Coord> = (0..count).map(corner).map(|at| xy(at.x.round(), at.y.round())).collect();
    let mut options = PatrolOptions::new(length(f64::from(rng.u8(20..160))));
    options.sight = Some(length(f64::from(rng.u8(4..20))));
    options.standoff = rng.bool().then_some(3.0);
    options.min_stretch = Some(0.0);
    options.water = (!is_island).then_some(Side::Left);
    let coast = figure(vec![if is_island { shell(&corners) } else { open(&corners) }]);
    let pad = |_| {
        let index = rng.usize(1..corners.len());
        let on_shore = corners[index] + (corners[index - 1] - corners[index]) * rng.f64();
        xy(on_shore.x.round(), on_shore.y.round())
    };
    let pads = (0..9).map(pad).collect();
    (Case { request: Request::new(coast, Ground::Plane), options, offer: None }, pads)
}

#[test]
fn on_plain_coasts_they_hold_for_all_that_is_in_sight() {
    for_seeds(200, |rng| {
        let (mut case, pads) = plain_case(rng);
        let sites = &pads[1..rng.usize(2..=pads.len())];
        if rng.bool() {
            case.request.rules.allowed = Some(points(sites));
        } else {
            let plots = sites.iter().map(|&plot| (plot, rng.u8(..6).into())).collect();
            case.offer = Some(Offer { plots, airspeed: AIRSPEED, ..Offer::default() });
        }
        let mut farther = case.clone();
        farther.options.range = length(case.options.range.get() + f64::from(rng.u8(1..40)));
        let one_more = with_site(&case, pads[0], rng);
        let [old, at_more_range, with_one_more] = [&case, &farther, &one_more].map(judged);
        // Each end of a blind spot is placed to a hundredth of the sight.
        let shore = shapes::perimeter(&case.request.coast.strokes[0].coords)
            / if case.options.water.is_some() { 2.0 } else { 1.0 };
        for (after, new) in [(&farther, &at_more_range), (&one_more, &with_one_more)] {
            let grain = 0.02 * case.options.sight.unwrap().get() * new.patrol.blind_spots.len() as f64 / shore;
            assert!(watched(new) >= watched(&old) - grain, "{} after {}\n{case}\n{after}", watched(new), watched(&old));
        }
        assert_costs_no_more([&case, &one_more], [&old, &with_one_more]);
    });
}
