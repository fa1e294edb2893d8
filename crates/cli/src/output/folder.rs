//! The output folder. Files are written to a draft, and move in together once all of them are whole.

use super::draft::Draft;
use super::guard::check_room;
use super::replace::{Change, replace, settle};
use super::unwritable;
use crate::console;
use crate::failure::{Failure, Result};
use crate::scratch::uninterrupted;
use crate::written::names::MISSIONS;
use crate::written::shelf::Shelf;
use std::fs::{self, File};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

pub struct Folder {
    target: PathBuf,
    draft: Draft,
}

impl Folder {
    /// Fails at once, and not after the work, if `target` cannot be written.
    pub fn new(target: &Path) -> Result<Self> {
        Ok(Self { target: target.into(), draft: Draft::of(target).map_err(|cause| unwritable(target, cause))? })
    }

    /// Where a file is written first.
    pub fn draft_of(&self, name: &str) -> PathBuf {
        self.draft.scratch.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> Result<()> {
        fs::write(self.draft_of(name), content).map_err(|cause| self.failure(cause))
    }

    pub fn write_mission(&self, name: &str, content: &[u8]) -> Result<()> {
        let folder = self.draft.scratch.folder(MISSIONS.as_ref());
        folder.and_then(|folder| fs::write(folder.join(name), content)).map_err(|cause| self.failure(cause))
    }

    /// Removes the drafts of a plan that is made again.
    pub fn forget_missions(&self) -> Result<()> {
        match fs::remove_dir_all(self.draft_of(MISSIONS)) {
            Err(cause) if cause.kind() != ErrorKind::NotFound => Err(self.failure(cause)),
            _ => Ok(()),
        }
    }

    pub fn failure(&self, cause: impl std::fmt::Display) -> Failure {
        unwritable(&self.target, cause)
    }

    /// Replaces all that an earlier run wrote, since its legs must not be flown with these. Other files stay.
    pub fn publish(self) -> Result<()> {
        fs::create_dir_all(&self.target).map_err(|cause| self.failure(cause))?;
        // Until this lock is held, another run may be making or removing `missions`.
        let _lock = Shelf::main(&self.target).locked(File::lock);
        let shelves = Shelf::all_of(&self.target);
        let _lock_apart = shelves.get(1).map(|missions| missions.locked(File::lock));

        let mut changes = Vec::new();
        let mut edited = Vec::new();
        for shelf in &shelves {
            let draft = self.draft_of(if shelf.is_apart { MISSIONS } else { "" });
            let mut new = Shelf::main(&draft).names().map_err(|cause| self.failure(cause))?;
            new.retain(|name| shelves.len() == 1 || !name.starts_with(MISSIONS));
            let contents = uninterrupted(|| settle(shelf)).and_then(|()| shelf.contents());
            let contents = contents.map_err(|cause| self.failure(cause))?;
            check_room(shelf, &contents, &new)?;
            edited.extend(contents.edited.iter().map(|name| shelf.folder.join(name)));
            if !(new.is_empty() && contents.ours.is_empty()) {
                changes.push(Change { shelf, old: contents.ours.into_iter().collect(), new, draft });
            }
        }
        uninterrupted(|| replace(&changes)).map_err(|cause| self.failure(cause))?;
        for file in edited {
            console::warn(format!("{} was edited, so it stays. It is no part of the new plan.", file.display()));
        }
        Ok(())
    }
}
