//! The shore inside a polygon.
//!
//! The shore is cut wherever it may cross the polygon's rings, and each piece is then tested at
//! its middle. A cut too many does no harm, so overlapping and invalid polygons need no repair.

use super::ShoreIndex;
use crate::error::{Error, Place, Result};
use crate::figure::Stroke;
use crate::metric::{Bounds, Chart, Metric, Piece, Point, Spheroid};
use crate::orient::opposite;
use crate::position::{Position, Span};
use crate::region::Region;
use crate::root::root;
use crate::shore::Shore;
use geo::Coord;
use std::collections::BTreeMap;

/// An edge that is straight in longitude and latitude is searched in pieces of this many degrees.
const PIECE_DEGREES: f64 = 0.25;

/// Whether the polygon's rim goes with the spans, or a hair of shore beyond it goes too.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Rim {
    /// Stations at the ends of the spans intersect the polygon.
    Inside,
    /// Stations just beyond the ends of the spans do not.
    Outside,
}

/// The picture in which the polygon's edges are straight.
#[derive(Clone, Copy)]
enum View {
    Chart(Chart),
    /// A longitude/latitude `geometry`.
    Degrees(Spheroid),
}

pub(super) struct Area<'i, 'a, M> {
    index: &'i ShoreIndex<'a, M>,
    view: View,
    region: Region,
    /// The rounding of a coordinate in the view.
    rounding: f64,
    /// Where each island's shore may cross the rings. Islands near the area have an entry.
    cuts: BTreeMap<usize, Vec<Position>>,
}

impl<'i, 'a, M: Metric> Area<'i, 'a, M> {
    pub fn new(index: &'i ShoreIndex<'a, M>, rings: &[Stroke], has_arcs: bool) -> Result<Self> {
        let metric = &index.metric;
        let mut cuts = BTreeMap::new();
        let (view, flat, cover) = if let Some(&spheroid) = metric.as_spheroid().filter(|_| !has_arcs) {
            for edge in rings.iter().flat_map(|ring| ring.coords.windows(2)) {
                cut_by_degrees(index, &spheroid, [edge[0], edge[1]], &mut cuts);
            }
            (
                View::Degrees(spheroid),
                rings.iter().map(|ring| ring.coords.clone()).collect(),
                cover_in_degrees(&spheroid, &rings[0].coords),
            )
        } else {
            let points: Vec<Vec<Point>> =
                rings.iter().map(|ring| ring.coords.iter().map(|&coord| metric.point(coord)).collect()).collect();
            let chart = metric.chart(points.iter().flatten().copied()).ok_or_else(|| {
                Error::invalid(
                    format!("the area at {} is wider than a hemisphere", Place(rings[0].coords[0])),
                    "Cut it up with ST_Subdivide, or pass it and the island as geometry.",
                )
            })?;
            for ring in &points {
                cut_by_arcs(index, ring, &mut cuts);
            }
            let flat: Vec<Vec<Coord>> =
                points.iter().map(|ring| ring.iter().map(|&point| chart.flatten(point)).collect()).collect();
            (View::Chart(chart), flat, chart.cover(metric, points[0].iter().copied()))
        };
        index.islands_within(&cover, |island| {
            cuts.entry(island).or_default();
        });
        let magnitude = Bounds::around(flat.iter().flatten().map(|&coord| coord.into())).magnitude();
        let scale = match view {
            View::Chart(Chart::Plane) => magnitude,
            View::Chart(_) => 1.0 + magnitude,
            View::Degrees(spheroid) => 0.5 * spheroid.turn(),
        };
        Ok(Self { index, view, region: Region::new(flat), rounding: 2.0 * f64::EPSILON * scale, cuts })
    }

    fn holds(&self, shore: &Shore<M>, position: Position, tolerance: f64) -> bool {
        match self.view {
            View::Chart(chart) => {
                let point = shore.point(position);
                chart.depth(point) > 0.0 && self.region.holds(chart.flatten(point), tolerance)
            }
            View::Degrees(spheroid) => {
                let Coord { x, y } = shore.coord(position);
                [0.0, -1.0, 1.0]
                    .iter()
                    .any(|turns| self.region.holds(Coord { x: x + turns * spheroid.turn(), y }, tolerance))
            }
        }
    }

    /// Visits each span of shore in the area, with its island. Spans lie in the first lap.
    pub fn spans(mut self, rim: Rim, mut visit: impl FnMut(usize, Span)) {
        for (island, mut cuts) in std::mem::take(&mut self.cuts) {
            let shore = &self.index.shores[island];
            cuts.extend([Position::vertex(0), Position::vertex(shore.lap())]);
            cuts.sort_unstable();
            cuts.dedup();
            let middles: Vec<Position> = cuts.windows(2).map(|piece| piece[0].halfway_to(piece[1])).collect();
            let is_inside: Vec<bool> = middles.iter().map(|&middle| self.holds(shore, middle, self.rounding)).collect();
            let mut first = cuts[0];
            for (index, &cut) in cuts.iter().enumerate() {
                let sides = [index.wrapping_sub(1), index]
                    .map(|piece| is_inside.get(piece).map(|&is_inside| (is_inside, middles[piece])));
                let [before, after] = sides.map(|side| side.is_some_and(|side| side.0));
                if before == after && (before || !self.holds(shore, cut, self.rounding)) {
                    continue;
                }
                // An end moves toward the piece on the side where stations stand.
                let end = |own: usize| {
                    let toward = sides[if rim == Rim::Inside { 1 - own } else { own }];
                    toward
                        .filter(|side| side.0 == (rim == Rim::Inside))
                        .map_or(cut, |side| self.settle(shore, cut, side.1, rim))
                };
                if !before {
                    first = end(0);
                }
                if !after {
                    visit(island, Span::new(first, end(1)));
                }
            }
        }
    }

    /// Moves a rounded crossing toward `goal` by the few last digits that it takes for
    /// `ST_Intersects` to agree about a station there.
    fn settle(&self, shore: &Shore<M>, cut: Position, goal: Position, rim: Rim) -> Position {
        let is_forward = goal > cut;
        let edge = if is_forward { cut.edge() } else { cut.previous().edge() };
        let [a, b] = shore.edge(edge);
        let step = (0.25 * shore.noise / shore.metric.distance(a, b)).copysign(if is_forward { 1.0 } else { -1.0 });
        let nudged =
            (0..24).map(|doubling| Position::on(edge, cut.fraction_of(edge) + step * f64::from(1 << doubling)));
        let mut tries = std::iter::once(cut).chain(nudged.take_while(|&nudged| (nudged < goal) == is_forward));
        match rim {
            // Shore that runs along the rim never gets clearly inside, and stays as it is.
            Rim::Inside => tries.take(8).find(|&position| self.holds(shore, position, 0.0)).unwrap_or(cut),
            Rim::Outside => tries
                .find(|&position| !self.holds(shore, position, self.rounding))
                .map_or(cut, |clear| if is_forward { clear.previous() } else { clear.next() }),
        }
    }
}

fn cut_by_arcs<M: Metric>(index: &ShoreIndex<M>, ring: &[Point], cuts: &mut BTreeMap<usize, Vec<Position>>) {
    let metric = &index.metric;
    let tolerance = metric.touch(Bounds::around(ring.iter().copied()).magnitude());
    // One search of the index serves several edges of the ring.
    for first in (0..ring.len() - 1).step_by(8) {
        let run = &ring[first..ring.len().min(first + 9)];
        index.edges_meeting(&metric.bounds(run).grown(tolerance), |island, edge, ends| {
            let (shore_edge, window) = (Piece::whole(ends), metric.bounds(&ends).grown(tolerance));
            for rim in run.windows(2).filter(|rim| metric.bounds(rim).meets(&window)) {
                let piece = Piece::whole([rim[0], rim[1]]);
                let corners = rim.iter().map(|&corner| (shore_edge.nearest(metric, corner), corner));
                let corners = corners
                    .filter(|&((_, foot), corner)| metric.distance(foot, corner) <= tolerance)
                    .map(|((fraction, _), _)| fraction);
                let vertices = [0, 1]
                    .into_iter()
                    .filter(|&end| piece.distance(metric, ends[end]) <= tolerance)
                    .map(|end| end as f64);
                let fractions = corners.chain(vertices).chain(piece.crossing(metric, ends));
                cuts.entry(island).or_default().extend(fractions.map(|fraction| Position::on(edge, fraction)));
            }
        });
    }
}

/// A box round everything between the least and the greatest longitude and latitude of `coords`.
fn cover_in_degrees(spheroid: &Spheroid, coords: &[Coord]) -> Bounds {
    let extent = Bounds::around(coords.iter().map(|&coord| coord.into()));
    let corners = [
        (extent.min.x, extent.min.y),
        (extent.min.x, extent.max.y),
        (extent.max.x, extent.min.y),
        (extent.max.x, extent.max.y),
    ];
    let arc = (extent.size().x + extent.size().y) / spheroid.turn() * std::f64::consts::TAU;
    Bounds::around(corners.map(|corner| spheroid.point(corner.into())))
        .grown(0.25 * arc * arc * spheroid.radius() + spheroid.touch(0.0))
}

fn cut_by_degrees<M: Metric>(
    index: &ShoreIndex<M>,
    spheroid: &Spheroid,
    [a, b]: [Coord; 2],
    cuts: &mut BTreeMap<usize, Vec<Position>>,
) {
    let span = spheroid.to_degrees(b - a);
    let pieces = ((span.x.abs() + span.y.abs()) / PIECE_DEGREES).ceil().max(1.0);
    let length = (b.x - a.x).hypot(b.y - a.y);
    for piece in (0..pieces as usize).filter(|_| length > 0.0) {
        let [from, to] = [piece, piece + 1].map(|step| a + (b - a) * (step as f64 / pieces));
        let window = cover_in_degrees(spheroid, &[from, to]);
        // How far left of the edge a point lies, in the turn of longitude nearest this piece.
        let offset = |point: Point| {
            let mut coord = spheroid.coord(point);
            coord.x -= spheroid.turn() * ((coord.x - from.x) / spheroid.turn()).round();
            ((b.x - a.x) * (coord.y - from.y) - (b.y - a.y) * (coord.x - from.x)) / length
        };
        index.edges_meeting(&window, |island, edge, ends| {
            let mut fractions = Vec::new();
            // Only the part of a long edge that passes the window is nearly straight in degrees.
            let reach = window.size().norm() / spheroid.distance(ends[0], ends[1]);
            let middle = spheroid.foot(ends[0], ends[1], window.centre());
            let part = [middle - 2.0 * reach, middle + 2.0 * reach].map(|fraction| fraction.clamp(0.0, 1.0));
            roots_of_near_parabola(
                |fraction| offset(spheroid.between(ends[0], ends[1], fraction)),
                part,
                f64::EPSILON * spheroid.turn(),
                &mut fractions,
            );
            let corners = [from, to]
                .map(|corner| spheroid.point(corner))
                .map(|corner| (Piece::whole(ends).nearest(spheroid, corner), corner));
            fractions.extend(
                corners
                    .iter()
                    .filter(|((_, foot), corner)| spheroid.distance(*foot, *corner) <= spheroid.touch(0.0))
                    .map(|((fraction, _), _)| fraction),
            );
            cuts.entry(island).or_default().extend(fractions.into_iter().map(|fraction| Position::on(edge, fraction)));
        });
    }
}

/// An arc may cross a straight line in degrees twice, so it is also sampled where it turns back.
fn roots_of_near_parabola(f: impl Fn(f64) -> f64, [from, to]: [f64; 2], tolerance: f64, roots: &mut Vec<f64>) {
    let [first, middle, last] = [from, 0.5 * (from + to), to].map(|t| (t, f(t)));
    let turn = middle.0 - 0.25 * (to - from) * (last.1 - first.1) / (first.1 - 2.0 * middle.1 + last.1);
    let samples = [first, if from < turn && turn < to { (turn, f(turn)) } else { middle }, last];
    roots.extend(samples.iter().filter(|sample| sample.1.abs() <= tolerance).map(|sample| sample.0));
    for pair in samples.windows(2).filter(|pair| opposite(pair[0].1, pair[1].1)) {
        let (a, b) = (pair[0], pair[1]);
        roots.push(root(&f, a, b, a.0 + (b.0 - a.0) * a.1 / (a.1 - b.1), 0.25 * tolerance));
    }
}
