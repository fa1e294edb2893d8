//! The exports that the script of 0.1.0 names. It takes a solution apart in SQL, and passes its legs
//! as columns that are already transformed.

use super::solution::{Row, stored_legs};
use crate::call::Call;
use crate::memory;
use crate::report::or_raise;
use minstation_geometry::{Figure, Result};
use minstation_operations::{Proof, Solution};
use pgrx::pg_sys::FunctionCallInfo;
use pgrx::prelude::*;
use std::ffi::CStr;

/// The arguments `srid`, `parts`, `seqs`, `stations`, `paths` and `lengths`, and then those of the
/// proof, if the function has them.
fn solution(call: &mut Call) -> Option<Solution> {
    let srid = call.value()?;
    let [parts, seqs] = [(); 2].map(|()| call.numbers().into_iter().flat_map(|array| array.elements));
    let [stations, paths] = [(); 2].map(|()| call.spatials().into_iter().flat_map(|array| array.elements));
    let lengths = call.numbers().into_iter().flat_map(|array| array.elements);
    let columns = parts.zip(seqs).zip(stations.zip(paths)).zip(lengths);
    let rows = columns.map(|(((part, seq), (station, path)), length)| Row { part, seq, station, path, length });
    let legs = or_raise(stored_legs(rows).collect::<Result<Vec<_>>>());
    let proof = Proof { lower_bound: call.value(), optimal: call.value(), range: call.value(), epsilon: None };
    // In 0.1.0 each leg has a station of its own.
    let points = legs.iter().filter_map(|leg| leg.station.as_ref()?.points.first().copied()).collect();
    Some(or_raise(Solution::new(&Figure { srid, points, ..Figure::default() }, legs.into_iter().map(Ok), proof)))
}

#[pg_extern(sql = false)]
fn geojson(fcinfo: FunctionCallInfo) -> Option<String> {
    let mut call = Call::new(fcinfo);
    let solution = solution(&mut call)?;
    let jsonb = or_raise(super::jsonb(&call, solution)).cast_mut_ptr::<pg_sys::Jsonb>();
    // SAFETY: the value was just made, with a whole length word, and its text is ASCII.
    let text = unsafe { CStr::from_ptr(pg_sys::JsonbToCString(std::ptr::null_mut(), &raw mut (*jsonb).root, -1)) };
    Some(text.to_string_lossy().into_owned())
}

#[pg_extern(sql = false)]
fn svg(fcinfo: FunctionCallInfo) -> Option<String> {
    let mut call = Call::new(fcinfo);
    let (coast, srid) = (call.coast()?, call.value()?);
    let solution = solution(&mut call)?;
    let width = call.value()?;
    Some(or_raise(memory::returning(|| super::map::Subject::plan(coast, solution).draw(&call, Some(srid), width))))
}
