//! Projected coordinates: lengths in their own unit.

use super::{Chart, Metric, Point, Spheroid};
use crate::error::{Error, Place, Result};
use geo::Coord;

/// Exact predicates square differences, so coordinates beyond this could overflow. Those under
/// its inverse count as zero, so that nothing underflows.
const LARGEST: f64 = 1e60;

#[derive(Clone, Copy, Debug)]
pub struct Plane;

impl Metric for Plane {
    const ROUNDING: f64 = 1e-9;

    fn check(&self, coord: Coord) -> Result<()> {
        if coord.x.abs() <= LARGEST && coord.y.abs() <= LARGEST {
            return Ok(());
        }
        Err(Error::invalid(
            format!("the coordinate {} is too large to compute with", Place(coord)),
            "Remove that vertex, or scale the geometry to within 1e60.",
        ))
    }

    #[inline]
    fn point(&self, coord: Coord) -> Point {
        let flush = |value: f64| if value.abs() < 1.0 / LARGEST { 0.0 } else { value };
        Point::new(flush(coord.x), flush(coord.y), 0.0)
    }

    fn coord(&self, point: Point) -> Coord {
        Coord { x: point.x, y: point.y }
    }

    #[inline]
    fn ground(&self, point: Point) -> Point {
        point
    }

    #[inline]
    fn distance(&self, a: Point, b: Point) -> f64 {
        self.squared_chord(a, b).sqrt()
    }

    #[inline]
    fn squared_chord(&self, a: Point, b: Point) -> f64 {
        let (x, y) = (b.x - a.x, b.y - a.y);
        x * x + y * y
    }

    #[inline]
    fn foot(&self, a: Point, b: Point, point: Point) -> f64 {
        let along = (point.x - a.x) * (b.x - a.x) + (point.y - a.y) * (b.y - a.y);
        if along == 0.0 { 0.0 } else { along / self.squared_chord(a, b) }
    }

    #[inline]
    fn side(&self, a: Point, b: Point, point: Point) -> f64 {
        (b - a).cross(point - a).z
    }

    #[inline]
    fn bulge(&self, _: f64) -> f64 {
        0.0
    }

    fn chart(&self, _: impl Iterator<Item = Point> + Clone) -> Option<Chart> {
        Some(Chart::Plane)
    }

    fn noise(&self, magnitude: f64) -> f64 {
        2.0 * f64::EPSILON * magnitude
    }

    /// Sums of up to millions of roundings, which grow as the root of their number.
    fn drift(&self, _: f64) -> f64 {
        2e-12
    }

    /// Ten times the rounding of WKT with fifteen digits.
    fn touch(&self, magnitude: f64) -> f64 {
        5e-14 * magnitude
    }

    fn as_spheroid(&self) -> Option<&Spheroid> {
        None
    }
}
