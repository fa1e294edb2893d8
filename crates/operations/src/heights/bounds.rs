//! The floor and the roof that cells give to the steps of a run.
//!
//! A cell of height h raises the floor to h + altitude wherever it is within the width. At a distance r
//! it allows heights up to h + sqrt(ceiling² - r²), a dome, and the roof is the highest dome. Along a straight
//! step a dome bulges upward, so a line that is under it at both ends is under it all the way.
//!
//! Few cells matter to any one step. So the run is halved again and again, and each half keeps only the cells
//! that could beat what some other cell is sure to give to all of it.

use super::Clearance;
use crate::terrain::windows::{ON_CELL, Window};
use minstation_geometry::Coord;

/// So few steps are not worth halving.
const FEW_STEPS: usize = 4;

/// What holds all the way from one sample to the next.
#[derive(Clone, Copy)]
pub struct Step {
    pub length: f64,
    pub floor: f64,
    /// The heights of one dome at its two ends.
    pub roof: [f64; 2],
}

#[derive(Clone, Copy)]
pub struct Cell {
    /// Its column and its row.
    pub corner: Coord,
    pub height: f64,
    /// The metres to the place that it was last measured from.
    pub away: f64,
}

/// `places` are the ends of `steps`, in the columns and rows of `window`. The order of `cells` changes.
pub fn raise(steps: &mut [Step], places: &[Coord], cells: &mut [Cell], window: &Window, clearance: &Clearance) {
    let &Clearance { altitude, width, ceiling, sea } = clearance;
    let dome = |cell: &Cell, away: f64| {
        if away < ceiling { cell.height + (ceiling * ceiling - away * away).sqrt() } else { f64::MIN }
    };
    if cells.is_empty() {
        return;
    }
    // A distance changes no faster than the place that it is measured from, which gives every bound below.
    if steps.len() <= FEW_STEPS {
        for cell in cells {
            let mut from = window.distance(places[0], cell.corner);
            let mut dome_from = dome(cell, from);
            for (step, &place) in steps.iter_mut().zip(&places[1..]) {
                let to = window.distance(place, cell.corner);
                let dome_to = dome(cell, to);
                if (from + to - step.length) / 2.0 <= width + ON_CELL {
                    step.floor = step.floor.max(cell.height + altitude);
                }
                if dome_from.min(dome_to) > step.roof[0].min(step.roof[1]) {
                    step.roof = [dome_from, dome_to];
                }
                (from, dome_from) = (to, dome_to);
            }
        }
        return;
    }

    let middle = steps.len() / 2;
    let length = |steps: &[Step]| steps.iter().map(|step| step.length).sum::<f64>();
    let radius = length(&steps[..middle]).max(length(&steps[middle..])) + ON_CELL;
    let (mut sure_ground, mut sure_roof) = (sea, sea + ceiling);
    for cell in &mut *cells {
        cell.away = window.distance(places[middle], cell.corner);
        if cell.away + radius <= width {
            sure_ground = sure_ground.max(cell.height);
        }
        sure_roof = sure_roof.max(dome(cell, cell.away + radius));
    }
    steps.iter_mut().for_each(|step| step.floor = step.floor.max(sure_ground + altitude));
    let mut kept = 0;
    for index in 0..cells.len() {
        let (cell, nearest) = (&cells[index], (cells[index].away - radius).max(0.0));
        if (nearest <= width && cell.height > sure_ground) || dome(cell, nearest) >= sure_roof {
            cells.swap(kept, index);
            kept += 1;
        }
    }
    raise(&mut steps[..middle], &places[..=middle], &mut cells[..kept], window, clearance);
    raise(&mut steps[middle..], &places[middle..], &mut cells[..kept], window, clearance);
}
