//! The answer: stations, the legs between them, and what is proved about them.

use geo::Coord;
use std::cmp::Ordering;

/// How much of a plan to work out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Detail {
    /// The legs may come without paths and lengths.
    Stations,
    Paths,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Leg {
    /// The number of its [`Part`].
    pub part: usize,
    /// The flight order in that part, from 1.
    pub seq: usize,
    pub station: Coord,
    /// From this station to the next. Empty at the last station of a section.
    pub path: Vec<Coord>,
    pub length: f64,
}

/// How the legs of a part hang together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PartKind {
    /// Once round an island, with a leg from each station.
    Lap,
    /// Through the stations, out and back at that end, back through the stations, and out and back
    /// at the other end. An end flight of no length is left out.
    Stretch,
    /// One way through the stations. The last one's leg has no path.
    Section,
    /// The flights out and back from one station.
    Sorties,
}

/// The legs that one drone flies in turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Part {
    /// From 1. In a plan of laps it is the island's place in the input.
    pub number: usize,
    pub kind: PartKind,
    /// The part's first legs start at its stations, one at each. This is how many there are.
    pub stations: usize,
    /// Is it a stretch with an end flight beyond its last station? The legs alone do not always tell.
    pub has_far_flight: bool,
}

/// What a leg does in the round of its part.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LegRole {
    /// The places of its two stations among those of the part, from 0. Two stations may stand at one point.
    pub from: usize,
    pub to: usize,
    pub kind: LegKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LegKind {
    /// To the next station. The last leg of a lap goes on to the first.
    Onward,
    /// To the station before, along the path of the leg that came from there.
    Back,
    /// An end flight or a sortie.
    OutAndBack,
}

impl Part {
    /// The role of its leg at `index`, from 0. In a section, the indices from its last station on are the way back.
    ///
    /// ```
    /// use minstation_geometry::{LegKind::*, Part, PartKind};
    ///
    /// let stretch = Part { number: 1, kind: PartKind::Stretch, stations: 2, has_far_flight: true };
    /// let roles = [0, 1, 2, 3].map(|index| stretch.role_of(index)).map(|role| (role.from, role.to, role.kind));
    /// assert_eq!(roles, [(0, 1, Onward), (1, 1, OutAndBack), (1, 0, Back), (0, 0, OutAndBack)]);
    /// ```
    pub fn role_of(self, index: usize) -> LegRole {
        let last = self.stations.saturating_sub(1);
        if self.kind == PartKind::Lap {
            let to = if index < last { index + 1 } else { 0 };
            return LegRole { from: index.min(last), to, kind: LegKind::Onward };
        }
        let legs_until_home = 2 * last + usize::from(self.has_far_flight);
        let [from, to] = [index, index + 1].map(|flown| flown.min(last).min(legs_until_home.saturating_sub(flown)));
        let kind = match from.cmp(&to) {
            Ordering::Less => LegKind::Onward,
            Ordering::Greater => LegKind::Back,
            Ordering::Equal => LegKind::OutAndBack,
        };
        LegRole { from, to, kind }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Plan {
    /// Part by part, in flight order.
    pub legs: Vec<Leg>,
    /// One for each part that has legs, in the same order.
    pub parts: Vec<Part>,
    /// Proved: no plan within `range` has fewer stations.
    pub lower_bound: usize,
    pub optimal: bool,
    pub range: f64,
    pub epsilon: f64,
}

/// The path of a leg through `corners`, without repeats. One that goes nowhere still has two ends.
pub(crate) fn path_through(corners: impl IntoIterator<Item = Coord>) -> Vec<Coord> {
    let mut path: Vec<Coord> = corners.into_iter().collect();
    path.dedup();
    if let [only] = path[..] {
        path.push(only);
    }
    path
}

impl Plan {
    /// Each part with its legs.
    pub fn each_part(&self) -> impl Iterator<Item = (Part, &[Leg])> {
        self.parts.iter().copied().zip(self.legs.chunk_by(|a, b| a.part == b.part))
    }

    pub fn station_count(&self) -> usize {
        self.parts.iter().map(|part| part.stations).sum()
    }

    /// In flight order.
    pub fn stations(&self) -> Vec<Coord> {
        self.each_part().flat_map(|(part, legs)| legs.iter().take(part.stations)).map(|leg| leg.station).collect()
    }

    /// Makes a lap or a section of the legs that were added last, each of which has a station of its own.
    pub(crate) fn close_part(&mut self, kind: PartKind) {
        if let Some(legs) = self.legs.chunk_by(|a, b| a.part == b.part).next_back() {
            self.parts.push(Part { number: legs[0].part, kind, stations: legs.len(), has_far_flight: false });
        }
    }

    /// Each part's legs, joined into one line.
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
