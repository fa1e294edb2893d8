//! How far from the route each place of a flight line may lie, for the shore behind it to be in sight.

use crate::shore::position::{Position, unroll};

pub(in crate::solvers) struct Allowance {
    on_edge: Vec<f64>,
    /// No more than on either of its edges.
    at_vertex: Vec<f64>,
}

impl Allowance {
    pub fn uniform(edges: usize, distance: f64) -> Self {
        Self { on_edge: vec![distance; edges], at_vertex: vec![distance; edges] }
    }

    fn index(&self, edge: i64) -> usize {
        unroll(edge, self.on_edge.len() as i64).1
    }

    /// Lowers it to `distance` at a vertex, or for any other position on all of its edge.
    pub fn lower(&mut self, position: Position, distance: f64) {
        let [edge, next] = [0, 1].map(|step| self.index(position.edge() + step));
        self.at_vertex[edge] = self.at_vertex[edge].min(distance);
        if !position.is_vertex() {
            self.on_edge[edge] = self.on_edge[edge].min(distance);
            self.at_vertex[next] = self.at_vertex[next].min(distance);
        }
    }

    pub fn at(&self, position: Position) -> f64 {
        let places = if position.is_vertex() { &self.at_vertex } else { &self.on_edge };
        places[self.index(position.edge())]
    }
}
