//! How far the water is open in front of a position.

use super::Flights;
use crate::interrupt;
use crate::metric::{Metric, Piece, Point};
use crate::primitives::orient::orient;
use crate::shore::Shore;
use crate::shore::position::{Position, Span, unroll};
use crate::water::mesh::{Mesh, NONE, next, previous};

/// Among more triangles than this, no room is claimed.
const MOST_TRIANGLES: usize = 4096;

impl<M: Metric> Flights<'_, M> {
    /// The radius, up to `most`, of a half disc of open water on the position's own edge. It holds no
    /// corner and no via point, so every flight from inside it runs straight to its rim.
    pub fn clearance(&self, position: Position, most: f64) -> f64 {
        let (shore, edge) = (self.shore(), position.edge());
        let (centre, own_edge) = (shore.point(position), Span::new(Position::vertex(edge), Position::vertex(edge + 1)));
        let stops = self.via.iter().flat_map(|via| via.inside(own_edge)).chain([own_edge.first, own_edge.last]);
        let radius = stops.map(|stop| shore.metric.distance(centre, shore.point(stop))).fold(most, f64::min);
        match self.direct.mesh() {
            Some(mesh) => among_walls(&shore.metric, mesh, shore.wrap(position), centre, radius),
            None => off_shore(shore, edge, centre, radius),
        }
    }
}

/// Walks out through the triangles that the disc meets, and shrinks it at each vertex and wall.
fn among_walls(metric: &impl Metric, mesh: &Mesh, position: Position, centre: Point, mut radius: f64) -> f64 {
    let wall = mesh.shore.get(mesh.shore.partition_point(|wall| wall.span.last <= position));
    let Some(wall) = wall.filter(|wall| wall.span.first <= position) else { return 0.0 };
    let entry = mesh.walls[wall.vertex as usize].leaving;
    let mut pending = vec![next(entry), previous(entry)];
    for _ in 0..MOST_TRIANGLES {
        let Some(edge) = pending.pop() else { return radius };
        let ends = [edge, next(edge)].map(|edge| mesh.points[mesh.triangles.corners[edge as usize] as usize]);
        radius = ends.iter().map(|&end| metric.distance(centre, end)).fold(radius, f64::min);
        match (Piece::whole(ends).distance(metric, centre), mesh.triangles.twins[edge as usize]) {
            (distance, NONE) => radius = radius.min(distance),
            (distance, twin) if distance < radius => pending.extend([next(twin), previous(twin)]),
            _ => {}
        }
    }
    0.0
}

/// Shrinks the disc at each other edge of the shore that reaches the water's side of `edge`.
fn off_shore<M: Metric>(shore: &Shore<M>, edge: i64, centre: Point, mut radius: f64) -> f64 {
    let flat = |edge: i64| [0, 1].map(|end| shore.ring.flat[unroll(edge, shore.lap()).1 + end]);
    let ([a, b], mut others) =
        (flat(edge), Span::new(Position::vertex(edge + 1), Position::vertex(edge + shore.lap()).previous()));
    while let Some(near) = shore.cut_to_near(others, centre, radius) {
        let other = near.last.previous().edge();
        interrupt::poll(other as usize);
        if flat(other).iter().any(|&end| orient(a, b, end) > 0.0) {
            radius = radius.min(Piece::whole(shore.edge(other)).distance(&shore.metric, centre));
        }
        others.last = Position::vertex(other).previous();
    }
    radius
}
