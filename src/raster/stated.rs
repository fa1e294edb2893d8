//! The entry point by which a user says what a raster holds.

use super::tiles::Rasters;
use super::{call_with_terrain, layout, warn_of};
use crate::memory;
use crate::postgis::PostGis;
use crate::report::or_raise;
use crate::rows::Answer;
use minstation_geometry::{Error, Result, interrupt};
use minstation_operations::{Statement, Terrain, Tile, Vetted};
use pgrx::pg_sys::{Datum, FunctionCallInfo, Oid};
use pgrx::prelude::*;

/// Each takes 8 bytes, in each of three copies.
const MAX_CELLS: usize = 25_000_000;

#[pg_extern(sql = false)]
fn minstation_terrain(fcinfo: FunctionCallInfo) -> Option<Answer> {
    let mut call = call_with_terrain::<0>(fcinfo);
    memory::returning(|| {
        let raster = call.argument()?;
        let unit = call.text().map(String::from_utf8_lossy);
        let reference = call.text().map(String::from_utf8_lossy);
        let statement = or_raise(Statement::new(unit.as_deref(), reference.as_deref()));
        Some(or_raise(in_metres(call.postgis, raster, statement)))
    })
}

fn in_metres(postgis: &PostGis, (raster, declared): (Datum, Oid), statement: Statement) -> Result<Answer> {
    // SAFETY: `sql/raster` declares the argument as `raster`.
    let mut stored = unsafe { Rasters::new(postgis, raster, declared) }?;
    stored.statement = statement;
    let Tile { columns, rows, .. } = stored.tiles()[0];
    if columns * rows > MAX_CELLS {
        let message = format!("the raster has {} cells, and the limit is {MAX_CELLS}", columns * rows);
        return Err(Error::limit(message, "Cut it up with ST_Tile, or load it with raster2pgsql -t."));
    } else if columns * rows == 0 {
        return Ok(Answer(raster));
    }
    let mut wkb = layout::marked_header(stored.wkb(0)?);
    let mut terrain = Vetted::new(stored, postgis);
    for row in 0..rows {
        interrupt::check();
        wkb.extend(terrain.read(0, 0..columns, row..row + 1)?.into_iter().flat_map(layout::marked_cell));
    }
    warn_of(terrain.doubts());
    let from_wkb = postgis.function(c"st_rastfromwkb", &[pg_sys::BYTEAOID]);
    let wkb = wkb.into_datum().expect("bytes are not NULL");
    // SAFETY: the function takes a `bytea`, and gives a `raster`.
    Ok(Answer(unsafe { pg_sys::OidFunctionCall1Coll(from_wkb, Oid::INVALID, wkb) }))
}
