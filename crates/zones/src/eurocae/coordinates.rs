//! GeoJSON's `coordinates`. They are read by how they nest, since some files have a bracket too many or too few.

use super::json::Json;
use crate::doubt::Excerpt;
use crate::outline::{Fault, Result, Vertices, position};
use geo::Coord;

/// The lines of each polygon. A line that stands alone is a polygon's only one, and so is a position.
pub(super) fn polygons(coordinates: Json, vertices: &mut Vertices) -> Result<Vec<Vec<Vec<Coord>>>> {
    let mut polygons = Vec::new();
    gather(coordinates, vertices, &mut polygons)?;
    Ok(polygons)
}

fn gather(value: Json, vertices: &mut Vertices, polygons: &mut Vec<Vec<Vec<Coord>>>) -> Result<()> {
    match depth(value) {
        None if value.is_array() => {}
        None | Some(..=1) => {
            vertices.take(1)?;
            polygons.push(vec![vec![point(value)?]]);
        }
        Some(2) => polygons.push(vec![line(value, vertices)?]),
        Some(3) => {
            let mut rings = Vec::new();
            value.try_each(|ring| {
                line(ring, vertices).map(|ring| rings.extend(Some(ring).filter(|ring| !ring.is_empty())))
            })?;
            polygons.push(rings);
        }
        Some(_) => value.try_each(|part| gather(part, vertices, polygons))?,
    }
    Ok(())
}

/// How many arrays the first number stands in. None if there are only brackets.
fn depth(value: Json) -> Option<usize> {
    let mut depth = 0;
    for byte in value.raw().bytes().filter(|byte| !byte.is_ascii_whitespace()) {
        match byte {
            b'[' => depth += 1,
            b']' => depth -= 1,
            b',' => {}
            _ => return Some(depth),
        }
    }
    None
}

fn line(value: Json, vertices: &mut Vertices) -> Result<Vec<Coord>> {
    let mut line = Vec::new();
    value.try_each(|position| {
        vertices.take(1)?;
        point(position).map(|point| line.push(point))
    })?;
    Ok(line)
}

/// A height may follow the longitude and the latitude.
fn point(value: Json) -> Result<Coord> {
    let inside = value.raw().strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or_default();
    let mut numbers = inside.split(',').map(|number| number.trim_ascii().trim_matches('"').parse::<f64>());
    // A quote in only one of two fields is a decimal comma in a string.
    let is_split = || inside.split(',').any(|field| field.matches('"').count() == 1);
    match (numbers.next(), numbers.next(), numbers.nth(2)) {
        (Some(Ok(x)), Some(Ok(y)), None) if !(inside.contains('"') && is_split()) => position(x, y),
        _ => Err(Fault::Unreadable(format!("{} is no position", Excerpt(value.raw())))),
    }
}
