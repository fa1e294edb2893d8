//! From any figure to clean shores, by one rule: the shore is where the open sea ends.
//!
//! Strokes that touch form a group. A group that is one simple ring is its own shore, and pays
//! only for the sweep that triangulates it. Any other group is cut into a plane graph, whose
//! outer face is the shore. Last, whatever lies inside another shore is dropped.

pub(crate) mod as_drawn;
mod nesting;
pub(crate) mod noding;
mod outline;
mod polyline;
pub(crate) mod sweep;
mod touching;
mod trace;

use crate::error::{Error, Notice, Place, Result};
use crate::metric::{Chart, Metric, Point};
use crate::{Figure, Limits};
use geo::Coord;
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
    let lines = match metric.as_spheroid() {
        Some(spheroid) => as_drawn::dissolve(spheroid, figure.strokes, limits, notices)?,
        None => figure.strokes.into_iter().map(|stroke| stroke.coords).collect(),
    };
    let polylines = lines.into_iter().enumerate().map(|(rank, coords)| Polyline::new(&metric, coords, rank));
    let mut found = Vec::new();
    for group in touching::groups(&metric, polylines.collect::<Result<_>>()?) {
        found.extend(trace::landmasses(metric, group, limits, notices)?);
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
