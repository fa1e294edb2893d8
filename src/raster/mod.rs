//! The entry points of the second extension, `minstation_raster`, which `sql/raster` declares.
//!
//! It finds the functions of `postgis_raster` when it is called, so the library loads without them.

mod layout;
mod link;
mod stated;
mod survey;
mod tiles;

use crate::call::Call;
use crate::exports::datum;
use crate::postgis::{PostGis, Spatial};
use crate::report::{self, or_raise};
use crate::rows::Answer;
use crate::wording::Sql;
use crate::{memory, statement};
use minstation_geometry::{Coord, Error, Result, ewkb};
use minstation_operations::{Clearance, Flaw, Gap, Raster, Terrain, Tile, Vetted, only_line, profile};
use pgrx::pg_sys::panic::ErrorReport;
use pgrx::pg_sys::{Datum, FunctionCallInfo, Oid};
use pgrx::prelude::*;
use std::collections::BTreeMap;
use tiles::Rasters;

/// The call of a function whose argument number `TERRAIN`, from 0, is a `raster` or a `raster[]`.
fn call_with_terrain<'a, const TERRAIN: usize>(fcinfo: FunctionCallInfo) -> Call<'a> {
    Call::finding(fcinfo, |function, types| PostGis::owning(tiles::raster_type(types[TERRAIN]), function))
}

#[pg_extern(sql = false)]
fn minstation_profile(fcinfo: FunctionCallInfo) -> Option<Answer> {
    let mut call = call_with_terrain::<1>(fcinfo);
    memory::returning(|| {
        let (track, terrain) = (call.spatial()?, call.argument()?);
        let (altitude, width, ceiling, sea) = (call.value()?, call.value()?, call.value()?, call.value()?);
        Some(or_raise(answer(&call, track, terrain, Clearance { altitude, width, ceiling, sea })))
    })
}

fn answer(call: &Call, track: Spatial, (terrain, declared): (Datum, Oid), clearance: Clearance) -> Result<Answer> {
    let (postgis, figure) = (call.postgis, track.figure()?);
    let (srid, track) = (figure.srid, only_line("track", figure)?);
    // SAFETY: `sql/raster` declares the argument as `raster` or `raster[]`.
    let mut terrain = Vetted::new(unsafe { Rasters::new(postgis, terrain, declared) }?, postgis);
    let found =
        report::catching_bugs(track.first().copied(), || profile(&track, srid, postgis, &mut terrain, clearance))?;
    report_gap(found.gap)?;
    warn_of(terrain.doubts());
    check_datums(postgis, terrain.tiles(), srid, &track);
    found.caution().into_iter().for_each(report::caution);
    let path = postgis.geometry.value(&ewkb::line_with_heights(&found.path, &found.heights, srid));
    Ok(call.return_row([Some(path), found.climb.into_datum(), found.unknown.into_datum()]))
}

/// A void is an error. An edge is only a warning, since the caller chose the tiles.
fn report_gap(gap: Option<Gap>) -> Result<()> {
    match gap {
        Some(void @ Gap::Void(_)) => return Err(void.error()),
        Some(edge @ Gap::Edge(_)) => warn_with("the edge of the terrain", Some(edge.error())),
        None => {}
    }
    Ok(())
}

/// Warns if `places`, which are in the system `srid`, may lie off their true place on the tiles.
fn check_datums(postgis: &PostGis, tiles: &[Tile], srid: i32, places: &[Coord]) {
    // Two systems on one datum agree with each other, shifted or not.
    let corners: BTreeMap<_, _> = tiles.iter().map(|tile| (tile.srid, tile.corner)).collect();
    for (other, corner) in corners.into_iter().filter(|&(other, _)| other != srid) {
        datum::check(postgis, srid, places.iter().copied());
        datum::check(postgis, other, std::iter::once(corner));
    }
}

/// A tile is a small sample, and many good ones leave such a doubt. So it does not stop a query, as it does the command.
fn warn_of(doubts: &[Flaw]) {
    for doubt in doubts {
        let kind = if *doubt == Flaw::UnstatedUnit { "the unit of the terrain" } else { "the content of the terrain" };
        let message = format!("a raster of terrain {doubt}. It is read as metres above the sea");
        warn_once(kind, message, doubt.hint(Rasters::HOW_TO_STATE));
    }
}

fn warn_with(kind: &'static str, warning: Option<Error>) {
    if let Some(Error { message, hint, .. }) = warning.map(|warning| warning.worded(&Sql)) {
        warn_once(kind, message.into(), hint.into());
    }
}

fn warn_once(kind: &'static str, message: String, hint: String) {
    if statement::is_first(kind) {
        ErrorReport::new(PgSqlErrorCode::ERRCODE_WARNING, message, "minstation")
            .set_detail("Only the first such case in a statement is reported.")
            .set_hint(hint)
            .report(PgLogLevel::WARNING);
    }
}
