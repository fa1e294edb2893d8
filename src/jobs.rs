//! What `minstation_refresh` needs from compiled code: a plan that cannot fail, a fingerprint of
//! its inputs, and a progress report.

#![allow(clippy::too_many_arguments, reason = "the signatures follow the SQL functions")]

use crate::answer::{Answer, failure};
use crate::arguments::{Coast, Ewkb};
use minstation_geometry::Detail;
use pgrx::pg_sys::FunctionCallInfo;
use pgrx::prelude::*;
use xxhash_rust::xxh3::xxh3_128;

const PROGRESS_MICROSECONDS: i64 = 3_000_000;

/// A parallel worker cannot catch an error, so a row's failure comes back as a value.
#[pg_extern(sql = false)]
fn try_plan(
    geom: Ewkb,
    range: Option<f64>,
    required: Ewkb,
    allowed: Ewkb,
    forbidden: Ewkb,
    snap: Option<f64>,
    is_geography: Option<bool>,
    fcinfo: FunctionCallInfo,
) -> Answer {
    let (Some(geom), Some(range)) = (geom, range) else {
        return failure(fcinfo, if geom.is_none() { "the geometry is NULL" } else { "the range is NULL" });
    };
    match Coast::new(geom, [required, allowed, forbidden], snap, is_geography).fewest(range, Detail::Paths) {
        Ok(solved) => solved.summary(fcinfo),
        Err(error) => failure(fcinfo, &error.message),
    }
}

/// The same on every machine, so that a restored table of plans is still up to date.
#[pg_extern(sql = false)]
fn fingerprint(
    version: Option<&[u8]>,
    geom: Ewkb,
    range: Option<f64>,
    required: Ewkb,
    allowed: Ewkb,
    forbidden: Ewkb,
    snap: Option<f64>,
    is_geography: Option<bool>,
) -> Vec<u8> {
    let figures = [version, geom, required, allowed, forbidden].map(|bytes| bytes.map(xxh3_128));
    let numbers = [range, snap, is_geography.map(f64::from)].map(|number| number.map(|number| number.to_bits().into()));
    let mut digests = Vec::with_capacity(8 * 17);
    for digest in figures.into_iter().chain(numbers) {
        digests.push(u8::from(digest.is_some()));
        digests.extend(digest.unwrap_or(0).to_le_bytes());
    }
    xxh3_128(&digests).to_le_bytes().to_vec()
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
