//! The timetable as CSV. It holds only numbers and times, so no text of a user's can become a formula.

use crate::written::names::TIMETABLE_HEADER;
use minstation_operations::{Flight, Timetable};
use std::time::Duration;

pub fn csv(timetable: &Timetable) -> String {
    let row = |Flight { part, drone, seq, departs, lands, every }| {
        format!("{part},{drone},{seq},{}\n", [departs, lands, every].map(clock).join(","))
    };
    std::iter::once(TIMETABLE_HEADER.into()).chain(timetable.flights().map(row)).collect()
}

/// Hours, minutes and seconds, to the nearest second. Spreadsheets and PostgreSQL both read that as a span of time.
fn clock(time: Duration) -> String {
    let seconds = time.as_secs() + u64::from(time.subsec_millis() >= 500);
    format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
}
