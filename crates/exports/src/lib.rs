//! A plan for people and other programs: [`geojson`], [`Map`], [`report`] and [`Missions`].

#![forbid(unsafe_code)]

mod clip;
mod edges;
mod geojson;
mod map;
mod missions;
pub mod report;
mod wgs84;

pub use clip::cut;
pub use geojson::{Json, geojson};
pub use map::{Map, PatrolMap, mainland_onto, surroundings};
pub use minstation_operations::densify;
pub use missions::{Extras, MAX_MISSION_BYTES, Mission, Missions, Options, Scenery, Shoreline, read_mission};
pub use wgs84::in_wgs84;
