//! One `Folder` of waypoints, and the line that is flown through them.

use super::super::curves::{Vector, hermite};
use super::super::{SAVE_AGAIN, add_step, height, note_speed, note_wait, place, shown};
use super::document::Element;
use super::unknown;
use geo::Coord;
use minstation_geometry::{Error, Number, Result, interrupt};
use minstation_operations::{Caution, Frame, Height, Level, Track};

/// A turn that starts fewer metres than this before its waypoint is taken for a corner.
const LEAST_TURN: f64 = 1.0;

/// How the aircraft passes a waypoint.
#[derive(Clone, Copy, PartialEq)]
enum Turn {
    Corner,
    /// It starts to turn so many metres before the waypoint, and misses it.
    Early(f64),
    /// The edges on both sides are curves.
    Curve,
}

pub struct Waypoint {
    pub place: Coord,
    pub height: Height,
    turn: Turn,
}

/// Which of the two documents a folder is from. They name their heights differently.
#[derive(Clone, Copy, PartialEq)]
pub enum Source {
    Waylines,
    Template,
}

/// In flight order. Their speeds and their hovers are noted in `track`.
pub fn waypoints(folder: &Element, source: Source, track: &mut Track) -> Result<Vec<Waypoint>> {
    let frame = frame(folder, source)?;
    // Each look at the folder passes all of its waypoints, so it is done once.
    let global_height = folder.number(&["globalHeight"])?;
    let global_speed = folder.number(&["autoFlightSpeed"])?;
    let global_turn = folder.text(&["globalWaypointTurnMode"]);
    let global_straight = folder.text(&["globalUseStraightLine"]);
    let mut numbered = Vec::new();
    for (count, mark) in folder.all("Placemark").enumerate() {
        interrupt::poll(count);
        let index = mark.number(&["index"])?.unwrap_or(count as f64);
        let name = format!("waypoint {}", Number(index));
        let lacks = |what: &str| Error::invalid(format!("{name} of the .kmz has no {what}"), SAVE_AGAIN);
        let uses = |global: &str| source == Source::Template && mark.text(&[global]) == Some("1");

        let angles = mark.text(&["Point", "coordinates"]).and_then(super::numbers);
        let Some(&[longitude, latitude] | &[longitude, latitude, _]) = angles.as_deref() else {
            return Err(lacks("longitude and latitude"));
        };
        let metres = match source {
            Source::Waylines => mark.number(&["executeHeight"])?,
            Source::Template if uses("useGlobalHeight") => global_height,
            Source::Template => mark.number(&["height"])?,
        };
        let own_speed = mark.number(&["waypointSpeed"])?.filter(|_| !uses("useGlobalSpeed"));
        note_speed(track, own_speed.or(global_speed).unwrap_or(0.0));
        for action in mark.all("actionGroup").flat_map(|group| group.all("action")) {
            note_wait(track, action.number(&["actionActuatorFuncParam", "hoverTime"])?.unwrap_or(0.0));
        }
        let own_turn = mark.text(&["waypointTurnParam", "waypointTurnMode"]).filter(|_| !uses("useGlobalTurnParam"));
        let is_straight = mark.text(&["useStraightLine"]).or(global_straight) == Some("1");
        let damping = mark.number(&["waypointTurnParam", "waypointTurnDampingDist"])?.unwrap_or(0.0);
        let waypoint = Waypoint {
            place: place(&name, latitude, longitude)?,
            height: height(&name, metres.ok_or_else(|| lacks("height"))?, frame)?,
            turn: turn(own_turn.or(global_turn), is_straight, damping)?,
        };
        numbered.push((index, waypoint));
    }
    numbered.sort_by(|a, b| a.0.total_cmp(&b.0));
    Ok(numbered.into_iter().map(|(_, waypoint)| waypoint).collect())
}

fn frame(folder: &Element, source: Source) -> Result<Frame> {
    let (name, mode) = match source {
        Source::Waylines => ("executeHeightMode", folder.text(&["executeHeightMode"])),
        Source::Template => ("heightMode", folder.text(&["waylineCoordinateSysParam", "heightMode"])),
    };
    let kind = folder.text(&["templateType"]).unwrap_or("waypoint");
    if source == Source::Template && kind != "waypoint" {
        return Err(Error::invalid(
            format!("the template {} cannot be followed: the .kmz has no waylines.wpml with its track", shown(kind)),
            "Open it in DJI Pilot 2 or FlightHub 2, and export it from there.",
        ));
    }
    match mode.unwrap_or_default() {
        "relativeToStartPoint" => Ok(Frame::Home),
        "EGM96" => Ok(Frame::Sea),
        "WGS84" => Ok(Frame::Ellipsoid),
        "aboveGroundLevel" | "realTimeFollowSurface" => Ok(Frame::Ground),
        other => Err(unknown(name, other)),
    }
}

fn turn(mode: Option<&str>, is_straight: bool, damping: f64) -> Result<Turn> {
    match mode {
        None | Some("toPointAndStopWithDiscontinuityCurvature") => Ok(Turn::Corner),
        Some("coordinateTurn") => Ok(if damping < LEAST_TURN { Turn::Corner } else { Turn::Early(damping) }),
        Some("toPointAndStopWithContinuityCurvature" | "toPointAndPassWithContinuityCurvature") => {
            Ok(if is_straight { Turn::Corner } else { Turn::Curve })
        }
        Some(other) => Err(unknown("waypointTurnMode", other)),
    }
}

/// Adds the steps to the first of `waypoints`, and through the rest.
///
/// DJI does not publish its curves. An early turn is drawn as a parabola, and a curve as Catmull and Rom's spline.
pub fn fly(waypoints: &[Waypoint], track: &mut Track) -> Result<()> {
    let at = |index: usize| Vector::at(waypoints[index].place, waypoints[index].height.metres);
    let turn =
        |index: usize| if index == 0 || index + 1 == waypoints.len() { Turn::Corner } else { waypoints[index].turn };
    for (index, &Waypoint { place, height, .. }) in waypoints.iter().enumerate() {
        let mut add = |(place, metres)| add_step(track, place, Level::At(Height { metres, ..height }));
        if let Turn::Early(distance) = turn(index) {
            // The turns at the two ends of an edge share it.
            let toward = |other: usize| {
                let edge = at(index).to(at(other));
                let most = if matches!(turn(other), Turn::Early(_)) { 0.5 } else { 1.0 };
                edge.times((distance / edge.length()).min(most))
            };
            let [back, ahead] = [index - 1, index + 1].map(toward);
            let ends = [back, ahead].map(|way| at(index).plus(way));
            add(ends[0].place_and_height())?;
            hermite(ends, [back.times(-2.0), ahead.times(2.0)]).try_for_each(&mut add)?;
            add(ends[1].place_and_height())?;
            continue;
        }
        let is_curve = index > 0 && [turn(index - 1), turn(index)].contains(&Turn::Curve);
        if is_curve && !matches!(turn(index - 1), Turn::Early(_)) {
            let chord = at(index - 1).to(at(index));
            let velocity =
                |end: usize| if turn(end) == Turn::Curve { at(end - 1).to(at(end + 1)).times(0.5) } else { chord };
            hermite([index - 1, index].map(at), [index - 1, index].map(velocity)).try_for_each(&mut add)?;
        }
        add((place, height.metres))?;
        if is_curve && track.cautions.is_empty() {
            track.cautions.push(Caution::CurvesEstimated);
        }
    }
    Ok(())
}
