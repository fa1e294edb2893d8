//! The cheapest network of listed sites, uphill and in wind.
//!
//! A shorter hop may end on a dearer or a higher site, so hops cannot be trimmed, and the frontier
//! is of no use. The engine's flights make a graph of the legs that are allowed, and the answer is
//! a search in it.

mod air;
mod blame;
mod cost;
mod graph;
mod pads;
mod search;
mod survey;
#[cfg(test)]
mod tests;

pub(crate) use air::line_air_distance;

use super::Solver;
use crate::error::{Error, Number, Place, Result};
use crate::flights::Flights;
use crate::metric::Metric;
use crate::{Conditions, Figure, Leg, Network, Plan, Site};
use cost::Total;
use graph::{Fit, Graph};
use pads::{Pad, Pads, check_sites};
use search::{Outcome, Walk, cheapest_lap};
use survey::Survey;

/// One island's plan.
struct Lap {
    /// Each station's pad, and how many pads ahead its leg ends. The first is the first in shore order.
    legs: Vec<(usize, isize)>,
    is_proved: bool,
    fewest_stations: usize,
}

impl<M: Metric> Solver<'_, M> {
    pub fn cheapest(mut self, coast: Figure, sites: &[Site], conditions: &Conditions) -> Result<Network> {
        let (range, snap) = (conditions.range.get(), self.rules.snap_distance());
        let mut network = Network { plan: Plan { range, optimal: true, ..Plan::default() }, ..Network::default() };
        if coast.is_empty() {
            return Ok(network);
        }
        self.limits.admit_vertices(sites.len(), "sites")?;
        check_sites(&self.metric, coast.srid, sites, conditions.climb.is_some())?;
        let shores = self.islands(coast, Some(range))?;
        let climb = conditions.climb.map_or(0.0, |climb| climb.0);
        let Pads { by_island, scale, beyond_snap } = Pads::new(&self.index(&shores, None), sites, snap, climb > 0.0);

        let mut total = Total::default();
        for (part, (shore, pads)) in (1..).zip(shores.iter().zip(&by_island)) {
            let mut survey = Survey::new(Flights::new(shore), pads, range);
            let lap = if pads.is_empty() {
                Err(Error::no_plan(
                    format!("no plan exists: no site is on the shore through {}", Place(shore.ring.coords[0])),
                    "Give every island a site, raise snap, or leave that island out.",
                ))
            } else {
                self.lap(&mut survey, climb, conditions)?
            };
            let lap = lap.map_err(|error| Error {
                message: format!(
                    "{error} (island {part}; sites skipped for lying beyond snap {}: {beyond_snap})",
                    Number(snap)
                ),
                ..error
            })?;
            if total.landings + lap.legs.len() > self.limits.max_stations {
                return Err(self.limits.too_many_stations());
            }
            for (seq, (pad, steps)) in (1..).zip(lap.legs) {
                let path = survey.path(pad, steps);
                let length = self.metric.length(&path);
                network.plan.legs.push(Leg { part, seq, station: pads[pad].coord, path, length });
                network.chosen.push(pads[pad].subscript);
                total = total.plus(pads[pad].price);
            }
            network.plan.lower_bound += lap.fewest_stations;
            network.plan.optimal &= lap.is_proved;
        }
        network.cost = scale.undo(total);
        if !network.cost.is_finite() {
            return Err(Error::invalid(
                "the costs of the cheapest plan add up to more than a float8 holds",
                "Scale the costs down.",
            ));
        }
        Ok(network)
    }

    /// The inner error says why there is no plan.
    fn lap(&self, survey: &mut Survey<M>, climb: f64, conditions: &Conditions) -> Result<Result<Lap>> {
        let (pads, graph) = (survey.pads, survey.graph(climb, &conditions.winds, self.limits)?);
        let proof = cheapest_lap(&graph, Fit::Doubtful, |pad| pads[pad].price);
        let bound = proof.bound;
        let walk = match flyable(&graph, pads, proof) {
            Ok(walk) => walk,
            Err(failure) => return blame::no_lap(survey, failure, (climb, &conditions.winds), self.limits).map(Err),
        };
        let is_one_price = pads.iter().all(|pad| pad.price == pads[0].price);
        let fewest = if is_one_price { bound } else { cheapest_lap(&graph, Fit::Doubtful, |_| 0.0).bound };

        let unrolled = |slot: usize| (slot / graph.stride() * pads.len() + slot % graph.stride()) as isize;
        let mut legs: Vec<(usize, isize)> =
            walk.slots.windows(2).map(|leg| (leg[0] % graph.stride(), unrolled(leg[1]) - unrolled(leg[0]))).collect();
        let first = (0..legs.len()).min_by_key(|&leg| legs[leg].0).unwrap_or(0);
        legs.rotate_left(first);
        Ok(Ok(Lap { legs, is_proved: walk.total.costs_as_much_as(bound), fewest_stations: fewest.landings }))
    }
}

/// The best walk that may be flown, with the surest legs that leave it as good. Failing that, the
/// search that found none.
fn flyable(graph: &Graph, pads: &[Pad], proof: Outcome) -> std::result::Result<Walk, Outcome> {
    let search = |fit: Fit| cheapest_lap(graph, fit, |pad| pads[pad].price);
    let is_doubtful = proof.best.as_ref().is_some_and(|walk| walk.fit == Fit::Doubtful);
    let mut outcome = if is_doubtful { search(Fit::Rounded) } else { proof };
    let mut walk = outcome.best.take().ok_or(outcome)?;
    while let Some(surer) = walk.fit.surer().and_then(|fit| search(fit).best).filter(|surer| surer.total == walk.total)
    {
        walk = surer;
    }
    Ok(walk)
}
