//! From a path to what every format is written from.

use super::waypoints::{self, Waypoint};
use super::{Extras, Format, Missions, mavlink};
use geo::Coord;
use minstation_geometry::metric::{Metric, Spheroid};
use minstation_geometry::{Error, Number, Place, Result, Term};

/// What the smallest flight controllers hold.
const MAX_ITEMS: usize = 500;
/// Places fewer metres apart than this are one pad. Two spellings of a place may round a centimetre apart.
const SAME_PLACE: f64 = 0.05;
/// The share of its distance that a fence may gain by being drawn round a thinned path.
const FENCE_THINNING: f64 = 0.01;
/// The most vertices of a path that a fence is drawn round, which bounds its work.
const MAX_FENCED: usize = 2 * MAX_ITEMS;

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
}

impl Flight {
    /// `subject` names the path in a refusal.
    pub fn new(missions: &Missions, subject: &str, path: &[Coord], heights: Option<&[f64]>) -> Result<Self> {
        let &Missions { format, altitude, speed, tolerance, extras, .. } = missions;
        path.iter().try_for_each(|&coord| Spheroid::WGS84.check(coord))?;
        let level = || path.iter().map(|&place| Waypoint { place, height: altitude }).collect::<Vec<_>>();
        let (airborne, pads) = match heights {
            Some(heights) => airborne(path, heights).map(|(airborne, pads)| (airborne, Some(pads)))?,
            None => (level(), None),
        };
        let commands = mavlink::commands_besides_waypoints(format, speed, extras);
        let other_items = match format {
            Format::Qgc => commands,
            Format::Wpl => commands + 1,
            Format::Dji(_) => 0,
        };
        let mut waypoints = waypoints::along(&airborne, tolerance, MAX_ITEMS - other_items).ok_or_else(|| {
            Error::limit(
                format!("{subject} needs over {MAX_ITEMS} mission items at a tolerance of {} m", Number(tolerance)),
                "Raise `tolerance`, or plan with a shorter range.",
            )
        })?;
        if pads.is_some() {
            waypoints.iter_mut().for_each(|waypoint| waypoint.height = millimetres(waypoint.height));
        }
        let fence = extras.fence.map(|distance| fence(&level(), &waypoints, distance, tolerance)).transpose()?;
        Ok(Self {
            waypoints,
            pads: pads.map(|pads| pads.map(millimetres)),
            speed,
            extras,
            fence: fence.unwrap_or_default(),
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

    /// For a return, in metres above the take-off point: the greatest height of the flight, which clears all that it passes.
    pub fn return_height(&self) -> f64 {
        self.above_home(self.waypoints.iter().map(|waypoint| waypoint.height).fold(f64::MIN, f64::max))
    }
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
