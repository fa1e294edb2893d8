//! From a plan to what is flown.

#![forbid(unsafe_code)]

mod caution;
mod docks;
mod fence;
mod globe;
mod heights;
mod round;
mod solution;
mod sorties;
mod timetable;

pub use caution::Caution;
pub use docks::docks;
pub use fence::{MAX_FENCE_VERTICES, fence};
pub use globe::{Coordinates, Globe, OnlyWgs84, Transform, WGS84, densify, only_line};
pub use heights::{Clearance, Profile, Terrain, Tile, profile};
pub use solution::{Proof, Solution, StoredLeg};
pub use sorties::{sorties, sorties_cut};
pub use timetable::{Clash, Flight, Pace, Timetable, timetable};
