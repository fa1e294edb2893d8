//! Walks round the outside of a plane graph.

use super::noding::Graph;
use crate::interrupt;
use crate::primitives::orient::{clockwise_order, precedes};
use crate::primitives::partition::Partition;
use geo::Coord;
use std::cmp::Ordering;
use std::collections::BTreeMap;

/// The outer face of one connected part.
#[derive(Default)]
pub(super) struct Face {
    /// Closed, clockwise, from the least node. A jetty is walked out and back.
    pub ring: Vec<u32>,
    /// The strokes of the part, in order.
    pub walks: Vec<usize>,
    pub loose_ends: Vec<u32>,
    pub has_cycle: bool,
}

/// Each node's neighbours, clockwise from straight up.
pub(super) struct RotationSystem<'a> {
    graph: &'a Graph,
    starts: Vec<usize>,
    neighbours: Vec<u32>,
    order: Box<dyn Fn(u32, u32, u32) -> Ordering + 'a>,
}

impl<'a> RotationSystem<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        let flat = |node: u32| graph.flat[node as usize];
        Self::ordered_by(graph, move |node, a, b| clockwise_order(flat(node), flat(a), flat(b)))
    }

    /// For a graph on a curved surface: `order` takes a node, and two of its neighbours to compare.
    pub fn ordered_by(graph: &'a Graph, order: impl Fn(u32, u32, u32) -> Ordering + 'a) -> Self {
        let spokes = || {
            let edges = graph.walks.iter().flat_map(|walk| walk.windows(2)).filter(|edge| edge[0] != edge[1]);
            edges
                .flat_map(|edge| [(edge[0] as usize, edge[1]), (edge[1] as usize, edge[0])])
                .inspect(|spoke| interrupt::poll(spoke.0))
        };
        let mut ends = vec![0; graph.flat.len() + 1];
        spokes().for_each(|(node, _)| ends[node + 1] += 1);
        for node in 1..ends.len() {
            ends[node] += ends[node - 1];
        }
        let mut unsorted = vec![0; ends[graph.flat.len()]];
        for (node, neighbour) in spokes() {
            unsorted[ends[node]] = neighbour;
            ends[node] += 1;
        }
        let (mut starts, mut neighbours) = (vec![0], Vec::with_capacity(unsorted.len()));
        for node in 0..graph.flat.len() {
            interrupt::poll(node);
            let rotation = &mut unsorted[node.checked_sub(1).map_or(0, |before| ends[before])..ends[node]];
            rotation.sort_unstable_by(|&a, &b| order(node as u32, a, b));
            neighbours.extend(rotation.chunk_by(|a, b| a == b).map(|copies| copies[0]));
            starts.push(neighbours.len());
        }
        Self { graph, starts, neighbours, order: Box::new(order) }
    }

    fn rotation(&self, node: u32) -> &[u32] {
        &self.neighbours[self.starts[node as usize]..self.starts[node as usize + 1]]
    }

    fn spoke(&self, node: u32, neighbour: u32) -> usize {
        self.rotation(node).partition_point(|&other| (self.order)(node, other, neighbour).is_lt())
    }

    pub fn flat(&self, node: u32) -> Coord {
        self.graph.flat[node as usize]
    }

    /// The ends of each edge, in both directions. These half-edges are numbered in this order.
    pub fn half_edges(&self) -> impl Iterator<Item = [u32; 2]> {
        let nodes = (0..self.graph.flat.len() as u32).inspect(|&node| interrupt::poll(node as usize));
        nodes.flat_map(|from| self.rotation(from).iter().map(move |&to| [from, to]))
    }

    pub fn half_edge(&self, from: u32, to: u32) -> u32 {
        (self.starts[from as usize] + self.spoke(from, to)) as u32
    }

    /// The half-edges that leave `node`, clockwise from one of them and ending with it.
    pub fn clockwise_from(&self, node: u32, half_edge: u32) -> impl Iterator<Item = u32> {
        let [first, end] = [node, node + 1].map(|node| self.starts[node as usize] as u32);
        (half_edge + 1..end).chain(first..=half_edge)
    }

    /// One that has the outside of all edges on its left.
    pub fn outermost_half_edge(&self) -> Option<u32> {
        let nodes = (0..self.graph.flat.len() as u32).filter(|&node| !self.rotation(node).is_empty());
        let least = nodes.reduce(|least, node| if precedes(self.flat(node), self.flat(least)) { node } else { least });
        least.map(|node| self.starts[node as usize] as u32)
    }

    pub fn outer_faces(&self) -> Vec<Face> {
        let flat = &self.graph.flat;
        let mut parts = Partition::new(flat.len());
        for edge in self.graph.walks.iter().flat_map(|walk| walk.windows(2)) {
            interrupt::poll(edge[0] as usize);
            parts.join(edge[0], edge[1], |a, b| precedes(flat[a as usize], flat[b as usize]));
        }
        // Twice the edges less twice the nodes, which is negative only for a tree.
        let mut faces: BTreeMap<u32, (Face, i64)> = BTreeMap::new();
        for (index, walk) in self.graph.walks.iter().enumerate() {
            faces.entry(parts.leader(walk[0])).or_default().0.walks.push(index);
        }
        for node in 0..flat.len() as u32 {
            interrupt::poll(node as usize);
            let degree = self.rotation(node).len();
            if degree != 2
                && let Some((face, surplus)) = faces.get_mut(&parts.leader(node))
            {
                *surplus += degree as i64 - 2;
                if degree <= 1 {
                    face.loose_ends.push(node);
                }
            }
        }
        faces
            .into_iter()
            .map(|(least, (face, surplus))| Face { ring: self.walk_round(least), has_cycle: surplus >= 0, ..face })
            .collect()
    }

    /// Keeps the water on the left by taking the leftmost turn at every node.
    fn walk_round(&self, least: u32) -> Vec<u32> {
        let Some(&second) = self.rotation(least).first() else { return vec![least; 2] };
        let (mut ring, mut from, mut node) = (vec![least], least, second);
        loop {
            interrupt::poll(ring.len());
            ring.push(node);
            let rotation = self.rotation(node);
            (from, node) = (node, rotation[(self.spoke(node, from) + 1) % rotation.len()]);
            if (from, node) == (least, second) {
                return ring;
            }
        }
    }

    /// The first node of a walk at which it passes through itself, rather than touching.
    pub fn first_crossing(&self, walk: &[u32], is_closed: bool) -> Option<u32> {
        let last = walk.len() - 1;
        let junctions = || {
            let passed = usize::from(!is_closed)..last;
            passed.filter(|&index| self.rotation(walk[index]).len() >= 4).inspect(|&index| interrupt::poll(index))
        };
        let pass = |index: usize| {
            let [a, b] =
                [walk[(index + last - 1) % last], walk[index + 1]].map(|neighbour| self.spoke(walk[index], neighbour));
            (a.min(b), a.max(b))
        };
        let mut visits: Vec<(u32, usize)> = junctions().map(|index| (walk[index], index)).collect();
        interrupt::sort_by(&mut visits, Ord::cmp);
        let crosses = |index: usize| {
            let (a, b) = pass(index);
            let here = visits[visits.partition_point(|visit| visit.0 < walk[index])..]
                .iter()
                .take_while(|visit| visit.0 == walk[index]);
            here.map(|visit| pass(visit.1)).any(|(c, d)| (a < c && c < b && b < d) || (c < a && a < d && d < b))
        };
        junctions().find(|&index| crosses(index)).map(|index| walk[index])
    }
}
