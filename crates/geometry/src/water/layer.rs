//! Obstacles and airspace as they were given, indexed once for all islands of a call.

use super::{corners, drawn};
use crate::error::{Error, Place, Result};
use crate::metric::{Bounds, Chart, Metric, Point};
use crate::primitives::edge_tree::{EdgeTree, Run};
use crate::primitives::region::Region;
use crate::shore::Shore;
use crate::shore::sites::cover_in_degrees;
use crate::wording::Term;
use crate::{Figure, Limits, Role, Stroke, interrupt};
use geo::Coord;
use std::cell::OnceCell;
use std::ops::{BitOr, Range};

/// The edges that are kept or thinned together.
const BLOCK_EDGES: usize = 128;

/// Which layers stand in the way.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Obstruction {
    pub obstacle: bool,
    pub airspace: bool,
}

impl Obstruction {
    pub fn is_none(self) -> bool {
        self == Self::default()
    }
}

impl BitOr for Obstruction {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self { obstacle: self.obstacle || other.obstacle, airspace: self.airspace || other.airspace }
    }
}

pub(crate) struct Hazards {
    pub(super) obstacles: Layer,
    pub(super) airspace: Option<Layer>,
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
        let islands = shores.iter().map(|shore| metric.bounds(&shore.ring.points)).fold(Bounds::EMPTY, Bounds::union);
        let window = islands.grown(range + 1e5 * metric.touch(islands.magnitude()));
        let layer = |figure: &Figure, joins_shore| Layer::new(metric, figure, shores, &window, joins_shore, limits);
        let obstacles = layer(obstacles.unwrap_or(&Figure::default()), true)?;
        let mut airspace = airspace.map(|airspace| layer(airspace, false)).transpose()?;
        if let Some(airspace) = &mut airspace
            && let Some(shells) = corners::cut(airspace, &obstacles, shores, &window)
        {
            shells.into_iter().for_each(|(index, shell)| airspace.lines[index] = shell);
            airspace.edges = index_edges(metric, &airspace.lines);
        }
        Ok(Self { obstacles, airspace })
    }

    /// What keeps flights from a point.
    pub(super) fn at(&self, metric: &impl Metric, point: Point) -> Result<Obstruction> {
        let is_in_airspace = self.airspace.as_ref().map_or(Ok(true), |airspace| airspace.holds(metric, point))?;
        Ok(Obstruction { obstacle: self.obstacles.holds(metric, point)?, airspace: !is_in_airspace })
    }
}

pub(super) struct Line {
    pub coords: Vec<Coord>,
    pub points: Vec<Point>,
}

struct Polygon {
    /// Its lines, the shell first.
    rings: Range<usize>,
    /// None if it fits on no chart.
    inside: OnceCell<Option<(Chart, Region)>>,
}

pub(super) struct Layer {
    pub lines: Vec<Line>,
    pub edges: EdgeTree,
    /// False if some of the figure was too far away to keep.
    pub is_whole: bool,
    polygons: Vec<Polygon>,
    covers: EdgeTree,
}

/// A long line, with a chord in place of each run that is far away. What is near stays on the same side of it.
fn thinned(coords: &[Coord], is_near: impl Fn(&[Coord]) -> bool) -> Vec<Coord> {
    if coords.len() <= 4 * BLOCK_EDGES {
        return coords.to_vec();
    }
    let mut kept = vec![coords[0]];
    for first in (0..coords.len() - 1).step_by(BLOCK_EDGES) {
        interrupt::check();
        let run = &coords[first..coords.len().min(first + BLOCK_EDGES + 1)];
        kept.extend_from_slice(&run[if is_near(run) { 1 } else { run.len() - 1 }..]);
    }
    kept
}

fn index_edges(metric: &impl Metric, lines: &[Line]) -> EdgeTree {
    let bounds = |run: &Run| metric.bounds(&lines[run.line].points[run.vertices()]);
    EdgeTree::new(lines.iter().map(|line| line.points.len() - 1), bounds)
}

impl Layer {
    fn new<M: Metric>(
        metric: &M,
        figure: &Figure,
        shores: &[Shore<M>],
        window: &Bounds,
        joins_shore: bool,
        limits: &Limits,
    ) -> Result<Self> {
        let cover = |coords: &[Coord]| match metric.as_spheroid() {
            Some(spheroid) => cover_in_degrees(spheroid, coords),
            None => Bounds::of(coords),
        };
        let (mut strokes, mut is_whole) = (Vec::new(), true);
        for member in figure.strokes.chunk_by(|_, next| next.role == Role::Hole) {
            interrupt::check();
            let is_near = |coords: &[Coord]| cover(coords).meets(window);
            let is_kept = member.iter().any(|stroke| is_near(&stroke.coords));
            is_whole &= is_kept;
            for Stroke { role, coords } in member.iter().filter(|_| is_kept) {
                let kept = thinned(coords, is_near);
                is_whole &= kept.len() == coords.len();
                strokes.push(Stroke { role: *role, coords: kept });
            }
        }
        if let Some(spheroid) = metric.as_spheroid() {
            let shores: Vec<&[Coord]> = shores.iter().map(|shore| &shore.ring.coords[..]).collect();
            let walls = drawn::join(spheroid, &mut strokes, &shores, limits)?;
            strokes.extend(
                walls.into_iter().filter(|_| joins_shore).map(|wall| Stroke { role: Role::Line, coords: wall.into() }),
            );
        }
        let (mut polygons, mut first) = (Vec::new(), 0);
        for member in strokes.chunk_by(|_, next| next.role == Role::Hole) {
            if member[0].role == Role::Shell {
                polygons.push(Polygon { rings: first..first + member.len(), inside: OnceCell::new() });
            }
            first += member.len();
        }
        let line = |Stroke { mut coords, .. }| {
            if let [only] = coords[..] {
                coords.push(only);
            }
            Line { points: interrupt::collect(coords.iter().map(|&coord| metric.point(coord))), coords }
        };
        let lines: Vec<Line> = strokes.into_iter().map(line).collect();
        Ok(Self {
            is_whole,
            edges: index_edges(metric, &lines),
            covers: EdgeTree::new(polygons.iter().map(|_| 1), |run| {
                cover(&lines[polygons[run.line].rings.start].coords)
            }),
            lines,
            polygons,
        })
    }

    /// The lines that are outer rings, in order.
    pub fn shells(&self) -> impl Iterator<Item = usize> {
        self.polygons.iter().map(|polygon| polygon.rings.start)
    }

    /// Is `point` in one of the layer's areas?
    pub fn holds(&self, metric: &impl Metric, point: Point) -> Result<bool> {
        let mut candidates = Vec::new();
        self.covers.meeting(&Bounds::at(point), |run| candidates.push(&self.polygons[run.line]));
        for polygon in candidates {
            let rings = &self.lines[polygon.rings.clone()];
            let flatten = || {
                let chart = metric.chart(rings.iter().flat_map(|ring| ring.points.iter().copied()))?;
                let flat = |ring: &Line| interrupt::collect(ring.points.iter().map(|&point| chart.flatten(point)));
                Some((chart, Region::new(rings.iter().map(flat).collect())))
            };
            let Some((chart, region)) = polygon.inside.get_or_init(flatten) else {
                return Err(Error::invalid(
                    format!("the area at {} is wider than a hemisphere", Place(rings[0].coords[0])),
                    Term::ClipLayer,
                ));
            };
            if chart.depth(point) > 0.0 && region.holds(chart.flatten(point), 0.0) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
