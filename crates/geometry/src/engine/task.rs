//! The independent pieces that every problem falls into.

use super::cover::{Effort, cover_lap, cover_span};
use super::growth::{Compass, Layer, thread};
use super::trim::{trim_lap, trim_span};
use super::{Frontier, Hop};
use crate::metric::Metric;
use crate::position::{Position, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Task {
    /// A whole lap, from any start.
    Lap,
    /// An open stretch. The outer stations may stand beyond it.
    Stretch(Span),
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

/// A task's count at some range, and the makings of its stations.
pub(crate) struct Draft {
    pub legs: usize,
    /// Proved: at this range the task takes no fewer legs.
    pub lower_bound: usize,
    makings: Makings,
}

enum Makings {
    Lap(Vec<Hop>),
    Stretch(Vec<Hop>, Span),
    Layers { layers: Vec<Layer>, is_reversed: bool },
}

impl Task {
    pub fn draft<M: Metric>(
        self,
        frontier: &mut Frontier<M>,
        range: f64,
        most: usize,
        effort: Effort,
    ) -> Result<Draft, Failure> {
        let (legs, is_proved, makings) = match self {
            Self::Lap => {
                let cover = cover_lap(frontier, range, most, effort)?;
                (cover.hops.len(), cover.is_proved, Makings::Lap(cover.hops))
            }
            Self::Stretch(span) => {
                let hops = cover_span(frontier, span, range, most)?;
                (hops.len(), true, Makings::Stretch(hops, span))
            }
            Self::Link(span) | Self::LeadIn(span) | Self::LeadOut(span) => {
                let layers = Compass::with(frontier, range, |compass| match self {
                    Self::LeadIn(_) => compass.lead(span.last, span.first, most),
                    Self::LeadOut(_) => compass.lead(span.first, span.last, most),
                    _ => compass.link(span.first, span.last, most),
                })?;
                (layers.len() - 1, true, Makings::Layers { layers, is_reversed: matches!(self, Self::LeadIn(_)) })
            }
        };
        Ok(Draft { legs, lower_bound: legs - usize::from(!is_proved), makings })
    }
}

impl Draft {
    /// One more station than legs, in flight order, with every leg within `range`.
    pub fn stations<M: Metric>(&self, frontier: &mut Frontier<M>, range: f64) -> Option<Vec<Position>> {
        match &self.makings {
            Makings::Lap(hops) => trim_lap(frontier, hops, range),
            Makings::Stretch(hops, span) => trim_span(frontier, hops, *span, range),
            Makings::Layers { layers, is_reversed } => {
                let mut stations = thread(&mut frontier.pilot, layers, range)?;
                if *is_reversed {
                    stations.reverse();
                }
                Some(stations)
            }
        }
    }
}
