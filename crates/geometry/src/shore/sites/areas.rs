//! The shore inside a polygon.
//!
//! The shore is cut wherever it may cross the polygon's rings, and each piece is then tested at
//! its middle. So overlapping and invalid polygons need no repair.

use super::ShoreIndex;
use super::cuts::{Cuts, cover_in_degrees};
use crate::error::{Error, Place, Result};
use crate::io::figure::Stroke;
use crate::metric::{Bounds, Chart, Metric, Point, Spheroid};
use crate::primitives::region::Region;
use crate::shore::Shore;
use crate::shore::position::{Position, Span};
use crate::wording::Term;
use geo::Coord;
use std::collections::BTreeMap;

/// Whether the polygon's rim goes with the spans, or a hair of shore beyond it goes too.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Rim {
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

pub(crate) struct Area<'i, 'a, M> {
    index: &'i ShoreIndex<'a, M>,
    view: View,
    region: Region,
    /// A box round all of it.
    pub cover: Bounds,
    /// The rounding of a coordinate in the view.
    rounding: f64,
    /// Where each island's shore may cross the rings. Islands near the area have an entry.
    cuts: BTreeMap<usize, Vec<Position>>,
}

impl<'i, 'a, M: Metric> Area<'i, 'a, M> {
    pub fn new(index: &'i ShoreIndex<'a, M>, rings: &[Stroke], has_arcs: bool) -> Result<Self> {
        let metric = &index.metric;
        let mut cuts = Cuts::default();
        let (view, flat, cover) = if let Some(&spheroid) = metric.as_spheroid().filter(|_| !has_arcs) {
            for edge in rings.iter().flat_map(|ring| ring.coords.windows(2)) {
                cuts.along_degrees(index, &spheroid, [edge[0], edge[1]])?;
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
                    Term::CutArea,
                )
            })?;
            for ring in &points {
                cuts.along_arcs(index, ring)?;
            }
            let flat: Vec<Vec<Coord>> =
                points.iter().map(|ring| ring.iter().map(|&point| chart.flatten(point)).collect()).collect();
            (View::Chart(chart), flat, chart.cover(metric, points[0].iter().copied()))
        };
        let mut cuts = cuts.by_island;
        index.islands_within(&cover, |island| {
            cuts.entry(island).or_default();
        });
        let magnitude = Bounds::around(flat.iter().flatten().map(|&coord| coord.into())).magnitude();
        let scale = match view {
            View::Chart(Chart::Plane) => magnitude,
            View::Chart(_) => 1.0 + magnitude,
            View::Degrees(spheroid) => 0.5 * spheroid.turn(),
        };
        Ok(Self { index, view, region: Region::new(flat), cover, rounding: 2.0 * f64::EPSILON * scale, cuts })
    }

    fn holds(&self, shore: &Shore<M>, position: Position, tolerance: f64) -> bool {
        self.holds_place(|| shore.point(position), || shore.coord(position), tolerance)
    }

    /// Is this in the area, or on its rim?
    pub fn holds_coord(&self, coord: Coord) -> bool {
        self.holds_place(|| self.index.metric.point(coord), || coord, self.rounding)
    }

    /// A place comes in both forms, and the view needs only one.
    fn holds_place(&self, point: impl Fn() -> Point, coord: impl Fn() -> Coord, tolerance: f64) -> bool {
        match self.view {
            View::Chart(chart) => {
                let point = point();
                chart.depth(point) > 0.0 && self.region.holds(chart.flatten(point), tolerance)
            }
            View::Degrees(spheroid) => {
                let Coord { x, y } = coord();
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
