//! The shortest flights from a piece of one edge to both ends of a diagonal.
//!
//! They share a stem up to the *apex* and then part into two concave chains. The source is a node
//! like any other, whose distance to a point is that of its nearest point; it acts as an apex at
//! infinity behind the edge. The funnel is a slice of an array, so tangents are found by bisection,
//! and each step overwrites one slot, so a depth-first search can undo it.

use crate::metric::{Metric, Piece, Point};
use crate::orient::orient;
use crate::shore::Shore;

const SOURCE: u32 = 0;

/// The end of a shortest flight.
#[derive(Clone, Copy)]
pub(super) struct Node {
    pub vertex: u32,
    pub parent: u32,
    /// Infinite if certainly out of range.
    pub distance: f64,
    /// The fraction of the source edge at which the flight starts.
    pub start: f64,
    /// The last segment comes from vertex `behind`, or from `lean` of the way along its edge on
    /// the chart. That point is never computed, so side tests see only vertices of the input.
    behind: u32,
    lean: f64,
}

/// Slots of the array: `left..=right` is the funnel, as seen from the source.
#[derive(Clone, Copy)]
pub(super) struct Mouth {
    pub left: usize,
    pub apex: usize,
    pub right: usize,
}

/// A new node, and the slot of the node that it hangs from.
#[derive(Clone, Copy)]
pub(super) struct Tangent {
    pub node: u32,
    slot: usize,
}

pub(super) struct Funnel<'a, M> {
    pub shore: &'a Shore<M>,
    pub source: Piece,
    pub range: f64,
    source_edge: u32,
    nodes: Vec<Node>,
    slots: Vec<u32>,
    overwritten: Vec<(u32, u32)>,
}

impl<'a, M: Metric> Funnel<'a, M> {
    pub fn new(shore: &'a Shore<M>) -> Self {
        // Each triangle moves an end by one slot at most. Pages that stay untouched cost nothing.
        let slots = vec![0; 2 * shore.ring.points.len() + 3];
        Self {
            shore,
            source: Piece::default(),
            range: 0.0,
            source_edge: 0,
            nodes: Vec::new(),
            slots,
            overwritten: Vec::new(),
        }
    }

    /// Starts over from part of an edge, looking out to sea.
    pub fn open(&mut self, edge: u32, fractions: [f64; 2], range: f64) -> Mouth {
        let metric = &self.shore.metric;
        let ends = [self.point(edge), self.point(edge + 1)];
        (self.source, self.source_edge, self.range) = (Piece::new(metric, ends, fractions), edge, range);
        self.nodes.clear();
        self.overwritten.clear();
        let [left, right] = [0, 1].map(|side| Node {
            vertex: edge + side as u32,
            parent: SOURCE,
            distance: metric.distance(self.source.end(side), ends[side]),
            start: fractions[side],
            behind: edge + 1 - side as u32,
            lean: 0.0,
        });
        self.nodes.extend([Node { distance: 0.0, ..right }, left, right]);
        let apex = self.slots.len() / 2;
        self.slots[apex - 1..=apex + 1].copy_from_slice(&[1, SOURCE, 2]);
        Mouth { left: apex - 1, apex, right: apex + 1 }
    }

    /// Opens a funnel into the pocket under `lid`, for a flight that goes on from `parent` along
    /// the hull and reaches the lid's near end after `distance` in all.
    pub fn open_lid(&mut self, parent: u32, lid: [u32; 2], distance: f64) -> Mouth {
        let near = self.push(Node { vertex: lid[0], parent, distance, ..self.nodes[parent as usize] });
        let far = self.hang(near, lid[1]);
        let apex = self.slots.len() / 2;
        self.write(apex, near);
        self.write(apex - 1, far);
        Mouth { left: apex - 1, apex, right: apex }
    }

    #[inline]
    pub fn id(&self, slot: usize) -> u32 {
        self.slots[slot]
    }

    #[inline]
    pub fn node(&self, id: u32) -> &Node {
        &self.nodes[id as usize]
    }

    #[inline]
    pub fn at(&self, slot: usize) -> &Node {
        self.node(self.slots[slot])
    }

    pub fn is_source(id: u32) -> bool {
        id == SOURCE
    }

    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    #[inline]
    pub fn point(&self, vertex: u32) -> Point {
        self.shore.ring.points[vertex as usize]
    }

    /// What a flight's last segment starts from, if it leaves this node.
    #[inline]
    pub fn origin(&self, id: u32) -> Piece {
        if id == SOURCE { self.source } else { Piece::at(self.point(self.node(id).vertex)) }
    }

    /// Positive if `vertex` is left of the ray that goes on from the node's last segment.
    #[inline]
    pub fn side(&self, node: &Node, vertex: u32) -> f64 {
        let flat = |vertex: u32| self.shore.ring.flat[vertex as usize];
        let from = |behind: u32| orient(flat(behind), flat(node.vertex), flat(vertex));
        if node.lean == 0.0 {
            from(node.behind)
        } else {
            (1.0 - node.lean) * from(node.behind) + node.lean * from(node.behind + 1)
        }
    }

    /// Finds the shortest flight to the third corner of the triangle across the mouth.
    #[inline]
    pub fn tangent(&mut self, mouth: Mouth, vertex: u32) -> Tangent {
        let is_left = |id: &u32| self.side(self.node(*id), vertex) > 0.0;
        let is_right = |id: &u32| self.side(self.node(*id), vertex) < 0.0;
        let slot = if mouth.left < mouth.apex && is_left(&self.slots[mouth.apex - 1]) {
            mouth.left + self.slots[mouth.left..mouth.apex - 1].partition_point(|id| !is_left(id))
        } else if mouth.apex < mouth.right && is_right(&self.slots[mouth.apex + 1]) {
            mouth.apex + 1 + self.slots[mouth.apex + 2..=mouth.right].partition_point(is_right)
        } else {
            mouth.apex
        };
        Tangent { node: self.hang(self.slots[slot], vertex), slot }
    }

    #[inline]
    fn hang(&mut self, parent: u32, vertex: u32) -> u32 {
        let (metric, point, stem) = (&self.shore.metric, self.point(vertex), *self.node(parent));
        let (start, origin, behind, lean) = if parent == SOURCE {
            let (start, origin) = self.source.nearest(metric, point);
            let (behind, lean) = self.chart_position(start);
            (start, origin, behind, lean)
        } else {
            (stem.start, self.point(stem.vertex), stem.vertex, 0.0)
        };
        let left = self.range - stem.distance;
        let is_near = left >= 0.0 && metric.squared_chord(origin, point) <= 2.0 * left * left;
        let distance = if is_near { stem.distance + metric.distance(origin, point) } else { f64::INFINITY };
        self.push(Node { vertex, parent, distance, start, behind, lean })
    }

    #[inline]
    fn chart_position(&self, fraction: f64) -> (u32, f64) {
        if fraction == 0.0 || fraction == 1.0 {
            return (self.source_edge + fraction as u32, 0.0);
        }
        let depth = |vertex: u32| self.shore.chart.depth(self.point(vertex));
        let (near, far) = ((1.0 - fraction) * depth(self.source_edge), fraction * depth(self.source_edge + 1));
        (self.source_edge, far / (near + far))
    }

    #[inline]
    fn push(&mut self, node: Node) -> u32 {
        self.nodes.push(node);
        self.nodes.len() as u32 - 1
    }

    /// The funnel to the diagonal from the mouth's left end to the new node.
    #[inline]
    pub fn keep_left(&mut self, mouth: Mouth, tangent: Tangent) -> Mouth {
        self.write(tangent.slot + 1, tangent.node);
        Mouth { left: mouth.left, apex: mouth.apex.min(tangent.slot), right: tangent.slot + 1 }
    }

    /// The funnel to the diagonal from the new node to the mouth's right end.
    #[inline]
    pub fn keep_right(&mut self, mouth: Mouth, tangent: Tangent) -> Mouth {
        self.write(tangent.slot - 1, tangent.node);
        Mouth { left: tangent.slot - 1, apex: mouth.apex.max(tangent.slot), right: mouth.right }
    }

    #[inline]
    fn write(&mut self, slot: usize, id: u32) {
        self.overwritten.push((slot as u32, std::mem::replace(&mut self.slots[slot], id)));
    }

    /// A state of the array that [`Self::rewind`] can return to.
    #[inline]
    pub fn mark(&self) -> usize {
        self.overwritten.len()
    }

    #[inline]
    pub fn rewind(&mut self, mark: usize) {
        for (slot, id) in self.overwritten.drain(mark..).rev() {
            self.slots[slot as usize] = id;
        }
    }

    /// False only if all of the diagonal across the mouth is out of range.
    #[inline]
    pub fn may_reach(&self, mouth: Mouth) -> bool {
        let (left, right) = (self.at(mouth.left), self.at(mouth.right));
        if left.distance <= self.range || right.distance <= self.range {
            return true;
        }
        let reach = self.range - self.at(mouth.apex).distance;
        reach >= 0.0
            && self.origin(self.id(mouth.apex)).may_reach(
                &self.shore.metric,
                [self.point(left.vertex), self.point(right.vertex)],
                reach,
            )
    }
}
