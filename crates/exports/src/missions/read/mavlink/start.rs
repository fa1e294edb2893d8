//! What a mission says before its first step: where home and the rally points are.

use super::super::{height, place};
use super::commands::Action;
use super::{Autopilot, Mission, malformed, place_if_set};
use crate::missions::mavlink::PX4_RETURN_CLIMB;
use minstation_geometry::Result;
use minstation_operations::{Frame, Track};

const HOME: &str = "the home position";
const RALLY_POINT: &str = "a rally point";

/// A track with no steps. Without a home position, the flight starts under its first place.
pub fn track(mission: &Mission, passes_zero: bool) -> Result<Track> {
    let [latitude, longitude, metres] = mission.home.unwrap_or([f64::NAN; 3]);
    let stated = place_if_set(HOME, [latitude, longitude], passes_zero)?;
    let mut flown = mission.items.iter().filter(|item| item.action.has_place());
    // Planners write 0 for a height that they do not know. It matters only beside other heights above the sea.
    let is_meant = metres != 0.0 || flown.clone().any(|item| item.frame() == Ok(Frame::Sea));
    let has_height = stated.is_some() && !metres.is_nan() && is_meant;
    let home_height = has_height.then(|| height(HOME, metres, Frame::Sea)).transpose()?;
    let home = stated.map(Ok).or_else(|| {
        flown.find_map(|item| place_if_set(&item.name, [item.params[4], item.params[5]], passes_zero).transpose())
    });
    let home = home.ok_or_else(|| malformed("the mission has no home position and no waypoint".into()))??;
    let mut track = Track { home, home_height: home_height.map(|height| height.metres), ..Track::default() };

    let listed = mission.items.iter().filter(|item| item.action == Action::RallyPoint);
    let listed = listed.map(|item| [item.params[4], item.params[5], item.params[6]]);
    // PX4 takes a rally point's height for the ground's, and ArduPilot for the flight's.
    let climb = if mission.autopilot == Autopilot::Px4 { PX4_RETURN_CLIMB } else { 0.0 };
    for [latitude, longitude, metres] in mission.rally_points.iter().copied().chain(listed) {
        track.rally_points.push(place(RALLY_POINT, latitude, longitude)?);
        let flown = height(RALLY_POINT, metres, Frame::Home)?.metres + climb;
        track.return_height = Some(track.return_height.map_or(flown, |lowest| lowest.min(flown)));
    }
    Ok(track)
}
