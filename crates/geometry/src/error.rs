//! What can go wrong, in words that a planner can act on.

use geo::Coord;
use std::fmt;

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    /// An argument is wrong.
    Invalid,
    /// The arguments are fine, but no plan satisfies them.
    NoPlan,
    /// The work would pass one of the [`Limits`](crate::Limits).
    Limit,
    /// The solver panicked, and the host caught it.
    Bug,
}

/// Its text is ASCII, which a database in any encoding can hold.
#[derive(Clone, Debug, PartialEq)]
pub struct Error {
    pub kind: ErrorKind,
    pub message: String,
    pub hint: String,
}

impl Error {
    pub fn invalid(message: impl Into<String>, hint: impl Into<String>) -> Self {
        Self::new(ErrorKind::Invalid, message.into(), hint.into())
    }

    pub(crate) fn mixed_srids(name: &str, found: i32, wanted: i32) -> Self {
        Self::invalid(
            format!("mixed SRIDs: {name} has SRID {found}, but geom has SRID {wanted}"),
            "Bring them into one SRID with ST_Transform, or label them with ST_SetSRID.",
        )
    }

    pub(crate) fn no_plan(message: impl Into<String>, hint: impl Into<String>) -> Self {
        Self::new(ErrorKind::NoPlan, message.into(), hint.into())
    }

    pub fn limit(message: impl Into<String>, hint: impl Into<String>) -> Self {
        Self::new(ErrorKind::Limit, message.into(), hint.into())
    }

    fn new(kind: ErrorKind, message: String, hint: String) -> Self {
        Self { kind, message, hint }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// Something that the user should know about a plan that was still made.
#[derive(Clone, Debug, PartialEq)]
pub enum Notice {
    /// A ring crosses itself, first at this point.
    Crossing(Coord),
    /// Planar coordinates look like degrees, and the range dwarfs the island.
    LooksLikeDegrees,
    /// `forbidden` holds points or lines beside its areas.
    ForbiddenNotArea,
    /// An edge of a rule's area jumps over 180 degrees of longitude, from this point.
    JumpingEdge(Coord),
    /// Two islands lie within a thousandth of the range of each other, this far apart at this point.
    NarrowGap(Coord, f64),
    /// Obstacles keep this length of shore out of reach, so no lookout sees it.
    OutOfReach(f64),
}

/// A number for a message: twelve digits hide the rounding of computed values.
pub struct Number(pub f64);

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rounded: f64 = format!("{:.11e}", self.0).parse().unwrap_or(self.0);
        if rounded == 0.0 || (1e-6..1e15).contains(&rounded.abs()) {
            write!(f, "{}", rounded + 0.0)
        } else {
            write!(f, "{rounded:e}")
        }
    }
}

/// A coordinate for a message, as WKT that can be pasted into a query.
pub struct Place(pub Coord);

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "POINT({} {})", Number(self.0.x), Number(self.0.y))
    }
}
