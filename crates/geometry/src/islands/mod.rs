//! From any figure to clean shores, by one rule: the shore is where the open sea ends.
//!
//! In go rings and lines, in any order and direction, valid or not. Out comes one [`Landmass`] for
//! each connected part that lies inside no other, in the order of the input. Its [`Ring`] runs
//! clockwise from its least vertex, and may touch itself but never crosses. Vertices of the input
//! keep their bits, and no two landmasses touch.
//!
//! | step | job |
//! |---|---|
//! | [`piles`] | merges rings that lie many deep, a half at a time |
//! | [`as_drawn`] | joins tiles in longitude and latitude, before their edges become arcs |
//! | [`trace`] | finds the outer outline of lines that touch, and drops what lies inside one |
//! | [`gap`] | joins loose ends, and ties landmasses together |
//! | [`lakes`] | where the water is inside, finds the lakes and their islands instead |
//!
//! Two tiles that touch, and an islet that `gap` ties to them, have one shore:
//!
//! ```
//! use minstation_geometry::{Figure, Ground, Request, Role, Stroke};
//!
//! let square = |x: f64| {
//!     let corners = [(x, 0.0), (x + 1.0, 0.0), (x + 1.0, 1.0), (x, 1.0), (x, 0.0)];
//!     Stroke { role: Role::Shell, coords: corners.map(Into::into).to_vec() }
//! };
//! let coast = Figure { strokes: vec![square(0.0), square(1.0), square(5.0)], ..Figure::default() };
//! let mut request = Request::new(coast, Ground::Plane);
//! assert_eq!(request.clone().shores(&mut Vec::new())?.len(), 2);
//!
//! request.layers.gap = Some(3.0);
//! let outlines = request.outlines(&mut Vec::new())?;
//! assert_eq!(outlines.shores.len(), 1);
//! assert_eq!(outlines.ties[0], [(2.0, 0.0).into(), (5.0, 0.0).into()]);
//! # Ok::<(), minstation_geometry::Error>(())
//! ```

mod as_drawn;
mod gap;
mod lakes;
mod nesting;
pub(crate) mod noding;
mod outline;
mod piles;
mod polyline;
pub(crate) mod sweep;
mod touching;
mod trace;

use crate::error::{Error, Number, Place, Result};
use crate::metric::{Chart, Metric, Point};
use crate::notice::Notice;
use crate::{Figure, Limits};
use crate::{Term, wording};
use geo::Coord;
pub(crate) use lakes::{Enclosures, lakes, pools};
use piles::Ranked;
pub(crate) use polyline::Polyline;

/// A closed ring with the water on its left, in three views. It is traced from its least vertex on the chart.
#[derive(Default)]
pub(crate) struct Ring {
    /// As the user gave them, bit for bit.
    pub coords: Vec<Coord>,
    pub points: Vec<Point>,
    pub flat: Vec<Coord>,
    /// The edges that only tie land together across a gap, sorted. They are walls, and hold no station.
    /// A tie with water on both sides is walked out and back, like a jetty.
    pub ties: Vec<u32>,
    /// True if the water is inside, so that the ring runs anticlockwise.
    pub is_lake: bool,
}

/// What to do about parts that nearly touch.
#[derive(Clone, Copy)]
pub(crate) struct Joining {
    /// Islands and loose ends no farther apart than this are tied together.
    pub gap: f64,
    /// Islands that stay apart, but by no more than this, get a notice.
    pub narrow: f64,
}

impl Joining {
    fn check(self) -> Result<()> {
        if self.gap.is_finite() && self.gap >= 0.0 {
            return Ok(());
        }
        Err(Error::invalid(
            format!("`gap` must be finite and not negative, but is {}", Number(self.gap)),
            wording!["Give `gap` ", Term::LengthUnit, "."],
        ))
    }

    /// `line_ends` are the ends of the input's open lines.
    fn apply<M: Metric>(
        self,
        metric: M,
        mut found: Vec<Landmass>,
        line_ends: Vec<Coord>,
        limits: &Limits,
        notices: &mut Vec<Notice>,
    ) -> Result<Vec<Landmass>> {
        if self.gap > 0.0 && !found.is_empty() {
            found = gap::close(metric, found, line_ends, self.gap, limits)?;
        }
        if self.narrow > self.gap {
            notices.extend(gap::narrow_gap(&metric, &found, self.narrow));
        }
        Ok(found)
    }
}

/// Connected linework, with the ring round it.
pub(crate) struct Landmass {
    pub chart: Chart,
    pub ring: Ring,
    /// The water between the ring and its convex hull, or inside a lake.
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
            format!("an open line touches no island: {}", describe_loose_ends(&line.loose_ends)),
            Term::JoinEndsOrPlanLine,
        ));
    }
    Ok(landmasses)
}

pub(crate) fn landmasses<M: Metric>(
    metric: M,
    mut figure: Figure,
    joining: Joining,
    limits: &Limits,
    notices: &mut Vec<Notice>,
) -> Result<Vec<Landmass>> {
    joining.check()?;
    if let ([point, ..], []) = (&figure.points[..], &figure.strokes[..]) {
        return Err(Error::invalid(
            format!("there is no island in the input, only points such as {}", Place(*point)),
            "Pass polygons, or lines that close into rings.",
        ));
    }
    figure.drop_repeated_polygons();
    let lines = figure.strokes.into_iter().map(|stroke| stroke.coords).enumerate().collect();
    let mut lines = piles::merged(lines, &mut |rings| match metric.as_spheroid() {
        Some(spheroid) => as_drawn::dissolve(spheroid, rings, limits, notices),
        None => {
            let found = trace::landmasses(metric, polylines(&metric, rings)?, limits, notices)?;
            Ok(found.into_iter().map(|landmass| (landmass.rank, landmass.ring.coords)).collect())
        }
    })?;
    if let Some(spheroid) = metric.as_spheroid() {
        lines = as_drawn::dissolve(spheroid, lines, limits, notices)?;
    }
    let polylines = polylines(&metric, lines)?;
    let open_lines = polylines.iter().filter(|polyline| !polyline.is_closed());
    let line_ends = open_lines.flat_map(|line| [line.coords[0], line.coords[line.edge_count()]]).collect();
    let found = trace::landmasses(metric, polylines, limits, notices)?;
    joining.apply(metric, found, line_ends, limits, notices)
}

fn polylines(metric: &impl Metric, lines: Vec<Ranked>) -> Result<Vec<Polyline>> {
    lines.into_iter().map(|(rank, coords)| Polyline::new(metric, coords, rank)).collect()
}

/// The outer outline of one closed ring, which may cross itself many times. Its edges are arcs from the start.
pub(crate) fn outline<M: Metric>(metric: M, ring: Vec<Coord>, limits: &Limits) -> Result<Landmass> {
    let found = trace::landmasses(metric, vec![Polyline::new(&metric, ring, 0)?], limits, &mut Vec::new())?;
    found.into_iter().next().ok_or_else(noding::too_tangled)
}

pub(crate) fn describe_loose_ends(ends: &[Coord]) -> String {
    const SHOWN: usize = 4;
    let places: Vec<String> = ends.iter().take(SHOWN).map(|&end| Place(end).to_string()).collect();
    let more = if ends.len() > SHOWN { format!(" and {} more", ends.len() - SHOWN) } else { String::new() };
    format!("its loose ends are {}{more}", places.join(", "))
}
