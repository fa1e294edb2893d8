//! Tries every order of a few sites.

use minstation_geometry::{Coord, Site};
use minstation_judge::plane::distance;

/// A site on a sample of the shore.
#[derive(Clone, Copy)]
struct Stop {
    sample: usize,
    site: Site,
}

pub struct Enumeration {
    stops: Vec<Stop>,
    /// From each stop: the stop where a leg ends, its change of lap, and the range that it uses up.
    legs: Vec<Vec<(usize, i32, f64)>>,
}

impl Enumeration {
    /// The sites stand on `samples` of the shore. `air` gives the longest air distance, out and back,
    /// of the flight from one sample forward to another, which is counted on into the next lap.
    pub fn new(samples: &[Coord], sites: &[Site], climb: f64, air: impl Fn(usize, usize) -> [f64; 2]) -> Self {
        let stands_on = |site: Site| (0..samples.len()).filter(move |&i| distance(samples[i], site.coord) < 1e-9);
        let stops: Vec<Stop> =
            sites.iter().flat_map(|&site| stands_on(site).map(move |sample| Stop { sample, site })).collect();
        let mut legs = vec![Vec::new(); stops.len()];
        for (i, j) in (0..stops.len()).flat_map(|i| (0..stops.len()).map(move |j| (i, j))) {
            let (from, to) = (stops[i], stops[j]);
            let wraps = i == j || to.sample < from.sample;
            let [out, back] = air(from.sample, to.sample + usize::from(wraps) * samples.len());
            let rise = climb * (to.site.height.unwrap() - from.site.height.unwrap());
            legs[i].push((j, i32::from(wraps), out + rise.max(0.0)));
            legs[j].push((i, -i32::from(wraps), back + (-rise).max(0.0)));
        }
        Self { stops, legs }
    }

    /// The range that each leg uses up.
    pub fn ranges(&self) -> Vec<f64> {
        self.legs.iter().flatten().map(|leg| leg.2).collect()
    }

    /// The least cost and landings of a lap within `range`.
    pub fn best(&self, range: f64, price: impl Fn(&Site) -> f64, may_go_back: bool) -> Option<(f64, usize)> {
        let mut best: Option<(f64, usize)> = None;
        // Each walk starts at the first of its stops in the list, and is a list of stops with their laps.
        let mut walks: Vec<Vec<(usize, i32)>> = (0..self.stops.len()).map(|start| vec![(start, 0)]).collect();
        while let Some(walk) = walks.pop() {
            let total = (walk.iter().map(|&(stop, _)| price(&self.stops[stop].site)).sum(), walk.len());
            if best.is_some_and(|best| best <= total) {
                continue;
            }
            let (start, (last, lap)) = (walk[0].0, walk[walk.len() - 1]);
            for &(next, change, _) in self.legs[last].iter().filter(|leg| leg.2 <= range) {
                if !may_go_back && (change, self.stops[next].sample) < (0, self.stops[last].sample) {
                    continue;
                }
                if (next, lap + change) == (start, 1) {
                    best = Some(total);
                } else if next > start && walk.iter().all(|&(stop, _)| stop != next) {
                    walks.push([&walk[..], &[(next, lap + change)]].concat());
                }
            }
        }
        best
    }
}
