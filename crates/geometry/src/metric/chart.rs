//! A flat picture in which every edge is straight: the plane itself, or the view from the
//! spheroid's centre onto a plane that faces the island.

use super::{Bounds, Metric, Point};
use crate::interrupt;
use geo::Coord;

/// The cosine at which a point counts as on the horizon: six metres short of it, on Earth.
const HORIZON: f64 = 1e-6;
/// A centre that keeps every point this high is good enough, and no better one is sought.
const COMFORTABLE: f64 = 0.3;

#[derive(Clone, Copy, Debug)]
pub enum Chart {
    Plane,
    Gnomonic { east: Point, north: Point, up: Point },
}

impl Chart {
    pub(super) fn facing(points: impl Iterator<Item = Point> + Clone) -> Option<Self> {
        let bounds = Bounds::around(points.clone());
        let mut up = bounds.centre().unit();
        let is_small = bounds.size().norm() < bounds.centre().norm();
        if !is_small {
            let directions = points.map(Point::unit);
            if !directions.clone().all(|direction| direction.dot(up) > COMFORTABLE) {
                up = centre_of_smallest_cap(directions)?;
            }
        }
        let axis = if up.z.abs() < 0.99 { Point::new(0.0, 0.0, 1.0) } else { Point::new(1.0, 0.0, 0.0) };
        let east = axis.cross(up).unit();
        Some(Self::Gnomonic { east, north: up.cross(east), up })
    }

    /// How far in front of the viewpoint `point` lies. A point without depth is off the chart.
    #[inline]
    pub(crate) fn depth(&self, point: Point) -> f64 {
        match self {
            Self::Plane => 1.0,
            Self::Gnomonic { up, .. } => up.dot(point),
        }
    }

    #[inline]
    pub(crate) fn flatten(&self, point: Point) -> Coord {
        match self {
            Self::Plane => Coord { x: point.x, y: point.y },
            Self::Gnomonic { east, north, up } => {
                let scale = 1.0 / up.dot(point);
                // Adding zero turns -0 into 0, so that equal coordinates also sort as equal.
                Coord { x: east.dot(point) * scale + 0.0, y: north.dot(point) * scale + 0.0 }
            }
        }
    }

    pub(crate) fn lift(&self, metric: &impl Metric, flat: Coord) -> Point {
        match *self {
            Self::Plane => flat.into(),
            Self::Gnomonic { east, north, up } => metric.ground(up + east * flat.x + north * flat.y),
        }
    }

    /// A length on the ground as one on the chart, among chart coordinates up to `magnitude`.
    pub(crate) fn scale(&self, metric: &impl Metric, length: f64, magnitude: f64) -> f64 {
        metric.as_spheroid().map_or(length, |spheroid| length / spheroid.radius() * (1.0 + magnitude))
    }

    /// A box round all the ground that a ring through `points` can enclose.
    pub(crate) fn cover(&self, metric: &impl Metric, points: impl Iterator<Item = Point>) -> Bounds {
        let rim = Bounds::around(points);
        // The dome over a ring rises less than the arc over twice the diagonal of its box.
        rim.grown(metric.bulge(4.0 * rim.size().dot(rim.size())))
    }
}

/// The direction of the point of the directions' convex hull that is nearest the origin, found
/// by Gilbert's method: keep the few corners that hold it up, and add the worst one left out.
fn centre_of_smallest_cap(directions: impl Iterator<Item = Point> + Clone) -> Option<Point> {
    let mut support: Vec<Point> = Vec::new();
    let mut nearest = Point::default();
    for _ in 0..200 {
        interrupt::check();
        let key = |point: &Point| (point.dot(nearest), point.to_array());
        let worst = directions.clone().reduce(|a, b| if key(&b) < key(&a) { b } else { a })?;
        let height = nearest.norm();
        if height > 0.0 && worst.dot(nearest) >= 0.9 * height * height {
            return Some(nearest.unit());
        }
        support.push(worst);
        (nearest, support) = nearest_in_hull(&support);
        if nearest.norm() < HORIZON {
            return None;
        }
    }
    None
}

/// The point nearest the origin on the surface of the hull of up to four corners, and the corners
/// that it needs; the origin itself if they surround it.
fn nearest_in_hull(corners: &[Point]) -> (Point, Vec<Point>) {
    (1..1_usize << corners.len())
        .filter_map(|mask| {
            let face: Vec<Point> =
                (0..corners.len()).filter(|bit| mask >> bit & 1 == 1).map(|bit| corners[bit]).collect();
            Some((foot_inside(&face)?, face))
        })
        .min_by(|a, b| a.0.norm().total_cmp(&b.0.norm()))
        .unwrap_or_default()
}

fn foot_inside(face: &[Point]) -> Option<Point> {
    match *face {
        [a] => Some(a),
        [a, b] => Some((a + b) * 0.5),
        [a, b, c] => {
            let normal = (b - a).cross(c - a);
            let inside = [(a, b), (b, c), (c, a)].iter().all(|&(p, q)| p.cross(q).dot(normal) > 0.0);
            inside.then(|| normal * (a.dot(normal) / normal.dot(normal)))
        }
        [a, b, c, d] => {
            let volumes = [b.cross(c).dot(d), -a.cross(c).dot(d), a.cross(b).dot(d), -a.cross(b).dot(c)];
            (volumes.iter().all(|&v| v > 0.0) || volumes.iter().all(|&v| v < 0.0)).then(Point::default)
        }
        _ => None,
    }
}
