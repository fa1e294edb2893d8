//! MAVLink's mission items, as QGroundControl's `.plan` and as the plain text of `.waypoints`.

use super::Flight;
use geo::Coord;
use serde::Serialize;
use serde_json::json;

/// ArduPilot keeps an altitude as 24 bits of centimetres.
pub const ALTITUDES: [f64; 2] = [0.01, 83_000.0];
/// MAVLink's own reports of speed are 16 bits of centimetres a second.
pub const SPEEDS: [f64; 2] = [0.01, 327.0];

const NAV_WAYPOINT: u16 = 16;
const NAV_LAND: u16 = 21;
const NAV_TAKEOFF: u16 = 22;
const DO_CHANGE_SPEED: u16 = 178;

const FRAME_GLOBAL: u8 = 0;
/// For a command that has no place.
const FRAME_MISSION: u8 = 2;
const FRAME_ABOVE_HOME: u8 = 3;

const AUTOPILOT_PX4: u8 = 12;
const TYPE_QUADROTOR: u8 = 2;
/// QGroundControl's altitude mode for heights above the take-off point.
const RELATIVE: u8 = 1;

struct Item {
    command: u16,
    frame: u8,
    /// None leaves the value to the aircraft.
    params: [Option<f64>; 7],
}

impl Item {
    fn at(command: u16, place: Coord, altitude: f64) -> Self {
        let (unused, yaw) = (Some(0.0), None);
        let params = [unused, unused, unused, yaw, Some(place.y), Some(place.x), Some(altitude)];
        Self { command, frame: FRAME_ABOVE_HOME, params }
    }

    fn speed(speed: f64) -> Self {
        let (over_ground, same_throttle) = (1.0, -1.0);
        let params = [over_ground, speed, same_throttle, 0.0, 0.0, 0.0, 0.0].map(Some);
        Self { command: DO_CHANGE_SPEED, frame: FRAME_MISSION, params }
    }
}

pub fn commands_besides_waypoints(speed: Option<f64>) -> usize {
    2 + usize::from(speed.is_some())
}

fn items(&Flight { ref waypoints, altitude, speed }: &Flight) -> impl Iterator<Item = Item> {
    std::iter::once(Item::at(NAV_TAKEOFF, waypoints[0], altitude))
        .chain(speed.map(Item::speed))
        .chain(waypoints.iter().map(move |&place| Item::at(NAV_WAYPOINT, place, altitude)))
        .chain([Item::at(NAV_LAND, waypoints[waypoints.len() - 1], 0.0)])
}

#[derive(Serialize)]
#[serde(tag = "type", rename_all = "camelCase")]
struct SimpleItem {
    auto_continue: bool,
    command: u16,
    do_jump_id: usize,
    frame: u8,
    params: [Option<f64>; 7],
    #[serde(flatten)]
    height: Option<Height>,
}

/// QGroundControl wants all three of these, or none.
#[derive(Serialize)]
#[serde(rename_all = "PascalCase")]
struct Height {
    #[serde(rename = "AMSLAltAboveTerrain")]
    above_terrain: (),
    altitude: Option<f64>,
    altitude_mode: u8,
}

pub fn plan(flight: &Flight) -> Vec<u8> {
    let simple = |(do_jump_id, Item { command, frame, params })| {
        let height = Height { above_terrain: (), altitude: params[6], altitude_mode: RELATIVE };
        let height = (frame == FRAME_ABOVE_HOME).then_some(height);
        SimpleItem { auto_continue: true, command, do_jump_id, frame, params, height }
    };
    let home = flight.waypoints[0];
    let plan = json!({
        "fileType": "Plan",
        "version": 1,
        "groundStation": "minstation",
        "mission": {
            "version": 2,
            "firmwareType": AUTOPILOT_PX4,
            "vehicleType": TYPE_QUADROTOR,
            "globalPlanAltitudeMode": RELATIVE,
            // These two only feed the ground station's estimate of the time. The defaults are its own.
            "cruiseSpeed": flight.speed.unwrap_or(15.0),
            "hoverSpeed": flight.speed.unwrap_or(5.0),
            "plannedHomePosition": [home.y, home.x, 0.0],
            "items": (1..).zip(items(flight)).map(simple).collect::<Vec<_>>(),
        },
        "geoFence": { "version": 2, "circles": [], "polygons": [] },
        "rallyPoints": { "version": 2, "points": [] },
    });
    format!("{plan:#}\n").into_bytes()
}

/// Row 0 is the home position. The autopilot replaces it with the place where it is armed.
pub fn waypoints(flight: &Flight) -> Vec<u8> {
    let home = Item { frame: FRAME_GLOBAL, ..Item::at(NAV_WAYPOINT, flight.waypoints[0], 0.0) };
    let rows = std::iter::once(home).chain(items(flight)).enumerate().map(|(index, Item { command, frame, params })| {
        let [a, b, c, d, latitude, longitude, altitude] = params.map(|param| param.unwrap_or(0.0));
        let is_current = u8::from(index == 0);
        format!("{index}\t{is_current}\t{frame}\t{command}\t{a}\t{b}\t{c}\t{d}\t{latitude:.7}\t{longitude:.7}\t{altitude}\t1\n")
    });
    std::iter::once("QGC WPL 110\n".into()).chain(rows).collect::<String>().into_bytes()
}
