//! A *seam* is an edge between two tiles of a layer.

use super::touches::near;
use super::{Insertion, has_area_on_left};
use crate::error::Result;
use crate::metric::Spheroid;
use crate::primitives::orient::{precedes, sweep_order};
use crate::{Limits, Role, Stroke, interrupt};
use geo::Coord;
use std::cell::LazyCell;

/// A seam is drawn in pieces of this much longitude, whose arcs stray by half a metre at most.
pub(in crate::water) const SEAM_DEGREES: f64 = 0.05;

/// Its ends in sweep order, whether the area is on their left, its stroke and index, and whether that runs the other way.
type Edge = ([Coord; 2], bool, usize, usize, bool);

/// Vertices that keep a long edge between two tiles where it was drawn. Its arc could swing out
/// past the tiles' outline.
pub(super) fn seams(spheroid: &Spheroid, strokes: &[Stroke], limits: &Limits) -> Result<Vec<Insertion>> {
    let step = |a: Coord, b: Coord| near(spheroid, a, b) - a;
    let pieces = |a: Coord, b: Coord| (spheroid.to_degrees(step(a, b)).x.abs() / SEAM_DEGREES).ceil();
    let mut edges: Vec<Edge> = Vec::new();
    for (line, stroke) in strokes.iter().enumerate().filter(|(_, stroke)| stroke.role != Role::Line) {
        interrupt::check();
        let is_on_left = LazyCell::new(|| has_area_on_left(spheroid, stroke));
        for (index, edge) in stroke.coords.windows(2).enumerate().filter(|(_, edge)| pieces(edge[0], edge[1]) > 1.0) {
            let is_reversed = precedes(edge[1], edge[0]);
            let ends = if is_reversed { [edge[1], edge[0]] } else { [edge[0], edge[1]] };
            edges.push((ends, *is_on_left ^ is_reversed, line, index, is_reversed));
        }
    }
    interrupt::sort_by(&mut edges, |a, b| {
        sweep_order(a.0[0], b.0[0]).then(sweep_order(a.0[1], b.0[1])).then(a.2.cmp(&b.2))
    });
    // A ring's own spike has no area on either side.
    let is_seam = |copies: &&[Edge]| {
        let sides = copies.chunk_by(|a, b| a.2 == b.2).filter(|own| own.iter().all(|copy| copy.1 == own[0].1));
        [false, true].iter().all(|&side| sides.clone().any(|own| own[0].1 == side))
    };
    let mut insertions = Vec::new();
    for copies in edges.chunk_by(|a, b| a.0 == b.0).filter(is_seam) {
        for &([a, b], _, line, index, is_reversed) in copies {
            let count = pieces(a, b);
            limits.admit_vertices(insertions.len() + count as usize, "vertices on the seams of the layers")?;
            let shares = (1..count as usize).map(|piece| piece as f64 / count);
            insertions.extend(
                shares.map(|share| (line, index, if is_reversed { -share } else { share }, a + step(a, b) * share)),
            );
        }
    }
    Ok(insertions)
}
