//! Which way a camera must look to see the shore, on each edge of a flight.
//!
//! It looks at the nearest point of the shore. A flight along the very shoreline has that straight below it, and
//! looks to the land's side. An edge has one angle, which is the one that serves most of its length.

use super::waypoints::Waypoint;
use crate::edges::wrapped;
use geo::Coord;
use minstation_geometry::metric::{Metric, Point, Spheroid};
use minstation_geometry::{Error, Figure, Result, Role, Side, Stroke, interrupt};
use rstar::{AABB, PointDistance, RTree, RTreeObject};

const EARTH: Spheroid = Spheroid::WGS84;
/// The most metres between the places of an edge from which the shore is sought.
const SPACING: f64 = 30.0;
/// Within these metres of the shore, besides the tolerance, a flight is straight above it.
const ABOVE: f64 = 2.0;
/// Half of a wide lens's view, in degrees.
const IN_VIEW: f64 = 40.0;
/// The most metres of a piece of shore, so that its chord keeps within 2 m of the ground.
const LONGEST_PIECE: f64 = 10_000.0;

/// What a camera looks at.
pub struct Shoreline(RTree<Piece>);

/// It has the land on its right. Both ends are one for a point.
struct Piece([Point; 2]);

impl Shoreline {
    /// `shore` is in WGS 84. Only the part that may be the nearest to flights through these `places` is kept.
    pub fn new(shore: &Figure, water: Side, places: &[Coord]) -> Result<Self> {
        shore.coords().try_for_each(|coord| EARTH.check(coord))?;
        let points = shore.points.iter().map(|&place| Piece([EARTH.point(place); 2]));
        let mut pieces: Vec<Piece> = points.chain(shore.strokes.iter().flat_map(|own| pieces(own, water))).collect();
        if pieces.is_empty() {
            return Err(Error::invalid(
                "`shore` is empty, so the camera has nothing to look at",
                "Pass the coast that the path was planned for.",
            ));
        }
        if let Some(&first) = places.first() {
            let centre = EARTH.point(first);
            let squared_radius = places.iter().map(|&place| EARTH.squared_chord(centre, EARTH.point(place)));
            let nearest = pieces.iter().map(|piece| piece.distance_2(&array(centre))).fold(f64::MAX, f64::min);
            let reach = nearest.sqrt() + 2.0 * squared_radius.fold(0.0, f64::max).sqrt() + SPACING;
            pieces.retain(|piece| piece.distance_2(&array(centre)) <= reach * reach);
        }
        interrupt::check();
        Ok(Self(RTree::bulk_load(pieces)))
    }

    /// The degrees to the right of the course. None on a vertical edge.
    pub(super) fn yaw(&self, edge: &[Waypoint], tolerance: f64) -> Option<f64> {
        interrupt::check();
        let [from, to] = [edge[0].place, edge[1].place].map(|place| EARTH.point(place));
        let count = (EARTH.distance(from, to) / SPACING).ceil();
        let look = |sample: usize| {
            let at = EARTH.between(from, to, (sample as f64 + 0.5) / count);
            let up = EARTH.normal(at);
            let piece = self.0.nearest_neighbor(array(at))?;
            let sight = piece.nearest(at) - at;
            let is_above = sight.dot(sight) - sight.dot(up).powi(2) <= (tolerance + ABOVE).powi(2);
            let sight = if is_above { (piece.0[1] - piece.0[0]).cross(up) } else { sight };
            let ahead = to - from;
            Some(sight.dot(ahead.cross(up)).atan2(sight.dot(ahead) - sight.dot(up) * ahead.dot(up)).to_degrees())
        };
        let yaws: Vec<f64> = (0..count as usize).filter_map(look).collect();
        let in_view = |aim: f64| yaws.iter().map(move |yaw| wrapped(yaw - aim)).filter(|off| off.abs() <= IN_VIEW);
        let best = yaws.iter().copied().max_by_key(|&aim| in_view(aim).count())?;
        let middle = best + in_view(best).sum::<f64>() / in_view(best).count() as f64;
        Some(wrapped(middle).round() + 0.0)
    }
}

fn pieces(Stroke { role, coords }: &Stroke, water: Side) -> Vec<Piece> {
    let mut points: Vec<Point> = Vec::with_capacity(coords.len());
    for (count, &coord) in coords.iter().enumerate() {
        interrupt::poll(count);
        let to = EARTH.point(coord);
        if let Some(&from) = points.last() {
            let cuts = (EARTH.squared_chord(from, to).sqrt() / LONGEST_PIECE).ceil();
            points.extend((1..cuts as usize).map(|cut| EARTH.between(from, to, cut as f64 / cuts)));
        }
        points.push(to);
    }
    let has_land_on_left = if coords.first() == coords.last() {
        let origin = points[0];
        let area = points.windows(2).map(|edge| (edge[0] - origin).cross(edge[1] - origin).dot(origin));
        let holds_land = (*role == Role::Hole) == (water == Side::Inside);
        (area.sum::<f64>() > 0.0) == holds_land
    } else {
        water == Side::Right
    };
    if has_land_on_left {
        points.reverse();
    }
    points.dedup_by_key(|point| array(*point));
    points.resize(points.len().max(2), points[0]);
    let pieces = points.windows(2).map(|edge| Piece([edge[0], edge[1]]));
    // An edge between two antipodes has no track.
    pieces.filter(|piece| piece.0.iter().all(|end| end.dot(*end).is_finite())).collect()
}

fn array(point: Point) -> [f64; 3] {
    [point.x, point.y, point.z]
}

impl Piece {
    fn nearest(&self, point: Point) -> Point {
        let [from, to] = self.0;
        let along = to - from;
        let share = (point - from).dot(along) / along.dot(along);
        if share > 0.0 { from + along * share.min(1.0) } else { from }
    }
}

impl RTreeObject for Piece {
    type Envelope = AABB<[f64; 3]>;

    fn envelope(&self) -> Self::Envelope {
        AABB::from_corners(array(self.0[0]), array(self.0[1]))
    }
}

impl PointDistance for Piece {
    fn distance_2(&self, &[x, y, z]: &[f64; 3]) -> f64 {
        let point = Point::new(x, y, z);
        let sight = self.nearest(point) - point;
        sight.dot(sight)
    }
}
