//! The type `minstation_survey`. It is laid out like `bytea`, and its text is those bytes in hexadecimal.
//!
//! Input checks only the version and the checksum, so a restore is quick and depends on no setting. The rest is
//! checked whenever a survey is read.

use crate::call::Call;
use crate::report::or_raise;
use crate::settings;
use minstation_geometry::{Error, Result, Survey, interrupt};
use minstation_operations::{check_stored_survey, load_survey};
use pgrx::prelude::*;
use pgrx::{FromDatum, Internal};
use std::ffi::{CStr, CString};

/// Text is converted in pieces of this many bytes, with a look for a cancel between them.
const PIECE: usize = 1 << 20;

impl Call<'_> {
    pub fn survey(&mut self) -> Option<Result<Survey>> {
        let (datum, _) = self.argument()?;
        // SAFETY: the argument is declared as a survey, which is laid out like `bytea`.
        let bytes = unsafe { <&[u8]>::from_datum(datum, false) }?;
        Some(load_survey(bytes, &settings::limits()))
    }
}

#[pg_extern(sql = false)]
fn minstation_survey_in(text: &CStr) -> Vec<u8> {
    let digits = text.to_bytes().trim_ascii();
    let mut bytes = vec![0; digits.len() / 2];
    let is_hexadecimal = digits.len().is_multiple_of(2)
        && digits.chunks(2 * PIECE).zip(bytes.chunks_mut(PIECE)).all(|(digits, bytes)| {
            interrupt::check();
            hex::decode_to_slice(digits, bytes).is_ok()
        });
    if !is_hexadecimal {
        return or_raise(Err(Error::invalid(
            "the survey is damaged: its text is not pairs of hexadecimal digits",
            "Pass the whole text that survey::text gave, or make the survey again.",
        )));
    }
    or_raise(check_stored_survey(&bytes));
    bytes
}

#[pg_extern(sql = false)]
fn minstation_survey_out(bytes: &[u8]) -> CString {
    let mut digits = vec![0; 2 * bytes.len()];
    for (bytes, digits) in bytes.chunks(PIECE).zip(digits.chunks_mut(2 * PIECE)) {
        interrupt::check();
        hex::encode_to_slice(bytes, digits).expect("there are two digits for each byte");
    }
    CString::new(digits).expect("no digit is NUL")
}

#[pg_extern(sql = false)]
fn minstation_survey_receive(mut message: Internal) -> Vec<u8> {
    // SAFETY: a type's receive function is given a `StringInfo`, and takes all that is left of it.
    let bytes = unsafe {
        let message = message.get_mut::<pg_sys::StringInfoData>().expect("the function is strict");
        let length = message.len - message.cursor;
        std::slice::from_raw_parts(pg_sys::pq_getmsgbytes(message, length).cast::<u8>(), length as usize)
    };
    or_raise(check_stored_survey(bytes));
    bytes.to_vec()
}

#[pg_extern(sql = false)]
fn minstation_survey_send(bytes: &[u8]) -> Vec<u8> {
    bytes.to_vec()
}
