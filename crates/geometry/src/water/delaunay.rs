//! The constrained Delaunay triangulation of a plane graph, by `spade`.
//!
//! Its bulk load sweeps outward from the middle, which takes quadratic time on a long smooth line. Most
//! vertices of such a line are therefore inserted afterwards, each halfway between two that are in already.

use super::triangles::NONE;
use crate::error::Result;
use crate::interrupt;
use crate::islands::noding::{Graph, too_tangled};
use crate::metric::Bounds;
use crate::primitives::segment::is_near;
use spade::handles::FixedVertexHandle;
use spade::{ConstrainedDelaunayTriangulation, HasPosition, Point2, Triangulation};
use std::cmp::Reverse;

/// A line is looked at in blocks of this many edges, a power of two, if it has `LONG_LINE` vertices.
const BLOCK_EDGES: usize = 64;
const LONG_LINE: usize = 1024;
/// A block is smooth if it stays within this share of its length from its chord. A real coast seldom does.
const SMOOTH: f64 = 0.02;

pub(crate) struct Vertex {
    position: Point2<f64>,
    pub node: u32,
}

impl HasPosition for Vertex {
    type Scalar = f64;

    /// The library has no hook for a cancel, but it asks for positions all the time.
    #[inline]
    fn position(&self) -> Point2<f64> {
        interrupt::poll(self.node as usize);
        self.position
    }
}

/// A node that is inserted after the bulk, beside one that lies `stride` vertices back along its line.
struct Late {
    node: u32,
    beside: u32,
    stride: usize,
}

/// The triangulation, and the index of each node's vertex in it.
pub(crate) fn triangulate(graph: &Graph) -> Result<(ConstrainedDelaunayTriangulation<Vertex>, Vec<u32>)> {
    // The library takes a limited range of exponents. A power of two changes no digit.
    let scale = (-Bounds::of(&graph.flat).magnitude().log2().round()).exp2();
    let vertex = |node: u32| {
        let flat = graph.flat[node as usize] * scale;
        Vertex { position: spade::mitigate_underflow(Point2::new(flat.x, flat.y)), node }
    };
    let (mut vertices, mut handles, mut late) = (Vec::new(), vec![NONE; graph.flat.len()], Vec::new());
    for walk in &graph.walks {
        for first in (0..walk.len()).step_by(BLOCK_EDGES) {
            let block = walk
                .get(first..=first + BLOCK_EDGES)
                .filter(|block| walk.len() >= LONG_LINE && is_smooth(graph, block));
            late.extend(block.into_iter().flat_map(inner_nodes));
            for &node in walk[first..].iter().take(if block.is_some() { 1 } else { BLOCK_EDGES }) {
                interrupt::poll(node as usize);
                if handles[node as usize] == NONE {
                    handles[node as usize] = vertices.len() as u32;
                    vertices.push(vertex(node));
                }
            }
        }
    }
    let (mut edges, mut late_edges) = (Vec::new(), Vec::new());
    for step in graph.walks.iter().flat_map(|walk| walk.windows(2)).filter(|step| step[0] != step[1]) {
        match [0, 1].map(|end| handles[step[end] as usize]) {
            [NONE, _] | [_, NONE] => late_edges.push(step),
            ends => edges.push(ends.map(|end| end as usize)),
        }
    }
    let (mut count, mut has_conflict) = (vertices.len(), false);
    let loaded = ConstrainedDelaunayTriangulation::try_bulk_load_cdt(vertices, edges, |_| has_conflict = true);
    let mut delaunay = loaded.ok().filter(|loaded| loaded.num_vertices() == count).ok_or_else(too_tangled)?;
    let handle = |index: u32| FixedVertexHandle::from_index(index as usize);
    late.sort_by_key(|late| Reverse(late.stride));
    for Late { node, beside, .. } in late {
        if handles[node as usize] == NONE {
            let inserted = delaunay.insert_with_hint(vertex(node), handle(handles[beside as usize]));
            (handles[node as usize], count) = (inserted.map_err(|_| too_tangled())?.index() as u32, count + 1);
        }
    }
    for step in late_edges {
        let [from, to] = [0, 1].map(|end| handle(handles[step[end] as usize]));
        has_conflict |= delaunay.try_add_constraint(from, to).is_empty();
    }
    if has_conflict || delaunay.num_vertices() != count { Err(too_tangled()) } else { Ok((delaunay, handles)) }
}

fn is_smooth(graph: &Graph, block: &[u32]) -> bool {
    let chord @ [from, to] = [block[0], block[BLOCK_EDGES]].map(|end| graph.flat[end as usize]);
    let room = SMOOTH * (to.x - from.x).hypot(to.y - from.y);
    block.iter().all(|&node| is_near(chord, graph.flat[node as usize], room))
}

fn inner_nodes(block: &[u32]) -> impl Iterator<Item = Late> {
    (1..BLOCK_EDGES).map(|index| {
        let stride = 1 << index.trailing_zeros();
        Late { node: block[index], beside: block[index - stride], stride }
    })
}
