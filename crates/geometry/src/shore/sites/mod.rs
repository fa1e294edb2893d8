//! Where stations may stand, and how the user's rules come down to that.

mod areas;
mod cuts;
mod grid;
mod index;
mod open;
mod rules;
mod sets;

pub(crate) use areas::Area;
pub(crate) use cuts::cover_in_degrees;
pub(crate) use grid::{grid, grid_size};
pub(crate) use index::{ShoreIndex, Snapped, is_spelled_alike};
pub(crate) use open::{is_near, is_sliver, whole_lap};
pub use rules::Rules;
pub(crate) use rules::{ShoreRules, snap_all, snap_stations};

use crate::interrupt;
use crate::shore::position::{Position, Span, unroll};
use std::cell::OnceCell;

/// A closed subset of the unrolled shore.
pub(crate) enum Sites {
    All,
    Some(Runs),
}

pub(crate) struct Runs {
    /// Sorted and apart. A point is a run too.
    runs: Vec<Span>,
    /// The runs lie in the first lap and repeat with this period, or they stand once.
    lap: Option<i64>,
    mirror: OnceCell<Box<Sites>>,
}

impl Sites {
    /// The union of `spans`, which lie in the first lap or at its end, in every lap.
    pub fn every_lap(mut spans: Vec<Span>, lap: i64) -> Self {
        let end = Position::vertex(lap);
        if spans.iter().any(|span| span.last == end) {
            spans.iter_mut().for_each(|span| span.last = span.last.min(end.previous()));
            spans.push(Span::at(Position::vertex(0)));
        }
        Self::Some(Runs { runs: union(spans), lap: Some(lap), mirror: OnceCell::new() })
    }

    /// The sites within `span`, and none beyond it.
    pub fn only_within(&self, span: Span) -> Self {
        let clipped = |run: Span| Span::new(run.first.max(span.first), run.last.min(span.last));
        let runs = match self {
            Self::All => vec![span],
            Self::Some(Runs { runs, lap: None, .. }) => union(runs.iter().copied().map(clipped).collect()),
            Self::Some(Runs { runs, lap: Some(lap), .. }) => {
                union(runs.iter().flat_map(|run| run.copies_meeting(span, *lap)).map(clipped).collect())
            }
        };
        Self::Some(Runs { runs, lap: None, mirror: OnceCell::new() })
    }

    /// The same sites on the mirrored shore.
    pub fn mirror(&self) -> &Self {
        let Self::Some(Runs { runs, lap, mirror }) = self else { return self };
        mirror.get_or_init(|| {
            let shift = lap.unwrap_or(0);
            let runs = runs.iter().rev().map(|run| Span::new(-run.last + shift, -run.first + shift)).collect();
            Box::new(match *lap {
                Some(lap) => Self::every_lap(runs, lap),
                None => Self::Some(Runs { runs, lap: None, mirror: OnceCell::new() }),
            })
        })
    }

    /// Are they the same in every lap?
    pub fn repeats(&self) -> bool {
        !matches!(self, Self::Some(Runs { lap: None, .. }))
    }

    pub fn is_empty(&self) -> bool {
        matches!(self, Self::Some(Runs { runs, .. }) if runs.is_empty())
    }

    /// The last site at or before `position`.
    #[inline]
    pub fn floor(&self, position: Position) -> Option<Position> {
        match self {
            Self::All => Some(position),
            Self::Some(runs) => runs.starting_by(position).map(|run| run.last.min(position)),
        }
    }

    /// The first site at or after `position`.
    #[inline]
    pub fn ceil(&self, position: Position) -> Option<Position> {
        match self {
            Self::All => Some(position),
            Self::Some(runs) => runs.ending_from(position).map(|run| run.first.max(position)),
        }
    }

    #[inline]
    pub fn last_in(&self, span: Span) -> Option<Position> {
        self.floor(span.last).filter(|&site| site >= span.first)
    }

    /// From the first to the last site of `span`.
    #[inline]
    pub fn shrink(&self, span: Span) -> Option<Span> {
        let last = self.last_in(span)?;
        Some(Span::new(self.ceil(span.first)?, last))
    }

    /// The first sites of `span`, as far as they go on without a break.
    #[inline]
    pub fn first_run_in(&self, span: Span) -> Option<Span> {
        let run = match self {
            Self::All => span,
            Self::Some(runs) => runs.ending_from(span.first)?,
        };
        Some(Span::new(run.first.max(span.first), run.last.min(span.last))).filter(|run| !run.is_empty())
    }

    fn run_round(&self, position: Position) -> Option<Span> {
        let Self::Some(runs) = self else { return None };
        runs.starting_by(position).filter(|run| run.last >= position)
    }

    pub fn holds(&self, position: Position) -> bool {
        self.holds_all(Span::at(position))
    }

    #[inline]
    pub fn holds_all(&self, span: Span) -> bool {
        match self {
            Self::All => true,
            Self::Some(runs) => runs.starting_by(span.first).is_some_and(|run| run.last >= span.last),
        }
    }
}

impl Runs {
    fn lap_start(&self, position: Position) -> i64 {
        self.lap.map_or(0, |lap| unroll(position.edge(), lap).0)
    }

    fn shifted(run: &Span, edges: i64) -> Span {
        Span::new(run.first + edges, run.last + edges)
    }

    /// The last run that starts at or before `position`.
    fn starting_by(&self, position: Position) -> Option<Span> {
        let start = self.lap_start(position);
        match self.runs.partition_point(|run| run.first <= position - start).checked_sub(1) {
            Some(index) => Some(Self::shifted(&self.runs[index], start)),
            None => Some(Self::shifted(self.runs.last()?, start - self.lap?)),
        }
    }

    /// The first run that ends at or after `position`.
    fn ending_from(&self, position: Position) -> Option<Span> {
        let start = self.lap_start(position);
        match self.runs.get(self.runs.partition_point(|run| run.last < position - start)) {
            Some(run) => Some(Self::shifted(run, start)),
            None => Some(Self::shifted(self.runs.first()?, start + self.lap?)),
        }
    }
}

/// The same shore as sorted spans that are apart.
fn union(mut spans: Vec<Span>) -> Vec<Span> {
    spans.retain(|span| !span.is_empty());
    if !spans.is_sorted() {
        interrupt::sort_by(&mut spans, Ord::cmp);
    }
    spans.dedup_by(|later, earlier| {
        let joins = later.first <= earlier.last.next();
        if joins {
            earlier.last = earlier.last.max(later.last);
        }
        joins
    });
    spans
}

/// Adds a span to a list. A full list is merged before it grows, so that rules that overlap
/// many times over take no more memory than the shore that they cover.
fn push_span(spans: &mut Vec<Span>, span: Span) {
    if spans.len() == spans.capacity() {
        *spans = union(std::mem::take(spans));
        spans.reserve(spans.len());
    }
    spans.push(span);
}

/// What is left of `spans` without `holes`.
fn difference(spans: Vec<Span>, holes: Vec<Span>) -> Vec<Span> {
    let (holes, mut rest) = (union(holes), Vec::new());
    for mut span in union(spans) {
        for hole in holes[holes.partition_point(|hole| hole.last < span.first)..]
            .iter()
            .take_while(move |hole| hole.first <= span.last)
        {
            rest.push(Span::new(span.first, hole.first.previous()));
            span.first = hole.last.next();
        }
        rest.push(span);
    }
    rest.retain(|span| !span.is_empty());
    rest
}
