//! The output folder. Files are written beside it, and move in together once all of them are whole.

use crate::failure::{Failure, Result};
use crate::scratch::{Scratch, uninterrupted};
use std::path::{Path, PathBuf};
use std::{fs, io};

pub const MAP: &str = "map.svg";
pub const GEOPACKAGE: &str = "patrol.gpkg";
pub const TIMETABLE: &str = "timetable.csv";
pub const MISSIONS: &str = "missions";

/// SQLite would apply an earlier GeoPackage's journal to the new one.
const JOURNALS: [&str; 3] = ["patrol.gpkg-wal", "patrol.gpkg-shm", "patrol.gpkg-journal"];

pub struct Folder {
    target: PathBuf,
    draft: Scratch,
}

impl Folder {
    /// Fails at once, and not after the work, if `target` cannot be written.
    pub fn new(target: &Path) -> Result<Self> {
        let draft = || {
            let whole = std::path::absolute(target)?;
            let files = [MAP, GEOPACKAGE, TIMETABLE].into_iter().filter(|name| whole.join(name).is_dir());
            let missions = Some(MISSIONS).filter(|name| whole.join(name).is_file());
            if let Some(name) = files.chain(missions).next() {
                return Err(io::Error::other(format!("its {name} is in the way")));
            }
            // On the same file system, so that moving a file is one step.
            Scratch::inside(whole.ancestors().find(|folder| folder.exists()).unwrap_or(&whole))
        };
        Ok(Self { target: target.into(), draft: draft().map_err(|cause| unwritable(target, cause))? })
    }

    /// Where a file is written first.
    pub fn draft_of(&self, name: &str) -> PathBuf {
        self.draft.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> Result<()> {
        fs::write(self.draft_of(name), content).map_err(|cause| self.failure(cause))
    }

    pub fn write_mission(&self, name: &str, content: &[u8]) -> Result<()> {
        let folder = self.draft.folder(MISSIONS.as_ref());
        folder.and_then(|folder| fs::write(folder.join(name), content)).map_err(|cause| self.failure(cause))
    }

    pub fn failure(&self, cause: impl std::fmt::Display) -> Failure {
        unwritable(&self.target, cause)
    }

    /// Replaces all that an earlier run wrote, since its legs must not be flown with these. Other files stay.
    pub fn publish(self) -> Result<()> {
        uninterrupted(|| self.move_in()).map_err(|cause| self.failure(cause))
    }

    fn move_in(&self) -> io::Result<()> {
        let (missions, new_missions) = (self.target.join(MISSIONS), files_in(&self.draft_of(MISSIONS))?);
        fs::create_dir_all(if new_missions.is_empty() { &self.target } else { &missions })?;
        files_in(&missions)?.iter().filter(|file| is_mission(file)).try_for_each(fs::remove_file)?;
        for file in &new_missions {
            // The folder may be a link to another disk, such as a memory card.
            let target = missions.join(file.file_name().unwrap_or_default());
            fs::rename(file, &target).or_else(|_| fs::copy(file, &target).map(drop))?;
        }
        // It goes only if it is empty.
        fs::remove_dir(missions).ok();
        for name in JOURNALS.into_iter().chain([MAP, GEOPACKAGE, TIMETABLE]) {
            let (draft, target) = (self.draft_of(name), self.target.join(name));
            if draft.exists() {
                fs::rename(draft, target)?;
            } else if target.exists() {
                fs::remove_file(target)?;
            }
        }
        Ok(())
    }
}

fn files_in(folder: &Path) -> io::Result<Vec<PathBuf>> {
    if folder.is_dir() { fs::read_dir(folder)?.map(|file| Ok(file?.path())).collect() } else { Ok(Vec::new()) }
}

fn is_mission(file: &Path) -> bool {
    let name = file.file_name().unwrap_or_default().to_string_lossy();
    let parts = name.strip_prefix("leg-").and_then(|rest| rest.split_once('.'));
    parts.is_some_and(|(numbers, extension)| {
        numbers.bytes().all(|byte| byte.is_ascii_digit() || byte == b'-')
            && ["plan", "waypoints", "kmz"].contains(&extension)
    })
}

fn unwritable(target: &Path, cause: impl std::fmt::Display) -> Failure {
    Failure::new(
        format!("{} cannot be written: {cause}", target.display()),
        "Give --out a folder that you may write to.",
    )
}
