//! What `--report` writes: this fills in the report, and the exports crate makes its two files.

mod sources;

use crate::answer::{Answer, Docks};
use crate::console;
use crate::failure::Result;
use crate::flights::Flown;
use crate::input::{Plot, Plots, Rasters, Zones};
use crate::options::Options;
use crate::output::{Folder, OVERVIEW, REPORT};
use crate::question::{GROUND, Question};
use crate::unused::{FORBIDDEN, Unused};
use minstation_exports::report::{Choice, Idle, Outcome, Priority, Report, Site, Tender, Zone};
use minstation_geometry::{Assumptions, Coastline, Layers, Length, LimitedBy, Survey};
use minstation_operations::blame::Blame;
use std::collections::HashMap;

/// What only the report needs of a choice.
pub struct Surveyed {
    pub survey: Survey,
    /// One for each of its reaches.
    pub plots: Plots,
    pub outcome: Outcome,
}

/// All that a run has found.
pub struct Findings<'a> {
    pub question: &'a Question,
    pub answer: &'a Answer,
    pub coastline: &'a Coastline,
    pub zones: &'a Zones,
    pub blame: &'a Blame,
    pub unused: &'a [Unused],
    pub flown: &'a [Flown],
    pub drones: Option<usize>,
}

impl Findings<'_> {
    pub fn write(&self, options: &Options, terrain: Option<&mut Rasters>, folder: &Folder) -> Result<()> {
        console::stage("Writing the report", 1);
        let document = self.report(options)?.measured();
        folder.write(REPORT, document.html(terrain.map(Rasters::heights))?)?;
        folder.write(OVERVIEW, document.kml()?)
    }

    fn report(&self, options: &Options) -> Result<Report> {
        let Self { question, answer, .. } = self;
        let zone = |(index, zone): (usize, &crate::input::Zone)| {
            let loss = self.blame.losses.get(&index).copied().unwrap_or_default();
            Zone {
                name: sources::without_folder(&zone.name, options),
                heights: sources::heights(&zone.heights),
                figure: zone.figure.clone(),
                shore: loss.shore,
                alone: loss.alone,
            }
        };
        let Layers { airspace, via, .. } = &question.request.layers;
        let priorities = question.priorities().map(|(name, weighted)| Priority {
            name: name.clone(),
            figure: weighted.figure.clone(),
            weight: weighted.weight,
        });
        let tender = answer.docks.as_ref().zip(question.plots.as_ref());
        Ok(Report {
            title: sources::title(options),
            land: question.patrol.land.clone(),
            layers: Layers { airspace: airspace.clone(), via: via.clone(), ..Layers::default() },
            zones: self.zones.binding.iter().enumerate().map(zone).collect(),
            priorities: priorities.collect(),
            culprits: self.blame.culprits.clone(),
            tender: tender.map(|(docks, plots)| self.tender(docks, plots, options)).transpose()?,
            faults: self.faults(),
            drones: self.drones,
            sight: question.patrol.sight.map(Length::get),
            assumptions: self.assumptions(options),
            sea: options.flight.sea,
            sources: sources::all(options, self.zones),
            ..Report::new(self.coastline.clone(), answer.patrol.clone(), GROUND, Some(1.0))
        })
    }

    fn assumptions(&self, Options { siting, flight, .. }: &Options) -> Assumptions {
        let has_terrain = !flight.terrain.is_empty();
        Assumptions {
            respond_within: siting.respond_within.map(|time| time.as_secs_f64()),
            radio: siting.radio,
            sorties: siting.max_sorties.map(|count| count as f64),
            altitude: (has_terrain || flight.missions.is_some()).then_some(flight.altitude),
            mast: (has_terrain && siting.radio.is_some()).then_some(siting.mast),
            climb: flight.climb,
            ..Assumptions::of_patrol(&self.question.patrol, &self.question.tender)
        }
    }

    fn faults(&self) -> Vec<(usize, String)> {
        let legs = self.flown.iter().enumerate();
        legs.flat_map(|(leg, flown)| flown.faults().iter().map(move |fault| (leg, format!("it {}", fault.message))))
            .collect()
    }

    fn tender(&self, docks: &Docks, plots: &Plots, options: &Options) -> Result<Tender> {
        let surveyed = docks.choice.as_ref().map(|choice| &choice.surveyed);
        let unused: HashMap<i32, &Unused> = self.unused.iter().map(|plot| (plot.subscript, plot)).collect();
        let site = |plot: &Plot| {
            let idle = unused.get(&plot.subscript).map(|plot| idleness(plot, options));
            // Nobody offered the sites along the shore, so one that is of no use is not worth a mark.
            let is_of_use = docks.choice.as_ref().is_none_or(|choice| !choice.idle.contains_key(&plot.subscript));
            let at = (is_of_use || idle.is_some()).then_some(plot.coord);
            Site { name: sources::without_folder(&plot.name, options), at, price: Some(plot.price), idle }
        };
        let sites: Vec<Site> = surveyed.map_or(plots, |surveyed| &surveyed.plots).list.iter().map(site).collect();
        let spots = &self.answer.patrol.blind_spots;
        let choice = surveyed.map(|own| Choice::new(&own.survey, &sites, spots, own.outcome.clone()));
        Ok(Tender {
            choice: choice.transpose()?,
            sites,
            chosen: docks.chosen.iter().map(|plot| plot.subscript as usize - 1).collect(),
            cost: docks.cost,
            has_prices: options.stations.cost_column.is_some(),
        })
    }
}

fn idleness(plot: &Unused, options: &Options) -> Idle {
    if plot.limited_by == [FORBIDDEN] {
        Idle::Forbidden
    } else if plot.zones.is_empty() {
        Idle::Limited(LimitedBy::ALL.into_iter().filter(|limit| plot.limited_by.contains(&limit.name())).collect())
    } else {
        Idle::Barred(plot.zones.iter().map(|zone| sources::without_folder(zone, options)).collect())
    }
}
