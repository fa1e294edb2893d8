//! Flights between points that are given: the lap through existing stations, and a single leg.

use super::choices::{Choices, gaps};
use super::patrol::Patrol;
use super::{Solver, snap_one};
use crate::engine::Effort;
use crate::error::{Error, Place, Result};
use crate::metric::Metric;
use crate::shore::Shore;
use crate::shore::position::{Position, Span};
use crate::shore::sites::{ShoreIndex, ShoreRules, Snapped, snap_stations};
use crate::{Detail, Figure, Leg, Plan};
use std::collections::BTreeMap;

impl<M: Metric> Solver<'_, M> {
    pub(super) fn route(&mut self, coast: Figure, stations: &Figure) -> Result<Plan> {
        if stations.points.len() > self.limits.max_stations {
            return Err(self.limits.too_many_stations());
        }
        let shores = self.islands(coast, None)?;
        let stations = snap_stations(&self.index(&shores, None), stations, "stations", self.rules.snap_distance())?;
        let mut plan = Plan::default();
        for (index, (shore, stations)) in shores.iter().zip(stations).enumerate() {
            if stations.is_empty() {
                return Err(Error::no_plan(
                    format!("the island at {} has no station", Place(shore.ring.coords[0])),
                    "Give every island a station, or leave that island out.",
                ));
            }
            let rules = ShoreRules::anywhere(&stations);
            let mut patrol = Patrol::new(shore, &rules, None)?;
            let landings = shortest_longest_leg(&mut patrol, stations);
            patrol.record(&landings, index + 1, Detail::Paths, &mut plan.legs);
        }
        plan.range = plan.longest_leg();
        let free = ShoreRules::anywhere(&[]);
        for shore in &shores {
            let mut patrol = Patrol::new(shore, &free, None)?;
            let count = patrol.count(plan.range, plan.legs.len(), Effort::Full);
            plan.lower_bound += count.map_err(|failure| patrol.explain(failure, plan.range, self.limits))?.lower_bound;
        }
        plan.optimal = plan.lower_bound == plan.legs.len();
        Ok(plan)
    }

    pub(super) fn path(&mut self, coast: Figure, start: &Figure, finish: &Figure) -> Result<Plan> {
        let shores = self.islands(coast, None)?;
        let ends = snap_ends(&self.index(&shores, None), start, finish)?;
        let (shore, rules) = (&shores[ends[0].island], ShoreRules::anywhere(&ends));
        let mut patrol = Patrol::new(shore, &rules, None)?;
        let flights = clockwise_spans(shore, &ends).map(|span| patrol.flight(span));
        let legs = flights.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(path, length)| Leg {
            part: ends[0].island + 1,
            seq: 1,
            station: path[0],
            path,
            length,
        });
        Ok(Plan { legs: legs.into_iter().collect(), ..Plan::default() })
    }
}

/// The landings of the lap through `stations` that needs the least range.
fn shortest_longest_leg<M: Metric>(patrol: &mut Patrol<M>, stations: Vec<Snapped>) -> Vec<Position> {
    let lap = patrol.shore().lap();
    let is_ambiguous = stations.iter().any(|station| station.positions.len() > 1);
    let mut lengths: BTreeMap<Span, f64> = BTreeMap::new();
    let mut best = (f64::INFINITY, Vec::new());
    for mut landings in Choices::new(stations.into_iter().map(|station| station.positions).collect()).iter() {
        landings.push(landings[0] + lap);
        if !is_ambiguous {
            return landings;
        }
        let longest =
            gaps(&landings).map(|gap| *lengths.entry(gap).or_insert_with(|| patrol.flight(gap).1)).fold(0.0, f64::max);
        if longest < best.0 {
            best = (longest, landings);
        }
    }
    best.1
}

/// The nearest shore points to `start` and `finish`, which must lie on one island.
pub(super) fn snap_ends<M: Metric>(index: &ShoreIndex<M>, start: &Figure, finish: &Figure) -> Result<[Snapped; 2]> {
    let ends = [snap_one(index, start, "start")?, snap_one(index, finish, "finish")?];
    if ends[0].island != ends[1].island {
        return Err(Error::invalid(
            format!("start {} and finish {} lie on different islands", Place(start.points[0]), Place(finish.points[0])),
            "Choose two points on one island.",
        ));
    }
    Ok(ends)
}

/// The shore clockwise from each position of the first point to each of the second.
pub(super) fn clockwise_spans<M: Metric>(
    shore: &Shore<M>,
    [start, finish]: &[Snapped; 2],
) -> impl Iterator<Item = Span> {
    start
        .positions
        .iter()
        .flat_map(move |&first| finish.positions.iter().map(move |&last| shore.clockwise(first, last)))
}
