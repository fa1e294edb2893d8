//! Areas that were given as their corners: as rows of longitude and latitude, or as points with one name.

use crate::failure::{Failure, Result};
use crate::read::{Feature, Layer, Value};
use crate::{console, wkb};
use gdal::vector::Geometry;
use geo::{Area, BoundingRect, ConvexHull, Intersects, LineString, Rect};
use minstation_geometry::{Coord, Figure, Role, Stroke};
use std::collections::{HashMap, HashSet};
use std::ops::RangeInclusive;

/// A column names a row's zone if its header has only these words.
#[rustfmt::skip]
const NAMING_WORDS: &[&str] = &[
    "name", "title", "label", "id", "identifier", "designator", "zone", "polygon", "no", "nr", "number", "of", "area",
    "zonename", "zoneid", "areaname", "nom", "nombre", "nome", "naam", "navn", "namn", "nimi", "nazwa", "zona",
    "bezeichnung", "gebiet", "restricted", "danger", "geozone", "nfz", "sector", "site", "poly", "shape", "ring",
];
/// A column with such a word in its header numbers the corners of an area.
const CORNER_WORDS: [&str; 6] = ["corner", "vertex", "ecke", "eckpunkt", "sommet", "vertice"];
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
        return join_namesakes(layer);
    }
    let rows: Vec<Coord> = layer.features.iter().filter_map(only_point).collect();
    let names = names(layer);
    let has_runs = names.first() != names.last()
        && names.chunk_by(|a, b| a == b).all(|run| run.len() >= FEWEST_CORNERS && run[0].is_some());
    // Neighbouring zones share corners, so there the names tell where one ends.
    if !has_runs || rows.first() == rows.last() && split(&rows, false).len() == 1 {
        trace(layer, is_all_outline);
    }
    join_namesakes(layer)?;
    if layer.features.iter().filter_map(only_point).count() >= FEWEST_CORNERS {
        console::note(format!("the rows of {} are separate points. The corners of an area need one name.", layer.file));
    }
    Ok(())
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

/// The name of each feature that is a point, by the first naming column in which some come often enough. Where
/// the rows are numbered as corners, any column will do, or none.
fn names(layer: &Layer) -> Vec<Option<String>> {
    let words = |header: &str| {
        let words = header.split(|letter: char| !letter.is_alphabetic()).filter(|word| !word.is_empty());
        words.map(str::to_lowercase).collect::<Vec<_>>()
    };
    let is_naming = |header: &&String| {
        let words = words(header);
        !words.is_empty() && words.iter().all(|word| NAMING_WORDS.contains(&word.as_str()))
    };
    let numbers_corners = |header: &String| words(header).iter().any(|word| CORNER_WORDS.contains(&word.as_str()));
    let cells = |header: &String| {
        let name = |feature: &Feature| Some(feature.column(header)?.text()?.trim().to_lowercase());
        // Points that have the name of an area are its labels.
        let drawn: HashSet<_> = layer.features.iter().filter(|feature| has_area(feature)).filter_map(name).collect();
        let cell =
            |feature: &Feature| only_point(feature).and_then(|_| name(feature)).filter(|name| !drawn.contains(name));
        let mut names: Vec<_> = layer.features.iter().map(cell).collect();
        // A spreadsheet's merged cell has the name only in its first row.
        if layer.is_point_list && names.chunk_by(|_, next| next.is_none()).all(|run| run.len() >= FEWEST_CORNERS) {
            for run in names.chunk_by_mut(|_, next| next.is_none()) {
                run.fill(run[0].clone());
            }
        }
        names
    };
    let first = layer.features.iter().find(|feature| only_point(feature).is_some());
    let headers = first.into_iter().flat_map(|first| &first.columns).map(|(header, _)| header);
    let are_corners = headers.clone().any(numbers_corners);
    let is_text = |header: &&String| matches!(first.and_then(|first| first.column(header)), Some(Value::Text(_)));
    let others = headers.clone().filter(|header| are_corners && is_text(header) && !numbers_corners(header));
    let all_alike = || layer.features.iter().map(|feature| only_point(feature).map(|_| String::new())).collect();
    let named = headers.filter(is_naming).chain(others).map(cells).find(|names| !namesakes(names).is_empty());
    named.or_else(|| are_corners.then(all_alike)).unwrap_or_default()
}

fn has_area(feature: &Feature) -> bool {
    feature.figure().is_some_and(|figure| figure.strokes.iter().any(|stroke| stroke.role == Role::Shell))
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

/// A row next to an open outline's rows, and near it on the map, may be one more corner with a misspelt name.
fn refuse_misspelt<'a>(layer: &Layer, corners: &[Coord], mut strays: impl Iterator<Item = &'a Feature>) -> Result<()> {
    let Some(bounds) = LineString(corners.to_vec()).bounding_rect() else { return Ok(()) };
    let reach = Coord { x: 1.0, y: 1.0 } * bounds.width().max(bounds.height());
    let near = Rect::new(bounds.min() - reach, bounds.max() + reach);
    strays.find(|stray| only_point(stray).is_some_and(|point| near.intersects(&point))).map_or(Ok(()), |stray| {
        Err(Failure::new(
            format!("{}: it may be a corner of the area beside it, but has another name", layer.place_of(stray)),
            "Give all corners one name. If it is a point of its own, end the area's rows with its first corner.",
        ))
    })
}

/// Points with one name may be masts or corners. The area covers the masts too, so it is taken.
fn join_namesakes(layer: &mut Layer) -> Result<()> {
    const IF_MASTS: &str = "If they are separate points, give each a name of its own.";
    let mut areas = Vec::new();
    let mut tangles = Vec::new();
    let groups = namesakes(&names(layer));
    let grouped: HashSet<usize> = groups.iter().flatten().copied().collect();
    for group in groups {
        let rows: Vec<Coord> = group.iter().filter_map(|&index| only_point(&layer.features[index])).collect();
        if rows.len() < group.len() || LineString(rows.clone()).convex_hull().unsigned_area() == 0.0 {
            continue;
        }
        if layer.is_point_list && rows.first() != rows.last() {
            let neighbours = group.iter().flat_map(|&index| [index.saturating_sub(1), index + 1]);
            let strays =
                neighbours.filter(|index| !grouped.contains(index)).filter_map(|index| layer.features.get(index));
            refuse_misspelt(layer, &rows, strays)?;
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
