//! One call of an entry point. Its arguments are read in order, each by the type that it is
//! declared with, so one entry point serves `geometry`, `geography`, `text` and coasts. Its result
//! is made for the declared type likewise.

use crate::arrays::{Array, Spatials};
use crate::postgis::{PostGis, Spatial};
use crate::rows::{Answer, Field, RowType};
use minstation_geometry::{Error, Result, interrupt};
use pgrx::pg_sys::{self, Datum, FunctionCallInfo, Oid};
use pgrx::{FromDatum, IntoDatum, PgMemoryContexts};
use std::ffi::{CStr, CString};
use std::ops::RangeInclusive;
use std::time::Duration;

const SECONDS_A_DAY: i128 = 86_400;
const MICROSECONDS_A_SECOND: i128 = 1_000_000;

/// An array's subscripts, in each dimension. An empty array has none.
pub type Bounds = Vec<RangeInclusive<i32>>;

/// Finds PostGIS from a function and the types of its arguments.
type FindPostGis = fn(&pg_sys::FmgrInfo, &[Oid]) -> PostGis;

/// What the catalogs say of a function, looked up once for each place that calls it.
struct Declaration {
    /// Without their domains.
    argument_types: Vec<Oid>,
    result_type: Oid,
    /// If the result is a row of a named type.
    result_name: Option<CString>,
    postgis: PostGis,
}

pub struct Call<'a> {
    pub fcinfo: FunctionCallInfo,
    pub result_type: Oid,
    pub postgis: &'a PostGis,
    argument_types: &'a [Oid],
    result_name: Option<&'a CStr>,
    read: usize,
}

impl Declaration {
    fn of(function: &pg_sys::FmgrInfo, find: FindPostGis) -> Self {
        let (mut types, mut count) = (std::ptr::null_mut(), 0);
        // SAFETY: PostgreSQL fills in an array of `count` types, and gives a name or a null pointer.
        unsafe {
            let result_type = pg_sys::get_func_signature(function.fn_oid, &mut types, &mut count);
            let argument_types: Vec<_> =
                (0..count as usize).map(|index| pg_sys::getBaseType(*types.add(index))).collect();
            let result_name = pg_sys::get_rel_name(pg_sys::get_typ_typrelid(result_type));
            let result_name = (!result_name.is_null()).then(|| CStr::from_ptr(result_name).into());
            Self { postgis: find(function, &argument_types), argument_types, result_type, result_name }
        }
    }
}

impl<'a> Call<'a> {
    /// `fcinfo` is the entry point's own, and the call must not outlive it.
    pub fn new(fcinfo: FunctionCallInfo) -> Self {
        Self::finding(fcinfo, |function, _| PostGis::beside(function))
    }

    /// For a function that need not be in minstation's own schema.
    pub fn finding(fcinfo: FunctionCallInfo, find: FindPostGis) -> Self {
        // SAFETY: nothing else uses the function's `fn_extra`, which lasts longer than any one call.
        let declared: &Declaration =
            unsafe { &*pgrx::pg_func_extra(fcinfo, || Declaration::of(&*(*fcinfo).flinfo, find)).as_ptr() };
        let Declaration { argument_types, result_type, result_name, postgis } = declared;
        Self {
            fcinfo,
            result_type: *result_type,
            postgis,
            argument_types,
            result_name: result_name.as_deref(),
            read: 0,
        }
    }

    /// The next argument and its type. None if it is NULL, or if there is no other.
    pub fn argument(&mut self) -> Option<(Datum, Oid)> {
        let (index, type_oid) = (self.read, *self.argument_types.get(self.read)?);
        self.read += 1;
        // SAFETY: the function is declared with this argument.
        Some((unsafe { pgrx::pg_getarg_datum(self.fcinfo, index) }?, type_oid))
    }

    pub fn value<T: FromDatum + IntoDatum>(&mut self) -> Option<T> {
        let (datum, type_oid) = self.argument()?;
        assert!(T::is_compatible_with(type_oid), "argument {} is declared with another type", self.read);
        // SAFETY: the types agree.
        unsafe { T::from_datum(datum, false) }
    }

    /// Text comes as bytes, since the database's encoding may not be UTF-8.
    pub fn text(&mut self) -> Option<&'a [u8]> {
        let (datum, type_oid) = self.argument()?;
        assert_eq!(type_oid, pg_sys::TEXTOID);
        // SAFETY: `text` is laid out like `bytea`.
        unsafe { FromDatum::from_datum(datum, false) }
    }

    /// The `interval` called `name`, with days of 24 hours. One that is negative or has months is refused.
    pub fn interval(&mut self, name: &str) -> Option<Result<Duration>> {
        let (datum, type_oid) = self.argument()?;
        assert_eq!(type_oid, pg_sys::INTERVALOID);
        // SAFETY: an interval is passed by reference, and its output function gives a C string.
        let (pg_sys::Interval { time, day, month }, text) = unsafe {
            let text = pgrx::direct_function_call::<&CStr>(pg_sys::interval_out, &[Some(datum)]);
            (*datum.cast_mut_ptr::<pg_sys::Interval>(), text.unwrap_or_default().to_string_lossy())
        };
        let microseconds = i128::from(time) + i128::from(day) * SECONDS_A_DAY * MICROSECONDS_A_SECOND;
        // An infinite interval has months too.
        let rule = match (month, microseconds) {
            (0, 0..) => {
                let (seconds, rest) = (microseconds / MICROSECONDS_A_SECOND, microseconds % MICROSECONDS_A_SECOND);
                return Some(Ok(Duration::from_secs(seconds as u64) + Duration::from_micros(rest as u64)));
            }
            (0, _) => "not be negative",
            _ => "have a fixed length, and so no months or years",
        };
        Some(Err(Error::invalid(
            format!("{name} must {rule}, but is {text}"),
            format!("Give {name} in days, hours, minutes or seconds, as in '35 min'."),
        )))
    }

    pub fn spatial(&mut self) -> Option<Spatial<'a>> {
        self.argument().map(|(datum, type_oid)| self.postgis.spatial(datum, type_oid))
    }

    pub fn spatials(&mut self) -> Option<Spatials<'a>> {
        let ((bounds, element, values), postgis) = (self.array()?, self.postgis);
        Some(Array { bounds, elements: Box::new(values.map(move |value| Some(postgis.spatial(value?, element)))) })
    }

    pub fn numbers<T: FromDatum + IntoDatum + 'a>(&mut self) -> Option<Array<'a, T>> {
        let (bounds, element, values) = self.array()?;
        assert_eq!(element, T::type_oid());
        // SAFETY: the types agree.
        Some(Array { bounds, elements: Box::new(values.map(|value| unsafe { T::from_datum(value?, false) })) })
    }

    pub fn texts(&mut self) -> Option<Array<'a, &'a [u8]>> {
        let (bounds, element, values) = self.array()?;
        assert_eq!(element, pg_sys::TEXTOID);
        // SAFETY: `text` is laid out like `bytea`.
        Some(Array { bounds, elements: Box::new(values.map(|value| unsafe { FromDatum::from_datum(value?, false) })) })
    }

    /// The elements are read one by one, since a small array may hold a hundred million NULLs.
    fn array(&mut self) -> Option<(Bounds, Oid, impl Iterator<Item = Option<Datum>> + use<>)> {
        let (datum, type_oid) = self.argument()?;
        // SAFETY: a type with elements is an array, whose header is followed by the length of each
        // dimension, and then the first subscript of each.
        unsafe {
            let element = pg_sys::get_element_type(type_oid);
            assert_ne!(element, Oid::INVALID, "argument {} is not declared as an array", self.read);
            let array = pg_sys::pg_detoast_datum(datum.cast_mut_ptr()).cast::<pg_sys::ArrayType>();
            let dimensions = (*array).ndim as usize;
            let (lengths, firsts) =
                std::slice::from_raw_parts(array.add(1).cast::<i32>(), 2 * dimensions).split_at(dimensions);
            let bounds = firsts.iter().zip(lengths).map(|(&first, length)| first..=first + (length - 1)).collect();
            Some((bounds, element, elements(array.into())))
        }
    }
}

impl Call<'_> {
    /// Is the function declared to return the row type of this name?
    pub fn returns(&self, type_name: &CStr) -> bool {
        self.result_name == Some(type_name)
    }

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

/// The first fields of `row`, which must be a row with as many.
pub unsafe fn fields<const N: usize>(row: Datum) -> [Field; N] {
    let row = unsafe { pg_sys::pg_detoast_datum(row.cast_mut_ptr()).cast() };
    std::array::from_fn(|index| {
        let mut is_null = false;
        Some(unsafe { pg_sys::GetAttributeByNum(row, index as i16 + 1, &mut is_null) }).filter(|_| !is_null)
    })
}

/// The elements of `array`, which must be an array.
pub unsafe fn elements(array: Datum) -> impl Iterator<Item = Field> {
    unsafe {
        let array = pg_sys::pg_detoast_datum(array.cast_mut_ptr()).cast();
        let (iterator, mut value, mut is_null) =
            (pg_sys::array_create_iterator(array, 0, std::ptr::null_mut()), Datum::null(), false);
        std::iter::from_fn(move || {
            pgrx::check_for_interrupts!();
            pg_sys::array_iterate(iterator, &mut value, &mut is_null).then(|| (!is_null).then_some(value))
        })
    }
}
