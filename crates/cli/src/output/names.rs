//! What the files of an output folder are called.

pub const MAP: &str = "map.svg";
pub const GEOPACKAGE: &str = "patrol.gpkg";
pub const TIMETABLE: &str = "timetable.csv";
pub const MISSIONS: &str = "missions";

/// SQLite would apply an earlier GeoPackage's journal to the new one.
pub const JOURNALS: [&str; 3] = ["patrol.gpkg-wal", "patrol.gpkg-shm", "patrol.gpkg-journal"];

/// How the name of each hidden file or folder of ours starts.
pub const HIDDEN: &str = ".minstation-";
/// Lists what a run wrote.
pub const RECORD: &str = ".minstation-files";
/// Holds both plans while one replaces the other.
pub const STAGE: &str = ".minstation-stage";
