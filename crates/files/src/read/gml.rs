//! What a GML file holds, for GDAL's reading of it to be held to.

use super::shape::{coordinate, in_two_systems, names_a_source, system_named};
use super::xml::Element;
use super::{Flaw, System, references};
use crate::failure::{Failure, Quoted, Result};
use gdal::spatial_ref::SpatialRef;
use std::collections::HashMap;
use std::ops::Range;

const OTHER_PAGES: [&str; 3] = ["next", "previous", "prev"];
/// How the names of the elements end that hold a geometry, or a part of one.
#[rustfmt::skip]
const PARTS: [&str; 18] = [
    "surfacemember", "curvemember", "pointmember", "geometrymember", "polygonmember", "linestringmember", "solidmember",
    "exterior", "interior", "boundaryis", "basesurface", "basecurve", "pointproperty", "pointrep", "surfaceproperty",
    "geometryproperty", "geometry", "geom",
];
/// By their symbols, their names and their EPSG codes, with the metres in each. `nm` is no nanometre here.
const LENGTH_UNITS: [(&[&str], f64); 5] = [
    (&["m", "metre", "metres", "meter", "meters", "9001"], 1.0),
    (&["km", "kilometre", "kilometer", "9036"], 1000.0),
    (&["nm", "nmi", "[nmi_i]", "9030"], 1852.0),
    (&["mi", "[mi_i]", "9093"], 1609.344),
    (&["ft", "[ft_i]", "foot", "feet", "9002"], 0.3048),
];
/// In degrees, GDAL draws a circle on a sphere and with chords, which takes up to 0.6% from its radius.
const SPHERE_ALLOWANCE: f64 = 1.006;

/// The least number of points, lines and rings that a full reading gives.
pub fn parts(element: &Element) -> Result<usize> {
    match element.name.as_str() {
        "boundedby" => Ok(0),
        "exterior" | "interior" | "outerboundaryis" | "innerboundaryis" | "compositecurve" | "curve" | "linestring"
        | "linearring" | "point" => Ok(usize::from(checked_lists(element)? > 0)),
        _ => element.children.iter().map(parts).sum(),
    }
}

/// Counts the lists of coordinates in a geometry. GDAL would read a word in one as 0, or up to its first letter.
fn checked_lists(geometry: &Element) -> Result<usize> {
    let lists = geometry.find(&["poslist", "pos", "coordinates", "x", "y"]);
    for list in lists.iter().filter(|list| ["cs", "ts", "decimal"].iter().all(|own| list.attribute(own).is_none())) {
        let has_commas = list.name == "coordinates";
        let mut words =
            list.text.split(|c: char| c.is_whitespace() || (has_commas && c == ',')).filter(|word| !word.is_empty());
        if let Some(Flaw::Damaged(reason)) = words.find_map(|word| coordinate(word).err()) {
            return Err(Failure::new(format!("line {}: {reason}", list.line), "Mend it there, or download it again."));
        }
    }
    Ok(lists.len())
}

/// A server may send only one page of an answer, and say so in its top element.
pub fn check_whole(root: &Element) -> Result<()> {
    let count = |name| root.attribute(name).and_then(|count| count.trim().parse::<usize>().ok());
    let sent = members(root)?;
    let is_short =
        ["numbermatched", "numberreturned", "numberoffeatures"].into_iter().any(|name| count(name) > Some(sent));
    let is_cut = root.children.iter().any(|child| child.name == "truncatedresponse");
    let links = root.children.iter().filter(|child| child.name == "link").flat_map(|link| link.attribute("rel"));
    let named = OTHER_PAGES.into_iter().filter(|name| root.attribute(name).is_some_and(|link| !link.trim().is_empty()));
    let has_other_pages = links.chain(named).any(|name| OTHER_PAGES.contains(&name));
    // Some servers link to a next page whenever this one is full.
    if is_short || is_cut || (has_other_pages && count("numbermatched") != Some(sent)) {
        return Err(minstation_zones::only_a_page().into());
    }
    Ok(())
}

/// How many features a collection has. The answer to several queries has a collection for each, which must be whole.
fn members(collection: &Element) -> Result<usize> {
    let lists = collection.children.iter().filter(|child| is_member(child));
    let count = |member: &Element| match member.name.as_str() {
        "featurecollection" | "simplefeaturecollection" => check_whole(member).and_then(|()| members(member)),
        _ => Ok(1),
    };
    lists.map(|list| if list.children.is_empty() { Ok(1) } else { list.children.iter().map(count).sum() }).sum()
}

fn is_member(element: &Element) -> bool {
    ["member", "members", "featuremember", "featuremembers"].contains(&element.name.as_str())
}

/// What GDAL would misread in silence: a part that is only a link, features in two systems, and a radius in a unit.
#[derive(Default)]
pub struct Pitfalls<'a> {
    /// The `srsName` of each type of feature.
    names: HashMap<&'a str, &'a str>,
    systems: HashMap<&'a str, Option<SpatialRef>>,
    /// Elements to write anew, in the order of the document.
    edits: Vec<(Range<usize>, String)>,
}

/// What an element has from those round it.
#[derive(Clone, Copy, Default)]
struct Scope<'a> {
    feature_type: &'a str,
    /// The `srsName` of a geometry, and that of a box round the feature or the collection.
    own_name: Option<&'a str>,
    box_name: Option<&'a str>,
}

impl<'a> Pitfalls<'a> {
    pub fn of(document: &'a Element) -> Result<Self> {
        // To draw a circle, GDAL opens or fetches whatever its `srsName` names.
        if !document.find(&["circlebycenterpoint", "arcbycenterpoint"]).is_empty()
            && let Some(name) = linked_system(document)
        {
            return Err(references::leads_to(format!("{} for its coordinate system", Quoted(name))));
        }
        let mut pitfalls = Self::default();
        pitfalls.visit(document, Scope::default())?;
        Ok(pitfalls)
    }

    /// The text that it was parsed from, with each radius in the unit that GDAL takes it to be in.
    pub fn mended(&self, text: &str) -> String {
        let mut mended = String::with_capacity(text.len());
        let mut copied = 0;
        for (span, element) in &self.edits {
            mended.extend([&text[copied..span.start], element]);
            copied = span.end;
        }
        mended + &text[copied..]
    }

    /// The system that the geometries of a layer name. GDAL may give it that of another layer, or none.
    pub fn system_of(&self, layer: &str) -> Option<SpatialRef> {
        self.systems.get(self.names.get(&*layer.to_ascii_lowercase())?)?.clone()
    }

    fn visit(&mut self, element: &'a Element, mut scope: Scope<'a>) -> Result<()> {
        let at_line = |failure: Failure| failure.within(format!("line {}", element.line));
        let boxes =
            element.children.iter().filter(|child| child.name == "boundedby").flat_map(|bounds| &bounds.children);
        scope.box_name = boxes.flat_map(|envelope| envelope.attribute("srsname")).next().or(scope.box_name);
        scope.own_name = element.attribute("srsname").or(scope.own_name);
        check_link(element).map_err(at_line)?;
        if let ("poslist" | "pos" | "coordinates" | "coord", Some(name)) =
            (&*element.name, scope.own_name.or(scope.box_name))
        {
            self.admit_system(scope.feature_type, name).map_err(at_line)?;
        }
        for child in element.children.iter().filter(|child| child.name != "boundedby") {
            if child.name == "radius" && element.name.ends_with("bycenterpoint") {
                self.convert_radius(child, scope).map_err(at_line)?;
            }
            let feature_type = if is_member(element) { &child.name } else { scope.feature_type };
            self.visit(child, Scope { feature_type, ..scope })?;
        }
        Ok(())
    }

    fn system(&mut self, name: &'a str) -> Option<SpatialRef> {
        let resolve = || if let Ok(System::Named(system)) = system_named(name) { Some(system) } else { None };
        self.systems.entry(name).or_insert_with(resolve).clone()
    }

    fn admit_system(&mut self, feature_type: &'a str, name: &'a str) -> Result<()> {
        let first = *self.names.entry(feature_type).or_insert(name);
        if first == name && self.systems.contains_key(name) {
            return Ok(());
        }
        let is_same_system = self.system(first).is_some_and(|system| self.system(name) == Some(system));
        if first == name || (is_same_system && has_official_axes(first) == has_official_axes(name)) {
            return Ok(());
        }
        Err(in_two_systems(first, name))
    }

    /// In a projection, GDAL 3.6 reads a radius in the projection's unit, whatever its `uom` says.
    fn convert_radius(&mut self, radius: &Element, scope: Scope<'a>) -> Result<()> {
        let unit = radius.attribute("uom").map(str::to_lowercase);
        let refusal = || {
            let stated = format!("{} {}", radius.text.trim(), unit.as_deref().unwrap_or_default());
            let message = format!("a radius of {} cannot be drawn in its coordinate system", Quoted(stated.trim()));
            Failure::new(message, "Draw the circle or the arc as a polygon, as a GIS's Buffer does.")
        };
        let number = coordinate(&radius.text).map_err(|_| refusal())?;
        let Some(unit) = unit.as_deref().and_then(|unit| unit.rsplit([':', '/', '#']).next()) else { return Ok(()) };
        let metres = LENGTH_UNITS.iter().find(|(names, _)| names.contains(&unit)).map(|(_, metres)| number * metres);
        let element = match (scope.own_name.or(scope.box_name).and_then(|name| self.system(name)), metres) {
            (None, Some(metres)) if metres == number => return Ok(()),
            (Some(system), Some(metres)) if system.is_projected() => {
                format!("<radius>{}</radius>", metres / system.linear_units())
            }
            // With any other name, GDAL would take the centre's longitude for its latitude.
            (Some(_), Some(metres)) if scope.own_name.is_some_and(has_official_axes) => {
                format!("<radius uom=\"m\">{}</radius>", metres * SPHERE_ALLOWANCE)
            }
            _ => return Err(refusal()),
        };
        self.edits.push((radius.span.clone(), element));
        Ok(())
    }
}

fn linked_system(element: &Element) -> Option<&str> {
    let own = element.attribute("srsname").filter(|name| name.contains('&') || names_a_source(name));
    own.or_else(|| element.children.iter().find_map(linked_system))
}

/// A URN or a URL of the OGC has the axes in the catalogue's order. `EPSG:4326` has east first.
fn has_official_axes(name: &str) -> bool {
    name.starts_with("urn:") || name.contains("/def/crs")
}

/// GDAL leaves out whatever is given by an `xlink:href`.
fn check_link(element: &Element) -> Result<()> {
    let Some(target) = element.attribute("href").filter(|_| element.children.is_empty()) else { return Ok(()) };
    let name = element.name.as_str();
    // A feature that is in the answer twice links to itself the second time.
    let is_feature = (is_member(element) || name == "include") && !target.starts_with('#');
    if is_feature || PARTS.iter().any(|end| name.ends_with(end)) {
        return Err(Failure::new(
            format!("a part of it is only a link to {}", Quoted(target)),
            "Download it with its links resolved, as a WFS does for resolve=all, or put that part in its place.",
        ));
    }
    Ok(())
}
