//! The entry points of the solvers. Each reads its arguments in the order that `sql/` declares
//! them, and gives NULL, or no rows, if one without a default is NULL.

use crate::answer::{Solved, count};
use crate::arguments::{Coast, optional_figure, optional_length, optional_water};
use crate::call::Call;
use crate::report::or_raise;
use crate::rows::Answer;
use minstation_geometry::{Budget, Detail, Length, Question, Result, ewkb};
use pgrx::pg_sys::FunctionCallInfo;
use pgrx::prelude::*;

/// Solves for the arguments `geom`, `range` and the rules.
fn fewest(call: &mut Call, detail: Detail) -> Option<Solved> {
    let (coast, range) = (call.coast()?, call.value()?);
    Some(or_raise(coast.under(call.rules()).fewest(range, detail)))
}

fn solve(coast: Coast, question: impl FnOnce() -> Result<Question>) -> Solved {
    or_raise(question().and_then(|question| coast.solve(&question, Detail::Paths)))
}

#[pg_extern(sql = false)]
pub fn minstation_opt(fcinfo: FunctionCallInfo) -> Option<Answer> {
    let mut call = Call::new(fcinfo);
    fewest(&mut call, Detail::Stations).map(|solved| call.return_spatial(&solved.stations()))
}

#[pg_extern(sql = false)]
pub fn minstation_hull(fcinfo: FunctionCallInfo) -> Option<Answer> {
    let mut call = Call::new(fcinfo);
    fewest(&mut call, Detail::Paths).map(|solved| call.return_spatial(&solved.hull()))
}

#[pg_extern(sql = false)]
pub fn minstation_plan(fcinfo: FunctionCallInfo) -> Option<Answer> {
    let mut call = Call::new(fcinfo);
    fewest(&mut call, Detail::Paths).map(|solved| solved.answer(&call))
}

#[pg_extern(sql = false)]
fn minstation_legs(fcinfo: FunctionCallInfo) -> Answer {
    let mut call = Call::new(fcinfo);
    let solved = fewest(&mut call, Detail::Paths);
    call.return_set(solved.iter().flat_map(|solved| solved.legs(&call)))
}

#[pg_extern(sql = false)]
pub fn minstation_mindistance(fcinfo: FunctionCallInfo) -> Option<Answer> {
    let mut call = Call::new(fcinfo);
    let (coast, stations, epsilon) = (call.coast()?, call.value::<i32>()?, call.value());
    let solved = solve(coast.under(call.rules()), || {
        let budget = Budget::new("stations", stations.into())?;
        Ok(Question::LeastRange { budget, epsilon: optional_length("epsilon", epsilon)? })
    });
    Some(solved.answer(&call))
}

#[pg_extern(sql = false)]
pub fn minstation_tradeoff(fcinfo: FunctionCallInfo) -> Answer {
    let mut call = Call::new(fcinfo);
    let (coast, most, epsilon, rules) = (call.coast(), call.value::<i32>(), call.value(), call.rules());
    let rows = coast.zip(most).map_or(Ok(Vec::new()), |(coast, most)| {
        let (most, epsilon) = (Budget::new("max_stations", most.into())?, optional_length("epsilon", epsilon)?);
        coast.under(rules).ask(Detail::Stations, |request, notices| request.tradeoff(most, epsilon, notices))
    });
    call.return_set(or_raise(rows).into_iter().map(|(stations, range)| [count(stations), range.into_datum()]))
}

#[pg_extern(sql = false)]
pub fn minstation_approx(fcinfo: FunctionCallInfo) -> Option<Answer> {
    let mut call = Call::new(fcinfo);
    let (coast, range, epsilon, start) = (call.coast()?, call.value()?, call.value(), call.spatial());
    let solved = solve(coast, || {
        Ok(Question::Approx {
            range: Length::new("range", range)?,
            epsilon: optional_length("epsilon", epsilon)?,
            start: optional_figure(start)?,
        })
    });
    Some(solved.answer(&call))
}

#[pg_extern(sql = false)]
pub fn minstation_section(fcinfo: FunctionCallInfo) -> Option<Answer> {
    let mut call = Call::new(fcinfo);
    let (coast, range) = (call.coast()?, call.value()?);
    let (start, finish, water) = (call.spatial(), call.spatial(), call.text());
    let solved = solve(coast.under(call.rules()), || {
        Ok(Question::Section {
            water: optional_water(water)?,
            range: Length::new("range", range)?,
            start: optional_figure(start)?,
            finish: optional_figure(finish)?,
        })
    });
    Some(solved.answer(&call))
}

#[pg_extern(sql = false)]
pub fn minstation_route(fcinfo: FunctionCallInfo) -> Option<Answer> {
    let mut call = Call::new(fcinfo);
    let (coast, stations, snap) = (call.coast()?, call.spatial()?, call.value());
    Some(solve(coast.snapping(snap), || Ok(Question::Route { stations: stations.figure()? })).answer(&call))
}

#[pg_extern(sql = false)]
pub fn minstation_path(fcinfo: FunctionCallInfo) -> Option<Answer> {
    let mut call = Call::new(fcinfo);
    let (coast, start, finish) = (call.coast()?, call.spatial()?, call.spatial()?);
    let solved = solve(coast, || Ok(Question::Path { start: start.figure()?, finish: finish.figure()? }));
    if call.returns_internal_answer() {
        return Some(solved.answer(&call));
    }
    solved.legs(&call).next().map(|leg| call.return_row(leg))
}

#[pg_extern(sql = false)]
fn minstation_lookouts(fcinfo: FunctionCallInfo) -> Option<Answer> {
    let mut call = Call::new(fcinfo);
    let (coast, sight, water) = (call.coast()?, call.value()?, call.text());
    let lookouts = coast.ask(Detail::Paths, |request, notices| {
        let srid = request.coast.srid;
        Ok(ewkb::multipoint(&request.lookouts(Length::new("sight", sight)?, optional_water(water)?, notices)?, srid))
    });
    Some(call.return_spatial(&or_raise(lookouts)))
}
