//! The entry point of the choice among a survey's sites.

use crate::arrays::{self, Numbers, Spatials};
use crate::call::{Bounds, Call};
use crate::crs::WGS84;
use crate::patrols::Patrolled;
use crate::report::{catching_bugs, or_raise, with_notices};
use crate::rows::Answer;
use crate::{memory, settings};
use minstation_geometry::{Docks, Result, Survey};
use minstation_operations::{Choice, ChoiceOptions, Chooser, Goal, Weighted, goal};
use pgrx::pg_sys::FunctionCallInfo;
use pgrx::prelude::*;

const SOLUTION_FIELD: usize = 2;

/// The arguments from `costs` to `shore_weight`, as they were given.
pub struct Wishes<'a> {
    costs: Option<Numbers<'a>>,
    budget: Option<f64>,
    target: Option<f64>,
    priorities: Option<Spatials<'a>>,
    weights: Option<Numbers<'a>>,
    shore_weight: Option<f64>,
}

#[pg_extern(sql = false)]
fn minstation_choose(fcinfo: FunctionCallInfo) -> Option<Answer> {
    let mut call = Call::new(fcinfo);
    memory::returning(|| {
        let mut survey = or_raise(call.survey()?);
        let Choice { docks, score, bound, alone } = or_raise(Wishes::read(&mut call).choose(&mut survey));
        let Docks { cost, chosen, patrol } = docks;
        let [solution, blind_spots, watched] = Patrolled { patrol, srid: survey.srid }.fields(&call, SOLUTION_FIELD);
        let [cost, score, bound] = [cost, score, bound].map(IntoDatum::into_datum);
        Some(call.return_row([
            cost,
            chosen.into_datum(),
            solution,
            blind_spots,
            watched,
            score,
            bound,
            alone.into_datum(),
        ]))
    })
}

impl<'a> Wishes<'a> {
    pub fn read(call: &mut Call<'a>) -> Self {
        Self {
            costs: call.numbers(),
            budget: call.value(),
            target: call.value(),
            priorities: call.spatials(),
            weights: call.numbers(),
            shore_weight: call.value(),
        }
    }

    pub fn checked(self, survey: &mut Survey) -> Result<(Goal, ChoiceOptions)> {
        let goal = goal(self.budget, self.target)?;
        let options = ChoiceOptions {
            costs: self.costs.map(|costs| read_costs(costs, survey)).transpose()?,
            priorities: read_priorities(self.priorities, self.weights, survey)?,
            shore_weight: self.shore_weight.unwrap_or(ChoiceOptions::default().shore_weight),
        };
        Ok((goal, options))
    }

    fn choose(self, survey: &mut Survey) -> Result<Choice> {
        let (goal, options) = self.checked(survey)?;
        let place = survey.shores.first().map(|shore| shore.coords[0]);
        with_notices(|notices| {
            catching_bugs(place, || Chooser::new(survey, &options, &settings::limits(), notices)?.choose(goal, notices))
        })
    }
}

/// Those of the array of sites that was surveyed.
pub fn subscripts(survey: &Survey) -> Bounds {
    let ends = survey.reaches.first().zip(survey.reaches.last());
    ends.map(|(first, last)| first.subscript..=last.subscript).into_iter().collect()
}

fn read_costs(costs: Numbers, survey: &Survey) -> Result<Vec<Option<f64>>> {
    Ok(arrays::beside(("costs", Some(costs)), ("sites", &subscripts(survey)), "price")?.collect())
}

/// Geometry beside geography is read as PostGIS casts it: its edges are arcs, and without an SRID it is in WGS 84.
/// So a priority that is a geography gives the survey arcs.
fn read_priorities(
    priorities: Option<Spatials>,
    weights: Option<Numbers>,
    survey: &mut Survey,
) -> Result<Vec<Weighted>> {
    let (bounds, areas) = priorities.map(|priorities| (priorities.bounds, priorities.elements)).unzip();
    let bounds = bounds.unwrap_or_default();
    let subscripts = arrays::subscripts("priorities", &bounds, "areas and points")?;
    let mut weights = arrays::beside(("weights", weights), ("priorities", &bounds), "weight")?;
    let mut figures = arrays::Figures::named("priorities");
    let mut weighted = Vec::new();
    for (subscript, area) in subscripts.zip(areas.into_iter().flatten()) {
        let weight = weights.next().flatten().unwrap_or(1.0);
        let Some(area) = area else { continue };
        let mut figure = figures.read(subscript, area)?;
        survey.has_arcs |= area.is_geography();
        if survey.has_arcs && figure.srid == 0 {
            figure.srid = WGS84;
        }
        weighted.push(Weighted { subscript, figure, weight });
    }
    Ok(weighted)
}
