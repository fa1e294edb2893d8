//! Drops the vertices that lie in line with their neighbours, such as those of a segmentized wall.
//!
//! No flight turns at one, but each would be a corner of the mesh, from which a wave looks along the whole wall.

use crate::interrupt;
use crate::islands::noding::Graph;
use crate::primitives::orient::precedes;
use crate::primitives::segment::is_near;
use geo::Coord;

/// A wall moves by at most this share of the tolerance. That is well above the rounding of its
/// vertices, and too little to reach any other wall, since those lie a whole tolerance away.
const STRAY: f64 = 1.0 / 16.0;

/// Straightens the first `count` walks of a graph that is cut wherever it meets itself. Nodes of later walks stay.
pub(super) fn straighten(graph: &mut Graph, count: usize, tolerance: f64) {
    let (Graph { flat, walks, .. }, stray) = (graph, STRAY * tolerance);
    let is_in_line = |three: &[u32]| {
        let [a, b, c] = [0, 1, 2].map(|index| flat[three[index] as usize]);
        is_near([a, c], b, stray)
    };
    if !walks[..count].iter().any(|walk| walk.windows(3).any(is_in_line)) {
        return;
    }
    // A node may go only if every walk passes straight through it, between the same two neighbours.
    let (mut is_fixed, mut neighbours) = (vec![false; flat.len()], vec![None; flat.len()]);
    for (index, walk) in walks.iter().enumerate() {
        [walk[0], walk[walk.len() - 1]].into_iter().for_each(|end| is_fixed[end as usize] = true);
        for three in walk.windows(3) {
            let (node, own) = (three[1] as usize, [three[0].min(three[2]), three[0].max(three[2])]);
            interrupt::poll(node);
            is_fixed[node] |= index >= count || !is_in_line(three) || *neighbours[node].get_or_insert(own) != own;
        }
    }
    for walk in &mut walks[..count] {
        let (mut kept, mut first) = (vec![walk[0]], 0);
        for last in (1..walk.len()).filter(|&index| is_fixed[walk[index] as usize]) {
            let run = &walk[std::mem::replace(&mut first, last)..=last];
            // Walks that share a run must keep the same nodes of it, whichever way they go.
            let is_backward = precedes(flat[run[run.len() - 2] as usize], flat[run[1] as usize]);
            let (before, end) = (kept.len(), run[run.len() - 1]);
            if is_backward {
                keep_bends(&run.iter().rev().copied().collect::<Vec<_>>(), flat, stray, &mut kept);
                kept[before..].reverse();
            } else {
                keep_bends(run, flat, stray, &mut kept);
            }
            kept.push(end);
        }
        *walk = kept;
    }
}

/// Adds the inner nodes of `run` that are needed to stay within `stray` of it: a gentle curve is straight at each vertex.
fn keep_bends(run: &[u32], flat: &[Coord], stray: f64, kept: &mut Vec<u32>) {
    interrupt::poll(run[0] as usize);
    let (chord, middle) = ([run[0], run[run.len() - 1]].map(|end| flat[end as usize]), run.len() / 2);
    if !run[1..run.len() - 1].iter().all(|&node| is_near(chord, flat[node as usize], stray)) {
        keep_bends(&run[..=middle], flat, stray, kept);
        kept.push(run[middle]);
        keep_bends(&run[middle..], flat, stray, kept);
    }
}
