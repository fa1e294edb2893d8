//! What can be asked about a coast, in types that hold only valid arguments.

use crate::Figure;
use crate::error::{Error, Number, Result};
use crate::{Term, wording};

/// A finite, positive length.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Length(f64);

impl Length {
    /// `name` is the argument that the error blames.
    pub fn new(name: &str, value: f64) -> Result<Self> {
        if value.is_finite() && value > 0.0 {
            return Ok(Self(value));
        }
        Err(Error::invalid(
            format!("`{name}` must be finite and positive, but is {}", Number(value)),
            wording![format!("Give `{name}` "), Term::LengthUnit, "."],
        ))
    }

    pub fn get(self) -> f64 {
        self.0
    }
}

/// A number of stations, at least one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Budget(usize);

impl Budget {
    /// `name` is the argument that the error blames.
    pub fn new(name: &str, value: i64) -> Result<Self> {
        match usize::try_from(value) {
            Ok(stations @ 1..) => Ok(Self(stations)),
            _ => Err(Error::invalid(
                format!("`{name}` must be at least 1, but is {value}"),
                "Every island needs a station.",
            )),
        }
    }

    pub fn get(self) -> usize {
        self.0
    }
}

/// Where the water is: on one side of each open line, looking along it, or inside the rings.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Side {
    Left,
    Right,
    /// Polygons and closed lines are lakes, and their holes are islands. Only patrols, docks and surveys take it.
    Inside,
}

/// The name that [`Side`] was released under.
pub type Water = Side;

impl std::str::FromStr for Side {
    type Err = Error;

    fn from_str(side: &str) -> Result<Self> {
        match side.to_ascii_lowercase().as_str() {
            "left" => Ok(Self::Left),
            "right" => Ok(Self::Right),
            "inside" => Ok(Self::Inside),
            _ => Err(Error::invalid(
                format!("`water` must be 'left' or 'right', or 'inside' for a lake, but is {}", crate::Quoted(side)),
                Term::GiveWater,
            )),
        }
    }
}

#[derive(Clone, Debug)]
pub enum Question {
    /// The fewest stations for a lap of each island.
    Fewest { range: Length },
    /// The least range at which a budget serves all islands.
    LeastRange { budget: Budget, epsilon: Option<Length> },
    /// The paper's AppSol, or AppSol2 without `start`. It takes no rules.
    Approx { range: Length, epsilon: Option<Length>, start: Option<Figure> },
    /// The fewest stations for part of an island's shore or of an open line.
    Section { range: Length, start: Option<Figure>, finish: Option<Figure>, water: Option<Side> },
    /// The lap through existing stations. Of the rules it takes only `snap`.
    Route { stations: Figure },
    /// The shortest clockwise flight, as a plan of one leg. It takes no rules.
    Path { start: Figure, finish: Figure },
}

impl Question {
    /// The spatial arguments that were given, by name.
    pub(crate) fn figures(&self) -> impl Iterator<Item = (&'static str, &Figure)> {
        let (stations, start, finish) = match self {
            Self::Fewest { .. } | Self::LeastRange { .. } => (None, None, None),
            Self::Approx { start, .. } => (None, start.as_ref(), None),
            Self::Section { start, finish, .. } => (None, start.as_ref(), finish.as_ref()),
            Self::Route { stations } => (Some(stations), None, None),
            Self::Path { start, finish } => (None, Some(start), Some(finish)),
        };
        [("stations", stations), ("start", start), ("finish", finish)]
            .into_iter()
            .filter_map(|(name, figure)| Some((name, figure?)))
    }

    pub(crate) fn range(&self) -> Option<f64> {
        match self {
            Self::Fewest { range } | Self::Approx { range, .. } | Self::Section { range, .. } => Some(range.get()),
            Self::LeastRange { .. } | Self::Route { .. } | Self::Path { .. } => None,
        }
    }
}
