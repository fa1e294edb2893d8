//! Draws edges that overlap along one line as one chain, as where many zones were cut by one border.
//!
//! ```text
//! a━━━━━━━━━c
//!     b━━━━━━━━━d      →      a━━━b━━━━━c━━━d
//! ```
//!
//! Noding would bend each of n such edges through n ends, and then compare all of those n² pieces. The chain is the
//! same wall: it passes through every end, and each lies well within the tolerance of the line.

use crate::interrupt;
use crate::primitives::segment::is_near;
use geo::Coord;
use std::ops::Range;

/// Fewer edges than this are left to the noding.
const MANY: usize = 8;
/// An end lies within this share of the tolerance from the line.
const STRAY: f64 = 0.25;
/// Edges are tried together if their directions differ by less than this angle, and their lines by this many tolerances.
const SAME_ANGLE: f64 = 1e-9;
const SAME_OFFSET: f64 = 1e4;

/// The edge from vertex `first` to the next, as seen along some direction.
#[derive(Clone, Copy)]
struct Seen {
    first: usize,
    angle: f64,
    offset: f64,
    extent: [f64; 2],
}

/// The same walls as `lines`, which are ranges of `flat`, each as the indices of its vertices. None if no edges overlap.
pub(super) fn chained(flat: &[Coord], lines: &[Range<usize>], tolerance: f64) -> Option<Vec<Vec<usize>>> {
    let step = |first: usize| flat[first + 1] - flat[first];
    let firsts = lines.iter().flat_map(|line| line.start..line.end - 1);
    // The angles are cut at one radian, since a border is far more likely to run along an axis than that way.
    let angle = |first: usize| (step(first).y.atan2(step(first).x) - 1.0).rem_euclid(std::f64::consts::PI);
    let mut edges =
        interrupt::collect(firsts.map(|first| Seen { first, angle: angle(first), offset: 0.0, extent: [0.0; 2] }));
    interrupt::sort_by(&mut edges, |a, b| a.angle.total_cmp(&b.angle));

    let mut chains = Vec::new();
    let mut is_chained = vec![false; flat.len()];
    for parallel in edges.chunk_by_mut(|a, b| b.angle - a.angle < SAME_ANGLE).filter(|all| all.len() >= MANY) {
        let (sin, cos) = (parallel[parallel.len() / 2].angle + 1.0).sin_cos();
        let origin = flat[parallel[0].first];
        let along = |vertex: usize| (flat[vertex].x - origin.x) * cos + (flat[vertex].y - origin.y) * sin;
        for edge in parallel.iter_mut() {
            let ends = [along(edge.first), along(edge.first + 1)];
            edge.offset = (flat[edge.first].y - origin.y) * cos - (flat[edge.first].x - origin.x) * sin;
            edge.extent = [ends[0].min(ends[1]), ends[0].max(ends[1])];
        }
        interrupt::sort_by(parallel, |a, b| a.offset.total_cmp(&b.offset));
        for in_line in parallel.chunk_by_mut(|a, b| b.offset - a.offset < SAME_OFFSET * tolerance) {
            interrupt::sort_by(in_line, |a, b| a.extent[0].total_cmp(&b.extent[0]));
            for run in overlapping(in_line).filter(|run| run.len() >= MANY) {
                let mut chain: Vec<usize> = run.iter().flat_map(|edge| [edge.first, edge.first + 1]).collect();
                interrupt::sort_by(&mut chain, |&a, &b| along(a).total_cmp(&along(b)));
                let chord = [chain[0], chain[chain.len() - 1]].map(|end| flat[end]);
                if chain.iter().all(|&vertex| is_near(chord, flat[vertex], STRAY * tolerance)) {
                    run.iter().for_each(|edge| is_chained[edge.first] = true);
                    chains.push(chain);
                }
            }
        }
    }
    if chains.is_empty() {
        return None;
    }
    let vertices: Vec<usize> = (0..flat.len()).collect();
    let rest = lines.iter().flat_map(|line| vertices[line.clone()].split_inclusive(|&vertex| is_chained[vertex]));
    Some(rest.filter(|part| part.len() > 1).map(<[usize]>::to_vec).chain(chains).collect())
}

/// Parts edges that are sorted by their starts, wherever none of them reaches past a place.
fn overlapping(edges: &[Seen]) -> impl Iterator<Item = &[Seen]> {
    let mut reached = f64::NEG_INFINITY;
    edges.chunk_by(move |before, edge| {
        reached = reached.max(before.extent[1]);
        edge.extent[0] < reached
    })
}
