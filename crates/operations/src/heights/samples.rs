//! Places along a track: each of its vertices, and enough between them.

use crate::terrain::EARTH;
use crate::{Globe, Transform};
use minstation_geometry::metric::{Metric, Point};
use minstation_geometry::{Coord, Crs, Error, Ground, Number, Result, interrupt};

/// Each takes about a hundred bytes.
const MAX_SAMPLES: f64 = 2e6;
/// The metres along a square of the grid that cuts a track into [`sections`].
const SECTION: f64 = 400.0;

pub struct Samples {
    /// In flight order, on WGS 84. There are at least two.
    pub points: Vec<Point>,
    /// The first and the last sample of each of the track's [`sections`].
    pub sections: Vec<[usize; 2]>,
    /// For each point, the index of the vertex at or before it, plus the fraction of the edge from there.
    positions: Vec<f64>,
    vertices: Vec<Coord>,
    ground: Ground,
}

impl Samples {
    /// About `step` metres apart, or less. `track` is not empty.
    pub fn along(track: &[Coord], srid: i32, transform: &dyn Transform, step: f64) -> Result<Self> {
        let vertices = distinct_vertices(track);
        let (mut line, mut line_positions) =
            (vertices.clone(), (0..vertices.len()).map(|index| index as f64).collect());
        Globe::flown(transform).flight("track", srid, &mut line, &mut line_positions)?;

        let length = EARTH.length(&line);
        if length / step + line.len() as f64 > MAX_SAMPLES {
            return Err(Error::limit(
                format!(
                    "a track of {} m and {} vertices needs over {MAX_SAMPLES} samples, at one every {} m",
                    Number(length.round()),
                    track.len(),
                    Number(step)
                ),
                "Pass one leg at a time. Samples are closer where `altitude` and `width` leave little room under `ceiling`.",
            ));
        }
        let (mut points, mut positions) = (vec![EARTH.point(line[0])], vec![0.0]);
        for (&coord, ends) in line[1..].iter().zip(line_positions.windows(2)) {
            interrupt::check();
            let (from, to) = (points[points.len() - 1], EARTH.point(coord));
            let count = (EARTH.distance(from, to) / step).ceil();
            for fraction in (1..count as usize).map(|index| index as f64 / count) {
                points.push(EARTH.between(from, to, fraction));
                positions.push(ends[0] + (ends[1] - ends[0]) * fraction);
            }
            points.push(to);
            positions.push(ends[1]);
        }
        let crs = transform.crs(srid)?;
        let sample_of = |vertex: usize| positions.partition_point(|&position| position < vertex as f64);
        let sections = sections(&vertices, &crs).map(|ends| ends.map(sample_of)).collect();
        Ok(Self { points, sections, positions, vertices, ground: crs.ground })
    }

    pub fn is_vertex(&self, sample: usize) -> bool {
        self.positions[sample] == f64::from(self.positions[sample] as u32)
    }

    /// In the track's own coordinates.
    pub fn coord(&self, sample: usize) -> Coord {
        coord_at(&self.vertices, self.ground, self.positions[sample])
    }
}

/// The place at `position`, which is the index of a vertex plus the fraction of the edge from there.
pub fn coord_at(vertices: &[Coord], ground: Ground, position: f64) -> Coord {
    let edge = position as usize;
    let fraction = position.fract();
    if fraction == 0.0 {
        return vertices[edge];
    }
    let [from, to] = [vertices[edge], vertices[edge + 1]];
    let Ground::Spheroid(spheroid) = ground else { return from + (to - from) * fraction };
    let mut coord = spheroid.coord(spheroid.between(spheroid.point(from), spheroid.point(to), fraction));
    // A track whose longitudes run past 180 degrees keeps that spelling.
    let turn = spheroid.turn();
    if let Some(beyond) = [from, to].into_iter().find(|end| end.x.abs() > turn / 2.0) {
        coord.x += turn * ((beyond.x - coord.x) / turn).round();
    }
    coord
}

/// Without repeats, but at least two. `track` is not empty.
pub fn distinct_vertices(track: &[Coord]) -> Vec<Coord> {
    let mut vertices = track.to_vec();
    vertices.dedup();
    vertices.resize(vertices.len().max(2), track[0]);
    vertices
}

/// The first and the last vertex of each section: a few short edges, or one long one.
///
/// Whether a section ends at a vertex depends only on that vertex and its neighbours. So tracks that share a stretch
/// share its sections, and the ground that is read for one of them serves all.
pub fn sections(vertices: &[Coord], crs: &Crs) -> impl Iterator<Item = [usize; 2]> {
    let side = match crs.ground {
        Ground::Spheroid(spheroid) => SECTION * spheroid.turn() / (std::f64::consts::TAU * EARTH.radius()),
        Ground::Plane => SECTION / crs.unit.unwrap_or(1.0),
    };
    let square = move |vertex: usize| [vertices[vertex].x, vertices[vertex].y].map(|value| (value / side).floor());
    let is_end = move |&vertex: &usize| {
        let onward = vertices[vertex + 1] - vertices[vertex];
        square(vertex - 1) != square(vertex) || onward.x.abs().max(onward.y.abs()) > side
    };
    let last = vertices.len() - 1;
    (1..last).filter(is_end).chain([last]).scan(0, |start, end| Some([std::mem::replace(start, end), end]))
}
