//! Bends the wave round a convex chain of wall in one pass.
//!
//! Each vertex of such a chain casts a thin shadow, and neighbouring shadows cross the same triangles.
//! Followed one by one, the shadows of n vertices take n² steps. Here they are followed together, as *bands*:
//! windows whose two rays may start at different vertices. A point in a band is reached from the vertex
//! at which its tangent leaves the chain, and a binary search finds that one.

use super::window::Window;
use super::{Root, Search};
use crate::interrupt;
use crate::metric::Metric;
use crate::primitives::orient::orient;
use crate::water::mesh::{Mesh, NONE, next, previous};
use geo::Coord;

/// A shorter chain is cheaper vertex by vertex, since the queue then skips those that are reached a better way.
const LEAST_VERTICES: usize = 8;

/// A half-edge or a vertex, with its lap.
type InLap = (u32, i32);

/// The line through `tip` from the root of the chain with this index.
#[derive(Clone, Copy)]
struct Tangent {
    root: usize,
    tip: Coord,
}

/// The view between two tangents, where it leaves a triangle. The inner one starts farther along the chain.
#[derive(Clone, Copy)]
struct Band {
    edge: InLap,
    outer: Tangent,
    inner: Tangent,
}

/// The third corner of the triangle beyond an edge, and the sides by which a view leaves that triangle.
struct Beyond {
    apex: InLap,
    outer: InLap,
    inner: InLap,
}

struct ConvexWall {
    roots: Vec<Root>,
    /// 1 if the wall is on the right of the flight, and -1 if it is on the left.
    turn: f64,
    bands: Vec<Band>,
}

impl ConvexWall {
    /// Positive on the side of a tangent that faces away from the wall.
    fn side(&self, Tangent { root, tip }: Tangent, point: Coord) -> f64 {
        self.turn * orient(self.roots[root].ends[0], tip, point)
    }

    /// The tangent along the wall from one root to the next.
    fn along_wall(&self, root: usize) -> Tangent {
        Tangent { root, tip: self.roots[root + 1].ends[0] }
    }

    /// The root, of those from `first` to `last`, whose shadow holds `point`.
    fn root_of(&self, point: Coord, mut first: usize, mut last: usize) -> usize {
        while first < last {
            let middle = first.midpoint(last);
            if self.side(self.along_wall(middle), point) >= 0.0 {
                last = middle;
            } else {
                first = middle + 1;
            }
        }
        first
    }

    fn beyond(&self, mesh: &Mesh, (edge, lap): InLap) -> Beyond {
        let (triangles, step) = (&mesh.triangles, |edge: u32| i32::from(mesh.triangles.lap_steps[edge as usize]));
        let (entry, lap) = (triangles.twins[edge as usize], lap + step(edge));
        let (left, right) = ((previous(entry), lap - step(previous(entry))), (next(entry), lap + step(entry)));
        let (outer, inner) = if self.turn > 0.0 { (left, right) } else { (right, left) };
        Beyond { apex: (triangles.corners[left.0 as usize], left.1), outer, inner }
    }
}

/// Does the wall bend away from the water at `vertex`, or run straight on?
fn is_convex(mesh: &Mesh, vertex: u32) -> bool {
    let [a, b, c] = [mesh.before(vertex), vertex, mesh.after(vertex)].map(|vertex| mesh.flat[vertex as usize]);
    orient(a, b, c) <= 0.0
}

/// Does a long convex chain follow `start`, on the side of this `turn`?
pub(super) fn follows(mesh: &Mesh, start: u32, turn: f64) -> bool {
    let mut vertex = start;
    (0..LEAST_VERTICES).all(|_| {
        vertex = if turn > 0.0 { mesh.after(vertex) } else { mesh.before(vertex) };
        vertex != start && is_convex(mesh, vertex)
    })
}

impl<M: Metric> Search<'_, '_, '_, M> {
    /// Follows the view from `root` that runs along its wall to the vertex `pivot`, and on round the chain from there.
    pub(super) fn bend_round_chain(&mut self, root: &Root, window: Window, mut pivot: InLap, turn: f64) {
        let (mesh, start) = (self.wave.mesh, self.wave.labels[root.label].vertex);
        let mut chain = ConvexWall { roots: vec![*root], turn, bands: Vec::new() };
        let tip = if turn > 0.0 { window.left.tip } else { window.right.tip };
        // The view that hugs the wall leaves a triangle by `edge`, which ends at the pivot.
        let (mut edge, mut outer, mut behind) = ((window.edge, window.lap), Tangent { root: 0, tip }, start);
        loop {
            let last = chain.roots.len() - 1;
            // A chain that goes all the way round the island would never end.
            let goes_on = pivot.0 != start && is_convex(mesh, pivot.0);
            let label = goes_on.then(|| self.label(&chain.roots[last], pivot.0, pivot.1, behind).1).flatten();
            let Some(id) = label.and_then(|(label, _)| self.wave.labels.keep(label)) else {
                self.reach(&chain.roots[last], pivot.0, pivot.1, behind);
                chain.bands.push(Band { edge, outer, inner: Tangent { root: last, tip: mesh.flat[pivot.0 as usize] } });
                return self.follow_bands(chain);
            };
            chain.roots.push(self.root_at(id));
            // Turns round the pivot, triangle by triangle, up to its other wall.
            let onward = loop {
                self.count_step();
                let beyond = chain.beyond(mesh, edge);
                if mesh.triangles.twins[beyond.inner.0 as usize] == NONE {
                    break beyond;
                }
                let past = chain.side(outer, mesh.flat[beyond.apex.0 as usize]);
                if past <= 0.0 {
                    let inner = self.reach_from_chain(&chain, beyond.apex, outer.root, last + 1);
                    if past < 0.0 {
                        chain.bands.push(Band { edge: beyond.outer, outer, inner });
                        outer = inner;
                    }
                }
                edge = beyond.inner;
            };
            (behind, pivot, edge) = (pivot.0, onward.apex, onward.outer);
        }
    }

    /// Offers a label to a vertex that one of the roots from `first` to `last` sees, and gives the tangent through it.
    fn reach_from_chain(&mut self, chain: &ConvexWall, (vertex, lap): InLap, first: usize, last: usize) -> Tangent {
        let tip = self.wave.mesh.flat[vertex as usize];
        let root = chain.root_of(tip, first, last);
        self.reach(&chain.roots[root], vertex, lap, NONE);
        Tangent { root, tip }
    }

    /// Follows every band to a wall, or out of range.
    fn follow_bands(&mut self, mut chain: ConvexWall) {
        let (mesh, metric) = (self.wave.mesh, self.wave.metric);
        while let Some(band @ Band { edge, outer, inner }) = chain.bands.pop() {
            self.count_step();
            let twin = mesh.triangles.twins[edge.0 as usize];
            if twin == NONE {
                self.land_in_band(&chain, band);
                continue;
            }
            // Every flight in the band passes its first root.
            let (first, point) =
                (&chain.roots[outer.root], |edge: u32| mesh.points[mesh.triangles.corners[edge as usize] as usize]);
            let left = self.query.range - first.distance;
            if !self.ball.may_pass(metric, first.piece.end(0), [edge.0, twin].map(point), left) {
                continue;
            }
            let beyond = chain.beyond(mesh, edge);
            let tip = mesh.flat[beyond.apex.0 as usize];
            let (past_outer, past_inner) = (chain.side(outer, tip), -chain.side(inner, tip));
            let is_seen = past_outer <= 0.0 && past_inner <= 0.0;
            let middle = is_seen.then(|| self.reach_from_chain(&chain, beyond.apex, outer.root, inner.root));
            if past_outer < 0.0 {
                let inner = middle.filter(|_| past_inner < 0.0).unwrap_or(inner);
                chain.bands.push(Band { edge: beyond.outer, outer, inner });
            }
            if past_inner < 0.0 {
                let outer = middle.filter(|_| past_outer < 0.0).unwrap_or(outer);
                chain.bands.push(Band { edge: beyond.inner, outer, inner });
            }
        }
    }

    /// Lands each root of a band on the part of the wall that its own shadow holds.
    fn land_in_band(&mut self, chain: &ConvexWall, Band { edge: (wall, lap), outer, inner }: Band) {
        if self.targets_on(wall, lap).is_none() {
            return;
        }
        for root in outer.root..=inner.root {
            interrupt::poll(root);
            let mut rays = [
                if root == outer.root { outer } else { chain.along_wall(root - 1) },
                if root == inner.root { inner } else { chain.along_wall(root) },
            ];
            if chain.turn < 0.0 {
                rays.reverse();
            }
            self.land_between(&chain.roots[root], wall, lap, rays, |ray, point| chain.turn * chain.side(ray, point));
        }
    }
}
