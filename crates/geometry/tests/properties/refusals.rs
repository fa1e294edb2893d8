//! Coasts that have no plan: the error says where, and why.

use crate::{coords, fewest, figure, island, open, points, shell};
use minstation_geometry::{ErrorKind, Figure, Request, Term};

fn rectangle(west: i32, south: i32, east: i32, north: i32) -> Figure {
    figure(vec![shell(&coords(&[(west, south), (west, north), (east, north), (east, south)]))])
}

fn square(change: impl FnOnce(&mut Request)) -> Request {
    let mut request = island(&coords(&[(0, 0), (0, 1000), (1000, 1000), (1000, 0)]));
    change(&mut request);
    request
}

#[track_caller]
fn assert_refused(request: &Request, kind: ErrorKind, words: &[&str]) {
    let error = fewest(request, 900.0).unwrap_err();
    let text = format!("{} {}", error.message, error.hint);
    assert!(error.kind == kind && words.iter().all(|word| text.contains(word)), "{:?}: {text}", error.kind);
}

#[test]
fn an_obstacle_too_wide_to_fly_round_is_named_with_its_stretch() {
    let request = square(|request| request.layers.obstacles = Some(rectangle(400, 900, 600, 1500)));
    assert_refused(&request, ErrorKind::NoPlan, &["from POINT(400 1000) to POINT(600 1000)", "because of an obstacle"]);
    // This one runs on past all the water that a leg can reach.
    let request = square(|request| request.layers.obstacles = Some(rectangle(400, 900, 600, 3000)));
    assert_refused(&request, ErrorKind::NoPlan, &["at range 900", "because of an obstacle", "raise the range"]);
    assert_eq!(fewest(&request, 5000.0).unwrap().legs.len(), 2);
}

#[test]
fn an_airspace_that_cuts_the_island_is_named_with_its_stretch() {
    let request = square(|request| request.layers.airspace = Some(rectangle(-50, -50, 1050, 800)));
    assert_refused(&request, ErrorKind::NoPlan, &["from POINT(0 800) to POINT(1000 800)", "the edge of the airspace"]);
    let request = square(|request| request.layers.airspace = Some(Figure::default()));
    assert_refused(&request, ErrorKind::NoPlan, &["outside the airspace"]);
}

#[test]
fn points_on_covered_shore_are_named() {
    let covered = |request: &mut Request| request.layers.obstacles = Some(rectangle(400, 900, 600, 1100));
    let point = Some(points(&coords(&[(500, 1000)])));
    let mut request = square(covered);
    request.layers.via = point.clone();
    assert_refused(&request, ErrorKind::NoPlan, &["via point at POINT(500 1000)", "obstacle"]);
    (request.layers.via, request.rules.required) = (None, point);
    assert_refused(&request, ErrorKind::NoPlan, &["station at POINT(500 1000)", "obstacle"]);
}

#[test]
fn layers_of_the_wrong_shape_say_how_to_mend_them() {
    let far = Some(points(&coords(&[(500, 1300)])));
    let request = square(|request| request.layers.obstacles = far.clone());
    assert_refused(&request, ErrorKind::Invalid, &["POINT(500 1300)", "a width"]);
    let request = square(|request| request.layers.via = far.clone());
    assert_refused(&request, ErrorKind::Invalid, &["POINT(500 1300)", "300", "snap"]);
    let request = square(|request| request.layers.airspace = Some(figure(vec![open(&coords(&[(0, 0), (5, 5)]))])));
    assert_refused(&request, ErrorKind::Invalid, &["`airspace` takes areas"]);
}

#[test]
fn the_one_islet_without_a_plan_is_named_with_the_sites_that_were_skipped() {
    let request = square(|request| {
        request.coast.strokes.extend(rectangle(5000, 0, 5010, 10).strokes);
        request.rules.allowed =
            Some(Figure { points: coords(&[(5500, 0), (5600, 0)]), ..rectangle(-1, -1, 1001, 1001) });
    });
    assert_refused(&request, ErrorKind::NoPlan, &["part 2", "POINT(5000 0)", "2 points", "snap", "the other islands"]);
}

#[test]
fn only_the_first_blocked_stretch_is_blamed_and_a_patrol_is_offered() {
    let zones = [rectangle(400, 900, 600, 3000).strokes, rectangle(400, -3000, 600, 100).strokes].concat();
    let error = fewest(&square(|request| request.layers.obstacles = Some(figure(zones))), 900.0).unwrap_err();
    let stretches = ["from POINT(400 1000) to POINT(600 1000)", "from POINT(600 0) to POINT(400 0)"];
    assert!(stretches.iter().any(|stretch| error.message.contains(stretch)), "{error}");
    assert!(error.hint.contains(Term::PatrolTheRest.plain()), "{}", error.hint);
}

#[test]
fn a_wall_of_no_width_blocks_one_point() {
    for tip in [1600, 9000] {
        let pier = open(&coords(&[(444, 1000), (444, tip)]));
        let request = square(|request| request.layers.obstacles = Some(figure(vec![pier])));
        assert_refused(&request, ErrorKind::NoPlan, &["the shore at POINT(444 1000) cannot be passed"]);
    }
}

#[test]
fn a_tie_that_cannot_be_passed_is_not_called_shore() {
    for (west, obstacles) in [
        (1200, Some(rectangle(1050, -9000, 1150, 9000))),
        (1200, Some(rectangle(1050, -600, 1150, 1600))),
        (2000, None),
    ] {
        let request = square(|request| {
            request.coast.strokes.extend(rectangle(west, 0, 3000, 1000).strokes);
            (request.layers.obstacles, request.layers.gap) = (obstacles, Some(1500.0));
        });
        assert_refused(&request, ErrorKind::NoPlan, &["900: the tie that `gap` makes from POINT(", "A lower `gap`"]);
    }
}
