//! The entry points of the cheapest network, the cheapest docks and the air distance.

use crate::answer::Solved;
use crate::arguments::Coast;
use crate::arrays::{self, Numbers, Spatials};
use crate::call::Call;
use crate::patrols::{Patrolled, Watch};
use crate::postgis::Spatial;
use crate::report::or_raise;
use crate::rows::Answer;
use crate::settings;
use crate::tender::{Flying, read_winds};
use minstation_geometry::{
    Airspeed, Climb, Conditions, Detail, Docks, Length, Network, Price, Result, Site, Wind, air_distance,
};
use pgrx::pg_sys::FunctionCallInfo;
use pgrx::prelude::*;

const SOLUTION_FIELD: usize = 2;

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
    let (flying, watch, snap) = (Flying::read(&mut call), Watch::read(&mut call), call.value());
    let (srid, docks) = or_raise(coast.snapping(snap).ask(Detail::Paths, |request, notices| {
        let (options, tender) = (watch.options(range)?, flying.tender()?);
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

fn read_sites(sites: Spatials, costs: Option<Numbers>) -> Result<Vec<Site>> {
    let subscripts = arrays::subscripts("sites", &sites.bounds, "points")?;
    let mut costs = arrays::beside(("costs", costs), ("sites", &sites.bounds), "price")?;
    let limits = settings::limits();
    let read = |(subscript, point): (i32, Option<Spatial>)| {
        let price = costs.next().map_or(Ok(Price::ONE), |cost| Price::new(subscript, cost))?;
        point.map_or(Ok(None), |point| point.with_linear_ewkb(|ewkb| Site::from_ewkb(subscript, ewkb, price, &limits)))
    };
    // One more than the limit is enough for the solver to refuse them.
    subscripts.zip(sites.elements).map(read).filter_map(Result::transpose).take(limits.max_vertices + 1).collect()
}
