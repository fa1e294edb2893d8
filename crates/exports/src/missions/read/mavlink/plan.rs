//! QGroundControl's `.plan`: <https://docs.qgroundcontrol.com/master/en/qgc-dev-guide/file_formats/plan.html>.
//!
//! A survey or a corridor scan holds the items that fly it, and a landing pattern holds its two places.
//! Any other pattern has only its settings in the file.

use super::super::{no_mission, shown};
use super::commands::{LAND, LOITER_TO_HEIGHT, VTOL_LAND, WAYPOINT};
use super::{Airframe, Autopilot, Item, Mission, malformed, unfollowed};
use crate::missions::mavlink::{AUTOPILOT_PX4, FRAME_ABOVE_HOME, FRAME_ABOVE_SEA};
use minstation_geometry::{Result, interrupt};
use serde::Deserialize;

const AUTOPILOT_ARDUPILOT: u8 = 3;

/// A latitude, a longitude and a height. QGroundControl writes NaN as null.
type Position = [Option<f64>; 3];

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct File {
    file_type: Option<String>,
    mission: Option<Flight>,
    rally_points: Option<RallyPoints>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Flight {
    firmware_type: Option<f64>,
    vehicle_type: Option<f64>,
    planned_home_position: Option<Position>,
    items: Vec<Entry>,
}

#[derive(Deserialize)]
struct RallyPoints {
    #[serde(default)]
    points: Vec<Position>,
}

#[derive(Deserialize)]
enum Kind {
    SimpleItem,
    ComplexItem,
}

/// The fields of both kinds. Scripts may write a whole number with a point, and QGroundControl takes that.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Entry {
    #[serde(rename = "type")]
    kind: Kind,
    command: Option<f64>,
    frame: Option<f64>,
    do_jump_id: Option<f64>,
    #[serde(default)]
    params: Vec<Option<f64>>,
    /// Older files have this in place of the last three parameters.
    coordinate: Option<Box<Position>>,

    complex_item_type: Option<String>,
    #[serde(rename = "TransectStyleComplexItem")]
    transects: Option<Transects>,
    #[serde(alias = "loiterCoordinate")]
    landing_approach_coordinate: Option<Box<Position>>,
    land_coordinate: Option<Box<Position>>,
    loiter_radius: Option<f64>,
    loiter_clockwise: Option<bool>,
    use_loiter_to_alt: Option<bool>,
    altitudes_are_relative: Option<bool>,
}

#[derive(Deserialize)]
struct Transects {
    #[serde(default, rename = "Items")]
    items: Vec<Entry>,
}

pub fn parse(text: &str) -> Result<Mission> {
    // The parser limits the nesting.
    let file: File = serde_json::from_str(text)
        .map_err(|cause| malformed(format!("the .plan cannot be read: {}", shown(&cause.to_string()))))?;
    let is_plan = file.file_type.as_deref() == Some("Plan");
    let flight = file.mission.filter(|_| is_plan);
    let flight = flight.ok_or_else(|| no_mission("it is JSON, but has no fileType 'Plan' with a mission"))?;
    let mut items = Vec::new();
    for (number, entry) in (1..).zip(&flight.items) {
        interrupt::poll(number);
        let position = format!("item {number}");
        match entry.kind {
            Kind::SimpleItem => items.push(entry.simple(&position)?),
            Kind::ComplexItem => items.extend(entry.pattern(&position)?),
        }
    }
    Ok(Mission {
        autopilot: match flight.firmware_type.map(|number| number as u8) {
            Some(AUTOPILOT_ARDUPILOT) => Autopilot::ArduPilot,
            Some(AUTOPILOT_PX4) => Autopilot::Px4,
            _ => Autopilot::Unknown,
        },
        // The numbers are MAV_TYPE's.
        airframe: match flight.vehicle_type.map(|number| number as u8) {
            Some(1) => Airframe::Wing,
            Some(2..=4 | 13..=15 | 29 | 35 | 43) => Airframe::Rotor,
            _ => Airframe::Unknown,
        },
        home: flight.planned_home_position.map(numbers),
        rally_points: file.rally_points.into_iter().flat_map(|rally| rally.points).map(numbers).collect(),
        items,
    })
}

fn numbers<const N: usize>(values: [Option<f64>; N]) -> [f64; N] {
    values.map(|value| value.unwrap_or(f64::NAN))
}

impl Entry {
    fn simple(&self, position: &str) -> Result<Item> {
        let params = match (&self.params[..], self.coordinate.as_deref()) {
            (&[a, b, c, d], Some(&[latitude, longitude, height])) => Some([a, b, c, d, latitude, longitude, height]),
            (all, _) => all.try_into().ok(),
        };
        let (Some(command), Some(frame), Some(params)) = (self.command, self.frame, params) else {
            return Err(malformed(format!("{position} lacks its command, its frame or its seven params")));
        };
        Item::new(position, self.do_jump_id, command, frame, numbers(params))
    }

    fn pattern(&self, position: &str) -> Result<Vec<Item>> {
        let kind = self.complex_item_type.as_deref().unwrap_or_default();
        let name = format!("{position} ({})", shown(kind));
        let items = match kind {
            "fwLandingPattern" => self.landing(&name, LAND)?,
            "vtolLandingPattern" => self.landing(&name, VTOL_LAND)?,
            _ => {
                let entries = (1..).zip(self.transects.iter().flat_map(|transects| &transects.items));
                entries
                    .map(|(number, entry)| entry.simple(&format!("step {number} of {name}")))
                    .collect::<Result<_>>()?
            }
        };
        if !items.iter().any(|item| item.action.has_place()) {
            return Err(unfollowed(&name, "its track is not in the file"));
        }
        Ok(items)
    }

    /// The items that QGroundControl makes of a landing pattern. None if a field is missing.
    fn landing(&self, name: &str, touchdown: u16) -> Result<Vec<Item>> {
        let (Some(approach), Some(pad), Some(is_relative)) =
            (&self.landing_approach_coordinate, &self.land_coordinate, self.altitudes_are_relative)
        else {
            return Ok(Vec::new());
        };
        let frame = if is_relative { FRAME_ABOVE_HOME } else { FRAME_ABOVE_SEA };
        let item = |command: u16, radius, position: &Position| {
            let [latitude, longitude, height] = numbers(*position);
            Item::new(name, None, command.into(), frame.into(), [0.0, radius, 0.0, 0.0, latitude, longitude, height])
        };
        let side = if self.loiter_clockwise == Some(false) { -1.0 } else { 1.0 };
        let approach = match self.use_loiter_to_alt {
            Some(false) => item(WAYPOINT, 0.0, approach),
            _ => item(LOITER_TO_HEIGHT, side * self.loiter_radius.unwrap_or(0.0), approach),
        };
        Ok(vec![approach?, item(touchdown, 0.0, pad)?])
    }
}
