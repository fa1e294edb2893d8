//! How far a flight must still go round the island's hull, which steers a long wave as in A*.
//!
//! As the crow flies, a target a lap ahead is no distance away, and the wave would flood all the water.
//! But a flight from any vertex passes outside the hull's corners, from the one that its tangent
//! touches up to the last one before the targets. Taking a later corner for that tangent only lowers
//! the bound, so every doubt is settled that way.

use super::targets::Ball;
use crate::interrupt;
use crate::metric::{Metric, Point};
use crate::primitives::orient::orient;
use crate::shore::Shore;
use crate::shore::position::{Position, Span, unroll};
use crate::water::mesh::{Mesh, next};
use geo::Coord;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A vertex within this many of the mesh's tolerances of a side of the hull counts as outside it.
const DOUBT: f64 = 16.0;
/// The guide is worth making for a flight along at least this share of the hull,
const LEAST_SHARE: f64 = 0.125;
/// if the way along the hull is this many times as long as the crow flies.
const LEAST_BEND: f64 = 1.02;

/// For each vertex in lap 0, a corner that is no earlier than its tangent's, if one is known. With it
/// goes the length of the hull up to that corner, less the chord to the vertex.
pub(super) struct Guide(Vec<Option<(i64, f64)>>);

/// The guide to the targets of one wave.
#[derive(Clone, Copy)]
pub(super) struct Course {
    last_corner: i64,
    /// The length of the hull from corner 0 to that corner, and on to the targets.
    length: f64,
}

fn corner_point<M: Metric>(shore: &Shore<M>, corner: i64) -> Point {
    shore.point(Position::vertex(shore.corner_vertex(corner)))
}

impl Guide {
    pub fn would_pay<M: Metric>(shore: &Shore<M>, flown: Span) -> bool {
        let [first, last] = [shore.corner_before(flown.first.previous()) + 1, shore.corner_before(flown.last)];
        first < last && {
            let chord = (corner_point(shore, last) - corner_point(shore, first)).norm();
            shore.hull_between(first, last) > (LEAST_SHARE * shore.hull_length()).max(LEAST_BEND * chord)
        }
    }

    /// Carries the corners out from the shore along the mesh's edges. An edge that passes a corner
    /// ends outside the side of the hull that starts there.
    pub fn new<M: Metric>(shore: &Shore<M>, mesh: &Mesh) -> Self {
        let (count, triangles) = (shore.corner_count(), &mesh.triangles);
        let hull: Vec<Coord> = shore.pockets.corners().iter().map(|&vertex| shore.ring.flat[vertex as usize]).collect();
        let onward = |corner: i64, vertex: u32| {
            first_failing(corner, count, |corner| {
                let rank = unroll(corner, count).1;
                let (a, b) = (hull[rank], hull[rank + 1]);
                let doubt = DOUBT * mesh.barriers.tolerance * ((b.x - a.x).abs() + (b.y - a.y).abs());
                orient(a, b, mesh.flat[vertex as usize]) >= -doubt
            })
        };
        // Each corner is kept twice: as it is carried on, and as the bound uses it. On the shore, that one is exact.
        let (mut carried, mut exact) = (vec![i64::MAX; mesh.flat.len()], vec![None; mesh.flat.len()]);
        for wall in &mesh.shore {
            interrupt::poll(wall.vertex as usize);
            let corner = shore.corner_before(wall.span.first) + 1 - i64::from(wall.lap) * count;
            exact[wall.vertex as usize] = Some(corner);
            carried[wall.vertex as usize] = onward(corner, wall.vertex).unwrap_or(i64::MAX);
        }
        // The edges that do not end on the shore, by the vertex that they start from.
        let is_outward = |&edge: &u32| exact[triangles.corners[next(edge) as usize] as usize].is_none();
        let edges = interrupt::collect((0..triangles.corners.len() as u32).filter(is_outward));
        let (mut starts, mut outward) = (vec![0_u32; mesh.flat.len() + 1], vec![0; edges.len()]);
        edges.iter().for_each(|&edge| starts[triangles.corners[edge as usize] as usize] += 1);
        (1..starts.len()).for_each(|vertex| starts[vertex] += starts[vertex - 1]);
        for edge in edges {
            interrupt::poll(edge as usize);
            let start = &mut starts[triangles.corners[edge as usize] as usize];
            *start -= 1;
            outward[*start as usize] = edge;
        }

        let seeds =
            (0..carried.len()).filter(|&vertex| carried[vertex] < i64::MAX && starts[vertex] < starts[vertex + 1]);
        let mut queue: BinaryHeap<_> = seeds.map(|vertex| Reverse((carried[vertex], vertex))).collect();
        while let Some(Reverse((corner, from))) = queue.pop() {
            interrupt::poll(from);
            if corner > carried[from] {
                continue;
            }
            for &edge in &outward[starts[from] as usize..starts[from + 1] as usize] {
                let (to, laps) = (triangles.corners[next(edge) as usize], triangles.lap_steps[edge as usize]);
                let (corner, best) = (corner - i64::from(laps) * count, carried[to as usize]);
                if let Some(corner) = (corner < best).then(|| onward(corner, to)).flatten().filter(|&new| new < best) {
                    carried[to as usize] = corner;
                    queue.push(Reverse((corner, to as usize)));
                }
            }
        }
        let entry = |vertex: usize| {
            let corner = exact[vertex].or(Some(carried[vertex]).filter(|&corner| corner < i64::MAX))?;
            Some((corner, shore.hull_between(0, corner) - (corner_point(shore, corner) - mesh.points[vertex]).norm()))
        };
        Self(interrupt::collect((0..carried.len()).map(entry)))
    }

    /// No flight from `vertex` in `lap` to a target is shorter.
    #[inline]
    pub fn distance<M: Metric>(&self, shore: &Shore<M>, course: Course, vertex: u32, lap: i32) -> f64 {
        let has_corners_ahead =
            |entry: &(i64, f64)| entry.0 + i64::from(lap) * shore.corner_count() <= course.last_corner;
        self.0[vertex as usize].filter(has_corners_ahead).map_or(0.0, |(_, passed)| {
            let length = course.length - passed - f64::from(lap) * shore.hull_length();
            length - 4.0 * (shore.metric.drift(length) * length + 16.0 * shore.noise)
        })
    }
}

impl Course {
    pub fn new<M: Metric>(shore: &Shore<M>, targets: Span, ball: &Ball) -> Self {
        let last_corner = shore.corner_before(targets.first);
        Self {
            last_corner,
            length: shore.hull_between(0, last_corner) + ball.distance(corner_point(shore, last_corner)),
        }
    }
}

/// An index from `first` on that fails the test, unless none is found among `count`. It is the first
/// one, unless the strides pass over a whole run of them.
fn first_failing(first: i64, count: i64, holds: impl Fn(i64) -> bool) -> Option<i64> {
    let (mut held, mut failed) = (first - 1, first);
    while holds(failed) {
        (held, failed) = (failed, failed + 1 + (failed - first) / 4);
        if failed >= first + count {
            return None;
        }
    }
    while failed - held > 1 {
        let middle = held.midpoint(failed);
        *(if holds(middle) { &mut held } else { &mut failed }) = middle;
    }
    Some(failed)
}
