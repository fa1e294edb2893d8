//! The paper's graph, built literally: sample the shore, join the points that see each other over
//! water, and search. It shares no code with the engine.

mod flights;
mod scene;
pub(crate) mod sights;

use crate::plane::{at, distance, ring_edges};
use crate::waters::Waters;
pub use flights::Flights;
use minstation_geometry::Coord;
pub use scene::Scene;
use sights::{Sights, TINY};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Sample `i` of lap `l` is number `l * n + i`. Searches start in the middle lap.
const LAPS: usize = 7;
const HOME: usize = 3;

pub struct Oracle {
    /// The points of the open shore, clockwise. One that the shore passes twice is here twice.
    pub samples: Vec<Coord>,
    /// The longest step along the shore between two samples.
    pub spacing: f64,
    /// False if no water surrounds the island. The samples are then those of all its waters.
    pub is_surrounded: bool,
    /// Is every via point among the samples?
    pub reaches_via: bool,
    /// The points of the shore that face any water, open or not, once for each side.
    banks: Vec<Coord>,
    waters: Waters,
    sights: Sights,
    /// Each sample's corner, and the laps that are counted on the way there along the shore.
    corners: Vec<(usize, isize)>,
    is_via: Vec<bool>,
}

impl Oracle {
    pub fn new(ring: &[Coord], spacing: f64) -> Self {
        Self::measuring(&Scene::of(ring), spacing, distance)
    }

    /// The scene's edges are straight, but `length` may measure another way.
    pub fn measuring(scene: &Scene, spacing: f64, length: impl Fn(Coord, Coord) -> f64) -> Self {
        let (ring, ties) = scene.shore();
        let waters = scene.waters(&ring, TINY);
        let mut pieces = Vec::new();
        for (a, b) in ring_edges(&ring) {
            let is_tie = ties.contains(&[a, b]) || ties.contains(&[b, a]);
            let parts = if is_tie { 1.0 } else { (distance(a, b) / spacing).ceil() };
            let mut stops: Vec<Coord> = (0..=parts as usize).map(|part| at((a, b), part as f64 / parts)).collect();
            stops.extend(waters.stops((a, b)).into_iter().skip(1).step_by(2));
            stops.extend(scene.via.iter().filter(|&&via| sights::is_on(via, (a, b))));
            stops.sort_by(|&one, &other| distance(a, one).total_cmp(&distance(a, other)));
            stops.dedup_by(|one, other| distance(*one, *other) <= TINY);
            // Of a tie, only the ends are shore.
            let is_shore = |point: Coord| !is_tie || distance(point, a).min(distance(point, b)) <= TINY;
            pieces.extend(
                stops.windows(2).map(|piece| ((piece[0], piece[1]), [piece[0], piece[1]].map(is_shore), is_tie)),
            );
        }
        let sights = Sights::new(&waters, pieces.iter().map(|((from, _), ..)| *from), (ring[0], ring[1]), &length);

        let (mut sites, mut lap, mut spacing) = (Vec::new(), 0, 0.0_f64);
        for (piece, is_shore, is_tie) in pieces {
            let onward = lap + sights.laps(piece, sights::LEFT);
            if let Some([from, to]) = sights.corners(piece, sights::LEFT) {
                sites.extend(is_shore[0].then_some((piece.0, (from, lap))));
                sites.extend(is_shore[1].then_some((piece.1, (to, onward))));
                spacing = if is_tie { spacing } else { spacing.max(length(piece.0, piece.1)) };
            }
            lap = onward;
        }
        assert!(!sights.is_in_doubt.get(), "things in the scene are neither touching nor apart");
        assert_eq!(lap, 1, "the shore runs clockwise");
        sites.dedup_by_key(|(_, corner)| *corner);
        if sites.len() > 1 && sites[sites.len() - 1].1.0 == sites[0].1.0 {
            sites.pop();
        }
        let banks = sites.iter().map(|(point, _)| *point).collect();
        let surrounding = sites.iter().map(|(_, (corner, _))| sights.water(*corner)).find(|(_, surrounds)| *surrounds);
        if let Some((water, _)) = &surrounding {
            sites.retain(|(_, (corner, _))| water[*corner].is_some());
        }
        let (samples, corners): (Vec<Coord>, _) = sites.into_iter().unzip();
        let is_among = |points: &[Coord], point: Coord| points.iter().any(|&other| distance(point, other) <= TINY);
        Self {
            is_via: samples.iter().map(|&sample| is_among(&scene.via, sample)).collect(),
            reaches_via: scene.via.iter().all(|&via| is_among(&samples, via)),
            is_surrounded: surrounding.is_some(),
            samples,
            spacing,
            banks,
            waters,
            sights,
            corners,
        }
    }

    /// Does the shore at `point` face water on one side only?
    pub fn faces_one_way(&self, point: Coord) -> bool {
        self.banks.iter().filter(|&&bank| distance(bank, point) <= TINY).count() == 1
    }

    /// The distance over water from each sample to the nearest point of `route`, in the plane.
    pub fn distances_to(&self, route: &[Coord]) -> Vec<f64> {
        let distances = self.sights.distances_to(route, &self.waters);
        self.corners.iter().map(|&(corner, _)| distances[corner]).collect()
    }

    /// The samples that lie at `point`.
    pub fn samples_at(&self, point: Coord) -> Vec<usize> {
        (0..self.samples.len()).filter(|&sample| distance(self.samples[sample], point) <= TINY).collect()
    }

    /// The shortest flights from a sample of the home lap to each sample, blind to via points.
    /// Those beyond `range` are infinite.
    fn direct(&self, from: usize, range: f64) -> Vec<f64> {
        let mut distances = vec![[f64::INFINITY; LAPS + 4]; self.sights.from.len()];
        let (corner, lap) = self.corners[from];
        let mut queue = BinaryHeap::from([(Reverse(0_f64.to_bits()), corner, (HOME + 2).wrapping_add_signed(lap))]);
        while let Some((Reverse(bits), corner, lap)) = queue.pop() {
            if distances[corner][lap].is_finite() {
                continue;
            }
            distances[corner][lap] = f64::from_bits(bits);
            for sight in &self.sights.from[corner] {
                let (lap, distance) = (lap.wrapping_add_signed(sight.laps), f64::from_bits(bits) + sight.length);
                if distance <= range && distances[sight.to].get(lap).is_some_and(|known| known.is_infinite()) {
                    queue.push((Reverse(distance.to_bits()), sight.to, lap));
                }
            }
        }
        let lap =
            |lap: usize| self.corners.iter().map(move |&(corner, laps)| (corner, (lap + 2).wrapping_add_signed(laps)));
        (0..LAPS)
            .flat_map(lap)
            .map(|(corner, lap)| distances[corner].get(lap).copied().unwrap_or(f64::INFINITY))
            .collect()
    }

    /// The flights from a sample to those up to two laps on in `direction`, through the via points between.
    fn onward(&self, from: usize, direction: isize, direct: &[Vec<f64>]) -> Vec<f64> {
        let n = self.samples.len() as isize;
        let (mut anchor, mut spent) = (from as isize, 0.0);
        let flight = |steps: isize| {
            let to = from as isize + direction * steps;
            let home = anchor.rem_euclid(n);
            let length = spent + direct[home as usize][(HOME as isize * n + home + to - anchor) as usize];
            if self.is_via[to.rem_euclid(n) as usize] {
                (anchor, spent) = (to, length);
            }
            length
        };
        (0..=2 * n).map(flight).collect()
    }

    /// The shortest clockwise flight between two samples.
    pub fn distance(&self, from: usize, to: usize) -> f64 {
        let n = self.samples.len();
        let direct = |i: usize| if i == from || self.is_via[i] { self.direct(i, f64::INFINITY) } else { Vec::new() };
        self.onward(from, 1, &(0..n).map(direct).collect::<Vec<_>>())[(to + n - from) % n]
    }

    /// All flights within `range` between the samples that `is_site` accepts.
    pub fn flights(&self, range: f64, is_site: impl Fn(usize) -> bool) -> Flights {
        let n = self.samples.len();
        let is_site: Vec<bool> = (0..n).map(is_site).collect();
        let direct: Vec<_> =
            (0..n).map(|i| if is_site[i] || self.is_via[i] { self.direct(i, range) } else { Vec::new() }).collect();
        let from = |i: usize| {
            let each_way = [1, -1].into_iter().flat_map(|direction| {
                (0..).map(move |steps: isize| direction * steps).zip(self.onward(i, direction, &direct))
            });
            let lands = |steps: isize| is_site[(i as isize + steps).rem_euclid(n as isize) as usize];
            each_way.filter(|&(steps, length)| length <= range && lands(steps)).map(|(steps, _)| steps).collect()
        };
        Flights { steps: (0..n).map(|i| if is_site[i] { from(i) } else { Vec::new() }).collect() }
    }

    /// The fewest stations on the samples.
    pub fn count(&self, range: f64) -> Option<usize> {
        self.flights(range, |_| true).lap(&[]).filter(|_| self.reaches_via)
    }
}
