//! Drops what lies inside another shore: lakes, islets in lagoons, rivers.

use super::Landmass;
use crate::metric::{Bounds, Metric};
use crate::primitives::edge_tree::EdgeTree;
use crate::primitives::region::Region;
use std::cell::LazyCell;

/// No two landmasses touch, so one vertex tells where all of one lies.
pub(super) fn outermost(metric: &impl Metric, landmasses: Vec<Landmass>) -> Vec<Landmass> {
    if landmasses.len() < 2 {
        return landmasses;
    }
    let sample = |index: usize| landmasses[index].ring.points[0];
    let samples = EdgeTree::new(landmasses.iter().map(|_| 1), |run| Bounds::at(sample(run.line)));
    let mut is_inland = vec![false; landmasses.len()];
    for (index, Landmass { chart, ring, .. }) in landmasses.iter().enumerate() {
        if is_inland[index] {
            continue;
        }
        let land = LazyCell::new(|| Region::new(vec![ring.flat.clone()]));
        samples.meeting(&chart.cover(metric, ring.points.iter().copied()), |run| {
            let point = sample(run.line);
            if run.line != index && !is_inland[run.line] && chart.depth(point) > 0.0 {
                is_inland[run.line] = land.holds(chart.flatten(point), 0.0);
            }
        });
    }
    landmasses.into_iter().zip(is_inland).filter_map(|(landmass, is_inland)| (!is_inland).then_some(landmass)).collect()
}
