//! How the relaxation spends its money along the sweep.
//!
//! A label that has spent far more or far less must make up for that among the sites to come, at some waste. The less
//! there is to come, the more waste. This guess only ranks the labels of a sweep that is too narrow, and is in no proof.

use crate::cover::Cover;
use crate::relaxation::Relaxation;

/// The weight of straying from the relaxation's spending at all. It only breaks ties in waste.
const TIE_BREAK: f64 = 1e-7;

pub(crate) struct Pace {
    per_cost: f64,
    spent: f64,
    total: f64,
    cost_of_a_dock: f64,
}

impl Pace {
    pub fn new(cover: &Cover, relaxation: &Relaxation, sites: &[usize]) -> Self {
        let total: f64 = sites.iter().map(|&site| relaxation.bought[site] * cover.sites[site].cost as f64).sum();
        let docks: f64 = sites.iter().map(|&site| relaxation.bought[site]).sum();
        Self { per_cost: relaxation.prices.per_cost, spent: 0.0, total, cost_of_a_dock: (total / docks).max(1.0) }
    }

    pub fn spend(&mut self, cost: f64) {
        self.spent += cost;
    }

    /// The waste that a label with this cost is guessed to meet later.
    pub fn penalty(&self, cost: u128) -> f64 {
        let strayed = (cost as f64 - self.spent).abs();
        let beyond_a_dock = (strayed - self.cost_of_a_dock).max(0.0);
        let to_come = self.total - self.spent + self.cost_of_a_dock;
        self.per_cost * (beyond_a_dock * beyond_a_dock / (2.0 * to_come) + TIE_BREAK * strayed)
    }
}
