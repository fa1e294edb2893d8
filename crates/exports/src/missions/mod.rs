//! A file for each flight, which is one battery: take off at the start of its path, fly the path, and
//! land at its end.
//!
//! ```
//! use minstation_exports::{Extras, Missions, Options};
//!
//! let options = Options { format: "wpl", altitude: 60.0, speed: None, tolerance: 1.0, aircraft: None };
//! let missions = Missions::new(options)?.with(Extras { photo_every: Some(40.0), ..Extras::default() })?;
//! let path = [(23.400, 37.900).into(), (23.405, 37.900).into()];
//! let file = missions.file(&path, None, &mut Vec::new())?;
//! assert!(file.starts_with(b"QGC WPL 110\n"));
//! # Ok::<(), minstation_geometry::Error>(())
//! ```

mod aircraft;
mod flight;
mod mavlink;
mod options;
mod read;
mod shoreline;
mod waypoints;
mod wpml;

pub use options::{Extras, Options};
pub use read::{MAX_MISSION_BYTES, read_mission};
pub use shoreline::Shoreline;

use aircraft::Aircraft;
use flight::Flight;
use geo::Coord;
use minstation_geometry::{Leg, Result};
use minstation_operations::{Caution, WayHome};

#[derive(Clone, Copy, Debug)]
enum Format {
    Qgc,
    Wpl,
    Dji(Aircraft),
}

/// Options that have been checked.
#[derive(Clone, Copy, Debug)]
pub struct Missions {
    format: Format,
    altitude: f64,
    speed: Option<f64>,
    tolerance: f64,
    names_aircraft: bool,
    extras: Extras,
}

/// What a file takes from the land that it is flown over.
#[derive(Clone, Copy, Default)]
pub struct Scenery<'a> {
    /// The camera looks at this, in place of [`Extras::camera_yaw`].
    pub shore: Option<&'a Shoreline>,
    /// The return height clears the ground under these by half of the altitude. They need a path with heights.
    pub ways_home: &'a [WayHome],
}

#[derive(Clone, Debug, PartialEq)]
pub struct Mission {
    pub part: usize,
    pub seq: usize,
    pub name: String,
    pub content: Vec<u8>,
}

impl Missions {
    /// The file for `path`, which is in WGS 84 and not empty.
    ///
    /// `heights` are metres above mean sea level, one for each vertex. The first and the last are the ground's,
    /// and the path must leave and reach them vertically. Without them, it is flown at the altitude.
    pub fn file(&self, path: &[Coord], heights: Option<&[f64]>, cautions: &mut Vec<Caution>) -> Result<Vec<u8>> {
        self.file_in(Scenery::default(), path, heights, cautions)
    }

    /// As [`Self::file`], with a camera and a return height that suit the `scenery`.
    pub fn file_in(
        &self,
        scenery: Scenery,
        path: &[Coord],
        heights: Option<&[f64]>,
        cautions: &mut Vec<Caution>,
    ) -> Result<Vec<u8>> {
        self.write(&Flight::new(self, "the path", path, heights, scenery)?, cautions)
    }

    /// The files of `legs`, which are in WGS 84, each made when it is asked for. See [`Self::cautions`] too.
    pub fn of(self, legs: Vec<Leg>) -> impl Iterator<Item = Result<Mission>> {
        let name = self.names(&legs);
        legs.into_iter().filter(|leg| !leg.path.is_empty()).map(move |leg| {
            let Leg { part, seq, .. } = leg;
            let flight = Flight::new(&self, &format!("leg {seq} of part {part}"), &leg.path, None, Scenery::default())?;
            Ok(Mission { part, seq, name: name(&leg), content: self.write(&flight, &mut Vec::new())? })
        })
    }

    /// What to know about every file that is flown at the altitude.
    pub fn cautions(&self) -> Vec<Caution> {
        let mut cautions = Vec::new();
        if let Format::Dji(_) = self.format {
            wpml::Settings::new(self.speed, self.altitude, &mut cautions);
        }
        cautions
    }

    /// Gives each of `legs` a file name. The names sort in flight order.
    pub fn names(&self, legs: &[Leg]) -> impl Fn(&Leg) -> String + use<> {
        let digits = |number: fn(&Leg) -> usize| legs.iter().map(number).max().unwrap_or(0).to_string().len();
        let (parts, seqs) = (digits(|leg| leg.part).max(2), digits(|leg| leg.seq).max(3));
        let extension = self.extension();
        move |Leg { part, seq, .. }| format!("leg-{part:0parts$}-{seq:0seqs$}.{extension}")
    }

    /// How the files' names end, after the dot.
    pub fn extension(&self) -> &'static str {
        match self.format {
            Format::Qgc => "plan",
            Format::Wpl => "waypoints",
            Format::Dji(_) => "kmz",
        }
    }

    /// May a return go to the path's end, where that is nearer than its start?
    pub fn has_rally_points(&self) -> bool {
        matches!(self.format, Format::Qgc)
    }

    fn write(&self, flight: &Flight, cautions: &mut Vec<Caution>) -> Result<Vec<u8>> {
        if !matches!(self.format, Format::Dji(_)) {
            cautions.extend(mavlink::return_caution(flight));
        }
        match self.format {
            Format::Qgc => Ok(mavlink::plan(flight)),
            Format::Wpl => Ok(mavlink::waypoints(flight)),
            Format::Dji(aircraft) => wpml::kmz(flight, aircraft, cautions),
        }
    }
}
