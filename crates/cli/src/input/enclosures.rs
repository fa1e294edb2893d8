//! The areas that lines enclose where they do not meet end to end: they overshoot their corner, or stop short of it.
//!
//! Each end is bridged to the nearest line. GEOS cuts all lines where they cross, and finds the faces between them.
//! A face counts if its bridges are short beside its outline.

use super::holes::crosses_antimeridian;
use super::outlines::edge_key;
use crate::{ogr, read, wkb};
use gdal::vector::Geometry;
use geo::indexed::IntervalTreeMultiPolygon;
use geo::{Closest, ClosestPoint, Contains, InteriorPoint, Line, MultiPolygon, Point, Polygon};
use minstation_geometry::metric::{Metric, Plane};
use minstation_geometry::{Coord, Role, Stroke};
use minstation_zones::NEARLY_CLOSED;
use rstar::RTree;
use rstar::primitives::GeomWithData;
use std::collections::HashSet;

/// The longest bridge of each round, as a share of the two lines that it joins. A needless bridge could cut a face
/// into pieces that do not count, so the rounds with fewer go first.
const REACHES: [f64; 3] = [0.0, 0.01, 0.1];
/// Distances below this share of the coordinates' size are rounding.
const ROUNDING: f64 = 1e-12;

/// Where an edge is.
#[derive(Clone, Copy)]
struct Along {
    line: usize,
    /// The length of its line before it.
    start: f64,
}

struct Bridge {
    coords: [Coord; 2],
    /// Its length, as a share of the lines that it joins.
    share: f64,
}

struct Lines<'a> {
    all: &'a [&'a [Coord]],
    lengths: Vec<f64>,
    edges: RTree<GeomWithData<rstar::primitives::Line<[f64; 2]>, Along>>,
    rounding: f64,
}

/// The outline of each area, with one of the lines that `is_loose` on it. None if GEOS fails.
pub fn find(all: &[&[Coord]], is_loose: &dyn Fn(usize) -> bool) -> Option<Vec<(usize, Stroke)>> {
    // In the plane, a line across the antimeridian would run round the world.
    let numbers: Vec<usize> = (0..all.len()).filter(|&line| !crosses_antimeridian(all[line])).collect();
    let all: Vec<&[Coord]> = numbers.iter().map(|&line| all[line]).collect();
    if all.is_empty() {
        return Some(Vec::new());
    }
    let lines = Lines::new(&all);
    let bridges: Vec<_> =
        (0..all.len()).flat_map(|line| [false, true].map(|last| lines.bridge(line, last))).flatten().collect();
    let mut areas = Vec::new();
    let mut faces = MultiPolygon(Vec::new());
    let mut tried = None;
    for reach in REACHES {
        let short = bridges.iter().filter(|bridge| bridge.share <= reach).map(|bridge| &bridge.coords[..]);
        let drawn: Vec<&[Coord]> = all.iter().copied().chain(short).collect();
        if tried.replace(drawn.len()) == Some(drawn.len()) {
            continue;
        }
        let known = IntervalTreeMultiPolygon::new(&faces);
        for face in polygonized(&drawn)? {
            let is_new = face.interior_point().is_some_and(|point| !known.contains(&point.0));
            let Some(borders) = lines.round(&face.exterior().0).filter(|_| is_new) else { continue };
            let owner = borders.into_iter().map(|line| numbers[line]).find(|&line| is_loose(line));
            areas.extend(owner.map(|line| (line, Stroke { role: Role::Shell, coords: face.exterior().0.clone() })));
            faces.0.push(face);
        }
    }
    Some(areas)
}

fn polygonized(lines: &[&[Coord]]) -> Option<Vec<Polygon>> {
    let start = Geometry::from_wkb(&wkb::point(lines[0][0])).ok()?;
    // A union cuts lines where they cross.
    let cut = Geometry::from_wkb(&wkb::multiline(lines)).ok()?.union(&start)?;
    let cut = read::from_wkb(&ogr::linear_wkb(&cut)?).ok()?;
    let cut: Vec<&[Coord]> = cut.strokes.iter().map(|line| &line.coords[..]).collect();
    let faces = read::from_wkb(&ogr::polygonized_wkb(&Geometry::from_wkb(&wkb::multiline(&cut)).ok()?)?).ok()?;
    let polygon = |rings: &[Stroke]| {
        Polygon::new(rings[0].coords.clone().into(), rings[1..].iter().map(|hole| hole.coords.clone().into()).collect())
    };
    Some(faces.strokes.chunk_by(|_, next| next.role == Role::Hole).map(polygon).collect())
}

impl<'a> Lines<'a> {
    fn new(all: &'a [&'a [Coord]]) -> Self {
        let mut edges = Vec::new();
        let mut lengths = Vec::new();
        let mut seen = HashSet::new();
        for (line, coords) in all.iter().enumerate() {
            let mut start = 0.0;
            for edge in coords.windows(2).filter(|edge| edge[0] != edge[1]) {
                let segment = rstar::primitives::Line::new(edge[0].into(), edge[1].into());
                // The end of a line that is drawn twice would otherwise find only its twin.
                if seen.insert(edge_key(edge)) {
                    edges.push(GeomWithData::new(segment, Along { line, start }));
                }
                start += Plane.length(edge);
            }
            lengths.push(start);
        }
        let size = all.iter().copied().flatten().map(|at| at.x.abs().max(at.y.abs())).fold(0.0, f64::max);
        Self { all, lengths, edges: RTree::bulk_load(edges), rounding: ROUNDING * size }
    }

    /// From an end of a line to the nearest other line, or to its own where that has come a long way round.
    fn bridge(&self, line: usize, is_last: bool) -> Option<Bridge> {
        let coords = self.all[line];
        let length = self.lengths[line];
        let (end, end_along) = if is_last { (coords[coords.len() - 1], length) } else { (coords[0], 0.0) };
        let near = self.edges.nearest_neighbor_iter_with_distance_2(end.into());
        let mut near = near.take_while(|&(_, squared)| squared.sqrt() <= length / 2.0);
        let (edge, foot, other) = near.find_map(|(found, squared)| {
            let edge = Line::new(found.geom().from, found.geom().to);
            let (Closest::Intersection(Point(foot)) | Closest::SinglePoint(Point(foot))) =
                edge.closest_point(&Point(end))
            else {
                return None;
            };
            let way_round = (found.data.start + Plane.length(&[edge.start, foot]) - end_along).abs();
            let is_target = found.data.line != line || squared.sqrt() + self.rounding < NEARLY_CLOSED * way_round;
            is_target.then_some((edge, foot, found.data.line))
        })?;
        // Rounding may leave a foot just short of its edge, so the bridge goes on past it.
        let across = Coord { x: -edge.dy(), y: edge.dx() } / edge.dx().hypot(edge.dy());
        let side = (across.x * (foot.x - end.x) + across.y * (foot.y - end.y)).signum();
        let target = if foot == edge.start || foot == edge.end { foot } else { foot + across * side * self.rounding };
        let share = Plane.length(&[end, target]) / (length + self.lengths[other]);
        (target != end).then_some(Bridge { coords: [end, target], share })
    }

    /// The lines along a ring. None if it has a bridge that is too long for it.
    fn round(&self, ring: &[Coord]) -> Option<Vec<usize>> {
        let widest_gap = NEARLY_CLOSED * Plane.length(ring);
        let mut borders = Vec::new();
        for edge in ring.windows(2) {
            let middle = (edge[0] + edge[1]) / 2.0;
            let (nearest, squared) = self.edges.nearest_neighbor_iter_with_distance_2(middle.into()).next()?;
            if squared.sqrt() <= self.rounding {
                borders.push(nearest.data.line);
            } else if Plane.length(edge) > widest_gap {
                return None;
            }
        }
        Some(borders)
    }
}
