//! What can go wrong, in words that a planner can act on.

use crate::wording::{Host, Term, Wording};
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

/// Its text is ASCII, which a database in any encoding can hold. A host shows it [`worded`](Self::worded).
#[derive(Clone, Debug, PartialEq)]
pub struct Error {
    pub kind: ErrorKind,
    pub message: Wording,
    pub hint: Wording,
}

impl Error {
    pub fn invalid(message: impl Into<Wording>, hint: impl Into<Wording>) -> Self {
        Self::new(ErrorKind::Invalid, message.into(), hint.into())
    }

    pub(crate) fn mixed_srids(name: &str, found: i32, wanted: i32) -> Self {
        Self::invalid(format!("mixed SRIDs: {name} has SRID {found}, but `geom` has SRID {wanted}"), Term::UseOneSrid)
    }

    pub(crate) fn no_plan(message: impl Into<Wording>, hint: impl Into<Wording>) -> Self {
        Self::new(ErrorKind::NoPlan, message.into(), hint.into())
    }

    pub fn limit(message: impl Into<Wording>, hint: impl Into<Wording>) -> Self {
        Self::new(ErrorKind::Limit, message.into(), hint.into())
    }

    pub(crate) fn bug(message: impl Into<Wording>, hint: impl Into<Wording>) -> Self {
        Self::new(ErrorKind::Bug, message.into(), hint.into())
    }

    /// As `host` tells it to its users.
    pub fn worded(self, host: &impl Host) -> Self {
        Self::new(self.kind, Wording::verbatim(host.word(self.message)), Wording::verbatim(host.word(self.hint)))
    }

    fn new(kind: ErrorKind, message: Wording, hint: Wording) -> Self {
        Self { kind, message, hint }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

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

/// A user's own text for a message: in quotes, in ASCII, and with nothing that reads as a name in backticks.
pub struct Quoted<'a>(pub &'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "'{}'", self.0.escape_default().to_string().replace('`', "\\u{60}"))
    }
}
