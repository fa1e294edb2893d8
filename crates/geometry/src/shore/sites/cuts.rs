//! Where the rings of an area may cross or touch the shore. A cut too many does no harm.

use super::ShoreIndex;
use crate::error::Result;
use crate::metric::{Bounds, Metric, Piece, Point, Spheroid};
use crate::primitives::orient::opposite;
use crate::primitives::root::root;
use crate::shore::position::Position;
use crate::{Limits, interrupt};
use geo::Coord;
use std::collections::BTreeMap;

/// One search of the index serves this many edges of a ring.
const RUN_EDGES: usize = 8;
/// An edge that is straight in longitude and latitude is searched in pieces of this many degrees.
const PIECE_DEGREES: f64 = 0.25;

#[derive(Default)]
pub(super) struct Cuts {
    pub by_island: BTreeMap<usize, Vec<Position>>,
    count: usize,
}

impl Cuts {
    fn add(&mut self, island: usize, edge: i64, fractions: impl Iterator<Item = f64>) {
        for fraction in fractions {
            self.by_island.entry(island).or_default().push(Position::on(edge, fraction));
            self.count += 1;
        }
    }

    fn admit(&self, limits: &Limits) -> Result<()> {
        interrupt::check();
        limits.admit_vertices(self.count, "crossings of the shore by one area")
    }

    /// For a ring whose edges are of the same kind as the shore's.
    pub fn along_arcs<M: Metric>(&mut self, index: &ShoreIndex<M>, ring: &[Point]) -> Result<()> {
        let metric = &index.metric;
        let tolerance = metric.touch(Bounds::around(ring.iter().copied()).magnitude());
        for first in (0..ring.len() - 1).step_by(RUN_EDGES) {
            let run = &ring[first..ring.len().min(first + RUN_EDGES + 1)];
            index.edges_meeting(&metric.bounds(run).grown(tolerance), |island, edge, ends| {
                let window = metric.bounds(&ends).grown(tolerance);
                for rim in run.windows(2).filter(|rim| metric.bounds(rim).meets(&window)) {
                    let (rim, piece) = ([rim[0], rim[1]], Piece::whole([rim[0], rim[1]]));
                    let vertices = [0, 1].into_iter().filter(|&end| piece.distance(metric, ends[end]) <= tolerance);
                    let crossing = piece.crossing(metric, ends);
                    self.add(
                        island,
                        edge,
                        touches(metric, ends, rim, tolerance).chain(vertices.map(|end| end as f64)).chain(crossing),
                    );
                }
            });
            self.admit(&index.limits)?;
        }
        Ok(())
    }

    /// For an edge that is straight in longitude and latitude.
    pub fn along_degrees<M: Metric>(
        &mut self,
        index: &ShoreIndex<M>,
        spheroid: &Spheroid,
        [a, b]: [Coord; 2],
    ) -> Result<()> {
        let span = spheroid.to_degrees(b - a);
        let pieces = ((span.x.abs() + span.y.abs()) / PIECE_DEGREES).ceil();
        let length = (b.x - a.x).hypot(b.y - a.y);
        for piece in 0..pieces as usize {
            let [from, to] = [piece, piece + 1].map(|step| a + (b - a) * (step as f64 / pieces));
            let corners = [from, to].map(|corner| spheroid.point(corner));
            let window = Bounds::around(corners).grown(sag(spheroid, to - from));
            // How far left of the edge a point lies, in the turn of longitude nearest this piece.
            let offset = |point: Point| {
                let mut coord = spheroid.coord(point);
                coord.x -= spheroid.turn() * ((coord.x - from.x) / spheroid.turn()).round();
                ((b.x - a.x) * (coord.y - from.y) - (b.y - a.y) * (coord.x - from.x)) / length
            };
            index.edges_meeting(&window, |island, edge, ends| {
                // Only the part of a long edge that passes the window is nearly straight in degrees.
                let reach = 2.0 * window.size().norm() / spheroid.squared_chord(ends[0], ends[1]).sqrt();
                let middle = spheroid.foot(ends[0], ends[1], window.centre());
                let part = [middle - reach, middle + reach].map(|fraction| fraction.clamp(0.0, 1.0));
                let offset_at = |fraction: f64| offset(spheroid.between(ends[0], ends[1], fraction));
                let crossings = roots_of_near_parabola(offset_at, part, f64::EPSILON * spheroid.turn());
                self.add(island, edge, touches(spheroid, ends, corners, spheroid.touch(0.0)).chain(crossings));
            });
            self.admit(&index.limits)?;
        }
        Ok(())
    }
}

/// The fractions of `edge` at which `corners` lie on it.
fn touches(metric: &impl Metric, edge: [Point; 2], corners: [Point; 2], tolerance: f64) -> impl Iterator<Item = f64> {
    corners.into_iter().filter_map(move |corner| {
        let (fraction, foot) = Piece::whole(edge).nearest(metric, corner);
        (metric.squared_chord(foot, corner) <= tolerance * tolerance).then_some(fraction)
    })
}

/// The most that ground spanning `size` in longitude and latitude strays from its corners' box.
fn sag(spheroid: &Spheroid, size: Coord) -> f64 {
    let arc = (size.x.abs() + size.y.abs()) / spheroid.turn() * std::f64::consts::TAU;
    0.25 * arc * arc * spheroid.radius() + spheroid.touch(0.0)
}

/// A box round everything between the least and the greatest longitude and latitude of `coords`.
pub(crate) fn cover_in_degrees(spheroid: &Spheroid, coords: &[Coord]) -> Bounds {
    let Bounds { min, max } = Bounds::of(coords);
    let corners = [(min.x, min.y), (min.x, max.y), (max.x, min.y), (max.x, max.y)];
    Bounds::around(corners.map(|corner| spheroid.point(corner.into())))
        .grown(sag(spheroid, (max.x - min.x, max.y - min.y).into()))
}

/// An arc may cross a straight line in degrees twice, so it is also sampled where it turns back.
fn roots_of_near_parabola(f: impl Fn(f64) -> f64, [from, to]: [f64; 2], tolerance: f64) -> impl Iterator<Item = f64> {
    let [first, middle, last] = [from, 0.5 * (from + to), to].map(|t| (t, f(t)));
    let turn = middle.0 - 0.25 * (to - from) * (last.1 - first.1) / (first.1 - 2.0 * middle.1 + last.1);
    let middle = if from < turn && turn < to { (turn, f(turn)) } else { middle };
    let zeros =
        [first, middle, last].into_iter().filter(move |sample| sample.1.abs() <= tolerance).map(|sample| sample.0);
    let brackets = [(first, middle), (middle, last)].into_iter().filter(|(a, b)| opposite(a.1, b.1));
    zeros.chain(brackets.map(move |(a, b)| root(&f, a, b, a.0 + (b.0 - a.0) * a.1 / (a.1 - b.1), 0.25 * tolerance)))
}
