//! Errors with their SQLSTATE, and notices that do not flood a query.

use crate::statement;
use minstation_geometry::{Coord, Error, ErrorKind, Notice, Number, Place, Result};
use pgrx::pg_sys::panic::ErrorReport;
use pgrx::{PgLogLevel, PgSqlErrorCode};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

const DISTORTION_HINT: &str = "For ground metres, plan in longitude/latitude: pass ST_Transform(geom, 4326).";

pub fn or_raise<T>(result: Result<T>) -> T {
    result.unwrap_or_else(|error| {
        let code = match error.kind {
            ErrorKind::Invalid => PgSqlErrorCode::ERRCODE_INVALID_PARAMETER_VALUE,
            ErrorKind::NoPlan => PgSqlErrorCode::ERRCODE_DATA_EXCEPTION,
            ErrorKind::Limit => PgSqlErrorCode::ERRCODE_PROGRAM_LIMIT_EXCEEDED,
            ErrorKind::Bug => PgSqlErrorCode::ERRCODE_INTERNAL_ERROR,
        };
        ErrorReport::new(code, error.message, "minstation").set_hint(error.hint).report(PgLogLevel::ERROR);
        unreachable!("an ERROR does not return")
    })
}

/// Turns a panic of `work` on the island at `place` into an error. A cancel, like any error of
/// PostgreSQL's, unwinds with a report and not with text, and goes on its way.
pub fn catching_bugs<T>(place: Option<Coord>, work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<&str>().copied().or(panic.downcast_ref::<String>().map(String::as_str));
        let Some(cause) = text else { resume_unwind(panic) };
        let island = place.map_or("an empty island".into(), |place| format!("the island at {}", Place(place)));
        Err(Error {
            kind: ErrorKind::Bug,
            message: format!("a bug in minstation stopped the plan of {island}: {}", cause.escape_default()),
            hint: "Please report it, with the call and its input. Other islands are not affected.".into(),
        })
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
                || {
                    "the coordinates look like degrees, but have no SRID of longitude/latitude, so the range is in degrees too".into()
                },
                "For metres, label them with ST_SetSRID(geom, 4326).",
            ),
            Notice::ForbiddenNotArea => notify_once(
                || "forbidden has points or lines beside its areas, and they forbid nothing".into(),
                "Give them a width with ST_Buffer.",
            ),
            Notice::JumpingEdge(point) => notify_once(
                || {
                    format!(
                        "an area's edge from {} jumps over 180 degrees of longitude, so it runs the long way round the world",
                        Place(point)
                    )
                },
                "For an area across the antimeridian, split it there, or pass the island and its rules as geography.",
            ),
            Notice::NarrowGap(point, width) => notify_once(
                || {
                    format!(
                        "two islands are only {} apart at {}, but get a lap each unless gap joins them",
                        roughly(width),
                        Place(point)
                    )
                },
                "If they are one island, plan minstation_coast(geom, gap => ...) with a gap of more than that.",
            ),
            Notice::OutOfReach(length) => notify_once(
                || {
                    format!(
                        "obstacles keep a length of {} of the shore out of reach, so the lookouts leave it out",
                        roughly(length)
                    )
                },
                "That shore may lie out of sight of the route. minstation_svg shows the obstacles.",
            ),
        }
    }
    result
}

/// A measured length, to four digits.
fn roughly(length: f64) -> Number {
    Number(format!("{length:.3e}").parse().unwrap_or(length))
}

/// Says once in a statement what `find` finds wrong with a projection's scale, and then asks no more.
pub fn distortion(find: impl FnOnce() -> Option<String>) {
    if !statement::has_seen(DISTORTION_HINT)
        && let Some(message) = find()
    {
        notify_once(|| message, DISTORTION_HINT);
    }
}

/// Each kind of notice, known by its hint, is given once in a statement.
fn notify_once(message: impl FnOnce() -> String, hint: &'static str) {
    if statement::is_first(hint) {
        ErrorReport::new(PgSqlErrorCode::ERRCODE_SUCCESSFUL_COMPLETION, message(), "minstation")
            .set_detail("Only the first such case in a statement is reported.")
            .set_hint(hint)
            .report(PgLogLevel::NOTICE);
    }
}
