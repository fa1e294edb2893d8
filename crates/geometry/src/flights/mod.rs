//! How far a flight gets.

mod funnel;
mod landing;
mod pocket_search;

pub(crate) use pocket_search::PocketSearch;

use crate::shore::position::Position;

/// A stretch of shore that one flight within range spans, forward from `source` to `target`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Hop {
    pub source: Position,
    pub target: Position,
}
