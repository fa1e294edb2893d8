//! Rows of equal obstacles, whose corners line up: exactly on the grid, and to within rounding once it is turned.

use crate::layers::assert_least_range;
use crate::{ask, coords, count, fewest, for_seeds, open, points, shell, xy};
use fastrand::Rng;
use minstation_geometry::{Coord, Ground, Question, Stroke};
use minstation_judge::oracle::{Oracle, Scene};
use minstation_judge::plane::distance;

/// A long island with piers, rocks and walls beside it. The rows share their lines, and face both ways.
fn rows(rng: &mut Rng) -> Scene {
    let mut scene = Scene::of(&coords(&[(0, -2), (0, 0), (12, 0), (12, -2)]));
    for _ in 0..rng.usize(1..4) {
        let (start, step) = (xy(rng.i8(-2..4).into(), rng.i8(1..4).into()), xy(rng.i8(2..5).into(), 0.0));
        let step = step + xy(0.0, f64::from(rng.u8(..4) == 0));
        let (shape, height) = (rng.u8(..5), f64::from([-3, -1, 1, 2][rng.usize(..4)]));
        let thing = |at: Coord| -> Stroke {
            let [beside, off] = [at + xy(1.0, 0.0), at + xy(0.0, height)];
            match shape {
                0 => open(&[at, off]),
                1 => open(&[at, beside]),
                2 => open(&[off, at, beside]),
                3 => shell(&[at, beside, off]),
                _ => shell(&[at, beside, beside + xy(0.0, height), off]),
            }
        };
        scene.obstacles.extend((0..rng.u8(3..6)).map(|index| thing(start + step * f64::from(index))));
    }
    scene
}

#[test]
fn the_least_range_along_rows_matches_a_search_over_all_flights() {
    for_seeds(150, |rng| {
        let scene = rows(rng);
        assert_least_range(rng, &scene, &Oracle::measuring(&scene, 2.0, distance), 1..6);
    });
}

#[test]
fn turning_the_rows_changes_no_count_and_no_length() {
    for_seeds(600, |rng| {
        let (scene, range, (sin, cos)) = (rows(rng), 4.0 + 30.0 * rng.f64(), rng.f64().sin_cos());
        let stations = coords(&[(rng.i32(0..=12), -2), (0, -rng.i32(0..=1))]);
        let [upright, turned] = [(0.0, 1.0), (sin, cos)].map(|(sin, cos)| {
            let turn = |point: Coord| xy(cos * point.x - sin * point.y, sin * point.x + cos * point.y);
            let request = scene.placed(Ground::Plane, turn);
            let stations = points(&stations.iter().copied().map(turn).collect::<Vec<_>>());
            let lap = ask(&request, Question::Route { stations }).map_or(0.0, |plan| plan.route_length());
            (count(fewest(&request, range), &scene), lap)
        });
        assert!(upright.0 == turned.0 && (upright.1 - turned.1).abs() < 1e-9, "{upright:?} {turned:?}: {scene}");
    });
}
