//! Reads the bytes of a PostGIS raster, as its notes RFC1 (the stored form) and RFC2 (WKB) lay them out.
//!
//! Both forms start with the same header, which WKB puts after a byte for the byte order. PostGIS writes both
//! in the machine's own order.

use minstation_geometry::{Coord, Error, Result};
use minstation_operations::{Label, Statement, Tile, Trust};
use std::ops::Range;

pub const HEADER_BYTES: usize = 60;

/// The value for no data by which a band of 64-bit floats says that `minstation_terrain` made it. PostGIS has no
/// other place for a mark, and keeps this one through tiling, clipping and dumps.
const MARK: f64 = -32_768.125;

const FLOAT_64: u8 = 11;
const PIXEL_TYPE: u8 = 0x0F;
const IS_ALL_NO_DATA: u8 = 0x20;
const HAS_NO_DATA: u8 = 0x40;

fn at<const N: usize>(bytes: &[u8], offset: usize) -> [u8; N] {
    std::array::from_fn(|index| bytes[offset + index])
}

fn unreadable(what: &str) -> Error {
    Error::invalid(format!("a raster of `terrain` {what}"), "Pass rasters whose first band has the heights, in metres.")
}

pub fn tile(header: &[u8]) -> Result<Tile> {
    let short = |offset| usize::from(u16::from_ne_bytes(at(header, offset)));
    if header.len() < HEADER_BYTES || short(0) != 0 {
        return Err(unreadable("is stored in an unknown version of the format"));
    }
    let [scale_x, scale_y, x, y, skew_x, skew_y] =
        std::array::from_fn(|index| f64::from_ne_bytes(at(header, 4 + 8 * index)));
    Ok(Tile {
        srid: i32::from_ne_bytes(at(header, 52)),
        columns: short(56),
        rows: short(58),
        corner: Coord { x, y },
        column_step: Coord { x: scale_x, y: skew_y },
        row_step: Coord { x: skew_x, y: scale_y },
    })
}

/// The flags of the first band of `wkb`, and what follows them.
fn first_band(wkb: &[u8]) -> Result<(u8, &[u8])> {
    wkb[1 + HEADER_BYTES..].split_first().map(|(&flags, rest)| (flags, rest)).ok_or_else(|| unreadable("has no band"))
}

/// All that `wkb` shows of itself, but for its system.
pub fn label(wkb: &[u8]) -> Result<Label> {
    let (flags, values) = first_band(wkb)?;
    let is_marked =
        flags & (PIXEL_TYPE | HAS_NO_DATA) == FLOAT_64 | HAS_NO_DATA && values.starts_with(&MARK.to_ne_bytes());
    let marked = Statement { unit: Some(1.0), is_ellipsoidal: Some(false), trust: Trust::Own };
    Ok(Label {
        bands: u16::from_ne_bytes(at(wkb, 3)).into(),
        is_bytes: flags & PIXEL_TYPE <= 4,
        statement: if is_marked { marked } else { Statement::default() },
        ..Label::default()
    })
}

/// The WKB of a raster on the grid of `wkb`, up to where the cells of its one marked band begin.
pub fn marked_header(wkb: &[u8]) -> Vec<u8> {
    [&wkb[..3], &1_u16.to_ne_bytes(), &wkb[5..=HEADER_BYTES], &[FLOAT_64 | HAS_NO_DATA], &MARK.to_ne_bytes()].concat()
}

/// A cell of a marked band. NaN is no data.
pub fn marked_cell(height: f64) -> [u8; 8] {
    if height.is_nan() { MARK } else { height }.to_ne_bytes()
}

/// A window of the first band of `wkb`, which has its cells in it, and `width` of them in a row. No data is NaN.
pub fn heights(wkb: &[u8], width: usize, columns: Range<usize>, rows: Range<usize>) -> Result<Vec<f64>> {
    let (flags, values) = first_band(wkb)?;
    let (size, value): (usize, fn(&[u8]) -> f64) = match flags & PIXEL_TYPE {
        0..=2 | 4 => (1, |bytes| bytes[0].into()),
        3 => (1, |bytes| bytes[0].cast_signed().into()),
        5 => (2, |bytes| i16::from_ne_bytes(at(bytes, 0)).into()),
        6 => (2, |bytes| u16::from_ne_bytes(at(bytes, 0)).into()),
        7 => (4, |bytes| i32::from_ne_bytes(at(bytes, 0)).into()),
        8 => (4, |bytes| u32::from_ne_bytes(at(bytes, 0)).into()),
        10 => (4, |bytes| f32::from_ne_bytes(at(bytes, 0)).into()),
        FLOAT_64 => (8, |bytes| f64::from_ne_bytes(at(bytes, 0))),
        _ => return Err(unreadable("has an unknown type of pixel")),
    };
    let (no_data, cells) = values.split_at(size);
    let no_data = (flags & HAS_NO_DATA != 0).then(|| value(no_data));
    let is_void = |height: f64| no_data.is_some_and(|no_data| height == no_data || flags & IS_ALL_NO_DATA != 0);
    let window =
        rows.flat_map(|row| cells[(row * width + columns.start) * size..][..columns.len() * size].chunks(size));
    Ok(window.map(value).map(|height| if is_void(height) { f64::NAN } else { height }).collect())
}
