//! Random simple polygons, clockwise and not closed, about 20 units wide.

use crate::xy;
use fastrand::Rng;
use minstation_geometry::Coord;
use minstation_judge::plane::{area, cross, distance};
use std::collections::BTreeMap;
use std::f64::consts::TAU;

pub fn polygon(rng: &mut Rng) -> Vec<Coord> {
    let mut ring = [star, comb, spiral, cells, untangled][rng.usize(..5)](rng);
    if area(&ring) > 0.0 {
        ring.reverse();
    }
    ring
}

/// Corners of a grid of `size` by `size`, in the order of their bearing. It may touch itself.
pub fn on_grid(rng: &mut Rng, size: u8) -> Vec<Coord> {
    let mut ring: Vec<Coord> = (0..rng.usize(3..9)).map(|_| xy(rng.u8(..size).into(), rng.u8(..size).into())).collect();
    let centre = ring.iter().fold(xy(0.01, 0.003), |sum, &corner| sum + corner) / ring.len() as f64;
    let bearing = |corner: &Coord| (corner.x - centre.x).atan2(corner.y - centre.y);
    ring.sort_by(|a, b| bearing(a).total_cmp(&bearing(b)));
    ring.dedup();
    ring
}

pub fn perimeter(ring: &[Coord]) -> f64 {
    (0..ring.len()).map(|i| distance(ring[i], ring[(i + 1) % ring.len()])).sum()
}

/// A range for which the polygon takes between one and a few dozen stations.
pub fn range(rng: &mut Rng, ring: &[Coord]) -> f64 {
    perimeter(ring) / 30_f64.powf(0.1 + 0.9 * rng.f64())
}

fn polar(radius: f64, angle: f64) -> Coord {
    xy(radius * angle.cos(), radius * angle.sin())
}

pub fn star(rng: &mut Rng) -> Vec<Coord> {
    let count = rng.usize(4..24);
    (0..count).map(|i| polar(1.0 + 9.0 * rng.f64(), (i as f64 + 0.8 * rng.f64()) * TAU / count as f64)).collect()
}

pub fn comb(rng: &mut Rng) -> Vec<Coord> {
    let (mut ring, mut x) = (vec![xy(0.0, -2.0)], 0.0);
    for _ in 0..rng.usize(2..6) {
        let (height, width, gap) = (1.0 + 9.0 * rng.f64(), 0.2 + 2.0 * rng.f64(), 0.2 + 3.0 * rng.f64());
        ring.extend([xy(x, height), xy(x + width, height), xy(x + width, 0.0), xy(x + width + gap, 0.0)]);
        x += width + gap;
    }
    ring.push(xy(x, -2.0));
    ring
}

pub fn spiral(rng: &mut Rng) -> Vec<Coord> {
    let (steps, phase) = (rng.usize(8..20), rng.f64() * TAU);
    let arm = |step: usize, offset: f64| polar(1.5 + 0.45 * step as f64 + offset, phase + step as f64 * TAU / 8.0);
    let outer: Vec<Coord> = (0..steps).map(|step| arm(step, 0.3 + 1.5 * rng.f64())).collect();
    outer.into_iter().chain((0..steps).rev().map(|step| arm(step, 0.0))).collect()
}

/// The outline of a random walk over a grid: full of collinear points, and it may touch itself.
pub fn cells(rng: &mut Rng) -> Vec<Coord> {
    let mut cells = vec![(0, 0)];
    for _ in 0..rng.usize(3..30) {
        let (x, y) = cells[cells.len() - 1 - rng.usize(..cells.len().min(2))];
        cells.push([(x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1)][rng.usize(..4)]);
    }
    let mut onward: BTreeMap<(i32, i32), Vec<(i32, i32)>> = BTreeMap::new();
    for &(x, y) in &cells {
        let corners = [(x, y), (x, y + 1), (x + 1, y + 1), (x + 1, y)];
        for (side, neighbour) in [(x - 1, y), (x, y + 1), (x + 1, y), (x, y - 1)].iter().enumerate() {
            if !cells.contains(neighbour) {
                onward.entry(corners[side]).or_default().push(corners[(side + 1) % 4]);
            }
        }
    }
    let point = |(x, y): (i32, i32)| xy(2.0 * f64::from(x), 2.0 * f64::from(y));
    let start = *onward.keys().next().unwrap();
    let (mut ring, mut at) = (vec![point(start)], onward[&start][0]);
    while at != start {
        let before = ring[ring.len() - 1];
        ring.push(point(at));
        let turn = |next: &&(i32, i32)| cross(point(at) - before, point(**next) - point(at)) as i32;
        at = *onward[&at].iter().max_by_key(turn).unwrap();
    }
    ring
}

/// Random points, with crossings undone two edges at a time.
fn untangled(rng: &mut Rng) -> Vec<Coord> {
    let count = rng.usize(4..28);
    let mut ring: Vec<Coord> = (0..count).map(|_| xy(20.0 * rng.f64(), 20.0 * rng.f64())).collect();
    let crossing = |ring: &[Coord]| {
        let straddles = |a: Coord, b: Coord, c: Coord, d: Coord| cross(b - a, c - a) * cross(b - a, d - a) < 0.0;
        (0..count).flat_map(|i| (i + 2..count).map(move |j| (i, j))).find(|&(i, j)| {
            let (a, b, c, d) = (ring[i], ring[i + 1], ring[j], ring[(j + 1) % count]);
            straddles(a, b, c, d) && straddles(c, d, a, b)
        })
    };
    while let Some((i, j)) = crossing(&ring) {
        ring[i + 1..=j].reverse();
    }
    ring
}
