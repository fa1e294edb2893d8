//! Files that send their reader on to other files or to a server, as a VRT does. Only what the user named is read.
//!
//! GDAL picks a driver by what a file holds, whatever it is called. So each file is opened with only the drivers
//! that it is [trusted](Trust) with.

use super::json::Json;
use super::xml::Element;
use super::{geojson, kinds, text};
use crate::failure::{Failure, Quoted, Result};
use gdal::vector::LayerAccess;
use gdal::vector::sql::Dialect;
use gdal::{Dataset, DriverManager};
use std::fs;
use std::path::Path;

/// Drivers that read only the file and its own sidecars.
#[rustfmt::skip]
const SELF_CONTAINED: &[&str] = &[
    "ESRI Shapefile", "MapInfo File", "GPKG", "SQLite", "FlatGeobuf", "OpenFileGDB", "FileGDB", "PGeo", "Parquet", "Arrow",
    "GML", "NAS", "LVBAG", "GeoRSS", "JML", "MapML", "SVG", "OSM", "Interlis 1", "Interlis 2", "ESRIJSON", "TopoJSON",
    "DXF", "DGN", "CAD", "XLSX", "XLS", "ODS", "S57", "SOSI", "SXF", "VFK", "VDV", "OGR_GMT", "Geoconcept", "WAsP", "Selafin",
    "AVCBin", "AVCE00", "TIGER", "EDIGEO", "UK .NTF", "Idrisi", "MVT", "MBTiles", "netCDF",
];
/// Drivers whose files are nothing but references.
const REFERRING: [&str; 2] = ["OGR_VRT", "WFS"];
/// What a VRT may read from its own folder. These formats lead no further.
#[rustfmt::skip]
const PLAIN_SOURCES: [&str; 12] =
    ["csv", "tsv", "psv", "txt", "shp", "dbf", "xlsx", "xls", "ods", "gpkg", "fgb", "geojson"];

#[derive(Clone, Copy, PartialEq)]
pub enum Trust {
    /// A file that was found in a folder or an archive.
    Found,
    /// A file that the user named, as one that holds geometry itself.
    Named,
    /// A connection or a VRT that the user named, or a VRT that stays in its folder.
    MayRefer,
}

impl Trust {
    /// None is all of them.
    pub fn drivers(self) -> Option<Vec<String>> {
        let is_trusted = |name: &String| match self {
            Self::Found => SELF_CONTAINED.contains(&name.as_str()),
            _ => !REFERRING.contains(&name.as_str()),
        };
        (self != Self::MayRefer)
            .then(|| DriverManager::all().map(|driver| driver.short_name()).filter(is_trusted).collect())
    }
}

/// Do these first bytes of a file show a VRT, the description of a WFS, or a MapInfo table that joins others?
pub fn is_referrer(head: &[u8]) -> bool {
    let head = text::trimmed(&text::any(head)).to_lowercase();
    let has = |marks: [&str; 2]| marks.iter().any(|mark| head.contains(mark));
    (head.starts_with('<') && has(["<ogrvrtdatasource", "<ogrwfsdatasource"]))
        || (head.starts_with("!table") && has(["open table", "isseamless"]))
}

/// Refuses such a file, unless it is a VRT that reads only plain files of `folder`.
pub fn check_stays_in(path: &Path, folder: Option<&Path>) -> Result<()> {
    let bytes = fs::read(path).unwrap_or_default();
    let document = Element::parse(text::trimmed(&text::any(&bytes))).unwrap_or_default();
    match &document.children[..] {
        [root] if root.name == "ogrvrtdatasource" => check_sources(root, path, folder),
        _ => Err(leads_to("other files or a server")),
    }
}

fn check_sources(element: &Element, vrt: &Path, folder: Option<&Path>) -> Result<()> {
    // A query may name any file, and so may an option. GDAL also takes an attribute for an element.
    let is_open_ended = ["srcsql", "openoptions"].contains(&element.name.as_str())
        || ["srcsql", "srcdatasource"].iter().any(|name| element.attribute(name).is_some())
        || (element.name.ends_with("srs") && super::shape::names_a_source(&element.text));
    if is_open_ended {
        return Err(leads_to("a query, an option or a definition that may open other files"));
    }
    if element.name == "srcdatasource" {
        let name = element.text.trim();
        let base = match element.attribute("relativetovrt").map(str::to_lowercase).as_deref() {
            Some("1" | "true" | "yes" | "on") => vrt.with_file_name(""),
            None | Some("0" | "false" | "no" | "off") => "".into(),
            Some(_) => return Err(leads_to(Quoted(name))),
        };
        let is_path = element.children.is_empty() && !name.contains([':', '\\', '<', '{']);
        if !is_path || !is_inside(&base.join(name), folder) || !is_plain(&base.join(name)) {
            return Err(leads_to(Quoted(name)));
        }
    }
    element.children.iter().try_for_each(|child| check_sources(child, vrt, folder))
}

/// Is it a file of the folder that is being read whole?
pub fn is_inside(file: &Path, folder: Option<&Path>) -> bool {
    let folder = folder.and_then(|folder| folder.canonicalize().ok());
    file.canonicalize().ok().zip(folder).is_some_and(|(file, folder)| file.is_file() && file.starts_with(folder))
}

fn is_plain(source: &Path) -> bool {
    let extension = kinds::extension(source);
    let head = super::walk::head(source).unwrap_or_default();
    let has_markup = head.iter().take_while(|&&byte| byte != 0).any(|&byte| byte == b'<');
    let is_plain_json = || {
        let values = fs::read(source).ok().and_then(|bytes| Json::sequence(&bytes).ok());
        values.is_some_and(|values| values.iter().all(|value| geojson::check_own_system(value).is_ok()))
    };
    PLAIN_SOURCES.contains(&extension.as_str()) && !has_markup && (extension != "geojson" || is_plain_json())
}

/// SpatiaLite's virtual tables hold the path of another file in place of rows.
pub fn check_tables(dataset: &Dataset) -> Result<()> {
    if !["SQLite", "GPKG"].contains(&dataset.driver().short_name().as_str()) {
        return Ok(());
    }
    let kinds =
        ["Shape", "Text", "DBF", "XL", "GeoJSON", "OGR"].map(|kind| format!("sql LIKE '%USING%Virtual{kind}%'"));
    let query = format!("SELECT name FROM sqlite_master WHERE rootpage = 0 AND ({})", kinds.join(" OR "));
    let tables = dataset.execute_sql(query, None, Dialect::DEFAULT).ok().flatten();
    match tables.and_then(|mut tables| tables.features().next()?.field_as_string(0).ok()?) {
        Some(table) => Err(leads_to(format!("another file, in its table {}", Quoted(&table)))),
        None => Ok(()),
    }
}

pub fn leads_to(target: impl std::fmt::Display) -> Failure {
    Failure::new(
        format!("it refers to {target}, and only what you name is read"),
        "Give the file that holds the geometry. If you trust a VRT, name that very file, with the extension .vrt.",
    )
}
