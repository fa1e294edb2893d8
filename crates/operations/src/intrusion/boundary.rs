//! The edges of one zone or of the airspace in an index, and which points they close to flight.

use super::airspace;
use super::surface::{Boxed, FARTHEST, Surface, Window, boxed, wrapped};
use minstation_geometry::metric::{Metric, Point};
use minstation_geometry::{Coord, Figure, Ground, Role, Stroke, interrupt};
use rstar::{AABB, RTree};
use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};

/// On the spheroid an edge is halved until it is at most this share of the radius, so that it fits on any chart near it.
const LONGEST: f64 = 0.125;
/// The degrees within which a vertex is on a side of a box round the world.
const ON_SIDE: f64 = 1e-6;
/// A parallel is drawn with as many as a plan gives it.
const PARALLEL_VERTICES: usize = 7200;
/// Areas of an airspace that are nearer than this share of the slack touch.
const SEAM: f64 = 1.0 / 64.0;

/// A point is an edge of no length.
pub struct Edge {
    pub ends: [Point; 2],
    keys: [Coord; 2],
    /// The number of the polygon that it bounds.
    polygon: Option<usize>,
    /// Of an airspace: the parts that have airspace on one side only.
    exposed: OnceCell<Vec<[Point; 2]>>,
}

pub struct Boundary {
    pub surface: Surface,
    edges: Vec<Edge>,
    boxes: RTree<Boxed>,
    /// How many edges each ring, line or point has, by its first.
    lines: BTreeMap<usize, usize>,
    /// The polygons that hold the north pole, where every ray ends.
    polar: BTreeSet<usize>,
    /// For an airspace, the width of a gap that is only a seam between its areas.
    seam: Option<f64>,
}

impl Boundary {
    pub fn new(surface: Surface, figure: &Figure, is_airspace: bool, slack: f64) -> Self {
        let seam = is_airspace.then_some(SEAM * slack);
        let mut boundary = Self {
            surface,
            edges: Vec::new(),
            boxes: RTree::new(),
            lines: BTreeMap::new(),
            polar: BTreeSet::new(),
            seam,
        };
        let joined = (is_airspace && surface.is_round()).then(|| airspace::joined_as_drawn(&figure.strokes));
        figure.points.iter().for_each(|&point| boundary.add_line(&[point], None));
        let mut polygon = 0;
        for stroke in joined.as_ref().unwrap_or(&figure.strokes) {
            polygon += usize::from(stroke.role == Role::Shell);
            if stroke.role == Role::Line {
                boundary.add_line(&stroke.coords, None);
            } else if let Some(parallels) = polar_parallels(surface, stroke) {
                toggle(&mut boundary.polar, polygon);
                parallels.into_iter().for_each(|y| boundary.add_line(&parallel(surface, y), Some(polygon)));
            } else {
                boundary.add_line(&stroke.coords, Some(polygon));
            }
        }
        let bounds = |(number, edge): (usize, &Edge)| boxed(surface.round_edge(edge.keys), number);
        boundary.boxes = RTree::bulk_load(boundary.edges.iter().enumerate().map(bounds).collect());
        boundary
    }

    /// No fewer than the edges that `figure` would get.
    pub fn size_of(surface: Surface, figure: &Figure) -> usize {
        let pieces = |edge: &[Coord]| {
            let degrees = (edge[1] - edge[0]) * surface.degrees();
            let arc = (degrees.x.abs() + degrees.y.abs()).min(180.0).to_radians();
            if surface.is_round() { (2.0 * arc / LONGEST).ceil().max(1.0) as usize } else { 1 }
        };
        let size = |stroke: &Stroke| match polar_parallels(surface, stroke) {
            Some(parallels) => parallels.len() * PARALLEL_VERTICES,
            None => 1 + stroke.coords.windows(2).map(pieces).sum::<usize>(),
        };
        figure.points.len() + figure.strokes.iter().map(size).sum::<usize>()
    }

    fn add_line(&mut self, line: &[Coord], polygon: Option<usize>) {
        let surface = self.surface;
        let first = self.edges.len();
        let vertex = |coord: Coord| (surface.point(coord), surface.key(coord));
        let is_open = line.len() == 1 || (polygon.is_some() && line.first() != line.last());
        let mut ahead: Vec<_> =
            line.iter().chain(line.first().filter(|_| is_open)).rev().map(|&at| vertex(at)).collect();
        let Some(mut from) = ahead.pop() else { return };
        while let Some(&to) = ahead.last() {
            interrupt::poll(self.edges.len());
            if let Some(middle) = middle_of_long_edge(surface, from, to) {
                ahead.push(vertex(middle));
                continue;
            }
            let exposed = OnceCell::new();
            self.edges.push(Edge { ends: [from.0, to.0], keys: [from.1, to.1], polygon, exposed });
            from = to;
            ahead.pop();
        }
        self.lines.insert(first, self.edges.len() - first);
        // A ring round the globe holds the nearer pole.
        if let Some(polygon) = polygon.filter(|_| surface.is_round()) {
            let turns =
                self.edges[first..].iter().map(|edge| (wrapped(edge.keys[1].x - edge.keys[0].x), edge.keys[0].y));
            let (turn, north) = turns.fold((0.0, 0.0), |sum, (turn, y)| (sum.0 + turn, sum.1 + turn * y));
            if turn.abs() > 180.0 && north / turn > 0.0 {
                toggle(&mut self.polar, polygon);
            }
        }
    }

    pub fn edges_in(&self, window: Window) -> impl Iterator<Item = &Edge> {
        self.surface.meeting(&self.boxes, window).into_iter().map(|number| &self.edges[number])
    }

    /// For each ring, line and point that starts in `window`, the middles of two of its chords. A straight line through
    /// the middle of a chord parts its ends, and so crosses the ring.
    pub fn landmarks(&self, window: Window) -> impl Iterator<Item = Coord> {
        let firsts = self.surface.meeting(&self.boxes, window).into_iter();
        firsts.filter_map(|first| self.lines.get(&first).map(|&count| &self.edges[first..first + count])).flat_map(
            |line| {
                let last = line.len() - 1;
                let chords = [(0, last / 2), (line.len() / 4, 3 * last / 4)];
                chords.map(|(from, to)| {
                    self.surface.coord(self.surface.between(line[from].ends[0], line[to].ends[1], 0.5))
                })
            },
        )
    }

    /// The parts of an edge that no flight crosses.
    pub fn walls<'e>(&self, edge: &'e Edge) -> &'e [[Point; 2]] {
        let Some(seam) = self.seam else { return std::slice::from_ref(&edge.ends) };
        let window = || self.surface.widened(self.surface.round_edge(edge.keys), seam);
        edge.exposed.get_or_init(|| airspace::exposed(self, edge.ends, window(), seam))
    }

    /// Is `point` in the zone, or outside the airspace?
    pub fn closes(&self, point: Point) -> bool {
        let Some(seam) = self.seam else { return self.holds(point) };
        // No seam runs through all three of these.
        let chart = self.surface.chart(point);
        let beside = |at: (f64, f64)| self.surface.lifted(&chart, Coord::from(at) * seam);
        !(self.holds(point) || self.holds(beside((1.0, 0.0))) || self.holds(beside((0.0, 1.0))))
    }

    /// Does a ray to the north cross the rings of some polygon an odd number of times?
    pub fn holds(&self, point: Point) -> bool {
        let surface = self.surface;
        let key = surface.key(surface.coord(point));
        // The boxes' own longitudes are rounded, where they run on past the antimeridian.
        let hair = if surface.is_round() { 1e-9 } else { 0.0 };
        let mut odd = self.polar.clone();
        for edge in self.edges_in(AABB::from_corners([key.x - hair, key.y], [key.x + hair, FARTHEST])) {
            let Some(polygon) = edge.polygon else { continue };
            let [from, to] = edge.keys;
            let wraps = surface.is_round() && !(-180.0..180.0).contains(&(to.x - from.x));
            let is_eastward = (to.x > from.x) != wraps;
            // An edge along a pole has no length, but may pass any number of meridians.
            let is_north = || match edge.ends {
                [a, b] if a == b => from.y > key.y,
                [a, b] => surface.is_left(a, b, point) != is_eastward,
            };
            if ((from.x <= key.x) != (to.x <= key.x)) != wraps && is_north() {
                toggle(&mut odd, polygon);
            }
        }
        !odd.is_empty()
    }
}

fn toggle(set: &mut BTreeSet<usize>, member: usize) {
    if !set.remove(&member) {
        set.insert(member);
    }
}

/// Each end is a point with its key.
fn middle_of_long_edge(surface: Surface, from: (Point, Coord), to: (Point, Coord)) -> Option<Coord> {
    let Ground::Spheroid(spheroid) = surface.0 else { return None };
    if (to.0 - from.0).norm() <= LONGEST * spheroid.radius() {
        return None;
    }
    // Between two antipodes every way is the shortest, so it goes as it is drawn.
    let are_antipodes = (from.0 + to.0).norm() < 1e-6 * spheroid.radius();
    Some(if are_antipodes { (from.1 + to.1) / (2.0 * surface.degrees()) } else { spheroid.coord(from.0 + to.0) })
}

/// None unless `shell` is a box round the world, which read as arcs would enclose nothing. Then the latitudes
/// of the polar caps that it leaves out.
fn polar_parallels(surface: Surface, shell: &Stroke) -> Option<Vec<f64>> {
    if shell.role != Role::Shell || !surface.is_round() {
        return None;
    }
    let corners: Vec<[f64; 2]> = shell.coords.iter().map(|&coord| (coord * surface.degrees()).into()).collect();
    let bounds = AABB::from_points(&corners);
    let ([west, south], [east, north]) = (bounds.lower(), bounds.upper());
    let is_on_a_side =
        |&[x, y]: &[f64; 2]| [x - west, east - x, y - south, north - y].iter().any(|&away| away <= ON_SIDE);
    if east - west < 360.0 - ON_SIDE || south >= 0.0 || north <= 0.0 || !corners.iter().all(is_on_a_side) {
        return None;
    }
    Some([south, north].into_iter().filter(|y| y.abs() < 90.0 - ON_SIDE).collect())
}

fn parallel(surface: Surface, y: f64) -> Vec<Coord> {
    let longitudes = (0..PARALLEL_VERTICES).map(|vertex| 360.0 * vertex as f64 / PARALLEL_VERTICES as f64);
    longitudes.map(|x| Coord { x, y } / surface.degrees()).collect()
}
