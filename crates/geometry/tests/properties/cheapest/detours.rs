//! Shortest flights among lines and triangles that touch nothing, by a visibility graph.

use minstation_geometry::Coord;
use minstation_judge::plane::{crossing, distance, distance_to_edge, distance_to_line, edges, winding};

/// A state is a node in one of these laps. A spiral shore passes the ray several times.
const LAPS: usize = 9;
const HOME: usize = 4;

pub struct Detours {
    /// The shore, and then the obstacles.
    rings: Vec<Vec<Coord>>,
    nodes: Vec<Coord>,
    /// Laps are counted at the ray that runs east from here.
    inland: Coord,
    sights: Vec<Vec<usize>>,
}

impl Detours {
    pub fn new(shore: &[Coord], obstacles: &[Vec<Coord>]) -> Self {
        let rings = [&[shore.to_vec()], obstacles].concat();
        let (along, nodes) = (shore[1] - shore[0], rings.concat());
        let inland = shore[0] + along * 0.381_966 + Coord { x: along.y, y: -along.x } * 1e-6;
        let mut detours = Self { rings, nodes: nodes.clone(), inland, sights: Vec::new() };
        let sees = |a: Coord, b: Coord| {
            let is_between = |&node: &Coord| node != a && node != b && distance_to_edge(node, (a, b)) < 1e-9;
            a != b && !nodes.iter().any(is_between) && detours.is_clear((a, b))
        };
        detours.sights = nodes.iter().map(|&a| (0..nodes.len()).filter(|&b| sees(a, nodes[b])).collect()).collect();
        detours
    }

    fn is_clear(&self, piece: (Coord, Coord)) -> bool {
        let middle = (piece.0 + piece.1) / 2.0;
        self.rings.iter().all(|ring| {
            let ring = &super::shell(ring).coords;
            edges(ring).all(|edge| crossing(edge, piece, 1e-9).is_none())
                && (distance_to_line(middle, ring) < 1e-7 || winding(ring, middle) == 0)
        })
    }

    fn change_of_lap(&self, a: Coord, b: Coord) -> isize {
        let (a, b) = (a - self.inland, b - self.inland);
        let change = isize::from(a.y > 0.0) - isize::from(b.y > 0.0);
        if change != 0 && a.x + (b.x - a.x) * a.y / (a.y - b.y) > 0.0 { change } else { 0 }
    }

    /// From one vertex of the shore forward to another. They are counted on through the laps.
    pub fn path(&self, from: usize, to: usize) -> Vec<Coord> {
        let (shore, count) = (&self.rings[0], self.nodes.len());
        let vertex = |index: usize| shore[index % shore.len()];
        let laps: isize = (from..to).map(|index| self.change_of_lap(vertex(index), vertex(index + 1))).sum();
        let (start, goal) =
            (HOME * count + from % shore.len(), HOME.wrapping_add_signed(laps) * count + to % shore.len());
        let (mut best, mut open) =
            (vec![(f64::INFINITY, start); LAPS * count], std::collections::VecDeque::from([start]));
        best[start].0 = 0.0;
        while let Some(state) = open.pop_front() {
            let here = self.nodes[state % count];
            for &node in &self.sights[state % count] {
                let length = best[state].0 + distance(here, self.nodes[node]);
                let lap = (state / count).checked_add_signed(self.change_of_lap(here, self.nodes[node]));
                let Some(next) = lap.filter(|&lap| lap < LAPS).map(|lap| lap * count + node) else { continue };
                if length < best[next].0.min(best[goal].0) - 1e-12 {
                    best[next] = (length, state);
                    open.push_back(next);
                }
            }
        }
        let back = std::iter::successors(Some(goal), |&state| (state != start).then_some(best[state].1));
        let mut path: Vec<Coord> = back.map(|state| self.nodes[state % count]).collect();
        path.reverse();
        path
    }
}
