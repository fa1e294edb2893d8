//! The height of the sea above the ellipsoid along a flight, by the geoid EGM96.
//!
//! One value takes 65,000 terms. So it is worked out at the nodes of a grid, once each, and interpolated.

use minstation_geometry::{Coord, Error, Result, interrupt};
use std::collections::{HashMap, HashSet};

/// The degrees between nodes. The geoid is a plane over as many, to a centimetre or two.
const SPACING: f64 = 0.02;
/// The most cells of the grid that one flight has points in. A straight line of 1,000 km at the equator has fewer.
const MAX_CELLS: usize = 500;

#[derive(Default)]
pub struct SeaLevel {
    nodes: HashMap<(i32, i32), f64>,
}

impl SeaLevel {
    /// Refuses places that would take seconds, as the curves of a small file can.
    pub fn admit(places: &[Coord]) -> Result<()> {
        let cell = |place: &Coord| [place.x, place.y].map(|degrees| (degrees / SPACING).floor() as i32);
        if places.iter().map(cell).collect::<HashSet<_>>().len() <= MAX_CELLS {
            return Ok(());
        }
        Err(Error::limit(
            format!("the mission has heights above the ellipsoid in over {MAX_CELLS} cells of {SPACING} degrees"),
            "Check its coordinates, or split it into missions of one battery each.",
        ))
    }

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
