//! MAVLink's mission items, as QGroundControl's `.plan` and as the plain text of `.waypoints`.

use super::flight::millimetres;
use super::waypoints::Waypoint;
use super::{Extras, Flight, Format};
use crate::edges::wrapped;
use minstation_operations::Caution;
use serde::Serialize;
use serde_json::json;

/// ArduPilot keeps an altitude as 24 bits of centimetres.
pub const ALTITUDES: [f64; 2] = [0.01, 83_000.0];
/// MAVLink's own reports of speed are 16 bits of centimetres a second.
pub const SPEEDS: [f64; 2] = [0.01, 327.0];
/// From straight down to straight up.
pub const PITCHES: [f64; 2] = [-90.0, 90.0];

const NAV_WAYPOINT: u16 = 16;
const NAV_LAND: u16 = 21;
const NAV_TAKEOFF: u16 = 22;
const DO_CHANGE_SPEED: u16 = 178;
const DO_SET_CAM_TRIGG_DIST: u16 = 206;
const DO_GIMBAL_MANAGER_PITCHYAW: u16 = 1000;
const DO_GIMBAL_MANAGER_CONFIGURE: u16 = 1001;

/// The gimbal's flags that hold its roll and its pitch to the horizon.
const ROLL_LOCK: u8 = 4;
const PITCH_LOCK: u8 = 8;
/// The metres above a rally point at which a PX4 multirotor returns, unless its `RTL_RETURN_ALT` was changed.
pub const PX4_RETURN_CLIMB: f64 = 30.0;

pub const FRAME_ABOVE_SEA: u8 = 0;
/// For a command that has no place.
const FRAME_MISSION: u8 = 2;
pub const FRAME_ABOVE_HOME: u8 = 3;

pub const AUTOPILOT_PX4: u8 = 12;
const TYPE_QUADROTOR: u8 = 2;

struct Item {
    command: u16,
    frame: u8,
    /// None leaves the value to the aircraft.
    params: [Option<f64>; 7],
}

impl Item {
    fn at(command: u16, frame: u8, Waypoint { place, height }: Waypoint) -> Self {
        let (unused, yaw) = (Some(0.0), None);
        Self { command, frame, params: [unused, unused, unused, yaw, Some(place.y), Some(place.x), Some(height)] }
    }

    /// A command that has no place. Its other parameters are 0.
    fn order<const N: usize>(command: u16, first: [f64; N]) -> Self {
        let params = std::array::from_fn(|index| Some(first.get(index).copied().unwrap_or(0.0)));
        Self { command, frame: FRAME_MISSION, params }
    }

    fn speed(speed: f64) -> Self {
        let (over_ground, same_throttle) = (1.0, -1.0);
        Self::order(DO_CHANGE_SPEED, [over_ground, speed, same_throttle])
    }

    /// With no flag to lock it, the yaw is from the nose, which follows the course.
    fn aim(format: Format, extras: Extras, yaw: f64) -> Self {
        let pitch = extras.camera_pitch.unwrap_or(0.0);
        let flags = if matches!(format, Format::Qgc) { ROLL_LOCK | PITCH_LOCK } else { 0 };
        let rate = 0.0;
        Self::order(DO_GIMBAL_MANAGER_PITCHYAW, [pitch, wrapped(yaw), rate, rate, flags.into()])
    }

    /// Gives the mission the gimbal's primary control, and leaves the secondary control as it is.
    fn take_gimbal() -> Self {
        let itself = -2.0;
        let unchanged = -1.0;
        Self::order(DO_GIMBAL_MANAGER_CONFIGURE, [itself, itself, unchanged, unchanged])
    }

    /// A photo now, and one after each `distance`. With 0 they stop.
    fn photos(distance: f64) -> Self {
        let (same_shutter, one_now) = (0.0, f64::from(distance > 0.0));
        Self::order(DO_SET_CAM_TRIGG_DIST, [distance, same_shutter, one_now])
    }
}

/// PX4 denies an aim from a mission that does not control the gimbal, and ArduPilot refuses a mission that
/// asks for that control. So each format suits the autopilot that it is written for.
fn first_aim(format: Format, extras: Extras, yaw: Option<f64>) -> Vec<Item> {
    let aim = Item::aim(format, extras, yaw.unwrap_or(0.0));
    match format {
        _ if yaw.is_none() && !extras.aims_camera() => Vec::new(),
        Format::Qgc => vec![Item::take_gimbal(), aim],
        _ => vec![aim],
    }
}

/// Of a camera that faces the shore, only the first aim is counted.
pub fn commands_besides_waypoints(format: Format, speed: Option<f64>, extras: Extras, faces_shore: bool) -> usize {
    let aims = first_aim(format, extras, faces_shore.then_some(0.0)).len();
    2 + usize::from(speed.is_some()) + aims + 2 * usize::from(extras.photo_every.is_some())
}

/// The height of the rally points, above the take-off point.
///
/// PX4 takes it for the ground's, and returns [`PX4_RETURN_CLIMB`] above it. ArduPilot returns at it. Neither
/// descends to return. So it lies that much under the flight's greatest height, which PX4 then keeps to.
/// Over terrain, ArduPilot may have to climb to it to clear a hill. There it gives up at most half of the
/// flight's height above its pads, and is never under the safe height for a return.
fn rally_height(flight: &Flight) -> f64 {
    let [start, end] = flight.ends();
    let spare = flight.pads.map_or(start.height, |[first, last]| (start.height - first).min(end.height - last) / 2.0);
    millimetres(flight.top() - spare.min(PX4_RETURN_CLIMB)).max(flight.safe_return.unwrap_or(f64::MIN))
}

/// A `.waypoints` has no height for a return, and PX4 ignores a rally point at home. So where the ground is in the
/// way of a return, only a setting of the autopilot's clears it.
pub fn return_caution(flight: &Flight) -> Option<Caution> {
    flight.safe_return.filter(|_| flight.must_climb_to_return).map(Caution::ReturnNeedsSetting)
}

fn frame(flight: &Flight) -> u8 {
    if flight.pads.is_some() { FRAME_ABOVE_SEA } else { FRAME_ABOVE_HOME }
}

/// The ground at the start and at the end.
fn pads(flight: &Flight) -> [Waypoint; 2] {
    [0, 1].map(|end| Waypoint { height: flight.pads.map_or(0.0, |pads| pads[end]), ..flight.ends()[end] })
}

fn items(flight: &Flight, format: Format) -> impl Iterator<Item = Item> {
    let (&Flight { ref waypoints, ref yaws, speed, extras, .. }, frame) = (flight, frame(flight));
    let fly_to = move |&waypoint: &Waypoint| Item::at(NAV_WAYPOINT, frame, waypoint);
    let fly_edge = move |edge: usize| {
        let turn = yaws.get(edge).filter(|&&yaw| edge > 0 && yaw != yaws[edge - 1]);
        turn.map(|&yaw| Item::aim(format, extras, yaw)).into_iter().chain([fly_to(&waypoints[edge + 1])])
    };
    std::iter::once(Item::at(NAV_TAKEOFF, frame, waypoints[0]))
        .chain(speed.map(Item::speed))
        .chain(first_aim(format, extras, yaws.first().copied()))
        .chain([fly_to(&waypoints[0])])
        .chain(extras.photo_every.map(Item::photos))
        .chain((0..waypoints.len() - 1).flat_map(fly_edge))
        .chain(extras.photo_every.map(|_| Item::photos(0.0)))
        .chain([Item::at(NAV_LAND, frame, pads(flight)[1])])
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
    // QGroundControl's own numbers for the two frames.
    let altitude_mode = if frame(flight) == FRAME_ABOVE_HOME { 1 } else { 2 };
    let simple = |(do_jump_id, Item { command, frame, params })| {
        let height = Height { above_terrain: (), altitude: params[6], altitude_mode };
        let height = (frame != FRAME_MISSION).then_some(height);
        SimpleItem { auto_continue: true, command, do_jump_id, frame, params, height }
    };
    let [home, _] = pads(flight);
    let vertices: Vec<_> = flight.fence.iter().map(|vertex| [vertex.y, vertex.x]).collect();
    let fence = (!vertices.is_empty()).then(|| json!({ "version": 1, "inclusion": true, "polygon": vertices }));
    let rally_points = flight.ends().map(|end| [end.place.y, end.place.x, rally_height(flight)]);
    let plan = json!({
        "fileType": "Plan",
        "version": 1,
        "groundStation": "minstation",
        "mission": {
            "version": 2,
            "firmwareType": AUTOPILOT_PX4,
            "vehicleType": TYPE_QUADROTOR,
            "globalPlanAltitudeMode": altitude_mode,
            // These two only feed the ground station's estimate of the time. The defaults are its own.
            "cruiseSpeed": flight.speed.unwrap_or(15.0),
            "hoverSpeed": flight.speed.unwrap_or(5.0),
            "plannedHomePosition": [home.place.y, home.place.x, home.height],
            "items": (1..).zip(items(flight, Format::Qgc)).map(simple).collect::<Vec<_>>(),
        },
        "geoFence": { "version": 2, "circles": [], "polygons": fence.as_slice() },
        "rallyPoints": { "version": 2, "points": rally_points },
    });
    format!("{plan:#}\n").into_bytes()
}

/// Row 0 is the home position. The autopilot replaces it with the place where it is armed.
pub fn waypoints(flight: &Flight) -> Vec<u8> {
    let home = Item::at(NAV_WAYPOINT, FRAME_ABOVE_SEA, pads(flight)[0]);
    let rows = std::iter::once(home).chain(items(flight, Format::Wpl)).enumerate().map(|(index, Item { command, frame, params })| {
        let [a, b, c, d, latitude, longitude, altitude] = params.map(|param| param.unwrap_or(0.0));
        let is_current = u8::from(index == 0);
        format!("{index}\t{is_current}\t{frame}\t{command}\t{a}\t{b}\t{c}\t{d}\t{latitude:.7}\t{longitude:.7}\t{altitude}\t1\n")
    });
    std::iter::once("QGC WPL 110\n".into()).chain(rows).collect::<String>().into_bytes()
}
