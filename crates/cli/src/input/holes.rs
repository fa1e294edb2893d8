//! Separate areas that were written as the rings of one polygon, or wound the wrong way in a shapefile.
//! All but the first then pass for holes, and a hole outside its shell covers nothing.

use crate::console;
use crate::read::Layer;
use geo::indexed::IntervalTreeMultiPolygon;
use geo::{Intersects, Polygon};
use minstation_geometry::{Coord, Role};

/// Makes an area of each hole that leaves its shell.
pub fn free_strays(layer: &mut Layer) {
    let mut first = None;
    for (index, feature) in layer.features.iter_mut().enumerate() {
        let Ok(shape) = &mut feature.shape else { continue };
        for rings in shape.strokes.chunk_by_mut(|_, next| next.role == Role::Hole) {
            if rings.len() == 1 || rings.iter().any(|ring| crosses_antimeridian(&ring.coords)) {
                continue;
            }
            let shell = IntervalTreeMultiPolygon::new(&Polygon::new(rings[0].coords.clone().into(), Vec::new()).into());
            let is_inside = |edge: &[Coord]| edge[0] == edge[1] || shell.intersects(&((edge[0] + edge[1]) / 2.0));
            for hole in rings[1..].iter_mut().filter(|hole| !hole.coords.windows(2).all(is_inside)) {
                hole.role = Role::Shell;
                first.get_or_insert(index);
            }
            // The true holes must still follow their own shell.
            rings[1..].sort_by_key(|ring| ring.role == Role::Shell);
        }
    }
    if let Some(index) = first {
        let place = layer.place_of(&layer.features[index]);
        console::note(format!("{place}: a hole leaves its polygon, so it is taken for an area too."));
    }
}

/// The plane cannot tell the inside of such a ring. A box round the whole world has edges of 360 degrees.
pub(super) fn crosses_antimeridian(ring: &[Coord]) -> bool {
    let jumps = |edge: &[Coord]| (180.0..360.0).contains(&(edge[1].x - edge[0].x).abs());
    ring.iter().all(|coord| coord.y.abs() <= 90.0) && ring.windows(2).any(jumps)
}
