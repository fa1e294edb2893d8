//! Random coasts with their layers: anywhere, or on a small grid where things touch and line up.

use crate::{open, shapes, shell, xy};
use fastrand::Rng;
use minstation_geometry::{Coord, Role, Stroke};
use minstation_judge::oracle::Scene;
use minstation_judge::plane::{area, at, ring_edges};

/// Which layers a random scene may have.
#[derive(Clone, Copy)]
pub struct Mix {
    pub is_on_grid: bool,
    pub has_ties: bool,
    pub has_via: bool,
}

impl Mix {
    pub fn any(rng: &mut Rng) -> Self {
        Self { is_on_grid: rng.u8(..3) > 0, has_ties: rng.u8(..4) == 0, has_via: rng.u8(..3) == 0 }
    }
}

pub fn random(rng: &mut Rng, mix: Mix) -> Scene {
    let ring = if mix.is_on_grid { grid_island(rng) } else { shapes::polygon(rng) };
    let mut scene = Scene::of(&ring);
    let size = if mix.is_on_grid { 3.0 } else { 5.0 };
    let near = |rng: &mut Rng, centre: Coord, size: f64| {
        let mut offset = || {
            let offset = size * (2.0 * rng.f64() - 1.0);
            if mix.is_on_grid { offset.round() } else { offset }
        };
        centre + xy(offset(), offset())
    };
    let blob = |rng: &mut Rng, corners: usize, spread: f64, size: f64| {
        let corner = ring[rng.usize(..ring.len())];
        let centre = near(rng, corner, spread);
        (0..corners).map(|_| near(rng, centre, size)).collect::<Vec<_>>()
    };
    let triangle = |rng: &mut Rng, spread: f64, size: f64| loop {
        let corners = blob(rng, 3, spread, size);
        if area(&corners) != 0.0 {
            break corners;
        }
    };
    if mix.has_ties {
        scene.islands.extend((0..rng.usize(1..3)).map(|_| triangle(rng, 2.0 * size, 0.5 * size)));
    }
    for _ in 0..rng.usize(..6) {
        let corners = rng.usize(2..5);
        scene.obstacles.extend(match rng.u8(..12) {
            0..4 => vec![open(&blob(rng, corners, size, 0.7 * size))],
            4..8 => vec![shell(&triangle(rng, size, 0.7 * size))],
            8..10 => vec![shell(&envelope(&triangle(rng, size, 0.5 * size), 0.0))],
            10 => vec![shell(&ring)],
            _ => frame(&triangle(rng, size, size), 1.0),
        });
    }
    if rng.u8(..3) == 0 {
        let mut areas = vec![shell(&envelope(&scene.islands.concat(), f64::from(rng.u8(..4))))];
        match rng.u8(..4) {
            0 => areas = halves(&areas[0].coords, f64::from(rng.i8(-2..3))),
            1 => areas = scene.islands.iter().map(|ring| shell(&envelope(ring, 1.0))).collect(),
            2 => {
                let hole = triangle(rng, size, 0.5 * size);
                areas = vec![shell(&envelope(&[&hole[..], &areas[0].coords].concat(), 1.0)), as_hole(&hole)];
            }
            _ => {}
        }
        areas.extend((0..rng.usize(..3)).map(|_| shell(&triangle(rng, size, 2.0 * size))));
        scene.airspace = Some(areas);
    }
    if mix.has_via {
        let (shore, ties) = scene.shore();
        let edges = ring_edges(&shore).filter(|&(a, b)| !ties.contains(&[a, b]) && !ties.contains(&[b, a]));
        let count = rng.usize(1..4);
        let chosen = rng.choose_multiple(edges, count);
        scene.via = chosen.into_iter().map(|edge| at(edge, [0.0, 0.5, 0.25][rng.usize(..3)])).collect();
    }
    scene
}

/// A clockwise ring with integer corners, which may touch itself or have a jetty.
fn grid_island(rng: &mut Rng) -> Vec<Coord> {
    loop {
        let mut ring = if rng.u8(..4) == 0 { shapes::cells(rng) } else { shapes::on_grid(rng, 8) };
        if rng.u8(..4) == 0 {
            ring.splice(..0, [ring[0], ring[0] + xy(rng.i8(-2..3).into(), rng.i8(-2..3).into())]);
        }
        let shore = crate::island(&ring).shores(&mut Vec::new()).unwrap().remove(0).split_off(1);
        if shore.len() > 1 && shore.iter().all(|corner| corner.x.fract() == 0.0 && corner.y.fract() == 0.0) {
            return shore;
        }
    }
}

fn envelope(points: &[Coord], margin: f64) -> Vec<Coord> {
    let extreme = |pick: fn(f64, f64) -> f64| points.iter().fold(points[0], |a, b| xy(pick(a.x, b.x), pick(a.y, b.y)));
    let (min, max) = (extreme(f64::min) - xy(margin, margin), extreme(f64::max) + xy(margin, margin));
    vec![min, xy(min.x, max.y), max, xy(max.x, min.y)]
}

fn as_hole(ring: &[Coord]) -> Stroke {
    Stroke { role: Role::Hole, ..shell(ring) }
}

/// An area with `hole` in it.
fn frame(hole: &[Coord], width: f64) -> Vec<Stroke> {
    vec![shell(&envelope(hole, width)), as_hole(hole)]
}

/// An envelope as two tiles, of which the eastern is shifted north.
fn halves(whole: &[Coord], shift: f64) -> Vec<Stroke> {
    let (min, max) = (whole[0], whole[2]);
    let middle = (0.5 * (min.x + max.x)).round();
    let tiles = [[min, xy(middle, max.y)], [xy(middle, min.y + shift), xy(max.x, max.y + shift)]];
    tiles.map(|corners| shell(&envelope(&corners, 0.0))).into()
}
