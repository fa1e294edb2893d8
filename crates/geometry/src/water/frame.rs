//! A box on the island's chart that holds every flight up to some range.

use crate::islands::noding::NODING_TOUCHES;
use crate::metric::{Bounds, Chart, Metric, Point};
use crate::shore::Shore;
use geo::Coord;

/// A flight starts and ends on the shore, so it strays by half its length at most. The rest of
/// this share is room for the allowances of the proof.
const STRAY: f64 = 0.505;
/// The least stray, in tolerances, so that the frame and the shore never touch.
const CLEARANCE: f64 = 1e4;
/// The tangent of the angle from a chart's centre at which it ends, unless the island needs more: 85°.
const HORIZON: f64 = 11.4;
/// The plane ends at this many times the island's coordinates, since the tolerance grows with the frame.
const PLANE_HORIZON: f64 = 1e3;
/// An island that is one point at the origin has no tolerance, and still needs a frame with an area.
const LEAST_ROOM: f64 = 1e-50;

/// A side is cut into parts this many times as long as the room round the island, but few against the mesh's vertices.
const SIDE_IN_ROOMS: f64 = 4.0;
const VERTICES_PER_PART: usize = 64;

/// The room round a lake, as a share of its breadth.
const LAKE_ROOM: f64 = 0.1;

pub(super) struct Frame {
    pub chart: Chart,
    min: Coord,
    max: Coord,
    /// The least gap to the island's box, on the chart.
    room: f64,
    /// How far from the shore a flight may get, on the ground.
    pub stray: f64,
    /// The range that the frame holds, which is less than was asked only near the chart's horizon.
    pub charted_range: f64,
    /// Things touch that are this close on the chart.
    pub tolerance: f64,
}

impl Frame {
    pub fn around<M: Metric>(shore: &Shore<M>, range: f64) -> Self {
        if shore.is_lake() {
            return Self::around_lake(shore, range);
        }
        let corners: Vec<Coord> =
            shore.pockets.corners().iter().map(|&corner| shore.ring.flat[corner as usize]).collect();
        Self::around_corners(&shore.metric, shore.chart, &corners, shore.length(), range)
    }

    /// For flights that start and end in the hull of `corners`, on a coast of this `length`.
    pub fn around_corners(metric: &impl Metric, chart: Chart, corners: &[Coord], length: f64, range: f64) -> Self {
        let island = Bounds::of(corners);
        let stray = (STRAY * range).max(CLEARANCE * metric.touch(island.magnitude())).max(LEAST_ROOM);
        let room = stray.min((PLANE_HORIZON * (island.magnitude() + length)).max(LEAST_ROOM));
        let (mut bounds, mut charted_range) = (island.grown(room), if room < stray { room / STRAY } else { range });
        if let Some(spheroid) = metric.as_spheroid() {
            // No angle at the centre is more than the ground between its ends over the polar radius.
            let polar = spheroid.ground(Point::new(0.0, 0.0, 1.0)).z;
            let horizon = HORIZON.max(2.0 * island.magnitude());
            let mut angle = stray / polar;
            charted_range = range;
            bounds = widened(corners, angle, horizon);
            while widened(corners, angle, horizon).magnitude() >= horizon {
                angle = 0.9 * angle.min(2.0);
                charted_range = angle * polar / STRAY;
            }
        }
        let magnitude = bounds.magnitude();
        let [min, max] = [bounds.min, bounds.max].map(|corner| Coord { x: corner.x, y: corner.y });
        let tolerance = chart.scale(metric, NODING_TOUCHES * metric.touch(magnitude), magnitude);
        let room = 0.5 * (bounds.size() - island.size()).x.min((bounds.size() - island.size()).y);
        Self { chart, min, max, room, stray, charted_range, tolerance }
    }

    /// No flight leaves a lake, and all of its water is taken in whatever the range.
    fn around_lake<M: Metric>(shore: &Shore<M>, range: f64) -> Self {
        let lake = Bounds::of(&shore.ring.flat);
        let touch = |magnitude: f64| shore.chart.scale(&shore.metric, shore.metric.touch(magnitude), magnitude);
        let room = (LAKE_ROOM * shore.breadth).max(CLEARANCE * touch(lake.magnitude()));
        let bounds = lake.grown(room);
        let [min, max] = [bounds.min, bounds.max].map(|corner| Coord { x: corner.x, y: corner.y });
        let tolerance = NODING_TOUCHES * touch(bounds.magnitude());
        Self { chart: shore.chart, min, max, room, stray: shore.length(), charted_range: range, tolerance }
    }

    /// Its outline, closed.
    pub fn ring(&self) -> [Coord; 5] {
        let (min, max) = (self.min, self.max);
        [min, Coord { x: max.x, y: min.y }, max, Coord { x: min.x, y: max.y }, min]
    }

    /// A box round all of its ground.
    pub fn window(&self, metric: &impl Metric) -> Bounds {
        self.chart.cover(metric, self.ring().into_iter().map(|corner| self.chart.lift(metric, corner)))
    }

    /// Its outline for a mesh of so many `vertices`. A side that runs close along a long coast gets some
    /// of its own, or all of that coast would be joined to two corners, by slivers that every flight crosses.
    pub fn ring_for_mesh(&self, vertices: usize) -> Vec<Coord> {
        let (corners, mut ring) = (self.ring(), Vec::new());
        for side in corners.windows(2) {
            let along = side[1] - side[0];
            let parts = ((along.x + along.y).abs() / (SIDE_IN_ROOMS * self.room)) as usize;
            let parts = parts.min(vertices / VERTICES_PER_PART).max(1);
            ring.extend((0..parts).map(|part| side[0] + along * (part as f64 / parts as f64)));
        }
        ring.push(corners[0]);
        ring
    }

    /// The part of an edge inside the frame. An end that was cut off is given by its new place.
    pub fn clip(&self, edge: [Point; 2]) -> Option<[Option<Coord>; 2]> {
        // In homogeneous coordinates, so that an edge may come from behind the horizon.
        let [a, b] = edge.map(|point| match self.chart {
            Chart::Plane => Point { z: 1.0, ..point },
            Chart::Gnomonic { east, north, up } => Point::new(east.dot(point), north.dot(point), up.dot(point)),
        });
        let (min, max) = (self.min, self.max);
        let room = |p: Point| [p.x - min.x * p.z, max.x * p.z - p.x, p.y - min.y * p.z, max.y * p.z - p.y];
        // The share that is cut off each end.
        let mut cuts = [0.0_f64; 2];
        for (at_a, at_b) in room(a).into_iter().zip(room(b)) {
            match (at_a < 0.0, at_b < 0.0) {
                (true, true) => return None,
                (true, false) => cuts[0] = cuts[0].max(at_a / (at_a - at_b)),
                (false, true) => cuts[1] = cuts[1].max(at_b / (at_b - at_a)),
                (false, false) => {}
            }
        }
        let moved = |end: Point, other: Point, cut: f64| {
            let point = end + (other - end) * cut;
            Coord { x: (point.x / point.z).clamp(min.x, max.x), y: (point.y / point.z).clamp(min.y, max.y) }
        };
        (cuts[0] + cuts[1] < 1.0)
            .then(|| [(cuts[0] > 0.0).then(|| moved(a, b, cuts[0])), (cuts[1] > 0.0).then(|| moved(b, a, cuts[1]))])
    }
}

/// The box on a gnomonic chart round all that lies within `angle` of a convex polygon, up to `horizon`.
fn widened(corners: &[Coord], angle: f64, horizon: f64) -> Bounds {
    // A line of the chart is a meridian of an axis. The farther a corner is from the axis's
    // equator, the more of those meridians a circle round it spans.
    let limit = |along: f64, across: f64| {
        let cosine = ((1.0 + along * along) / (1.0 + along * along + across * across)).sqrt();
        let turned = along.atan() + (angle.min(std::f64::consts::FRAC_PI_2).sin() / cosine).asin();
        if turned < horizon.atan() { turned.tan() } else { horizon }
    };
    let ends = |&Coord { x, y }: &Coord| {
        [Point::new(limit(x, y), limit(y, x), 0.0), Point::new(-limit(-x, y), -limit(-y, x), 0.0)]
    };
    Bounds::around(corners.iter().flat_map(ends))
}
