//! Bounds on the memory that one call may take.

use crate::error::{Error, Result};
use crate::{Term, wording};

/// A place where two lines cross or touch counts as this many vertices. It becomes a vertex of both
/// lines, and takes as much memory again while they are cut there.
pub(crate) const VERTICES_PER_CROSSING: usize = 4;

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub max_vertices: usize,
    pub max_stations: usize,
}

impl Limits {
    pub const DEFAULT: Self = Self { max_vertices: 20_000_000, max_stations: 2_000_000 };
    /// The most that either limit can be raised to: indices are 32 bits wide.
    pub const CEILING: usize = 1_000_000_000;

    /// Refuses `count` vertices if that is too many. `what` names them, in the plural.
    pub fn admit_vertices(&self, count: usize, what: &str) -> Result<()> {
        if count <= self.max_vertices {
            return Ok(());
        }
        Err(Error::limit(
            wording![format!("there are more {what} than "), Term::MaxVertices, format!(" ({})", self.max_vertices)],
            wording!["Plan a smaller or coarser input, or ", Term::RaiseMaxVertices, "."],
        ))
    }

    pub(crate) fn budget_too_large(&self, budget: usize) -> Error {
        Error::limit(
            wording![
                format!("a budget of {budget} is more than "),
                Term::MaxStations,
                format!(" ({})", self.max_stations)
            ],
            wording!["Ask for fewer stations, or ", Term::RaiseMaxStations, "."],
        )
    }

    pub(crate) fn too_many_lookouts(&self) -> Error {
        Error::limit(
            wording!["this sight needs more lookouts than ", Term::MaxStations, format!(" ({})", self.max_stations)],
            wording!["Raise `sight`, or ", Term::RaiseMaxStations, "."],
        )
    }

    pub(crate) fn too_many_stations(&self) -> Error {
        Error::limit(
            wording!["the plan needs more stations than ", Term::MaxStations, format!(" ({})", self.max_stations)],
            wording!["Check the range: it is ", Term::LengthUnit, ". ", Term::MaxStationsCanBeRaised],
        )
    }
}
