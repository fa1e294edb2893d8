//! What is said while the work goes on: notes, and on a terminal a progress bar. All of it goes to
//! standard error, so that standard output holds only the answer.

use crate::failure::{Failure, printable};
use crate::wording::Flags;
use indicatif::{ProgressBar, ProgressStyle};
use minstation_geometry::{Host, Notice, Wording};
use std::collections::{BTreeMap, BTreeSet};
use std::io::{Write, stderr};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{LazyLock, Mutex};
use std::time::Duration;

/// A message is cut here, since GDAL's may quote a whole file.
const LONGEST_MESSAGE: usize = 2000;
/// Notices of one kind beyond this many are only counted.
const MOST_ALIKE: usize = 3;

static BAR: LazyLock<ProgressBar> = LazyLock::new(ProgressBar::no_length);
static IS_QUIET: AtomicBool = AtomicBool::new(false);

/// Shows what is being done, and how much of it is done if it has `steps`.
pub fn stage(doing: impl Into<String>, steps: usize) {
    if BAR.is_hidden() {
        return;
    }
    let template = if steps > 1 { "{spinner} {msg} {wide_bar} {pos}/{len}" } else { "{spinner} {wide_msg}" };
    BAR.set_style(ProgressStyle::with_template(template).expect("the template is valid"));
    BAR.set_length(steps as u64);
    BAR.set_position(0);
    BAR.set_message(printable(&doing.into(), LONGEST_MESSAGE));
    BAR.enable_steady_tick(Duration::from_millis(100));
}

pub fn step() {
    BAR.inc(1);
}

pub fn clear() {
    BAR.finish_and_clear();
}

/// Does `work` without its notes and warnings, for a plan that the user will not get.
pub fn quietly<T>(work: impl FnOnce() -> T) -> T {
    IS_QUIET.store(true, Ordering::Relaxed);
    let result = work();
    IS_QUIET.store(false, Ordering::Relaxed);
    result
}

fn say(label: &str, text: &str) {
    if IS_QUIET.load(Ordering::Relaxed) && matches!(label, "note" | "warning") {
        return;
    }
    // With nobody left to read it, the work still goes on.
    BAR.suspend(|| writeln!(stderr(), "{label}: {}", printable(text, LONGEST_MESSAGE)).ok());
}

/// Says it once, however often it comes up.
pub fn note(text: impl AsRef<str>) {
    static SAID: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());
    if SAID.lock().is_ok_and(|mut said| said.insert(text.as_ref().into())) {
        say("note", text.as_ref());
    }
}

pub fn warn(text: impl AsRef<str>) {
    say("warning", text.as_ref());
}

pub fn notices(notices: &[Notice]) {
    remarks(notices.iter().map(|notice| (notice.message(), notice.hint())));
}

/// The crates' messages, each with its hint. Those with one hint are alike.
pub fn remarks(remarks: impl Iterator<Item = (String, impl Into<Wording>)>) {
    let mut alike: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for (message, hint) in remarks {
        let hint = Flags.word(hint);
        let messages = alike.entry(hint.clone()).or_default();
        if messages.insert(message.clone()) && messages.len() <= MOST_ALIKE {
            note(format!("{}. {hint}", Flags.word(message)));
        }
    }
    let unsaid: usize = alike.values().map(|messages| messages.len().saturating_sub(MOST_ALIKE)).sum();
    if unsaid > 0 {
        say("note", &format!("and {unsaid} more of the same kinds."));
    }
}

pub fn error(failure: &Failure) {
    say("error", &failure.message);
    say("hint", &failure.hint);
}
