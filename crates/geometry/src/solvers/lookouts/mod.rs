//! Few via points that bring all of the open shore within sight of every plan through them.
//!
//! A station only pulls the route nearer the shore. So it is enough that the shore between two
//! neighbouring via points is in sight of the flight between them.

mod allowance;
mod choice;
mod distance;
mod flown;
mod kept;
mod lid;
mod sight;

pub(super) use allowance::Allowance;
pub(super) use choice::{Kind, Mark, choose};
pub(super) use sight::Sight;

use super::open_line::Shores;
use super::{Scope, Solver, no_plan};
use crate::error::Result;
use crate::flights::{Flights, Surroundings};
use crate::metric::Metric;
use crate::notice::Notice;
use crate::primitives::orient::orient;
use crate::shore::Shore;
use crate::shore::position::{Position, Span};
use crate::shore::sites::whole_lap;
use crate::{Figure, Length, Limits, Side};
use crate::{Term, wording};
use geo::Coord;

/// A lap that took this many triangles to find is not searched for a second time.
const COSTLY_LAP: usize = 50_000;

impl<M: Metric> Solver<'_, M> {
    /// Refuses a sight that is too short for so much shore.
    pub(super) fn admit_sight(&self, shores: &[Shore<M>], sight: f64) -> Result<()> {
        let samples = shores.iter().map(|shore| shore.length()).sum::<f64>() / sight;
        self.limits.admit_vertices(samples as usize, "samples of the shore at this sight").map_err(|mut error| {
            error.hint = wording!["Raise `sight`: it is ", Term::LengthUnit, "."];
            error
        })
    }

    pub fn lookouts(mut self, coast: Figure, sight: Length, water: Option<Side>) -> Result<Vec<Coord>> {
        let (shores, side) = match self.islands_or_line(coast, water, None)? {
            Shores::Islands(shores) => (shores, None),
            Shores::Line { shore, side, .. } => (vec![*shore], Some(side)),
        };
        self.admit_sight(&shores, sight.get())?;
        let scope = side.map_or(Scope::Shores, |span| Scope::Section { island: 0, span, side });
        let guess = 1.5 * shores.iter().map(Shore::hull_length).fold(0.0, f64::max);
        let found = self.with_surroundings(&shores, guess, scope, |solver, surroundings| {
            // Lookouts serve at any range, so they need all the shore that any way round leads to.
            if let Some(partial) = surroundings.iter().find(|surroundings| !surroundings.is_final) {
                return Ok((Default::default(), partial.range().next_up()));
            }
            let (mut found, mut longest) = (Vec::new(), 0.0_f64);
            for (island, (shore, surroundings)) in shores.iter().zip(surroundings).enumerate() {
                let mut view =
                    Sight::new(Flights::new(shore, surroundings).without_via(), &surroundings.open, sight.get());
                let positions = lookouts(&mut view, surroundings, side, solver.limits)
                    .map_err(|error| no_plan::on_island(error, &shores, island))?;
                found.extend(positions.into_iter().map(|position| shore.coord(position)));
                longest = longest.max(view.longest_flight);
            }
            Ok((found, longest))
        })?;
        for notice in self.notices.iter_mut() {
            if let Notice::CoveredShore(_, length) = *notice {
                *notice = Notice::OutOfReach(length);
            }
        }
        let own = self.layers.via.iter().flat_map(|via| via.points.iter().copied());
        Ok(own.chain(found).collect())
    }
}

/// The new via points of one island, in shore order.
fn lookouts<M: Metric>(
    view: &mut Sight<M>,
    surroundings: &Surroundings,
    side: Option<Span>,
    limits: &Limits,
) -> Result<Vec<Position>> {
    let (shore, via) = (view.shore(), &surroundings.via);
    // An end that not every plan passes by itself becomes a via point.
    let end =
        |position: Position, is_passed: bool| Mark { position, kind: if is_passed { Kind::Passed } else { Kind::End } };
    let ends = match (side, surroundings.extent(), via.first()) {
        (Some(side), ..) => {
            let Some(open) = surroundings.open.shrink(side) else { return Ok(Vec::new()) };
            [end(open.first, open.first == side.first), end(open.last, open.last == side.last)]
        }
        (_, Some(extent), _) => {
            let Some(open) = surroundings.open.shrink(extent) else { return Ok(Vec::new()) };
            [end(open.first, false), end(open.last, false)]
        }
        (.., Some(&first)) => [end(first, true), end(first + shore.lap(), true)],
        _ => return Ok(new_points(choose_for_lap(view, limits)?)),
    };
    let between = shore.copies_inside(Span::new(ends[0].position, ends[1].position), via).into_iter();
    let marks = [ends[0]].into_iter().chain(between.map(|position| end(position, true))).chain([ends[1]]);
    Ok(new_points(choose(view, marks.collect(), limits)?))
}

fn new_points(marks: Vec<Mark>) -> Vec<Position> {
    marks.into_iter().filter(|mark| mark.kind != Kind::Passed).map(|mark| mark.position).collect()
}

/// A lap without via points has no end, so it gets one on or near the shortest lap.
fn choose_for_lap<M: Metric>(view: &mut Sight<M>, limits: &Limits) -> Result<Vec<Mark>> {
    let (shore, mark) = (view.shore(), |position: Position, kind: Kind| Mark { position, kind });
    let hull = whole_lap(shore);
    if view.flights.obstruction(hull).is_none() {
        return choose(view, vec![mark(hull.first, Kind::Passed), mark(hull.last, Kind::Passed)], limits);
    }
    let (start, steps) = (view.open.ceil(hull.first).unwrap_or(hull.first), view.flights.steps());
    let lap = view.flight(start, start + shore.lap())?;
    let pockets = view.pockets_of(&lap);
    let first = pockets[pockets.len() / 2].span.first;
    let mut marks = vec![mark(first, Kind::End), mark(first + shore.lap(), Kind::Passed)];
    // If that lap turns round its own start, the lap from the new end is most likely the same one.
    let [a, b, c] = [lap.points.len() - 2, 0, 1].map(|index| shore.chart.flatten(lap.points[index]));
    if view.flights.steps() - steps > COSTLY_LAP && start < first && orient(a, b, c) < 0.0 {
        view.keep_halves(&lap, first)?;
        marks.insert(1, mark(lap.to, Kind::Seam));
    }
    choose(view, marks, limits)
}
