//! Which zones keep which shore blind.
//!
//! A point of the shore belongs to the nearest point of the flight line. A zone blinds it if the zone,
//! or its margin, covers that point. Each blind spot is sampled, and bisected where the zones change.

use crate::input::Zone;
use minstation_geometry::metric::{Metric, Point, Spheroid};
use minstation_geometry::{BlindSpot, Coord, Reason, Role};
use rstar::primitives::{GeomWithData, Line};
use rstar::{AABB, RTree};
use std::collections::{BTreeMap, BTreeSet};

const EARTH: Spheroid = Spheroid::WGS84;
/// The metres between samples, unless a spot is so short that it would have under [`FEWEST_SAMPLES`].
const STEP: f64 = 20.0;
const FEWEST_SAMPLES: f64 = 8.0;
/// Where the zones change is found to these metres.
const PRECISION: f64 = 0.05;
/// Edges are cut into pieces of these metres, whose chords and arcs lie within [`PRECISION`] of each other.
const PIECE: f64 = 1000.0;
/// A margin is drawn up to this many times as wide as was asked.
const WIDEST: f64 = 1.02;

/// The metres of shore that a zone blinds, and how many of those no other zone does.
#[derive(Clone, Copy, Default)]
pub struct Loss {
    pub shore: f64,
    pub alone: f64,
}

/// Zones go by their place in the list.
#[derive(Default)]
pub struct Blame {
    /// For each blind spot.
    pub culprits: Vec<BTreeSet<usize>>,
    pub losses: BTreeMap<usize, Loss>,
}

impl Blame {
    /// No `flight_lines` means that the shore itself is flown.
    pub fn of(spots: &[BlindSpot], zones: &[Zone], flight_lines: &[Vec<Coord>], margin: f64) -> Self {
        let mut blame = Self { culprits: vec![BTreeSet::new(); spots.len()], ..Self::default() };
        if !is_needed(spots, zones) {
            return blame;
        }
        let index = Index::new(zones, flight_lines, margin);
        for (spot, culprits) in
            spots.iter().zip(&mut blame.culprits).filter(|(spot, _)| spot.reason == Reason::Obstacle)
        {
            let mut charge = |zones: &BTreeSet<usize>, length: f64| {
                for &zone in zones {
                    let loss = blame.losses.entry(zone).or_default();
                    loss.shore += length;
                    loss.alone += if zones.len() == 1 { length } else { 0.0 };
                }
                culprits.extend(zones);
            };
            let points = cut(&spot.shore, STEP.min(spot.length / FEWEST_SAMPLES).max(PRECISION));
            let samples: Vec<_> = points.into_iter().map(|point| (point, index.blinding(point))).collect();
            samples.windows(2).for_each(|pair| index.bisect(&pair[0], &pair[1], &mut charge));
        }
        blame
    }
}

pub fn is_needed(spots: &[BlindSpot], zones: &[Zone]) -> bool {
    !zones.is_empty() && spots.iter().any(|spot| spot.reason == Reason::Obstacle)
}

/// The vertices of a line, and enough points between them that none are farther apart than `step`.
fn cut(line: &[Coord], step: f64) -> Vec<Point> {
    let vertices: Vec<_> = line.iter().map(|&coord| EARTH.point(coord)).collect();
    let onward = vertices.windows(2).flat_map(|edge| {
        let count = (EARTH.squared_chord(edge[0], edge[1]).sqrt() / step).ceil() as usize;
        (1..=count).map(move |piece| EARTH.between(edge[0], edge[1], piece as f64 / count as f64))
    });
    vertices.first().copied().into_iter().chain(onward).collect()
}

fn chords(points: &[Point]) -> impl Iterator<Item = Line<[f64; 3]>> {
    points.windows(2).map(|edge| Line::new(in_space(edge[0]), in_space(edge[1])))
}

fn in_space(point: Point) -> [f64; 3] {
    [point.x, point.y, point.z]
}

/// A point of the shore, and the zones that blind it.
type Sample = (Point, BTreeSet<usize>);

/// An edge of an area in degrees, with the numbers of its zone and its polygon.
type Border = GeomWithData<Line<[f64; 2]>, (usize, usize)>;

struct Index {
    flight_line: RTree<Line<[f64; 3]>>,
    /// Every edge and point, with its zone.
    edges: RTree<GeomWithData<Line<[f64; 3]>, usize>>,
    borders: RTree<Border>,
    reach: f64,
}

impl Index {
    fn new(zones: &[Zone], flight_lines: &[Vec<Coord>], margin: f64) -> Self {
        let (mut edges, mut borders, mut polygon) = (Vec::new(), Vec::new(), 0);
        for (number, zone) in zones.iter().enumerate() {
            let points = zone.figure.points.iter().map(|&coord| in_space(EARTH.point(coord)));
            edges.extend(points.map(|point| GeomWithData::new(Line::new(point, point), number)));
            for stroke in &zone.figure.strokes {
                let points = cut(&stroke.coords, PIECE);
                edges.extend(chords(&points).map(|chord| GeomWithData::new(chord, number)));
                polygon += usize::from(stroke.role == Role::Shell);
                let coords: Vec<_> =
                    points.iter().filter(|_| stroke.role != Role::Line).map(|&point| EARTH.coord(point)).collect();
                for edge in coords.windows(2) {
                    // An edge across the antimeridian stands at both sides of the map.
                    let (from, to, turn) = (edge[0], edge[1], ((edge[1].x - edge[0].x) / 360.0).round() * 360.0);
                    let copies = [([from.x, from.y], [to.x - turn, to.y]), ([from.x + turn, from.y], [to.x, to.y])];
                    let copies = copies.into_iter().take(if turn == 0.0 { 1 } else { 2 });
                    borders.extend(copies.map(|(from, to)| GeomWithData::new(Line::new(from, to), (number, polygon))));
                }
            }
        }
        let flight_line = flight_lines.iter().flat_map(|line| chords(&cut(line, PIECE)).collect::<Vec<_>>()).collect();
        let (flight_line, reach) = (RTree::bulk_load(flight_line), WIDEST * margin + PRECISION);
        Self { flight_line, edges: RTree::bulk_load(edges), borders: RTree::bulk_load(borders), reach }
    }

    fn blinding(&self, shore: Point) -> BTreeSet<usize> {
        let shore = in_space(shore);
        let flown = self.flight_line.nearest_neighbor(shore).map_or(shore, |chord| chord.nearest_point(&shore));
        // A polygon holds the point if its rings cross the meridian north of it an odd number of times.
        let Coord { x, y } = EARTH.coord(Point { x: flown[0], y: flown[1], z: flown[2] });
        let mut holding = BTreeSet::new();
        for border in self.borders.locate_in_envelope_intersecting(AABB::from_corners([x, y], [x, 90.0])) {
            let Line { from, to } = border.geom();
            let crosses =
                (from[0] <= x) != (to[0] <= x) && from[1] + (to[1] - from[1]) * (x - from[0]) / (to[0] - from[0]) > y;
            if crosses && !holding.remove(&border.data) {
                holding.insert(border.data);
            }
        }
        let near = self.edges.locate_within_distance(flown, self.reach.powi(2)).map(|edge| edge.data);
        near.chain(holding.into_iter().map(|(zone, _)| zone)).collect()
    }

    fn bisect(&self, from: &Sample, to: &Sample, charge: &mut impl FnMut(&BTreeSet<usize>, f64)) {
        let length = EARTH.squared_chord(from.0, to.0).sqrt();
        if from.1 == to.1 || length <= PRECISION {
            return charge(if from.1.is_empty() { &to.1 } else { &from.1 }, length);
        }
        let middle = EARTH.between(from.0, to.0, 0.5);
        let middle = (middle, self.blinding(middle));
        self.bisect(from, &middle, charge);
        self.bisect(&middle, to, charge);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use minstation_geometry::{Figure, Stroke};

    #[test]
    fn overlapping_zones_share_the_shore_across_the_antimeridian() {
        let zone = |west: f64, east: f64| {
            let coords =
                [(west, -0.01), (west, 0.01), (east, 0.01), (east, -0.01), (west, -0.01)].map(Coord::from).into();
            Zone {
                name: String::new(),
                figure: Figure { strokes: vec![Stroke { role: Role::Shell, coords }], ..Figure::default() },
            }
        };
        let shore = vec![(179.98, 0.0).into(), (-179.98, 0.0).into()];
        let spot = BlindSpot { length: EARTH.length(&shore), shore, reason: Reason::Obstacle };
        let blame = Blame::of(&[spot], &[zone(179.98, -179.99), zone(10.0, 11.0), zone(180.0, -179.98)], &[], 0.0);
        assert_eq!(blame.culprits, [BTreeSet::from([0, 2])]);
        // A hundredth of a degree of the equator is 1113.2 m.
        let rounded: Vec<_> = blame.losses.values().map(|loss| (loss.shore.round(), loss.alone.round())).collect();
        assert_eq!(rounded, [(3340.0, 2226.0), (2226.0, 1113.0)]);
    }
}
