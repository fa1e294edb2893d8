//! A `minstation_solution` as an argument. A user may have stored or edited it, so nothing in it
//! is trusted.

use super::globe::Globe;
use crate::call::{Call, elements, fields};
use crate::memory::Scratch;
use crate::postgis::Spatial;
use minstation_geometry::{Error, Leg, Plan, Result, interrupt};
use pgrx::FromDatum;
use pgrx::pg_sys::{self, Datum};

pub struct Solution {
    /// That of `stations`.
    pub srid: i32,
    pub plan: Plan,
    /// The SRIDs of each leg's station and path.
    leg_srids: Vec<[i32; 2]>,
}

/// The fields of a `minstation_leg`.
pub struct Row<'a> {
    pub part: Option<i32>,
    pub seq: Option<i32>,
    pub station: Option<Spatial<'a>>,
    pub path: Option<Spatial<'a>>,
    pub length: Option<f64>,
}

fn count(number: Option<i32>) -> usize {
    number.and_then(|number| number.try_into().ok()).unwrap_or(0)
}

impl Solution {
    pub fn new<'a>(srid: i32, rows: impl Iterator<Item = Row<'a>>) -> Result<Self> {
        let malformed = || {
            Error::invalid(
                "a leg of the solution has no station",
                "Pass a solution as a minstation function returned it.",
            )
        };
        let mut solution = Self { srid, plan: Plan::default(), leg_srids: Vec::new() };
        let mut scratch = Scratch::new();
        // SAFETY: a figure is all in Rust's own memory.
        let mut figure = |value: Spatial| unsafe { scratch.run(|| value.figure()) };
        for Row { part, seq, station, path, length } in rows {
            interrupt::check();
            let (station, path) = (figure(station.ok_or_else(malformed)?)?, path.map(&mut figure).transpose()?);
            solution.leg_srids.push([station.srid, path.as_ref().map_or(station.srid, |path| path.srid)]);
            solution.plan.legs.push(Leg {
                part: count(part),
                seq: count(seq),
                station: *station.points.first().ok_or_else(malformed)?,
                path: path.map_or(Vec::new(), |path| path.coords().collect()),
                length: length.unwrap_or(0.0),
            });
        }
        Ok(solution)
    }

    pub fn with_proof(self, lower_bound: Option<i32>, optimal: Option<bool>, range: Option<f64>) -> Self {
        let (lower_bound, optimal, range) = (count(lower_bound), optimal == Some(true), range.unwrap_or(0.0));
        Self { plan: Plan { lower_bound, optimal, range, ..self.plan }, ..self }
    }

    pub fn on(mut self, globe: &Globe) -> Result<Plan> {
        let mut rest = &mut self.plan.legs[..];
        for run in self.leg_srids.chunk_by(|a, b| a == b) {
            let (legs, [of_stations, of_paths]) = (rest.split_off_mut(..run.len()).unwrap_or_default(), run[0]);
            globe.points(of_stations, legs.iter_mut().map(|leg| &mut leg.station))?;
            globe.lines(of_paths, legs.iter_mut().map(|leg| &mut leg.path))?;
        }
        Ok(self.plan)
    }
}

impl Call<'_> {
    /// None if it is NULL, or if its stations are. `admit` sees the number of legs before any is read.
    pub fn solution(&mut self, admit: fn(usize) -> Result<()>) -> Option<Result<Solution>> {
        let ((datum, _), postgis) = (self.argument()?, self.postgis);
        let geometry = |field: Option<Datum>| Some(postgis.spatial(field?, postgis.geometry.type_oid));
        // SAFETY: the argument is declared as `minstation_solution`, and each field is read as the
        // type that `sql/` gives it.
        let read = || unsafe {
            let [stations, _, legs, _, lower_bound, optimal, range] = fields(datum);
            let stations = geometry(stations)?;
            let legs = legs.map(|legs| Datum::from(pg_sys::pg_detoast_datum(legs.cast_mut_ptr())));
            let rows = || legs.into_iter().flat_map(|legs| elements(legs));
            let leg = |row: Option<Datum>| {
                let [part, seq, station, path, length] = row.map_or([None; 5], |row| fields(row));
                let (station, path) = (geometry(station), geometry(path));
                Row { part: value(part), seq: value(seq), station, path, length: value(length) }
            };
            let solution = admit(rows().count()).and_then(|()| Solution::new(stations.figure()?.srid, rows().map(leg)));
            Some(solution.map(|solution| solution.with_proof(value(lower_bound), value(optimal), value(range))))
        };
        // SAFETY: a solution is all in Rust's own memory.
        unsafe { Scratch::new().run(read) }
    }
}

unsafe fn value<T: FromDatum>(field: Option<Datum>) -> Option<T> {
    unsafe { T::from_datum(field?, false) }
}
