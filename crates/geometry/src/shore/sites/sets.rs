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

    /// The union of `spans`, which lie in the first two laps, in every lap.
    pub fn repeating(spans: impl IntoIterator<Item = Span>, lap: i64) -> Self {
        let end = Position::vertex(lap);
        let halves = |span: Span| {
            [Span::new(span.first, span.last.min(end)), Span::new(span.first.max(end) - lap, span.last - lap)]
        };
        Self::every_lap(spans.into_iter().flat_map(halves).filter(|span| !span.is_empty()).collect(), lap)
    }

    /// As [`Self::of`], less the positions of `holes`.
    pub fn of_all_but(spans: Vec<Span>, holes: impl Iterator<Item = Position>, period: Option<i64>) -> Self {
        Self::of(difference(spans, holes.map(Span::at).collect()), period)
    }
}
