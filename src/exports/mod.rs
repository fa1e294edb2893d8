//! The entry points of the GeoJSON, the map and the missions.

mod globe;
mod map;
mod release_0_1;
mod solution;

use crate::answer::count;
use crate::call::Call;
use crate::report::or_raise;
use crate::rows::Answer;
use crate::{crs, memory};
use globe::{Coordinates, Globe};
use minstation_exports::{Mission, Missions, Options};
use minstation_geometry::{Error, Leg, Result};
use pgrx::pg_sys::FunctionCallInfo;
use pgrx::prelude::*;
use solution::Solution;

/// The metres of a projected edge that are taken as one arc. In a national grid, the track then
/// strays by a few decimetres on a drawing, and by well under a millimetre in flight.
const DRAWN_PIECE: f64 = 10_000.0;
const FLOWN_PIECE: f64 = 100.0;

/// What the coordinates of an SRID are: `degrees`, a `projection`, or a `grid` that is on no globe.
#[pg_extern(sql = false)]
fn coordinates(srid: i32) -> &'static str {
    match Coordinates::of(&or_raise(crs::lookup(srid))) {
        Coordinates::Degrees => "degrees",
        Coordinates::Projection => "projection",
        Coordinates::Grid => "grid",
    }
}

#[pg_extern(sql = false)]
fn minstation_geojson(fcinfo: FunctionCallInfo) -> Option<Answer> {
    let mut call = Call::new(fcinfo);
    memory::returning(|| {
        let solution = or_raise(call.solution(minstation_exports::admit_legs)?);
        Some(Answer(or_raise(jsonb(&call, solution))))
    })
}

fn jsonb(call: &Call, solution: Solution) -> Result<pg_sys::Datum> {
    let legs = in_wgs84(call, solution, "GeoJSON is", DRAWN_PIECE)?;
    // A `jsonb` is its bytes after a length word, as a `bytea` is.
    Ok(minstation_exports::geojson(&legs)?.into_datum().expect("bytes are not NULL"))
}

#[pg_extern(sql = false)]
fn minstation_svg(fcinfo: FunctionCallInfo) -> Option<String> {
    let mut call = Call::new(fcinfo);
    memory::returning(|| {
        let (coast, solution, width) = (call.coast()?, call.solution(|_| Ok(()))?, call.value()?);
        Some(or_raise(solution.and_then(|solution| map::draw(&call, coast, None, solution, width))))
    })
}

#[pg_extern(sql = false)]
fn minstation_missions(fcinfo: FunctionCallInfo) -> Answer {
    let mut call = Call::new(fcinfo);
    memory::returning(|| {
        let missions = missions(&mut call).map(or_raise).into_iter().flatten().map(or_raise);
        call.return_set(missions.map(|Mission { part, seq, name, content }| {
            [count(part), count(seq), name.into_datum(), content.into_datum()]
        }))
    })
}

fn missions(call: &mut Call) -> Option<Result<impl Iterator<Item = Result<Mission>> + use<>>> {
    let (solution, format) = (call.solution(|_| Ok(()))?, String::from_utf8_lossy(call.text()?));
    let (altitude, speed, tolerance) = (call.value()?, call.value(), call.value()?);
    let aircraft = call.text().map(String::from_utf8_lossy);
    let missions =
        Missions::new(Options { format: &format, altitude, speed, tolerance, aircraft: aircraft.as_deref() });
    Some(missions.and_then(|missions| Ok(missions.of(in_wgs84(call, solution?, "missions are", FLOWN_PIECE)?))))
}

fn in_wgs84(call: &Call, solution: Solution, subject: &str, piece: f64) -> Result<Vec<Leg>> {
    let srid = solution.srid;
    if !solution.plan.legs.is_empty() && Coordinates::of(&crs::lookup(srid)?) == Coordinates::Grid {
        return Err(Error::invalid(
            format!("{subject} in WGS 84, but a solution with SRID {srid} has no place on the globe"),
            "Give the island its SRID with ST_SetSRID before planning. ST_AsGeoJSON writes bare coordinates.",
        ));
    }
    Ok(solution.on(&Globe { postgis: call.postgis, keeps_degrees: false, piece })?.legs)
}
