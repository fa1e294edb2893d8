//! From any figure to clean shores, by one rule: the shore is where the open sea ends.
//!
//! Strokes that touch form a group. A group that is one simple ring is its own shore, and pays
//! only for the sweep that triangulates it. Any other group is cut into a plane graph, whose
//! outer face is the shore. Last, whatever lies inside another shore is dropped.

mod nesting;
mod noding;
mod outline;
mod partition;
mod touching;
mod trace;

use crate::error::{Error, Notice, Place, Result};
use crate::metric::{Bounds, Chart, Metric};
use crate::orient::{orient, precedes};
use crate::pockets::Pockets;
use crate::shore::{Ring, Shore};
use crate::{Figure, Limits, interrupt};
use geo::Coord;
use noding::Graph;
pub(crate) use trace::Trace;

/// Connected linework, with the shore round it.
pub(crate) struct Landmass<M> {
    pub shore: Shore<M>,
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
    limits: &Limits,
    notices: &mut Vec<Notice>,
) -> Result<Vec<Shore<M>>> {
    let landmasses = landmasses(metric, figure, limits, notices)?;
    if let Some(line) = landmasses.iter().find(|landmass| !landmass.is_island) {
        return Err(Error::invalid(
            format!("an open line touches no island: {}", line.describe_loose_ends()),
            "Close the gap in the coastline, or plan the line as a stretch of coast with minstation_section.",
        ));
    }
    Ok(landmasses.into_iter().map(|landmass| landmass.shore).collect())
}

pub(crate) fn landmasses<M: Metric>(
    metric: M,
    figure: Figure,
    limits: &Limits,
    notices: &mut Vec<Notice>,
) -> Result<Vec<Landmass<M>>> {
    if let ([point, ..], []) = (&figure.points[..], &figure.strokes[..]) {
        return Err(Error::invalid(
            format!("there is no island in the input, only points such as {}", Place(*point)),
            "Pass polygons, or lines that close into rings.",
        ));
    }
    let traces = figure.strokes.into_iter().enumerate().map(|(rank, stroke)| Trace::new(&metric, stroke.coords, rank));
    let mut found = Vec::new();
    for group in touching::groups(&metric, traces.collect::<Result<_>>()?) {
        interrupt::check();
        let chart = metric.chart(group.iter().flat_map(|trace| trace.points.iter().copied())).ok_or_else(|| {
            Error::invalid(
                format!("the island at {} is wider than a hemisphere", Place(group[0].coords[0])),
                "Cut it into smaller parts, or plan stretches of its coast with minstation_section.",
            )
        })?;
        match simple_ring(metric, chart, group) {
            Ok(landmass) => found.push(landmass),
            Err(group) => found.extend(outer_faces(metric, chart, &group, limits, notices)?),
        }
    }
    found.sort_by_key(|landmass| landmass.rank);
    Ok(nesting::outermost(found))
}

impl<M> Landmass<M> {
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
fn simple_ring<M: Metric>(
    metric: M,
    chart: Chart,
    mut group: Vec<Trace>,
) -> std::result::Result<Landmass<M>, Vec<Trace>> {
    let [trace] = &mut group[..] else { return Err(group) };
    if !trace.is_closed() {
        return Err(group);
    }
    let mut flat = interrupt::collect(trace.points.iter().map(|&point| chart.flatten(point)));
    let last = flat.len() - 1;
    let least = (1..last).fold(0, |least, vertex| if precedes(flat[vertex], flat[least]) { vertex } else { least });
    let reverse = orient(flat[(least + last - 1) % last], flat[least], flat[least + 1]) > 0.0;
    restart(&mut flat, least, reverse);
    let Some(pockets) = Pockets::of_simple(&flat) else { return Err(group) };
    restart(&mut trace.coords, least, reverse);
    restart(&mut trace.points, least, reverse);
    let ring = Ring { coords: std::mem::take(&mut trace.coords), points: std::mem::take(&mut trace.points), flat };
    Ok(Landmass {
        shore: Shore::new(metric, chart, ring, pockets),
        is_island: true,
        loose_ends: Vec::new(),
        rank: trace.rank,
    })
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
    group: &[Trace],
    limits: &Limits,
    notices: &mut Vec<Notice>,
) -> Result<Vec<Landmass<M>>> {
    let vertices =
        interrupt::collect(group.iter().flat_map(|trace| (0..trace.points.len()).map(move |index| (trace, index))));
    let flat = interrupt::collect(vertices.iter().map(|&(trace, index)| chart.flatten(trace.points[index])));
    let magnitude = Bounds::around(flat.iter().map(|&flat| flat.into())).magnitude();
    // Twice the gap that joined the group, so that what touched there is joined here too.
    let tolerance = chart.scale(&metric, 2.0 * metric.touch(magnitude), magnitude);
    let given = |node: usize| vertices.get(node).map(|&(trace, index)| (trace.coords[index], trace.points[index]));
    let graph = Graph::new(flat, group, tolerance, limits, |node| given(node).map(|(coord, _)| coord))?;
    let vertex = |node: u32| {
        interrupt::poll(node as usize);
        given(node as usize).unwrap_or_else(|| {
            let point = chart.lift(&metric, graph.flat[node as usize]);
            (metric.coord(point), point)
        })
    };

    let wheels = outline::Wheels::new(&graph);
    let mut rings = graph.walks.iter().zip(group).filter(|(_, trace)| trace.is_closed());
    if !notices.iter().any(|notice| matches!(notice, Notice::Crossing(_))) {
        notices.extend(
            rings.find_map(|(walk, _)| wheels.first_crossing(walk)).map(|node| Notice::Crossing(vertex(node).0)),
        );
    }
    let landmass = |face: outline::Face| {
        let (coords, points) = face.ring.iter().map(|&node| vertex(node)).unzip();
        let flat = interrupt::collect(face.ring.iter().map(|&node| graph.flat[node as usize]));
        let ring = Ring { coords, points, flat };
        let pockets = Pockets::of_outline(&ring.flat).ok_or_else(noding::too_tangled)?;
        Ok(Landmass {
            shore: Shore::new(metric, chart, ring, pockets),
            is_island: face.has_cycle || face.walks.iter().any(|&walk| group[walk].is_closed()),
            loose_ends: face.loose_ends.iter().map(|&node| vertex(node).0).collect(),
            rank: group[face.walks[0]].rank,
        })
    };
    wheels.outer_faces().into_iter().map(landmass).collect()
}
