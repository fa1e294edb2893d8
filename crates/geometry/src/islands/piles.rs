//! Merges the rings that lie many deep, such as land given as overlapping pieces.
//!
//! The edges of n rings can cross n² times, but nearly all of those crossings lie inland. So the rings are
//! ordered by place, each half is merged first, and only the outlines of the two halves are cut where they meet.
//!
//! ```text
//! a b c d e f g h   →   (ab) (cd) (ef) (gh)   →   (abcd) (efgh)   →   (abcdefgh)
//! ```
//!
//! The outline of outlines is the outline of all, so which rings count as a pile changes only the time, and the
//! rounding of crossings.

use crate::error::Result;
use crate::metric::Bounds;
use crate::primitives::edge_tree::EdgeTree;
use geo::Coord;

/// So many rings are cut where they meet at once.
const FEW: usize = 8;

/// A line, and the index of its first stroke in the input.
pub(super) type Ranked = (usize, Vec<Coord>);

/// The lines in the order of their ranks, with each pile replaced by its outlines.
/// `outlines` gives the outer outlines of some rings, each with the least rank in it.
pub(super) fn merged(
    mut lines: Vec<Ranked>,
    outlines: &mut impl FnMut(Vec<Ranked>) -> Result<Vec<Ranked>>,
) -> Result<Vec<Ranked>> {
    if lines.len() <= FEW {
        return Ok(lines);
    }
    let boxes: Vec<Bounds> = lines.iter().map(|line| Bounds::of(&line.1)).collect();
    let tree = EdgeTree::new(boxes.iter().map(|_| 1), |run| boxes[run.line]);
    let mut piled = Vec::new();
    tree.meeting(&tree.bounds(), |run| {
        let (rank, coords) = &mut lines[run.line];
        if coords.first() == coords.last() && tree.is_crowded_at(boxes[run.line].centre()) {
            piled.push((*rank, std::mem::take(coords)));
        }
    });
    lines.retain(|line| !line.1.is_empty());
    lines.extend(by_halves(piled, outlines)?);
    lines.sort_by_key(|line| line.0);
    Ok(lines)
}

fn by_halves(
    mut rings: Vec<Ranked>,
    outlines: &mut impl FnMut(Vec<Ranked>) -> Result<Vec<Ranked>>,
) -> Result<Vec<Ranked>> {
    let count = rings.len();
    if count > FEW {
        let high = rings.split_off(count / 2);
        rings = by_halves(rings, outlines)?;
        rings.extend(by_halves(high, outlines)?);
    }
    // Where nothing has merged so far, only the boxes overlap, as those of long slanted strips do.
    if count < 2 || (count > FEW && rings.len() == count) {
        return Ok(rings);
    }
    rings.sort_by_key(|ring| ring.0);
    outlines(rings)
}
