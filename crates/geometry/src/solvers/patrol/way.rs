//! The two directions along a flight line. Code that runs forward serves both, on the mirrored line.

use crate::shore::position::{Position, Span};
use crate::shore::sites::Sites;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Way {
    Forward,
    Backward,
}

impl Way {
    pub const BOTH: [Self; 2] = [Self::Forward, Self::Backward];

    /// From the line to the one on which this way is forward, and back.
    pub fn turn(self, position: Position) -> Position {
        if self == Self::Forward { position } else { -position }
    }

    pub fn turn_sites(self, sites: &Sites) -> &Sites {
        if self == Self::Forward { sites } else { sites.mirror() }
    }

    /// The end of `span` that this way leads to.
    pub fn end_of(self, span: Span) -> Position {
        if self == Self::Forward { span.last } else { span.first }
    }

    pub fn reversed(self) -> Self {
        if self == Self::Forward { Self::Backward } else { Self::Forward }
    }

    /// 1 or -1.
    pub fn sign(self) -> i64 {
        if self == Self::Forward { 1 } else { -1 }
    }
}
