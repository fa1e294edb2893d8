//! From a plan to the row type `_minstation_answer`, which SQL turns into a solution.

use crate::arguments::Solved;
use minstation_geometry::{Leg, ewkb, interrupt};
use pgrx::callconv::{BoxRet, FcInfo};
use pgrx::datum::Datum;
use pgrx::prelude::*;
use pgrx::{PgTupleDesc, heap_tuple::PgHeapTuple};

type Field = Option<pg_sys::Datum>;

pub struct Answer(pg_sys::Datum);

pgrx::impl_sql_translatable!(Answer, "_minstation_answer");

// SAFETY: the datum is a row of the declared type, in the call's memory context.
unsafe impl BoxRet for Answer {
    unsafe fn box_into<'fcx>(self, fcinfo: &mut FcInfo<'fcx>) -> Datum<'fcx> {
        unsafe { fcinfo.return_raw_datum(self.0) }
    }
}

impl Solved {
    pub fn stations(&self) -> Vec<u8> {
        ewkb::multipoint(&self.plan.stations(), self.srid)
    }

    /// A LineString, unless there are several islands.
    pub fn hull(&self) -> Vec<u8> {
        match &self.plan.hulls()[..] {
            [] => ewkb::line(&[], self.srid),
            [hull] => ewkb::line(hull, self.srid),
            hulls => ewkb::multiline(hulls, self.srid),
        }
    }

    /// The answer without its legs.
    pub fn summary(&self, fcinfo: pg_sys::FunctionCallInfo) -> Answer {
        row(fcinfo, self.summary_fields())
    }

    pub fn answer(&self, fcinfo: pg_sys::FunctionCallInfo) -> Answer {
        let legs = [
            self.column(|leg| leg.part as i32),
            self.column(|leg| leg.seq as i32),
            self.column(|leg| ewkb::point(leg.station, self.srid)),
            self.column(|leg| (!leg.path.is_empty()).then(|| ewkb::line(&leg.path, self.srid))),
            self.column(|leg| (!leg.path.is_empty()).then_some(leg.length)),
        ];
        row(fcinfo, self.summary_fields().into_iter().chain(legs))
    }

    fn summary_fields(&self) -> [Field; 10] {
        let (plan, error) = (&self.plan, None);
        [
            error,
            self.stations().into_datum(),
            self.hull().into_datum(),
            (plan.legs.len() as i32).into_datum(),
            (plan.lower_bound as i32).into_datum(),
            plan.optimal.into_datum(),
            plan.range.into_datum(),
            plan.epsilon.into_datum(),
            plan.longest_leg().into_datum(),
            plan.route_length().into_datum(),
        ]
    }

    fn column<T: IntoDatum>(&self, value: impl Fn(&Leg) -> T) -> Field {
        self.plan.legs.iter().inspect(|_| interrupt::check()).map(value).collect::<Vec<T>>().into_datum()
    }
}

pub fn failure(fcinfo: pg_sys::FunctionCallInfo, message: &str) -> Answer {
    row(fcinfo, [message.into_datum()])
}

/// A row from its first fields, in the order of `sql/01_types.sql`. The rest are NULL.
fn row(fcinfo: pg_sys::FunctionCallInfo, fields: impl IntoIterator<Item = Field>) -> Answer {
    // SAFETY: PostgreSQL passes a valid `fcinfo`, and the function is declared to return
    // `_minstation_answer`, whose fields have the types that the callers give.
    unsafe {
        let row_type = pg_sys::get_func_rettype((*(*fcinfo).flinfo).fn_oid);
        let description = PgTupleDesc::for_composite_type_by_oid(row_type).expect("the result is a row type");
        let fields = fields.into_iter().chain(std::iter::repeat(None)).take(description.len());
        PgHeapTuple::from_datums(description, fields)
            .ok()
            .and_then(PgHeapTuple::into_composite_datum)
            .map(Answer)
            .expect("there is one datum for each field")
    }
}
