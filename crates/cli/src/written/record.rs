//! The hidden list of what a run wrote to a folder, with a digest of each file.
//!
//! A file is the run's only while both its name and its content are listed. So one that the user
//! has added or edited is never taken for ours.

use super::names::{GEOPACKAGE, JOURNALS, RECORD};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::io::{self, BufReader, Read};
use std::path::{Path, PathBuf};
use xxhash_rust::xxh3::Xxh3;

/// No more bytes of a record are read. That is over a million files.
const LONGEST: u64 = 128 << 20;

#[derive(Clone, Default, Deserialize, Serialize)]
pub struct Record {
    /// While one plan replaces another, a name has the digests of both.
    files: BTreeMap<PathBuf, BTreeSet<String>>,
}

impl Record {
    /// None if `folder` has no record, or a damaged one.
    pub fn read(folder: &Path) -> Option<Self> {
        let path = Some(folder.join(RECORD)).filter(|path| path.is_file())?;
        serde_json::from_reader(BufReader::new(File::open(path).ok()?.take(LONGEST))).ok()
    }

    /// Lists these files of `folder`, but for the GeoPackage, whose bytes change when a GIS opens it.
    pub fn add<'a>(&mut self, folder: &Path, names: impl IntoIterator<Item = &'a PathBuf>) -> io::Result<()> {
        for name in names.into_iter().filter(|name| !is_of_geopackage(name)) {
            self.files.entry(name.clone()).or_default().insert(digest(&folder.join(name))?);
        }
        Ok(())
    }

    pub fn has_name(&self, name: &Path) -> bool {
        self.files.contains_key(name)
    }

    /// Is this file of `folder` as a run wrote it?
    pub fn has_file(&self, folder: &Path, name: &Path) -> bool {
        self.files.get(name).is_some_and(|digests| digest(&folder.join(name)).is_ok_and(|own| digests.contains(&own)))
    }

    pub fn write(&self, path: &Path) -> io::Result<()> {
        fs::write(path, serde_json::to_string_pretty(self)? + "\n")?;
        File::open(path)?.sync_all()
    }
}

/// Is it the GeoPackage, or one of its journals?
pub fn is_of_geopackage(name: &Path) -> bool {
    JOURNALS.iter().chain([&GEOPACKAGE]).any(|own| name == Path::new(own))
}

fn digest(file: &Path) -> io::Result<String> {
    let mut hasher = Xxh3::new();
    io::copy(&mut File::open(file)?, &mut hasher)?;
    Ok(format!("{:032x}", hasher.digest128()))
}
