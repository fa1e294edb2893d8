//! The docks of one course, and the graph of the legs that are allowed between them.
//!
//! The graph of a stretch has a free berth before the first dock and another after the last, for the tips of
//! its end flights. A free leg leads from the last tip on to the first, so a walk over the stretch is a lap of the graph.

use super::Cheapest;
use super::sortie::SortieMeter;
use crate::error::Result;
use crate::flights::Turn;
use crate::metric::{Metric, Point};
use crate::shore::position::{Position, Span};
use crate::solvers::cheapest::{Berth, Fit, Graph, Survey};
use crate::solvers::patrol::basin::Basin;
use crate::solvers::patrol::course::{Course, Walk};
use crate::{Coord, interrupt};

pub(super) struct Net<'a, M> {
    pub basin: &'a Basin<'a, M>,
    course: &'a Course,
    survey: Survey<'a, M>,
    pub graph: Graph,
    /// The position of each of the graph's berths.
    pub stops: Vec<Position>,
    /// The survey's berths are in the order of the first lap. The first dock of the course is this one of them.
    rotation: usize,
    pub meter: SortieMeter<'a, M>,
    pub range: f64,
    pub fit: Box<dyn Fn(f64) -> Option<Fit> + 'a>,
}

/// The docks of a course, in the order of the first lap.
pub(super) fn berths<M: Metric>(planner: &Cheapest, basin: &Basin<M>, course: &Course) -> Vec<Berth> {
    let docks = basin.pads_in(course.span).filter(|&(position, _)| !course.is_tip(position));
    let mut berths: Vec<Berth> = docks
        .map(|(position, pad)| Berth {
            position: basin.line().wrap(position),
            coord: pad.coord,
            point: pad.point,
            height: 0.0,
            price: planner.prices[pad.rank],
            subscript: 0,
        })
        .collect();
    interrupt::sort_by(&mut berths, |a, b| a.position.cmp(&b.position));
    berths
}

impl<'a, M: Metric> Net<'a, M> {
    /// With the legs between the docks, which touch the `lookouts`.
    pub fn new(
        planner: &Cheapest<'a>,
        basin: &'a Basin<'a, M>,
        course: &'a Course,
        berths: &'a [Berth],
        lookouts: &[Position],
    ) -> Result<Self> {
        let (line, count, offset) = (basin.line(), berths.len(), usize::from(!course.is_lap));
        let mut survey = Survey::new(line, &basin.surroundings, berths, planner.range);
        survey.flights = basin.flights(lookouts);
        let docks = basin.pads_in(course.span).map(|dock| dock.0).filter(|&position| !course.is_tip(position));
        let tips = [course.span.first, course.span.last].map(|tip| (!course.is_lap).then_some(tip));
        let stops: Vec<Position> = tips[0].into_iter().chain(docks).chain(tips[1]).collect();
        let rotation = berths.partition_point(|berth| berth.position < line.wrap(stops[offset]));
        let (fit, mut meter) = (survey.fit_in(planner.winds), SortieMeter::new(line.metric, planner.winds));

        let (mut graph, mut path) = (Graph::new(stops.len()), Vec::new());
        let feet: Vec<Point> = berths.iter().map(|berth| line.point(berth.position)).collect();
        let rank = |berth: usize| (berth + count - rotation) % count;
        let judge = |behind: usize, ahead: usize, turns: &[Turn]| {
            if !course.is_lap && rank(behind) + (ahead - behind) >= count {
                return [None; 2];
            }
            path.clear();
            path.extend([berths[behind].point, feet[behind]]);
            path.extend(turns.iter().map(|turn| turn.point).chain([feet[ahead % count], berths[ahead % count].point]));
            match ahead - behind == count {
                true => [fit(meter.one_way(&path)[0]), None],
                false => [leg_fit(&mut meter, &line.metric, &path, &fit); 2],
            }
        };
        let join = |behind: usize, ahead: usize, fits| {
            if fits != [None; 2] {
                graph.join(offset + rank(behind), offset + rank(behind) + (ahead - behind), fits);
            }
        };
        survey.each_leg(&basin.scene.limits, judge, join)?;
        Ok(Self { basin, course, survey, graph, stops, rotation, meter, range: planner.range, fit: Box::new(fit) })
    }

    /// Adds the end flights of a stretch, and the free leg.
    pub fn join_tips(&mut self) {
        let (last, Span { first: start, last: finish }) = (self.stops.len() - 1, self.course.span);
        for index in 1..last {
            interrupt::check();
            let dock = self.stops[index];
            let [to_start, to_finish] = [start, finish].map(|tip| {
                let reach = self.calm_reach(dock);
                let is_near = reach >= 0.0 && self.survey.flights.joins(dock, tip, reach);
                is_near.then(|| self.end_flight(dock, tip)).and_then(&self.fit)
            });
            self.graph.join(0, index, [to_start, None]);
            self.graph.join(index, last, [to_finish, None]);
        }
        self.graph.join(last, last + 1, [Some(Fit::Safe), None]);
    }

    /// A little more than how far an end flight gets from a dock's place on the line, in calm air.
    pub fn calm_reach(&self, dock: Position) -> f64 {
        let flown = 0.5 * self.range - self.basin.pad_at(dock).map_or(0.0, |pad| pad.approach);
        crate::engine::Ranges::new(&self.survey.flights, flown.max(0.0)).wide.copysign(flown)
    }

    /// The air distance of the end flight from a dock to a tip. It is infinite if there is no such flight.
    pub fn end_flight(&mut self, dock: Position, tip: Position) -> f64 {
        let (line, pad) = (self.basin.line(), self.basin.pad_at(dock).map(|pad| pad.point));
        self.survey.flights.path(dock, tip).map_or(f64::INFINITY, |flight| {
            let turns = flight.turns.iter().map(|turn| turn.point);
            let path: Vec<Point> =
                pad.into_iter().chain([line.point(dock)]).chain(turns).chain([line.point(tip)]).collect();
            self.meter.there_and_back(&path)
        })
    }

    /// The cheapest walk, and of those the one with the fewest docks.
    pub fn walk(&mut self) -> Option<Walk> {
        let (berths, course, offset) = (self.survey.berths, self.course, usize::from(!self.course.is_lap));
        let berth_of = |stop: usize| (stop - offset + self.rotation) % berths.len();
        let price = |stop: usize| if course.is_tip(self.stops[stop]) { 0.0 } else { berths[berth_of(stop)].price };
        let is_one_price = berths.iter().all(|berth| berth.price == berths[0].price);
        let mut lap = self.survey.best_lap(&self.graph, price, is_one_price).ok()?;
        if !course.is_lap {
            lap.legs.pop();
        }
        let (count, edges) = (self.stops.len() as isize, self.basin.line().lap());
        let position =
            |stop: isize| self.stops[stop.rem_euclid(count) as usize] + stop.div_euclid(count) as i64 * edges;
        let (mut at, mut paths) = (lap.legs[0].0 as isize, Vec::new());
        let mut stops = vec![position(at)];
        for (stop, steps) in lap.legs {
            let leg = Span::new(position(at), position(at + steps));
            let turns: Vec<Coord> = match course.is_tip(leg.first) || course.is_tip(leg.last) {
                true => {
                    self.survey.flights.path(leg.first, leg.last)?.turns.into_iter().map(|turn| turn.coord).collect()
                }
                false => self.survey.turns(berth_of(stop), steps),
            };
            paths.push(course.path(self.basin, leg, turns));
            stops.push(leg.last);
            at += steps;
        }
        Some(Walk {
            stops,
            paths,
            lower_bound: lap.fewest_stations.saturating_sub(2 * offset).max(1),
            is_best: lap.is_proved,
        })
    }
}

/// How surely some cut makes two allowed sorties of a leg between two docks.
pub(super) fn leg_fit<M: Metric>(
    meter: &mut SortieMeter<M>,
    metric: &M,
    path: &[Point],
    fit: &impl Fn(f64) -> Option<Fit>,
) -> Option<Fit> {
    // Two docks on one plot, on the two sides of a jetty, fly the leg between them whole.
    if path.first() == path.last() {
        let [forward, backward] = meter.one_way(path);
        return fit(forward.max(backward));
    }
    let length: f64 = path.windows(2).map(|edge| metric.distance(edge[0], edge[1])).sum();
    match fit(0.5 * meter.steepest * length) {
        Some(Fit::Safe) => Some(Fit::Safe),
        _ => fit(length).and_then(|_| fit(meter.cut(path, |first, second| fit(first) == fit(second)).1)),
    }
}
