//! A folder that holds a plan's files, and which of the files in it an earlier run wrote.
//!
//! The output folder is one shelf, with its `missions`. If that is a link or another disk, such as a
//! memory card, it is a second shelf with a record of its own, since the card may be changed.

use super::names::{GEOPACKAGE, HIDDEN, MISSIONS, STAGE};
use super::record::{Record, is_of_geopackage};
use super::unrecorded;
use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

pub struct Shelf {
    pub folder: PathBuf,
    /// Is it a `missions` that lies apart from the output folder?
    pub is_apart: bool,
}

/// The files of a shelf, by their paths within it.
#[derive(Default)]
pub struct Contents {
    /// What an earlier run wrote.
    pub ours: BTreeSet<PathBuf>,
    pub others: BTreeSet<PathBuf>,
    /// Those of `others` that a run wrote, and that were edited since.
    pub edited: BTreeSet<PathBuf>,
}

impl Shelf {
    pub fn main(output: &Path) -> Self {
        Self { folder: output.into(), is_apart: false }
    }

    /// The shelves of an output folder, with the main one first.
    pub fn all_of(output: &Path) -> Vec<Self> {
        let missions = output.join(MISSIONS);
        let is_apart = missions.is_dir() && (missions.is_symlink() || is_mounted(&missions));
        std::iter::once(Self::main(output)).chain(is_apart.then_some(Self { folder: missions, is_apart })).collect()
    }

    /// Does it have a plain folder `missions`, on its own disk?
    pub fn holds_missions(&self) -> bool {
        let missions = self.folder.join(MISSIONS);
        !self.is_apart && missions.symlink_metadata().is_ok_and(|own| own.is_dir()) && !is_mounted(&missions)
    }

    /// Waits for other runs with `File::lock` or `File::lock_shared`, and keeps them out until the result is dropped.
    /// A file system without locks gives none.
    pub fn locked(&self, lock: fn(&File) -> io::Result<()>) -> Option<File> {
        File::open(&self.folder).ok().filter(|folder| lock(folder).is_ok())
    }

    /// All that is in it and in its `missions`, but for our hidden files.
    pub fn names(&self) -> io::Result<Vec<PathBuf>> {
        let mut names = names_in(&self.folder)?;
        if self.holds_missions() {
            names.retain(|name| name != Path::new(MISSIONS));
            names.extend(names_in(&self.folder.join(MISSIONS))?.iter().map(|name| Path::new(MISSIONS).join(name)));
        }
        Ok(names)
    }

    pub fn contents(&self) -> io::Result<Contents> {
        // This comes before the listing, since opening a GeoPackage may leave journals.
        let geopackage = self.folder.join(GEOPACKAGE);
        let owns_geopackage =
            !self.is_apart && (!geopackage.exists() || unrecorded::missions_of(&geopackage).is_some());
        let names = self.names()?;
        let record = Record::read(&self.folder);
        let is_unlisted = record.is_none() && !self.is_apart;
        let by_content = if is_unlisted { unrecorded::files(&self.folder, names.iter()) } else { BTreeSet::new() };
        let was_written = |name: &Path| match &record {
            _ if is_of_geopackage(name) => owns_geopackage,
            Some(record) => record.has_file(&self.folder, name),
            None if self.is_apart => unrecorded::is_mission(&self.folder.join(name)),
            None => by_content.contains(name),
        };
        let mut contents = Contents::default();
        for name in names {
            let path = self.folder.join(&name);
            let is_plain = path.symlink_metadata().is_ok_and(|own| own.is_file());
            if leads_to_stage(&path) || (is_plain && was_written(&name)) {
                contents.ours.insert(name);
            } else {
                contents.edited.extend(record.iter().filter(|record| record.has_name(&name)).map(|_| name.clone()));
                contents.others.insert(name);
            }
        }
        Ok(contents)
    }
}

/// Is no rename possible between this folder and the one above it? Device numbers would miss a bind mount.
fn is_mounted(folder: &Path) -> bool {
    // There is no such file, but the disks are compared before it is looked for.
    let absent = format!("{HIDDEN}absent");
    let renamed = fs::rename(folder.join(&absent), folder.with_file_name(&absent));
    renamed.is_err_and(|cause| cause.kind() == io::ErrorKind::CrossesDevices)
}

/// What is in a folder, but for our hidden files. A folder that is not there has nothing.
pub fn names_in(folder: &Path) -> io::Result<Vec<PathBuf>> {
    if !folder.is_dir() {
        return Ok(Vec::new());
    }
    let names = fs::read_dir(folder)?.map(|entry| Ok(PathBuf::from(entry?.file_name())));
    let mut names = names.collect::<io::Result<Vec<_>>>()?;
    names.retain(|name| !name.to_string_lossy().starts_with(HIDDEN));
    Ok(names)
}

/// Is it one of the links that stand in for a plan's files while the plan is replaced?
pub fn leads_to_stage(path: &Path) -> bool {
    fs::read_link(path).is_ok_and(|target| target.strip_prefix("..").unwrap_or(&target).starts_with(STAGE))
}
