//! KML (OGC 12-007r2) and GPX 1.1, which map apps write.

use super::shape::{add_stroke, coordinate};
use super::xml::Element;
use super::{Feature, Flaw, Layer, System, Value};
use crate::failure::Quoted;
use minstation_geometry::{Coord, Figure, Role};

type Result<T> = std::result::Result<T, Flaw>;

/// The elements that hold a KML geometry's vertices.
const VERTICES: [&str; 2] = ["coordinates", "coord"];

/// A layer for each folder. `is_read` tells whether a file that the document links to is read too.
pub fn kml(document: &Element, is_read: &dyn Fn(&str) -> bool) -> Vec<Layer> {
    let mut layers = vec![Layer::new("", System::Wgs84ByCustom, Vec::new())];
    gather(document, 0, &mut layers, is_read);
    if layers.iter().any(|layer| !layer.features.is_empty()) {
        layers.retain(|layer| !layer.features.is_empty());
    }
    layers
}

fn gather(parent: &Element, layer: usize, layers: &mut Vec<Layer>, is_read: &dyn Fn(&str) -> bool) {
    for element in &parent.children {
        let shape = match element.name.as_str() {
            "folder" | "document" => {
                layers.push(Layer::new(element.text_of("name").unwrap_or_default(), System::Wgs84ByCustom, Vec::new()));
                gather(element, layers.len() - 1, layers, is_read);
                continue;
            }
            // Pictures, whose corners have coordinates too.
            "groundoverlay" | "photooverlay" => continue,
            "networklink" => match element.find(&["href"]).first().map_or("", |href| href.text.trim()) {
                target if is_read(target) => continue,
                target => {
                    Err(format!("it only links to {}, so give that file in place of this one", Quoted(target)).into())
                }
            },
            "placemark" | "multigeometry" | "polygon" | "linearring" | "linestring" | "point" | "coordinates" => {
                let mut figure = Figure::default();
                add(&mut figure, element).map(|()| figure)
            }
            _ => {
                gather(element, layer, layers, is_read);
                continue;
            }
        };
        layers[layer].features.push(feature(element, shape));
    }
}

fn feature(element: &Element, shape: Result<Figure>) -> Feature {
    let own = ["name", "description", "desc"].into_iter().filter_map(|name| Some((name, element.text_of(name)?)));
    let data = element.find(&["data", "simpledata"]);
    let data =
        data.iter().filter_map(|data| Some((data.attribute("name")?, data.text_of("value").unwrap_or(&data.text))));
    let columns = own.chain(data).map(|(name, text)| (name.into(), Value::Text(text.trim().into())));
    Feature::new(format!("line {}", element.line), shape, columns.collect())
}

fn add(figure: &mut Figure, element: &Element) -> Result<()> {
    match element.name.as_str() {
        "point" => figure.points.extend(vertices(element)?),
        "linestring" | "track" => add_stroke(figure, Role::Line, vertices(element)?)?,
        "linearring" => add_stroke(figure, Role::Shell, vertices(element)?)?,
        "polygon" => {
            let (inner, outer): (Vec<_>, Vec<_>) =
                element.children.iter().partition(|child| child.name == "innerboundaryis");
            let shells: Vec<_> = outer.into_iter().flat_map(rings).collect();
            if shells.is_empty() {
                return Err("a polygon has no outer boundary".into());
            }
            // Of several outer boundaries, none is known to own the holes. Without them it covers more.
            let holes: Vec<_> = inner.into_iter().flat_map(rings).filter(|_| shells.len() == 1).collect();
            for (role, rings) in [(Role::Shell, shells), (Role::Hole, holes)] {
                rings.iter().try_for_each(|ring| add_stroke(figure, role, tuples(&ring.text)?))?;
            }
        }
        "model" => return Err("it is a 3D model, whose outline is not in the file".into()),
        "extendeddata" | "description" => {}
        name if VERTICES.contains(&name) => return Err("it has coordinates in no Point, LineString or Polygon".into()),
        _ => element.children.iter().try_for_each(|child| add(figure, child))?,
    }
    Ok(())
}

fn rings(boundary: &Element) -> Vec<&Element> {
    if boundary.name == "coordinates" { vec![boundary] } else { boundary.find(&["coordinates"]) }
}

fn vertices(geometry: &Element) -> Result<Vec<Coord>> {
    let mut coords = Vec::new();
    for list in geometry.find(&VERTICES) {
        let is_spaced = list.name == "coord";
        coords.extend(tuples(&if is_spaced {
            list.text.split_whitespace().collect::<Vec<_>>().join(",")
        } else {
            list.text.clone()
        })?);
    }
    Ok(coords)
}

/// Reads `longitude,latitude,height` tuples with space between them. The height may be left out, with
/// or without its comma, and space may also stand beside a comma.
fn tuples(text: &str) -> Result<Vec<Coord>> {
    let words: Vec<&str> = text.split_whitespace().collect();
    let fields = |word: &str| word.split(',').filter(|field| !field.is_empty()).count();
    let (mut coords, mut tuple) = (Vec::new(), String::new());
    for (index, word) in words.iter().enumerate() {
        tuple += word;
        // After "10,40," a lone number is the height, unless it has a comma and so begins the next tuple.
        let goes_on = words.get(index + 1).is_some_and(|next| {
            let is_height = !next.contains(',') && words.get(index + 2).is_none_or(|after| !after.starts_with(','));
            next.starts_with(',')
                || (tuple.ends_with(',') && (fields(&tuple) < 2 || (fields(&tuple) == 2 && is_height)))
        });
        if goes_on {
            continue;
        }
        coords.push(match tuple.trim_end_matches(',').split(',').collect::<Vec<_>>()[..] {
            [x, y] => Coord { x: coordinate(x)?, y: coordinate(y)? },
            [x, y, height] if height.parse::<f64>().is_ok() => Coord { x: coordinate(x)?, y: coordinate(y)? },
            _ => {
                return Err(format!("{} is not longitude,latitude or longitude,latitude,height", Quoted(&tuple)).into());
            }
        });
        tuple.clear();
    }
    Ok(coords)
}

/// The layers have the names that GDAL gives them.
pub fn gpx(document: &Element) -> Vec<Layer> {
    let position = |point: &Element| {
        let [x, y] = ["lon", "lat"].map(|name| coordinate(point.attribute(name).unwrap_or_default()));
        Ok(Coord { x: x?, y: y? })
    };
    let shape = |element: &Element| {
        let (mut figure, mut pieces) = (Figure::default(), element.find(&["trkseg"]));
        if element.name == "wpt" {
            figure.points.push(position(element)?);
        } else if pieces.is_empty() || element.text_of("trkpt").is_some() {
            pieces = vec![element];
        }
        for piece in pieces {
            match piece.find(&["rtept", "trkpt"]).into_iter().map(position).collect::<Result<Vec<_>>>()? {
                coords if coords.len() < 2 => figure.points.extend(coords),
                coords => add_stroke(&mut figure, Role::Line, coords)?,
            }
        }
        Ok(figure)
    };
    let layer = |(name, tag)| {
        let features = document.find(&[tag]).into_iter().map(|element| feature(element, shape(element)));
        Layer::new(name, System::Wgs84ByCustom, features.collect())
    };
    [("waypoints", "wpt"), ("routes", "rte"), ("tracks", "trk")].map(layer).into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tuples_are_read_however_they_are_spaced() {
        let forms =
            ["1,2 3,4", "1,2,9\n3,4,9", "1,2, 3,4,", "1, 2 3, 4", "1, 2, 9 3, 4, 9", "1 ,2 ,9 3 , 4", "1, 2, 3, 4,"];
        for form in forms {
            assert_eq!(tuples(form), Ok(vec![(1.0, 2.0).into(), (3.0, 4.0).into()]), "{form}");
        }
        for form in ["1,2,3,4", "1 2 3 4", "1,2 3", "1,2;3,4", "1,,2", "1,2 3,x", "1,5,2,5,0"] {
            assert!(tuples(form).is_err(), "{form}");
        }
    }
}
