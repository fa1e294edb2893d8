//! From the ground to a flat picture with north up and true shapes.

use crate::arcs::along_arcs;
use geo::Coord;
use minstation_geometry::metric::{Bounds, Metric, Plane, Point, Spheroid};
use minstation_geometry::{Ground, Result};

/// Arcs are drawn in pieces of this share of the globe's radius.
const PIECE: f64 = 0.02;

pub(crate) enum Projection {
    Plane,
    /// Azimuthal, in metres from `centre`: stereographic, which keeps shapes, unless the subject
    /// reaches round the globe, where only the equidistant one stays finite.
    Globe {
        spheroid: Spheroid,
        centre: Point,
        axes: [Point; 3],
        keeps_shapes: bool,
    },
}

impl Projection {
    /// A projection that faces `subject`.
    pub fn new(ground: Ground, subject: impl Iterator<Item = Coord> + Clone) -> Self {
        let Ground::Spheroid(spheroid) = ground else { return Self::Plane };
        let points = subject.map(move |coord| spheroid.point(coord));
        let middle = Bounds::around(points.clone()).centre();
        let centre = spheroid.ground(if middle.norm() > 0.0 { middle } else { Point::new(1.0, 0.0, 0.0) });
        let up = spheroid.normal(centre);
        // Next to a pole every way is north or south, and the custom is to draw Greenwich upright.
        let east = if up.z.abs() < 0.999_999 { Point::new(-up.y, up.x, 0.0).unit() } else { Point::new(0.0, 1.0, 0.0) };
        let keeps_shapes = points.into_iter().all(|point| spheroid.normal(point).dot(up) > 0.0);
        Self::Globe { spheroid, centre, axes: [east, up.cross(east), up], keeps_shapes }
    }

    pub fn check(&self, coord: Coord) -> Result<()> {
        match self {
            Self::Plane => Plane.check(coord),
            Self::Globe { spheroid, .. } => spheroid.check(coord),
        }
    }

    pub fn point(&self, coord: Coord) -> Coord {
        let Self::Globe { spheroid, centre, axes: [east, north, up], keeps_shapes } = *self else { return coord };
        let point = spheroid.point(coord);
        let cos = spheroid.normal(point).dot(up).clamp(-0.999_999, 1.0 - f64::EPSILON);
        let stretch = if keeps_shapes { 2.0 / (1.0 + cos) } else { cos.acos() / (1.0 - cos * cos).sqrt() };
        Coord { x: (point - centre).dot(east), y: (point - centre).dot(north) } * stretch
    }

    pub fn line(&self, line: &[Coord]) -> Vec<Coord> {
        match self {
            Self::Plane => line.to_vec(),
            Self::Globe { spheroid, .. } => {
                // A drawing of a million vertices gains nothing from more.
                let most = (1e6 / line.len() as f64).max(1.0);
                along_arcs(spheroid, line, |_, length| (length / (PIECE * spheroid.radius())).min(most))
                    .map(|coord| self.point(coord))
                    .collect()
            }
        }
    }
}
