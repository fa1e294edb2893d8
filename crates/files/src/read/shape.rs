//! What the readers of all formats share: numbers, strokes and coordinate systems.

use super::{Budget, Flaw, System};
use crate::failure::{Failure, Quoted, Result};
use crate::ogr;
use gdal::spatial_ref::SpatialRef;
use gdal::vector::Geometry;
use minstation_geometry::{Coord, Figure, Limits, Role, Stroke};

/// The solver holds all of the input together to the user's limit.
pub const NO_LIMITS: Limits = Limits { max_vertices: Limits::CEILING, max_stations: Limits::CEILING };

pub fn coordinate(text: &str) -> std::result::Result<f64, Flaw> {
    let number = text.trim().parse().ok().filter(|number: &f64| number.is_finite());
    number.ok_or_else(|| format!("{} is not a coordinate", Quoted(text)).into())
}

/// Adds a line or a ring. A ring that was left open is closed.
pub fn add_stroke(figure: &mut Figure, role: Role, mut coords: Vec<Coord>) -> std::result::Result<(), Flaw> {
    if coords.len() < if role == Role::Line { 2 } else { 3 } {
        return Err(format!("a line or a ring has only {} of its points", coords.len()).into());
    }
    if role != Role::Line && coords.first() != coords.last() {
        coords.push(coords[0]);
    }
    figure.strokes.push(Stroke { role, coords });
    Ok(())
}

pub fn from_gdal(geometry: &Geometry, budget: &Budget) -> std::result::Result<Figure, Flaw> {
    budget.take(ogr::vertices_of_arcs(geometry)).map_err(|failure| failure.message)?;
    from_wkb(&ogr::linear_wkb(geometry).ok_or("its curves cannot be drawn")?)
}

pub fn from_wkb(wkb: &[u8]) -> std::result::Result<Figure, Flaw> {
    Figure::from_ewkb(wkb, &NO_LIMITS).map_err(|error| Failure::from(error).message.into())
}

pub fn in_two_systems(first: &str, second: &str) -> Failure {
    Failure::new(
        format!("its features are in two coordinate systems, {} and {}", Quoted(first), Quoted(second)),
        "Bring them into one, or give a file for each.",
    )
}

/// Would GDAL take this definition of a system for a file to open, or an address to fetch?
pub fn names_a_source(definition: &str) -> bool {
    let definition = definition.trim();
    let address = definition.trim_start_matches("https://").trim_start_matches("http://").trim_start_matches("www.");
    let is_keyword = |word: &str| word.trim().bytes().all(|byte| byte.is_ascii_alphabetic() || byte == b'_');
    let is_spelled_out =
        definition.starts_with(['+', '{']) || definition.split_once('[').is_some_and(|(word, _)| is_keyword(word));
    let has_path = definition.contains('/') && !is_spelled_out && !address.starts_with("opengis.net/def/crs");
    has_path || std::path::Path::new(definition).is_file()
}

/// A system by its code or its definition.
pub fn system_named(definition: &str) -> Result<System> {
    let definition = &*definition.trim().replace("http://www.opengis.net/gml/srs/epsg.xml#", "EPSG:");
    let system = if names_a_source(definition) { None } else { SpatialRef::from_definition(definition).ok() };
    ogr::complaints();
    system.map(System::Named).ok_or_else(|| {
        let message = format!("its coordinate system is not known: {}", Quoted(definition));
        Failure::new(message, "Name the system by its EPSG number, as in EPSG:32634.")
    })
}
