//! What each of MAVLink's commands does to the flight. One that is not listed here may do anything.

pub const WAYPOINT: u16 = 16;
pub const LAND: u16 = 21;
pub const LOITER_TO_HEIGHT: u16 = 31;
pub const VTOL_LAND: u16 = 85;

#[derive(Clone, Copy, PartialEq)]
pub enum Action {
    TakeOff,
    Waypoint,
    Spline,
    LoiterForEver,
    LoiterTurns,
    LoiterTime,
    LoiterToHeight,
    Return,
    /// An aeroplane glides down, and any other descends vertically.
    Land,
    LandVertically,
    Delay,
    Jump,
    JumpToTag,
    Tag,
    ChangeSpeed,
    SetHome,
    RallyPoint,
    /// It works the camera, the payload or a setting, and leaves the flight as it is.
    Nothing,
}

use Action::*;

impl Action {
    /// Does the aircraft fly to the item's place?
    pub fn has_place(self) -> bool {
        let loiters = matches!(self, LoiterForEver | LoiterTurns | LoiterTime | LoiterToHeight);
        loiters || matches!(self, TakeOff | Waypoint | Spline | Land | LandVertically)
    }
}

/// The command's name, and its action if that can be followed.
pub fn look_up(command: u16) -> (String, Option<Action>) {
    let (name, action) = match command {
        WAYPOINT => ("NAV_WAYPOINT", Some(Waypoint)),
        17 => ("NAV_LOITER_UNLIM", Some(LoiterForEver)),
        18 => ("NAV_LOITER_TURNS", Some(LoiterTurns)),
        19 => ("NAV_LOITER_TIME", Some(LoiterTime)),
        20 => ("NAV_RETURN_TO_LAUNCH", Some(Return)),
        LAND => ("NAV_LAND", Some(Land)),
        22 => ("NAV_TAKEOFF", Some(TakeOff)),
        LOITER_TO_HEIGHT => ("NAV_LOITER_TO_ALT", Some(LoiterToHeight)),
        82 => ("NAV_SPLINE_WAYPOINT", Some(Spline)),
        84 => ("NAV_VTOL_TAKEOFF", Some(TakeOff)),
        VTOL_LAND => ("NAV_VTOL_LAND", Some(LandVertically)),
        93 => ("NAV_DELAY", Some(Delay)),
        177 => ("DO_JUMP", Some(Jump)),
        178 => ("DO_CHANGE_SPEED", Some(ChangeSpeed)),
        179 => ("DO_SET_HOME", Some(SetHome)),
        600 => ("JUMP_TAG", Some(Tag)),
        601 => ("DO_JUMP_TAG", Some(JumpToTag)),
        5100 => ("NAV_RALLY_POINT", Some(RallyPoint)),

        23 => ("NAV_LAND_LOCAL", None),
        24 => ("NAV_TAKEOFF_LOCAL", None),
        25 => ("NAV_FOLLOW", None),
        30 => ("NAV_CONTINUE_AND_CHANGE_ALT", None),
        32 => ("DO_FOLLOW", None),
        33 => ("DO_FOLLOW_REPOSITION", None),
        34 => ("DO_ORBIT", None),
        35 => ("DO_FIGURE_EIGHT", None),
        36 => ("NAV_ARC_WAYPOINT", None),
        81 => ("NAV_PATHPLANNING", None),
        83 => ("NAV_ALTITUDE_WAIT", None),
        92 => ("NAV_GUIDED_ENABLE", None),
        94 => ("NAV_PAYLOAD_PLACE", None),
        113 => ("CONDITION_CHANGE_ALT", None),
        176 => ("DO_SET_MODE", None),
        185 => ("DO_FLIGHTTERMINATION", None),
        186 => ("DO_CHANGE_ALTITUDE", None),
        190 => ("DO_RALLY_LAND", None),
        191 => ("DO_GO_AROUND", None),
        192 => ("DO_REPOSITION", None),
        208 => ("DO_PARACHUTE", None),
        212 => ("DO_AUTOTUNE_ENABLE", None),
        213 => ("NAV_SET_YAW_SPEED", None),
        217 => ("DO_SEND_SCRIPT_MESSAGE", None),
        218 => ("DO_AUX_FUNCTION", None),
        224 => ("DO_SET_MISSION_CURRENT", None),
        252 => ("OVERRIDE_GOTO", None),
        30001 => ("PAYLOAD_PREPARE_DEPLOY", None),
        42702 => ("NAV_SCRIPT_TIME", None),
        42703 => ("NAV_ATTITUDE_TIME", None),

        _ => return (format!("command {command}"), leaves_flight_alone(command).then_some(Nothing)),
    };
    (format!("MAV_CMD_{name}"), action)
}

fn leaves_flight_alone(command: u16) -> bool {
    let is_condition = matches!(command, 112 | 114 | 115 | 4501);
    let is_marker = matches!(command, 188 | 189 | 300);
    let aims = matches!(command, 80 | 195..=198 | 201 | 204 | 205 | 220 | 1000 | 1001);
    let films = matches!(command, 200 | 202 | 203 | 206 | 214 | 260 | 521..=534 | 2000..=2010 | 2500..=2505 | 2800);
    let works_payload = matches!(command, 181..=184 | 187 | 211 | 216 | 405 | 406 | 42600);
    let is_fence = matches!(command, 207 | 222 | 5000..=5004);
    let is_setting = matches!(command, 180 | 194 | 210 | 215 | 223 | 400 | 510..=512 | 2510 | 2511 | 2520 | 3000);
    is_condition || is_marker || aims || films || works_payload || is_fence || is_setting
}
