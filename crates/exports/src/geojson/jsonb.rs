//! Writes PostgreSQL's `jsonb` as it is stored, which `utils/jsonb.h` describes and `pg_upgrade`
//! keeps fixed. The server's own builders take many times as long, cannot be cancelled, and learn
//! that a value is too large only at its end.
//!
//! A container is a header, an entry for each child, and the children. The value's length word is
//! left to the caller.

/// An entry has 28 bits for an offset.
pub const MAX_BYTES: usize = 0x0FFF_FFFF;

const OBJECT: u32 = 0x2000_0000;
const ARRAY: u32 = 0x4000_0000;

const STRING: u32 = 0;
const NUMERIC: u32 = 0x1000_0000;
const NULL: u32 = 0x4000_0000;
const CONTAINER: u32 = 0x5000_0000;

/// One entry in this many holds its child's end, and is flagged. The others hold a length.
const STRIDE: usize = 32;
const HAS_OFFSET: u32 = 0x8000_0000;

/// An array or an object that is being written. It must be given as many values as it was opened for.
pub struct Container<'a> {
    bytes: &'a mut Vec<u8>,
    entries: usize,
    children: usize,
    written: usize,
}

impl<'a> Container<'a> {
    fn open(bytes: &'a mut Vec<u8>, header: u32, children: usize) -> Self {
        align(bytes);
        bytes.extend(header.to_ne_bytes());
        let entries = bytes.len();
        bytes.resize(entries + 4 * children, 0);
        Self { entries, children: bytes.len(), written: 0, bytes }
    }

    /// `keys` are in the order that lookups expect: by length, and then by their bytes.
    pub fn object(bytes: &'a mut Vec<u8>, keys: &[&str]) -> Self {
        debug_assert!(keys.is_sorted_by_key(|key| (key.len(), key)));
        let mut object = Self::open(bytes, OBJECT | keys.len() as u32, 2 * keys.len());
        keys.iter().for_each(|key| object.text(key));
        object
    }

    /// The size of the whole value so far.
    pub fn bytes(&self) -> usize {
        self.bytes.len()
    }

    fn child<T>(&mut self, kind: u32, write: impl FnOnce(&mut Vec<u8>) -> T) -> T {
        let start = self.bytes.len();
        let result = write(self.bytes);
        let (flag, from) = if self.written.is_multiple_of(STRIDE) { (HAS_OFFSET, self.children) } else { (0, start) };
        let entry = kind | flag | (self.bytes.len() - from) as u32;
        self.bytes[self.entries..self.children][4 * self.written..][..4].copy_from_slice(&entry.to_ne_bytes());
        self.written += 1;
        result
    }

    pub fn object_of(&mut self, keys: &[&str], values: impl FnOnce(&mut Container)) {
        self.child(CONTAINER, |bytes| values(&mut Container::object(bytes, keys)));
    }

    pub fn array_of<T>(&mut self, count: usize, values: impl FnOnce(&mut Container) -> T) -> T {
        self.child(CONTAINER, |bytes| values(&mut Container::open(bytes, ARRAY | count as u32, count)))
    }

    pub fn null(&mut self) {
        self.child(NULL, |_| ());
    }

    pub fn text(&mut self, text: &str) {
        self.child(STRING, |bytes| bytes.extend(text.as_bytes()));
    }

    pub fn integer(&mut self, value: usize) {
        self.child(NUMERIC, |bytes| numeric(bytes, &value.to_string()));
    }

    /// The shortest decimal that reads back as `value`. JSON has no infinity and no NaN.
    pub fn number(&mut self, value: f64) {
        if !value.is_finite() {
            return self.null();
        }
        self.child(NUMERIC, |bytes| numeric(bytes, zmij::Buffer::new().format_finite(value)));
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
