//! Replaces any number of files in one step, and moves nothing else in their folder.
//!
//! For a moment each name of either plan is a link that leads through one switch:
//!
//! ```text
//! map.svg -> STAGE/current/map.svg        current -> old, and then current -> new
//! ```
//!
//! One rename turns the switch, and the links become plain files again. A run that is killed in between
//! leaves links to one whole plan. Those of the other plan's names lead nowhere.

use super::stage::{Change, NEW, OLD, flush};
use crate::written::names::{MISSIONS, STAGE};
use crate::written::shelf::{Shelf, leads_to_stage};
use std::collections::BTreeSet;
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::{fs, io};

const SWITCH: &str = "current";
/// Where a link is made, before it takes its place.
const NEXT: &str = "next";

/// Changes only the stage. It fails on a file system without links.
pub fn prepare(change: &Change) -> io::Result<()> {
    symlink(OLD, change.in_stage(SWITCH))?;
    let keep = |name: &PathBuf| fs::hard_link(change.shelf.folder.join(name), change.in_stage(OLD).join(name));
    change.old.iter().try_for_each(keep)
}

/// If it fails, the names still show the old plan.
pub fn switch(change: &Change) -> io::Result<()> {
    let folder = &change.shelf.folder;
    let link = |target: &Path, place: &Path| {
        symlink(target, change.in_stage(NEXT))?;
        fs::rename(change.in_stage(NEXT), place)
    };
    if change.has_new_missions() {
        fs::create_dir_all(folder.join(MISSIONS))?;
    }
    flush(&change.in_stage(""));
    for name in change.old.iter().chain(&change.new).collect::<BTreeSet<_>>() {
        let way_up: PathBuf = name.components().skip(1).map(|_| "..").collect();
        link(&way_up.join(STAGE).join(SWITCH).join(name), &folder.join(name))?;
    }
    link(NEW.as_ref(), &change.in_stage(SWITCH))
}

/// Puts the file that each link leads to in the link's place, and removes the stage. This takes no room on
/// the disk. It also completes the work of a run that was killed.
pub fn settle(shelf: &Shelf) -> io::Result<()> {
    let stage = shelf.folder.join(STAGE);
    for name in shelf.names()? {
        let place = shelf.folder.join(&name);
        if leads_to_stage(&place) {
            let file = stage.join(SWITCH).join(&name);
            if file.try_exists()? { fs::rename(file, place) } else { fs::remove_file(place) }?;
        }
    }
    if stage.try_exists()? { fs::remove_dir_all(stage) } else { Ok(()) }
}
