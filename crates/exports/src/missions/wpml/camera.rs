//! The actions that aim the camera and take photos.
//!
//! WPML gives a yaw from north, so a camera that keeps its angle to the course is aimed anew at each waypoint.

use super::xml::{Element, group, value};
use crate::edges::wrapped;
use crate::missions::Flight;
use crate::missions::aircraft::Aircraft;
use geo::{Bearing, Geodesic};

/// Must the aircraft fly at an angle to its course, since its gimbal does not turn far enough?
pub fn flies_sideways(flight: &Flight, aircraft: Aircraft) -> bool {
    flight.yaws.iter().any(|&yaw| wrapped(yaw).abs() > aircraft.pan)
}

/// The action groups of each waypoint.
pub fn action_groups(flight: &Flight, aircraft: Aircraft) -> Vec<Vec<Element>> {
    let (extras, last) = (flight.extras, flight.waypoints.len() - 1);
    let (mut groups, mut ids) = (vec![Vec::new(); last + 1], 0..);
    let mut add = |start: usize, end: usize, trigger: Vec<Element>, actions: Vec<Action>| {
        let settings = [
            value("wpml:actionGroupId", ids.next().unwrap_or(0)),
            value("wpml:actionGroupStartIndex", start),
            value("wpml:actionGroupEndIndex", end),
            value("wpml:actionGroupMode", "sequence"),
            group("wpml:actionTrigger", trigger),
        ];
        let actions = actions.into_iter().enumerate().map(|(id, (function, parameters))| {
            let parameters = group("wpml:actionActuatorFuncParam", parameters);
            group("wpml:action", [value("wpml:actionId", id), value("wpml:actionActuatorFunc", function), parameters])
        });
        groups[start].push(group("wpml:actionGroup", settings.into_iter().chain(actions)));
    };
    let trigger = |kind| value("wpml:actionTriggerType", kind);

    let is_sideways = flies_sideways(flight, aircraft);
    let mut heading = None;
    for (index, edge) in flight.waypoints.windows(2).enumerate() {
        let mut actions = Vec::new();
        // A vertical edge has no course.
        let yaw = flight.yaws.get(index).filter(|_| edge[0].place != edge[1].place).map(|yaw| {
            let course = Geodesic.bearing(edge[0].place.into(), edge[1].place.into());
            // The aircraft turns first, since that would carry along a gimbal that was already aimed.
            let nose = hundredths(if is_sideways { course + yaw } else { course });
            actions.push(turn(heading.replace(nose).unwrap_or(nose), nose));
            hundredths(course + yaw)
        });
        if yaw.is_some() || (index == 0 && extras.camera_pitch.is_some()) {
            actions.push(aim(extras.camera_pitch, yaw));
            add(index, index, vec![trigger("reachPoint")], actions);
        }
        if let Some(distance) = extras.photo_every.filter(|_| index == 0) {
            add(
                0,
                last,
                vec![trigger("multipleDistance"), value("wpml:actionTriggerParam", distance)],
                vec![photo(aircraft)],
            );
        }
    }
    groups
}

/// A function and its parameters.
type Action = (&'static str, Vec<Element>);

/// A direction from -180 to 180 degrees.
fn hundredths(degrees: f64) -> f64 {
    (wrapped(degrees) * 100.0).round() / 100.0 + 0.0
}

fn turn(from: f64, to: f64) -> Action {
    let shorter_way = if wrapped(to - from) < 0.0 { "counterClockwise" } else { "clockwise" };
    ("rotateYaw", vec![value("wpml:aircraftHeading", to), value("wpml:aircraftPathMode", shorter_way)])
}

fn aim(pitch: Option<f64>, yaw: Option<f64>) -> Action {
    let parameters = vec![
        value("wpml:gimbalHeadingYawBase", "north"),
        value("wpml:gimbalRotateMode", "absoluteAngle"),
        value("wpml:gimbalPitchRotateEnable", u8::from(pitch.is_some())),
        value("wpml:gimbalPitchRotateAngle", pitch.unwrap_or(0.0)),
        value("wpml:gimbalRollRotateEnable", 0),
        value("wpml:gimbalRollRotateAngle", 0),
        value("wpml:gimbalYawRotateEnable", u8::from(yaw.is_some())),
        value("wpml:gimbalYawRotateAngle", yaw.unwrap_or(0.0)),
        value("wpml:gimbalRotateTimeEnable", 0),
        value("wpml:gimbalRotateTime", 0),
        value("wpml:payloadPositionIndex", 0),
    ];
    ("gimbalRotate", parameters)
}

fn photo(aircraft: Aircraft) -> Action {
    let parameters = [
        value("wpml:payloadPositionIndex", 0),
        value("wpml:fileSuffix", "patrol"),
        value("wpml:useGlobalPayloadLensIndex", 0),
    ];
    (
        "takePhoto",
        parameters.into_iter().chain(aircraft.needs_lens().then(|| value("wpml:payloadLensIndex", "wide"))).collect(),
    )
}
