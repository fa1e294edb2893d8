//! The shortest crossing between two spans of shore that do not touch.

use crate::islands::Landmass;
use crate::metric::{Bounds, Metric, Piece, Point};
use crate::primitives::edge_tree::Run;
use geo::Coord;

/// A foot this many touches from a vertex is that vertex: twice the tolerance at which the two would be merged.
const AT_VERTEX_TOUCHES: f64 = 4.0;

#[derive(Clone, Copy)]
pub(super) struct Tie {
    pub length: f64,
    pub landmasses: [usize; 2],
    /// In the order of their points, with the coordinates of those that are vertices.
    feet: [(Point, Option<Coord>); 2],
}

impl Tie {
    /// The shortest tie between two runs, if it is within `reach`. One of its feet is a vertex.
    pub fn shortest(metric: &impl Metric, landmasses: &[Landmass], runs: [&Run; 2], reach: f64) -> Option<Self> {
        let mut best: Option<Self> = None;
        for [from, to] in [runs, [runs[1], runs[0]]] {
            let (own, other) = (&landmasses[from.line].ring, &landmasses[to.line].ring);
            let target = metric.bounds(&other.points[to.vertices()]);
            let rounding = AT_VERTEX_TOUCHES * metric.touch(target.magnitude());
            for vertex in from.vertices() {
                let point = own.points[vertex];
                if !is_within(&target, &Bounds::at(point), best.map_or(reach, |best| best.length)) {
                    continue;
                }
                for edge in to.edges.clone() {
                    let (_, foot) = Piece::whole([other.points[edge], other.points[edge + 1]]).nearest(metric, point);
                    // A foot beside a vertex would be merged with it, and might move it.
                    let is_at = |&end: &usize| metric.squared_chord(other.points[end], foot) <= rounding * rounding;
                    let end = [edge, edge + 1].into_iter().find(is_at);
                    let foot = end.map_or((foot, None), |end| (other.points[end], Some(other.coords[end])));
                    let mut feet = [(point, Some(own.coords[vertex])), foot];
                    if feet[1].0.to_array() < feet[0].0.to_array() {
                        feet.reverse();
                    }
                    let length = metric.distance_up_to(feet[0].0, feet[1].0, reach);
                    let tie = Self { length, landmasses: [from.line, to.line], feet };
                    if length <= reach && tie.beats(best.as_ref()) {
                        best = Some(tie);
                    }
                }
            }
        }
        best
    }

    /// Ties of one length are ranked by their place, so the order of the input does not choose.
    pub fn beats(&self, other: Option<&Self>) -> bool {
        let key = |tie: &Self| (tie.length, tie.feet.map(|(point, _)| point.to_array()));
        other.is_none_or(|other| key(self) < key(other))
    }

    pub fn coords(&self, metric: &impl Metric) -> [Coord; 2] {
        self.feet.map(|(point, coord)| coord.unwrap_or_else(|| metric.coord(point)))
    }
}

pub(super) fn squared_gap(a: &Bounds, b: &Bounds) -> f64 {
    Bounds { min: a.min - b.max, max: a.max - b.min }.squared_distance(Point::default())
}

/// False only if nothing in one box is within `reach` of anything in the other.
pub(super) fn is_within(a: &Bounds, b: &Bounds, reach: f64) -> bool {
    squared_gap(a, b) <= reach * reach * (1.0 + 8.0 * f64::EPSILON)
}
