//! Why an island has no plan: the span that cannot be passed, and whether wind or climb is why.

use super::berths::Berth;
use super::graph::Fit;
use super::leg_finder::LegFinder;
use super::search::{Outcome, cheapest_lap};
use crate::error::{Error, Number, Place, Result};
use crate::metric::Metric;
use crate::shore::position::Span;
use crate::solvers::no_plan::too_far;
use crate::{Limits, Wind};

/// `failure` is the search that found no lap under all of the conditions.
pub(super) fn no_lap<M: Metric>(
    finder: &mut LegFinder<M>,
    berths: &[Berth],
    failure: Outcome,
    (climb, winds): (f64, &[Wind]),
    limits: &Limits,
) -> Result<Error> {
    let causes: [(f64, &[Wind], &str); 4] = [
        (0.0, &[], ""),
        (climb, &[], ", because of the climb"),
        (0.0, winds, ", because of the wind"),
        (climb, winds, ", because of the wind and the climb together"),
    ];
    let (mut dead_end, mut cause) = (failure.dead_end, "");
    // The mildest conditions that leave no lap take the blame.
    for (index, (some_climb, some_winds, name)) in causes.into_iter().enumerate() {
        cause = name;
        if (some_climb, some_winds) == (climb, winds) {
            break;
        }
        if index > 0 && some_climb == 0.0 && some_winds.is_empty() {
            continue;
        }
        let outcome = cheapest_lap(&finder.graph(berths, some_climb, some_winds, limits)?, Fit::Rounded, |_| 0.0);
        if outcome.best.is_none() {
            dead_end = outcome.dead_end;
            break;
        }
    }
    let range = finder.range;
    let site = |berth: usize| {
        let berth = &berths[berth % berths.len()];
        format!("{} (sites[{}])", Place(berth.coord), berth.subscript)
    };
    let what = match dead_end {
        Some(berth) if cause.is_empty() => {
            let span = Span::new(finder.position(berth), finder.position(berth + 1));
            return Ok(too_far(&mut finder.flights, finder.surroundings, span, range));
        }
        Some(berth) => format!("no lap passes the shore from {} to {}", site(berth), site(berth + 1)),
        None => format!("legs pass all the shore through {}, but none were found that close after one lap", site(0)),
    };
    Ok(Error::no_plan(
        format!("no plan exists at range {}: {what}{cause}", Number(range)),
        "Add a site on that stretch, raise the range, or plan for less wind or climb.",
    ))
}
