//! From a path to what every format is written from.

use super::waypoints::{self, Waypoint};
use super::{Extras, Format, Missions, Scenery, mavlink};
use crate::edges::wrapped;
use geo::Coord;
use minstation_geometry::metric::{Metric, Spheroid};
use minstation_geometry::{Error, Number, Place, Result, Term};
use minstation_operations::WayHome;

/// What the smallest flight controllers hold.
const MAX_ITEMS: usize = 500;
/// Places fewer metres apart than this are one pad. Two spellings of a place may round a centimetre apart.
const SAME_PLACE: f64 = 0.05;
/// The share of its distance that a fence may gain by being drawn round a thinned path.
const FENCE_THINNING: f64 = 0.01;
/// The most vertices of a path that a fence is drawn round, which bounds its work.
const MAX_FENCED: usize = 2 * MAX_ITEMS;
/// A MAVLink camera is aimed again only for a turn of more degrees than this: the first that leaves room for the items.
const LEAST_TURNS: [f64; 4] = [10.0, 20.0, 40.0, 80.0];

pub struct Flight {
    /// From above the start to above the end: at least two.
    pub waypoints: Vec<Waypoint>,
    /// The height of the ground at the start and at the end, if heights are above mean sea level.
    /// Otherwise they are above the start.
    pub pads: Option<[f64; 2]>,
    pub speed: Option<f64>,
    pub extras: Extras,
    /// The vertices of the fence, if there is one.
    pub fence: Vec<Coord>,
    /// The camera's degrees to the right of the course, on each edge. Empty if it is not turned.
    pub yaws: Vec<f64>,
    /// The least height of a return that clears the ground, in metres above the take-off point.
    pub safe_return: Option<f64>,
    /// Is there a place from which a return at the flight's own height would not clear it?
    pub must_climb_to_return: bool,
}

impl Flight {
    /// `subject` names the path in a refusal.
    pub fn new(
        missions: &Missions,
        subject: &str,
        path: &[Coord],
        heights: Option<&[f64]>,
        scenery: Scenery,
    ) -> Result<Self> {
        let &Missions { format, altitude, speed, tolerance, extras, .. } = missions;
        path.iter().try_for_each(|&coord| Spheroid::WGS84.check(coord))?;
        let level = || path.iter().map(|&place| Waypoint { place, height: altitude }).collect::<Vec<_>>();
        let (airborne, pads) = match heights {
            Some(heights) => airborne(path, heights).map(|(airborne, pads)| (airborne, Some(pads)))?,
            None => (level(), None),
        };
        let commands = mavlink::commands_besides_waypoints(format, speed, extras, scenery.shore.is_some());
        let other_items = match format {
            Format::Qgc => commands,
            Format::Wpl => commands + 1,
            Format::Dji(_) => 0,
        };
        let too_many = || {
            Error::limit(
                format!("{subject} needs over {MAX_ITEMS} mission items at a tolerance of {} m", Number(tolerance)),
                "Raise `tolerance`, or plan with a shorter range.",
            )
        };
        let mut waypoints = waypoints::along(&airborne, tolerance, MAX_ITEMS - other_items).ok_or_else(too_many)?;
        let yaws = match scenery.shore {
            None => extras.camera_yaw.map_or(Vec::new(), |yaw| vec![yaw; waypoints.len() - 1]),
            Some(shore) => {
                let wanted: Vec<_> = waypoints.windows(2).map(|edge| shore.yaw(edge, tolerance)).collect();
                let room = MAX_ITEMS - other_items - waypoints.len();
                let fits = |yaws: &Vec<f64>| yaws.windows(2).filter(|pair| pair[0] != pair[1]).count() <= room;
                match format {
                    Format::Dji(_) => steadied(&wanted, 0.0),
                    _ => LEAST_TURNS.iter().map(|&least| steadied(&wanted, least)).find(fits).ok_or_else(too_many)?,
                }
            }
        };
        if pads.is_some() {
            waypoints.iter_mut().for_each(|waypoint| waypoint.height = millimetres(waypoint.height));
        }
        let fence = extras.fence.map(|distance| fence(&level(), &waypoints, distance, tolerance)).transpose()?;
        let clearing = |way: &WayHome| way.ground + altitude / 2.0;
        let safe = scenery.ways_home.iter().map(clearing).reduce(f64::max);
        Ok(Self {
            waypoints,
            pads: pads.map(|pads| pads.map(millimetres)),
            speed,
            extras,
            fence: fence.unwrap_or_default(),
            yaws,
            // Whole metres, as an autopilot's settings have them.
            safe_return: safe.zip(pads).map(|(safe, [home, _])| (safe - home).ceil()),
            must_climb_to_return: scenery.ways_home.iter().any(|way| way.height < clearing(way)),
        })
    }

    pub fn ends(&self) -> [Waypoint; 2] {
        [self.waypoints[0], self.waypoints[self.waypoints.len() - 1]]
    }

    pub fn comes_home(&self) -> bool {
        Spheroid::WGS84.length(&self.ends().map(|end| end.place)) < SAME_PLACE
    }

    /// The metres from the take-off point up to `height`.
    pub fn above_home(&self, height: f64) -> f64 {
        self.pads.map_or(height, |[home, _]| millimetres(height - home))
    }

    /// The greatest height of the flight, in metres above the take-off point.
    pub fn top(&self) -> f64 {
        self.above_home(self.waypoints.iter().map(|waypoint| waypoint.height).fold(f64::MIN, f64::max))
    }
}

/// The `wanted` yaw of each edge, or the one before if it has none or differs by no more than `least` degrees.
fn steadied(wanted: &[Option<f64>], least: f64) -> Vec<f64> {
    let mut held = wanted.iter().flatten().next().copied().unwrap_or(0.0);
    let hold = |yaw: &Option<f64>| {
        held = yaw.filter(|yaw| wrapped(yaw - held).abs() > least).unwrap_or(held);
        held
    };
    wanted.iter().map(hold).collect()
}

pub fn millimetres(metres: f64) -> f64 {
    (metres * 1000.0).round() / 1000.0 + 0.0
}

/// The path from the top of its climb to the top of its descent, and the heights of the ground below those.
fn airborne(path: &[Coord], heights: &[f64]) -> Result<(Vec<Waypoint>, [f64; 2])> {
    assert_eq!(path.len(), heights.len(), "each vertex has a height");
    let mut line: Vec<Waypoint> =
        path.iter().zip(heights).map(|(&place, &height)| Waypoint { place, height }).collect();
    let [_, highest] = mavlink::ALTITUDES;
    if let Some(wild) = line.iter().find(|at| !(-highest..=highest).contains(&at.height)) {
        return Err(Error::invalid(
            format!("the height {} at {} is outside -{highest} to {highest}", Number(wild.height), Place(wild.place)),
            "Give heights in metres above mean sea level.",
        ));
    }
    line.dedup();
    let rises = |from: &Waypoint, to: &Waypoint| from.place == to.place && from.height < to.height;
    let climb = line.windows(2).take_while(|edge| rises(&edge[0], &edge[1])).count();
    let descent = line.windows(2).rev().take_while(|edge| rises(&edge[1], &edge[0])).count();
    let fault = match (climb, descent) {
        (0, _) => "begin with a vertical climb",
        (_, 0) => "end with a vertical descent",
        _ => return Ok((line[climb..line.len() - descent].to_vec(), [line[0].height, line[line.len() - 1].height])),
    };
    Err(Error::invalid(
        format!("the path has heights but does not {fault}, so it may lie on the ground"),
        Term::GiveProfile,
    ))
}

/// A fence round both the path and the `waypoints`, which may stray from it by `tolerance`.
fn fence(path: &[Waypoint], waypoints: &[Waypoint], distance: f64, tolerance: f64) -> Result<Vec<Coord>> {
    let places = |line: &[Waypoint]| line.iter().map(|waypoint| waypoint.place).collect();
    let finest = (FENCE_THINNING * distance).max(SAME_PLACE);
    // The waypoints stand for the path, unless it can be thinned more finely. Going from coarse to fine,
    // only the last try can fail, and a failure is what takes long.
    let (mut lines, mut stray): (Vec<Vec<Coord>>, _) = (vec![places(waypoints)], tolerance);
    while stray > finest {
        let finer = (stray.min(Spheroid::WGS84.radius()) / 2.0).max(finest);
        let Some(thinned) = waypoints::along(path, finer, MAX_FENCED) else { break };
        lines.truncate(1);
        lines.push(places(&thinned));
        stray = finer;
    }
    let ring = minstation_operations::fence(&lines, distance + stray)?;
    Ok(ring.into_iter().map(waypoints::rounded).collect())
}
