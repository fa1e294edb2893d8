//! The one reader of users' files.
//!
//! In goes a [`Source`]: a file, a folder, an archive or a database. Out come its [`Layer`]s, in their
//! own coordinates. Nothing is skipped in silence: a feature comes out whole or with its [`Flaw`], and
//! a file that may hold geometry is read or is an error. What a flaw means is for the caller to say.
//!
//! GDAL's readers of text formats drop or misread what they do not like without a word. So GeoJSON,
//! KML, GPX and tables are read here, and what GDAL reads is counted against what the file holds.

mod archive;
mod budget;
mod dataset;
mod geojson;
mod gml;
mod json;
mod kinds;
mod layer;
mod placemarks;
mod places;
mod published;
mod references;
mod shape;
mod sieve;
mod source;
mod table;
mod text;
mod vicinity;
mod walk;
mod xml;

pub use archive::{Allowance, Packing};
pub use budget::Budget;
pub use kinds::rasters_in;
pub use layer::{Feature, Flaw, Layer, System, Value};
pub use shape::{from_wkb, system_named};
pub use sieve::Sieve;
pub use source::Source;
pub use table::amount;
pub use vicinity::Vicinity;
pub use walk::{packing_of, read};
