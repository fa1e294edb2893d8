//! A survey as bytes, which are the same on any machine and load in every later release.
//!
//! | bytes | hold |
//! |---|---|
//! | 8 | [`MAGIC`] |
//! | 4 | the format's version |
//! | any | the survey's [`fields`], in the [`code`] of numbers, lists and coordinates |
//! | 8 | the XXH3 of all before it |
//!
//! This frame never changes, so any release can tell a later survey from a damaged one. A release that stores more
//! raises [`VERSION`] and appends its fields. Its reader gives them their defaults where the version is older.
//!
//! Anyone can mend a checksum, so what is read must also pass the [`rules`].

mod assumptions;
mod code;
mod fields;
mod rules;

use code::{Reader, Writer};
use minstation_geometry::{Error, ErrorKind, Limits, Result, Survey};
use std::fmt::Display;
use xxhash_rust::xxh3::xxh3_64;

const MAGIC: &[u8; 8] = b"MSSURVEY";
const VERSION: u32 = 2;
/// As text it is twice as long, and must still fit in a row of a dump, which holds 1 GB.
const MOST_BYTES: usize = 500_000_000;

/// The bytes of a survey. It refuses one that [`load_survey`] would.
pub fn store_survey(survey: &Survey) -> Result<Vec<u8>> {
    rules::check(survey).map_err(|fault| match fault {
        rules::Fault::ShortSight => Error::limit(format!("the survey {fault}"), "Raise `sight`, or survey less shore."),
        rules::Fault::Broken(_) => Error {
            kind: ErrorKind::Bug,
            message: format!("a bug in minstation made a survey that {fault}").into(),
            hint: "Please report it, with the call and its input.".into(),
        },
    })?;
    let mut writer = Writer::after([&MAGIC[..], &VERSION.to_le_bytes()].concat());
    fields::write(survey, &mut writer);
    let mut bytes = writer.into_bytes();
    bytes.extend(xxh3_64(&bytes).to_le_bytes());
    if bytes.len() > MOST_BYTES {
        return Err(Error::limit(
            format!("the survey takes {} bytes, and at most {MOST_BYTES} can be stored", bytes.len()),
            "Offer fewer sites, or survey less shore.",
        ));
    }
    Ok(bytes)
}

/// The survey that [`store_survey`] made these bytes of. `limits` bound the memory that it takes.
pub fn load_survey(bytes: &[u8], limits: &Limits) -> Result<Survey> {
    let (version, bytes) = unframed(bytes)?;
    let mut reader = Reader::new(bytes, limits);
    let survey = fields::read(&mut reader, version)?;
    reader.finish()?;
    rules::check(&survey).map_err(damaged)?;
    Ok(survey)
}

/// Refuses bytes that are no survey, were changed by accident, or come from a later release. It does not read the survey.
pub fn check_stored_survey(bytes: &[u8]) -> Result<()> {
    unframed(bytes).map(drop)
}

/// Gives changed bytes the checksum that fits them, so that tests reach what lies behind it.
#[doc(hidden)]
pub fn mend_survey_checksum(bytes: &mut [u8]) {
    if let Some((content, checksum)) = bytes.split_last_chunk_mut() {
        *checksum = xxh3_64(content).to_le_bytes();
    }
}

/// The format's version, and the bytes of the fields.
fn unframed(bytes: &[u8]) -> Result<(u32, &[u8])> {
    if !bytes.starts_with(MAGIC) {
        return Err(damaged("does not start as a survey does"));
    }
    if bytes.len() > MOST_BYTES {
        return Err(damaged("is longer than any survey"));
    }
    let (content, checksum) = bytes.split_last_chunk().ok_or_else(cut_short)?;
    let (version, fields) = content.get(MAGIC.len()..).and_then(<[u8]>::split_first_chunk).ok_or_else(cut_short)?;
    if xxh3_64(content) != u64::from_le_bytes(*checksum) {
        return Err(damaged("does not match its checksum"));
    }
    match u32::from_le_bytes(*version) {
        0 => Err(damaged("has no version")),
        version @ 1..=VERSION => Ok((version, fields)),
        version => Err(Error::invalid(
            format!(
                "the survey comes from a later release: its format is {version}, and this one reads up to {VERSION}"
            ),
            "Upgrade minstation, or make the survey again with this release.",
        )),
    }
}

fn cut_short() -> Error {
    damaged("ends too soon")
}

fn damaged(fault: impl Display) -> Error {
    Error::invalid(
        format!("the survey is damaged: it {fault}"),
        "Pass a survey whole and unchanged, as minstation made it, or make it again.",
    )
}
