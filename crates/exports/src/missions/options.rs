//! What a user may ask of a mission, and what each format can hold.

use super::aircraft::Aircraft;
use super::{Format, Missions, mavlink, wpml};
use minstation_geometry::{Error, Number, Quoted, Result};

/// From the centimetre that coordinates are written to, up to more metres than any battery flies.
const DISTANCES: [f64; 2] = [0.01, 100_000.0];

/// As the user gave them. Lengths are metres, and the speed is metres a second.
#[derive(Clone, Copy, Debug)]
pub struct Options<'a> {
    pub format: &'a str,
    pub altitude: f64,
    pub speed: Option<f64>,
    pub tolerance: f64,
    pub aircraft: Option<&'a str>,
}

/// What a file may hold besides the flight.
#[derive(Clone, Copy, Debug, Default)]
pub struct Extras {
    /// The metres from the path that a fence leaves free.
    pub fence: Option<f64>,
    /// The metres between photos.
    pub photo_every: Option<f64>,
    /// Degrees above the horizon, so -90 is straight down.
    pub camera_pitch: Option<f64>,
    /// Degrees to the right of the course.
    pub camera_yaw: Option<f64>,
}

impl Extras {
    pub(super) fn aims_camera(&self) -> bool {
        self.camera_pitch.is_some() || self.camera_yaw.is_some()
    }
}

impl Missions {
    pub fn new(Options { format, altitude, speed, tolerance, aircraft }: Options) -> Result<Self> {
        let aircraft = aircraft.map(Aircraft::named).transpose()?;
        let format = match &*format.to_ascii_lowercase() {
            "qgc" => Format::Qgc,
            "wpl" => Format::Wpl,
            "dji" => Format::Dji(aircraft.ok_or_else(Aircraft::missing)?),
            _ => {
                return Err(Error::invalid(
                    format!("the format {} is not one of qgc, wpl and dji", Quoted(format)),
                    "Give qgc for QGroundControl and PX4, wpl for Mission Planner and ArduPilot, or dji for DJI Pilot 2.",
                ));
            }
        };
        let [altitudes, speeds] = match format {
            Format::Qgc | Format::Wpl => [mavlink::ALTITUDES, mavlink::SPEEDS],
            Format::Dji(_) => [wpml::ALTITUDES, wpml::SPEEDS],
        };
        check("altitude", Some(altitude), altitudes, "metres above the take-off point")?;
        check("speed", speed, speeds, "metres a second")?;
        if !(tolerance.is_finite() && tolerance >= 0.0) {
            return Err(Error::invalid(
                format!("`tolerance` must be finite and not negative, but is {}", Number(tolerance)),
                "Give the metres by which the waypoints may stray from the path.",
            ));
        }
        Ok(Self { format, altitude, speed, tolerance, names_aircraft: aircraft.is_some(), extras: Extras::default() })
    }

    /// Adds `extras`, and refuses every option that the format cannot hold. That includes an aircraft
    /// outside the format dji, which [`Self::new`] alone lets pass.
    pub fn with(self, extras: Extras) -> Result<Self> {
        let (name, pitches) = match self.format {
            Format::Qgc => ("qgc", mavlink::PITCHES),
            Format::Wpl => ("wpl", mavlink::PITCHES),
            Format::Dji(_) => ("dji", wpml::PITCHES),
        };
        check("fence", extras.fence, DISTANCES, "metres from the path")?;
        check("photo_every", extras.photo_every, DISTANCES, "metres")?;
        check("camera_pitch", extras.camera_pitch, pitches, "degrees, with -90 for straight down")?;
        check("camera_yaw", extras.camera_yaw, [-360.0, 360.0], "degrees to the right of the course")?;
        for (option, is_given, holder) in
            [("fence", extras.fence.is_some(), "qgc"), ("aircraft", self.names_aircraft, "dji")]
        {
            if is_given && name != holder {
                return Err(Error::invalid(
                    format!("the format {name} cannot hold `{option}`"),
                    format!("Leave `{option}` out, or use the format {holder}."),
                ));
            }
        }
        Ok(Self { extras, ..self })
    }
}

fn check(name: &str, value: Option<f64>, [least, most]: [f64; 2], unit: &str) -> Result<()> {
    let Some(value) = value.filter(|value| !(least..=most).contains(value)) else { return Ok(()) };
    let rule = if least > 0.0 && !(value.is_finite() && value > 0.0) {
        "finite and positive".into()
    } else {
        format!("from {least} to {most} in this format")
    };
    Err(Error::invalid(
        format!("`{name}` must be {rule}, but is {}", Number(value)),
        format!("Give `{name}` in {unit}."),
    ))
}
