//! DJI's WPML: a zip of a template, which the pilot's app edits, and the waylines that are flown.

mod camera;
mod xml;

use super::aircraft::Aircraft;
use super::flight::{Flight, millimetres};
use super::waypoints::Waypoint;
use minstation_geometry::{Error, Number, Result, interrupt};
use minstation_operations::Caution;
use xml::{Element, group, value};

/// The range of `takeOffSecurityHeight`. No DJI aircraft flies higher above its take-off point.
pub const ALTITUDES: [f64; 2] = [1.2, 1500.0];
/// What is taken. A speed under [`LEAST_SPEED`] is written as that.
pub const SPEEDS: [f64; 2] = [0.01, 15.0];
/// What the gimbals of all the models reach.
pub const PITCHES: [f64; 2] = [-90.0, 30.0];
const LEAST_SPEED: f64 = 1.0;
/// The format has no way to leave the speed to the aircraft.
const DEFAULT_SPEED: f64 = 10.0;
/// A dock's limit. A remote controller takes less, but one file must serve both.
const LEAST_RETURN_HEIGHT: f64 = 20.0;

/// The only turn that keeps to the straight lines between waypoints.
const TURN_MODE: &str = "toPointAndStopWithDiscontinuityCurvature";

/// The values that are held to DJI's limits.
pub struct Settings {
    speed: f64,
    return_height: f64,
}

impl Settings {
    pub fn new(speed: Option<f64>, return_height: f64, cautions: &mut Vec<Caution>) -> Self {
        match speed {
            None => cautions.push(Caution::DefaultSpeed(DEFAULT_SPEED)),
            Some(asked) if asked < LEAST_SPEED => cautions.push(Caution::SpeedRaised { asked, written: LEAST_SPEED }),
            Some(_) => {}
        }
        if return_height < LEAST_RETURN_HEIGHT {
            cautions.push(Caution::ReturnRaised { flown: return_height, written: LEAST_RETURN_HEIGHT });
        }
        Self {
            speed: speed.unwrap_or(DEFAULT_SPEED).max(LEAST_SPEED),
            return_height: return_height.max(LEAST_RETURN_HEIGHT),
        }
    }
}

/// What the two documents are written from.
struct Route<'a> {
    flight: &'a Flight,
    speed: f64,
    heading_mode: &'static str,
    /// For each waypoint, the height that is flown: above the ellipsoid, or else above the take-off point.
    flown_heights: Vec<f64>,
    action_groups: Vec<Vec<Element>>,
}

pub fn kmz(flight: &Flight, aircraft: Aircraft, cautions: &mut Vec<Caution>) -> Result<Vec<u8>> {
    let (take_off, [least, most]) = (flight.above_home(flight.waypoints[0].height), ALTITUDES);
    if take_off < least || flight.top() > most {
        return Err(Error::invalid(
            format!(
                "the path climbs {} m at its start and reaches {} m above it, but DJI takes from {least} to {most}",
                Number(take_off),
                Number(flight.top())
            ),
            "Fly it within those heights, or use another format.",
        ));
    }
    let needed = flight.top().max(flight.safe_return.unwrap_or(f64::MIN));
    if needed > most {
        cautions.push(Caution::ReturnTooLow { needed, written: most });
    }
    let Settings { speed, return_height } = Settings::new(flight.speed, needed.min(most), cautions);
    let drone = [value("wpml:droneEnumValue", aircraft.drone), value("wpml:droneSubEnumValue", aircraft.variant)];
    let payload = [value("wpml:payloadEnumValue", aircraft.payload), value("wpml:payloadPositionIndex", 0)];
    let config = [
        value("wpml:flyToWaylineMode", "safely"),
        // Only a return lands in a dock. From anywhere else, the battery does not cover the way back.
        value("wpml:finishAction", if flight.comes_home() { "goHome" } else { "autoLand" }),
        value("wpml:exitOnRCLost", "goContinue"),
        value("wpml:takeOffSecurityHeight", take_off),
        value("wpml:globalTransitionalSpeed", speed),
        value("wpml:globalRTHHeight", return_height),
        group("wpml:droneInfo", drone),
        group("wpml:payloadInfo", payload),
    ];
    let route = Route {
        flight,
        speed,
        heading_mode: if camera::flies_sideways(flight, aircraft) { "fixed" } else { "followWayline" },
        flown_heights: flown_heights(flight),
        action_groups: camera::action_groups(flight, aircraft),
    };
    let document = |folder| group("Document", [group("wpml:missionConfig", config.clone()), folder]);
    Ok(xml::zip([
        ("wpmz/template.kml", document(route.template())),
        ("wpmz/waylines.wpml", document(route.waylines())),
    ]))
}

/// The waylines know no sea level. It lies up to 106 m from the ellipsoid, by the geoid EGM96.
fn flown_heights(flight: &Flight) -> Vec<f64> {
    let mut geoid = flight.pads.map(|_| egm96::Egm96Scratch::new());
    let flown = |&Waypoint { place, height }: &Waypoint| {
        interrupt::check();
        let sea_level =
            geoid.as_mut().map(|geoid| egm96::egm96_compute_altitude_offset_with_scratch(place.y, place.x, geoid));
        sea_level.map_or(height, |sea_level| millimetres(sea_level + height))
    };
    flight.waypoints.iter().map(flown).collect()
}

impl Route<'_> {
    fn height_mode(&self, name: &'static str, absolute: &str) -> Element {
        value(name, if self.flight.pads.is_some() { absolute } else { "relativeToStartPoint" })
    }

    fn template(&self) -> Element {
        let waypoints = &self.flight.waypoints;
        let coordinates = [value("wpml:coordinateMode", "WGS84"), self.height_mode("wpml:heightMode", "EGM96")];
        let settings = [
            value("wpml:templateType", "waypoint"),
            value("wpml:templateId", 0),
            group("wpml:waylineCoordinateSysParam", coordinates),
            value("wpml:autoFlightSpeed", self.speed),
            value("wpml:globalHeight", waypoints[0].height),
            value("wpml:gimbalPitchMode", "manual"),
            self.heading("wpml:globalWaypointHeadingParam"),
            value("wpml:globalWaypointTurnMode", TURN_MODE),
            value("wpml:globalUseStraightLine", 1),
        ];
        self.folder(settings, |index| {
            [
                value("wpml:ellipsoidHeight", self.flown_heights[index]),
                value("wpml:height", waypoints[index].height),
                value("wpml:useGlobalHeight", u8::from(self.flight.pads.is_none())),
                value("wpml:useGlobalSpeed", 1),
                value("wpml:useGlobalHeadingParam", 1),
                value("wpml:useGlobalTurnParam", 1),
                value("wpml:useStraightLine", 1),
            ]
        })
    }

    fn waylines(&self) -> Element {
        let settings = [
            value("wpml:templateId", 0),
            self.height_mode("wpml:executeHeightMode", "WGS84"),
            value("wpml:waylineId", 0),
            value("wpml:autoFlightSpeed", self.speed),
        ];
        self.folder(settings, |index| {
            let turn = [value("wpml:waypointTurnMode", TURN_MODE), value("wpml:waypointTurnDampingDist", 0)];
            [
                value("wpml:executeHeight", self.flown_heights[index]),
                value("wpml:waypointSpeed", self.speed),
                self.heading("wpml:waypointHeadingParam"),
                group("wpml:waypointTurnParam", turn),
                value("wpml:useStraightLine", 1),
            ]
        })
    }

    /// `followBadArc` is DJI's name for turning the short way.
    fn heading(&self, name: &'static str) -> Element {
        group(
            name,
            [
                value("wpml:waypointHeadingMode", self.heading_mode),
                value("wpml:waypointHeadingPathMode", "followBadArc"),
            ],
        )
    }

    fn folder<const N: usize>(
        &self,
        settings: impl IntoIterator<Item = Element>,
        at_each: impl Fn(usize) -> [Element; N],
    ) -> Element {
        let placemarks = self.flight.waypoints.iter().enumerate().map(|(index, Waypoint { place, .. })| {
            let point = group("Point", [value("coordinates", format_args!("{:.7},{:.7}", place.x, place.y))]);
            let own = [point, value("wpml:index", index)].into_iter().chain(at_each(index));
            group("Placemark", own.chain(self.action_groups[index].iter().cloned()))
        });
        group("Folder", settings.into_iter().chain(placemarks))
    }
}
