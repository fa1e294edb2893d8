//! What a GML file holds, for GDAL's reading of it to be held to.

use super::Flaw;
use super::shape::coordinate;
use super::xml::Element;
use crate::failure::{Failure, Result};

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

/// A WFS may send only the first page of an answer, and say so in its top element.
pub fn check_whole(root: &Element) -> Result<()> {
    let count = |name| root.attribute(name).and_then(|count| count.parse::<u64>().ok());
    match (count("numberreturned"), count("numbermatched")) {
        (Some(sent @ 1..), Some(all)) if sent < all => Err(super::geojson::only_a_page()),
        _ => Ok(()),
    }
}
