//! The edges between land and the open sea, in a window.
//!
//! The rings' pieces and the window's frame are cut where they meet, and triangulated. One triangle is asked how many
//! rings hold it, and the count changes by one across each ring's edge. The open sea is what no ring holds, and
//! can be reached from the frame without crossing an edge. So a seam between tiles, with land on both sides, is no
//! shore, and neither is a lake. A jetty has sea on both sides, and is walked out and back.

use super::outline::{Outline, Vertex};
use super::window::Window;
use crate::error::Result;
use crate::islands::noding::{Graph, too_tangled};
use crate::primitives::orient::sweep_order;
use crate::water::{DelaunayVertex, triangulate};
use crate::{Coord, Limits, interrupt};
use spade::handles::{FixedDirectedEdgeHandle, FixedVertexHandle};
use spade::{ConstrainedDelaunayTriangulation, Triangulation};

/// What runs along a half-edge.
#[derive(Clone, Copy, Default)]
struct Border {
    /// How many more rings hold its left than its right.
    step: i32,
    is_ring: bool,
    is_frame: bool,
}

struct Arrangement {
    triangles: ConstrainedDelaunayTriangulation<DelaunayVertex>,
    /// One for each half-edge.
    borders: Vec<Border>,
    /// The frame's half-edges, with the window on their left.
    frame: Vec<FixedDirectedEdgeHandle>,
}

/// Each shore has the water on its left. It is a ring, or runs from the frame to the frame.
pub(super) fn shores(window: &Window, rings: &[Outline], tolerance: f64, limits: &Limits) -> Result<Vec<Vec<Vertex>>> {
    let mut vertices = window.frame();
    let mut lengths = vec![vertices.len()];
    // For each piece, 1 if its ring holds its left, and -1 if its right. The frame holds nothing.
    let mut senses = vec![0];
    for ring in rings {
        let pieces = window.pieces(ring);
        senses.resize(senses.len() + pieces.len(), if pieces.is_empty() { 0 } else { ring.sense() });
        lengths.extend(pieces.iter().map(Vec::len));
        vertices.extend(pieces.into_iter().flatten());
        limits.admit_vertices(vertices.len(), "vertices near the region")?;
    }
    if lengths.len() == 1 {
        return Ok(Vec::new());
    }
    let given = |node: usize| vertices.get(node)?.given;
    let flat = vertices.iter().map(|vertex| vertex.flat).collect();
    let graph = Graph::new(flat, lengths.into_iter(), tolerance, limits, given)?;
    let arrangement = Arrangement::new(&graph, &senses)?;
    let depth_at = |point: Coord| {
        let depth = |ring: &Outline| {
            interrupt::check();
            let winding: i32 = window.shifts(ring).map(|x| ring.winding(point - Coord { x, y: 0.0 })).sum();
            if winding == 0 { 0 } else { winding * ring.sense() }
        };
        rings.iter().map(depth).sum()
    };
    let is_sea = arrangement.open_sea(&arrangement.depths(&graph, depth_at));
    let vertex = |node: u32| Vertex { flat: graph.flat[node as usize], given: given(node as usize) };
    Ok(arrangement.walks(&graph, &is_sea).into_iter().map(|walk| walk.into_iter().map(vertex).collect()).collect())
}

impl Arrangement {
    fn new(graph: &Graph, senses: &[i32]) -> Result<Self> {
        let (triangles, handles) = triangulate(graph)?;
        let mut borders = vec![Border::default(); triangles.num_directed_edges()];
        let mut frame = Vec::new();
        for (walk, &sense) in graph.walks.iter().zip(senses) {
            for ends in walk.windows(2).filter(|ends| ends[0] != ends[1]) {
                interrupt::poll(ends[0] as usize);
                let [from, to] = [0, 1].map(|end| FixedVertexHandle::from_index(handles[ends[end] as usize] as usize));
                let edge = triangles.get_edge_from_neighbors(from, to).ok_or_else(too_tangled)?.fix();
                frame.extend((sense == 0).then_some(edge));
                for (side, step) in [(edge, sense), (edge.rev(), -sense)] {
                    let border = &mut borders[side.index()];
                    border.step += step;
                    border.is_ring |= sense != 0;
                    border.is_frame |= sense == 0;
                }
            }
        }
        Ok(Self { triangles, borders, frame })
    }

    /// Spreads from the triangle left of each of `starts`, and never past the frame. `enters` is given each half-edge
    /// that leads out of a triangle that was reached, and says whether the triangle beyond it is reached and new.
    fn flood(&self, mut starts: Vec<FixedDirectedEdgeHandle>, mut enters: impl FnMut(FixedDirectedEdgeHandle) -> bool) {
        while let Some(edge) = starts.pop() {
            interrupt::poll(edge.index());
            let edge = self.triangles.directed_edge(edge);
            let sides = [edge, edge.next(), edge.prev()].map(|side| side.fix());
            let exits = sides.into_iter().filter(|side| !self.borders[side.index()].is_frame && enters(*side));
            starts.extend(exits.map(|side| side.rev()));
        }
    }

    fn left_of(&self, edge: FixedDirectedEdgeHandle) -> usize {
        self.triangles.directed_edge(edge).face().index()
    }

    /// How many rings hold each triangle of the window.
    fn depths(&self, graph: &Graph, depth_at: impl Fn(Coord) -> i32) -> Vec<Option<i32>> {
        let mut depths = vec![None; self.triangles.num_all_faces()];
        // The middle of the largest triangle is well clear of every edge.
        let Some(largest) = self.triangles.inner_faces().max_by(|a, b| a.area().total_cmp(&b.area())) else {
            return depths;
        };
        let [a, b, c] = largest.vertices().map(|corner| graph.flat[corner.data().node as usize]);
        depths[largest.index()] = Some(depth_at((a + b + c) / 3.0));
        self.flood(vec![largest.adjacent_edge().fix()], |edge| {
            let beyond = depths[self.left_of(edge)].map(|depth| depth - self.borders[edge.index()].step);
            depths[self.left_of(edge.rev())].replace(beyond.unwrap_or(0)).is_none()
        });
        depths
    }

    fn open_sea(&self, depths: &[Option<i32>]) -> Vec<bool> {
        let mut is_sea = vec![false; depths.len()];
        let mut starts = self.frame.clone();
        starts.retain(|&edge| depths[self.left_of(edge)] == Some(0));
        starts.iter().for_each(|&edge| is_sea[self.left_of(edge)] = true);
        self.flood(starts, |edge| {
            !self.borders[edge.index()].is_ring && !std::mem::replace(&mut is_sea[self.left_of(edge.rev())], true)
        });
        is_sea
    }

    /// The nodes of each shore, in an order that does not depend on the order of the rings.
    fn walks(&self, graph: &Graph, is_sea: &[bool]) -> Vec<Vec<u32>> {
        let is_shore = |edge: FixedDirectedEdgeHandle| {
            let border = self.borders[edge.index()];
            border.is_ring && !border.is_frame && is_sea[self.left_of(edge)]
        };
        let ends = |edge| self.triangles.directed_edge(edge).vertices().map(|end| end.data().node);
        let place = |edge| ends(edge).map(|node| graph.flat[node as usize]);
        let from_frame =
            self.frame.iter().filter(|&&edge| is_sea[self.left_of(edge)]).map(|&edge| self.next_border(edge));
        let mut edges: Vec<FixedDirectedEdgeHandle> =
            self.triangles.fixed_directed_edges().filter(|&edge| is_shore(edge)).collect();
        interrupt::sort_by(&mut edges, |&a, &b| {
            let ([a, after_a], [b, after_b]) = (place(a), place(b));
            sweep_order(a, b).then(sweep_order(after_a, after_b))
        });
        let mut is_walked = vec![false; self.borders.len()];
        let mut walks = Vec::new();
        for mut edge in from_frame.chain(edges) {
            let mut walk = Vec::new();
            while is_shore(edge) && !std::mem::replace(&mut is_walked[edge.index()], true) {
                interrupt::poll(walk.len());
                walk.extend(&ends(edge)[usize::from(!walk.is_empty())..]);
                edge = self.next_border(edge);
            }
            walks.extend(Some(walk).filter(|walk| !walk.is_empty()));
        }
        walks
    }

    /// The border that goes on from the end of `edge`, with the same water on its left.
    fn next_border(&self, edge: FixedDirectedEdgeHandle) -> FixedDirectedEdgeHandle {
        let mut next = self.triangles.directed_edge(edge).next();
        while let Border { is_ring: false, is_frame: false, .. } = self.borders[next.index()] {
            next = next.rev().next();
        }
        next.fix()
    }
}
