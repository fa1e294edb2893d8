//! The cheapest network of listed sites, uphill and in wind.
//!
//! A shorter hop may end on a dearer or a higher site, so hops cannot be trimmed, and the frontier
//! is of no use. The engine's flights make a graph of the legs that are allowed, and the answer is
//! a search in it.

mod air;
mod berths;
mod blame;
mod cost;
mod graph;
mod lap;
mod leg_finder;
mod price_list;
mod search;
#[cfg(test)]
mod tests;

pub(crate) use air::{AirMeter, line_air_distance, strongest};
pub(crate) use graph::{Fit, Graph};
pub(crate) use leg_finder::LegFinder;
pub(crate) use price_list::{PriceList, check_sites};

use super::surroundings::Scope;
use super::{Solver, no_plan};
use crate::error::{Error, Place, Result};
use crate::metric::Metric;
use crate::{Conditions, Figure, Leg, Network, PartKind, Site};
use berths::{Berth, Berths};
use lap::Lap;

impl<M: Metric> Solver<'_, M> {
    pub fn cheapest(mut self, coast: Figure, sites: &[Site], conditions: &Conditions) -> Result<Network> {
        let range = conditions.range.get();
        let snap = self.rules.snap_distance();
        let list = PriceList::new(&self.metric, coast.srid, sites, conditions.climb.is_some(), self.limits)?;
        let shores = self.islands(coast, Some(range))?;
        let surroundings = self.surroundings(&shores, range, Scope::Laps)?;
        let climb = conditions.climb.map_or(0.0, |climb| climb.0);
        let Berths { by_island, beyond_snap } =
            Berths::new(&self.index(&shores, None), &surroundings, &list, snap, climb > 0.0);

        let mut network = Network::empty(conditions);
        let mut ranks = Vec::new();
        for (island, berths) in by_island.iter().enumerate() {
            let positions = berths.iter().map(|berth| berth.position).collect();
            let mut finder = LegFinder::new(&shores[island], &surroundings[island], positions, range);
            let lap = self.lap(&mut finder, berths, climb, conditions).map_err(|error| {
                no_plan::after_skipping(no_plan::on_island(error, &shores, island), beyond_snap, "sites", snap)
            })?;
            if ranks.len() + lap.legs.len() > self.limits.max_stations {
                return Err(self.limits.too_many_stations());
            }
            for (seq, (berth, steps)) in (1..).zip(lap.legs) {
                let path = finder.path(berths, berth, steps);
                let length = self.metric.length(&path);
                network.plan.legs.push(Leg { part: island + 1, seq, station: berths[berth].coord, path, length });
                ranks.push(berths[berth].rank);
            }
            network.plan.close_part(PartKind::Lap);
            network.plan.lower_bound += lap.fewest_stations;
            network.plan.optimal &= lap.is_proved;
        }
        (network.cost, network.chosen) = list.bill(&ranks)?;
        Ok(network)
    }

    fn lap(&self, finder: &mut LegFinder<M>, berths: &[Berth], climb: f64, conditions: &Conditions) -> Result<Lap> {
        if berths.is_empty() {
            let place = Place(finder.flights.shore().ring.coords[0]);
            return Err(Error::no_plan(
                format!("no plan exists: none of the sites is on the open shore through {place}"),
                "Give every island a site on shore that no obstacle covers.",
            ));
        }
        let graph = finder.graph(berths, climb, &conditions.winds, self.limits)?;
        let is_one_price = berths.iter().all(|berth| berth.price == berths[0].price);
        finder
            .best_lap(&graph, |berth| berths[berth].price, is_one_price)
            .or_else(|failure| Err(blame::no_lap(finder, berths, failure, (climb, &conditions.winds), self.limits)?))
    }
}
