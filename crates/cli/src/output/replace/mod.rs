//! Puts a new plan in the place of the old one, so that no moment shows a mix of the two.
//!
//! First the new files come into a hidden stage on their own disk. Whatever needs room fails here, while
//! the old plan is untouched. Then [`links`] changes all names in one step. Where that cannot be done,
//! as on FAT or across two disks, [`moves`] takes the old files out before it brings the new ones in.

mod links;
mod moves;
mod stage;

pub use links::settle;
pub use stage::Change;

use std::io;

/// The output folder's own change comes first. The caller holds the shelves' locks.
pub fn replace(changes: &[Change]) -> io::Result<()> {
    let replace = || {
        changes.iter().try_for_each(Change::stage)?;
        changes.iter().try_for_each(Change::announce)?;
        match changes {
            [only] if links::prepare(only).is_ok() => links::switch(only),
            _ => moves::all(changes),
        }
    };
    let outcome = replace();
    for change in changes {
        change.finish(outcome.is_ok());
    }
    outcome
}
