//! Whether the legs of a stored solution can be flown one after the other.

use super::malformed;
use minstation_geometry::metric::Metric;
use minstation_geometry::{Coord, Error, Leg, Number, PartKind, Plan, Result, interrupt};

/// The share by which a leg's `length` may differ from that of its path. Ways of measuring on the
/// spheroid differ by far less, and another unit by far more.
const LENGTH_TOLERANCE: f64 = 1e-3;

pub(super) fn falls_apart(why: &str) -> Error {
    malformed(format!("the solution does not hang together: {why}"))
}

pub(super) fn legs(metric: &impl Metric, plan: &Plan) -> Result<()> {
    let mut coords = plan.legs.iter().flat_map(|leg| leg.path.iter().chain([&leg.station]));
    coords.try_for_each(|&coord| metric.check(coord))?;
    let mut last_number = 0;
    for (part, legs) in plan.each_part() {
        if part.number <= last_number {
            return Err(falls_apart(&format!("part {} is out of order, as parts count up from 1", part.number)));
        }
        last_number = part.number;
        for (index, leg) in legs.iter().enumerate() {
            interrupt::check();
            let ends_section = part.kind == PartKind::Section && index + 1 == legs.len();
            let fault = if leg.seq != index + 1 {
                Some(format!("stands where leg {} should", index + 1))
            } else if ends_section {
                None
            } else {
                fault(metric, leg, legs[(index + 1) % legs.len()].station)
            };
            if let Some(fault) = fault {
                return Err(falls_apart(&format!("leg {} of part {} {fault}", leg.seq, leg.part)));
            }
        }
    }
    Ok(())
}

/// What keeps `leg` from being a flight from its own station to `next_station`.
fn fault(metric: &impl Metric, leg: &Leg, next_station: Coord) -> Option<String> {
    let [first, .., last] = leg.path[..] else { return Some("has no path".into()) };
    let rounding = metric.touch(first.x.abs().max(first.y.abs()));
    // One place may have two spellings, as on the antimeridian.
    let is_apart = |a: Coord, b: Coord| metric.distance(metric.point(a), metric.point(b)) > rounding;
    let length = metric.length(&leg.path);
    let has_its_length = length.is_finite() && (leg.length - length).abs() <= LENGTH_TOLERANCE * length + rounding;
    if is_apart(first, leg.station) {
        Some("does not start at its station".into())
    } else if is_apart(last, next_station) {
        Some("does not end at the next station".into())
    } else if !has_its_length {
        Some(format!("has the length {}, but its path measures {}", Number(leg.length), Number(length)))
    } else {
        None
    }
}
