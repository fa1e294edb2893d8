//! Results as EWKB, the form that PostGIS reads fastest.

use crate::{Figure, Role, Stroke};
use geo::{Coord, CoordsIter, MultiPolygon, Polygon};
use geozero::wkb::{WkbDialect, WkbWriter};
use geozero::{CoordDimensions, GeomProcessor, error::Result};

pub use super::height::heights;

type Writer<'a> = WkbWriter<&'a mut Vec<u8>>;

pub fn point(coord: Coord, srid: i32) -> Vec<u8> {
    write(srid, 1, |out| {
        out.point_begin(0)?;
        out.xy(coord.x, coord.y, 0)?;
        out.point_end(0)
    })
}

pub fn multipoint(coords: &[Coord], srid: i32) -> Vec<u8> {
    write(srid, coords.len(), |out| {
        out.multipoint_begin(coords.len(), 0)?;
        write_coords(out, coords)?;
        out.multipoint_end(0)
    })
}

pub fn line(coords: &[Coord], srid: i32) -> Vec<u8> {
    write(srid, coords.len(), |out| write_line(out, coords, true))
}

/// A line with a Z for each of `coords`.
pub fn line_with_heights(coords: &[Coord], heights: &[f64], srid: i32) -> Vec<u8> {
    write_in(CoordDimensions::xyz(), srid, coords.len(), |out| write_line_with_heights(out, coords, heights, true))
}

/// Each line has a Z for each of its vertices.
pub fn multiline_with_heights(lines: &[(&[Coord], &[f64])], srid: i32) -> Vec<u8> {
    write_in(CoordDimensions::xyz(), srid, lines.iter().map(|line| line.0.len()).sum(), |out| {
        out.multilinestring_begin(lines.len(), 0)?;
        lines.iter().try_for_each(|(coords, heights)| write_line_with_heights(out, coords, heights, false))?;
        out.multilinestring_end(0)
    })
}

pub fn multiline(lines: &[Vec<Coord>], srid: i32) -> Vec<u8> {
    write(srid, lines.iter().map(Vec::len).sum(), |out| {
        out.multilinestring_begin(lines.len(), 0)?;
        lines.iter().try_for_each(|coords| write_line(out, coords, false))?;
        out.multilinestring_end(0)
    })
}

/// A Polygon, unless there are several.
pub fn area(polygons: &MultiPolygon, srid: i32) -> Vec<u8> {
    write(srid, polygons.coords_count(), |out| {
        if let [only] = &polygons.0[..] {
            return write_polygon(out, only, true);
        }
        out.multipolygon_begin(polygons.0.len(), 0)?;
        polygons.iter().try_for_each(|polygon| write_polygon(out, polygon, false))?;
        out.multipolygon_end(0)
    })
}

/// A figure's polygons and then its lines: a MultiPolygon or a MultiLineString, or a collection if it has both.
pub fn polygons_and_lines(figure: &Figure) -> Vec<u8> {
    let polygons: Vec<&[Stroke]> = figure.polygons().collect();
    let lines: Vec<&Stroke> = figure.strokes.iter().filter(|stroke| stroke.role == Role::Line).collect();
    let is_mixed = !polygons.is_empty() && !lines.is_empty();
    write(figure.srid, figure.coords().count(), |out| {
        let count = polygons.len() + lines.len();
        match (is_mixed, polygons.is_empty()) {
            (true, _) => out.geometrycollection_begin(count, 0)?,
            (_, true) => out.multilinestring_begin(count, 0)?,
            (_, false) => out.multipolygon_begin(count, 0)?,
        }
        for rings in &polygons {
            out.polygon_begin(is_mixed, rings.len(), 0)?;
            rings.iter().try_for_each(|ring| write_line(out, &ring.coords, false))?;
            out.polygon_end(is_mixed, 0)?;
        }
        lines.iter().try_for_each(|line| write_line(out, &line.coords, is_mixed))
    })
}

fn write_polygon(out: &mut Writer, polygon: &Polygon, stands_alone: bool) -> Result<()> {
    out.polygon_begin(stands_alone, 1 + polygon.interiors().len(), 0)?;
    let mut rings = [polygon.exterior()].into_iter().chain(polygon.interiors());
    rings.try_for_each(|ring| write_line(out, &ring.0, false))?;
    out.polygon_end(stands_alone, 0)
}

fn write_line(out: &mut Writer, coords: &[Coord], stands_alone: bool) -> Result<()> {
    out.linestring_begin(stands_alone, coords.len(), 0)?;
    write_coords(out, coords)?;
    out.linestring_end(stands_alone, 0)
}

fn write_line_with_heights(out: &mut Writer, coords: &[Coord], heights: &[f64], stands_alone: bool) -> Result<()> {
    out.linestring_begin(stands_alone, coords.len(), 0)?;
    for (index, (coord, &height)) in coords.iter().zip(heights).enumerate() {
        out.coordinate(coord.x, coord.y, Some(height), None, None, None, index)?;
    }
    out.linestring_end(stands_alone, 0)
}

fn write_coords(out: &mut Writer, coords: &[Coord]) -> Result<()> {
    coords.iter().enumerate().try_for_each(|(index, coord)| out.xy(coord.x, coord.y, index))
}

fn write(srid: i32, vertices: usize, body: impl FnOnce(&mut Writer) -> Result<()>) -> Vec<u8> {
    write_in(CoordDimensions::xy(), srid, vertices, body)
}

fn write_in(
    axes: CoordDimensions,
    srid: i32,
    vertices: usize,
    body: impl FnOnce(&mut Writer) -> Result<()>,
) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(16 + 21 * vertices);
    let srid = (srid != 0).then_some(srid);
    let mut writer = WkbWriter::with_opts(&mut bytes, WkbDialect::Ewkb, axes, srid, Vec::new());
    body(&mut writer).expect("writing to a Vec cannot fail");
    bytes
}
