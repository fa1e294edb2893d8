//! DJI's WPML: <https://developer.dji.com/doc/cloud-api-tutorial/en/api-reference/dji-wpml/overview.html>.
//!
//! The aircraft flies `waylines.wpml`, which has the track of a pattern too. A file with only a `template.kml`
//! gets its waylines from the pilot's app, so only a template of plain waypoints can be followed.

mod document;
mod wayline;

use super::{EARTH, SAVE_AGAIN, add_step, height, no_mission, place, shown};
use document::{Archive, Element};
use geo::Coord;
use minstation_geometry::metric::Metric;
use minstation_geometry::{Error, Result};
use minstation_operations::{Frame, Height, Level, SeaLevel, Track};
use wayline::{Source, Waypoint};

/// Within these metres of home, a return lands without a climb.
const AT_HOME: f64 = 5.0;
const CONFIG: &str = "missionConfig";

pub fn read(content: &[u8]) -> Result<Track> {
    let mut archive = Archive::open(content)?;
    let waylines = archive.document("waylines.wpml")?;
    let template = archive.document("template.kml")?;
    let (document, source) = match (&waylines, &template) {
        (Some(waylines), _) => (waylines, Source::Waylines),
        (None, Some(template)) => (template, Source::Template),
        (None, None) => return Err(no_mission("it is a zip with no waylines.wpml and no template.kml")),
    };
    let mut track = Track::default();
    let lines = document.all("Folder").map(|folder| wayline::waypoints(folder, source, &mut track));
    let lines = lines.collect::<Result<Vec<_>>>()?;
    if lines.iter().map(Vec::len).sum::<usize>() != document.count("Placemark") {
        return Err(Error::invalid("the .kmz has a <Placemark> that is in no wayline's <Folder>", SAVE_AGAIN));
    }
    let (Some(first), Some(last)) = (lines.iter().flatten().next(), lines.iter().flatten().last()) else {
        return Err(Error::invalid("the .kmz has no waypoint", SAVE_AGAIN));
    };

    let stated =
        [template.as_ref(), Some(document)].into_iter().flatten().find_map(|own| take_off_point(own).transpose());
    let stated = stated.transpose()?;
    track.home = stated.map_or(first.place, |(home, _)| home);
    track.home_height = stated.and_then(|(home, height)| Some(height? - SeaLevel::default().at(home)));
    track.return_height = above_home(document, "globalRTHHeight")?.map(|height| height.metres);

    take_off(document, first, &mut track)?;
    lines.iter().try_for_each(|line| wayline::fly(line, &mut track))?;
    finish(document, first, last, &mut track)?;
    Ok(track)
}

/// The place, and its height above the ellipsoid. Planners write zeros or NaN where none was chosen.
fn take_off_point(document: &Element) -> Result<Option<(Coord, Option<f64>)>> {
    const NAME: &str = "takeOffRefPoint";
    let Some(text) = document.text(&[CONFIG, NAME]) else { return Ok(None) };
    let (latitude, longitude, metres) = match numbers(text).as_deref() {
        Some(&[latitude, longitude]) => (latitude, longitude, 0.0),
        Some(&[latitude, longitude, metres]) => (latitude, longitude, metres),
        _ => return Err(unknown(NAME, text)),
    };
    let is_set = |number: f64| number.abs() > 0.0;
    if !(is_set(latitude) || is_set(longitude)) {
        return Ok(None);
    }
    let metres = is_set(metres).then(|| height(NAME, metres, Frame::Ellipsoid)).transpose()?;
    Ok(Some((place(NAME, latitude, longitude)?, metres.map(|height| height.metres))))
}

/// Up to four, with commas between them.
fn numbers(text: &str) -> Option<Vec<f64>> {
    text.splitn(4, ',').map(|number| number.trim().parse().ok()).collect()
}

fn above_home(document: &Element, name: &str) -> Result<Option<Height>> {
    document.number(&[CONFIG, name])?.map(|metres| height(name, metres, Frame::Home)).transpose()
}

/// Up to the safe height, and on to above the first waypoint. It descends only there.
fn take_off(document: &Element, first: &Waypoint, track: &mut Track) -> Result<()> {
    const MODE: &str = "flyToWaylineMode";
    if let Some(safe) = above_home(document, "takeOffSecurityHeight")? {
        add_step(track, track.home, Level::NoLower(safe))?;
    }
    match document.text(&[CONFIG, MODE]).unwrap_or("safely") {
        "safely" => add_step(track, track.home, Level::NoLower(first.height))?,
        "pointToPoint" => {}
        other => return Err(unknown(MODE, other)),
    }
    add_step(track, first.place, Level::NoLower(first.height))
}

fn finish(document: &Element, first: &Waypoint, last: &Waypoint, track: &mut Track) -> Result<()> {
    const ACTION: &str = "finishAction";
    match document.text(&[CONFIG, ACTION]).unwrap_or_default() {
        "noAction" => Ok(()),
        "autoLand" => add_step(track, last.place, Level::Landed(None)),
        "gotoFirstWaypoint" => add_step(track, first.place, Level::At(first.height)),
        "goHome" => {
            if let Some(metres) = track.return_height.filter(|_| EARTH.length(&[last.place, track.home]) > AT_HOME) {
                add_step(track, last.place, Level::NoLower(Height { metres, frame: Frame::Home }))?;
            }
            add_step(track, track.home, Level::Same)?;
            add_step(track, track.home, Level::Landed(None))
        }
        other => Err(unknown(ACTION, other)),
    }
}

fn unknown(name: &str, value: &str) -> Error {
    Error::invalid(format!("the .kmz cannot be followed: its wpml:{name} is {}", shown(value)), SAVE_AGAIN)
}
