//! The docks as the map, the table and the overview show them. A patrol's stations are shown in the same way.

use super::choice::Round;
use super::watch::Scene;
use super::{Report, bits, words};
use minstation_geometry::{Coord, Leg, LegKind, Part, PartKind};
use std::collections::{HashMap, HashSet};

pub(super) struct Dock {
    /// Its place among the tender's sites.
    pub site: Option<usize>,
    /// What the map, the timetable and the missions number it by. Empty for a dock of another budget.
    pub number: String,
    pub name: String,
    pub at: Coord,
    pub flights: Vec<Flight>,
    /// What is drawn in its colour.
    pub shore: Vec<Vec<Coord>>,
    /// All that it watches.
    pub shore_length: f64,
    /// The share that is lost if it fails. None for a station that others' drones need too.
    pub alone: Option<f64>,
    /// How many flights its drone makes until it is back, and their length.
    pub round: (usize, f64),
    /// The air that they take in the worst wind.
    pub air: f64,
}

pub(super) struct Flight {
    pub seq: usize,
    pub path: Vec<Coord>,
    pub length: f64,
    pub is_grounded: bool,
}

impl Dock {
    pub fn longest_flight(&self) -> f64 {
        self.flights.iter().map(|flight| flight.length).fold(0.0, f64::max)
    }
}

impl Report {
    /// Does each drone come back to where it started?
    pub(super) fn is_of_docks(&self) -> bool {
        let parts = &self.patrol.plan.parts;
        self.tender.is_some() || !parts.is_empty() && parts.iter().all(|part| part.kind == PartKind::Sorties)
    }

    /// The words for a dock and for its flight.
    pub(super) fn nouns(&self) -> [&'static str; 2] {
        if self.is_of_docks() { ["dock", "sortie"] } else { ["station", "leg"] }
    }

    /// The length of the whole shore, and the plan's docks.
    pub(super) fn docks(&self) -> (f64, Vec<Dock>) {
        let grounded: HashSet<usize> = self.faults.iter().map(|&(leg, _)| leg).collect();
        let is_of_docks = self.is_of_docks();
        let mut docks = Vec::new();
        let mut first_leg = 0;
        for (part, legs) in self.patrol.plan.each_part() {
            let flown = legs.iter().filter(|leg| !leg.path.is_empty());
            let round = (flown.clone().count(), flown.map(|leg| leg.length).sum());
            let mut by_place = HashMap::new();
            let first_dock = docks.len();
            for leg in legs.iter().take(part.stations) {
                by_place.insert(bits(leg.station), docks.len());
                docks.push(self.bare_dock(docks.len(), leg, round, is_of_docks));
            }
            for (index, leg) in legs.iter().enumerate().filter(|&(index, leg)| !is_repeat(part, index, leg)) {
                let own = (index < part.stations).then_some(first_dock + index);
                let Some(dock) = own.or_else(|| by_place.get(&bits(leg.station)).copied()) else { continue };
                let is_grounded = grounded.contains(&(first_leg + index));
                docks[dock].flights.push(Flight {
                    seq: leg.seq,
                    path: leg.path.clone(),
                    length: leg.length,
                    is_grounded,
                });
            }
            first_leg += legs.len();
        }

        let flights = docks.iter().map(|dock| {
            dock.flights.iter().filter(|flight| !flight.is_grounded).map(|flight| &flight.path[..]).collect()
        });
        let blind_spots = &self.patrol.blind_spots;
        let scene = Scene { shore: &self.shore, blind_spots, flights: flights.collect(), sight: self.sight };
        let (total, watched) = scene.measure(self.ground);
        for (index, (dock, watched)) in docks.iter_mut().zip(watched).enumerate() {
            let measured = (is_of_docks && total > 0.0).then(|| watched.alone / total);
            dock.alone = self.outcome().map_or(measured, |choice| choice.alone.get(index).copied());
            dock.shore = watched.nearest;
            dock.shore_length = watched.length;
        }
        (total, docks)
    }

    fn bare_dock(&self, index: usize, leg: &Leg, round: (usize, f64), is_of_docks: bool) -> Dock {
        let site = self.tender.as_ref().and_then(|tender| tender.chosen.get(index).copied());
        let (noun, number) = match self.patrol.plan.parts.len() {
            _ if is_of_docks => ("Dock", leg.part.to_string()),
            1 => ("Station", leg.seq.to_string()),
            _ => ("Station", format!("{}.{}", leg.part, leg.seq)),
        };
        let name = site.map_or_else(|| format!("{noun} {number}"), |site| words::name(&self.sites()[site].name));
        let (flights, shore) = Default::default();
        Dock {
            site,
            number,
            name,
            at: leg.station,
            flights,
            shore,
            shore_length: 0.0,
            alone: None,
            round,
            air: round.1,
        }
    }

    /// A dock that some point of the curve has.
    pub(super) fn dock_on_offer(&self, site: usize, round: Round) -> Option<Dock> {
        let flight = |(seq, (path, &length))| Flight { seq, path, length, is_grounded: false };
        Some(Dock {
            site: Some(site),
            number: String::new(),
            name: words::name(&self.sites().get(site)?.name),
            at: self.sites()[site].at?,
            flights: (1..).zip(round.sorties.into_iter().zip(&round.lengths)).map(flight).collect(),
            shore: round.shore,
            shore_length: round.shore_length,
            alone: None,
            air: 0.0,
            round: (round.lengths.len(), round.lengths.iter().sum()),
        })
    }

    /// None if the tender has no prices, unless the dock is built.
    pub(super) fn price_of(&self, site: Option<usize>) -> Option<String> {
        let price = self.sites()[site?].price;
        (self.has_prices() || price != Some(1.0)).then(|| words::price(price))
    }

    /// How long a round takes in the worst wind. Without a speed, how long it is.
    pub(super) fn round_of(&self, dock: &Dock) -> String {
        let (count, length) = dock.round;
        let turnarounds = count as f64 * self.assumptions.turnaround.unwrap_or(0.0);
        let time = self.assumptions.airspeed.map(|speed| dock.air / speed + turnarounds);
        time.map_or_else(|| self.length(length), words::duration)
    }

    /// What pointing at a dock says, under its name.
    pub(super) fn facts_of(&self, dock: &Dock) -> Vec<String> {
        let [_, flight] = self.nouns();
        let price = self.price_of(dock.site).map(|price| format!("Price: {price}"));
        let facts = [
            format!("Watches {} of shore", self.length(dock.shore_length)),
            format!("Longest {flight}: {}", self.length(dock.longest_flight())),
            format!("Round: {}, in {}", self.round_of(dock), words::counted(dock.round.0, flight)),
        ];
        let alone = dock.alone.map(|alone| format!("Lost if it fails: {}", words::percent(alone)));
        price.into_iter().chain(facts).chain(alone).collect()
    }
}

/// Is there nothing new to draw of this leg? A stretch is flown back along its own track.
fn is_repeat(part: Part, index: usize, leg: &Leg) -> bool {
    leg.path.is_empty() || part.role_of(index).kind == LegKind::Back
}
