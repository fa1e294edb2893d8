//! The independent pieces that every problem falls into.

use super::cover::{Effort, cover_lap, cover_span};
use super::growth::{Growth, Tier, thread};
use super::strides::count_lap;
use super::trim::{trim_lap, trim_span};
use super::{Frontier, Hop};
use crate::metric::Metric;
use crate::shore::position::{Position, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Task {
    /// A whole lap, from any start.
    Lap,
    /// A section of the shore. The outer stations may stand beyond it.
    Section(Span),
    /// From one required station on to the next.
    Link(Span),
    /// From anywhere at or before the span's start to the required station at its end.
    LeadIn(Span),
    /// From the required station at the span's start to anywhere at or after its end.
    LeadOut(Span),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Failure {
    /// No flight passes the shore just after this position.
    Stuck(Position),
    /// It takes more legs than the caller would accept.
    TooMany,
    /// The range is lost in the rounding of the coordinates.
    Rounding,
}

/// A task's count at some range, and what it takes to place the stations.
pub(crate) struct Cover {
    pub legs: usize,
    /// Proved: at this range the task takes no fewer legs.
    pub lower_bound: usize,
    witness: Witness,
}

enum Witness {
    Lap {
        hops: Vec<Hop>,
        found_at: f64,
    },
    Section(Vec<Hop>, Span),
    Tiers {
        tiers: Vec<Tier>,
        is_reversed: bool,
    },
    /// The legs were only counted.
    None,
}

impl Task {
    pub fn cover<M: Metric>(
        self,
        frontier: &mut Frontier<M>,
        range: f64,
        most: usize,
        effort: Effort,
    ) -> Result<Cover, Failure> {
        let (legs, is_proved, witness) = match self {
            Self::Lap => {
                let cover = cover_lap(frontier, range, most, effort)?;
                (cover.hops.len(), cover.is_proved, Witness::Lap { hops: cover.hops, found_at: range })
            }
            Self::Section(span) => {
                let hops = cover_span(frontier, span, range, most)?;
                (hops.len(), true, Witness::Section(hops, span))
            }
            Self::Link(span) | Self::LeadIn(span) | Self::LeadOut(span) => {
                let tiers = Growth::with(frontier, range, |growth| match self {
                    Self::LeadIn(_) => growth.lead(span.last, span.first, most),
                    Self::LeadOut(_) => growth.lead(span.first, span.last, most),
                    _ => growth.link(span.first, span.last, most),
                })?;
                (tiers.len() - 1, true, Witness::Tiers { tiers, is_reversed: matches!(self, Self::LeadIn(_)) })
            }
        };
        Ok(Cover::new(legs, is_proved, witness))
    }

    /// As [`Self::cover`], but by strides where those are faster. Such a cover has no stations.
    pub fn count<M: Metric>(
        self,
        frontier: &mut Frontier<M>,
        range: f64,
        most: usize,
        effort: Effort,
    ) -> Result<Cover, Failure> {
        let (legs, is_proved) = match self {
            Self::Lap if frontier.repays_strides(range) => count_lap(frontier, range, most, effort)?,
            Self::Link(span) if frontier.repays_strides(range) => {
                (Growth::with(frontier, range, |growth| growth.count_link(span.first, span.last, most))?, true)
            }
            _ => return self.cover(frontier, range, most, effort),
        };
        Ok(Cover::new(legs, is_proved, Witness::None))
    }
}

impl Cover {
    fn new(legs: usize, is_proved: bool, witness: Witness) -> Self {
        Self { legs, lower_bound: legs - usize::from(!is_proved), witness }
    }

    /// One more station than legs, in flight order, with every leg within `range`.
    pub fn stations<M: Metric>(&self, frontier: &mut Frontier<M>, range: f64) -> Option<Vec<Position>> {
        match &self.witness {
            Witness::Lap { hops, found_at } => trim_lap(frontier, hops, *found_at, range),
            Witness::Section(hops, span) => trim_span(frontier, hops, *span, range),
            Witness::Tiers { tiers, is_reversed } => {
                let mut stations = thread(frontier, tiers, range)?;
                if *is_reversed {
                    stations.reverse();
                }
                Some(stations)
            }
            Witness::None => None,
        }
    }
}
