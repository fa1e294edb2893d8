//! The height of the sea above the ellipsoid under the cells of a tile, by the geoid EGM96.
//!
//! One value takes 65,000 terms. So it is worked out at nodes some cells apart, once each, and interpolated.

use super::Tile;
use crate::{Globe, Transform};
use minstation_geometry::{Result, interrupt};
use std::collections::HashMap;
use std::ops::Range;

/// The metres between nodes. The geoid is a plane over as many, to a few centimetres.
const SPACING: f64 = 4000.0;

pub struct Geoid {
    tile: Tile,
    /// The cells from one node to the next.
    stride: usize,
    nodes: HashMap<(usize, usize), f64>,
}

impl Geoid {
    /// `cell_size` is in metres.
    pub fn new(tile: Tile, cell_size: f64) -> Self {
        let stride = ((SPACING / cell_size) as usize).clamp(1, tile.columns.max(tile.rows).max(1));
        Self { tile, stride, nodes: HashMap::new() }
    }

    /// For each cell of a window, row by row.
    pub fn under(&mut self, transform: &dyn Transform, columns: Range<usize>, rows: Range<usize>) -> Result<Vec<f64>> {
        let stride = self.stride;
        let nodes = |cells: &Range<usize>| cells.start / stride..=cells.end.saturating_sub(1) / stride + 1;
        let across = nodes(&columns).count();
        let mut heights = Vec::new();
        for row in nodes(&rows) {
            for column in nodes(&columns) {
                heights.push(self.node(transform, column, row)?);
            }
        }
        let between = |a: f64, b: f64, cell: usize| a + (b - a) * (cell % stride) as f64 / stride as f64;
        let cell = |column: usize, row: usize| {
            let first = (row / stride - rows.start / stride) * across + column / stride - columns.start / stride;
            let [upper, lower] = [first, first + across].map(|node| between(heights[node], heights[node + 1], column));
            between(upper, lower, row)
        };
        Ok(rows
            .clone()
            .flat_map(|row| columns.clone().map(move |column| (column, row)))
            .map(|(x, y)| cell(x, y))
            .collect())
    }

    fn node(&mut self, transform: &dyn Transform, column: usize, row: usize) -> Result<f64> {
        if let Some(&height) = self.nodes.get(&(column, row)) {
            return Ok(height);
        }
        interrupt::check();
        let mut place = self.tile.place((column * self.stride) as f64, (row * self.stride) as f64);
        Globe::flown(transform).points(self.tile.srid, [&mut place].into_iter())?;
        let height = egm96::egm96_compute_altitude_offset(place.y, place.x);
        self.nodes.insert((column, row), height);
        Ok(height)
    }
}
