//! The entry point that says whether a zone is low enough to matter.

use crate::call::Call;
use minstation_zones::{Envelope, binds};
use pgrx::pg_sys::FunctionCallInfo;
use pgrx::prelude::*;

/// NULL is passed on as a value that is unknown. A NULL answer would drop the zone from a `WHERE`.
#[pg_extern(sql = false)]
fn minstation_binds(fcinfo: FunctionCallInfo) -> bool {
    let mut call = Call::new(fcinfo);
    let bottom = call.value().unwrap_or(f64::NAN);
    let reference = String::from_utf8_lossy(call.text().unwrap_or_default());
    let ceiling = call.value().unwrap_or(f64::NAN);
    let highest_ground = call.value().unwrap_or(f64::NAN);
    binds(bottom, &reference, Envelope { ceiling, highest_ground })
}
