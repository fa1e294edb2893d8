//! Sites as sets, for a coast that is a ring or an open line.

use super::{Runs, Sites, difference, union};
use crate::shore::position::{Position, Span};
use std::cell::OnceCell;

impl Sites {
    /// The union of `spans`. With a `period` they lie in the first lap, and repeat in every other.
    pub fn of(spans: Vec<Span>, period: Option<i64>) -> Self {
        match period {
            Some(lap) => Self::every_lap(spans, lap),
            None => Self::Some(Runs { runs: union(spans), lap: None, mirror: OnceCell::new() }),
        }
    }

    /// The same, less the positions of `holes`.
    pub fn of_all_but(spans: Vec<Span>, holes: impl Iterator<Item = Position>, period: Option<i64>) -> Self {
        Self::of(difference(spans, holes.map(Span::at).collect()), period)
    }
}
