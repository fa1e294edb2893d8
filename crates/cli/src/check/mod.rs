//! `--check`: holds mission files against the other options. It plans nothing, and writes nothing.

mod files;
mod findings;

pub use findings::{Checked, check_file, standards, warn_of};

use crate::console;
use crate::failure::{Failure, Result, counted, printable};
use crate::input::{LeftOut, Purpose, Rasters, Reader, Zones};
use crate::options::Options;
use minstation_geometry::{Figure, Role, Stroke};
use minstation_operations::{Checker, Track, WGS84};
use serde::Serialize;
use std::fmt::{self, Display};

/// The link's ground lies between a flight and its start. It is opened this far from the flight, unless the range is known.
const TERRAIN_REACH: f64 = 50_000.0;
/// A message is cut here, since a zone's name may be any length.
const LONGEST_LINE: usize = 400;

#[derive(Serialize)]
pub struct Outcome {
    checks: Vec<Checked>,
    /// The kinds of fault that were looked for.
    held_against: Vec<&'static str>,
    zones_heeded: usize,
    zones_left_out: LeftOut,
}

pub fn run(options: &Options) -> Result<Outcome> {
    let standards = standards(options)?;
    let mut reader = Reader::new(options)?;
    let paths = files::gather(options)?;
    console::stage("Reading the missions", paths.len());
    let tracks: Vec<Result<Track>> = paths.iter().inspect(|_| console::step()).map(|path| files::read(path)).collect();

    let flights = Figure { srid: WGS84, points: Vec::new(), strokes: tracks.iter().flatten().map(line_of).collect() };
    reader.expect_near(&flights);
    let airspace = reader.figure(&options.bounds.airspace, Purpose::Airspace)?;
    let reach = options.range.min(TERRAIN_REACH);
    let mut terrain = Rasters::open(&options.flight.terrain, reader.fallback.as_ref(), &flights, reach)?;
    // No zone is left out for its height, so the highest ground does not matter.
    let zones = Zones::read(&reader, options, || Ok(None))?;
    let in_force = zones.in_force();

    let bounds = &options.bounds;
    let kinds = [
        ("zone", !(bounds.zones.is_empty() && bounds.obstacles.is_empty())),
        ("airspace", airspace.is_some()),
        ("ground", terrain.is_some()),
        ("range", options.range.is_finite()),
        ("link", standards.radio.is_some()),
    ];
    if terrain.is_none() && in_force.iter().any(|zone| zone.bottom != minstation_operations::Bottom::Surface) {
        console::note("without --terrain, a flight counts as in a zone wherever it may be above its bottom.");
    }
    if !bounds.land.is_empty() {
        console::note("--check does not hold flights against --land. --obstacles does that.");
    }

    let checker = Checker::new(standards, &in_force, airspace.as_ref());
    console::stage("Checking", paths.len());
    let each = paths.iter().zip(tracks).inspect(|_| console::step()).map(|(path, track)| Checked {
        file: Some(path.display().to_string()),
        findings: check_file(&checker, track, terrain.as_mut()).unwrap_or_else(findings::unreadable),
    });
    let checks: Vec<Checked> = each.collect();
    warn_of(checks.iter().map(|checked| (checked.file.clone().unwrap_or_default(), &checked.findings)));
    Ok(Outcome {
        checks,
        held_against: kinds.into_iter().filter(|kind| kind.1).map(|kind| kind.0).collect(),
        zones_heeded: in_force.len(),
        zones_left_out: LeftOut { above: 0, ..zones.left_out },
    })
}

fn line_of(track: &Track) -> Stroke {
    let places = [track.home].into_iter().chain(track.steps.iter().map(|step| step.place));
    Stroke { role: Role::Line, coords: places.collect() }
}

fn nothing_to_check(place: impl Display) -> Failure {
    Failure::new(
        format!("{place} holds no mission file"),
        "Give --check a .plan, .waypoints or .kmz file, or a folder of them.",
    )
}

impl Outcome {
    pub fn has_faults(&self) -> bool {
        self.failed().next().is_some()
    }

    fn failed(&self) -> impl Iterator<Item = &Checked> {
        self.checks.iter().filter(|checked| !checked.findings.faults.is_empty())
    }
}

impl Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verdict = match self.failed().count() {
            0 => "no fault was found".into(),
            count => format!("{count} must not be flown"),
        };
        writeln!(f, "Checked   {}, and {verdict}", counted(self.checks.len(), "mission"))?;
        if let Some(zones) = self.zones_left_out.beside(self.zones_heeded) {
            writeln!(f, "Zones     {zones}")?;
        }
        let flags = [
            ("zone", "--zones"),
            ("airspace", "--airspace"),
            ("ground", "--terrain"),
            ("range", "--range"),
            ("link", "--radio"),
        ];
        let lacking: Vec<_> =
            flags.iter().filter(|(kind, _)| !self.held_against.contains(kind)).map(|flag| flag.1).collect();
        if !lacking.is_empty() {
            writeln!(f, "Not given {}", lacking.join(", "))?;
        }
        for Checked { file, findings } in self.failed() {
            writeln!(f, "\n{}", printable(file.as_deref().unwrap_or_default(), usize::MAX))?;
            for fault in &findings.faults {
                writeln!(f, "{:>10}  {}", fault.kind.name(), printable(&fault.message, LONGEST_LINE))?;
            }
        }
        Ok(())
    }
}
