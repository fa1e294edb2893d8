//! The paper's graph, built literally: sample the shore, join the samples that see each other over
//! water, and search. It shares no code with the engine.

use minstation_geometry::Coord;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

const TINY: f64 = 1e-9;
/// Sample `i` of lap `l` is node `l * n + i`. Searches start in the middle laps.
const LAPS: usize = 7;
const HOME: usize = 3;

pub fn cross(a: Coord, b: Coord) -> f64 {
    a.x * b.y - a.y * b.x
}

pub fn gap(a: Coord, b: Coord) -> f64 {
    (a.x - b.x).hypot(a.y - b.y)
}

pub fn area(ring: &[Coord]) -> f64 {
    (0..ring.len()).map(|i| cross(ring[i], ring[(i + 1) % ring.len()])).sum::<f64>() / 2.0
}

pub fn gap_to_edge(point: Coord, a: Coord, b: Coord) -> f64 {
    let along = ((point - a).x * (b - a).x + (point - a).y * (b - a).y) / gap(a, b).powi(2).max(1e-300);
    gap(point, a + (b - a) * along.clamp(0.0, 1.0))
}

pub fn edges(ring: &[Coord]) -> impl Iterator<Item = (Coord, Coord)> + '_ {
    (0..ring.len()).map(|i| (ring[i], ring[(i + 1) % ring.len()]))
}

pub fn clearly_cross((a, b): (Coord, Coord), (c, d): (Coord, Coord)) -> bool {
    let straddles = |a: Coord, b: Coord, c: Coord, d: Coord| {
        let (p, q) = (cross(b - a, c - a) / gap(a, b), cross(b - a, d - a) / gap(a, b));
        p.min(q) < -TINY && p.max(q) > TINY
    };
    straddles(a, b, c, d) && straddles(c, d, a, b)
}

pub struct Oracle {
    pub samples: Vec<Coord>,
    /// The longest step along the shore between two samples.
    pub spacing: f64,
    /// For each sample: how many samples on each visible one lies, and how far.
    sights: Vec<Vec<(isize, f64)>>,
}

impl Oracle {
    pub fn new(ring: &[Coord], spacing: f64) -> Self {
        Self::measuring(ring, spacing, gap)
    }

    /// `ring` is clockwise, and its edges are straight, but `length` may measure another way.
    pub fn measuring(ring: &[Coord], spacing: f64, length: impl Fn(Coord, Coord) -> f64) -> Self {
        let cut = |(a, b): (Coord, Coord)| {
            let parts = (gap(a, b) / spacing).ceil();
            (0..parts as usize).map(move |part| a + (b - a) * (part as f64 / parts))
        };
        let samples: Vec<Coord> = edges(ring).flat_map(cut).collect();
        let n = samples.len();
        let faces = |i: usize, target: Coord| {
            let unit = |point: Coord| (point - samples[i]) / gap(point, samples[i]);
            let (back, ahead, out) = (unit(samples[(i + n - 1) % n]), unit(samples[(i + 1) % n]), unit(target));
            let (left_of_ahead, right_of_back) = (cross(ahead, out) > TINY, cross(out, back) > TINY);
            if cross(ahead, back) > TINY {
                left_of_ahead && right_of_back
            } else {
                left_of_ahead || right_of_back || cross(ahead, back) < -TINY && gap(out, ahead * -1.0) < TINY
            }
        };
        let mut sights = vec![Vec::new(); n];
        let mut join = |i: usize, steps: usize| {
            let distance = length(samples[i], samples[(i + steps) % n]);
            sights[i].push((steps as isize, distance));
            sights[(i + steps) % n].push((-(steps as isize), distance));
        };
        for i in 0..n {
            join(i, 1);
            for j in i + 2..n {
                let (a, b) = (samples[i], samples[j]);
                let grazes = |&vertex: &Coord| {
                    gap(vertex, a) > TINY && gap(vertex, b) > TINY && gap_to_edge(vertex, a, b) < TINY
                };
                if gap(a, b) > TINY
                    && faces(i, b)
                    && faces(j, a)
                    && !edges(ring).any(|edge| clearly_cross(edge, (a, b)))
                    && !ring.iter().any(grazes)
                {
                    // Closed by the bridge, the bay runs anticlockwise and the island clockwise.
                    if area(&samples[i..=j]) > 0.0 { join(i, j - i) } else { join(j, n + i - j) }
                }
            }
        }
        let spacing = edges(&samples).map(|(a, b)| length(a, b)).fold(0.0, f64::max);
        Self { samples, spacing, sights }
    }

    /// The shortest flights from a sample of the home lap to every node within `range`.
    fn distances(&self, from: usize, range: f64) -> Vec<f64> {
        let n = self.samples.len();
        let mut distances = vec![f64::INFINITY; LAPS * n];
        let mut queue = BinaryHeap::from([(Reverse(0_f64.to_bits()), HOME * n + from)]);
        while let Some((Reverse(bits), node)) = queue.pop() {
            if distances[node].is_finite() {
                continue;
            }
            distances[node] = f64::from_bits(bits);
            for &(steps, length) in &self.sights[node % n] {
                let (next, distance) = (node.wrapping_add_signed(steps), distances[node] + length);
                if next < LAPS * n && distance <= range && distances[next].is_infinite() {
                    queue.push((Reverse(distance.to_bits()), next));
                }
            }
        }
        distances
    }

    /// The shortest clockwise flight between two samples.
    pub fn distance(&self, from: usize, to: usize) -> f64 {
        let n = self.samples.len();
        self.distances(from, f64::INFINITY)[HOME * n + to + if to < from { n } else { 0 }]
    }

    /// All flights within `range` between the samples that `is_site` accepts.
    pub fn flights(&self, range: f64, is_site: impl Fn(usize) -> bool) -> Flights {
        let n = self.samples.len();
        let from = |i: usize| {
            let reached = self
                .distances(i, range)
                .into_iter()
                .enumerate()
                .filter(|&(node, distance)| distance.is_finite() && is_site(node % n));
            reached.map(|(node, _)| node as isize - (HOME * n + i) as isize).collect()
        };
        Flights { steps: (0..n).map(|i| if is_site(i) { from(i) } else { Vec::new() }).collect() }
    }

    /// The fewest stations on the samples.
    pub fn count(&self, range: f64) -> Option<usize> {
        self.flights(range, |_| true).lap(&[])
    }
}

pub struct Flights {
    steps: Vec<Vec<isize>>,
}

impl Flights {
    /// Drops the flights that land in another lap: an open line is not flown round.
    pub fn in_one_lap(mut self) -> Self {
        let n = self.steps.len() as isize;
        for (sample, steps) in (0..).zip(&mut self.steps) {
            steps.retain(|step| (0..n).contains(&(sample + step)));
        }
        self
    }

    /// Breadth-first, in both directions. Samples are counted on from the home lap.
    pub fn legs(&self, from: impl IntoIterator<Item = isize>, is_goal: impl Fn(isize) -> bool) -> Option<usize> {
        let n = self.steps.len() as isize;
        let mut seen = vec![false; LAPS * n as usize];
        let mut queue: VecDeque<(isize, usize)> = from.into_iter().map(|sample| (sample, 0)).collect();
        while let Some((sample, legs)) = queue.pop_front() {
            if is_goal(sample) {
                return Some(legs);
            }
            for next in self.steps[sample.rem_euclid(n) as usize].iter().map(|step| sample + step) {
                if seen.get_mut((next + HOME as isize * n) as usize).is_some_and(|seen| !std::mem::replace(seen, true))
                {
                    queue.push_back((next, legs + 1));
                }
            }
        }
        None
    }

    /// The fewest stations for a lap through the sorted samples `required`.
    pub fn lap(&self, required: &[usize]) -> Option<usize> {
        let n = self.steps.len();
        let link = |from: usize, to: usize| self.legs([from as isize], |sample| sample == to as isize);
        match required {
            [] => (0..n).filter_map(|start| link(start, start + n)).min(),
            [first, ..] => {
                required.iter().zip(required[1..].iter().chain([&(first + n)])).map(|(&from, &to)| link(from, to)).sum()
            }
        }
    }
}
