//! A spatial index over the shores of all islands, to snap points and clip lines to them.

use crate::Limits;
use crate::metric::{Bounds, Metric, Piece, Point};
use crate::primitives::edge_tree::{EdgeTree, Run};
use crate::shore::Shore;
use crate::shore::position::{Position, Span};
use geo::Coord;

pub(crate) struct ShoreIndex<'a, M> {
    pub metric: M,
    pub limits: Limits,
    pub shores: &'a [Shore<M>],
    /// For an open line: the side that faces the water. The other side is no shore.
    side: Option<Span>,
    tree: EdgeTree,
    /// The first vertex of each island.
    samples: EdgeTree,
}

/// The nearest shore point to some point.
#[derive(Clone, Debug)]
pub(crate) struct Snapped {
    pub island: usize,
    /// Sorted, in the first lap. There are several where the shore passes the point more than once.
    pub positions: Vec<Position>,
    pub distance: f64,
    /// The point as given, if it is on the shore already and should come back bit for bit.
    pub given: Option<Coord>,
}

/// Is `coord`, at or near `point`, in the same turn of longitude as the coordinates that are computed?
pub(crate) fn is_spelled_alike(metric: &impl Metric, coord: Coord, point: Point) -> bool {
    metric.as_spheroid().is_none_or(|spheroid| (metric.coord(point).x - coord.x).abs() < 0.5 * spheroid.turn())
}

impl<'a, M: Metric> ShoreIndex<'a, M> {
    pub fn new(metric: M, limits: Limits, shores: &'a [Shore<M>], side: Option<Span>) -> Self {
        let bounds = |run: &Run| metric.bounds(&shores[run.line].ring.points[run.vertices()]);
        let tree = EdgeTree::new(shores.iter().map(|shore| shore.lap() as usize), bounds);
        let samples = EdgeTree::new(shores.iter().map(|_| 1), |run| Bounds::at(shores[run.line].ring.points[0]));
        Self { metric, limits, shores, side, tree, samples }
    }

    /// Visits at least every island that lies wholly inside `window`.
    pub fn islands_within(&self, window: &Bounds, mut visit: impl FnMut(usize)) {
        self.samples.meeting(window, |run| visit(run.line));
    }

    /// Visits the island, the number and the ends of every edge that may meet `window`.
    pub fn edges_meeting(&self, window: &Bounds, mut visit: impl FnMut(usize, i64, [Point; 2])) {
        self.tree.meeting(window, |run| {
            for edge in run.edges.clone().map(|edge| edge as i64) {
                let ends = self.shores[run.line].edge(edge);
                if self.metric.bounds(&ends).meets(window) {
                    visit(run.line, edge, ends);
                }
            }
        });
    }

    fn faces_water(&self, shore: &Shore<M>, edge: i64) -> bool {
        self.side.is_none_or(|side| shore.copies_meeting(side, Span::of_edge(edge)).any(|copy| copy.overlaps(side)))
    }

    /// None if no shore lies within `radius`.
    pub fn snap(&self, coord: Coord, radius: f64) -> Option<Snapped> {
        let (metric, point) = (&self.metric, self.metric.point(coord));
        // Each edge that was the nearest so far, or tied with it: chord, island, edge, fraction, foot.
        let mut near: Vec<(f64, usize, i64, f64, Point)> = Vec::new();
        let mut bound = radius;
        self.tree.around(point, radius, |run| {
            let shore = &self.shores[run.line];
            for edge in run.edges.clone().map(|edge| edge as i64).filter(|&edge| self.faces_water(shore, edge)) {
                let ends = shore.edge(edge);
                if metric.bounds(&ends).squared_distance(point) > bound * bound {
                    continue;
                }
                let (mut fraction, mut foot) = Piece::whole(ends).nearest(metric, point);
                if shore.ring.ties.binary_search(&(edge as u32)).is_ok() {
                    // Of a tie, only the ends are shore.
                    fraction = fraction.round();
                    foot = ends[fraction as usize];
                }
                let chord = metric.squared_chord(foot, point).sqrt();
                if chord <= bound {
                    bound = bound.min(chord + 4.0 * shore.noise);
                    near.push((chord, run.line, edge, fraction, foot));
                }
            }
            bound
        });
        let &(_, island, _, _, foot) =
            near.iter().min_by(|a, b| a.0.total_cmp(&b.0).then((a.1, a.2).cmp(&(b.1, b.2))))?;
        let shore = &self.shores[island];
        let twins = near.iter().filter(|other| other.1 == island && shore.is_same_point(other.4, foot));
        let mut positions: Vec<Position> = twins
            .map(|&(_, _, edge, fraction, foot)| {
                let end = shore.edge(edge).iter().position(|&end| shore.is_same_point(end, foot));
                shore.wrap(Position::on(edge, end.map_or(fraction, |end| end as f64)))
            })
            .collect();
        positions.sort_unstable();
        positions.dedup();
        let distance = metric.distance(foot, point);
        let given = (distance <= shore.noise && is_spelled_alike(metric, coord, foot)).then_some(coord);
        (distance <= radius).then_some(Snapped { island, positions, distance, given })
    }

    /// Visits each span of shore that lies within `radius` of the edge from `a` to `b`.
    pub fn spans_near(&self, line: [Point; 2], radius: f64, mut visit: impl FnMut(usize, Span)) {
        let (metric, piece) = (&self.metric, Piece::whole(line));
        self.edges_meeting(&metric.bounds(&line).grown(radius), |island, edge, ends| {
            let outer = [0, 1].map(|end| (end as f64, piece.distance(metric, ends[end])));
            let inner = || piece.closest(metric, ends, [0.0, 1.0]);
            let inner = outer.into_iter().find(|end| end.1 <= radius).unwrap_or_else(inner);
            if inner.1 <= radius {
                let rim = |end: (f64, f64)| {
                    if end.1 <= radius {
                        end.0
                    } else {
                        piece.rim(metric, ends, inner, end, radius, self.shores[island].noise)
                    }
                };
                visit(island, Span::new(Position::on(edge, rim(outer[0])), Position::on(edge, rim(outer[1]))));
            }
        });
    }
}
