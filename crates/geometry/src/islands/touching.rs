//! Which strokes touch or cross. This is decided in space, since a figure with parts all over the
//! globe fits no one chart.

use super::Trace;
use super::partition::Partition;
use crate::edge_tree::{EdgeTree, Pairing, Run};
use crate::metric::{Bounds, Metric, Piece, Point};
use std::ops::ControlFlow;

/// The traces in connected groups. Groups and their members keep the order of the input.
pub(super) fn groups(metric: &impl Metric, traces: Vec<Trace>) -> Vec<Vec<Trace>> {
    if traces.len() == 1 {
        return vec![traces];
    }
    let tolerance =
        metric.touch(Bounds::around(traces.iter().flat_map(|trace| trace.points.iter().copied())).magnitude());
    let points = |run: &Run| &traces[run.line].points[run.vertices()];
    let tree = EdgeTree::new(traces.iter().map(Trace::edge_count), |run| metric.bounds(points(run)).grown(tolerance));
    let mut partition = Partition::new(traces.len());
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
    let mut groups: Vec<Vec<Trace>> = traces.iter().map(|_| Vec::new()).collect();
    for (index, trace) in traces.into_iter().enumerate() {
        groups[partition.leader(index as u32) as usize].push(trace);
    }
    groups.retain(|group| !group.is_empty());
    groups
}

fn touch(metric: &impl Metric, a: [Point; 2], b: [Point; 2], tolerance: f64) -> bool {
    let crosses = |a, b| Piece::whole(a).crossing(metric, b).is_some();
    metric.bounds(&a).grown(tolerance).meets(&metric.bounds(&b))
        && (Piece::whole(a).may_reach(metric, b, tolerance) || (crosses(a, b) && crosses(b, a)))
}
