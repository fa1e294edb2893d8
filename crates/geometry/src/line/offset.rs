//! A closed walk, moved to its left by a distance on the ground.
//!
//! The result is the *raw offset curve* of Chen and McMains, "Polygon Offsetting by Computing Winding
//! Numbers" (2005): each edge moved sideways, an arc round each cape, and a detour through the vertex at
//! each inner corner. It may cross itself, and it winds round just the points that the walk encloses or
//! comes near. `geo`'s buffer works only in the plane, and no one projection keeps a large island within 2%.
//!
//! | step | adds at most |
//! |---|---|
//! | all is drawn a little wide, for rounding | 0.1% |
//! | small bays are closed first, or the curve would cross itself once for each pair of their edges | 0.5% |
//! | an arc is drawn outside its circle | 1.14% |

use crate::error::{Error, Number, Result};
use crate::metric::{Metric, Point};
use crate::{Limits, Term, interrupt, wording};
use std::f64::consts::TAU;

/// No point of the outline is farther from the walk than this many times the distance, and none is nearer than it.
pub(crate) const WIDEST: f64 = 1.02;
const SPARE: f64 = 1.001;
/// The widest mouth that is closed, as a share of the distance.
const MOUTH: f64 = 0.2;
/// The most that an arc turns at one vertex, in radians.
const ARC_STEP: f64 = 0.3;
/// A vertex this share of the distance from the one before is left out, as its edge has no sure direction.
const SHORTEST_EDGE: f64 = 1e-5;
/// Where a walk all but turns back, rounding cannot tell a spike from a slit. This is the cosine of such a turn.
const TURNING_BACK: f64 = -0.999;
/// On a spheroid, edges are cut to this share of its radius, since no arc is parallel to another for long.
const LONGEST_EDGE: f64 = 0.02;
/// The greatest distance, as a share of a spheroid's radius.
const FARTHEST: f64 = 0.1;

/// Refuses a distance that cannot be drawn to within [`WIDEST`], among coordinates up to `magnitude`.
pub(crate) fn check_distance(metric: &impl Metric, name: &str, distance: f64, magnitude: f64) -> Result<()> {
    let least = metric.touch(magnitude) / SHORTEST_EDGE / 100.0;
    let most = metric.as_spheroid().map_or(1e50, |ground| FARTHEST * ground.radius() / ground.stretch().powi(2));
    if distance == 0.0 || (least..=most).contains(&distance) {
        return Ok(());
    }
    let [least, most] = [least, most].map(|bound| Number(format!("{bound:.1e}").parse().unwrap_or(bound)));
    Err(Error::invalid(
        format!(
            "`{name}` is {}, but on this coast it can be drawn only from about {least} to {most}",
            Number(distance)
        ),
        wording![format!("Give `{name}` "), Term::LengthUnit, ", or 0 for none."],
    ))
}

fn up(metric: &impl Metric, at: Point) -> Point {
    metric.as_spheroid().map_or(Point::new(0.0, 0.0, 1.0), |ground| ground.normal(at))
}

/// The level unit vector that points to the left of an edge, at one of its points.
fn left_of(metric: &impl Metric, [a, b]: [Point; 2], at: Point) -> Point {
    let up = up(metric, at);
    let across = if metric.as_spheroid().is_some() { a.cross(b - a) } else { up.cross(b - a) };
    (across - up * across.dot(up)).unit()
}

/// The point about `distance` to the left of a point of an edge, which has some length.
pub(crate) fn moved_left(metric: &impl Metric, edge: [Point; 2], at: Point, distance: f64) -> Point {
    metric.ground(at + left_of(metric, edge, at) * distance)
}

/// How a walk turns at a vertex.
struct Bend {
    /// To the left of the edge that arrives.
    left: Point,
    /// Of the turn, which is to the left where the sine is positive.
    sin: f64,
    cos: f64,
}

impl Bend {
    fn new(metric: &impl Metric, [a, b, c]: [Point; 3]) -> Self {
        let (left, onward) = (left_of(metric, [a, b], b), left_of(metric, [b, c], b));
        Self { left, sin: left.cross(onward).dot(up(metric, b)), cos: left.dot(onward) }
    }

    fn is_inner_corner(&self) -> bool {
        self.sin >= 0.0 && self.cos > TURNING_BACK
    }
}

/// The closed curve `distance` to the left of a closed `walk`. A line is walked out and back, and a point is a walk too.
pub(super) fn offset(metric: &impl Metric, walk: &[Point], distance: f64, limits: &Limits) -> Result<Vec<Point>> {
    let walk = without_small_bays(metric, walk, distance);
    // The curve is drawn on the plane that touches the ground at each vertex, and then seen from the centre.
    let radius = metric.as_spheroid().map_or(distance, |ground| ground.radius() * (distance / ground.radius()).tan());
    let (radius, mut curve) = (SPARE * radius, Vec::with_capacity(2 * walk.len()));
    for (index, &vertex) in walk.iter().enumerate() {
        interrupt::poll(index);
        let (before, after) = (walk[(index + walk.len() - 1) % walk.len()], walk[(index + 1) % walk.len()]);
        let up = up(metric, vertex);
        let bend = match walk.len() {
            1 => Bend { left: any_level_direction(up), sin: f64::MIN_POSITIVE, cos: 1.0 },
            _ => Bend::new(metric, [before, vertex, after]),
        };
        let toward = |angle: f64, reach: f64| {
            let (sin, cos) = angle.sin_cos();
            metric.ground(vertex + (bend.left * cos + up.cross(bend.left) * sin) * reach)
        };
        // Where the moved edges of a turn by `angle` meet.
        let mitre = |from: f64, angle: f64| toward(from + 0.5 * angle, radius / (0.5 * angle).cos());
        let angle = bend.sin.atan2(bend.cos);
        if walk.len() == 1 || !bend.is_inner_corner() {
            let turn = if angle > 0.0 { TAU - angle } else { -angle };
            let steps = (turn / ARC_STEP).ceil().max(1.0);
            curve.extend((0..steps as usize).map(|step| mitre(-turn / steps * step as f64, -turn / steps)));
        } else if [before, after]
            .iter()
            .all(|&end| metric.squared_chord(vertex, end).sqrt() >= radius * (0.5 * angle).tan().max(bend.sin))
        {
            // Both edges are long enough to cover the loop that the detour would make.
            curve.push(mitre(0.0, angle));
        } else {
            curve.extend([toward(0.0, radius), vertex, toward(angle, radius)]);
        }
        limits.admit_vertices(curve.len(), "vertices in a line at the standoff or the margin")?;
    }
    curve.push(curve[0]);
    Ok(curve)
}

fn any_level_direction(up: Point) -> Point {
    up.cross(if up.x.abs() < 0.5 { Point::new(1.0, 0.0, 0.0) } else { Point::new(0.0, 1.0, 0.0) }).unit()
}

/// The vertices of a closed walk, once each, less those of bays with a narrow mouth. As in Graham's
/// scan, an inner corner goes when its neighbours are close, which may expose the one before it.
fn without_small_bays(metric: &impl Metric, walk: &[Point], distance: f64) -> Vec<Point> {
    let is_within = |a: Point, b: Point, share: f64| metric.squared_chord(a, b) <= (share * distance).powi(2);
    let longest = metric.as_spheroid().map_or(f64::INFINITY, |ground| LONGEST_EDGE * ground.radius());
    let onward = walk.windows(2).flat_map(|edge| {
        let pieces = (metric.squared_chord(edge[0], edge[1]).sqrt() / longest).ceil().max(1.0);
        (1..=pieces as usize).map(move |piece| metric.between(edge[0], edge[1], piece as f64 / pieces))
    });
    let mut kept = vec![walk[0]];
    for (index, point) in onward.enumerate() {
        interrupt::poll(index);
        while let [.., before, corner] = kept[..]
            && is_within(before, point, MOUTH)
            && !is_within(corner, point, SHORTEST_EDGE)
            && Bend::new(metric, [before, corner, point]).is_inner_corner()
        {
            kept.pop();
        }
        if !is_within(kept[kept.len() - 1], point, SHORTEST_EDGE) {
            kept.push(point);
        }
    }
    while kept.len() > 1 && is_within(kept[kept.len() - 1], kept[0], SHORTEST_EDGE) {
        kept.pop();
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flights::test_shores::{flower, scribble, shore};
    use crate::line::{Curve, Feet, by_edge, within};
    use crate::metric::{Plane, Spheroid};
    use fastrand::Rng;

    fn check<M: Metric>(metric: M, random: &mut Rng) {
        let ring = shore(metric, if random.u8(..4) == 0 { flower(random) } else { scribble(random) });
        let standoff = ring.hull_length().min(3e6) * 0.1_f64.powf(0.8 + 2.5 * random.f64());
        let coast = Curve { ring: &ring, side: None };
        let (line, _) = coast.grown(standoff, &Limits::DEFAULT).unwrap();
        let cells: [_; 2] = Default::default();
        let (on_shore, on_line) =
            (Feet::new(coast, &cells[0]), Feet::new(Curve { ring: &line, side: None }, &cells[1]));
        for piece in by_edge(on_line.curve.span()) {
            for share in [0.0, 0.3, 0.5] {
                let distance = on_shore.nearest(line.point(within(piece, share))).distance / standoff;
                assert!((1.0..=WIDEST).contains(&distance), "{distance} at {standoff}");
            }
        }
        assert!(ring.ring.points.iter().all(|&vertex| on_line.nearest(vertex).distance >= standoff));
    }

    #[test]
    fn a_grown_line_keeps_its_distance_on_the_ground() {
        let mut random = Rng::with_seed(23);
        (0..300).for_each(|_| check(Plane, &mut random));
        (0..150).for_each(|_| check(Spheroid::WGS84, &mut random));
    }
}
