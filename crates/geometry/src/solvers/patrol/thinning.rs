//! Gives up the lookouts that a leg cannot touch within the range, and keeps the others.

use super::basin::Basin;
use super::course::{Course, Planner};
use crate::flights::Flights;
use crate::metric::Metric;
use crate::shore::position::{Position, Span};
use crate::{Coord, interrupt};
use std::collections::{BTreeSet, HashMap};

/// The most sites on each side of a gap that are tried as the end of a leg over it.
const MOST_TRIES: usize = 256;

/// The copies of `positions`, which lie in any lap, that are strictly inside `span`.
pub(super) fn copies_inside(
    positions: impl Iterator<Item = Position>,
    span: Span,
    lap: i64,
) -> impl Iterator<Item = Position> {
    let from_start = move |position: Position| position - (position.edge() - span.first.edge()).div_euclid(lap) * lap;
    positions
        .flat_map(move |at| [from_start(at), from_start(at) + lap])
        .filter(move |&at| span.first < at && at < span.last)
}

pub(super) struct Lookouts<'a, M> {
    basin: &'a Basin<'a, M>,
    course: &'a Course,
    /// In the first lap.
    kept: BTreeSet<Position>,
    /// They touch no via point.
    flights: Flights<'a, M>,
    turns: HashMap<(Position, Position), Option<Vec<Coord>>>,
}

impl<'a, M: Metric> Lookouts<'a, M> {
    pub fn new(basin: &'a Basin<'a, M>, course: &'a Course, kept: BTreeSet<Position>, flights: Flights<'a, M>) -> Self {
        Self { basin, course, kept, flights, turns: HashMap::new() }
    }

    pub fn positions(&self) -> Vec<Position> {
        self.kept.iter().copied().collect()
    }

    /// Makes room for a leg over `gap`. The shorter that leg is, the more lookouts it can keep. So it is the gap
    /// itself, or else the least part over it of one of the `plain` legs, which are allowed without lookouts.
    pub fn bridge(&mut self, planner: &impl Planner, gap: Span, plain: impl Iterator<Item = Span>) {
        if self.allows(planner, gap, &self.via_inside(gap)) {
            return self.thin(planner, gap);
        }
        let lap = self.basin.line().lap();
        for leg in plain {
            let mut copies = (-3..=3).map(|laps| Span::new(gap.first + laps * lap, gap.last + laps * lap));
            let Some(gap) = copies.find(|gap| gap.first < leg.last && leg.first < gap.last) else { continue };
            let (sites, mut part) = (self.sites_inside(leg), leg);
            let mut allows = |part: &Span| self.allows(planner, *part, &self.via_inside(*part));
            let before = sites.iter().rev().filter(|&&site| site <= gap.first).take(MOST_TRIES);
            part = before.map(|&site| Span::new(site, part.last)).find(&mut allows).unwrap_or(part);
            let after = sites.iter().filter(|&&site| site >= gap.last).take(MOST_TRIES);
            part = after.map(|&site| Span::new(part.first, site)).find(&mut allows).unwrap_or(part);
            self.thin(planner, part);
        }
    }

    /// In order, the sites at which a shorter leg might end: pads, lookouts, and the capes that `leg` turns round.
    fn sites_inside(&mut self, leg: Span) -> Vec<Position> {
        let turns = self.flights.path(leg.first, leg.last).unwrap_or_default().turns;
        let capes = turns.iter().filter_map(|turn| self.flights.position_of(turn));
        let on_shore = copies_inside(capes, leg, self.basin.line().lap()).chain(self.kept_inside(leg));
        let pads = self.basin.pads_in(leg).map(|pad| pad.0).filter(|&pad| leg.first < pad && pad < leg.last);
        let mut sites: Vec<Position> = on_shore.filter(|&site| self.basin.sites.holds(site)).chain(pads).collect();
        interrupt::sort_by(&mut sites, Ord::cmp);
        sites
    }

    fn kept_inside(&self, leg: Span) -> Vec<Position> {
        let (start, lap) = (self.basin.line().wrap(leg.first), self.basin.line().lap());
        let shift = leg.first.edge() - start.edge();
        let onward = self.kept.range(start..).map(|&at| at + shift);
        let onward = onward.chain(self.kept.range(..start).map(|&at| at + shift + lap));
        onward.take_while(|&at| at < leg.last).filter(|&at| at > leg.first).collect()
    }

    /// Keeps as many of the lookouts over `leg` as leave it allowed.
    pub fn thin(&mut self, planner: &impl Planner, leg: Span) {
        let (line, mut touched) = (self.basin.line(), self.via_inside(leg));
        for lookout in self.kept_inside(leg) {
            interrupt::check();
            let index = touched.partition_point(|&position| position < lookout);
            touched.insert(index, lookout);
            if !self.allows(planner, leg, &touched) {
                touched.remove(index);
                self.kept.remove(&line.wrap(lookout));
            }
        }
    }

    /// The caller's own via points, in order.
    fn via_inside(&self, leg: Span) -> Vec<Position> {
        let via = self.basin.surroundings.via.iter().copied();
        let mut inside: Vec<Position> = copies_inside(via, leg, self.basin.line().lap()).collect();
        inside.sort_unstable();
        inside
    }

    fn allows(&mut self, planner: &impl Planner, leg: Span, touched: &[Position]) -> bool {
        let (mut from, mut all) = (leg.first, Vec::new());
        for &to in touched.iter().chain([&leg.last]) {
            let fly = || Some(self.flights.path(from, to)?.turns.into_iter().map(|turn| turn.coord).collect());
            let Some(turns) = self.turns.entry((from, to)).or_insert_with(fly) else { return false };
            all.extend(turns.iter().copied().chain((to < leg.last).then(|| self.basin.line().coord(to))));
            from = to;
        }
        planner.allows(self.basin, self.course, leg, &all)
    }
}
