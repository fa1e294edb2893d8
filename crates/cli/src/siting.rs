//! The question that is put to a survey: which docks watch the most for a budget, or a target for the least.

use crate::answer::{Answer, Choice, CurvePoint, Docks};
use crate::console;
use crate::failure::Result;
use crate::input::{self, Plot, Plots, Rasters, Reader};
use crate::options::Options;
use crate::parallel;
use crate::report::Surveyed;
use minstation_exports::report::Outcome;
use minstation_geometry::{Layers, Length, Notice, PatrolOptions, Request, Survey, SurveyJob, SurveyOptions, Tender};
use minstation_operations::{ChoiceOptions, Chooser, Goal, Overflight, Weighted, goal};
use std::borrow::Cow;
use std::time::Duration;

pub struct Siting {
    spacing: Option<Length>,
    sorties: Option<i64>,
    radio: Option<Length>,
    respond_within: Option<Duration>,
    /// None unless the sorties will be flown over terrain.
    overflight: Option<Overflight>,
    goal: Goal,
    /// Is the budget a number of docks, whatever they cost?
    counts_docks: bool,
    /// Without its costs.
    worth: ChoiceOptions,
    priority_names: Vec<String>,
}

impl Siting {
    /// None if no option asks for a survey.
    pub fn new(options: &Options) -> Result<Option<Self>> {
        let siting = &options.siting;
        if !siting.is_asked() {
            return Ok(None);
        }
        note_limits(options);
        let length = |name, metres: Option<f64>| metres.map(|metres| Length::new(name, metres)).transpose();
        Ok(Some(Self {
            spacing: length("spacing", siting.spacing)?,
            sorties: siting.max_sorties,
            radio: length("radio", siting.radio)?,
            respond_within: siting.respond_within,
            overflight: overflight(options)?,
            goal: goal(siting.budget.or(siting.docks.map(f64::from)), siting.target)?,
            counts_docks: siting.docks.is_some(),
            worth: ChoiceOptions { shore_weight: siting.shore_weight, ..ChoiceOptions::default() },
            priority_names: Vec::new(),
        }))
    }

    pub fn read(&mut self, reader: &Reader, options: &Options) -> Result<()> {
        (self.priority_names, self.worth.priorities) = input::priorities(reader, &options.siting)?.into_iter().unzip();
        Ok(())
    }

    pub fn priorities(&self) -> impl Iterator<Item = (&String, &Weighted)> {
        self.priority_names.iter().zip(&self.worth.priorities)
    }

    pub fn survey_options(&self, patrol: &PatrolOptions, tender: &Tender) -> SurveyOptions {
        let Self { spacing, sorties, radio, respond_within, .. } = *self;
        SurveyOptions { patrol: patrol.clone(), tender: tender.clone(), spacing, sorties, radio, respond_within }
    }

    pub fn answer(
        &self,
        request: &Request,
        options: &SurveyOptions,
        plots: &Plots,
        terrain: Option<&mut Rasters>,
        notices: &mut Vec<Notice>,
    ) -> Result<Answer> {
        console::stage("Surveying the sites", 1);
        let (survey, plots) = survey(request, options, plots, |list| match self.overflight.zip(terrain) {
            Some((flight, terrain)) => terrain.survey(&flight, request.clone(), (options, list), notices),
            None => {
                let run = |tiles: Vec<SurveyJob>| parallel::run("Surveying across the water", tiles);
                Ok(request.clone().survey_each(options, list, notices, run)?)
            }
        })?;

        console::stage("Choosing the docks", 1);
        let cost = |plot: &Plot| Some(if self.counts_docks && !plot.is_built() { 1.0 } else { plot.price });
        let worth = ChoiceOptions { costs: Some(plots.list.iter().map(cost).collect()), ..self.worth.clone() };
        let chooser = Chooser::new(&survey, &worth, &request.limits, notices)?;
        let found = chooser.choose(self.goal, notices)?;

        console::stage("Trying other budgets", 1);
        let price = |cost: f64, sites: &mut dyn Iterator<Item = &Plot>| {
            if self.counts_docks { sites.fold(0.0, |sum, plot| sum + plot.price) } else { cost }
        };
        let mut curve = chooser.curve(Outcome::CURVE_POINTS);
        drop(chooser);
        for point in &mut curve {
            point.cost = price(point.cost, &mut point.chosen.iter().map(|&site| &plots.list[site]));
        }
        let chosen: Vec<Plot> = found.docks.chosen.iter().map(|&subscript| plots.get(subscript).clone()).collect();
        let cost = price(found.docks.cost, &mut chosen.iter());
        let outcome = Outcome {
            goal: self.goal,
            counts_docks: self.counts_docks,
            shore_weight: self.worth.shore_weight,
            score: found.score,
            bound: found.bound,
            alone: found.alone.clone(),
            curve,
        };
        let curve = outcome.curve.iter().map(|point| CurvePoint {
            cost: point.cost,
            docks: point.chosen.len(),
            score: point.score,
        });
        let idle = survey.reaches.iter().filter(|reach| reach.sorties.is_empty());
        let choice = Choice {
            score: found.score,
            bound: found.bound,
            alone: found.alone,
            curve: curve.collect(),
            idle: idle.map(|reach| (reach.subscript, reach.limited_by.clone())).collect(),
            surveyed: Surveyed { survey, plots: plots.into_owned(), outcome },
        };
        Ok(Answer { patrol: found.docks.patrol, docks: Some(Docks { cost, chosen, choice: Some(choice) }) })
    }
}

/// None if nothing needs the sorties' heights.
fn overflight(options: &Options) -> Result<Option<Overflight>> {
    let flight = &options.flight;
    let needs_heights = flight.missions.is_some() || flight.climb.is_some() || options.siting.radio.is_some();
    if flight.terrain.is_empty() || !needs_heights {
        return Ok(None);
    }
    let radio = options.radio().unwrap_or_default();
    let overflight =
        Overflight { clearance: options.clearance(), climb: flight.climb, radio, tolerance: flight.tolerance };
    overflight.check()?;
    Ok(Some(overflight))
}

/// Says where an option does less than a user may expect.
fn note_limits(Options { siting, stations, route, flight, .. }: &Options) {
    if siting.radio.is_some() && flight.terrain.is_empty() {
        console::note("without --terrain, --radio is only a radius, and a hill may cut the link.");
    }
    if siting.budget.is_some() && stations.cost_column.is_none() {
        console::note("without --cost-column each dock costs 1, so --budget counts docks.");
    }
    if siting.spacing.is_some() && !stations.plots.is_empty() {
        console::note("--spacing is not used, since docks stand only on --plots.");
    }
    if route.min_stretch.is_some() {
        console::note("--min-stretch is not used in a survey. --target leaves out the shore that costs the most.");
    }
}

/// The survey, and a plot for each of its reaches.
fn survey<'a>(
    request: &Request,
    options: &SurveyOptions,
    plots: &'a Plots,
    surveyor: impl FnOnce(Option<&[minstation_geometry::Plot]>) -> Result<Survey>,
) -> Result<(Survey, Cow<'a, Plots>)> {
    let with_sites_of = |survey: &Survey| plots.with_sites(survey.reaches.iter().filter_map(|reach| reach.station));
    if plots.is_whole_shore() {
        let survey = surveyor(None)?;
        let plots = with_sites_of(&survey);
        return Ok((survey, Cow::Owned(plots)));
    }
    let mut plots = Cow::Borrowed(plots);
    if plots.is_along_shore {
        plots = Cow::Owned(with_sites_of(&bare_survey(request, options)?));
    }
    let entry =
        |plot: &Plot| Ok(minstation_geometry::Plot { subscript: plot.subscript, site: plot.site()?, link: None });
    let list: Vec<_> = plots.list.iter().map(entry).collect::<Result<_>>()?;
    Ok((surveyor(Some(&list))?, plots))
}

/// Only a survey places sites along the shore. This one has nothing in its way, and flies as little as it can.
fn bare_survey(request: &Request, options: &SurveyOptions) -> Result<Survey> {
    let request = Request { layers: Layers { gap: request.layers.gap, ..Layers::default() }, ..request.clone() };
    let options = SurveyOptions {
        patrol: PatrolOptions { land: None, margin: None, ..options.patrol.clone() },
        tender: Tender::default(),
        sorties: Some(1),
        radio: None,
        respond_within: None,
        ..*options
    };
    Ok(request.survey(&options, None, &mut Vec::new())?)
}
