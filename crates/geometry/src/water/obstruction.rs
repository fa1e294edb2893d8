//! What keeps flights from a place, and what a wall is made of.

use std::ops::BitOr;

/// Which layers stand in the way.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Obstruction {
    pub obstacle: bool,
    pub airspace: bool,
}

impl Obstruction {
    pub fn is_none(self) -> bool {
        self == Self::default()
    }
}

impl BitOr for Obstruction {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self { obstacle: self.obstacle || other.obstacle, airspace: self.airspace || other.airspace }
    }
}

/// What an edge is. Where edges coincide, the later kind holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Edge {
    /// It lies inside the water or the land, and stops nothing.
    Inner,
    Airspace,
    /// Of an area that blocks flight, but counts as lying outside the airspace.
    Barred,
    Obstacle,
    Frame,
    Shore,
}

impl Edge {
    pub fn obstruction(self) -> Obstruction {
        Obstruction { obstacle: self == Self::Obstacle, airspace: matches!(self, Self::Airspace | Self::Barred) }
    }
}
