//! Checks that a plan can be flown, by slow and plain means of its own.
//!
//! Beside its types, the judge takes one thing from the crate that it judges: [`Request::outlines`], the
//! shores and ties that the plan was made for. It treats them as part of the answer, and first holds them
//! against the input. Whether a plan is the best is for the [`oracle`].
//!
//! A verdict is never a matter of rounding. Where things are neither touching nor clearly apart,
//! the plan gets the benefit of the doubt at that spot. A spheroid is taken for WGS 84. A coast
//! that spreads over most of a hemisphere is refused, and a zone that reaches that far from it is left out.
//!
//! ```
//! use minstation_geometry::{Figure, Ground, Length, Question, Request, Role, Stroke};
//!
//! let square = [(0.0, 0.0), (0.0, 10.0), (10.0, 10.0), (10.0, 0.0), (0.0, 0.0)];
//! let ring = Stroke { role: Role::Shell, coords: square.map(Into::into).to_vec() };
//! let request = Request::new(Figure { strokes: vec![ring], ..Figure::default() }, Ground::Plane);
//! let question = Question::Fewest { range: Length::new("range", 50.0)? };
//! let mut plan = request.clone().plan(&question, &mut Vec::new())?;
//! assert_eq!(minstation_judge::judge(&request, &question, &plan), Ok(()));
//!
//! plan.legs[0].path.reverse();
//! assert!(minstation_judge::judge(&request, &question, &plan).unwrap_err().contains("clockwise"));
//! # Ok::<(), minstation_geometry::Error>(())
//! ```

#![forbid(unsafe_code)]

mod chart;
mod flat_coast;
mod island;
mod legs;
pub mod oracle;
pub mod patrol;
pub mod plane;
mod refusal;
mod waters;

use flat_coast::FlatCoast;
pub use legs::length;
use minstation_geometry::{Figure, Plan, Question, Request};
pub use refusal::judge_refusal;

/// The first fault found, in words.
pub type Verdict = Result<(), String>;

/// Returns a fault unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $($fault:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err(format!($($fault)+));
        }
    };
}
use ensure;

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Laps,
    Section,
    Path,
}

/// Does the coast fit on the judge's chart? If not, only [`judge_lengths`] can pass a plan for it.
pub fn can_lay_flat(request: &Request) -> bool {
    flat_coast::chart_of(request).is_some()
}

/// Judges `plan` as the answer to `question`.
pub fn judge(request: &Request, question: &Question, plan: &Plan) -> Verdict {
    judge_lengths(request, question, plan)?;
    let (shape, required) = shape_of(request, question);
    judge_course(request, shape, required, plan)
}

/// The shape that the answer must have, and the points that must be among its stations.
fn shape_of<'a>(request: &'a Request, question: &'a Question) -> (Shape, Option<&'a Figure>) {
    match question {
        Question::Fewest { .. } | Question::LeastRange { .. } => (Shape::Laps, request.rules.required.as_ref()),
        Question::Approx { start, .. } => (Shape::Laps, start.as_ref()),
        Question::Route { stations } => (Shape::Laps, Some(stations)),
        Question::Section { .. } => (Shape::Section, request.rules.required.as_ref()),
        Question::Path { .. } => (Shape::Path, None),
    }
}

/// Judges all that needs no map: the legs are numbered, joined and within the range and the budget.
pub fn judge_lengths(request: &Request, question: &Question, plan: &Plan) -> Verdict {
    if let Question::Fewest { range } | Question::Approx { range, .. } | Question::Section { range, .. } = question {
        ensure!(plan.range == range.get(), "the plan is for range {}, not {}", plan.range, range.get());
    }
    if let Question::LeastRange { budget, .. } = question {
        ensure!(plan.legs.len() <= budget.get(), "{} stations are over the budget", plan.legs.len());
    }
    legs::judge(request.ground, shape_of(request, question).0, plan)
}

/// Judges `plan` as a lap of each island, at its own range.
pub fn judge_laps(request: &Request, plan: &Plan) -> Verdict {
    legs::judge(request.ground, Shape::Laps, plan)?;
    judge_course(request, Shape::Laps, None, plan)
}

fn judge_course(request: &Request, shape: Shape, required: Option<&Figure>, plan: &Plan) -> Verdict {
    ensure!(request.coast.is_empty() == plan.legs.is_empty(), "a coast has stations unless it is empty");
    if request.coast.is_empty() {
        return Ok(());
    }
    let coast = FlatCoast::new(request)?;
    let parts: Vec<_> = plan.legs.chunk_by(|a, b| a.part == b.part).collect();
    let expected = if shape == Shape::Laps { coast.shores.len() } else { 1 };
    ensure!(parts.len() == expected, "the plan has {} parts, not {expected}", parts.len());
    let mut routes = Vec::new();
    for legs in parts {
        routes.push(island::judge(&coast, shape, legs)?);
    }
    for &point in required.iter().flat_map(|figure| &figure.points) {
        let stations = plan.legs.iter().map(|leg| [coast.chart.flatten(leg.station); 2].to_vec());
        ensure!(coast.is_visited(point, &stations.collect::<Vec<_>>()), "no station stands at {point:?}");
    }
    for &point in request.layers.via.iter().flat_map(|figure| &figure.points).filter(|_| shape == Shape::Laps) {
        ensure!(coast.is_visited(point, &routes), "the route does not touch the via point {point:?}");
    }
    Ok(())
}
