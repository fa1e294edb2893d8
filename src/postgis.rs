//! Spatial values to EWKB and back, by the input and output functions of PostGIS's own types.

use crate::memory::Scratch;
use crate::{curves, settings};
use minstation_geometry::{Error, Figure, Result, Wording};
use pgrx::pg_sys::panic::CaughtError;
use pgrx::pg_sys::{self, Datum, FmgrInfo, Oid};
use pgrx::{FromDatum, IntoDatum, PgSqlErrorCode, PgTryBuilder};
use std::borrow::Cow;
use std::cell::UnsafeCell;
use std::ffi::CStr;
use std::panic::AssertUnwindSafe;

/// PostGIS as one call site sees it.
pub struct PostGis {
    pub geometry: Codec,
    pub geography: Codec,
    schema: Oid,
}

/// The binary output and input functions of a type, which speak EWKB.
pub struct Codec {
    pub type_oid: Oid,
    send: UnsafeCell<FmgrInfo>,
    receive: UnsafeCell<FmgrInfo>,
}

/// A spatial argument that is not NULL, and has not been read yet.
#[derive(Clone, Copy)]
pub struct Spatial<'a> {
    datum: Datum,
    type_oid: Oid,
    pub postgis: &'a PostGis,
}

impl PostGis {
    /// Finds PostGIS through a field of `minstation_leg`, so no `search_path` can matter.
    pub fn beside(function: &FmgrInfo) -> Self {
        const STATION: i16 = 3;
        // SAFETY: these read the catalogs.
        let geometry = unsafe {
            let leg =
                pg_sys::get_relname_relid(c"minstation_leg".as_ptr(), pg_sys::get_func_namespace(function.fn_oid));
            pg_sys::get_atttype(leg, STATION)
        };
        Self::owning(geometry, function)
    }

    /// Finds PostGIS through one of its types. The type `raster` will do, as it is always in PostGIS's schema.
    pub fn owning(type_oid: Oid, function: &FmgrInfo) -> Self {
        // SAFETY: these read the catalogs, and raise an error for an OID that is not there.
        unsafe {
            let mut output = Oid::INVALID;
            pg_sys::getTypeOutputInfo(type_oid, &mut output, &mut false);
            let schema = pg_sys::get_func_namespace(output);
            let [geometry, geography] = [c"geometry", c"geography"].map(|name| {
                let found = find(pg_sys::SysCacheIdentifier::TYPENAMENSP as i32, name, [schema.into(), 0.into()]);
                Codec::of(found, function.fn_mcxt)
            });
            Self { geometry, geography, schema }
        }
    }

    /// `text` is what PostGIS casts to a geometry, and `bytea` is linear EWKB.
    pub fn is_spatial(&self, type_oid: Oid) -> bool {
        [self.geometry.type_oid, self.geography.type_oid, pg_sys::TEXTOID, pg_sys::BYTEAOID].contains(&type_oid)
    }

    pub fn spatial(&self, datum: Datum, type_oid: Oid) -> Spatial<'_> {
        assert!(self.is_spatial(type_oid), "the argument is not declared as spatial");
        Spatial { datum, type_oid, postgis: self }
    }

    /// `ST_CurveToLine`, with its defaults.
    fn linearise(&self, ewkb: &[u8]) -> Result<Vec<u8>> {
        let [segments_a_quadrant, by_segments, no_flags] = [argument(32_f64), argument(0_i32), argument(0_i32)];
        self.apply(c"st_curvetoline", ewkb, &[segments_a_quadrant, by_segments, no_flags]).map_err(|cause| {
            Error::invalid(
                Wording::verbatim(format!("a curve cannot be made into lines: {}", cause.escape_default())),
                "Mend it, so that ST_CurveToLine takes it.",
            )
        })
    }

    /// `ST_Transform`. Both SRIDs must be in `spatial_ref_sys`, so that it cannot fail while it reads that.
    pub fn transform(&self, ewkb: &[u8], srid: i32) -> std::result::Result<Vec<u8>, String> {
        // SAFETY: the result is a copy in Rust's own memory, and PostGIS has its own context for what it caches.
        unsafe { Scratch::new().run(|| self.apply(c"st_transform", ewkb, &[argument(srid)])) }
    }

    /// From one system to another, each given as PROJ reads it. PROJ sets this up anew for every call.
    pub fn transform_between(&self, ewkb: &[u8], from: &str, to: &str) -> std::result::Result<Vec<u8>, String> {
        let arguments = || [argument(from), argument(to), argument(0_i32)];
        // SAFETY: the result is a copy in Rust's own memory.
        unsafe { Scratch::new().run(|| self.apply(c"postgis_transform_geometry", ewkb, &arguments())) }
    }

    /// PostGIS's function of this name and these argument types.
    pub fn function(&self, name: &CStr, types: &[Oid]) -> Oid {
        // SAFETY: it reads the catalog, with the keys of that cache.
        unsafe {
            let keys = [pg_sys::buildoidvector(types.as_ptr(), types.len() as i32).into(), self.schema.into()];
            find(pg_sys::SysCacheIdentifier::PROCNAMEARGSNSP as i32, name, keys)
        }
    }

    /// Calls a function from a geometry and one or three more arguments to a geometry.
    fn apply(&self, name: &CStr, ewkb: &[u8], more: &[(Oid, Datum)]) -> std::result::Result<Vec<u8>, String> {
        let types: Vec<_> =
            [self.geometry.type_oid].into_iter().chain(more.iter().map(|argument| argument.0)).collect();
        let function = self.function(name, &types);
        // SAFETY: the arguments have the types that the function was found by.
        catching_refusal(|| unsafe {
            let geom = self.geometry.value(ewkb);
            let result = match *more {
                [(_, second)] => pg_sys::OidFunctionCall2Coll(function, Oid::INVALID, geom, second),
                [(_, second), (_, third), (_, fourth)] => {
                    pg_sys::OidFunctionCall4Coll(function, Oid::INVALID, geom, second, third, fourth)
                }
                _ => unreachable!("no function of PostGIS is called with {} more arguments", more.len()),
            };
            self.geometry.with_ewkb(result, <[u8]>::to_vec)
        })
    }
}

/// PostGIS's refusal of `call` comes back as a message, without the subtransaction that a parallel worker
/// cannot start. That is sound only for an error that leaves no lock, buffer or query open.
pub fn catching_refusal<T>(call: impl FnOnce() -> T) -> std::result::Result<T, String> {
    PgTryBuilder::new(AssertUnwindSafe(|| Ok(call())))
        .catch_when(PgSqlErrorCode::ERRCODE_INTERNAL_ERROR, |caught| match caught {
            CaughtError::PostgresError(report) => Err(report.message().into()),
            other => other.rethrow(),
        })
        .execute()
}

fn argument<T: IntoDatum>(value: T) -> (Oid, Datum) {
    (T::type_oid(), value.into_datum().expect("the value is not NULL"))
}

/// The OID of the row that a cache of the catalogs has for a name and its further keys.
unsafe fn find(cache: i32, name: &CStr, [second, third]: [Datum; 2]) -> Oid {
    const OID_COLUMN: i16 = 1;
    unsafe { pg_sys::GetSysCacheOid(cache, OID_COLUMN, name.as_ptr().into(), second, third, 0.into()) }
}

impl Codec {
    unsafe fn of(type_oid: Oid, memory: pg_sys::MemoryContext) -> Self {
        let codec = Self { type_oid, send: UnsafeCell::default(), receive: UnsafeCell::default() };
        let (mut send, mut receive, mut unused) = (Oid::INVALID, Oid::INVALID, Oid::INVALID);
        unsafe {
            pg_sys::getTypeBinaryOutputInfo(type_oid, &mut send, &mut false);
            pg_sys::getTypeBinaryInputInfo(type_oid, &mut receive, &mut unused);
            pg_sys::fmgr_info_cxt(send, codec.send.get(), memory);
            pg_sys::fmgr_info_cxt(receive, codec.receive.get(), memory);
        }
        codec
    }

    pub fn value(&self, ewkb: &[u8]) -> Datum {
        let len = i32::try_from(ewkb.len()).expect("the limits keep a geometry under 2 GB");
        let mut buffer = pg_sys::StringInfoData { data: ewkb.as_ptr().cast_mut().cast(), len, maxlen: 0, cursor: 0 };
        // SAFETY: PostGIS only reads the buffer, and checks what it holds.
        unsafe { pg_sys::ReceiveFunctionCall(self.receive.get(), &mut buffer, self.type_oid, -1) }
    }

    /// The copies are freed at once: those of a continent would add a third to the solver's memory.
    ///
    /// # Safety
    /// `value` is of this type.
    unsafe fn with_ewkb<T>(&self, value: Datum, read: impl FnOnce(&[u8]) -> T) -> T {
        unsafe {
            let plain = pg_sys::pg_detoast_datum(value.cast_mut_ptr());
            let ewkb = pg_sys::SendFunctionCall(self.send.get(), plain.into());
            if plain != value.cast_mut_ptr() {
                pg_sys::pfree(plain.cast());
            }
            let result = read(pgrx::varlena_to_byte_slice(ewkb));
            pg_sys::pfree(ewkb.cast());
            result
        }
    }
}

impl Spatial<'_> {
    pub fn is_geography(self) -> bool {
        self.type_oid == self.postgis.geography.type_oid
    }

    /// The value as it is, with its curves.
    pub fn with_ewkb<T>(self, read: impl FnOnce(&[u8]) -> T) -> T {
        let Self { datum, type_oid, postgis: PostGis { geometry, geography, .. } } = self;
        // SAFETY: the datum is of the type that each arm takes it for.
        unsafe {
            match type_oid {
                pg_sys::BYTEAOID => read(<&[u8]>::from_datum(datum, false).unwrap_or_default()),
                pg_sys::TEXTOID => {
                    let (mut input, mut parameter) = (Oid::INVALID, Oid::INVALID);
                    pg_sys::getTypeInputInfo(geometry.type_oid, &mut input, &mut parameter);
                    let text = pg_sys::text_to_cstring(datum.cast_mut_ptr());
                    geometry.with_ewkb(pg_sys::OidInputFunctionCall(input, text, parameter, -1), read)
                }
                _ if self.is_geography() => geography.with_ewkb(datum, read),
                _ => geometry.with_ewkb(datum, read),
            }
        }
    }

    /// The value with lines for its curves.
    pub fn with_linear_ewkb<T>(self, read: impl FnOnce(&[u8]) -> Result<T>) -> Result<T> {
        self.with_ewkb(|ewkb| {
            let linear = match curves::prune(ewkb).filter(|_| self.type_oid != pg_sys::BYTEAOID) {
                Some(pruned) if pruned.has_curves => Cow::Owned(self.postgis.linearise(&pruned.ewkb)?),
                Some(pruned) => Cow::Owned(pruned.ewkb),
                None => Cow::Borrowed(ewkb),
            };
            read(&linear)
        })
    }

    pub fn figure(self) -> Result<Figure> {
        self.with_linear_ewkb(|ewkb| Figure::from_ewkb(ewkb, &settings::limits()))
    }
}
