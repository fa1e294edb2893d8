//! Results as PostgreSQL takes them: values, rows, arrays of rows, and sets.
//!
//! Nothing checks the type of a field, so callers give them as `sql/` declares them, in order.

use crate::call::Call;
use minstation_geometry::interrupt;
use pgrx::callconv::{BoxRet, FcInfo};
use pgrx::pg_sys::{self, Datum, Oid};
use pgrx::{IntoDatum, PgMemoryContexts};

/// None is NULL.
pub type Field = Option<Datum>;

/// A value of the type that the called function is declared to return.
pub struct Answer(pub Datum);

pgrx::impl_sql_translatable!(Answer, "record");

// SAFETY: the datum is of the declared type, in the call's memory context.
unsafe impl BoxRet for Answer {
    unsafe fn box_into<'fcx>(self, fcinfo: &mut FcInfo<'fcx>) -> pgrx::datum::Datum<'fcx> {
        unsafe { fcinfo.return_raw_datum(self.0) }
    }
}

#[derive(Clone, Copy)]
pub struct RowType(pg_sys::TupleDesc);

impl RowType {
    pub fn of(type_oid: Oid) -> Self {
        // SAFETY: it raises an error unless that is a row type.
        Self(unsafe { pg_sys::lookup_rowtype_tupdesc_copy(type_oid, -1) })
    }

    pub fn field_count(self) -> usize {
        // SAFETY: the description lasts for the call.
        unsafe { (*self.0).natts as usize }
    }

    /// The row type of a field, or of its elements if it is an array. Fields count from 0.
    pub fn within(self, field: usize) -> Self {
        // SAFETY: the description lasts for the call, and `SPI_gettypeid` checks the number.
        let (own, element) = unsafe {
            let own = pg_sys::SPI_gettypeid(self.0, field as i32 + 1);
            (own, pg_sys::get_element_type(own))
        };
        Self::of(if element == Oid::INVALID { own } else { element })
    }

    fn tuple<const N: usize>(self, fields: [Field; N]) -> pg_sys::HeapTuple {
        assert_eq!(N, self.field_count());
        let (mut values, mut nulls) = (fields.map(|field| field.unwrap_or(Datum::null())), fields.map(|f| f.is_none()));
        // SAFETY: there is a value for each field.
        unsafe { pg_sys::heap_form_tuple(self.0, values.as_mut_ptr(), nulls.as_mut_ptr()) }
    }

    pub fn row<const N: usize>(self, fields: [Field; N]) -> Datum {
        // SAFETY: the tuple was just made.
        unsafe { pg_sys::HeapTupleHeaderGetDatum((*self.tuple(fields)).t_data) }
    }

    pub fn array<const N: usize>(self, rows: impl Iterator<Item = [Field; N]>) -> Datum {
        let mut rows: Vec<_> = rows.inspect(|_| interrupt::check()).map(|fields| self.row(fields)).collect();
        let alignment = pg_sys::TYPALIGN_DOUBLE as _;
        // SAFETY: every row type has a variable length, and is aligned like a double.
        unsafe {
            pg_sys::construct_array(rows.as_mut_ptr(), rows.len() as i32, (*self.0).tdtypeid, -1, false, alignment)
                .into()
        }
    }
}

impl Call<'_> {
    /// The declared result, if it is a row: of a named type, or of `OUT` parameters.
    pub fn result_row_type(&self) -> RowType {
        let mut description = std::ptr::null_mut();
        // SAFETY: `fcinfo` is valid, and the description is used only if there is one.
        unsafe {
            pg_sys::get_call_result_type(self.fcinfo, std::ptr::null_mut(), &mut description);
            assert!(!description.is_null(), "the function is not declared to return a row");
            RowType(pg_sys::BlessTupleDesc(description))
        }
    }

    pub fn return_row<const N: usize>(&self, fields: [Field; N]) -> Answer {
        Answer(self.result_row_type().row(fields))
    }

    /// As a `geometry`, a `geography` or `bytea`.
    pub fn return_spatial(&self, ewkb: &[u8]) -> Answer {
        let mut codecs = [&self.postgis.geometry, &self.postgis.geography].into_iter();
        let declared = codecs.find(|codec| codec.type_oid == self.result_type);
        declared.map_or_else(|| self.return_bytes(ewkb), |codec| Answer(codec.value(ewkb)))
    }

    pub fn return_bytes(&self, bytes: &[u8]) -> Answer {
        assert_eq!(self.result_type, pg_sys::BYTEAOID);
        Answer(bytes.into_datum().expect("bytes are not NULL"))
    }

    /// All rows at once, in a store that spills to disk.
    pub fn return_set<const N: usize>(&self, rows: impl IntoIterator<Item = [Field; N]>) -> Answer {
        let row_type = self.result_row_type();
        // SAFETY: the executor passes a `ReturnSetInfo` to a function that is declared to return a
        // set. It frees the store and the description, which must last as long as the query.
        unsafe {
            let set = (*self.fcinfo).resultinfo.cast::<pg_sys::ReturnSetInfo>().as_mut().expect("a set is expected");
            PgMemoryContexts::For((*set.econtext).ecxt_per_query_memory).switch_to(|_| {
                set.returnMode = pg_sys::SetFunctionReturnMode::SFRM_Materialize;
                set.setResult = pg_sys::tuplestore_begin_heap(true, false, pg_sys::work_mem);
                set.setDesc = pg_sys::CreateTupleDescCopy(row_type.0);
            });
            let mut scratch = PgMemoryContexts::new("minstation row");
            let mut rows = rows.into_iter();
            while let Some(tuple) = scratch.switch_to(|_| Some(row_type.tuple(rows.next()?))) {
                interrupt::check();
                pg_sys::tuplestore_puttuple(set.setResult, tuple);
                scratch.reset();
            }
        }
        Answer(Datum::null())
    }
}
