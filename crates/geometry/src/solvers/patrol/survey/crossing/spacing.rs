//! Few places along a line that stand for all of it: its sharper corners, and more where those are far apart.

use crate::interrupt;
use crate::line::Trace;
use crate::metric::{Metric, Point};

/// A line is thinned in blocks of this many edges, which bounds the work on a spiral.
const BLOCK_EDGES: usize = 1024;
/// Lengths that agree to this share count as equal, so that a coast gets the same places wherever it lies.
const ALIKE: f64 = 1e-6;

/// The square of the distance through space from `point` to a straight piece.
#[inline]
pub(super) fn squared_gap([a, b]: [Point; 2], point: Point) -> f64 {
    let chord = b - a;
    let offset = point - a;
    let gap = offset - chord * (offset.dot(chord) / (chord.dot(chord) + f64::MIN_POSITIVE)).clamp(0.0, 1.0);
    gap.dot(gap)
}

/// Lengths along `line`, from its start to its end. They are at most `spacing` apart, and between two corners that
/// are kept the line stays within `tolerance` of their chord.
pub(super) fn places(line: &Trace<impl Metric>, tolerance: f64, spacing: f64) -> Vec<f64> {
    let mut places = vec![0.0];
    for corner in corners(&line.points, tolerance) {
        let from = places[places.len() - 1];
        let to = line.along(corner, 0.0);
        let parts = ((to - from) / spacing * (1.0 - ALIKE)).ceil() as usize;
        places.extend((1..parts).map(|part| from + (to - from) * (part as f64 / parts as f64)));
        places.extend((from < to).then_some(to));
    }
    places
}

/// The vertices after the first that the method of Douglas and Peucker keeps, in order.
fn corners(points: &[Point], tolerance: f64) -> Vec<usize> {
    let last = points.len() - 1;
    let mut kept = Vec::new();
    let mut pending: Vec<usize> = (BLOCK_EDGES..last).step_by(BLOCK_EDGES).chain([last]).collect();
    pending.reverse();
    while let Some(&to) = pending.last() {
        interrupt::poll(kept.len());
        let from = kept.last().copied().unwrap_or(0);
        let mut farthest = (None, tolerance * tolerance);
        for vertex in from + 1..to {
            let gap = squared_gap([points[from], points[to]], points[vertex]);
            if gap > (1.0 + ALIKE) * farthest.1 {
                farthest = (Some(vertex), gap);
            }
        }
        match farthest.0 {
            Some(vertex) => pending.push(vertex),
            None => kept.extend(pending.pop()),
        }
    }
    kept
}
