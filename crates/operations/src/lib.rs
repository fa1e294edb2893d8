//! From a plan to what is flown.

#![forbid(unsafe_code)]

mod globe;
mod solution;

pub use globe::{Coordinates, Globe, OnlyWgs84, Transform, WGS84, densify};
pub use solution::{Proof, Solution, StoredLeg};
