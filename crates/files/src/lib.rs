//! Users' files in: anything that GDAL reads, tables, and folders and archives of those.
//!
//! [`read`] has the contract. This crate needs GDAL, so only the command links it, and the extension builds without.
//!
//! ```
//! use minstation_files::read::{Budget, Source, read};
//! use minstation_files::scratch::Scratch;
//!
//! let folder = Scratch::new().unwrap();
//! let path = folder.path().join("plots.csv");
//! std::fs::write(&path, "name;lon;lat\nQuay;14,5;35,9\n").unwrap();
//! let layers = read(&Source { path, layer: None }, &Budget::unlimited()).unwrap();
//! let quay = &layers[0].features[0];
//! assert_eq!(quay.name().unwrap(), "Quay");
//! assert_eq!(quay.figure().unwrap().points, [(14.5, 35.9).into()]);
//! ```

#![deny(unsafe_code)]

pub mod caller;
pub mod failure;
#[allow(unsafe_code)]
pub mod ogr;
pub mod read;
pub mod scratch;
pub mod wording;
