//! MAVLink's missions. Both formats give the same list of items, whose jumps are written out and which is then flown.
//!
//! What a command means is from <https://mavlink.io/en/messages/common.html#mav_commands>. Where that leaves it to
//! the autopilot, it is what ArduCopter's and PX4's sources do.

mod commands;
mod jumps;
mod pilot;
mod plan;
mod rows;
mod start;

use super::{SAVE_AGAIN, height, place};
use commands::Action;
use geo::Coord;
use minstation_geometry::{Error, Number, Result};
use minstation_operations::{Frame, Height, Track};

/// A mission with a place within these degrees of latitude and longitude 0 may really pass that point.
const NEAR_ZERO: f64 = 1.0;

#[derive(Clone, Copy, Default, PartialEq)]
enum Autopilot {
    ArduPilot,
    Px4,
    /// A `.waypoints` does not say, but is mostly ArduPilot's.
    #[default]
    Unknown,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Airframe {
    Rotor,
    Wing,
    /// It may fly as either.
    #[default]
    Unknown,
}

struct Item {
    /// What a message calls it.
    name: String,
    /// What a jump calls it.
    id: Option<f64>,
    action: Action,
    frame: f64,
    /// The last three are the latitude, the longitude and the height. NaN is a value that is not set.
    params: [f64; 7],
}

#[derive(Default)]
struct Mission {
    autopilot: Autopilot,
    airframe: Airframe,
    /// The latitude, the longitude and the height above the sea.
    home: Option<[f64; 3]>,
    /// The latitude, the longitude and the height above home of each.
    rally_points: Vec<[f64; 3]>,
    items: Vec<Item>,
}

pub fn read_plan(text: &str) -> Result<Track> {
    pilot::fly(&plan::parse(text)?)
}

pub fn read_waypoints(text: &str) -> Result<Track> {
    pilot::fly(&rows::parse(text)?)
}

impl Item {
    /// `position` says where it stands in the file. A command that cannot be followed is refused.
    fn new(position: &str, id: Option<f64>, command: f64, frame: f64, params: [f64; 7]) -> Result<Self> {
        if f64::from(command as u16) != command {
            return Err(malformed(format!("{position} has the command {}", Number(command))));
        }
        let (label, action) = commands::look_up(command as u16);
        let name = format!("{position} ({label})");
        match action {
            Some(action) => Ok(Self { name, id, action, frame, params }),
            None => Err(unfollowed(&name, "the file does not say where it takes the aircraft")),
        }
    }

    fn frame(&self) -> Result<Frame> {
        // Each has a second number, for messages whose coordinates are integers.
        match self.frame {
            0.0 | 5.0 => Ok(Frame::Sea),
            3.0 | 6.0 => Ok(Frame::Home),
            10.0 | 11.0 => Ok(Frame::Ground),
            other => Err(unfollowed(&self.name, &format!("its frame {} has no place on the globe", Number(other)))),
        }
    }

    /// None if it is not set.
    fn height(&self) -> Result<Option<Height>> {
        let metres = Some(self.params[6]).filter(|metres| !metres.is_nan());
        metres.map(|metres| height(&self.name, metres, self.frame()?)).transpose()
    }
}

impl Mission {
    /// Are two zeros a place? Anywhere but in the Gulf of Guinea, they stand for wherever the aircraft is.
    fn passes_zero(&self) -> bool {
        let home = self.home.map(|[latitude, longitude, _]| [latitude, longitude]);
        let items = self.items.iter().filter(|item| item.action.has_place());
        let mut places = home.into_iter().chain(items.map(|item| [item.params[4], item.params[5]]));
        let first = places.find(|angles| angles.iter().any(|angle| angle.abs() > 0.0));
        first.is_some_and(|angles| angles.iter().all(|angle| angle.abs() < NEAR_ZERO))
    }
}

/// None if it is not set.
fn place_if_set(owner: &str, [latitude, longitude]: [f64; 2], passes_zero: bool) -> Result<Option<Coord>> {
    let is_unset = (latitude.is_nan() && longitude.is_nan()) || ([latitude, longitude] == [0.0; 2] && !passes_zero);
    (!is_unset).then(|| place(owner, latitude, longitude)).transpose()
}

fn unfollowed(name: &str, why: &str) -> Error {
    Error::invalid(
        format!("{name} cannot be followed: {why}"),
        "Replace it with waypoints. It is not left out, since the flight would then be another.",
    )
}

fn malformed(fault: String) -> Error {
    Error::invalid(fault, SAVE_AGAIN)
}
