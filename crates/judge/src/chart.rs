//! A flat picture in which edges are straight: the plane, or the view from the Earth's centre.

use crate::plane::{distance_to_edge, edges};
use minstation_geometry::{Coord, Ground};

type Vector = [f64; 3];

const RADIUS: f64 = 6_378_137.0;
const FLATTENING: f64 = 1.0 / 298.257_223_563;
/// The cosine of the angle from the centre at which the chart ends.
const RIM: f64 = 0.3;

/// Things nearer than `touch` touch, and things farther than `apart` do not. Between them is doubt.
#[derive(Clone, Copy)]
pub struct Tolerance {
    pub touch: f64,
    pub apart: f64,
}

pub enum Chart {
    Plane,
    Gnomonic { east: Vector, north: Vector, up: Vector },
}

impl Chart {
    pub fn centred_on(ground: Ground, coords: impl Iterator<Item = Coord>) -> Self {
        if ground == Ground::Plane {
            return Self::Plane;
        }
        let [x, y, z] = coords.map(direction).fold([0.0; 3], |sum, next| [0, 1, 2].map(|axis| sum[axis] + next[axis]));
        let ((sin_lon, cos_lon), (sin_lat, cos_lat)) = (y.atan2(x).sin_cos(), z.atan2(x.hypot(y)).sin_cos());
        Self::Gnomonic {
            east: [-sin_lon, cos_lon, 0.0],
            north: [-sin_lat * cos_lon, -sin_lat * sin_lon, cos_lat],
            up: [cos_lat * cos_lon, cos_lat * sin_lon, sin_lat],
        }
    }

    pub fn shows(&self, coord: Coord) -> bool {
        match self {
            Self::Plane => true,
            Self::Gnomonic { up, .. } => dot(*up, direction(coord)) > RIM,
        }
    }

    pub fn flatten(&self, coord: Coord) -> Coord {
        let Self::Gnomonic { east, north, up } = *self else { return coord };
        let direction = direction(coord);
        Coord { x: dot(east, direction), y: dot(north, direction) } / dot(up, direction) * RADIUS
    }

    pub fn flatten_line(&self, line: &[Coord]) -> Vec<Coord> {
        line.iter().chain(line.first().filter(|_| line.len() == 1)).map(|&coord| self.flatten(coord)).collect()
    }

    /// The tolerance among flat coordinates up to `magnitude`.
    pub fn tolerance(&self, magnitude: f64) -> Tolerance {
        match self {
            Self::Plane => Tolerance { touch: 1e-14 * magnitude, apart: 1e-10 * magnitude + 1e-59 },
            Self::Gnomonic { .. } => Tolerance { touch: 1e-6, apart: 1e-3 * (1.0 + (magnitude / RADIUS).powi(2)) },
        }
    }

    /// The share by which a right angle on the chart may miss, among flat coordinates up to `magnitude`.
    pub fn distortion(&self, magnitude: f64) -> f64 {
        match self {
            Self::Plane => 1e-9,
            Self::Gnomonic { .. } => 0.02 + 4.0 * (magnitude / RADIUS).powi(2),
        }
    }

    /// How far a line that is straight in degrees strays from its arcs, at most.
    pub fn sag(&self, line: &[Coord]) -> f64 {
        let sag = |(a, b): (Coord, Coord)| {
            let span = Coord { x: b.x - a.x - 360.0 * ((b.x - a.x) / 360.0).round(), y: b.y - a.y };
            let arc = (self.flatten(a), self.flatten(b));
            [0.25, 0.5, 0.75].map(|fraction| distance_to_edge(self.flatten(a + span * fraction), arc))
        };
        match self {
            Self::Plane => 0.0,
            Self::Gnomonic { .. } => 1.5 * edges(line).flat_map(sag).fold(0.0, f64::max),
        }
    }
}

/// From the Earth's centre.
fn direction(coord: Coord) -> Vector {
    let (sin_lon, cos_lon) = coord.x.to_radians().sin_cos();
    let (sin_lat, cos_lat) = coord.y.to_radians().sin_cos();
    [cos_lat * cos_lon, cos_lat * sin_lon, sin_lat * (1.0 - FLATTENING).powi(2)]
}

fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}
