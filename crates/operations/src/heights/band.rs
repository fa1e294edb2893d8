//! The least and the greatest height allowed along a track.
//!
//! A cell of height h raises the floor to h + altitude wherever it is within the width. At a distance r
//! it allows heights up to h + sqrt(ceiling² - r²), a dome, and the roof is the highest dome. Along a straight
//! step a dome is lowest at one of the step's ends, so those two bound it.

use super::samples::{EARTH, Samples};
use super::taut::Gate;
use super::windows::{Index, Run, Window};
use super::{Clearance, HIGHEST, STEP, Terrain};
use crate::Transform;
use minstation_geometry::metric::Metric;
use minstation_geometry::{Coord, Error, Number, Place, Result, Term, interrupt};

/// The steps that share one reading of the terrain. More would read less, but try each cell on more samples.
const RUN: usize = 32;
/// The most cells that one profile looks at. A cell counts once for each run that it is near.
const MAX_CELLS: usize = 100_000_000;
/// A window of fewer cells takes as long to find and read as one of this many.
const WINDOW_COST: usize = 64;
/// The most cells to hold at once, unless one row has more.
const STRIP: usize = 1 << 16;
/// Domes are sought no farther than these metres beyond the width. Leaving one out only lowers the roof.
const FARTHEST_DOME: f64 = 1000.0;
/// A sample this many metres from a cell is on it. That covers the rounding of tiles' corners and of transforms.
const ON_CELL: f64 = 0.02;
/// The metres that a step of no length counts for, so that every slope is finite.
const LEAST_STEP: f64 = 1e-6;

pub struct Band {
    /// One for each sample. A straight line from any gate to the next keeps to the clearance.
    pub gates: Vec<Gate>,
    /// The height of the ground at the two ends.
    pub pads: [f64; 2],
    pub unknown: f64,
}

/// What holds all the way from one sample to the next.
#[derive(Clone, Copy)]
struct Step {
    length: f64,
    floor: f64,
    roof: f64,
}

/// What lies straight below a sample.
#[derive(Clone, Copy, Default)]
struct Below {
    is_on_tile: bool,
    height: Option<f64>,
}

pub fn survey(
    samples: &Samples,
    transform: &dyn Transform,
    terrain: &mut dyn Terrain,
    clearance: Clearance,
) -> Result<Band> {
    let (points, Clearance { altitude, width, ceiling, sea }) = (&samples.points, clearance);
    let open_water = |length| Step { length, floor: sea + altitude, roof: sea + ceiling };
    let mut steps: Vec<Step> = points.windows(2).map(|ends| open_water(EARTH.distance(ends[0], ends[1]))).collect();
    let mut below = vec![Below::default(); points.len()];

    let spans = || (0..points.len() - 1).step_by(RUN).map(|first| (first, (first + RUN).min(points.len() - 1)));
    let runs: Vec<Run> =
        spans().inspect(|_| interrupt::check()).map(|(first, last)| Run::new(&points[first..=last])).collect();
    let (index, reach) = (Index::new(terrain, transform, &runs)?, ceiling.min(width + FARTHEST_DOME) + STEP);
    admit(&index, &runs, reach)?;
    for (number, (run, (first, last))) in runs.iter().zip(spans()).enumerate() {
        for window in index.windows(number, run, reach)? {
            read(terrain, &window, run, &mut steps[first..last], &mut below[first..=last], clearance)?;
        }
    }
    if !below.iter().any(|below| below.is_on_tile) {
        return Err(Error::invalid(
            format!("the track from {} lies wholly outside the raster of `terrain`", Place(samples.coord(0))),
            "Pass terrain that covers the track, and check the coordinate systems of both.",
        ));
    }

    let mut along = 0.0;
    let gate = |sample: usize| {
        let [before, after] = [sample.saturating_sub(1), sample.min(steps.len() - 1)].map(|step| steps[step]);
        along += if sample > 0 { before.length.max(LEAST_STEP) } else { 0.0 };
        let floor = before.floor.max(after.floor);
        // The step was chosen so that the roof is the higher, but for rounding.
        Gate { along, floor, roof: before.roof.min(after.roof).max(floor) }
    };
    let unknown_ends = below.windows(2).map(|ends| ends.iter().filter(|end| end.height.is_none()).count());
    Ok(Band {
        gates: (0..points.len()).map(gate).collect(),
        pads: [0, steps.len()].map(|end| below[end].height.map_or(sea, |height| height.max(sea))),
        unknown: steps.iter().zip(unknown_ends).map(|(step, ends)| step.length * ends as f64 / 2.0).sum(),
    })
}

/// Refuses too much work before any cell is read.
fn admit(index: &Index, runs: &[Run], reach: f64) -> Result<()> {
    let mut cells = 0_usize;
    for (number, run) in runs.iter().enumerate() {
        interrupt::check();
        let windows = index.windows(number, run, reach)?;
        cells = windows.iter().fold(cells, |sum, window| sum.saturating_add(window.cell_count().max(WINDOW_COST)));
        if cells > MAX_CELLS {
            return Err(Error::limit(
                format!("the profile would look at over {MAX_CELLS} cells of `terrain`"),
                "Pass one leg at a time, lower `width` and `ceiling`, or use coarser cells that keep the highest ground of each.",
            ));
        }
    }
    Ok(())
}

/// Lets each cell of `window` raise the floors and the roofs of a run.
fn read(
    terrain: &mut dyn Terrain,
    window: &Window,
    run: &Run,
    steps: &mut [Step],
    below: &mut [Below],
    Clearance { altitude, width, ceiling, .. }: Clearance,
) -> Result<()> {
    let dome = |height: f64, away: f64| {
        if away < ceiling { height + (ceiling * ceiling - away * away).sqrt() } else { f64::MIN }
    };
    let lowest = |steps: &[Step]| {
        steps.iter().fold((f64::MAX, f64::MAX), |(floor, roof), step| (floor.min(step.floor), roof.min(step.roof)))
    };
    let places: Vec<Coord> = run.offsets.iter().map(|&offset| window.place(offset)).collect();
    let (mut away, (mut lowest_floor, mut lowest_roof)) = (vec![0.0; places.len()], lowest(steps));

    let strip_rows = (STRIP / window.columns.len()).max(1);
    for first_row in window.rows.clone().step_by(strip_rows) {
        interrupt::check();
        let rows = first_row..(first_row + strip_rows).min(window.rows.end);
        let heights = terrain.read(window.tile, window.columns.clone(), rows.clone())?;
        assert_eq!(heights.len(), window.columns.len() * rows.len(), "the host reads a height for each cell");
        let cells =
            rows.flat_map(|row| window.columns.clone().map(move |column| Coord { x: column as f64, y: row as f64 }));
        for (cell, height) in cells.zip(heights) {
            // No sample is nearer than this, which rules out most cells. With no data, a comparison is false.
            let nearest = (window.distance(window.centre, cell) - run.radius).max(0.0);
            let may_raise_floor = nearest <= width + STEP && height + altitude > lowest_floor;
            if !(nearest <= ON_CELL || may_raise_floor || dome(height, nearest) > lowest_roof) {
                continue;
            }
            if height > HIGHEST {
                let message = format!("`terrain` has a height of {} m near the track", Number(height));
                return Err(Error::invalid(message, Term::MarkNoData));
            }
            for ((away, &place), below) in away.iter_mut().zip(&places).zip(&mut *below) {
                *away = window.distance(place, cell);
                if *away <= ON_CELL {
                    let highest = height.max(below.height.unwrap_or(f64::NAN));
                    *below = Below { is_on_tile: true, height: (!highest.is_nan()).then_some(highest) };
                }
            }
            for (step, ends) in steps.iter_mut().zip(away.windows(2)) {
                // No point of a step is nearer than this, as the distance changes no faster than the place.
                if (ends[0] + ends[1] - step.length) / 2.0 <= width + ON_CELL {
                    step.floor = step.floor.max(height + altitude);
                }
                step.roof = step.roof.max(dome(height, ends[0].max(ends[1])));
            }
            (lowest_floor, lowest_roof) = lowest(steps);
        }
    }
    Ok(())
}
