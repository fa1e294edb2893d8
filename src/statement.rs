//! The running statement: when it ends, and which notices it has given, however many rows and functions it has.
//!
//! One message of the client may hold several statements, each in a portal of its own. A `COMMIT`
//! in a procedure starts afresh too.

use pgrx::{PgMemoryContexts, pg_sys};
use std::cell::RefCell;
use std::ffi::CStr;

#[derive(Default)]
struct Seen {
    /// When the client's message and the transaction began.
    since: [pg_sys::TimestampTz; 2],
    kinds: Vec<&'static str>,
}

thread_local! {
    static SEEN: RefCell<Seen> = RefCell::default();
}

/// Forgets a kind of notice when the statement that gave it ends.
struct Forget(&'static str);

impl Drop for Forget {
    fn drop(&mut self) {
        SEEN.with_borrow_mut(|seen| seen.kinds.retain(|&kind| kind != self.0));
    }
}

pub fn has_seen(kind: &'static str) -> bool {
    // SAFETY: these read globals of the backend.
    let since = unsafe { [pg_sys::GetCurrentStatementStartTimestamp(), pg_sys::GetCurrentTransactionStartTimestamp()] };
    SEEN.with_borrow_mut(|seen| {
        if seen.since != since {
            *seen = Seen { since, kinds: Vec::new() };
        }
        seen.kinds.contains(&kind)
    })
}

pub fn is_first(kind: &'static str) -> bool {
    if has_seen(kind) {
        return false;
    }
    SEEN.with_borrow_mut(|seen| seen.kinds.push(kind));
    keep_until_end(Forget(kind));
    true
}

/// Drops `value` when the statement ends. Where that cannot be told, it is never dropped.
pub fn keep_until_end<T: 'static>(value: T) {
    match statement_memory() {
        Some(memory) => _ = PgMemoryContexts::For(memory).leak_and_drop_on_delete(value),
        None => std::mem::forget(value),
    }
}

/// Memory that is freed when the statement ends, unless the client's message ends with it.
fn statement_memory() -> Option<pg_sys::MemoryContext> {
    // SAFETY: the active portal is valid if there is one, and so are all contexts above the current one.
    unsafe {
        if let Some(portal) = pg_sys::ActivePortal.as_ref() {
            return Some(portal.portalContext);
        }
        // A call with constant arguments runs while its statement is planned, before there is a portal.
        let parent = |memory: &pg_sys::MemoryContext| Some((**memory).parent).filter(|parent| !parent.is_null());
        std::iter::successors(Some(pg_sys::CurrentMemoryContext), parent)
            .find(|&memory| CStr::from_ptr((*memory).name) == c"per-parsetree message context")
    }
}
