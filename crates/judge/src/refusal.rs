//! Refusals of a plan, and those that a patrol shares: what the error says of the input must be so.

use crate::{Verdict, can_lay_flat, ensure, judge};
use minstation_geometry::{Error, ErrorKind, Figure, PartKind, PatrolOptions, Plan, Question, Request, Role};

/// Judges `error` as the answer to `question`. It must have a cause in the input, and no patrol may be the plan that it denies.
pub fn judge_refusal(request: &Request, question: &Question, error: &Error) -> Verdict {
    let Request { layers, rules, .. } = request;
    ensure!(error.kind != ErrorKind::Bug && !error.hint.is_empty(), "no user may get this error: {error}");
    ensure!(is_true_of_figures(request, error) != Some(false), "the input gives no cause for this: {error}");
    let (Question::Fewest { range }, ErrorKind::NoPlan) = (question, error.kind) else { return Ok(()) };
    let limits = [&layers.obstacles, &layers.airspace, &layers.via, &rules.required, &rules.allowed, &rules.forbidden];
    let is_limited = limits.iter().any(|figure| figure.is_some()) || layers.gap.is_some();
    ensure!(is_limited, "nothing limits the flight, and yet {error}");
    // A patrol does not move given points, and may leave some out.
    if limits[2..5].iter().any(|figure| has_points(figure)) || !can_lay_flat(request) {
        return Ok(());
    }
    let is_plan = |plan: &Plan| {
        plan.parts.iter().all(|part| part.kind == PartKind::Lap) && judge(request, question, plan).is_ok()
    };
    let patrol = request.clone().patrol(&PatrolOptions::new(*range), &mut Vec::new());
    ensure!(!patrol.is_ok_and(|patrol| is_plan(&patrol.plan)), "a patrol goes round each island, and yet {error}");
    Ok(())
}

/// For an error that blames the shape of a figure, whether the figure has that shape.
pub(crate) fn is_true_of_figures(request: &Request, error: &Error) -> Option<bool> {
    let Request { coast, layers, rules, .. } = request;
    let has_strokes = |figure: &Option<Figure>| figure.iter().any(|figure| !figure.strokes.is_empty());
    let is_more_than_areas = |figure: &Option<Figure>| has_points(figure) || figure.iter().any(has_lines);
    let claims = [
        ("there is no island in the input", coast.strokes.is_empty()),
        ("an open line touches no island", has_lines(coast)),
        ("`water` must be given", has_lines(coast)),
        ("the pieces do not join", has_lines(coast)),
        ("`obstacles` takes areas and lines", has_points(&layers.obstacles)),
        ("`airspace` takes areas", is_more_than_areas(&layers.airspace)),
        ("`forbidden` takes areas", is_more_than_areas(&rules.forbidden)),
        ("`required` takes points", has_strokes(&rules.required)),
        ("`via` takes points", has_strokes(&layers.via)),
    ];
    claims.into_iter().find_map(|(words, is_true)| error.message.contains(words).then_some(is_true))
}

pub(crate) fn has_points(figure: &Option<Figure>) -> bool {
    figure.iter().any(|figure| !figure.points.is_empty())
}

pub(crate) fn has_lines(figure: &Figure) -> bool {
    figure.strokes.iter().any(|stroke| stroke.role == Role::Line)
}
