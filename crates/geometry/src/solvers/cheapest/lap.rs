//! From a graph of legs to the cheapest lap that may be flown, and what is proved about it.

use super::graph::{Fit, Graph};
use super::leg_finder::LegFinder;
use super::search::{ClosedWalk, Outcome, cheapest_lap};
use crate::metric::Metric;

pub(crate) struct Lap {
    /// Each station's berth, and how many berths ahead its leg ends. The first is the first in shore order.
    pub legs: Vec<(usize, isize)>,
    pub is_proved: bool,
    pub fewest_stations: usize,
}

impl<M: Metric> LegFinder<'_, M> {
    /// Fails with the search that found no lap. With `is_one_price`, the cheapest lap also has the fewest stations.
    pub fn best_lap(&self, graph: &Graph, price: impl Fn(usize) -> f64, is_one_price: bool) -> Result<Lap, Outcome> {
        let proof = cheapest_lap(graph, Fit::Doubtful, &price);
        let bound = proof.bound;
        let walk = flyable(graph, &price, proof)?;
        let fewest = if is_one_price { bound } else { cheapest_lap(graph, Fit::Doubtful, |_| 0.0).bound };

        let unrolled = |slot: usize| (slot / graph.stride() * graph.berths() + slot % graph.stride()) as isize;
        let mut legs: Vec<(usize, isize)> =
            walk.slots.windows(2).map(|leg| (leg[0] % graph.stride(), unrolled(leg[1]) - unrolled(leg[0]))).collect();
        let first = (0..legs.len()).min_by_key(|&leg| legs[leg].0).unwrap_or(0);
        legs.rotate_left(first);
        Ok(match self.is_exhaustive() {
            true => Lap { legs, is_proved: walk.total.costs_as_much_as(bound), fewest_stations: fewest.landings },
            false => Lap { legs, is_proved: false, fewest_stations: 1 },
        })
    }
}

/// The best walk that may be flown, with the surest legs that leave it as good. Failing that, the
/// search that found none.
fn flyable(graph: &Graph, price: &impl Fn(usize) -> f64, proof: Outcome) -> Result<ClosedWalk, Outcome> {
    let search = |fit: Fit| cheapest_lap(graph, fit, price);
    let is_doubtful = proof.best.as_ref().is_some_and(|walk| walk.fit == Fit::Doubtful);
    let mut outcome = if is_doubtful { search(Fit::Rounded) } else { proof };
    let mut walk = outcome.best.take().ok_or(outcome)?;
    while let Some(surer) = walk.fit.surer().and_then(|fit| search(fit).best).filter(|surer| surer.total == walk.total)
    {
        walk = surer;
    }
    Ok(walk)
}
