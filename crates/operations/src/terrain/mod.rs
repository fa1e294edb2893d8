//! The ground, as only a host can read it, and the checks that it is what it seems.
//!
//! A host gives its files as a [`Raster`]: stored values, and a [`Label`] for each tile. [`Vetted`] refuses those
//! that hold no heights, and is the [`Terrain`] in metres above the sea that all else works on.

mod flaw;
mod geoid;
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
pub use label::{Label, Statement, Trust};
pub use vetted::Vetted;
pub use voids::Gap;
pub use windows::tiles_near;

use minstation_geometry::metric::Spheroid;
use minstation_geometry::{Coord, Result};
use std::ops::Range;

pub(crate) const EARTH: Spheroid = Spheroid::WGS84;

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
    /// Only tiles near the track, or round a gap that it passes, are asked for.
    fn read(&mut self, tile: usize, columns: Range<usize>, rows: Range<usize>) -> Result<Vec<f64>>;
}

/// Tiles as they are stored. Their [`read`](Terrain::read) gives bare values, which need not be metres, or heights at all.
pub trait Raster: Terrain {
    /// A sentence that tells the host's users how to make a [`Statement`].
    const HOW_TO_STATE: &'static str;

    fn label(&mut self, tile: usize) -> Result<Label>;
}
