//! Sites as sets, for a coast that is a ring or an open line.

use super::{Runs, Sites, difference, union};
use crate::metric::Metric;
use crate::shore::Shore;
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

    /// The union of `spans`, which lie in any lap, in every lap.
    pub fn from_any_lap<M: Metric>(spans: impl Iterator<Item = Span>, shore: &Shore<M>) -> Self {
        let in_first_laps = |span: Span| {
            let first = shore.wrap(span.first);
            Span::new(first, (span.last + (first.edge() - span.first.edge())).min(first + shore.lap()))
        };
        Self::repeating(spans.map(in_first_laps), shore.lap())
    }

    /// The runs of one lap, less the sites of `other`.
    pub fn runs_outside<M: Metric>(&self, other: &Self, shore: &Shore<M>) -> Vec<Span> {
        let runs: Vec<Span> = self.runs(shore).collect();
        let holes = runs.iter().flat_map(|&run| other.runs_in(run)).collect();
        difference(runs, holes)
    }

    /// As [`Self::of`], less the positions of `holes`.
    pub fn of_all_but(spans: Vec<Span>, holes: impl Iterator<Item = Position>, period: Option<i64>) -> Self {
        Self::of(difference(spans, holes.map(Span::at).collect()), period)
    }
}
