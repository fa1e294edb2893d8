//! The files that a run writes, and how they replace those of an earlier run.

mod draft;
mod folder;
mod geojson;
mod geopackage;
mod guard;
mod layers;
mod replace;
mod spatial_index;
mod timetable;

pub use crate::written::names::{GEOPACKAGE, MAP, MISSIONS, OVERVIEW, REPORT, TIMETABLE};
pub use folder::Folder;
pub use geojson::geojson_text;
pub use guard::check;
pub use layers::Layers;
pub use timetable::Schedule;

use crate::failure::Failure;
use std::path::Path;

fn unwritable(folder: &Path, cause: impl std::fmt::Display) -> Failure {
    Failure::new(
        format!("{} cannot be written: {cause}", folder.display()),
        "Give --out a folder that you may write to, on a disk that has room.",
    )
}
