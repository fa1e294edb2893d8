//! The height of the sea above the ellipsoid along a flight, by the geoid EGM96.
//!
//! One value takes 65,000 terms. So it is worked out at the nodes of a grid, once each, and interpolated.

use minstation_geometry::{Coord, interrupt};
use std::collections::HashMap;

/// The degrees between nodes. The geoid is a plane over as many, to a centimetre or two.
const SPACING: f64 = 0.02;

#[derive(Default)]
pub struct SeaLevel {
    nodes: HashMap<(i32, i32), f64>,
}

impl SeaLevel {
    pub fn at(&mut self, place: Coord) -> f64 {
        let cells = place / SPACING;
        let column = cells.x.floor();
        let row = cells.y.floor();
        let between = |a: f64, b: f64, share: f64| a + (b - a) * share;
        let [south, north] =
            [row, row + 1.0].map(|row| between(self.node(column, row), self.node(column + 1.0, row), cells.x - column));
        between(south, north, cells.y - row)
    }

    fn node(&mut self, column: f64, row: f64) -> f64 {
        *self.nodes.entry((column as i32, row as i32)).or_insert_with(|| {
            interrupt::check();
            egm96::egm96_compute_altitude_offset((row * SPACING).clamp(-90.0, 90.0), column * SPACING)
        })
    }
}
