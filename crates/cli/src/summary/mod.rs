//! What a run found, for a person and as JSON.

mod docks;

pub use docks::Tender;

use crate::check::Checked;
use crate::failure::{Distance, counted, printable};
use crate::farthest_shore::farthest_shore;
use crate::flights::Flown;
use crate::input::{LeftOut, Zones};
use minstation_geometry::{Length, Outlines, Patrol};
use minstation_operations::blame::Blame;
use minstation_operations::{Fault, FaultKind};
use serde::Serialize;
use std::fmt::{self, Display};

/// A person is shown this many blind spots, and as many zones.
const MOST_SHOWN: usize = 5;
const LONGEST_NAMES: usize = 70;

/// Lengths are metres.
#[derive(Serialize)]
pub struct Summary {
    stations: usize,
    optimal: bool,
    lower_bound: usize,
    parts: usize,
    legs: usize,
    longest_leg: f64,
    route_length: f64,
    watched: Option<f64>,
    sight: Option<f64>,
    /// Without a sight, the most that any watched shore lies from the route.
    farthest_shore: Option<f64>,
    #[serde(flatten)]
    pub tender: Tender,
    pub drones: Option<usize>,
    /// Longest first.
    blind_spots: Vec<Spot>,
    /// Those that blind some shore, longest first.
    zones: Vec<Cost>,
    zones_heeded: usize,
    zones_left_out: LeftOut,
    missions: usize,
    checks: Vec<CheckedLeg>,
    over_range: Vec<Overrun>,
    over_voids: Vec<VoidLeg>,
    pub files: Vec<String>,
}

#[derive(Serialize)]
struct CheckedLeg {
    part: usize,
    seq: usize,
    #[serde(flatten)]
    checked: Checked,
}

/// A leg that its climb takes over the range.
#[derive(Serialize)]
struct Overrun {
    part: usize,
    seq: usize,
    /// The range that it would take.
    needs: f64,
}

/// A leg that passes unknown ground which may be land.
#[derive(Serialize)]
struct VoidLeg {
    part: usize,
    seq: usize,
    /// The longitude and latitude of that ground.
    at: [f64; 2],
}

#[derive(Serialize)]
struct Spot {
    length: f64,
    reason: &'static str,
    zones: Vec<String>,
    /// The longitude and latitude of its middle vertex.
    at: [f64; 2],
}

#[derive(Serialize)]
struct Cost {
    name: String,
    shore: f64,
    alone: f64,
}

impl Summary {
    pub fn new(
        Patrol { plan, blind_spots, watched, .. }: &Patrol,
        zones: &Zones,
        blame: &Blame,
        flown: &[Flown],
    ) -> Self {
        let name = |&zone: &usize| zones.binding[zone].name.clone();
        let spots = blind_spots.iter().zip(&blame.culprits).map(|(spot, culprits)| Spot {
            length: spot.length,
            reason: spot.reason.name(),
            zones: culprits.iter().map(name).collect(),
            at: spot.shore.get(spot.shore.len() / 2).copied().unwrap_or_default().into(),
        });
        let costs =
            blame.losses.iter().map(|(zone, loss)| Cost { name: name(zone), shore: loss.shore, alone: loss.alone });
        let (mut spots, mut costs): (Vec<_>, Vec<_>) = (spots.collect(), costs.collect());
        spots.sort_by(|a, b| b.length.total_cmp(&a.length));
        costs.sort_by(|a, b| b.shore.total_cmp(&a.shore));
        let legs = || plan.legs.iter().zip(flown);
        let faults =
            || legs().flat_map(|(leg, flown)| flown.faults().iter().map(move |fault| (leg.part, leg.seq, fault)));
        let checks = legs().filter_map(|(leg, flown)| {
            Some(CheckedLeg { part: leg.part, seq: leg.seq, checked: flown.checked.clone()? })
        });
        let over_range = faults().filter_map(|(part, seq, fault)| Some(Overrun { part, seq, needs: fault.needs? }));
        let gaps = faults().filter(|(.., fault)| fault.is_gap);
        let over_voids = gaps.filter_map(|(part, seq, fault)| Some(VoidLeg { part, seq, at: fault.at?.into() }));
        Self {
            stations: plan.station_count(),
            optimal: plan.optimal,
            lower_bound: plan.lower_bound,
            parts: plan.parts.len(),
            legs: plan.legs.iter().filter(|leg| !leg.path.is_empty()).count(),
            longest_leg: plan.longest_leg(),
            route_length: plan.route_length(),
            watched: *watched,
            sight: None,
            farthest_shore: None,
            tender: Tender::default(),
            drones: None,
            blind_spots: spots,
            zones: costs,
            zones_heeded: zones.binding.len(),
            zones_left_out: zones.left_out,
            missions: flown.iter().filter(|flown| flown.mission.is_some()).count(),
            checks: checks.collect(),
            over_range: over_range.collect(),
            over_voids: over_voids.collect(),
            files: Vec::new(),
        }
    }

    /// A sight narrows what is proved, and the lack of one widens what is called watched.
    pub fn tell_of_sight(&mut self, sight: Option<Length>, outlines: &Outlines, patrol: &Patrol) {
        self.sight = sight.map(Length::get);
        self.farthest_shore = if sight.is_some() { None } else { farthest_shore(outlines, patrol) };
    }

    fn stations(&self) -> String {
        // Other lookouts might need fewer stations, or cheaper ones.
        let scope = if self.sight.is_some() { " for the lookouts that were picked" } else { "" };
        self.tender.stations(self.optimal, scope).unwrap_or_else(|| match (self.stations, self.optimal) {
            (0, _) => "none, since nothing can be flown".into(),
            (count, true) => format!("{count}, proved the fewest{scope}"),
            (count, false) => format!("{count}, and no fewer than {} will do{scope}", self.lower_bound),
        })
    }

    fn watched(&self) -> Option<String> {
        // Rounded down, so that a gap never shows as 100%.
        let percent = (1000.0 * self.watched?).floor().min(999.0) / 10.0;
        let share = if self.blind_spots.is_empty() { "all".into() } else { format!("{percent:.1}%") };
        let manner = match self.farthest_shore {
            Some(distance) if distance >= 1.0 => {
                format!(" is passed, but at up to {} without --sight", Distance(distance))
            }
            _ => String::new(),
        };
        let length = Distance(self.blind_spots.iter().map(|spot| spot.length).sum());
        let blind = match self.blind_spots.len() {
            0 => String::new(),
            count => format!("; {length} is blind, in {}", counted(count, "spot")),
        };
        Some(format!("{share} of the shore{manner}{blind}"))
    }

    pub fn has_faults(&self) -> bool {
        self.grounded(|_| true).is_some()
    }

    /// The legs that have such a fault.
    fn grounded(&self, is_meant: impl Fn(&Fault) -> bool) -> Option<String> {
        let legs = self.checks.iter().filter(|leg| leg.checked.findings.faults.iter().any(&is_meant));
        let names: Vec<_> = legs.map(|leg| format!("leg {} of part {}", leg.seq, leg.part)).collect();
        (!names.is_empty()).then(|| names.join(", "))
    }
}

impl Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (legs, parts) = (counted(self.legs, "leg"), counted(self.parts, "part"));
        let (route, longest) = (Distance(self.route_length), Distance(self.longest_leg));
        let with = |kind: FaultKind| self.grounded(|fault| fault.kind == kind && !fault.is_gap);
        let proviso = if self.has_faults() { ", if every leg were flown" } else { "" };
        let rows = [
            ("Stations", Some(self.stations())),
            ("Reaches", self.tender.reaches()),
            ("Prices", self.tender.prices()),
            ("Score", self.tender.score(self.optimal, proviso)),
            ("Route", (self.legs > 0).then(|| format!("{route} in {parts} and {legs}, the longest {longest}"))),
            ("Watched", self.watched()),
            ("Zones", self.zones_left_out.beside(self.zones_heeded)),
            ("Drones", self.drones.map(|count| count.to_string())),
            ("Missions", (self.missions > 0).then(|| counted(self.missions, "file"))),
            ("In a zone", with(FaultKind::Zone)),
            ("Outside", with(FaultKind::Airspace)),
            ("Too low", with(FaultKind::Ground)),
            ("No ground", self.grounded(|fault| fault.is_gap)),
            ("Too long", with(FaultKind::Range)),
            ("No link", with(FaultKind::Link)),
            ("Written", Some(printable(&self.files.join(", "), usize::MAX))),
        ];
        for (label, text) in rows {
            text.map_or(Ok(()), |text| writeln!(f, "{label:<10}{text}"))?;
        }
        self.tender.fmt(f)?;
        if !self.blind_spots.is_empty() {
            writeln!(f, "\nThe longest blind spots")?;
        }
        for Spot { length, reason, zones, at: [x, y] } in self.blind_spots.iter().take(MOST_SHOWN) {
            let row = format!(
                "{:>10}  {reason:<8}  at {x:.4}, {y:.4}  {}",
                Distance(*length),
                printable(&zones.join(", "), LONGEST_NAMES)
            );
            writeln!(f, "{}", row.trim_end())?;
        }
        if !self.zones.is_empty() {
            writeln!(f, "\nThe zones that cost the most shore\n{:>10}{:>10}", "in all", "alone")?;
        }
        for Cost { name, shore, alone } in self.zones.iter().take(MOST_SHOWN) {
            writeln!(f, "{:>10}{:>10}  {}", Distance(*shore), Distance(*alone), printable(name, LONGEST_NAMES))?;
        }
        Ok(())
    }
}

/// A sum of prices, without the last digits that adding them leaves.
struct Amount(f64);

impl Display for Amount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(format!("{:.6}", self.0).trim_end_matches('0').trim_end_matches('.'))
    }
}
