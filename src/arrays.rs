//! Arrays as arguments: their subscripts, and the arrays that must match them.

use crate::call::Bounds;
use crate::postgis::Spatial;
use crate::settings;
use minstation_geometry::{Error, Figure, Result, wording};

/// An array that is not NULL, and has not been read yet.
pub struct Array<'a, T> {
    pub bounds: Bounds,
    pub elements: Box<dyn Iterator<Item = Option<T>> + 'a>,
}

pub type Numbers<'a> = Array<'a, f64>;
pub type Spatials<'a> = Array<'a, Spatial<'a>>;

/// The subscripts of the array `name`, which must be a plain list. `things` are what it holds.
pub fn subscripts(name: &str, bounds: &Bounds, things: &str) -> Result<impl Iterator<Item = i32> + Clone + use<>> {
    if bounds.len() > 1 {
        return Err(Error::invalid(
            format!("{name} must have one dimension, but has {}", describe(bounds)),
            format!("Make it with array_agg over the {things}."),
        ));
    }
    Ok(bounds.clone().into_iter().flatten())
}

/// The elements of an array that has a `thing` for each element of `other`. A NULL array gives none.
pub fn beside<'a, T>(
    (name, array): (&str, Option<Array<'a, T>>),
    (other, bounds): (&str, &Bounds),
    thing: &str,
) -> Result<impl Iterator<Item = Option<T>> + use<'a, T>> {
    if let Some(array) = array.as_ref().filter(|array| array.bounds != *bounds) {
        return Err(Error::invalid(
            format!("{name} has {}, but {other} has {}", describe(&array.bounds), describe(bounds)),
            format!(
                "{name}[i] is the {thing} of {other}[i]. Make both with array_agg over the same rows, in the same order."
            ),
        ));
    }
    Ok(array.into_iter().flat_map(|array| array.elements))
}

/// As `array_dims` writes them.
pub fn describe(bounds: &Bounds) -> String {
    let dimensions: String = bounds.iter().map(|range| format!("[{}:{}]", range.start(), range.end())).collect();
    if bounds.is_empty() { "no elements".into() } else { format!("the subscripts {dimensions}") }
}

/// Reads the figures of one array, and holds them all together to the limit on vertices.
pub struct Figures {
    name: &'static str,
    vertices: usize,
}

impl Figures {
    pub fn named(name: &'static str) -> Self {
        Self { name, vertices: 0 }
    }

    pub fn read(&mut self, subscript: i32, element: Spatial) -> Result<Figure> {
        let blame =
            |error: Error| Error { message: wording![format!("{}[{subscript}]: ", self.name), error.message], ..error };
        let figure = element.figure().map_err(blame)?;
        self.vertices += figure.coords().count().max(1);
        settings::limits().admit_vertices(self.vertices, &format!("vertices in {}", self.name))?;
        Ok(figure)
    }
}
