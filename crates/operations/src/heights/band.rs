//! The least and the greatest height allowed along a track, from the cells that are read near it.

use super::bounds::{self, Cell, Step};
use super::samples::Samples;
use super::taut::Gate;
use super::{Clearance, STEP};
use crate::terrain::windows::{Index, ON_CELL, Placing, Run, Window};
use crate::terrain::{EARTH, read_ground, voids};
use crate::{Gap, Terrain};
use minstation_geometry::metric::Metric;
use minstation_geometry::{Coord, Error, Result, interrupt};
use std::ops::Range;

/// The steps that share one reading of the terrain. Over more of them, a coordinate system would not be linear.
const RUN: usize = 32;
/// The most cells that one profile looks at. A cell counts once for each run that it is near.
const MAX_CELLS: usize = 100_000_000;
/// A window of fewer cells counts for this many, which bounds the number of windows too.
const WINDOW_COST: usize = 256;
/// The most cells to hold at once, unless one row has more.
const STRIP: usize = 1 << 16;
/// Domes are sought no farther than these metres beyond the width. Leaving one out only lowers the roof.
const FARTHEST_DOME: f64 = 1000.0;
/// The metres that a step of no length counts for, so that every slope is finite.
const LEAST_STEP: f64 = 1e-6;

pub struct Band {
    /// One for each sample. A straight line from any gate to the next keeps to the clearance.
    pub gates: Vec<Gate>,
    /// The height of the ground or the water straight below each sample.
    pub ground: Vec<f64>,
    pub unknown: f64,
    pub gap: Option<Gap>,
    /// Does any sample lie on a tile?
    pub is_on_tile: bool,
    /// The cells that were looked at, as [`admit`] counts them.
    pub cells: usize,
}

/// What lies straight below a sample.
#[derive(Clone, Copy, Default)]
struct Below {
    is_on_tile: bool,
    height: Option<f64>,
}

pub fn survey(
    samples: &Samples,
    index: &Index,
    gaps: &mut voids::Search,
    terrain: &mut dyn Terrain,
    clearance: Clearance,
) -> Result<Band> {
    let (points, Clearance { altitude, width, ceiling, sea }) = (&samples.points, clearance);
    let open_water = |length| Step { length, floor: sea + altitude, roof: [sea + ceiling; 2] };
    let mut steps: Vec<Step> = points.windows(2).map(|ends| open_water(EARTH.distance(ends[0], ends[1]))).collect();
    let mut below = vec![Below::default(); points.len()];

    let runs_of =
        |&[start, end]: &[usize; 2]| (start..end).step_by(RUN).map(move |first| (first, end.min(first + RUN)));
    let spans = || samples.sections.iter().flat_map(runs_of);
    let runs: Vec<Run> =
        spans().inspect(|_| interrupt::check()).map(|(first, last)| Run::new(&points[first..=last])).collect();
    let reach = ceiling.min(width + FARTHEST_DOME) + STEP;
    let (windows, cells) = admitted_windows(index, &runs, &index.place(terrain, &runs)?, reach)?;
    let mut void = None;
    for ((run, windows), (first, last)) in runs.iter().zip(windows).zip(spans()) {
        for window in windows {
            let has_gaps = read(terrain, &window, run, &mut steps[first..last], &mut below[first..=last], &clearance)?;
            if has_gaps && void.is_none() {
                void = gaps.void_near(terrain, &points[first..=last], window.cell_size())?;
            }
        }
    }

    // Beyond its edge the land may go on. Flown at the altitude over the sea, that would leave under half of it.
    let leaves_on_land = |&step: &usize| {
        below[step].is_on_tile != below[step + 1].is_on_tile && steps[step].floor - altitude > sea + altitude / 2.0
    };
    let edge = || (0..steps.len()).find(leaves_on_land).map(|step| Gap::Edge(EARTH.coord(points[step])));

    let mut along = 0.0;
    let gate = |sample: usize| {
        let before = sample.checked_sub(1).map(|step| steps[step]);
        along += before.map_or(0.0, |step| step.length.max(LEAST_STEP));
        let mut gate = Gate { along, floor: f64::MIN, roof: f64::MAX };
        before.into_iter().for_each(|step| gate.narrow(step.floor, step.roof[1]));
        steps.get(sample).into_iter().for_each(|step| gate.narrow(step.floor, step.roof[0]));
        gate
    };
    let unknown_ends = below.windows(2).map(|ends| ends.iter().filter(|end| end.height.is_none()).count());
    Ok(Band {
        gates: (0..points.len()).map(gate).collect(),
        ground: below.iter().map(|below| below.height.map_or(sea, |height| height.max(sea))).collect(),
        gap: void.or_else(edge),
        unknown: steps.iter().zip(unknown_ends).map(|(step, ends)| step.length * ends as f64 / 2.0).sum(),
        is_on_tile: below.iter().any(|below| below.is_on_tile),
        cells,
    })
}

/// The windows of each run, and the cells that they count for. Too much work is refused before any cell is read.
fn admitted_windows(
    index: &Index,
    runs: &[Run],
    placings: &[Vec<Placing>],
    reach: f64,
) -> Result<(Vec<Vec<Window>>, usize)> {
    let mut all = Vec::new();
    let mut cells = 0_usize;
    for (run, placings) in runs.iter().zip(placings) {
        interrupt::check();
        let windows = index.windows(run, placings, reach)?;
        cells = windows.iter().fold(cells, |sum, window| sum.saturating_add(window.cell_count().max(WINDOW_COST)));
        admit(cells)?;
        all.push(windows);
    }
    Ok((all, cells))
}

/// Refuses a profile that looks at too many cells.
pub fn admit(cells: usize) -> Result<()> {
    if cells > MAX_CELLS {
        return Err(Error::limit(
            format!("the profile would look at over {MAX_CELLS} cells of `terrain`"),
            "Pass one leg at a time, lower `width` and `ceiling`, or use coarser cells that keep the highest ground of each.",
        ));
    }
    Ok(())
}

/// Lets each cell of `window` bound the steps of a run, and lie below its samples. True if some cells are gaps.
fn read(
    terrain: &mut dyn Terrain,
    window: &Window,
    run: &Run,
    steps: &mut [Step],
    below: &mut [Below],
    clearance: &Clearance,
) -> Result<bool> {
    let places: Vec<Coord> = run.offsets.iter().map(|&offset| window.place(offset)).collect();
    let (columns, hair) = (&window.columns, window.spread(ON_CELL));
    let strip_rows = (STRIP / columns.len()).max(1);
    let mut has_gaps = false;
    for first_row in window.rows.clone().step_by(strip_rows) {
        interrupt::check();
        let rows = first_row..(first_row + strip_rows).min(window.rows.end);
        let heights = read_ground(terrain, window.tile, columns.clone(), rows.clone())?;
        has_gaps |= heights.iter().any(|&height| voids::is_gap(height));
        let height = |column: usize, row: usize| heights[(row - rows.start) * columns.len() + column - columns.start];

        for (place, below) in places.iter().zip(&mut *below) {
            for row in touched(place.y, hair.y, &rows) {
                for column in touched(place.x, hair.x, columns) {
                    // `max` passes over NaN, which is no data.
                    let highest = height(column, row).max(below.height.unwrap_or(f64::NAN));
                    *below = Below { is_on_tile: true, height: (!highest.is_nan()).then_some(highest) };
                }
            }
        }

        let mut land = Vec::with_capacity(heights.len());
        for row in rows.clone() {
            for column in columns.clone().filter(|&column| height(column, row) > clearance.sea) {
                let corner = Coord { x: column as f64, y: row as f64 };
                land.push(Cell { corner, height: height(column, row), away: 0.0 });
            }
        }
        bounds::raise(steps, &places, &mut land, window, clearance);
    }
    Ok(has_gaps)
}

/// Those of the columns or rows in `range` that are within `hair` of the coordinate `at`.
fn touched(at: f64, hair: f64, range: &Range<usize>) -> Range<usize> {
    range.start.max((at - hair) as usize)..range.end.min((at + hair + 1.0) as usize)
}
