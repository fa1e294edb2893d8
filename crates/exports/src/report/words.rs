//! Numbers and reasons, in words for someone who has not read the manual.

use super::{Idle, Report};
use minstation_geometry::{LimitedBy, Number, Reason};

/// A name is cut at this many characters, since it is on the page several times.
const LONGEST_NAME: usize = 200;
/// Two shares this near are one.
pub(super) const ROUNDING: f64 = 1e-9;

pub(super) fn name(text: &str) -> String {
    let kept = text.chars().take(LONGEST_NAME).map(|letter| if letter == '\n' { ' ' } else { letter });
    kept.chain(text.chars().nth(LONGEST_NAME).map(|_| '…')).collect()
}

/// "A", "A and B", "A, B and C", or the first few and how many more there are.
pub(super) fn listed(items: impl ExactSizeIterator<Item = String>) -> String {
    const MOST: usize = 4;
    let more = (items.len() > MOST).then(|| format!("{} more", items.len() - MOST));
    let mut items: Vec<String> = items.take(MOST).chain(more).collect();
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}

/// "1 dock", or "1,200 docks".
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", amount(count as f64), if count == 1 { "" } else { "s" })
}

/// With commas between thousands, and without the last digits that adding prices leaves.
pub(super) fn amount(value: f64) -> String {
    let plain = Number(value).to_string();
    if plain.contains(|letter: char| !letter.is_ascii_digit() && letter != '.') {
        return plain;
    }
    let (whole, fraction) = plain.split_at(plain.find('.').unwrap_or(plain.len()));
    let mut grouped = String::new();
    for (index, digit) in whole.chars().enumerate() {
        grouped.extend((index > 0 && (whole.len() - index).is_multiple_of(3)).then_some(','));
        grouped.push(digit);
    }
    grouped + fraction
}

/// To a tenth.
pub(super) fn rough(value: f64) -> String {
    amount((10.0 * value).round() / 10.0)
}

/// Rounded down, so that a gap never shows as 100%.
pub(super) fn percent(share: f64) -> String {
    format!("{:.1}%", (1000.0 * (share + ROUNDING)).floor() / 10.0)
}

pub(super) fn duration(seconds: f64) -> String {
    let minutes = (seconds / 60.0).round();
    match ((minutes / 60.0).floor(), minutes % 60.0) {
        _ if seconds < 120.0 => format!("{}\u{a0}s", amount(seconds.round())),
        (0.0, minutes) => format!("{minutes}\u{a0}min"),
        (hours, 0.0) => format!("{}\u{a0}h", amount(hours)),
        (hours, minutes) => format!("{}\u{a0}h {minutes}\u{a0}min", amount(hours)),
    }
}

impl Report {
    /// A length that was measured, to what matters of it.
    pub(super) fn length(&self, length: f64) -> String {
        match self.range_unit.map(|unit| unit * length) {
            Some(metres) if metres >= 99_950.0 => format!("{}\u{a0}km", amount((metres / 1000.0).round())),
            Some(metres) if metres >= 999.5 => format!("{:.1}\u{a0}km", metres / 1000.0),
            Some(metres) if metres > 0.0 && metres < 0.5 => "under 1\u{a0}m".into(),
            Some(metres) => format!("{metres:.0}\u{a0}m"),
            None if length >= 1000.0 => amount(length.round()),
            None => amount(format!("{length:.2e}").parse().unwrap_or(length)),
        }
    }

    /// A length that was given, with all its digits.
    pub(super) fn given_length(&self, length: f64) -> String {
        match self.range_unit.map(|unit| (100.0 * unit * length).round() / 100.0) {
            Some(metres) if metres >= 1000.0 => format!("{}\u{a0}km", amount(metres / 1000.0)),
            Some(metres) => format!("{}\u{a0}m", amount(metres)),
            None => amount(length),
        }
    }

    pub(super) fn speed(&self, speed: f64) -> String {
        match self.range_unit {
            Some(unit) => format!("{}\u{a0}m/s", rough(unit * speed)),
            None => format!("{} a second", amount(speed)),
        }
    }

    /// The share that is watched. It is 100% only if nothing is blind.
    pub(super) fn watched(&self) -> String {
        let most = if self.patrol.blind_spots.is_empty() { 1.0 } else { 0.999 };
        percent(self.patrol.watched.unwrap_or(0.0).min(most))
    }
}

pub(super) fn price(price: Option<f64>) -> String {
    match price {
        None => "not on offer".into(),
        Some(0.0) => "built".into(),
        Some(price) => amount(price),
    }
}

/// Why shore is blind, and what would mend that.
pub(super) fn blindness(reason: Reason) -> [&'static str; 2] {
    match reason {
        Reason::Obstacle => ["Zone or obstacle", "A permit to fly there, or a camera that sees farther"],
        Reason::Airspace => ["Outside the airspace", "A wider airspace"],
        Reason::Range => ["Out of range", "A site nearer to it, or a drone that flies farther"],
        Reason::Short => ["Too short to serve", "A station for this short stretch alone"],
        Reason::Standoff => ["Out of sight", "Flying nearer to the shore, or a camera that sees farther"],
        Reason::Budget => ["No dock bought", "More docks, on sites that are on offer"],
        Reason::Radio => ["No radio link", "A taller mast, a relay, or a site nearer to it"],
        Reason::Response => ["Too slow to reach", "A site nearer to it, a faster drone, or more time to respond"],
        Reason::Fault => ["Its flight failed a check", "Mending the fault, and planning again"],
    }
}

pub(super) fn idleness(idle: &Idle) -> String {
    let limit = |limit: &LimitedBy| match limit {
        LimitedBy::Obstacle => "A zone, other land or the edge of the airspace is in its way.",
        LimitedBy::Radio => "Its radio link does not reach the shore.",
        LimitedBy::Range => "The shore is out of its range.",
        LimitedBy::Response => "Its drone would not get to the shore in time.",
        LimitedBy::Revisit => "No sortie fits in the time for a round.",
        LimitedBy::Snap => "It is too far from the shore.",
        LimitedBy::Sorties => "Its round has no room for a sortie.",
    };
    match idle {
        Idle::Forbidden => "No dock may stand on this ground.".into(),
        Idle::Barred(zones) => format!("Its way out is barred by {}.", listed(zones.iter().map(|zone| name(zone)))),
        Idle::Limited(limits) if limits.is_empty() => "It has no shore to watch.".into(),
        Idle::Limited(limits) => limits.iter().map(limit).collect::<Vec<_>>().join(" "),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_as_people_write_them() {
        let amounts = [0.0, 999.0, 1000.0, 1_234_567.5, 0.1 + 0.2, 1e300].map(amount);
        assert_eq!(amounts, ["0", "999", "1,000", "1,234,567.5", "0.3", "1e300"]);
        assert_eq!([0.0, 0.29, 0.99999, 1.0].map(percent), ["0.0%", "29.0%", "99.9%", "100.0%"]);
        let times = [90.0, 2100.0, 3599.0, 5460.0].map(|seconds| duration(seconds).replace('\u{a0}', " "));
        assert_eq!(times, ["90 s", "35 min", "1 h", "1 h 31 min"]);
    }
}
