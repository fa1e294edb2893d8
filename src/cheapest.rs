//! The entry points of the cheapest network, the cheapest docks and the air distance, and their arrays.

use crate::answer::Solved;
use crate::arguments::Coast;
use crate::call::{Bounds, Call};
use crate::patrols::{Patrolled, Watch};
use crate::postgis::Spatial;
use crate::report::or_raise;
use crate::rows::Answer;
use crate::settings;
use minstation_geometry::{
    Airspeed, Climb, Conditions, Detail, Docks, Error, Length, Network, Price, Result, Site, Tender, Wind, air_distance,
};
use pgrx::pg_sys::FunctionCallInfo;
use pgrx::prelude::*;

const SOLUTION_FIELD: usize = 2;
/// Each flight is measured in every wind. This is one for each hour of eleven years.
const MOST_WINDS: usize = 100_000;

#[pg_extern(sql = false)]
fn minstation_cheapest(fcinfo: FunctionCallInfo) -> Option<Answer> {
    let mut call = Call::new(fcinfo);
    let (coast, range, sites, costs) = (call.coast()?, call.value()?, call.spatials()?, call.numbers());
    let (climb, airspeed, winds, snap) = (call.value(), call.value(), call.numbers(), call.value());
    let (srid, network) = or_raise(coast.snapping(snap).ask(Detail::Paths, |request, notices| {
        let conditions = Conditions {
            range: Length::new("range", range)?,
            climb: Option::map(climb, Climb::new).transpose()?,
            winds: read_winds(Option::map(airspeed, Airspeed::new).transpose()?, winds)?,
        };
        Ok((request.coast.srid, request.cheapest(&read_sites(sites, costs)?, &conditions, notices)?))
    }));
    let (Network { cost, chosen, plan }, solution) = (network, call.result_row_type().within(SOLUTION_FIELD));
    Some(call.return_row([cost.into_datum(), chosen.into_datum(), Solved { plan, srid }.row(&call, solution)]))
}

#[pg_extern(sql = false)]
fn minstation_docks(fcinfo: FunctionCallInfo) -> Option<Answer> {
    let mut call = Call::new(fcinfo);
    let (coast, range, sites, costs) = (call.coast()?, call.value()?, call.spatials()?, call.numbers());
    let (airspeed, winds) = (call.value(), call.numbers());
    let (turnaround, revisit) = (call.interval("turnaround"), call.interval("revisit"));
    let (watch, snap) = (Watch::read(&mut call), call.value());
    let (srid, docks) = or_raise(coast.snapping(snap).ask(Detail::Paths, |request, notices| {
        let (options, airspeed) = (watch.options(range)?, Option::map(airspeed, Airspeed::new).transpose()?);
        let (turnaround, revisit) = (turnaround.transpose()?, revisit.transpose()?);
        let tender = Tender { airspeed, winds: read_winds(airspeed, winds)?, turnaround, revisit };
        let (srid, sites) = (request.coast.srid, read_sites(sites, costs)?);
        Ok((srid, minstation_operations::docks(request, &options, &sites, &tender, notices)?))
    }));
    let Docks { cost, chosen, patrol } = docks;
    let [solution, blind_spots, watched] = Patrolled { patrol, srid }.fields(&call, SOLUTION_FIELD);
    Some(call.return_row([cost.into_datum(), chosen.into_datum(), solution, blind_spots, watched]))
}

#[pg_extern(sql = false)]
fn minstation_air_distance(fcinfo: FunctionCallInfo) -> Option<f64> {
    let mut call = Call::new(fcinfo);
    let (path, airspeed, speed, from) = (call.spatial()?, call.value()?, call.value(), call.value());
    Some(or_raise(Coast::bare(path).ask(Detail::Paths, |request, _| {
        let wind = Wind::new(Airspeed::new(airspeed)?, speed, from, ["wind_speed", "wind_from"])?;
        air_distance(&request.coast, request.ground, wind)
    })))
}

fn read_sites<'a>(
    (bounds, points): (Bounds, impl Iterator<Item = Option<Spatial<'a>>>),
    mut costs: Option<(Bounds, impl Iterator<Item = Option<f64>>)>,
) -> Result<Vec<Site>> {
    if bounds.len() > 1 {
        return Err(Error::invalid(
            format!("sites must have one dimension, but has {}", describe(&bounds)),
            "Make it with array_agg over the points.",
        ));
    }
    if let Some((cost_bounds, _)) = costs.as_ref().filter(|costs| costs.0 != bounds) {
        return Err(Error::invalid(
            format!("costs has {}, but sites has {}", describe(cost_bounds), describe(&bounds)),
            "costs[i] is the price of sites[i]. Make both with array_agg over the same rows, in the same order.",
        ));
    }
    let limits = settings::limits();
    let read = |(subscript, point): (i32, Option<Spatial>)| {
        let price = costs.as_mut().map_or(Ok(Price::ONE), |costs| Price::new(subscript, costs.1.next().flatten()))?;
        point.map_or(Ok(None), |point| point.with_linear_ewkb(|ewkb| Site::from_ewkb(subscript, ewkb, price, &limits)))
    };
    // One more than the limit is enough for the solver to refuse them.
    bounds
        .into_iter()
        .flatten()
        .zip(points)
        .map(read)
        .filter_map(Result::transpose)
        .take(limits.max_vertices + 1)
        .collect()
}

fn read_winds(
    airspeed: Option<Airspeed>,
    winds: Option<(Bounds, impl Iterator<Item = Option<f64>>)>,
) -> Result<Vec<Wind>> {
    let Some((bounds, mut numbers)) = winds.filter(|winds| !winds.0.is_empty()) else { return Ok(Vec::new()) };
    let (rows, pair) = match &bounds[..] {
        [pair] if pair.clone().count() == 2 => (None, pair),
        [rows, pair] if pair.clone().count() == 2 => (Some(rows), pair),
        _ => {
            return Err(Error::invalid(
                format!("winds must be pairs of speed and direction, but has {}", describe(&bounds)),
                "Write ARRAY[[8, 270], [6, 45]], or ARRAY[8, 270] for one wind.",
            ));
        }
    };
    let Some(airspeed) = airspeed else {
        return Err(Error::invalid(
            "winds needs an airspeed, but airspeed is NULL",
            "Give the drone's speed through the air, in the unit of the winds.",
        ));
    };
    if rows.is_some_and(|rows| rows.clone().count() > MOST_WINDS) {
        return Err(Error::limit(
            format!("winds has {}, which is more than {MOST_WINDS} winds", describe(&bounds)),
            "Keep the strongest wind from each direction.",
        ));
    }
    let read = |row: i32| {
        let name = rows.map_or("winds".into(), |_| format!("winds[{row}]"));
        let [speed, from] = [pair.start(), pair.end()].map(|column| format!("{name}[{column}]"));
        Wind::new(airspeed, numbers.next().flatten(), numbers.next().flatten(), [&speed, &from])
    };
    rows.cloned().unwrap_or(1..=1).map(read).collect()
}

/// As `array_dims` writes them.
fn describe(bounds: &Bounds) -> String {
    let dimensions: String = bounds.iter().map(|range| format!("[{}:{}]", range.start(), range.end())).collect();
    if bounds.is_empty() { "no elements".into() } else { format!("the subscripts {dimensions}") }
}
