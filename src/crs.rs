//! Looks an SRID up in `spatial_ref_sys`, once in a statement.

use crate::statement::PerStatement;
use minstation_geometry::{Crs, Result};
use pgrx::{FromDatum, Spi, pg_sys};
use std::collections::BTreeMap;
use std::ffi::{CStr, CString};

thread_local! {
    /// The definitions, and the command that saw them: a later one may have changed the table.
    static KNOWN: PerStatement<(pg_sys::CommandId, BTreeMap<i32, Crs>)> = PerStatement::default();
}

pub fn lookup(srid: i32) -> Result<Crs> {
    if srid == 0 {
        return Ok(Crs::BARE);
    }
    // SAFETY: with `false` this only reads a global, which is allowed in a parallel worker too.
    let command = unsafe { pg_sys::GetCurrentCommandId(false) };
    let known = KNOWN.with(|known| {
        known.with(|known| {
            if known.0 != command {
                *known = (command, BTreeMap::new());
            }
            known.1.get(&srid).copied()
        })
    });
    if let Some(crs) = known {
        return Ok(crs);
    }
    let [srtext, proj4text] = definition(srid).ok_or_else(|| Crs::missing(srid))?;
    let crs = Crs::from_definition(srid, &srtext, &proj4text)?;
    KNOWN.with(|known| known.with(|known| known.1.insert(srid, crs)));
    Ok(crs)
}

/// Every name is qualified, so the caller's `search_path` cannot matter.
fn definition(srid: i32) -> Option<[String; 2]> {
    let [schema] = first_row(
        c"SELECT extnamespace::pg_catalog.regnamespace::pg_catalog.text
          FROM pg_catalog.pg_extension WHERE extname OPERATOR(pg_catalog.=) 'postgis'",
    )?;
    let columns = b"SELECT srtext::pg_catalog.text, proj4text::pg_catalog.text FROM ";
    let condition = format!(".spatial_ref_sys WHERE srid OPERATOR(pg_catalog.=) {srid}");
    let row = first_row(&CString::new([&columns[..], &schema, condition.as_bytes()].concat()).ok()?)?;
    Some(row.map(|text| String::from_utf8_lossy(&text).into_owned()))
}

/// The first row of a query for `N` text columns, in the database's encoding. NULL is empty.
///
/// pgrx's own client runs a query as writable once the transaction has written, which a parallel
/// worker refuses, so this calls SPI itself.
fn first_row<const N: usize>(query: &CStr) -> Option<[Vec<u8>; N]> {
    Spi::connect(|_| {
        // SAFETY: SPI is connected, the table is valid when a row was processed, and the text is
        // copied before the connection closes.
        unsafe {
            pg_sys::SPI_execute(query.as_ptr(), true, 1);
            (pg_sys::SPI_processed > 0).then(|| {
                let table = &*pg_sys::SPI_tuptable;
                std::array::from_fn(|column| {
                    let mut is_null = false;
                    let datum = pg_sys::SPI_getbinval(*table.vals, table.tupdesc, column as i32 + 1, &mut is_null);
                    <&[u8]>::from_datum(datum, is_null).unwrap_or_default().to_vec()
                })
            })
        }
    })
}
