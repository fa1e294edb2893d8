//! Cuts the empty corners off the airspace. No shortest flight enters one, and nearly every
//! vertex of a buffer round the land is one.

use super::clearance::Lines;
use super::layer::{Layer, Line};
use crate::interrupt;
use crate::islands::sweep;
use crate::metric::{Bounds, Metric, Point};
use crate::primitives::orient::{orient, sweep_order};
use crate::shore::Shore;
use geo::Coord;

/// Nothing is cut if anything near lies lower on the chart than this cosine.
const LEAST_HEIGHT: f64 = 0.5;
/// The mesh is made later, in a frame whose tolerance is two touches at coordinates that may be twice these.
const FRAME_TOUCHES: f64 = 4.0;
/// Testing an ear takes time for each edge that it spans, so a long one must not grow edge by edge.
/// One whose first side spans this many times as many as its second waits for a second scan.
const LOPSIDED: usize = 64;

/// The shells of `airspace` inside `window` that can be cut, each with the vertices that it keeps.
pub(super) fn cut<'a, M: Metric>(
    airspace: &'a Layer,
    blocking: impl Iterator<Item = &'a Layer>,
    shores: &[Shore<M>],
    window: &Bounds,
) -> Option<Vec<(usize, Line)>> {
    let (metric, chart) = (&shores.first()?.metric, &shores.first()?.chart);
    let is_inside = |&shell: &usize| airspace.lines[shell].points.iter().all(|&point| Bounds::at(point).meets(window));
    let shells: Vec<usize> = airspace.shells().filter(is_inside).collect();
    let mut near: Vec<&[Point]> = shells.iter().map(|&shell| &airspace.lines[shell].points[..]).collect();
    let window = near.iter().map(|points| chart.cover(metric, points.iter().copied())).reduce(Bounds::union)?;
    near.extend(shores.iter().map(|shore| &shore.ring.points[..]));
    for (layer, own) in [(airspace, &shells[..])].into_iter().chain(blocking.map(|layer| (layer, &[][..]))) {
        layer.edges.meeting(&window, |run| {
            near.extend(own.binary_search(&run.line).is_err().then(|| &layer.lines[run.line].points[run.vertices()]));
        });
    }
    let is_high = |&point: &Point| metric.as_spheroid().is_none() || chart.depth(point) > LEAST_HEIGHT * point.norm();
    let flatten = |points: &[Point]| {
        points.iter().all(is_high).then(|| interrupt::collect(points.iter().map(|&point| chart.flatten(point))))
    };
    let flat: Vec<Vec<Coord>> = near.into_iter().map(flatten).collect::<Option<_>>()?;
    let magnitude = flat.iter().map(|line| Bounds::of(line).magnitude()).fold(0.0, f64::max);
    let tolerance = chart.scale(metric, metric.touch(magnitude + window.size().norm()), magnitude);
    let lines = Lines::new(flat.iter().map(Vec::as_slice).collect(), FRAME_TOUCHES * tolerance);
    let cut = |(index, shell): (usize, usize)| {
        let (kept, &Line { ref coords, ref points, role }) =
            (kept_vertices(&flat[index], index, &lines)?, &airspace.lines[shell]);
        let (coords, points) = kept.into_iter().map(|vertex| (coords[vertex], points[vertex])).unzip();
        Some((shell, Line { coords, points, role }))
    };
    Some(shells.into_iter().enumerate().filter_map(cut).collect())
}

/// None if the ring touches or crosses itself, since its inside may then be on either hand.
fn kept_vertices(ring: &[Coord], line: usize, lines: &Lines) -> Option<Vec<usize>> {
    let count = ring.len().checked_sub(1).filter(|&count| count > 3 && ring[0] == ring[count])?;
    let least = (0..count).min_by(|&a, &b| sweep_order(ring[a], ring[b]))?;
    let is_clockwise = orient(ring[(least + count - 1) % count], ring[least], ring[least + 1]) < 0.0;
    let onward = |steps: usize| ring[(if is_clockwise { least + steps } else { least + count - steps }) % count];
    let mut clockwise = interrupt::collect((0..=count).map(onward));
    clockwise.dedup();
    sweep::triangulate::<true>(&clockwise)?;
    let is_empty = |[first, middle, last]: [usize; 3]| {
        let corners = if is_clockwise { [last, middle, first] } else { [first, middle, last] };
        let ear @ [a, b, c] = corners.map(|corner| ring[corner]);
        orient(a, b, c) > 0.0 && lines.spare(ear, Some((line, first..=last)))
    };
    let mut has_waited = false;
    let kept = without_ears(0..=count, |ear @ [first, middle, last]| {
        let waits = middle - first > LOPSIDED * (last - middle);
        has_waited |= waits;
        !waits && is_empty(ear)
    });
    Some(if has_waited { without_ears(kept.into_iter(), is_empty) } else { kept })
}

/// Drops the middle of each three vertices in a row that `is_ear`, as a scan for a convex hull does.
fn without_ears(vertices: impl Iterator<Item = usize>, mut is_ear: impl FnMut([usize; 3]) -> bool) -> Vec<usize> {
    let mut kept: Vec<usize> = Vec::new();
    for vertex in vertices {
        while matches!(kept[..], [.., first, middle] if is_ear([first, middle, vertex])) {
            kept.pop();
        }
        interrupt::poll(vertex);
        kept.push(vertex);
    }
    kept
}
