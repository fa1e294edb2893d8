//! Turns overlapping hops into stations.
//!
//! Two hops that overlap cross, so they can always be trimmed to meet: at the later one's source,
//! or else at the earlier one's target. The hops are flown again leg by leg, at a range that may
//! be a hair shorter than the one they were found at. Then a station may fall a hair short, and
//! the result is None if the slack that follows does not make up for it.

use super::{Frontier, Hop};
use crate::metric::Metric;
use crate::shore::position::{Position, Span};

/// The stations of a lap, in order, the last one being the first again a lap later.
pub(super) fn trim_lap<M: Metric>(frontier: &mut Frontier<M>, hops: &[Hop], range: f64) -> Option<Vec<Position>> {
    let (shore, count) = (frontier.shore(), hops.len());
    let round_hull = Hop { source: Position::vertex(0), target: Position::vertex(shore.lap()) };
    if hops == [round_hull] && frontier.is_hull_one_hop(range) {
        return Some(vec![round_hull.source, round_hull.target]);
    }
    let hop = |index: usize| {
        let (Hop { source, target }, shift) = (hops[index % count], (index / count) as i64 * shore.lap());
        Hop { source: source + shift, target: target + shift }
    };
    // Close the lap where two hops overlap most, since what was lost on the way is made up there.
    let overlap = |index: usize| {
        let span = Span::new(hop(index).source, hop(index - 1).target);
        if span.first < span.last { shore.length_of(span) } else { 0.0 }
    };
    let first = (1..=count).map(|index| (overlap(index), index)).max_by(|a, b| a.0.total_cmp(&b.0))?.1 % count;
    let mut stations = vec![hop(first).source];
    for index in first..first + count {
        stations.push(fly_hop(
            frontier,
            stations[stations.len() - 1],
            hop(index).target,
            hop(index + 1).source,
            range,
        )?);
    }
    let closing = stations[count];
    if closing != stations[0] + shore.lap() {
        stations[0] = closing - shore.lap();
        if !frontier.flights.joins(stations[0], stations[1], range) {
            return None;
        }
    }
    Some(stations)
}

/// The stations that span an open stretch, with the outer two as near its ends as they can be.
pub(super) fn trim_span<M: Metric>(
    frontier: &mut Frontier<M>,
    hops: &[Hop],
    span: Span,
    range: f64,
) -> Option<Vec<Position>> {
    let (start, finish) = (frontier.sites.floor(span.first)?, frontier.sites.ceil(span.last)?);
    let mut stations = vec![hops[0].source];
    for (index, hop) in hops.iter().enumerate() {
        let aim = hops.get(index + 1).map_or(finish, |next| next.source);
        stations.push(fly_hop(frontier, stations[index], hop.target, aim, range)?);
    }
    if frontier.flights.joins(start, stations[1], range) {
        stations[0] = start;
    }
    (stations[hops.len()] >= finish).then_some(stations)
}

/// Lands at `aim` if that is in range, and otherwise as far on as `target`.
fn fly_hop<M: Metric>(
    frontier: &mut Frontier<M>,
    from: Position,
    target: Position,
    aim: Position,
    range: f64,
) -> Option<Position> {
    if aim < target && frontier.flights.joins(from, aim, range) {
        return Some(aim);
    }
    frontier.flights.farthest_from(from, Span::new(from.next(), target), range, frontier.sites)
}
