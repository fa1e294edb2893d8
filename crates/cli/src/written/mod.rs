//! Which files an earlier run wrote. `output` replaces only those, and `read` passes over them in a folder.

pub mod names;
pub mod record;
pub mod shelf;
mod unrecorded;

use names::{GEOPACKAGE, MAP, MISSIONS, RECORD};
use shelf::Shelf;
use std::collections::{BTreeSet, HashMap};
use std::fs::File;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::sync::{LazyLock, Mutex, PoisonError};

/// The inode of a shelf's record, and when that last changed. Each run writes a new record.
type Stamp = Option<(u64, i64, i64)>;
/// A shelf's record, and the files that a run wrote to it.
type Seen = (Stamp, BTreeSet<PathBuf>);

/// What each shelf was last seen to hold, since every file in it is asked about.
static SEEN: LazyLock<Mutex<HashMap<PathBuf, Seen>>> = LazyLock::new(Mutex::default);

/// Is this a file that a run wrote, still in its output folder? A user's own link to one is not.
pub fn is_output(path: &Path) -> bool {
    let Ok(path) = std::path::absolute(path) else { return false };
    let Some((folder, name)) = path.parent().zip(path.file_name()) else { return false };
    // The folder may be a link called `missions`, or be reached through a link of another name.
    let real = folder.canonicalize().ok().filter(|real| real != folder);
    std::iter::once(folder).chain(real.as_deref()).any(|folder| {
        let above = folder.parent().filter(|_| folder.ends_with(MISSIONS));
        let outputs = std::iter::once(folder).chain(above).filter(|output| may_hold_a_plan(output));
        outputs.flat_map(Shelf::all_of).any(|shelf| holds(&shelf, &folder.join(name)))
    })
}

fn may_hold_a_plan(folder: &Path) -> bool {
    // A GeoPackage alone is one that the user has copied there, to be read.
    folder.join(RECORD).exists() || [MAP, GEOPACKAGE].iter().all(|name| folder.join(name).exists())
}

fn holds(shelf: &Shelf, path: &Path) -> bool {
    let Ok(name) = path.strip_prefix(&shelf.folder) else { return false };
    let _lock = shelf.locked(File::lock_shared);
    // Another run has removed it since its folder was listed.
    if path.symlink_metadata().is_err() {
        return true;
    }
    let stamp = shelf.folder.join(RECORD).metadata().ok().map(|own| (own.ino(), own.ctime(), own.ctime_nsec()));
    let mut seen = SEEN.lock().unwrap_or_else(PoisonError::into_inner);
    if seen.get(&shelf.folder).is_none_or(|(last, _)| *last != stamp) {
        seen.insert(shelf.folder.clone(), (stamp, shelf.contents().unwrap_or_default().ours));
    }
    seen[&shelf.folder].1.contains(name)
}
