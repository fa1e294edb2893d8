//! RFC 7946: a feature for each station and each leg, cut at the antimeridian.

use crate::arcs::along_arcs;
use geo::Coord;
use minstation_geometry::metric::{Metric, Spheroid};
use minstation_geometry::{Error, Leg, Result, interrupt};
use serde::Serialize;

/// GeoJSON's segments are straight in degrees, so a flight's arcs are cut into pieces that stray
/// from them by about this many metres at most.
const STRAY: f64 = 1.0;
const MAX_PIECES: f64 = 4096.0;
/// More positions than this would not fit in a `jsonb` value.
const MAX_POSITIONS: usize = 8_000_000;

type Position = [f64; 2];

#[derive(Serialize)]
#[serde(tag = "type")]
struct FeatureCollection {
    features: Vec<Feature>,
}

#[derive(Serialize)]
#[serde(tag = "type")]
struct Feature {
    geometry: Geometry,
    properties: Properties,
}

#[derive(Serialize)]
#[serde(tag = "type", content = "coordinates")]
enum Geometry {
    Point(Position),
    LineString(Vec<Position>),
    MultiLineString(Vec<Vec<Position>>),
}

#[derive(Serialize)]
struct Properties {
    kind: &'static str,
    part: usize,
    seq: usize,
    /// Of the leg that starts here. None at the last station of a section.
    length: Option<f64>,
}

/// The stations, and then the legs. Coordinates are longitude and latitude in WGS 84.
pub fn geojson(legs: &[Leg]) -> Result<String> {
    let feature = |leg: &Leg, kind, geometry| {
        let length = (!leg.path.is_empty()).then_some(leg.length);
        Feature { geometry, properties: Properties { kind, part: leg.part, seq: leg.seq, length } }
    };
    let (mut stations, mut flights, mut positions) = (Vec::new(), Vec::new(), 0);
    for leg in legs {
        interrupt::check();
        leg.path.iter().chain([&leg.station]).try_for_each(|&coord| Spheroid::WGS84.check(coord))?;
        stations.push(feature(leg, "station", Geometry::Point([wrapped(leg.station.x), leg.station.y])));
        let flight: Vec<Coord> = along_arcs(&Spheroid::WGS84, &leg.path, pieces).take(MAX_POSITIONS).collect();
        positions += 1 + flight.len();
        if positions > MAX_POSITIONS {
            return Err(Error::limit(
                "the plan is too large for one GeoJSON value",
                "Export the rows of minstation_legs with ogr2ogr instead.",
            ));
        }
        match <[_; 1]>::try_from(cut_at_antimeridian(&flight)) {
            Ok([line]) => flights.push(feature(leg, "leg", Geometry::LineString(line))),
            Err(lines) if lines.is_empty() => {}
            Err(lines) => flights.push(feature(leg, "leg", Geometry::MultiLineString(lines))),
        }
    }
    stations.append(&mut flights);
    Ok(serde_json::to_string(&FeatureCollection { features: stations }).expect("these types always serialise"))
}

fn wrapped(longitude: f64) -> f64 {
    if longitude.abs() <= 180.0 { longitude } else { longitude - 360.0 * (longitude / 360.0).round() }
}

/// An arc strays from the straight line by up to a quarter of its length times the longitude that
/// it spans, in radians. Both shrink with the number of pieces.
fn pieces([a, b]: [Coord; 2], length: f64) -> f64 {
    (length * wrapped(b.x - a.x).abs().to_radians() / (4.0 * STRAY)).sqrt().min(MAX_PIECES)
}

fn cut_at_antimeridian(line: &[Coord]) -> Vec<Vec<Position>> {
    let mut lines: Vec<Vec<Position>> = Vec::new();
    let mut draw = |from: Position, to: Position| match lines.last_mut() {
        Some(line) if line.last() == Some(&from) => line.push(to),
        _ => lines.push(vec![from, to]),
    };
    for edge in line.windows(2) {
        let [mut from, mut to] = [edge[0], edge[1]].map(|coord| [wrapped(coord.x), coord.y]);
        // A vertex on the antimeridian is written on the side of the edge's other end.
        if to[0].abs() == 180.0 {
            to[0] = 180_f64.copysign(from[0]);
        } else if from[0].abs() == 180.0 {
            from[0] = 180_f64.copysign(to[0]);
        }
        if (to[0] - from[0]).abs() <= 180.0 {
            draw(from, to);
        } else {
            let side = 180_f64.copysign(from[0]);
            let latitude = from[1] + (to[1] - from[1]) * (side - from[0]) / (to[0] + 2.0 * side - from[0]);
            draw(from, [side, latitude]);
            draw([-side, latitude], to);
        }
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cut(line: &[(f64, f64)]) -> Vec<Vec<Position>> {
        cut_at_antimeridian(&line.iter().map(|&pair| pair.into()).collect::<Vec<_>>())
    }

    #[test]
    fn a_line_is_cut_where_it_crosses_in_either_spelling() {
        let halves = [[[179.0, 0.0], [180.0, 1.0]], [[-180.0, 1.0], [-177.0, 4.0]]];
        assert_eq!(cut(&[(179.0, 0.0), (-177.0, 4.0)]), halves);
        assert_eq!(cut(&[(179.0, 0.0), (183.0, 4.0)]), halves);
        assert_eq!(cut(&[(179.0, 0.0), (-180.0, 1.0), (-177.0, 4.0)]), halves);
    }

    #[test]
    fn a_line_that_only_touches_stays_whole() {
        assert_eq!(cut(&[(179.0, 0.0), (-180.0, 1.0), (179.0, 2.0)]), [[[179.0, 0.0], [180.0, 1.0], [179.0, 2.0]]]);
    }
}
