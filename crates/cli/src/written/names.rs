//! What the files of an output folder, and their parts, are called.

pub const MAP: &str = "map.svg";
pub const GEOPACKAGE: &str = "patrol.gpkg";
pub const TIMETABLE: &str = "timetable.csv";
pub const MISSIONS: &str = "missions";
pub const REPORT: &str = "report.html";
pub const OVERVIEW: &str = "overview.kml";

/// The layers of the GeoPackage.
pub const STATIONS: &str = "stations";
pub const LEGS: &str = "legs";
pub const BLIND_SPOTS: &str = "blind_spots";
/// The column of `legs` that names the mission's file.
pub const MISSION_COLUMN: &str = "mission";
pub const TIMETABLE_COLUMNS: [&str; 6] = ["part", "drone", "seq", "departs", "lands", "every"];
/// They follow those, where the stations are docks.
pub const DOCK_COLUMNS: [&str; 2] = ["dock", "file"];

/// SQLite would apply an earlier GeoPackage's journal to the new one.
pub const JOURNALS: [&str; 3] = ["patrol.gpkg-wal", "patrol.gpkg-shm", "patrol.gpkg-journal"];

/// How the name of each hidden file or folder of ours starts.
pub const HIDDEN: &str = ".minstation-";
/// Lists what a run wrote.
pub const RECORD: &str = ".minstation-files";
/// Holds both plans while one replaces the other.
pub const STAGE: &str = ".minstation-stage";
