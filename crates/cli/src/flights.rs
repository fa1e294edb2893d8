//! From the legs to what is flown: their heights over the terrain, and their mission files.

use crate::console;
use crate::failure::{Distance, Failure, Result};
use crate::input::Rasters;
use crate::options::Options;
use crate::output::Folder;
use crate::question::GROUND;
use crate::wording::Flags;
use minstation_exports::{Extras, Missions};
use minstation_geometry::{Climb, Figure, Host, Leg, Plan, Role, Stroke, Wind, air_distance};
use minstation_operations::{Caution, Clearance, Profile, WGS84, profile};
use serde::Serialize;

/// The options, once they have been checked.
pub struct Flights {
    missions: Option<Missions>,
    /// None if no heights are wanted.
    clearance: Option<Clearance>,
    climb: Option<f64>,
}

/// What became of a leg.
#[derive(Default)]
pub struct Flown {
    /// All that it ascends, over terrain.
    pub climb: Option<f64>,
    pub mission: Option<String>,
    pub overrun: Option<Overrun>,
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
        let needs_heights = !flight.terrain.is_empty() && (flight.missions.is_some() || flight.climb.is_some());
        let clearance = needs_heights.then_some(Clearance { altitude, width: flight.width, ceiling, sea: flight.sea });
        clearance.map(|clearance| clearance.check()).transpose()?;
        Ok(Self { missions: missions.transpose()?, clearance, climb: flight.climb })
    }

    /// One for each leg of the plan.
    pub fn fly(
        &self,
        plan: &Plan,
        winds: &[Wind],
        mut terrain: Option<&mut Rasters>,
        folder: &Folder,
    ) -> Result<Vec<Flown>> {
        let name = self.missions.map(|missions| missions.names(&plan.legs));
        let (mut cautions, mut unknown) = (Vec::new(), Vec::new());
        console::stage("Working out the flights", plan.legs.len());
        let mut fly = |leg: &Leg| -> Result<Flown> {
            let heights = terrain.as_deref_mut().zip(self.clearance);
            let heights =
                heights.map(|(terrain, clearance)| profile(&leg.path, WGS84, &terrain.catalogue(), terrain, clearance));
            let heights: Option<Profile> = heights.transpose()?;
            unknown.extend(heights.as_ref().map(|heights| heights.unknown).filter(|&length| length > 0.0));
            let mut flown = Flown { climb: heights.as_ref().map(|heights| heights.climb), ..Flown::default() };
            if let Some(spent) =
                flown.climb.zip(self.climb).map(|(ascent, rate)| ascent * rate).filter(|&spent| spent > 0.0)
            {
                let needs = worst_air_distance(leg, winds)? + spent;
                flown.overrun = (needs > plan.range).then_some(Overrun { part: leg.part, seq: leg.seq, needs });
            }
            if let Some((missions, name)) = self.missions.zip(name.as_ref()).filter(|_| flown.overrun.is_none()) {
                let content = match &heights {
                    Some(profile) => missions.file(&profile.path, Some(&profile.heights), &mut cautions)?,
                    None => missions.file(&leg.path, None, &mut cautions)?,
                };
                folder.write_mission(flown.mission.insert(name(leg)), &content)?;
            }
            Ok(flown)
        };
        let each = plan.legs.iter().inspect(|_| console::step()).map(|leg| {
            let flown = if leg.path.is_empty() { Ok(Flown::default()) } else { fly(leg) };
            flown.map_err(|failure| failure.within(format!("leg {} of part {}", leg.seq, leg.part)))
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
            console::warn(Flags.word(&format!(
                "leg {seq} of part {part} needs {needs:.0} m with its climb, which is over the range. It gets no mission. \
                 Plan with a shorter `range`, which leaves room to climb."
            )));
        }
        Ok(flown)
    }
}

fn worst_air_distance(leg: &Leg, winds: &[Wind]) -> Result<f64> {
    let path = Figure {
        srid: WGS84,
        points: Vec::new(),
        strokes: vec![Stroke { role: Role::Line, coords: leg.path.clone() }],
    };
    winds.iter().try_fold(leg.length, |worst, &wind| Ok(worst.max(air_distance(&path, GROUND, wind)?)))
}
