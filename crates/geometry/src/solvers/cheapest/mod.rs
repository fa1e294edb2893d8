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
mod search;
mod survey;
#[cfg(test)]
mod tests;

pub(crate) use air::line_air_distance;

use super::surroundings::Scope;
use super::{Solver, no_plan};
use crate::error::{Error, Place, Result};
use crate::metric::Metric;
use crate::wording::Term;
use crate::{Conditions, Figure, Leg, Network, PartKind, Site};
use berths::{Berth, Berths, check_sites};
use cost::Total;
use graph::{Fit, Graph};
use search::{Outcome, Walk, cheapest_lap};
use survey::Survey;

/// One island's plan.
struct Lap {
    /// Each station's berth, and how many berths ahead its leg ends. The first is the first in shore order.
    legs: Vec<(usize, isize)>,
    is_proved: bool,
    fewest_stations: usize,
}

impl<M: Metric> Solver<'_, M> {
    pub fn cheapest(mut self, coast: Figure, sites: &[Site], conditions: &Conditions) -> Result<Network> {
        let (range, snap) = (conditions.range.get(), self.rules.snap_distance());
        self.limits.admit_vertices(sites.len(), "sites")?;
        check_sites(&self.metric, coast.srid, sites, conditions.climb.is_some())?;
        let shores = self.islands(coast, Some(range))?;
        let surroundings = self.surroundings(&shores, range, Scope::Laps)?;
        let climb = conditions.climb.map_or(0.0, |climb| climb.0);
        let Berths { by_island, scale, beyond_snap } =
            Berths::new(&self.index(&shores, None), &surroundings, sites, snap, climb > 0.0);

        let (mut network, mut total) = (Network::empty(conditions), Total::default());
        for (island, berths) in by_island.iter().enumerate() {
            let mut survey = Survey::new(&shores[island], &surroundings[island], berths, range);
            let lap = self.lap(&mut survey, climb, conditions).map_err(|error| {
                no_plan::after_skipping(no_plan::on_island(error, &shores, island), beyond_snap, "sites", snap)
            })?;
            if total.landings + lap.legs.len() > self.limits.max_stations {
                return Err(self.limits.too_many_stations());
            }
            for (seq, (berth, steps)) in (1..).zip(lap.legs) {
                let path = survey.path(berth, steps);
                let length = self.metric.length(&path);
                network.plan.legs.push(Leg { part: island + 1, seq, station: berths[berth].coord, path, length });
                network.chosen.push(berths[berth].subscript);
                total = total.plus(berths[berth].price);
            }
            network.plan.close_part(PartKind::Lap);
            network.plan.lower_bound += lap.fewest_stations;
            network.plan.optimal &= lap.is_proved;
        }
        network.cost = scale.undo(total);
        if !network.cost.is_finite() {
            return Err(Error::invalid(
                format!("the costs of the cheapest plan add up to more than {} holds", Term::Float),
                "Scale the costs down.",
            ));
        }
        Ok(network)
    }

    fn lap(&self, survey: &mut Survey<M>, climb: f64, conditions: &Conditions) -> Result<Lap> {
        if survey.berths.is_empty() {
            let place = Place(survey.flights.shore().ring.coords[0]);
            return Err(Error::no_plan(
                format!("no plan exists: none of the sites is on the open shore through {place}"),
                "Give every island a site on shore that no obstacle covers.",
            ));
        }
        let (berths, graph) = (survey.berths, survey.graph(climb, &conditions.winds, self.limits)?);
        let proof = cheapest_lap(&graph, Fit::Doubtful, |berth| berths[berth].price);
        let bound = proof.bound;
        let walk = match flyable(&graph, berths, proof) {
            Ok(walk) => walk,
            Err(failure) => return Err(blame::no_lap(survey, failure, (climb, &conditions.winds), self.limits)?),
        };
        let is_one_price = berths.iter().all(|berth| berth.price == berths[0].price);
        let fewest = if is_one_price { bound } else { cheapest_lap(&graph, Fit::Doubtful, |_| 0.0).bound };

        let unrolled = |slot: usize| (slot / graph.stride() * berths.len() + slot % graph.stride()) as isize;
        let mut legs: Vec<(usize, isize)> =
            walk.slots.windows(2).map(|leg| (leg[0] % graph.stride(), unrolled(leg[1]) - unrolled(leg[0]))).collect();
        let first = (0..legs.len()).min_by_key(|&leg| legs[leg].0).unwrap_or(0);
        legs.rotate_left(first);
        Ok(match survey.is_exhaustive() {
            true => Lap { legs, is_proved: walk.total.costs_as_much_as(bound), fewest_stations: fewest.landings },
            false => Lap { legs, is_proved: false, fewest_stations: 1 },
        })
    }
}

/// The best walk that may be flown, with the surest legs that leave it as good. Failing that, the
/// search that found none.
fn flyable(graph: &Graph, berths: &[Berth], proof: Outcome) -> std::result::Result<Walk, Outcome> {
    let search = |fit: Fit| cheapest_lap(graph, fit, |berth| berths[berth].price);
    let is_doubtful = proof.best.as_ref().is_some_and(|walk| walk.fit == Fit::Doubtful);
    let mut outcome = if is_doubtful { search(Fit::Rounded) } else { proof };
    let mut walk = outcome.best.take().ok_or(outcome)?;
    while let Some(surer) = walk.fit.surer().and_then(|fit| search(fit).best).filter(|surer| surer.total == walk.total)
    {
        walk = surer;
    }
    Ok(walk)
}
