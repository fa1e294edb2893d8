//! Most bays hold no obstacle, and their pockets are triangulated already. Each such bay stands in
//! the arrangement as the one diagonal that closes it, and gets its own triangles back afterwards.

use super::arrangement::Arrangement;
use super::linework::{Edge, Linework};
use super::mesh::NONE;
use crate::interrupt;
use crate::metric::{Bounds, Metric};
use crate::primitives::edge_tree::EdgeTree;
use crate::shore::Shore;
use crate::shore::pockets::Diagonal;
use crate::shore::position::{Position, Span};
use geo::Coord;

/// No hazard comes within this many tolerances of a bay that is closed.
const CLEARANCE: f64 = 16.0;

/// The shore in order, as its own edges and as diagonals that close bays. A triangle is left open
/// if it `is_disturbed`, or if one behind it is.
pub(super) fn outline<M: Metric>(shore: &Shore<M>, is_disturbed: impl Fn([Coord; 3]) -> bool) -> Vec<Diagonal> {
    let (pockets, flat) = (&shore.pockets, &shore.ring.flat);
    let (mut outline, mut pending) = (Vec::<Diagonal>::new(), Vec::new());
    pending.extend((0..shore.corner_count() as usize).rev().map(|rank| (pockets.lid(rank), false)));
    let mut steps = 0;
    while let Some((diagonal, is_explored)) = pending.pop() {
        steps += 1;
        interrupt::poll(steps);
        if diagonal.is_shore() {
            outline.push(diagonal);
            continue;
        }
        let [near, far] = pockets.landward(diagonal);
        if !is_explored {
            pending.extend([(diagonal, true), (far, false), (near, false)]);
        } else if outline[outline.len() - 2].lo == near.lo
            && !is_disturbed([near.lo, far.lo, far.hi].map(|vertex| flat[vertex as usize]))
        {
            outline.truncate(outline.len() - 2);
            outline.push(diagonal);
        }
    }
    outline
}

/// A test for triangles that a line of `linework` may come near.
pub(super) fn disturbance(linework: &Linework, tolerance: f64) -> impl Fn([Coord; 3]) -> bool + use<> {
    let bounds = move |coords: &[Coord]| Bounds::around(coords.iter().map(|&coord| coord.into()));
    let starts: Vec<usize> =
        linework.lines.iter().scan(0, |next, line| Some(std::mem::replace(next, *next + line.1))).collect();
    let tree = EdgeTree::new(linework.lines.iter().map(|line| line.1 - 1), |run| {
        bounds(&linework.flat[starts[run.line]..][run.vertices()]).grown(CLEARANCE * tolerance)
    });
    move |triangle| {
        let mut is_met = false;
        tree.meeting(&bounds(&triangle), |_| is_met = true);
        is_met
    }
}

impl Arrangement {
    /// Puts the triangles of a bay in place of the land behind `mouth`, a half-edge along its diagonal.
    pub(super) fn reopen<M: Metric>(&mut self, shore: &Shore<M>, bay: Diagonal, mouth: u32) {
        let mut pending = vec![(bay, mouth)];
        while let Some((diagonal, seaward)) = pending.pop() {
            interrupt::poll(diagonal.lo as usize);
            if diagonal.is_shore() {
                self.kinds[seaward as usize] = Edge::Shore;
                self.shore.push((
                    seaward,
                    Span::new(Position::vertex(diagonal.lo.into()), Position::vertex(diagonal.hi.into())),
                ));
                continue;
            }
            let ([near, far], first) = (shore.pockets.landward(diagonal), self.kinds.len() as u32);
            (self.kinds[seaward as usize], self.triangles.twins[seaward as usize]) = (Edge::Inner, first + 2);
            self.kinds.extend([Edge::Inner; 3]);
            self.triangles.corners.extend([near.lo, far.lo, far.hi].map(|vertex| self.first_vertex + vertex));
            self.triangles.twins.extend([NONE, NONE, seaward]);
            pending.extend([(far, first + 1), (near, first)]);
        }
    }
}
