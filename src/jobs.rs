//! What a refresh needs from compiled code: a plan or a patrol that cannot fail, a fingerprint of
//! its inputs, and a progress report.

use crate::answer::{Solved, failure};
use crate::arguments::{Coast, Rules};
use crate::call::Call;
use crate::patrols::Watch;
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

#[pg_extern(sql = false)]
fn minstation_try_patrol(fcinfo: FunctionCallInfo) -> Answer {
    let mut call = Call::new(fcinfo);
    match try_row(&mut call, |call, coast, range| Watch::read(call).patrol(coast, range)) {
        Ok(patrolled) => {
            let [solution, blind_spots, watched] = patrolled.fields(&call, 1);
            call.return_row([None, solution, blind_spots, watched])
        }
        Err(message) => call.return_row([message.into_datum(), None, None, None]),
    }
}

/// An `_minstation_answer` with the plan that `solve` finds, or with its error.
pub fn attempt(mut call: Call, solve: impl FnOnce(Coast, f64) -> Result<Solved>) -> Answer {
    match try_row(&mut call, |_, coast, range| solve(coast, range)) {
        Ok(solved) => solved.summary(&call),
        Err(message) => failure(&call, &message),
    }
}

/// Solves for the arguments `geom`, `range` and the rules. A parallel worker cannot catch an error, so a
/// row's failure comes back as a message.
fn try_row<'a, T>(
    call: &mut Call<'a>,
    solve: impl FnOnce(&mut Call<'a>, Coast<'a>, f64) -> Result<T>,
) -> std::result::Result<T, String> {
    let coast = call.coast().ok_or("the geometry is NULL")?;
    let range = call.value().ok_or("the range is NULL")?;
    let coast = coast.under(call.rules());
    solve(call, coast, range).map_err(|error| error.worded(&Sql).message.into())
}

#[pg_extern(sql = false)]
pub fn minstation_fingerprint(fcinfo: FunctionCallInfo) -> Answer {
    let mut call = Call::new(fcinfo);
    let digests = plan_digests(&mut call);
    fingerprint(&call, digests)
}

#[pg_extern(sql = false)]
fn minstation_patrol_fingerprint(fcinfo: FunctionCallInfo) -> Answer {
    let mut call = Call::new(fcinfo);
    let mut digests = plan_digests(&mut call);
    let Watch { lengths, water, land } = Watch::read(&mut call);
    digests.extend(lengths.map(number).into_iter().chain([water.map(xxh3_128), figure(land)]));
    fingerprint(&call, digests)
}

/// A hash of one argument. None is NULL.
type Digest = Option<u128>;

fn figure(value: Option<Spatial>) -> Digest {
    value.map(|value| value.with_ewkb(xxh3_128))
}

fn number(value: Option<f64>) -> Digest {
    value.map(|value| u128::from(value.to_bits()))
}

/// Of the arguments `version`, `geom`, `range` and the rules.
fn plan_digests(call: &mut Call) -> Vec<Digest> {
    let (version, coast, range) = (call.text(), call.coast(), call.value());
    let Rules { figures: rules, snap, has_arcs } = call.rules();
    let mut digests = vec![version.map(xxh3_128), figure(coast.map(|coast| coast.geom))];
    digests.extend(rules.map(figure));
    digests.extend([range, snap, Some(has_arcs.into())].map(number));
    // A coast without layers has the plan of its island, and so its fingerprint too.
    if let Some(Coast { layers, gap, .. }) = coast
        && (gap.is_some() || layers.iter().any(Option::is_some))
    {
        digests.extend(layers.map(figure).into_iter().chain([number(gap)]));
    }
    digests
}

/// The same on every machine of one byte order, so that a restored table of plans is still up to date.
fn fingerprint(call: &Call, digests: Vec<Digest>) -> Answer {
    let marked = |digest: Digest| [u8::from(digest.is_some())].into_iter().chain(digest.unwrap_or(0).to_le_bytes());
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
