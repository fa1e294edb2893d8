//! Tries every order of a few sites, with flights from the oracle's visibility graph.

use crate::oracle::Oracle;
use crate::{Gust, straight_air};
use minstation_geometry::{Coord, Site};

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
    /// The sites stand on samples at this `spacing`.
    pub fn new(ring: &[Coord], spacing: f64, sites: &[Site], climb: f64, gusts: &[Gust]) -> Self {
        // Half the difference of a flight's air distances out and back depends on its ends alone.
        // The rest is the same both ways, and round a bare island the shortest flight has the least.
        let gusts = [gusts, &[(0.0, 0.0)]].concat();
        let both_ways = |gust| move |a, b| 0.5 * (straight_air(a, b, gust) + straight_air(b, a, gust));
        let oracles: Vec<Oracle> =
            gusts.iter().map(|&gust| Oracle::measuring(ring, spacing, both_ways(gust))).collect();
        let samples = &oracles[0].samples;
        let stands_on =
            |site: Site| (0..samples.len()).filter(move |&i| crate::oracle::gap(samples[i], site.coord) < 1e-9);
        let stops: Vec<Stop> =
            sites.iter().flat_map(|&site| stands_on(site).map(move |sample| Stop { sample, site })).collect();

        // Every lap passes the westmost and the eastmost sample.
        let by_x = |a: &usize, b: &usize| samples[*a].x.total_cmp(&samples[*b].x);
        let capes = [(0..samples.len()).min_by(by_x).unwrap(), (0..samples.len()).max_by(by_x).unwrap()];
        let mut legs = vec![Vec::new(); stops.len()];
        for (i, j) in (0..stops.len()).flat_map(|i| (0..stops.len()).map(move |j| (i, j))) {
            let (from, to) = (stops[i], stops[j]);
            let flown = |oracle: &Oracle| {
                let cape = capes[usize::from(capes[0] == from.sample)];
                match i == j {
                    true => oracle.distance(from.sample, cape) + oracle.distance(cape, from.sample),
                    false => oracle.distance(from.sample, to.sample),
                }
            };
            let flown: Vec<f64> = oracles.iter().map(flown).collect();
            let used = |from: Site, to: Site| {
                let drift = |gust| straight_air(from.coord, to.coord, gust) - both_ways(gust)(from.coord, to.coord);
                let air = flown.iter().zip(&gusts).map(|(flown, &gust)| flown + drift(gust)).fold(0.0, f64::max);
                air + climb * (to.height.unwrap() - from.height.unwrap()).max(0.0)
            };
            let change = i32::from(i == j || to.sample < from.sample);
            legs[i].push((j, change, used(from.site, to.site)));
            legs[j].push((i, -change, used(to.site, from.site)));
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
