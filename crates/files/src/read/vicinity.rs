//! The part of the globe in which zones can matter, so that those far from it need not be held.
//!
//! Both the vicinity and each shape are taken as a disc on the globe. A disc is convex, so it holds its shape whether
//! the edges are arcs or straight in degrees. Wherever this is in doubt, a shape is not far.

use minstation_geometry::Coord;
use minstation_geometry::metric::{Bounds, Metric, Point, Spheroid};

const EARTH: Spheroid = Spheroid::WGS84;
/// No degree of latitude or longitude is longer than this many metres.
const DEGREE: f64 = 112_000.0;
/// A shape that spans more degrees may jump at the antimeridian, or stand for a whole cap of the globe.
const WIDEST: f64 = 20.0;

#[derive(Clone, Copy)]
pub struct Vicinity {
    centre: Point,
    /// In metres, straight through the globe.
    radius: f64,
}

impl Vicinity {
    /// Holds all that lies within `reach` metres of these longitudes and latitudes, or of an edge between them.
    /// None if they spread too far round the globe for a disc to be convex.
    pub fn round(coords: impl Iterator<Item = Coord>, reach: f64) -> Option<Self> {
        let bounds = Bounds::around(coords.map(|coord| EARTH.point(coord)));
        let half = 0.5 * bounds.size().norm();
        let centre = (half < 0.5 * EARTH.radius()).then(|| EARTH.ground(bounds.centre()))?;
        Some(Self { centre, radius: half + (centre - bounds.centre()).norm() + reach })
    }

    pub fn widened(self, factor: f64) -> Self {
        Self { radius: factor * self.radius, ..self }
    }

    /// Does a shape with this box in degrees surely lie outside? One that is no longitudes and latitudes does not,
    /// and so is kept for its error.
    pub fn is_far(&self, own: Bounds) -> bool {
        let size = own.size();
        let is_on_globe = own.min.x >= -180.0 && own.max.x <= 360.0 && own.min.y >= -90.0 && own.max.y <= 90.0;
        let is_small = [size.x, size.y].iter().all(|side| (0.0..=WIDEST).contains(side));
        let middle = Coord { x: own.centre().x, y: own.centre().y };
        let radius = 0.5 * DEGREE * size.x.hypot(size.y);
        is_on_globe && is_small && (EARTH.point(middle) - self.centre).norm() > self.radius + radius
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Against the distance to many points of each box, by the poles and across the antimeridian too.
    #[test]
    fn no_box_within_reach_is_far() {
        const REACH: f64 = 200_000.0;
        let mut far = 0;
        for (x, y) in [(10.0, 0.0), (179.9, 62.0), (-40.0, -88.0)] {
            let coast = [Coord { x, y }, Coord { x: x - 1.0, y: y + 1.0 }];
            let vicinity = Vicinity::round(coast.into_iter(), REACH).unwrap();
            for step in 0..6000 {
                let share = |turn: f64| (f64::from(step) * turn).fract();
                let west = (x - 15.0 + 30.0 * share(0.618_034) + 180.0).rem_euclid(360.0) - 180.0;
                let corner = Coord { x: west, y: y - 8.0 + 16.0 * share(0.414_214) };
                let size = Coord { x: 6.0 * share(0.732_051), y: 3.0 * share(0.236_068) };
                if vicinity.is_far(Bounds::of(&[corner, corner + size])) {
                    far += 1;
                    for index in 0..25 {
                        let offset = Coord { x: size.x * f64::from(index % 5), y: size.y * f64::from(index / 5) };
                        assert!(coast.iter().all(|&own| EARTH.length(&[own, corner + offset / 4.0]) > REACH));
                    }
                }
            }
        }
        assert!(far > 6000, "only {far} are far");
    }
}
