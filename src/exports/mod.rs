//! The entry points of the GeoJSON and the map, and what all exports share.

pub mod datum;
mod jsonb;
mod map;
mod missions;
mod release_0_1;
mod solution;
pub mod transform;

use crate::call::Call;
use crate::report::or_raise;
use crate::rows::Answer;
use crate::{crs, memory};
use jsonb::Jsonb;
use minstation_exports::in_wgs84;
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
    datum::check_solution(call.postgis, &solution);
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
        Some(or_raise(solution.and_then(|solution| map::Subject::plan(coast, solution).draw(&call, None, width))))
    })
}
