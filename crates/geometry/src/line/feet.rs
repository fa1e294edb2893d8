//! The nearest position of a shore or of a flight line.

use super::index::{LineIndex, Nearest};
use super::{Curve, corners};
use crate::interrupt;
use crate::metric::{Bounds, Metric, Point};
use crate::shore::position::Position;
use std::cell::OnceCell;

pub(crate) struct Feet<'a, M> {
    pub curve: Curve<'a, M>,
    index: &'a LineIndex<M>,
}

#[derive(Clone, Copy)]
pub(crate) struct Foot {
    /// In the curve's span.
    pub position: Position,
    pub point: Point,
    pub distance: f64,
}

impl<'a, M: Metric> Feet<'a, M> {
    /// The index of `curve` is built into `cell` on first use.
    pub fn new(curve: Curve<'a, M>, cell: &'a OnceCell<LineIndex<M>>) -> Self {
        let points = || interrupt::collect(corners(curve.span()).map(|corner| curve.ring.point(corner)));
        Self { index: cell.get_or_init(|| LineIndex::new(curve.ring.metric, vec![points()])), curve }
    }

    pub fn nearest(&self, point: Point) -> Foot {
        self.foot(self.index.nearest(point, f64::INFINITY).unwrap_or_default())
    }

    /// The same, and faster if the curve is within `guess`.
    pub fn nearest_from(&self, point: Point, guess: f64) -> Foot {
        self.nearest_within(point, guess).unwrap_or_else(|| self.nearest(point))
    }

    /// None if the curve is farther than `radius`.
    pub fn nearest_within(&self, point: Point, radius: f64) -> Option<Foot> {
        self.index.nearest(point, radius).filter(|nearest| nearest.distance <= radius).map(|nearest| self.foot(nearest))
    }

    /// Visits each edge whose box meets `window`, with its unrolled number.
    pub fn each_edge(&self, window: &Bounds, mut visit: impl FnMut(i64, [Point; 2])) {
        self.index.each_edge(window, |index, _| {
            let edge = self.curve.span().first.edge() + index as i64;
            visit(edge, self.curve.ring.edge(edge));
        });
    }

    fn foot(&self, Nearest { edge, fraction, point, distance }: Nearest) -> Foot {
        let (ring, span) = (self.curve.ring, self.curve.span());
        let edge = span.first.edge() + edge as i64;
        // The index holds only the part of an end's edge that belongs to the curve.
        let is_cut = Position::vertex(edge) < span.first || span.last < Position::vertex(edge + 1);
        let [a, b] = ring.edge(edge);
        let fraction = if is_cut { ring.metric.foot(a, b, point).max(0.0) } else { fraction };
        Foot { position: Position::on(edge, fraction).clamp(span.first, span.last), point, distance }
    }
}
