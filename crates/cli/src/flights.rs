//! From the legs to what is flown: their heights over the terrain, and their mission files.

use crate::console;
use crate::failure::{Distance, Failure, Result};
use crate::input::{Rasters, Zones};
use crate::options::Options;
use crate::output::Folder;
use crate::question::GROUND;
use minstation_exports::{Extras, Missions};
use minstation_geometry::{Climb, Figure, Leg, Plan, Role, Stroke, Wind, air_distance};
use minstation_operations::{Caution, Clearance, Profile, WGS84};
use serde::Serialize;
use std::collections::BTreeSet;

/// The options, once they have been checked.
pub struct Flights {
    missions: Option<Missions>,
    clearance: Clearance,
    /// Do missions or `climb` need the heights?
    wants_heights: bool,
    climb: Option<f64>,
    /// With the reserve in it.
    range: f64,
    margin: f64,
    /// How far a mission's waypoints may stray from its profile.
    tolerance: f64,
}

/// What became of a leg.
#[derive(Default)]
pub struct Flown {
    /// All that it ascends, over terrain.
    pub climb: Option<f64>,
    pub mission: Option<String>,
    pub overrun: Option<Overrun>,
    pub void: Option<VoidLeg>,
}

/// A leg that passes unknown ground which may be land.
#[derive(Clone, Copy, Serialize)]
pub struct VoidLeg {
    pub part: usize,
    pub seq: usize,
    /// The longitude and latitude of that ground.
    pub at: [f64; 2],
}

/// A leg that its climb takes over the range.
#[derive(Clone, Copy, Serialize)]
pub struct Overrun {
    pub part: usize,
    pub seq: usize,
    /// The range that it would take.
    pub needs: f64,
}

impl Flights {
    pub fn new(options: &Options) -> Result<Self> {
        let (flight, ceiling) = (&options.flight, options.bounds.ceiling);
        let (altitude, tolerance, speed) = (flight.altitude, flight.tolerance, options.schedule.speed);
        let (aircraft, fence, photo_every) = (flight.aircraft.as_deref(), flight.fence, flight.photo_every);
        let extras = Extras { fence, photo_every, camera_pitch: flight.camera_pitch, camera_yaw: flight.camera_yaw };
        let missions = flight.missions.map(|format| {
            Missions::new(minstation_exports::Options { format: format.name(), altitude, speed, tolerance, aircraft })?
                .with(extras)
        });
        if flight.missions.is_some() && !options.bounds.zones.is_empty() && altitude > ceiling {
            return Err(Failure::new(
                format!("--altitude is {altitude} m, but zones above the --ceiling of {ceiling} m are left out"),
                "Lower --altitude, or raise --ceiling.",
            ));
        }
        flight.climb.map(Climb::new).transpose()?;
        let wants_heights = !flight.terrain.is_empty() && (flight.missions.is_some() || flight.climb.is_some());
        let clearance = options.clearance();
        if wants_heights {
            clearance.check()?;
        }
        let margin = options.bounds.margin.unwrap_or(0.0);
        Ok(Self {
            missions: missions.transpose()?,
            clearance,
            wants_heights,
            climb: flight.climb,
            range: options.range,
            margin,
            tolerance,
        })
    }

    /// The heights of each leg, if they are wanted, and the places in [`Zones::overhead`] of the volumes that they enter.
    pub fn profiles(
        &self,
        plan: &Plan,
        terrain: Option<&mut Rasters>,
        zones: &Zones,
    ) -> Result<(Vec<Option<Profile>>, BTreeSet<usize>)> {
        let mut profiles = vec![None; plan.legs.len()];
        let mut entered = BTreeSet::new();
        let Some(terrain) = terrain.filter(|_| self.wants_heights || zones.has_overhead()) else {
            return Ok((profiles, entered));
        };
        let overhead = zones.overhead(self.margin, self.tolerance);
        console::stage("Working out the heights", plan.legs.len());
        for (leg, kept) in plan.legs.iter().zip(&mut profiles).filter(|(leg, _)| !leg.path.is_empty()) {
            console::step();
            match terrain.profile(&leg.path, self.clearance) {
                Ok(mut profile) => {
                    entered.extend(overhead.intrusions(&std::mem::take(&mut profile.trace)).into_keys());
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

    /// One for each leg of the plan, as `profiles` has.
    pub fn fly(
        &self,
        plan: &Plan,
        winds: &[Wind],
        profiles: &[Option<Profile>],
        folder: &Folder,
    ) -> Result<Vec<Flown>> {
        let name = self.missions.map(|missions| missions.names(&plan.legs));
        let (mut cautions, mut unknown) = (Vec::new(), Vec::new());
        console::stage("Working out the flights", plan.legs.len());
        let mut fly = |leg: &Leg, heights: &Option<Profile>| -> Result<Flown> {
            if let Some(gap) = heights.as_ref().and_then(|heights| heights.gap) {
                let Failure { message, hint } = gap.error().into();
                console::warn(format!("{} gets no mission: {message}. {hint}", name_of(leg)));
                let void = VoidLeg { part: leg.part, seq: leg.seq, at: gap.place().into() };
                return Ok(Flown { void: Some(void), ..Flown::default() });
            }
            unknown.extend(heights.as_ref().map(|heights| heights.unknown).filter(|&length| length > 0.0));
            let mut flown = Flown { climb: heights.as_ref().map(|heights| heights.climb), ..Flown::default() };
            if let Some(spent) =
                flown.climb.zip(self.climb).map(|(ascent, rate)| ascent * rate).filter(|&spent| spent > 0.0)
            {
                let needs = worst_air_distance(leg, winds)? + spent;
                flown.overrun = (needs > self.range).then_some(Overrun { part: leg.part, seq: leg.seq, needs });
            }
            if let Some((missions, name)) = self.missions.zip(name.as_ref()).filter(|_| flown.overrun.is_none()) {
                let content = match heights {
                    Some(profile) => missions.file(&profile.path, Some(&profile.heights), &mut cautions)?,
                    None => missions.file(&leg.path, None, &mut cautions)?,
                };
                folder.write_mission(flown.mission.insert(name(leg)), &content)?;
            }
            Ok(flown)
        };
        let each = plan.legs.iter().zip(profiles).inspect(|_| console::step()).map(|(leg, heights)| {
            let flown = if leg.path.is_empty() { Ok(Flown::default()) } else { fly(leg, heights) };
            flown.map_err(|failure| failure.within(name_of(leg)))
        });
        let flown: Vec<_> = each.collect::<Result<_>>()?;
        console::remarks(cautions.iter().map(|caution: &Caution| (caution.message(), caution.hint())));
        if !unknown.is_empty() {
            let (length, legs) = (Distance(unknown.iter().sum()), unknown.len());
            console::note(format!(
                "--terrain has no data under {length} of the route, in {legs} of its legs. It is taken for sea."
            ));
        }
        for Overrun { part, seq, needs } in flown.iter().filter_map(|flown| flown.overrun) {
            console::warn(format!(
                "leg {seq} of part {part} needs {needs:.0} m with its climb, which is over the range. It gets no mission."
            ));
        }
        Ok(flown)
    }
}

fn name_of(leg: &Leg) -> String {
    format!("leg {} of part {}", leg.seq, leg.part)
}

fn worst_air_distance(leg: &Leg, winds: &[Wind]) -> Result<f64> {
    let path = Figure {
        srid: WGS84,
        points: Vec::new(),
        strokes: vec![Stroke { role: Role::Line, coords: leg.path.clone() }],
    };
    winds.iter().try_fold(leg.length, |worst, &wind| Ok(worst.max(air_distance(&path, GROUND, wind)?)))
}
