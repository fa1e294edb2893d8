//! What needs no map: legs are numbered, joined, measured truly and within range.

use crate::plane::{distance, edges};
use crate::{Shape, Verdict, ensure};
use geographiclib_rs::{Geodesic, InverseGeodesic};
use minstation_geometry::{Coord, Ground, Plan};
use std::sync::LazyLock;

static EARTH: LazyLock<Geodesic> = LazyLock::new(Geodesic::wgs84);

pub fn length(ground: Ground, line: &[Coord]) -> f64 {
    let step = |(a, b): (Coord, Coord)| match ground {
        Ground::Plane => distance(a, b),
        Ground::Spheroid(_) => EARTH.inverse(a.y, a.x, b.y, b.x),
    };
    edges(line).map(step).sum()
}

/// The share and the amount by which a length may be off.
pub fn rounding(ground: Ground) -> (f64, f64) {
    if ground == Ground::Plane { (1e-9, 1e-59) } else { (1e-6, 1e-5) }
}

pub(crate) fn judge(ground: Ground, shape: Shape, plan: &Plan) -> Verdict {
    let count = plan.legs.len();
    ensure!(plan.lower_bound <= count, "the lower bound {} is above the count {count}", plan.lower_bound);
    ensure!(plan.legs.is_sorted_by_key(|leg| leg.part), "the parts are out of order");
    let (share, amount) = rounding(ground);
    for legs in plan.legs.chunk_by(|a, b| a.part == b.part) {
        for (index, leg) in legs.iter().enumerate() {
            ensure!(leg.seq == index + 1, "leg {} is numbered {}", index + 1, leg.seq);
            if shape == Shape::Section && index + 1 == legs.len() {
                ensure!(leg.path.is_empty(), "the last station of a section has a path: {leg:?}");
                continue;
            }
            ensure!(leg.path.len() >= 2 && leg.path[0] == leg.station, "a leg does not leave its station: {leg:?}");
            let measured = length(ground, &leg.path);
            ensure!((measured - leg.length).abs() <= share * measured + amount, "a leg measures {measured}: {leg:?}");
            if shape != Shape::Path {
                let next = legs[(index + 1) % legs.len()].station;
                ensure!(leg.path.last() == Some(&next), "a leg does not reach the next station {next:?}: {leg:?}");
                ensure!(measured <= plan.range * (1.0 + share) + amount, "a leg is over range {}: {leg:?}", plan.range);
            }
        }
    }
    Ok(())
}
