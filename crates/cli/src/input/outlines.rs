//! Areas that were drawn as something else: as a closed line, or as lines that meet, cross or nearly meet.

use super::enclosures;
use crate::failure::{Failure, Result};
use crate::read::{self, Feature, Layer};
use crate::{console, ogr, wkb};
use gdal::vector::Geometry;
use minstation_geometry::metric::{Metric, Plane};
use minstation_geometry::{Coord, Figure, Role, Stroke};
use minstation_zones::NEARLY_CLOSED;
use std::collections::{HashMap, HashSet};

fn key(coord: &Coord) -> [u64; 2] {
    [coord.x, coord.y].map(|value| (value + 0.0).to_bits())
}

/// Makes rings of the lines that were traced from rows of points.
pub fn close_traced(layer: &mut Layer) {
    if layer.is_point_list {
        close(layer, |_| true);
    }
}

/// Makes areas of the lines that enclose something. With `must_enclose`, any other line is an error.
pub fn fill(layer: &mut Layer, must_enclose: bool) -> Result<()> {
    close_traced(layer);
    close(layer, |line| Plane.length(&[line[0], line[line.len() - 1]]) <= NEARLY_CLOSED * Plane.length(line));

    let lines: Vec<&[Coord]> = layer.features.iter().flat_map(lines_of).collect();
    let mut areas = Figure::default();
    if lines.len() > 1 {
        let enclosed = Geometry::from_wkb(&wkb::multiline(&lines)).ok().and_then(|lines| ogr::polygonized_wkb(&lines));
        areas = enclosed.and_then(|areas| read::from_wkb(&areas).ok()).ok_or_else(|| unknown(layer))?;
    }
    let edges = |line: &'_ [Coord]| line.windows(2).filter(|edge| edge[0] != edge[1]).map(edge_key).collect::<Vec<_>>();
    let borders: HashSet<_> = areas.strokes.iter().flat_map(|ring| edges(&ring.coords)).collect();
    let is_loose: Vec<bool> = lines.iter().map(|line| !edges(line).iter().all(|edge| borders.contains(edge))).collect();
    let mut rough = Vec::new();
    if !must_enclose && is_loose.contains(&true) {
        let features = layer.features.iter().enumerate();
        let drawers: Vec<usize> = features.flat_map(|(index, feature)| lines_of(feature).map(move |_| index)).collect();
        let found = enclosures::find(&lines, &|line| is_loose[line]).ok_or_else(|| unknown(layer))?;
        rough.extend(found.into_iter().map(|(line, ring)| (drawers[line], ring)));
    }
    add_rough(layer, rough);
    // Each area goes to the feature that drew its first edge, and the lines on its border go.
    let mut owners = HashMap::new();
    for (index, feature) in layer.features.iter_mut().enumerate() {
        let Ok(shape) = &mut feature.shape else { continue };
        shape.strokes.retain(|stroke| {
            let own = if stroke.role == Role::Line && !borders.is_empty() { edges(&stroke.coords) } else { Vec::new() };
            owners.extend(own.iter().map(|&edge| (edge, index)));
            own.is_empty() || !own.iter().all(|edge| borders.contains(edge))
        });
    }
    for rings in areas.strokes.chunk_by(|_, next| next.role == Role::Hole) {
        let owner = edges(&rings[0].coords).iter().find_map(|edge| owners.get(edge).copied()).unwrap_or(0);
        layer.features[owner].shape.iter_mut().for_each(|shape| shape.strokes.extend_from_slice(rings));
    }
    match layer.features.iter().find(|feature| must_enclose && lines_of(feature).next().is_some()) {
        Some(open) => Err(Failure::new(
            format!("{}: it is a line that encloses nothing", layer.place_of(open)),
            "Close it, or delete it. This option takes areas.",
        )),
        None => Ok(()),
    }
}

/// Makes areas of what the lines of several layers enclose between them. The folders of a KML file are its layers.
pub fn fill_between(layers: &mut [Layer]) -> Result<()> {
    let mut lines = Vec::new();
    let mut drawers = Vec::new();
    for (number, layer) in layers.iter().enumerate() {
        for (index, feature) in layer.features.iter().enumerate() {
            lines.extend(lines_of(feature));
            drawers.resize(lines.len(), (number, index));
        }
    }
    if drawers.first().map(|first| first.0) == drawers.last().map(|last| last.0) {
        return Ok(());
    }
    for (line, ring) in enclosures::find(&lines, &|_| true).ok_or_else(|| unknown(&layers[0]))? {
        let (number, index) = drawers[line];
        add_rough(&mut layers[number], vec![(index, ring)]);
    }
    Ok(())
}

/// Adds each ring to its feature.
fn add_rough(layer: &mut Layer, rings: Vec<(usize, Stroke)>) {
    if let Some(&(first, _)) = rings.first() {
        let place = layer.place_of(&layer.features[first]);
        console::note(format!("{place}: lines cross or nearly meet there, so what they enclose is taken for an area."));
    }
    for (owner, ring) in rings {
        if let Ok(shape) = &mut layer.features[owner].shape {
            shape.strokes.push(ring);
        }
    }
}

fn unknown(layer: &Layer) -> Failure {
    Failure::new(format!("{}: GDAL cannot tell what its lines enclose", layer.file), "Draw the areas as polygons.")
}

pub(super) fn edge_key(edge: &[Coord]) -> [[u64; 2]; 2] {
    let [a, b] = [key(&edge[0]), key(&edge[1])];
    [a.min(b), a.max(b)]
}

fn lines_of(feature: &Feature) -> impl Iterator<Item = &[Coord]> {
    let strokes = feature.shape.iter().flat_map(|shape| &shape.strokes);
    strokes.filter(|stroke| stroke.role == Role::Line).map(|line| &line.coords[..])
}

fn close(layer: &mut Layer, is_ring: impl Fn(&[Coord]) -> bool) {
    let mut first_open = None;
    for (index, feature) in layer.features.iter_mut().enumerate() {
        for line in feature.shape.iter_mut().flat_map(|shape| &mut shape.strokes) {
            let is_open = line.coords.first() != line.coords.last();
            if line.role == Role::Line && line.coords.len() + usize::from(is_open) >= 4 && is_ring(&line.coords) {
                line.role = Role::Shell;
                if is_open {
                    line.coords.push(line.coords[0]);
                    first_open.get_or_insert(index);
                }
            }
        }
    }
    if let Some(index) = first_open {
        console::note(format!("{}: its ends were joined, to make an area.", layer.place_of(&layer.features[index])));
    }
}
