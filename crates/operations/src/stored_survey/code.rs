//! Numbers, lists and coordinates as bytes.
//!
//! A whole number takes seven bits a byte, the lowest first, and a float takes eight bytes, little-endian. A list starts
//! with its length. Sorties share most vertices with the shore or with each other, so a coordinate is written out only
//! once. After that it is named by how far it stands from the one before, among those that were written out.

use super::{cut_short, damaged};
use minstation_geometry::{Coord, Limits, Result, interrupt};
use std::collections::HashMap;

/// A coordinate that is written out follows. Any other number is one more than a step, in [`zigzag`].
const NEW_COORD: u64 = 0;
/// The memory that a survey may take for each vertex that the limits allow. One that was made under them takes less.
const BYTES_A_VERTEX: usize = 64;

/// 0, -1, 1, -2 and so on, as 0, 1, 2, 3.
fn zigzag(number: i64) -> u64 {
    ((number << 1) ^ (number >> 63)) as u64
}

fn unzigzag(number: u64) -> i64 {
    (number >> 1) as i64 ^ -((number & 1) as i64)
}

pub(super) struct Writer {
    bytes: Vec<u8>,
    /// The place of each coordinate among those that were written out.
    places: HashMap<[u64; 2], i64>,
    last_place: i64,
}

impl Writer {
    pub fn after(bytes: Vec<u8>) -> Self {
        Self { bytes, places: HashMap::new(), last_place: 0 }
    }

    pub fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }

    pub fn unsigned(&mut self, mut number: u64) {
        while number >= 0x80 {
            self.bytes.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.bytes.push(number as u8);
    }

    pub fn index(&mut self, index: usize) {
        self.unsigned(index as u64);
    }

    pub fn signed(&mut self, number: i32) {
        self.unsigned(zigzag(number.into()));
    }

    pub fn flag(&mut self, flag: bool) {
        self.unsigned(flag.into());
    }

    pub fn float(&mut self, number: f64) {
        self.bytes.extend(number.to_le_bytes());
    }

    pub fn word(&mut self, word: &str) {
        self.index(word.len());
        self.bytes.extend(word.as_bytes());
    }

    pub fn coord(&mut self, coord: Coord) {
        let unused = self.places.len() as i64;
        let place = *self.places.entry([coord.x, coord.y].map(f64::to_bits)).or_insert(unused);
        if place == unused {
            self.unsigned(NEW_COORD);
            self.float(coord.x);
            self.float(coord.y);
        } else {
            self.unsigned(zigzag(place - self.last_place) + 1);
        }
        self.last_place = place;
    }

    pub fn list<T>(&mut self, items: &[T], mut write: impl FnMut(&mut Self, &T)) {
        self.index(items.len());
        for (step, item) in items.iter().enumerate() {
            interrupt::poll(step);
            write(self, item);
        }
    }
}

pub(super) struct Reader<'a> {
    rest: &'a [u8],
    limits: &'a Limits,
    /// The bytes that all lists so far take in memory.
    memory: usize,
    coords: Vec<Coord>,
    last_place: usize,
}

impl<'a> Reader<'a> {
    pub fn new(bytes: &'a [u8], limits: &'a Limits) -> Self {
        Self { rest: bytes, limits, memory: 0, coords: Vec::new(), last_place: 0 }
    }

    pub fn finish(self) -> Result<()> {
        if self.rest.is_empty() { Ok(()) } else { Err(damaged("goes on after its end")) }
    }

    fn bytes<const N: usize>(&mut self) -> Result<[u8; N]> {
        let (bytes, rest) = self.rest.split_first_chunk().ok_or_else(cut_short)?;
        self.rest = rest;
        Ok(*bytes)
    }

    pub fn unsigned(&mut self) -> Result<u64> {
        let mut number = 0;
        for shift in (0..63).step_by(7) {
            let [byte] = self.bytes()?;
            number |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Ok(number);
            }
        }
        Err(too_large())
    }

    pub fn index(&mut self) -> Result<usize> {
        self.unsigned()?.try_into().map_err(|_| too_large())
    }

    pub fn signed(&mut self) -> Result<i32> {
        unzigzag(self.unsigned()?).try_into().map_err(|_| too_large())
    }

    pub fn flag(&mut self) -> Result<bool> {
        self.unsigned()?.try_into().ok().and_then(|flag: usize| [false, true].get(flag).copied()).ok_or_else(too_large)
    }

    /// It is finite.
    pub fn float(&mut self) -> Result<f64> {
        let number = f64::from_le_bytes(self.bytes()?);
        if number.is_finite() { Ok(number) } else { Err(damaged("has a number that is not finite")) }
    }

    pub fn word(&mut self) -> Result<&'a [u8]> {
        let length = self.index()?;
        self.rest.split_off(..length).ok_or_else(cut_short)
    }

    pub fn coord(&mut self) -> Result<Coord> {
        self.last_place = match self.unsigned()? {
            NEW_COORD => {
                let coord = Coord { x: self.float()?, y: self.float()? };
                self.coords.push(coord);
                self.coords.len() - 1
            }
            step => usize::try_from(self.last_place as i64 + unzigzag(step - 1)).unwrap_or(usize::MAX),
        };
        self.coords.get(self.last_place).copied().ok_or_else(|| damaged("names a vertex that it does not have"))
    }

    /// Each item takes at least a byte.
    pub fn list<T>(&mut self, mut read: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let count = self.index()?;
        if count > self.rest.len() {
            return Err(cut_short());
        }
        self.memory = self.memory.saturating_add(count.saturating_mul(size_of::<T>()));
        self.limits.admit_vertices(self.memory / BYTES_A_VERTEX, "vertices in the survey")?;
        let mut items = Vec::with_capacity(count);
        for step in 0..count {
            interrupt::poll(step);
            items.push(read(self)?);
        }
        Ok(items)
    }
}

fn too_large() -> minstation_geometry::Error {
    damaged("has a number that is too large")
}
