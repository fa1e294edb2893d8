//! From a source to its layers: goes through folders and archives, and picks each file's reader by
//! what the file holds.

use super::archive::{Allowance, Packing, no_room};
use super::json::Json;
use super::references::{self, Trust};
use super::xml::Element;
use super::{Budget, Feature, Layer, Source, System};
use super::{dataset, geojson, gml, kinds, placemarks, places, published, table, text};
use crate::caller;
use crate::caller::is_output;
use crate::failure::{Failure, Quoted, Result};
use crate::scratch::Scratch;
use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

const DEEPEST_ARCHIVE: usize = 5;
/// How much of a file is looked at to tell its kind.
const HEAD: u64 = 4096;
/// Drivers that open a folder by taking the files of their own format, and no others.
const PICKY_DRIVERS: [&str; 4] = ["ESRI Shapefile", "MapInfo File", "CSV", "FlatGeobuf"];
/// The top elements of XML that describes data. It may draw the data's extent, which is no zone.
const METADATA: [&str; 5] = ["md_metadata", "mi_metadata", "metadata", "qgis", "pamdataset"];

pub fn read(source: &Source, budget: &Budget) -> Result<Vec<Layer>> {
    let only = source.layer.as_ref().map(|name| name.to_lowercase());
    let is_wanted = |name: &str| only.as_ref().is_none_or(|only| *only == name.to_lowercase());
    let mut finder = LayerFinder {
        budget,
        is_wanted: &is_wanted,
        allowance: Allowance::FULL,
        seen: HashSet::new(),
        layers: Vec::new(),
    };
    let name = source.to_string();
    if source.is_connection() {
        // Given an archive of one file, GDAL opens that file.
        let is_packed = source.path.to_string_lossy().starts_with("/vsi") && kinds::extension(&source.path) != "vrt";
        let opened = dataset::open(&source.path, if is_packed { Trust::Named } else { Trust::MayRefer });
        let layers = opened.and_then(|opened| dataset::layers(&opened, &name, &is_wanted, budget));
        finder.keep(layers.map_err(|failure| failure.within(&name))?, &source.path, &name);
    } else {
        let path = std::path::absolute(&source.path).map_err(|cause| unreadable(cause).within(&name))?;
        finder.visit(&Entry { path: &path, name: &name, folder: None, depth: 0 })?;
    }
    let mut layers = finder.layers;
    if layers.is_empty() {
        let message = format!("{name}: it holds no shapefile, GeoPackage, GeoJSON or other geometry");
        return Err(Failure::new(message, "Check that it is the file that you mean."));
    }
    if let Some(wanted) = source.layer.as_ref().filter(|_| !layers.iter().any(|layer| is_wanted(&layer.name))) {
        let names: Vec<_> = layers.iter().map(|layer| layer.name.as_str()).collect();
        let message = format!("{name}: it has no layer {}", Quoted(wanted));
        return Err(Failure::new(message, format!("Its layers are: {}.", names.join(", "))));
    }
    layers.retain(|layer| is_wanted(&layer.name));
    Ok(layers)
}

struct LayerFinder<'a> {
    budget: &'a Budget,
    is_wanted: &'a dyn Fn(&str) -> bool,
    allowance: Allowance,
    /// The folders so far, since links may lead in a circle.
    seen: HashSet<PathBuf>,
    layers: Vec<Layer>,
}

#[derive(Clone, Copy)]
struct Entry<'a> {
    path: &'a Path,
    /// What messages call it.
    name: &'a str,
    /// The outermost folder that is being read whole, if the user did not name this very file.
    folder: Option<&'a Path>,
    /// How many archives it is in.
    depth: usize,
}

impl Entry<'_> {
    fn trust(&self) -> Trust {
        if self.folder.is_none() && self.depth == 0 { Trust::Named } else { Trust::Found }
    }
}

impl LayerFinder<'_> {
    fn visit(&mut self, entry: &Entry) -> Result<()> {
        let blame = |failure: Failure| failure.within(entry.name);
        if entry.path.is_dir() {
            return self.folder(entry);
        }
        if entry.folder.is_none() && !entry.path.is_file() {
            // A pipe can be read only once.
            let mut bytes = Vec::new();
            File::open(entry.path)
                .and_then(|mut pipe| pipe.read_to_end(&mut bytes))
                .map_err(unreadable)
                .map_err(blame)?;
            let (_scratch, path) = copied(entry.path, &bytes).map_err(blame)?;
            return self.visit(&Entry { path: &path, ..*entry });
        }
        let head = head(entry.path).map_err(unreadable).map_err(blame)?;
        if let Some(packing) = packing(entry.path, &head) {
            return self.archive(entry, packing);
        }
        let layers = self.file(entry, &head);
        self.budget.check().map_err(blame)?;
        self.keep(layers.map_err(blame)?, entry.path, entry.name);
        Ok(())
    }

    fn keep(&mut self, layers: Vec<Layer>, path: &Path, file: &str) {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        self.layers.extend(layers.into_iter().map(|layer| {
            let name = if layer.name.is_empty() { stem.to_string() } else { layer.name };
            Layer { file: file.into(), name, ..layer }
        }));
    }

    fn folder(&mut self, entry: &Entry) -> Result<()> {
        let blame = |cause| unreadable(cause).within(entry.name);
        if !self.seen.insert(entry.path.canonicalize().map_err(blame)?) {
            return Ok(());
        }
        let paths = fs::read_dir(entry.path).and_then(|files| files.map(|file| Ok(file?.path())).collect());
        let mut paths: Vec<PathBuf> = paths.map_err(blame)?;
        paths.retain(|path| !kinds::is_litter(path) && !is_output(path));
        paths.sort();
        // A folder may be one data set, as a geodatabase is. Files of other formats beside its own are still read.
        let is_own =
            |path: &PathBuf| !kinds::is_spatial(path) && !["json", "csv", "txt"].contains(&&*kinds::extension(path));
        if paths.iter().any(|path| ["gdbtable", "adf", "rt1", "thf"].contains(&&*kinds::extension(path))) {
            let opened = dataset::open(entry.path, Trust::Found).map_err(|failure| failure.within(entry.name))?;
            if !PICKY_DRIVERS.contains(&opened.driver().short_name().as_str()) {
                let layers = dataset::layers(&opened, entry.name, self.is_wanted, self.budget);
                self.keep(layers.map_err(|failure| failure.within(entry.name))?, entry.path, entry.name);
                paths.retain(|path| path.is_dir() || !is_own(path));
            }
        }
        for path in paths.iter().filter(|path| path.is_dir() || !kinds::needs_no_reading(path)) {
            let file = path.file_name().unwrap_or_default().to_string_lossy();
            let name = format!("{}/{file}", entry.name.trim_end_matches('/'));
            self.visit(&Entry { path, name: &name, folder: entry.folder.or(Some(entry.path)), ..*entry })?;
        }
        Ok(())
    }

    fn archive(&mut self, entry: &Entry, packing: Packing) -> Result<()> {
        if entry.depth == DEEPEST_ARCHIVE {
            return Err(Failure::new("its archives are nested too deep", "Unpack it first.").within(entry.name));
        }
        let scratch = self.allowance.unpack(entry.path, packing).map_err(|failure| failure.within(entry.name))?;
        let inner = Entry { path: scratch.path(), folder: None, depth: entry.depth + 1, ..*entry };
        if packing != Packing::Gzip {
            return self.folder(&inner);
        }
        let file = fs::read_dir(scratch.path()).and_then(|mut files| files.next().ok_or(io::ErrorKind::NotFound)?);
        let path = file.map_err(no_room)?.path();
        if entry.folder.is_some() && kinds::needs_no_reading(&path) {
            return Ok(());
        }
        self.visit(&Entry { path: &path, folder: entry.folder, ..inner })
    }

    /// No layers means that it is a document, with no geometry.
    fn file(&self, entry: &Entry, head: &[u8]) -> Result<Vec<Layer>> {
        let (path, extension) = (entry.path, kinds::extension(entry.path));
        let may_be_document = entry.folder.is_some() && !kinds::is_spatial(path);
        let by_gdal = |trust| dataset::layers(&dataset::open(path, trust)?, entry.name, self.is_wanted, self.budget);
        if head.is_empty() && !(may_be_document && ["", "txt", "md", "log"].contains(&extension.as_str())) {
            return Err(Failure::new("it is empty", "Download it again."));
        }
        if let Some(main) = kinds::main_file_of(path).filter(|_| !kinds::needs_no_reading(path)) {
            return Err(Failure::new(
                format!("it is part of a .{main} file, which is missing"),
                "Keep those files together.",
            ));
        }
        if extension == "vrt" || references::is_referrer(head) {
            if entry.trust() == Trust::Found || !["vrt", "xml", "wfs", "tab"].contains(&extension.as_str()) {
                references::check_stays_in(path, entry.folder)?;
            }
            return by_gdal(Trust::MayRefer);
        }
        if extension == "shp" {
            dataset::check_index(path)?;
        }
        let is_text_by_name = ["csv", "tsv", "psv", "wkt", "json", "geojson", "kml"].contains(&extension.as_str());
        if (text::is_binary(head) && !is_text_by_name) || ["shp", "mif", "dxf", "gmt"].contains(&extension.as_str()) {
            return by_gdal(entry.trust());
        }
        let bytes = fs::read(path).map_err(unreadable)?;
        if minstation_zones::is_document(&bytes) {
            return Ok(vec![published::layer(&bytes, entry.name, self.budget)?]);
        }
        let whole = text::any(&bytes);
        let content = text::trimmed(&whole);
        let is_table = ["csv", "tsv", "psv"].contains(&extension.as_str());
        let found = if content.starts_with('<') && !is_table {
            self.xml(entry, content)
        } else if extension.contains("json") || (content.starts_with(['{', '[']) && !is_table) {
            geojson::layers_of_collection(content).map_or_else(|| self.json(entry, &bytes), |layers| Ok(Some(layers)))
        } else {
            match table::from_text(&whole, path, self.budget) {
                Ok(None) if !is_table && extension != "txt" && dataset::open(path, entry.trust()).is_ok() => {
                    by_gdal(entry.trust()).map(Some)
                }
                found => found.map(|layer| layer.map(|layer| vec![layer])),
            }
        };
        let is_document = || {
            let has_geometry = kinds::may_hold_geometry(content) || table::has_geometry_header(content);
            may_be_document && !has_geometry && !places::names_a_place(content, is_table)
        };
        match found {
            Ok(Some(layers)) => Ok(layers),
            Err(failure) if content.contains("FeatureCollection") => Err(failure),
            _ if is_document() => {
                if !content.is_empty() && !kinds::is_about(path) {
                    caller::note(format!("{} is passed over, since no coordinates were found in it.", entry.name));
                }
                Ok(Vec::new())
            }
            Err(failure) => Err(failure),
            Ok(None) if entry.folder.is_some() && may_be_document => Err(Failure::new(
                "it seems to hold coordinates, but in no format that can be read",
                "Save it as GeoJSON or a GeoPackage. If it holds nothing to plan with, move it away.",
            )),
            Ok(None) if extension.contains("json") => Err(Failure::new(
                "it is JSON, but not GeoJSON: it has no features and no geometry",
                "Save it as GeoJSON.",
            )),
            Ok(None) => Err(Failure::new(
                "it is in no format that GDAL knows, and no column of it holds geometry",
                "A table needs columns named longitude and latitude, or one of WKT, such as \"POLYGON ((23.4 37.9, ...))\".",
            )),
        }
    }

    fn json(&self, entry: &Entry, bytes: &[u8]) -> Result<Option<Vec<Layer>>> {
        let values = Json::sequence(bytes)?;
        if entry.folder.is_some() && values.first().is_some_and(geojson::is_summary) {
            return Ok(Some(Vec::new()));
        }
        values.iter().try_for_each(geojson::check_whole)?;
        if values.iter().any(|value| geojson::foreign_parts(value).is_some()) {
            values.iter().try_for_each(geojson::check_own_system)?;
            let layers = values
                .iter()
                .map(|value| self.counted(entry, &value.to_string(), geojson::foreign_parts(value).unwrap_or(0)));
            return Ok(Some(layers.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect()));
        }
        geojson::is_geojson(&values).then(|| geojson::layers(&values)).transpose()
    }

    fn xml(&self, entry: &Entry, content: &str) -> Result<Option<Vec<Layer>>> {
        let document = Element::parse(content)?;
        let Some(root) = document.children.first() else { return Ok(None) };
        if METADATA.contains(&root.name.as_str()) {
            return Ok(Some(Vec::new()));
        }
        gml::check_whole(root)?;
        if root.name == "gpx" {
            return Ok(Some(placemarks::gpx(&document)));
        }
        if root.name == "kml" || !document.find(&["placemark"]).is_empty() {
            let is_read = |link: &str| references::is_inside(&entry.path.with_file_name("").join(link), entry.folder);
            return Ok(Some(placemarks::kml(&document, &is_read)));
        }
        let pitfalls = gml::Pitfalls::of(&document)?;
        let content = pitfalls.mended(content);
        // The text is UTF-8 by now, whatever its declaration says.
        let body =
            content.strip_prefix("<?xml ").and_then(|rest| rest.split_once("?>")).map_or(&*content, |(_, body)| body);
        let mut layers =
            self.counted(entry, &format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>{body}"), gml::parts(&document)?)?;
        for layer in &mut layers {
            if let Some(system) = pitfalls.system_of(&layer.name) {
                layer.system = System::Named(system);
            }
        }
        Ok(Some(layers).filter(|layers| !layers.is_empty()))
    }

    /// Has GDAL read `content`, which is known to hold at least this many points, lines and rings.
    fn counted(&self, entry: &Entry, content: &str, held: usize) -> Result<Vec<Layer>> {
        let (_scratch, copy) = copied(entry.path, content.as_bytes())?;
        for extension in ["xsd", "gfs"] {
            // GDAL would open what a schema includes. Without one, it finds the columns by itself.
            let schema = fs::read(entry.path.with_extension(extension)).ok();
            if let Some(schema) = schema.filter(|schema| !text::any(schema).contains("include")) {
                fs::write(copy.with_extension(extension), schema).map_err(no_room)?;
            }
        }
        let mut layers = dataset::layers(&dataset::open(&copy, Trust::Found)?, entry.name, &|_| true, self.budget)?;
        let figures = layers.iter().flat_map(|layer| &layer.features).flat_map(|feature| &feature.shape);
        let read: usize = figures.map(|figure| figure.points.len() + figure.strokes.len()).sum();
        if read < held {
            if layers.is_empty() {
                layers.push(Layer::new("", System::Unnamed, Vec::new()));
            }
            let reason = format!("GDAL reads only {read} of its {held} points, lines and rings");
            for layer in &mut layers {
                layer.features.push(Feature::new("as a whole".into(), Err(reason.as_str().into()), Vec::new()));
            }
        }
        Ok(layers)
    }
}

/// `content` in a scratch file with the name of `original`.
fn copied(original: &Path, content: &[u8]) -> Result<(Scratch, PathBuf)> {
    let scratch = Scratch::new().map_err(no_room)?;
    let path = scratch.path().join(original.file_name().unwrap_or("file".as_ref()));
    fs::write(&path, content).map_err(no_room)?;
    Ok((scratch, path))
}

pub(super) fn head(path: &Path) -> io::Result<Vec<u8>> {
    if !fs::metadata(path)?.is_file() {
        return Err(io::Error::other("it is no ordinary file"));
    }
    let mut head = Vec::new();
    File::open(path)?.take(HEAD).read_to_end(&mut head)?;
    Ok(head)
}

fn packing(path: &Path, head: &[u8]) -> Option<Packing> {
    match (head, kinds::extension(path).as_str()) {
        ([], _) | (_, "xlsx" | "xlsm" | "ods") => None,
        ([0x1f, 0x8b, ..], _) => Some(Packing::Gzip),
        ([b'P', b'K', 3, 4, ..], _) | (_, "zip") => Some(Packing::Zip),
        (_, extension) if extension == "tar" || head.get(257..262) == Some(b"ustar") => Some(Packing::Tar),
        _ => None,
    }
}

fn unreadable(cause: io::Error) -> Failure {
    match cause.kind() {
        io::ErrorKind::NotFound => Failure::new("there is no such file", "Check its path."),
        _ => Failure::new(format!("it cannot be read: {cause}"), "Check its path, and that you may read it."),
    }
}

/// None if it is no archive, or no file.
pub fn packing_of(path: &Path) -> Option<Packing> {
    packing(path, &head(path).ok()?)
}
