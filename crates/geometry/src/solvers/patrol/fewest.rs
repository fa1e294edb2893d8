//! The planner for the fewest stations, which puts laps and stretches to the engine.
//!
//! An end flight is within the range if its one way is within half of it. So the tip of an end flight
//! acts as a pad whose approach is half the range, and a stretch is a section between two such pads.

use super::basin::Basin;
use super::course::{Attempt, CAUTION, Course, Planner, Setback, Walk};
use super::groups::{groups, tip};
use crate::Coord;
use crate::engine::{Approaches, Failure, Frontier};
use crate::error::Result;
use crate::metric::Metric;
use crate::shore::position::{Position, Span};
use crate::shore::sites::{Sites, whole_lap};
use crate::solvers::choices::spans_between;
use crate::solvers::tour::{Reach, Tour, Tries};

#[derive(Clone, Copy)]
pub(crate) struct Fewest {
    pub range: f64,
}

impl Fewest {
    /// A longer range than this flies nothing more, and half of it would drown real lengths in rounding.
    fn range_in<M: Metric>(&self, basin: &Basin<M>) -> f64 {
        self.range.min(8.0 * (basin.surroundings.longest_flight(basin.line()) + basin.longest_approach) + 1.0)
    }

    /// The stops of a course, each with what it takes from the range.
    fn stops<M: Metric>(&self, basin: &Basin<M>, course: &Course) -> Approaches {
        let usual = basin.scene.settings.usual_approach();
        if course.is_lap {
            let pads = basin.pads.iter().map(|&(position, pad)| (position, pad.approach)).collect();
            return Approaches::new(basin.sites.runs(basin.line()).collect(), usual, pads, Some(basin.line().lap()));
        }
        let inside = Span::new(course.span.first.next(), course.span.last.previous());
        let tips = [course.span.first, course.span.last].map(|tip| (tip, 0.5 * self.range_in(basin)));
        let pads = basin.pads_in(inside).map(|(position, pad)| (position, pad.approach)).chain(tips).collect();
        Approaches::new(basin.sites.runs_in(inside).collect(), usual, pads, None)
    }

    fn stretches<M: Metric>(&self, basin: &Basin<M>, stops: &Approaches) -> Result<Option<Vec<Course>>> {
        let (line, open, range) = (basin.line(), &basin.surroundings.open, self.range_in(basin));
        let mut forward = Frontier::with_approaches(basin.flights(&[]), stops);
        let wide = forward.ranges(range).wide;
        let Some(groups) = groups(&mut forward, basin.window(), wide, &basin.scene.limits)? else { return Ok(None) };
        let mut backward = forward.mirrored();
        let stretch = |group: Span| {
            let limits = basin.window().unwrap_or(Span::new(group.last - line.lap(), group.first + line.lap()));
            let first = -tip(&mut backward, (stops.mirror(), open.mirror()), -group, -limits.first, range)?;
            let last = tip(&mut forward, (stops, open), group, limits.last, range)?;
            basin.stretch(Span::new(first, last))
        };
        Ok(Some(groups.into_iter().filter_map(stretch).collect()))
    }
}

impl Planner for Fewest {
    fn cautious(self) -> Self {
        Self { range: (1.0 - CAUTION) * self.range }
    }

    fn courses<M: Metric>(&self, basin: &Basin<M>) -> Attempt<Vec<Course>> {
        let (lap, mut setback) = (Course::new(whole_lap(basin.line()), true), Setback::Stuck(None));
        if basin.window().is_none() {
            match self.walk(basin, &Course { required: basin.required.clone(), walk: None, ..lap }, &[]) {
                Ok(walk) => return Ok(vec![Course { walk: Some(walk), ..lap }]),
                // Even a lap that would take too many stations may turn out not to exist.
                Err(no_lap) => setback = no_lap,
            }
        }
        self.stretches(basin, &self.stops(basin, &lap))?.ok_or(setback)
    }

    fn walk<M: Metric>(&self, basin: &Basin<M>, course: &Course, lookouts: &[Position]) -> Attempt<Walk> {
        let (range, limits, approaches) = (self.range_in(basin), &basin.scene.limits, self.stops(basin, course));
        let (section, tips) = if course.is_lap { (None, 0) } else { (Some(course.span), 2) };
        let frontier = Frontier::with_approaches(basin.flights(lookouts), &approaches);
        let mut tour = Tour::along(frontier, &basin.surroundings, course.required.clone(), section);
        if basin.scene.settings.sight.is_none() {
            tour.prepare(range, Tries::One);
        }
        let (mut stops, bound) =
            tour.solve(Reach::Fixed(range), limits.max_stations + tips).map_err(|failure| match failure {
                Failure::TooMany => Setback::Refused(limits.too_many_stations()),
                Failure::Stuck(position) => Setback::Stuck(culprit(&mut tour.frontier, course, position, range)),
                Failure::Rounding => Setback::Stuck(None),
            })?;
        if !course.is_lap {
            stops.retain(|&stop| !course.is_tip(stop));
            if stops.is_empty() {
                return Err(Setback::Stuck(None));
            }
            stops = [course.span.first].into_iter().chain(stops).chain([course.span.last]).collect();
            centre_last_station(&mut tour.frontier, course, &mut stops, range);
        }
        let mut paths = Vec::with_capacity(stops.len() - 1);
        for leg in spans_between(&stops) {
            crate::interrupt::poll(paths.len());
            let flight = tour.frontier.flights.path(leg.first, leg.last).ok_or(Setback::Stuck(None))?;
            let path = course.path(basin, leg, flight.turns.into_iter().map(|turn| turn.coord));
            let ways = if course.is_tip(leg.first) || course.is_tip(leg.last) { 2.0 } else { 1.0 };
            if ways * basin.scene.metric().length(&path) > self.range * (1.0 + M::ROUNDING) {
                return Err(Setback::Stuck(None));
            }
            paths.push(path);
        }
        let lower_bound = if tour.is_exhaustive() { bound.saturating_sub(tips).max(1) } else { bound };
        let walk = Walk { stops, paths, lower_bound, is_best: false };
        Ok(Walk { is_best: walk.stations(course).len() == lower_bound, ..walk })
    }

    fn gaps<M: Metric>(&self, basin: &Basin<M>, course: &Course, lookouts: &[Position]) -> Result<Vec<Span>> {
        let (approaches, window) = (self.stops(basin, course), (!course.is_lap).then_some(course.span));
        let mut frontier = Frontier::with_approaches(basin.flights(lookouts), &approaches);
        let safe = frontier.ranges(self.range_in(basin)).safe;
        let mut groups = groups(&mut frontier, window, safe, &basin.scene.limits)?.unwrap_or_default();
        let again = groups.first().filter(|_| course.is_lap).map(|group| Span::at(group.first + basin.line().lap()));
        groups.extend(again);
        Ok(groups.windows(2).map(|pair| Span::new(pair[0].last, pair[1].first)).collect())
    }

    fn allows<M: Metric>(&self, basin: &Basin<M>, course: &Course, leg: Span, turns: &[Coord]) -> bool {
        let charge = |stop: Position| match basin.pad_at(stop) {
            _ if course.is_tip(stop) => 0.5 * self.range,
            Some(pad) => pad.approach,
            None => basin.scene.settings.usual_approach(),
        };
        let ends = [leg.first, leg.last].map(|stop| basin.line().coord(stop));
        let flight: Vec<Coord> = [ends[0]].into_iter().chain(turns.iter().copied()).chain([ends[1]]).collect();
        charge(leg.first) + basin.scene.metric().length(&flight) + charge(leg.last) <= self.cautious().range
    }
}

/// The required station whose legs got `stuck`: the one before that place, unless legs from there pass it.
fn culprit<M: Metric>(frontier: &mut Frontier<M>, course: &Course, stuck: Position, range: f64) -> Option<Position> {
    let (laps, lap) = (if course.is_lap { -3..=3 } else { 0..=0 }, frontier.shore().lap());
    let stations = || laps.clone().flat_map(|laps| course.required.iter().flatten().map(move |&at| at + laps * lap));
    let (before, after) = (stations().filter(|&at| at <= stuck).max(), stations().filter(|&at| at > stuck).min());
    before.filter(|&station| frontier.advance(Span::new(station, stuck), stuck, range).is_none()).or(after).or(before)
}

/// Hopping on greedily leaves the last station at the very tip. This moves it halfway back to where it must be at least.
fn centre_last_station<M: Metric>(frontier: &mut Frontier<M>, course: &Course, stops: &mut [Position], range: f64) {
    let (line, sites, safe): (_, &Sites, _) = (frontier.shore(), frontier.sites, frontier.ranges(range).safe);
    let [.., before, last, tip] = stops else { return };
    if course.required.iter().flatten().any(|station| station == last) {
        return;
    }
    let Some(earliest) = frontier.mirrored().farthest_from(-*tip, -Span::new(before.next(), *last), safe) else {
        return;
    };
    let middle = line.position_at(0.5 * (line.length_to(-earliest) + line.length_to(*last)));
    let site = sites.last_in(Span::new(-earliest, middle.clamp(-earliest, *last)));
    if let Some(site) = site.filter(|&site| frontier.joins(*before, site, safe) && frontier.joins(site, *tip, safe)) {
        *last = site;
    }
}
