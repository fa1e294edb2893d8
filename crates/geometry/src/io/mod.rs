//! What crosses the crate's border: EWKB in and out, coordinate systems, and the limits of a call.

pub(crate) mod crs;
pub mod ewkb;
pub(crate) mod figure;
pub(crate) mod limits;
