//! A file for each leg, which is one battery: take off at its station, fly its path, and land at
//! the next.

mod aircraft;
mod mavlink;
mod waypoints;
mod wpml;

use aircraft::Aircraft;
use geo::Coord;
use minstation_geometry::metric::{Metric, Spheroid};
use minstation_geometry::{Error, Leg, Number, Quoted, Result};

/// What the smallest flight controllers hold.
const MAX_ITEMS: usize = 500;

/// As the user gave them. Lengths are metres, and the speed is metres a second.
#[derive(Clone, Copy, Debug)]
pub struct Options<'a> {
    pub format: &'a str,
    pub altitude: f64,
    pub speed: Option<f64>,
    pub tolerance: f64,
    pub aircraft: Option<&'a str>,
}

#[derive(Clone, Copy, Debug)]
enum Format {
    Qgc,
    Wpl,
    Dji(Aircraft),
}

/// Options that have been checked.
#[derive(Clone, Copy, Debug)]
pub struct Missions {
    format: Format,
    altitude: f64,
    speed: Option<f64>,
    tolerance: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Mission {
    pub part: usize,
    pub seq: usize,
    pub name: String,
    pub content: Vec<u8>,
}

/// What every format is written from.
struct Flight {
    /// From above the first station to above the second: at least two.
    waypoints: Vec<Coord>,
    altitude: f64,
    speed: Option<f64>,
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
        check("altitude", altitude, altitudes, "metres above the take-off point")?;
        speed.map_or(Ok(()), |speed| check("speed", speed, speeds, "metres a second"))?;
        if !(tolerance.is_finite() && tolerance >= 0.0) {
            return Err(Error::invalid(
                format!("`tolerance` must be finite and not negative, but is {}", Number(tolerance)),
                "Give the metres by which the waypoints may stray from the path.",
            ));
        }
        Ok(Self { format, altitude, speed, tolerance })
    }

    /// The files, each made when it is asked for. `legs` are in WGS 84.
    pub fn of(self, legs: Vec<Leg>) -> impl Iterator<Item = Result<Mission>> {
        let digits = |number: fn(&Leg) -> usize| legs.iter().map(number).max().unwrap_or(0).to_string().len();
        let (parts, seqs) = (digits(|leg| leg.part).max(2), digits(|leg| leg.seq).max(3));
        legs.into_iter().filter(|leg| !leg.path.is_empty()).map(move |leg| {
            let flight = self.flight(&leg)?;
            let (extension, content) = match self.format {
                Format::Qgc => ("plan", mavlink::plan(&flight)),
                Format::Wpl => ("waypoints", mavlink::waypoints(&flight)),
                Format::Dji(aircraft) => ("kmz", wpml::kmz(&flight, aircraft)),
            };
            let Leg { part, seq, .. } = leg;
            Ok(Mission { part, seq, name: format!("leg-{part:0parts$}-{seq:0seqs$}.{extension}"), content })
        })
    }

    fn flight(&self, leg: &Leg) -> Result<Flight> {
        leg.path.iter().try_for_each(|&coord| Spheroid::WGS84.check(coord))?;
        let commands = mavlink::commands_besides_waypoints(self.speed);
        let other_items = match self.format {
            Format::Qgc => commands,
            Format::Wpl => commands + 1,
            Format::Dji(_) => 0,
        };
        let waypoints = waypoints::along(&leg.path, self.tolerance, MAX_ITEMS - other_items).ok_or_else(|| {
            Error::limit(
                format!(
                    "leg {} of part {} needs over {MAX_ITEMS} mission items at a tolerance of {} m",
                    leg.seq,
                    leg.part,
                    Number(self.tolerance)
                ),
                "Raise `tolerance`, or plan with a shorter range.",
            )
        })?;
        Ok(Flight { waypoints, altitude: self.altitude, speed: self.speed })
    }
}

fn check(name: &str, value: f64, [least, most]: [f64; 2], unit: &str) -> Result<()> {
    let rule = if !(value.is_finite() && value > 0.0) {
        "finite and positive".into()
    } else if !(least..=most).contains(&value) {
        format!("from {least} to {most} in this format")
    } else {
        return Ok(());
    };
    Err(Error::invalid(
        format!("`{name}` must be {rule}, but is {}", Number(value)),
        format!("Give `{name}` in {unit}."),
    ))
}
