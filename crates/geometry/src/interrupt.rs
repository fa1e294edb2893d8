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

/// An unstable sort that can be cancelled: it partitions until the pieces sort in milliseconds.
pub(crate) fn sort_by<T>(items: &mut [T], order: impl Fn(&T, &T) -> Ordering + Copy) {
    if items.len() <= 1 << 18 {
        return items.sort_unstable_by(order);
    }
    check();
    let (below, _, above) = items.select_nth_unstable_by(items.len() / 2, order);
    sort_by(below, order);
    sort_by(above, order);
}
