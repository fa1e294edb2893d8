//! The shore of a land layer inside a region.
//!
//! The layer is read once. All later work is on its edges near the region, so a region of a continent is quick.
//! Edges are straight in the coordinates as they are written, as tiles are cut and as PostGIS draws them.
//!
//! | step | gives |
//! |---|---|
//! | [`outline`] | each ring without jumps in longitude |
//! | [`window`] | a box round the region, and the pieces of the rings in it |
//! | [`sea`] | the edges between land and the open sea, which leaves out the seams of tiles, and lakes |
//! | [`cut`] | the parts of those that lie in the region |
//!
//! A region across the north shore of two tiles has one line, which runs east to keep the water on its left:
//!
//! ```
//! use minstation_geometry::{Figure, Ground, Request, Role, Stroke};
//!
//! let rectangle = |[west, south, east, north]: [f64; 4]| {
//!     let corners = [(west, south), (east, south), (east, north), (west, north), (west, south)];
//!     Stroke { role: Role::Shell, coords: corners.map(Into::into).to_vec() }
//! };
//! let figure = |strokes| Figure { strokes, ..Figure::default() };
//! let land = figure(vec![rectangle([0.0, 0.0, 5.0, 5.0]), rectangle([5.0, 0.0, 9.0, 5.0])]);
//! let shore = Request::new(land, Ground::Plane).shore_in(&figure(vec![rectangle([2.0, 3.0, 7.0, 8.0])]), None)?;
//! let line = [(2.0, 5.0), (5.0, 5.0), (7.0, 5.0)].map(Into::into).to_vec();
//! assert_eq!(shore.strokes, [Stroke { role: Role::Line, coords: line }]);
//! # Ok::<(), minstation_geometry::Error>(())
//! ```

mod cut;
mod outline;
mod sea;
mod window;

use crate::error::{Error, Place, Result};
use crate::islands::{Joining, describe_loose_ends, landmasses};
use crate::metric::{Bounds, Metric, Plane};
use crate::{Coord, Figure, Ground, Limits, Request, Role, Side, Stroke, interrupt};
use cut::Cutter;
use outline::Outline;
use window::Window;

/// The arcs of a region are drawn as straight pieces of at most this many metres, which stray by centimetres.
const ARC_PIECE: f64 = 1000.0;

impl Request {
    /// The shore of the coast, taken as a land layer, inside the areas of `region`. Islands that lie wholly inside
    /// come as polygons, and other shore as lines with the water on their left.
    ///
    /// Lines that join into rings are land too. Other open lines need `water`, which is their side as they are given.
    pub fn shore_in(&self, region: &Figure, water: Option<Side>) -> Result<Figure> {
        if water == Some(Side::Inside) {
            return Err(Error::invalid(
                "`region` cuts the shore of land, but `water` is inside",
                "Plan the whole lake, and keep flights to a part of it with `airspace`.",
            ));
        }
        let srid = self.coast.srid;
        if self.coast.is_empty() || region.is_empty() {
            return Ok(Figure { srid, ..Figure::default() });
        }
        if region.srid != srid {
            return Err(Error::mixed_srids("`region`", region.srid, srid));
        }
        let strokes = match self.ground {
            Ground::Plane => shore_in(Plane, self, region, water),
            Ground::Spheroid(spheroid) => shore_in(spheroid.facing(region.coords()), self, region, water),
        };
        Ok(Figure { srid, points: Vec::new(), strokes: strokes? })
    }
}

fn shore_in<M: Metric>(metric: M, request: &Request, region: &Figure, water: Option<Side>) -> Result<Vec<Stroke>> {
    let Request { coast: land, limits, .. } = request;
    if land.strokes.is_empty() {
        return Err(Error::invalid(
            format!("there is no land in the input, only points such as {}", Place(land.points[0])),
            "Pass polygons, or lines that close into rings.",
        ));
    }
    for block in land.strokes.iter().chain(&region.strokes).flat_map(|stroke| stroke.coords.chunks(1 << 14)) {
        interrupt::check();
        block.iter().try_for_each(|&coord| metric.check(coord))?;
    }
    let turn = metric.as_spheroid().map(|spheroid| spheroid.turn());
    let areas = areas(&metric, region, request.rules.has_arcs, limits)?;

    let is_closed = |stroke: &&Stroke| {
        let ends = [0, stroke.coords.len() - 1].map(|end| metric.point(stroke.coords[end]));
        ends[0] == ends[1]
    };
    let shells = land.strokes.iter().filter(|stroke| stroke.role != Role::Hole);
    let (closed, open): (Vec<&Stroke>, Vec<&Stroke>) = shells.partition(is_closed);
    let joined = if water.is_none() { rings_of(metric, &open, limits)? } else { Vec::new() };
    let rings = closed.iter().map(|stroke| &stroke.coords).chain(&joined);
    let rings: Vec<Outline> = rings.map(|coords| Outline::ring(coords, turn)).collect();
    let lines = open.iter().filter(|_| water.is_some());
    let lines: Vec<Outline> = lines.map(|stroke| Outline::line(&stroke.coords, turn)).collect();

    let around = areas.iter().map(|rings| Bounds::of(&rings[0])).fold(Bounds::EMPTY, Bounds::union);
    let Some(window) = Window::round(around, &rings, &lines, turn) else { return Ok(Vec::new()) };
    let tolerance = window.tolerance(&metric);
    let mut shores = sea::shores(&window, &rings, tolerance, limits)?;
    for line in &lines {
        shores.extend(window.pieces(line).into_iter().map(|mut piece| {
            if water == Some(Side::Right) {
                piece.reverse();
            }
            piece
        }));
    }
    let cutter = Cutter::new(areas, tolerance);
    let mut strokes: Vec<Stroke> = shores.iter().flat_map(|shore| cutter.strokes(shore, &window)).collect();
    strokes.sort_by_key(|stroke| stroke.role == Role::Line);
    Ok(strokes)
}

/// The rings of each area of the region, shell first, with edges that are straight as drawn.
fn areas(metric: &impl Metric, region: &Figure, has_arcs: bool, limits: &Limits) -> Result<Vec<Vec<Vec<Coord>>>> {
    let is_open = |stroke: &&Stroke| stroke.coords.len() < 2 || stroke.coords.first() != stroke.coords.last();
    let open = region.strokes.iter().find(is_open).map(|line| line.coords[0]);
    if let Some(place) = open.or(region.points.first().copied()) {
        return Err(Error::invalid(
            format!("`region` must be an area, but has a point or an open line at {}", Place(place)),
            "Give `region` as polygons.",
        ));
    }
    let members = region.distinct_members();
    let Some(turn) = metric.as_spheroid().filter(|_| has_arcs).map(|spheroid| spheroid.turn()) else {
        return Ok(members.map(|rings| rings.iter().map(|ring| ring.coords.clone()).collect()).collect());
    };
    let length: f64 = region.strokes.iter().map(|ring| metric.length(&ring.coords)).sum();
    limits.admit_vertices((length / ARC_PIECE) as usize, "vertices along the arcs of the region")?;
    let drawn = |rings: &[Stroke]| {
        let mut drawn: Vec<Vec<Coord>> = Vec::new();
        for ring in rings {
            let along = along_arcs(metric, &ring.coords);
            let outline = Outline::ring(&along, Some(turn));
            // A hole must lie in the same turn of the globe as its shell.
            let apart = drawn.first().map_or(0.0, |shell| Bounds::of(shell).centre().x - outline.bounds.centre().x);
            let shift = Coord { x: turn * (apart / turn).round(), y: 0.0 };
            drawn.push(outline.flat.iter().map(|&coord| coord + shift).collect());
        }
        drawn
    };
    Ok(members.map(drawn).collect())
}

fn along_arcs(metric: &impl Metric, ring: &[Coord]) -> Vec<Coord> {
    let mut coords = vec![ring[0]];
    for edge in ring.windows(2) {
        interrupt::check();
        let [from, to] = [metric.point(edge[0]), metric.point(edge[1])];
        let pieces = (metric.distance(from, to) / ARC_PIECE).ceil();
        coords.extend((1..pieces as usize).map(|step| metric.coord(metric.between(from, to, step as f64 / pieces))));
        coords.push(edge[1]);
    }
    coords
}

/// The rings that open lines join into. Only all of them together show which side is land.
fn rings_of<M: Metric>(metric: M, lines: &[&Stroke], limits: &Limits) -> Result<Vec<Vec<Coord>>> {
    if lines.is_empty() {
        return Ok(Vec::new());
    }
    let figure = Figure { strokes: lines.iter().copied().cloned().collect(), ..Figure::default() };
    let found = landmasses(metric, figure, Joining { gap: 0.0, narrow: 0.0 }, limits, &mut Vec::new())?;
    if let Some(line) = found.iter().find(|landmass| !landmass.is_island) {
        return Err(Error::invalid(
            format!("an open line does not show which side is land: {}", describe_loose_ends(&line.loose_ends)),
            "Give the land as polygons, or as lines that close into rings.",
        ));
    }
    Ok(found.into_iter().map(|landmass| landmass.ring.coords).collect())
}
