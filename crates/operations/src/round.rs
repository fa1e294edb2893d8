//! A part as the flights that one drone makes in turn until it is back, whatever its kind.

use minstation_geometry::{Coord, Leg, LegRole, Part, PartKind, interrupt};
use std::borrow::Cow;
use std::collections::HashMap;

/// One flight of a round. A leg of a section has two passes, there and back.
pub(crate) struct Pass<'a> {
    pub leg: Cow<'a, Leg>,
    /// The places of its two stations among those of the part, from 0.
    pub from: usize,
    pub to: usize,
    /// The first pass that flies this path, in either direction. That may be this one.
    pub track: usize,
    pub direction: Direction,
}

/// How a pass flies its track.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Direction {
    Onward,
    Back,
    /// The path is the same from either end.
    OutAndBack,
}

/// A section is flown there and back, as a stretch is. One that is a single station has no passes.
pub(crate) fn passes(part: Part, legs: &[Leg]) -> Vec<Pass<'_>> {
    let mut flown: Vec<Cow<Leg>> = legs.iter().filter(|leg| !leg.path.is_empty()).map(Cow::Borrowed).collect();
    if part.kind == PartKind::Section {
        let back = legs.iter().rev().filter(|leg| !leg.path.is_empty());
        flown.extend((legs.len()..).zip(back).map(|(seq, leg)| Cow::Owned(reversed(leg, seq))));
    }
    let mut tracks = HashMap::new();
    let mut passes = Vec::with_capacity(flown.len());
    for (index, leg) in flown.into_iter().enumerate() {
        interrupt::check();
        let ahead = key(leg.path.iter());
        let behind = key(leg.path.iter().rev());
        let is_out_and_back = ahead == behind;
        let (track, direction) = match tracks.get(&behind) {
            Some(&track) => (track, Direction::Back),
            None => (*tracks.entry(ahead).or_insert(index), Direction::Onward),
        };
        let direction = if is_out_and_back { Direction::OutAndBack } else { direction };
        let LegRole { from, to, .. } = part.role_of(index);
        passes.push(Pass { leg, from, to, track, direction });
    }
    passes
}

fn reversed(leg: &Leg, seq: usize) -> Leg {
    let path: Vec<Coord> = leg.path.iter().rev().copied().collect();
    Leg { seq, station: path[0], path, ..*leg }
}

/// A path as something that can be hashed. Adding zero makes the two zeros one.
fn key<'a>(path: impl Iterator<Item = &'a Coord>) -> Vec<[u64; 2]> {
    path.map(|coord| [coord.x, coord.y].map(|value| (value + 0.0).to_bits())).collect()
}

#[cfg(test)]
pub(crate) mod samples {
    use minstation_geometry::metric::{Metric, Plane};
    use minstation_geometry::{Coord, Leg, Part, PartKind, Plan};

    /// Each letter is a place, and no three are in line.
    pub fn place(letter: char) -> Coord {
        let number = f64::from(letter as u8);
        Coord { x: number, y: number * number }
    }

    /// A plan of one part. Spaces divide its legs, and each is the letters of its path. One letter ends a section.
    pub fn part(kind: PartKind, stations: usize, legs: &str) -> Plan {
        let leg = |(seq, letters): (usize, &str)| {
            let path: Vec<Coord> = letters.chars().map(place).collect();
            let (station, length) = (path[0], Plane.length(&path));
            Leg { part: 1, seq, station, length, path: if path.len() > 1 { path } else { Vec::new() } }
        };
        let legs: Vec<Leg> = (1..).zip(legs.split(' ')).map(leg).collect();
        let has_far_flight =
            kind == PartKind::Stretch && legs[stations - 1].path.last() == Some(&legs[stations - 1].station);
        Plan { legs, parts: vec![Part { number: 1, kind, stations, has_far_flight }], ..Plan::default() }
    }
}
