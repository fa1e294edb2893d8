//! Rings with a slit. A format that has no holes draws one by running in from the shell, round the hole the
//! other way, and back out.

use super::mend::is_collapsed;
use super::validity::is_valid;
use crate::doubt::Doubts;
use geo::indexed::IntervalTreeMultiPolygon;
use geo::{Area, Contains, Coord, InteriorPoint, LineString, Polygon};
use minstation_geometry::interrupt;
use std::collections::{HashMap, HashSet};

/// Vertices that round to the same multiple of these degrees are one. It is a millimetre.
const SAME: f64 = 1e-8;
/// A loop that has more of the shell's area than this is the shell once more.
const ALL_OF_IT: f64 = 0.999;

/// The polygon with such loops of its shell as holes, and then its other loops. With no hole, it stays as it is.
pub(super) fn opened(polygon: Polygon, doubts: &mut Doubts) -> Vec<Polygon> {
    let mut others = loops(polygon.exterior());
    others.sort_by(|a, b| a.unsigned_area().total_cmp(&b.unsigned_area()));
    let is_simple = |ring: &Polygon| !is_collapsed(ring.exterior()) && is_valid(std::slice::from_ref(ring));
    let Some(shell) = others.pop().filter(|shell| !others.is_empty() && is_simple(shell)) else { return vec![polygon] };
    let area = shell.signed_area();
    let rim: HashSet<_> = shell.exterior().coords().map(key).collect();
    let inside = IntervalTreeMultiPolygon::new(&shell.clone().into());
    let (holes, others): (Vec<_>, Vec<_>) = others.into_iter().partition(|ring| {
        interrupt::check();
        let share = ring.signed_area() / area;
        let is_inner = share.abs() < ALL_OF_IT
            && is_simple(ring)
            && ring.interior_point().is_some_and(|point| inside.contains(&point.0));
        let hangs_on_a_slit = || ring.exterior().coords().all(|vertex| !rim.contains(&key(vertex)));
        if is_inner && share > 0.0 && hangs_on_a_slit() {
            doubts.add("a loop inside its outline turns the same way as the outline, so it is no hole");
        }
        is_inner && share < 0.0
    });
    if holes.is_empty() {
        return vec![polygon];
    }
    let holes = holes.into_iter().map(|hole| hole.into_inner().0).chain(polygon.into_inner().1);
    [Polygon::new(shell.into_inner().0, holes.collect())].into_iter().chain(others).collect()
}

fn key(vertex: &Coord) -> [i64; 2] {
    [vertex.x, vertex.y].map(|degrees| (degrees / SAME).round() as i64)
}

/// The ring, cut wherever it comes back to a vertex.
fn loops(ring: &LineString) -> Vec<Polygon> {
    let mut loops = Vec::new();
    let mut path: Vec<Coord> = Vec::new();
    let mut places = HashMap::new();
    for (step, vertex) in ring.coords().enumerate() {
        interrupt::poll(step);
        let place = *places.entry(key(vertex)).or_insert(path.len());
        if place == path.len() {
            path.push(*vertex);
        } else if place + 1 < path.len() {
            loops.push(Polygon::new(path[place..].to_vec().into(), Vec::new()));
            for passed in path.drain(place + 1..) {
                places.remove(&key(&passed));
            }
        }
    }
    loops
}
