//! All that limits flight, indexed once for all islands of a call.

use super::corners;
use super::layer::{Layer, Line, window_round};
use super::obstruction::{Edge, Obstruction};
use crate::error::{Error, Place, Result};
use crate::islands::Enclosures;
use crate::metric::{Metric, Point};
use crate::shore::Shore;
use crate::wording::Term;
use crate::{Figure, Limits};

pub(crate) struct Hazards {
    obstacles: Layer,
    /// Areas that block flight as obstacles do, but count as lying outside the airspace.
    barred: Vec<Layer>,
    pub(super) airspace: Option<Layer>,
    /// The shells of the airspace that have lost their empty corners, as they were before.
    uncut: Vec<(usize, Line)>,
    lakes: Option<Lakes>,
}

/// The flight lines of lakes, and of their islands.
struct Lakes {
    walls: Layer,
    waters: Enclosures,
    islands: Enclosures,
}

impl Lakes {
    fn is_land(&self, point: Point) -> bool {
        self.waters.around(point).len() <= self.islands.around(point).len()
    }
}

impl Hazards {
    /// Keeps what flights up to `range` round these shores might meet.
    pub fn new<M: Metric>(
        metric: &M,
        obstacles: Option<&Figure>,
        airspace: Option<&Figure>,
        shores: &[Shore<M>],
        range: f64,
        limits: &Limits,
    ) -> Result<Self> {
        if let Some(&point) = obstacles.and_then(|obstacles| obstacles.points.first()) {
            return Err(Error::invalid(
                format!("`obstacles` takes areas and lines, but has the point {}", Place(point)),
                Term::WidenPoint,
            ));
        }
        let stray =
            |figure: &Figure| figure.points.first().or(figure.lines().next().map(|line| &line.coords[0])).copied();
        if let Some(place) = airspace.and_then(stray) {
            return Err(Error::invalid(
                format!("`airspace` takes areas, but has a point or a line at {}", Place(place)),
                Term::KeepAreas,
            ));
        }
        let obstacles = Layer::blocking(metric, obstacles.unwrap_or(&Figure::default()), shores, range, limits)?;
        let airspace = airspace.map(|airspace| Layer::near(metric, airspace, shores, range, limits)).transpose()?;
        Ok(Self { obstacles, barred: Vec::new(), airspace, uncut: Vec::new(), lakes: None }
            .with_corners_cut(metric, shores, range))
    }

    /// Adds `areas` that no flight enters, and that are reported as the airspace: the margin inside its edge.
    pub fn barring<M: Metric>(
        mut self,
        metric: &M,
        areas: &Figure,
        shores: &[Shore<M>],
        range: f64,
        limits: &Limits,
    ) -> Result<Self> {
        self.barred.push(Layer::blocking(metric, areas, shores, range, limits)?);
        Ok(self.with_corners_cut(metric, shores, range))
    }

    /// Makes an obstacle of all but the water between these flight `lines` of lakes and of their islands.
    pub fn within_lakes<M: Metric>(self, metric: &M, lines: &[Shore<M>]) -> Result<Self> {
        let wet = || lines.iter().filter(|line| !line.is_dry());
        let inside = |is_lake: bool| {
            let rings = wet().filter(|line| line.is_lake() == is_lake);
            Enclosures::new(metric, rings.map(|line| [&line.ring.points[..]]))
        };
        let lakes = Lakes { walls: Layer::of_shores(metric, wet()), waters: inside(true)?, islands: inside(false)? };
        Ok(Self { lakes: Some(lakes), ..self })
    }

    fn with_corners_cut<M: Metric>(mut self, metric: &M, shores: &[Shore<M>], range: f64) -> Self {
        if let Some(airspace) = &mut self.airspace {
            // A corner that was empty may be needed to get round what has been added since.
            airspace.replace(metric, std::mem::take(&mut self.uncut));
            let blocking = [&self.obstacles].into_iter().chain(&self.barred);
            let window = window_round(metric, shores, range);
            let shells = corners::cut(airspace, blocking, shores, &window).unwrap_or_default();
            self.uncut = airspace.replace(metric, shells);
        }
        self
    }

    /// Each layer, with the kind of its edges.
    pub(super) fn layers(&self) -> impl Iterator<Item = (Edge, &Layer)> {
        let lakesides = self.lakes.iter().map(|lakes| (Edge::Obstacle, &lakes.walls));
        let barred = self.barred.iter().map(|layer| (Edge::Barred, layer));
        let airspace = self.airspace.iter().map(|layer| (Edge::Airspace, layer));
        [(Edge::Obstacle, &self.obstacles)].into_iter().chain(lakesides).chain(barred).chain(airspace)
    }

    /// What keeps flights from a point.
    pub fn at(&self, metric: &impl Metric, point: Point) -> Result<Obstruction> {
        let is_land = self.lakes.as_ref().is_some_and(|lakes| lakes.is_land(point));
        let mut obstruction = Obstruction { obstacle: is_land, airspace: false };
        for (kind, layer) in self.layers() {
            if layer.holds(metric, point)? != (kind == Edge::Airspace) {
                obstruction = obstruction | kind.obstruction();
            }
        }
        Ok(obstruction)
    }
}
