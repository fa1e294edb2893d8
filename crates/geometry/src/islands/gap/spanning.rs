//! The minimum spanning forest of landmasses, by Boruvka's method: in each round, every group takes
//! its shortest tie to another. A tree of boxes knows which of its nodes hold only one group, so
//! that a search never enters its own.

use super::points;
use super::tie::{Tie, is_within, squared_gap};
use crate::interrupt;
use crate::islands::Landmass;
use crate::islands::touching::capsule;
use crate::metric::{Bounds, Metric};
use crate::primitives::capsule::Capsule;
use crate::primitives::edge_tree::Run;
use crate::primitives::partition::Partition;
use geo::Coord;

const LEAF_EDGES: usize = 8;
/// A run that is this many times as long as it is wide is sought by its capsule too.
const SLENDER: f64 = 32.0;

/// The ties of the forest that are within `reach`.
pub(super) fn ties(metric: &impl Metric, landmasses: &[Landmass], reach: f64) -> Vec<[Coord; 2]> {
    if landmasses.len() < 2 {
        return Vec::new();
    }
    let runs = landmasses.iter().enumerate().flat_map(|(line, landmass)| {
        let count = landmass.ring.points.len() - 1;
        (0..count).step_by(LEAF_EDGES).map(move |first| Run { line, edges: first..count.min(first + LEAF_EDGES) })
    });
    let mut leaves = interrupt::collect(runs.map(|run| (metric.bounds(points(landmasses, &run)), run)));
    let mut tree = GroupTree { nodes: Vec::with_capacity(2 * leaves.len()), capsules: Vec::new() };
    tree.build(&mut leaves);
    let capsule_of = |run: &Run| capsule(metric, points(landmasses, run), 0.0);
    let if_slender = |run: &Run| Some(capsule_of(run)).filter(|own| own.length() > SLENDER * own.radius());
    let slender = interrupt::collect(leaves.iter().map(|(_, run)| if_slender(run)));
    if slender.iter().any(Option::is_some) {
        tree.wrap(capsule_of);
    }

    let (mut groups, mut ties) = (Partition::new(landmasses.len()), Vec::new());
    // No other group is nearer to a leaf than this. Groups only grow, so that stays true.
    let mut clearances = vec![0.0; leaves.len()];
    loop {
        tree.label(&mut groups);
        let mut best: Vec<Option<Tie>> = vec![None; landmasses.len()];
        for (((bounds, run), clearance), capsule) in leaves.iter().zip(&mut clearances).zip(&slender) {
            interrupt::check();
            let group = groups.leader(run.line as u32);
            let best = &mut best[group as usize];
            let mut radius = best.map_or(reach, |best| best.length);
            if *clearance > radius {
                continue;
            }
            tree.search(0, Seeker { bounds, capsule: capsule.as_ref(), group }, &mut radius, &mut |other, radius| {
                let tie = Tie::shortest(metric, landmasses, [run, other], radius);
                *best = tie.filter(|tie| tie.beats(best.as_ref())).or(*best);
                tie.map_or(radius, |tie| tie.length)
            });
            *clearance = best.map_or(f64::INFINITY, |best| best.length);
        }
        let before = ties.len();
        for tie in best.into_iter().flatten() {
            let [one, other] = tie.landmasses.map(|landmass| groups.leader(landmass as u32));
            if one != other {
                groups.join(one, other, |a, b| a < b);
                ties.push(tie.coords(metric));
            }
        }
        if ties.len() == before || ties.len() == landmasses.len() - 1 {
            return ties;
        }
    }
}

/// In preorder, so a fork's first child follows it.
struct GroupTree {
    nodes: Vec<Node>,
    /// One for each node, if any run is slender.
    capsules: Vec<Capsule>,
}

/// The run that a search starts from.
#[derive(Clone, Copy)]
struct Seeker<'a> {
    bounds: &'a Bounds,
    capsule: Option<&'a Capsule>,
    group: u32,
}

struct Node {
    bounds: Bounds,
    /// The group that all of its runs belong to.
    group: Option<u32>,
    content: Content,
}

enum Content {
    Leaf(Run),
    Fork { second: usize },
}

impl GroupTree {
    fn build(&mut self, leaves: &mut [(Bounds, Run)]) {
        interrupt::check();
        let (node, (bounds, run)) = (self.nodes.len(), leaves[0].clone());
        self.nodes.push(Node { bounds, group: None, content: Content::Leaf(run) });
        if leaves.len() == 1 {
            return;
        }
        let size = Bounds::around(leaves.iter().map(|(bounds, _)| bounds.centre())).size().to_array();
        let longest = (1..3).fold(0, |longest, axis| if size[axis] > size[longest] { axis } else { longest });
        let (half, along) = (leaves.len() / 2, |bounds: &Bounds| bounds.centre().to_array()[longest]);
        leaves.select_nth_unstable_by(half, |a, b| along(&a.0).total_cmp(&along(&b.0)));
        self.build(&mut leaves[..half]);
        let second = self.nodes.len();
        self.build(&mut leaves[half..]);
        let bounds = self.nodes[node + 1].bounds.union(self.nodes[second].bounds);
        self.nodes[node] = Node { bounds, group: None, content: Content::Fork { second } };
    }

    fn wrap(&mut self, capsule_of: impl Fn(&Run) -> Capsule) {
        self.capsules = vec![Capsule::default(); self.nodes.len()];
        for node in (0..self.nodes.len()).rev() {
            interrupt::poll(node);
            self.capsules[node] = match self.nodes[node].content {
                Content::Leaf(ref run) => capsule_of(run),
                Content::Fork { second } => self.capsules[node + 1].union(self.capsules[second]),
            };
        }
    }

    fn label(&mut self, groups: &mut Partition) {
        for node in (0..self.nodes.len()).rev() {
            interrupt::poll(node);
            self.nodes[node].group = match self.nodes[node].content {
                Content::Leaf(ref run) => Some(groups.leader(run.line as u32)),
                Content::Fork { second } => {
                    self.nodes[node + 1].group.filter(|&group| self.nodes[second].group == Some(group))
                }
            };
        }
    }

    /// Visits the runs of other groups within `radius` of a group's box, near ones first. Each
    /// visit gives the new radius.
    fn search(&self, node: usize, from: Seeker, radius: &mut f64, visit: &mut impl FnMut(&Run, f64) -> f64) {
        let Node { bounds, group, content } = &self.nodes[node];
        let beside = |node: usize| from.capsule.map_or(0.0, |capsule| capsule.gap(&self.capsules[node]));
        if *group == Some(from.group) || !is_within(bounds, from.bounds, *radius) || beside(node) > *radius {
            return;
        }
        match *content {
            Content::Leaf(ref run) => *radius = visit(run, *radius),
            Content::Fork { second } => {
                let gap = |child: usize| squared_gap(&self.nodes[child].bounds, from.bounds).max(beside(child).powi(2));
                for child in if gap(node + 1) <= gap(second) { [node + 1, second] } else { [second, node + 1] } {
                    self.search(child, from, radius, visit);
                }
            }
        }
    }
}
