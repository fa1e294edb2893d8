//! A box round the world, such as the one from -180 -90 to 180 90, which masks are cut from.
//!
//! Read as arcs its ring would enclose nothing, since -180 and 180 are one meridian. It means the whole
//! globe, less its holes and less the polar caps that it stops short of.

use super::drawn::SEAM_DEGREES;
use crate::metric::{Bounds, Spheroid};
use crate::{Role, Stroke};
use geo::Coord;

/// A vertex within this share of a turn from a side of the box is on it: 4 cm on Earth.
const ROUNDING: f64 = 1e-9;

/// None unless `shell` is a box that takes in every longitude and the equator. Then the caps that it leaves out, as holes.
pub(super) fn polar_caps(spheroid: &Spheroid, shell: &Stroke) -> Option<Vec<Stroke>> {
    let (Bounds { min, max }, turn) = (Bounds::of(&shell.coords), spheroid.turn());
    let is_at = |value: f64, side: f64| (value - side).abs() <= ROUNDING * turn;
    if shell.role != Role::Shell || max.x - min.x < (1.0 - ROUNDING) * turn || min.y >= 0.0 || max.y <= 0.0 {
        return None;
    }
    let sides = |Coord { x, y }: Coord| [is_at(x, min.x), is_at(x, max.x), is_at(y, min.y), is_at(y, max.y)];
    let mut is_drawn = [false; 4];
    for edge in shell.coords.windows(2).filter(|edge| edge[0] != edge[1]) {
        let (from, to) = (sides(edge[0]), sides(edge[1]));
        is_drawn[(0..4).find(|&side| from[side] && to[side])?] = true;
    }
    let count = (360.0 / SEAM_DEGREES) as usize;
    let cap = |y: f64| {
        let coords = (0..=count).map(|step| Coord { x: min.x + turn * step as f64 / count as f64, y });
        Stroke { role: Role::Hole, coords: coords.collect() }
    };
    let parallels = [min.y, max.y].into_iter().filter(|y| !is_at(y.abs(), 0.25 * turn));
    (is_drawn == [true; 4]).then(|| parallels.map(cap).collect())
}
