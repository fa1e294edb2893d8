//! The ground, as only a host can read it.

use minstation_geometry::{Coord, Result};
use std::ops::Range;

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

/// Tiles of heights. They may leave gaps, and differ in their grids and systems. Where they overlap, the higher counts.
pub trait Terrain {
    fn tiles(&self) -> &[Tile];

    /// Moves each of `coords` from longitude and latitude on WGS 84 to `srid`, which is another system
    /// and that of some tiles. One that has no place there may become NaN.
    fn project(&self, srid: i32, coords: &mut [Coord]) -> Result<()>;

    /// The cells of a window of `tiles()[tile]`, row by row: metres above mean sea level, or NaN for no data.
    /// Only windows near the track are asked for, in the track's order.
    fn read(&mut self, tile: usize, columns: Range<usize>, rows: Range<usize>) -> Result<Vec<f64>>;
}
