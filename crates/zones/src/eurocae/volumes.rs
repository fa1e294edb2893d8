//! The volumes of one zone, wherever its file puts their outlines and their limits.
//!
//! | form | outline | limits |
//! |---|---|---|
//! | ED-269 | `geometry[].horizontalProjection` | beside it |
//! | ED-269 as GeoJSON | `geometry`, or as above in `properties` | `properties.geometry`, or `properties` |
//! | ED-318 | `geometry`, or each of its `geometries` | `layer` in it; or in `properties`, flat or as `verticalLayer` |

use super::json::{Json, Object};
use super::layer::Layer;
use super::{coordinates, system};
use crate::doubt::{Doubts, Excerpt};
use crate::outline::{Fault, Result, Shape, Vertices};
use crate::reading::Volume;
use crate::{mentions_a_reach, states_a_reach};

pub(super) fn of(
    feature: &Object,
    properties: &Object,
    vertices: &mut Vertices,
    doubts: &mut Doubts,
) -> Result<Vec<Volume>> {
    system::check(feature)?;
    let shared = Layer::within(properties, doubts).or_else(|| Layer::within(feature, doubts));
    let radius = properties.get("extent").and_then(|extent| extent.object().get("radius")).or(properties.get("radius"));
    let mut search = Search { vertices, doubts, radius, properties, drawn: Vec::new(), bare: Vec::new() };
    let keys = ["geometry", "geometries"];
    properties.all(&keys).try_for_each(|geometry| search.visit(geometry, shared))?;
    let (described, bare) = (std::mem::take(&mut search.drawn), std::mem::take(&mut search.bare));

    // Limits with no outline beside them are those of the feature's own geometry.
    let mut volumes = Vec::new();
    let layers = if bare.is_empty() { vec![shared] } else { bare.iter().copied().map(Some).collect() };
    for layer in layers {
        feature.all(&keys).try_for_each(|geometry| search.visit(geometry, layer))?;
        if !search.bare.is_empty() || (search.drawn.is_empty() && !bare.is_empty()) {
            return Err(Fault::Unreadable("a volume has limits, but no outline".into()));
        }
        volumes.append(&mut search.drawn);
    }
    if described.is_empty() || !bare.is_empty() {
        return Ok(described.into_iter().chain(volumes).collect());
    }
    // The feature's geometry repeats the outlines in its properties. With one volume, whatever it adds belongs to that.
    let mut described = described;
    if let [only] = &mut described[..] {
        volumes.into_iter().for_each(|volume| only.shape.merge(volume.shape));
    }
    Ok(described)
}

struct Search<'a> {
    vertices: &'a mut Vertices,
    doubts: &'a mut Doubts,
    /// That of a point, where it stands among the properties.
    radius: Option<Json<'a>>,
    properties: &'a Object<'a>,
    drawn: Vec<Volume>,
    /// Limits that came with no outline.
    bare: Vec<Layer>,
}

impl Search<'_> {
    /// `geometries` is a volume or a geometry, or a list of them.
    fn visit(&mut self, geometries: Json, inherited: Option<Layer>) -> Result<()> {
        geometries.try_each(|geometry| {
            // A volume takes memory even if it has no vertex.
            self.vertices.take(1)?;
            let members = geometry.object();
            system::check(&members)?;
            let own = Layer::within(&members, self.doubts);
            let layer = own.or(inherited);
            if let Some(parts) = members.get("geometries") {
                return self.visit(parts, layer);
            }
            let mut shape = Shape::default();
            let limits = layer.unwrap_or(Layer::UNSTATED);
            match members.get("horizontalProjection") {
                Some(outlines) => outlines.try_each(|outline| self.draw(&outline.object(), limits, &mut shape))?,
                None if own.is_some() && members.all(&["coordinates", "center"]).next().is_none() => {
                    self.bare.push(limits);
                    return Ok(());
                }
                None => self.draw(&members, limits, &mut shape)?,
            }
            self.drawn.push(Volume { shape, bottom: limits.bottom, top: limits.top });
            Ok(())
        })
    }

    fn draw(&mut self, geometry: &Object, layer: Layer, shape: &mut Shape) -> Result<()> {
        system::check(geometry)?;
        if let Some(parts) = geometry.get("geometries") {
            return parts.try_each(|part| self.draw(&part.object(), layer, shape));
        }
        let kind = geometry.get("type").map(|kind| kind.text().to_ascii_lowercase()).unwrap_or_default();
        let is_points = matches!(&kind[..], "point" | "multipoint" | "circle") || geometry.get("coordinates").is_none();
        let is_lines = matches!(&kind[..], "linestring" | "multilinestring");
        if !(is_points || is_lines || matches!(&kind[..], "polygon" | "multipolygon" | "")) {
            return Err(Fault::Unreadable(format!("its type {} is not known", Excerpt(&kind))));
        }
        let radius = self.radius(geometry, is_points)?;
        match radius {
            Some(_) if layer.is_in_feet => {
                self.doubts.add("its limits are in feet, but its radius may be in metres, so it is read as metres");
            }
            None if kind == "circle" || geometry.get("center").is_some() => {
                return Err(Fault::Unreadable("a circle has no radius".into()));
            }
            None if is_points || is_lines => self.refuse_reach(geometry)?,
            _ => {}
        }
        let stated =
            geometry.get("center").filter(|_| is_points).or(geometry.get("coordinates")).ok_or_else(Fault::missing)?;
        for lines in coordinates::polygons(stated, self.vertices)? {
            if is_points {
                let mut points = lines.into_iter().flatten();
                points.try_for_each(|point| shape.add_corridor(vec![point], radius.unwrap_or(0.0), self.vertices))?;
            } else if is_lines {
                for line in lines {
                    // A closed line is an area, however wide it is.
                    if radius.is_some() && line.first() == line.last() {
                        shape.add_polygon([line.clone()], self.vertices)?;
                    }
                    shape.add_corridor(line, radius.unwrap_or(0.0), self.vertices)?;
                }
            } else {
                if let Some(radius) = radius {
                    for ring in &lines {
                        shape.add_corridor(
                            ring.iter().chain(ring.first()).copied().collect(),
                            radius,
                            self.vertices,
                        )?;
                    }
                }
                shape.add_polygon(lines, self.vertices)?;
            }
        }
        Ok(())
    }

    /// A point or a line would be drawn a metre wide, whatever buffer an attribute gives it.
    fn refuse_reach(&mut self, geometry: &Object) -> Result<()> {
        let attributes = geometry.iter().chain(self.properties.iter());
        for (name, value) in attributes.filter(|(_, value)| !value.is_array() && !value.is_object()) {
            let value = value.text();
            let stated = || format!("its {} is {}", Excerpt(name), Excerpt(&value));
            if states_a_reach(name, &value) {
                return Err(Fault::Unreadable(format!(
                    "it is a point or a line with a radius or a buffer: {}",
                    stated()
                )));
            } else if mentions_a_reach(&value) {
                self.doubts.add(format!("{}, but only a point or a line is drawn, so it may reach farther", stated()));
            }
        }
        Ok(())
    }

    /// In metres. ED-318 has it in an `extent`, and ED-269 beside the centre.
    fn radius(&self, geometry: &Object, is_points: bool) -> Result<Option<f64>> {
        let unreadable = |what: &str, value: Json| {
            Fault::Unreadable(format!("its {what} {} is not understood", Excerpt(&value.text())))
        };
        let stated = match geometry.get("extent").filter(|extent| extent.is_object() || is_points) {
            Some(extent) => Some(extent.object().get("radius").ok_or_else(|| unreadable("extent", extent))?),
            None => geometry.get("radius").or(self.radius).filter(|_| is_points),
        };
        stated.map(|radius| radius.number().ok_or_else(|| unreadable("radius", radius))).transpose()
    }
}
