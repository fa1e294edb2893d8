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
mod doubt;
mod encoding;
mod eurocae;
mod heights;
mod openair;
mod outline;
mod paging;
mod permits;
mod reach;
mod reading;
mod times;
mod zone;

pub use binding::{Envelope, binds};
pub use doubt::Doubt;
pub use heights::{Height, Reference};
pub use jiff::Timestamp;
pub use paging::{is_one_page, only_a_page};
pub use permits::Permits;
pub use reach::{mentions_a_reach, states_a_reach};
pub use times::Period;
pub use zone::Zone;

use minstation_geometry::metric::Bounds;
use minstation_geometry::{Error, ErrorKind, Limits, Result};
use outline::Vertices;
use reading::Reading;

/// The most bytes in a document. The names and times of its zones may take as many again.
pub const MAX_BYTES: usize = 512 << 20;
/// The most JSON arrays and objects inside one another. The formats need about ten.
pub const MAX_NESTING: usize = 64;
/// Lines enclose an area if they miss each other by less than this share of their length. A line that is drawn
/// by hand seldom ends just where it should.
pub const NEARLY_CLOSED: f64 = 0.02;
/// This many vertices are drawn in a moment, and take a few megabytes.
const UNCOUNTED_VERTICES: usize = 250_000;

/// The zones of a document in UTF-8, UTF-16 or Windows-1252, in the order of the file. The format is
/// recognised by its content.
pub fn read(bytes: &[u8], limits: &Limits, doubts: &mut Vec<Doubt>) -> Result<Vec<Zone>> {
    read_near(bytes, limits, &|_| false, doubts)
}

/// As [`read`], with the same errors and doubts. But where the box round a volume `is_far`, that box becomes its area.
/// So the memory follows the zones that are near, and still no zone is dropped or made smaller.
pub fn read_near(
    bytes: &[u8],
    limits: &Limits,
    is_far: &dyn Fn(Bounds) -> bool,
    doubts: &mut Vec<Doubt>,
) -> Result<Vec<Zone>> {
    admit_bytes(bytes.len())?;
    let text = encoding::decode(bytes);
    let read = if eurocae::is_json(&text) {
        eurocae::read
    } else if is_aixm(&text) {
        return Err(Error::invalid(
            "the document is AIXM, which is not read",
            format!("{FORMATS} Ask its publisher for one of those, or convert it."),
        ));
    } else if openair::is_document(&text) {
        openair::read
    } else {
        return Err(unknown_format());
    };
    let pass = |vertices: Vertices| {
        let mut reading = Reading::new(limits, vertices, is_far);
        read(&text, &mut reading).map(|()| reading)
    };
    // A few bytes draw a whole circle. A document that grows far past its own size is counted before it is drawn.
    let modest = limits.max_vertices.min(UNCOUNTED_VERTICES + bytes.len() / 4);
    let reading = match pass(Vertices::up_to(modest)) {
        Err(error) if error.kind == ErrorKind::Limit && modest < limits.max_vertices => {
            pass(Vertices::counted_up_to(limits.max_vertices))?;
            pass(Vertices::up_to(limits.max_vertices))?
        }
        reading => reading?,
    };
    doubts.extend(reading.doubts);
    Ok(reading.zones)
}

/// AIXM 5 by its namespace and its time slices, and AIXM 4.5 or its offshoot OFMX by the top element.
fn is_aixm(text: &str) -> bool {
    let has = |mark: &str| text.contains(mark);
    text.trim_start_matches(encoding::is_padding).starts_with('<')
        && ((has("www.aixm.aero/schema") && (has("TimeSlice") || has("AIXMBasicMessage")))
            || ["<AIXM-Snapshot", "<AIXM-Update", "<OFMX-Snapshot"].into_iter().any(has))
}

/// Are these bytes meant as one of the formats, damaged or not? Plain GeoJSON is not: it has no heights or
/// restrictions. AIXM is, so that [`read`] can refuse it by name. This takes a glance at a binary file, and one quick pass over a text.
pub fn is_document(bytes: &[u8]) -> bool {
    const GLANCE: usize = 4096;
    let is_binary = |c: char| c.is_ascii_control() && !c.is_whitespace();
    let start = encoding::decode(&bytes[..bytes.len().min(GLANCE)]);
    if start.chars().filter(|&c| is_binary(c)).count() > 2 + start.len() / 20 {
        return false;
    }
    let text = encoding::decode(&bytes[..bytes.len().min(MAX_BYTES)]);
    if eurocae::is_json(&text) { eurocae::is_document(&text) } else { is_aixm(&text) || openair::is_document(&text) }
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
