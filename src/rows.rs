//! Results as PostgreSQL takes them: values, rows, and arrays of rows.
//!
//! Nothing checks the type of a field, so callers give them as `sql/` declares them, in order.

use minstation_geometry::interrupt;
use pgrx::callconv::{BoxRet, FcInfo};
use pgrx::pg_sys::{self, Datum, Oid};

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
pub struct RowType(pub pg_sys::TupleDesc);

impl RowType {
    pub fn of(type_oid: Oid) -> Self {
        // SAFETY: it raises an error unless that is a row type.
        Self(unsafe { pg_sys::lookup_rowtype_tupdesc_copy(type_oid, -1) })
    }

    fn field_count(self) -> usize {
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

    pub fn tuple<const N: usize>(self, fields: [Field; N]) -> pg_sys::HeapTuple {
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
