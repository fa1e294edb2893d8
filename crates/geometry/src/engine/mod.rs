//! The one engine. A *flight* finds how far the drone gets from a piece of one edge. The
//! *frontier* finds how far it gets from a whole stretch of shore. Each [`Task`] is a series of
//! questions to the frontier, whose answer is a [`Draft`]: a count, its proof, and the makings of
//! stations.

mod cover;
mod flight;
mod frontier;
mod funnel;
mod growth;
mod landing;
mod margin;
mod task;
mod trim;

pub(crate) use cover::Effort;
pub(crate) use flight::Pilot;
pub(crate) use frontier::Frontier;
pub(crate) use margin::Margins;
pub(crate) use task::{Draft, Failure, Task};

use crate::position::Position;

/// A stretch of shore that one flight within range spans, forward from `source` to `target`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Hop {
    pub source: Position,
    pub target: Position,
}
