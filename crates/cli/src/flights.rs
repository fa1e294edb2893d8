//! From the legs to what is flown: their heights over the terrain, their mission files, and the check of each file.
//!
//! A file is read back from its bytes and checked, before it is written. A leg with a fault is *grounded*, and gets none.

use crate::answer::Answer;
use crate::check::{Checked, check_file, standards, warn_of};
use crate::console;
use crate::failure::{Distance, Failure, Result};
use crate::input::{Rasters, Zones};
use crate::mission_files::{MissionFiles, MissionOptions, Version};
use crate::options::Options;
use crate::output::Folder;
use crate::question::{GROUND, Question};
use minstation_exports::read_mission;
use minstation_geometry::metric::{Metric, Spheroid};
use minstation_geometry::{Coord, Leg, Plan};
use minstation_operations::{
    Caution, Checker, Elevation, Elevations, Fault, FaultKind, Findings, Frame, Height, Level, Profile, SLACK,
    Standards, Step, Track, Volumes,
};
use std::collections::BTreeSet;

/// The options, once they have been checked.
pub struct Flights {
    /// None if no missions are asked for.
    missions: Option<MissionOptions>,
    standards: Standards,
    /// Do missions, `--climb` or the link need the heights?
    wants_heights: bool,
    /// How far a mission's waypoints may stray from its profile.
    tolerance: f64,
}

/// What became of a leg.
#[derive(Default)]
pub struct Flown {
    /// All that it ascends, over terrain.
    pub climb: Option<f64>,
    /// The name of its file, if it has one.
    pub mission: Option<String>,
    /// None if it has neither a mission nor heights.
    pub checked: Option<Checked>,
    cautions: Vec<Caution>,
    /// The metres under which the terrain has no data.
    unknown: f64,
    /// What would mend its fault.
    hint: Option<String>,
}

impl Flown {
    pub fn faults(&self) -> &[Fault] {
        self.checked.as_ref().map_or(&[], |checked| &checked.findings.faults)
    }

    /// Does a fault keep it from being flown?
    pub fn is_grounded(&self) -> bool {
        !self.faults().is_empty()
    }
}

pub enum Attempt {
    /// One for each leg of the plan.
    Flown(Vec<Flown>),
    /// The legs rise into these zones that were left out, by their places in [`Zones::in_force`].
    Entered(BTreeSet<usize>),
}

impl Flights {
    pub fn new(options: &Options) -> Result<Self> {
        let flight = &options.flight;
        let ceiling = options.bounds.ceiling;
        let altitude = flight.altitude;
        let missions = MissionOptions::new(options)?;
        if flight.missions.is_some() && !options.bounds.zones.is_empty() && altitude > ceiling {
            return Err(Failure::new(
                format!("--altitude is {altitude} m, but zones above the --ceiling of {ceiling} m are left out"),
                "Lower --altitude, or raise --ceiling.",
            ));
        }
        let standards = standards(options)?;
        let has_use = flight.missions.is_some() || flight.climb.is_some() || standards.radio.is_some();
        let wants_heights = has_use && !flight.terrain.is_empty();
        if wants_heights {
            standards.clearance.check()?;
        }
        Ok(Self { missions, standards, wants_heights, tolerance: flight.tolerance })
    }

    /// Writes the mission of each leg that passes the check, unless the plan must be made again.
    pub fn fly(
        &self,
        question: &Question,
        answer: &Answer,
        mut terrain: Option<&mut Rasters>,
        zones: &Zones,
        folder: &Folder,
    ) -> Result<Attempt> {
        let plan = &answer.patrol.plan;
        let airspace = question.request.layers.airspace.as_ref();
        let (profiles, entered) = self.profiles(plan, terrain.as_deref_mut(), zones)?;
        if !entered.is_empty() {
            return Ok(Attempt::Entered(entered));
        }
        let checker = Checker::new(self.standards.clone(), &zones.in_force(), airspace);
        let files = self.missions.as_ref().map(|missions| missions.files(question, answer)).transpose()?;
        let mut all = Vec::with_capacity(plan.legs.len());
        console::stage("Working out the flights", plan.legs.len());
        for (leg, profile) in plan.legs.iter().zip(&profiles) {
            console::step();
            if leg.path.is_empty() || (files.is_none() && profile.is_none()) {
                all.push(Flown::default());
                continue;
            }
            let flown = self.fly_leg((leg, profile.as_ref()), files.as_ref(), &checker, terrain.as_deref_mut(), folder);
            all.push(flown.map_err(|failure| failure.within(name_of(leg)))?);
        }
        let entered = all.iter().flat_map(Flown::faults).filter_map(|fault| fault.zone);
        let entered: BTreeSet<usize> = entered.filter(|&zone| zones.is_overhead(zone)).collect();
        if !entered.is_empty() {
            folder.forget_missions()?;
            return Ok(Attempt::Entered(entered));
        }
        tell(plan, &all);
        Ok(Attempt::Flown(all))
    }

    /// The heights of each leg, if they are wanted, and the zones overhead that they come within the tolerance of.
    fn profiles(
        &self,
        plan: &Plan,
        terrain: Option<&mut Rasters>,
        zones: &Zones,
    ) -> Result<(Vec<Option<Profile>>, BTreeSet<usize>)> {
        let mut profiles = vec![None; plan.legs.len()];
        let mut entered = BTreeSet::new();
        let in_force = zones.in_force();
        let places: Vec<usize> = (0..in_force.len()).filter(|&place| zones.is_overhead(place)).collect();
        let Some(terrain) = terrain.filter(|_| self.wants_heights || !places.is_empty()) else {
            return Ok((profiles, entered));
        };
        let figures = places.iter().map(|&place| (in_force[place].figure, in_force[place].bottom));
        let overhead = Volumes::new(GROUND, figures, None, self.standards.margin + self.tolerance + SLACK, SLACK);
        console::stage("Working out the heights", plan.legs.len());
        for (leg, kept) in plan.legs.iter().zip(&mut profiles).filter(|(leg, _)| !leg.path.is_empty()) {
            console::step();
            match terrain.profile(&leg.path, self.standards.clearance) {
                Ok(mut profile) => {
                    if !places.is_empty() {
                        let found = overhead.intrusions(&profile.path, &self.highest_along(&profile));
                        entered.extend(found.into_keys().map(|own| places[own]));
                    }
                    profile.trace = Vec::new();
                    *kept = self.wants_heights.then_some(profile);
                }
                Err(failure) if self.wants_heights => return Err(failure.within(name_of(leg))),
                Err(_) => {
                    console::note("some legs get no heights, and are not held against the zones above the flight.")
                }
            }
        }
        Ok((profiles, entered))
    }

    /// How high a mission of this profile may be. The trace has a fix at each vertex but the two on the ground.
    fn highest_along(&self, Profile { path, trace, .. }: &Profile) -> Elevations {
        const EARTH: Spheroid = Spheroid::WGS84;
        let lengths: Vec<f64> = path.windows(2).map(|edge| EARTH.length(edge)).collect();
        let mut edge = 0;
        let mut along = 0.0;
        let mut before = trace[0].point;
        let elevations = trace.iter().map(|fix| {
            along += EARTH.distance(std::mem::replace(&mut before, fix.point), fix.point);
            while edge + 1 < lengths.len() && along >= lengths[edge] {
                along -= lengths[edge];
                edge += 1;
            }
            let height = fix.height + self.tolerance;
            let share = if lengths[edge] > 0.0 { (along / lengths[edge]).min(1.0) } else { 0.0 };
            Elevation::new(edge as f64 + share, height - fix.ground, height)
        });
        Elevations(elevations.collect())
    }

    fn fly_leg(
        &self,
        (leg, profile): (&Leg, Option<&Profile>),
        files: Option<&MissionFiles>,
        checker: &Checker,
        mut terrain: Option<&mut Rasters>,
        folder: &Folder,
    ) -> Result<Flown> {
        let file = files.map(|files| files.name(leg));
        let mut flown = Flown::default();
        let mut findings = Findings::default();
        if let Some(gap) = profile.and_then(|profile| profile.gap) {
            findings.faults.push(Fault::over(gap));
            flown.hint = Some(Failure::from(gap.error()).hint);
            return Ok(Flown { checked: Some(Checked { file, findings }), ..flown });
        }
        if let Some(profile) = profile {
            flown.climb = Some(profile.climb);
            flown.unknown = profile.unknown;
            if files.is_none() {
                findings = check_file(checker, Ok(track_of(profile)), terrain.as_deref_mut())?;
                findings.warnings.clear();
            }
        }
        let versions =
            files.map(|files| files.versions(leg, profile, terrain.as_deref_mut(), self.standards.clearance));
        for Version { content, cautions } in versions.transpose()?.into_iter().flatten() {
            findings = check_file(checker, read_mission(&content).map_err(Failure::from), terrain.as_deref_mut())?;
            if let Some(name) = file.as_ref().filter(|_| findings.faults.is_empty()) {
                folder.write_mission(name, &content)?;
                flown.mission = file.clone();
                flown.cautions = cautions;
            }
            if flown.mission.is_some() || findings.faults.iter().any(|fault| fault.kind == FaultKind::Range) {
                break;
            }
        }
        Ok(Flown { checked: Some(Checked { file, findings }), ..flown })
    }
}

/// The flight of a leg that has heights, but no file.
fn track_of(Profile { path, heights, .. }: &Profile) -> Track {
    let step =
        |(&place, &metres): (&Coord, &f64)| Step { place, level: Level::At(Height { metres, frame: Frame::Sea }) };
    Track { home: path[0], steps: path.iter().zip(heights).map(step).collect(), ..Track::default() }
}

fn tell(plan: &Plan, all: &[Flown]) {
    let cautions = all.iter().flat_map(|flown| &flown.cautions);
    let return_height = |caution: &Caution| match *caution {
        Caution::ReturnNeedsSetting(needed) | Caution::ReturnTooLow { needed, .. } => Some(needed),
        _ => None,
    };
    let others = cautions.clone().filter(|caution| return_height(caution).is_none());
    console::remarks(others.map(|caution| (caution.message(), caution.hint())));
    // A setting of the autopilot's must serve all legs, so only the greatest height is told.
    let returns = cautions.filter_map(|caution| Some((return_height(caution)?, caution)));
    if let Some((_, highest)) = returns.max_by(|a, b| a.0.total_cmp(&b.0)) {
        console::warn(format!("on some legs, {}. {}", highest.message(), highest.hint()));
    }
    let unknown: Vec<f64> = all.iter().map(|flown| flown.unknown).filter(|&length| length > 0.0).collect();
    if !unknown.is_empty() {
        let (length, legs) = (Distance(unknown.iter().sum()), unknown.len());
        console::note(format!(
            "--terrain has no data under {length} of the route, in {legs} of its legs. It is taken for sea."
        ));
    }
    warn_of(
        plan.legs.iter().zip(all).filter_map(|(leg, flown)| Some((name_of(leg), &flown.checked.as_ref()?.findings))),
    );
    for (leg, flown) in plan.legs.iter().zip(all).filter(|(_, flown)| flown.is_grounded()) {
        let faults: Vec<_> = flown.faults().iter().map(|fault| fault.message.as_str()).collect();
        let hint = flown.hint.as_ref().map_or(String::new(), |hint| format!(" {hint}"));
        console::warn(format!("{} {}. It gets no mission.{hint}", name_of(leg), faults.join(", and ")));
    }
}

pub fn name_of(leg: &Leg) -> String {
    format!("leg {} of part {}", leg.seq, leg.part)
}
