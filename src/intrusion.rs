//! The entry point that gives the part of a flight that is in a zone.

use crate::call::Call;
use crate::postgis::Spatial;
use crate::report::{self, or_raise};
use crate::rows::Answer;
use crate::{crs, memory, settings};
use minstation_geometry::{Figure, Result, ewkb};
use minstation_operations::{Bottom, intrusion};
use pgrx::pg_sys::FunctionCallInfo;
use pgrx::prelude::*;

/// A height that is NULL is unknown, and so the zone is at every height. A NULL answer would drop it from a `WHERE`.
#[pg_extern(sql = false)]
fn minstation_intrusion(fcinfo: FunctionCallInfo) -> Option<Answer> {
    let mut call = Call::new(fcinfo);
    memory::returning(|| {
        let path = call.spatial()?;
        let zone = call.spatial()?;
        let metres = call.value().unwrap_or(f64::NAN);
        let bottom = Bottom::named(metres, &String::from_utf8_lossy(call.text().unwrap_or_default()));
        let margin = call.value().unwrap_or(0.0);
        let ground = call.value().unwrap_or(f64::NAN);
        Some(call.return_spatial(&or_raise(lines(path, zone, bottom, margin, ground))))
    })
}

fn lines(path: Spatial, zone: Spatial, bottom: Bottom, margin: f64, ground: f64) -> Result<Vec<u8>> {
    let (path, heights) =
        path.with_linear_ewkb(|bytes| Ok((Figure::from_ewkb(bytes, &settings::limits())?, ewkb::heights(bytes))))?;
    let zone = zone.figure()?;
    let crs = crs::lookup(path.srid)?;
    let find = || intrusion((&path, &heights), (&zone, bottom), &crs, margin, ground, &settings::limits());
    let parts = report::catching_bugs(path.coords().next(), find)?;
    if heights.is_empty() {
        return Ok(ewkb::multiline(&parts.into_iter().map(|part| part.0).collect::<Vec<_>>(), path.srid));
    }
    let parts: Vec<_> = parts.iter().map(|(coords, heights)| (&coords[..], &heights[..])).collect();
    Ok(ewkb::multiline_with_heights(&parts, path.srid))
}
