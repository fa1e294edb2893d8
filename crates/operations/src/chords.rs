//! Lines on the Earth as short straight chords in space, which an R-tree can search anywhere on the globe.

use minstation_geometry::Coord;
use minstation_geometry::metric::{Metric, Point, Spheroid};
use rstar::RTree;
use rstar::primitives::Line;

pub const EARTH: Spheroid = Spheroid::WGS84;
/// Edges are cut into pieces of these metres, whose chords and arcs lie within 2 cm of each other.
pub const PIECE: f64 = 1000.0;

pub type Chord = Line<[f64; 3]>;

/// The vertices of a line, and enough points between them that none are farther apart than `step`.
pub fn cut(line: &[Coord], step: f64) -> Vec<Point> {
    let vertices: Vec<_> = line.iter().map(|&coord| EARTH.point(coord)).collect();
    let onward = vertices.windows(2).flat_map(|edge| {
        let count = (EARTH.squared_chord(edge[0], edge[1]).sqrt() / step).ceil() as usize;
        (1..=count).map(move |piece| EARTH.between(edge[0], edge[1], piece as f64 / count as f64))
    });
    vertices.first().copied().into_iter().chain(onward).collect()
}

pub fn chords(points: &[Point]) -> impl Iterator<Item = Chord> {
    points.windows(2).map(|edge| Line::new(in_space(edge[0]), in_space(edge[1])))
}

pub fn in_space(point: Point) -> [f64; 3] {
    [point.x, point.y, point.z]
}

/// Lines, indexed to find their nearest point.
pub struct Lines(RTree<Chord>);

impl Lines {
    pub fn new<'a>(lines: impl Iterator<Item = &'a [Coord]>) -> Self {
        Self(RTree::bulk_load(lines.flat_map(|line| chords(&cut(line, PIECE)).collect::<Vec<_>>()).collect()))
    }

    /// None if there are no lines.
    pub fn nearest(&self, point: Point) -> Option<Point> {
        let [x, y, z] = self.0.nearest_neighbor(in_space(point))?.nearest_point(&in_space(point));
        Some(Point { x, y, z })
    }

    /// In metres, and infinite if there are no lines.
    pub fn distance(&self, point: Point) -> f64 {
        self.nearest(point).map_or(f64::INFINITY, |nearest| EARTH.squared_chord(point, nearest).sqrt())
    }
}
