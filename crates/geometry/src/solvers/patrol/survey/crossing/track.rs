//! A sortie in the making: its way out, step by step, and what it would be if it turned home after any of them.
//!
//! One wave from the site knows the shortest way home from every vertex, so closing a sortie needs no search. If the radio
//! or the host's rule forbids that way, the sortie tries its own way out, backward.
//!
//! ```text
//!   site ──▶ 1 ──▶ 2 ──▶ 3        steps
//!     ▲                  │
//!     ╰────── home ──────╯
//! ```

use super::super::outing::Rule;
use super::super::rule::Verdict;
use super::tile::{Outlet, Tile};
use super::{Start, Terms};
use crate::flights::Ripple;
use crate::metric::{Metric, Point};
use crate::plan::path_through;
use crate::solvers::cheapest::{AirMeter, strongest};
use crate::{Coord, LimitedBy};

#[derive(Clone, Copy)]
pub(super) struct Step {
    /// How many vertices the way out has, up to here.
    pub vertices: usize,
    /// Its length, from the foot.
    pub flown: f64,
    /// How many marks the round had seen before this step.
    pub seen_before: usize,
}

#[derive(Default)]
pub(super) struct Track {
    /// From a foot of the site.
    pub way: Vec<u32>,
    pub steps: Vec<Step>,
}

/// A sortie that is allowed.
pub(super) struct Closed {
    pub path: Vec<Coord>,
    pub air: f64,
}

/// The rules of a site.
pub(super) struct HomeRules<'a> {
    /// Has it a radius or a link's areas?
    pub is_tethered: bool,
    /// Does a flight keep to those? That is cheap to tell.
    pub tether: &'a dyn Fn(&[Coord]) -> bool,
    pub all: Rule<'a>,
}

/// One site on its tile: the ways home, and the rules.
pub(super) struct Home<'a, M> {
    pub tile: &'a Tile<'a, M>,
    pub start: &'a Start,
    pub outlet: Outlet,
    /// Spread from the site's feet, as far as a sortie gets.
    pub ripple: &'a Ripple<'a, M>,
    rules: HomeRules<'a>,
    meter: AirMeter<'a, M>,
    /// The speed over the ground into the strongest wind, as a share of the airspeed.
    pub slowest: f64,
}

impl Track {
    pub fn flown(&self) -> f64 {
        self.steps.last().map_or(0.0, |step| step.flown)
    }

    pub fn keep_steps(&mut self, count: usize) {
        self.steps.truncate(count);
        self.way.truncate(self.steps.last().map_or(0, |step| step.vertices));
    }
}

impl<'a, M: Metric> Home<'a, M> {
    pub fn new(
        tile: &'a Tile<'a, M>,
        (start, outlet): (&'a Start, Outlet),
        ripple: &'a Ripple<'a, M>,
        rules: HomeRules<'a>,
        terms: &'a Terms<'a>,
    ) -> Self {
        let winds = &terms.limits.options.tender.winds;
        let meter = AirMeter::new(tile.seaboard.metric, winds);
        Self { tile, start, outlet, ripple, rules, meter, slowest: 1.0 - strongest(winds) }
    }

    /// What is left of `air` for sure, after the rounding of a sortie's length. A headwind stretches that too.
    pub fn safe(&self, air: f64) -> f64 {
        let metric = &self.tile.seaboard.metric;
        let size = air.min(1e3 * (self.start.point.norm() + self.tile.seaboard.size()));
        air - (8.0 * metric.noise(self.start.point.norm() + size) + metric.drift(size) * size) / self.slowest
    }

    pub fn is_tethered(&self) -> bool {
        self.rules.is_tethered
    }

    /// The site, and then these vertices. A site on the flight line stands for its foot.
    fn after_site(&self, vertices: impl Iterator<Item = u32>) -> Vec<(Coord, Point)> {
        let site = (self.start.coord, self.start.point);
        let vertex = |vertex: u32| match self.outlet.approach == 0.0 && self.outlet.feet.contains(&vertex) {
            true => site,
            false => (self.tile.coords[vertex as usize], self.tile.point(vertex)),
        };
        [site].into_iter().chain(vertices.map(vertex)).collect()
    }

    /// The air that the shortest flight to `vertex` takes in the worst wind, if it goes straight on to `end`.
    pub fn air_to(&mut self, vertex: u32, end: Point) -> f64 {
        let flight = self.after_site(self.ripple.way_to(vertex).into_iter());
        self.meter.longest(flight.into_iter().map(|vertex| vertex.1).chain([end]))[0]
    }

    /// Does the shortest flight to `vertex` keep to the radio and the link's areas?
    pub fn is_linked(&self, vertex: u32) -> bool {
        !self.is_tethered() || {
            let flight = self.after_site(self.ripple.way_to(vertex).into_iter());
            let path = path_through(flight.into_iter().map(|vertex| vertex.0));
            path[0] == path[1] || (self.rules.tether)(&path)
        }
    }

    /// Does the flight through these vertices keep to them? There may be only one.
    pub fn keeps_link(&self, way: &[u32]) -> bool {
        let mut path: Vec<Coord> = way.iter().map(|&vertex| self.tile.coords[vertex as usize]).collect();
        path.dedup();
        (self.rules.tether)(&path)
    }

    /// The sortie that flies out along `way`, or what forbids it and the air that it takes. It comes home by the shortest
    /// flight, or else along its own track. Unless it `is_final`, the host's rule is not asked.
    pub fn close(&mut self, way: &[u32], air: f64, is_final: bool) -> Result<Closed, (LimitedBy, f64)> {
        let Some((&turn, before)) = way.split_last() else { return Err((LimitedBy::Range, 0.0)) };
        if !self.ripple.distance(turn).is_finite() {
            return Err((LimitedBy::Range, 0.0));
        }
        let shortest = self.after_site(before.iter().copied().chain(self.ripple.back_from(turn)));
        self.judge(shortest, air, is_final).or_else(|refusal| {
            if refusal.0 == LimitedBy::Range {
                return Err(refusal);
            }
            let retraced = self.after_site(before.iter().chain(way.iter().rev()).copied());
            self.judge(retraced, air, is_final).or(Err(refusal))
        })
    }

    fn judge(
        &mut self,
        mut vertices: Vec<(Coord, Point)>,
        most: f64,
        is_final: bool,
    ) -> Result<Closed, (LimitedBy, f64)> {
        vertices.push(vertices[0]);
        let air = self.meter.longest(vertices.iter().map(|vertex| vertex.1))[0];
        if air > self.safe(most) {
            return Err((LimitedBy::Range, air));
        }
        let path = path_through(vertices.into_iter().map(|vertex| vertex.0));
        if !is_final {
            let is_held = path[0] == path[1] || (self.rules.tether)(&path);
            return if is_held { Ok(Closed { path, air }) } else { Err((LimitedBy::Radio, air)) };
        }
        match (self.rules.all)(&path) {
            Verdict::Allowed { extra_air } if air + extra_air <= self.safe(self.tile.seaboard.settings.range) => {
                Ok(Closed { path, air })
            }
            Verdict::Allowed { .. } => Err((LimitedBy::Range, air)),
            Verdict::Forbidden(cause) => Err((cause, air)),
        }
    }
}
