//! Traces the shores of linework.
//!
//! Lines that touch form a group. A group that is one simple ring is its own shore, and pays only
//! for the sweep that triangulates it. Any other is cut into a plane graph, whose outer face is the shore.

use super::noding::{self, Graph};
use super::outline::{Face, RotationSystem};
use super::polyline::{Kind, Polyline};
use super::{Landmass, Ring, nesting, sweep, touching};
use crate::error::{Error, Place, Result};
use crate::metric::{Bounds, Chart, Metric, Point};
use crate::notice::Notice;
use crate::primitives::orient::{orient, precedes};
use crate::wording::Term;
use crate::{Limits, interrupt};
use geo::Coord;
use std::collections::BTreeSet;

/// The landmasses that lie inside no other, by rank.
pub(super) fn landmasses<M: Metric>(
    metric: M,
    polylines: Vec<Polyline>,
    limits: &Limits,
    notices: &mut Vec<Notice>,
) -> Result<Vec<Landmass>> {
    Ok(nesting::outermost(&metric, all_landmasses(metric, polylines, limits, notices)?))
}

/// With those that lie inside another.
pub(super) fn all_landmasses<M: Metric>(
    metric: M,
    polylines: Vec<Polyline>,
    limits: &Limits,
    notices: &mut Vec<Notice>,
) -> Result<Vec<Landmass>> {
    let mut found = Vec::new();
    for group in touching::groups(&metric, polylines) {
        found.extend(trace(metric, group, limits, notices)?);
    }
    found.sort_by_key(|landmass| landmass.rank);
    Ok(found)
}

/// One landmass, unless a closer look finds that some strokes do not touch after all.
fn trace<M: Metric>(
    metric: M,
    group: Vec<Polyline>,
    limits: &Limits,
    notices: &mut Vec<Notice>,
) -> Result<Vec<Landmass>> {
    interrupt::check();
    let points = group.iter().flat_map(|polyline| polyline.points.iter().copied());
    let chart = chart_of(&metric, points, group[0].coords[0])?;
    match simple_ring(chart, group) {
        Ok(landmass) => Ok(vec![landmass]),
        Err(group) => outer_faces(metric, chart, &group, limits, notices),
    }
}

/// The chart for the island at `place`.
pub(super) fn chart_of(
    metric: &impl Metric,
    points: impl Iterator<Item = Point> + Clone,
    place: Coord,
) -> Result<Chart> {
    metric.chart(points).ok_or_else(|| {
        Error::invalid(format!("the island at {} is wider than a hemisphere", Place(place)), Term::CutIsland)
    })
}

/// Gives notice of the first place where one of `walks` crosses itself: once for all rings of the input,
/// and once for all open lines.
pub(super) fn note_crossing(
    rotations: &RotationSystem,
    walks: &[Vec<u32>],
    is_closed: impl Fn(usize) -> bool,
    coord: impl Fn(u32) -> Option<Coord>,
    notices: &mut Vec<Notice>,
) {
    let first = |closed: bool| {
        let mut walks = walks.iter().enumerate().filter(|&(index, _)| is_closed(index) == closed);
        walks.find_map(|(_, walk)| rotations.first_crossing(walk, closed)).and_then(&coord)
    };
    if !notices.iter().any(|notice| matches!(notice, Notice::Crossing(_))) {
        notices.extend(first(true).map(Notice::Crossing));
    }
    if !notices.iter().any(|notice| matches!(notice, Notice::LineCrossing(_))) {
        notices.extend(first(false).map(Notice::LineCrossing));
    }
}

/// The landmass of a group that is one simple ring. Any other group is handed back as it came.
fn simple_ring(chart: Chart, mut group: Vec<Polyline>) -> std::result::Result<Landmass, Vec<Polyline>> {
    let [polyline] = &mut group[..] else { return Err(group) };
    if !polyline.is_closed() {
        return Err(group);
    }
    let mut flat = interrupt::collect(polyline.points.iter().map(|&point| chart.flatten(point)));
    let last = flat.len() - 1;
    let least = (1..last).fold(0, |least, vertex| if precedes(flat[vertex], flat[least]) { vertex } else { least });
    let reverse = orient(flat[(least + last - 1) % last], flat[least], flat[least + 1]) > 0.0;
    restart(&mut flat, least, reverse);
    let Some(triangles) = sweep::triangulate::<true>(&flat) else { return Err(group) };
    restart(&mut polyline.coords, least, reverse);
    restart(&mut polyline.points, least, reverse);
    let ring = Ring {
        coords: std::mem::take(&mut polyline.coords),
        points: std::mem::take(&mut polyline.points),
        flat,
        ..Ring::default()
    };
    Ok(Landmass { chart, ring, triangles, is_island: true, loose_ends: Vec::new(), rank: polyline.rank })
}

/// Makes a closed ring start and end at index `start`.
fn restart<T: Copy>(ring: &mut [T], start: usize, reverse: bool) {
    interrupt::check();
    let last = ring.len() - 1;
    ring[..last].rotate_left(start);
    ring[last] = ring[0];
    if reverse {
        ring.reverse();
    }
}

fn outer_faces<M: Metric>(
    metric: M,
    chart: Chart,
    group: &[Polyline],
    limits: &Limits,
    notices: &mut Vec<Notice>,
) -> Result<Vec<Landmass>> {
    let noded = Noded::new(metric, chart, group, limits)?;
    let rotations = RotationSystem::new(&noded.graph);
    let coord = |node: u32| noded.vertex(node).0;
    note_crossing(&rotations, &noded.graph.walks, |walk| group[walk].is_closed(), |node| Some(coord(node)), notices);
    let landmass = |face: Face| {
        let ring = noded.ring(&face.ring);
        let triangles = sweep::triangulate::<false>(&ring.flat).ok_or_else(noding::too_tangled)?;
        Ok(Landmass {
            chart,
            ring,
            triangles,
            is_island: face.has_cycle || face.walks.iter().any(|&walk| group[walk].kind == Kind::Ring),
            loose_ends: face.loose_ends.iter().map(|&node| coord(node)).collect(),
            rank: group[face.walks[0]].rank,
        })
    };
    rotations.outer_faces().into_iter().map(landmass).collect()
}

/// A group of polylines as a plane graph on its chart.
pub(super) struct Noded<'a, M> {
    metric: M,
    pub chart: Chart,
    /// It has a walk for each polyline.
    pub graph: Graph,
    /// Things touch that are this close on the chart.
    pub tolerance: f64,
    vertices: Vec<(&'a Polyline, usize)>,
    ties: BTreeSet<[u32; 2]>,
}

impl<'a, M: Metric> Noded<'a, M> {
    pub fn new(metric: M, chart: Chart, group: &'a [Polyline], limits: &Limits) -> Result<Self> {
        let vertices = interrupt::collect(
            group.iter().flat_map(|polyline| (0..polyline.points.len()).map(move |index| (polyline, index))),
        );
        let flat = interrupt::collect(vertices.iter().map(|&(polyline, index)| chart.flatten(polyline.points[index])));
        let magnitude = Bounds::of(&flat).magnitude();
        let tolerance = chart.scale(&metric, noding::NODING_TOUCHES * metric.touch(magnitude), magnitude);
        let given = |node: usize| vertices.get(node).map(|&(polyline, index)| polyline.coords[index]);
        let graph = Graph::new(flat, group.iter().map(|polyline| polyline.points.len()), tolerance, limits, given)?;
        Ok(Self { metric, chart, ties: ties(&graph, group), graph, tolerance, vertices })
    }

    /// A node as the user gave it, unless it is a crossing.
    pub fn vertex(&self, node: u32) -> (Coord, Point) {
        interrupt::poll(node as usize);
        match self.vertices.get(node as usize) {
            Some(&(polyline, index)) => (polyline.coords[index], polyline.points[index]),
            None => {
                let point = self.chart.lift(&self.metric, self.graph.flat[node as usize]);
                (self.metric.coord(point), point)
            }
        }
    }

    /// The ring through a closed walk of `nodes`.
    pub fn ring(&self, nodes: &[u32]) -> Ring {
        let (coords, points) = nodes.iter().map(|&node| self.vertex(node)).unzip();
        let flat = interrupt::collect(nodes.iter().map(|&node| self.graph.flat[node as usize]));
        let is_tie = |&edge: &u32| self.ties.contains(&undirected(&nodes[edge as usize..]));
        let ties = if self.ties.is_empty() { Vec::new() } else { (0..nodes.len() as u32 - 1).filter(is_tie).collect() };
        Ring { coords, points, flat, ties, is_lake: false }
    }
}

/// The edges that only ties run along.
fn ties(graph: &Graph, group: &[Polyline]) -> BTreeSet<[u32; 2]> {
    let edges = |is_tie: bool| {
        let walks = graph.walks.iter().zip(group).filter(move |(_, polyline)| (polyline.kind == Kind::Tie) == is_tie);
        walks.flat_map(|(walk, _)| walk.windows(2)).map(undirected).inspect(|edge| interrupt::poll(edge[0] as usize))
    };
    let mut ties: BTreeSet<[u32; 2]> = edges(true).collect();
    if !ties.is_empty() {
        edges(false).for_each(|edge| _ = ties.remove(&edge));
    }
    ties
}

/// The first edge of a walk, whichever way it runs.
fn undirected(walk: &[u32]) -> [u32; 2] {
    [walk[0].min(walk[1]), walk[0].max(walk[1])]
}
