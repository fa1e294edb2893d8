//! The cheapest closed walk that gains one lap.
//!
//! Unrolled, such a walk crosses the cut for a last time. From that landing on it stays ahead of
//! the cut, until it lands on the same berth a lap later. The cheapest walk from *any* landing of a
//! group to *any* of them a lap later bounds all such walks from the group. If it ends on the berth
//! where it began, it is the group's best. If not, the group is split between the two.

use super::cost::Total;
use super::graph::{Cut, Fit, Graph, WORD, slots_of};
use crate::interrupt;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The laps that a search starts with. Walks that go beyond them, and come back, nearly always cost too much.
const FIRST_LAPS: usize = 4;
/// The laps are not doubled past this many slots.
const MOST_SLOTS: usize = 1 << 20;

#[derive(Clone)]
pub(crate) struct ClosedWalk {
    /// The last is the first again, a lap on.
    pub slots: Vec<usize>,
    pub total: Total,
    /// That of its least sure leg.
    pub fit: Fit,
}

pub(crate) struct Outcome {
    pub best: Option<ClosedWalk>,
    /// Proved: no closed walk has a smaller total.
    pub bound: Total,
    /// The farthest berth that the cut leads to, or the berth before it. None if legs lead on for ever.
    pub dead_end: Option<usize>,
}

/// Searches the legs that fit at least as surely as `fit`.
pub(super) fn cheapest_lap(graph: &Graph, fit: Fit, price: impl Fn(usize) -> f64) -> Outcome {
    let cut = graph.narrowest_cut();
    // A walk that runs ahead and comes back passes the cut both ways in each lap. If it lands on
    // the same two berths in two laps, what lies between them can be left out.
    let enough_laps = cut.landings.len().saturating_mul(graph.berths()) + FIRST_LAPS;
    let mut laps = FIRST_LAPS;
    loop {
        let slots = laps * graph.stride();
        let mut search = Search {
            graph,
            cut: &cut,
            fit,
            price: &price,
            seen: vec![0; slots / WORD],
            goals: vec![0; slots / WORD],
            previous: vec![0; slots],
            escape: Total::ENDLESS,
            farthest: None,
        };
        let best = search.closed_walk();
        let total = best.as_ref().map_or(Total::ENDLESS, |walk| walk.total);
        let bound = if laps >= enough_laps { total } else { total.min(search.escape) };
        if bound == total || 2 * slots > MOST_SLOTS {
            let before_cut = (cut.berth + graph.berths() - 1) % graph.berths();
            let farthest = search.farthest.map_or(before_cut, |slot| slot % graph.stride());
            return Outcome { best, bound, dead_end: (search.escape == Total::ENDLESS).then_some(farthest) };
        }
        laps *= 2;
    }
}

struct Search<'a, P> {
    graph: &'a Graph,
    cut: &'a Cut,
    fit: Fit,
    price: P,
    /// Sets of slots, as bits.
    seen: Vec<u64>,
    goals: Vec<u64>,
    /// The slot that each one was reached from. A start names itself.
    previous: Vec<usize>,
    /// The least total with which a walk left the laps at hand.
    escape: Total,
    farthest: Option<usize>,
}

impl<P: Fn(usize) -> f64> Search<'_, P> {
    fn closed_walk(&mut self) -> Option<ClosedWalk> {
        let (mut best, mut limit) = (None, Total::ENDLESS);
        // Of groups with one bound, the smallest is the likeliest to close.
        let mut groups =
            BinaryHeap::from([Reverse((Total::default(), self.cut.landings.len(), &self.cut.landings[..]))]);
        while let Some(Reverse((_, _, group))) = groups.pop().filter(|group| group.0.0 < limit) {
            let Some(walk) = self.open_walk(group, limit) else { continue };
            let ends = [walk.slots[0], walk.slots[walk.slots.len() - 1] - self.graph.stride()];
            if ends[0] == ends[1] {
                limit = walk.total;
                best = Some(walk);
            } else {
                let [start, end] = ends.map(|end| group.partition_point(|&slot| slot < end));
                let halves = group.split_at((start + end).div_ceil(2));
                groups.extend([halves.0, halves.1].map(|half| Reverse((walk.total, half.len(), half))));
            }
        }
        best
    }

    /// Dijkstra's search from any slot of `group` to any of them a lap on, for a total under
    /// `limit`. Prices are paid at the berths, so the first leg to reach a slot is the best.
    fn open_walk(&mut self, group: &[usize], limit: Total) -> Option<ClosedWalk> {
        let (stride, mut queue) = (self.graph.stride(), BinaryHeap::new());
        self.goals.fill(0);
        self.seen.fill(0);
        self.seen[..self.cut.berth / WORD].fill(u64::MAX);
        self.seen[self.cut.berth / WORD] = bit(self.cut.berth) - 1;
        for &slot in group {
            self.seen[slot / WORD] |= bit(slot);
            self.goals[(slot + stride) / WORD] |= bit(slot);
            self.previous[slot] = slot;
            queue.push(Reverse((self.after_landing(Total::default(), slot), slot)));
        }
        while let Some(Reverse((total, slot))) = queue.pop().filter(|label| label.0.0 < limit) {
            interrupt::check();
            self.farthest = self.farthest.max(Some(slot));
            let (berth, mut goal) = (slot % stride, None);
            for block in self.graph.blocks(berth).iter().filter(|block| block.fit <= self.fit) {
                let Some(word) = ((slot - berth) / WORD).checked_add_signed(block.word as isize) else { continue };
                let Some(&seen) = self.seen.get(word) else {
                    self.escape = self.escape.min(total);
                    continue;
                };
                goal = goal.or(slots_of(word, block.mask & self.goals[word]).next());
                for next in slots_of(word, block.mask & !seen) {
                    self.previous[next] = slot;
                    queue.push(Reverse((self.after_landing(total, next), next)));
                }
                self.seen[word] |= block.mask;
            }
            if let Some(goal) = goal {
                return Some(self.walk_through(slot, goal, total));
            }
        }
        None
    }

    fn after_landing(&self, total: Total, slot: usize) -> Total {
        let berth = slot % self.graph.stride();
        if self.graph.is_waypoint(berth) { total } else { total.plus((self.price)(berth)) }
    }

    /// The walk to `last`, and on to its own start if that is in reach, or else to `goal`.
    fn walk_through(&self, last: usize, goal: usize, total: Total) -> ClosedWalk {
        let back = |&slot: &usize| Some(self.previous[slot]).filter(|&previous| previous != slot);
        let mut slots: Vec<usize> = std::iter::successors(Some(last), back).collect();
        slots.reverse();
        let home = slots[0] + self.graph.stride();
        slots.push(if self.graph.fit(last, home).is_some_and(|fit| fit <= self.fit) { home } else { goal });
        let fits = slots.windows(2).filter_map(|leg| self.graph.fit(leg[0], leg[1]));
        ClosedWalk { fit: fits.max().unwrap_or(self.fit), slots, total }
    }
}

fn bit(slot: usize) -> u64 {
    1 << (slot % WORD)
}
