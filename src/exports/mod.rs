//! The entry points of the GeoJSON, the map and the missions.

mod jsonb;
mod map;
mod release_0_1;
mod solution;
mod transform;

use crate::answer::count;
use crate::call::Call;
use crate::report::or_raise;
use crate::rows::Answer;
use crate::{crs, memory};
use jsonb::Jsonb;
use minstation_exports::{Mission, Missions, Options, in_wgs84};
use minstation_geometry::Result;
use minstation_operations::{Coordinates, Globe, Solution};
use pgrx::pg_sys::FunctionCallInfo;
use pgrx::prelude::*;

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
        let solution = or_raise(call.solution(jsonb::admit_legs)?);
        Some(Answer(or_raise(jsonb(&call, solution))))
    })
}

fn jsonb(call: &Call, solution: Solution) -> Result<pg_sys::Datum> {
    let plan = in_wgs84(solution, &Globe::drawn(call.postgis), "GeoJSON is")?;
    let mut json = Jsonb::of_legs(plan.legs.len());
    minstation_exports::geojson(&plan, &mut json)?;
    // A `jsonb` is its bytes after a length word, as a `bytea` is.
    Ok(json.bytes.into_datum().expect("bytes are not NULL"))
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
    let globe = Globe::flown(call.postgis);
    Some(missions.and_then(|missions| Ok(missions.of(in_wgs84(solution?, &globe, "missions are")?.legs))))
}
