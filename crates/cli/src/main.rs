//! The `minstation` command: files in, files out. It is a thin host of the crates, as the extension is.
//! All that knows GDAL is here, or in the crate that reads files.
//!
//! Data flows one way: `options` → `read` → `input` → `question` and `siting` → `answer` → `flights` and
//! `unused` → `output`, `report` and `summary`. `run` takes it through those steps.
//! `check` holds the files of `flights`, and those of `--check`, against the options.
//! `written` knows the files of earlier runs.

#![deny(unsafe_code)]

mod answer;
mod check;
mod chores;
mod console;
mod demo;
mod farthest_shore;
mod flights;
mod grounded;
mod input;
mod mission_files;
mod options;
mod output;
mod parallel;
mod quantity;
mod question;
mod report;
mod reserve;
mod run;
mod signals;
mod siting;
mod summary;
mod unused;
mod wkb;
mod written;

use chores::Chores;
use clap::Parser;
use failure::{Failure, Result};
use minstation_files::caller::{self, Caller};
use minstation_files::{failure, ogr, read, scratch, wording};
use options::Options;
use serde::Serialize;
use std::fmt::Display;
use std::io::{ErrorKind, Write};
use std::process::ExitCode;
use std::{env, panic};

/// The exit status when a leg or a mission fails its check, and must not be flown.
const FAULT: u8 = 3;

fn main() -> ExitCode {
    panic::set_hook(Box::new(|cause| {
        let hint = "Please report it, with the command and its files. Nothing was written.";
        console::error(&Failure::new(format!("minstation has a bug: {cause}"), hint));
    }));
    // Unwinding removes the scratch folders.
    let outcome = panic::catch_unwind(answer);
    console::clear();
    outcome.ok().and_then(|outcome| outcome.inspect_err(console::error).ok()).unwrap_or(ExitCode::FAILURE)
}

fn answer() -> Result<ExitCode> {
    signals::end_on_signals()
        .map_err(|cause| Failure::new(format!("Ctrl-C cannot be caught: {cause}"), "Try again."))?;
    ogr::configure();
    caller::set(Caller { note: console::note, is_output: written::is_output });
    if env::args_os().nth(1).is_some_and(|first| first == chores::FLAG) {
        let (text, has_faults) = Chores::parse_from(env::args_os().skip(1)).output()?;
        print(&text)?;
        return Ok(status(has_faults));
    }
    let options = Options::from_arguments();
    let has_faults = if options.check.is_empty() {
        output::check(&options)?;
        let (summary, _) = run::run(&options)?;
        show(&summary, &options)?;
        summary.has_faults()
    } else {
        let outcome = check::run(&options)?;
        show(&outcome, &options)?;
        outcome.has_faults()
    };
    Ok(status(has_faults))
}

fn status(has_faults: bool) -> ExitCode {
    if has_faults { FAULT.into() } else { ExitCode::SUCCESS }
}

fn show(answer: &(impl Serialize + Display), options: &Options) -> Result<()> {
    let json = || serde_json::to_string_pretty(answer).expect("an answer has only text for keys") + "\n";
    print(if options.json { json() } else { answer.to_string() }.as_bytes())
}

fn print(text: &[u8]) -> Result<()> {
    console::clear();
    let mut out = std::io::stdout();
    match out.write_all(text).and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::new(format!("the answer cannot be printed: {cause}"), "Check where standard output goes."))
        }
        _ => Ok(()),
    }
}
