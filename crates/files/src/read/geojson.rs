//! GeoJSON (RFC 7946, and the `crs` of its forerunner), and the counts that GDAL's reading of
//! TopoJSON and Esri's JSON is held to.

use super::json::Json;
use super::shape::{add_stroke, in_two_systems, system_named};
use super::{Feature, Flaw, Layer, System, references};
use crate::failure::{Failure, Quoted, Result};
use minstation_geometry::{Coord, Figure, Role};
use minstation_zones::states_a_reach;
use std::collections::BTreeMap;

/// The layers of a file: one, unless its features name several coordinate systems.
pub fn layers(values: &[Json]) -> Result<Vec<Layer>> {
    let mut reader = Reader::default();
    values.iter().for_each(|value| reader.collect(value, None));
    let held: usize = values.iter().map(|value| value.tally(&|inner| inner.all("coordinates").count())).sum();
    if reader.geometries < held {
        return Err(Failure::new(
            format!("{} of its {held} geometries stand outside any feature", held - reader.geometries),
            "Put each in the \"geometry\" of a feature, and each feature in \"features\".",
        ));
    }
    let name = values.first().and_then(|first| first.get("name")?.text()).unwrap_or_default();
    if reader.groups.is_empty() {
        reader.groups.push((None, Vec::new()));
    }
    reader.groups.into_iter().map(|(crs, features)| Ok(Layer::new(name, system(crs)?, features))).collect()
}

pub fn is_geojson(values: &[Json]) -> bool {
    let is_member = |value: &Json| {
        ["features", "geometry", "geometries", "coordinates"].iter().any(|name| value.get(name).is_some())
    };
    values.iter().any(|value| is_member(value) || value.items().is_some_and(is_geojson))
}

/// A server may send only one page of an answer, and say so in a corner of it.
pub fn check_whole(value: &Json) -> Result<()> {
    let Some(features) = value.get("features").and_then(Json::items) else {
        let mut collections = value.items().unwrap_or_default().iter();
        return collections.try_for_each(check_whole);
    };
    let others = value.members().iter().filter(|(name, _)| !name.trim().eq_ignore_ascii_case("features"));
    let envelope: BTreeMap<&str, &Json> = others.map(|(name, member)| (name.as_str(), member)).collect();
    if minstation_zones::is_one_page(&serde_json::to_string(&envelope).unwrap_or_default(), features.len()) {
        return Err(minstation_zones::only_a_page().into());
    }
    features.iter().try_for_each(check_whole)
}

/// For JSON that GDAL reads. It takes one system for all features, and would fetch one that is given by a link.
pub fn check_own_system(value: &Json) -> Result<()> {
    let link =
        value.get("crs").and_then(|crs| crs.get("properties")).and_then(|crs| crs.get("href").or(crs.get("url")));
    if let Some(link) = link {
        return Err(references::leads_to(Quoted(link.text().unwrap_or_default())));
    }
    let shapes = value
        .get("features")
        .and_then(Json::items)
        .unwrap_or_default()
        .iter()
        .flat_map(|feature| feature.get("geometry"));
    let mut systems = [value].into_iter().chain(shapes).flat_map(|holder| holder.get("spatialReference"));
    let Some(first) = systems.next() else { return Ok(()) };
    let codes = |system: &Json| ["wkid", "latestWkid"].map(|name| system.get(name).and_then(Json::number));
    let is_same = |other: &&Json| {
        *other == first || codes(other).iter().any(|code| code.is_some() && codes(first).contains(code))
    };
    systems
        .find(|other| !is_same(other))
        .map_or(Ok(()), |other| Err(in_two_systems(&first.to_string(), &other.to_string())))
}

/// Is it what `--json` printed? A user may well keep that beside the input.
pub fn is_summary(value: &Json) -> bool {
    ["stations", "watched", "blind_spots", "zones_heeded"].iter().all(|name| value.get(name).is_some())
}

/// If this is TopoJSON or Esri's JSON: how many points, lines and rings it holds.
pub fn foreign_parts(value: &Json) -> Option<usize> {
    fn lists_of_numbers(value: &Json) -> usize {
        match value.items() {
            Some([Json::Integer(_) | Json::Real(_), ..]) => 1,
            items => items.unwrap_or_default().iter().map(lists_of_numbers).sum(),
        }
    }
    if value.get("arcs").is_some() {
        let parts = |shape: &Json| shape.all("arcs").chain(shape.all("coordinates")).map(lists_of_numbers).sum();
        return Some(value.get("objects").map_or(0, |objects| objects.tally(&parts)));
    }
    let parts = |shape: &Json| {
        let lists =
            ["rings", "paths", "points", "curveRings", "curvePaths"].into_iter().flat_map(|name| shape.get(name));
        lists.flat_map(Json::items).map(<[Json]>::len).sum::<usize>() + usize::from(shape.get("x").is_some())
    };
    value.get("geometryType").or(value.get("spatialReference")).map(|_| value.tally(&parts))
}

#[derive(Default)]
struct Reader<'a> {
    /// The features of each `crs`.
    groups: Vec<(Option<&'a Json>, Vec<Feature>)>,
    features: usize,
    geometries: usize,
}

impl<'a> Reader<'a> {
    fn collect(&mut self, value: &'a Json, crs: Option<&'a Json>) {
        let crs_of = |value: &'a Json| value.get("crs").filter(|crs| **crs != Json::Null);
        let crs = crs_of(value).or(crs);
        if let Some(items) = value.items() {
            return items.iter().for_each(|item| self.collect(item, crs));
        }
        if value.get("features").is_some() {
            return value.all("features").for_each(|features| self.collect(features, crs));
        }
        let mut shapes: Vec<_> = value.all("geometry").collect();
        if shapes.is_empty() && value.get("coordinates").or(value.get("geometries")).is_some() {
            shapes.push(value);
        }
        self.features += 1;
        self.geometries +=
            shapes.iter().map(|shape| shape.tally(&|inner| inner.all("coordinates").count())).sum::<usize>();
        let mut figure = Figure::default();
        let shape = shapes.iter().try_for_each(|shape| add(&mut figure, shape)).map(|()| figure);
        let properties = value.get("properties").map_or(&[][..], Json::members);
        let mut columns: Vec<_> = properties.iter().map(|(name, value)| (name.clone(), value.to_value())).collect();
        if columns.iter().all(|(name, _)| name != "id") {
            columns.extend(value.get("id").map(|id| ("id".into(), id.to_value())));
        }
        let is_reach = |(name, value): &&(String, Json)| {
            value.items().is_none() && value.members().is_empty() && states_a_reach(name, &value.to_string())
        };
        // Some writers put a circle's radius beside the properties, or in an object among them.
        let deeper = properties.iter().flat_map(|(_, inner)| inner.members()).chain(value.members());
        columns.extend(deeper.filter(is_reach).map(|(name, value)| (name.clone(), value.to_value())));
        let crs = shapes.first().and_then(|shape| crs_of(shape)).or(crs);
        let strays = |part: &Json| part.all("crs").filter(|&own| *own != Json::Null && Some(own) != crs).count();
        let is_mixed = shapes.iter().any(|shape| shape.tally(&strays) > 0);
        let shape = if is_mixed { Err("its parts name different coordinate systems".into()) } else { shape };
        let group = self.groups.iter().position(|(own, _)| *own == crs).unwrap_or_else(|| {
            self.groups.push((crs, Vec::new()));
            self.groups.len() - 1
        });
        self.groups[group].1.push(Feature::new(format!("feature {}", self.features), shape, columns));
    }
}

fn system(crs: Option<&Json>) -> Result<System> {
    let Some(crs) = crs else { return Ok(System::Wgs84ByCustom) };
    let properties = crs.get("properties").unwrap_or(crs);
    let code = properties.get("code").and_then(Json::number).map(|code| format!("EPSG:{code}"));
    let name = ["name", "urn", "href"].iter().find_map(|name| properties.get(name)?.text()).or(crs.text());
    system_named(&code.or(name.map(String::from)).unwrap_or_else(|| crs.to_string()))
}

/// One geometry by itself, as a table's cell may hold it, and the name of its system.
pub fn geometry(shape: &Json) -> std::result::Result<(Figure, Option<String>), Flaw> {
    let (mut figure, shape) = (Figure::default(), shape.get("geometry").unwrap_or(shape));
    add(&mut figure, shape)?;
    Ok((figure, shape.get("crs").and_then(|crs| Some(crs.get("properties")?.get("name")?.text()?.into()))))
}

fn add(figure: &mut Figure, shape: &Json) -> std::result::Result<(), Flaw> {
    if *shape == Json::Null {
        return Ok(());
    }
    let kind = shape.get("type").and_then(Json::text).ok_or("its geometry has no type")?;
    if kind.eq_ignore_ascii_case("GeometryCollection") {
        shape.get("geometries").ok_or("its collection has no geometries")?;
        return shape.all("geometries").try_for_each(|members| each(members, |member| add(figure, member)));
    }
    if shape.get("radius").or(shape.get("extent")).is_some() {
        return Err("it is drawn as a circle, which GeoJSON does not have".into());
    }
    let add_part: fn(&mut Figure, &Json) -> _ = match kind.to_ascii_lowercase().trim_start_matches("multi") {
        "point" => |figure, point| position(point).map(|point| figure.points.push(point)),
        "linestring" => |figure, line| add_stroke(figure, Role::Line, positions(line)?),
        "polygon" => |figure, rings| {
            let mut role = Role::Shell;
            each(rings, |ring| add_stroke(figure, std::mem::replace(&mut role, Role::Hole), positions(ring)?))
        },
        _ => return Err(format!("{} is no type of geometry", Quoted(kind)).into()),
    };
    shape.get("coordinates").ok_or("its geometry has no coordinates")?;
    let is_multiple = kind.to_ascii_lowercase().starts_with("multi");
    shape.all("coordinates").try_for_each(|coordinates| {
        let mut add_filled = |part: &Json| if part.items() == Some(&[]) { Ok(()) } else { add_part(figure, part) };
        if is_multiple { each(coordinates, add_filled) } else { add_filled(coordinates) }
    })
}

fn list(value: &Json) -> std::result::Result<&[Json], Flaw> {
    value.items().ok_or_else(|| format!("{} stands where a list should", Quoted(&value.to_string())).into())
}

fn each(value: &Json, add: impl FnMut(&Json) -> std::result::Result<(), Flaw>) -> std::result::Result<(), Flaw> {
    list(value)?.iter().try_for_each(add)
}

fn positions(value: &Json) -> std::result::Result<Vec<Coord>, Flaw> {
    list(value)?.iter().map(position).collect()
}

fn position(value: &Json) -> std::result::Result<Coord, Flaw> {
    let coord = match value.items() {
        // After the two may come a height and a measure.
        Some([x, y, more @ ..]) if more.len() <= 2 && more.iter().all(|more| more.items().is_none()) => {
            x.number().zip(y.number())
        }
        _ => None,
    };
    coord.map(Coord::from).ok_or_else(|| format!("{} is not a position", Quoted(&value.to_string())).into())
}
