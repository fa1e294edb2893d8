//! Distances to a straight segment of a chart.

use super::orient::{opposite, orient};
use geo::Coord;

/// Does `point` lie within `tolerance` of the segment?
pub(crate) fn is_near([a, b]: [Coord; 2], point: Coord, tolerance: f64) -> bool {
    let (edge, offset) = (b - a, point - a);
    if orient(a, b, point).abs() > 2.0 * tolerance * (edge.x.abs() + edge.y.abs()) {
        return false;
    }
    let along = offset.x * edge.x + offset.y * edge.y;
    let fraction = if along <= 0.0 { 0.0 } else { along / (edge.x * edge.x + edge.y * edge.y) };
    let gap = point - if fraction >= 1.0 { b } else { a + edge * fraction };
    (gap.x * gap.x + gap.y * gap.y).sqrt() <= tolerance
}

/// Do two segments cross, or come within `tolerance` of each other?
pub(crate) fn meet(one: [Coord; 2], other: [Coord; 2], tolerance: f64) -> bool {
    let straddles = |[a, b]: [Coord; 2], [c, d]: [Coord; 2]| opposite(orient(a, b, c), orient(a, b, d));
    (straddles(one, other) && straddles(other, one))
        || one.iter().any(|&end| is_near(other, end, tolerance))
        || other.iter().any(|&end| is_near(one, end, tolerance))
}
