//! The mission files that `--check` names. None is passed over in silence, since that would read as a pass.

use super::nothing_to_check;
use crate::console;
use crate::failure::{Failure, Result, first_few};
use crate::options::Options;
use crate::output::{GEOPACKAGE, MAP, OVERVIEW, REPORT, TIMETABLE};
use minstation_exports::{MAX_MISSION_BYTES, read_mission};
use minstation_operations::Track;
use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{self, Read};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

/// A file with one of these must pass. An archive or a bare WPML document is named as one that cannot be read.
const EXTENSIONS: [&str; 6] = ["plan", "waypoints", "kmz", "mission", "wpml", "zip"];
/// What a run writes beside its missions.
const BY_PRODUCTS: [&str; 5] = [MAP, GEOPACKAGE, TIMETABLE, REPORT, OVERVIEW];

/// In the order of their names. A shell's pattern gives `--check` its first file, and the rest arrive as the coast.
pub fn gather(options: &Options) -> Result<Vec<PathBuf>> {
    let mut search = Search::default();
    for path in &options.check {
        path.metadata().map_err(|cause| unreadable(path, cause))?;
        let before = search.missions.len();
        if !path.is_dir() {
            search.missions.push(path.clone());
        } else if search.folder(path)? && search.missions.len() == before {
            return Err(nothing_to_check(path.display()));
        }
    }
    for source in &options.coast {
        if source.path.is_dir() || !is_mission(&source.path) {
            console::note(format!("{source} is not checked. --check needs no coast, and may be repeated."));
        } else {
            search.missions.push(source.path.clone());
        }
    }
    if !search.others.is_empty() {
        let others = first_few(search.others.iter().map(|path| path.display()));
        console::note(format!("passed over what holds no mission: {others}."));
    }
    search.missions.sort();
    search.missions.dedup();
    Ok(search.missions)
}

#[derive(Default)]
struct Search {
    missions: Vec<PathBuf>,
    others: Vec<PathBuf>,
    /// The device and the inode of each folder, since links may lead in a circle.
    seen: HashSet<(u64, u64)>,
}

impl Search {
    /// False if it has been searched before.
    fn folder(&mut self, top: &Path) -> Result<bool> {
        let known = self.seen.len();
        let mut pending = vec![top.to_path_buf()];
        while let Some(folder) = pending.pop() {
            let identity = folder.metadata().map_err(|cause| unreadable(&folder, cause))?;
            if !self.seen.insert((identity.dev(), identity.ino())) {
                continue;
            }
            for entry in fs::read_dir(&folder).map_err(|cause| unreadable(&folder, cause))? {
                let entry = entry.map_err(|cause| unreadable(&folder, cause))?;
                let path = entry.path();
                let name = entry.file_name().to_string_lossy().into_owned();
                // Those are a run's drafts and its record, and the shadows that macOS gives files on a card.
                if name.starts_with(".minstation-") || name.starts_with("._") || BY_PRODUCTS.contains(&&*name) {
                    continue;
                }
                match path.is_dir() {
                    true => pending.push(path),
                    false if is_mission(&path) => self.missions.push(path),
                    false => self.others.push(path),
                }
            }
        }
        Ok(self.seen.len() > known)
    }
}

/// By its name, or by how it begins. One that cannot be opened may be a mission too.
fn is_mission(path: &Path) -> bool {
    const HEAD: usize = 1 << 16;
    const MARKS: [&str; 4] = ["QGC WPL", "\"fileType\"", "\"geoFence\"", "wpmz/"];
    let has_mark = |head: Vec<u8>| {
        // Without its zero bytes, UTF-16 reads as ASCII.
        let text = String::from_utf8_lossy(&head).replace('\0', "");
        MARKS.iter().any(|mark| text.contains(mark))
    };
    let has_extension =
        path.extension().is_some_and(|own| EXTENSIONS.iter().any(|known| own.eq_ignore_ascii_case(known)));
    has_extension || (path.is_file() && head(path, HEAD).map_or(true, has_mark))
}

fn head(path: &Path, most: usize) -> io::Result<Vec<u8>> {
    // Opening a pipe would wait for ever.
    if !path.metadata()?.is_file() {
        return Err(io::Error::other("it is no regular file"));
    }
    let mut bytes = Vec::new();
    File::open(path)?.take(most as u64).read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub fn read(path: &Path) -> Result<Track> {
    let bytes = head(path, MAX_MISSION_BYTES + 1)
        .map_err(|cause| Failure::new(cause, "Check the file and its permissions."))?;
    Ok(read_mission(&bytes)?)
}

fn unreadable(path: &Path, cause: io::Error) -> Failure {
    Failure::new(
        format!("{} cannot be read: {cause}", path.display()),
        "Give --check a mission file, or a folder of them.",
    )
}
