//! The signals that end a run.
//!
//! Ctrl-C is answered by a thread of its own, so it need not wait for a solver or for GDAL. It removes
//! the scratch folders and ends the process. Only [`scratch::uninterrupted`] work holds it up.

use crate::{console, scratch};
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ};
use signal_hook::iterator::Signals;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::{io, thread};

pub fn end_on_signals() -> io::Result<()> {
    // Caught, this no longer kills a run whose file passes `ulimit -f`. The write fails, as on a full disk.
    signal_hook::flag::register(SIGXFSZ, Arc::new(AtomicBool::new(false)))?;
    let mut signals = Signals::new([SIGINT, SIGTERM, SIGHUP].into_iter().filter(|&signal| !is_ignored(signal)))?;
    thread::spawn(move || {
        let Some(signal) = signals.forever().next() else { return };
        scratch::remove_all_and(|| {
            console::clear();
            signal_hook::low_level::emulate_default_handler(signal).ok();
        });
    });
    Ok(())
}

/// Was the run started with this signal ignored, as `nohup` starts it with SIGHUP?
#[allow(unsafe_code)]
fn is_ignored(signal: i32) -> bool {
    // SAFETY: all zeros are a valid `sigaction`, and without a new action the call only fills in the current one.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0 && action.sa_sigaction == libc::SIG_IGN
    }
}
