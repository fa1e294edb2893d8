//! No-fly zones as authorities publish them: EUROCAE ED-269 and ED-318 JSON, and OpenAir text.
//!
//! In go the bytes of a file. Out comes a [`Zone`] for each of its volumes, or an error. Two rules hold:
//!
//! - **No zone is dropped or made smaller.** What cannot be read is taken at its widest, and leaves a
//!   [`Doubt`]. An outline that cannot be read is an error, with the zone's name and its line.
//! - **A file is not refused for its habits**, such as its encoding, comments, spellings or open rings.
//!
//! Reading calls the hook of [`minstation_geometry::interrupt`], and keeps to [`MAX_BYTES`], [`MAX_NESTING`] and
//! the limit on vertices.
//!
//! ```
//! use minstation_geometry::Limits;
//! use minstation_zones::{is_document, read};
//!
//! let file = b"AC P\nAN Lighthouse\nAL GND\nAH by NOTAM\nV X=37:52:30 N 023:26:30 E\nDC 0.5\n";
//! assert!(is_document(file));
//! let mut doubts = Vec::new();
//! let zones = read(file, &Limits::DEFAULT, &mut doubts)?;
//! assert_eq!((zones[0].name.as_deref(), zones[0].top.metres), (Some("Lighthouse"), f64::INFINITY));
//! assert_eq!(doubts[0].message, "zone 'Lighthouse' (line 1): its top 'by NOTAM' cannot be read, so it has none");
//! # Ok::<(), minstation_geometry::Error>(())
//! ```

#![forbid(unsafe_code)]

mod binding;
mod encoding;
mod eurocae;
mod heights;
mod openair;
mod outline;
mod reading;
mod times;
mod zone;

pub use binding::{Envelope, binds};
pub use heights::{Height, Reference};
pub use jiff::Timestamp;
pub use reading::Doubt;
pub use times::Period;
pub use zone::Zone;

use minstation_geometry::{Error, Limits, Result};
use reading::Reading;

/// The most bytes in a document. The names and times of its zones may take as many again.
pub const MAX_BYTES: usize = 512 << 20;
/// The most JSON arrays and objects inside one another. The formats need about ten.
pub const MAX_NESTING: usize = 64;

/// The zones of a document in UTF-8, UTF-16 or Windows-1252, in the order of the file. The format is
/// recognised by its content.
pub fn read(bytes: &[u8], limits: &Limits, doubts: &mut Vec<Doubt>) -> Result<Vec<Zone>> {
    admit_bytes(bytes.len())?;
    let (text, mut reading) = (encoding::decode(bytes), Reading::new(limits, doubts));
    if eurocae::is_json(&text) {
        eurocae::read(&text, &mut reading)?;
    } else if openair::is_document(&text) {
        openair::read(&text, &mut reading)?;
    } else {
        return Err(unknown_format());
    }
    Ok(reading.zones)
}

/// Are these bytes meant as one of the formats, damaged or not? Plain GeoJSON is not: it has no heights or
/// restrictions. This takes a glance at a binary file, and one quick pass over a text.
pub fn is_document(bytes: &[u8]) -> bool {
    const GLANCE: usize = 4096;
    let is_binary = |c: char| c.is_ascii_control() && !c.is_whitespace();
    let start = encoding::decode(&bytes[..bytes.len().min(GLANCE)]);
    if start.chars().filter(|&c| is_binary(c)).count() > 2 + start.len() / 20 {
        return false;
    }
    let text = encoding::decode(&bytes[..bytes.len().min(MAX_BYTES)]);
    if eurocae::is_json(&text) { eurocae::is_document(&text) } else { openair::is_document(&text) }
}

/// Refuses a document of this size if it is too large, so that a host need not load it first.
pub fn admit_bytes(size: usize) -> Result<()> {
    if size <= MAX_BYTES {
        return Ok(());
    }
    Err(Error::limit(
        format!("the document has {size} bytes, and the limit is {} MiB", MAX_BYTES >> 20),
        "Split it into smaller files, such as one for each country.",
    ))
}

const FORMATS: &str = "The formats that are read are EUROCAE ED-269 and ED-318 (JSON), and OpenAir (text).";

fn unknown_format() -> Error {
    Error::invalid("the document is in no known format of zones", format!("{FORMATS} Unpack an archive first."))
}
