//! The linework, cut where it meets and triangulated. Land, zones and water are all still in it.

use super::frame::Frame;
use super::linework::{Edge, Linework};
use super::mesh::{NONE, Triangles};
use crate::error::Result;
use crate::islands::noding::{Graph, too_tangled};
use crate::metric::{Bounds, Metric, Point};
use crate::shore::Shore;
use crate::shore::position::{Position, Span};
use crate::{Limits, interrupt};
use geo::Coord;
use spade::handles::FixedVertexHandle;
use spade::{ConstrainedDelaunayTriangulation, HasPosition, Point2, Triangulation};

pub(super) struct Arrangement {
    pub flat: Vec<Coord>,
    given: Vec<Option<(Coord, Point)>>,
    /// Their corners are indices into `flat`.
    pub triangles: Triangles,
    pub kinds: Vec<Edge>,
    /// The half-edges that run forward along the shore, in its order, each within one of its edges.
    pub shore: Vec<(u32, Span)>,
}

struct Vertex {
    position: Point2<f64>,
    node: u32,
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

impl Arrangement {
    pub fn new<M: Metric>(shore: &Shore<M>, frame: &Frame, linework: Linework, limits: &Limits) -> Result<Self> {
        let Linework { flat, given, lines, .. } = linework;
        let coord = |node: usize| Some(given.get(node).copied()??.0);
        let graph = Graph::new(flat, lines.iter().map(|line| line.1), frame.tolerance, limits, coord)?;
        let (delaunay, handles) = triangulate(&graph)?;

        let mut half_edges = vec![NONE; delaunay.num_directed_edges()];
        let mut corners = Vec::with_capacity(3 * delaunay.num_inner_faces());
        for edge in delaunay.inner_faces().flat_map(|face| face.adjacent_edges()) {
            interrupt::poll(corners.len());
            half_edges[edge.fix().index()] = corners.len() as u32;
            corners.push(edge.from().data().node);
        }
        let mut twins = vec![NONE; corners.len()];
        for edge in delaunay.directed_edges().map(|edge| edge.fix()).filter(|edge| half_edges[edge.index()] != NONE) {
            interrupt::poll(edge.index());
            twins[half_edges[edge.index()] as usize] = half_edges[edge.rev().index()];
        }
        let sides = |from: u32, to: u32| {
            interrupt::poll(from as usize);
            let [from, to] = [from, to].map(|node| FixedVertexHandle::from_index(handles[node as usize] as usize));
            let edge = delaunay.get_edge_from_neighbors(from, to).ok_or_else(too_tangled)?.fix();
            Ok([edge, edge.rev()].map(|side| half_edges[side.index()]))
        };
        let (mut kinds, mut along_shore) = (vec![Edge::Inner; corners.len()], Vec::new());
        for (walk, &(kind, _)) in graph.walks.iter().zip(&lines) {
            for edge in walk.windows(2).filter(|edge| edge[0] != edge[1]) {
                let sides: [u32; 2] = sides(edge[0], edge[1])?;
                along_shore.extend((kind == Edge::Shore).then_some(sides[0]));
                for side in sides.into_iter().filter(|&side| side != NONE) {
                    kinds[side as usize] = kinds[side as usize].max(kind);
                }
            }
        }
        let Graph { flat, walks, node_of } = graph;
        let triangles = Triangles { lap_steps: vec![0; corners.len()], corners, twins };
        let mut arrangement = Self { flat, given, triangles, kinds, shore: Vec::new() };
        arrangement.shore = along_shore.into_iter().zip(arrangement.spans(shore, &walks[0], &node_of)).collect();
        Ok(arrangement)
    }

    /// A node's coordinates, if the user gave them, and its point.
    pub fn node<M: Metric>(&self, shore: &Shore<M>, node: u32) -> (Option<Coord>, Point) {
        match self.given.get(node as usize) {
            Some(&Some((coord, point))) => (Some(coord), point),
            _ => (None, shore.chart.lift(&shore.metric, self.flat[node as usize])),
        }
    }

    /// The shore that each edge of its `walk` stands for. Edges that shrank to a point have none.
    fn spans<M: Metric>(&self, shore: &Shore<M>, walk: &[u32], node_of: &[u32]) -> Vec<Span> {
        let (mut edge, mut from) = (0, Position::vertex(0));
        let span = |step: &[u32]| {
            interrupt::poll(edge as usize);
            while edge + 1 < shore.lap() && node_of[edge as usize + 1] == step[0] {
                edge += 1;
                from = Position::vertex(edge);
            }
            let [a, b] = shore.edge(edge);
            let is_end = node_of[edge as usize + 1] == step[1];
            let fraction = if is_end { 1.0 } else { shore.metric.foot(a, b, self.node(shore, step[1]).1) };
            let to = Position::on(edge, fraction.max(0.0)).max(from);
            Span::new(std::mem::replace(&mut from, to), to)
        };
        walk.windows(2).map(span).collect()
    }
}

/// The constrained Delaunay triangulation of a plane graph, and each node's vertex in it.
fn triangulate(graph: &Graph) -> Result<(ConstrainedDelaunayTriangulation<Vertex>, Vec<u32>)> {
    // The library takes a limited range of exponents. A power of two changes no digit.
    let magnitude = Bounds::around(graph.flat.iter().map(|&flat| flat.into())).magnitude();
    let scale = (-magnitude.log2().round()).exp2();
    let (mut vertices, mut handles, mut edges) = (Vec::new(), vec![NONE; graph.flat.len()], Vec::new());
    for walk in &graph.walks {
        for &node in walk {
            interrupt::poll(node as usize);
            if handles[node as usize] == NONE {
                handles[node as usize] = vertices.len() as u32;
                let flat = graph.flat[node as usize] * scale;
                vertices.push(Vertex { position: spade::mitigate_underflow(Point2::new(flat.x, flat.y)), node });
            }
        }
        let steps = walk.windows(2).filter(|step| step[0] != step[1]);
        edges.extend(steps.map(|step| [0, 1].map(|end| handles[step[end] as usize] as usize)));
    }
    let (count, mut has_conflict) = (vertices.len(), false);
    match ConstrainedDelaunayTriangulation::try_bulk_load_cdt(vertices, edges, |_| has_conflict = true) {
        Ok(delaunay) if !has_conflict && delaunay.num_vertices() == count => Ok((delaunay, handles)),
        _ => Err(too_tangled()),
    }
}
