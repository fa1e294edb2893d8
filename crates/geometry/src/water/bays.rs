//! Most bays hold no obstacle, and their pockets are triangulated already. Each such bay stands in
//! the arrangement as the one diagonal that closes it, and gets its own triangles back in the mesh.

use super::clearance::Lines;
use crate::interrupt;
use crate::metric::Metric;
use crate::shore::Shore;
use crate::shore::pockets::Diagonal;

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
