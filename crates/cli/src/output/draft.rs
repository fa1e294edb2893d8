//! The hidden folder that a run writes to, until all of its files are whole.

use crate::scratch::Scratch;
use crate::written::names::HIDDEN;
use std::fs::{self, File};
use std::io;
use std::path::Path;

/// Tells a draft from other scratch folders. It is made only once the draft is locked.
const MARK: &str = ".minstation-draft";

pub struct Draft {
    pub scratch: Scratch,
    /// Held while the run lives, so a draft without it was left by a run that was killed.
    _lock: Option<File>,
}

impl Draft {
    /// In `output` or else the nearest folder above it, so that it is on the same disk.
    pub fn of(output: &Path) -> io::Result<Self> {
        let output = std::path::absolute(output)?;
        let home = output.ancestors().find(|folder| folder.exists()).unwrap_or(&output);
        // A first run's draft lies beside the output folder, which was not there yet.
        home.ancestors().take(2).for_each(remove_abandoned);
        let scratch = Scratch::inside(home)?;
        let lock = File::open(scratch.path()).ok().filter(|folder| folder.lock().is_ok());
        if lock.is_some() {
            File::create(scratch.path().join(MARK))?;
        }
        Ok(Self { scratch, _lock: lock })
    }
}

fn remove_abandoned(folder: &Path) {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let hidden = entries.filter(|entry| entry.file_name().to_string_lossy().starts_with(HIDDEN));
    for draft in hidden.map(|entry| entry.path()).filter(|path| path.join(MARK).exists()) {
        if File::open(&draft).is_ok_and(|folder| folder.try_lock().is_ok()) {
            fs::remove_dir_all(draft).ok();
        }
    }
}
