//! What reading needs of the program that asks for it.

use std::path::Path;
use std::sync::OnceLock;

#[derive(Clone, Copy)]
pub struct Caller {
    /// Tells the user how something was taken.
    pub note: fn(String),
    /// Did the program itself write this file? A folder is read without those.
    pub is_output: fn(&Path) -> bool,
}

static CALLER: OnceLock<Caller> = OnceLock::new();

/// Only the first call counts.
pub fn set(caller: Caller) {
    CALLER.get_or_init(|| caller);
}

fn get() -> Caller {
    let print = |text: String| eprintln!("{text}");
    CALLER.get().copied().unwrap_or(Caller { note: print, is_output: |_| false })
}

pub(crate) fn note(text: String) {
    (get().note)(text);
}

pub(crate) fn is_output(path: &Path) -> bool {
    (get().is_output)(path)
}
