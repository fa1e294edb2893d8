//! The shortest flights from a piece of one edge to both ends of a diagonal.
//!
//! They share a stem up to the *apex* and then part into two concave chains. The source is a node
//! like any other, whose distance to a point is that of its nearest point; it acts as an apex at
//! infinity behind the edge. The funnel is a slice of an array, so tangents are found by bisection,
//! and each step overwrites one slot, so a depth-first search can undo it.

use crate::metric::{Metric, Piece, Point};
use crate::primitives::orient::orient;
use crate::shore::Shore;
use geo::Coord;

const SOURCE: u32 = 0;

/// The end of a shortest flight.
#[derive(Clone, Copy)]
pub(super) struct Node {
    pub vertex: u32,
    pub parent: u32,
    /// It may be infinite once it is out of range.
    pub distance: f64,
    /// The fraction of the source edge at which the flight starts.
    pub start: f64,
    ray: Ray,
}

/// The line that goes on from the last segment of a flight, on the chart.
#[derive(Clone, Copy)]
struct Ray {
    tip: Coord,
    direction: Coord,
    /// A bound on the error of a side test, per unit of distance from the tip.
    doubt: f64,
    /// The segment comes from vertex `behind`, or from `lean` of the way along its edge. That
    /// point is never computed, so a test in doubt is settled on vertices of the input alone.
    behind: u32,
    lean: f64,
}

impl Ray {
    #[inline(always)]
    fn new(flat: &[Coord], behind: u32, lean: f64, vertex: u32) -> Self {
        let (from, tip) = (flat[behind as usize], flat[vertex as usize]);
        let (span, shift) =
            (tip - from, if lean == 0.0 { Coord::zero() } else { (flat[behind as usize + 1] - from) * lean });
        let doubt = 4.0 * f64::EPSILON * (span.x.abs() + span.y.abs() + shift.x.abs() + shift.y.abs());
        Self { tip, direction: span - shift, doubt, behind, lean }
    }

    #[inline(always)]
    fn side(&self, flat: &[Coord], point: Coord) -> f64 {
        let offset = point - self.tip;
        let side = self.direction.x * offset.y - self.direction.y * offset.x;
        if side.abs() >= self.doubt * (offset.x.abs() + offset.y.abs()) { side } else { self.side_exactly(flat, point) }
    }

    #[cold]
    fn side_exactly(&self, flat: &[Coord], point: Coord) -> f64 {
        let from = |behind: u32| orient(flat[behind as usize], self.tip, point);
        if self.lean == 0.0 {
            from(self.behind)
        } else {
            (1.0 - self.lean) * from(self.behind) + self.lean * from(self.behind + 1)
        }
    }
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
    /// The depth on the chart of the source edge's end, over that of its start.
    foreshortening: f64,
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
            foreshortening: 1.0,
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
        self.foreshortening = self.shore.chart.depth(ends[1]) / self.shore.chart.depth(ends[0]);
        self.nodes.clear();
        self.overwritten.clear();
        let [left, right] = [0, 1].map(|side| Node {
            vertex: edge + side as u32,
            parent: SOURCE,
            distance: metric.distance(self.source.end(side), ends[side]),
            start: fractions[side],
            ray: Ray::new(&self.shore.ring.flat, edge + 1 - side as u32, 0.0, edge + side as u32),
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
        let flat = &self.shore.ring.flat;
        node.ray.side(flat, flat[vertex as usize])
    }

    /// Finds the shortest flight to the third corner of the triangle across the mouth.
    #[inline(always)]
    pub fn tangent(&mut self, mouth: Mouth, vertex: u32) -> Tangent {
        let Mouth { left, apex, right } = mouth;
        let flat = &self.shore.ring.flat[..];
        let point = flat[vertex as usize];
        let is_left = |slot: usize| self.at(slot).ray.side(flat, point) > 0.0;
        let is_right = |slot: usize| self.at(slot).ray.side(flat, point) < 0.0;
        let slot = if left < apex && is_left(apex - 1) {
            left + steps_in(apex - 1 - left, |steps| is_left(left + steps))
        } else if apex < right && is_right(apex + 1) {
            right - steps_in(right - 1 - apex, |steps| is_right(right - steps))
        } else {
            apex
        };
        Tangent { node: self.hang(self.slots[slot], vertex), slot }
    }

    #[inline(always)]
    fn hang(&mut self, parent: u32, vertex: u32) -> u32 {
        let (metric, point, stem) = (&self.shore.metric, self.point(vertex), self.node(parent));
        let (start, origin, (behind, lean)) = if parent == SOURCE {
            let (start, origin) = self.source.nearest(metric, point);
            (start, origin, self.chart_position(start))
        } else {
            (stem.start, self.point(stem.vertex), (stem.vertex, 0.0))
        };
        let distance = stem.distance + metric.distance_up_to(origin, point, self.range - stem.distance);
        self.push(Node { vertex, parent, distance, start, ray: Ray::new(&self.shore.ring.flat, behind, lean, vertex) })
    }

    #[inline(always)]
    fn chart_position(&self, fraction: f64) -> (u32, f64) {
        if fraction == 1.0 {
            return (self.source_edge + 1, 0.0);
        }
        let far = fraction * self.foreshortening;
        (self.source_edge, far / (1.0 - fraction + far))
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
    #[inline(always)]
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

/// The first of `0..=last` that `holds`, given that all later ones do and that `last` does.
/// A tangent is nearly always close to the outer end of its chain, so the strides start short.
#[inline(always)]
fn steps_in(mut last: usize, holds: impl Fn(usize) -> bool) -> usize {
    let mut first = 0;
    while first < last {
        let middle = (2 * first).min((first + last) / 2);
        if holds(middle) {
            last = middle;
        } else {
            first = middle + 1;
        }
    }
    last
}
