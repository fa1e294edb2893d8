//! Turns overlapping hops into stations.
//!
//! Two hops that overlap cross, so they can always be trimmed to meet: at the later one's source,
//! or else at the earlier one's target. The hops are flown again leg by leg, at a range that may
//! be a hair shorter than the one they were found at. Then a station may fall a hair short, and
//! the result is None if the slack that follows does not make up for it.

use super::{Frontier, Hop};
use crate::metric::Metric;
use crate::shore::position::{Position, Span};

/// A station that is placed without a flight falls short by at most this many times what its hop is over the range.
const MOST_LAG: f64 = 1000.0;

/// The stations of a lap, in order, the last one being the first again a lap later. The hops are
/// within `found_at`.
pub(super) fn trim_lap<M: Metric>(
    frontier: &mut Frontier<M>,
    hops: &[Hop],
    found_at: f64,
    range: f64,
) -> Option<Vec<Position>> {
    let shore = frontier.shore();
    let round_hull = Hop::new(Position::vertex(0), Position::vertex(shore.lap()));
    if hops == [round_hull] && frontier.is_hull_one_hop(range) {
        return Some(vec![round_hull.source, round_hull.target]);
    }
    let slack = frontier.ranges(found_at).slack;
    let has_slopes = frontier.is_plain() && shore.is_convex_within(found_at);
    let excess = Some(found_at + slack - range).filter(|&excess| has_slopes && excess > slack);
    // A station that is placed by its hop's slope lands a little earlier than a real flight would put it.
    // Where the lap has no slack to make that up, it is trimmed again with a flight for every leg.
    excess.and_then(|_| fly_lap(frontier, hops, excess, range)).or_else(|| fly_lap(frontier, hops, None, range))
}

/// With `excess`, the most by which a hop is over the range, slopes stand in for flights where they can.
fn fly_lap<M: Metric>(
    frontier: &mut Frontier<M>,
    hops: &[Hop],
    excess: Option<f64>,
    range: f64,
) -> Option<Vec<Position>> {
    let (shore, count) = (frontier.shore(), hops.len());
    let hop = |index: usize| {
        let (hop, shift) = (hops[index % count], (index / count) as i64 * shore.lap());
        Hop { source: hop.source + shift, target: hop.target + shift, ..hop }
    };
    // Close the lap where two hops overlap most, since what was lost on the way is made up there.
    let overlap = |index: usize| {
        let span = Span::new(hop(index).source, hop(index - 1).target);
        if span.first < span.last { shore.length_of(span) } else { 0.0 }
    };
    let first = (1..=count).map(|index| (overlap(index), index)).max_by(|a, b| a.0.total_cmp(&b.0))?.1 % count;
    let mut stations = vec![hop(first).source];
    for index in first..first + count {
        let (from, aim, hop) = (stations[stations.len() - 1], hop(index + 1).source, hop(index));
        let short = excess.filter(|_| aim >= hop.target).and_then(|excess| land_short(frontier, from, hop, excess));
        stations.push(short.or_else(|| fly_hop(frontier, from, hop.target, aim, range))?);
    }
    let closing = stations[count];
    if closing != stations[0] + shore.lap() {
        stations[0] = closing - shore.lap();
        if !frontier.joins(stations[0], stations[1], range) {
            return None;
        }
    }
    Some(stations)
}

/// The stations that span a section, with the outer two as near its ends as they can be.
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
    if frontier.joins(start, stations[1], range) {
        stations[0] = start;
    }
    (stations[hops.len()] >= finish).then_some(stations)
}

/// A site just before the hop's target, whose flight from `from` is shorter than the hop by `excess`.
fn land_short<M: Metric>(frontier: &Frontier<M>, from: Position, hop: Hop, excess: f64) -> Option<Position> {
    let (shore, edge) = (frontier.shore(), hop.target.edge());
    let to_save = excess + shore.length_of(Span::new(from.min(hop.source), from.max(hop.source)));
    if to_save >= MOST_LAG * excess * hop.slope {
        return None;
    }
    // A hundredth more covers the rounding, and an edge's uneven fractions on a spheroid.
    let fraction = hop.target.fraction() - 1.01 * to_save / (hop.slope * (shore.along(edge + 1) - shore.along(edge)));
    let site = Some(Position::on(edge, fraction)).filter(|&site| fraction > 0.0 && frontier.sites.holds(site))?;
    (hop.slope * shore.length_of(Span::new(site, hop.target)) >= to_save).then_some(site)
}

/// Lands at `aim` if that is in range, and otherwise as far on as `target`.
fn fly_hop<M: Metric>(
    frontier: &mut Frontier<M>,
    from: Position,
    target: Position,
    aim: Position,
    range: f64,
) -> Option<Position> {
    if aim < target && frontier.joins(from, aim, range) {
        return Some(aim);
    }
    frontier.farthest_from(from, Span::new(from.next(), target), range)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::cover::{Effort, cover_lap};
    use crate::flights::test_shores::{flower, scribble, shore};
    use crate::flights::{Flights, Surroundings};
    use crate::metric::{Plane, Spheroid};
    use crate::shore::sites::Sites;
    use fastrand::Rng;

    /// Flies to each station that a slope places, with an excess far above rounding. Gives their number.
    fn check<M: Metric>(metric: M, random: &mut Rng) -> usize {
        let shore = shore(metric, if random.u8(..8) == 0 { flower(random) } else { scribble(random) });
        let (surroundings, range) =
            (Surroundings::new(&shore, None), shore.hull_length() * (0.02 + 0.2 * random.f64()));
        let frontier = &mut Frontier::new(Flights::new(&shore, &surroundings), &Sites::All);
        let (slack, mut placed) = (frontier.ranges(range).slack, 0);
        for hop in cover_lap(frontier, range, usize::MAX, Effort::Brief).unwrap().hops {
            let excess = range * 0.1_f64.powf(1.0 + 4.0 * random.f64());
            let from = Position::on(hop.source.edge(), hop.source.fraction() * (1.0 - 0.01 * random.f64()));
            if let Some(site) = land_short(frontier, from, hop, excess) {
                assert!(frontier.joins(from, site, range + slack - excess), "{hop:?}");
                placed += 1;
            }
        }
        placed
    }

    #[test]
    fn a_station_that_a_slope_places_is_within_range() {
        let mut random = Rng::with_seed(17);
        assert!((0..1000).map(|_| check(Plane, &mut random)).sum::<usize>() > 2000);
        assert!((0..300).map(|_| check(Spheroid::WGS84, &mut random)).sum::<usize>() > 600);
    }
}
