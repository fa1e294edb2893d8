//! State that lasts for one statement of the client, however many rows and functions it runs.

use pgrx::pg_sys;
use std::cell::RefCell;

#[derive(Default)]
pub struct PerStatement<T>(RefCell<(pg_sys::TimestampTz, T)>);

impl<T: Default> PerStatement<T> {
    /// `access` must not call into PostgreSQL, which could come back here.
    pub fn with<R>(&self, access: impl FnOnce(&mut T) -> R) -> R {
        // SAFETY: this reads a global of the backend, on its one thread.
        let started = unsafe { pg_sys::GetCurrentStatementStartTimestamp() };
        let mut state = self.0.borrow_mut();
        if state.0 != started {
            *state = (started, T::default());
        }
        access(&mut state.1)
    }
}
