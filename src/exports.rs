//! The entry points of the GeoJSON and the map. They take a solution that a user may have stored
//! or edited, so nothing in it is trusted.

#![allow(clippy::too_many_arguments, reason = "the signatures follow the SQL functions")]

use crate::arguments::{Ewkb, figure};
use crate::report::or_raise;
use crate::{crs, memory, settings};
use minstation_exports::Map;
use minstation_geometry::{Crs, Error, Ground, Leg, Plan, Request, Result};
use pgrx::prelude::*;

type Column<'a, T> = Option<Array<'a, T>>;

/// What the coordinates of an SRID are: `degrees`, a `projection`, or a `grid` that is on no globe.
#[pg_extern(sql = false)]
fn coordinates(srid: i32) -> &'static str {
    match or_raise(crs::lookup(srid)) {
        Crs { ground: Ground::Spheroid(_), .. } => "degrees",
        Crs { is_projected: true, .. } => "projection",
        _ => "grid",
    }
}

#[pg_extern(sql = false)]
fn geojson<'a>(
    srid: Option<i32>,
    parts: Column<'a, i32>,
    seqs: Column<'a, i32>,
    stations: Column<'a, &'a [u8]>,
    paths: Column<'a, &'a [u8]>,
    lengths: Column<'a, f64>,
) -> Option<String> {
    let srid = srid?;
    if coordinates(srid) == "grid" {
        or_raise(Err(Error::invalid(
            format!("GeoJSON is in WGS 84, but a solution with SRID {srid} has no place on the globe"),
            "Give the island its SRID with ST_SetSRID before planning, or use ST_AsGeoJSON for bare coordinates.",
        )))
    }
    Some(or_raise(legs(parts, seqs, stations, paths, lengths).and_then(|legs| minstation_exports::geojson(&legs))))
}

/// `srid` is the solution's own. `geom` and the legs may have been transformed from it.
#[pg_extern(sql = false)]
fn svg<'a>(
    geom: Ewkb,
    geom_srid: Option<i32>,
    srid: Option<i32>,
    parts: Column<'a, i32>,
    seqs: Column<'a, i32>,
    stations: Column<'a, &'a [u8]>,
    paths: Column<'a, &'a [u8]>,
    lengths: Column<'a, f64>,
    lower_bound: Option<i32>,
    optimal: Option<bool>,
    range: Option<f64>,
    width: Option<i32>,
) -> Option<String> {
    let (geom, geom_srid, srid, width) = (geom?, geom_srid?, srid?, width?);
    let draw = || {
        if geom_srid != srid {
            return Err(Error::invalid(
                format!("mixed SRIDs: the solution has SRID {srid}, but geom has SRID {geom_srid}"),
                "Pass the geometry that the solution was planned on.",
            ));
        }
        let coast = figure(geom)?;
        let ground = crs::lookup(coast.srid)?.ground;
        let shores = Request { limits: settings::limits(), ..Request::new(coast, ground) }.shores(&mut Vec::new())?;
        let plan = Plan {
            legs: legs(parts, seqs, stations, paths, lengths)?,
            lower_bound: count(lower_bound),
            optimal: optimal == Some(true),
            range: range.unwrap_or(0.0),
            epsilon: 0.0,
        };
        Map { shores: &shores, plan: &plan, ground, range_unit: crs::lookup(srid)?.unit }.svg(width)
    };
    Some(or_raise(memory::returning(draw)))
}

fn count(number: Option<i32>) -> usize {
    number.and_then(|number| number.try_into().ok()).unwrap_or(0)
}

fn legs<'a>(
    parts: Column<'a, i32>,
    seqs: Column<'a, i32>,
    stations: Column<'a, &'a [u8]>,
    paths: Column<'a, &'a [u8]>,
    lengths: Column<'a, f64>,
) -> Result<Vec<Leg>> {
    let (Some(parts), Some(seqs), Some(stations), Some(paths), Some(lengths)) = (parts, seqs, stations, paths, lengths)
    else {
        return Ok(Vec::new());
    };
    let malformed = || {
        Error::invalid("a leg of the solution has no station", "Pass a solution as a minstation function returned it.")
    };
    let rows = parts.iter().zip(seqs.iter()).zip(stations.iter().zip(paths.iter())).zip(lengths.iter());
    rows.map(|(((part, seq), (station, path)), length)| {
        let station = *figure(station.ok_or_else(malformed)?)?.points.first().ok_or_else(malformed)?;
        let path = path.map(figure).transpose()?.map_or(Vec::new(), |path| path.coords().collect());
        Ok(Leg { part: count(part), seq: count(seq), station, path, length: length.unwrap_or(0.0) })
    })
    .collect()
}
