//! Parts of the water with only one way in, such as bays without islands.
//!
//! A flight that entered one and left it again would be shorter along its mouth. So a wave needs
//! only those that hold a source or a target, and on a real coast most vertices lie in the others.

use crate::interrupt;
use crate::shore::position::{Span, unroll};
use crate::water::mesh::{Mesh, NONE, next, previous};

/// The edges of one lap from `first` to `last`, or none.
#[derive(Clone, Copy)]
struct Edges {
    first: u32,
    last: u32,
}

impl Edges {
    const NONE: Self = Self { first: u32::MAX, last: 0 };

    fn union(self, other: Self) -> Self {
        Self { first: self.first.min(other.first), last: self.last.max(other.last) }
    }
}

/// The edges that a span touches in any lap: those from `first` on, and those up to `last` of the next lap.
#[derive(Clone, Copy)]
pub(super) struct Wanted {
    first: i64,
    last: i64,
    lap: i64,
}

impl Wanted {
    pub fn new(span: Span, lap: i64) -> Self {
        let (start, first) = unroll(span.first.previous().edge(), lap);
        Self { first: first as i64, last: span.last.edge() - start, lap }
    }

    #[inline]
    fn meets(self, edges: Edges) -> bool {
        let [first, last] = [edges.first, edges.last].map(i64::from);
        first <= last && ((first <= self.last && self.first <= last) || first + self.lap <= self.last)
    }
}

/// For each vertex that faces the mouth of a dead end across its first triangle: the half-edge
/// inside that mouth, and the shore behind it. For any other vertex the mouth is NONE.
pub(super) struct DeadEnds(Vec<(u32, Edges)>);

impl DeadEnds {
    /// Peels off triangles that have one neighbour left, for as long as there are any.
    pub fn new(mesh: &Mesh) -> Self {
        let (corners, twins) = (&mesh.triangles.corners, &mesh.triangles.twins);
        let mut dead_ends = vec![(NONE, Edges::NONE); mesh.flat.len()];
        let mut is_open: Vec<bool> = twins.iter().map(|&twin| twin != NONE).collect();
        let behind = |edge: u32, dead_ends: &[(u32, Edges)]| match twins[edge as usize] {
            NONE => {
                mesh.shore.get(mesh.walls[corners[edge as usize] as usize].shore as usize).map_or(Edges::NONE, |wall| {
                    Edges { first: wall.span.first.edge() as u32, last: wall.span.first.edge() as u32 }
                })
            }
            twin => dead_ends[corners[previous(twin) as usize] as usize].1,
        };
        for mut edge in (0..twins.len() as u32).step_by(3) {
            loop {
                interrupt::poll(edge as usize);
                let mut ways = [edge, next(edge), previous(edge)].into_iter().filter(|&side| is_open[side as usize]);
                let (Some(mouth), None) = (ways.next(), ways.next()) else { break };
                let shore = behind(next(mouth), &dead_ends).union(behind(previous(mouth), &dead_ends));
                dead_ends[corners[previous(mouth) as usize] as usize] = (mouth, shore);
                edge = twins[mouth as usize];
                (is_open[mouth as usize], is_open[edge as usize]) = (false, false);
            }
        }
        Self(dead_ends)
    }

    /// Does this vertex lie in a dead end that holds neither sources nor targets?
    #[inline]
    pub fn hides(&self, vertex: u32, [sources, targets]: [Wanted; 2]) -> bool {
        let (mouth, shore) = self.0[vertex as usize];
        mouth != NONE && !targets.meets(shore) && !sources.meets(shore)
    }

    /// Is the triangle on the left of `edge` the start of a dead end without targets?
    #[inline]
    pub fn starts_at(&self, mesh: &Mesh, edge: u32, targets: Wanted) -> bool {
        let (mouth, shore) = self.0[mesh.triangles.corners[previous(edge) as usize] as usize];
        mouth == edge && !targets.meets(shore)
    }
}
