//! From a leg's path to the few points that an autopilot flies through.

use crate::edges::{along_arcs, wrapped};
use geo::Coord;
use minstation_geometry::interrupt;
use minstation_geometry::metric::{Metric, Point, Spheroid};

const EARTH: Spheroid = Spheroid::WGS84;
/// MAVLink holds a coordinate as a whole number of these parts of a degree.
const STEPS_PER_DEGREE: f64 = 1e7;
/// The most metres that rounding to those steps, and a height to a millimetre, moves a point.
/// It comes out of the tolerance.
const ROUNDING: f64 = 0.008;
/// A bend of fewer metres than this would be lost in the rounding.
const FINEST: f64 = 0.001;
/// PX4 can refuse a mission with more metres than this between two waypoints.
const MAX_STEP: f64 = 900.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Waypoint {
    pub place: Coord,
    pub height: f64,
}

/// At least two waypoints within `tolerance` of `path`, with its ends. None if it takes over `most`.
pub fn along(path: &[Waypoint], tolerance: f64, most: usize) -> Option<Vec<Waypoint>> {
    let corners = corners(path, (tolerance - ROUNDING).max(FINEST), most)?;
    let mut waypoints = vec![corners[0]];
    for ends in corners.windows(2) {
        let (edge, rise) = ([ends[0].place, ends[1].place], ends[1].height - ends[0].height);
        // Equal shares of a long arc's chord are not equal shares of the arc.
        let mut pieces = (EARTH.length(&edge) / MAX_STEP).ceil().max(1.0);
        loop {
            if waypoints.len() + pieces as usize > most {
                return None;
            }
            let steps: Vec<Coord> = along_arcs(&EARTH, &edge, |_, _| pieces).collect();
            if steps.windows(2).all(|step| EARTH.length(step).hypot(rise / pieces) <= MAX_STEP - 2.0 * ROUNDING) {
                let waypoint =
                    |(step, place)| Waypoint { place, height: ends[0].height + rise * (step as f64 / pieces) };
                waypoints.extend(steps.into_iter().enumerate().skip(1).map(waypoint));
                break;
            }
            pieces += 1.0;
        }
    }
    waypoints.iter_mut().for_each(|waypoint| waypoint.place = rounded(waypoint.place));
    waypoints.dedup();
    waypoints.resize(waypoints.len().max(2), waypoints[0]);
    Some(waypoints)
}

/// As MAVLink holds it.
pub fn rounded(place: Coord) -> Coord {
    let round = |degrees: f64| (degrees * STEPS_PER_DEGREE).round() / STEPS_PER_DEGREE + 0.0;
    Coord { x: round(wrapped(place.x)), y: round(place.y) }
}

/// Douglas and Peucker's thinning (1973), on the spheroid and in height. Giving up at `most` keeps it linear.
fn corners(path: &[Waypoint], tolerance: f64, most: usize) -> Option<Vec<Waypoint>> {
    let points: Vec<(Point, f64)> = path.iter().map(|at| (EARTH.point(at.place), at.height)).collect();
    let (mut kept, mut from, mut ahead) = (vec![path[0]], 0, vec![path.len() - 1]);
    while let Some(&to) = ahead.last() {
        if kept.len() + ahead.len() > most {
            return None;
        }
        let offsets = (from + 1..to).map(|index| {
            interrupt::poll(index);
            (offset(points[from], points[to], points[index]), index)
        });
        match offsets.max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((farthest, index)) if farthest > tolerance => ahead.push(index),
            _ => {
                kept.push(path[to]);
                from = to;
                ahead.pop();
            }
        }
    }
    Some(kept)
}

/// How far a point with its height is from the flight between two others, where that passes it on the map.
/// The nearest point in space would not do: beside a steep climb, it is much higher or lower.
fn offset((a, a_height): (Point, f64), (b, b_height): (Point, f64), (point, height): (Point, f64)) -> f64 {
    let share = EARTH.foot(a, b, point).clamp(0.0, 1.0);
    let (beside, above) =
        (EARTH.distance(point, EARTH.between(a, b, share)), height - (a_height + (b_height - a_height) * share));
    (beside * beside + above * above).sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Metres east and north of where the equator meets Greenwich.
    fn path(metres: &[(f64, f64)]) -> Vec<Waypoint> {
        let place = |&(east, north): &(f64, f64)| Coord { x: east / 111_319.49, y: north / 110_574.28 };
        metres.iter().map(|at| Waypoint { place: place(at), height: 60.0 }).collect()
    }

    fn count(metres: &[(f64, f64)], tolerance: f64) -> Option<usize> {
        along(&path(metres), tolerance, 500).map(|waypoints| waypoints.len())
    }

    #[test]
    fn a_corner_stays_only_if_it_is_beyond_the_tolerance() {
        let bent = [(0.0, 0.0), (200.0, 2.0), (400.0, 0.0)];
        assert_eq!([0.0, 1.9, 2.1].map(|tolerance| count(&bent, tolerance)), [Some(3), Some(3), Some(2)]);
    }

    #[test]
    fn a_bend_in_height_stays_even_on_a_steep_climb() {
        let mut climb = path(&[(0.0, 0.0), (5.0, 0.0), (10.0, 0.0)]);
        (climb[1].height, climb[2].height) = (162.0, 260.0);
        assert_eq!([1.9, 2.1].map(|tolerance| along(&climb, tolerance, 500).unwrap().len()), [3, 2]);
    }

    #[test]
    fn a_way_out_and_back_is_flown() {
        assert_eq!(count(&[(0.0, 0.0), (500.0, 0.0), (100.0, 0.0)], 1.0), Some(3));
        assert_eq!(count(&[(0.0, 0.0), (500.0, 0.0), (0.0, 0.0)], 1.0), Some(3));
    }

    #[test]
    fn a_leg_of_no_length_still_has_both_ends() {
        assert_eq!([count(&[(5.0, 5.0)], 1.0), count(&[(5.0, 5.0); 3], 1.0)], [Some(2); 2]);
    }

    #[test]
    fn long_edges_are_cut_until_the_items_run_out() {
        let lengths = [899.0, 901.0, 448_000.0, 450_000.0, 2e7];
        assert_eq!(
            lengths.map(|east| count(&[(0.0, 0.0), (east, 0.0)], 1.0)),
            [Some(2), Some(3), Some(499), None, None]
        );
    }
}
