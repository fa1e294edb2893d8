//! What a sortie must keep to besides its air: the reach of its radio, and a rule that the host gives for its site.

use crate::error::{Error, Result};
use crate::line::Trace;
use crate::metric::Metric;
use crate::survey::Areas;
use crate::{Coord, LimitedBy};
use std::cell::{OnceCell, RefCell};

/// What a [`SortieRule`] says of a sortie.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    /// `extra_air`, as for a climb, counts against the range in a calm and in each wind. It takes no time.
    Allowed {
        extra_air: f64,
    },
    Forbidden(LimitedBy),
}

/// Judges the sorties of one site. It is asked only about those that keep to the range, the radio and the link's areas.
pub trait SortieRule {
    /// `path` starts and ends at the site. An error ends the survey.
    fn judge(&mut self, path: &[Coord]) -> Result<Verdict>;
}

/// A host's rules for the sites of a survey. Every sortie and early turn that is stored has passed its site's rule.
pub trait SiteRules {
    /// Called when a site has its first sortie to be judged, and once more if its round then crosses the water.
    /// Only one rule lives at a time.
    fn rule_for(&self, subscript: i32, site: Coord) -> Result<Box<dyn SortieRule + '_>>;
}

/// A radius round the site and an area with a link, each if it is given.
pub(super) struct Tether<'i, M> {
    pub metric: M,
    pub site: Coord,
    pub radius: Option<f64>,
    pub areas: Option<Areas<'i, M>>,
}

impl<M: Metric> Tether<'_, M> {
    /// Does all of this flight keep to it?
    pub fn holds(&self, path: &[Coord]) -> bool {
        let metric = &self.metric;
        // A disc is convex, so a path is inside it if its vertices are.
        let is_too_far = |radius: f64| {
            let site = metric.point(self.site);
            path.iter().any(|&coord| metric.distance(site, metric.point(coord)) > radius)
        };
        let leaves = |areas: &Areas<M>| {
            if let &[point] = path {
                return !areas.holds(point);
            }
            let trace = Trace::new(*metric, path);
            areas.parts_of(&trace) != [[0.0, trace.length()]]
        };
        !(self.radius.is_some_and(is_too_far) || self.areas.as_ref().is_some_and(leaves))
    }
}

/// All rules of one site, the cheap one first.
pub(super) struct Referee<'a, M> {
    pub tether: Tether<'a, M>,
    subscript: i32,
    rules: Option<&'a dyn SiteRules>,
    rule: RefCell<Option<Box<dyn SortieRule + 'a>>>,
    failure: OnceCell<Error>,
}

impl<'a, M: Metric> Referee<'a, M> {
    pub fn new(tether: Tether<'a, M>, subscript: i32, rules: Option<&'a dyn SiteRules>) -> Self {
        Self { tether, subscript, rules, rule: RefCell::new(None), failure: OnceCell::new() }
    }

    /// Once the host's rule has failed, all is forbidden. That ends the round soon, and [`Self::finish`] has the error.
    pub fn verdict(&self, path: &[Coord]) -> Verdict {
        if !self.tether.holds(path) {
            return Verdict::Forbidden(LimitedBy::Radio);
        }
        let Some(rules) = self.rules else { return Verdict::Allowed { extra_air: 0.0 } };
        if self.failure.get().is_none() {
            match self.ask(rules, path) {
                Ok(verdict) => return verdict,
                Err(error) => drop(self.failure.set(error)),
            }
        }
        Verdict::Forbidden(LimitedBy::Obstacle)
    }

    fn ask(&self, rules: &'a dyn SiteRules, path: &[Coord]) -> Result<Verdict> {
        match &mut *self.rule.borrow_mut() {
            Some(rule) => rule.judge(path),
            none => none.insert(rules.rule_for(self.subscript, self.tether.site)?).judge(path),
        }
    }

    pub fn finish(&mut self) -> Result<()> {
        self.failure.take().map_or(Ok(()), Err)
    }
}
