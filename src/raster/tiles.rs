//! A `raster` or a `raster[]` as terrain. Of a tile that is not near the track, only the header is read.

use super::layout;
use crate::call::elements;
use crate::crs;
use crate::exports::transform;
use crate::postgis::{PostGis, catching_refusal};
use minstation_geometry::{Coord, Error, Result, Wording};
use minstation_operations::{Label, Raster, Statement, Terrain, Tile, Trust, WGS84};
use pgrx::pg_sys::{self, Datum, Oid, varlena};
use std::collections::VecDeque;
use std::ops::Range;

/// The tiles that stay open. A track needs four at a corner. A site needs all within its radius, so more than that stay
/// open while they are small.
const ALWAYS_OPEN: usize = 16;
const MOST_OPEN: usize = 256;
const MOST_OPEN_CELLS: usize = 4_000_000;

pub struct Rasters<'a> {
    postgis: &'a PostGis,
    as_wkb: Oid,
    tiles: Vec<Tile>,
    values: Vec<Datum>,
    /// What the caller says of them.
    pub statement: Statement,
    /// The index and the WKB of each open tile, oldest first.
    open: VecDeque<(usize, *mut varlena)>,
}

/// The type `raster`, given that or its array.
pub fn raster_type(declared: Oid) -> Oid {
    // SAFETY: it reads the catalog.
    Some(unsafe { pg_sys::get_element_type(declared) }).filter(|&element| element != Oid::INVALID).unwrap_or(declared)
}

impl<'a> Rasters<'a> {
    /// # Safety
    /// `terrain` is of the type `declared`, which is `raster` or `raster[]`, and outlives the result.
    pub unsafe fn new(postgis: &'a PostGis, terrain: Datum, declared: Oid) -> Result<Self> {
        let raster = raster_type(declared);
        unsafe {
            let values: Vec<Datum> =
                if raster == declared { vec![terrain] } else { elements(terrain).flatten().collect() };
            let tile = |value: &Datum| {
                let header = pg_sys::pg_detoast_datum_slice(value.cast_mut_ptr(), 0, layout::HEADER_BYTES as i32);
                let tile = layout::tile(pgrx::varlena_to_byte_slice(header));
                pg_sys::pfree(header.cast());
                tile
            };
            let tiles = values.iter().map(tile).collect::<Result<_>>()?;
            let as_wkb = postgis.function(c"st_aswkb", &[raster, pg_sys::BOOLOID]);
            Ok(Self { postgis, as_wkb, tiles, values, statement: Statement::default(), open: VecDeque::new() })
        }
    }

    fn is_full(&self) -> bool {
        let cells = self.open.iter().map(|&(tile, _)| self.tiles[tile].columns * self.tiles[tile].rows);
        self.open.len() >= MOST_OPEN || (self.open.len() >= ALWAYS_OPEN && cells.sum::<usize>() > MOST_OPEN_CELLS)
    }

    pub fn wkb(&mut self, tile: usize) -> Result<&[u8]> {
        let known = self.open.iter().rfind(|open| open.0 == tile).map(|open| open.1);
        // SAFETY: the function takes a raster and a boolean. It gives a new `bytea`, which is freed only here.
        unsafe {
            if let Some(wkb) = known {
                return Ok(pgrx::varlena_to_byte_slice(wkb));
            }
            while self.is_full() {
                self.open.pop_front().into_iter().for_each(|(_, oldest)| pg_sys::pfree(oldest.cast()));
            }
            // Fetched first, so that all that can be refused below is a band that is kept in a file.
            let (value, read_files) = (self.values[tile].cast_mut_ptr(), Datum::from(true));
            let raster = pg_sys::pg_detoast_datum(value);
            let wkb =
                catching_refusal(|| pg_sys::OidFunctionCall2Coll(self.as_wkb, Oid::INVALID, raster.into(), read_files));
            if raster != value {
                pg_sys::pfree(raster.cast());
            }
            let wkb = wkb.map_err(|cause| {
                Error::invalid(
                    Wording::verbatim(format!("a raster of terrain cannot be read: {}", cause.escape_default())),
                    "A band that is kept in a file needs that file, postgis.enable_outdb_rasters and postgis.gdal_enabled_drivers.",
                )
            })?;
            self.open.push_back((tile, wkb.cast_mut_ptr()));
            Ok(pgrx::varlena_to_byte_slice(wkb.cast_mut_ptr()))
        }
    }
}

impl Terrain for Rasters<'_> {
    fn tiles(&self) -> &[Tile] {
        &self.tiles
    }

    fn project(&self, srid: i32, coords: &mut [Coord]) -> Result<()> {
        transform::between(self.postgis, WGS84, srid, coords)
    }

    fn read(&mut self, tile: usize, columns: Range<usize>, rows: Range<usize>) -> Result<Vec<f64>> {
        let width = self.tiles[tile].columns;
        layout::heights(self.wkb(tile)?, width, columns, rows)
    }
}

impl Raster for Rasters<'_> {
    const HOW_TO_STATE: &'static str =
        "State the unit of its heights, as in minstation_terrain(rast, 'm') or (rast, 'ft').";

    fn label(&mut self, tile: usize) -> Result<Label> {
        let mut label = layout::label(self.wkb(tile)?)?;
        // A marked band is in metres above the sea, whatever its SRID says.
        if label.statement.trust == Trust::None {
            label.system = crs::system(self.tiles[tile].srid)?.map(|own| own.definition.join(" ")).unwrap_or_default();
        }
        if self.statement.trust != Trust::None {
            label.statement = Statement { unit: self.statement.unit.or(label.statement.unit), ..self.statement };
        }
        Ok(label)
    }
}
