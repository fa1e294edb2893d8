//! Places along a track: each of its vertices, and enough between them.

use crate::terrain::EARTH;
use crate::{Globe, Transform};
use minstation_geometry::metric::{Metric, Point};
use minstation_geometry::{Coord, Error, Ground, Number, Result, interrupt};

/// Each takes about a hundred bytes.
const MAX_SAMPLES: f64 = 2e6;

pub struct Samples {
    /// In flight order, on WGS 84. There are at least two.
    pub points: Vec<Point>,
    /// For each, the index of the vertex at or before it, plus the fraction of the edge from there.
    positions: Vec<f64>,
    vertices: Vec<Coord>,
    ground: Ground,
}

impl Samples {
    /// About `step` metres apart, or less. `track` is not empty.
    pub fn along(track: &[Coord], srid: i32, transform: &dyn Transform, step: f64) -> Result<Self> {
        let mut vertices = track.to_vec();
        vertices.dedup();
        vertices.resize(vertices.len().max(2), track[0]);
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
        Ok(Self { points, positions, vertices, ground: transform.crs(srid)?.ground })
    }

    pub fn is_vertex(&self, sample: usize) -> bool {
        self.positions[sample] == f64::from(self.positions[sample] as u32)
    }

    /// In the track's own coordinates.
    pub fn coord(&self, sample: usize) -> Coord {
        let (edge, fraction) = (self.positions[sample] as usize, self.positions[sample].fract());
        if fraction == 0.0 {
            return self.vertices[edge];
        }
        let (from, to) = (self.vertices[edge], self.vertices[edge + 1]);
        let Ground::Spheroid(spheroid) = self.ground else { return from + (to - from) * fraction };
        let mut coord = spheroid.coord(spheroid.between(spheroid.point(from), spheroid.point(to), fraction));
        // A track whose longitudes run past 180 degrees keeps that spelling.
        let turn = spheroid.turn();
        if let Some(beyond) = [from, to].into_iter().find(|end| end.x.abs() > turn / 2.0) {
            coord.x += turn * ((beyond.x - coord.x) / turn).round();
        }
        coord
    }
}
