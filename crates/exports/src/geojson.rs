//! RFC 7946: a feature for each station and each leg, cut at the antimeridian.
//!
//! The document goes to a [`Json`] of the host's, which decides how it is stored and how large it may get.

use crate::edges::{along_arcs, wrapped};
use geo::Coord;
use minstation_geometry::metric::{Metric, Spheroid};
use minstation_geometry::{Leg, Plan, Result, interrupt};

/// GeoJSON's segments are straight in degrees, so a flight's arcs are cut into pieces that stray
/// from them by about this many metres at most.
const STRAY: f64 = 1.0;
const MAX_PIECES: f64 = 4096.0;

type Position = [f64; 2];

/// Takes a JSON document value by value. Each call writes the next value of the open object or array.
pub trait Json {
    /// `values` writes one for each of `keys`, which are sorted by length and then by their bytes.
    fn object<T>(&mut self, keys: &[&str], values: impl FnOnce(&mut Self) -> T) -> T;
    /// `values` writes `count` of them.
    fn array<T>(&mut self, count: usize, values: impl FnOnce(&mut Self) -> T) -> T;
    fn null(&mut self);
    fn text(&mut self, text: &str);
    fn integer(&mut self, value: usize);
    /// Null, if `value` is not finite.
    fn number(&mut self, value: f64);
    /// The most positions that may still fit.
    fn room(&self) -> usize;
    /// Refuses the document if it is too large, or would be with so many more `positions`.
    fn admit(&self, positions: usize) -> Result<()>;
}

/// Writes each station once, and then each leg. `plan` is in longitude and latitude on WGS 84.
pub fn geojson(plan: &Plan, json: &mut impl Json) -> Result<()> {
    let first_legs = plan.each_part().flat_map(|(part, legs)| &legs[..part.stations]);
    let flown = plan.legs.iter().filter(|leg| leg.path.len() > 1);
    for leg in &plan.legs {
        interrupt::check();
        leg.path.iter().chain([&leg.station]).try_for_each(|&coord| Spheroid::WGS84.check(coord))?;
    }
    json.object(&["type", "features"], |json| {
        json.text("FeatureCollection");
        json.array(plan.station_count() + flown.clone().count(), |json| {
            for leg in first_legs {
                feature(json, leg, "station", "Point", |json| position(json, [wrapped(leg.station.x), leg.station.y]))?;
            }
            flown.into_iter().try_for_each(|leg| flight(json, leg))
        })
    })
}

fn flight(json: &mut impl Json, leg: &Leg) -> Result<()> {
    let flight: Vec<Coord> =
        along_arcs(&Spheroid::WGS84, &leg.path, pieces).take(json.room().saturating_add(1)).collect();
    json.admit(flight.len())?;
    match &cut_at_antimeridian(&flight)[..] {
        [whole] => feature(json, leg, "leg", "LineString", |json| line(json, whole)),
        parts => feature(json, leg, "leg", "MultiLineString", |json| {
            json.array(parts.len(), |json| parts.iter().for_each(|part| line(json, part)));
        }),
    }
}

fn feature<J: Json>(json: &mut J, leg: &Leg, kind: &str, shape: &str, coordinates: impl FnOnce(&mut J)) -> Result<()> {
    interrupt::check();
    json.object(&["type", "geometry", "properties"], |json| {
        json.text("Feature");
        json.object(&["type", "coordinates"], |json| {
            json.text(shape);
            coordinates(json);
        });
        json.object(&["seq", "kind", "part", "length"], |json| {
            json.integer(leg.seq);
            json.text(kind);
            json.integer(leg.part);
            // No leg starts at the last station of a section.
            if leg.path.is_empty() { json.null() } else { json.number(leg.length) }
        });
    });
    json.admit(0)
}

fn line(json: &mut impl Json, positions: &[Position]) {
    json.array(positions.len(), |json| {
        for (index, &at) in positions.iter().enumerate() {
            interrupt::poll(index);
            position(json, at);
        }
    });
}

fn position(json: &mut impl Json, position: Position) {
    json.array(2, |json| position.into_iter().for_each(|degrees| json.number(degrees)));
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
