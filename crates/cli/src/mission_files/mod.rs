//! The name and the bytes of each leg's mission.

mod stems;

use crate::answer::Answer;
use crate::failure::Result;
use crate::input::{Plot, Rasters};
use crate::options::{CameraYaw, Options};
use crate::question::Question;
use minstation_exports::{Extras, Missions, Scenery, Shoreline};
use minstation_geometry::metric::{Metric, Spheroid};
use minstation_geometry::{Coord, Leg, Side};
use minstation_operations::{Caution, Clearance, Profile, WayHome, ways_home};
use std::collections::HashSet;

/// Where waypoints stray into a fault, they are placed again within each of these metres that is under `--tolerance`.
const FINER_TOLERANCES: [f64; 5] = [16.0, 4.0, 1.0, 0.25, 0.05];

/// The options, once they have been checked.
pub struct MissionOptions {
    /// At `--tolerance`, and at each finer one.
    writers: Vec<Missions>,
    faces_shore: bool,
    names_docks: bool,
}

/// The missions of one plan.
pub struct MissionFiles<'a> {
    writers: &'a [Missions],
    shore: Option<Shoreline>,
    name: Box<dyn Fn(&Leg) -> String + Send + Sync>,
}

/// One way to write a leg's mission.
pub struct Version {
    pub content: Vec<u8>,
    pub cautions: Vec<Caution>,
}

impl MissionOptions {
    /// None if no missions are wanted.
    pub fn new(options: &Options) -> Result<Option<Self>> {
        let flight = &options.flight;
        let Some(format) = flight.missions else { return Ok(None) };
        let extras = Extras {
            fence: flight.fence,
            photo_every: flight.photo_every,
            camera_pitch: flight.camera_pitch,
            camera_yaw: if let Some(CameraYaw::Degrees(degrees)) = flight.camera_yaw { Some(degrees) } else { None },
        };
        let writer = |tolerance| {
            let options = minstation_exports::Options {
                format: format.name(),
                altitude: flight.altitude,
                speed: options.schedule.speed,
                tolerance,
                aircraft: flight.aircraft.as_deref(),
            };
            Ok(Missions::new(options)?.with(extras)?)
        };
        let finer = FINER_TOLERANCES.into_iter().filter(|&finer| finer < flight.tolerance);
        Ok(Some(Self {
            writers: [flight.tolerance].into_iter().chain(finer).map(writer).collect::<Result<_>>()?,
            faces_shore: matches!(flight.camera_yaw, Some(CameraYaw::Shore)),
            names_docks: options.stations.name_column.is_some(),
        }))
    }

    pub fn files(&self, question: &Question, answer: &Answer) -> Result<MissionFiles<'_>> {
        let writers = &self.writers[..];
        let missions = writers[0];
        let legs = &answer.patrol.plan.legs;
        let mut shore = None;
        if self.faces_shore && !legs.is_empty() {
            let places: Vec<Coord> = legs.iter().flat_map(|leg| &leg.path).copied().collect();
            let water = question.patrol.water.unwrap_or(Side::Left);
            shore = Some(Shoreline::new(&question.request.coast, water, &places)?);
        }
        let Some((docks, plots)) = answer.docks.as_ref().zip(question.plots.as_ref()).filter(|_| self.names_docks)
        else {
            return Ok(MissionFiles { writers, shore, name: Box::new(missions.names(legs)) });
        };
        // Sites along the shore are not among the plots.
        let chosen: HashSet<_> = docks.chosen.iter().map(|dock| dock.subscript).collect();
        let offered = plots.list.iter().filter(|plot| !chosen.contains(&plot.subscript));
        let stems = stems::stems(&docks.chosen.iter().chain(offered).collect::<Vec<&Plot>>());
        let name = move |leg: &Leg| format!("{}-{:03}.{}", stems[leg.part - 1], leg.seq, missions.extension());
        Ok(MissionFiles { writers, shore, name: Box::new(name) })
    }
}

impl<'a> MissionFiles<'a> {
    pub fn name(&self, leg: &Leg) -> String {
        (self.name)(leg)
    }

    /// The file at `--tolerance`, and then at each finer one that an autopilot can hold. With the leg's profile, it
    /// is flown at those heights, and its return clears the terrain.
    pub fn versions<'v>(
        &'v self,
        leg: &'v Leg,
        profile: Option<&'v Profile>,
        terrain: Option<&mut Rasters>,
        clearance: Clearance,
    ) -> Result<impl Iterator<Item = Version> + use<'v, 'a>> {
        let ways = profile.zip(terrain).map(|(profile, terrain)| self.ways_home(profile, terrain, clearance));
        let ways = ways.transpose()?.unwrap_or_default();
        let path = profile.map_or(&leg.path, |profile| &profile.path);
        let heights = profile.map(|profile| &profile.heights[..]);
        let shore = self.shore.as_ref();
        let write = move |missions: &Missions| -> Result<Version> {
            let mut cautions = Vec::new();
            let content = missions.file_in(Scenery { shore, ways_home: &ways }, path, heights, &mut cautions)?;
            Ok(Version { content, cautions })
        };
        let writers: &'v [Missions] = self.writers;
        let first = write(&writers[0])?;
        Ok(std::iter::once(first).chain(writers[1..].iter().map_while(move |finer| write(finer).ok())))
    }

    /// To the start from everywhere, and to a rally point at the end from where that is nearer.
    fn ways_home(&self, profile: &Profile, terrain: &mut Rasters, clearance: Clearance) -> Result<Vec<WayHome>> {
        let Profile { path, heights, .. } = profile;
        let [start, end] = [path[0], path[path.len() - 1]];
        let (terrain, transform) = terrain.land();
        let mut ways = ways_home(path, heights, start, transform, terrain, clearance)?;
        if self.writers[0].has_rally_points() && end != start {
            let away = |way: &WayHome, pad: Coord| Spheroid::WGS84.length(&[way.from, pad]);
            let to_end = ways_home(path, heights, end, transform, terrain, clearance)?;
            ways.extend(to_end.into_iter().filter(|way| away(way, end) <= away(way, start)));
        }
        Ok(ways)
    }
}
