//! Stored rasters as metres above the sea. Each tile is checked before its first cell is used.

use super::flaw::LARGEST_CELL;
use super::geoid::Geoid;
use super::products::{self, Patch};
use super::vertical::{FOOT, Vertical};
use super::{EARTH, Flaw, Label, Raster, Terrain, Tile, Trust, names};
use crate::Transform;
use minstation_geometry::{Coord, Crs, Error, Ground, Result, interrupt};
use std::collections::HashMap;
use std::ops::Range;

/// Stored values that stand for no data, whether or not the raster marks them so.
const NO_DATA: [f64; 7] = [-999.0, -9998.0, -9999.0, -32767.0, -32768.0, -99999.0, -999_999.0];
/// No sea is this many metres deep, so what is lower is no data too.
const DEEPEST: f64 = -11_000.0;
/// A tile is looked at whole up to this many cells, and a larger one in [`PATCHES`] by as many patches.
const WHOLE: usize = 512 * 512;
const PATCHES: usize = 4;
const PATCH_SIDE: usize = 128;
/// The rows that are tried first. Most rasters of heights show in these that they are no product.
const FIRST_ROWS: usize = 8;

pub struct Vetted<R, T> {
    stored: R,
    transform: T,
    /// Of each tile that has passed.
    levels: HashMap<usize, (Vertical, Option<Geoid>)>,
    doubts: Vec<Flaw>,
}

impl<R: Raster, T: Transform> Vetted<R, T> {
    pub fn new(stored: R, transform: T) -> Self {
        Self { stored, transform, levels: HashMap::new(), doubts: Vec::new() }
    }

    pub fn stored(&mut self) -> &mut R {
        &mut self.stored
    }

    /// The doubts about tiles that were read without a call of [`Self::flaw`].
    pub fn doubts(&self) -> &[Flaw] {
        &self.doubts
    }

    /// Checks a tile now. It can be read if it has no flaw, or one that is only a doubt.
    pub fn flaw(&mut self, tile: usize) -> Result<Option<Flaw>> {
        let label = self.stored.label(tile)?;
        let grid = self.stored.tiles()[tile];
        let crs = self.transform.crs(grid.srid)?;
        let content = self.content(tile, &label)?;
        if content.as_ref().is_some_and(|flaw| !flaw.is_doubt()) {
            return Ok(content);
        }
        let vertical = match Vertical::of(&label) {
            Ok(vertical) => vertical,
            Err(flaw) => return Ok(Some(flaw)),
        };
        let cell_size = cell_size(&grid, &crs);
        if cell_size.round() > LARGEST_CELL {
            return Ok(Some(Flaw::Coarse(cell_size)));
        }
        self.levels.insert(tile, (vertical, vertical.is_ellipsoidal.then(|| Geoid::new(grid, cell_size))));
        let is_unit_open = !vertical.is_stated && crs.is_projected && crs.unit != Some(1.0);
        Ok(content.or(is_unit_open.then_some(Flaw::UnstatedUnit)))
    }

    /// The most metres above the sea that a stored value stands for, anywhere on a tile.
    pub fn highest_of(&mut self, tile: usize, value: f64) -> Result<f64> {
        self.admit(tile)?;
        let Tile { columns, rows, .. } = self.stored.tiles()[tile];
        let mut highest = f64::NAN;
        for row in spread(rows, PATCHES, 1) {
            for column in spread(columns, PATCHES, 1) {
                highest = highest.max(self.metres(tile, vec![value], column, row.clone())?[0]);
            }
        }
        Ok(highest)
    }

    fn admit(&mut self, tile: usize) -> Result<()> {
        if self.levels.contains_key(&tile) {
            return Ok(());
        }
        match self.flaw(tile)? {
            Some(flaw) if !flaw.is_doubt() => {
                return Err(Error::invalid(format!("a raster of `terrain` {flaw}"), flaw.hint(R::HOW_TO_STATE)));
            }
            doubt => self.doubts.extend(doubt),
        }
        Ok(())
    }

    /// Why the tile may hold something other than heights.
    fn content(&mut self, tile: usize, label: &Label) -> Result<Option<Flaw>> {
        let trust = label.statement.trust;
        if label.bands >= 3 && (label.is_bytes || label.is_colour) {
            return Ok(Some(Flaw::Picture));
        } else if trust == Trust::Own {
            return Ok(None);
        } else if label.is_colour {
            return Ok(Some(Flaw::Picture));
        }
        let patches = self.patches(tile)?;
        let mut values = patches.iter().flat_map(|patch| &patch.values).filter(|value| !value.is_nan()).peekable();
        let is_channel = values.peek().is_some() && values.all(|&value| value == f64::from(value as u8));
        if label.bands >= 3 && is_channel {
            return Ok(Some(Flaw::Picture));
        }
        let named = label.names.iter().find_map(|name| names::product(name, patches.is_empty()));
        let is_vouched = trust == Trust::Folder;
        let may_be_rough =
            is_vouched || !label.unit.is_empty() || label.names.iter().any(|name| names::is_surface_model(name));
        match named.map(Flaw::Named).or_else(|| products::recognise(&patches)) {
            Some(flaw) if !flaw.is_doubt() => Ok(Some(flaw)),
            _ if label.is_bytes && !is_vouched => Ok(Some(Flaw::Bytes)),
            _ if !patches.is_empty() && self.has_bare_border(tile)? => {
                Ok(Some(Flaw::Shown("a map of slopes or the like")))
            }
            doubt => Ok(doubt.filter(|_| !may_be_rough)),
        }
    }

    /// Cells from all over the tile. None if some cell shows that it is no product.
    fn patches(&mut self, tile: usize) -> Result<Vec<Patch>> {
        let Tile { columns, rows, .. } = self.stored.tiles()[tile];
        let first_rows =
            spread(rows, FIRST_ROWS, 1).flat_map(|row| spread(columns, 1, WHOLE).map(move |x| (x, row.clone())));
        let (count, side) = if columns.saturating_mul(rows) <= WHOLE { (1, WHOLE) } else { (PATCHES, PATCH_SIDE) };
        let squares =
            spread(rows, count, side).flat_map(|rows| spread(columns, count, side).map(move |x| (x, rows.clone())));
        let mut patches = Vec::new();
        for ((columns, rows), is_kept) in first_rows.map(|own| (own, false)).chain(squares.map(|own| (own, true))) {
            interrupt::check();
            let patch = Patch { columns: columns.len(), values: self.values(tile, columns, rows)? };
            if patch.values.iter().any(|&value| products::rules_out_products(value)) {
                return Ok(Vec::new());
            }
            patches.extend(is_kept.then_some(patch));
        }
        Ok(patches)
    }

    /// Is just the outermost ring of cells without data? So is all that `gdaldem` works out from a cell's neighbours.
    fn has_bare_border(&mut self, tile: usize) -> Result<bool> {
        let Tile { columns, rows, .. } = self.stored.tiles()[tile];
        if columns.min(rows) < 8 {
            return Ok(false);
        }
        for (inset, is_bare) in [(0, true), (1, false)] {
            let [across, down] = [columns, rows].map(|count| inset..(count - inset).min(PATCH_SIDE));
            let sides = [
                (across.clone(), inset..inset + 1),
                (across, rows - inset - 1..rows - inset),
                (inset..inset + 1, down.clone()),
                (columns - inset - 1..columns - inset, down),
            ];
            for (columns, rows) in sides {
                if self.values(tile, columns, rows)?.iter().any(|value| value.is_nan() != is_bare) {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    fn values(&mut self, tile: usize, columns: Range<usize>, rows: Range<usize>) -> Result<Vec<f64>> {
        let mut values = self.stored.read(tile, columns, rows)?;
        // The least 32-bit integer and the least float are lower than any ground in any unit.
        let is_no_data = |value: f64| value < 0.0 && (value < -1e9 || NO_DATA.contains(&value));
        values.iter_mut().filter(|value| is_no_data(**value)).for_each(|value| *value = f64::NAN);
        Ok(values)
    }

    fn metres(
        &mut self,
        tile: usize,
        mut values: Vec<f64>,
        columns: Range<usize>,
        rows: Range<usize>,
    ) -> Result<Vec<f64>> {
        let (Vertical { scale, offset, .. }, geoid) = self.levels.get_mut(&tile).expect("the tile was admitted");
        for value in &mut values {
            let metres = *value * *scale + *offset;
            *value = if metres < DEEPEST { f64::NAN } else { metres };
        }
        if let Some(geoid) = geoid {
            values.iter_mut().zip(geoid.under(&self.transform, columns, rows)?).for_each(|(value, sea)| *value -= sea);
        }
        Ok(values)
    }
}

impl<R: Raster, T: Transform> Terrain for Vetted<R, T> {
    fn tiles(&self) -> &[Tile] {
        self.stored.tiles()
    }

    fn project(&self, srid: i32, coords: &mut [Coord]) -> Result<()> {
        self.stored.project(srid, coords)
    }

    fn read(&mut self, tile: usize, columns: Range<usize>, rows: Range<usize>) -> Result<Vec<f64>> {
        self.admit(tile)?;
        let values = self.values(tile, columns.clone(), rows.clone())?;
        self.metres(tile, values, columns, rows)
    }
}

/// Up to `count` ranges of up to `length`, evenly spread over `0..all`.
fn spread(all: usize, count: usize, length: usize) -> impl Iterator<Item = Range<usize>> {
    let count = count.min(all.div_ceil(length));
    let length = length.min(all);
    (0..count).map(move |index| (all - length) * (2 * index + 1) / (2 * count)).map(move |first| first..first + length)
}

/// The metres along the longer side of a cell, in the middle of the tile.
fn cell_size(tile: &Tile, crs: &Crs) -> f64 {
    let y = tile.centre().y;
    let [per_x, per_y] = match crs.ground {
        Ground::Spheroid(spheroid) => {
            let radians = std::f64::consts::TAU / spheroid.turn();
            [(y * radians).cos(), 1.0].map(|share| share * radians * EARTH.radius())
        }
        Ground::Plane if crs.is_web_mercator => [1.0 / (y / EARTH.radius()).cosh(); 2],
        // A PROJ string gives a unit other than the metre only by its name, and that is as good as always a foot.
        Ground::Plane => [crs.unit.unwrap_or(FOOT); 2],
    };
    let metres = |step: Coord| (step.x * per_x).hypot(step.y * per_y);
    metres(tile.column_step).max(metres(tile.row_step))
}
