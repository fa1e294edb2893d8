//! How far the end flights of some docks get along the flight line, in wind.
//!
//! No sortie gets farther than in calm air. From that place the search steps back, each time by as much line
//! as the excess of air could at best be worth. So it passes over no place that is in reach.

use super::net::Net;
use crate::metric::Metric;
use crate::shore::position::{Position, Span};
use crate::shore::sites::Sites;
use crate::solvers::cheapest::Fit;

/// So that the search ends, a step is at least this share of the range at first, and that grows with each.
const LEAST_STEP: f64 = 1e-9;
const STEP_GROWTH: f64 = 1.25;
/// What the last step gave up too much is won back by this many halvings.
const HALVINGS: usize = 30;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Way {
    Forward,
    Backward,
}

impl Way {
    /// From the line to the one on which this way is forward, and back.
    fn turn(self, position: Position) -> Position {
        if self == Self::Forward { position } else { -position }
    }
}

impl<M: Metric> Net<'_, M> {
    /// The farthest tip of an end flight from one of `docks`, up to `limit`.
    pub fn tip(&mut self, docks: &[Position], limit: Position, way: Way) -> Option<Position> {
        let (open, mut calm) = (&self.basin.surroundings.open, self.basin.flights(&[]));
        let open = if way == Way::Forward { open } else { open.mirror() };
        if way == Way::Backward {
            calm = calm.mirror();
        }
        let mut docks: Vec<Position> = docks.iter().map(|&dock| way.turn(dock)).collect();
        docks.sort_unstable_by(|a, b| b.cmp(a));
        let (line, limit, mut best) = (calm.shore(), way.turn(limit), None::<Position>);
        for dock in docks {
            crate::interrupt::check();
            let targets = Span::new(best.map_or(dock, |best| best.max(dock)).next(), limit);
            let reach = self.calm_reach(way.turn(dock));
            let Some(hop) = calm.farthest_between((Span::at(dock), &Sites::All), (targets, open), reach) else {
                continue;
            };
            // The end of the open line is worth a fit to within rounding. Any other tip must be sure.
            let judge = |net: &mut Self, tip: Position| {
                let air = net.end_flight(way.turn(dock), way.turn(tip));
                let least = if tip == limit || !open.holds(tip.next()) { Fit::Rounded } else { Fit::Safe };
                (air, (net.fit)(air).is_some_and(|fit| fit <= least))
            };
            let (mut tip, mut beyond, mut least_step) = (Some(hop.target), None, LEAST_STEP * self.range);
            while let Some((at, (air, false))) = tip.map(|at| (at, judge(self, at))) {
                let excess = if air.is_finite() { (air - self.range).max(0.0) } else { 0.0 };
                let along = line.length_to(at) - excess / self.meter.steepest;
                let back = line.position_at((along - least_step).max(along - line.length())).min(at.previous());
                // Flights to the two sides of an obstacle are unrelated, so a step ends with its run of open line.
                let run = open.runs_in(Span::new(back.max(targets.first), at)).last().map_or(back, |run| run.first);
                let back = if run < at { run } else { at.previous() };
                (tip, beyond, least_step) =
                    (open.last_in(Span::new(targets.first, back)), Some(at), STEP_GROWTH * least_step);
            }
            if let (Some(tip), Some(mut beyond)) = (&mut tip, beyond) {
                for _ in 0..HALVINGS {
                    let middle = tip.halfway_to(beyond);
                    *(if open.holds(middle) && judge(self, middle).1 { &mut *tip } else { &mut beyond }) = middle;
                }
            }
            best = tip.or(best);
        }
        best.map(|tip| way.turn(tip))
    }
}
