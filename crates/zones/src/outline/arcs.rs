//! Circles and arcs on the spheroid, as straight edges that take nothing from the zone.
//!
//! Where the zone lies on the centre's side, the edges run outside the true arc. Where the arc bites into the
//! zone, they run inside it. Either way they stay within 0.5% of the radius.

use super::degrees::{self, EARTH};
use super::{Fault, Result, Shape, Vertices, validity};
use geo::{Area, Coord, Polygon};
use geographiclib_rs::{DirectGeodesic, Geodesic, InverseGeodesic};
use minstation_geometry::{Number, interrupt};
use std::sync::LazyLock;

/// How finely a curve is drawn.
struct Fineness {
    /// The most degrees of bearing in an edge.
    step: f64,
    /// The distance of the vertices from the centre, as a share of the radius, which keeps the middle of each edge
    /// more than [`SLACK`] outside the true curve.
    outside: f64,
}

const CIRCLE: Fineness = Fineness { step: 10.0, outside: 1.0045 };
pub(super) const FEWEST_IN_CIRCLE: usize = (360.0 / CIRCLE.step) as usize;
/// A zone between two arcs may be narrow beside their radii, so that the same error would add far more to it.
const ARC: Fineness = Fineness { step: 4.0, outside: 1.0012 };
/// The distance of the vertices of an arc that bites into its zone, likewise.
const INSIDE: f64 = 0.9995;
/// The share of the radius that is left for an edge being straight in degrees, and for [`Centre::toward`].
const SLACK: f64 = 0.0004;
/// A quarter of the way round the globe, so that no circle holds both poles.
const MAX_RADIUS: f64 = 9.9e6;

static WGS84: LazyLock<Geodesic> = LazyLock::new(Geodesic::wgs84);

/// Refuses metres that are no radius.
pub(super) fn radius(metres: f64) -> Result<f64> {
    if (0.0..=MAX_RADIUS).contains(&metres) {
        return Ok(metres);
    }
    Err(Fault::Unreadable(format!("a radius of {} m is negative, or too large for the globe", Number(metres))))
}

#[derive(Clone, Copy)]
pub(crate) struct Centre {
    at: Coord,
    /// Of the latitude.
    sin: f64,
    cos: f64,
}

impl Centre {
    pub fn new(at: Coord) -> Self {
        let (sin, cos) = at.y.to_radians().sin_cos();
        Self { at, sin, cos }
    }

    /// The bearing of `point` in degrees, and its distance in metres.
    pub fn polar(&self, point: Coord) -> (f64, f64) {
        let (distance, bearing, _, _) = WGS84.inverse(self.at.y, self.at.x, point.y, point.x);
        (bearing, distance)
    }

    /// The point at a bearing and a distance. Its longitude is within 180 degrees of the centre's.
    fn toward(&self, bearing: f64, distance: f64) -> Coord {
        // Up to here, turning the normal by the curvature at the centre errs by under 0.01%, and is ten times as fast.
        const NEAR: f64 = 30_000.0;
        if distance > NEAR {
            let (y, east) = WGS84.direct(self.at.y, 0.0, bearing, distance);
            return Coord { x: self.at.x + east, y };
        }
        let squared_eccentricity = WGS84.f * (2.0 - WGS84.f);
        let squash = 1.0 - squared_eccentricity * self.sin * self.sin;
        let (turn, (sin, cos)) = (distance * squash.sqrt() / WGS84.a, bearing.to_radians().sin_cos());
        let (east, north) = (turn * sin, turn * cos * squash / (1.0 - squared_eccentricity));
        let (outward, up) = (self.cos - north * self.sin, self.sin + north * self.cos);
        let from_axis = (outward * outward + east * east).sqrt();
        Coord { x: self.at.x + east.atan2(outward).to_degrees(), y: up.atan2(from_axis).to_degrees() }
    }

    /// The edges in an arc. Near a pole there are more, since an edge that is straight in degrees bends there.
    fn steps(&self, radius: f64, sweep: f64, fineness: &Fineness) -> usize {
        let to_pole = (90.0 - self.at.y.abs()).to_radians() * EARTH;
        let clearance = ((to_pole - radius).abs() / radius).max(1e-3);
        let step = (4.0 * SLACK * clearance).sqrt().to_degrees().min(fineness.step);
        (sweep.abs() / step).ceil().max(1.0) as usize
    }

    /// Takes the vertices of a circle, and gives the number of its edges.
    pub(super) fn admit_circle(&self, radius: f64, vertices: &mut Vertices) -> Result<usize> {
        let steps = self.steps(radius, 360.0, &CIRCLE);
        vertices.take(steps + 1).map(|()| steps)
    }

    /// An open ring round the true circle.
    pub(super) fn circle(&self, radius: f64, vertices: &mut Vertices) -> Result<Vec<Coord>> {
        let steps = self.admit_circle(radius, vertices)?;
        let mut ring = Vec::with_capacity(steps + 1);
        ring.extend((0..steps).map(|step| self.toward(-360.0 * step as f64 / steps as f64, CIRCLE.outside * radius)));
        Ok(ring)
    }
}

pub(crate) struct Arc {
    centre: Centre,
    ends: [Coord; 2],
    /// The distances of the ends from the centre, which a file may give unlike.
    radii: [f64; 2],
    bearing: f64,
    /// Degrees, and negative if anticlockwise.
    sweep: f64,
}

impl Arc {
    pub fn between_bearings(centre: Centre, metres: f64, bearings: [f64; 2], is_clockwise: bool) -> Result<Self> {
        let radius = radius(metres)?;
        Ok(Self::new(
            centre,
            bearings.map(|bearing| centre.toward(bearing, radius)),
            [radius; 2],
            bearings,
            is_clockwise,
        ))
    }

    pub fn between_points(centre: Centre, ends: [Coord; 2], is_clockwise: bool) -> Result<Self> {
        let [(from, first), (to, second)] = ends.map(|end| centre.polar(end));
        Ok(Self::new(centre, ends, [radius(first)?, radius(second)?], [from, to], is_clockwise))
    }

    /// An arc that ends where it starts is a whole circle.
    fn new(centre: Centre, ends: [Coord; 2], radii: [f64; 2], [from, to]: [f64; 2], is_clockwise: bool) -> Self {
        let direction = if is_clockwise { 1.0 } else { -1.0 };
        let sweep = (direction * (to - from)).rem_euclid(360.0);
        Self { centre, ends, radii, bearing: from, sweep: direction * if sweep == 0.0 { 360.0 } else { sweep } }
    }

    /// The lesser and the greater radius.
    pub fn radii(&self) -> (f64, f64) {
        (self.radii[0].min(self.radii[1]), self.radii[0].max(self.radii[1]))
    }

    /// With its ends, and between them outside the greater radius or inside the lesser.
    fn draw(&self, is_outside: bool, line: &mut Vec<Coord>, vertices: &mut Vertices) -> Result<()> {
        interrupt::check();
        let (radius, scale) = if is_outside { (self.radii().1, ARC.outside) } else { (self.radii().0, INSIDE) };
        let steps = self.centre.steps(radius, self.sweep, &ARC);
        vertices.take(steps + 2)?;
        if vertices.only_counts {
            line.extend(self.ends);
            return Ok(());
        }
        let at = |share: f64| self.centre.toward(self.bearing + share * self.sweep, scale * radius);
        // From an end that is off this radius, the line first steps straight out or in.
        let step_at = |end: usize| ((self.radii[end] - radius).abs() > SLACK * radius).then(|| at(end as f64));
        line.push(self.ends[0]);
        line.extend(step_at(0));
        line.extend((0..steps).map(|step| at((step as f64 + 0.5) / steps as f64)));
        line.extend(step_at(1));
        line.push(self.ends[1]);
        Ok(())
    }
}

/// A ring of points and arcs.
#[derive(Default)]
pub(crate) struct Border {
    points: Vec<Coord>,
    /// Each with the number of points before it.
    arcs: Vec<(usize, Arc)>,
}

impl Border {
    pub fn add_point(&mut self, point: Coord, vertices: &mut Vertices) -> Result<()> {
        vertices.take(1)?;
        self.points.push(point);
        Ok(())
    }

    pub fn add_arc(&mut self, arc: Arc, vertices: &mut Vertices) -> Result<()> {
        // What it takes to hold an arc until it is drawn.
        vertices.take(size_of::<Arc>() / size_of::<Coord>())?;
        self.arcs.push((self.points.len(), arc));
        Ok(())
    }

    pub fn add_to(self, shape: &mut Shape, vertices: &mut Vertices) -> Result<()> {
        if self.arcs.is_empty() {
            return shape.add_polygon([self.points], vertices);
        }
        // The zone is on the centre's side of an arc that turns the same way as the ring. Most rings turn clockwise.
        let mut ring = self.draw(true, vertices)?;
        if vertices.only_counts {
            return Ok(());
        }
        if ring.signed_area() > 0.0 {
            ring = self.draw(false, vertices)?;
        }
        if !validity::is_valid(std::slice::from_ref(&ring)) {
            // A ring that crosses itself turns both ways, so the strip on either side of each arc is covered too.
            for (_, arc) in &self.arcs {
                let mut strip = Vec::new();
                arc.draw(true, &mut strip, vertices)?;
                strip.reverse();
                arc.draw(false, &mut strip, vertices)?;
                shape.add_polygon([strip], vertices)?;
            }
        }
        shape.polygons.push(ring);
        Ok(())
    }

    fn draw(&self, is_clockwise: bool, vertices: &mut Vertices) -> Result<Polygon> {
        let (mut ring, mut drawn) = (Vec::new(), 0);
        for (before, arc) in &self.arcs {
            ring.extend(&self.points[drawn..*before]);
            drawn = *before;
            arc.draw((arc.sweep > 0.0) == is_clockwise, &mut ring, vertices)?;
        }
        ring.extend(&self.points[drawn..]);
        Ok(Polygon::new(degrees::ring(ring, vertices)?, Vec::new()))
    }
}
