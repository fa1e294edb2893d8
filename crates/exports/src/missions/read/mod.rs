//! The flight in a mission file, whoever wrote it: a `.plan`, a `.waypoints` or a WPML `.kmz`.
//!
//! The content tells the format. Whatever moves the aircraft is followed, or else refused by its name.
//!
//! ```
//! let file = "QGC WPL 110
//! 0 1 0 16 0 0 0 0 50 10    20 1
//! 1 0 3 22 0 0 0 0  0  0    60 1
//! 2 0 3 16 0 0 0 0 50 10.01 80 1
//! 3 0 3 20 0 0 0 0  0  0     0 1";
//! let route = minstation_exports::read_mission(file.as_bytes())?.route()?;
//! assert_eq!((route.frame.name(), route.heights), ("home", vec![0.0, 60.0, 80.0, 80.0, 0.0]));
//! # Ok::<(), minstation_geometry::Error>(())
//! ```

mod curves;
mod mavlink;
#[cfg(test)]
mod tests;
mod wpml;

use geo::Coord;
use minstation_geometry::metric::{Metric, Spheroid};
use minstation_geometry::{Error, Number, Quoted, Result, interrupt};
use minstation_operations::{Frame, Height, Level, SeaLevel, Step, Track};
use std::borrow::Cow;

/// No mission file is larger.
pub const MAX_MISSION_BYTES: usize = 16 << 20;
/// The most steps of a flight, with its repeats and its curves written out.
const MAX_STEPS: usize = 200_000;
/// The most metres of a flight. That bounds the work of whatever samples it.
const MAX_LENGTH: f64 = 10_000_000.0;
/// No height is more metres from its frame's zero. ArduPilot holds up to 83,886.
const MAX_HEIGHT: f64 = 100_000.0;
/// The most characters of a file's own text that a message shows.
const MAX_SHOWN: usize = 120;

const EARTH: Spheroid = Spheroid::WGS84;
const SAVE_AGAIN: &str = "Save the mission again from the program that made it.";

pub fn read_mission(content: &[u8]) -> Result<Track> {
    if content.len() > MAX_MISSION_BYTES {
        return Err(too_large(&format!("has over {MAX_MISSION_BYTES} bytes")));
    }
    let track = if content.starts_with(b"PK") {
        wpml::read(content)?
    } else {
        match decoded(content).trim_start() {
            text if text.starts_with('{') => mavlink::read_plan(text)?,
            text if text.starts_with("QGC") => mavlink::read_waypoints(text)?,
            _ => return Err(no_mission("it starts like none of them")),
        }
    };
    let places: Vec<Coord> = std::iter::once(track.home).chain(track.steps.iter().map(|step| step.place)).collect();
    if EARTH.length(&places) > MAX_LENGTH {
        return Err(Error::limit(
            format!("the mission flies over {} km", MAX_LENGTH / 1000.0),
            "Check its home position and its repeats.",
        ));
    }
    let needs_geoid = |step: &Step| matches!(step.level, Level::At(Height { frame: Frame::Ellipsoid, .. }));
    if track.steps.iter().any(needs_geoid) {
        SeaLevel::admit(&places)?;
    }
    Ok(track)
}

/// Windows' editors add a byte order mark, and may save as UTF-16. Only names can be in any other encoding.
fn decoded(bytes: &[u8]) -> Cow<'_, str> {
    let utf16 = |rest: &[u8], unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&rest.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>()).into()
    };
    match bytes {
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => String::from_utf8_lossy(rest),
    }
}

fn no_mission(why: &str) -> Error {
    Error::invalid(
        format!("the content is no .plan, .waypoints or WPML .kmz: {why}"),
        "Pass the bytes of a mission from QGroundControl, Mission Planner or DJI.",
    )
}

fn too_large(fault: &str) -> Error {
    Error::limit(format!("the mission {fault}"), "Split it into missions of one battery each.")
}

/// Text from the file, made fit for a message.
fn shown(text: &str) -> String {
    Quoted(&text.chars().take(MAX_SHOWN).collect::<String>()).to_string()
}

/// `owner` names what has the place, in a refusal.
fn place(owner: &str, latitude: f64, longitude: f64) -> Result<Coord> {
    if latitude.abs() <= 90.0 && longitude.abs() <= 180.0 {
        return Ok(Coord { x: longitude, y: latitude });
    }
    let [latitude, longitude] = [latitude, longitude].map(Number);
    Err(Error::invalid(
        format!("{owner} is at latitude {latitude} and longitude {longitude}, which is not on the globe"),
        "Give both in degrees, and check their order.",
    ))
}

fn height(owner: &str, metres: f64, frame: Frame) -> Result<Height> {
    if metres.abs() <= MAX_HEIGHT {
        return Ok(Height { metres, frame });
    }
    Err(Error::invalid(format!("{owner} has the height {}", Number(metres)), "Give it a height in metres."))
}

fn add_step(track: &mut Track, place: Coord, level: Level) -> Result<()> {
    interrupt::poll(track.steps.len());
    if track.steps.len() == MAX_STEPS {
        return Err(too_large(&format!("has over {MAX_STEPS} points, with its repeats and curves")));
    }
    track.steps.push(Step { place, level });
    Ok(())
}

/// Keeps the lowest. A speed that is not positive leaves the aircraft's as it is.
fn note_speed(track: &mut Track, speed: f64) {
    if speed.is_finite() && speed > 0.0 {
        track.speed = Some(track.speed.map_or(speed, |lowest| lowest.min(speed)));
    }
}

fn note_wait(track: &mut Track, seconds: f64) {
    // `max` passes over NaN, which is a parameter that is not set.
    track.waits = (track.waits + seconds.max(0.0)).min(f64::MAX);
}
