//! What crosses the crate's border: EWKB in and out, coordinate systems, and the limits of a call.
//!
//! Any bytes give an error or a [`figure::Figure`], whose coordinates are finite and no more in
//! number than the limits allow. Coordinates and the SRID pass both ways bit for bit.
//!
//! ```
//! use minstation_geometry::{ErrorKind, Figure, Limits, ewkb};
//!
//! let line = [(23.4, 37.9).into(), (23.5, 37.9).into(), (23.5, 38.0).into()];
//! let bytes = ewkb::line(&line, 4326);
//! let figure = Figure::from_ewkb(&bytes, &Limits::DEFAULT)?;
//! assert_eq!((figure.srid, &figure.strokes[0].coords[..]), (4326, &line[..]));
//!
//! let tight = Limits { max_vertices: 2, ..Limits::DEFAULT };
//! assert_eq!(Figure::from_ewkb(&bytes, &tight).unwrap_err().kind, ErrorKind::Limit);
//! # Ok::<(), minstation_geometry::Error>(())
//! ```

pub(crate) mod crs;
pub mod ewkb;
pub(crate) mod figure;
pub(crate) mod height;
pub(crate) mod limits;
