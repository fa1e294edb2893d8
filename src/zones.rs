//! The entry point that reads published zones.

use crate::call::Call;
use crate::report::or_raise;
use crate::rows::{Answer, Field};
use crate::wording::Sql;
use crate::{encoding, memory, settings};
use minstation_geometry::{Host, Result, ewkb};
use minstation_zones::{Doubt, Period, Timestamp, Zone};
use pgrx::pg_sys::panic::ErrorReport;
use pgrx::pg_sys::{Datum, FunctionCallInfo, Oid};
use pgrx::prelude::*;
use std::ffi::{CStr, CString};

/// This many doubts get a notice each. The rest share one.
const MOST_NOTICES: usize = 20;

#[pg_extern(sql = false)]
fn minstation_zones(fcinfo: FunctionCallInfo) -> Answer {
    let mut call = Call::new(fcinfo);
    memory::returning(|| {
        let mut doubts = Vec::new();
        let read =
            |(datum, type_oid)| minstation_zones::read(document(datum, type_oid)?, &settings::limits(), &mut doubts);
        let zones = call.argument().map(read).map(or_raise).unwrap_or_default();
        notify(&doubts);
        let mut periods = Periods::new();
        call.return_set(zones.into_iter().map(|Zone { id, name, restriction, bottom, top, during, area }| {
            [
                id.as_deref().and_then(encoding::text),
                name.as_deref().and_then(encoding::text),
                encoding::text(&restriction),
                bottom.metres.into_datum(),
                bottom.reference.name().into_datum(),
                top.metres.into_datum(),
                top.reference.name().into_datum(),
                periods.value(&during),
                Some(call.postgis.geometry.value(&ewkb::area(&area, Zone::SRID))),
            ]
        }))
    })
}

/// The bytes of a `bytea`, or a `text` or a `jsonb` in UTF-8. One that is too large is not even fetched.
fn document<'a>(datum: Datum, type_oid: Oid) -> Result<&'a [u8]> {
    // SAFETY: all three types have a variable length, and `text` is laid out like `bytea`. The copies last for the call.
    unsafe {
        minstation_zones::admit_bytes(pg_sys::toast_raw_datum_size(datum) - pg_sys::VARHDRSZ)?;
        let bytes = || <&[u8]>::from_datum(datum, false).unwrap_or_default();
        Ok(match type_oid {
            pg_sys::BYTEAOID => bytes(),
            pg_sys::TEXTOID => encoding::in_utf8(bytes()),
            _ => {
                let text = pgrx::direct_function_call::<&CStr>(pg_sys::jsonb_out, &[Some(datum)]);
                encoding::in_utf8(text.unwrap_or_default().to_bytes())
            }
        })
    }
}

fn notify(doubts: &[Doubt]) {
    let notice = |message: String| {
        ErrorReport::new(PgSqlErrorCode::ERRCODE_SUCCESSFUL_COMPLETION, message, "minstation").set_hint(Doubt::HINT)
    };
    let (first, rest) = doubts.split_at(doubts.len().min(MOST_NOTICES));
    first.iter().for_each(|doubt| notice(Sql.word(&doubt.message)).report(PgLogLevel::NOTICE));
    if !rest.is_empty() {
        let list: Vec<String> = rest.iter().map(|doubt| Sql.word(&doubt.message)).collect();
        notice("more is in doubt in this document".into()).set_detail(list.join("\n")).report(PgLogLevel::NOTICE);
    }
}

/// Makes a `tstzmultirange` through the type's input function, which keeps what it looks up from row to row.
struct Periods {
    input: pg_sys::FmgrInfo,
    parameter: Oid,
}

impl Periods {
    fn new() -> Self {
        let (mut periods, mut function) = (Self { input: Default::default(), parameter: Oid::INVALID }, Oid::INVALID);
        // SAFETY: these read the catalogs, and the current memory context lasts for the call.
        unsafe {
            pg_sys::getTypeInputInfo(pg_sys::TSTZMULTIRANGEOID, &mut function, &mut periods.parameter);
            pg_sys::fmgr_info(function, &mut periods.input);
        }
        periods
    }

    fn value(&mut self, periods: &[Period]) -> Field {
        // ISO 8601 in UTC, which no setting changes the meaning of.
        let bound = |time: Option<Timestamp>| time.map(|time| time.to_string()).unwrap_or_default();
        let ranges: Vec<String> =
            periods.iter().map(|period| format!("[{},{}]", bound(period.start), bound(period.end))).collect();
        let literal = CString::new(format!("{{{}}}", ranges.join(","))).ok()?;
        // SAFETY: the input function only reads the C string.
        Some(unsafe { pg_sys::InputFunctionCall(&mut self.input, literal.as_ptr().cast_mut(), self.parameter, -1) })
    }
}
