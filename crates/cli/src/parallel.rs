//! Runs jobs on all cores, and keeps their order.

use crate::console;
use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::sync::LazyLock;

/// As much as the main thread has, which is what the solvers are tested with.
const STACK_BYTES: usize = 8 << 20;

/// None if no threads can be had. The main thread then does all.
static POOL: LazyLock<Option<ThreadPool>> =
    LazyLock::new(|| ThreadPoolBuilder::new().stack_size(STACK_BYTES).build().ok());

/// Does `here` on this thread, and meanwhile `beside` on another.
pub fn both<A, B: Send>(here: impl FnOnce() -> A, beside: impl FnOnce() -> B + Send) -> (A, B) {
    let Some(pool) = POOL.as_ref() else { return (here(), beside()) };
    let mut second = None;
    let first = pool.in_place_scope(|scope| {
        scope.spawn(|_| second = Some(beside()));
        here()
    });
    (first, second.expect("a scope waits for its jobs"))
}

pub fn run<T: Send, Job: FnOnce() -> T + Send>(doing: &str, jobs: Vec<Job>) -> Vec<T> {
    console::stage(doing, jobs.len());
    let work = |job: Job| {
        let result = job();
        console::step();
        result
    };
    match POOL.as_ref() {
        // One job at a time, since one island may take longer than all others.
        Some(pool) => pool.install(|| jobs.into_par_iter().with_max_len(1).map(work).collect()),
        None => jobs.into_iter().map(work).collect(),
    }
}
