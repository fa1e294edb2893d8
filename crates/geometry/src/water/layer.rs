//! Obstacles or airspace as they were given: the lines near the shores, and which points their areas hold.

use super::exposure::{Area, Exposure};
use super::{drawn, world};
use crate::error::{Error, Place, Result};
use crate::metric::{Bounds, Chart, Metric, Point};
use crate::primitives::edge_tree::{EdgeTree, Run};
use crate::primitives::region::Region;
use crate::shore::Shore;
use crate::shore::sites::cover_in_degrees;
use crate::wording::Term;
use crate::{Figure, Limits, Role, Stroke, interrupt};
use geo::Coord;
use std::ops::Range;
use std::sync::OnceLock;

/// The edges that are kept or thinned together.
const BLOCK_EDGES: usize = 128;
/// A layer is kept this many touches beyond the distance that was asked for. That is ten times the least
/// room that a frame leaves round an island, however short the range.
const SPARE_TOUCHES: f64 = 1e5;

pub(crate) struct Line {
    pub coords: Vec<Coord>,
    pub points: Vec<Point>,
    /// A hole of a box round the world follows no shell.
    pub role: Role,
}

struct Polygon {
    /// Its lines, the outer one first.
    rings: Range<usize>,
    /// The box round the world that it is a hole in, if it is no area itself.
    world: Option<usize>,
    /// None if it fits on no chart.
    inside: OnceLock<Option<(Chart, Region)>>,
}

pub(crate) struct Layer {
    pub lines: Vec<Line>,
    pub edges: EdgeTree,
    /// False if some of the figure was too far away to keep.
    pub is_whole: bool,
    polygons: Vec<Polygon>,
    covers: EdgeTree,
    /// The number of boxes round the world. They have no outline, so only their holes are lines.
    worlds: usize,
    /// True if its areas keep flights out. A hole that strays outside its shell then does so too.
    is_blocking: bool,
    exposure: OnceLock<Exposure>,
}

/// A box round all that lies within `distance` of the shores.
pub(super) fn window_round<M: Metric>(metric: &M, shores: &[Shore<M>], distance: f64) -> Bounds {
    let islands = shores.iter().map(|shore| metric.bounds(&shore.ring.points)).fold(Bounds::EMPTY, Bounds::union);
    islands.grown(distance + SPARE_TOUCHES * metric.touch(islands.magnitude()))
}

/// A box round all that a ring through `coords` can enclose.
pub(super) fn cover(metric: &impl Metric, coords: &[Coord]) -> Bounds {
    metric.as_spheroid().map_or_else(|| Bounds::of(coords), |spheroid| cover_in_degrees(spheroid, coords))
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
    /// The areas of an airspace, exact within `distance` of the shores. Farther out they may be coarse or missing.
    pub fn near<M: Metric>(
        metric: &M,
        figure: &Figure,
        shores: &[Shore<M>],
        distance: f64,
        limits: &Limits,
    ) -> Result<Self> {
        Self::new(metric, figure, shores, distance, false, limits)
    }

    /// As [`Self::near`], for the lines and areas of obstacles. Short walls close what touches only as drawn in degrees.
    pub fn blocking<M: Metric>(
        metric: &M,
        figure: &Figure,
        shores: &[Shore<M>],
        distance: f64,
        limits: &Limits,
    ) -> Result<Self> {
        Self::new(metric, figure, shores, distance, true, limits)
    }

    /// Shores as walls. Unlike an obstacle, a shore keeps its arcs, whatever touches it as drawn in degrees.
    pub(super) fn of_shores<'a, M: Metric + 'a>(metric: &M, shores: impl Iterator<Item = &'a Shore<M>>) -> Self {
        let line = |Shore { ring, .. }: &Shore<M>| Line {
            coords: ring.coords.clone(),
            points: ring.points.clone(),
            role: Role::Line,
        };
        let lines: Vec<Line> = shores.map(line).collect();
        Self {
            is_whole: true,
            edges: index_edges(metric, &lines),
            covers: index_edges(metric, &[]),
            lines,
            polygons: Vec::new(),
            worlds: 0,
            is_blocking: true,
            exposure: OnceLock::new(),
        }
    }

    fn new<M: Metric>(
        metric: &M,
        figure: &Figure,
        shores: &[Shore<M>],
        distance: f64,
        is_blocking: bool,
        limits: &Limits,
    ) -> Result<Self> {
        let window = window_round(metric, shores, distance);
        let is_near = |coords: &[Coord]| cover(metric, coords).meets(&window);
        let (mut strokes, mut polygons, mut is_whole, mut worlds) = (Vec::new(), Vec::new(), true, 0);
        let mut keep = |member: &[Stroke], world: Option<usize>| {
            interrupt::check();
            if !member.iter().any(|stroke| is_near(&stroke.coords)) {
                is_whole = false;
                return;
            }
            if member[0].role == Role::Shell || world.is_some() {
                let rings = strokes.len()..strokes.len() + member.len();
                polygons.push(Polygon { rings, world, inside: OnceLock::new() });
            }
            for Stroke { role, coords } in member {
                let kept = thinned(coords, is_near);
                is_whole &= kept.len() == coords.len();
                strokes.push(Stroke { role: *role, coords: kept });
            }
        };
        let mut drawn_vertices = 0;
        for member in figure.distinct_members() {
            let Some(caps) = metric.as_spheroid().and_then(|spheroid| world::polar_caps(spheroid, &member[0])) else {
                keep(member, None);
                continue;
            };
            drawn_vertices += caps.iter().map(|cap| cap.coords.len()).sum::<usize>();
            limits.admit_vertices(drawn_vertices, "vertices on the edges of boxes round the world")?;
            member[1..].iter().chain(&caps).for_each(|hole| keep(std::slice::from_ref(hole), Some(worlds)));
            worlds += 1;
        }
        if let Some(spheroid) = metric.as_spheroid() {
            let shores: Vec<&[Coord]> = shores.iter().map(|shore| &shore.ring.coords[..]).collect();
            let walls = drawn::join(spheroid, &mut strokes, &shores, is_blocking, limits)?;
            strokes.extend(
                walls.into_iter().filter(|_| is_blocking).map(|wall| Stroke { role: Role::Line, coords: wall.into() }),
            );
        }
        let line = |Stroke { mut coords, role }| {
            if let [only] = coords[..] {
                coords.push(only);
            }
            Line { points: interrupt::collect(coords.iter().map(|&coord| metric.point(coord))), coords, role }
        };
        let lines: Vec<Line> = strokes.into_iter().map(line).collect();
        let outline = |run: &Run| {
            let rings = lines[polygons[run.line].rings.clone()].iter();
            rings.map(|ring| cover(metric, &ring.coords)).fold(Bounds::EMPTY, Bounds::union)
        };
        let covers = EdgeTree::new(polygons.iter().map(|_| 1), outline);
        Ok(Self {
            is_whole,
            edges: index_edges(metric, &lines),
            covers,
            lines,
            polygons,
            worlds,
            is_blocking,
            exposure: OnceLock::new(),
        })
    }

    /// Puts each of `lines` at its index, and gives back those that were there. A shell must stay within
    /// the box of the one that was given.
    pub(super) fn replace(&mut self, metric: &impl Metric, mut lines: Vec<(usize, Line)>) -> Vec<(usize, Line)> {
        if !lines.is_empty() {
            lines.iter_mut().for_each(|(index, line)| std::mem::swap(&mut self.lines[*index], line));
            self.polygons.iter_mut().for_each(|polygon| polygon.inside = OnceLock::new());
            (self.edges, self.exposure) = (index_edges(metric, &self.lines), OnceLock::new());
        }
        lines
    }

    /// The lines that are outer rings, in order.
    pub(super) fn shells(&self) -> impl Iterator<Item = usize> {
        self.polygons.iter().filter(|polygon| polygon.world.is_none()).map(|polygon| polygon.rings.start)
    }

    /// The parts of the edges that may lie on the outline of the areas' union.
    pub(super) fn exposure(&self, metric: &impl Metric) -> &Exposure {
        self.exposure.get_or_init(|| {
            let crowded = self.polygons.iter().filter(|polygon| polygon.world.is_none()).filter_map(|polygon| {
                let shell = &self.lines[polygon.rings.start].points;
                let centre = metric.ground(Bounds::around(shell.iter().copied()).centre());
                let (chart, region) = self.covers.is_crowded_at(centre).then(|| self.inside(metric, polygon))??;
                let rings = polygon.rings.clone().map(|line| (line, &self.lines[line].points[..])).collect();
                Some(Area { rings, chart, region, centre })
            });
            Exposure::new(metric, &crowded.collect::<Vec<_>>())
        })
    }

    /// Is `point` in one of the layer's areas?
    pub fn holds(&self, metric: &impl Metric, point: Point) -> Result<bool> {
        let (mut holed_worlds, mut too_wide) = (Vec::new(), None);
        let is_in_area = self.covers.any(&Bounds::at(point), |run| {
            let polygon = &self.polygons[run.line];
            let Some((chart, region)) = self.inside(metric, polygon) else {
                too_wide = Some(self.lines[polygon.rings.start].coords[0]);
                return false;
            };
            let is_inside = chart.depth(point) > 0.0 && region.holds(chart.flatten(point), 0.0);
            holed_worlds.extend(polygon.world.filter(|_| is_inside));
            is_inside && polygon.world.is_none()
        });
        if let Some(place) = too_wide.filter(|_| !is_in_area) {
            let message = format!("the area at {} is wider than a hemisphere", Place(place));
            return Err(Error::invalid(message, Term::ClipLayer));
        }
        holed_worlds.sort_unstable();
        holed_worlds.dedup();
        Ok(is_in_area || holed_worlds.len() < self.worlds)
    }

    fn inside<'a>(&self, metric: &impl Metric, polygon: &'a Polygon) -> Option<&'a (Chart, Region)> {
        let rings = &self.lines[polygon.rings.clone()];
        let flatten = || {
            let chart = metric.chart(rings.iter().flat_map(|ring| ring.points.iter().copied()))?;
            let flat = |ring: &Line| interrupt::collect(ring.points.iter().map(|&point| chart.flatten(point)));
            let region = Region::new(rings.iter().map(flat).collect());
            Some((chart, if self.is_blocking { region.with_stray_holes() } else { region }))
        };
        polygon.inside.get_or_init(flatten).as_ref()
    }
}
