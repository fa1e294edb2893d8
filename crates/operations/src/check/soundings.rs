//! What the terrain has under and round places in the air. Each cell is flat, and the ground is never below the water.

use super::Land;
use crate::terrain::windows::{Index, ON_CELL, Run, Window};
use crate::terrain::{EARTH, voids};
use crate::{Gap, Terrain, Transform};
use minstation_geometry::metric::{Metric, Point};
use minstation_geometry::{Coord, Result, interrupt};
use std::ops::Range;

/// Places within these metres of the first share one reading, over which a coordinate system is linear.
const RUN: f64 = 150.0;
/// The most places that share one reading.
const MOST_IN_RUN: usize = 128;
/// The most cells to hold at once, unless one row has more.
const STRIP: usize = 1 << 16;

/// A place, and its metres above the sea.
pub type Aloft = (Point, f64);

#[derive(Clone, Copy)]
pub struct Sounding {
    /// Of the ground or the water straight below.
    pub ground: f64,
    pub is_on_tile: bool,
    /// The metres to the nearest ground or water, which are negative under it. True only up to the search's `limit`.
    pub clearance: f64,
}

/// How far ground is sought, in metres.
#[derive(Clone, Copy, Default)]
pub struct Search {
    /// To the side.
    pub reach: f64,
    /// In a straight line.
    pub limit: f64,
    pub finds_voids: bool,
}

pub struct Sounder<'a> {
    pub terrain: &'a mut dyn Terrain,
    pub transform: &'a dyn Transform,
    pub sea: f64,
    index: Index,
}

impl<'a> Sounder<'a> {
    pub fn new((terrain, transform): Land<'a>, sea: f64) -> Result<Self> {
        Ok(Self { index: Index::new(terrain, transform)?, terrain, transform, sea })
    }

    pub fn heights_under(&mut self, places: &[Coord]) -> Result<Vec<f64>> {
        let places: Vec<Aloft> = places.iter().map(|&place| (EARTH.point(place), f64::INFINITY)).collect();
        Ok(self.sound(&places, Search::default())?.0.iter().map(|sounding| sounding.ground).collect())
    }

    /// One for each place, and the first void near them.
    pub fn sound(&mut self, places: &[Aloft], search: Search) -> Result<(Vec<Sounding>, Option<Gap>)> {
        let open_water = Sounding { ground: self.sea, is_on_tile: false, clearance: f64::INFINITY };
        let mut soundings = vec![open_water; places.len()];
        let points: Vec<Point> = places.iter().map(|place| place.0).collect();
        let groups = groups(&points);
        let runs: Vec<Run> = groups.iter().map(|group| Run::new(&points[group.clone()])).collect();
        let placings = self.index.place(self.terrain, &runs)?;
        let mut voids = voids::Search::new(&self.index, search.reach, self.sea);
        let mut void = None;
        for ((group, run), placings) in groups.into_iter().zip(&runs).zip(placings) {
            for window in self.index.windows(run, &placings, search.reach + ON_CELL)? {
                let own = &mut soundings[group.clone()];
                let has_gaps = read(self.terrain, &window, run, &places[group.clone()], own, search)?;
                if has_gaps && search.finds_voids && void.is_none() {
                    void = voids.void_near(self.terrain, &points[group.clone()], window.cell_size())?;
                }
            }
        }
        for (sounding, place) in soundings.iter_mut().zip(places) {
            sounding.clearance = sounding.clearance.min(place.1 - sounding.ground);
        }
        Ok((soundings, void))
    }
}

fn groups(points: &[Point]) -> Vec<Range<usize>> {
    let mut groups: Vec<Range<usize>> = Vec::new();
    for (index, &point) in points.iter().enumerate() {
        interrupt::poll(index);
        match groups.last_mut() {
            Some(group) if group.len() < MOST_IN_RUN && EARTH.squared_chord(points[group.start], point) < RUN * RUN => {
                group.end += 1
            }
            _ => groups.push(index..index + 1),
        }
    }
    groups
}

/// Holds the cells of `window` against the places of a run. True if some cells are gaps.
fn read(
    terrain: &mut dyn Terrain,
    window: &Window,
    run: &Run,
    places: &[Aloft],
    soundings: &mut [Sounding],
    Search { reach, limit, .. }: Search,
) -> Result<bool> {
    let in_cells: Vec<Coord> = run.offsets.iter().map(|&offset| window.place(offset)).collect();
    let lowest = places.iter().map(|place| place.1).fold(f64::INFINITY, f64::min);
    let hair = window.spread(ON_CELL);
    let columns = &window.columns;
    let strip_rows = (STRIP / columns.len()).max(1);
    let mut has_gaps = false;
    for first_row in window.rows.clone().step_by(strip_rows) {
        interrupt::check();
        let rows = first_row..(first_row + strip_rows).min(window.rows.end);
        let cells = terrain.read(window.tile, columns.clone(), rows.clone())?;
        has_gaps |= cells.iter().any(|&height| voids::is_gap(height));
        for (at, sounding) in in_cells.iter().zip(&mut *soundings) {
            for row in touched(at.y, hair.y, &rows) {
                for column in touched(at.x, hair.x, columns) {
                    // `max` passes over NaN, which is no data.
                    sounding.ground =
                        sounding.ground.max(cells[(row - rows.start) * columns.len() + column - columns.start]);
                    sounding.is_on_tile = true;
                }
            }
        }
        for (index, &cell) in cells.iter().enumerate().filter(|(_, cell)| **cell > lowest - limit) {
            let corner = Coord {
                x: (columns.start + index % columns.len()) as f64,
                y: (rows.start + index / columns.len()) as f64,
            };
            for ((&at, place), sounding) in in_cells.iter().zip(places).zip(&mut *soundings) {
                let above = (place.1 - cell).max(0.0);
                if above < limit.min(sounding.clearance) {
                    let beside = window.distance(at, corner);
                    if beside <= reach {
                        sounding.clearance = sounding.clearance.min(beside.hypot(above));
                    }
                }
            }
        }
    }
    Ok(has_gaps)
}

/// Those of the columns or rows in `range` that are within `hair` of the coordinate `at`.
fn touched(at: f64, hair: f64, range: &Range<usize>) -> Range<usize> {
    range.start.max((at - hair) as usize)..range.end.min((at + hair + 1.0) as usize)
}
