//! Errors with their SQLSTATE, and notices that do not flood a query.

use crate::statement::PerStatement;
use minstation_geometry::{ErrorKind, Notice, Place, Result};
use pgrx::pg_sys::panic::ErrorReport;
use pgrx::{PgLogLevel, PgSqlErrorCode};
use std::collections::BTreeSet;

thread_local! {
    static HINTS_GIVEN: PerStatement<BTreeSet<&'static str>> = PerStatement::default();
}

pub fn or_raise<T>(result: Result<T>) -> T {
    result.unwrap_or_else(|error| {
        let code = match error.kind {
            ErrorKind::Invalid => PgSqlErrorCode::ERRCODE_INVALID_PARAMETER_VALUE,
            ErrorKind::NoPlan => PgSqlErrorCode::ERRCODE_DATA_EXCEPTION,
            ErrorKind::Limit => PgSqlErrorCode::ERRCODE_PROGRAM_LIMIT_EXCEEDED,
        };
        ErrorReport::new(code, error.message, "minstation").set_hint(error.hint).report(PgLogLevel::ERROR);
        unreachable!("an ERROR does not return")
    })
}

/// Runs `work`, and passes on the notices that it leaves.
pub fn with_notices<T>(work: impl FnOnce(&mut Vec<Notice>) -> T) -> T {
    let mut notices = Vec::new();
    let result = work(&mut notices);
    for notice in notices {
        match notice {
            Notice::Crossing(point) => notify_once(
                || format!("a ring crosses itself at {}, so its outer outline is patrolled", Place(point)),
                "ST_IsValidReason lists such rings.",
            ),
            Notice::LooksLikeDegrees => notify_once(
                || "the geometry has no SRID and looks like degrees, so the range is in degrees too".into(),
                "For metres, label it with ST_SetSRID(geom, 4326).",
            ),
            Notice::ForbiddenNotArea => notify_once(
                || "forbidden has points or lines beside its areas, and they forbid nothing".into(),
                "Give them a width with ST_Buffer.",
            ),
            Notice::JumpingEdge(..) | Notice::NarrowGap(..) | Notice::OutOfReach(..) => {}
        }
    }
    result
}

pub fn web_mercator(srid: i32) {
    notify_once(
        || format!("SRID {srid} is Web Mercator, whose units are not metres on the ground"),
        "For ground metres, plan on ST_Transform(geom, 4326).",
    );
}

/// Each kind of notice, known by its hint, is given once in a statement.
fn notify_once(message: impl FnOnce() -> String, hint: &'static str) {
    if HINTS_GIVEN.with(|given| given.with(|given| given.insert(hint))) {
        ErrorReport::new(PgSqlErrorCode::ERRCODE_SUCCESSFUL_COMPLETION, message(), "minstation")
            .set_detail("Only the first such case in a statement is reported.")
            .set_hint(hint)
            .report(PgLogLevel::NOTICE);
    }
}
