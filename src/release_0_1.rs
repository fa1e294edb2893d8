//! The symbols that the script of 0.1.0 names, so that this library serves a database that is not
//! yet upgraded. They take the same arguments as their successors, with EWKB for geometry.
//!
//! The successors have other names. A session that loaded 0.1.0 before the upgrade then gets an
//! error, where it would have taken a geometry for EWKB.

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
