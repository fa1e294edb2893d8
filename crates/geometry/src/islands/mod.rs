//! From any figure to clean shores, by one rule: the shore is where the open sea ends.
//!
//! Strokes that touch form a group. A group that is one simple ring is its own shore, and pays
//! only for the sweep that triangulates it. Any other group is cut into a plane graph, whose
//! outer face is the shore. Last, whatever lies inside another shore is dropped.

mod nesting;
pub(crate) mod noding;
mod outline;
mod polyline;
pub(crate) mod sweep;
mod touching;

use crate::error::{Error, Notice, Place, Result};
use crate::metric::{Bounds, Chart, Metric, Point};
use crate::primitives::orient::{orient, precedes};
use crate::{Figure, Limits, interrupt};
use geo::Coord;
use noding::Graph;
pub(crate) use polyline::Polyline;

/// A closed clockwise ring that starts at its least vertex on the chart, in three views.
#[derive(Default)]
pub(crate) struct Ring {
    /// As the user gave them, bit for bit.
    pub coords: Vec<Coord>,
    pub points: Vec<Point>,
    pub flat: Vec<Coord>,
    /// The edges that only tie land together across a gap, sorted. They are walls, and hold no station.
    pub ties: Vec<u32>,
}

/// What to do about parts that nearly touch.
#[derive(Clone, Copy)]
pub(crate) struct Joining {
    /// Islands and loose ends no farther apart than this are tied together.
    pub gap: f64,
    /// Islands that stay apart, but by no more than this, get a notice.
    pub narrow: f64,
}

/// Connected linework, with the ring round it.
pub(crate) struct Landmass {
    pub chart: Chart,
    pub ring: Ring,
    /// The water between the ring and its convex hull.
    pub triangles: Vec<sweep::Triangle>,
    /// False for lines that enclose nothing and belong to no ring.
    pub is_island: bool,
    /// The points where a line ends and nothing goes on.
    pub loose_ends: Vec<Coord>,
    /// The index of its first stroke in the input.
    rank: usize,
}

/// The islands of a figure, in the order of the input.
pub(crate) fn islands<M: Metric>(
    metric: M,
    figure: Figure,
    joining: Joining,
    limits: &Limits,
    notices: &mut Vec<Notice>,
) -> Result<Vec<Landmass>> {
    let landmasses = landmasses(metric, figure, joining, limits, notices)?;
    if let Some(line) = landmasses.iter().find(|landmass| !landmass.is_island) {
        return Err(Error::invalid(
            format!("an open line touches no island: {}", line.describe_loose_ends()),
            "Close the gap in the coastline, or plan the line as a stretch of coast with minstation_section.",
        ));
    }
    Ok(landmasses)
}

pub(crate) fn landmasses<M: Metric>(
    metric: M,
    figure: Figure,
    joining: Joining,
    limits: &Limits,
    notices: &mut Vec<Notice>,
) -> Result<Vec<Landmass>> {
    if let ([point, ..], []) = (&figure.points[..], &figure.strokes[..]) {
        return Err(Error::invalid(
            format!("there is no island in the input, only points such as {}", Place(*point)),
            "Pass polygons, or lines that close into rings.",
        ));
    }
    let polylines =
        figure.strokes.into_iter().enumerate().map(|(rank, stroke)| Polyline::new(&metric, stroke.coords, rank));
    let mut found = Vec::new();
    for group in touching::groups(&metric, polylines.collect::<Result<_>>()?) {
        interrupt::check();
        let chart =
            metric.chart(group.iter().flat_map(|polyline| polyline.points.iter().copied())).ok_or_else(|| {
                Error::invalid(
                    format!("the island at {} is wider than a hemisphere", Place(group[0].coords[0])),
                    "Cut it into smaller parts, or plan stretches of its coast with minstation_section.",
                )
            })?;
        match simple_ring(chart, group) {
            Ok(landmass) => found.push(landmass),
            Err(group) => found.extend(outer_faces(metric, chart, &group, limits, notices)?),
        }
    }
    found.sort_by_key(|landmass| landmass.rank);
    Ok(nesting::outermost(&metric, found))
}

impl Landmass {
    pub fn describe_loose_ends(&self) -> String {
        const SHOWN: usize = 4;
        let places: Vec<String> = self.loose_ends.iter().take(SHOWN).map(|&end| Place(end).to_string()).collect();
        let more = if self.loose_ends.len() > SHOWN {
            format!(" and {} more", self.loose_ends.len() - SHOWN)
        } else {
            String::new()
        };
        format!("its loose ends are {}{more}", places.join(", "))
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
        ties: Vec::new(),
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
    let vertices = interrupt::collect(
        group.iter().flat_map(|polyline| (0..polyline.points.len()).map(move |index| (polyline, index))),
    );
    let flat = interrupt::collect(vertices.iter().map(|&(polyline, index)| chart.flatten(polyline.points[index])));
    let magnitude = Bounds::around(flat.iter().map(|&flat| flat.into())).magnitude();
    // Twice the gap that joined the group, so that what touched there is joined here too.
    let tolerance = chart.scale(&metric, 2.0 * metric.touch(magnitude), magnitude);
    let given =
        |node: usize| vertices.get(node).map(|&(polyline, index)| (polyline.coords[index], polyline.points[index]));
    let graph = Graph::new(flat, group.iter().map(|polyline| polyline.points.len()), tolerance, limits, |node| {
        given(node).map(|(coord, _)| coord)
    })?;
    let vertex = |node: u32| {
        interrupt::poll(node as usize);
        given(node as usize).unwrap_or_else(|| {
            let point = chart.lift(&metric, graph.flat[node as usize]);
            (metric.coord(point), point)
        })
    };

    let rotations = outline::RotationSystem::new(&graph);
    let mut rings = graph.walks.iter().zip(group).filter(|(_, polyline)| polyline.is_closed());
    if !notices.iter().any(|notice| matches!(notice, Notice::Crossing(_))) {
        notices.extend(
            rings.find_map(|(walk, _)| rotations.first_crossing(walk)).map(|node| Notice::Crossing(vertex(node).0)),
        );
    }
    let landmass = |face: outline::Face| {
        let (coords, points) = face.ring.iter().map(|&node| vertex(node)).unzip();
        let flat = interrupt::collect(face.ring.iter().map(|&node| graph.flat[node as usize]));
        let ring = Ring { coords, points, flat, ties: Vec::new() };
        let triangles = sweep::triangulate::<false>(&ring.flat).ok_or_else(noding::too_tangled)?;
        Ok(Landmass {
            chart,
            ring,
            triangles,
            is_island: face.has_cycle || face.walks.iter().any(|&walk| group[walk].is_closed()),
            loose_ends: face.loose_ends.iter().map(|&node| vertex(node).0).collect(),
            rank: group[face.walks[0]].rank,
        })
    };
    rotations.outer_faces().into_iter().map(landmass).collect()
}
