//! From a plan to what is flown.

#![forbid(unsafe_code)]

mod docks;
mod globe;
mod round;
mod solution;
mod sorties;
mod timetable;

pub use docks::docks;
pub use globe::{Coordinates, Globe, OnlyWgs84, Transform, WGS84, densify};
pub use solution::{Proof, Solution, StoredLeg};
pub use sorties::{sorties, sorties_cut};
pub use timetable::{Clash, Flight, Pace, Timetable, timetable};
