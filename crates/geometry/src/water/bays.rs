//! Most bays hold no obstacle, and their pockets are triangulated already. Each such bay stands in
//! the arrangement as the one diagonal that closes it, and gets its own triangles back in the mesh.

use super::clearance::Lines;
use super::mesh::{Mesh, NONE, ShoreWall, Walls, next};
use crate::interrupt;
use crate::metric::Metric;
use crate::shore::Shore;
use crate::shore::pockets::Diagonal;
use crate::shore::position::{Position, Span};

/// A bay of up to this many edges is first tried whole, by its box.
const SMALL_BAY: u32 = 64;

/// The shore in order, as its own edges and as diagonals that close bays. A triangle is left open
/// if one of the `hazards` may meet it, or one behind it.
pub(super) fn outline<M: Metric>(shore: &Shore<M>, hazards: &Lines) -> Vec<Diagonal> {
    // Short diagonals keep out of the way of hazards best.
    let (pockets, flat) = (shore.short_pockets(), &shore.ring.flat);
    let (mut outline, mut pending) = (Vec::<Diagonal>::new(), Vec::new());
    pending.extend((0..shore.corner_count() as usize).rev().map(|rank| (pockets.lid(rank), false)));
    while let Some((diagonal @ Diagonal { lo, hi, .. }, is_explored)) = pending.pop() {
        interrupt::poll(lo as usize);
        let is_clear = || hi - lo <= SMALL_BAY && hazards.spare_box(&flat[lo as usize..=hi as usize]);
        if diagonal.is_shore() || (!is_explored && is_clear()) {
            outline.push(diagonal);
            continue;
        }
        let [near, far] = pockets.landward(diagonal);
        if !is_explored {
            pending.extend([(diagonal, true), (far, false), (near, false)]);
        } else if outline[outline.len() - 2].lo == lo
            && hazards.spare([lo, far.lo, hi].map(|vertex| flat[vertex as usize]), None)
        {
            outline.truncate(outline.len() - 2);
            outline.push(diagonal);
        }
    }
    outline
}

impl Mesh {
    /// Puts the triangles of a bay in place of the land behind `mouth`, the wall along its diagonal.
    pub(super) fn reopen<M: Metric>(&mut self, shore: &Shore<M>, bay: Diagonal, mouth: u32) {
        let ends = [mouth, next(mouth)].map(|edge| self.triangles.corners[edge as usize]);
        let (inner, ring, first) = (bay.lo as usize + 1..bay.hi as usize, &shore.ring, self.flat.len() as u32);
        self.flat.extend_from_slice(&ring.flat[inner.clone()]);
        self.points.extend_from_slice(&ring.points[inner.clone()]);
        self.coords.extend(ring.coords[inner].iter().copied().map(Some));
        self.walls.resize(self.flat.len(), Walls { leaving: NONE, arriving: NONE, shore: NONE });
        let vertex = |index: u32| match index {
            _ if index == bay.lo => ends[0],
            _ if index == bay.hi => ends[1],
            _ => first + index - bay.lo - 1,
        };
        let (pockets, triangles, mut pending) = (shore.short_pockets(), &mut self.triangles, vec![(bay, mouth)]);
        while let Some((diagonal @ Diagonal { lo, hi, .. }, seaward)) = pending.pop() {
            interrupt::poll(lo as usize);
            if diagonal.is_shore() {
                let (from, to) = (vertex(lo), vertex(hi));
                (self.walls[from as usize].leaving, self.walls[to as usize].arriving) = (seaward, seaward);
                self.walls[from as usize].shore = self.shore.len() as u32;
                let span = Span::new(Position::vertex(lo.into()), Position::vertex(hi.into()));
                self.shore.push(ShoreWall { vertex: from, span, lap: 0 });
                continue;
            }
            let ([near, far], edge) = (pockets.landward(diagonal), triangles.twins.len() as u32);
            // A lap that is gained along the mouth is gained along the bay's last edge.
            let step = triangles.lap_steps[seaward as usize];
            triangles.twins[seaward as usize] = edge + 2;
            triangles.corners.extend([lo, far.lo, hi].map(vertex));
            triangles.twins.extend([NONE, NONE, seaward]);
            triangles.lap_steps.extend([0, step, -step]);
            pending.extend([(far, edge + 1), (near, edge)]);
        }
    }
}
