//! Part of an edge, or a single point, and the distances from it to other edges.

use super::{Metric, Point};
use crate::primitives::orient::opposite;
use crate::primitives::root::{Sample, root};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Piece {
    edge: [Point; 2],
    fractions: [f64; 2],
    ends: [Point; 2],
}

impl Piece {
    pub fn new(metric: &impl Metric, edge: [Point; 2], fractions: [f64; 2]) -> Self {
        let first = metric.between(edge[0], edge[1], fractions[0]);
        let last = if fractions[1] == fractions[0] { first } else { metric.between(edge[0], edge[1], fractions[1]) };
        Self { edge, fractions, ends: [first, last] }
    }

    pub fn whole(edge: [Point; 2]) -> Self {
        Self { edge, fractions: [0.0, 1.0], ends: edge }
    }

    pub fn at(point: Point) -> Self {
        Self { edge: [point; 2], fractions: [0.0; 2], ends: [point; 2] }
    }

    pub fn end(&self, side: usize) -> Point {
        self.ends[side]
    }

    #[inline]
    fn is_point(&self) -> bool {
        self.fractions[0] == self.fractions[1]
    }

    /// The piece's nearest point to `point`, with its fraction.
    #[inline(always)]
    pub fn nearest(&self, metric: &impl Metric, point: Point) -> (f64, Point) {
        let foot = if self.is_point() { 0.0 } else { metric.foot(self.edge[0], self.edge[1], point) };
        if foot <= self.fractions[0] {
            (self.fractions[0], self.ends[0])
        } else if foot >= self.fractions[1] {
            (self.fractions[1], self.ends[1])
        } else {
            (foot, metric.between(self.edge[0], self.edge[1], foot))
        }
    }

    #[inline]
    pub fn distance(&self, metric: &impl Metric, point: Point) -> f64 {
        metric.distance(self.nearest(metric, point).1, point)
    }

    #[inline]
    fn squared_chord(&self, metric: &impl Metric, point: Point) -> f64 {
        metric.squared_chord(self.nearest(metric, point).1, point)
    }

    /// False only if every point of `edge`, which the piece does not cross, is beyond `reach`.
    #[inline]
    pub fn may_reach(&self, metric: &impl Metric, edge: [Point; 2], reach: f64) -> bool {
        let near = |piece: &Self, point: Point| piece.squared_chord(metric, point) <= reach * reach;
        let other = Self::whole(edge);
        near(&other, self.ends[1])
            || (!self.is_point() && (near(&other, self.ends[0]) || near(self, edge[0]) || near(self, edge[1])))
    }

    /// The fraction at which `edge` crosses the piece's own edge, if it clearly does.
    pub fn crossing(&self, metric: &impl Metric, edge: [Point; 2]) -> Option<f64> {
        let [before, after] = edge.map(|end| metric.side(self.edge[0], self.edge[1], end));
        opposite(before, after).then(|| before / (before - after))
    }

    /// The fraction of `edge`, within `span`, that is nearest the piece, and its distance.
    pub fn closest(&self, metric: &impl Metric, edge: [Point; 2], span: [f64; 2]) -> Sample {
        let sample = |fraction: f64| {
            let fraction = fraction.max(span[0]).min(span[1]);
            (fraction, self.distance(metric, metric.between(edge[0], edge[1], fraction)))
        };
        let under = |end: Point| metric.foot(edge[0], edge[1], end);
        let first = sample(under(self.ends[0]));
        if self.is_point() {
            return first;
        }
        let others = [under(self.ends[1]), span[0], span[1]].into_iter().chain(self.crossing(metric, edge));
        others.map(sample).fold(first, |best, next| if next.1 < best.1 { next } else { best })
    }

    /// Where `edge` passes out of `reach`, to within `noise`, between a sample of fraction and
    /// distance that is `inside` and one that is `outside`.
    pub fn rim(
        &self,
        metric: &impl Metric,
        edge: [Point; 2],
        inside: Sample,
        outside: Sample,
        reach: f64,
        noise: f64,
    ) -> f64 {
        let excess = |distance: f64| (distance - reach) * (distance + reach);
        let (short, over) = (excess(inside.1), excess(outside.1));
        // From a point of the plane, the excess is exactly this parabola.
        let bend = metric.squared_chord(edge[0], edge[1]) * (outside.0 - inside.0).powi(2);
        let rise = over - short - bend;
        let guess =
            inside.0 - (outside.0 - inside.0) * 2.0 * short / (rise + (rise * rise - 4.0 * bend * short).sqrt());
        let excess_at = |fraction: f64| excess(self.distance(metric, metric.between(edge[0], edge[1], fraction)));
        if short == 0.0 {
            inside.0
        } else {
            root(excess_at, (inside.0, short), (outside.0, over), guess, reach * noise)
        }
    }
}
