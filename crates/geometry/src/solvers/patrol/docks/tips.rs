//! How far the end flights of docks get along the flight line, in wind.
//!
//! No sortie gets farther than in calm air. From that place the search steps back, each time by as much line
//! as the excess of air could at best be worth. So it passes over no place that is in reach.
//!
//! ```text
//!   dock ─────────────────────3───2───────1      1  the tip in calm air    2  still too far in the wind
//!                             ╰─▶                3  in range, and then moved forward again by bisection
//! ```

use super::sortie::SortieMeter;
use crate::engine::Ranges;
use crate::flights::Flights;
use crate::interrupt;
use crate::metric::{Metric, Point};
use crate::shore::position::{Position, Span};
use crate::shore::sites::Sites;
use crate::solvers::cheapest::Fit;
use crate::solvers::patrol::basin::Basin;
use crate::solvers::patrol::groups::{TIP_LOSS, surer_tip};
use crate::solvers::patrol::way::Way;
use std::rc::Rc;

/// So that the search ends, a step is at least this share of the range at first, and that grows with each.
const LEAST_STEP: f64 = 1e-9;
const STEP_GROWTH: f64 = 1.25;
/// The most bisection steps that move the tip forward again after it was pulled back into range.
const HALVINGS: usize = 30;

/// Finds and judges the end flights in one basin.
pub(super) struct EndFlights<'a, M> {
    basin: &'a Basin<'a, M>,
    /// Forward, and on the mirrored line.
    flights: [Flights<'a, M>; 2],
    meter: SortieMeter<'a, M>,
    /// The air distance that one sortie may take.
    range: f64,
    fit: Rc<dyn Fn(f64) -> Option<Fit> + 'a>,
}

impl<'a, M: Metric> EndFlights<'a, M> {
    pub fn new(
        basin: &'a Basin<'a, M>,
        meter: SortieMeter<'a, M>,
        range: f64,
        fit: Rc<dyn Fn(f64) -> Option<Fit> + 'a>,
    ) -> Self {
        let forward = basin.flights();
        let backward = forward.mirror();
        Self { basin, flights: [forward, backward], meter, range, fit }
    }

    /// The points of the flight between two positions, from the pad at the first if there is one.
    pub fn track(&mut self, dock: Position, tip: Position) -> Option<Vec<Point>> {
        let line = self.basin.line();
        let pad = self.basin.pad_at(dock).map(|pad| pad.point);
        let turns = self.flights[0].path(dock, tip)?.turns.into_iter().map(|turn| turn.point);
        Some(pad.into_iter().chain([line.point(dock)]).chain(turns).chain([line.point(tip)]).collect())
    }

    /// The air distance of the end flight from a dock to a tip, and how surely that is allowed.
    pub fn judge(&mut self, dock: Position, tip: Position) -> (f64, Option<Fit>) {
        let air = self.track(dock, tip).map_or(f64::INFINITY, |track| self.meter.there_and_back(&track));
        (air, (self.fit)(air))
    }

    /// The farthest of `tips` in `targets` that a dock reaches in calm air: with `Doubtful` if it only might, and
    /// else to within rounding. All positions are as [`Way::turn`] gives them.
    pub fn farthest_in_calm(
        &mut self,
        dock: Position,
        (targets, tips): (Span, &Sites),
        way: Way,
        fit: Fit,
    ) -> Option<Position> {
        interrupt::check();
        let flown = 0.5 * self.range - self.basin.pad_at(way.turn(dock)).map_or(0.0, |pad| pad.approach);
        let flights = &mut self.flights[way as usize];
        let ranges = Ranges::new(flights, flown.max(0.0));
        let reach = if fit == Fit::Doubtful { ranges.wide } else { ranges.exact + 0.5 * ranges.slack };
        let reach = reach.copysign(flown);
        flights.farthest_between((Span::at(dock), &Sites::All), (targets, tips), reach).map(|hop| hop.target)
    }

    /// The farthest tip of an end flight from one of `docks`, up to `limit`. It may fall short by `precision`.
    pub fn tip(&mut self, docks: &[Position], limit: Position, way: Way, precision: f64) -> Option<Position> {
        let open = way.turn_sites(&self.basin.surroundings.open);
        let line = self.flights[way as usize].shore();
        let limit = way.turn(limit);
        let mut docks: Vec<Position> = docks.iter().map(|&dock| way.turn(dock)).collect();
        docks.sort_unstable_by(|a, b| b.cmp(a));
        let mut best: Option<Position> = None;
        for dock in docks {
            let targets = Span::new(best.map_or(dock, |best| best.max(dock)).next(), limit);
            let mut tip = self.farthest_in_calm(dock, (targets, open), way, Fit::Rounded);
            // The end of the open line is worth a fit to within rounding. Any other tip must be sure.
            let judge = |ends: &mut Self, tip: Position| {
                let (air, fit) = ends.judge(way.turn(dock), way.turn(tip));
                let least = if tip == limit || !open.holds(tip.next()) { Fit::Rounded } else { Fit::Safe };
                (air, fit.is_some_and(|fit| fit <= least))
            };
            let mut exact_fit = None;
            let mut too_far = None;
            let mut least_step = (LEAST_STEP * self.range).max(0.5 * precision);
            while let Some((at, (air, false))) = tip.map(|at| (at, judge(self, at))) {
                interrupt::check();
                let excess = if air.is_finite() { (air - self.range).max(0.0) } else { 0.0 };
                let along = line.length_to(at) - excess / self.meter.steepest;
                let back = line.position_at((along - least_step).max(along - line.length())).min(at.previous());
                // Flights to the two sides of an obstacle are unrelated, so a step ends with its run of open line.
                let run = open.runs_in(Span::new(back.max(targets.first), at)).last().map_or(back, |run| run.first);
                let back = if run < at { run } else { at.previous() };
                tip = open.last_in(Span::new(targets.first, back));
                exact_fit = exact_fit.or((self.fit)(air).filter(|&fit| fit <= Fit::Rounded).map(|_| at));
                too_far = Some(at);
                // A range that is lost in rounding would never move the tip, so the line's own rounding is a step too.
                least_step = (STEP_GROWTH * least_step).max(line.noise);
            }
            if let (Some(tip), Some(mut too_far)) = (&mut tip, too_far) {
                for _ in 0..HALVINGS {
                    if line.length_of(Span::new(*tip, too_far)) <= precision {
                        break;
                    }
                    let middle = tip.halfway_to(too_far);
                    *(if open.holds(middle) && judge(self, middle).1 { &mut *tip } else { &mut too_far }) = middle;
                }
            }
            let loss = precision.max(TIP_LOSS * self.range);
            best = exact_fit.map(|farthest| surer_tip(line, tip, farthest, loss)).or(tip).or(best);
        }
        best.map(|tip| way.turn(tip))
    }
}
