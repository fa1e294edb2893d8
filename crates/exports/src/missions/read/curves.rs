//! Circles and cubic curves, as lines that stray from them by at most [`STRAY`].

use super::EARTH;
use geo::{Bearing, Coord, Destination, Geodesic};
use minstation_geometry::metric::{Metric, Point};

/// In metres.
const STRAY: f64 = 0.1;

/// A place with its height, or the way from one such to another.
#[derive(Clone, Copy)]
pub struct Vector {
    ground: Point,
    up: f64,
}

impl Vector {
    pub fn zero() -> Self {
        Self { ground: Point::new(0.0, 0.0, 0.0), up: 0.0 }
    }

    pub fn at(place: Coord, height: f64) -> Self {
        Self { ground: EARTH.point(place), up: height }
    }

    /// The way from here to `other`.
    pub fn to(self, other: Self) -> Self {
        other.plus(self.times(-1.0))
    }

    pub fn plus(self, other: Self) -> Self {
        Self { ground: self.ground + other.ground, up: self.up + other.up }
    }

    pub fn times(self, factor: f64) -> Self {
        Self { ground: self.ground * factor, up: self.up * factor }
    }

    pub fn length(self) -> f64 {
        (self.ground.dot(self.ground) + self.up * self.up).sqrt()
    }

    pub fn place_and_height(self) -> (Coord, f64) {
        (EARTH.coord(EARTH.ground(self.ground)), self.up)
    }
}

/// The vertices inside Hermite's curve between two `ends`, which it passes with these `velocities`.
pub fn hermite(ends: [Vector; 2], velocities: [Vector; 2]) -> impl Iterator<Item = (Coord, f64)> {
    let [leaving, arriving] = velocities;
    let chord = ends[0].to(ends[1]);
    let square = chord.times(3.0).plus(leaving.times(-2.0)).plus(arriving.times(-1.0));
    let cube = chord.times(-2.0).plus(leaving).plus(arriving);
    // A piece strays by at most an eighth of its squared share times the second derivative, which peaks at an end.
    let bend = 2.0 * square.length().max(square.plus(cube.times(3.0)).length());
    let pieces = (bend / (8.0 * STRAY)).sqrt().ceil();
    (1..pieces as usize).map(move |piece| {
        let share = piece as f64 / pieces;
        ends[0].plus(cube.times(share).plus(square).times(share).plus(leaving).times(share)).place_and_height()
    })
}

/// So many `turns` round `centre`, from the side that faces `entry`. A negative `radius` turns anticlockwise.
pub fn circle(centre: Coord, radius: f64, turns: f64, entry: Coord) -> impl Iterator<Item = Coord> {
    let start = Geodesic.bearing(centre.into(), entry.into());
    let widest = 2.0 * (1.0 - STRAY / radius.abs()).max(0.0).acos().to_degrees();
    let sweep = 360.0 * turns;
    let pieces = (sweep / widest).ceil().max(1.0);
    (0..=pieces as usize).map(move |piece| {
        let bearing = start + (sweep * piece as f64 / pieces).copysign(radius);
        Geodesic.destination(centre.into(), bearing, radius.abs()).into()
    })
}
