//! When a zone is in force. Times are ISO 8601.

use crate::Timestamp;
use crate::doubt::{Doubts, Excerpt};
use jiff::SignedDuration;
use jiff::civil::Time;
use jiff::fmt::temporal::Pieces;
use jiff::tz::Offset;

/// Both of its ends belong to it. None is no end on that side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Period {
    pub start: Option<Timestamp>,
    pub end: Option<Timestamp>,
}

impl Period {
    pub const ALWAYS: Self = Self { start: None, end: None };

    /// From the two texts of a file, of which an empty one is not stated.
    pub(crate) fn between(start: &str, end: &str, doubts: &mut Doubts) -> Self {
        let period = Self { start: End::Start.read(start, doubts), end: End::Finish.read(end, doubts) };
        if period.start.is_none_or(|start| period.lasts_until(start)) {
            return period;
        }
        doubts.add(format!("its end {} is before its start {}, so it always holds", Excerpt(end), Excerpt(start)));
        Self::ALWAYS
    }

    pub(crate) fn lasts_until(&self, time: Timestamp) -> bool {
        self.end.is_none_or(|end| time <= end)
    }
}

/// In order, with those that overlap joined. No period at all is a permanent zone.
pub(crate) fn merged(mut periods: Vec<Period>) -> Vec<Period> {
    periods.sort_unstable_by_key(|period| period.start);
    periods.dedup_by(|next, last| {
        let overlaps = next.start.is_none_or(|start| last.lasts_until(start));
        if overlaps {
            last.end = last.end.zip(next.end).map(|(a, b)| a.max(b));
        }
        overlaps
    });
    if periods.is_empty() { vec![Period::ALWAYS] } else { periods }
}

#[derive(Clone, Copy, PartialEq)]
enum End {
    Start,
    Finish,
}

impl End {
    fn read(self, text: &str, doubts: &mut Doubts) -> Option<Timestamp> {
        let text = text.trim();
        // Some publishers write the first or the last year that they can for "no end".
        let never = if self == Self::Start { "0001-" } else { "9999-" };
        if text.is_empty() || text.eq_ignore_ascii_case("NONE") || text.starts_with(never) {
            return None;
        }
        let name = if self == Self::Start { "start" } else { "end" };
        let Some((time, has_offset)) = self.parse(text) else {
            doubts.add(format!("its {name} {} cannot be read, so it has none", Excerpt(text)));
            return None;
        };
        if !has_offset {
            doubts.add(format!("its {name} {} names no time zone, so it holds for any", Excerpt(text)));
        }
        Some(time)
    }

    /// The time at its widest, and whether it says how far it is from UTC.
    fn parse(self, text: &str) -> Option<(Timestamp, bool)> {
        // 24:00 is the end of a day, which the library does not read.
        let days = i64::from(text.contains("T24:00"));
        let text = text.replace("T24:00", "T00:00").replace(" UTC", "Z");
        let pieces = Pieces::parse(&text).ok().filter(|pieces| pieces.date().year() >= 1)?;
        // A date alone is all of that day.
        let days = days + i64::from(pieces.time().is_none() && self == Self::Finish);
        let farthest = Offset::constant(if self == Self::Start { 14 } else { -12 });
        let offset = pieces.to_numeric_offset();
        let local = pieces.date().to_datetime(pieces.time().unwrap_or(Time::midnight()));
        let time = offset.unwrap_or(farthest).to_timestamp(local).ok()?;
        let time = time.checked_add(SignedDuration::from_hours(24 * days)).ok()?;
        (Offset::UTC.to_datetime(time).year() >= 1).then_some((time, offset.is_some()))
    }
}
