//! Cancellation. Every long loop calls the host's hook, which stops the work by unwinding.

use std::cmp::Ordering;
use std::sync::OnceLock;

static HOOK: OnceLock<fn()> = OnceLock::new();

/// Installs the function that long work calls many times a second. The first call wins.
pub fn set_hook(hook: fn()) {
    HOOK.get_or_init(|| hook);
}

pub fn check() {
    if let Some(hook) = HOOK.get() {
        hook();
    }
}

/// [`check`] for tight loops: only one value of `step` in 1024 pays for it.
#[inline]
pub fn poll(step: usize) {
    if step % 1024 == 1023 {
        check();
    }
}

/// A `collect` that can be cancelled. Filling a continent's worth of fresh memory takes a second.
pub(crate) fn collect<T>(mut items: impl Iterator<Item = T>) -> Vec<T> {
    const BLOCK: usize = 1 << 16;
    let mut all = Vec::with_capacity(items.size_hint().0);
    loop {
        let before = all.len();
        all.extend(items.by_ref().take(BLOCK));
        if all.len() < before + BLOCK {
            return all;
        }
        check();
    }
}

/// An unstable sort that can be cancelled: it partitions until the pieces sort in milliseconds.
pub fn sort_by<T>(items: &mut [T], order: impl Fn(&T, &T) -> Ordering + Copy) {
    if items.len() <= 1 << 18 {
        return items.sort_unstable_by(order);
    }
    check();
    let (below, _, above) = items.select_nth_unstable_by(items.len() / 2, order);
    sort_by(below, order);
    sort_by(above, order);
}
