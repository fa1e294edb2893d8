//! A ball round the targets of a wave. What cannot get there in range, even as the crow flies, is skipped.

use crate::metric::{Bounds, Metric, Point};
use crate::shore::Shore;
use crate::shore::position::Span;

/// The ball is this many noises wider than its targets, for the rounding of their points and of its own centre.
const SPARE_NOISES: f64 = 4.0;
/// A bound that is out of range by this share may be so by its own rounding, and is let through.
const SPARE_SHARE: f64 = 1e-12;

#[derive(Clone, Copy)]
pub(super) struct Ball {
    centre: Point,
    radius: f64,
}

impl Ball {
    pub const EVERYWHERE: Self = Self { centre: Point::new(0.0, 0.0, 0.0), radius: f64::INFINITY };

    pub fn at(centre: Point) -> Self {
        Self { centre, radius: 0.0 }
    }

    pub fn round<M: Metric>(shore: &Shore<M>, targets: Span) -> Self {
        let vertices = (targets.first.edge() + 1..=targets.last.edge()).take(shore.lap() as usize);
        let points = vertices
            .map(|vertex| shore.edge(vertex)[0])
            .chain([targets.first, targets.last].map(|end| shore.point(end)));
        let centre = Bounds::around(points.clone()).centre();
        let squared_radius = points.map(|point| shore.metric.squared_chord(centre, point)).fold(0.0, f64::max);
        Self {
            centre,
            radius: squared_radius.sqrt() + shore.metric.bulge(4.0 * squared_radius) + SPARE_NOISES * shore.noise,
        }
    }

    /// No flight from `point` to a target is shorter.
    #[inline]
    pub fn distance(&self, point: Point) -> f64 {
        ((point - self.centre).norm() - self.radius).max(0.0)
    }

    /// False only if every flight from `origin` across `edge` to a target is longer than `range`.
    #[inline(always)]
    pub fn may_pass(&self, metric: &impl Metric, origin: Point, [a, b]: [Point; 2], range: f64) -> bool {
        if range == f64::INFINITY {
            return true;
        }
        let (edge, from, to) = (b - a, origin - a, self.centre - a);
        // With range to spare, the way by one end is short enough, and that takes no root to see.
        if range > 0.0 && 2.0 * (from.dot(from) + to.dot(to)) <= range * range {
            return true;
        }
        let squared_length = edge.dot(edge);
        let range = range + 2.0 * metric.bulge(squared_length);
        let [near, far] = [from, to].map(|offset| offset.dot(edge) / (squared_length + f64::MIN_POSITIVE));
        if (from - edge * near.clamp(0.0, 1.0)).norm() > range {
            return false;
        }
        if self.radius == f64::INFINITY {
            return true;
        }
        // The shortest way by the edge's line meets it between the two feet, in the ratio of the two heights over it.
        let [rise, fall] = [(from - edge * near).norm(), (to - edge * far).norm()];
        let crossing = edge * (near + (far - near) * rise / (rise + fall + f64::MIN_POSITIVE)).clamp(0.0, 1.0);
        (from - crossing).norm() + (to - crossing).norm() <= (range + self.radius) * (1.0 + SPARE_SHARE)
    }
}
