//! The ground in one square of the fan's plane.

use super::fan::{Fan, SIDE, Square};
use crate::terrain::windows::{Index, ON_CELL, Run, Window};
use crate::terrain::{EARTH, voids};
use crate::{Clearance, Gap, Terrain};
use minstation_geometry::metric::Metric;
use minstation_geometry::{Coord, Error, Number, Result, Term, interrupt};

/// Smaller cells are joined into patches of up to these metres, which bounds the work for each way.
const PATCH: f64 = 10.0;
/// The most cells to hold at once, unless one row of patches has more.
const STRIP: usize = 1 << 16;
/// No ground is this many metres high. Values that stand for no data, such as 9999 and 32767, are.
const HIGHEST_GROUND: f64 = 9000.0;

/// A cell, or a few small ones, on the fan's plane.
#[derive(Clone, Copy)]
pub struct Patch {
    pub centre: Coord,
    pub half_sides: [Coord; 2],
    /// Of its highest cell. NaN if it has no data at all.
    pub height: f64,
}

#[derive(Default)]
pub struct Block {
    /// What stands above the sea, with the highest first.
    pub land: Vec<Patch>,
    /// What has no data, each with the metres of its tile's cells.
    unknown: Vec<(Patch, f64)>,
    /// What lies just beyond a tile's edge, next to high ground.
    beyond: Vec<Patch>,
}

impl Block {
    pub fn read(
        fan: &Fan,
        (column, row): Square,
        index: &Index,
        terrain: &mut dyn Terrain,
        clearance: Clearance,
    ) -> Result<Self> {
        let corner = Coord { x: f64::from(column), y: f64::from(row) } * SIDE;
        // A run is laid out round its middle point.
        let shares = [(0.0, 0.0), (1.0, 0.0), (0.5, 0.5), (0.0, 1.0), (1.0, 1.0)];
        let run = Run::new(&shares.map(|share| fan.point(corner + Coord::from(share) * SIDE)));
        let placings = index.place(terrain, std::slice::from_ref(&run))?;
        let mut block = Self::default();
        for window in index.windows(&run, &placings[0], ON_CELL)? {
            let [origin, east, north] = [0, 1, 3].map(|point| window.place(run.offsets[point]));
            let [east, north] = [east - origin, north - origin];
            let scale = SIDE / (east.x * north.y - east.y * north.x);
            let steps = [Coord { x: north.y, y: -east.y } * scale, Coord { x: -north.x, y: east.x } * scale];
            let tile_corner = corner - steps[0] * origin.x - steps[1] * origin.y;
            block.add(&window, tile_corner, steps, terrain, clearance)?;
        }
        block.land.sort_unstable_by(|a, b| b.height.total_cmp(&a.height));
        Ok(block)
    }

    /// `corner` is where the tile's first cell starts, and `steps` lead to its next column and its next row.
    fn add(
        &mut self,
        window: &Window,
        corner: Coord,
        steps: [Coord; 2],
        terrain: &mut dyn Terrain,
        Clearance { sea, altitude, .. }: Clearance,
    ) -> Result<()> {
        let tile = terrain.tiles()[window.tile];
        let [wide, tall] = steps.map(|step| ((PATCH / step.x.hypot(step.y)) as usize).clamp(1, STRIP));
        let columns = &window.columns;
        let strip_rows = (STRIP / columns.len() / tall).max(1) * tall;
        for first_row in window.rows.clone().step_by(strip_rows) {
            interrupt::check();
            let rows = first_row..(first_row + strip_rows).min(window.rows.end);
            let heights = terrain.read(window.tile, columns.clone(), rows.clone())?;
            for (top, band) in rows.step_by(tall).zip(heights.chunks(tall * columns.len())) {
                let bottom = top + band.len() / columns.len();
                for left in columns.clone().step_by(wide) {
                    let right = (left + wide).min(columns.end);
                    let lines = band.chunks(columns.len());
                    let cells = lines.flat_map(|line| &line[left - columns.start..right - columns.start]);
                    let height = cells.copied().filter(|&height| !voids::is_gap(height)).fold(f64::NAN, f64::max);
                    let middle = |first: usize, end: usize| (first + end) as f64 / 2.0;
                    let centre = corner + steps[0] * middle(left, right) + steps[1] * middle(top, bottom);
                    let [across, down] = [steps[0] * (right - left) as f64, steps[1] * (bottom - top) as f64];
                    let patch = Patch { centre, half_sides: [across / 2.0, down / 2.0], height };
                    if height > HIGHEST_GROUND {
                        let message = format!("`terrain` has a height of {} m under a way home", Number(height));
                        return Err(Error::invalid(message, Term::MarkNoData));
                    } else if height > sea {
                        self.land.push(patch);
                    } else if height.is_nan() {
                        self.unknown.push((patch, window.cell_size()));
                    }
                    if height > sea + altitude / 2.0 {
                        let edges = [left == 0, right == tile.columns, top == 0, bottom == tile.rows];
                        let outward = [-across, across, -down, down].into_iter().zip(edges).filter(|edge| edge.1);
                        self.beyond.extend(outward.map(|(step, _)| Patch { centre: centre + step, ..patch }));
                    }
                }
            }
        }
        Ok(())
    }

    /// Unknown ground that may be land, with the number of one of the `crossing` ways that passes it.
    pub fn gap(
        &self,
        fan: &Fan,
        crossing: &[u32],
        index: &Index,
        terrain: &mut dyn Terrain,
        voids: &mut voids::Search,
    ) -> Result<Option<(u32, Gap)>> {
        let passing = |patch: &Patch| crossing.iter().copied().find(|&number| fan.passes(number, patch));
        for patch in &self.beyond {
            let Some(number) = passing(patch) else { continue };
            let point = fan.point(patch.centre);
            let run = Run::new(&[point]);
            let placings = index.place(terrain, std::slice::from_ref(&run))?;
            if index.windows(&run, &placings[0], ON_CELL)?.is_empty() {
                return Ok(Some((number, Gap::Edge(EARTH.coord(point)))));
            }
        }
        // A void has land round it. So where a way leaves the land for one, its block has both.
        for (patch, cell_size) in self.unknown.iter().filter(|_| !self.land.is_empty()) {
            if let Some(number) = passing(patch)
                && let Some(void) = voids.void_near(terrain, &[fan.point(patch.centre)], *cell_size)?
            {
                return Ok(Some((number, void)));
            }
        }
        Ok(None)
    }
}
