//! The entry point of a choice's web page.

use super::choice::Wishes;
use crate::arrays::{self, Array};
use crate::call::Call;
use crate::report::{catching_bugs, or_raise, with_notices};
use crate::{crs, encoding, memory, settings};
use minstation_exports::report::{Choice, Outcome, Priority, Report, Site};
use minstation_geometry::{Notice, Result, Survey};
use minstation_operations::{ChoiceOptions, Chooser, Coordinates, Globe, Goal, Weighted};
use pgrx::pg_sys::FunctionCallInfo;
use pgrx::prelude::*;

#[pg_extern(sql = false)]
fn minstation_report(fcinfo: FunctionCallInfo) -> Option<String> {
    let mut call = Call::new(fcinfo);
    memory::returning(|| {
        let mut survey = or_raise(call.survey()?);
        let (goal, options) = or_raise(Wishes::read(&mut call).checked(&mut survey));
        let names = or_raise(read_names(call.texts(), &survey));
        let title = call.text().map(as_string);
        let place = survey.shores.first().map(|shore| shore.coords[0]);
        let page = |notices: &mut Vec<Notice>| {
            let crs = crs::lookup(survey.srid)?;
            let mut report = report_of(&survey, crs.unit, (goal, options), &names, notices)?;
            report.title = title.unwrap_or(report.title);
            let mut document = report.measured();
            if Coordinates::of(&crs) == Coordinates::Projection {
                document.onto(&Globe::drawn(call.postgis), survey.srid)?;
            }
            document.html(None)
        };
        Some(or_raise(with_notices(|notices| catching_bugs(place, || page(notices)))))
    })
}

fn report_of(
    survey: &Survey,
    range_unit: Option<f64>,
    (goal, options): (Goal, ChoiceOptions),
    names: &[Option<String>],
    notices: &mut Vec<Notice>,
) -> Result<Report> {
    let chooser = Chooser::new(survey, &options, &settings::limits(), notices)?;
    let minstation_operations::Choice { docks, score, bound, alone } = chooser.choose(goal, notices)?;
    let curve = chooser.curve(Outcome::CURVE_POINTS);
    let sites = Site::all_of(survey, names, options.costs.as_deref().unwrap_or_default());
    let outcome = Outcome { goal, counts_docks: false, shore_weight: options.shore_weight, score, bound, alone, curve };
    let choice = Choice::new(survey, &sites, &docks.patrol.blind_spots, outcome)?;
    let priority =
        |Weighted { subscript, figure, weight }| Priority { name: format!("Priority {subscript}"), figure, weight };
    let priorities = options.priorities.into_iter().map(priority).collect();
    Ok(Report { priorities, ..Report::of_choice(survey, range_unit, sites, docks, choice) })
}

fn as_string(text: &[u8]) -> String {
    String::from_utf8_lossy(encoding::in_utf8(text)).into_owned()
}

fn read_names(names: Option<Array<&[u8]>>, survey: &Survey) -> Result<Vec<Option<String>>> {
    let names = arrays::beside(("names", names), ("sites", &super::choice::subscripts(survey)), "name")?;
    Ok(names.map(|name| name.map(as_string)).collect())
}
