//! The files that a run writes.

mod folder;
mod geopackage;
mod layers;
mod timetable;

pub use folder::{Folder, GEOPACKAGE, MAP, MISSIONS, TIMETABLE};
pub use layers::Layers;
pub use timetable::csv;
