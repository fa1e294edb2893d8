//! GeoJSON (RFC 7946, and the `crs` of its forerunner), and the counts that GDAL's reading of
//! TopoJSON and Esri's JSON is held to.

use super::json::Json;
use super::shape::{add_stroke, in_two_systems, system_named};
use super::{Feature, Flaw, Layer, System, references};
use crate::failure::{Failure, Quoted, Result};
use minstation_geometry::{Coord, Figure, Role};
use minstation_zones::states_a_reach;
use serde_json::value::RawValue;
use std::collections::{BTreeMap, HashMap};

/// The layers of a file: one, unless its features name several coordinate systems.
pub fn layers(values: &[Json]) -> Result<Vec<Layer>> {
    let mut reader = Reader::default();
    values.iter().for_each(|value| reader.add(value, None));
    reader.into_layers(values.first())
}

/// The same for the usual file: one sound collection, in strict JSON. It is parsed a feature at a time, since all of it
/// as [`Json`] takes ten times the memory of its text. None leaves any other file to [`layers`].
pub fn layers_of_collection(text: &str) -> Option<Vec<Layer>> {
    let members: HashMap<String, &RawValue> = serde_json::from_str(text).ok()?;
    let list = members.get("features")?.get();
    let features: Vec<&RawValue> = serde_json::from_str(list).ok()?;
    let start = list.as_ptr().addr() - text.as_ptr().addr();
    // The rest of the file, with a null for each feature, so that a server's count of them can be checked.
    let nulls = vec!["null"; features.len()].join(",");
    let envelope = format!("{}[{nulls}]{}", &text[..start], &text[start + list.len()..]);
    let envelope: Json = serde_json::from_str(&envelope).ok()?;
    let is_plain = envelope.all("features").count() == 1 && foreign_parts(&envelope).is_none();
    if !is_plain || is_summary(&envelope) || check_whole(&envelope).is_err() {
        return None;
    }
    let mut reader = Reader { held: coordinates_in(&envelope), ..Reader::default() };
    let crs = crs_of(&envelope);
    for feature in features {
        let feature = serde_json::from_str(feature.get()).ok().filter(|feature| check_whole(feature).is_ok())?;
        reader.add(&feature, crs);
    }
    reader.into_layers(Some(&envelope)).ok()
}

fn coordinates_in(value: &Json) -> usize {
    value.tally(&|inner| inner.all("coordinates").count())
}

fn crs_of(value: &Json) -> Option<&Json> {
    value.get("crs").filter(|crs| **crs != Json::Null)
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
struct Reader {
    /// The features of each `crs`.
    groups: Vec<(Option<Json>, Vec<Feature>)>,
    features: usize,
    /// The geometries in those features, and in all that was added.
    geometries: usize,
    held: usize,
}

impl Reader {
    fn add(&mut self, value: &Json, crs: Option<&Json>) {
        self.held += coordinates_in(value);
        self.collect(value, crs);
    }

    /// `first` is the file's first value, which may name the layers.
    fn into_layers(mut self, first: Option<&Json>) -> Result<Vec<Layer>> {
        if self.geometries < self.held {
            return Err(Failure::new(
                format!("{} of its {} geometries stand outside any feature", self.held - self.geometries, self.held),
                "Put each in the \"geometry\" of a feature, and each feature in \"features\".",
            ));
        }
        let name = first.and_then(|first| first.get("name")?.text()).unwrap_or_default();
        if self.groups.is_empty() {
            self.groups.push((None, Vec::new()));
        }
        self.groups.into_iter().map(|(crs, features)| Ok(Layer::new(name, system(crs.as_ref())?, features))).collect()
    }

    fn collect(&mut self, value: &Json, crs: Option<&Json>) {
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
        self.geometries += shapes.iter().copied().map(coordinates_in).sum::<usize>();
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
        let group = self.groups.iter().position(|(own, _)| own.as_ref() == crs).unwrap_or_else(|| {
            self.groups.push((crs.cloned(), Vec::new()));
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
    let list = list(value)?;
    // With room to close a ring. Collecting would leave up to half of the memory unused.
    let mut coords = Vec::with_capacity(list.len() + 1);
    for item in list {
        coords.push(position(item)?);
    }
    Ok(coords)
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_collection_is_read_as_the_whole_file_would_be_or_not_at_all() {
        let point = r#"{"properties": {"name": "a"}, "geometry": {"type": "Point", "coordinates": [1, 2]}}"#;
        let files = [
            (true, r#"{"name": "pins", "features": [@, null, {"geometry": {"type": "Pin"}}, {"features": [@, @]}]}"#),
            (true, r#"{"features": [@, {"crs": "EPSG:4326", "features": [@]}], "crs": "EPSG:2100"}"#),
            (false, r#"{"features": [@], "features": [@, @]}"#),
            (false, r#"{"features": [@], " Features": [@, @]}"#),
            (false, r#"{"features": [@], "more": @}"#),
            (false, r#"{"features": [@], "exceededTransferLimit": true}"#),
            (false, r#"{"features": [{"features": [@], "exceededTransferLimit": true}]}"#),
            (false, r#"{"features": [@]} {"features": [@]}"#),
        ];
        let described = |layers: Vec<Layer>| -> Vec<String> {
            let own = |layer: &Layer| {
                let features = layer.features.iter().map(|feature| (&feature.place, &feature.shape, &feature.columns));
                format!("{} {} {:?}", layer.name, matches!(layer.system, System::Named(_)), Vec::from_iter(features))
            };
            layers.iter().map(own).collect()
        };
        for (is_usual, file) in files {
            let text = file.replace('@', point);
            let whole = is_usual.then(|| layers(&Json::sequence(text.as_bytes()).unwrap()).unwrap());
            assert_eq!(layers_of_collection(&text).map(described), whole.map(described), "{file}");
        }
    }
}
