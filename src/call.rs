//! One call of an entry point. Its arguments are read in order, each by the type that it is
//! declared with, so one entry point serves `geometry`, `geography`, `text` and coasts.

use crate::arguments::{Coast, Rules};
use crate::postgis::{PostGis, Spatial};
use crate::rows::Field;
use pgrx::pg_sys::{self, Datum, FunctionCallInfo, Oid};
use pgrx::{FromDatum, IntoDatum};
use std::ops::RangeInclusive;

/// An array's subscripts, in each dimension. An empty array has none.
pub type Bounds = Vec<RangeInclusive<i32>>;

/// What the catalogs say of a function, looked up once for each place that calls it.
struct Declaration {
    /// Without their domains.
    argument_types: Vec<Oid>,
    result_type: Oid,
    postgis: PostGis,
}

pub struct Call<'a> {
    pub fcinfo: FunctionCallInfo,
    pub result_type: Oid,
    pub postgis: &'a PostGis,
    argument_types: &'a [Oid],
    read: usize,
}

impl Declaration {
    fn of(function: &pg_sys::FmgrInfo) -> Self {
        let (mut types, mut count) = (std::ptr::null_mut(), 0);
        // SAFETY: PostgreSQL fills in an array of `count` types.
        unsafe {
            let result_type = pg_sys::get_func_signature(function.fn_oid, &mut types, &mut count);
            let argument_types = (0..count as usize).map(|index| pg_sys::getBaseType(*types.add(index))).collect();
            Self { argument_types, result_type, postgis: PostGis::beside(function) }
        }
    }
}

impl<'a> Call<'a> {
    /// `fcinfo` is the entry point's own, and the call must not outlive it.
    pub fn new(fcinfo: FunctionCallInfo) -> Self {
        // SAFETY: nothing else uses the function's `fn_extra`, which lasts longer than any one call.
        let declared: &Declaration =
            unsafe { &*pgrx::pg_func_extra(fcinfo, || Declaration::of(&*(*fcinfo).flinfo)).as_ptr() };
        let Declaration { argument_types, result_type, postgis } = declared;
        Self { fcinfo, result_type: *result_type, postgis, argument_types, read: 0 }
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

    pub fn spatial(&mut self) -> Option<Spatial<'a>> {
        self.argument().map(|(datum, type_oid)| self.postgis.spatial(datum, type_oid))
    }

    /// `geom`: a `minstation_coast`, or a spatial value, which is a coast without layers.
    pub fn coast(&mut self) -> Option<Coast<'a>> {
        let (datum, type_oid) = self.argument()?;
        if self.postgis.is_spatial(type_oid) {
            return Some(Coast::bare(self.postgis.spatial(datum, type_oid)));
        }
        // SAFETY: only `minstation_coast` is left, whose fields are four geometries and a float8.
        unsafe {
            let [geom, obstacles, airspace, via, gap] = fields(datum);
            let geometry = |field: Option<Datum>| Some(self.postgis.spatial(field?, self.postgis.geometry.type_oid));
            let gap = gap.and_then(|gap| f64::from_datum(gap, false));
            Some(Coast { layers: [obstacles, airspace, via].map(geometry), gap, ..Coast::bare(geometry(geom)?) })
        }
    }

    /// The last arguments: `required`, `allowed`, `forbidden` and `snap`. An internal function that
    /// takes geographies as another type says so in one more.
    pub fn rules(&mut self) -> Rules<'a> {
        let figures = [self.spatial(), self.spatial(), self.spatial()];
        let is_geography = figures.into_iter().flatten().any(Spatial::is_geography);
        Rules { figures, snap: self.value(), has_arcs: self.value().unwrap_or(is_geography) }
    }

    /// An array of spatial values, and the subscripts of each of its dimensions.
    pub fn spatials(&mut self) -> Option<(Bounds, impl Iterator<Item = Option<Spatial<'a>>> + use<'a>)> {
        let ((bounds, element, values), postgis) = (self.array()?, self.postgis);
        Some((bounds, values.map(move |value| Some(postgis.spatial(value?, element)))))
    }

    /// An array of numbers, and the subscripts of each of its dimensions.
    pub fn numbers<T: FromDatum + IntoDatum>(&mut self) -> Option<(Bounds, impl Iterator<Item = Option<T>> + use<T>)> {
        let (bounds, element, values) = self.array()?;
        assert_eq!(element, T::type_oid());
        // SAFETY: the types agree.
        Some((bounds, values.map(|value| unsafe { T::from_datum(value?, false) })))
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
