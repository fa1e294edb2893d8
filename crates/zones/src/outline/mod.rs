//! From what a file draws to a valid area that covers all of it.
//!
//! A reader adds polygons, lines, circles and corridors to a [`Shape`], in degrees. Polygons that are already
//! valid keep their vertices, and only gain some on long edges. Anything else is [mended](mend).

mod arcs;
mod degrees;
mod mend;
mod slits;
mod validity;

pub(crate) use arcs::{Arc, Border, Centre};
pub(crate) use degrees::position;

use crate::doubt::Doubts;
use geo::{ConvexHull, Coord, LineString, MultiPolygon, Polygon};

pub(crate) type Result<T> = std::result::Result<T, Fault>;

/// Why a zone has no area.
#[derive(Debug)]
pub(crate) enum Fault {
    /// With the cause, as a clause.
    Unreadable(String),
    TooManyVertices,
}

impl Fault {
    pub fn missing() -> Self {
        Self::Unreadable("it has none".into())
    }
}

/// How many more vertices a document may have. They are taken before their memory is.
pub(crate) struct Vertices {
    left: usize,
    /// Curves and long edges are only counted, and not drawn. That is quick, and never counts too many.
    pub only_counts: bool,
}

impl Vertices {
    pub fn up_to(limit: usize) -> Self {
        Self { left: limit, only_counts: false }
    }

    pub fn counted_up_to(limit: usize) -> Self {
        Self { left: limit, only_counts: true }
    }

    pub fn take(&mut self, count: usize) -> Result<()> {
        self.left = self.left.checked_sub(count).ok_or(Fault::TooManyVertices)?;
        Ok(())
    }
}

/// The union of all that is added. Longitudes may pass 180, so that no edge jumps.
#[derive(Default, PartialEq)]
pub(crate) struct Shape {
    polygons: Vec<Polygon>,
    /// A point is a line of one vertex.
    lines: Vec<LineString>,
    /// It has an edge that may run either way round the world, and holds both readings.
    is_ambiguous: bool,
}

impl Shape {
    pub fn is_empty(&self) -> bool {
        self.polygons.is_empty() && self.lines.is_empty()
    }

    /// The first ring is the shell, and the others are holes. They may be open.
    pub fn add_polygon(&mut self, rings: impl IntoIterator<Item = Vec<Coord>>, vertices: &mut Vertices) -> Result<()> {
        let mut rings = rings.into_iter().filter(|ring| !ring.is_empty()).peekable();
        if let Some(shell) = rings.peek_mut() {
            shell.push(shell[0]);
            let long_way = self.long_way(shell, vertices)?;
            self.polygons.extend(long_way.map(|shell| Polygon::new(shell, Vec::new())));
        }
        let mut rings = rings.map(|ring| degrees::ring(ring, vertices));
        if let Some(shell) = rings.next().transpose()? {
            let holes = rings.map(|hole| Ok(degrees::beside(hole?, &shell))).collect::<Result<_>>()?;
            self.polygons.push(Polygon::new(shell, holes));
        }
        Ok(())
    }

    pub fn add_line(&mut self, line: Vec<Coord>, vertices: &mut Vertices) -> Result<()> {
        if !line.is_empty() {
            let long_way = self.long_way(&line, vertices)?;
            self.lines.extend(long_way);
            self.lines.push(degrees::line(line, vertices)?);
        }
        Ok(())
    }

    /// The line as it is drawn, if it may be meant so and not across the antimeridian.
    fn long_way(&mut self, line: &[Coord], vertices: &mut Vertices) -> Result<Option<LineString>> {
        if !degrees::is_ambiguous(line) {
            return Ok(None);
        }
        self.is_ambiguous = true;
        vertices.take(line.len())?;
        degrees::cut(line.to_vec(), vertices).map(Some)
    }

    /// All within `radius` metres of a line. Round one point that is a circle.
    pub fn add_corridor(&mut self, line: Vec<Coord>, radius: f64, vertices: &mut Vertices) -> Result<()> {
        if arcs::radius(radius)? == 0.0 {
            return self.add_line(line, vertices);
        }
        let mut last: Option<LineString> = None;
        let left = vertices.left;
        let line = degrees::line(line, vertices)?;
        if vertices.only_counts {
            // Each vertex that a long edge would gain has its circle too.
            vertices.take((left - vertices.left).saturating_mul(arcs::FEWEST_IN_CIRCLE))?;
            return line.coords().try_for_each(|&centre| Centre::new(centre).admit_circle(radius, vertices).map(drop));
        }
        for &centre in &line {
            minstation_geometry::interrupt::check();
            let circle = Centre::new(centre).circle(radius, vertices)?;
            let circle = degrees::ring(circle, vertices)?;
            if line.0.len() == 1 {
                self.polygons.push(Polygon::new(circle, Vec::new()));
                break;
            }
            if let Some(mut both) = last.replace(circle.clone()) {
                both.0.extend(circle);
                self.polygons.push(both.convex_hull());
            }
        }
        Ok(())
    }

    pub fn merge(&mut self, other: Self) {
        if *self != other {
            self.polygons.extend(other.polygons);
            self.lines.extend(other.lines);
            self.is_ambiguous |= other.is_ambiguous;
        }
    }

    pub fn area(self, vertices: &mut Vertices, doubts: &mut Doubts) -> Result<MultiPolygon> {
        if self.is_empty() {
            return Err(Fault::missing());
        }
        if self.is_ambiguous {
            doubts.add("an edge of it may run either way round the world, so it covers both");
        }
        let polygons = MultiPolygon(self.polygons);
        let is_on_the_map = |polygon: &Polygon| polygon.exterior().coords().all(|coord| coord.x.abs() <= 180.0);
        let is_an_area = |polygon: &Polygon| is_on_the_map(polygon) && !mend::is_collapsed(polygon.exterior());
        if self.lines.is_empty() && polygons.iter().all(is_an_area) && validity::is_valid(&polygons.0) {
            return Ok(polygons);
        }
        let polygons: Vec<_> = polygons.into_iter().flat_map(|polygon| slits::opened(polygon, doubts)).collect();
        mend::cover(&polygons, &self.lines, vertices, doubts)
    }
}
