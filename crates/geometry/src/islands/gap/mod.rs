//! Closes gaps: first between the loose ends of lines, then between whole landmasses.
//!
//! Both steps only draw ties. The ties are then traced with the shores, like any other linework.

mod ends;
mod spanning;
mod tie;

use super::polyline::{Kind, Polyline};
use super::touching::capsule;
use super::{Landmass, Ring, trace};
use crate::error::Result;
use crate::metric::{Bounds, Metric, Point};
use crate::notice::Notice;
use crate::primitives::edge_tree::{EdgeTree, Pairing, Run};
use crate::{Limits, interrupt};
use geo::Coord;
use std::ops::ControlFlow;
use tie::Tie;

/// `line_ends` are the ends of the input's open lines: the tip of a ring's spike is not one.
pub(super) fn close<M: Metric>(
    metric: M,
    landmasses: Vec<Landmass>,
    line_ends: Vec<Coord>,
    gap: f64,
    limits: &Limits,
) -> Result<Vec<Landmass>> {
    let reach = reach_of(&metric, &landmasses, gap);
    let joins = ends::joins(&metric, &landmasses, line_ends, reach);
    let landmasses = retrace(metric, landmasses, &joins, limits)?;
    let ties = spanning::ties(&metric, &landmasses, reach);
    retrace(metric, landmasses, &ties, limits)
}

/// Only the ties that join `line_ends`.
pub(super) fn joined_ends<M: Metric>(
    metric: M,
    landmasses: &[Landmass],
    line_ends: Vec<Coord>,
    gap: f64,
) -> Result<Vec<Polyline>> {
    let joins = ends::joins(&metric, landmasses, line_ends, reach_of(&metric, landmasses, gap));
    joins.iter().map(|ends| tie_between(&metric, ends)).collect()
}

/// A gap that is meant to fit exactly must not fail by rounding.
fn reach_of(metric: &impl Metric, landmasses: &[Landmass], gap: f64) -> f64 {
    let points = landmasses.iter().flat_map(|landmass| landmass.ring.points.iter().copied());
    gap + metric.touch(Bounds::around(points).magnitude())
}

fn tie_between(metric: &impl Metric, ends: &[Coord; 2]) -> Result<Polyline> {
    Ok(Polyline { kind: Kind::Tie, ..Polyline::new(metric, ends.to_vec(), usize::MAX)? })
}

/// A place where two landmasses come within `narrow` of each other.
pub(super) fn narrow_gap(metric: &impl Metric, landmasses: &[Landmass], narrow: f64) -> Option<Notice> {
    if landmasses.len() < 2 {
        return None;
    }
    let tree = EdgeTree::new(landmasses.iter().map(|landmass| landmass.ring.points.len() - 1), |run| {
        metric.bounds(points(landmasses, run)).grown(0.5 * narrow)
    })
    .with_capsules(|run| capsule(metric, points(landmasses, run), 0.5 * narrow));
    let found = tree.pairs(Pairing::DifferentLines, |a, b| {
        Tie::shortest(metric, landmasses, [a, b], narrow).map_or(ControlFlow::Continue(()), ControlFlow::Break)
    });
    found.break_value().map(|tie| Notice::NarrowGap(tie.coords(metric)[0], tie.length))
}

fn points<'a>(landmasses: &'a [Landmass], run: &Run) -> &'a [Point] {
    &landmasses[run.line].ring.points[run.vertices()]
}

fn retrace<M: Metric>(
    metric: M,
    landmasses: Vec<Landmass>,
    ties: &[[Coord; 2]],
    limits: &Limits,
) -> Result<Vec<Landmass>> {
    if ties.is_empty() {
        return Ok(landmasses);
    }
    let mut polylines: Vec<Polyline> = landmasses.into_iter().flat_map(linework).collect();
    for tie in ties {
        polylines.push(tie_between(&metric, tie)?);
    }
    // A ring that crosses itself was reported when it was first traced.
    trace::landmasses(metric, polylines, limits, &mut Vec::new())
}

/// A landmass's ring, cut where shore and ties take turns.
fn linework(Landmass { ring: Ring { coords, points, ties, .. }, is_island, rank, .. }: Landmass) -> Vec<Polyline> {
    interrupt::check();
    let shore = if is_island { Kind::Ring } else { Kind::Line };
    if ties.is_empty() {
        return vec![Polyline { coords, points, rank, kind: shore }];
    }
    let run = |first: usize, last: usize, kind: Kind| {
        let (coords, points) = (coords[first..=last].to_vec(), points[first..=last].to_vec());
        (first < last).then_some(Polyline { coords, points, rank, kind })
    };
    let (mut runs, mut first) = (Vec::new(), 0);
    for tie in ties.into_iter().map(|edge| edge as usize) {
        runs.extend([run(first, tie, shore), run(tie, tie + 1, Kind::Tie)].into_iter().flatten());
        first = tie + 1;
    }
    runs.extend(run(first, coords.len() - 1, shore));
    runs
}
