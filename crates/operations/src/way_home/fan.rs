//! The ways home on the plane that touches the ground at home, as seen from the Earth's centre. They are straight there.

use super::block::Patch;
use super::too_long;
use crate::terrain::EARTH;
use minstation_geometry::metric::{Metric, Point};
use minstation_geometry::{Coord, Result, interrupt};
use std::collections::BTreeMap;

/// The metres along a side of a square. Over as many, any coordinate system is linear.
pub const SIDE: f64 = 400.0;
/// Up to these metres from home, the plane stretches a width by under a thousandth.
const FARTHEST: f64 = 250_000.0;
const STRETCH: f64 = 1.002;
/// The most pairs of a way and a square that it crosses.
const MAX_CROSSINGS: usize = 50_000_000;

/// Its column and its row.
pub type Square = (i32, i32);

pub struct Fan {
    home: Point,
    east: Point,
    north: Point,
    /// The direction of each way from home, as a unit vector, and its length.
    ways: Vec<(Coord, f64)>,
    /// The metres to each side of a way that count as under it.
    reach: f64,
}

impl Fan {
    pub fn new(home: Coord, starts: impl Iterator<Item = Point>, reach: f64) -> Result<Self> {
        let (sin, cos) = home.x.to_radians().sin_cos();
        let east = Point::new(-sin, cos, 0.0);
        let home = EARTH.point(home);
        let up = EARTH.normal(home);
        let north = up.cross(east);
        let way = |start: Point| {
            if EARTH.squared_chord(home, start) > FARTHEST * FARTHEST {
                return Err(too_long());
            }
            let offset = start * (home.dot(up) / start.dot(up)) - home;
            let offset = Coord { x: offset.dot(east), y: offset.dot(north) };
            let length = offset.x.hypot(offset.y);
            Ok((if length > 0.0 { offset / length } else { Coord { x: 1.0, y: 0.0 } }, length))
        };
        Ok(Self { home, east, north, ways: starts.map(way).collect::<Result<_>>()?, reach: reach * STRETCH })
    }

    /// The point of the ground that is so many metres east and north of home, on the plane.
    pub fn point(&self, offset: Coord) -> Point {
        EARTH.ground(self.home + self.east * offset.x + self.north * offset.y)
    }

    /// Each square within reach of some ways, with their numbers.
    pub fn squares(&self) -> Result<BTreeMap<Square, Vec<u32>>> {
        let spanned = |a: f64, b: f64| {
            ((a.min(b) - self.reach) / SIDE).floor() as i32..=((a.max(b) + self.reach) / SIDE).floor() as i32
        };
        let mut squares: BTreeMap<Square, Vec<u32>> = BTreeMap::new();
        let mut crossings = 0;
        for (number, &(direction, length)) in (0..).zip(&self.ways) {
            interrupt::check();
            let end = direction * length;
            for column in spanned(0.0, end.x) {
                let sides = [f64::from(column) * SIDE - self.reach, f64::from(column + 1) * SIDE + self.reach];
                let shares = if end.x == 0.0 { [0.0, 1.0] } else { sides.map(|x| (x / end.x).clamp(0.0, 1.0)) };
                for row in spanned(shares[0] * end.y, shares[1] * end.y) {
                    squares.entry((column, row)).or_default().push(number);
                    crossings += 1;
                }
            }
            if crossings > MAX_CROSSINGS {
                return Err(too_long());
            }
        }
        Ok(squares)
    }

    /// Does the patch meet the rectangle that holds all within reach of this way?
    #[inline]
    pub fn passes(&self, number: u32, patch: &Patch) -> bool {
        let (along, length) = self.ways[number as usize];
        let across = Coord { x: -along.y, y: along.x };
        let dot = |a: Coord, b: Coord| a.x * b.x + a.y * b.y;
        let offset = patch.centre - along * (length / 2.0);
        let [first, second] = patch.half_sides;
        // Two convex shapes meet unless a side of one of them parts them.
        let overlaps_on = |axis: Coord| {
            let way = (length / 2.0 + self.reach) * dot(along, axis).abs() + self.reach * dot(across, axis).abs();
            dot(offset, axis).abs() <= way + dot(first, axis).abs() + dot(second, axis).abs()
        };
        overlaps_on(across)
            && overlaps_on(along)
            && patch.half_sides.iter().all(|side| overlaps_on(Coord { x: -side.y, y: side.x }))
    }
}
