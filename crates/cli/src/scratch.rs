//! Folders for unfinished work, which never outlive the run, and the signals that end it.
//!
//! Ctrl-C is answered by a thread of its own, so it need not wait for a solver or for GDAL. It removes
//! the scratch folders and ends the process. Only [`uninterrupted`] work holds it up.

use crate::console;
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ};
use signal_hook::iterator::Signals;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::{fs, io, thread};

static FOLDERS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn folders() -> MutexGuard<'static, Vec<PathBuf>> {
    FOLDERS.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn end_on_signals() -> io::Result<()> {
    // Caught, this no longer kills a run whose file passes `ulimit -f`. The write fails, as on a full disk.
    signal_hook::flag::register(SIGXFSZ, Arc::new(AtomicBool::new(false)))?;
    let mut signals = Signals::new([SIGINT, SIGTERM, SIGHUP].into_iter().filter(|&signal| !is_ignored(signal)))?;
    thread::spawn(move || {
        let Some(signal) = signals.forever().next() else { return };
        let folders = folders();
        console::clear();
        for folder in folders.iter() {
            // The other threads are still at work. Under a new name, the folder gets no more files.
            let doomed = folder.with_extension("ended");
            fs::remove_dir_all(if fs::rename(folder, &doomed).is_ok() { &doomed } else { folder }).ok();
        }
        signal_hook::low_level::emulate_default_handler(signal).ok();
    });
    Ok(())
}

/// Was the run started with this signal ignored, as `nohup` starts it with SIGHUP?
#[allow(unsafe_code)]
fn is_ignored(signal: i32) -> bool {
    // SAFETY: all zeros are a valid `sigaction`, and without a new action the call only fills in the current one.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0 && action.sa_sigaction == libc::SIG_IGN
    }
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
