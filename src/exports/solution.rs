//! Reads the datums of a `minstation_solution`. [`Solution`] makes a plan of them.

use crate::call::{Call, elements, fields};
use crate::crs;
use crate::memory::{self, Scratch};
use crate::postgis::Spatial;
use minstation_geometry::{Plan, Result};
use minstation_operations::{Proof, Solution, StoredLeg};
use pgrx::FromDatum;
use pgrx::pg_sys::{self, Datum};

/// The fields of a `minstation_leg`.
pub struct Row<'a> {
    pub part: Option<i32>,
    pub seq: Option<i32>,
    pub station: Option<Spatial<'a>>,
    pub path: Option<Spatial<'a>>,
    pub length: Option<f64>,
}

/// Reads the geometry of each row when it is asked for.
pub fn stored_legs<'a>(rows: impl Iterator<Item = Row<'a>>) -> impl Iterator<Item = Result<StoredLeg>> {
    let mut scratch = Scratch::new();
    rows.map(move |Row { part, seq, station, path, length }| {
        // SAFETY: a figure is all in Rust's own memory.
        let [station, path] = [station, path].map(|value| unsafe { scratch.run(|| value.map(Spatial::figure)) });
        Ok(StoredLeg { part, seq, station: station.transpose()?, path: path.transpose()?, length })
    })
}

impl Call<'_> {
    /// Any solution, also one made by hand. None if it is NULL, or if its stations are.
    /// `admit` sees the number of legs before any is read.
    pub fn solution(&mut self, admit: fn(usize) -> Result<()>) -> Option<Result<Solution>> {
        let ((datum, _), postgis) = (self.argument()?, self.postgis);
        let geometry = |field: Option<Datum>| Some(postgis.spatial(field?, postgis.geometry.type_oid));
        // SAFETY: the argument is declared as `minstation_solution`, and each field is read as the
        // type that `sql/` gives it.
        let read = || unsafe {
            let [stations, _, legs, _, lower_bound, optimal, range, epsilon] = fields(datum);
            let stations = geometry(stations)?;
            let legs = legs.map(|legs| Datum::from(pg_sys::pg_detoast_datum(legs.cast_mut_ptr())));
            let rows = || legs.into_iter().flat_map(|legs| elements(legs));
            let leg = |row: Option<Datum>| {
                let [part, seq, station, path, length] = row.map_or([None; 5], |row| fields(row));
                let (station, path) = (geometry(station), geometry(path));
                Row { part: value(part), seq: value(seq), station, path, length: value(length) }
            };
            let (lower_bound, optimal) = (value(lower_bound), value(optimal));
            let proof = Proof { lower_bound, optimal, range: value(range), epsilon: value(epsilon) };
            let solution = || Solution::new(&stations.figure()?, stored_legs(rows().map(leg)), proof);
            let count = rows().count();
            memory::expect_legs(count);
            Some(admit(count).and_then(|()| solution()))
        };
        // SAFETY: a solution is all in Rust's own memory.
        unsafe { Scratch::new().run(read) }
    }

    /// A solution that must hang together, and its SRID. None as for [`Self::solution`].
    pub fn checked_plan(&mut self) -> Option<Result<(Plan, i32)>> {
        Some(self.solution(|_| Ok(()))?.and_then(|solution| {
            let srid = solution.srid;
            Ok((solution.checked(crs::lookup(srid)?.ground)?, srid))
        }))
    }
}

unsafe fn value<T: FromDatum>(field: Option<Datum>) -> Option<T> {
    unsafe { T::from_datum(field?, false) }
}
