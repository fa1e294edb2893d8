//! The plane that touches the ground at the antenna.
//!
//! Points are projected onto it from the Earth's centre, as in the gnomonic projection. So the edges of a flight and
//! the rays from the antenna are straight on it. At 60 km its lengths are 2 m too long.

use crate::terrain::EARTH;
use minstation_geometry::Coord;
use minstation_geometry::metric::{Metric, Point};

pub struct TangentPlane {
    pub origin: Point,
    east: Point,
    north: Point,
    up: Point,
}

impl TangentPlane {
    pub fn at(origin: Point) -> Self {
        let (sin, cos) = EARTH.coord(origin).x.to_radians().sin_cos();
        let east = Point::new(-sin, cos, 0.0);
        let up = EARTH.normal(origin);
        Self { origin, east, north: up.cross(east), up }
    }

    /// Metres east and north. `point` is on the origin's half of the globe.
    pub fn place(&self, point: Point) -> Coord {
        let offset = point * (self.origin.dot(self.up) / point.dot(self.up)) - self.origin;
        Coord { x: offset.dot(self.east), y: offset.dot(self.north) }
    }

    pub fn point(&self, place: Coord) -> Point {
        EARTH.ground(self.origin + self.east * place.x + self.north * place.y)
    }
}

pub fn length(vector: Coord) -> f64 {
    (vector.x * vector.x + vector.y * vector.y).sqrt()
}
