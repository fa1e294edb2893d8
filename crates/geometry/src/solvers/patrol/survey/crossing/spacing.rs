//! Few places along a line that stand for all of it: its sharper corners, and more where those are far apart.
//!
//! A line of 120 m with a turn and 30 m more, at a spacing of 50 m, gets the places 0, 40, 80, 120 and 150:
//!
//! ```text
//!                           o
//!                           │
//!   o───────o───────o───────o
//! ```

use crate::interrupt;
use crate::line::Trace;
use crate::metric::{Metric, Point};

/// A line is thinned in blocks of this many edges, which bounds the work on a spiral.
const BLOCK_EDGES: usize = 1024;
/// Lengths that agree to this share count as equal, so that a coast gets the same places wherever it lies.
const ALIKE: f64 = 1e-6;

/// No edge of a drawn coast is likely to be square to this, so one vertex lies farthest along it.
const ASKEW: Point = Point::new(0.861_7, 0.373_9, 0.343_1);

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
pub(super) fn places<M: Metric>(line: &Trace<M>, tolerance: f64, spacing: f64) -> Vec<f64> {
    let corners = corners(&line.points, tolerance).into_iter().map(|corner| line.along(corner, 0.0));
    filled(0.0, corners, spacing)
}

/// The same, but the places round a ring do not depend on which of its vertices is the first, and may leave that out.
pub(super) fn anchored_places<M: Metric>(line: &Trace<M>, tolerance: f64, spacing: f64) -> Vec<f64> {
    let points = &line.points;
    let last = points.len() - 1;
    if points[0] != points[last] {
        return places(line, tolerance, spacing);
    }
    let anchor = (0..last).max_by(|&a, &b| points[a].dot(ASKEW).total_cmp(&points[b].dot(ASKEW))).unwrap_or(0);
    let turned = [&points[anchor..last], &points[..=anchor]].concat();
    // From the anchor up to the ring's start, lengths are negative.
    let along = |vertex: usize| match vertex.checked_sub(last) {
        Some(vertex) => line.along(vertex, 0.0),
        None => line.along(vertex, 0.0) - line.length(),
    };
    let corners: Vec<usize> = corners(&turned, tolerance).into_iter().map(|corner| anchor + corner).collect();
    let mut places = Vec::new();
    for (from, &to) in [anchor].iter().chain(&corners).zip(&corners) {
        let between = filled(along(*from), [along(to)].into_iter(), spacing);
        let inner = between.iter().skip(1).take(between.len().saturating_sub(2));
        places.extend(inner.map(|&along| if along < 0.0 { along + line.length() } else { along }));
        places.push(line.along(to % last, 0.0));
    }
    interrupt::sort_by(&mut places, f64::total_cmp);
    places
}

/// `first` and the `later` lengths, with even steps between those that are more than `spacing` apart.
fn filled(first: f64, later: impl Iterator<Item = f64>, spacing: f64) -> Vec<f64> {
    let mut places = vec![first];
    for to in later {
        let from = places[places.len() - 1];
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Coord;
    use crate::metric::Plane;

    #[test]
    fn corners_are_kept_and_long_edges_are_divided_evenly() {
        let coords = [(0.0, 0.0), (55.0, 0.1), (120.0, 0.0), (120.0, 30.0)].map(Coord::from);
        let places = places(&Trace::new(Plane, &coords), 1.0, 50.0);
        assert_eq!(places.into_iter().map(f64::round).collect::<Vec<_>>(), [0.0, 40.0, 80.0, 120.0, 150.0]);
    }

    #[test]
    fn a_ring_gets_the_same_places_from_any_first_vertex() {
        let corners = [(0.0, 0.0), (0.0, 70.0), (45.0, 70.5), (130.0, 70.0), (110.0, 0.0)].map(Coord::from);
        let places_from = |first: usize| {
            let coords = [&corners[first..], &corners[..=first]].concat();
            let ring = Trace::new(Plane, &coords);
            let places = anchored_places(&ring, 2.0, 40.0).into_iter().map(|along| Plane.coord(ring.point(along)));
            let mut places: Vec<_> = places.map(|at| [at.x, at.y].map(|value| (1e3 * value).round() as i64)).collect();
            places.sort_unstable();
            places
        };
        assert_eq!(places_from(0).len(), 11);
        (1..corners.len()).for_each(|first| assert_eq!(places_from(first), places_from(0), "from {first}"));
    }
}
