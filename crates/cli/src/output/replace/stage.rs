//! One shelf's part of a replacement, and the hidden folder that it goes through.

use super::links;
use crate::console;
use crate::written::names::{MISSIONS, RECORD, STAGE};
use crate::written::record::Record;
use crate::written::shelf::Shelf;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

/// The folders of the stage that hold the two plans.
pub const OLD: &str = "old";
pub const NEW: &str = "new";
/// The records that wait in the stage: one of both plans, and one of the new plan alone.
const RECORD_DURING: &str = "during";
const RECORD_AFTER: &str = "after";

/// Files go by their paths within the shelf.
pub struct Change<'a> {
    pub shelf: &'a Shelf,
    pub old: Vec<PathBuf>,
    pub new: Vec<PathBuf>,
    /// The folder that holds the new files.
    pub draft: PathBuf,
}

impl Change<'_> {
    pub fn in_stage(&self, name: impl AsRef<Path>) -> PathBuf {
        self.shelf.folder.join(STAGE).join(name)
    }

    pub fn has_new_missions(&self) -> bool {
        self.new.iter().any(|name| name.starts_with(MISSIONS))
    }

    /// Brings the new files onto the shelf's disk. Only the stage changes.
    pub fn stage(&self) -> io::Result<()> {
        for plan in [OLD, NEW] {
            fs::create_dir_all(self.in_stage(plan).join(MISSIONS))?;
        }
        let staged = self.in_stage(NEW);
        for name in &self.new {
            let from = self.draft.join(name);
            let to = staged.join(name);
            // Unlike `fs::copy`, this sets no permissions, which FAT would refuse.
            fs::rename(&from, &to).or_else(|_| io::copy(&mut File::open(&from)?, &mut File::create(&to)?).map(drop))?;
        }
        // Some disks tell only now that they are full.
        self.new.iter().try_for_each(|name| File::open(staged.join(name))?.sync_all())?;

        let mut record = Record::default();
        record.add(&staged, &self.new)?;
        record.write(&self.in_stage(RECORD_AFTER))?;
        record.add(&self.shelf.folder, &self.old)?;
        record.write(&self.in_stage(RECORD_DURING))
    }

    /// Lists both plans in the shelf's record, so the next run knows every file, wherever this one is killed.
    pub fn announce(&self) -> io::Result<()> {
        fs::rename(self.in_stage(RECORD_DURING), self.shelf.folder.join(RECORD))
    }

    /// Leaves the shelf with plain files and no stage. The plan in it is whole by now, so a fault is only a warning.
    pub fn finish(&self, is_replaced: bool) {
        let folder = &self.shelf.folder;
        if is_replaced {
            // If that fails, the record of both plans stays, and is still true.
            fs::rename(self.in_stage(RECORD_AFTER), folder.join(RECORD)).ok();
        }
        if let Err(cause) = links::settle(self.shelf) {
            console::warn(format!("{} is left for the next run to clear: {cause}.", folder.join(STAGE).display()));
        }
        if self.old.iter().chain(&self.new).any(|name| name.starts_with(MISSIONS)) {
            // It goes only if it is empty.
            fs::remove_dir(folder.join(MISSIONS)).ok();
        }
        flush(folder);
        flush(&folder.join(MISSIONS));
    }
}

/// Has the disk store a folder's names, so that a power cut does not undo them. Not every file system can.
pub fn flush(folder: &Path) {
    if folder.is_dir() {
        File::open(folder).and_then(|folder| folder.sync_all()).ok();
    }
}
