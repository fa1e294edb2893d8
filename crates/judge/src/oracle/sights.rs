//! The visibility graph. Its nodes are corners: a point, with one of the openings round it.
//! Laps are counted by signed crossings of a ray from a point of the shore.

use crate::plane::{Edge, at, cross, crossing, distance, distance_to_edge, dot, edges, foot};
use crate::waters::{Fan, Waters};
use minstation_geometry::Coord;
use std::cell::Cell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::f64::consts::{PI, TAU};

pub const TINY: f64 = 1e-10;
pub const LEFT: usize = 0;
/// Room for the openings of one point.
const OPENINGS: usize = 16;

pub struct Sight {
    pub to: usize,
    pub laps: isize,
    pub length: f64,
}

pub struct Sights {
    /// The sights from each corner.
    pub from: Vec<Vec<Sight>>,
    points: Vec<(Coord, Fan)>,
    /// For each point and opening, its corner.
    corners: Vec<[Option<usize>; OPENINGS]>,
    origin: Coord,
    /// Were things too near each other to tell how they meet? Then some sights are missing.
    pub is_in_doubt: Cell<bool>,
}

pub fn is_on(point: Coord, edge: Edge) -> bool {
    distance_to_edge(point, edge) <= TINY
}

impl Sights {
    pub fn new(
        waters: &Waters,
        samples: impl Iterator<Item = Coord>,
        shore: Edge,
        length: impl Fn(Coord, Coord) -> f64,
    ) -> Self {
        let rims: Vec<Edge> = waters.edges().filter(|(_, is_wall)| !is_wall).map(|(rim, _)| rim).collect();
        let crossings = |edge: Edge| rims.iter().filter_map(move |&rim| crossing(edge, rim, TINY));
        let mut bends: Vec<Coord> = waters.edges().flat_map(|((a, b), _)| [a, b]).collect();
        bends.extend(rims.iter().flat_map(|&rim| crossings(rim).map(move |fraction| at(rim, fraction))));
        let bends = distinct(bends.into_iter());
        let all = distinct(samples.chain(bends.iter().copied()));
        let fans: Vec<(Coord, Fan)> = all.iter().filter_map(|&point| Some((point, waters.fan(point)?))).collect();
        let points: Vec<Coord> = fans.iter().map(|(point, _)| *point).collect();
        let mut sights = Self {
            from: Vec::new(),
            corners: vec![[None; OPENINGS]; points.len()],
            points: fans,
            is_in_doubt: Cell::new(points.len() < all.len()),
            origin: at(shore, 0.414_213_562),
        };
        let is_clear = |(a, b): Edge| {
            let is_passed = |&bend: &Coord| is_on(bend, (a, b)) && distance(bend, a).min(distance(bend, b)) > TINY;
            let mut cuts: Vec<f64> = crossings((a, b)).collect();
            cuts.sort_by(f64::total_cmp);
            cuts.dedup_by(|one, other| *one - *other <= TINY);
            let is_water = |cut: &[f64]| {
                let middle = at((a, b), 0.5 * (cut[0] + cut[1]));
                waters.is_water(middle, Coord { x: a.y - b.y, y: b.x - a.x })
                    || waters.is_water(middle, Coord { x: b.y - a.y, y: a.x - b.x })
            };
            !waters.walls.iter().any(|&wall| crossing((a, b), wall, TINY).is_some())
                && !bends.iter().any(is_passed)
                && cuts.windows(2).all(is_water)
        };
        for one in 0..points.len() {
            for other in 0..one {
                let edge = (points[one], points[other]);
                let mut ways: Vec<_> = (0..2)
                    .filter_map(|side| Some((sights.openings([one, other], side)?, sights.laps(edge, side))))
                    .collect();
                ways.dedup();
                if ways.is_empty() || !is_clear(edge) {
                    continue;
                }
                for (openings, laps) in ways {
                    let (from, to) = (sights.corner(one, openings[0]), sights.corner(other, openings[1]));
                    let length = length(edge.0, edge.1);
                    sights.from[from].push(Sight { to, laps, length });
                    sights.from[to].push(Sight { to: from, laps: -laps, length });
                }
            }
        }
        sights
    }

    /// Where each corner lies.
    pub fn corner_points(&self) -> Vec<Coord> {
        let mut found = vec![Coord::zero(); self.from.len()];
        for ((point, _), corners) in self.points.iter().zip(&self.corners) {
            corners.iter().flatten().for_each(|&corner| found[corner] = *point);
        }
        found
    }

    fn corner(&mut self, point: usize, opening: usize) -> usize {
        *self.corners[point][opening].get_or_insert_with(|| {
            self.from.push(Vec::new());
            self.from.len() - 1
        })
    }

    /// The openings at both ends of the way between two points, on one side of it.
    fn openings(&self, ends: [usize; 2], side: usize) -> Option<[usize; 2]> {
        let [(a, from), (b, to)] = ends.map(|end| &self.points[end]);
        let Some((from, to)) = from.openings(*b - *a).zip(to.openings(*a - *b)) else {
            self.is_in_doubt.set(true);
            return None;
        };
        Some([from[side]?, to[1 - side]?])
    }

    /// The corners at both ends of one side of a piece of shore, if that is water.
    pub fn corners(&self, (a, b): Edge, side: usize) -> Option<[usize; 2]> {
        let index = |end: Coord| self.points.iter().position(|(point, _)| distance(*point, end) <= TINY);
        let ends = [index(a)?, index(b)?];
        let openings = self.openings(ends, side)?;
        let corners = self.corners[ends[0]][openings[0]].zip(self.corners[ends[1]][openings[1]]);
        self.is_in_doubt.set(self.is_in_doubt.get() || corners.is_none());
        corners.map(Into::into)
    }

    /// The clockwise crossings of the ray, on one side of an edge.
    pub fn laps(&self, edge: Edge, side: usize) -> isize {
        let (a, b) = (edge.0 - self.origin, edge.1 - self.origin);
        let swept = if is_on(self.origin, edge) { [-PI, PI][side] } else { cross(a, b).atan2(dot(a, b)) };
        // The ray points along no line of a grid.
        let ray = Coord { x: 0.731_058_578, y: 0.327_468_115 };
        let bearing = |point: Coord| cross(ray, point).atan2(dot(ray, point));
        ((bearing(b) - bearing(a) - swept) / TAU).round() as isize
    }

    /// The distance over water from each corner to the nearest point of `route`.
    pub fn distances_to(&self, route: &[Coord], waters: &Waters) -> Vec<f64> {
        let mut queue = BinaryHeap::new();
        for ((point, fan), corners) in self.points.iter().zip(&self.corners) {
            for nearest in edges(route).map(|edge| at(edge, foot(*point, edge))) {
                let length = distance(*point, nearest);
                let openings: Vec<usize> = if length <= 10.0 * TINY {
                    (0..OPENINGS).collect()
                } else if waters.obstruction(&[*point, nearest], false).is_none() {
                    fan.openings(nearest - *point).into_iter().flatten().flatten().collect()
                } else {
                    Vec::new()
                };
                let starts = openings.into_iter().filter_map(|opening| corners[opening]);
                queue.extend(starts.map(|corner| (Reverse(length.to_bits()), corner)));
            }
        }
        let mut distances = vec![f64::INFINITY; self.from.len()];
        while let Some((Reverse(bits), corner)) = queue.pop() {
            if distances[corner].is_infinite() {
                distances[corner] = f64::from_bits(bits);
                let onward = |sight: &Sight| (Reverse((distances[corner] + sight.length).to_bits()), sight.to);
                queue.extend(self.from[corner].iter().map(onward));
            }
        }
        distances
    }

    /// The laps to each corner that `start` can reach, and whether that water surrounds the island.
    pub fn water(&self, start: usize) -> (Vec<Option<isize>>, bool) {
        let (mut laps, mut stack, mut surrounds) = (vec![None; self.from.len()], vec![(start, 0)], false);
        while let Some((corner, lap)) = stack.pop() {
            match laps[corner] {
                Some(known) => surrounds |= known != lap,
                None => {
                    laps[corner] = Some(lap);
                    stack.extend(self.from[corner].iter().map(|sight| (sight.to, lap + sight.laps)));
                }
            }
        }
        (laps, surrounds)
    }
}

fn distinct(points: impl Iterator<Item = Coord>) -> Vec<Coord> {
    let mut kept: Vec<Coord> = Vec::new();
    for point in points {
        if kept.iter().all(|&other| distance(point, other) > TINY) {
            kept.push(point);
        }
    }
    kept
}
