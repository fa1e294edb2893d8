//! How a sortie finds its way: step by step, to where it sees the most new shore for its air, while the way home fits.
//!
//! A step is a *dash* to a post nearby. Where no dash pays, it is a *leap* to the best of all posts that the site gets to.
//! A step outward is charged for part of the longer way home, so the nearest shore comes first.
//!
//! ```text
//!   site ─▶ p ─▶ p ─▶ p ═══════════▶ p ─▶ p        ─▶  a dash    ═▶  a leap past shore that is seen already
//!     ▲                                   │
//!     ╰─────────────── home ──────────────╯
//! ```

use super::dashes::{Pilot, mask_of};
use super::detours::Detours;
use super::ledger::Ledger;
use super::track::{Closed, Home, Step, Track};
use crate::metric::Metric;
use crate::water::mesh::NONE;
use crate::{Coord, LimitedBy, interrupt};

/// A step is charged this share of what it adds to the way home, and this share of a stride.
const HOME_SHARE: f64 = 0.5;
const STEP_COST: f64 = 0.3;
/// A dash that sees this much shore for each length flown is taken without a look at the leaps.
const GOOD_DASH: f64 = 0.4;
/// A leap is taken to be worth this many times what its post shows, since more mostly lies beyond.
const LEAP_PROMISE: f64 = 2.0;
/// A sortie that the host's rule cuts short tries another way this often.
const RETRIES: i32 = 3;
/// Scores that agree to about this many bits are equal, so that rounding does not choose between mirror images.
const SCORE_BITS: u32 = 24;

/// A post that the site gets to.
pub(super) struct Target {
    pub post: u32,
    /// The length of the shortest flight from the site's foot.
    pub home: f64,
    /// What keeps sorties from leaping there.
    pub barred_by: Option<LimitedBy>,
    /// It shows nothing new, or a leap there has seen nothing.
    is_spent: bool,
}

pub(super) struct Voyage<'a, 'p, M> {
    pub home: Home<'a, M>,
    pilot: &'a mut Pilot<'p, M>,
    pub ledger: Ledger<'a>,
    /// In the order of their posts.
    pub targets: Vec<Target>,
    detours: Detours,
    pub track: Track,
    air: f64,
    /// The longest sortie, between its feet, that is still worth a try. It shrinks as winds turn out to stretch it.
    longest: f64,
}

fn rank(score: f64) -> u64 {
    // Scores are often round numbers, and those must not lie on the edge between two ranks.
    (score * std::f64::consts::E).to_bits() >> (52 - SCORE_BITS)
}

impl<'a, 'p, M: Metric> Voyage<'a, 'p, M> {
    pub fn new(home: Home<'a, M>, pilot: &'a mut Pilot<'p, M>, ledger: Ledger<'a>) -> Self {
        let target = |vertex: u32| {
            let post = Some(home.tile.post_at[vertex as usize]).filter(|&post| post != NONE)?;
            let barred_by = (!home.is_linked(vertex)).then_some(LimitedBy::Radio);
            Some(Target { post, home: home.ripple.distance(vertex), barred_by, is_spent: false })
        };
        let mut targets: Vec<Target> = home.ripple.reached().filter_map(target).collect();
        targets.sort_unstable_by_key(|target| target.post);
        let unlinked = targets.iter().filter(|target| target.barred_by.is_some()).map(|target| target.post);
        let detours = Detours::new(&home, pilot, &unlinked.collect::<Vec<_>>());
        Self { home, pilot, ledger, targets, detours, track: Track::default(), air: 0.0, longest: 0.0 }
    }

    /// The best sortie that takes at most `air`, and starts through the corners of `lead`. [`Self::track`] is its way out.
    pub fn fly(&mut self, lead: &[Coord], air: f64) -> Option<Closed> {
        self.track = Track::default();
        self.air = air;
        self.longest = air - 2.0 * self.home.outlet.approach;
        self.targets.iter_mut().for_each(|target| target.is_spent = false);
        self.follow(lead);
        let mut led = self.track.steps.len();
        let mut best = (0, None);
        for retry in 0..=RETRIES {
            while self.step() {}
            while self.track.steps.len() > led
                && self.track.steps.last().is_some_and(|step| step.seen_before == self.ledger.count())
            {
                self.go_back(self.track.steps.len() - 1);
            }
            let Some((cause, vertex)) = self.cut_to_rule(&mut best) else { break };
            led = best.0;
            if cause == LimitedBy::Range {
                break;
            }
            let tile = self.home.tile;
            let radius = tile.seaboard.stride * 2_f64.powi(retry);
            let is_near = |target: &&mut Target| {
                (tile.point(tile.posts[target.post as usize].vertex) - tile.point(vertex)).norm() <= radius
            };
            self.targets.iter_mut().filter(is_near).for_each(|target| target.barred_by = Some(cause));
        }
        best.1
    }

    /// Goes back to the last step after which the sortie passes every rule. `best` has the most steps that are known
    /// to pass. Gives what forbids the next step, and its vertex.
    fn cut_to_rule(&mut self, best: &mut (usize, Option<Closed>)) -> Option<(LimitedBy, u32)> {
        let mut refusal = None;
        let mut refused = self.track.steps.len() + 1;
        let mut tried = self.track.steps.len();
        while best.0 + 1 < refused {
            let way = &self.track.way[..self.track.steps[tried - 1].vertices];
            match self.home.close(way, self.air, true) {
                Ok(closed) => *best = (tried, Some(closed)),
                Err((cause, _)) => (refused, refusal) = (tried, Some((cause, way[way.len() - 1]))),
            }
            tried = best.0.midpoint(refused);
        }
        self.go_back(best.0);
        refusal
    }

    fn go_back(&mut self, steps: usize) {
        if let Some(step) = self.track.steps.get(steps) {
            self.ledger.go_back(step.seen_before);
        }
        self.track.keep_steps(steps);
    }

    /// Flies through those of `corners` that lie in open water, for as long as the way home fits.
    fn follow(&mut self, corners: &[Coord]) {
        let tile = self.home.tile;
        for &corner in corners {
            let home = |vertex: &u32| self.home.ripple.distance(*vertex);
            let goals: Vec<u32> =
                tile.vertices_at(corner).iter().copied().filter(|goal| home(goal).is_finite()).collect();
            let Some(nearest) = goals.iter().min_by(|a, b| home(a).total_cmp(&home(b))) else { continue };
            let way = match self.track.way.last() {
                Some(&at) => self.pilot.flight(at, &goals, self.longest - self.track.flown()),
                None => Some(self.home.ripple.way_to(*nearest)),
            };
            let Some(way) = way else { continue };
            for &vertex in &way {
                if !self.take(&[vertex]) {
                    return;
                }
                self.look_back();
            }
        }
    }

    /// Adds a step along `way`, if the sortie can then still come home.
    fn take(&mut self, way: &[u32]) -> bool {
        let tile = self.home.tile;
        let before = self.track.way.len();
        self.track.way.extend(way);
        let pieces = self.track.way[before.saturating_sub(1)..].windows(2);
        let length = |ends: &[u32]| tile.seaboard.metric.distance(tile.point(ends[0]), tile.point(ends[1]));
        let flown = self.track.flown() + pieces.map(length).sum::<f64>();
        let calm = flown + self.home.ripple.distance(self.track.way[self.track.way.len() - 1]);
        let approaches = 2.0 * self.home.outlet.approach;
        let is_surely_short = (calm + approaches) / self.home.slowest < 0.999 * self.air;
        if (!is_surely_short || self.home.is_tethered())
            && let Err((cause, air)) = self.home.close(&self.track.way, self.air, false)
        {
            if cause == LimitedBy::Range && air > self.air {
                self.longest = self.longest.min((calm + approaches) * self.air / air - approaches);
            }
            self.track.way.truncate(before);
            return false;
        }
        self.track.steps.push(Step { vertices: self.track.way.len(), flown, seen_before: self.ledger.count() });
        true
    }

    /// Enters what the last step sees in the ledger.
    fn look_back(&mut self) {
        let tile = self.home.tile;
        let Track { way, steps } = &self.track;
        let first = steps.len().checked_sub(2).map_or(0, |before| steps[before].vertices - 1);
        for index in (first + 1).min(way.len() - 1)..way.len() {
            let piece = [way[index.saturating_sub(1)], way[index]].map(|end| tile.point(end));
            tile.marks.near(piece, tile.marks.aim, |mark| self.ledger.see(mark));
        }
    }

    /// The new shore for each length that a flight of `length` is charged, if it ends this far from `home`.
    fn score(&self, value: f64, length: f64, home: f64) -> f64 {
        let home_before = self.track.way.last().map_or(0.0, |&at| self.home.ripple.distance(at));
        value / (length + HOME_SHARE * (home - home_before) + STEP_COST * self.home.tile.seaboard.stride)
    }

    /// Takes the best step that fits. False if none sees more.
    fn step(&mut self) -> bool {
        interrupt::check();
        let Some(&at) = self.track.way.last() else { return self.leap(0.0) || self.detour() };
        let tile = self.home.tile;
        let dashes = self.pilot.dashes_from(at);
        let lacking = mask_of(&dashes.marks, |mark| self.ledger.lacks(mark));
        let mut new = Vec::new();
        let mut offers = Vec::new();
        for dash in &dashes.all {
            let home = self.home.ripple.distance(tile.posts[dash.post as usize].vertex);
            if self.track.flown() + dash.length + home <= self.longest {
                dashes.common([&dash.sees, &lacking], &mut new);
                offers
                    .extend((!new.is_empty()).then(|| (self.score(self.ledger.value(&new), dash.length, home), dash)));
            }
        }
        offers.sort_by_key(|offer| std::cmp::Reverse(rank(offer.0)));
        let mut has_looked_far = false;
        for (score, dash) in offers {
            if self.is_barred_by_rule(dash.post) {
                continue;
            }
            if score < GOOD_DASH && !std::mem::replace(&mut has_looked_far, true) && self.leap(score) {
                return true;
            }
            if self.take(&dash.way) {
                dashes.common([&dash.sees, &lacking], &mut new);
                new.iter().for_each(|&mark| self.ledger.see(mark));
                return true;
            }
        }
        self.leap(0.0)
    }

    /// Starts the sortie with the shortest detour that fits and shows new shore. False if there is none.
    fn detour(&mut self) -> bool {
        while let Some((post, length)) = self.detours.untried.pop().filter(|detour| detour.1 <= self.longest) {
            let tile = self.home.tile;
            let home = self.home.ripple.distance(tile.posts[post as usize].vertex);
            if length + home <= self.longest
                && tile.shown_by(post).iter().any(|&mark| self.ledger.lacks(mark))
                && self.take(&self.detours.way_to(&self.home, post))
            {
                self.look_back();
                return true;
            }
        }
        false
    }

    /// A post that only the shortest flight leaves the link to get to may still be dashed to.
    fn is_barred_by_rule(&self, post: u32) -> bool {
        let target = self.targets.binary_search_by_key(&post, |target| target.post).ok();
        target.is_some_and(|index| self.targets[index].barred_by.is_some())
            && self.home.is_linked(self.home.tile.posts[post as usize].vertex)
    }

    /// Takes the best leap that fits and scores more than `least`. False if there is none.
    ///
    /// Until a wave has got to a post, the length of the leap is only bounded. So the wave grows until the best is sure.
    fn leap(&mut self, least: f64) -> bool {
        let tile = self.home.tile;
        let at = self.track.way.last().copied();
        let left = self.longest - self.track.flown();
        let mut offers = self.leap_offers(at, left);
        let mut flooded = if at.is_some() { 0.0 } else { f64::INFINITY };
        loop {
            interrupt::check();
            let score =
                |&(target, value, length): &(usize, f64, f64)| self.score(value, length, self.targets[target].home);
            offers.retain(|offer| {
                offer.2 + self.targets[offer.0].home <= self.longest - self.track.flown() && score(offer) > least
            });
            let Some(best) = (0..offers.len()).rev().max_by_key(|&index| rank(score(&offers[index]))) else {
                return false;
            };
            let (target, _, length) = offers[best];
            let vertex = |target: usize| tile.posts[self.targets[target].post as usize].vertex;
            if let Some(at) = at.filter(|_| length >= flooded) {
                flooded = 1.25 * length + 0.5 * tile.seaboard.stride;
                self.pilot.ripple.spread(&[at], flooded, None);
                for (target, _, length) in &mut offers {
                    let distance = self.pilot.ripple.distance(vertex(*target));
                    *length = if distance.is_finite() { distance } else { length.max(flooded) };
                }
                continue;
            }
            let way = match at {
                Some(_) => self.pilot.ripple.way_to(vertex(target)).split_off(1),
                None => self.home.ripple.way_to(vertex(target)),
            };
            offers.remove(best);
            self.targets[target].is_spent = true;
            if self.take(&way) {
                self.look_back();
                return true;
            }
        }
    }

    /// For each target that may be in reach and shows new shore: its index, its value, and the least length of a leap there.
    fn leap_offers(&mut self, at: Option<u32>, left: f64) -> Vec<(usize, f64, f64)> {
        let tile = self.home.tile;
        let mut offers = Vec::new();
        let mut new = Vec::new();
        for (index, target) in self.targets.iter_mut().enumerate() {
            let vertex = tile.posts[target.post as usize].vertex;
            if target.is_spent || target.barred_by.is_some() || at == Some(vertex) {
                continue;
            }
            let length = at.map_or(target.home, |at| {
                (tile.point(at) - tile.point(vertex)).norm().max((target.home - self.home.ripple.distance(at)).abs())
            });
            if length + target.home <= left {
                new.clear();
                new.extend(tile.shown_by(target.post).iter().filter(|&&mark| self.ledger.lacks(mark)));
                target.is_spent = new.is_empty();
                offers.extend((!new.is_empty()).then(|| (index, LEAP_PROMISE * self.ledger.value(&new), length)));
            }
        }
        offers
    }
}
