//! A shore or a flight line on the sheet. A place on it is named by how far along it lies.

use super::sheet::Sheet;
use crate::plane::{Edge, at, distance, distance_to_edge, distance_to_line, edges, foot, winding};
use minstation_geometry::{Coord, DrawnRing};

pub struct Ring {
    /// Closed, with the water on its left.
    pub points: Vec<Coord>,
    pub length: f64,
    pub is_open_line: bool,
    pub is_lake: bool,
    /// The edges that are patrolled: all, or those of an open line's water side.
    pub sides: Vec<Side>,
}

#[derive(Clone, Copy)]
pub struct Side {
    pub edge: Edge,
    pub start: f64,
    pub is_tie: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Spot {
    pub point: Coord,
    pub along: f64,
    /// The unit vector that points out to sea from its edge.
    pub seaward: Coord,
}

impl Side {
    pub fn length(&self) -> f64 {
        distance(self.edge.0, self.edge.1)
    }

    pub fn spot(&self, fraction: f64) -> Spot {
        let (step, length) = (self.edge.1 - self.edge.0, self.length());
        let seaward = Coord { x: -step.y, y: step.x } / length.max(f64::MIN_POSITIVE);
        Spot { point: at(self.edge, fraction), along: self.start + fraction * length, seaward }
    }
}

impl Ring {
    pub fn new(sheet: &Sheet, drawn: &DrawnRing, ties: &[[Coord; 2]]) -> Self {
        let (points, mut sides, mut length) = (sheet.flat_line(&drawn.coords), Vec::new(), 0.0);
        for (edge, (a, b)) in edges(&points).zip(edges(&drawn.coords)) {
            sides.push(Side { edge, start: length, is_tie: ties.contains(&[a, b]) });
            length += distance(edge.0, edge.1);
        }
        sides.truncate(drawn.water_side.unwrap_or(usize::MAX));
        Self { points, length, is_open_line: drawn.water_side.is_some(), is_lake: false, sides }
    }

    pub fn has_ties(&self) -> bool {
        self.sides.iter().any(|side| side.is_tie)
    }

    /// The nearest spot of each edge that is within `slack` of being the nearest of all. Of a tie, only the ends count.
    pub fn nearest(&self, point: Coord, slack: impl Fn(f64) -> f64) -> Vec<Spot> {
        let candidates = |side: &Side| match side.is_tie {
            true => [Some(side.spot(0.0)), Some(side.spot(1.0))],
            false => [Some(side.spot(foot(point, side.edge))), None],
        };
        let mut spots: Vec<Spot> = self.sides.iter().flat_map(candidates).flatten().collect();
        let least = spots.iter().map(|spot| distance(point, spot.point)).fold(f64::INFINITY, f64::min);
        spots.retain(|spot| distance(point, spot.point) <= least + slack(least));
        spots.sort_by(|a, b| distance(point, a.point).total_cmp(&distance(point, b.point)));
        spots
    }

    /// From the patrolled edges, without the ties.
    pub fn distance(&self, point: Coord) -> f64 {
        self.nearest(point, |_| 0.0).first().map_or(f64::INFINITY, |spot| distance(point, spot.point))
    }

    /// How far along the patrolled edges `point` lies, each time that they pass within `near` of it.
    pub fn places(&self, point: Coord, near: f64) -> Vec<f64> {
        let passing = self.sides.iter().filter(|side| distance_to_edge(point, side.edge) <= near);
        let mut places: Vec<f64> = passing.map(|side| side.spot(foot(point, side.edge)).along).collect();
        places.dedup_by(|later, first| *later - *first <= 2.0 * near);
        places
    }

    /// Points inside the ring, each `depth` behind an edge and at least half as far from all others.
    pub fn inland(&self, depth: f64) -> impl Iterator<Item = Coord> {
        let spots = self.sides.iter().map(|side| side.spot(0.381_966));
        let probes = spots.map(move |spot| spot.point - spot.seaward * depth);
        probes.filter(move |&probe| {
            winding(&self.points, probe) == -1 && distance_to_line(probe, &self.points) > 0.5 * depth
        })
    }

    /// The vertices from one place on to another, which may lie in the next laps.
    pub fn vertices_between(&self, from: f64, to: f64) -> Vec<Coord> {
        let (mut along, mut found) = (0.0, Vec::new());
        for (a, b) in (0..3).flat_map(|_| edges(&self.points)) {
            found.extend((from < along && along < to).then_some(a));
            along += distance(a, b);
        }
        found
    }
}
