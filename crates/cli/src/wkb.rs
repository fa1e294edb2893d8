//! Points, lines and polygons as plain WKB, for GDAL and for PostGIS.

use minstation_geometry::{Coord, Figure, Role, Stroke};

const POINT: usize = 1;
const LINE: usize = 2;
const POLYGON: usize = 3;
const MULTILINE: usize = 5;

/// Little-endian, with these words after the mark that says so.
fn start(words: &[usize]) -> Vec<u8> {
    [1].into_iter().chain(words.iter().flat_map(|&word| (word as u32).to_le_bytes())).collect()
}

fn with(mut wkb: Vec<u8>, coords: &[Coord]) -> Vec<u8> {
    wkb.extend(coords.iter().flat_map(|coord| [coord.x, coord.y]).flat_map(f64::to_le_bytes));
    wkb
}

pub fn point(coord: Coord) -> Vec<u8> {
    with(start(&[POINT]), &[coord])
}

pub fn line(coords: &[Coord]) -> Vec<u8> {
    with(start(&[LINE, coords.len()]), coords)
}

pub fn multiline(lines: &[&[Coord]]) -> Vec<u8> {
    start(&[MULTILINE, lines.len()]).into_iter().chain(lines.iter().flat_map(|coords| line(coords))).collect()
}

fn polygon(rings: &[Stroke]) -> Vec<u8> {
    rings.iter().fold(start(&[POLYGON, rings.len()]), |mut wkb, ring| {
        wkb.extend((ring.coords.len() as u32).to_le_bytes());
        with(wkb, &ring.coords)
    })
}

/// Each point, line and polygon by itself.
pub fn parts(figure: &Figure) -> impl Iterator<Item = Vec<u8>> {
    let strokes = figure.strokes.chunk_by(|_, next| next.role == Role::Hole);
    let strokes = strokes.map(|part| if part[0].role == Role::Line { line(&part[0].coords) } else { polygon(part) });
    figure.points.iter().copied().map(point).chain(strokes)
}
