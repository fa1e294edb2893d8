//! A survey: what each site could watch by itself. It holds all that a choice of sites needs, and none of the coast's layers.
//!
//! A dock in the middle of a straight shore flies half its range each way, and sees a little farther:
//!
//! ```
//! use minstation_geometry::*;
//!
//! let line = Stroke { role: Role::Line, coords: vec![(0.0, 0.0).into(), (10_000.0, 0.0).into()] };
//! let request = Request::new(Figure { strokes: vec![line], ..Figure::default() }, Ground::Plane);
//! let mut options = SurveyOptions::new(Length::new("range", 3000.0)?, Length::new("sight", 100.0)?);
//! options.patrol.water = Some(Side::Left);
//! let survey = request.survey(&options, Some(&[Plot::at(1, 0, (5000.0, 0.0).into())]), &mut Vec::new())?;
//! let reach = &survey.reaches[0];
//! assert!((3190.0..3200.0).contains(&reach.runs().length()));
//! assert_eq!((reach.sorties.len(), &reach.limited_by[..]), (2, &[LimitedBy::Range][..]));
//! # Ok::<(), Error>(())
//! ```

mod areas;
mod assumptions;
mod options;
mod runs;
mod shores;

pub(crate) use areas::Areas;
pub use assumptions::Assumptions;
pub use options::{Plot, SurveyOptions};
pub use runs::{Run, Runs};
pub use shores::{Priority, SurveyedShores};

use crate::{Coord, Ground, Reason};

#[derive(Clone, Debug, PartialEq)]
pub struct Survey {
    pub srid: i32,
    pub ground: Ground,
    /// On a spheroid: are the edges of priorities arcs, or straight in longitude and latitude?
    pub has_arcs: bool,
    pub range: f64,
    pub sight: f64,
    pub assumptions: Assumptions,
    /// Each island and open line, with the water on its left. [`Run`]s lie on these.
    pub shores: Vec<SurveyedShore>,
    /// Why shore is blind where no site reaches it. The runs are apart, and together they are all the shore.
    pub causes: Vec<(Reason, Runs)>,
    /// One for each site, in the order in which they were given or numbered. Their subscripts count up by one.
    pub reaches: Vec<Reach>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct SurveyedShore {
    /// At least two. Its ties are among its edges, but lie in no run.
    pub coords: Vec<Coord>,
    pub is_ring: bool,
}

/// What one site can do.
#[derive(Clone, Debug, PartialEq)]
pub struct Reach {
    pub subscript: i32,
    /// None if the list has no point there.
    pub station: Option<Coord>,
    pub sorties: Vec<Sortie>,
    /// Sorted.
    pub limited_by: Vec<LimitedBy>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Sortie {
    /// From the station and back to it.
    pub path: Vec<Coord>,
    /// The shore that counts as watched by it.
    pub runs: Runs,
    /// Ways to turn back early, from the latest to the earliest. Each is allowed, and takes no more air.
    pub early_turns: Vec<EarlyTurn>,
}

/// A sortie's path up to some vertex, and another way home from there.
#[derive(Clone, Debug, PartialEq)]
pub struct EarlyTurn {
    /// How many vertices of the path are kept.
    pub kept: usize,
    pub rest: Vec<Coord>,
}

/// What kept a site from more shore. They are in the order of their names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum LimitedBy {
    /// Something bars its approach or its way.
    Obstacle,
    Radio,
    Range,
    Response,
    Revisit,
    /// It lies too far from the shore.
    Snap,
    /// The round is full, with more shore in range.
    Sorties,
}

impl LimitedBy {
    pub const ALL: [Self; 7] =
        [Self::Obstacle, Self::Radio, Self::Range, Self::Response, Self::Revisit, Self::Snap, Self::Sorties];

    /// The word that results hold.
    pub fn name(self) -> &'static str {
        match self {
            Self::Obstacle => "obstacle",
            Self::Radio => "radio",
            Self::Range => "range",
            Self::Response => "response",
            Self::Revisit => "revisit",
            Self::Snap => "snap",
            Self::Sorties => "sorties",
        }
    }
}

impl Survey {
    /// All the shore, without its ties.
    pub fn shore(&self) -> Runs {
        self.causes.iter().flat_map(|(_, runs)| runs.iter()).collect()
    }
}

impl Reach {
    /// All that its sorties watch.
    pub fn runs(&self) -> Runs {
        self.sorties.iter().flat_map(|sortie| sortie.runs.iter()).collect()
    }
}

impl Sortie {
    pub fn path_of(&self, turn: &EarlyTurn) -> Vec<Coord> {
        [&self.path[..turn.kept], &turn.rest].concat()
    }
}
