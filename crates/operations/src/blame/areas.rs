//! Which of many figures hold a point of the globe, or come near it.
//!
//! A polygon holds a point if its borders cross the meridian north of that point an odd number of times.

use crate::chords::{Chord, EARTH, PIECE, chords, cut, in_space};
use geo::{BoundingRect, LineString};
use minstation_geometry::metric::{Metric, Point};
use minstation_geometry::{Coord, Figure, Role, Stroke};
use rstar::primitives::{GeomWithData, Line};
use rstar::{AABB, RTree};
use std::collections::BTreeSet;

/// A vertex within these degrees of a side of a box is on it.
const ROUNDING: f64 = 4e-7;

/// An edge in degrees.
type Border = Line<[f64; 2]>;

/// Figures go by their place in the list.
pub struct Areas {
    /// Every edge and point, with its figure.
    edges: RTree<GeomWithData<Chord, usize>>,
    /// With the numbers of its figure and its polygon.
    borders: RTree<GeomWithData<Border, (usize, usize)>>,
}

impl Areas {
    pub fn new<'a>(figures: impl Iterator<Item = &'a Figure>) -> Self {
        let mut edges = Vec::new();
        let mut borders = Vec::new();
        let mut polygon = 0;
        for (number, figure) in figures.enumerate() {
            let points = figure.points.iter().map(|&coord| in_space(EARTH.point(coord)));
            edges.extend(points.map(|point| GeomWithData::new(Line::new(point, point), number)));
            for stroke in &figure.strokes {
                polygon += usize::from(stroke.role == Role::Shell);
                let own = borders_of_world(stroke).unwrap_or_else(|| {
                    let points = cut(&stroke.coords, PIECE);
                    edges.extend(chords(&points).map(|chord| GeomWithData::new(chord, number)));
                    if stroke.role == Role::Line { Vec::new() } else { borders_of_ring(&points) }
                });
                borders.extend(own.into_iter().map(|border| GeomWithData::new(border, (number, polygon))));
            }
        }
        Self { edges: RTree::bulk_load(edges), borders: RTree::bulk_load(borders) }
    }

    /// The figures that have an area round `point`. One may come more than once.
    pub fn holding(&self, point: Point) -> impl Iterator<Item = usize> {
        let Coord { x, y } = EARTH.coord(point);
        // Borders end at 180 degrees, and hold only their western end.
        let x = if x >= 180.0 { -180.0 } else { x };
        let mut polygons = BTreeSet::new();
        for border in self.borders.locate_in_envelope_intersecting(AABB::from_corners([x, y], [x, 90.0])) {
            let Line { from, to } = border.geom();
            let crosses =
                (from[0] <= x) != (to[0] <= x) && from[1] + (to[1] - from[1]) * (x - from[0]) / (to[0] - from[0]) > y;
            if crosses && !polygons.remove(&border.data) {
                polygons.insert(border.data);
            }
        }
        polygons.into_iter().map(|(figure, _)| figure)
    }

    /// The figures that have an edge or a point within these metres of `point`.
    pub fn near(&self, point: Point, distance: f64) -> impl Iterator<Item = usize> {
        self.edges.locate_within_distance(in_space(point), distance.powi(2)).map(|edge| edge.data)
    }
}

fn parallel(latitude: f64) -> Border {
    Line::new([-180.0, latitude], [180.0, latitude])
}

/// The top and the bottom of a box round the world. Its edges are no arcs, since those would enclose nothing.
fn borders_of_world(shell: &Stroke) -> Option<Vec<Border>> {
    let bounds = LineString::from_iter(shell.coords.iter().copied()).bounding_rect()?;
    let corners = [bounds.min(), bounds.max()];
    let is_on_a_side = |edge: &[Coord]| {
        let lies_at =
            |axis: fn(&Coord) -> f64, corner| edge.iter().all(|end| (axis(end) - axis(corner)).abs() <= ROUNDING);
        corners.iter().any(|corner| lies_at(|at| at.x, corner) || lies_at(|at| at.y, corner))
    };
    let is_world = shell.role == Role::Shell
        && bounds.width() >= 360.0 - ROUNDING
        && bounds.min().y < 0.0
        && bounds.max().y > 0.0
        && shell.coords.windows(2).all(is_on_a_side);
    is_world.then(|| corners.map(|corner| parallel(corner.y)).into())
}

fn borders_of_ring(ring: &[Point]) -> Vec<Border> {
    let coords: Vec<_> = ring.iter().map(|&point| EARTH.coord(point)).collect();
    let mut borders = Vec::new();
    let mut eastward = 0.0;
    // Each edge's latitude, times the longitude that it spans.
    let mut northness = 0.0;
    for edge in coords.windows(2) {
        let [from, to] = [edge[0], edge[1]];
        let jump = ((to.x - from.x) / 360.0).round() * 360.0;
        borders.push(Line::new([from.x, from.y], [to.x - jump, to.y]));
        // An edge across the antimeridian stands at both sides of the map.
        if jump != 0.0 {
            borders.push(Line::new([from.x + jump, from.y], [to.x, to.y]));
        }
        eastward += to.x - jump - from.x;
        northness += (to.x - jump - from.x) * (from.y + to.y);
    }
    // A ring round the north pole is closed along the top of the map.
    if f64::abs(eastward) > 180.0 && northness / eastward > 0.0 {
        borders.push(parallel(90.0));
    }
    borders
}
