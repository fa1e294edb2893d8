//! What a file is read for decides what becomes of its flaws, its points and its lines.

use super::{corners, holes, outlines};
use crate::console;
use crate::failure::{Failure, Quoted, Result, counted};
use crate::read::{self, Budget, Feature, Flaw, Layer, Source, System};
use minstation_geometry::Role;
use minstation_zones::{mentions_a_reach, states_a_reach};

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Coast,
    Land,
    Obstacles {
        has_margin: bool,
    },
    Airspace,
    Forbidden,
    Region,
    /// Places on offer, in `--allowed` and `--plots`, and `--priorities`. Losing one cannot make a flight unsafe.
    Offers,
    /// `--required` and `--via`.
    Points,
}

impl Purpose {
    fn may_skip(self, flaw: &Flaw) -> bool {
        *flaw == Flaw::Missing && matches!(self, Self::Coast | Self::Offers)
    }

    fn wants_areas(self) -> bool {
        matches!(self, Self::Land | Self::Obstacles { .. } | Self::Airspace | Self::Forbidden | Self::Region)
    }
}

/// The layers of a source, in their own coordinates. Each feature has a shape that suits `purpose`.
pub fn sound_features(source: &Source, purpose: Purpose, budget: &Budget) -> Result<Vec<Layer>> {
    let mut layers = read::read(source, budget)?;
    // Rows of masts are obstacles too, and a list of ports may come with a coast. There, only a closed list, or
    // the rows of one name, are an outline.
    let has_shapes = layers.iter().flat_map(Layer::figures).any(|figure| !figure.strokes.is_empty());
    let any_list_is_outline = !has_shapes && !matches!(purpose, Purpose::Obstacles { .. });
    for layer in &mut layers {
        drop_flawed(layer, purpose)?;
        if purpose.wants_areas() {
            refuse_reaches(layer, purpose)?;
        }
        // An airspace that is guessed from a few labels would allow more.
        if layer.is_point_list && (purpose == Purpose::Coast || (purpose == Purpose::Airspace && has_shapes)) {
            corners::trace(layer, any_list_is_outline);
        } else if purpose.wants_areas() && (layer.is_point_list || matches!(purpose, Purpose::Obstacles { .. })) {
            corners::gather(layer, any_list_is_outline)?;
        }
        // An airspace that loses a part only allows less.
        if purpose.wants_areas() && purpose != Purpose::Airspace {
            holes::free_strays(layer);
        }
        if purpose.wants_areas() {
            outlines::fill(layer, matches!(purpose, Purpose::Airspace | Purpose::Forbidden | Purpose::Region))?;
        }
    }
    if matches!(purpose, Purpose::Obstacles { .. }) {
        let is_in_degrees = |layer: &Layer| matches!(layer.system, System::Wgs84ByCustom);
        let mut files = layers.chunk_by_mut(|a, b| a.file == b.file && is_in_degrees(a) && is_in_degrees(b));
        files.try_for_each(outlines::fill_between)?;
    }
    if purpose.wants_areas() && purpose != (Purpose::Obstacles { has_margin: true }) {
        drop_labels(&mut layers, purpose);
    }
    if purpose == Purpose::Points {
        layers.iter().try_for_each(|layer| only_points(layer, "Give only points here."))?;
    }
    Ok(layers)
}

fn drop_flawed(layer: &mut Layer, purpose: Purpose) -> Result<()> {
    let flawed: Vec<(&Feature, &Flaw)> =
        layer.features.iter().filter_map(|feature| Some((feature, feature.shape.as_ref().err()?))).collect();
    let describe = |&(feature, flaw): &(&Feature, &Flaw)| format!("{}: {flaw}", layer.place_of(feature));
    if let Some(fatal) = flawed.iter().find(|(_, flaw)| !purpose.may_skip(flaw)) {
        let others = if flawed.len() > 1 { format!(" (and {} more)", flawed.len() - 1) } else { String::new() };
        let hint = "Mend it, or delete it if the flight need not heed it. Nothing is planned without it.";
        return Err(Failure::new(describe(fatal) + &others, hint));
    }
    if let Some(first) = flawed.first() {
        let (lost, all) = (flawed.len(), layer.features.len());
        console::warn(format!("left out {lost} of the {all} features, such as {}.", describe(first)));
    }
    layer.features.retain(|feature| feature.shape.is_ok());
    Ok(())
}

/// Web maps and lists of notices give a circle as its centre, and a corridor as its middle, with the rest in a column.
fn refuse_reaches(layer: &Layer, purpose: Purpose) -> Result<()> {
    // The lines of land and of an airspace are their outlines.
    let may_be_corridor = matches!(purpose, Purpose::Obstacles { .. });
    for feature in &layer.features {
        let Some(shape) = feature
            .figure()
            .filter(|shape| shape.strokes.iter().all(|line| may_be_corridor && line.role == Role::Line))
        else {
            continue;
        };
        let mut cells = feature.columns.iter().filter_map(|(name, value)| Some((name, value.text()?)));
        if let Some((name, value)) = cells.find(|(name, value)| states_a_reach(name, value) || mentions_a_reach(value))
        {
            let kind = if shape.strokes.is_empty() { "point" } else { "line" };
            let place = layer.place_of(feature);
            return Err(Failure::new(
                format!(
                    "{place}: it is a {kind} with a radius or a buffer: its {} is {}",
                    Quoted(name),
                    Quoted(&value)
                ),
                "Draw the area as a polygon, as a GIS's Buffer does. If that column means something else, delete it.",
            ));
        }
    }
    Ok(())
}

fn drop_labels(layers: &mut [Layer], purpose: Purpose) {
    let has_more = layers.iter().flat_map(Layer::figures).any(|figure| !figure.strokes.is_empty());
    for layer in layers {
        let count = layer.figures().map(|figure| figure.points.len()).sum();
        let has_point = |feature: &&Feature| feature.shape.as_ref().is_ok_and(|shape| !shape.points.is_empty());
        let Some(first) = layer.features.iter().find(has_point) else { continue };
        let remedy =
            if matches!(purpose, Purpose::Obstacles { .. }) { " With --margin, a point is an obstacle." } else { "" };
        let text = format!("skipped {} as labels, from {}.{remedy}", counted(count, "point"), layer.place_of(first));
        let text = if count == 1 { text.replacen("as labels, from", "as a label:", 1) } else { text };
        if has_more {
            console::note(text)
        } else {
            console::warn(text)
        }
        layer.features.iter_mut().flat_map(|feature| &mut feature.shape).for_each(|shape| shape.points.clear());
        layer.features.retain(|feature| feature.shape.as_ref().is_ok_and(|shape| !shape.is_empty()));
    }
}

pub fn only_points(layer: &Layer, hint: &str) -> Result<()> {
    let stroke = |feature| Some((feature, Feature::figure(feature)?.strokes.first()?));
    layer.features.iter().find_map(stroke).map_or(Ok(()), |(feature, stroke)| {
        let kind = if stroke.role == Role::Line { "a line" } else { "an area" };
        Err(Failure::new(format!("{}: it is {kind}, and not a point", layer.place_of(feature)), hint))
    })
}
