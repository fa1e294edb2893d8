//! The true edge of the airspace: those parts of its areas' rings that have airspace on one side only.
//! The seams between its tiles, and edges inside another area, stop no approach and get no margin.

use super::{moved_left, touch_at};
use crate::Limits;
use crate::error::Result;
use crate::interrupt;
use crate::metric::{Bounds, Metric, Piece, Point};
use crate::water::Layer;

/// The two sides of an edge are probed this many times as far out as things touch.
const PROBE: f64 = 64.0;
/// A piece shorter than this many probes has no sides to tell apart. The ends of its neighbours stand in for it.
const SHORTEST_PIECE: f64 = 16.0;

/// Open lines along the edge, wherever it `is_near`.
pub(super) fn edge_of<M: Metric>(
    metric: &M,
    airspace: &Layer,
    is_near: impl Fn(&Bounds) -> bool,
    limits: &Limits,
) -> Result<Vec<Vec<Point>>> {
    let (mut lines, mut pieces): (Vec<Vec<Point>>, usize) = (Vec::new(), 0);
    for ends in airspace.lines.iter().flat_map(|line| line.points.windows(2)) {
        interrupt::check();
        let edge @ [a, b] = [ends[0], ends[1]];
        let touch = touch_at(metric, a, (b - a).norm());
        if !is_near(&metric.bounds(&edge)) {
            continue;
        }
        let cuts = cuts(metric, airspace, edge, touch);
        pieces += cuts.len();
        limits.admit_vertices(pieces, "crossings of the edges of the airspace")?;
        for cut in cuts.windows(2) {
            let [from, middle, to] = [cut[0], 0.5 * (cut[0] + cut[1]), cut[1]].map(|at| metric.between(a, b, at));
            if (to - from).norm() < SHORTEST_PIECE * PROBE * touch {
                continue;
            }
            let is_inside = |side: f64| airspace.holds(metric, moved_left(metric, edge, middle, side * PROBE * touch));
            if is_inside(1.0)? != is_inside(-1.0)? {
                match lines.last_mut().filter(|line| line.last() == Some(&from)) {
                    Some(line) => line.push(to),
                    None => lines.push(vec![from, to]),
                }
            }
        }
    }
    Ok(lines)
}

/// The fractions of `edge`, from 0 to 1, at which other edges may cross or touch it.
fn cuts(metric: &impl Metric, airspace: &Layer, edge: [Point; 2], touch: f64) -> Vec<f64> {
    let (mut cuts, piece, window) = (vec![0.0, 1.0], Piece::whole(edge), metric.bounds(&edge).grown(touch));
    airspace.edges.meeting(&window, |run| {
        for other in airspace.lines[run.line].points[run.vertices()].windows(2).map(|ends| [ends[0], ends[1]]) {
            let crossing = piece.crossing(metric, other).and_then(|_| Piece::whole(other).crossing(metric, edge));
            let feet = other.map(|end| (piece.nearest(metric, end), end));
            let touches = feet.into_iter().filter(|((_, foot), end)| (*foot - *end).norm() <= PROBE * touch);
            cuts.extend(crossing.into_iter().chain(touches.map(|((fraction, _), _)| fraction)));
        }
    });
    cuts.sort_unstable_by(f64::total_cmp);
    cuts.dedup();
    cuts
}
