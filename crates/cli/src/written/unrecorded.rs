//! Knows a run's files by their content, in a folder that has no record. Release 0.3.0 wrote none.

use super::names::*;
use crate::ogr;
use gdal::vector::LayerAccess;
use gdal::{Dataset, DatasetOptions};
use regex::bytes::Regex;
use std::collections::BTreeSet;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

/// A file is known by this many of its first bytes. A mission has fewer.
const HEAD: u64 = 4 << 20;
/// QGIS keeps the styles of a GeoPackage's layers in this one.
const STYLES: &str = "layer_styles";

fn pattern(text: &str) -> Regex {
    Regex::new(text).expect("the pattern is valid")
}

/// Those of `names`, in an output folder, that a run wrote. The GeoPackage itself is left to [`missions_of`].
pub fn files<'a>(folder: &Path, names: impl Iterator<Item = &'a PathBuf>) -> BTreeSet<PathBuf> {
    let listed = missions_of(&folder.join(GEOPACKAGE));
    let has_map = is_map(&folder.join(MAP));
    let is_ours = |name: &&PathBuf| match name.strip_prefix(MISSIONS) {
        // SQL writes the same missions, and users copy them. So the rest of the run must be there too.
        Ok(file) => match &listed {
            Some(listed) => listed.contains(file) && is_in_our_style(&folder.join(name)),
            None => has_map && is_mission(&folder.join(name)),
        },
        Err(_) if *name == Path::new(MAP) => has_map,
        Err(_) => *name == Path::new(TIMETABLE) && is_timetable(&folder.join(name)),
    };
    names.filter(is_ours).cloned().collect()
}

/// The missions that a run's GeoPackage names. None for any other file, also one with a layer of the user's.
pub fn missions_of(geopackage: &Path) -> Option<BTreeSet<PathBuf>> {
    let read = || {
        let options = DatasetOptions { allowed_drivers: Some(&["GPKG"]), ..DatasetOptions::default() };
        let file = Dataset::open_ex(geopackage, options).ok()?;
        let names: BTreeSet<_> = file.layers().map(|layer| layer.name()).filter(|name| name != STYLES).collect();
        let has_our_layers = names == [STATIONS, LEGS, BLIND_SPOTS].map(String::from).into();
        let mut legs = file.layer_by_name(LEGS).ok().filter(|_| has_our_layers)?;
        let column = legs.defn().field_index(MISSION_COLUMN).ok()?;
        Some(legs.features().filter_map(|leg| leg.field_as_string(column).ok()?).map(PathBuf::from).collect())
    };
    let missions = geopackage.is_file().then(read)?;
    // They are not about any input.
    ogr::complaints();
    missions
}

/// Does it have the name of a leg's mission, and our way of writing its format?
pub fn is_mission(file: &Path) -> bool {
    static NAME: LazyLock<Regex> = LazyLock::new(|| pattern(r"^leg-[0-9]{2,}-[0-9]{3,}\.(plan|waypoints|kmz)$"));
    NAME.is_match(file.file_name().unwrap_or_default().as_encoded_bytes()) && is_in_our_style(file)
}

/// Is it a mission in our way of writing its format? With a dock's name, it could be a user's copy of one.
fn is_in_our_style(file: &Path) -> bool {
    static CONTENT: LazyLock<Regex> = LazyLock::new(|| {
        let plan = r#"^\{\n.*"groundStation": "minstation""#;
        let waypoints = r"^QGC WPL 110\n0\t1\t0\t16\t0\t0\t0\t0\t-?\d+\.\d{7}\t-?\d+\.\d{7}\t";
        // A zip whose first file is not compressed, and is dated at the start of 1980.
        let kmz = r"^PK\x03\x04.{4}\x00{4}\x21\x00.{16}wpmz/template\.kml";
        pattern(&format!("(?s-u){plan}|{waypoints}|{kmz}"))
    });
    CONTENT.is_match(&head(file))
}

fn is_map(file: &Path) -> bool {
    static START: LazyLock<Regex> = LazyLock::new(|| {
        pattern(r#"^<svg [^>]* font-family="sans-serif" stroke-linejoin="round" stroke-linecap="round">\s*<title>"#)
    });
    START.is_match(&head(file))
}

fn is_timetable(file: &Path) -> bool {
    let head = head(file);
    let headers = [TIMETABLE_COLUMNS.to_vec(), [&TIMETABLE_COLUMNS[..], &DOCK_COLUMNS].concat()];
    headers.iter().any(|columns| head.starts_with((columns.join(",") + "\n").as_bytes()))
}

/// Nothing, if it cannot be read.
fn head(file: &Path) -> Vec<u8> {
    let mut bytes = Vec::new();
    if file.is_file() {
        File::open(file).and_then(|file| file.take(HEAD).read_to_end(&mut bytes)).ok();
    }
    bytes
}
