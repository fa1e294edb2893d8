//! Points, lines and polygons as plain WKB, for GDAL and for PostGIS. That is EWKB with no SRID.

use geo::{LineString, Polygon};
use minstation_geometry::{Coord, Figure, Role, Stroke, ewkb};

const NO_SRID: i32 = 0;

pub fn point(coord: Coord) -> Vec<u8> {
    ewkb::point(coord, NO_SRID)
}

pub fn line(coords: &[Coord]) -> Vec<u8> {
    ewkb::line(coords, NO_SRID)
}

pub fn multiline(lines: &[&[Coord]]) -> Vec<u8> {
    ewkb::multiline(&lines.iter().map(|coords| coords.to_vec()).collect::<Vec<_>>(), NO_SRID)
}

fn polygon(rings: &[Stroke]) -> Vec<u8> {
    let ring = |stroke: &Stroke| LineString(stroke.coords.clone());
    ewkb::area(&Polygon::new(ring(&rings[0]), rings[1..].iter().map(ring).collect()).into(), NO_SRID)
}

/// Each point, line and polygon by itself.
pub fn parts(figure: &Figure) -> impl Iterator<Item = Vec<u8>> {
    let strokes = figure.strokes.chunk_by(|_, next| next.role == Role::Hole);
    let strokes = strokes.map(|part| if part[0].role == Role::Line { line(&part[0].coords) } else { polygon(part) });
    figure.points.iter().copied().map(point).chain(strokes)
}
