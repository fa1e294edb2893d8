//! A plan for people and other programs: [`geojson`], [`Map`] and [`Missions`].

#![forbid(unsafe_code)]

mod clip;
mod edges;
mod geojson;
mod map;
mod missions;

pub use clip::cut;
pub use edges::densify;
pub use geojson::{admit_legs, geojson};
pub use map::{Map, surroundings};
pub use missions::{Mission, Missions, Options};
