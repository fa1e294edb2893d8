//! The views by which a wave goes from triangle to triangle.

use geo::Coord;

/// The line from a root through `tip`. It starts `lean` of the way along the root's wall. That
/// point is never computed, so a side is decided on vertices alone.
#[derive(Clone, Copy)]
pub(super) struct Ray {
    pub tip: Coord,
    pub lean: f64,
}

/// The view between two rays, where it leaves a triangle.
#[derive(Clone, Copy)]
pub(super) struct Window {
    /// It runs from the right of the view to the left, and starts in `lap`.
    pub edge: u32,
    pub lap: i32,
    pub left: Ray,
    pub right: Ray,
}
