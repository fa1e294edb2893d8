//! Areas that were given as their corners: as rows of longitude and latitude, or as points with one name.

use crate::failure::{Failure, Result};
use crate::read::{Feature, Layer};
use crate::{console, wkb};
use gdal::vector::Geometry;
use geo::{Area, ConvexHull, LineString};
use minstation_geometry::{Coord, Figure, Role, Stroke};
use std::collections::HashMap;
use std::ops::RangeInclusive;

/// A column names a row's zone if its header has only these words.
#[rustfmt::skip]
const NAMING_WORDS: &[&str] = &[
    "name", "title", "label", "id", "identifier", "designator", "zone", "polygon", "no", "nr", "number", "of", "area",
    "zonename", "zoneid", "areaname", "nom", "nombre", "nome", "naam", "navn", "namn", "nimi", "nazwa", "zona",
    "bezeichnung", "gebiet",
];
const FEWEST_CORNERS: usize = 3;

/// Turns rows of points into lines. Each ends where it is back at its first point.
pub fn trace(layer: &mut Layer, may_stay_open: bool) {
    let rows = layer.features.iter().map_while(only_point).collect::<Vec<_>>();
    let lines = split(&rows, may_stay_open);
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

/// Makes outlines of a layer of points. With `is_all_outline`, no row of a list stays a point.
pub fn gather(layer: &mut Layer, is_all_outline: bool) -> Result<()> {
    if !layer.is_point_list {
        let has_only_points = layer.features.iter().all(|feature| only_point(feature).is_some());
        return if has_only_points && !is_all_outline { join_namesakes(layer) } else { Ok(()) };
    }
    let rows: Vec<Coord> = layer.features.iter().filter_map(only_point).collect();
    let names = names(layer);
    let has_runs = names.first() != names.last()
        && names.chunk_by(|a, b| a == b).all(|run| run.len() >= FEWEST_CORNERS && run[0].is_some());
    // Neighbouring zones share corners, so there the names tell where one ends.
    if !has_runs || rows.first() == rows.last() && split(&rows, false).len() == 1 {
        trace(layer, is_all_outline);
    }
    join_namesakes(layer)
}

fn only_point(feature: &Feature) -> Option<Coord> {
    feature
        .figure()
        .filter(|figure| figure.strokes.is_empty() && figure.points.len() == 1)
        .map(|figure| figure.points[0])
}

/// The rows of each line, from the first row on.
fn split(rows: &[Coord], may_stay_open: bool) -> Vec<RangeInclusive<usize>> {
    let mut lines = Vec::new();
    let mut first = 0;
    while first < rows.len() {
        let back = (first + FEWEST_CORNERS..rows.len()).find(|&row| rows[row] == rows[first]);
        if back.is_none() && (!may_stay_open || first + 1 == rows.len()) {
            break;
        }
        let last = back.unwrap_or(rows.len() - 1);
        lines.push(first..=last);
        first = last + 1;
    }
    lines
}

/// The name of each feature that is a point, by the first naming column in which some come often enough.
fn names(layer: &Layer) -> Vec<Option<String>> {
    let is_naming = |header: &&String| {
        let header = header.to_lowercase();
        let mut words = header.split(|letter: char| !letter.is_alphabetic()).filter(|word| !word.is_empty()).peekable();
        words.peek().is_some() && words.all(|word| NAMING_WORDS.contains(&word))
    };
    let cells = |header: &String| {
        let cell = |feature: &Feature| only_point(feature).and_then(|_| feature.column(header)?.text());
        let mut names: Vec<_> = layer.features.iter().map(cell).collect();
        // A spreadsheet's merged cell has the name only in its first row.
        if layer.is_point_list && names.chunk_by(|_, next| next.is_none()).all(|run| run.len() >= FEWEST_CORNERS) {
            for run in names.chunk_by_mut(|_, next| next.is_none()) {
                run.fill(run[0].clone());
            }
        }
        names
    };
    let headers = layer.features.iter().take(1).flat_map(|first| &first.columns).map(|(header, _)| header);
    headers.filter(is_naming).map(cells).find(|names| !namesakes(names).is_empty()).unwrap_or_default()
}

/// The features of each name that comes often enough for an area, in order.
fn namesakes(names: &[Option<String>]) -> Vec<Vec<usize>> {
    let mut groups: HashMap<&str, Vec<usize>> = HashMap::new();
    for (index, name) in names.iter().enumerate().filter_map(|(index, name)| Some((index, name.as_ref()?))) {
        groups.entry(name).or_default().push(index);
    }
    let mut groups: Vec<_> = groups.into_values().filter(|group| group.len() >= FEWEST_CORNERS).collect();
    groups.sort();
    groups
}

/// Points with one name may be masts or corners. The area covers the masts too, so it is taken.
fn join_namesakes(layer: &mut Layer) -> Result<()> {
    const IF_MASTS: &str = "If they are separate points, give each a name of its own.";
    let mut areas = Vec::new();
    let mut tangles = Vec::new();
    for group in namesakes(&names(layer)) {
        let rows: Vec<Coord> = group.iter().filter_map(|&index| only_point(&layer.features[index])).collect();
        if rows.len() < group.len() || LineString(rows.clone()).convex_hull().unsigned_area() == 0.0 {
            continue;
        }
        let ring = |line: RangeInclusive<usize>| {
            let mut ring = LineString(rows[line].to_vec());
            ring.close();
            Stroke { role: Role::Shell, coords: ring.0 }
        };
        let lines = split(&rows, true);
        let has_all_rows = lines.last().is_some_and(|line| line.end() + 1 == rows.len());
        let figure = Figure { strokes: lines.into_iter().map(ring).collect(), ..Figure::default() };
        let is_simple = wkb::parts(&figure).all(|ring| Geometry::from_wkb(&ring).is_ok_and(|ring| ring.is_valid()));
        let place = layer.place_of(&layer.features[group[0]]);
        if is_simple && has_all_rows {
            areas
                .push(format!("{place}: the {} points of that name are taken for the corners of an area", group.len()));
            group.iter().for_each(|&index| layer.features[index].shape = Ok(Figure::default()));
            layer.features[group[0]].shape = Ok(figure);
            continue;
        }
        let doubt = format!(
            "{place}: {} points have that name, as corners would, but in their order they draw no outline",
            group.len()
        );
        if layer.is_point_list {
            return Err(Failure::new(doubt, format!("Put corners in their order round the area. {IF_MASTS}")));
        }
        tangles.push(doubt + ", so they stay points");
    }
    console::remarks(areas.into_iter().map(|message| (message, IF_MASTS)));
    console::remarks(tangles.into_iter().map(|message| (message, "If they are corners, draw the area as a polygon.")));
    layer.features.retain(|feature| feature.figure().is_some_and(|figure| !figure.is_empty()));
    Ok(())
}
