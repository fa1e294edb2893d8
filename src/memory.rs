//! Hands freed memory back to the system after large or cancelled work. The allocator would keep
//! much of it for as long as the connection lasts.

use crate::statement;
use pgrx::PgMemoryContexts;
use std::time::{Duration, Instant};

/// After shorter work, the next row would spend a good share of its time asking for the memory again.
const LONG: Duration = Duration::from_millis(250);
/// An export of this many legs takes some 30 MB, in far less than [`LONG`].
const MANY_LEGS: usize = 20_000;

/// Hands back what is free when it is dropped.
struct Trim;

impl Drop for Trim {
    fn drop(&mut self) {
        // SAFETY: it takes no pointer, and touches only memory that is free.
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        unsafe {
            libc::malloc_trim(0);
        }
    }
}

/// Runs `work`, and hands memory back if it was long or was cancelled.
pub fn returning<T>(work: impl FnOnce() -> T) -> T {
    let (start, trim) = (Instant::now(), Trim);
    let result = work();
    if start.elapsed() >= LONG {
        return_after_statement();
    } else {
        std::mem::forget(trim);
    }
    result
}

/// For a call that reads a solution of this many legs, however soon it is done.
pub fn expect_legs(legs: usize) {
    if legs >= MANY_LEGS {
        return_after_statement();
    }
}

/// PostgreSQL frees a call's arguments and its result only after the call.
fn return_after_statement() {
    statement::keep_until_end(Trim);
}

/// A memory context for one step. What PostgreSQL and PostGIS leave behind would otherwise pile up
/// until the call has ended, which is too late for [`returning`].
pub struct Scratch(PgMemoryContexts);

impl Scratch {
    pub fn new() -> Self {
        Self(PgMemoryContexts::new("minstation scratch"))
    }

    /// # Safety
    /// Nothing that PostgreSQL allocates for `work` is used afterwards.
    pub unsafe fn run<T>(&mut self, work: impl FnOnce() -> T) -> T {
        unsafe {
            let result = self.0.switch_to(|_| work());
            self.0.reset();
            result
        }
    }
}
