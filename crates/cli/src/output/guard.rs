//! What a run must not replace: a file that no run wrote, and a file that this run reads.

use super::unwritable;
use crate::failure::{Failure, Result};
use crate::options::{Options, RegionSource};
use crate::written::is_output;
use crate::written::names::{GEOPACKAGE, MAP, MISSIONS};
use crate::written::shelf::{Contents, Shelf, names_in};
use std::collections::{HashMap, HashSet};
use std::fs::{self, File};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

/// A VRT or a connection string that names another may do so this many times over.
const DEEPEST: usize = 5;

/// A file's device and inode, which are the same by every path that leads to it.
type Identity = (u64, u64);

fn identity(path: &Path) -> Option<Identity> {
    path.metadata().ok().map(|file| (file.dev(), file.ino()))
}

/// Refuses, before the work, a run that could end only by destroying something.
pub fn check(options: &Options) -> Result<()> {
    let output = &options.out;
    let missions = output.join(MISSIONS);
    let is_no_folder = !missions.is_dir() || identity(&missions) == identity(output);
    if missions.is_symlink() && is_no_folder || missions.is_file() && options.flight.missions.is_some() {
        return Err(in_the_way(&missions));
    }
    let mut doomed = HashMap::new();
    // Held to the end, since a new file may get the inode of one that another run removes.
    let mut locks = Vec::new();
    for shelf in Shelf::all_of(output) {
        locks.push(shelf.locked(File::lock_shared));
        let contents = shelf.contents().map_err(|cause| unwritable(output, cause))?;
        if !shelf.is_apart {
            check_room(&shelf, &contents, &[MAP, GEOPACKAGE].map(PathBuf::from))?;
        }
        let paths = contents.ours.iter().map(|name| shelf.folder.join(name));
        doomed.extend(paths.filter_map(|path| Some((identity(&path)?, path))));
    }
    if doomed.is_empty() {
        return Ok(());
    }
    let mut search = Search { doomed: &doomed, seen: HashSet::new() };
    match inputs(options).find_map(|path| search.named(path, 0)) {
        None => Ok(()),
        Some(file) => Err(Failure::new(
            format!("{} is an input, and this run would replace it", file.display()),
            "Give --out another folder, or read a copy of that file.",
        )),
    }
}

/// Refuses to write `names` where the shelf has files that no run wrote.
pub fn check_room(shelf: &Shelf, contents: &Contents, names: &[PathBuf]) -> Result<()> {
    // On a memory card, names that differ only in case are one.
    let folded = |name: &PathBuf| name.to_string_lossy().to_lowercase();
    let others: HashSet<_> = contents.others.iter().map(folded).collect();
    let mut paths = names.iter().filter(|name| others.contains(&folded(name))).map(|name| shelf.folder.join(name));
    paths.find(|path| path.symlink_metadata().is_ok()).map_or(Ok(()), |path| Err(in_the_way(&path)))
}

fn in_the_way(path: &Path) -> Failure {
    let why = match path {
        _ if path.is_symlink() => "it is a link that no run made",
        _ if path.is_dir() => "it is a folder",
        _ => "no run wrote it, or it was edited since",
    };
    Failure::new(format!("{} is in the way: {why}", path.display()), "Move it away, or give --out another folder.")
}

fn inputs(Options { coast, route, bounds, stations, siting, flight, .. }: &Options) -> impl Iterator<Item = &PathBuf> {
    let limits = [&bounds.land, &bounds.obstacles, &bounds.airspace, &bounds.zones];
    let places = [&stations.required, &stations.allowed, &stations.forbidden, &stations.plots, &siting.priorities];
    let sources = [coast, &route.via].into_iter().chain(limits).chain(places).flatten();
    let sources = sources.chain(route.region.iter().filter_map(RegionSource::file));
    sources.map(|source| &source.path).chain(flight.terrain.iter().map(|raster| &raster.path))
}

/// Follows an input to the files that it stands for.
struct Search<'a> {
    /// The files that the run would replace or remove.
    doomed: &'a HashMap<Identity, PathBuf>,
    /// Links may lead in a circle.
    seen: HashSet<Identity>,
}

impl<'a> Search<'a> {
    fn named(&mut self, path: &Path, depth: usize) -> Option<&'a PathBuf> {
        if !path.exists() {
            return paths_within(&path.to_string_lossy()).iter().find_map(|file| self.doomed.get(&identity(file)?));
        }
        let mut pending = vec![path.to_path_buf()];
        while let Some(path) = pending.pop() {
            let Some(own) = identity(&path).filter(|&own| self.seen.insert(own)) else { continue };
            if let Some(file) = self.doomed.get(&own) {
                return Some(file);
            }
            // The readers pass over a run's output in a folder, but follow a user's link to it.
            let inside = names_in(&path).unwrap_or_default().into_iter().map(|name| path.join(name));
            pending.extend(inside.filter(|path| !is_output(path)));
            let sources = if depth < DEEPEST { sources_of_vrt(&path) } else { Vec::new() };
            if let Some(file) = sources.iter().find_map(|source| self.named(source, depth + 1)) {
                return Some(file);
            }
        }
        None
    }
}

/// The paths that one of GDAL's own names may hold, as `GPKG:a.gpkg:layer` and `/vsizip/a.zip/b.kml` do.
fn paths_within(name: &str) -> Vec<PathBuf> {
    let mut paths = Vec::new();
    for mut part in name.split([':', '"', '{', '}', ',']) {
        while let Some((_, rest)) = part.strip_prefix("/vsi").and_then(|rest| rest.split_once('/')) {
            part = rest;
        }
        paths.extend(Path::new(part).ancestors().map(Path::to_path_buf));
    }
    paths
}

/// What a VRT reads, both from its own folder and from the current one. Any other file has no sources.
fn sources_of_vrt(path: &Path) -> Vec<PathBuf> {
    let is_vrt = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("vrt")) && path.is_file();
    let text = is_vrt.then(|| fs::read_to_string(path).ok()).flatten().unwrap_or_default();
    let sources = text.split("<SrcDataSource").skip(1).filter_map(|rest| rest.split(['>', '<']).nth(1));
    sources.flat_map(|source| [path.with_file_name("").join(source.trim()), source.trim().into()]).collect()
}
