//! What needs no map: each part is a round, and its legs are measured truly and within the range.

use super::Case;
use crate::legs::{length, rounding};
use crate::{Verdict, ensure};
use minstation_geometry::{Coord, Leg, Part, PartKind, Plan};

/// A part, flown one way only.
pub struct OneWay<'a> {
    /// The first end flight, from its station out to its tip. It is empty if there is none.
    pub first: &'a [Coord],
    pub legs: &'a [Leg],
    pub last: &'a [Coord],
}

pub fn judge(case: &Case, plan: &Plan) -> Verdict {
    let (ground, range, count) = (case.request.ground, case.options.range.get(), plan.station_count());
    let (share, amount) = rounding(ground);
    ensure!(plan.range == range, "the plan is for range {}, not {range}", plan.range);
    ensure!(plan.lower_bound <= count, "the lower bound {} is above the count {count}", plan.lower_bound);
    let is_proved = plan.lower_bound == count;
    ensure!(case.offer.is_some() || plan.optimal == is_proved, "`optimal` disagrees with the lower bound");
    ensure!(plan.legs.chunk_by(|a, b| a.part == b.part).count() == plan.parts.len(), "legs and parts do not match");
    for (number, (part, legs)) in (1..).zip(plan.each_part()) {
        ensure!(part.number == number && legs[0].part == number, "part {number} is numbered {}", legs[0].part);
        for (seq, leg) in (1..).zip(legs) {
            ensure!(leg.seq == seq, "leg {seq} is numbered {}", leg.seq);
            ensure!(leg.path.len() >= 2 && leg.path[0] == leg.station, "a leg does not leave its station: {leg:?}");
            let (measured, next) = (length(ground, &leg.path), legs[seq % legs.len()].station);
            ensure!((measured - leg.length).abs() <= share * measured + amount, "a leg measures {measured}: {leg:?}");
            ensure!(leg.path.last() == Some(&next), "part {number} is no round, as {next:?} does not follow {leg:?}");
            ensure!(measured <= range * (1.0 + share) + amount, "a leg is over range {range}: {leg:?}");
        }
        let one_ways = one_ways(part, legs);
        ensure!(!one_ways.is_empty(), "the legs of part {number} are not those of a {:?}", part.kind);
        let is_as_stated = |one_way: &OneWay| one_way.last.is_empty() != part.has_far_flight;
        ensure!(one_ways.iter().any(is_as_stated), "part {number} misstates whether it has a far end flight");
    }
    Ok(())
}

/// Each way to read the legs of a part. A lone station with one end flight does not tell at which end that is.
pub fn one_ways(part: Part, legs: &[Leg]) -> Vec<OneWay<'_>> {
    fn way_out(legs: &[Leg]) -> Option<&[Coord]> {
        match legs {
            [] => Some(&[]),
            [Leg { path, .. }] if path.len() % 2 == 1 && path.iter().eq(path.iter().rev()) => {
                Some(&path[..=path.len() / 2])
            }
            _ => None,
        }
    }
    let stretch = |ends: usize| {
        let (out, rest) = legs.split_at_checked(part.stations.checked_sub(1)?)?;
        let (last, rest) = rest.split_at_checked(ends)?;
        let (back, first) = rest.split_at_checked(out.len())?;
        let is_retraced =
            out.iter().zip(back.iter().rev()).all(|(out, back)| out.path.iter().eq(back.path.iter().rev()));
        is_retraced.then_some(OneWay { first: way_out(first)?, legs: out, last: way_out(last)? })
    };
    match part.kind {
        PartKind::Lap if part.stations == legs.len() => vec![OneWay { first: &[], legs, last: &[] }],
        PartKind::Stretch => [0, 1].into_iter().filter_map(stretch).collect(),
        _ => Vec::new(),
    }
}
