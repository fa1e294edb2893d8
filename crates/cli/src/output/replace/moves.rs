//! Replaces a plan by renames alone: all old files go, and then the new ones come.
//!
//! A run that is killed in between leaves a part of one plan, and never files of both. The GeoPackage
//! goes first and comes last, so a folder that has it is whole.

use super::stage::{Change, NEW, OLD};
use crate::written::names::{GEOPACKAGE, MISSIONS};
use std::path::{Path, PathBuf};
use std::{fs, io};

/// If a rename fails, those before it are undone.
pub fn all(changes: &[Change]) -> io::Result<()> {
    let mut outward = Vec::new();
    let mut inward = Vec::new();
    for change in changes {
        // The links that were tried may have left files there, and a rename onto a file's twin does nothing.
        fs::remove_dir_all(change.in_stage(OLD))?;
        fs::create_dir(change.in_stage(OLD))?;
        let moves_as_one = missions_move_as_one(change)?;
        if !moves_as_one {
            fs::create_dir(change.in_stage(OLD).join(MISSIONS))?;
        }
        let ends = |plan: &str, name: &Path| (change.shelf.folder.join(name), change.in_stage(plan).join(name));
        outward.extend(in_order(&change.old, moves_as_one).into_iter().map(|name| ends(OLD, name)));
        inward.extend(in_order(&change.new, moves_as_one).into_iter().map(|name| ends(NEW, name)));
    }
    let inward = inward.into_iter().rev().map(|(place, staged)| (staged, place));
    let renames: Vec<(PathBuf, PathBuf)> = outward.into_iter().chain(inward).collect();
    for (done, (from, to)) in renames.iter().enumerate() {
        if let Err(cause) = fs::rename(from, to) {
            renames[..done].iter().rev().try_for_each(|(from, to)| fs::rename(to, from))?;
            return Err(cause);
        }
    }
    Ok(())
}

/// A `missions` with no file of the user's moves as a folder, so it has all legs or none.
fn missions_move_as_one(change: &Change) -> io::Result<bool> {
    if !change.shelf.holds_missions() {
        return Ok(true);
    }
    let ours = change.old.iter().filter(|name| name.starts_with(MISSIONS)).count();
    Ok(ours > 0 && fs::read_dir(change.shelf.folder.join(MISSIONS))?.count() == ours)
}

/// What is renamed, with the GeoPackage first.
fn in_order(names: &[PathBuf], moves_as_one: bool) -> Vec<&Path> {
    let missions = Path::new(MISSIONS);
    let mut moved: Vec<&Path> =
        names.iter().map(|name| if moves_as_one && name.starts_with(missions) { missions } else { name }).collect();
    moved.sort_by_key(|&name| (name != Path::new(GEOPACKAGE), name));
    moved.dedup();
    moved
}
