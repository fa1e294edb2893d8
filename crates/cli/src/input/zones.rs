//! Zones and obstacles, each with its name, less those that do not bind this flight.

use super::{Purpose, Reader, joined};
use crate::console;
use crate::failure::{Failure, Quoted, Result};
use crate::options::Bounds;
use crate::read::{Feature, Layer};
use jiff::Timestamp;
use minstation_geometry::Figure;
use minstation_zones::{Period, Reference};
use serde::Serialize;
use std::collections::{BTreeSet, HashMap};

/// The highest ground, in metres, where no terrain tells.
const UNKNOWN_GROUND: f64 = 1000.0;
/// How far the ellipsoid may lie from mean sea level, in metres. A flight level gets as much for the weather.
const DATUM_ALLOWANCE: f64 = 110.0;

/// All volumes and features that have one id and one name.
pub struct Zone {
    pub name: String,
    pub figure: Figure,
}

/// How many zones do not bind the flight, by the first reason that holds.
#[derive(Clone, Copy, Default, Serialize)]
pub struct LeftOut {
    pub permitted: usize,
    pub no_restriction: usize,
    pub not_in_force: usize,
    pub above: usize,
}

#[derive(Default)]
pub struct Zones {
    pub binding: Vec<Zone>,
    pub left_out: LeftOut,
}

impl Zones {
    /// `highest_ground` is asked only if it matters. It gives the terrain's, and whether that covers the coast.
    pub fn read(
        reader: &Reader,
        options: &Bounds,
        highest_ground: impl FnOnce() -> Result<Option<(f64, bool)>>,
    ) -> Result<Self> {
        let purpose = Purpose::Obstacles { has_margin: options.margin.is_some_and(|margin| margin > 0.0) };
        let (obstacles, zones) = (reader.layers(&options.obstacles, purpose)?, reader.layers(&options.zones, purpose)?);
        let is_published = |layer: &&Layer| layer.features.iter().any(|feature| feature.zone.is_some());
        if let Some(layer) = obstacles.iter().find(is_published) {
            console::note(format!("every zone of {} counts, at any height and time. --zones heeds those.", layer.file));
        }
        if let Some(layer) = zones.iter().find(|layer| !layer.features.is_empty() && !is_published(layer)) {
            console::note(format!("{} is not ED-269, ED-318 or OpenAir, so every zone of it counts.", layer.file));
        }
        let features = || obstacles.iter().chain(&zones).flat_map(|layer| &layer.features);
        check_permits(&options.permit, &features().flat_map(Feature::names).collect())?;
        let mut bottoms = features().filter_map(|feature| Some(feature.zone.as_ref()?.bottom));
        let needs_ground = bottoms.any(|bottom| bottom.reference != Reference::Agl && bottom.metres > 0.0);
        let ground = match if needs_ground { highest_ground()? } else { None } {
            Some((highest, true)) => highest,
            Some((highest, false)) => {
                console::note(format!(
                    "--terrain misses some of the coast, whose ground may be {UNKNOWN_GROUND} m high."
                ));
                highest.max(UNKNOWN_GROUND)
            }
            None => UNKNOWN_GROUND,
        };

        let (mut all, mut known, now) = (Self::default(), HashMap::new(), Timestamp::now());
        for (layer, heeds_terms) in
            obstacles.iter().map(|layer| (layer, false)).chain(zones.iter().map(|layer| (layer, true)))
        {
            for feature in &layer.features {
                let (terms, left_out) = (feature.zone.as_deref().filter(|_| heeds_terms), &mut all.left_out);
                if feature.names().any(|name| options.permit.iter().any(|permit| is_same(permit, &name))) {
                    left_out.permitted += 1;
                } else if terms.is_some_and(|zone| !zone.restricts()) {
                    left_out.no_restriction += 1;
                } else if terms
                    .is_some_and(|zone| !is_in_force(&zone.during, options.at.unwrap_or((now, Timestamp::MAX))))
                {
                    left_out.not_in_force += 1;
                } else if terms
                    .is_some_and(|zone| zone.bottom.metres >= options.ceiling + datum(zone.bottom.reference, ground))
                {
                    left_out.above += 1;
                } else {
                    let name =
                        feature.name().or(feature.id()).unwrap_or_else(|| format!("{}, {}", layer.file, feature.place));
                    let index = *known.entry((feature.id(), name.clone())).or_insert(all.binding.len());
                    if index == all.binding.len() {
                        all.binding.push(Zone { name, figure: Figure::default() });
                    }
                    let figure = &mut all.binding[index].figure;
                    figure.points.extend(feature.figure().iter().flat_map(|own| &own.points));
                    figure.strokes.extend(feature.figure().iter().flat_map(|own| &own.strokes).cloned());
                }
            }
        }
        Ok(all)
    }

    pub fn obstacles(&self) -> Option<Figure> {
        Some(joined(self.binding.iter().map(|zone| zone.figure.clone()))).filter(|figure| !figure.is_empty())
    }
}

/// The highest that the ground may be, as measured from `reference`.
fn datum(reference: Reference, highest_ground: f64) -> f64 {
    match reference {
        Reference::Agl => 0.0,
        Reference::Amsl => highest_ground,
        Reference::Wgs84 | Reference::Std => highest_ground + DATUM_ALLOWANCE,
    }
}

fn is_in_force(during: &[Period], (first, last): (Timestamp, Timestamp)) -> bool {
    during
        .iter()
        .any(|period| period.start.is_none_or(|start| start <= last) && period.end.is_none_or(|end| first <= end))
}

fn is_same(permit: &str, name: &str) -> bool {
    permit.trim().to_lowercase() == name.trim().to_lowercase()
}

fn check_permits(permits: &[String], names: &BTreeSet<String>) -> Result<()> {
    let Some(permit) = permits.iter().find(|permit| !names.iter().any(|name| is_same(permit, name))) else {
        return Ok(());
    };
    let alike = names.iter().filter(|name| name.to_lowercase().contains(&permit.trim().to_lowercase()));
    let alike: Vec<_> = alike.take(5).map(|name| Quoted(name).to_string()).collect();
    let such_as = if alike.is_empty() { String::new() } else { format!(", such as {}", alike.join(" or ")) };
    Err(Failure::new(
        format!("--permit {} matches no zone", Quoted(permit)),
        format!("Give the whole id or name of a zone of --zones{such_as}."),
    ))
}
