//! The highest ground under the straight ways home, which a failsafe may fly from anywhere on a flight.
//!
//! ```text
//!   ·───·───·───·       the flight, with a way home every 20 m
//!    \  |  /  .´
//!     \ | ▲.´           a hill that the flight goes round
//!      home
//! ```
//!
//! Each way stands for those between it and its neighbours too, so it is widened by half of their spacing.
//! The ways overlap, most of all near home. So the terrain is read once, in blocks, and each block serves all the
//! ways that cross it.

mod block;
mod fan;
#[cfg(test)]
mod tests;

use crate::terrain::windows::Index;
use crate::terrain::{EARTH, voids};
use crate::{Clearance, Gap, Terrain, Transform};
use block::Block;
use fan::Fan;
use minstation_geometry::metric::{Metric, Point};
use minstation_geometry::{Coord, Error, Result, interrupt};

/// The most metres of flight from one way to the next.
const SPACING: f64 = 20.0;
/// The most metres of a flight.
const LONGEST: f64 = 10_000_000.0;

/// Places are longitude and latitude, and heights are metres above the sea.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WayHome {
    pub from: Coord,
    /// Of the flight at `from`.
    pub height: f64,
    /// The highest within the width of the way, and no lower than the sea. Ground a few tens of metres farther may count.
    pub ground: f64,
    /// Where that ground is.
    pub at: Coord,
    /// Unknown ground that may be land, and so higher. Only the first that is found is told, on one of the ways.
    pub gap: Option<Gap>,
}

/// The ways to `home` from all along `path`, which is in WGS 84 and has a height for each vertex.
pub fn ways_home(
    path: &[Coord],
    heights: &[f64],
    home: Coord,
    transform: &dyn Transform,
    terrain: &mut dyn Terrain,
    clearance: Clearance,
) -> Result<Vec<WayHome>> {
    let starts = starts(path, heights)?;
    let fan = Fan::new(home, starts.iter().map(|start| start.0), clearance.width + SPACING / 2.0)?;
    let over_sea = |&(point, height): &(Point, f64)| {
        let from = EARTH.coord(point);
        WayHome { from, height, ground: clearance.sea, at: from, gap: None }
    };
    let mut ways: Vec<WayHome> = starts.iter().map(over_sea).collect();

    let index = Index::new(terrain, transform)?;
    let mut voids = voids::Search::new(&index, 0.0, clearance.sea);
    let mut knows_gap = false;
    for (square, crossing) in fan.squares()? {
        interrupt::check();
        let block = Block::read(&fan, square, &index, terrain, clearance)?;
        for (count, &number) in crossing.iter().enumerate() {
            interrupt::poll(count);
            let way = &mut ways[number as usize];
            let mut higher = block.land.iter().take_while(|patch| patch.height > way.ground);
            if let Some(patch) = higher.find(|patch| fan.passes(number, patch)) {
                (way.ground, way.at) = (patch.height, EARTH.coord(fan.point(patch.centre)));
            }
        }
        if !knows_gap && let Some((number, gap)) = block.gap(&fan, &crossing, &index, terrain, &mut voids)? {
            ways[number as usize].gap = Some(gap);
            knows_gap = true;
        }
    }
    Ok(ways)
}

/// The middles of equal pieces of the path, with the heights there.
fn starts(path: &[Coord], heights: &[f64]) -> Result<Vec<(Point, f64)>> {
    let points: Vec<Point> = path.iter().map(|&place| EARTH.point(place)).collect();
    let lengths: Vec<f64> = points.windows(2).map(|edge| EARTH.distance(edge[0], edge[1])).collect();
    let whole: f64 = lengths.iter().sum();
    if whole > LONGEST {
        return Err(too_long());
    }
    let piece = whole / (whole / SPACING).ceil();
    let mut starts = Vec::new();
    let mut before = 0.0;
    for ((edge, ends), length) in points.windows(2).zip(heights.windows(2)).zip(lengths) {
        loop {
            let share = ((starts.len() as f64 + 0.5) * piece - before) / length;
            // A vertical edge gives no number, or an infinite one.
            if !(share.is_finite() && share < 1.0) {
                break;
            }
            interrupt::poll(starts.len());
            starts.push((EARTH.between(edge[0], edge[1], share), ends[0] + (ends[1] - ends[0]) * share));
        }
        before += length;
    }
    Ok(starts)
}

fn too_long() -> Error {
    Error::limit("the flight goes too far to hold its straight ways home against `terrain`", "Fly shorter legs.")
}
