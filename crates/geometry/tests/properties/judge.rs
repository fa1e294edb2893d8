//! Checks a planar plan by itself, without the engine.

use crate::oracle::{clearly_cross, cross, edges, gap, gap_to_edge};
use minstation_geometry::{Coord, Plan};

/// How many times a closed line winds anticlockwise round a point.
pub fn winding(line: &[Coord], point: Coord) -> i32 {
    let angle = |(a, b): (Coord, Coord)| {
        cross(a - point, b - point).atan2((a - point).x * (b - point).x + (a - point).y * (b - point).y)
    };
    (edges(line).map(angle).sum::<f64>() / std::f64::consts::TAU).round() as i32
}

pub fn is_on(line: &[Coord], point: Coord) -> bool {
    edges(line).any(|(a, b)| gap_to_edge(point, a, b) < 1e-7)
}

/// Stations on the shore, legs joined, within range and off the land.
pub fn assert_flyable(plan: &Plan, ring: &[Coord]) {
    assert!(plan.lower_bound <= plan.legs.len());
    for (index, leg) in plan.legs.iter().enumerate() {
        assert!(is_on(ring, leg.station), "a station is off the shore: {:?}", leg.station);
        if leg.path.is_empty() {
            assert_eq!(index + 1, plan.legs.len(), "only the last station of a section has no path");
            continue;
        }
        assert_eq!(
            [leg.path[0], leg.path[leg.path.len() - 1]],
            [leg.station, plan.legs[(index + 1) % plan.legs.len()].station]
        );
        let length: f64 = leg.path.windows(2).map(|pair| gap(pair[0], pair[1])).sum();
        assert!((length - leg.length).abs() <= 1e-12 * length);
        assert!(length <= plan.range * (1.0 + 1e-9), "a leg of {length} at range {}", plan.range);
        for pair in leg.path.windows(2) {
            assert!(
                !edges(ring).any(|edge| clearly_cross(edge, (pair[0], pair[1]))),
                "a leg crosses the shore: {pair:?}"
            );
            let middle = (pair[0] + pair[1]) / 2.0;
            assert!(is_on(ring, middle) || winding(ring, middle) == 0, "a leg lies on land: {pair:?}");
        }
    }
}

/// Flyable, and once clockwise round all of the island.
pub fn assert_lap(plan: &Plan, ring: &[Coord]) {
    assert_flyable(plan, ring);
    let hull = &plan.hulls()[0];
    for (a, b) in edges(ring) {
        let inland = (a + b) / 2.0 + Coord { x: (b - a).y, y: (a - b).x } * 1e-5;
        assert!(winding(ring, inland) == 0 || winding(hull, inland) == -1, "the hull does not go round {inland:?}");
    }
}
