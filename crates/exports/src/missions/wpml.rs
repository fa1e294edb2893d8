//! DJI's WPML: a zip of a template, which the pilot's app edits, and the waylines that are flown.

use super::Flight;
use super::aircraft::Aircraft;
use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};
use std::fmt::Display;
use std::io::{self, Cursor, Write};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, DateTime, ZipWriter};

/// The ranges of `takeOffSecurityHeight` and of `globalTransitionalSpeed`.
pub const ALTITUDES: [f64; 2] = [1.2, 1500.0];
pub const SPEEDS: [f64; 2] = [0.01, 15.0];
/// The format has no way to leave the speed to the aircraft.
const DEFAULT_SPEED: f64 = 10.0;

const NAMESPACES: [(&str, &str); 2] =
    [("xmlns", "http://www.opengis.net/kml/2.2"), ("xmlns:wpml", "http://www.dji.com/wpmz/1.0.2")];
const HEIGHT_MODE: &str = "relativeToStartPoint";
/// The only turn that keeps to the straight lines between waypoints.
const TURN_MODE: &str = "toPointAndStopWithDiscontinuityCurvature";

enum Element {
    Value(&'static str, String),
    Group(&'static str, Vec<Element>),
}

fn value(name: &'static str, value: impl Display) -> Element {
    Element::Value(name, value.to_string())
}

fn group(name: &'static str, children: impl IntoIterator<Item = Element>) -> Element {
    Element::Group(name, children.into_iter().collect())
}

impl Element {
    fn write(&self, out: &mut Writer<impl Write>) -> io::Result<()> {
        match self {
            Self::Value(name, text) => out.create_element(*name).write_text_content(BytesText::new(text)),
            Self::Group(name, children) => out
                .create_element(*name)
                .write_inner_content(|out| children.iter().try_for_each(|child| child.write(out))),
        }
        .map(drop)
    }
}

/// Nothing is compressed or dated, so a flight gives the same bytes at any time.
pub fn kmz(flight: &Flight, aircraft: Aircraft) -> Vec<u8> {
    let speed = flight.speed.unwrap_or(DEFAULT_SPEED);
    let files = [("wpmz/template.kml", template(flight, speed)), ("wpmz/waylines.wpml", waylines(flight, speed))];
    let write = || -> io::Result<Vec<u8>> {
        let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
        let options = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
        for (name, folder) in files {
            zip.start_file(name, options.last_modified_time(DateTime::default()))?;
            let document = group("Document", [mission_config(flight.altitude, speed, aircraft), folder]);
            let mut out = Writer::new_with_indent(&mut zip, b' ', 2);
            out.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
            out.create_element("kml").with_attributes(NAMESPACES).write_inner_content(|out| document.write(out))?;
        }
        Ok(zip.finish()?.into_inner())
    };
    write().expect("writing to memory cannot fail")
}

fn mission_config(altitude: f64, speed: f64, aircraft: Aircraft) -> Element {
    let drone = [value("wpml:droneEnumValue", aircraft.drone), value("wpml:droneSubEnumValue", aircraft.variant)];
    let payload = [value("wpml:payloadEnumValue", aircraft.payload), value("wpml:payloadPositionIndex", 0)];
    let settings = [
        value("wpml:flyToWaylineMode", "safely"),
        // The battery does not cover the way back: land at the end, and go on if the link is lost.
        value("wpml:finishAction", "autoLand"),
        value("wpml:exitOnRCLost", "goContinue"),
        value("wpml:takeOffSecurityHeight", altitude),
        value("wpml:globalTransitionalSpeed", speed),
        value("wpml:globalRTHHeight", altitude),
        group("wpml:droneInfo", drone),
        group("wpml:payloadInfo", payload),
    ];
    group("wpml:missionConfig", settings)
}

fn template(flight: &Flight, speed: f64) -> Element {
    let coordinates = [value("wpml:coordinateMode", "WGS84"), value("wpml:heightMode", HEIGHT_MODE)];
    let settings = [
        value("wpml:templateType", "waypoint"),
        value("wpml:templateId", 0),
        group("wpml:waylineCoordinateSysParam", coordinates),
        value("wpml:autoFlightSpeed", speed),
        value("wpml:globalHeight", flight.altitude),
        value("wpml:gimbalPitchMode", "manual"),
        heading("wpml:globalWaypointHeadingParam"),
        value("wpml:globalWaypointTurnMode", TURN_MODE),
        value("wpml:globalUseStraightLine", 1),
    ];
    folder(settings, flight, || {
        [
            value("wpml:ellipsoidHeight", flight.altitude),
            value("wpml:height", flight.altitude),
            value("wpml:useGlobalHeight", 1),
            value("wpml:useGlobalSpeed", 1),
            value("wpml:useGlobalHeadingParam", 1),
            value("wpml:useGlobalTurnParam", 1),
            value("wpml:useStraightLine", 1),
        ]
    })
}

fn waylines(flight: &Flight, speed: f64) -> Element {
    let settings = [
        value("wpml:templateId", 0),
        value("wpml:executeHeightMode", HEIGHT_MODE),
        value("wpml:waylineId", 0),
        value("wpml:autoFlightSpeed", speed),
    ];
    folder(settings, flight, || {
        let turn = [value("wpml:waypointTurnMode", TURN_MODE), value("wpml:waypointTurnDampingDist", 0)];
        [
            value("wpml:executeHeight", flight.altitude),
            value("wpml:waypointSpeed", speed),
            heading("wpml:waypointHeadingParam"),
            group("wpml:waypointTurnParam", turn),
            value("wpml:useStraightLine", 1),
        ]
    })
}

/// The nose points along the flight, and turns the short way.
fn heading(name: &'static str) -> Element {
    group(
        name,
        [value("wpml:waypointHeadingMode", "followWayline"), value("wpml:waypointHeadingPathMode", "followBadArc")],
    )
}

fn folder<const N: usize>(
    settings: impl IntoIterator<Item = Element>,
    flight: &Flight,
    at_each: impl Fn() -> [Element; N],
) -> Element {
    let placemarks = flight.waypoints.iter().enumerate().map(|(index, at)| {
        let point = group("Point", [value("coordinates", format_args!("{:.7},{:.7}", at.x, at.y))]);
        group("Placemark", [point, value("wpml:index", index)].into_iter().chain(at_each()))
    });
    group("Folder", settings.into_iter().chain(placemarks))
}
