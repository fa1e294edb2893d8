//! The answer: stations, the legs between them, and what is proved about them.

use geo::Coord;

/// How much of a plan to work out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Detail {
    /// The legs may come without paths and lengths.
    Stations,
    Paths,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Leg {
    /// The island, from 1, in the order of the input.
    pub part: usize,
    /// The flight order on that island, from 1.
    pub seq: usize,
    pub station: Coord,
    /// From this station to the next. Empty at the last station of a section.
    pub path: Vec<Coord>,
    pub length: f64,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Plan {
    /// One for each station.
    pub legs: Vec<Leg>,
    /// Proved: no plan within `range` has fewer stations.
    pub lower_bound: usize,
    pub optimal: bool,
    pub range: f64,
    pub epsilon: f64,
}

impl Plan {
    pub fn stations(&self) -> Vec<Coord> {
        self.legs.iter().map(|leg| leg.station).collect()
    }

    /// Each island's legs, joined into one line.
    pub fn hulls(&self) -> Vec<Vec<Coord>> {
        let join = |legs: &[Leg]| {
            let onward = legs.iter().flat_map(|leg| leg.path.iter().skip(1).copied());
            std::iter::once(legs[0].station).chain(onward).collect()
        };
        self.legs.chunk_by(|a, b| a.part == b.part).map(join).collect()
    }

    pub fn longest_leg(&self) -> f64 {
        self.legs.iter().map(|leg| leg.length).fold(0.0, f64::max)
    }

    pub fn route_length(&self) -> f64 {
        self.legs.iter().fold(0.0, |sum, leg| sum + leg.length)
    }
}
