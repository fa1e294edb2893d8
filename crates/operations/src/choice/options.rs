//! What a choice is asked with.

use minstation_geometry::{Error, Figure, Number, Result, Survey};
use minstation_siting::Goal;

#[derive(Clone, Debug)]
pub struct ChoiceOptions {
    /// One for each site of the survey. A cost of 0 is a dock that is built, and None is a site that is not to be had.
    /// Without them, each site costs 1.
    pub costs: Option<Vec<Option<f64>>>,
    pub priorities: Vec<Weighted>,
    /// What a unit of any shore is worth.
    pub shore_weight: f64,
}

/// Areas, each unit of whose shore is worth `weight` more, and points that are worth it once.
#[derive(Clone, Debug)]
pub struct Weighted {
    /// Its name in the caller's list, for errors.
    pub subscript: i32,
    pub figure: Figure,
    pub weight: f64,
}

impl Default for ChoiceOptions {
    fn default() -> Self {
        Self { costs: None, priorities: Vec::new(), shore_weight: 1.0 }
    }
}

/// What is asked for by a budget, a target, or neither.
pub fn goal(budget: Option<f64>, target: Option<f64>) -> Result<Goal> {
    match (budget, target) {
        (Some(_), Some(_)) => Err(Error::invalid(
            "`budget` and `target` cannot both be given",
            "Give `budget` for the best score at that cost, or `target` for the least cost of that score.",
        )),
        (Some(f64::INFINITY) | None, None) => Ok(Goal::Best),
        (Some(budget), None) => {
            at_least_zero("`budget`", budget, "Give the most that the docks may cost together.").map(Goal::Budget)
        }
        (None, Some(target)) if (0.0..=1.0).contains(&target) => Ok(Goal::Target(target)),
        (None, Some(target)) => Err(Error::invalid(
            format!("`target` must be a share from 0 to 1, but is {}", Number(target)),
            "Write 0.9 for 90%.",
        )),
    }
}

impl ChoiceOptions {
    pub(super) fn checked_costs(&self, survey: &Survey) -> Result<Vec<Option<f64>>> {
        let sites = survey.reaches.len();
        let Some(costs) = &self.costs else { return Ok(vec![Some(1.0); sites]) };
        if costs.len() != sites {
            return Err(Error::invalid(
                format!("`costs` has {} elements, but the survey has {sites} sites", costs.len()),
                "Give one cost for each site, in the order of the sites.",
            ));
        }
        let checked = |(cost, reach): (&Option<f64>, &minstation_geometry::Reach)| {
            let hint = "Give each site its price, or 0 for a dock that is built.";
            cost.map(|cost| at_least_zero(&format!("`costs`[{}]", reach.subscript), cost, hint)).transpose()
        };
        costs.iter().zip(&survey.reaches).map(checked).collect()
    }

    pub(super) fn checked_shore_weight(&self) -> Result<f64> {
        at_least_zero(
            "`shore_weight`",
            self.shore_weight,
            "Give what a unit of any shore is worth, or 0 if only the priorities count.",
        )
    }
}

impl Weighted {
    pub(super) fn checked_weight(&self) -> Result<f64> {
        at_least_zero(
            &format!("`weights`[{}]", self.subscript),
            self.weight,
            "Give what a priority adds to the worth of its shore.",
        )
    }
}

fn at_least_zero(name: &str, value: f64, hint: &str) -> Result<f64> {
    minstation_geometry::at_least_zero(format_args!("{name}"), Some(value), hint)
}
