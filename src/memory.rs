//! Hands freed memory back to the system after long or cancelled work. The allocator would keep
//! much of it for as long as the connection lasts.

use pgrx::PgMemoryContexts;
use std::time::{Duration, Instant};

/// Shorter work takes little memory, and the next row would only have to ask for it again.
const LONG: Duration = Duration::from_millis(250);

struct Trim(Instant);

impl Drop for Trim {
    fn drop(&mut self) {
        if std::thread::panicking() || self.0.elapsed() >= LONG {
            // SAFETY: it takes no pointer, and touches only memory that is free.
            #[cfg(all(target_os = "linux", target_env = "gnu"))]
            unsafe {
                libc::malloc_trim(0);
            }
        }
    }
}

pub fn returning<T>(work: impl FnOnce() -> T) -> T {
    let _trim = Trim(Instant::now());
    work()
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
