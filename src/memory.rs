//! Hands freed memory back to the system after long or cancelled work. The allocator would keep
//! much of it for as long as the connection lasts.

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
