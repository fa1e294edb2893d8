//! What `minstation_refresh` needs from compiled code: a plan that cannot fail, a fingerprint of
//! its inputs, and a progress report.

use crate::answer::{Solved, failure};
use crate::arguments::{Coast, Rules};
use crate::call::Call;
use crate::postgis::Spatial;
use crate::rows::Answer;
use crate::wording::Sql;
use minstation_geometry::{Detail, Result};
use pgrx::pg_sys::FunctionCallInfo;
use pgrx::prelude::*;
use xxhash_rust::xxh3::xxh3_128;

const PROGRESS_MICROSECONDS: i64 = 3_000_000;

#[pg_extern(sql = false)]
pub fn minstation_try_plan(fcinfo: FunctionCallInfo) -> Answer {
    attempt(Call::new(fcinfo), |coast, range| coast.fewest(range, Detail::Paths))
}

/// A parallel worker cannot catch an error, so a row's failure comes back as a value.
pub fn attempt(mut call: Call, solve: impl FnOnce(Coast, f64) -> Result<Solved>) -> Answer {
    let Some(coast) = call.coast() else { return failure(&call, "the geometry is NULL") };
    let Some(range) = call.value() else { return failure(&call, "the range is NULL") };
    match solve(coast.under(call.rules()), range) {
        Ok(solved) => solved.summary(&call),
        Err(error) => failure(&call, &error.worded(&Sql).message),
    }
}

/// The same on every machine of one byte order, so that a restored table of plans is still up to date.
#[pg_extern(sql = false)]
pub fn minstation_fingerprint(fcinfo: FunctionCallInfo) -> Answer {
    let mut call = Call::new(fcinfo);
    let (version, coast, range) = (call.text(), call.coast(), call.value());
    let Rules { figures: rules, snap, has_arcs } = call.rules();
    let figure = |value: Option<Spatial>| value.map(|value| value.with_ewkb(xxh3_128));
    let number = |value: Option<f64>| value.map(|value| u128::from(value.to_bits()));

    let mut digests = vec![version.map(xxh3_128), figure(coast.map(|coast| coast.geom))];
    digests.extend(rules.map(figure));
    digests.extend([range, snap, Some(has_arcs.into())].map(number));
    // A coast without layers has the plan of its island, and so its fingerprint too.
    if let Some(Coast { layers, gap, .. }) = coast
        && (gap.is_some() || layers.iter().any(Option::is_some))
    {
        digests.extend(layers.map(figure).into_iter().chain([number(gap)]));
    }
    let marked =
        |digest: Option<u128>| [u8::from(digest.is_some())].into_iter().chain(digest.unwrap_or(0).to_le_bytes());
    call.return_bytes(&xxh3_128(&digests.into_iter().flat_map(marked).collect::<Vec<_>>()).to_le_bytes())
}

/// Counts its calls within one query, and reports every few seconds. It runs in the leader, on
/// the rows that the workers hand in.
#[pg_extern(sql = false)]
fn progress(total: i64, fcinfo: FunctionCallInfo) -> bool {
    // SAFETY: `fcinfo` is valid, nothing else uses this function's `fn_extra`, and the rest reads clocks.
    let (mut state, now) = unsafe {
        (
            pgrx::pg_func_extra(fcinfo, || (0_i64, pg_sys::GetCurrentStatementStartTimestamp())),
            pg_sys::GetCurrentTimestamp(),
        )
    };
    let (done, reported) = &mut *state;
    *done += 1;
    if now - *reported >= PROGRESS_MICROSECONDS {
        *reported = now;
        notice!("minstation_refresh: {done} of {total} rows done");
    }
    true
}
