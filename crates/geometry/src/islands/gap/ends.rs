//! Joins the loose ends of lines in pairs, the nearest first. Joining all that are within the gap
//! would wall off every bay that has a seam on both sides.

use crate::interrupt;
use crate::islands::Landmass;
use crate::metric::{Bounds, Metric, Point};
use crate::primitives::edge_tree::EdgeTree;
use crate::primitives::orient::sweep_order;
use crate::primitives::partition::Partition;
use geo::Coord;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A line under this many times as long as a join does not come back to it: it is only short.
const DETOUR: f64 = 2.0;

struct End {
    coord: Coord,
    point: Point,
    landmass: u32,
}

struct Matching<'a, M> {
    metric: &'a M,
    reach: f64,
    ends: Vec<End>,
    tree: EdgeTree,
    is_joined: Vec<bool>,
    /// The landmasses that are joined so far, and the length of each chain, under its leader.
    chains: Partition,
    lengths: Vec<f64>,
    joins: Vec<[Coord; 2]>,
}

pub(super) fn joins(
    metric: &impl Metric,
    landmasses: &[Landmass],
    mut line_ends: Vec<Coord>,
    reach: f64,
) -> Vec<[Coord; 2]> {
    interrupt::sort_by(&mut line_ends, |&a, &b| sweep_order(a, b));
    let (mut ends, mut lengths) = (Vec::new(), vec![0.0; landmasses.len()]);
    for (index, Landmass { ring, .. }) in landmasses.iter().enumerate().filter(|(_, land)| !land.loose_ends.is_empty())
    {
        let lap = ring.points.len() - 1;
        for vertex in 0..lap {
            interrupt::poll(vertex);
            let (coord, point, next) = (ring.coords[vertex], ring.points[vertex], ring.points[vertex + 1]);
            lengths[index] += 0.5 * metric.distance(point, next);
            let is_tip = ring.points[(vertex + lap - 1) % lap] == next;
            if is_tip && line_ends.binary_search_by(|&end| sweep_order(end, coord)).is_ok() {
                ends.push(End { coord, point, landmass: index as u32 });
            }
        }
    }
    interrupt::sort_by(&mut ends, |a, b| sweep_order(a.coord, b.coord));
    let mut matching = Matching {
        metric,
        reach,
        tree: EdgeTree::new(ends.iter().map(|_| 1), |run| Bounds::at(ends[run.line].point)),
        is_joined: vec![false; ends.len()],
        ends,
        chains: Partition::new(landmasses.len()),
        lengths: lengths.clone(),
        joins: Vec::new(),
    };
    // A short piece must find its neighbours before it may close on itself.
    matching.pair_up(DETOUR);
    matching.pair_up(0.0);
    matching.join_odd_ends(&lengths);
    matching.joins
}

impl<M: Metric> Matching<'_, M> {
    /// Joins free ends. A chain closes on itself only if it is `detour` times as long as the join.
    fn pair_up(&mut self, detour: f64) {
        let mut queue: BinaryHeap<_> = (0..self.ends.len()).map(|end| Reverse((0, end, None))).collect();
        while let Some(Reverse((_, end, proposed))) = queue.pop() {
            if self.is_joined[end] {
                continue;
            }
            let chain = self.chains.leader(self.ends[end].landmass);
            let (ends, is_joined, chains) = (&self.ends, &self.is_joined, &mut self.chains);
            let chain_length = self.lengths[chain as usize];
            let partner = nearest(self.metric, &self.tree, ends, end, self.reach, |other, distance| {
                !is_joined[other] && (chains.leader(ends[other].landmass) != chain || chain_length > detour * distance)
            });
            match partner {
                Some((_, other)) if proposed == Some(other) => self.join(end, other),
                // The bits of a length sort as it does.
                Some((distance, other)) => queue.push(Reverse((distance.to_bits(), end, Some(other)))),
                None => {}
            }
        }
    }

    /// Where three lines meet, one end is left over. `lengths` are those of the landmasses.
    fn join_odd_ends(&mut self, lengths: &[f64]) {
        for end in 0..self.ends.len() {
            let reach = self.reach.min(lengths[self.ends[end].landmass as usize] / DETOUR);
            if !self.is_joined[end]
                && let Some((_, other)) = nearest(self.metric, &self.tree, &self.ends, end, reach, |_, _| true)
            {
                self.join(end, other);
            }
        }
    }

    fn join(&mut self, one: usize, other: usize) {
        (self.is_joined[one], self.is_joined[other]) = (true, true);
        self.joins.push([one, other].map(|end| self.ends[end].coord));
        let [one, other] = [one, other].map(|end| self.chains.leader(self.ends[end].landmass));
        if one != other {
            self.chains.join(one, other, |a, b| a < b);
            self.lengths[one.min(other) as usize] += self.lengths[one.max(other) as usize];
        }
    }
}

/// The distance to the nearest other end within `reach` that `accepts` takes, and that end.
fn nearest(
    metric: &impl Metric,
    tree: &EdgeTree,
    ends: &[End],
    from: usize,
    reach: f64,
    mut accepts: impl FnMut(usize, f64) -> bool,
) -> Option<(f64, usize)> {
    let mut best = (reach, usize::MAX);
    tree.around(ends[from].point, reach, |run| {
        let candidate = (metric.distance(ends[from].point, ends[run.line].point), run.line);
        if run.line != from && candidate < best && accepts(run.line, candidate.0) {
            best = candidate;
        }
        best.0 * (1.0 + 4.0 * f64::EPSILON)
    });
    (best.1 != usize::MAX).then_some(best)
}
