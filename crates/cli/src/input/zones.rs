//! Zones and obstacles, each with its name, less those that do not bind this flight.

use super::{Purpose, Reader, joined};
use crate::console;
use crate::failure::{Failure, Quoted, Result};
use crate::options::Options;
use crate::read::{Feature, Layer};
use jiff::Timestamp;
use minstation_geometry::Figure;
use minstation_geometry::metric::Bounds;
use minstation_operations::{Bottom, NamedVolume};
use minstation_zones::{Envelope, Height, Permits, Reference};
use serde::Serialize;
use std::collections::{BTreeSet, HashMap};

/// All volumes and features that have one id and one name.
pub struct Zone {
    pub name: String,
    /// Without what lies beyond [`Reader::vicinity`], so it may be empty.
    pub figure: Figure,
    /// The bottom and the top of each of its published volumes, without repeats.
    pub heights: Vec<(Height, Height)>,
}

impl AsRef<Figure> for Zone {
    fn as_ref(&self) -> &Figure {
        &self.figure
    }
}

/// How many zones do not bind the flight, by the first reason that holds.
#[derive(Clone, Copy, Default, Serialize)]
pub struct LeftOut {
    pub permitted: usize,
    pub no_restriction: usize,
    pub not_in_force: usize,
    pub above: usize,
}

impl LeftOut {
    /// For a person, with the count of those that are heeded. None if there are no zones at all.
    pub fn beside(self, heeded: usize) -> Option<String> {
        let reasons = [
            (self.permitted, "permitted"),
            (self.no_restriction, "with no restriction"),
            (self.not_in_force, "not in force"),
            (self.above, "above the flight"),
        ];
        let left_out: Vec<_> =
            reasons.iter().filter(|(count, _)| *count > 0).map(|(count, why)| format!("{count} {why}")).collect();
        match (heeded, left_out.is_empty()) {
            (0, true) => None,
            (count, true) => Some(format!("{count} heeded")),
            (count, false) => Some(format!("{count} heeded; left out: {}", left_out.join(", "))),
        }
    }
}

/// A zone's id and its name.
type Key = (Option<String>, String);

/// A volume or a feature that is in force.
struct Volume {
    key: Key,
    figure: Figure,
    /// Its bottom and its top, if they are heeded.
    heights: Option<(Height, Height)>,
    /// Is it left out as above the flight? Beside a cliff, a flight may still rise into it.
    is_overhead: bool,
}

#[derive(Default)]
pub struct Zones {
    pub binding: Vec<Zone>,
    pub left_out: LeftOut,
    /// Where each zone is in `binding`.
    places: HashMap<Key, usize>,
    /// Kept only if flights are held against them.
    in_force: Vec<Volume>,
}

impl Zones {
    /// `highest_ground` is asked only if it matters. It gives the terrain's, and whether that covers the coast.
    pub fn read(
        reader: &Reader,
        Options { bounds: options, flight, check, .. }: &Options,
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
        let permits = Permits(&options.permit);
        check_permits(permits, &features().flat_map(Feature::names).collect())?;
        let mut bottoms = features().filter_map(|feature| Some(feature.zone.as_ref()?.bottom));
        let needs_ground = bottoms.any(|bottom| bottom.reference != Reference::Agl && bottom.metres > 0.0);
        let ground = match if needs_ground { highest_ground()? } else { None } {
            Some((highest, true)) => highest,
            Some((highest, false)) => {
                let unknown = Envelope::UNKNOWN_GROUND;
                console::note(format!("--terrain misses some of the coast, whose ground may be {unknown} m high."));
                highest.max(unknown)
            }
            None => Envelope::UNKNOWN_GROUND,
        };
        let envelope = Envelope { ceiling: options.ceiling, highest_ground: ground.max(flight.sea) };

        let mut all = Self::default();
        let (first, last) = options.at.unwrap_or((Timestamp::now(), Timestamp::MAX));
        let are_checked = flight.missions.is_some() || !flight.terrain.is_empty() || !check.is_empty();
        for (layer, heeds_terms) in
            obstacles.iter().map(|layer| (layer, false)).chain(zones.iter().map(|layer| (layer, true)))
        {
            for feature in &layer.features {
                let (terms, left_out) = (feature.zone.as_deref().filter(|_| heeds_terms), &mut all.left_out);
                let key = || {
                    let unnamed = || format!("{}, {}", layer.file, feature.place);
                    (feature.id(), feature.name().or(feature.id()).unwrap_or_else(unnamed))
                };
                let is_far = |figure: &Figure| {
                    let own = Bounds::around(figure.coords().map(Into::into));
                    reader.vicinity.is_some_and(|vicinity| vicinity.is_far(own))
                };
                let figure = || feature.figure().filter(|figure| !is_far(figure)).cloned().unwrap_or_default();
                if feature.names().any(|name| permits.allow(&name)) {
                    left_out.permitted += 1;
                } else if terms.is_some_and(|zone| !zone.restricts()) {
                    left_out.no_restriction += 1;
                } else if terms.is_some_and(|zone| !zone.is_in_force_between(first, last)) {
                    left_out.not_in_force += 1;
                } else {
                    let is_overhead = terms.is_some_and(|zone| !envelope.reaches(zone.bottom));
                    let heights = terms.map(|zone| (zone.bottom, zone.top));
                    let volume = Volume { key: key(), figure: figure(), heights, is_overhead };
                    if is_overhead {
                        left_out.above += 1;
                    } else {
                        bind(&mut all.binding, &mut all.places, &volume);
                    }
                    all.in_force.extend(are_checked.then_some(volume));
                }
            }
        }
        Ok(all)
    }

    /// All that are in force, the ones above the flight too.
    pub fn in_force(&self) -> Vec<NamedVolume<'_>> {
        self.in_force.iter().map(Volume::named).collect()
    }

    /// Was a volume left out as above the flight? It is known by its place in [`Self::in_force`].
    pub fn is_overhead(&self, place: usize) -> bool {
        self.in_force[place].is_overhead
    }

    /// Makes some of those that are overhead bind, by their places in [`Self::in_force`].
    pub fn heed(&mut self, entered: &BTreeSet<usize>) {
        let mut names = Vec::new();
        for &place in entered {
            let volume = &mut self.in_force[place];
            volume.is_overhead = false;
            self.left_out.above -= 1;
            names.push(Quoted(&volume.key.1).to_string());
            bind(&mut self.binding, &mut self.places, volume);
        }
        console::note(format!(
            "to clear the ground, a leg would rise into {}, though that is above --ceiling. So it is heeded after all.",
            names.join(" and ")
        ));
    }

    pub fn obstacles(&self) -> Option<Figure> {
        Some(joined(self.binding.iter().map(|zone| zone.figure.clone()))).filter(|figure| !figure.is_empty())
    }
}

impl Volume {
    fn named(&self) -> NamedVolume<'_> {
        let bottom = self.heights.map(|(bottom, _)| Bottom::named(bottom.metres, bottom.reference.name()));
        NamedVolume { name: &self.key.1, figure: &self.figure, bottom: bottom.unwrap_or(Bottom::Surface) }
    }
}

/// Adds a volume to the zone that has its id and its name.
fn bind(binding: &mut Vec<Zone>, places: &mut HashMap<Key, usize>, volume: &Volume) {
    let place = *places.entry(volume.key.clone()).or_insert(binding.len());
    if place == binding.len() {
        binding.push(Zone { name: volume.key.1.clone(), figure: Figure::default(), heights: Vec::new() });
    }
    let zone = &mut binding[place];
    zone.figure.points.extend(&volume.figure.points);
    zone.figure.strokes.extend(volume.figure.strokes.iter().cloned());
    zone.heights.extend(volume.heights.filter(|heights| !zone.heights.contains(heights)));
}

fn check_permits(permits: Permits, names: &BTreeSet<String>) -> Result<()> {
    let Some((permit, alike)) = permits.first_unmatched(names.iter().map(String::as_str)) else { return Ok(()) };
    let alike: Vec<_> = alike.into_iter().map(|name| Quoted(name).to_string()).collect();
    let such_as = if alike.is_empty() { String::new() } else { format!(", such as {}", alike.join(" or ")) };
    Err(Failure::new(
        format!("--permit {} matches no zone", Quoted(permit)),
        format!("Give the whole id or name of a zone of --zones{such_as}."),
    ))
}
