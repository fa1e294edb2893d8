//! What one cell of a table holds: a geometry as WKT, hex WKB or GeoJSON, or a number.

use crate::failure::Quoted;
use crate::ogr;
use crate::read::json::Json;
use crate::read::shape::{coordinate, from_gdal};
use crate::read::{Budget, Flaw, Value, geojson};
use gdal::vector::Geometry;
use minstation_geometry::Figure;

#[rustfmt::skip]
const WKT_TYPES: [&str; 12] = [
    "POINT", "LINESTRING", "POLYGON", "GEOMETRYCOLLECTION", "CIRCULARSTRING", "COMPOUNDCURVE", "CURVEPOLYGON", "CURVE",
    "SURFACE", "POLYHEDRALSURFACE", "TRIANGLE", "TIN",
];
/// The hex digits of a point in WKB. A shorter run of them is more likely a key.
const SHORTEST_WKB: usize = 42;
const HAS_SRID: u8 = 0x20;
/// These look like a currency's code, and multiply a price.
const MULTIPLES: [&str; 8] = ["TSD", "TYS", "MIO", "MIL", "MLN", "MRD", "MLD", "BIL"];

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Look {
    Other,
    Point,
    LineOrArea,
}

/// What a cell sets out to be, whether or not it can be read.
pub fn look(cell: &str) -> Look {
    let kind = if let Some(digits) = hex(cell) {
        if digits.starts_with("0101") || digits.starts_with("00") && digits[8..].starts_with("01") {
            "POINT"
        } else {
            ""
        }
    } else if cell.starts_with('{') && cell.contains("coordinates") {
        if cell.contains("Polygon") || cell.contains("Line") { "" } else { "POINT" }
    } else if let Some(kind) = wkt_type(split_srid(cell).1) {
        kind
    } else {
        return Look::Other;
    };
    if kind == "POINT" { Look::Point } else { Look::LineOrArea }
}

fn wkt_type(text: &str) -> Option<&'static str> {
    let words = text.find(|c: char| !c.is_ascii_alphabetic() && c != ' ').unwrap_or(text.len());
    let (head, body) = (text[..words].to_ascii_uppercase().replace(' ', ""), &text[words..]);
    let has_body = body.starts_with('(') && !body[1..].starts_with(char::is_lowercase);
    let head = if has_body { head.as_str() } else { head.strip_suffix("EMPTY").filter(|_| body.is_empty())? };
    let kind = head.trim_start_matches("MULTI").trim_end_matches(['Z', 'M']);
    WKT_TYPES.into_iter().find(|&known| known == kind)
}

fn split_srid(cell: &str) -> (Option<&str>, &str) {
    match cell
        .split_at_checked(5)
        .filter(|(start, _)| start.eq_ignore_ascii_case("SRID="))
        .and_then(|(_, rest)| rest.split_once(';'))
    {
        Some((srid, wkt)) => (Some(srid.trim()), wkt.trim_start()),
        None => (None, cell),
    }
}

fn hex(cell: &str) -> Option<&str> {
    let digits = cell.strip_prefix("\\x").unwrap_or(cell);
    let is_hex = digits.len() >= SHORTEST_WKB && digits.bytes().all(|byte| byte.is_ascii_hexdigit());
    (is_hex && (digits.starts_with("00") || digits.starts_with("01"))).then_some(digits)
}

/// How many more brackets it opens than it closes.
pub fn open_brackets(text: &str) -> isize {
    text.bytes().map(|byte| isize::from(matches!(byte, b'(' | b'{')) - isize::from(matches!(byte, b')' | b'}'))).sum()
}

/// Does it look like a geometry from its first character to its last?
pub fn is_whole(cell: &str) -> bool {
    look(cell) != Look::Other && open_brackets(cell) == 0 && (!cell.contains(['(', '{']) || cell.ends_with([')', '}']))
}

/// The geometry, and the name of its coordinate system if it has one.
pub fn geometry(cell: &str, budget: &Budget) -> Result<(Figure, Option<String>), Flaw> {
    let unreadable = || Flaw::from(format!("{} is cut short, or is no geometry", Quoted(cell)));
    if cell.is_empty() {
        return Err(Flaw::Missing);
    } else if !is_whole(cell) {
        return Err(unreadable());
    } else if cell.starts_with('{') {
        return match Json::sequence(cell.as_bytes()).as_deref() {
            Ok([shape]) => geojson::geometry(shape),
            _ => Err(unreadable()),
        };
    }
    let (srid, geometry) = match hex(cell) {
        Some(digits) => {
            let (srid, wkb) = without_srid(digits).ok_or_else(unreadable)?;
            (srid.map(|srid| srid.to_string()), Geometry::from_wkb(&wkb))
        }
        None => {
            let (srid, wkt) = split_srid(cell);
            check_wkt(wkt)?;
            (srid.map(String::from), Geometry::from_wkt(&wkt.replace(['\r', '\n'], " ")))
        }
    };
    ogr::complaints();
    let system = srid.filter(|srid| srid != "0").map(|srid| format!("EPSG:{srid}"));
    Ok((from_gdal(&geometry.map_err(|_| unreadable())?, budget)?, system))
}

/// GDAL stops at the first geometry's end, reads a number up to its first letter, and takes two
/// positions with no comma between them for one with a height and a measure.
fn check_wkt(wkt: &str) -> Result<(), Flaw> {
    let mut depth = 0;
    for (at, bracket) in wkt.match_indices(['(', ')']) {
        depth += open_brackets(bracket);
        if depth == 0 && at + 1 < wkt.len() {
            return Err(format!("{} follows the end of its geometry", Quoted(&wkt[at + 1..])).into());
        }
    }
    for list in wkt.split('(').filter_map(|piece| Some(piece.split_once(')')?.0)) {
        let mut width = None;
        for position in list.split(',').filter(|position| !position.trim().eq_ignore_ascii_case("EMPTY")) {
            let numbers = position.split_whitespace().try_fold(0, |count, word| coordinate(word).map(|_| count + 1))?;
            if numbers < 2 || *width.get_or_insert(numbers) != numbers {
                return Err(format!("{} is not a position like the others", Quoted(position.trim())).into());
            }
        }
    }
    Ok(())
}

/// PostGIS's form of WKB as its SRID and the plain form.
fn without_srid(digits: &str) -> Option<(Option<u32>, Vec<u8>)> {
    let bytes = (0..digits.len()).step_by(2).map(|at| u8::from_str_radix(digits.get(at..at + 2)?, 16).ok());
    let mut wkb: Vec<u8> = bytes.collect::<Option<_>>()?;
    let (flags, number): (_, fn([u8; 4]) -> u32) =
        if wkb[0] == 1 { (4, u32::from_le_bytes) } else { (1, u32::from_be_bytes) };
    if wkb[flags] & HAS_SRID == 0 {
        return Some((None, wkb));
    }
    wkb[flags] -= HAS_SRID;
    let srid = number(*wkb[5..].first_chunk()?);
    wkb.drain(5..9);
    Some((Some(srid), wkb))
}

/// A longitude, a latitude or a projected coordinate: with a decimal point or comma, or as degrees,
/// minutes and seconds, and with a sign or a hemisphere.
pub fn ordinate(cell: &str) -> Result<f64, Flaw> {
    let plain = cell.trim_start_matches('\'').replace('\u{2212}', "-").replace(',', ".").to_ascii_uppercase();
    if let Ok(number) = coordinate(&plain) {
        return Ok(number);
    }
    let digits = plain.trim_matches(['N', 'S', 'E', 'W']).trim();
    let is_negative = digits.starts_with('-');
    let has_marks = digits.contains(['°', 'º', ':']);
    let parts =
        digits.trim_start_matches('-').split(|c| has_marks && "°º:'′’\"″ ".contains(c)).filter(|part| !part.is_empty());
    let parts: Option<Vec<f64>> = parts.map(|part| coordinate(part).ok()).collect();
    let degrees = parts.filter(|parts| {
        let is_sexagesimal = |pair: &[f64]| pair[0].fract() == 0.0 && (0.0..=60.0).contains(&pair[1]);
        (1..=3).contains(&parts.len()) && parts.windows(2).all(is_sexagesimal)
    });
    let sign = if is_negative || plain.contains(['S', 'W']) { -1.0 } else { 1.0 };
    let degrees = degrees.ok_or_else(|| format!("{} is not a coordinate", Quoted(cell)))?;
    Ok(sign * degrees.iter().rev().fold(0.0, |finer, part| part + finer / 60.0))
}

/// A cell as a number if it is plainly one, and else as text. So a code such as 007 keeps its zeros.
pub fn value(cell: &str, has_decimal_commas: bool) -> Value {
    let mark = if has_decimal_commas { ',' } else { '.' };
    let digits = cell.trim_start_matches('-');
    let is_plain = digits.starts_with(|c: char| c.is_ascii_digit())
        && digits.chars().all(|c| c.is_ascii_digit() || c == mark)
        && !(digits.starts_with('0') && digits[1..].starts_with(|c: char| c.is_ascii_digit()));
    match (cell.parse(), cell.replace(mark, ".").parse()) {
        _ if cell.is_empty() => Value::Null,
        (Ok(number), _) if is_plain => Value::Integer(number),
        (_, Ok(number)) if is_plain && cell.contains(mark) => Value::Real(number),
        _ => Value::Text(cell.into()),
    }
}

/// Could its one point or comma set off either thousands or a fraction, as in `1.200`?
pub fn reads_two_ways(number: &str) -> bool {
    number.trim_start_matches(['-', '+']).split_once(['.', ',']).is_some_and(|(whole, rest)| {
        let is_digits = whole.bytes().chain(rest.bytes()).all(|byte| byte.is_ascii_digit());
        is_digits && rest.len() == 3 && (1..=3).contains(&whole.len()) && !whole.starts_with('0')
    })
}

/// A price as people write one: `€ 1.234,50`. The error says why it is not one, or could be two.
pub fn amount(text: &str) -> Result<f64, &'static str> {
    let is_currency = |c: char| "$€£¥₹".contains(c) || c.is_whitespace();
    let is_code = |word: &str| {
        word.len() == 3 && word.bytes().all(|byte| byte.is_ascii_uppercase()) && !MULTIPLES.contains(&word)
    };
    let bare = text.split_whitespace().filter(|word| !is_code(word)).collect::<Vec<_>>().join(" ");
    let groups: Vec<_> = bare.trim_matches(is_currency).split([' ', '\'', '’']).collect();
    if groups[1..].iter().any(|group| group.bytes().take_while(u8::is_ascii_digit).count() != 3) {
        return Err("is not a number");
    }
    let digits = groups.concat();
    if reads_two_ways(&digits) {
        return Err("could be thousands or a fraction");
    }
    let marks: Vec<_> = digits.match_indices(['.', ',']).collect();
    let decimal = match marks[..] {
        [.., (_, before), (_, last)] if before == last => None,
        _ => marks.last().map(|&(at, _)| at),
    };
    let (whole, fraction) = digits.split_at(decimal.unwrap_or(digits.len()));
    let is_grouped = whole.split(['.', ',']).skip(1).all(|group| group.len() == 3);
    let number = format!("{}{}", whole.replace(['.', ','], ""), fraction.replace(',', ".")).parse().ok();
    number.filter(|number: &f64| is_grouped && number.is_finite()).ok_or("is not a number")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ordinates_are_read_as_people_write_them() {
        for cell in
            ["-23.5", "-23,5", "\u{2212}23.5", "23.5 W", "S23.5°", "23°30'W", "-23:30:00", "23° 29′ 60″ S", "-2.35E1"]
        {
            assert_eq!(ordinate(cell), Ok(-23.5), "{cell}");
        }
        for cell in ["", "N", "1.234,5", "23 5", "23°75'", "NaN", "23.5°30'"] {
            assert!(ordinate(cell).is_err(), "{cell}");
        }
    }

    #[test]
    fn an_amount_is_never_guessed() {
        for text in ["1234.5", "1234,50", "€ 1.234,50", "$1,234.50", "1 234,5 EUR", "1'234.5"] {
            assert_eq!(amount(text), Ok(1234.5), "{text}");
        }
        assert_eq!(amount("1.234.567"), Ok(1_234_567.0));
        for text in ["1,234", "1.234", "12k", "1,2,3", "12 50", "1'2", "2 MIO", "free", ""] {
            assert!(amount(text).is_err(), "{text}");
        }
    }

    #[test]
    fn wkt_that_gdal_would_misread_is_a_flaw() {
        let ring = "((0 0,1 0,1 1,0 0))";
        assert_eq!(
            geometry(&format!("srid=4326; polygon {ring}"), &Budget::unlimited()).unwrap().1.unwrap(),
            "EPSG:4326"
        );
        for wkt in [&format!("POLYGON{ring} POLYGON{ring}"), "POLYGON((0 0,1 0 1 1,0 1,0 0))", "LINESTRING(0 0,1O 1)"] {
            assert!(matches!(geometry(wkt, &Budget::unlimited()), Err(Flaw::Damaged(_))), "{wkt}");
        }
    }
}
