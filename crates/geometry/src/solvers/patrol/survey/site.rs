//! The round of one site along its own shore.
//!
//! A site looks along the line in two *directions* from each of its places there. Each sortie carries one direction on
//! from where the last one turned. All directions get a sortie before any gets another, unless it would watch little.
//!
//! ```text
//!   ◀── 4 ──┼◀──── 2 ───── site ───── 1 ────▶┼── 3 ──▶
//! ```
//!
//! Sorties 3 and 4 spend air on the way to where 1 and 2 turned, so they add less shore.

use super::beach::{Beach, Missed};
use super::crossing::{Lead, Pin};
use super::limits::RoundLimits;
use super::outing::{AllowedSortie, Errand, Rule, Waterway, WayOut};
use crate::metric::Metric;
use crate::shore::position::Position;
use crate::solvers::patrol::pads::Pad;
use crate::solvers::patrol::way::Way;
use crate::{LimitedBy, Runs, Sortie};
use foldhash::HashMap;
use std::rc::Rc;

/// A sortie watches little if it adds less than this share of the range.
const LITTLE: f64 = 0.1;

/// A site's round along its own shore.
pub(super) struct OwnRound {
    pub sorties: Vec<Sortie>,
    pub limited_by: Vec<LimitedBy>,
    /// None if no sortie could add to it across the water.
    pub leads: Option<Vec<Lead>>,
}

struct Direction<'a> {
    basin: usize,
    /// Its first sortie, at the whole range.
    first: Errand<'a>,
    /// What stands at the errand's limit, unless the shore ends or closes there.
    limited_by: Option<LimitedBy>,
}

/// One try at a sortie.
struct Attempt<'a> {
    direction: usize,
    errand: Errand<'a>,
    flown: Option<(AllowedSortie, WayOut)>,
    runs: Runs,
    /// None if it got to the errand's limit.
    limited_by: Option<LimitedBy>,
}

impl Attempt<'_> {
    /// Is it the first in its direction?
    fn is_lead(&self) -> bool {
        self.errand.entry == self.errand.dock
    }
}

/// A round in the making.
struct Draft<'a> {
    sorties: Vec<Rc<Attempt<'a>>>,
    /// For each direction: where its next sortie would enter, how many it has, and its last attempt if that ended it.
    fronts: Vec<(Position, usize, Option<Rc<Attempt<'a>>>)>,
    watched: Runs,
}

pub(super) struct Surveyor<'a, 'w, M> {
    waterways: &'a mut [Option<Waterway<'w, M>>],
    beach: &'a Beach<'a, M>,
    limits: &'a RoundLimits<'a>,
    precision: f64,
    /// Forward and then backward from each place, so that `index ^ 1` is the opposite of a direction.
    directions: Vec<Direction<'a>>,
    /// The shore that a drone gets to in time, if that is asked.
    in_time: Option<Runs>,
    /// By their direction, entry, limit and air.
    attempts: HashMap<(usize, Position, Position, u64), Rc<Attempt<'a>>>,
}

impl<'a, 'w, M: Metric> Surveyor<'a, 'w, M> {
    /// `places` are those of the pad, each with the index of its basin.
    pub fn new(
        pad: &'a Pad,
        places: &[(usize, Position)],
        waterways: &'a mut [Option<Waterway<'w, M>>],
        (beach, limits, rule): (&'a Beach<'a, M>, &'a RoundLimits<'a>, Rule<'a>),
    ) -> Self {
        let range = limits.options.patrol.range.get();
        let precision = limits.precision();
        let mut directions = Vec::new();
        let mut in_time = Vec::new();
        for (&(index, dock), way) in places.iter().flat_map(|place| Way::BOTH.map(|way| (place, way))) {
            let Some(waterway) = &mut waterways[index] else { continue };
            let basin = waterway.basin;
            let room = basin.room_round(dock);
            let limit = basin.watchable.shrink(room).map_or(dock, |open| way.end_of(open));
            let limit = way.turn(way.turn(limit).max(way.turn(dock)));
            let is_barred = basin.window().is_some()
                && (basin.scene.line.side.is_none() || !basin.is_near(limit, way.end_of(room)));
            let mut first = Errand { pad, dock, way, entry: dock, limit, air: range, rule };
            let mut limited_by = is_barred.then_some(LimitedBy::Obstacle);
            if let Some(air) = limits.response_air {
                let spans = waterway.in_time(&first, air, precision);
                in_time.extend(
                    spans.iter().flat_map(|span| beach.between(span.first, span.last).iter().collect::<Vec<_>>()),
                );
                first.limit =
                    spans.iter().map(|&span| way.end_of(span)).max_by_key(|&end| way.turn(end)).unwrap_or(dock);
                limited_by = if basin.is_near(first.limit, limit) { limited_by } else { Some(LimitedBy::Response) };
            }
            directions.push(Direction { basin: index, first, limited_by });
        }
        let in_time = limits.response_air.map(|_| in_time.into_iter().collect());
        Self { waterways, beach, limits, precision, directions, in_time, attempts: HashMap::default() }
    }

    /// The best round. If the site `has_company`, only its leads are wanted, and it has one for each direction at most.
    pub fn round(mut self, has_company: bool, missed: &mut Missed) -> OwnRound {
        let limits = self.limits;
        let most = if has_company { self.directions.len() } else { usize::MAX };
        let mut sizes = limits.sizes.iter().map(|&(count, air)| (count.min(most), air)).take(most.max(1));
        let mut best = self.draft(sizes.next().unwrap_or_default());
        for size in sizes {
            let draft = self.draft(size);
            let is_better = draft.watched.length() > best.watched.length() + self.precision;
            let is_full = draft.sorties.len() == size.0;
            if is_better {
                best = draft;
            }
            // More sorties share less air, so once one more does not pay, none will.
            if !is_better || !is_full {
                break;
            }
        }
        let limited_by = self.limited_by(&best, missed);
        let mut sorties = Vec::new();
        for attempt in &best.sorties {
            let Some((flown, out)) = &attempt.flown else { continue };
            missed.passed.extend(self.beach.between(attempt.errand.entry, flown.turn).iter());
            let early_turns = match has_company {
                true => Vec::new(),
                false => self.waterway(attempt.direction).early_turns(&attempt.errand, out, flown),
            };
            sorties.push(Sortie { path: flown.path.clone(), runs: attempt.runs.clone(), early_turns });
        }
        let is_spent = best.sorties.len() >= limits.fullest_round(0).0
            && best.sorties.iter().all(|attempt| attempt.is_lead() && attempt.limited_by == Some(LimitedBy::Range));
        let may_cross = !self.directions.is_empty() && (has_company || !(is_spent || limited_by.is_empty()));
        OwnRound { sorties, limited_by, leads: may_cross.then(|| self.leads(&best)) }
    }

    fn leads(&mut self, draft: &Draft<'a>) -> Vec<Lead> {
        let island = self.beach.index;
        let mut leads = Vec::new();
        for (sortie, attempt) in draft.sorties.iter().enumerate().filter(|(_, attempt)| attempt.is_lead()) {
            let Some((flown, out)) = &attempt.flown else { continue };
            let waterway = self.waterway(attempt.direction);
            let (outward, marks) = waterway.outward(&attempt.errand, out, flown.turn);
            let pins = marks.into_iter().map(|mark| Pin::on(waterway.basin.scene.line, island, mark)).collect();
            let is_spent = attempt.limited_by == Some(LimitedBy::Range);
            leads.push(Lead { sortie, outward, pins, air: flown.air, is_spent });
        }
        leads
    }

    fn waterway(&mut self, direction: usize) -> &mut Waterway<'w, M> {
        self.waterways[self.directions[direction].basin].as_mut().expect("a direction starts from a basin with sites")
    }

    /// A round of up to `count` sorties, which share some air.
    fn draft(&mut self, (count, mut air): (usize, f64)) -> Draft<'a> {
        let range = self.limits.options.patrol.range.get();
        let fronts = self.directions.iter().map(|direction| (direction.first.entry, 0, None)).collect();
        let mut draft = Draft { sorties: Vec::new(), fronts, watched: Runs::default() };
        while draft.sorties.len() < count {
            let left = count - draft.sorties.len();
            let share = range.min(air / left as f64);
            let fewest = draft.fronts.iter().filter(|front| front.2.is_none()).map(|front| front.1).min();
            let mut offers = self.offers(&mut draft, share, |sorties| Some(sorties) == fewest);
            let has_turn_for_all = offers.len() <= left && offers.iter().any(|offer| offer.1 >= LITTLE * range);
            if !offers.iter().any(|offer| offer.1 >= LITTLE * range) {
                offers = self.offers(&mut draft, share, |_| true);
            }
            // Where all will fly, the shortest goes first, and leaves the air that it does not need to the others.
            let air_of = |offer: &(Rc<Attempt>, f64)| offer.0.flown.as_ref().map_or(0.0, |flown| flown.0.air);
            let rank =
                |offer: &(Rc<Attempt>, f64)| if has_turn_for_all && share < range { air_of(offer) } else { -offer.1 };
            let Some(offer) = offers.into_iter().min_by(|a, b| rank(a).total_cmp(&rank(b))) else { break };
            air -= air_of(&offer);
            let attempt = offer.0;
            let front = &mut draft.fronts[attempt.direction];
            let turn = attempt.flown.as_ref().map_or(front.0, |flown| flown.0.turn);
            *front = (turn, front.1 + 1, attempt.limited_by.is_none().then(|| attempt.clone()));
            draft.watched = draft.watched.union(&attempt.runs);
            draft.sorties.push(attempt);
        }
        draft
    }

    /// The next sortie of each open direction whose count of sorties `is_due`, with the shore that it adds.
    /// A direction that would add nothing is closed.
    fn offers(
        &mut self,
        draft: &mut Draft<'a>,
        air: f64,
        is_due: impl Fn(usize) -> bool,
    ) -> Vec<(Rc<Attempt<'a>>, f64)> {
        let mut offers = Vec::new();
        for direction in 0..self.directions.len() {
            if draft.fronts[direction].2.is_some() || !is_due(draft.fronts[direction].1) {
                continue;
            }
            let errand = self.next_errand(draft, direction, air);
            // A limit that is not reached changes nothing, so the sortie without it may be known already.
            let unlimited = self.attempt(direction, Errand { limit: self.directions[direction].first.limit, ..errand });
            let is_beyond =
                |flown: &(AllowedSortie, WayOut)| errand.way.turn(flown.0.turn) > errand.way.turn(errand.limit);
            let attempt = if unlimited.flown.as_ref().is_some_and(is_beyond) {
                self.attempt(direction, errand)
            } else {
                unlimited
            };
            let gain = attempt.runs.without(&draft.watched).length();
            if gain > if draft.sorties.is_empty() { 0.0 } else { self.precision } {
                offers.push((attempt, gain));
            } else {
                draft.fronts[direction].2 = Some(attempt);
            }
        }
        offers
    }

    /// Round an island, a direction ends where the opposite one has got to.
    fn next_errand(&mut self, draft: &Draft, direction: usize, air: f64) -> Errand<'a> {
        let first = self.directions[direction].first;
        let way = first.way;
        let entry = draft.fronts[direction].0;
        let basin = self.waterway(direction).basin;
        let met = draft.fronts[direction ^ 1].0 + way.sign() * basin.line().lap();
        let limit = way.turn(way.turn(first.limit).min(way.turn(met)).max(way.turn(entry)));
        Errand { entry, limit, air, ..first }
    }

    fn attempt(&mut self, direction: usize, errand: Errand<'a>) -> Rc<Attempt<'a>> {
        let key = (direction, errand.entry, errand.limit, errand.air.to_bits());
        if let Some(known) = self.attempts.get(&key) {
            return known.clone();
        }
        let precision = self.precision;
        let waterway = self.waterway(direction);
        let (flown, limited_by) = match waterway.way_out(&errand) {
            _ if waterway.basin.is_near(errand.entry, errand.limit) => (None, None),
            Some(out) => {
                let (flown, limited_by) = waterway.longest(&errand, &out, precision);
                (flown.map(|flown| (flown, out)), limited_by)
            }
            None => (None, Some(LimitedBy::Range)),
        };
        let watched = flown.as_ref().map(|(flown, _)| self.beach.watched(&flown.path, errand.entry, flown.turn));
        let watched = watched.unwrap_or_default();
        let runs = self.in_time.as_ref().map(|in_time| watched.intersection(in_time)).unwrap_or(watched);
        let attempt = Rc::new(Attempt { direction, errand, flown, runs, limited_by });
        self.attempts.insert(key, attempt.clone());
        attempt
    }

    /// What ended each direction. The shore that the link or the time to respond costs is added to `missed`.
    fn limited_by(&mut self, draft: &Draft<'a>, missed: &mut Missed) -> Vec<LimitedBy> {
        if self.directions.is_empty() {
            return vec![LimitedBy::Obstacle];
        }
        let range = self.limits.options.patrol.range.get();
        let full = self.limits.cause_when_full(draft.sorties.len());
        let mut all = Vec::new();
        for direction in 0..self.directions.len() {
            let next = self.next_errand(draft, direction, range);
            let Direction { first, limited_by: at_limit, .. } = self.directions[direction];
            let closed = draft.fronts[direction].2.as_ref();
            let last = closed.or_else(|| draft.sorties.iter().rfind(|attempt| attempt.direction == direction));
            let sight = self.limits.sight;
            let waterway = self.waterway(direction);
            let basin = waterway.basin;
            if basin.is_near(next.entry, next.limit) && next.limit != first.limit {
                continue;
            }
            let cause = match last.map(|attempt| (attempt.limited_by, attempt.errand.air)) {
                Some((None, _)) => at_limit.filter(|_| last.is_some_and(|attempt| attempt.errand.limit == first.limit)),
                Some((Some(LimitedBy::Range), air)) if air < range => Some(LimitedBy::Revisit),
                Some((Some(cause), _)) => Some(cause),
                None => Some(full),
            };
            all.extend(cause);
            if cause == Some(LimitedBy::Range) {
                let is_at_obstacle = !basin.watchable.holds(next.entry.nudged(next.way.sign()));
                all.extend(is_at_obstacle.then_some(LimitedBy::Obstacle));
                all.extend((closed.is_none() && waterway.has_room(&next, sight)).then_some(full));
            }
            let room = (first.way, first.way.end_of(basin.room_round(first.dock)));
            let lost = match cause {
                Some(LimitedBy::Radio) => &mut missed.radio,
                Some(LimitedBy::Response) => &mut missed.response,
                _ => continue,
            };
            let in_range =
                waterway.farthest(first.dock, room, 0.5 * range * waterway.slowest.sqrt() - first.pad.approach, false);
            lost.extend(in_range.map(|end| self.beach.between(first.dock, end)).unwrap_or_default().iter());
        }
        // Between the runs that are reached in time, sorties pass shore that is not.
        if let Some(in_time) = &self.in_time {
            let passed = draft
                .sorties
                .iter()
                .filter_map(|attempt| Some(self.beach.between(attempt.errand.entry, attempt.flown.as_ref()?.0.turn)));
            passed.for_each(|runs| missed.response.extend(runs.without(in_time).iter()));
        }
        all.sort_unstable();
        all.dedup();
        if !draft.sorties.is_empty() && self.beach.is_all(&draft.watched) { Vec::new() } else { all }
    }
}
