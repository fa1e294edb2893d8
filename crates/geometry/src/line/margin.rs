//! From a patrol's layers to what stops its flights, and what stops its approaches.
//!
//! A margin is a *band*: an area round an obstacle, or along the edge of the airspace, that is an
//! obstacle itself. The layers stay as they are beside their bands, so a margin can only add to what is closed.

use super::offset::{WIDEST, offset};
use super::{LineIndex, Walls, airspace};
use crate::error::{Error, Place, Result};
use crate::islands::outline;
use crate::metric::{Bounds, Metric, Point};
use crate::shore::Shore;
use crate::water::{Hazards, Layer};
use crate::{Figure, Limits, Role, Stroke, interrupt};

/// A band along a long line is drawn in pieces of this many edges, so that each fits on a chart.
const BAND_EDGES: usize = 512;

/// The layers of a patrol.
#[derive(Clone, Copy)]
pub(crate) struct PatrolLayers<'a> {
    pub obstacles: Option<&'a Figure>,
    pub airspace: Option<&'a Figure>,
    pub land: Option<&'a Figure>,
    pub margin: f64,
    pub range: f64,
    /// How far from a flight line an approach may get, if there are any approaches.
    pub approach: Option<f64>,
}

/// What stops flights round the `lines`, if anything does, and what stops approaches from the `shores`.
pub(crate) fn hazards_and_walls<M: Metric>(
    metric: M,
    layers: PatrolLayers,
    [shores, lines]: [&[Shore<M>]; 2],
    limits: &Limits,
) -> Result<(Option<Hazards>, Walls<M>)> {
    let PatrolLayers { obstacles, airspace, land, margin, range, approach } = layers;
    let (obstacles, land) = (obstacles.filter(|all| !all.is_empty()), land.filter(|all| !all.is_empty()));
    if let Some(&point) = land.and_then(|land| land.points.first()) {
        return Err(Error::invalid(
            format!("`land` takes areas and lines, but has the point {}", Place(point)),
            "Pass a mast or a rock that is drawn as a point in `obstacles`, with a `margin`.",
        ));
    }
    let (mut walls, mut bands, mut rim) = (Walls::none(metric), Vec::new(), Vec::new());
    if (obstacles.is_some() || airspace.is_some()) && (margin > 0.0 || approach.is_some()) {
        // A flight strays from its line by half the range, and a hundredth more is room for the proof.
        let reach = approach.unwrap_or(0.0).max(0.51 * range) + WIDEST * margin;
        let flown = LineIndex::new(metric, lines.iter().map(|line| line.ring.points.clone()).collect());
        let is_near = |bounds: &Bounds| flown.may_meet(&bounds.grown(reach));
        let distance = reach + approach.unwrap_or(0.0);
        let zones = obstacles.map(|zones| Layer::blocking(&metric, zones, shores, distance, limits)).transpose()?;
        let open = airspace.map(|areas| Layer::near(&metric, areas, shores, distance, limits)).transpose()?;
        let edge = open.as_ref().map_or(Ok(Vec::new()), |open| airspace::edge_of(&metric, open, is_near, limits))?;
        let edges = if margin > 0.0 {
            let mut draughtsman = Bands { metric, margin, limits: *limits, drawn: Vec::new() };
            edge.iter().try_for_each(|line| draughtsman.along(line))?;
            let count = draughtsman.drawn.len();
            let masts = obstacles.iter().flat_map(|figure| &figure.points).map(|&coord| metric.point(coord));
            masts.filter(|&mast| is_near(&Bounds::at(mast))).try_for_each(|mast| draughtsman.round(&[mast]))?;
            zones.iter().try_for_each(|zones| draughtsman.round_layer(zones, is_near))?;
            rim = draughtsman.drawn.iter().map(|band| stroke(&metric, band)).collect();
            bands = rim.split_off(count);
            draughtsman.drawn
        } else {
            zones.iter().flat_map(|zones| &zones.lines).map(|line| line.points.clone()).chain(edge).collect()
        };
        walls = Walls::new(LineIndex::new(metric, edges), zones, open, margin > 0.0);
    }
    // A lake and its islands are one scene, in which each flight line is a wall to the flights along all others.
    let has_lakes_with_islands = lines.iter().any(Shore::is_lake) && !lines.iter().all(Shore::is_lake);
    let joined;
    let obstacles = if margin > 0.0 || land.is_some() {
        let given = obstacles.into_iter().chain(land).flat_map(|figure| figure.strokes.iter().cloned());
        let points = obstacles.filter(|_| margin == 0.0).map_or(Vec::new(), |figure| figure.points.clone());
        joined = Figure { strokes: given.chain(bands).collect(), points, ..Figure::default() };
        Some(&joined).filter(|all| !all.is_empty())
    } else {
        obstacles
    };
    if obstacles.is_none() && airspace.is_none() && !has_lakes_with_islands {
        return Ok((None, walls));
    }
    let mut hazards = Hazards::new(&metric, obstacles, airspace, lines, range, limits)?;
    if has_lakes_with_islands {
        hazards = hazards.within_lakes(&metric, lines)?;
    }
    if !rim.is_empty() {
        hazards = hazards.barring(&metric, &Figure { strokes: rim, ..Figure::default() }, lines, range, limits)?;
    }
    Ok((Some(hazards), walls))
}

fn stroke(metric: &impl Metric, band: &[Point]) -> Stroke {
    Stroke { role: Role::Shell, coords: interrupt::collect(band.iter().map(|&point| metric.coord(point))) }
}

struct Bands<M> {
    metric: M,
    margin: f64,
    /// Less the vertices that are drawn.
    limits: Limits,
    drawn: Vec<Vec<Point>>,
}

impl<M: Metric> Bands<M> {
    /// Covers a clockwise ring, and all within the margin of it.
    fn round(&mut self, walk: &[Point]) -> Result<()> {
        let band = offset(&self.metric, walk, self.margin, &self.limits)?;
        self.limits.max_vertices = self.limits.max_vertices.saturating_sub(band.len());
        self.drawn.push(band);
        Ok(())
    }

    /// Covers the margin on both sides of a line.
    fn along(&mut self, line: &[Point]) -> Result<()> {
        (0..line.len() - 1).step_by(BAND_EDGES).try_for_each(|first| {
            let piece = &line[first..line.len().min(first + BAND_EDGES + 1)];
            self.round(&piece.iter().chain(piece.iter().rev().skip(1)).copied().collect::<Vec<_>>())
        })
    }

    fn round_layer(&mut self, layer: &Layer, is_near: impl Fn(&Bounds) -> bool) -> Result<()> {
        for (index, line) in layer.lines.iter().enumerate() {
            interrupt::check();
            if !is_near(&self.metric.bounds(&line.points)) {
                continue;
            }
            let near: Vec<bool> = line.points.windows(2).map(|edge| is_near(&self.metric.bounds(edge))).collect();
            // The inner half of a band is no use where the area is solid, and would double the walls.
            let has_holes = layer.lines.get(index + 1).is_some_and(|next| next.role == Role::Hole);
            let is_mostly_near = 2 * near.iter().filter(|&&is_near| is_near).count() >= near.len();
            let solid = (line.role == Role::Shell && !has_holes && is_mostly_near)
                .then(|| outline(self.metric, line.coords.clone(), &self.limits).ok())
                .flatten()
                .filter(|solid| is_same_ring(&solid.ring.points, &line.points));
            if let Some(solid) = solid {
                self.round(&solid.ring.points)?;
                continue;
            }
            let mut first = 0;
            for run in near.chunk_by(|a, b| a == b) {
                if run[0] {
                    self.along(&line.points[first..=first + run.len()])?;
                }
                first += run.len();
            }
        }
        Ok(())
    }
}

/// Is a ring's outline the ring itself, from any vertex and in either direction? Then it encloses no open water.
fn is_same_ring(outline: &[Point], ring: &[Point]) -> bool {
    let mut ring = ring.to_vec();
    ring.dedup();
    let (count, start) = (outline.len() - 1, ring.iter().position(|&point| point == outline[0]));
    let matches =
        |start: usize, step: usize| (0..count).all(|index| outline[index] == ring[(start + step * index) % count]);
    ring.len() == outline.len() && start.is_some_and(|start| matches(start, 1) || matches(start, count - 1))
}
