//! From a plan to what is flown.

#![forbid(unsafe_code)]

pub mod blame;
mod caution;
mod check;
mod choice;
pub mod chords;
mod docks;
mod fence;
mod globe;
mod heights;
mod intrusion;
mod link;
mod round;
mod solution;
mod sorties;
mod stored_survey;
mod terrain;
mod terrain_survey;
mod timetable;
mod track;
mod way_home;

pub use caution::Caution;
pub use check::{
    Checker, Fault, FaultKind, Findings, Land, NamedVolume, Standards, UNKNOWN_GROUND, Warning, WarningKind,
};
pub use choice::{Choice, ChoiceOptions, Chooser, CurvePoint, Goal, Weighted, goal};
pub use docks::docks;
pub use fence::{MAX_FENCE_VERTICES, fence};
pub use globe::{Coordinates, Globe, OnlyWgs84, Transform, WGS84, densify, only_line};
pub use heights::{Clearance, Fix, Profile, profile};
pub use intrusion::{Bottom, Elevation, Elevations, Intrusions, SLACK, Span, Volumes, intrusion};
pub use link::{LostLine, LostLink, Radio, lost_link};
pub use solution::{Proof, Solution, StoredLeg};
pub use sorties::{sorties, sorties_cut};
pub use stored_survey::{check_stored_survey, load_survey, mend_survey_checksum, store_survey};
pub use terrain::{Flaw, Gap, Label, Raster, Statement, Terrain, Tile, Trust, Vetted, tiles_near};
pub use terrain_survey::{Overflight, Shortfalls};
pub use timetable::{Clash, Flight, Pace, Timetable, Weather, timetable, timetable_in};
pub use track::{Frame, GroundHeights, Height, Level, Route, SeaLevel, Step, Track};
pub use way_home::{WayHome, ways_home};

/// The same numbers from 0 to 1 on every run.
#[cfg(test)]
fn random(mut state: u64) -> impl FnMut() -> f64 {
    move || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 11) as f64 / (1_u64 << 53) as f64
    }
}
