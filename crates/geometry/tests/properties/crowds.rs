//! Large layers that are drawn in a costly way give the plan of a small layer that covers the same ground.

use crate::scenes::{self, Mix};
use crate::spheroid::{EARTH, somewhere};
use crate::{coords, count, fewest, figure, for_seeds, island, length, open, shell, xy};
use fastrand::Rng;
use minstation_geometry::{Coord, ErrorKind, Ground, Limits, Question, Request, Stroke};
use minstation_judge::plane::{at, edges};
use std::f64::consts::{PI, TAU};

fn square() -> Request {
    island(&coords(&[(0, 0), (0, 1000), (1000, 1000), (1000, 0)]))
}

fn disc(centre: Coord, radius: f64, corners: u32) -> Stroke {
    let corner = |step: u32| (TAU * f64::from(step) / f64::from(corners)).sin_cos();
    shell(&(0..corners).map(corner).map(|(sin, cos)| centre + xy(cos, sin) * radius).collect::<Vec<_>>())
}

#[test]
fn more_vertices_on_the_same_walls_keep_the_count() {
    for_seeds(300, |rng| {
        let mix = Mix::any(rng);
        let (mut scene, range) = (scenes::any(rng, mix), 2.0 + 20.0 * rng.f64() * rng.f64());
        let expected = count(fewest(&scene.request(), range), &scene);
        for stroke in scene.obstacles.iter_mut().chain(scene.airspace.iter_mut().flatten()) {
            let parts = rng.u8(1..12);
            let cut = |edge| (1..=parts).map(move |part| at(edge, f64::from(part) / f64::from(parts)));
            stroke.coords = [stroke.coords[0]].into_iter().chain(edges(&stroke.coords).flat_map(cut)).collect();
        }
        assert_eq!(count(fewest(&scene.request(), range), &scene), expected, "at {range}: {scene}");
    });
}

#[test]
fn the_lap_round_a_smooth_zone_follows_its_tangents_and_its_arc() {
    let mut request = square();
    request.layers.obstacles = Some(figure(vec![disc(xy(1300.0, 500.0), 400.0, 10_000)]));
    let (to_centre, bearing) = (300_f64.hypot(500.0), 500_f64.atan2(300.0));
    let (tangent, unseen) = ((to_centre.powi(2) - 400.0 * 400.0).sqrt(), (400.0 / to_centre).acos());
    let expected = 3000.0 + 2.0 * (tangent + 400.0 * (PI - bearing - unseen));
    let plan = request.plan(&Question::Fewest { range: length(expected + 1e-3) }, &mut Vec::new()).unwrap();
    assert!(plan.legs.len() == 1 && (plan.route_length() - expected).abs() < 1e-3, "{}", plan.route_length());
}

#[test]
fn a_long_wall_with_rounded_coordinates_is_flown_round() {
    // Two copies, one of them backward, share every node.
    let step = |index: u32| xy(500.0 + (f64::from(index) * 7.5).round() / 100.0, 1000.0 + f64::from(index) / 10.0);
    let pier: Vec<Coord> = (0..=4000).map(step).collect();
    let mut request = square();
    request.layers.obstacles = Some(figure(vec![open(&pier), open(&pier.iter().rev().copied().collect::<Vec<_>>())]));
    let plan = request.plan(&Question::Fewest { range: length(5000.0) }, &mut Vec::new()).unwrap();
    let expected = 3000.0 + 800_f64.hypot(400.0) + 200_f64.hypot(400.0);
    assert!((plan.route_length() - expected).abs() < 1e-6, "{}", plan.route_length());
}

/// Areas are only trimmed against others of their kind, so a line of the same vertices is the slow twin of each.
#[test]
fn zones_that_lie_many_deep_are_flown_round_as_their_outlines_are() {
    for_seeds(40, |rng| {
        let mut discs: Vec<Stroke> = (0..rng.usize(20..50))
            .map(|_| disc(xy(1.1 + 0.3 * rng.f64(), rng.f64()), 0.2 + 0.25 * rng.f64(), rng.u32(3..12)))
            .collect();
        // This one holds the whole east shore, so that no flight starts inside a ring.
        discs.push(shell(&[xy(0.5, 0.3), xy(0.5, 0.7), xy(0.9, 1.1), xy(1.1, 1.1), xy(1.1, -0.1), xy(0.9, -0.1)]));
        discs.extend_from_within(..5);
        let mut scene = minstation_judge::oracle::Scene::of(&coords(&[(0, 0), (0, 1), (1, 1), (1, 0)]));
        let (is_flat, on_earth) = (rng.bool(), somewhere(rng, 1e-3));
        let lines = discs.iter().map(|disc| open(&disc.coords)).collect();
        let [trimmed, whole] = [discs, lines].map(|obstacles| {
            scene.obstacles = obstacles;
            let request =
                if is_flat { scene.placed(Ground::Plane, |point| point) } else { scene.placed(EARTH, &on_earth) };
            fewest(&request, 1e6).unwrap().route_length()
        });
        assert!((trimmed - whole).abs() <= 1e-9 * whole, "{trimmed} is not {whole}: {scene}");
    });
}

#[test]
fn a_thousand_overlapping_zones_stay_far_below_the_limit_on_their_crossings() {
    let spot = |index: u32| xy(1200.0 + f64::from(index) * 0.618_034 % 1.0 * 300.0, f64::from(index));
    let mut request = Request { limits: Limits { max_vertices: 40_000, ..Limits::DEFAULT }, ..square() };
    for discs in [(0..1000).map(|index| disc(spot(index), 400.0, 32)).collect(), vec![disc(spot(500), 400.0, 32); 1000]]
    {
        // The lap is the hull of the island and the zones, which overlap it and each other.
        let corners = request.coast.strokes.iter().chain(&discs).flat_map(|stroke| stroke.coords.clone());
        let hull = geo::ConvexHull::convex_hull(&geo::LineString::from_iter(corners));
        let expected = minstation_judge::length(Ground::Plane, &hull.exterior().0);
        request.layers.obstacles = Some(figure(discs));
        let found =
            request.clone().plan(&Question::Fewest { range: length(expected + 1e-6) }, &mut Vec::new()).unwrap();
        assert!(found.legs.len() == 1 && (found.route_length() - expected).abs() < 1e-6, "{}", found.route_length());
    }
}

/// Many boxes on a small grid, so that their edges and corners coincide in every way. They are sheared, or not.
fn boxes_on_a_grid(rng: &mut Rng) -> Vec<Stroke> {
    let shear = rng.i32(0..3);
    let mut corners = || {
        let [west, south] = [rng.i32(0..6), rng.i32(0..3)];
        let [east, north] = [west + rng.i32(1..9), south + rng.i32(1..4)];
        [(west, south), (west, north), (east, north), (east, south)].map(|(x, y)| (x, y + shear * x))
    };
    (0..60).map(|_| shell(&coords(&corners()))).collect()
}

#[test]
fn zones_whose_edges_overlap_are_flown_round_as_their_outlines_are() {
    for_seeds(200, |rng| {
        let zones = boxes_on_a_grid(rng);
        // No zone reaches its west shore, so that both find the lap there.
        let mut request = island(&coords(&[(-40, -1), (-40, 2), (rng.i32(1..9), 2), (rng.i32(1..9), -1)]));
        let lines = zones.iter().map(|zone| open(&zone.coords)).collect();
        let range = 60.0 + 60.0 * rng.f64();
        let [chained, whole] = [zones.clone(), lines].map(|obstacles| {
            request.layers.obstacles = Some(figure(obstacles));
            [1e6, range].map(|range| fewest(&request, range).map(|plan| (plan.legs.len(), plan.route_length())))
        });
        let [(_, length), (_, expected)] = [&chained, &whole].map(|plans| plans[0].clone().unwrap());
        assert!((length - expected).abs() <= 1e-9 * expected, "{length} is not {expected}: {zones:?}");
        assert!(whole[1].is_ok() || chained[1].is_err(), "a way through the zones at {range}: {zones:?}");
    });
}

/// Only closed rings are merged by halves, so the same rings in two open lines each are the slow twin.
#[test]
fn land_that_lies_many_deep_has_the_shores_of_its_lines() {
    for_seeds(300, |rng| {
        let mut pieces = boxes_on_a_grid(rng);
        if rng.bool() {
            pieces = (0..60).map(|_| disc(xy(9.0 * rng.f64(), 3.0 * rng.f64()), 3.0, rng.u32(3..12))).collect();
        }
        // A second pile and a lone islet, to see that the islands keep the order of the input.
        let far: Vec<Stroke> = pieces[..30].iter().map(|piece| moved(piece, xy(-50.0, 0.0))).collect();
        pieces.extend(far.into_iter().chain([disc(xy(50.0, 0.0), 1.0, 5)]));
        rng.shuffle(&mut pieces);
        let halves = pieces.iter().flat_map(|piece| [open(&piece.coords[..=1]), open(&piece.coords[1..])]).collect();
        let ground = if rng.bool() { Ground::Plane } else { EARTH };
        let [merged, whole] = [pieces.clone(), halves]
            .map(|strokes| Request::new(figure(strokes), ground).shores(&mut Vec::new()).unwrap());
        assert_eq!(merged.len(), whole.len(), "{pieces:?}");
        for (merged, whole) in merged.iter().zip(&whole) {
            let is_in = |ring: &[Coord], a: &Coord| ring.iter().any(|b| (a.x - b.x).hypot(a.y - b.y) < 1e-9);
            assert_eq!(merged.len(), whole.len(), "{pieces:?}");
            assert!(merged.iter().all(|vertex| is_in(whole, vertex)), "{merged:?} is not {whole:?}");
        }
    });
}

fn moved(stroke: &Stroke, by: Coord) -> Stroke {
    Stroke { role: stroke.role, coords: stroke.coords.iter().map(|&coord| coord + by).collect() }
}

#[test]
fn boxes_that_overlap_in_a_row_stay_far_below_the_limit_on_their_crossings() {
    let limits = Limits { max_vertices: 8000, ..Limits::DEFAULT };
    let boxes = |y: i32| (0..200).map(move |x| shell(&coords(&[(x, y), (x, y + 9), (x + 2000, y + 9), (x + 2000, y)])));
    let land = Request { limits, ..Request::new(figure(boxes(0).collect()), Ground::Plane) };
    assert!((fewest(&land, 1e6).unwrap().route_length() - 2.0 * (2199.0 + 9.0)).abs() < 1e-6);

    let mut zones = Request { limits, ..square() };
    zones.layers.obstacles = Some(figure(boxes(991).collect()));
    let expected = 2199.0 + 9.0 + 1199_f64.hypot(991.0) + 2000.0;
    assert!((fewest(&zones, 1e6).unwrap().route_length() - expected).abs() < 1e-6);
}

#[test]
fn lines_that_cross_too_often_are_refused_before_they_are_cut() {
    let grid = |count: i32| {
        let lines = (1..=count).flat_map(|at| [[(1000 + at, 0), (1000 + at, 5000)], [(1000, at), (6000, at)]]);
        Some(figure(lines.map(|ends| open(&coords(&ends))).collect()))
    };
    let mut request = square();
    request.layers.obstacles = grid(4400);
    let error = fewest(&request, 20_000.0).unwrap_err();
    assert!(error.kind == ErrorKind::Limit && error.message.contains("crossings"), "{error}");
}

#[test]
fn thin_rules_across_a_comb_count_against_the_limit() {
    let comb: Vec<(i32, i32)> = (0..200).map(|x| (x, 1000 * (x % 2))).chain([(199, -1), (0, -1)]).collect();
    let strips = (1..200).map(|row| coords(&[(-1, 4 * row), (200, 4 * row), (200, 4 * row + 1)]));
    for strokes in [strips.clone().map(|strip| shell(&strip)).collect(), strips.map(|strip| open(&strip)).collect()] {
        let mut request =
            Request { limits: Limits { max_vertices: 10_000, ..Limits::DEFAULT }, ..island(&coords(&comb)) };
        (request.rules.allowed, request.rules.snap) = (Some(figure(strokes)), Some(length(0.1)));
        assert_eq!(fewest(&request, 5000.0).unwrap_err().kind, ErrorKind::Limit);
    }
}

#[test]
fn an_island_that_is_given_many_times_is_planned_once() {
    let mut request = Request { limits: Limits { max_vertices: 50_000, ..Limits::DEFAULT }, ..square() };
    request.coast.strokes.push(disc(xy(5000.0, 0.0), 400.0, 32));
    let once = request.clone().plan(&Question::Fewest { range: length(900.0) }, &mut Vec::new()).unwrap();
    request.coast.strokes = request.coast.strokes.iter().cycle().take(2000).cloned().collect();
    assert_eq!(request.plan(&Question::Fewest { range: length(900.0) }, &mut Vec::new()).unwrap(), once);
}

#[test]
fn a_finely_drawn_airspace_keeps_the_corners_that_flights_turn_round() {
    // A disc with a thin wedge cut out of its north, which ends inside the island's wide bay.
    let mut airspace = disc(xy(500.0, 500.0), 900.0, 20_000);
    let north = airspace.coords.iter().position(|corner| corner.y == 1400.0).unwrap();
    airspace.coords[north] = xy(500.0, 700.0);
    let mut request = island(&coords(&[(0, 0), (0, 1000), (500, 400), (1000, 1000), (1000, 0)]));
    request.layers.airspace = Some(figure(vec![airspace]));
    let plan = request.plan(&Question::Fewest { range: length(5000.0) }, &mut Vec::new()).unwrap();
    let expected = 3000.0 + 2.0 * 500_f64.hypot(300.0);
    assert!((plan.route_length() - expected).abs() < 1e-6, "{}", plan.route_length());
}
