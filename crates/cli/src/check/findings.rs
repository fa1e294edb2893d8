//! What `--check` shares with a run that writes missions: the limits that the options set, and how findings are told.

use crate::console;
use crate::failure::{Failure, Result};
use crate::input::Rasters;
use crate::options::Options;
use crate::question::winds;
use minstation_geometry::{Airspeed, Climb, Length};
use minstation_operations::{Checker, Fault, FaultKind, Findings, Standards, Track, Warning, WarningKind};
use serde::{Serialize, Serializer};
use serde_json::json;
use std::collections::BTreeMap;

#[derive(Clone)]
pub struct Checked {
    /// None for a leg that was checked for its heights alone.
    pub file: Option<String>,
    pub findings: Findings,
}

impl Serialize for Checked {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        let fault = |fault: &Fault| json!({ "kind": fault.kind.name(), "message": fault.message, "at": fault.at.map(<[f64; 2]>::from) });
        let warning = |warning: &Warning| json!({ "kind": warning.kind.name(), "message": warning.message });
        let faults: Vec<_> = self.findings.faults.iter().map(fault).collect();
        let warnings: Vec<_> = self.findings.warnings.iter().map(warning).collect();
        json!({ "file": self.file, "faults": faults, "warnings": warnings }).serialize(serializer)
    }
}

/// Checks are against the whole range, whatever `--reserve` keeps of it.
pub fn standards(options: &Options) -> Result<Standards> {
    let airspeed = options.schedule.speed.map(Airspeed::new).transpose()?;
    options.flight.climb.map(Climb::new).transpose()?;
    options.radio().map(|radio| radio.check()).transpose()?;
    Length::new("range", options.range.min(f64::MAX))?;
    Ok(Standards {
        margin: options.bounds.margin.unwrap_or(0.0),
        clearance: options.clearance(),
        range: options.range,
        airspeed: options.schedule.speed,
        winds: airspeed.map(|airspeed| winds(airspeed, &options.stations.wind)).transpose()?.unwrap_or_default(),
        climb: options.flight.climb.unwrap_or(0.0),
        radio: options.radio(),
    })
}

/// `track` is what was read from the file's bytes.
pub fn check_file(checker: &Checker, track: Result<Track>, terrain: Option<&mut Rasters>) -> Result<Findings> {
    Ok(checker.check(&track?, terrain.map(Rasters::land))?)
}

pub fn unreadable(Failure { message, hint }: Failure) -> Findings {
    Findings { faults: vec![Fault::new(FaultKind::Unreadable, format!("{message}. {hint}"))], warnings: Vec::new() }
}

/// One warning of each kind, from the first flight that has it. Each flight comes with its name.
pub fn warn_of<'a>(flights: impl Iterator<Item = (String, &'a Findings)>) {
    let mut kinds: BTreeMap<WarningKind, (String, usize)> = BTreeMap::new();
    for (name, findings) in flights {
        for Warning { kind, message } in &findings.warnings {
            kinds.entry(*kind).or_insert_with(|| (format!("{name}: {message}"), 0)).1 += 1;
        }
    }
    for (first, count) in kinds.into_values() {
        console::warn(match count - 1 {
            0 => format!("{first}."),
            1 => format!("{first}. The same holds for 1 more mission, which --json lists."),
            more => format!("{first}. The same holds for {more} more missions, which --json lists."),
        });
    }
}
