//! What some flights see of the shore: all that lies within the sight of them, in a straight line.

use crate::line::{LineIndex, Trace, parts_within};
use crate::metric::{Metric, Point};
use crate::{Coord, interrupt};

/// Shore is blind from this share of the sight on. That is more than lookouts aim for, and leaves room for [`STRIDE`].
const BLIND: f64 = 0.995;
/// The shortest step along the shore, as a share of the sight.
pub(super) const STRIDE: f64 = 0.004;

pub(crate) struct View<M> {
    route: LineIndex<M>,
    sight: f64,
    /// Shore counts as seen within this distance, and up to `stride` more where it leaves the view.
    limit: f64,
    stride: f64,
}

impl<M: Metric> View<M> {
    pub fn new<'a>(metric: M, paths: impl Iterator<Item = &'a [Coord]>, sight: f64) -> Self {
        let points = |path: &[Coord]| interrupt::collect(path.iter().map(|&coord| metric.point(coord)));
        Self {
            route: LineIndex::new(metric, paths.map(points).collect()),
            sight,
            limit: BLIND * sight,
            stride: STRIDE * sight,
        }
    }

    /// The same in finer steps, so that it sees all that this one might, and still nothing beyond the sight.
    pub fn finer(self) -> Self {
        let limit = self.limit + self.stride;
        Self { limit, stride: self.sight - limit, ..self }
    }

    pub fn metric(&self) -> &M {
        &self.route.metric
    }

    /// By how much a point is out of sight, or else negative. It changes no faster than one walks.
    fn excess(&self, point: Point) -> f64 {
        let farthest = 2.0 * self.sight;
        self.route.nearest(point, farthest).map_or(farthest, |nearest| nearest.distance) - self.limit
    }

    /// The parts of a line that are in sight, between two lengths along it.
    pub fn seen(&self, line: &Trace<M>, window: [f64; 2]) -> Vec<[f64; 2]> {
        parts_within(window, self.stride, |along| self.excess(line.point(along)))
    }

    /// How far all stays in sight, up to `most`, along the line that gives its `point` at each length.
    pub fn seen_for(&self, most: f64, point: impl Fn(f64) -> Point) -> f64 {
        let mut along = 0.0;
        while along < most {
            interrupt::check();
            let excess = self.excess(point(along));
            if excess > 0.0 {
                return along;
            }
            along = (along + self.stride.max(-excess)).max(along.next_up());
        }
        most
    }

    /// The parts of a line that are out of sight.
    pub fn unseen(&self, line: &[Coord]) -> Vec<Vec<Coord>> {
        if line.len() < 2 {
            return Vec::new();
        }
        let trace = Trace::new(self.route.metric, line);
        let seen = self.seen(&trace, [0.0, trace.length()]);
        let ends: Vec<f64> = [0.0].into_iter().chain(seen.into_iter().flatten()).chain([trace.length()]).collect();
        ends.chunks(2).filter(|gap| gap[0] < gap[1]).map(|gap| trace.part([gap[0], gap[1]])).collect()
    }
}
