//! Writes PostgreSQL's `jsonb` as it is stored, which `utils/jsonb.h` describes and `pg_upgrade`
//! keeps fixed. The server's own builders take many times as long, cannot be cancelled, and learn
//! that a value is too large only at its end.
//!
//! A container is a header, an entry for each child, and the children. The value's length word is
//! left to the caller.

use minstation_exports::Json;
use minstation_geometry::{Error, Result};

/// An entry has 28 bits for an offset.
const MAX_BYTES: usize = 0x0FFF_FFFF;
/// The fewest bytes that a position of GeoJSON takes, and a leg with its station.
const POSITION_BYTES: usize = 30;
const LEG_BYTES: usize = 484;

const OBJECT: u32 = 0x2000_0000;
const ARRAY: u32 = 0x4000_0000;

const STRING: u32 = 0;
const NUMERIC: u32 = 0x1000_0000;
const NULL: u32 = 0x4000_0000;
const CONTAINER: u32 = 0x5000_0000;

/// One entry in this many holds its child's end, and is flagged. The others hold a length.
const STRIDE: usize = 32;
const HAS_OFFSET: u32 = 0x8000_0000;

/// A value that is being written.
pub struct Jsonb {
    pub bytes: Vec<u8>,
    /// The innermost container that is open. None before the outermost is.
    open: Option<Container>,
    /// How many legs the value is of, for the message if it gets too large.
    legs: usize,
}

/// Where an array or an object lies in the bytes, and how many of its children are written.
#[derive(Clone, Copy)]
struct Container {
    entries: usize,
    children: usize,
    written: usize,
}

/// Refuses, by their number alone, legs whose GeoJSON would be refused after all of its work.
pub fn admit_legs(count: usize) -> Result<()> {
    admit_bytes(count.saturating_mul(LEG_BYTES), count)
}

fn admit_bytes(bytes: usize, legs: usize) -> Result<()> {
    if bytes <= MAX_BYTES {
        return Ok(());
    }
    Err(Error::limit(
        format!("the GeoJSON of {legs} legs is too large for one jsonb value, which holds 256 MB"),
        "Export the rows of minstation_legs with ogr2ogr instead.",
    ))
}

impl Jsonb {
    pub fn of_legs(legs: usize) -> Self {
        Self { bytes: Vec::new(), open: None, legs }
    }

    fn child<T>(&mut self, kind: u32, write: impl FnOnce(&mut Self) -> T) -> T {
        let (parent, start) = (self.open, self.bytes.len());
        let result = write(self);
        if let Some(Container { entries, children, written }) = parent {
            let (flag, from) = if written.is_multiple_of(STRIDE) { (HAS_OFFSET, children) } else { (0, start) };
            let entry = kind | flag | (self.bytes.len() - from) as u32;
            self.bytes[entries..children][4 * written..][..4].copy_from_slice(&entry.to_ne_bytes());
            self.open = Some(Container { entries, children, written: written + 1 });
        }
        result
    }

    fn container<T>(&mut self, header: u32, children: usize, write: impl FnOnce(&mut Self) -> T) -> T {
        self.child(CONTAINER, |json| {
            align(&mut json.bytes);
            json.bytes.extend(header.to_ne_bytes());
            let entries = json.bytes.len();
            json.bytes.resize(entries + 4 * children, 0);
            json.open = Some(Container { entries, children: json.bytes.len(), written: 0 });
            write(json)
        })
    }
}

impl Json for Jsonb {
    /// The keys come first, in the order that lookups expect.
    fn object<T>(&mut self, keys: &[&str], values: impl FnOnce(&mut Self) -> T) -> T {
        debug_assert!(keys.is_sorted_by_key(|key| (key.len(), key)));
        self.container(OBJECT | keys.len() as u32, 2 * keys.len(), |json| {
            keys.iter().for_each(|key| json.text(key));
            values(json)
        })
    }

    fn array<T>(&mut self, count: usize, values: impl FnOnce(&mut Self) -> T) -> T {
        self.container(ARRAY | count as u32, count, values)
    }

    fn null(&mut self) {
        self.child(NULL, |_| ());
    }

    fn text(&mut self, text: &str) {
        self.child(STRING, |json| json.bytes.extend(text.as_bytes()));
    }

    fn integer(&mut self, value: usize) {
        self.child(NUMERIC, |json| numeric(&mut json.bytes, &value.to_string()));
    }

    /// The shortest decimal that reads back as `value`.
    fn number(&mut self, value: f64) {
        if !value.is_finite() {
            return self.null();
        }
        self.child(NUMERIC, |json| numeric(&mut json.bytes, zmij::Buffer::new().format_finite(value)));
    }

    fn room(&self) -> usize {
        MAX_BYTES.saturating_sub(self.bytes.len()) / POSITION_BYTES
    }

    fn admit(&self, positions: usize) -> Result<()> {
        admit_bytes(self.bytes.len() + positions * POSITION_BYTES, self.legs)
    }
}

fn align(bytes: &mut Vec<u8>) {
    bytes.resize(bytes.len().next_multiple_of(4), 0);
}

/// A `numeric`: a length word, the sign, the number of decimals shown, the power of 10,000 of its
/// first digit, and its digits in base 10,000 without the zeros at either end.
fn numeric(bytes: &mut Vec<u8>, decimal: &str) {
    let (mantissa, exponent) = decimal.split_once('e').map_or((decimal, 0), |(m, e)| (m, e.parse().unwrap_or(0)));
    let unsigned = mantissa.trim_start_matches('-');
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let scale = (fraction.len() as i32 - exponent).max(0) as u16;

    let first_power = whole.len() as i32 - 1 + exponent;
    let mut digits = [0_u16; 8];
    for (place, figure) in (3 - first_power.rem_euclid(4) as usize..).zip(whole.bytes().chain(fraction.bytes())) {
        digits[place / 4] += u16::from(figure - b'0') * [1000, 100, 10, 1][place % 4];
    }
    let end = digits.iter().rposition(|&digit| digit != 0).map_or(0, |last| last + 1);
    let start = digits.iter().position(|&digit| digit != 0).unwrap_or(0);
    let weight = if end == 0 { 0 } else { first_power.div_euclid(4) - start as i32 };
    let is_negative = u16::from(end > 0 && mantissa.starts_with('-'));

    let header: &[u16] = if scale < 64 && (-64..64).contains(&weight) {
        &[0x8000 | is_negative << 13 | scale << 7 | weight as u16 & 0x7F]
    } else {
        &[is_negative << 14 | scale, weight as u16]
    };
    let length = 4 + 2 * (header.len() + end - start) as u32;
    align(bytes);
    bytes.extend(if cfg!(target_endian = "little") { length << 2 } else { length }.to_ne_bytes());
    header.iter().chain(&digits[start..end]).for_each(|word| bytes.extend(word.to_ne_bytes()));
}

#[cfg(test)]
mod tests {
    use super::*;
    use minstation_geometry::{Coord, Leg, Part, PartKind, Plan};

    #[test]
    fn no_lap_that_fits_is_refused_early() {
        let bytes = |legs: usize, positions: usize| {
            let leg =
                Leg { part: 0, seq: 0, station: Coord::zero(), path: vec![Coord::zero(); positions], length: 0.0 };
            let parts = vec![Part { number: 0, kind: PartKind::Lap, stations: legs, has_far_flight: false }];
            let mut json = Jsonb::of_legs(legs);
            minstation_exports::geojson(&Plan { legs: vec![leg; legs], parts, ..Plan::default() }, &mut json).unwrap();
            json.bytes.len()
        };
        assert_eq!(bytes(2, 2) - bytes(1, 2), LEG_BYTES);
        assert!(bytes(1, 102) - bytes(1, 2) >= 100 * POSITION_BYTES);
    }
}
