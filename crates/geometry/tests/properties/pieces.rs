//! Scenes in which walls part the water into pieces, and the plan must be made in the right one.

use crate::{ask, coords, fewest, figure, island, length, open, points, shell, xy};
use minstation_geometry::{ErrorKind, Question, Request, Role, Stroke};
use minstation_judge::plane::distance_to_line;

const ELL: &[(i32, i32)] = &[(0, 0), (0, 1000), (1000, 1000), (1000, 2000), (2000, 2000), (2000, 0)];
const SQUARE: &[(i32, i32)] = &[(0, 0), (0, 1000), (1000, 1000), (1000, 0)];

fn rectangle(west: i32, south: i32, east: i32, north: i32) -> Stroke {
    shell(&coords(&[(west, south), (west, north), (east, north), (east, south)]))
}

fn wall(line: &[(i32, i32)]) -> Stroke {
    open(&coords(line))
}

fn among(ring: &[(i32, i32)], obstacles: Vec<Stroke>) -> Request {
    let mut request = island(&coords(ring));
    request.layers.obstacles = Some(figure(obstacles));
    request
}

#[test]
fn a_hole_out_at_sea_does_not_open_a_zone_over_the_island() {
    let hole = Stroke { role: Role::Hole, ..rectangle(400, 1400, 600, 1600) };
    let error = fewest(&among(ELL, vec![rectangle(-100, -100, 2100, 2100), hole]), 500.0).unwrap_err();
    assert!(error.kind == ErrorKind::NoPlan && error.message.contains("inside an obstacle"), "{error}");
}

#[test]
fn a_far_rock_in_a_wide_bay_covers_no_shore() {
    let rock = rectangle(400, 1400, 600, 1600);
    let beside_wall = among(ELL, vec![rock.clone(), wall(&[(1000, -50), (1100, -50)])]);
    let mut in_airspace = among(ELL, vec![rock]);
    in_airspace.layers.airspace = Some(figure(vec![rectangle(-100, -100, 2100, 2100)]));
    for request in [beside_wall, in_airspace] {
        assert_eq!(
            fewest(&request, 500.0).unwrap().legs.len(),
            fewest(&island(&coords(ELL)), 500.0).unwrap().legs.len()
        );
    }
}

#[test]
fn the_shore_between_the_feet_of_two_walls_is_flown_either_way_round() {
    let request = among(SQUARE, vec![wall(&[(0, 500), (-500, 500)]), wall(&[(1000, 500), (1500, 500)])]);
    for ends in [[(0, 500), (1000, 500)], [(1000, 500), (0, 500)]] {
        let [start, finish] = ends.map(|end| points(&coords(&[end])));
        let section = Question::Section {
            range: length(900.0),
            start: Some(start.clone()),
            finish: Some(finish.clone()),
            water: None,
        };
        assert_eq!(ask(&request, section).unwrap().legs.len(), 4);
        assert_eq!(ask(&request, Question::Path { start, finish }).unwrap().route_length(), 2000.0);
    }
}

#[test]
fn a_closed_lagoon_is_not_taken_for_the_sea() {
    let request = among(SQUARE, vec![wall(&[(0, 100), (-100, -100), (100, 0)]), wall(&[(500, 1000), (500, 6000)])]);
    assert_eq!(fewest(&request, 20_000.0).unwrap().legs.len(), 1);
}

#[test]
fn lookouts_see_a_bay_between_two_long_piers() {
    let bay = [(0, 0), (0, 1000), (400, 1000), (400, 200), (600, 200), (600, 1000), (1000, 1000), (1000, 0)];
    let mut request = among(&bay, vec![wall(&[(200, 1000), (200, 6000)]), wall(&[(800, 1000), (800, 6000)])]);
    request.layers.via = Some(points(&request.clone().lookouts(length(100.0), None, &mut Vec::new()).unwrap()));
    assert!(distance_to_line(xy(500.0, 200.0), &fewest(&request, 12_000.0).unwrap().hulls()[0]) <= 100.0);
}

#[test]
fn a_via_point_that_only_a_longer_flight_reaches_does_not_stop_a_section() {
    let mut request = among(SQUARE, vec![wall(&[(200, 1000), (200, 6000)]), wall(&[(800, 1000), (800, 6000)])]);
    request.layers.via = Some(points(&coords(&[(500, 1000)])));
    let [start, finish] = [(1000, 0), (0, 0)].map(|end| Some(points(&coords(&[end]))));
    assert_eq!(
        ask(&request, Question::Section { range: length(600.0), start, finish, water: None }).unwrap().legs.len(),
        3
    );
}

#[test]
fn a_hole_that_lies_outside_its_zone_is_a_zone() {
    let stray = Stroke { role: Role::Hole, ..rectangle(-50, -50, 1050, 1050) };
    let error = fewest(&among(SQUARE, vec![rectangle(9000, 9000, 9100, 9100), stray]), 900.0).unwrap_err();
    assert!(error.message.contains("inside an obstacle"), "{error}");
}
