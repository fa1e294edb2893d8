//! CSV, its kin and spreadsheets. A column of geometry is found by what its cells hold, and longitude
//! and latitude by their names. So a title above the header and the delimiter do not matter.
//!
//! Every row below the header is a feature, and so is any row above it that looks like data.

mod cell;
mod rows;

pub use cell::amount;
pub use rows::Row;

use super::shape::system_named;
use super::{Budget, Feature, Flaw, Layer, System, Value, kinds, text};
use crate::failure::{Failure, Quoted, Result};
use cell::Look;
use minstation_geometry::{Coord, Figure};
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

#[rustfmt::skip]
const LONGITUDES: &[&str] = &["longitude", "lon", "lng", "long", "longitud", "longitudine", "länge", "laenge", "längengrad"];
const LATITUDES: &[&str] = &["latitude", "lat", "latitud", "latitudine", "breite", "breitengrad"];
const EASTINGS: &[&str] = &["x", "easting", "east", "xcoord", "rechtswert"];
const NORTHINGS: &[&str] = &["y", "northing", "north", "ycoord", "hochwert"];
const SYSTEM_NAMES: [&str; 6] = ["srid", "epsg", "crs", "srs", "utm_zone", "utm zone"];
const GEOMETRY_NAMES: [&str; 6] = ["wkt", "wkb", "geom", "shape", "boundary", "outline"];

/// None if no column holds geometry.
pub fn from_text(content: &str, path: &Path, budget: &Budget) -> Result<Option<Layer>> {
    let content = content.replace(['\0', '\x1a'], "").replace("\r\n", "\n").replace('\r', "\n");
    let prj = ["prj", "PRJ"]
        .into_iter()
        .find_map(|prj| std::fs::read(path.with_extension(prj)).ok())
        .map(|bytes| text::any(&bytes).into_owned());
    // One geometry may run over many lines.
    if cell::geometry(content.trim(), &Budget::after(0, budget.limits)).is_ok() {
        return from_rows(vec![Row::new(1, vec![content])], prj, budget);
    }
    let merit = |rows: &Vec<Row>| {
        let cells = || rows.iter().flat_map(|row| &row.cells);
        let begun = cells().filter(|cell| cell::look(cell) != Look::Other).count();
        (
            cells().filter(|cell| cell::is_whole(cell)).count(),
            begun,
            rows.iter().any(|row| Axes::named_in(row).is_some()),
        )
    };
    let readings = rows::DELIMITERS.into_iter().rev().map(|delimiter| rows::split(&content, delimiter));
    from_rows(readings.max_by_key(merit).unwrap_or_default(), prj, budget)
}

/// Does its first line name a column of geometry, as that of a table whose rows are all damaged would?
pub fn has_geometry_header(content: &str) -> bool {
    let names: Vec<_> = content.lines().next().unwrap_or_default().split([',', '\t', '|', ';']).collect();
    names.len() > 1
        && names.iter().any(|name| ["wkt", "geom", "geometry"].contains(&name.trim().to_lowercase().as_str()))
}

/// `prj` is the definition of a coordinate system that came with the table.
pub fn from_rows(mut rows: Vec<Row>, prj: Option<String>, budget: &Budget) -> Result<Option<Layer>> {
    let is_comment =
        |row: &Row| row.cell(0).starts_with('#') && row.filled() == 1 && !kinds::may_hold_geometry(row.cell(0));
    rows.retain(|row| row.filled() > 0 && !is_comment(row));
    let axes = rows.iter().enumerate().find_map(|(index, row)| Some((index, Axes::named_in(row)?)));
    let mut layer = match (geometry_column(&rows, Look::LineOrArea)?, geometry_column(&rows, Look::Point)?, axes) {
        (Some(column), ..) | (None, Some(column), _) => shapes(&rows, column, budget)?,
        (None, None, Some((header, axes))) => points(&rows, header, axes),
        (None, None, None) => return Ok(None),
    };
    if let Some(prj) = prj.filter(|_| !matches!(layer.system, System::Named(_))) {
        layer.system = system_named(&prj)?;
    }
    if let Some(system) = system_in_column(&layer)?.filter(|_| matches!(layer.system, System::Unnamed)) {
        layer.system = system;
    }
    Ok(Some(layer))
}

/// The system that a column gives for every row, if it is known.
fn system_in_column(layer: &Layer) -> Result<Option<System>> {
    let stated = |feature: &Feature| {
        let name = SYSTEM_NAMES.iter().find_map(|column| feature.column(column)?.text())?.to_uppercase();
        Some(name.trim_start_matches("EPSG").replace([':', ' '], "").replace("WGS84", "4326"))
    };
    match Vec::from_iter(layer.features.iter().filter_map(stated).collect::<BTreeSet<_>>())[..] {
        [] => Ok(None),
        [ref only] => Ok(system_named(&format!("EPSG:{only}")).ok()),
        [ref first, ref second, ..] => Err(super::shape::in_two_systems(first, second)),
    }
}

/// A column, and the row of its header if it has one.
type Column = (usize, Option<usize>);

fn geometry_column(rows: &[Row], wanted: Look) -> Result<Option<Column>> {
    // The first row and the number of rows in which each column holds such a geometry.
    let mut found = BTreeMap::new();
    for (index, row) in rows.iter().enumerate() {
        for (column, _) in row.cells.iter().enumerate().filter(|(_, cell)| cell::look(cell) == wanted) {
            found.entry(column).or_insert((index, 0)).1 += 1;
        }
    }
    let columns: Vec<Column> =
        found.iter().map(|(&column, &(first, _))| (column, header_above(rows, first, column))).collect();
    let name = |&(column, header): &Column| {
        header.map_or(format!("column {}", column + 1), |row| rows[row].cell(column).into())
    };
    let is_wkt = |column: &&Column| name(column).trim_start_matches('_').to_uppercase().starts_with("WKT");
    // Geometry that never stands beside another is in a row whose cells have slipped, which is that row's flaw.
    let is_crowded = |row: &Row| row.cells.iter().filter(|cell| cell::look(cell) == wanted).count() > 1;
    match columns.iter().filter(is_wkt).collect::<Vec<_>>()[..] {
        [only] => Ok(Some(*only)),
        _ if wanted == Look::Point || !rows.iter().any(is_crowded) => {
            Ok(columns.iter().rev().max_by_key(|(column, _)| found[column].1).copied())
        }
        _ => Err(Failure::new(
            format!("several columns hold geometry: {}", columns.iter().map(name).collect::<Vec<_>>().join(", ")),
            "Name only the one to read WKT.",
        )),
    }
}

/// The header among the rows above the first geometry. It has a name for the column, and no data.
fn header_above(rows: &[Row], first: usize, column: usize) -> Option<usize> {
    let is_name = |cell: &str| !cell.is_empty() && !is_like_data(cell);
    let has_name = |row: &Row| GEOMETRY_NAMES.iter().any(|name| row.cell(column).to_lowercase().contains(name));
    // A title fills one cell, where a header fills several.
    let is_wide = |row: &Row| row.filled() >= rows[first].filled().min(2);
    let has_numbers = |row: &Row| row.cells.iter().any(|cell| cell.parse::<f64>().is_ok());
    let named = (0..first).filter(|&index| is_name(rows[index].cell(column)));
    let mut wide = named.clone().filter(|&index| is_wide(&rows[index]));
    (wide.clone().find(|&index| has_name(&rows[index])))
        .or_else(|| wide.find(|&index| !has_numbers(&rows[index])))
        .or_else(|| named.clone().find(|&index| has_name(&rows[index])))
}

/// Is it what is left of a geometry: a start of one, or two numbers in a row after a bracket or a comma?
fn is_like_data(cell: &str) -> bool {
    let is_position = |piece: &str| piece.split_whitespace().filter(|word| word.parse::<f64>().is_ok()).count() >= 2;
    cell::look(cell) != Look::Other
        || cell.contains("((")
        || cell.split(['(', ')', ',']).filter(|piece| is_position(piece)).count() >= 2
}

fn shapes(rows: &[Row], (column, header): Column, budget: &Budget) -> Result<Layer> {
    let names = header.map(|header| &rows[header]);
    let first = header.map_or_else(
        || rows.iter().position(|row| row.filled() > 1 || is_like_data(row.cell(column))),
        |header| Some(header + 1),
    );
    let (mut features, mut systems) = (Vec::new(), BTreeSet::new());
    for (index, row) in rows.iter().enumerate() {
        let is_header = names.is_some_and(|names| row.cell(column) == names.cell(column));
        if is_header || (Some(index) < first && !row.cells.iter().any(|cell| is_like_data(cell))) {
            continue;
        }
        let others = || row.cells.iter().enumerate().filter(|&(other, _)| other != column).map(|(_, cell)| cell);
        let shape = if others().any(|cell| cell.split_once('\n').is_some_and(|(_, rest)| is_like_data(rest))) {
            Err(OPEN_QUOTE.into())
        } else if row.cell(column).is_empty()
            && others().any(|cell| is_like_data(cell) && cell::look(cell) != Look::Point)
        {
            Err("its geometry is in the wrong column".into())
        } else {
            cell::geometry(row.cell(column), budget).map(|(figure, system)| {
                systems.extend(system);
                figure
            })
        };
        features.push(feature(row, shape, names, Some(column), false));
    }
    // ogr2ogr writes the system into the column's name.
    let in_name = names.and_then(|names| Some(format!("EPSG:{}", names.cell(column).split_once("EPSG_")?.1)));
    let system = match Vec::from_iter(systems)[..] {
        [] => in_name.map_or(Ok(System::Unnamed), |name| system_named(&name))?,
        [ref only] => system_named(only)?,
        ref several => {
            return Err(Failure::new(
                format!("its rows have different SRIDs: {}", several.join(", ")),
                "Bring them into one.",
            ));
        }
    };
    Ok(Layer::new("", system, features))
}

const OPEN_QUOTE: &str = "a quote in it is not closed, and takes in the rows below";

/// The columns of the two coordinates.
#[derive(Clone, Copy)]
struct Axes {
    x: usize,
    y: usize,
    are_degrees: bool,
}

impl Axes {
    fn named_in(header: &Row) -> Option<Self> {
        let words = |cell: &str| {
            cell.to_lowercase()
                .split(|c: char| !c.is_alphabetic())
                .filter(|word| !word.is_empty())
                .map(String::from)
                .collect()
        };
        let names: Vec<Vec<String>> =
            header.cells.iter().map(|cell| if cell.len() < 40 { words(cell) } else { Vec::new() }).collect();
        // "Latitude (deg)" and "gps_lat" will do, but the column with the fewest other words is taken.
        let find = |known: &[&str]| {
            let is_named = |&column: &usize| {
                names[column].len() <= 3 && names[column].iter().any(|word| known.contains(&word.as_str()))
            };
            (0..names.len()).filter(is_named).min_by_key(|&column| names[column].len())
        };
        let pair = |xs, ys, are_degrees| {
            Some(Self { x: find(xs)?, y: find(ys)?, are_degrees }).filter(|axes| axes.x != axes.y)
        };
        pair(LONGITUDES, LATITUDES, true).or_else(|| pair(EASTINGS, NORTHINGS, false))
    }
}

fn points(rows: &[Row], header: usize, Axes { x, y, are_degrees }: Axes) -> Layer {
    let names = &rows[header];
    let position =
        |row: &Row| Ok::<_, Flaw>(Coord { x: cell::ordinate(row.cell(x))?, y: cell::ordinate(row.cell(y))? });
    let is_data = |&(index, row): &(usize, &Row)| row.cells != names.cells && (index > header || position(row).is_ok());
    let body: Vec<&Row> = rows.iter().enumerate().filter(is_data).map(|(_, row)| row).collect();
    let has_decimal_commas = body.iter().any(|row| row.cell(x).contains(',') || row.cell(y).contains(','));
    let holds_row = |line: &str| {
        line.split([',', '\t', '|', ';']).skip(x.min(y)).filter(|word| cell::ordinate(word).is_ok()).count() >= 2
    };
    // Metres with a mark after the thousands would pass for a place a thousand times nearer the origin.
    let may_be_thousands = !are_degrees
        && body.iter().all(|row| cell::reads_two_ways(row.cell(x)) && cell::reads_two_ways(row.cell(y)))
        && body.iter().flat_map(|row| position(row)).any(|at| at.x.abs() > 360.0 || at.y.abs() > 90.0);
    let shape = |row: &Row| {
        if row.cells.iter().skip(names.cells.len()).any(|cell| !cell.is_empty()) {
            Err("it has more cells than the header, as a decimal comma outside quotes would make".into())
        } else if row.cells.iter().any(|cell| cell.lines().skip(1).any(holds_row)) {
            Err(OPEN_QUOTE.into())
        } else if row.cell(x).is_empty() && row.cell(y).is_empty() && !row.cells.iter().any(|cell| holds_row(cell)) {
            Err(Flaw::Missing)
        } else if may_be_thousands {
            Err(format!("{} could be thousands or a fraction", Quoted(row.cell(x))).into())
        } else {
            Ok(Figure { points: vec![position(row)?], ..Figure::default() })
        }
    };
    let features = body.iter().map(|row| feature(row, shape(row), Some(names), None, has_decimal_commas)).collect();
    let system = if are_degrees { System::Wgs84ByCustom } else { System::Unnamed };
    Layer { is_point_list: true, ..Layer::new("", system, features) }
}

fn feature(
    row: &Row,
    shape: std::result::Result<Figure, Flaw>,
    names: Option<&Row>,
    except: Option<usize>,
    has_decimal_commas: bool,
) -> Feature {
    let names = names.map_or(&[][..], |names| &names.cells).iter().enumerate();
    let columns = names.filter(|&(column, name)| Some(column) != except && !name.is_empty());
    let doubtful = columns.clone().filter(|&(column, _)| cell::reads_two_ways(row.cell(column)));
    let doubtful = doubtful.map(|(column, name)| (name.clone(), row.cell(column).into())).collect();
    let columns: Vec<(String, Value)> =
        columns.map(|(column, name)| (name.clone(), cell::value(row.cell(column), has_decimal_commas))).collect();
    Feature { doubtful, ..Feature::new(format!("line {}", row.line), shape, columns) }
}
