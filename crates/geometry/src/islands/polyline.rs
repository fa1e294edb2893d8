//! A stroke placed on the ground, without repeated points.

use crate::error::Result;
use crate::interrupt;
use crate::metric::{Metric, Point};
use crate::primitives::orient::sweep_order;
use geo::Coord;

/// It has at least one edge: a stroke that never moves keeps its point twice.
#[derive(Clone)]
pub(crate) struct Polyline {
    pub coords: Vec<Coord>,
    pub points: Vec<Point>,
    /// The stroke's index in the input.
    pub rank: usize,
    pub kind: Kind,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    /// A ring, or part of one. It makes an island even where it encloses nothing.
    Ring,
    Line,
    /// A wall across a gap.
    Tie,
}

impl Polyline {
    pub fn new(metric: &impl Metric, mut coords: Vec<Coord>, rank: usize) -> Result<Self> {
        let mut points: Vec<Point> = Vec::with_capacity(coords.len());
        for block in coords.chunks(1 << 14) {
            interrupt::check();
            block.iter().try_for_each(|&coord| metric.check(coord))?;
            points.extend(block.iter().map(|&coord| metric.point(coord)));
        }
        if points.windows(2).any(|pair| pair[0] == pair[1]) {
            drop_repeats(&mut coords, &mut points);
        }
        if points.len() == 1 {
            coords.push(coords[0]);
            points.push(points[0]);
        }
        let mut polyline = Self { coords, points, rank, kind: Kind::Line };
        if polyline.is_closed() {
            polyline.kind = Kind::Ring;
            let last = polyline.edge_count();
            let spelling = one_spelling(polyline.coords[0], polyline.coords[last]);
            (polyline.coords[0], polyline.coords[last]) = (spelling, spelling);
        }
        Ok(polyline)
    }

    pub fn edge_count(&self) -> usize {
        self.points.len() - 1
    }

    pub fn is_closed(&self) -> bool {
        self.points.first() == self.points.last()
    }
}

fn drop_repeats(coords: &mut Vec<Coord>, points: &mut Vec<Point>) {
    let mut kept = 0;
    for index in 1..points.len() {
        if points[index] == points[kept] {
            coords[kept] = one_spelling(coords[kept], coords[index]);
        } else {
            kept += 1;
            (coords[kept], points[kept]) = (coords[index], points[index]);
        }
    }
    coords.truncate(kept + 1);
    points.truncate(kept + 1);
}

/// Picks between two names of one point, such as 180 and -180. The pick is the same in either order.
fn one_spelling(a: Coord, b: Coord) -> Coord {
    std::cmp::max_by(a, b, |&a, &b| sweep_order(a, b))
}
