//! The `--reserve` with which every leg fits the range, with its climb.
//!
//! A plan with a larger reserve has other legs, and those may climb more. So a reserve is named only once a plan
//! with it has been made and held against the range.

use crate::console;
use crate::failure::Result;
use crate::input::Rasters;
use crate::options::Options;
use crate::question::{GROUND, Question};
use minstation_geometry::{Figure, Length, Plan, Role, Stroke, Wind, air_distance};
use minstation_operations::WGS84;

/// The most plans that are made in the search.
const MOST_TRIES: usize = 10;

/// Warns with the reserve that would do. Some leg of `plan` is over the range with its climb.
pub fn advise(question: &mut Question, terrain: Option<&mut Rasters>, options: &Options, plan: &Plan) {
    let Some(terrain) = terrain else { return };
    let range = question.patrol.range;
    let found = console::quietly(|| search(question, terrain, options, plan));
    question.patrol.range = range;
    match found {
        Ok(None) => {}
        Ok(Some(Outcome::Fits(percent))) => {
            console::warn(format!("plan with --reserve {percent}%. Every leg then fits the range with its climb."));
        }
        Ok(Some(Outcome::Unfit(percent))) => console::warn(format!(
            "no --reserve up to {percent}% was found with which every leg fits the range with its climb. \
             A survey, which --target 100% asks for, charges each sortie for its own."
        )),
        Err(failure) => console::warn(format!(
            "a larger --reserve would leave room to climb, but then {}. {}",
            failure.message, failure.hint
        )),
    }
}

enum Outcome {
    Fits(u32),
    /// The search ended at this percent.
    Unfit(u32),
}

/// None if no leg needs a reserve for its climb.
fn search(question: &mut Question, terrain: &mut Rasters, options: &Options, plan: &Plan) -> Result<Option<Outcome>> {
    let Some(mut wanted) = reserve_for_overruns(plan, &question.tender.winds, terrain, options)? else {
        return Ok(None);
    };
    let mut percent = (100.0 * options.reserve) as u32;
    for _ in 0..MOST_TRIES {
        percent = ((100.0 * wanted).ceil() as u32).clamp(percent + 1, 100);
        if percent == 100 {
            break;
        }
        question.patrol.range = Length::new("range", options.range_less(f64::from(percent) / 100.0))?;
        let plan = question.answer(Some(terrain))?.patrol.plan;
        match reserve_for_overruns(&plan, &question.tender.winds, terrain, options)? {
            Some(more) => wanted = more,
            None => return Ok(Some(Outcome::Fits(percent))),
        }
    }
    Ok(Some(Outcome::Unfit(percent)))
}

/// The largest share of the range that a leg spends on its climb, of the legs that this takes over the range.
fn reserve_for_overruns(plan: &Plan, winds: &[Wind], terrain: &mut Rasters, options: &Options) -> Result<Option<f64>> {
    let mut largest = None;
    for leg in plan.legs.iter().filter(|leg| !leg.path.is_empty()) {
        let spent = options.flight.climb.unwrap_or(0.0) * terrain.profile(&leg.path, options.clearance())?.climb;
        let strokes = vec![Stroke { role: Role::Line, coords: leg.path.clone() }];
        let path = Figure { srid: WGS84, points: Vec::new(), strokes };
        let mut air = leg.length;
        for &wind in winds {
            air = air.max(air_distance(&path, GROUND, wind)?);
        }
        if spent > 0.0 && air + spent > options.range {
            largest = Some((spent / options.range).max(largest.unwrap_or(0.0)));
        }
    }
    Ok(largest)
}
