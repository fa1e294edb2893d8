//! A coast for drawing: its outlines, and which of the rest is land.
//!
//! ```
//! use minstation_geometry::{Figure, Ground, Mainland, Request, Role, Side, Stroke};
//!
//! let line = Stroke { role: Role::Line, coords: vec![(0.0, 0.0).into(), (9.0, 0.0).into()] };
//! let request = Request::new(Figure { strokes: vec![line], ..Figure::default() }, Ground::Plane);
//! let coastline = request.coastline(Some(Side::Right))?;
//! assert_eq!(coastline.mainland, Mainland::RightOf(vec![vec![(9.0, 0.0).into(), (0.0, 0.0).into()]]));
//! # Ok::<(), minstation_geometry::Error>(())
//! ```

use crate::line::Trace;
use crate::metric::{Metric, Plane, Point};
use crate::primitives::orient::sweep_order;
use crate::{Coord, Ground, Outlines, Run, Survey, SurveyedShore, interrupt};
use std::collections::HashMap;

#[derive(Clone, Debug, Default)]
pub struct Coastline {
    pub outlines: Outlines,
    pub mainland: Mainland,
}

/// What a patrol, docks or a survey traced before it planned.
#[derive(Debug, Default)]
pub struct Tracing {
    /// As [`Request::coastline`](crate::Request::coastline) gives it.
    pub coastline: Coastline,
    /// As [`Request::flight_lines`](crate::Request::flight_lines) gives them. Empty if there is no standoff.
    pub flight_lines: Vec<Vec<Coord>>,
}

/// The land that is no island.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Mainland {
    /// All is water outside the outlines.
    #[default]
    None,
    /// All is land outside the outlines. Those are lakes and their islands, and none crosses another.
    RoundLakes,
    /// It lies on the right of these open lines, which are among the outlines too.
    RightOf(Vec<Vec<Coord>>),
}

impl Mainland {
    pub(crate) fn right_of(lines: Vec<Vec<Coord>>) -> Self {
        if lines.is_empty() { Self::None } else { Self::RightOf(lines) }
    }

    /// Its open lines, to be transformed.
    pub fn lines_mut(&mut self) -> &mut [Vec<Coord>] {
        match self {
            Self::RightOf(lines) => lines,
            Self::None | Self::RoundLakes => &mut [],
        }
    }
}

impl Outlines {
    /// Lists each of `ties` once. A tie between islands is walked out and back.
    pub(crate) fn new(shores: Vec<Vec<Coord>>, mut ties: Vec<[Coord; 2]>) -> Self {
        ties.iter_mut().for_each(|tie| tie.sort_by(|&a, &b| sweep_order(a, b)));
        interrupt::sort_by(&mut ties, |a, b| sweep_order(a[0], b[0]).then(sweep_order(a[1], b[1])));
        ties.dedup();
        Self { shores, ties }
    }
}

impl Survey {
    pub fn coastline(&self) -> Coastline {
        match self.ground {
            Ground::Plane => coastline_of(Plane, self),
            Ground::Spheroid(spheroid) => coastline_of(spheroid, self),
        }
    }
}

fn coastline_of(metric: impl Metric, survey: &Survey) -> Coastline {
    let runs: Vec<Run> = survey.shore().iter().collect();
    let pieces_of = |(index, shore): (usize, &SurveyedShore)| {
        let own = &runs[runs.partition_point(|run| run.shore < index)..runs.partition_point(|run| run.shore <= index)];
        between_ties(metric, &shore.coords, own)
    };
    let pieces: Vec<Vec<Vec<Coord>>> = survey.shores.iter().enumerate().map(pieces_of).collect();
    let (rings, lines): (Vec<_>, Vec<_>) = survey.shores.iter().partition(|shore| shore.is_ring);
    if lines.is_empty() && rings.iter().map(|ring| turning_area(&metric, &ring.coords)).sum::<f64>() > 0.0 {
        return Coastline { outlines: joined_pools(&pieces), mainland: Mainland::RoundLakes };
    }
    let ties = pieces.iter().flat_map(|pieces| pieces.windows(2)).map(|pair| [pair[0][pair[0].len() - 1], pair[1][0]]);
    let outline = |SurveyedShore { coords, is_ring }: &SurveyedShore| {
        coords.iter().chain(coords.iter().rev().skip(1).filter(|_| !is_ring)).copied().collect()
    };
    Coastline {
        outlines: Outlines::new(survey.shores.iter().map(outline).collect(), ties.collect()),
        mainland: Mainland::right_of(lines.into_iter().map(|line| line.coords.clone()).collect()),
    }
}

/// A shore, cut at each edge that lies in none of its `runs`. A piece may be one point.
fn between_ties(metric: impl Metric, coords: &[Coord], runs: &[Run]) -> Vec<Vec<Coord>> {
    let trace = Trace::new(metric, coords);
    let mut pieces = Vec::new();
    let mut first = 0;
    for edge in (0..coords.len() - 1).filter(|&edge| coords[edge] != coords[edge + 1]) {
        interrupt::poll(edge);
        let middle = trace.along(edge, 0.5);
        if runs.get(runs.partition_point(|run| run.to < middle)).is_none_or(|run| middle < run.from) {
            pieces.push(coords[std::mem::replace(&mut first, edge + 1)..=edge].to_vec());
        }
    }
    pieces.push(coords[first..].to_vec());
    pieces
}

/// Twice the area of a ring, less what may be rounding. It is positive if the ring runs anticlockwise.
fn turning_area(metric: &impl Metric, ring: &[Coord]) -> f64 {
    let start = metric.point(ring[0]);
    let up = metric.as_spheroid().map_or(Point::new(0.0, 0.0, 1.0), |spheroid| spheroid.normal(start));
    let sector = |edge: &[Coord]| (metric.point(edge[0]) - start).cross(metric.point(edge[1]) - start).dot(up);
    let areas = ring.windows(2).map(sector).inspect(|_| interrupt::check());
    areas.map(|area| area - 1e-9 * area.abs()).sum()
}

/// The rings of lakes, from the `pieces` of each shore. Where a standoff has parted a lake into pools, each piece goes
/// on with that of another pool. Any other tie is one that `gap` made, and stays.
fn joined_pools(pieces: &[Vec<Vec<Coord>>]) -> Outlines {
    let key = |coord: Coord| [coord.x, coord.y].map(f64::to_bits);
    let shores = pieces.iter().map(|own| own.iter().filter(|piece| piece.len() > 1).collect::<Vec<_>>());
    // Each piece, with the start of the next one on its own shore.
    let mut all: Vec<Option<(&[Coord], Coord)>> = Vec::new();
    let mut starts: HashMap<[u64; 2], Vec<usize>> = HashMap::new();
    for own in shores {
        for (piece, next) in own.iter().zip(own.iter().cycle().skip(1)) {
            starts.entry(key(piece[0])).or_default().push(all.len());
            all.push(Some((piece, next[0])));
        }
    }
    let (mut rings, mut ties) = (Vec::new(), Vec::new());
    for mut index in 0..all.len() {
        let mut ring: Vec<Coord> = Vec::new();
        while let Some((piece, next)) = all[index].take() {
            interrupt::check();
            ring.extend(piece);
            let end = piece[piece.len() - 1];
            let onward = if starts.contains_key(&key(end)) { end } else { next };
            ties.extend((onward != end).then_some([end, onward]));
            index = starts[&key(onward)].iter().copied().find(|&other| all[other].is_some()).unwrap_or(index);
        }
        ring.extend(ring.first().copied());
        ring.dedup();
        rings.extend(Some(ring).filter(|ring| ring.len() > 1));
    }
    Outlines::new(rings, ties)
}
