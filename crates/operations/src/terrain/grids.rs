//! Terrain in memory, for tests.

use super::{Terrain, Tile};
use crate::WGS84;
use minstation_geometry::{Coord, Result};
use std::ops::Range;

#[derive(Default)]
pub struct Grids {
    pub tiles: Vec<Tile>,
    pub heights: Vec<Vec<f64>>,
    pub tiles_read: Vec<usize>,
}

impl Grids {
    pub fn add(&mut self, tile: Tile, mut height: impl FnMut() -> f64) {
        self.add_by_cell(tile, |_, _| height());
    }

    /// `height` is given each cell's column and row.
    pub fn add_by_cell(&mut self, tile: Tile, mut height: impl FnMut(usize, usize) -> f64) {
        self.tiles.push(tile);
        self.heights
            .push((0..tile.columns * tile.rows).map(|cell| height(cell % tile.columns, cell / tile.columns)).collect());
    }

    /// Its first tile, cut into tiles of `side` by `side` cells or less.
    pub fn tiled(&self, side: usize) -> Self {
        let whole = self.tiles[0];
        let mut tiled = Self::default();
        for top in (0..whole.rows).step_by(side) {
            for left in (0..whole.columns).step_by(side) {
                let mut corner = whole.place(left as f64, top as f64);
                corner.x -= if corner.x >= 180.0 { 360.0 } else { 0.0 };
                let tile =
                    Tile { corner, columns: side.min(whole.columns - left), rows: side.min(whole.rows - top), ..whole };
                tiled.add_by_cell(tile, |column, row| self.heights[0][(top + row) * whole.columns + left + column]);
            }
        }
        tiled
    }
}

impl Terrain for Grids {
    fn tiles(&self) -> &[Tile] {
        &self.tiles
    }

    fn project(&self, _: i32, _: &mut [Coord]) -> Result<()> {
        unreachable!("all tiles are in WGS 84")
    }

    fn read(&mut self, tile: usize, columns: Range<usize>, rows: Range<usize>) -> Result<Vec<f64>> {
        self.tiles_read.push(tile);
        let (heights, width) = (&self.heights[tile], self.tiles[tile].columns);
        Ok(rows.flat_map(|row| &heights[row * width..][columns.clone()]).copied().collect())
    }
}

pub fn upright(corner: (f64, f64), cells: usize, size: f64) -> Tile {
    let [corner, column_step, row_step] = [corner, (size, 0.0), (0.0, -size)].map(Coord::from);
    Tile { srid: WGS84, columns: cells, rows: cells, corner, column_step, row_step }
}
