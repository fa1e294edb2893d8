//! Counts work, so that a search stops at the same place on any machine, and lets the caller cancel it.

use std::cell::Cell;

/// The caller may cancel after this much work, which is about a millisecond.
const BETWEEN_CALLS: u64 = 1 << 20;

pub(crate) struct Effort<'a> {
    cap: u64,
    spent: Cell<u64>,
    cancel: &'a dyn Fn(),
}

impl<'a> Effort<'a> {
    pub fn new(cap: u64, cancel: &'a dyn Fn()) -> Self {
        cancel();
        Self { cap, spent: Cell::new(0), cancel }
    }

    pub fn spend(&self, work: usize) {
        let before = self.spent.get();
        self.spent.set(before + work as u64);
        if before / BETWEEN_CALLS != self.spent.get() / BETWEEN_CALLS {
            (self.cancel)();
        }
    }

    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    pub fn left(&self) -> u64 {
        self.cap.saturating_sub(self.spent())
    }
}
