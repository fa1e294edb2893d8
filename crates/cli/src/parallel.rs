//! Runs jobs on all cores, and keeps their order.

use crate::console;
use std::num::NonZero;
use std::sync::{Mutex, PoisonError};
use std::{panic, thread};

/// As much as the main thread has, which is what the solvers are tested with.
const STACK_BYTES: usize = 8 << 20;

/// Does `here` on this thread, and meanwhile `beside` on another, if one can be had.
pub fn both<A, B: Send>(here: impl FnOnce() -> A, beside: impl Fn() -> B + Sync) -> (A, B) {
    thread::scope(|scope| {
        let other = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, &beside);
        let first = here();
        (
            first,
            other.map_or_else(|_| beside(), |other| other.join().unwrap_or_else(|cause| panic::resume_unwind(cause))),
        )
    })
}

pub fn run<T: Send>(doing: &str, jobs: Vec<impl FnOnce() -> T + Send>) -> Vec<T> {
    console::stage(doing, jobs.len());
    let threads = thread::available_parallelism().map_or(1, NonZero::get).min(jobs.len());
    let queue = Mutex::new(jobs.into_iter().enumerate());
    let work = || {
        let taken = std::iter::from_fn(|| queue.lock().unwrap_or_else(PoisonError::into_inner).next());
        taken.map(|(index, job)| (index, job())).inspect(|_| console::step()).collect::<Vec<_>>()
    };
    let mut done = thread::scope(|scope| {
        // If no more threads can be had, this one does their share.
        let spawn = |_| thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work).ok();
        let others: Vec<_> = (1..threads).filter_map(spawn).collect();
        let mut done = work();
        done.extend(
            others.into_iter().flat_map(|other| other.join().unwrap_or_else(|cause| panic::resume_unwind(cause))),
        );
        done
    });
    done.sort_unstable_by_key(|&(index, _)| index);
    done.into_iter().map(|(_, result)| result).collect()
}
