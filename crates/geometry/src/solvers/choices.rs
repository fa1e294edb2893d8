//! A station that must stand at one point of the map may have several positions to choose from,
//! such as the two sides of a jetty. The choice changes the flight order, so each one is tried.

use crate::interrupt;
use crate::shore::position::{Position, Span};
use std::collections::BTreeSet;

/// The most combinations that are tried, and the most stations in all of them together.
const MAX_CHOICES: usize = 4096;
const MAX_WORK: usize = 1 << 22;

pub(super) struct Choices {
    stations: Vec<Vec<Position>>,
    count: usize,
    /// False if there are too many to try, so that the best one found proves nothing.
    pub is_exhaustive: bool,
}

impl Choices {
    pub fn new(stations: Vec<Vec<Position>>) -> Self {
        let all = stations.iter().fold(1_usize, |product, positions| product.saturating_mul(positions.len()));
        let count = all.min((MAX_WORK / stations.len().max(1)).clamp(1, MAX_CHOICES));
        Self { stations, count, is_exhaustive: count == all }
    }

    /// No combination has fewer stations: these share no position.
    pub fn least_stations(&self) -> usize {
        let mut seen = BTreeSet::new();
        self.stations
            .iter()
            .filter(|positions| positions.iter().filter(|&&position| seen.insert(position)).count() == positions.len())
            .count()
    }

    /// Each combination, in shore order.
    pub fn iter(&self) -> impl Iterator<Item = Vec<Position>> {
        (0..self.count).map(|mut digits| {
            interrupt::check();
            let mut chosen = Vec::with_capacity(self.stations.len());
            for positions in &self.stations {
                chosen.push(positions[digits % positions.len()]);
                digits /= positions.len();
            }
            interrupt::sort_by(&mut chosen, Ord::cmp);
            chosen.dedup();
            chosen
        })
    }
}

/// The shore between each station and the next.
pub(super) fn spans_between(stations: &[Position]) -> impl Iterator<Item = Span> {
    stations.windows(2).map(|pair| Span::new(pair[0], pair[1]))
}
