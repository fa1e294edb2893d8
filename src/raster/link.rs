//! The entry point that finds where a flight loses its radio link.

use super::tiles::Rasters;
use super::{call_with_terrain, check_datums, report_gap, warn_of, warn_with};
use crate::call::Call;
use crate::postgis::Spatial;
use crate::report::{self, or_raise};
use crate::rows::Answer;
use crate::{memory, settings};
use minstation_geometry::{Figure, Result, ewkb};
use minstation_operations::{Clearance, Radio, Terrain, Vetted, lost_link, only_line};
use pgrx::pg_sys::{Datum, FunctionCallInfo, Oid};
use pgrx::prelude::*;

#[pg_extern(sql = false)]
fn minstation_link(fcinfo: FunctionCallInfo) -> Option<Answer> {
    let mut call = call_with_terrain::<1>(fcinfo);
    memory::returning(|| {
        let path = call.spatial()?;
        let terrain = call.argument()?;
        let radio = Radio { radius: call.value(), mast: call.value()?, frequency: call.value()? };
        Some(or_raise(answer(&call, path, terrain, radio)))
    })
}

fn answer(call: &Call, path: Spatial, (terrain, declared): (Datum, Oid), radio: Radio) -> Result<Answer> {
    let postgis = call.postgis;
    let (figure, heights) =
        path.with_linear_ewkb(|bytes| Ok((Figure::from_ewkb(bytes, &settings::limits())?, ewkb::heights(bytes))))?;
    let srid = figure.srid;
    let path = only_line("path", figure)?;
    // SAFETY: `sql/raster` declares the argument as `raster` or `raster[]`.
    let mut terrain = Vetted::new(unsafe { Rasters::new(postgis, terrain, declared) }?, postgis);
    let sea = Clearance::default().sea;
    let lost = report::catching_bugs(path.first().copied(), || {
        lost_link(&path, &heights, srid, postgis, &mut terrain, radio, sea)
    })?;
    report_gap(lost.gap)?;
    warn_with("the frequency", radio.warning());
    warn_of(terrain.doubts());
    check_datums(postgis, terrain.tiles(), srid, &path);
    let lines: Vec<_> = lost.lines.iter().map(|line| (&line.path[..], &line.heights[..])).collect();
    let lines = postgis.geometry.value(&ewkb::multiline_with_heights(&lines, srid));
    Ok(call.return_row([Some(lines), lost.length.into_datum()]))
}
