//! Bounds on the memory that one call may take.

use crate::error::{Error, Result};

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
    pub(crate) fn admit_vertices(&self, count: usize, what: &str) -> Result<()> {
        if count <= self.max_vertices {
            return Ok(());
        }
        Err(Error::limit(
            format!("there are more {what} than minstation.max_vertices ({})", self.max_vertices),
            "Plan a smaller or coarser input, or have a superuser raise minstation.max_vertices.",
        ))
    }

    pub(crate) fn budget_too_large(&self, budget: usize) -> Error {
        Error::limit(
            format!("a budget of {budget} is more than minstation.max_stations ({})", self.max_stations),
            "Ask for fewer stations, or have a superuser raise minstation.max_stations.",
        )
    }

    pub(crate) fn too_many_lookouts(&self) -> Error {
        Error::limit(
            format!("this sight needs more lookouts than minstation.max_stations ({})", self.max_stations),
            "Raise sight, or have a superuser raise minstation.max_stations.",
        )
    }

    pub(crate) fn too_many_stations(&self) -> Error {
        Error::limit(
            format!("the plan needs more stations than minstation.max_stations ({})", self.max_stations),
            "Check the range: it is in metres for longitude/latitude, else in the unit of the SRID. \
             A superuser can raise minstation.max_stations.",
        )
    }
}
