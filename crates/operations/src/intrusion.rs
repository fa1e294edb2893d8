//! Where a flight with heights is inside a zone or its margin, from the zone's bottom up.
//!
//! Each step of the flight, from one [`Fix`] to the next, is held against the zone's edges, so a zone between two
//! waypoints is found however thin it is. A step counts whole, and at its higher end.

use crate::Fix;
use crate::terrain::EARTH;
use geo::{Distance, Euclidean};
use minstation_geometry::metric::Metric;
use minstation_geometry::{Coord, Figure, Role, interrupt};
use rstar::primitives::{GeomWithData, Line, Rectangle};
use rstar::{AABB, RTree};
use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

/// A degree of latitude is no shorter than these metres, nor one of longitude over the cosine of its latitude.
const LEAST_DEGREE: f64 = 110_574.0;

/// In metres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bottom {
    /// Above the ground or the water straight below the flight.
    AboveGround(f64),
    AboveSea(f64),
}

impl Bottom {
    fn is_reached(self, from: &Fix, to: &Fix) -> bool {
        let bottom = match self {
            Self::AboveGround(metres) => metres + from.ground.min(to.ground),
            Self::AboveSea(metres) => metres,
        };
        let is_below = from.height.max(to.height) < bottom;
        !is_below
    }
}

/// An edge or a point, with the number of its polygon if it bounds one.
type Edge = GeomWithData<Line<[f64; 2]>, Option<usize>>;

struct Volume<'a> {
    figure: &'a Figure,
    bottom: Bottom,
    /// Most zones are far from every flight, and never need theirs.
    edges: OnceCell<RTree<Edge>>,
}

/// Zones that flights are held against. Their edges are straight in degrees, as published zones' are.
pub struct Volumes<'a> {
    volumes: Vec<Volume<'a>>,
    boxes: RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>,
    margin: f64,
}

impl<'a> Volumes<'a> {
    /// The figures are in WGS 84, and `margin` is metres to the side.
    pub fn new(zones: impl Iterator<Item = (&'a Figure, Bottom)>, margin: f64) -> Self {
        let volumes: Vec<_> = zones.map(|(figure, bottom)| Volume { figure, bottom, edges: OnceCell::new() }).collect();
        let bounds = |(number, volume): (usize, &Volume)| {
            interrupt::poll(number);
            let corners: Vec<[f64; 2]> = volume.figure.coords().map(Into::into).collect();
            (!corners.is_empty()).then(|| GeomWithData::new(Rectangle::from_aabb(AABB::from_points(&corners)), number))
        };
        let boxes = RTree::bulk_load(volumes.iter().enumerate().filter_map(bounds).collect());
        Self { volumes, boxes, margin }
    }

    /// For each zone that the flight enters, by its place in the list, the runs of steps that are in it.
    /// A step has the index of the fix that it starts at.
    pub fn intrusions(&self, trace: &[Fix]) -> BTreeMap<usize, Vec<Range<usize>>> {
        let mut found: BTreeMap<usize, Vec<Range<usize>>> = BTreeMap::new();
        if self.volumes.is_empty() {
            return found;
        }
        for (index, ends) in trace.windows(2).enumerate() {
            interrupt::poll(index);
            for step in Step::spellings(&ends[0], &ends[1], self.margin) {
                for number in self.boxes.locate_in_envelope_intersecting(step.surroundings).map(|own| own.data) {
                    let volume = &self.volumes[number];
                    if volume.bottom.is_reached(&ends[0], &ends[1]) && volume.meets(&step, self.margin) {
                        let runs = found.entry(number).or_default();
                        match runs.last_mut() {
                            Some(run) if run.end >= index => run.end = index + 1,
                            _ => runs.push(index..index + 1),
                        }
                    }
                }
            }
        }
        found
    }
}

/// In degrees.
struct Step {
    from: Coord,
    to: Coord,
    /// The metres in a degree each way, rounded down.
    scale: Coord,
    surroundings: AABB<[f64; 2]>,
}

impl Step {
    /// A zone's longitudes may differ from the flight's by a turn.
    fn spellings(from: &Fix, to: &Fix, margin: f64) -> [Self; 3] {
        let from = EARTH.coord(from.point);
        let mut to = EARTH.coord(to.point);
        to.x -= 360.0 * ((to.x - from.x) / 360.0).round();
        let scale = Coord { x: LEAST_DEGREE * from.y.to_radians().cos().max(f64::EPSILON), y: LEAST_DEGREE };
        let reach = Coord { x: margin / scale.x, y: margin / scale.y };
        [0.0, -360.0, 360.0].map(|x| {
            let [from, to] = [from, to].map(|end| end + Coord { x, y: 0.0 });
            let corners = [from - reach, from + reach, to - reach, to + reach].map(<[f64; 2]>::from);
            Self { from, to, scale, surroundings: AABB::from_points(&corners) }
        })
    }

    /// On a plane in metres.
    fn flat(&self, ends: [Coord; 2]) -> geo::Line {
        let [start, end] = ends.map(|end| end - self.from).map(|own| (own.x * self.scale.x, own.y * self.scale.y));
        geo::Line::new(start, end)
    }
}

impl Volume<'_> {
    fn meets(&self, step: &Step, margin: f64) -> bool {
        let edges = self.edges.get_or_init(|| edges_of(self.figure));
        let flown = step.flat([step.from, step.to]);
        let is_near = |edge: &Edge| {
            Euclidean.distance(&flown, &step.flat([edge.geom().from.into(), edge.geom().to.into()])) <= margin
        };
        edges.locate_in_envelope_intersecting(step.surroundings).any(is_near) || holds(edges, step.from)
    }
}

fn edges_of(figure: &Figure) -> RTree<Edge> {
    let edge = |from: Coord, to: Coord, polygon| Edge::new(Line::new(from.into(), to.into()), polygon);
    let mut edges: Vec<Edge> = figure.points.iter().map(|&point| edge(point, point, None)).collect();
    let mut shells = 0;
    for stroke in &figure.strokes {
        shells += usize::from(stroke.role == Role::Shell);
        let polygon = (stroke.role != Role::Line).then_some(shells);
        let ring = stroke.coords.iter().chain(stroke.coords.first().filter(|_| polygon.is_some()));
        edges.extend(ring.clone().zip(ring.skip(1)).map(|(&from, &to)| edge(from, to, polygon)));
    }
    RTree::bulk_load(edges)
}

/// Does a ray to the north cross the rings of some polygon an odd number of times?
fn holds(edges: &RTree<Edge>, Coord { x, y }: Coord) -> bool {
    let mut odd = BTreeSet::new();
    for edge in edges.locate_in_envelope_intersecting(AABB::from_corners([x, y], [x, 360.0])) {
        let Line { from: [x0, y0], to: [x1, y1] } = *edge.geom();
        let crosses = (x0 <= x) != (x1 <= x) && y0 + (y1 - y0) * (x - x0) / (x1 - x0) > y;
        if let Some(polygon) = edge.data.filter(|_| crosses)
            && !odd.remove(&polygon)
        {
            odd.insert(polygon);
        }
    }
    !odd.is_empty()
}

#[cfg(test)]
mod tests {
    use super::*;
    use minstation_geometry::Stroke;

    /// East along the equator from `x`, a step to each 0.0001 degrees, climbing a metre a step over ground 10 m high.
    fn flight(x: f64) -> Vec<Fix> {
        let fix = |step: f64| Fix { point: EARTH.point((x + step * 1e-4, 0.0).into()), height: step, ground: 10.0 };
        (0..=100).map(f64::from).map(fix).collect()
    }

    fn ring(role: Role, [west, south, east, north]: [f64; 4]) -> Stroke {
        let corners = [(west, south), (east, south), (east, north), (west, north), (west, south)];
        Stroke { role, coords: corners.map(Coord::from).into() }
    }

    fn steps_in(x: f64, strokes: Vec<Stroke>, bottom: Bottom, margin: f64) -> Vec<(usize, usize)> {
        let figure = Figure { strokes, ..Figure::default() };
        let found = Volumes::new([(&figure, bottom)].into_iter(), margin).intrusions(&flight(x));
        found.into_values().flatten().map(|run| (run.start, run.end)).collect()
    }

    #[test]
    fn a_zone_is_entered_from_its_bottom_up_and_not_in_its_holes() {
        let all = || ring(Role::Shell, [-1.0, -1.0, 1.0, 1.0]);
        assert_eq!(steps_in(0.0, vec![all()], Bottom::AboveSea(50.5), 0.0), [(50, 100)]);
        assert_eq!(steps_in(0.0, vec![all()], Bottom::AboveGround(50.5), 0.0), [(60, 100)]);
        assert_eq!(steps_in(0.0, vec![all()], Bottom::AboveSea(101.0), 0.0), []);
        let hole = || ring(Role::Hole, [0.00205, -0.5, 0.00405, 0.5]);
        assert_eq!(steps_in(0.0, vec![all(), hole()], Bottom::AboveSea(0.0), 0.0), [(0, 21), (40, 100)]);
        assert_eq!(steps_in(0.0, vec![all(), hole(), all()], Bottom::AboveSea(0.0), 0.0), [(0, 100)]);
    }

    #[test]
    fn a_thin_zone_and_a_margin_are_found_on_both_sides_of_the_antimeridian() {
        for (start, spelled) in [(0.0, 0.0), (179.998, -180.002), (-10.0, 350.0)] {
            let wall = ring(Role::Shell, [spelled + 0.00304, -1.0, spelled + 0.00305, 1.0]);
            assert_eq!(steps_in(start, vec![wall], Bottom::AboveSea(0.0), 0.0), [(30, 31)]);
            let beside = || vec![ring(Role::Shell, [spelled - 1.0, 0.0005, spelled + 1.0, 1.0])];
            assert_eq!(steps_in(start, beside(), Bottom::AboveSea(0.0), 55.0), []);
            assert_eq!(steps_in(start, beside(), Bottom::AboveSea(0.0), 55.5), [(0, 100)]);
        }
    }
}
