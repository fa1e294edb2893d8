//! The entry points of the solvers. Each gives NULL if an argument without a default is NULL.

#![allow(clippy::too_many_arguments, reason = "the signatures follow the SQL functions")]

use crate::answer::Answer;
use crate::arguments::{Coast, Ewkb, figure, optional_figure, optional_length};
use crate::report::or_raise;
use minstation_geometry::{Budget, Detail, Length, Question, Result};
use pgrx::pg_sys::FunctionCallInfo;
use pgrx::prelude::*;

fn answer(coast: Coast, fcinfo: FunctionCallInfo, question: impl FnOnce() -> Result<Question>) -> Option<Answer> {
    Some(or_raise(question().and_then(|question| coast.solve(&question, Detail::Paths))).answer(fcinfo))
}

#[pg_extern(sql = false)]
fn opt(
    geom: Ewkb,
    range: Option<f64>,
    required: Ewkb,
    allowed: Ewkb,
    forbidden: Ewkb,
    snap: Option<f64>,
    is_geography: Option<bool>,
) -> Option<Vec<u8>> {
    let coast = Coast::new(geom?, [required, allowed, forbidden], snap, is_geography);
    Some(or_raise(coast.fewest(range?, Detail::Stations)).stations())
}

#[pg_extern(sql = false)]
fn hull(
    geom: Ewkb,
    range: Option<f64>,
    required: Ewkb,
    allowed: Ewkb,
    forbidden: Ewkb,
    snap: Option<f64>,
    is_geography: Option<bool>,
) -> Option<Vec<u8>> {
    let coast = Coast::new(geom?, [required, allowed, forbidden], snap, is_geography);
    Some(or_raise(coast.fewest(range?, Detail::Paths)).hull())
}

#[pg_extern(sql = false)]
fn plan(
    geom: Ewkb,
    range: Option<f64>,
    required: Ewkb,
    allowed: Ewkb,
    forbidden: Ewkb,
    snap: Option<f64>,
    is_geography: Option<bool>,
    fcinfo: FunctionCallInfo,
) -> Option<Answer> {
    let coast = Coast::new(geom?, [required, allowed, forbidden], snap, is_geography);
    Some(or_raise(coast.fewest(range?, Detail::Paths)).answer(fcinfo))
}

#[pg_extern(sql = false)]
fn mindistance(
    geom: Ewkb,
    stations: Option<i32>,
    epsilon: Option<f64>,
    required: Ewkb,
    allowed: Ewkb,
    forbidden: Ewkb,
    snap: Option<f64>,
    is_geography: Option<bool>,
    fcinfo: FunctionCallInfo,
) -> Option<Answer> {
    let (coast, stations) = (Coast::new(geom?, [required, allowed, forbidden], snap, is_geography), stations?);
    answer(coast, fcinfo, || {
        Ok(Question::LeastRange {
            budget: Budget::new("stations", stations.into())?,
            epsilon: optional_length("epsilon", epsilon)?,
        })
    })
}

#[pg_extern(sql = false)]
fn tradeoff(
    geom: Ewkb,
    max_stations: Option<i32>,
    epsilon: Option<f64>,
    required: Ewkb,
    allowed: Ewkb,
    forbidden: Ewkb,
    snap: Option<f64>,
    is_geography: Option<bool>,
) -> TableIterator<'static, (name!(stations, i32), name!(range, f64))> {
    let rows = geom.zip(max_stations).map_or(Ok(Vec::new()), |(geom, most)| {
        let (most, epsilon) = (Budget::new("max_stations", most.into())?, optional_length("epsilon", epsilon)?);
        let coast = Coast::new(geom, [required, allowed, forbidden], snap, is_geography);
        coast.ask(Detail::Stations, |request, notices| request.tradeoff(most, epsilon, notices))
    });
    TableIterator::new(or_raise(rows).into_iter().map(|(stations, range)| (stations as i32, range)))
}

#[pg_extern(sql = false)]
fn approx(
    geom: Ewkb,
    range: Option<f64>,
    epsilon: Option<f64>,
    start: Ewkb,
    fcinfo: FunctionCallInfo,
) -> Option<Answer> {
    let range = range?;
    answer(Coast::without_rules(geom?), fcinfo, || {
        Ok(Question::Approx {
            range: Length::new("range", range)?,
            epsilon: optional_length("epsilon", epsilon)?,
            start: optional_figure(start)?,
        })
    })
}

/// `water` comes as bytes, since the database's encoding may not be UTF-8.
#[pg_extern(sql = false)]
fn section(
    geom: Ewkb,
    range: Option<f64>,
    start: Ewkb,
    finish: Ewkb,
    water: Option<&[u8]>,
    required: Ewkb,
    allowed: Ewkb,
    forbidden: Ewkb,
    snap: Option<f64>,
    is_geography: Option<bool>,
    fcinfo: FunctionCallInfo,
) -> Option<Answer> {
    let (coast, range) = (Coast::new(geom?, [required, allowed, forbidden], snap, is_geography), range?);
    answer(coast, fcinfo, || {
        let water = water.map(|side| String::from_utf8_lossy(side).parse()).transpose()?;
        Ok(Question::Section {
            range: Length::new("range", range)?,
            start: optional_figure(start)?,
            finish: optional_figure(finish)?,
            water,
        })
    })
}

#[pg_extern(sql = false)]
fn route(geom: Ewkb, stations: Ewkb, snap: Option<f64>, fcinfo: FunctionCallInfo) -> Option<Answer> {
    let stations = stations?;
    answer(Coast::new(geom?, [None; 3], snap, None), fcinfo, || Ok(Question::Route { stations: figure(stations)? }))
}

#[pg_extern(sql = false)]
fn path(geom: Ewkb, start: Ewkb, finish: Ewkb, fcinfo: FunctionCallInfo) -> Option<Answer> {
    let (start, finish) = (start?, finish?);
    answer(Coast::without_rules(geom?), fcinfo, || {
        Ok(Question::Path { start: figure(start)?, finish: figure(finish)? })
    })
}
