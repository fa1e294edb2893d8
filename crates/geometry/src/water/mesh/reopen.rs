//! Gives a bay, which stood in the arrangement as one diagonal, the triangles of its pocket back.

use super::{Mesh, NONE, ShoreWall, Walls, next};
use crate::interrupt;
use crate::metric::Metric;
use crate::shore::Shore;
use crate::shore::pockets::Diagonal;
use crate::shore::position::{Position, Span};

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
            // The line at which laps are counted may cross this diagonal. It must go on to the shore,
            // so it leaves each new triangle by the later of its other two sides.
            let step = triangles.lap_steps[seaward as usize];
            triangles.twins[seaward as usize] = edge + 2;
            triangles.corners.extend([lo, far.lo, hi].map(vertex));
            triangles.twins.extend([NONE, NONE, seaward]);
            triangles.lap_steps.extend([0, step, -step]);
            pending.extend([(far, edge + 1), (near, edge)]);
        }
    }
}
