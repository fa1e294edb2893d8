//! RFC 7946: a feature for each station and each leg, cut at the antimeridian.

mod jsonb;

use crate::edges::{along_arcs, wrapped};
use geo::Coord;
use jsonb::Container;
use minstation_geometry::metric::{Metric, Spheroid};
use minstation_geometry::{Error, Leg, Result, interrupt};

/// GeoJSON's segments are straight in degrees, so a flight's arcs are cut into pieces that stray
/// from them by about this many metres at most.
const STRAY: f64 = 1.0;
const MAX_PIECES: f64 = 4096.0;
/// The fewest bytes that a position takes, and a leg with its station.
const POSITION_BYTES: usize = 30;
const LEG_BYTES: usize = 484;

type Position = [f64; 2];

/// Refuses, by their number alone, legs that [`geojson`] would refuse after all of its work.
pub fn admit_legs(count: usize) -> Result<()> {
    admit_bytes(count.saturating_mul(LEG_BYTES), count)
}

fn admit_bytes(bytes: usize, legs: usize) -> Result<()> {
    if bytes <= jsonb::MAX_BYTES {
        return Ok(());
    }
    Err(Error::limit(
        format!("the GeoJSON of {legs} legs is too large for one jsonb value, which holds 256 MB"),
        "Export the rows of minstation_legs with ogr2ogr instead.",
    ))
}

/// The stations and then the legs, as the bytes of a `jsonb` value. Coordinates are longitude and
/// latitude in WGS 84.
pub fn geojson(legs: &[Leg]) -> Result<Vec<u8>> {
    let flown = legs.iter().filter(|leg| leg.path.len() > 1);
    let mut bytes = Vec::new();
    let mut collection = Container::object(&mut bytes, &["type", "features"]);
    collection.text("FeatureCollection");
    collection.array_of(legs.len() + flown.clone().count(), |features| {
        for leg in legs {
            interrupt::check();
            leg.path.iter().chain([&leg.station]).try_for_each(|&coord| Spheroid::WGS84.check(coord))?;
            let station = [wrapped(leg.station.x), leg.station.y];
            feature(features, leg, "station", "Point", |geometry| position(geometry, station));
            admit_bytes(features.bytes(), legs.len())?;
        }
        for leg in flown {
            let room = (jsonb::MAX_BYTES - features.bytes()) / POSITION_BYTES;
            let flight: Vec<Coord> = along_arcs(&Spheroid::WGS84, &leg.path, pieces).take(room + 1).collect();
            admit_bytes(features.bytes() + flight.len() * POSITION_BYTES, legs.len())?;
            match &cut_at_antimeridian(&flight)[..] {
                [whole] => feature(features, leg, "leg", "LineString", |geometry| line(geometry, whole)),
                parts => feature(features, leg, "leg", "MultiLineString", |geometry| {
                    geometry.array_of(parts.len(), |lines| parts.iter().for_each(|part| line(lines, part)));
                }),
            }
            admit_bytes(features.bytes(), legs.len())?;
        }
        Ok(())
    })?;
    Ok(bytes)
}

fn feature(features: &mut Container, leg: &Leg, kind: &str, shape: &str, coordinates: impl FnOnce(&mut Container)) {
    features.object_of(&["type", "geometry", "properties"], |feature| {
        feature.text("Feature");
        feature.object_of(&["type", "coordinates"], |geometry| {
            geometry.text(shape);
            coordinates(geometry);
        });
        feature.object_of(&["seq", "kind", "part", "length"], |properties| {
            properties.integer(leg.seq);
            properties.text(kind);
            properties.integer(leg.part);
            // No leg starts at the last station of a section.
            if leg.path.is_empty() { properties.null() } else { properties.number(leg.length) }
        });
    });
}

fn line(parent: &mut Container, positions: &[Position]) {
    parent.array_of(positions.len(), |line| {
        for (index, &at) in positions.iter().enumerate() {
            interrupt::poll(index);
            position(line, at);
        }
    });
}

fn position(parent: &mut Container, position: Position) {
    parent.array_of(2, |pair| position.into_iter().for_each(|degrees| pair.number(degrees)));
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
    fn nothing_that_fits_is_refused_early() {
        let bytes = |legs: usize, positions: usize| {
            let leg =
                Leg { part: 0, seq: 0, station: Coord::zero(), path: vec![Coord::zero(); positions], length: 0.0 };
            geojson(&vec![leg; legs]).unwrap().len()
        };
        assert_eq!(bytes(2, 2) - bytes(1, 2), LEG_BYTES);
        assert!(bytes(1, 102) - bytes(1, 2) >= 100 * POSITION_BYTES);
    }

    #[test]
    fn a_line_that_only_touches_stays_whole() {
        assert_eq!(cut(&[(179.0, 0.0), (-180.0, 1.0), (179.0, 2.0)]), [[[179.0, 0.0], [180.0, 1.0], [179.0, 2.0]]]);
    }
}
