//! Flights between points that are given: the lap through existing stations, and a single leg.

use super::choices::{Choices, spans_between};
use super::tour::Tour;
use super::{Scope, Solver, keep_open, no_plan, snap_one};
use crate::engine::Effort;
use crate::error::{Error, Place, Result};
use crate::flights::Surroundings;
use crate::metric::Metric;
use crate::shore::Shore;
use crate::shore::position::{Position, Span};
use crate::shore::sites::{ShoreIndex, ShoreRules, Snapped, snap_stations};
use crate::{Detail, Figure, Leg, PartKind, Plan};
use std::collections::BTreeMap;

impl<M: Metric> Solver<'_, M> {
    pub(super) fn route(&mut self, coast: Figure, stations: &Figure) -> Result<Plan> {
        if stations.points.len() > self.limits.max_stations {
            return Err(self.limits.too_many_stations());
        }
        let shores = self.islands(coast, None)?;
        let stations = snap_stations(&self.index(&shores, None), stations, "stations", self.rules.snap_distance())?;
        if let Some(island) = stations.iter().position(Vec::is_empty) {
            return Err(Error::no_plan(
                format!("the island at {} has no station", Place(shores[island].ring.coords[0])),
                "Give every island a station, or leave that island out.",
            ));
        }
        let spacing = |(shore, stations): (&Shore<M>, &Vec<Snapped>)| shore.length() / stations.len() as f64;
        let guess = 2.0 * shores.iter().zip(&stations).map(spacing).fold(0.0, f64::max);
        self.with_surroundings(&shores, guess, Scope::Laps, |solver, surroundings| {
            let mut plan = Plan::default();
            for (island, (shore, surroundings)) in shores.iter().zip(surroundings).enumerate() {
                lap_through(shore, surroundings, &stations[island], island + 1, &mut plan)
                    .map_err(|error| no_plan::on_island(error, &shores, island))?;
            }
            plan.range = plan.longest_leg();
            for (shore, surroundings) in shores.iter().zip(surroundings).filter(|(_, own)| plan.range <= own.range()) {
                let free = keep_open(shore, surroundings, ShoreRules::anywhere(&[]))?;
                let mut tour = Tour::new(shore, surroundings, &free, None)?;
                let count = tour.count(plan.range, plan.legs.len(), Effort::Full);
                plan.lower_bound +=
                    count.map_err(|failure| tour.explain(failure, plan.range, solver.limits))?.lower_bound;
            }
            plan.optimal = plan.lower_bound == plan.legs.len();
            let range = plan.range;
            Ok((plan, range))
        })
    }

    pub(super) fn path(&mut self, coast: Figure, start: &Figure, finish: &Figure) -> Result<Plan> {
        let shores = self.islands(coast, None)?;
        let ends = snap_ends(&self.index(&shores, None), start, finish)?;
        let (island, shore, rules) = (ends[0].island, &shores[ends[0].island], ShoreRules::anywhere(&ends));
        let span = shore.clockwise(ends[0].positions[0], ends[1].positions[0]);
        let (guess, scope) =
            (shore.length_of(span).min(1.5 * shore.hull_length()), Scope::Section { island, span, side: None });
        self.with_surroundings(&shores, guess, scope, |_, surroundings| {
            let (surroundings, mut ends) = (&surroundings[island], ends.clone());
            for (end, name) in ends.iter_mut().zip(["start", "finish"]) {
                end.positions = surroundings.open_positions(shore, &end.positions, name)?;
            }
            let mut tour = Tour::new(shore, surroundings, &rules, None)?;
            let length = |flight: &Result<(_, f64)>| flight.as_ref().map_or(f64::INFINITY, |flight| flight.1);
            let flights = clockwise_spans(shore, &ends).map(|span| tour.flight(span));
            let shortest = flights.min_by(|a, b| length(a).total_cmp(&length(b))).transpose()?;
            let legs = shortest.map(|(path, length)| Leg { part: island + 1, seq: 1, station: path[0], path, length });
            let mut plan = Plan { legs: legs.into_iter().collect(), ..Plan::default() };
            plan.close_part(PartKind::Section);
            let length = plan.longest_leg();
            Ok((plan, length))
        })
    }
}

/// Appends the legs of the lap through `stations`.
fn lap_through<M: Metric>(
    shore: &Shore<M>,
    surroundings: &Surroundings,
    stations: &[Snapped],
    part: usize,
    plan: &mut Plan,
) -> Result<()> {
    let open = |station: &Snapped| surroundings.open_positions(shore, &station.positions, "station");
    let rules = ShoreRules::anywhere(stations);
    let mut tour = Tour::new(shore, surroundings, &rules, None)?;
    let landings = shortest_longest_leg(&mut tour, stations.iter().map(open).collect::<Result<_>>()?);
    tour.record(&landings, part, Detail::Paths, plan)
}

/// The landings of the lap through `stations` that needs the least range.
fn shortest_longest_leg<M: Metric>(tour: &mut Tour<M>, stations: Vec<Vec<Position>>) -> Vec<Position> {
    let lap = tour.shore().lap();
    let is_ambiguous = stations.iter().any(|positions| positions.len() > 1);
    let mut lengths: BTreeMap<Span, f64> = BTreeMap::new();
    let mut best = (f64::INFINITY, Vec::new());
    for mut landings in Choices::new(stations).iter() {
        landings.push(landings[0] + lap);
        if !is_ambiguous {
            return landings;
        }
        let longest = spans_between(&landings)
            .map(|leg| *lengths.entry(leg).or_insert_with(|| tour.flight(leg).map_or(f64::MAX, |flight| flight.1)))
            .fold(0.0, f64::max);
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
            format!(
                "`start` {} and `finish` {} lie on different islands",
                Place(start.points[0]),
                Place(finish.points[0])
            ),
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
