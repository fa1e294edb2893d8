//! Closed lines among the obstacles. Each is a wall and no area, though maps often draw a zone so.

use super::layer::cover;
use crate::metric::{Bounds, Metric};
use crate::primitives::edge_tree::{EdgeTree, Run};
use crate::primitives::region::Region;
use crate::shore::Shore;
use crate::{Figure, Notice, interrupt};
use std::cell::LazyCell;

/// A vertex within this many touches of a line is on it, as when an island's own outline is among the obstacles.
const ON_LINE_TOUCHES: f64 = 8.0;

/// The notice for the first vertex of `shores` that is found inside a closed line of `obstacles`, however far away.
pub(crate) fn enclosed_shore<M: Metric>(metric: &M, obstacles: &Figure, shores: &[Shore<M>]) -> Option<Notice> {
    let bounds = |run: &Run| metric.bounds(&shores[run.line].ring.points[run.vertices()]);
    let edges = LazyCell::new(|| EdgeTree::new(shores.iter().map(|shore| shore.lap() as usize), bounds));
    obstacles.lines().map(|line| &line.coords).find_map(|line| {
        interrupt::check();
        if line.len() < 4 || metric.point(line[0]) != metric.point(line[line.len() - 1]) {
            return None;
        }
        let inside = LazyCell::new(|| {
            let points = interrupt::collect(line.iter().map(|&coord| metric.point(coord)));
            let chart = metric.chart(points.iter().copied())?;
            let flat = interrupt::collect(points.into_iter().map(|point| chart.flatten(point)));
            let magnitude = Bounds::of(&flat).magnitude();
            let tolerance = chart.scale(metric, ON_LINE_TOUCHES * metric.touch(magnitude), magnitude);
            Some((chart, Region::new(vec![flat]), tolerance))
        });
        let mut found = None;
        edges.any(&cover(metric, line), |run| {
            let (Some((chart, region, tolerance)), ring) = (&*inside, &shores[run.line].ring) else { return true };
            let is_inside = |&vertex: &usize| {
                chart.depth(ring.points[vertex]) > 0.0
                    && region.surrounds(chart.flatten(ring.points[vertex]), *tolerance)
            };
            found = run.edges.clone().find(is_inside).map(|vertex| ring.coords[vertex]);
            found.is_some()
        });
        found.map(Notice::InsideClosedLine)
    })
}
