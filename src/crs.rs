//! Looks an SRID up in `spatial_ref_sys`, and again only when the table may have changed.

use crate::postgis::PostGis;
use crate::scale::Projection;
use minstation_geometry::{Crs, Figure, Result};
use pgrx::{FromDatum, Spi, pg_sys};
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ffi::{CStr, CString};
use std::rc::Rc;

pub const WGS84: i32 = 4326;

/// `srtext` and `proj4text`.
type Definition = [String; 2];

pub struct System {
    pub crs: Crs,
    /// The one of `definitions` that it was read from.
    pub definition: Definition,
    projection: Option<Projection>,
    definitions: Vec<Definition>,
}

thread_local! {
    static KNOWN: RefCell<BTreeMap<i32, (View, Rc<System>)>> = RefCell::default();
}

/// What decides which rows of a table a query sees. While it stays the same, so does `spatial_ref_sys`.
#[derive(Clone, Copy, PartialEq)]
struct View {
    role: pg_sys::Oid,
    /// The snapshot's `xmax`: it sees nothing of this transaction or of later ones.
    horizon: pg_sys::TransactionId,
    /// How many earlier transactions and subtransactions were still running. While the horizon stays, these
    /// can only end, so an equal number means the same ones.
    running: (u32, i32),
    /// Which of its own writes this transaction sees. None until it has written.
    own: Option<(pg_sys::TransactionId, pg_sys::SubTransactionId, pg_sys::CommandId)>,
}

impl View {
    fn current() -> Option<Self> {
        // SAFETY: these read globals of the backend, which a parallel worker has too.
        unsafe {
            let snapshot = pg_sys::ActiveSnapshotSet().then(|| &*pg_sys::GetActiveSnapshot())?;
            let own = Some(pg_sys::GetTopTransactionIdIfAny()).filter(|&id| id != pg_sys::InvalidTransactionId);
            Some(Self {
                role: pg_sys::GetUserId(),
                horizon: snapshot.xmax,
                running: (snapshot.xcnt, snapshot.subxcnt),
                own: own.map(|id| (id, pg_sys::GetCurrentSubTransactionId(), snapshot.curcid)),
            })
        }
    }
}

pub fn lookup(srid: i32) -> Result<Crs> {
    Ok(system(srid)?.map_or(Crs::BARE, |system| system.crs))
}

/// None for SRID 0.
pub fn system(srid: i32) -> Result<Option<Rc<System>>> {
    if srid == 0 {
        return Ok(None);
    }
    let view = View::current();
    let known = match KNOWN.with_borrow(|known| known.get(&srid).cloned()) {
        Some((seen, system)) if Some(seen) == view => return Ok(Some(system)),
        known => known.map(|(_, system)| system),
    };
    let definitions = definitions(srid).unwrap_or_default();
    let system = match known {
        Some(system) if system.definitions == definitions => system,
        _ => Rc::new(System::new(srid, definitions)?),
    };
    KNOWN.with_borrow_mut(|known| known.extend(view.map(|view| (srid, (view, system.clone())))));
    Ok(Some(system))
}

impl System {
    /// Gives a notice if this is a projection that distorts lengths at `coast`.
    pub fn check_scale(&self, coast: &Figure, postgis: &PostGis) {
        if let Some(projection) = &self.projection {
            projection.check_scale(coast, &|ewkb| lookup(WGS84).is_ok().then(|| postgis.transform(ewkb, WGS84)));
        }
    }

    /// From the first of `definitions` that can be read.
    fn new(srid: i32, definitions: Vec<Definition>) -> Result<Self> {
        let mut failure = Crs::missing(srid);
        for definition @ [srtext, proj4text] in &definitions {
            match Crs::from_definition(srid, srtext, proj4text) {
                Ok(crs) => {
                    let (definition, projection) = (definition.clone(), Projection::new(&crs, proj4text));
                    return Ok(Self { crs, definition, projection, definitions });
                }
                Err(error) => failure = error,
            }
        }
        Err(failure)
    }
}

/// What may define an SRID, best first.
///
/// PostGIS first asks PROJ for the row's code, `auth_name:auth_srid`, and only then reads the row's own
/// text. We have no PROJ, so we read the row whose SRID is that code: 4326 for a row that says EPSG:4326.
/// Next comes the row's own text and, if that is blank, the text of any other row with the same code.
fn definitions(srid: i32) -> Option<Vec<Definition>> {
    // Every name is qualified, so the caller's `search_path` cannot matter.
    let [schema] = rows(
        c"SELECT extnamespace::pg_catalog.regnamespace::pg_catalog.text
          FROM pg_catalog.pg_extension WHERE extname OPERATOR(pg_catalog.=) 'postgis'",
    )
    .pop()?;
    let having = |column: &str, number: i32| {
        let columns =
            ["srid", "auth_name", "auth_srid", "srtext", "proj4text"].map(|name| format!("{name}::pg_catalog.text"));
        let select = format!("SELECT {} FROM ", columns.join(", "));
        let condition = format!(".spatial_ref_sys WHERE {column} OPERATOR(pg_catalog.=) {number} ORDER BY 1");
        let query =
            CString::new([select.as_bytes(), &schema, condition.as_bytes()].concat()).expect("a name has no NUL");
        rows::<5>(&query).into_iter().map(|row| row.map(|text| String::from_utf8_lossy(&text).into_owned()))
    };
    let mut candidates: Vec<_> = having("srid", srid).collect();
    let [_, authority, code, srtext, proj4text] = candidates.first()?.clone();
    let is_blank = srtext.trim().is_empty() && proj4text.trim().is_empty();
    if let Some(number) = code.parse().ok().filter(|&number| !authority.is_empty() && (number != srid || is_blank)) {
        let others = having(if is_blank { "auth_srid" } else { "srid" }, number);
        candidates.extend(others.filter(|row| row[1].eq_ignore_ascii_case(&authority) && row[2] == code));
        candidates.sort_by_key(|[srid, _, code, ..]| srid != code);
    }
    Some(candidates.into_iter().map(|[.., srtext, proj4text]| [srtext, proj4text]).collect())
}

/// The rows of a query for `N` text columns, in the database's encoding. NULL is empty.
///
/// pgrx's own client runs a query as writable once the transaction has written, which a parallel
/// worker refuses, so this calls SPI itself.
fn rows<const N: usize>(query: &CStr) -> Vec<[Vec<u8>; N]> {
    Spi::connect(|_| {
        // SAFETY: SPI is connected, the table has as many rows as were processed, and the text is
        // copied before the connection closes.
        unsafe {
            pg_sys::SPI_execute(query.as_ptr(), true, 0);
            let row = |index: usize| {
                let table = &*pg_sys::SPI_tuptable;
                std::array::from_fn(|column| {
                    let (tuple, mut is_null) = (*table.vals.add(index), false);
                    let datum = pg_sys::SPI_getbinval(tuple, table.tupdesc, column as i32 + 1, &mut is_null);
                    <&[u8]>::from_datum(datum, is_null).unwrap_or_default().to_vec()
                })
            };
            (0..pg_sys::SPI_processed as usize).map(row).collect()
        }
    })
}
