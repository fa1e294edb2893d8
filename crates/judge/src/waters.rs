//! Where a flight may go: which ways lead on from a point, and whether a route keeps to them.
//!
//! The edges through a point part the ground round it into sectors. An *opening* is a run of
//! sectors that are water, with no wall between them. A route must leave each point by the opening
//! that it came in by. That one rule keeps it off land, from crossing a wall, and from slipping
//! between things that touch.

pub use crate::chart::Tolerance;
use crate::plane::{Edge, at, cross, crossing, distance, distance_to_edge, dot, edges, foot, winding_beside};
use minstation_geometry::Coord;
use std::f64::consts::TAU;

/// Closed rings, the shell first.
pub type Area = Vec<Vec<Coord>>;

pub struct Waters {
    /// Every edge that no flight crosses, those of `land` included.
    pub walls: Vec<Edge>,
    pub land: Vec<Area>,
    pub airspace: Option<Vec<Area>>,
    pub tolerance: Tolerance,
}

/// The ground round one point.
pub struct Fan {
    /// Anticlockwise.
    spokes: Vec<Spoke>,
    /// The opening of the sector after each spoke, if it is water. One sector if there is no spoke.
    openings: Vec<Option<usize>>,
    tolerance: Tolerance,
}

struct Spoke {
    /// To the edge's end.
    reach: Coord,
    angle: f64,
    is_wall: bool,
}

/// For each side on which a route may start, the sides on which it may be now: left, then right.
type Sides = [[bool; 2]; 2];

impl Waters {
    /// The walls and the edges of the airspace, each with whether it is a wall.
    pub fn edges(&self) -> impl Iterator<Item = (Edge, bool)> + '_ {
        let rims = self.airspace.iter().flatten().flatten().flat_map(|ring| edges(ring));
        self.walls.iter().map(|&wall| (wall, true)).chain(rims.map(|rim| (rim, false)))
    }

    /// Is the point just beyond `point` in `direction` water? Where a ring overlaps itself, it may be.
    pub fn is_water(&self, point: Coord, direction: Coord) -> bool {
        let winding = |ring: &Vec<Coord>| winding_beside(ring, point, direction, self.tolerance.touch);
        let holds = |area: &Area| winding(&area[0]) % 2 != 0 && area[1..].iter().all(|hole| winding(hole) == 0);
        let may_hold = |area: &Area| winding(&area[0]) != 0 && area[1..].iter().all(|hole| winding(hole) % 2 == 0);
        !self.land.iter().any(holds) && self.airspace.as_ref().is_none_or(|airspace| airspace.iter().any(may_hold))
    }

    /// None if there is doubt about what touches `point`.
    pub fn fan(&self, point: Coord) -> Option<Fan> {
        let tolerance = self.tolerance;
        let mut spokes: Vec<Spoke> = Vec::new();
        for (edge, is_wall) in self.edges() {
            if !tolerance.touches(distance_to_edge(point, edge))? {
                continue;
            }
            for end in [edge.0, edge.1] {
                if !tolerance.touches(distance(point, end))? {
                    let reach = end - point;
                    match spokes_along(&spokes, reach, tolerance)?.last() {
                        Some(&index) => spokes[index].is_wall |= is_wall,
                        None => spokes.push(Spoke { reach, angle: reach.y.atan2(reach.x), is_wall }),
                    }
                }
            }
        }
        spokes.sort_by(|a, b| a.angle.total_cmp(&b.angle));
        let count = spokes.len().max(1);
        let is_water = |sector: usize| {
            let before = spokes.get(sector).map_or(0.0, |spoke| spoke.angle);
            let after = spokes.get(sector + 1).map_or(spokes.first().map_or(0.0, |s| s.angle) + TAU, |s| s.angle);
            let (y, x) = (0.5 * (before + after)).sin_cos();
            self.is_water(point, Coord { x, y })
        };
        let mut openings: Vec<Option<usize>> = (0..count).map(|sector| is_water(sector).then_some(sector)).collect();
        for (sector, _) in spokes.iter().enumerate().filter(|(_, spoke)| !spoke.is_wall) {
            if let (before @ Some(_), after @ Some(_)) = (openings[(sector + count - 1) % count], openings[sector]) {
                openings.iter_mut().filter(|opening| **opening == after).for_each(|opening| *opening = before);
            }
        }
        // Just short of the head of a needle of water, its edges are apart on one side and are one spoke on the other.
        let is_head = |spoke: &Spoke| {
            let sides = spokes_along(&spokes, -spoke.reach, tolerance).unwrap_or_default();
            sides.iter().rev().skip(1).any(|&side| openings[side].is_some())
        };
        let is_sure = spokes.len() < 3 || !spokes.iter().any(is_head);
        is_sure.then_some(Fan { spokes, openings, tolerance })
    }

    /// The first point of `route` that it cannot pass. A closed route must end on the side where it starts.
    pub fn obstruction(&self, route: &[Coord], is_closed: bool) -> Option<Coord> {
        let mut stops = vec![route[0]];
        edges(route).for_each(|edge| stops.extend(self.stops(edge)));
        stops.dedup_by(|a, b| distance(*a, *b) <= 8.0 * self.tolerance.touch);
        if is_closed && stops.len() > 2 {
            stops.push(stops[1]);
        }
        let mut sides: Sides = [[true, false], [false, true]];
        for stop in stops.windows(3) {
            let turns = self.turns(stop[0], stop[1], stop[2]).unwrap_or([[true; 2]; 2]);
            sides = sides.map(|now| [0, 1].map(|next| (0..2).any(|side| now[side] && turns[side][next])));
            if sides == [[false; 2]; 2] {
                return Some(stop[1]);
            }
        }
        (is_closed && !sides[0][0] && !sides[1][1]).then_some(route[0])
    }

    /// Each point after the start of `flight` at which it meets something, and one between each two.
    pub fn stops(&self, flight: Edge) -> Vec<Coord> {
        let mut fractions = vec![0.0, 1.0];
        for (edge, _) in self.edges() {
            let near =
                [edge.0, edge.1].into_iter().filter(|&end| distance_to_edge(end, flight) <= self.tolerance.apart);
            fractions.extend(near.map(|end| foot(end, flight)).chain(crossing(flight, edge, self.tolerance.touch)));
        }
        fractions.sort_by(f64::total_cmp);
        fractions.dedup();
        fractions.windows(2).flat_map(|pair| [0.5 * (pair[0] + pair[1]), pair[1]]).map(|f| at(flight, f)).collect()
    }

    /// For each side that a route comes in on, the sides that it can leave on.
    fn turns(&self, before: Coord, point: Coord, after: Coord) -> Option<Sides> {
        let fan = self.fan(point)?;
        let ([right, left], onward) = (fan.openings(before - point)?, fan.openings(after - point)?);
        Some([left, right].map(|entry| onward.map(|exit| entry.is_some() && entry == exit)))
    }
}

impl Fan {
    /// The openings on the left and on the right of the way to the point at offset `reach`.
    /// None if there is doubt whether that way runs along an edge.
    pub fn openings(&self, reach: Coord) -> Option<[Option<usize>; 2]> {
        let count = self.openings.len();
        let before = |spoke: usize| self.openings[(spoke + count - 1) % count];
        let along = spokes_along(&self.spokes, reach, self.tolerance)?;
        let (Some(&first), Some(&last)) = (along.first(), along.last()) else {
            return Some([before(self.spokes.partition_point(|spoke| spoke.angle < reach.y.atan2(reach.x))); 2]);
        };
        // A short way may run along both edges of a needle. If that is water, the way may lie in it.
        let is_dry = along[..along.len() - 1].iter().all(|&spoke| self.openings[spoke].is_none());
        is_dry.then(|| [self.openings[last], before(first)])
    }
}

impl Tolerance {
    /// None if a gap is in doubt.
    fn touches(self, gap: f64) -> Option<bool> {
        if gap <= self.touch { Some(true) } else { (gap > self.apart).then_some(false) }
    }
}

/// The spokes that run along `reach`, from right to left. None if there is doubt.
fn spokes_along(spokes: &[Spoke], reach: Coord, tolerance: Tolerance) -> Option<Vec<usize>> {
    let mut found = Vec::new();
    for (index, spoke) in spokes.iter().enumerate() {
        let [own, other] = [spoke.reach, reach].map(|reach| dot(reach, reach).sqrt());
        if other <= tolerance.apart {
            return None;
        }
        // How far the shorter one ends from the longer.
        if dot(spoke.reach, reach) > 0.0 && tolerance.touches(cross(spoke.reach, reach).abs() / own.max(other))? {
            found.push(index);
        }
    }
    found.sort_by(|&a, &b| {
        let turn = |index: usize| cross(reach, spokes[index].reach).atan2(dot(reach, spokes[index].reach));
        turn(a).total_cmp(&turn(b))
    });
    Some(found)
}
