//! Makes EWKB fit for `ST_CurveToLine`, which reads uninitialised memory or fails on an empty curve.

use minstation_geometry::interrupt;
use std::ops::RangeInclusive;

const POINT: u32 = 1;
const LINE: u32 = 2;
const POLYGON: u32 = 3;
const COLLECTION: u32 = 7;
const ARCS: u32 = 8;
const TRIANGLE: u32 = 17;
/// From CircularString to MultiSurface.
const CURVED: RangeInclusive<u32> = ARCS..=12;

const HAS_Z: u32 = 1 << 31;
const HAS_M: u32 = 1 << 30;
const HAS_SRID: u32 = 1 << 29;
const FLAGS: u32 = HAS_Z | HAS_M | HAS_SRID;

/// What is nested deeper is left as it is, and the reader of figures refuses it.
const MAX_NESTING: usize = 256;

pub struct Pruned {
    pub ewkb: Vec<u8>,
    pub has_curves: bool,
}

/// The geometry without its empty members, or None if its type can hold no curve. `ewkb` is in
/// this machine's byte order, as PostGIS sends it.
pub fn prune(ewkb: &[u8]) -> Option<Pruned> {
    let code = u32::from_ne_bytes(*ewkb.get(1..)?.first_chunk()?);
    if code & !FLAGS != COLLECTION && !CURVED.contains(&(code & !FLAGS)) {
        return None;
    }
    let mut copier = Copier { rest: ewkb, pruned: Pruned { ewkb: Vec::with_capacity(ewkb.len()), has_curves: false } };
    if copier.geometry(0)? == 0 {
        copier.overwrite(1, code & FLAGS | COLLECTION);
    }
    Some(copier.pruned)
}

struct Copier<'a> {
    rest: &'a [u8],
    pruned: Pruned,
}

impl<'a> Copier<'a> {
    fn bytes(&mut self, count: usize) -> Option<&'a [u8]> {
        let bytes = self.rest.split_off(..count)?;
        self.pruned.ewkb.extend_from_slice(bytes);
        Some(bytes)
    }

    fn word(&mut self) -> Option<u32> {
        Some(u32::from_ne_bytes(*self.bytes(4)?.first_chunk()?))
    }

    fn overwrite(&mut self, at: usize, word: u32) {
        self.pruned.ewkb[at..at + 4].copy_from_slice(&word.to_ne_bytes());
    }

    /// Copies one geometry, and gives the number of its vertices, rings or members.
    fn geometry(&mut self, depth: usize) -> Option<u32> {
        let code_at = self.pruned.ewkb.len() + 1;
        self.bytes(1).filter(|_| depth < MAX_NESTING)?;
        let code = self.word()?;
        self.bytes(if code & HAS_SRID == 0 { 0 } else { 4 })?;
        let vertex = 8 * (2 + (code & (HAS_Z | HAS_M)).count_ones() as usize);
        let kind = code & !FLAGS;
        if kind == POINT {
            return self.bytes(vertex).map(|_| 1);
        }
        let mut count = self.word()?;
        match kind {
            LINE | ARCS => {
                let is_finite =
                    |bytes: &[u8]| bytes.try_into().is_ok_and(|bytes| f64::from_ne_bytes(bytes).is_finite());
                let mut vertices = self.bytes(count as usize * vertex)?.chunks(vertex);
                // As a line, it gets the usual error about that coordinate.
                if kind == ARCS && !vertices.all(|vertex| vertex[..16].chunks(8).all(is_finite)) {
                    self.overwrite(code_at, code & FLAGS | LINE);
                }
            }
            POLYGON | TRIANGLE => {
                for _ in 0..count {
                    let vertices = self.word()?;
                    self.bytes(vertices as usize * vertex)?;
                }
            }
            _ => count = self.members(count, depth + 1)?,
        }
        self.pruned.has_curves |= count > 0 && CURVED.contains(&kind);
        Some(count)
    }

    /// Copies those of the next `count` geometries that are not empty, and gives their number.
    fn members(&mut self, count: u32, depth: usize) -> Option<u32> {
        let (count_at, mut kept) = (self.pruned.ewkb.len() - 4, 0);
        for member in 0..count {
            interrupt::poll(member as usize);
            let start = self.pruned.ewkb.len();
            match self.geometry(depth)? {
                0 => self.pruned.ewkb.truncate(start),
                _ => kept += 1,
            }
        }
        self.overwrite(count_at, kept);
        Some(kept)
    }
}
