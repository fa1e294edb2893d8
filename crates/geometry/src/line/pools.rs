//! The flight lines of a lake at a standoff.
//!
//! The standoff closes every neck that is narrower than twice its distance, and so may part a lake into *pools*. Each
//! is flown by itself, and has the shore that is nearest to it:
//!
//! ```text
//!    aaaaaaaaaa      bbbbbbb
//!    a ╭────╮ aaaabbbb ╭─╮ b       a, b  the shore of each pool
//!    a ╰────╯ aaaabbbb ╰─╯ b
//!    aaaaaaaaaa      bbbbbbb
//! ```

use super::{Curve, Feet, LineIndex, WIDEST, by_edge, moved_left, offset, within};
use crate::error::Result;
use crate::islands::pools;
use crate::metric::Metric;
use crate::shore::Shore;
use crate::shore::position::{Position, Span};
use crate::shore::sites::whole_lap;
use crate::{Limits, interrupt};
use std::cell::OnceCell;

/// All are shares of the standoff. The shore is asked for its pool from this far out, which tells the sides of a jetty apart.
const LEAN: f64 = 1e-3;
/// Where the shores of two pools meet is found to this precision.
const RESOLUTION: f64 = 1e-3;
/// Shore may go with its neighbours on both sides if it is shorter than this, or than this share of its way to the pool.
const FINEST: f64 = 0.125;

/// A position of the shore, the nearest pool, and the distance to that.
type Sample = (Position, usize, f64);

/// The shore and the flight line of each pool. A lake that has no pool is given whole, with a [dry](Shore::is_dry) line.
pub(crate) fn pools_of<M: Metric>(lake: Shore<M>, standoff: f64, limits: &Limits) -> Result<Vec<[Shore<M>; 2]>> {
    let metric = lake.metric;
    let curve = offset::offset(&metric, &lake.ring.points, standoff, limits)?;
    let curve = interrupt::collect(curve.into_iter().map(|point| metric.coord(point)));
    let index = OnceCell::new();
    let on_shore = Feet::new(Curve { ring: &lake, side: None }, &index);
    let mut lines: Vec<Shore<M>> =
        pools(metric, curve, limits)?.into_iter().map(|pool| Shore::new(metric, pool)).collect();
    // The moved edges of a pond that is too small may pass each other, and so enclose what is no pool.
    lines.retain(|line| on_shore.nearest_within(line.ring.points[0], standoff).is_none());
    if lines.len() < 2 {
        let line = lines.pop().unwrap_or_else(|| lake.part(&[Span::at(Position::vertex(0))]));
        return Ok(vec![[lake, line]]);
    }
    let shores = nearest_shores(&lake, &lines, standoff);
    let pool = |(spans, line): (Vec<Span>, Shore<M>)| [lake.part(&with_feet(spans, &on_shore, &line, standoff)), line];
    Ok(shores.into_iter().zip(lines).map(pool).collect())
}

/// For each of `lines`, the spans of the lake that are nearest to it, in order.
fn nearest_shores<M: Metric>(lake: &Shore<M>, lines: &[Shore<M>], standoff: f64) -> Vec<Vec<Span>> {
    let metric = lake.metric;
    let index = LineIndex::new(metric, lines.iter().map(|line| line.ring.points.clone()).collect());
    let mut shores: Vec<Vec<Span>> = vec![Vec::new(); lines.len()];
    let mut give = |span: Span, pool: usize| match shores[pool].last_mut() {
        Some(before) if before.last == span.first => before.last = span.last,
        _ => shores[pool].push(span),
    };
    for edge in by_edge(whole_lap(lake)) {
        let sample = |position: Position| -> Sample {
            let point = moved_left(&metric, lake.edge(edge.first.edge()), lake.point(position), LEAN * standoff);
            let nearest = index.nearest(point, WIDEST * standoff).or_else(|| index.nearest(point, f64::INFINITY));
            nearest.map_or((position, 0, 0.0), |nearest| (position, nearest.line, nearest.distance))
        };
        let has_one_pool = |[(from, pool, near), (to, _, far)]: [Sample; 2], length: f64| {
            let window = metric.bounds(&[from, to].map(|end| lake.point(end))).grown(0.5 * (near + far + length));
            length <= FINEST * near.min(far) || !index.may_meet_other(&window, pool)
        };
        let mut last = sample(edge.first);
        let mut pending = vec![(sample(edge.last), lake.length_of(edge))];
        while let Some((next, length)) = pending.pop() {
            interrupt::check();
            if length <= RESOLUTION * standoff || (next.1 == last.1 && has_one_pool([last, next], length)) {
                give(Span::new(last.0, next.0), last.1);
                last = next;
            } else {
                pending.extend([(next, 0.5 * length), (sample(last.0.halfway_to(next.0)), 0.5 * length)]);
            }
        }
    }
    shores
}

/// Adds each point that is the foot of some of `line` and lies in none of `spans`. Two pools may bend round one cape,
/// and a station there can serve either.
fn with_feet<M: Metric>(mut spans: Vec<Span>, on_shore: &Feet<M>, line: &Shore<M>, standoff: f64) -> Vec<Span> {
    let middles = by_edge(whole_lap(line)).map(|edge| line.point(within(edge, 0.5)));
    let feet = middles.map(|middle| on_shore.nearest_from(middle, WIDEST * standoff).position);
    let is_missing = |&foot: &Position| {
        let after = spans.partition_point(|span| span.first <= foot);
        after == 0 || spans[after - 1].last < foot
    };
    let missing: Vec<Span> = feet.filter(is_missing).map(Span::at).collect();
    spans.extend(missing);
    interrupt::sort_by(&mut spans, Ord::cmp);
    spans
}
