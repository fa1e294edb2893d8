//! The symbols that the script of 0.1.0 names, so that this library serves a database that is not
//! yet upgraded. They take the same arguments as their successors, with EWKB for geometry.
//!
//! The successors have other names. A session that loaded 0.1.0 before the upgrade then gets an
//! error, where it would have taken a geometry for EWKB.

use crate::call::Call;
use crate::report::or_raise;
use crate::rows::Answer;
use crate::{jobs, solvers};
use pgrx::pg_sys::FunctionCallInfo;
use pgrx::prelude::*;

macro_rules! forward {
    ($($old:ident => $new:path,)*) => {$(
        #[pg_extern(sql = false)]
        fn $old(fcinfo: FunctionCallInfo) -> Option<Answer> {
            $new(fcinfo).into()
        }
    )*};
}

forward! {
    opt => solvers::minstation_opt,
    hull => solvers::minstation_hull,
    plan => solvers::minstation_plan,
    mindistance => solvers::minstation_mindistance,
    tradeoff => solvers::minstation_tradeoff,
    approx => solvers::minstation_approx,
    section => solvers::minstation_section,
    route => solvers::minstation_route,
    path => solvers::minstation_path,
    try_plan => jobs::minstation_try_plan,
    fingerprint => jobs::minstation_fingerprint,
}

/// Behind `_minstation_ewkb`, which only the internal functions of 0.1.0 call.
#[pg_extern(sql = false)]
fn minstation_ewkb(fcinfo: FunctionCallInfo) -> Option<Answer> {
    let mut call = Call::new(fcinfo);
    Some(or_raise(call.spatial()?.with_linear_ewkb(|ewkb| Ok(call.return_bytes(ewkb)))))
}
