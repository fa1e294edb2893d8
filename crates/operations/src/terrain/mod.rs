//! The ground, as only a host can read it, and the checks that it is what it seems.
//!
//! A host gives its files as a [`Raster`]: stored values, and a [`Label`] for each tile. [`Vetted`] refuses those
//! that hold no heights, and is the [`Terrain`] in metres above the sea that all else works on.

mod flaw;
mod geoid;
#[cfg(test)]
pub(crate) mod grids;
mod label;
mod names;
mod products;
#[cfg(test)]
mod tests;
mod vertical;
mod vetted;
pub(crate) mod voids;
pub(crate) mod windows;

pub use flaw::Flaw;
pub(crate) use flaw::LARGEST_CELL;
pub use label::{Label, Statement, Trust};
pub(crate) use vertical::FOOT;
pub use vetted::Vetted;
pub use voids::Gap;
pub use windows::tiles_near;

use minstation_geometry::metric::Spheroid;
use minstation_geometry::{Coord, Error, Number, Result, Term};
use std::ops::Range;

pub(crate) const EARTH: Spheroid = Spheroid::WGS84;
/// No ground is this many metres high. Values that stand for no data, such as 9999 and 32767, are.
const HIGHEST_GROUND: f64 = 9000.0;

/// Where a grid of flat cells lies.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tile {
    pub srid: i32,
    pub columns: usize,
    pub rows: usize,
    /// The outer corner of the first cell of the first row.
    pub corner: Coord,
    /// From a cell to the next in its row.
    pub column_step: Coord,
    /// From a cell to the next in its column.
    pub row_step: Coord,
}

impl Tile {
    /// The place so many columns and rows from the corner.
    pub fn place(&self, column: f64, row: f64) -> Coord {
        self.corner + self.column_step * column + self.row_step * row
    }

    pub fn centre(&self) -> Coord {
        self.place(self.columns as f64 / 2.0, self.rows as f64 / 2.0)
    }
}

/// Tiles of heights. They may leave gaps, and differ in their grids and systems. Where they overlap, the higher counts.
pub trait Terrain {
    fn tiles(&self) -> &[Tile];

    /// Moves each of `coords` from longitude and latitude on WGS 84 to `srid`, which is another system
    /// and that of some tiles. One that has no place there may become NaN.
    fn project(&self, srid: i32, coords: &mut [Coord]) -> Result<()>;

    /// The cells of a window of `tiles()[tile]`, row by row: metres above mean sea level, or NaN for no data.
    /// Only tiles near the track or within the radio's radius, or round a gap there, are asked for.
    fn read(&mut self, tile: usize, columns: Range<usize>, rows: Range<usize>) -> Result<Vec<f64>>;
}

/// Tiles as they are stored. Their [`read`](Terrain::read) gives bare values, which need not be metres, or heights at all.
pub trait Raster: Terrain {
    /// A sentence that tells the host's users how to make a [`Statement`].
    const HOW_TO_STATE: &'static str;

    fn label(&mut self, tile: usize) -> Result<Label>;
}

/// [`Terrain::read`], for cells that must all be ground or gaps.
pub(crate) fn read_ground(
    terrain: &mut dyn Terrain,
    tile: usize,
    columns: Range<usize>,
    rows: Range<usize>,
) -> Result<Vec<f64>> {
    let count = columns.len() * rows.len();
    let heights = terrain.read(tile, columns, rows)?;
    assert_eq!(heights.len(), count, "the host reads a height for each cell");
    if let Some(&height) = heights.iter().find(|&&height| height > HIGHEST_GROUND) {
        let message = format!("`terrain` has a height of {} m near the track", Number(height));
        return Err(Error::invalid(message, Term::MarkNoData));
    }
    Ok(heights)
}
