//! Errors with their SQLSTATE, and notices that do not flood a query.

use crate::statement;
use crate::wording::Sql;
use minstation_geometry::{Coord, Error, ErrorKind, Host, Notice, Place, Result, Wording};
use minstation_operations::Caution;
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
        ErrorReport::new(code, Sql.word(error.message), "minstation")
            .set_hint(Sql.word(error.hint))
            .report(PgLogLevel::ERROR);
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
            message: Wording::verbatim(format!(
                "a bug in minstation stopped the plan of {island}: {}",
                cause.escape_default()
            )),
            hint: "Please report it, with the call and its input. Other islands are not affected.".into(),
        })
    })
}

/// Runs `work`, and passes on the notices that it leaves.
pub fn with_notices<T>(work: impl FnOnce(&mut Vec<Notice>) -> T) -> T {
    let mut notices = Vec::new();
    let result = work(&mut notices);
    for notice in notices {
        notify_once(|| notice.message(), notice.hint());
    }
    result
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
pub fn notify_once<H: AsRef<str> + ?Sized>(message: impl FnOnce() -> String, hint: &'static H)
where
    &'static H: Into<Wording>,
{
    say_once(PgLogLevel::NOTICE, PgSqlErrorCode::ERRCODE_SUCCESSFUL_COMPLETION, message, hint);
}

pub fn caution(caution: Caution) {
    if caution.is_warning() {
        say_once(PgLogLevel::WARNING, PgSqlErrorCode::ERRCODE_WARNING, || caution.message(), caution.hint());
    } else {
        notify_once(|| caution.message(), caution.hint());
    }
}

fn say_once<H: AsRef<str> + ?Sized>(
    level: PgLogLevel,
    code: PgSqlErrorCode,
    message: impl FnOnce() -> String,
    hint: &'static H,
) where
    &'static H: Into<Wording>,
{
    if statement::is_first(hint.as_ref()) {
        ErrorReport::new(code, Sql.word(message()), "minstation")
            .set_detail("Only the first such case in a statement is reported.")
            .set_hint(Sql.word(hint))
            .report(level);
    }
}
