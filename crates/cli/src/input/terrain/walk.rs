//! From what `--terrain` names to raster files: goes through folders and archives.

use super::catalogue::Catalogue;
use super::files::{File, Files};
use super::{MEND, strangers};
use crate::console;
use crate::failure::{Failure, Result};
use crate::options::RasterSource;
use crate::read::{self, Allowance, Packing};
use gdal::spatial_ref::SpatialRef;
use minstation_operations::{Terrain, Trust};
use std::collections::HashSet;
use std::io;
use std::path::{Path, PathBuf};

const DEEPEST_ARCHIVE: usize = 5;
/// Footprints and lists of tiles, which come with many downloads.
const NO_RASTERS: [&str; 9] = ["shp", "shx", "dbf", "kml", "kmz", "gml", "geojson", "xlsx", "log"];

/// `fallback` is the system that `--srid` names.
pub fn gather(sources: &[RasterSource], fallback: Option<&SpatialRef>) -> Result<(Files, Catalogue)> {
    // Without this, GDAL drops the vertical system of most GeoTIFFs.
    gdal::config::set_config_option("GTIFF_REPORT_COMPD_CS", "YES").expect("the setting holds no NUL");
    let mut files = Files::default();
    for RasterSource { path, statement } in sources {
        let name = path.display().to_string();
        let before = files.tiles().len();
        let file = File { path: path.clone(), name, statement: *statement, is_among_others: false, is_named: true };
        RasterFinder { files: &mut files, fallback, allowance: Allowance::FULL, seen: HashSet::new() }
            .visit(file, 0)?;
        if files.tiles().len() == before {
            return Err(Failure::new("it holds no raster", MEND).within(path.display()));
        }
    }
    let catalogue = files.catalogue.clone();
    Ok((files, catalogue))
}

struct RasterFinder<'a> {
    files: &'a mut Files,
    fallback: Option<&'a SpatialRef>,
    allowance: Allowance,
    /// The folders so far, since links may lead in a circle.
    seen: HashSet<PathBuf>,
}

impl RasterFinder<'_> {
    /// `depth` is how many archives it is in.
    fn visit(&mut self, file: File, depth: usize) -> Result<()> {
        let name = file.name.clone();
        let blame = |failure: Failure| failure.within(&name);
        if let Some(packing) = read::packing_of(&file.path) {
            return self.archive(file, packing, depth);
        }
        if !file.is_named && strangers::is_vrt(&file.path) {
            strangers::check_mosaic(&file.path).map_err(blame)?;
            console::note(format!("{name} is not read, but the files that it lists are."));
            return Ok(());
        }
        if file.path.is_dir() {
            for path in entries(&file.path).map_err(unreadable).map_err(blame)? {
                strangers::check_sidecar(&path).map_err(|failure| failure.within(inside(&name, &path)))?;
            }
        }
        match file.open() {
            Ok(dataset) => self.files.add(file, &dataset, self.fallback).map_err(blame),
            // A folder may be one raster, as an ArcInfo grid is.
            Err(_) if file.path.is_dir() => self.folder(&file, depth),
            Err(failure) => Err(blame(failure)),
        }
    }

    fn folder(&mut self, folder: &File, depth: usize) -> Result<()> {
        let blame = |cause| unreadable(cause).within(&folder.name);
        if !self.seen.insert(folder.path.canonicalize().map_err(blame)?) {
            return Ok(());
        }
        let mut paths = read::rasters_in(&folder.path).map_err(blame)?;
        paths.retain(|path| {
            !path.extension().is_some_and(|own| NO_RASTERS.iter().any(|kind| own.eq_ignore_ascii_case(kind)))
        });
        paths.extend(entries(&folder.path).map_err(blame)?.into_iter().filter(|path| strangers::is_ascii_grid(path)));
        paths.sort();
        paths.dedup();
        let mut statement = folder.statement;
        if paths.len() > 1 && statement.trust == Trust::Own {
            statement.trust = Trust::Folder;
        }
        let is_among_others = folder.is_among_others || paths.len() > 1;
        paths.into_iter().try_for_each(|path| {
            let name = inside(&folder.name, &path);
            self.visit(File { path, name, statement, is_among_others, is_named: false }, depth)
        })
    }

    fn archive(&mut self, archive: File, packing: Packing, depth: usize) -> Result<()> {
        if depth == DEEPEST_ARCHIVE {
            return Err(Failure::new("its archives are nested too deep", "Unpack it first.").within(archive.name));
        }
        let scratch = self.allowance.unpack(&archive.path, packing).map_err(|failure| failure.within(&archive.name))?;
        let mut path = scratch.path().to_path_buf();
        self.files.unpacked.push(scratch);
        if packing == Packing::Gzip {
            let only = entries(&path).map_err(|cause| unreadable(cause).within(&archive.name))?.pop();
            let is_wanted = |only: &PathBuf| {
                !archive.is_among_others
                    || strangers::is_ascii_grid(only)
                    || read::rasters_in(&path).is_ok_and(|rasters| !rasters.is_empty())
            };
            let Some(only) = only.filter(is_wanted) else { return Ok(()) };
            path = only;
        }
        self.visit(File { path, is_named: false, ..archive }, depth + 1)
    }
}

fn entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    folder.read_dir()?.map(|entry| Ok(entry?.path())).collect()
}

fn inside(folder: &str, path: &Path) -> String {
    format!("{}/{}", folder.trim_end_matches('/'), path.file_name().unwrap_or_default().to_string_lossy())
}

fn unreadable(cause: io::Error) -> Failure {
    Failure::new(format!("it cannot be read: {cause}"), "Check its path, and that you may read it.")
}
