//! Folders for unfinished work, which never outlive the run, even if a signal ends it.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{fs, io};

static FOLDERS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn folders() -> MutexGuard<'static, Vec<PathBuf>> {
    FOLDERS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes every scratch folder, and then calls `end`, which is to end the process. No new folder is made meanwhile.
pub fn remove_all_and(end: impl FnOnce()) {
    let folders = folders();
    for folder in folders.iter() {
        // The other threads are still at work. Under a new name, the folder gets no more files.
        let doomed = folder.with_extension("ended");
        fs::remove_dir_all(if fs::rename(folder, &doomed).is_ok() { &doomed } else { folder }).ok();
    }
    end();
}

/// Does `work` whole: a signal that comes meanwhile ends the run afterwards.
pub fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    let _folders = folders();
    work()
}

/// A new folder, which goes when this is dropped.
pub struct Scratch(PathBuf);

impl Scratch {
    pub fn inside(parent: &Path) -> io::Result<Self> {
        let mut folders = folders();
        let folder = tempfile::Builder::new().prefix(".minstation-").tempdir_in(parent)?.keep();
        folders.push(folder.clone());
        Ok(Self(folder))
    }

    pub fn new() -> io::Result<Self> {
        Self::inside(&std::env::temp_dir())
    }

    pub fn path(&self) -> &Path {
        &self.0
    }

    /// Makes a folder inside this one. Unlike `create_dir_all`, it cannot bring back a folder that a signal removed.
    pub fn folder(&self, inner: &Path) -> io::Result<PathBuf> {
        let folder = self.0.join(inner);
        uninterrupted(|| fs::create_dir_all(&folder))?;
        Ok(folder)
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let mut folders = folders();
        fs::remove_dir_all(&self.0).ok();
        folders.retain(|folder| *folder != self.0);
    }
}
