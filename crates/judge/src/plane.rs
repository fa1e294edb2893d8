//! School geometry.

use minstation_geometry::Coord;

pub type Edge = (Coord, Coord);

pub fn cross(a: Coord, b: Coord) -> f64 {
    a.x * b.y - a.y * b.x
}

pub fn dot(a: Coord, b: Coord) -> f64 {
    a.x * b.x + a.y * b.y
}

pub fn distance(a: Coord, b: Coord) -> f64 {
    dot(b - a, b - a).sqrt()
}

/// Positive for an anticlockwise ring.
pub fn area(ring: &[Coord]) -> f64 {
    ring_edges(ring).map(|(a, b)| cross(a, b)).sum::<f64>() / 2.0
}

pub fn edges(line: &[Coord]) -> impl Iterator<Item = Edge> + '_ {
    line.windows(2).map(|pair| (pair[0], pair[1]))
}

/// The edges of a ring whose first vertex is not repeated.
pub fn ring_edges(ring: &[Coord]) -> impl Iterator<Item = Edge> + '_ {
    (0..ring.len()).map(|index| (ring[index], ring[(index + 1) % ring.len()]))
}

/// The fraction of the edge's nearest point.
pub fn foot(point: Coord, (a, b): Edge) -> f64 {
    let along = dot(point - a, b - a);
    if along <= 0.0 { 0.0 } else { (along / dot(b - a, b - a)).min(1.0) }
}

pub fn at((a, b): Edge, fraction: f64) -> Coord {
    if fraction == 1.0 { b } else { a + (b - a) * fraction }
}

pub fn distance_to_edge(point: Coord, edge: Edge) -> f64 {
    distance(point, at(edge, foot(point, edge)))
}

pub fn distance_to_line(point: Coord, line: &[Coord]) -> f64 {
    edges(line).map(|edge| distance_to_edge(point, edge)).fold(f64::INFINITY, f64::min)
}

/// The fraction of `one` at which `other` crosses it, if all four ends are over `margin` from the other's line.
pub fn crossing(one: Edge, other: Edge, margin: f64) -> Option<f64> {
    let straddle = |(a, b): Edge, (c, d): Edge| {
        let (before, after) = (cross(d - c, a - c), cross(d - c, b - c));
        let is_clear = || before.abs().min(after.abs()) > margin * distance(c, d);
        ((before < 0.0) != (after < 0.0) && is_clear()).then(|| before / (before - after))
    };
    straddle(one, other).filter(|_| straddle(other, one).is_some())
}

/// How often a closed line winds anticlockwise round the point just beyond `point` in `direction`.
/// Edges within `touch` of `point` pass through it.
pub fn winding_beside(ring: &[Coord], point: Coord, direction: Coord, touch: f64) -> i32 {
    let offset = |vertex: Coord| cross(direction, vertex - point);
    let is_ahead = |(a, b): Edge| dot(direction, at((a - point, b - point), offset(a) / (offset(a) - offset(b)))) > 0.0;
    edges(ring)
        .filter(|&(a, b)| (offset(a) > 0.0) != (offset(b) > 0.0) && is_ahead((a, b)))
        .filter(|&edge| distance_to_edge(point, edge) > touch)
        .map(|(_, b)| if offset(b) > 0.0 { 1 } else { -1 })
        .sum()
}

/// How often a closed line winds anticlockwise round a point that is not on it.
pub fn winding(ring: &[Coord], point: Coord) -> i32 {
    winding_beside(ring, point, Coord { x: 1.0, y: 0.0 }, 0.0)
}

/// Is `point` inside a closed line, or within `near` of it?
pub fn is_in_or_near(ring: &[Coord], point: Coord, near: f64) -> bool {
    winding(ring, point) != 0 || distance_to_line(point, ring) <= near
}
