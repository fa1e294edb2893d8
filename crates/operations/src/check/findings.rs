//! What a check finds. Each message is the rest of a sentence about the flight, and names none of a host's inputs.

use minstation_geometry::Coord;
use std::fmt::{self, Display};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Findings {
    /// In the order of their kinds. A flight with any must not be flown.
    pub faults: Vec<Fault>,
    pub warnings: Vec<Warning>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum FaultKind {
    Zone,
    Airspace,
    Ground,
    Range,
    Link,
    /// The file cannot be read, or its flight cannot be followed.
    Unreadable,
}

impl FaultKind {
    /// The word that results hold.
    pub fn name(self) -> &'static str {
        match self {
            Self::Zone => "zone",
            Self::Airspace => "airspace",
            Self::Ground => "ground",
            Self::Range => "range",
            Self::Link => "link",
            Self::Unreadable => "unreadable",
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Fault {
    pub kind: FaultKind,
    pub message: String,
    /// Where it is, in longitude and latitude.
    pub at: Option<Coord>,
    /// The zone that is entered, by its place in the checker's list.
    pub zone: Option<usize>,
    /// The range that the flight would take.
    pub needs: Option<f64>,
    /// Is the ground at fault for being unknown?
    pub is_gap: bool,
}

impl Fault {
    pub fn new(kind: FaultKind, message: String) -> Self {
        Self { kind, message, at: None, zone: None, needs: None, is_gap: false }
    }

    pub(super) fn at(kind: FaultKind, place: Coord, message: String) -> Self {
        Self { at: Some(place), ..Self::new(kind, message) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum WarningKind {
    /// A straight return home would meet the ground, cross a zone, leave the airspace or pass the ceiling.
    Ground,
    Zone,
    Airspace,
    Ceiling,
    /// The file is flown more slowly than the range was reckoned for.
    Speed,
    /// The file does not tell exactly where it flies.
    Path,
}

impl WarningKind {
    /// The word that results hold.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ground => "ground",
            Self::Zone => "zone",
            Self::Airspace => "airspace",
            Self::Ceiling => "ceiling",
            Self::Speed => "speed",
            Self::Path => "path",
        }
    }
}

/// What a pilot should know of a flight that may still be flown. Its message is a whole sentence.
#[derive(Clone, Debug, PartialEq)]
pub struct Warning {
    pub kind: WarningKind,
    pub message: String,
}

pub struct Metres(pub f64);

impl Display for Metres {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.0} m", self.0)
    }
}

/// A longitude and a latitude, to a metre.
pub struct Near(pub Coord);

impl Display for Near {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.5}, {:.5}", self.0.x, self.0.y)
    }
}
