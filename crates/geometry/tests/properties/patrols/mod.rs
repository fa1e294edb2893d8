//! Patrols and docks, against the judge and its slow search over sampled sites.

mod cases;
mod docks;
mod fewest;
mod named;
mod sighted;
mod ties;
mod wild;

use minstation_geometry::{Docks, ErrorKind};
use minstation_judge::patrol::Case;

/// The answer, once the judge has passed it and the slow search has confirmed it. None for a confirmed refusal.
fn confirmed(case: &Case) -> Option<Docks> {
    let answer = case.solve();
    let verdict = match &answer {
        Ok(answer) => case.judge(answer).and_then(|()| case.confirm(answer)),
        Err(error) if error.kind == ErrorKind::NoPlan => {
            case.confirm_refusal().map_err(|fault| format!("{error}: {fault}"))
        }
        Err(error) => Err(error.to_string()),
    };
    let is_sure = verdict.unwrap_or_else(|fault| panic!("{fault}\n{case}"));
    if !is_sure || answer.as_ref().is_ok_and(|answer| !answer.patrol.plan.optimal) {
        crate::skip();
    }
    answer.ok()
}
