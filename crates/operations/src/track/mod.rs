//! The flight in a mission file, as the file states it.
//!
//! A file may count each height from something else: home, the sea, the ellipsoid or the ground. Some heights
//! also depend on the one before, since a return climbs but does not descend. A [`Track`] keeps all of that.
//! A [`Route`] is the same flight as a plain line, with all of its heights in one frame.
//!
//! ```
//! use minstation_operations::{Frame, Height, Level, Step, Track};
//!
//! let [home, cape] = [(10.0, 50.0), (10.01, 50.0)].map(Into::into);
//! let steps = vec![
//!     Step { place: home, level: Level::At(Height { metres: 60.0, frame: Frame::Home }) },
//!     Step { place: cape, level: Level::At(Height { metres: 150.0, frame: Frame::Sea }) },
//!     Step { place: home, level: Level::Same },
//!     Step { place: home, level: Level::Landed(None) },
//! ];
//! let route = Track { home, home_height: Some(20.0), steps, ..Track::default() }.route()?;
//! assert_eq!((route.frame, route.heights), (Frame::Sea, vec![20.0, 80.0, 150.0, 150.0, 20.0]));
//! # Ok::<(), minstation_geometry::Error>(())
//! ```

mod route;
mod sea_level;

pub use route::{GroundHeights, Route};
pub use sea_level::SeaLevel;

use crate::Caution;
use minstation_geometry::Coord;

/// What a height is counted from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Frame {
    /// The take-off point.
    Home,
    Sea,
    /// That of WGS 84.
    Ellipsoid,
    /// The ground straight below. The flight to such a height follows the ground.
    Ground,
}

impl Frame {
    pub fn name(self) -> &'static str {
        match self {
            Self::Home => "home",
            Self::Sea => "AMSL",
            Self::Ellipsoid => "WGS84",
            Self::Ground => "AGL",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Height {
    pub metres: f64,
    pub frame: Frame,
}

/// How high the aircraft is at the end of a step.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Level {
    At(Height),
    /// As high as before.
    Same,
    /// At this height, or as high as before if that is higher.
    NoLower(Height),
    /// On the ground, whose height the file may state.
    Landed(Option<Height>),
}

/// A straight flight to `place`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Step {
    pub place: Coord,
    pub level: Level,
}

/// Places are longitude and latitude on WGS 84.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Track {
    /// Where it takes off.
    pub home: Coord,
    /// Metres above the sea, if the file says.
    pub home_height: Option<f64>,
    /// The metres above home to which a return climbs, if the file says.
    pub return_height: Option<f64>,
    /// A return goes to the nearest of these and home.
    pub rally_points: Vec<Coord>,
    /// The lowest that the file sets, in metres a second.
    pub speed: Option<f64>,
    /// The seconds for which it hovers or loiters.
    pub waits: f64,
    /// The item that keeps the flight from ever ending, such as a jump that repeats for ever.
    pub endless: Option<String>,
    pub cautions: Vec<Caution>,
    /// From the ground at home, with each repeat written out.
    pub steps: Vec<Step>,
}
