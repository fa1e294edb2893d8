//! Obstacles and airspace as real layers have them: tiled, doubled, invalid, and anywhere on Earth.

use crate::scenes::{self, Mix};
use crate::spheroid::EARTH;
use crate::{coords, count, fewest, figure, for_seeds, island, open, points, shapes, shell, xy};
use minstation_geometry::{Coord, ErrorKind, Figure, Ground, Layers, Request, Role, Stroke};
use minstation_judge::oracle::Oracle;
use minstation_judge::plane::distance;

fn tile([west, south, east, north]: [f64; 4]) -> Stroke {
    shell(&[xy(west, south), xy(west, north), xy(east, north), xy(east, south)])
}

fn assert_close(one: f64, other: f64, share: f64) {
    assert!((one - other).abs() <= share * other, "{one} is not {other}");
}

/// The length of the shortest lap.
fn lap(request: &Request) -> f64 {
    fewest(request, 1e6).unwrap().route_length()
}

#[test]
fn the_island_itself_doubled_layers_and_far_obstacles_change_nothing() {
    for_seeds(500, |rng| {
        let mix = Mix::any(rng);
        let (mut scene, range) = (scenes::any(rng, mix), 2.0 + 20.0 * rng.f64() * rng.f64());
        let expected = count(fewest(&scene.request(), range), &scene);
        if expected.is_none() {
            let oracle = Oracle::measuring(&scene, shapes::perimeter(&scene.shore().0) / 25.0, distance);
            assert_eq!(oracle.count(range), None, "at {range}: {scene}");
        }
        scene.obstacles.extend_from_within(..);
        scene.obstacles.extend(scene.islands.iter().map(|ring| shell(ring)));
        scene.obstacles.push(tile([1e4, -1e5, 1e5, 1e5]));
        scene.airspace.iter_mut().for_each(|areas| areas.extend_from_within(..));
        assert_eq!(count(fewest(&scene.request(), range), &scene), expected, "at {range}: {scene}");
    });
}

#[test]
fn both_lobes_of_a_zone_that_crosses_itself_are_flown_round() {
    let mut request = island(&coords(&[(0, 0), (0, 8), (8, 8), (8, 0)]));
    request.layers.obstacles = Some(figure(vec![shell(&coords(&[(3, 8), (5, 12), (3, 12), (5, 8)]))]));
    assert_close(lap(&request), 24.0 + 5.0 + 2.0 + 5.0, 1e-9);
}

#[test]
fn an_island_in_the_hole_of_a_zone_is_flown_inside_it() {
    let mut request = island(&coords(&[(0, 0), (0, 8), (4, 4), (8, 8), (8, 0)]));
    let hole = Stroke { role: Role::Hole, ..shell(&coords(&[(-1, -1), (-1, 9), (4, 5), (9, 9), (9, -1)])) };
    request.layers.obstacles = Some(figure(vec![tile([-50.0, -50.0, 50.0, 50.0]), hole]));
    assert_close(lap(&request), 24.0 + 5.0 + 5.0, 1e-9);
}

/// Scenes in degrees, at several latitudes and across the antimeridian.
fn on_earth(case: impl Fn(&dyn Fn([f64; 4]) -> Stroke)) {
    for (lon, lat) in [(10.0, 0.0), (10.0, 60.0), (179.9, -75.0)] {
        case(&|corners| {
            let mut tile = tile(corners);
            let place = |corner: &mut Coord| *corner = xy((corner.x + lon + 180.0) % 360.0 - 180.0, corner.y + lat);
            tile.coords.iter_mut().for_each(place);
            tile
        });
    }
}

#[test]
fn no_flight_slips_between_tiles_that_meet_along_a_parallel() {
    on_earth(|tile| {
        let mut request = Request::new(figure(vec![tile([0.0, 0.0, 0.2, 0.1])]), EARTH);
        for side in [1.0, -1.0] {
            // A narrow tile stands on the island's edge, and a wider one on that.
            let row = |from: f64, to: f64| [0.05 + side * from, 0.05 + side * to];
            let ([shore, seam], [_, tip]) = (row(0.05, 0.1), row(0.1, 0.15));
            let wide = tile([0.02, seam, 0.18, tip]);
            request.layers.obstacles = Some(figure(vec![tile([0.09, shore, 0.11, seam]), wide.clone()]));
            let tiled = lap(&request);
            request.layers.obstacles = Some(figure(vec![tile([0.09, 0.05, 0.11, 0.05 + side * 0.12]), wide]));
            assert_close(tiled, lap(&request), 1e-6);
        }
    });
}

#[test]
fn an_airspace_in_tiles_has_no_wall_along_their_seams() {
    on_earth(|tile| {
        let mut request = Request::new(figure(vec![tile([0.0, 0.0, 0.2, 0.1])]), EARTH);
        let free = lap(&request);
        let tiles = [[-0.1, -0.1, 0.3, 0.05], [-0.05, 0.05, 0.1, 0.2], [0.1, 0.05, 0.25, 0.2]];
        request.layers.airspace = Some(figure(tiles.map(tile).into()));
        assert_close(lap(&request), free, 1e-9);
    });
}

#[test]
fn a_zone_over_the_pole_is_flown_round() {
    let ring = |lat: f64| (-4..4).map(|step| xy(45.0 * f64::from(step), lat)).collect::<Vec<_>>();
    let mut request = Request::new(figure(vec![shell(&[xy(0.0, 89.95), xy(-10.0, 89.7), xy(10.0, 89.7)])]), EARTH);
    request.layers.obstacles = Some(figure(vec![shell(&ring(89.9))]));
    let hull = fewest(&request, 1e6).unwrap().hulls().remove(0);
    assert!(hull.contains(&xy(-180.0, 89.9)) || hull.contains(&xy(180.0, 89.9)), "{hull:?}");
}

#[test]
fn a_leg_that_runs_backward_out_of_a_bay_minds_the_obstacles() {
    // From the head of the bay, only the site behind it is in range, and only without the boom.
    let bay = [(0, 0), (0, 20), (8, 20), (8, 4), (12, 4), (12, 20), (20, 20), (20, 0)];
    let mut request = island(&coords(&bay));
    request.rules.required = Some(points(&coords(&[(10, 4)])));
    let sites = [(0, 0), (0, 10), (0, 20), (8, 20), (8, 14), (12, 20), (20, 20), (20, 10), (20, 0), (10, 0)];
    request.rules.allowed = Some(Figure { points: coords(&sites), ..Figure::default() });
    assert_eq!(fewest(&request, 10.5).unwrap().legs.len(), 12);
    request.layers.obstacles = Some(figure(vec![open(&[xy(8.0, 9.0), xy(11.5, 9.0)])]));
    assert_eq!(fewest(&request, 10.5).unwrap_err().kind, ErrorKind::NoPlan);
    assert_eq!(fewest(&request, 11.5).unwrap().legs.len(), 12);
}

#[test]
fn a_range_just_short_of_the_shortest_lap_is_proved_too_short() {
    // Round the pier the lap is 34 long, and each try at one station falls short by next to nothing.
    let mut request = island(&coords(&[(0, 0), (0, 8), (8, 8), (8, 0)]));
    request.layers.obstacles = Some(figure(vec![open(&coords(&[(4, 8), (4, 11)]))]));
    let mut bay = island(&coords(&[(0, 0), (0, 8), (4, 5), (8, 8), (8, 0)]));
    bay.layers.via = Some(points(&coords(&[(4, 5)])));
    for request in [request, bay] {
        let plan = fewest(&request, 34.0 - 1e-7).unwrap();
        assert_eq!((plan.legs.len(), plan.optimal), (2, true));
    }
}

#[test]
fn a_long_ring_keeps_its_inside_and_its_near_edges() {
    for (ground, unit, range) in [(Ground::Plane, 1.0, 0.9), (EARTH, 0.01, 1000.0)] {
        let circle = |x: f64, radius: f64| {
            let corner = |step: i32| (f64::from(step) * std::f64::consts::TAU / 5000.0).sin_cos();
            let ring = (0..5000).map(corner).map(|(sin, cos)| xy(x + radius * cos, 0.5 + radius * sin) * unit);
            Some(figure(vec![shell(&ring.collect::<Vec<_>>())]))
        };
        let ring = coords(&[(0, 0), (0, 1), (1, 1), (1, 0)]).into_iter().map(|corner| corner * unit);
        let plain = Request { ground, ..island(&ring.collect::<Vec<_>>()) };
        let count = |obstacles, airspace| {
            let request = Request { layers: Layers { obstacles, airspace, ..Layers::default() }, ..plain.clone() };
            fewest(&request, range).map(|plan| plan.legs.len()).map_err(|error| error.kind)
        };
        assert_eq!([count(None, circle(50.0, 100.0)), count(circle(101.01, 100.0), None)], [Ok(5); 2]);
        assert_eq!([count(circle(50.0, 100.0), None), count(circle(100.99, 100.0), None)], [Err(ErrorKind::NoPlan); 2]);
    }
}

#[test]
fn a_box_round_the_world_is_the_world_less_its_holes() {
    let mut request = Request::new(figure(vec![tile([10.0, 55.0, 10.05, 55.03])]), EARTH);
    let (world, free) = (tile([-180.0, -90.0, 180.0, 90.0]), lap(&request));
    // The judge cannot lay such a zone flat, and leaves it out.
    request.layers.obstacles =
        Some(figure(vec![world.clone(), scenes::as_hole(&tile([9.0, 54.0, 11.0, 56.0]).coords[..4])]));
    assert_close(lap(&request), free, 1e-9);
    request.layers.obstacles = Some(figure(vec![world]));
    assert_eq!(fewest(&request, 1e6).unwrap_err().kind, ErrorKind::NoPlan);
}
