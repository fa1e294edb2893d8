//! Patrols and docks, against the judge and its slow search over sampled sites.

mod cases;
mod crossings;
mod degrees;
mod docks;
mod doubts;
mod fewest;
mod lakes;
mod laws;
mod named;
mod rounds;
mod sighted;
mod ties;
mod warnings;
mod wild;

use minstation_geometry::{Docks, ErrorKind, PartKind};
use minstation_judge::patrol::Case;

/// The answer, once the judge has passed it and the slow search has confirmed it. None for a confirmed refusal.
fn confirmed(case: &Case) -> Option<Docks> {
    let answer = case.solve();
    let verdict = match &answer {
        Ok(answer) => case.judge(answer).and_then(|()| case.judge_proof(answer)).and_then(|()| case.confirm(answer)),
        Err(error) if error.kind == ErrorKind::NoPlan => case.confirm_refusal(error),
        Err(error) => Err(error.to_string()),
    };
    let is_sure = verdict.unwrap_or_else(|fault| panic!("{fault}\n{case}"));
    if !is_sure {
        crate::skip();
    }
    answer.ok()
}

/// The answer, which the search must be sure of.
fn sure(text: &str) -> Docks {
    let case = Case::parse(text);
    let answer = confirmed(&case).unwrap();
    assert_eq!(case.confirm(&answer), Ok(true));
    answer
}

fn parts(answer: &Docks) -> Vec<(PartKind, usize)> {
    answer.patrol.plan.parts.iter().map(|part| (part.kind, part.stations)).collect()
}
