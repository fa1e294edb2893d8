//! Which strokes touch or cross. This is decided in space, since a figure with parts all over the
//! globe fits no one chart.

use super::Polyline;
use crate::metric::{Bounds, Metric, Piece, Point};
use crate::primitives::capsule::Capsule;
use crate::primitives::edge_tree::{EdgeTree, Pairing, Run};
use crate::primitives::partition::Partition;
use std::ops::ControlFlow;

/// The polylines in connected groups. Groups and their members keep the order of the input.
pub(super) fn groups(metric: &impl Metric, polylines: Vec<Polyline>) -> Vec<Vec<Polyline>> {
    if polylines.len() == 1 {
        return vec![polylines];
    }
    let tolerance =
        metric.touch(Bounds::around(polylines.iter().flat_map(|polyline| polyline.points.iter().copied())).magnitude());
    let points = |run: &Run| &polylines[run.line].points[run.vertices()];
    let tree =
        EdgeTree::new(polylines.iter().map(Polyline::edge_count), |run| metric.bounds(points(run)).grown(tolerance))
            .with_capsules(|run| capsule(metric, points(run), tolerance));
    let mut partition = Partition::new(polylines.len());
    let _: ControlFlow<()> = tree.pairs(Pairing::DifferentLines, |a, b| {
        let (one, other) = (a.line as u32, b.line as u32);
        if partition.leader(one) != partition.leader(other)
            && points(a)
                .windows(2)
                .any(|a| points(b).windows(2).any(|b| touch(metric, [a[0], a[1]], [b[0], b[1]], tolerance)))
        {
            partition.join(one, other, |a, b| a < b);
        }
        ControlFlow::Continue(())
    });
    gather(polylines.into_iter(), &mut partition)
}

/// Holds all that is within `room` of the line through `points`.
pub(super) fn capsule(metric: &impl Metric, points: &[Point], room: f64) -> Capsule {
    let longest = points.windows(2).map(|edge| metric.squared_chord(edge[0], edge[1])).fold(0.0, f64::max);
    Capsule::around(points.iter().copied(), room + metric.bulge(longest))
}

/// The members of each set, in the order of the sets' leaders.
pub(super) fn gather<T>(members: impl ExactSizeIterator<Item = T>, partition: &mut Partition) -> Vec<Vec<T>> {
    let mut groups: Vec<Vec<T>> = (0..members.len()).map(|_| Vec::new()).collect();
    for (index, member) in (0..).zip(members) {
        groups[partition.leader(index) as usize].push(member);
    }
    groups.retain(|group| !group.is_empty());
    groups
}

fn touch(metric: &impl Metric, a: [Point; 2], b: [Point; 2], tolerance: f64) -> bool {
    let crosses = |a, b| Piece::whole(a).crossing(metric, b).is_some();
    metric.bounds(&a).grown(tolerance).meets(&metric.bounds(&b))
        && (Piece::whole(a).may_reach(metric, b, tolerance) || (crosses(a, b) && crosses(b, a)))
}
