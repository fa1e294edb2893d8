//! A plan for people and other programs to look at: [`geojson`] and [`Map`].

#![forbid(unsafe_code)]

mod arcs;
mod geojson;
mod labels;
mod projection;
mod svg;
mod thinning;

pub use geojson::geojson;
pub use svg::Map;
