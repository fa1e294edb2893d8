//! The true edge of an airspace that comes in tiles, or in areas that overlap. A seam between them stops no flight.

use super::boundary::Boundary;
use super::spans::{cross, dot, near};
use super::surface::Window;
use minstation_geometry::metric::Point;
use minstation_geometry::{Coord, Stroke, interrupt};
use rstar::{AABB, RTree};

/// A vertex within these degrees of an edge is on it: a centimetre.
const ON_EDGE: f64 = 1e-7;

/// Each edge gains the vertices that lie on it, straight in degrees. Read as arcs, a long edge would part from two short ones.
pub fn joined_as_drawn(rings: &[Stroke]) -> Vec<Stroke> {
    let vertices: Vec<[f64; 2]> = rings.iter().flat_map(|ring| &ring.coords).map(|&coord| coord.into()).collect();
    let vertices = RTree::bulk_load(vertices);
    let room = Coord { x: ON_EDGE, y: ON_EDGE };
    let joined = |ring: &Stroke| {
        let mut coords = ring.coords[..1].to_vec();
        for (index, edge) in ring.coords.windows(2).enumerate() {
            interrupt::poll(index);
            let along = edge[1] - edge[0];
            let squared = dot(along, along);
            let share = |vertex: &Coord| dot(along, *vertex - edge[0]) / squared;
            let is_on = |vertex: &Coord| {
                let is_between = 0.0 < share(vertex) && share(vertex) < 1.0;
                is_between && cross(along, *vertex - edge[0]).abs() <= ON_EDGE * squared.sqrt()
            };
            // An edge that jumps the antimeridian does not run where it is drawn.
            if along.x.abs() < 180.0 {
                let corners = [edge[0] - room, edge[0] + room, edge[1] - room, edge[1] + room].map(<[f64; 2]>::from);
                let within = vertices.locate_in_envelope(AABB::from_points(&corners));
                let first = coords.len();
                coords.extend(within.map(|&vertex| Coord::from(vertex)).filter(is_on));
                coords[first..].sort_by(|a, b| share(a).total_cmp(&share(b)));
            }
            coords.push(edge[1]);
        }
        coords.dedup();
        Stroke { role: ring.role, coords }
    };
    rings.iter().map(joined).collect()
}

/// The parts of `edge` that have airspace on one side only, at the distance `seam`. `window` holds all that is as near.
pub fn exposed(airspace: &Boundary, edge: [Point; 2], window: Window, seam: f64) -> Vec<[Point; 2]> {
    let surface = airspace.surface;
    let chart = surface.chart(surface.between(edge[0], edge[1], 0.5));
    let Some(flat) = chart.flat_edge(edge).filter(|flat| flat[0] != flat[1]) else { return Vec::new() };
    let along = flat[1] - flat[0];
    let left = Coord { x: -along.y, y: along.x } * (seam / dot(along, along).sqrt());
    let at = |share: f64| flat[0] + along * share;

    // What lies on a side changes only where another edge crosses the line of its probes.
    let others = airspace.edges_in(window).filter_map(|other| chart.flat_edge(other.ends));
    let crossings =
        others.flat_map(|other| [left, -left].map(|side| near(flat.map(|end| end + side), other, seam / 64.0)));
    let mut cuts: Vec<f64> = crossings.flatten().flatten().chain([0.0, 1.0]).collect();
    cuts.sort_by(f64::total_cmp);
    cuts.dedup();

    let is_exposed = |cut: &&[f64]| {
        interrupt::check();
        let is_inside = |side: Coord| airspace.holds(surface.lifted(&chart, at(0.5 * (cut[0] + cut[1])) + side));
        // Where two seams meet, a probe may fall into the one that runs across.
        let is_real = (cut[1] - cut[0]) * dot(along, along).sqrt() > 2.0 * seam;
        is_real && is_inside(left) != is_inside(-left)
    };
    // Each part reaches over the short ones beside it, which were left out, so that no gap opens between two walls.
    let spare = 4.0 * seam / dot(along, along).sqrt();
    let wall =
        |cut: &[f64]| [cut[0] - spare, cut[1] + spare].map(|share| surface.lifted(&chart, at(share.clamp(0.0, 1.0))));
    cuts.windows(2).filter(is_exposed).map(wall).collect()
}
