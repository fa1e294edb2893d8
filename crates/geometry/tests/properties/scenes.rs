//! Random coasts with their layers: anywhere, or on a small grid where things touch and line up.

use crate::{open, shapes, shell, xy};
use fastrand::Rng;
use minstation_geometry::{Coord, Role, Stroke};
use minstation_judge::oracle::Scene;
use minstation_judge::plane::{area, at, ring_edges};
use std::f64::consts::TAU;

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

/// A [`random`] scene, which may also have long walls and far zones, or curves and crowds.
pub fn any(rng: &mut Rng, mix: Mix) -> Scene {
    let mut scene = random(rng, mix);
    match rng.u8(..5) {
        0 | 1 => add_far_walls(rng, mix, &mut scene),
        2 => add_curves(rng, mix, &mut scene),
        _ => {}
    }
    scene
}

/// A point up to `size` from `centre` along each axis.
fn near(rng: &mut Rng, mix: Mix, centre: Coord, size: f64) -> Coord {
    let mut offset = || {
        let offset = size * (2.0 * rng.f64() - 1.0);
        if mix.is_on_grid { offset.round() } else { offset }
    };
    centre + xy(offset(), offset())
}

/// What parts the water into pieces, or lies far beyond a short range.
fn add_far_walls(rng: &mut Rng, mix: Mix, scene: &mut Scene) {
    let ring = scene.islands[0].clone();
    scene.obstacles.truncate(2);
    for _ in 0..rng.usize(1..4) {
        let [foot, other_foot] = [(); 2].map(|()| ring[rng.usize(..ring.len())]);
        let [close, far] = [6.0, 40.0].map(|size| near(rng, mix, foot, size));
        let rock = envelope(&[if rng.bool() { close } else { far }], 1.0);
        scene.obstacles.extend(match rng.u8(..10) {
            0..3 => vec![open(&[foot, far])],
            3..5 => vec![open(&[foot, close, other_foot])],
            5..8 => vec![shell(&rock)],
            // A zone over the island, with a hole out at sea or round the island.
            8 => vec![shell(&envelope(&[&ring[..], &rock].concat(), 2.0)), as_hole(&rock)],
            _ => frame(&envelope(&ring, f64::from(rng.u8(..3))), 30.0),
        });
    }
}

/// Zones with long convex chains of vertices, or enough zones on one spot to bury each other's edges.
pub fn add_curves(rng: &mut Rng, mix: Mix, scene: &mut Scene) {
    // On a grid, a convex ring with some of its vertices in line.
    const QUARTER: [(f64, f64); 5] = [(0.0, 4.0), (1.0, 4.0), (2.0, 3.5), (3.0, 2.5), (4.0, 1.0)];
    let ring = scene.islands[0].clone();
    let mut centre = |size: f64| {
        let corner = ring[rng.usize(..ring.len())];
        near(rng, mix, corner, size)
    };
    let centres = [centre(3.0), centre(5.0)];
    scene.obstacles.truncate(1);
    if rng.u8(..3) == 0 {
        let crowd = (0..rng.usize(8..11)).map(|_| {
            let corners = [xy(-2.0, -2.0), xy(0.0, 2.0), xy(2.0, -2.0)];
            shell(&corners.map(|corner| near(rng, mix, centres[0] + corner, 0.9)))
        });
        let crowd: Vec<Stroke> = crowd.collect();
        return scene.airspace.as_mut().filter(|_| rng.bool()).unwrap_or(&mut scene.obstacles).extend(crowd);
    }
    for &centre in &centres[..rng.usize(1..3)] {
        let (count, radius) = (rng.u8(12..24), 0.5 + 3.0 * rng.f64());
        let offsets: Vec<Coord> = if mix.is_on_grid {
            let turned = |turns: usize, corner| (0..turns).fold(corner, |(x, y): (f64, f64), _| (y, -x));
            (0..4).flat_map(|turns| QUARTER.map(|corner| Coord::from(turned(turns, corner)) * 0.5)).collect()
        } else {
            (0..count).map(|step| Coord::from((TAU * f64::from(step) / f64::from(count)).sin_cos()) * radius).collect()
        };
        let curve: Vec<Coord> = offsets.into_iter().map(|offset| centre + offset).collect();
        scene.obstacles.push(if rng.u8(..3) == 0 { open(&curve[..curve.len() - 1]) } else { shell(&curve) });
    }
}

pub fn random(rng: &mut Rng, mix: Mix) -> Scene {
    let ring = if mix.is_on_grid { grid_island(rng) } else { shapes::polygon(rng) };
    let mut scene = Scene::of(&ring);
    let size = if mix.is_on_grid { 3.0 } else { 5.0 };
    let blob = |rng: &mut Rng, corners: usize, spread: f64, size: f64| {
        let corner = ring[rng.usize(..ring.len())];
        let centre = near(rng, mix, corner, spread);
        (0..corners).map(|_| near(rng, mix, centre, size)).collect::<Vec<_>>()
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

pub fn as_hole(ring: &[Coord]) -> Stroke {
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
