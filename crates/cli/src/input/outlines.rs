//! Areas that were drawn as something else: as a closed line, as lines that meet end to end, or as
//! rows of longitude and latitude.

use crate::failure::{Failure, Result};
use crate::read::{self, Feature, Layer};
use crate::{console, ogr, wkb};
use gdal::vector::Geometry;
use minstation_geometry::metric::{Metric, Plane};
use minstation_geometry::{Coord, Figure, Role, Stroke};
use std::collections::{HashMap, HashSet};

/// A line is closed if its ends are nearer than this share of its length. One that is drawn by hand
/// seldom ends just where it began.
const NEARLY_CLOSED: f64 = 0.02;

fn key(coord: &Coord) -> [u64; 2] {
    [coord.x, coord.y].map(|value| (value + 0.0).to_bits())
}

/// Turns rows of points into lines. Each ends where it is back at its first point.
pub fn trace(layer: &mut Layer, may_stay_open: bool) {
    let rows: Vec<Coord> = layer.figures().flat_map(|figure| figure.points.clone()).collect();
    let (mut lines, mut first) = (Vec::new(), 0);
    while first < rows.len() {
        let back = (first + 3..rows.len()).find(|&row| rows[row] == rows[first]);
        if back.is_none() && (!may_stay_open || first + 1 == rows.len()) {
            break;
        }
        let last = back.unwrap_or(rows.len() - 1);
        lines.push(first..=last);
        first = last + 1;
    }
    if !lines.is_empty() {
        console::note(format!("the rows of {} are taken for the corners of an outline.", layer.file));
    }
    let mut features = std::mem::take(&mut layer.features).into_iter();
    for line in lines {
        let strokes = vec![Stroke { role: Role::Line, coords: rows[line.clone()].to_vec() }];
        let own: Vec<_> = features.by_ref().take(line.count()).collect();
        let shape = Ok(Figure { strokes, ..Figure::default() });
        layer.features.extend(own.into_iter().next().map(|feature| Feature { shape, ..feature }));
    }
    layer.features.extend(features);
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
        areas = enclosed.and_then(|areas| read::from_wkb(&areas).ok()).ok_or_else(|| {
            let message = format!("{}: GDAL cannot tell what its lines enclose", layer.file);
            Failure::new(message, "Draw the areas as polygons.")
        })?;
    }
    let edges = |line: &'_ [Coord]| line.windows(2).filter(|edge| edge[0] != edge[1]).map(edge_key).collect::<Vec<_>>();
    let borders: HashSet<_> = areas.strokes.iter().flat_map(|ring| edges(&ring.coords)).collect();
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

fn edge_key(edge: &[Coord]) -> [[u64; 2]; 2] {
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
