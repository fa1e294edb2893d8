//! The command line. Its comments are the text of `--help` and of the man page.

use crate::quantity::{duration, gigahertz, height, length, moments, money, number, share, speed, wind};
use crate::read::Source;
use clap::builder::{OsStringValueParser, Resettable, TypedValueParser};
use clap::{ArgGroup, Args, CommandFactory, FromArgMatches, Parser, ValueEnum};
use jiff::Timestamp;
use minstation_geometry::{Limits, Side};
use minstation_operations::{Clearance, Radio, Statement};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::Duration;

/// The options that put the question to a survey.
const SURVEY: [&str; 8] =
    ["budget", "docks", "target", "priorities", "radio", "respond_within", "max_sorties", "spacing"];

/// Plans a drone's patrol of a coast with the fewest stations
///
/// It finds the fewest stations that watch all the shore that can be watched, round other land and
/// no-fly zones, and proves that no fewer will do. It says which shore stays blind, and why.
/// It also picks the best docks for a budget.
#[derive(Parser)]
#[command(name = "minstation", version, max_term_width = 100, arg_required_else_help = true)]
#[command(allow_negative_numbers = true, after_help = "--help has examples, units and formats.")]
#[command(after_long_help = include_str!("manual.txt"))]
#[command(group(ArgGroup::new("heights").args(["missions", "terrain"]).multiple(true)))]
#[command(group(ArgGroup::new("survey").args(SURVEY).multiple(true).requires("sight")))]
#[command(group(ArgGroup::new("goal").args(["budget", "docks", "target"])))]
#[command(group(ArgGroup::new("tender").arg("plots").args(SURVEY).multiple(true)))]
pub struct Options {
    /// The islands or coastlines. Tiles and pieces of line join up
    #[arg(required = true)]
    pub coast: Vec<Source>,
    /// How far the drone flies on one battery
    #[arg(long, value_name = "LENGTH", value_parser = length)]
    pub range: f64,
    /// A share of the range, such as 20%, that the plan leaves unspent. Checks are against the whole range
    #[arg(long, value_name = "SHARE", value_parser = reserve, default_value = "0", hide_default_value = true)]
    pub reserve: f64,
    /// Plan nothing, and check these mission files, or a folder of them, against the other options
    ///
    /// It needs no coast, and writes nothing. It holds each flight against --zones, --obstacles, --airspace,
    /// --terrain, --range and --radio, as far as they are given. A fault, or a file that cannot be read,
    /// gives the exit status 3. May be repeated.
    #[arg(long, value_name = "PATH")]
    pub check: Vec<PathBuf>,
    /// The folder to write to
    #[arg(long, value_name = "FOLDER", default_value = "out")]
    pub out: PathBuf,
    /// Also write report.html, a page to explore and to print, and overview.kml for Google Earth
    #[arg(long)]
    pub report: bool,
    /// Print the summary as JSON
    #[arg(long)]
    pub json: bool,
    /// The EPSG number of files that name no coordinate system [default: 4326, if they can be degrees]
    #[arg(long, value_name = "NUMBER")]
    pub srid: Option<String>,
    #[command(flatten, next_help_heading = "The route")]
    pub route: Route,
    #[command(flatten, next_help_heading = "Where not to fly")]
    pub bounds: Bounds,
    #[command(flatten, next_help_heading = "Where stations stand")]
    pub stations: Stations,
    #[command(flatten, next_help_heading = "The best docks, from a survey of what each could watch (needs --sight)")]
    pub siting: Siting,
    #[command(flatten, next_help_heading = "Sorties and timetables")]
    pub schedule: Schedule,
    #[command(flatten, next_help_heading = "Missions and heights")]
    pub flight: Flight,
    /// Refuse an input with more vertices
    #[arg(long, help_heading = "Limits", value_name = "COUNT", value_parser = limit)]
    #[arg(default_value_t = Limits::DEFAULT.max_vertices)]
    pub max_vertices: usize,
    /// Refuse a plan with more stations
    #[arg(long, help_heading = "Limits", value_name = "COUNT", value_parser = limit)]
    #[arg(default_value_t = Limits::DEFAULT.max_stations)]
    pub max_stations: usize,
}

#[derive(Args)]
pub struct Route {
    /// Watch only the shore in this box of degrees, or in this file's areas. The coast is then also --land
    ///
    /// The coast may be a whole land layer, tiled or not. The region's edge is no shore, and flights may
    /// leave it. Of the coast and of --land, only what lies near it is kept.
    #[arg(long, value_name = "W,S,E,N|FILE", allow_hyphen_values = true)]
    #[arg(value_parser = OsStringValueParser::new().try_map(region))]
    pub region: Vec<RegionSource>,
    /// Shore within this distance of the route is watched [default: all shore that a leg passes]
    #[arg(long, value_name = "LENGTH", value_parser = length)]
    pub sight: Option<f64>,
    /// Fly this far off the shore
    #[arg(long, value_name = "LENGTH", value_parser = length)]
    pub standoff: Option<f64>,
    /// Leave out a stretch that watches less shore [default: a tenth of the range]
    #[arg(long, value_name = "LENGTH", value_parser = length)]
    pub min_stretch: Option<f64>,
    /// Islands this close get one lap, and loose ends this close are joined
    #[arg(long, value_name = "LENGTH", value_parser = length)]
    pub gap: Option<f64>,
    /// The side of an open coastline that is water, looking along it: left or right. For a lake: inside
    #[arg(long, value_name = "SIDE", value_parser = side)]
    pub water: Option<Side>,
    /// Points that the route must touch
    #[arg(long, value_name = "FILE")]
    pub via: Vec<Source>,
}

#[derive(Args)]
pub struct Bounds {
    /// Land to fly round. It gets no margin, and may hold the coast itself
    #[arg(long, value_name = "FILE")]
    pub land: Vec<Source>,
    /// Areas to stay out of and lines not to cross. A closed line is an area
    ///
    /// With --margin, a point is an obstacle too. Without, it is taken for a label.
    #[arg(long, value_name = "FILE")]
    pub obstacles: Vec<Source>,
    /// Areas to stay inside
    #[arg(long, value_name = "FILE")]
    pub airspace: Vec<Source>,
    /// Published zones: ED-269, ED-318 or OpenAir
    ///
    /// Left out are those with no restriction, those above --ceiling, and those not in force --at the
    /// time. Zones in any other format have no heights or times, and always count.
    #[arg(long, value_name = "FILE")]
    pub zones: Vec<Source>,
    /// Keep this far from zones, obstacles and the edge of the airspace
    #[arg(long, value_name = "LENGTH", value_parser = length)]
    pub margin: Option<f64>,
    /// The highest that the drone may fly above the ground
    ///
    /// A zone is above the flight if its bottom is at least this high. Where that is not measured from
    /// the ground, the highest ground is added (from --terrain and --sea, else 1000 m), and 110 m more for
    /// the ellipsoid or a flight level. A zone that the heights over --terrain enter is heeded all the same.
    #[arg(long, value_name = "LENGTH", value_parser = length, default_value = "120")]
    pub ceiling: f64,
    /// When the patrol flies: 2026-06-01T14:00+03:00, or a day in UTC [default: now or later]
    #[arg(long, value_name = "WHEN", value_parser = moments)]
    pub at: Option<(Timestamp, Timestamp)>,
    /// A zone that you may fly in, by its id or name. May be repeated
    #[arg(long, value_name = "ZONE")]
    pub permit: Vec<String>,
}

#[derive(Args)]
pub struct Stations {
    /// Points that are stations, and stay where they are. Among docks, those that are built and cost 0
    #[arg(long, value_name = "FILE")]
    pub required: Vec<Source>,
    /// Stations stand only in these areas, along these lines or at these points
    #[arg(long, value_name = "FILE", conflicts_with = "tender")]
    pub allowed: Vec<Source>,
    /// Areas that hold no station, and no new dock
    #[arg(long, value_name = "FILE")]
    pub forbidden: Vec<Source>,
    /// How far from the shore a given point may lie [default: 100; in a survey, a tenth of the range]
    #[arg(long, value_name = "LENGTH", value_parser = length)]
    pub snap: Option<f64>,
    /// Points on offer for docks, whose drones fly out and back. The cheapest that serve are picked
    #[arg(long, value_name = "FILE")]
    pub plots: Vec<Source>,
    /// The column of --plots that has the price [default: 1 each]
    #[arg(long, value_name = "NAME", requires = "plots")]
    pub cost_column: Option<String>,
    /// The column that names each dock in the summary, the map and the timetable. Its missions then bear that name too [default: name, title, label or id; else its row]
    #[arg(long, value_name = "NAME", requires = "tender")]
    pub name_column: Option<String>,
    /// A wind that the docks' drones must come home in: 8 from any side, or 8@270 from the west. May be repeated
    #[arg(long, value_name = "SPEED[@FROM]", value_parser = wind, requires_all = ["tender", "speed"])]
    pub wind: Vec<(f64, Option<f64>)>,
}

#[derive(Args)]
pub struct Siting {
    /// Watch the most for at most this cost [default: the most at any cost, as cheaply as can be]
    #[arg(long, value_name = "SUM", value_parser = money)]
    pub budget: Option<f64>,
    /// Watch the most with at most this many new docks, whatever they cost
    ///
    /// Docks that are built come on top. With --cost-column, the summary still shows the price.
    #[arg(long, value_name = "COUNT")]
    pub docks: Option<u32>,
    /// Watch at least this share of the shore's worth, such as 90%, for the least cost
    #[arg(long, value_name = "SHARE", value_parser = share)]
    pub target: Option<f64>,
    /// Areas and points that matter more
    ///
    /// Each metre of shore in an area is worth its weight more. A point, such as an incident, is worth its
    /// weight once, so with a weight of 500 it counts as much as 500 m of shore.
    #[arg(long, value_name = "FILE")]
    pub priorities: Vec<Source>,
    /// The column of --priorities that has the weight [default: 1 each]
    #[arg(long, value_name = "NAME", requires = "priorities")]
    pub weight_column: Option<String>,
    /// What a metre of any shore is worth. With 0, only --priorities count
    #[arg(long, value_name = "NUMBER", value_parser = number, default_value = "1", requires = "survey")]
    pub shore_weight: f64,
    /// No sortie gets farther than this from its dock
    ///
    /// With --terrain, each sortie also keeps its link: the line to the dock's antenna clears the ground,
    /// the Earth's bulge and 0.6 of the Fresnel zone. Buildings and trees count only if the terrain has them.
    #[arg(long, value_name = "LENGTH", value_parser = length)]
    pub radio: Option<f64>,
    /// How high a dock's antenna is above the ground
    #[arg(long, value_name = "LENGTH", value_parser = length, default_value = "5", requires_all = ["radio", "terrain"])]
    pub mast: f64,
    /// The link's frequency
    #[arg(long, value_name = "GHZ", value_parser = gigahertz, default_value = "2.4", requires_all = ["radio", "terrain"])]
    pub frequency: f64,
    /// Shore counts only if a drone gets to it from its dock in this time
    #[arg(long, value_name = "TIME", value_parser = duration, requires = "speed")]
    pub respond_within: Option<Duration>,
    /// The most sorties in a dock's round [default: 2; with --revisit, as many as watch the most]
    #[arg(long, value_name = "COUNT")]
    pub max_sorties: Option<i64>,
    /// Without --plots, a dock may stand on the shore this often [default: a fortieth of the range]
    #[arg(long, value_name = "LENGTH", value_parser = length)]
    pub spacing: Option<f64>,
}

#[derive(Args)]
pub struct Schedule {
    /// Fly out and back from each station, and not on to the next
    #[arg(long)]
    pub sorties: bool,
    /// The cruising speed, for the timetable, the missions and the wind
    #[arg(long, value_parser = speed)]
    pub speed: Option<f64>,
    /// All that a leg takes besides the cruise: the climb, the landing and the charge
    #[arg(long, value_name = "TIME", value_parser = duration, requires = "speed")]
    pub turnaround: Option<Duration>,
    /// The longest that any watched shore waits for a drone
    #[arg(long, value_name = "TIME", value_parser = duration, requires = "speed")]
    pub revisit: Option<Duration>,
}

#[derive(Args)]
pub struct Flight {
    /// Write a file for each leg
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    pub missions: Option<Format>,
    /// The DJI model, such as M30T
    #[arg(long, value_name = "MODEL", requires = "missions")]
    pub aircraft: Option<String>,
    /// How high to fly: above the ground with --terrain, else above the take-off point
    #[arg(long, value_name = "LENGTH", value_parser = length, default_value = "60", requires = "heights")]
    pub altitude: f64,
    /// How far the waypoints may stray from the leg
    #[arg(long, value_name = "LENGTH", value_parser = length, default_value = "1", requires = "missions")]
    pub tolerance: f64,
    /// Add a fence this far round the leg (qgc)
    #[arg(long, value_name = "LENGTH", value_parser = length, requires = "missions")]
    pub fence: Option<f64>,
    /// Take a photo at this spacing
    #[arg(long, value_name = "LENGTH", value_parser = length, requires = "missions")]
    pub photo_every: Option<f64>,
    /// Tilt the camera: -90 is straight down
    #[arg(long, value_name = "DEGREES", value_parser = number, requires = "missions")]
    pub camera_pitch: Option<f64>,
    /// Turn the camera to the shore, out and back, or by some degrees to the right of the course
    #[arg(long, value_name = "shore|DEGREES", value_parser = camera_yaw, requires = "missions")]
    pub camera_yaw: Option<CameraYaw>,
    /// A raster of heights, or a folder or an archive of them. May be repeated
    ///
    /// Its unit and its vertical system are heeded. Where it does not show what it holds, say so after its
    /// name: 'dem.tif|unit=ft', or 'dem.tif|reference=WGS84' for heights above the ellipsoid. A leg that
    /// passes a void in it gets no mission, and the exit status is 3.
    #[arg(long, value_name = "RASTER", value_parser = OsStringValueParser::new().try_map(raster))]
    pub terrain: Vec<RasterSource>,
    /// Clear all ground this far to either side
    #[arg(long, value_name = "LENGTH", value_parser = length, default_value = "30", requires = "terrain")]
    pub width: f64,
    /// The height of the water, for a lake
    #[arg(long, value_name = "LENGTH", value_parser = height, default_value = "0", requires = "terrain")]
    pub sea: f64,
    /// The metres of range spent for a metre of ascent
    ///
    /// A survey charges each sortie for its climb. Elsewhere, a leg that this takes over the range gets no
    /// mission, the exit status is 3, and a warning names the --reserve that would do.
    #[arg(long, value_name = "NUMBER", value_parser = number, requires = "terrain")]
    pub climb: Option<f64>,
}

#[derive(Clone)]
pub enum RegionSource {
    /// West, south, east and north, in degrees. East is the lesser where it crosses the antimeridian.
    Box([f64; 4]),
    File(Source),
}

impl RegionSource {
    pub fn file(&self) -> Option<&Source> {
        if let Self::File(source) = self { Some(source) } else { None }
    }
}

/// A path, and what the user says of the heights there.
#[derive(Clone)]
pub struct RasterSource {
    pub path: PathBuf,
    pub statement: Statement,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
    /// .plan, for QGroundControl and PX4
    Qgc,
    /// .waypoints, for Mission Planner and ArduPilot
    Wpl,
    /// .kmz, for DJI Pilot 2 and FlightHub 2. It needs --aircraft
    Dji,
}

impl Format {
    pub fn name(self) -> &'static str {
        match self {
            Self::Qgc => "qgc",
            Self::Wpl => "wpl",
            Self::Dji => "dji",
        }
    }
}

impl Siting {
    /// Is any option of [`SURVEY`] given?
    pub fn is_asked(&self) -> bool {
        [self.budget, self.target, self.radio, self.spacing].iter().any(Option::is_some)
            || self.docks.is_some()
            || !self.priorities.is_empty()
            || self.respond_within.is_some()
            || self.max_sorties.is_some()
    }
}

impl Options {
    /// Exits if the command line is wrong. With `--check`, no option needs what only a plan does.
    pub fn from_arguments() -> Self {
        let is_check = |word: OsString| word == "--check" || word.as_encoded_bytes().starts_with(b"--check=");
        let mut command = Self::command();
        if std::env::args_os().any(is_check) {
            let range = |text: &str| if text == "unlimited" { Ok(f64::INFINITY) } else { length(text) };
            let needs_nothing = |arg: clap::Arg| arg.required(false).requires(Resettable::Reset);
            command = ["coast", "altitude", "tolerance", "sea", "climb"]
                .into_iter()
                .fold(command, |command, name| command.mut_arg(name, needs_nothing))
                .mut_arg("range", |arg| needs_nothing(arg).value_parser(range).default_value("unlimited"))
                .mut_arg("wind", |arg| needs_nothing(arg).requires("speed"))
                .mut_arg("check", |arg| arg.required(true))
                .mut_group("survey", |group| group.requires(Resettable::Reset));
        }
        Self::from_arg_matches(&command.get_matches()).unwrap_or_else(|error| error.exit())
    }

    pub fn asks_for_docks(&self) -> bool {
        !self.stations.plots.is_empty() || self.siting.is_asked()
    }

    /// The range that a plan may spend.
    pub fn planned_range(&self) -> f64 {
        self.range_less(self.reserve)
    }

    pub fn range_less(&self, share: f64) -> f64 {
        self.range - self.range * share
    }

    /// None without --radio.
    pub fn radio(&self) -> Option<Radio> {
        let Siting { radio, mast, frequency, .. } = self.siting;
        radio.map(|_| Radio { radius: radio, mast, frequency })
    }

    pub fn clearance(&self) -> Clearance {
        let Flight { altitude, width, sea, .. } = self.flight;
        Clearance { altitude, width, ceiling: self.bounds.ceiling, sea }
    }

    pub fn limits(&self) -> Limits {
        Limits { max_vertices: self.max_vertices, max_stations: self.max_stations }
    }
}

fn side(text: &str) -> Result<Side, &'static str> {
    text.parse().map_err(|_| "give left or right, or inside for a lake")
}

fn region(word: OsString) -> Result<RegionSource, &'static str> {
    let text = word.to_str().filter(|_| !Path::new(&word).exists()).unwrap_or_default();
    let Ok(numbers) = text.split(',').map(number).collect::<Result<Vec<f64>, _>>() else {
        return Ok(RegionSource::File(word.into()));
    };
    let Ok(sides @ [west, south, east, north]) = <[f64; 4]>::try_from(numbers) else {
        return Err("give four numbers with decimal points, such as 22.8,59.7,27,60.6");
    };
    if ![west, east].iter().all(|x| (-180.0..=360.0).contains(x)) || south.abs().max(north.abs()) > 90.0 {
        return Err("give degrees of longitude and latitude. A region in a projection comes as a file");
    }
    if south >= north || west == east {
        return Err("give west, south, east and north, in that order");
    }
    Ok(RegionSource::Box(sides))
}

#[derive(Clone, Copy, Debug)]
pub enum CameraYaw {
    Shore,
    Degrees(f64),
}

fn camera_yaw(text: &str) -> Result<CameraYaw, &'static str> {
    if text.trim().eq_ignore_ascii_case("shore") {
        return Ok(CameraYaw::Shore);
    }
    number(text).map(CameraYaw::Degrees).map_err(|_| "give shore, or a number of degrees such as 90")
}

fn reserve(text: &str) -> Result<f64, &'static str> {
    share(text).ok().filter(|&share| share < 1.0).ok_or("give a share under 100%, such as 20% or 0.2")
}

fn raster(word: OsString) -> Result<RasterSource, String> {
    let split = word.to_str().filter(|_| !Path::new(&word).exists()).and_then(|text| text.split_once('|'));
    let Some((path, terms)) = split else {
        return Ok(RasterSource { path: word.into(), statement: Statement::default() });
    };
    let mut unit = None;
    let mut reference = None;
    for term in terms.split('|') {
        match term.split_once('=') {
            Some(("unit", value)) => unit = Some(value),
            Some(("reference", value)) => reference = Some(value),
            _ => return Err("after a |, give unit=UNIT or reference=REFERENCE".into()),
        }
    }
    let statement = Statement::new(unit, reference).map_err(|error| format!("{}. {}", error.message, error.hint))?;
    Ok(RasterSource { path: path.into(), statement })
}

fn limit(text: &str) -> Result<usize, String> {
    let count = text.parse().ok().filter(|count| (1..=Limits::CEILING).contains(count));
    count.ok_or(format!("give a whole number from 1 to {}", Limits::CEILING))
}
