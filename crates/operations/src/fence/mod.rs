//! A polygon round a flight, of few enough vertices for an autopilot to hold.
//!
//! Each edge of the flight is grown into a capsule. The outline of all those is the least fence, and it
//! then loses vertices in ways that only add to it. Autopilots differ in whether an edge is straight in
//! degrees or on the ground, so the fence is drawn in degrees, with room for the other reading.
//!
//! ```
//! use minstation_geometry::Coord;
//!
//! let flight = vec![Coord { x: 23.400, y: 37.900 }, Coord { x: 23.405, y: 37.900 }];
//! let fence = minstation_operations::fence(&[flight], 50.0)?;
//! let north = fence.iter().map(|vertex| vertex.y).fold(0.0, f64::max);
//! assert_eq!(((north - 37.9) * 111_000.0).round(), 50.0);
//! # Ok::<(), minstation_geometry::Error>(())
//! ```

mod outward;

use geo::{ConvexHull, MultiPoint};
use minstation_geometry::metric::{Metric, Spheroid};
use minstation_geometry::{Coord, Error, Figure, Ground, Request, Result, Role, Stroke};
use std::f64::consts::{PI, TAU};

/// What every release of PX4 holds. Older ones keep a count in the first of their 64 places.
pub const MAX_FENCE_VERTICES: usize = 63;

const EARTH: Spheroid = Spheroid::WGS84;
/// A circle is drawn as a polygon of this many sides round it, whose corners stand out by 0.9%.
const SIDES: usize = 24;
/// The least metres of room. It covers the rounding of coordinates to MAVLink's seven decimals.
const LEAST_ROOM: f64 = 0.05;
/// The share of the distance that is first tried as room. It is enough for most legs.
const FIRST_ROOM: f64 = 0.005;
/// Rings are joined this many at a time. All at once, every pair that overlaps would have to be crossed.
const JOINED_AT_ONCE: usize = 4;
/// Nearer to a pole than this latitude, a line that is straight in degrees is too bent on the ground.
const HIGHEST_LATITUDE: f64 = 88.0;

/// A simple polygon, clockwise and not closed, that holds every point within `distance` metres of `lines`.
///
/// The lines are in longitude and latitude on WGS 84, start at one place, and have one or more short edges.
/// What they enclose is inside too. Across the antimeridian, the polygon's longitudes run on past 180 degrees.
pub fn fence(lines: &[Vec<Coord>], distance: f64) -> Result<Vec<Coord>> {
    let origin = lines[0][0];
    // Degrees, stretched so that a shape near the flight has its true proportions.
    let scale = Coord { x: origin.y.to_radians().cos(), y: 1.0 };
    let to_plane = |at: Coord| Coord { x: (at.x - origin.x) * scale.x, y: at.y - origin.y };
    let to_degrees = |at: Coord| Coord { x: at.x / scale.x + origin.x, y: at.y + origin.y };

    let flight_bulge = lines.iter().flat_map(|line| line.windows(2)).map(bulge).fold(0.0, f64::max);
    let mut room = LEAST_ROOM.max(FIRST_ROOM * distance);
    loop {
        let mut outlines = Vec::new();
        for line in lines {
            let mut longitude = origin.x;
            let circle = |at: &Coord| {
                longitude = at.x + 360.0 * ((longitude - at.x) / 360.0).round();
                circle(Coord { x: longitude, y: at.y }, distance + flight_bulge + room + LEAST_ROOM)
            };
            let capsule = |ends: &[[Coord; SIDES]]| {
                let corners: MultiPoint = ends.iter().flatten().map(|&corner| to_plane(corner)).collect();
                corners.convex_hull().into_inner().0.0
            };
            let circles = line.iter().map(circle).collect::<Result<Vec<_>>>()?;
            outlines.push(outline(circles.windows(2).map(capsule).collect())?);
        }
        let ring: Vec<Coord> =
            outward::simplify(&outline(outlines)?, MAX_FENCE_VERTICES).into_iter().map(to_degrees).collect();

        let edges = ring.iter().zip(ring.iter().cycle().skip(1));
        let needed = edges.map(|(&from, &to)| bulge(&[from, to])).fold(0.0, f64::max);
        if needed <= room {
            return Ok(ring);
        }
        // With some to spare, since the next polygon has other edges.
        room = 1.25 * needed;
    }
}

/// The outer outline of closed rings, each of which overlaps the next.
fn outline(mut rings: Vec<Vec<Coord>>) -> Result<Vec<Coord>> {
    let join = |rings: &[Vec<Coord>]| {
        let strokes = rings.iter().map(|ring| Stroke { role: Role::Shell, coords: ring.clone() }).collect();
        let outlines = Request::new(Figure { strokes, ..Figure::default() }, Ground::Plane).outlines(&mut Vec::new())?;
        let [outline] = outlines.shores.try_into().expect("rings that overlap have one outline");
        Ok(outline)
    };
    while rings.len() > 1 {
        rings = rings.chunks(JOINED_AT_ONCE).map(join).collect::<Result<_>>()?;
    }
    Ok(rings.swap_remove(0))
}

/// The metres between the middles of an edge that is straight in degrees, and of the arc between its ends.
fn bulge(edge: &[Coord]) -> f64 {
    let (from, to) = (edge[0], edge[1]);
    let east = to.x - from.x - 360.0 * ((to.x - from.x) / 360.0).round();
    let in_degrees = EARTH.point(Coord { x: from.x + east / 2.0, y: (from.y + to.y) / 2.0 });
    EARTH.distance(in_degrees, EARTH.between(EARTH.point(from), EARTH.point(to), 0.5))
}

/// The corners of a polygon that holds every point within `radius` metres of `centre`.
fn circle(centre: Coord, radius: f64) -> Result<[Coord; SIDES]> {
    let reach = radius / (PI / SIDES as f64).cos();
    // Degrees are measured where they are shortest within the circle: those of latitude toward the
    // equator, and those of longitude toward the pole.
    let metres_a_degree = |at: Coord, step: Coord| EARTH.length(&[at, at + step * 1e-4]) / 1e-4;
    let degrees_north = |latitude| reach / metres_a_degree(Coord { x: 0.0, y: latitude }, Coord { x: 0.0, y: -1.0 });
    let north = degrees_north((centre.y.abs() - degrees_north(0.0)).max(0.0));
    let poleward = centre.y.abs() + north;
    if poleward > HIGHEST_LATITUDE {
        return Err(Error::invalid(
            format!(
                "`fence` would reach beyond {HIGHEST_LATITUDE} degrees of latitude, where autopilots misread its edges"
            ),
            "Leave `fence` out this near to a pole.",
        ));
    }
    let east = reach / metres_a_degree(Coord { x: 0.0, y: poleward }, Coord { x: 1.0, y: 0.0 });
    Ok(std::array::from_fn(|corner| {
        let (sin, cos) = (TAU * (corner as f64 + 0.5) / SIDES as f64).sin_cos();
        centre + Coord { x: east * cos, y: north * sin }
    }))
}

#[cfg(test)]
mod tests {
    use super::*;
    use geo::{LineString, Polygon, Validation};

    #[test]
    fn a_fence_round_any_tangle_is_simple_and_keeps_its_distance() {
        for seed in 0..60 {
            let mut next = crate::random(seed);
            let (latitude, size) = (160.0 * next() - 80.0, 10_f64.powf(2.7 * next() - 5.0));
            let (count, distance) = (2 + seed % 30, 10_f64.powf(4.0 * next() - 1.0));
            // On a small grid, so that edges repeat, turn straight back and have no length.
            let mut step = || size * (next() * 8.0).floor() / 8.0;
            let line: Vec<Coord> = (0..count).map(|_| Coord { x: 10.0 + step(), y: latitude + step() }).collect();
            let ring = fence(std::slice::from_ref(&line), distance).unwrap();
            assert!(ring.len() <= MAX_FENCE_VERTICES, "seed {seed}");
            let polygon = Polygon::new(LineString(ring), Vec::new());
            assert!(polygon.is_valid() && geo::Contains::contains(&polygon, &line[0]), "seed {seed}");
            let apart = |corners: &[Coord], other: &[Coord]| {
                let to_edge = |corner: Coord, edge: &[Coord]| {
                    let [a, b, point] = [edge[0], edge[1], corner].map(|coord| EARTH.point(coord));
                    EARTH.distance(point, EARTH.between(a, b, EARTH.foot(a, b, point).clamp(0.0, 1.0)))
                };
                let each = corners.iter().flat_map(|&corner| other.windows(2).map(move |edge| to_edge(corner, edge)));
                each.fold(f64::MAX, f64::min)
            };
            let ring = &polygon.exterior().0;
            assert!(apart(ring, &line).min(apart(&line, ring)) >= distance, "seed {seed}");
            assert!(!geo::Intersects::intersects(polygon.exterior(), &LineString(line)), "seed {seed}");
        }
    }
}
