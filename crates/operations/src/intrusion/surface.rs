//! The plane and the spheroid behind one face: boxes to find what is near, and a flat chart to measure it on.
//!
//! On the spheroid a box is in degrees, and may run on past the antimeridian. A chart is the central projection onto
//! the plane that touches the ground, so every arc is a straight line on it.

use super::spans::cross;
use minstation_geometry::metric::{Metric, Point};
use minstation_geometry::{Coord, Figure, Ground};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

/// Beyond every coordinate, and small enough for a tree to multiply.
pub const FARTHEST: f64 = 1e100;
/// The degrees of latitude from which a box takes in every longitude.
const POLAR: f64 = 89.9;

pub type Window = AABB<[f64; 2]>;
pub type Boxed = GeomWithData<Rectangle<[f64; 2]>, usize>;

pub fn boxed(window: Window, number: usize) -> Boxed {
    Boxed::new(Rectangle::from_aabb(window), number)
}

/// From -180 up to 180.
pub fn wrapped(degrees: f64) -> f64 {
    if (-180.0..180.0).contains(&degrees) { degrees } else { (degrees + 180.0).rem_euclid(360.0) - 180.0 }
}

#[derive(Clone, Copy)]
pub(crate) struct Surface(pub Ground);

impl Surface {
    pub fn is_round(self) -> bool {
        matches!(self.0, Ground::Spheroid(_))
    }

    pub fn point(self, coord: Coord) -> Point {
        match self.0 {
            Ground::Plane => coord.into(),
            Ground::Spheroid(spheroid) => spheroid.point(coord),
        }
    }

    pub fn coord(self, point: Point) -> Coord {
        match self.0 {
            Ground::Plane => Coord { x: point.x, y: point.y },
            Ground::Spheroid(spheroid) => spheroid.coord(point),
        }
    }

    pub fn between(self, a: Point, b: Point, share: f64) -> Point {
        match self.0 {
            Ground::Plane => a + (b - a) * share,
            Ground::Spheroid(spheroid) => spheroid.between(a, b, share),
        }
    }

    /// The place at a position of `path`, with its longitude spelled as the path's are.
    pub fn place(self, path: &[Coord], position: f64) -> Coord {
        let edge = position as usize;
        if position.fract() == 0.0 || path[edge] == path[edge + 1] {
            return path[edge];
        }
        let point = self.between(self.point(path[edge]), self.point(path[edge + 1]), position.fract());
        match self.0 {
            Ground::Plane => self.coord(point),
            Ground::Spheroid(spheroid) => spheroid.facing(path[edge..=edge + 1].iter().copied()).coord(point),
        }
    }

    /// The degrees in a unit of the coordinates. On the plane they stay as they are.
    pub fn degrees(self) -> f64 {
        match self.0 {
            Ground::Plane => 1.0,
            Ground::Spheroid(spheroid) => 360.0 / spheroid.turn(),
        }
    }

    /// A place as boxes have it.
    pub fn key(self, coord: Coord) -> Coord {
        let key = coord * self.degrees();
        if self.is_round() { Coord { x: wrapped(key.x), ..key } } else { key }
    }

    /// Is `point` to the left of the edge from `a` to `b`?
    pub fn is_left(self, a: Point, b: Point, point: Point) -> bool {
        match self.0 {
            Ground::Plane => cross(self.coord(b - a), self.coord(point - a)) > 0.0,
            Ground::Spheroid(spheroid) => spheroid.side(a, b, point) > 0.0,
        }
    }

    pub fn everywhere(self) -> Window {
        let [x, y] = if self.is_round() { [180.0, 90.0] } else { [FARTHEST; 2] };
        AABB::from_corners([-x, -y], [x, y])
    }

    /// Round the edge between two keys.
    pub fn round_edge(self, [from, mut to]: [Coord; 2]) -> Window {
        if self.is_round() {
            to.x = from.x + wrapped(to.x - from.x);
        }
        self.bulged(AABB::from_corners(from.into(), to.into()), (to.x - from.x).abs())
    }

    /// Round all that a line passes and encloses. None if it is empty.
    pub fn round_line(self, line: &[Coord]) -> Option<Window> {
        self.round(line.iter().copied(), widest_edge(line))
    }

    pub fn round_figure(self, figure: &Figure) -> Option<Window> {
        self.round(figure.coords(), figure.strokes.iter().map(|stroke| widest_edge(&stroke.coords)).fold(0.0, f64::max))
    }

    fn round(self, coords: impl Iterator<Item = Coord>, widest_edge: f64) -> Option<Window> {
        let corners = coords.map(|coord| [coord * self.degrees(); 2]);
        let [least, most] = corners.reduce(|[least, most], [at, _]| {
            [(least.x.min(at.x), least.y.min(at.y)).into(), (most.x.max(at.x), most.y.max(at.y)).into()]
        })?;
        // It may cross the antimeridian, or go round a pole.
        if self.is_round() && most.x - least.x >= 180.0 {
            return Some(self.everywhere());
        }
        Some(self.bulged(AABB::from_corners(least.into(), most.into()), widest_edge * self.degrees()))
    }

    /// An arc bends toward the pole. Over a `width` of longitude, the tangent of its latitude grows by no more than
    /// the secant of half of that.
    fn bulged(self, window: Window, width: f64) -> Window {
        if !self.is_round() {
            return window;
        }
        let ([west, south], [east, north]) = (window.lower(), window.upper());
        let cosine = (width / 2.0).to_radians().cos().max(f64::EPSILON);
        let poleward = |latitude: f64| (latitude.clamp(-90.0, 90.0).to_radians().tan() / cosine).atan().to_degrees();
        let turns = wrapped(west) - west;
        AABB::from_corners([west + turns, south.min(poleward(south))], [east + turns, north.max(poleward(north))])
    }

    /// With all that is within `length` of it.
    pub fn widened(self, window: Window, length: f64) -> Window {
        let ([west, south], [east, north]) = (window.lower(), window.upper());
        let Ground::Spheroid(spheroid) = self.0 else {
            return AABB::from_corners([west - length, south - length], [east + length, north + length]);
        };
        let [radius, flattening, _] = spheroid.definition();
        let up = (length / (radius * (1.0 - flattening).powi(2))).to_degrees().min(180.0);
        let latitude = south.abs().max(north.abs()) + up;
        let across = if latitude < POLAR { (up / latitude.to_radians().cos()).min(360.0) } else { 360.0 };
        AABB::from_corners([west - across, south - up], [east + across, north + up])
    }

    /// The numbers of the boxes that meet `window`, in order.
    pub fn meeting(self, boxes: &RTree<Boxed>, window: Window) -> Vec<usize> {
        let turns: &[f64] = if self.is_round() { &[-360.0, 0.0, 360.0] } else { &[0.0] };
        let ([west, south], [east, north]) = (window.lower(), window.upper());
        let spellings = turns.iter().map(|turn| AABB::from_corners([west + turn, south], [east + turn, north]));
        let mut found: Vec<usize> =
            spellings.flat_map(|own| boxes.locate_in_envelope_intersecting(own)).map(|own| own.data).collect();
        found.sort_unstable();
        found.dedup();
        found
    }

    pub fn chart(self, origin: Point) -> Chart {
        let Ground::Spheroid(spheroid) = self.0 else {
            return Chart { origin, east: Point::new(1.0, 0.0, 0.0), north: Point::new(0.0, 1.0, 0.0), up: None };
        };
        let (sin, cos) = origin.y.atan2(origin.x).sin_cos();
        let east = Point::new(-sin, cos, 0.0);
        let up = spheroid.normal(origin);
        Chart { origin, east, north: up.cross(east), up: Some(up) }
    }

    pub fn lifted(self, chart: &Chart, at: Coord) -> Point {
        let point = chart.origin + chart.east * at.x + chart.north * at.y;
        match self.0 {
            Ground::Plane => point,
            Ground::Spheroid(spheroid) => spheroid.ground(point),
        }
    }
}

/// The most that x changes along an edge.
fn widest_edge(line: &[Coord]) -> f64 {
    line.windows(2).map(|edge| (edge[1].x - edge[0].x).abs()).fold(0.0, f64::max)
}

/// Lengths east and north of an origin. On Earth they are true to a millionth within 5 km of it.
#[derive(Clone, Copy)]
pub(crate) struct Chart {
    origin: Point,
    east: Point,
    north: Point,
    up: Option<Point>,
}

impl Chart {
    /// None on the far side of the globe.
    pub fn flat(&self, point: Point) -> Option<Coord> {
        let on_plane = match self.up {
            None => point,
            Some(up) if point.dot(up) > 0.0 => point * (self.origin.dot(up) / point.dot(up)),
            Some(_) => return None,
        };
        let offset = on_plane - self.origin;
        Some(Coord { x: offset.dot(self.east), y: offset.dot(self.north) })
    }

    pub fn flat_edge(&self, [from, to]: [Point; 2]) -> Option<[Coord; 2]> {
        Some([self.flat(from)?, self.flat(to)?])
    }
}
