//! The values of options: numbers with their units, and times. Each error is the rest of clap's sentence.

use crate::read::amount;
use jiff::civil::{Date, DateTime};
use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};
use std::time::Duration;

type Parsed<T> = Result<T, String>;

pub const FOOT: f64 = 0.3048;
const NAUTICAL_MILE: f64 = 1852.0;
const HOUR: f64 = 3600.0;

/// A finite number times the factor of the unit that follows it.
fn measure(text: &str, units: &[(&str, f64)]) -> Option<f64> {
    let text = text.trim().to_ascii_lowercase();
    let value = |&(unit, factor): &(&str, f64)| Some(text.strip_suffix(unit)?.trim().parse::<f64>().ok()? * factor);
    units.iter().find_map(value).filter(|value| value.is_finite())
}

pub fn number(text: &str) -> Parsed<f64> {
    measure(text, &[("", 1.0)]).ok_or("give a number, such as 2.5".into())
}

/// Metres, of either sign.
pub fn height(text: &str) -> Parsed<f64> {
    let units = [("", 1.0), ("m", 1.0), ("km", 1000.0), ("ft", FOOT), ("nmi", NAUTICAL_MILE)];
    measure(text, &units).ok_or("give metres, or a number with km, ft or nmi, such as 1.5km".into())
}

pub fn length(text: &str) -> Parsed<f64> {
    height(text).and_then(|metres| if metres < 0.0 { Err("it must not be negative".into()) } else { Ok(metres) })
}

fn metres_a_second(text: &str) -> Option<f64> {
    let knot = NAUTICAL_MILE / HOUR;
    measure(text, &[("", 1.0), ("m/s", 1.0), ("km/h", 1000.0 / HOUR), ("kn", knot), ("kt", knot)])
}

pub fn speed(text: &str) -> Parsed<f64> {
    let speed = metres_a_second(text).filter(|&speed| speed > 0.0);
    speed.ok_or("give metres a second, over 0, or a number with km/h or kn, such as 54km/h".into())
}

/// The speed, and the degrees from north that it comes from. Without those it may come from any side.
pub fn wind(text: &str) -> Parsed<(f64, Option<f64>)> {
    let wind = match text.split_once('@') {
        Some((speed, from)) => metres_a_second(speed).zip(number(from).ok().map(Some)),
        None => metres_a_second(text).map(|speed| (speed, None)),
    };
    wind.ok_or("give its speed, such as 8 for 8 m/s from any side, or 8@270 for that from the west".into())
}

pub fn gigahertz(text: &str) -> Parsed<f64> {
    measure(text, &[("", 1.0), ("ghz", 1.0), ("mhz", 0.001)])
        .ok_or("give GHz, such as 2.4, or a number with MHz".into())
}

/// From 0 to 1.
pub fn share(text: &str) -> Parsed<f64> {
    let share = match text.trim().strip_suffix('%') {
        Some(percent) => number(percent).map(|percent| percent / 100.0),
        None => number(text),
    };
    share.ok().filter(|share| (0.0..=1.0).contains(share)).ok_or("give a share, such as 90% or 0.9".into())
}

/// A sum, written as a price in a file may be.
pub fn money(text: &str) -> Parsed<f64> {
    let sum = amount(text).and_then(|sum| if sum < 0.0 { Err("must not be negative") } else { Ok(sum) });
    sum.map_err(|fault| format!("it {fault}; give a plain number, such as 150000"))
}

pub fn duration(text: &str) -> Parsed<Duration> {
    let seconds = measure(text, &[("s", 1.0), ("min", 60.0), ("h", HOUR)]);
    // Whole microseconds, as an interval has in SQL.
    let microseconds = seconds.map(|seconds| (seconds * 1e6).round()).filter(|count| (0.0..1e18).contains(count));
    let duration = microseconds.map(|count| Duration::from_micros(count as u64));
    duration.ok_or("give a time with its unit, such as 90s, 30min or 2h".into())
}

/// The first and the last moment of a flight. Without an offset, a time is in UTC.
pub fn moments(text: &str) -> Parsed<(Timestamp, Timestamp)> {
    let in_utc = |time: DateTime| TimeZone::UTC.to_timestamp(time).ok();
    let text = text.trim();
    let moments = if text.eq_ignore_ascii_case("now") {
        Some(Timestamp::now()).map(|now| (now, now))
    } else if text.len() <= "2026-06-01".len() {
        let start = text.parse::<Date>().ok().and_then(|day| in_utc(day.into()));
        start.and_then(|start| Some((start, start.checked_add(SignedDuration::new(86_399, 999_999_999)).ok()?)))
    } else {
        text.parse().ok().or_else(|| in_utc(text.parse().ok()?)).map(|time| (time, time))
    };
    moments.ok_or("give a time such as 2026-06-01T14:00+03:00, a day such as 2026-06-01, or now".into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_are_converted_and_never_guessed() {
        assert_eq!(["5", "5 m", "1.5KM", "100ft", "2nmi"].map(length), [5.0, 5.0, 1500.0, 30.48, 3704.0].map(Ok));
        assert_eq!(["90s", "1.5min", "0.025h"].map(duration), [90; 3].map(|s| Ok(Duration::from_secs(s))));
        assert_eq!(["36km/h@270", "10"].map(wind), [(10.0, Some(270.0)), (10.0, None)].map(Ok));
        assert_eq!(["90%", "0.9", "100 %"].map(share), [0.9, 0.9, 1.0].map(Ok));
        assert!(wind("8@").is_err() && share("90").is_err() && money("150,000").is_err());
        for text in ["", "km", "1,5", "5mi", "5nm", "nan", "inf", "-1", "1e308km"] {
            assert!(length(text).is_err(), "{text}");
        }
        for text in ["30", "30m", "-1s", "1e30h"] {
            assert!(duration(text).is_err(), "{text}");
        }
    }

    #[test]
    fn a_time_keeps_its_offset_and_a_date_is_all_of_its_day() {
        let shown = |text| moments(text).map(|(first, last)| format!("{first:.0} {last:.0}"));
        assert_eq!(shown("2026-06-01T14:00+03:00").unwrap(), "2026-06-01T11:00:00Z 2026-06-01T11:00:00Z");
        assert_eq!(shown("2026-06-01 11:00"), shown("2026-06-01T14:00+03:00"));
        assert_eq!(shown("2026-06-01").unwrap(), "2026-06-01T00:00:00Z 2026-06-01T23:59:59Z");
        assert!(shown("01/06/2026").is_err());
    }
}
