//! Which files of a folder need no reading, and whether a text that is in no known format may hold geometry.

use crate::caller::is_output;
use regex::Regex;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

/// Files that GDAL reads along with another of the same name, by that one's extension.
/// Alone, they show that the one with the geometry is missing.
const COMPANIONS: [(&[&str], &[&str]); 3] =
    [(&["shx", "dbf"], &["shp", "tab"]), (&["map", "id", "ind"], &["tab"]), (&["mid"], &["mif"])];

#[rustfmt::skip]
const SIDECARS: &[&str] = &[
    "prj", "qpj", "cpg", "cst", "sbn", "sbx", "fbn", "fbx", "ain", "aih", "atx", "ixs", "mxs", "qix", "idm", "ind", "csvt",
    "xsd", "gfs", "xsl", "xslt", "qmd", "qml", "qlr", "qgs", "qgz", "sld", "lyr", "lyrx", "mxd", "aprx", "avl", "lock",
    "gpkg-wal", "gpkg-shm", "gpkg-journal", "sqlite-wal", "sqlite-shm", "tfw", "pgw", "jgw", "wld", "ovr", "aux",
    "md5", "sha1", "sha256", "sig", "url",
];

#[rustfmt::skip]
const PICTURES_AND_DOCUMENTS: &[&str] = &[
    "png", "jpg", "jpeg", "gif", "bmp", "ico", "webp", "svg", "tif", "tiff", "dae",
    "pdf", "doc", "docx", "odt", "rtf", "ppt", "pptx", "htm", "html", "css",
];

/// Formats that are there only to hold geometry.
#[rustfmt::skip]
const SPATIAL: &[&str] = &[
    "shp", "gpkg", "gdb", "fgb", "sqlite", "tab", "mif", "dxf", "wkt", "kml", "kmz", "gml", "gpx",
    "geojson", "topojson", "geojsonl", "geojsons", "zip", "tar", "tgz",
];

/// In lower case, and empty if there is none.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

pub fn is_spatial(path: &Path) -> bool {
    SPATIAL.contains(&extension(path).as_str())
}

/// What an operating system, an editor or version control leaves in a folder.
pub fn is_litter(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    ["__macosx", ".ds_store", "thumbs.db", "desktop.ini", ".svn"].contains(&name.as_str())
        || ["._", ".git", ".~lock", "~$", ".minstation-"].iter().any(|start| name.starts_with(start))
}

pub fn needs_no_reading(path: &Path) -> bool {
    let own = extension(path);
    let has_sibling =
        |other: &&str| [other.to_string(), other.to_uppercase()].iter().any(|e| path.with_extension(e).is_file());
    // land.shp.xml describes land.shp.
    let is_metadata =
        own == "xml" && ["shp", "aux", "tif", "gpkg"].contains(&extension(&path.with_extension("")).as_str());
    is_metadata
        || (own == "dat" && has_sibling(&"tab"))
        || COMPANIONS.iter().any(|(parts, mains)| parts.contains(&own.as_str()) && mains.iter().any(has_sibling))
        || SIDECARS.contains(&own.as_str())
        || PICTURES_AND_DOCUMENTS.contains(&own.as_str())
}

/// The extension of the file that this one is a part of, and says nothing without.
pub fn main_file_of(path: &Path) -> Option<&'static str> {
    COMPANIONS.iter().find(|(parts, _)| parts.contains(&extension(path).as_str())).map(|(_, mains)| mains[0])
}

/// Does it have more numbers that look like coordinates than the box that a description may give?
/// Or does it draw a shape in so many words?
pub fn may_hold_geometry(text: &str) -> bool {
    static COORDINATE: LazyLock<Regex> = LazyLock::new(|| {
        let decimal = r"\d[.,]\d{3,}|\d\.\d+[ ,;\t]+-?\d+\.\d";
        let sexagesimal = r#"\d{4}(?:\.\d+)? ?[NSEW](?-u:\b)|\d[:°º] ?\d\d[\d:.,'′"″ ]*[NSEW](?-u:\b)"#;
        let metres = r"\d{5,7}[ ,;\t]+\d{6,7}";
        Regex::new(&[decimal, sexagesimal, metres].join("|").replace(r"\d", "[0-9]")).expect("the pattern is valid")
    });
    static SHAPE: LazyLock<Regex> = LazyLock::new(|| {
        let shape = r#"(?i-u)(?:polygon|linestring)[ zm]*\([( ]*-?\d|"(?:coordinates|rings)"|[<:](?:coordinates|poslist|polygon)\b|\bradius\b\W{0,4}\d"#;
        Regex::new(&shape.replace(r"\W", "[[:punct:] ]")).expect("the pattern is valid")
    });
    COORDINATE.find_iter(text).nth(4).is_some() || SHAPE.is_match(text)
}

/// Is its name that of a file which tells of the others?
pub fn is_about(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase().replace(['_', '-', ' '], "");
    ["readme", "licen", "copy", "metadata", "changelog", "version", "citation"].iter().any(|word| name.contains(word))
}

/// What may be a raster in a folder of them, or a folder with more.
pub fn rasters_in(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let mut paths: Vec<_> = folder.read_dir()?.map(|file| Ok(file?.path())).collect::<std::io::Result<_>>()?;
    let is_tiff = |path: &Path| extension(path).starts_with("tif");
    let describes = |path: &Path| {
        ["", "txt", "md", "xml", "json", "hdr", "stx", "blw", "num", "msk", "rrd"].contains(&&*extension(path))
    };
    paths.retain(|path| {
        !is_litter(path)
            && !is_output(path)
            && (path.is_dir() || is_tiff(path) || !(needs_no_reading(path) || describes(path)))
    });
    paths.sort();
    Ok(paths)
}
