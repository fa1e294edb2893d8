//! Text between the database's encoding and UTF-8.

use pgrx::IntoDatum;
use pgrx::pg_sys::{self, Datum};
use std::ffi::CStr;

const UTF8: i32 = pg_sys::pg_enc::PG_UTF8 as i32;
/// The most bytes that a conversion makes of one, which PostgreSQL calls `MAX_CONVERSION_GROWTH`.
const GROWTH: usize = 4;

/// The database's encoding, unless its text is passed as it is. SQL_ASCII holds any bytes.
fn foreign_encoding() -> Option<i32> {
    // SAFETY: it reads a global.
    Some(unsafe { pg_sys::GetDatabaseEncoding() })
        .filter(|&own| own != UTF8 && own != pg_sys::pg_enc::PG_SQL_ASCII as i32)
}

/// The bytes of a `text` in UTF-8. A copy lasts as long as the current memory context.
pub fn in_utf8(text: &[u8]) -> &[u8] {
    if foreign_encoding().is_none() || text.is_ascii() {
        return text;
    }
    // SAFETY: a `text` is under 1 GB, and a converted one is a new C string.
    unsafe { CStr::from_ptr(pg_sys::pg_server_to_any(text.as_ptr().cast(), text.len() as i32, UTF8)).to_bytes() }
}

/// A `text`, with a question mark for each character that the database cannot hold.
pub fn text(mut rest: &str) -> Option<Datum> {
    let Some(encoding) = foreign_encoding().filter(|_| !rest.is_ascii()) else { return rest.into_datum() };
    // SAFETY: it reads the catalog.
    let conversion = unsafe { pg_sys::FindDefaultConversionProc(UTF8, encoding) };
    let (mut bytes, mut buffer) = (Vec::new(), [0_u8; 256 * GROWTH + 1]);
    while !rest.is_empty() {
        minstation_geometry::interrupt::check();
        let piece = &rest[..rest.floor_char_boundary(buffer.len() / GROWTH)];
        let (source, length, room) = (piece.as_ptr().cast_mut(), piece.len() as i32, buffer.len() as i32);
        buffer[0] = 0;
        let taken = if conversion == pg_sys::Oid::INVALID {
            0
        } else {
            // SAFETY: it only reads the source, and writes a C string within `room`. It stops at what it cannot convert.
            unsafe {
                pg_sys::pg_do_encoding_conversion_buf(
                    conversion,
                    UTF8,
                    encoding,
                    source,
                    length,
                    buffer.as_mut_ptr(),
                    room,
                    true,
                )
            }
        };
        bytes.extend(buffer.iter().take_while(|&&byte| byte != 0));
        rest = &rest[taken as usize..];
        if taken == 0 {
            bytes.push(b'?');
            rest = &rest[rest.ceil_char_boundary(1)..];
        }
    }
    // `text` is laid out like `bytea`.
    bytes.into_datum()
}
