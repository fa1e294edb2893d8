//! Positions and distances, in the spellings that OpenAir files have.

use geo::Coord;

const NAUTICAL_MILE: f64 = 1852.0;
const HEMISPHERES: [char; 8] = ['N', 'S', 'E', 'W', 'n', 's', 'e', 'w'];

pub(super) fn point(text: &str) -> Option<Coord> {
    points(text).map(|[point]| point)
}

/// Just `N` positions. A remark may follow them.
pub(super) fn points<const N: usize>(mut text: &str) -> Option<[Coord; N]> {
    let mut points = [Coord::zero(); N];
    for point in &mut points {
        let (first, second) = (angle(&mut text)?, angle(&mut text)?);
        let ((Axis::Latitude(y), Axis::Longitude(x)) | (Axis::Longitude(x), Axis::Latitude(y))) = (first, second)
        else {
            return None;
        };
        *point = Coord { x, y };
    }
    let is_remark = !text.starts_with(char::is_alphanumeric) && !holds_position(text) && angle(&mut text).is_none();
    is_remark.then_some(points)
}

/// Does a latitude stand anywhere in `text`? Then it may be a vertex, whose keyword is damaged.
pub(super) fn holds_position(text: &str) -> bool {
    text.match_indices(['N', 'S']).any(|(at, _)| {
        let number =
            text[..at].trim_end().bytes().rev().take_while(|byte| byte.is_ascii_digit() || b":.".contains(byte));
        number.count() >= "0:00".len() && !text[at + 1..].starts_with(char::is_alphabetic)
    })
}

enum Axis {
    Latitude(f64),
    Longitude(f64),
}

/// Takes an angle from the start of `text`, with its hemisphere after it or before it.
fn angle(text: &mut &str) -> Option<Axis> {
    let rest = text.trim_start_matches(|c: char| c.is_whitespace() || ",/-:".contains(c));
    let (digits, hemisphere, rest) = if rest.starts_with(HEMISPHERES) {
        let (digits, after) =
            rest[1..].split_at(rest[1..].find(|c: char| c.is_alphabetic() && c != 'º').unwrap_or(rest.len() - 1));
        (digits.trim_end_matches([',', ' ']), &rest[..1], after)
    } else {
        // A sign beside a hemisphere could mean either side.
        let at = rest.find(HEMISPHERES).filter(|_| !text[..text.len() - rest.len()].ends_with('-'))?;
        (&rest[..at], &rest[at..=at], &rest[at + 1..])
    };
    *text = rest;
    let degrees = degrees(digits)?;
    match hemisphere {
        "N" | "n" if degrees <= 90.0 => Some(Axis::Latitude(degrees)),
        "S" | "s" if degrees <= 90.0 => Some(Axis::Latitude(-degrees)),
        "E" | "e" if degrees <= 180.0 => Some(Axis::Longitude(degrees)),
        "W" | "w" if degrees <= 180.0 => Some(Axis::Longitude(-degrees)),
        _ => None,
    }
}

/// Degrees, minutes and seconds, of which the last may have a fraction: `49:07:30`, `49:07.5` or `49°07'30"`.
fn degrees(text: &str) -> Option<f64> {
    let is_mark = |c: char| c.is_whitespace() || ":°º'\"’′″”".contains(c);
    let mut fields: Vec<&str> = text.split(is_mark).filter(|field| !field.is_empty()).take(4).collect();
    // The aeronautical form has no marks: 490730 or 0160730.
    if let [all] = fields[..]
        && let whole @ (6 | 7) = all.bytes().take_while(u8::is_ascii_digit).count()
    {
        fields = vec![&all[..whole - 4], &all[whole - 4..whole - 2], &all[whole - 2..]];
    }
    let (mut sum, mut unit) = (0.0, 1.0);
    for (index, field) in fields.iter().enumerate() {
        let (value, is_last) = (decimal(field)?, index + 1 == fields.len());
        // Rounding gives 60 minutes or seconds.
        if index > 2 || (index > 0 && value >= 61.0) || (!is_last && value.fract() != 0.0) {
            return None;
        }
        sum += value / unit;
        unit *= 60.0;
    }
    (!fields.is_empty() && !text.contains("::")).then_some(sum)
}

/// Digits, with a decimal point or comma.
fn decimal(text: &str) -> Option<f64> {
    let is_plain = text.bytes().all(|byte| byte.is_ascii_digit() || b".,".contains(&byte));
    text.parse().or_else(|_| text.replace(',', ".").parse()).ok().filter(|_| is_plain)
}

/// In metres. A number alone is nautical miles.
pub(super) fn distance(text: &str) -> Option<f64> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let unit = match &unit.to_ascii_uppercase()[..] {
        "" | "NM" => NAUTICAL_MILE,
        "KM" => 1000.0,
        // A bare M may be metres or miles.
        _ => return None,
    };
    Some(decimal(number.trim())? * unit)
}

/// The radius and the two bearings of a `DA` record.
pub(super) fn arc(text: &str) -> Option<(f64, [f64; 2])> {
    let mut fields = text.split([',', ' ', '\t']).filter(|field| !field.is_empty());
    let radius = distance(fields.next()?)?;
    let mut bearing =
        || fields.next()?.trim_end_matches('°').parse().ok().filter(|degrees: &f64| degrees.abs() <= 720.0);
    let bearings = [bearing()?, bearing()?];
    fields.next().is_none().then_some((radius, bearings))
}
