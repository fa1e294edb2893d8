//! The round of one site across the water: its leads first, each flown on while its air lasts, and then free sorties.
//!
//! A lead replaces the site's own sortie only if it loses none of that one's shore, and adds some. Where other shores are
//! near, the site's own sortie is never used. Air is held back for the leads that are still to come:
//!
//! ```text
//!   air of the round    ├── lead 1 ──┼── flown on ──┼── held for lead 2 ──┤
//! ```

use super::super::beach::Missed;
use super::super::outing::{EARLY_TURNS, early_turn};
use super::dashes::Pilot;
use super::ledger::Ledger;
use super::track::{Closed, Home};
use super::voyage::Voyage;
use super::{Start, Terms};
use crate::metric::Metric;
use crate::solvers::patrol::view::View;
use crate::{Coord, EarlyTurn, LimitedBy, Run, Runs, Sortie};

/// An end of a run costs this share of a stride.
const END_COST: f64 = 0.25;
/// A round ends once this many free sorties have come to nothing.
const MOST_FAILURES: usize = 2;

pub(super) struct Rover<'a, 'p, M> {
    voyage: Voyage<'a, 'p, M>,
    terms: &'a Terms<'a>,
    in_time: Option<Runs>,
    sorties: Vec<Sortie>,
    watched: Runs,
    /// The most sorties, and the air that is left for those to come.
    count: usize,
    air: f64,
}

impl<'a, 'p, M: Metric> Rover<'a, 'p, M> {
    pub fn new(mut home: Home<'a, M>, pilot: &'a mut Pilot<'p, M>, terms: &'a Terms<'a>) -> Self {
        let tile = home.tile;
        let in_time = terms.limits.response_air.map(|air| home.in_time(air).intersection(&terms.promises.open));
        let is_wanted = |mark: u32| {
            in_time.as_ref().is_none_or(|in_time| !tile.marks.cells([mark]).intersection(in_time).is_empty())
        };
        let ledger = Ledger::new(&tile.marks, is_wanted, END_COST * tile.seaboard.stride);
        let (count, air) = terms.limits.fullest_round(home.start.leads.len());
        let voyage = Voyage::new(home, pilot, ledger);
        Self { voyage, terms, in_time, sorties: Vec::new(), watched: Runs::default(), count, air }
    }

    /// The sorties, and what kept them from more shore. None if the site's round along its own shore is as good.
    pub fn round(mut self, missed: &mut Missed) -> Option<(Vec<Sortie>, Vec<LimitedBy>)> {
        let start: &Start = self.voyage.home.start;
        let range = self.voyage.home.tile.seaboard.settings.range;
        let precision = self.terms.limits.precision();
        for (index, lead) in start.leads.iter().enumerate() {
            let rounding = range - self.voyage.home.safe(range);
            let reserved: f64 = start.leads[index + 1..].iter().map(|later| later.air + 2.0 * rounding).sum();
            let own = Some(&start.sorties[lead.sortie]).filter(|_| !start.has_company);
            let seen_before = self.voyage.ledger.count();
            let flown = match own {
                Some(_) if lead.is_spent => None,
                _ => self.sortie(&lead.outward, range.min(self.air - reserved)),
            };
            let is_as_good = |(sortie, _): &(Sortie, f64)| {
                own.is_none_or(|own| {
                    own.runs.without(&sortie.runs).length() <= 0.5 * precision
                        && sortie.runs.without(&own.runs).without(&self.watched).length() > precision
                })
            };
            let chosen = flown.filter(is_as_good).or(own.map(|own| (own.clone(), lead.air)));
            self.voyage.ledger.go_back(seen_before);
            chosen.into_iter().for_each(|(sortie, air)| self.add(sortie, air));
        }
        let mut failures = 0;
        while self.sorties.len() < self.count && failures < MOST_FAILURES {
            match self.sortie(&[], range.min(self.air)) {
                Some((sortie, air)) => self.add(sortie, air),
                None => failures += 1,
            }
        }
        let limited_by = self.limited_by(missed);
        let own: Runs = start.sorties.iter().flat_map(|sortie| sortie.runs.iter()).collect();
        (start.has_company || self.watched.length() > own.length() + precision).then_some((self.sorties, limited_by))
    }

    /// The next sortie and its air, if it adds to the round.
    fn sortie(&mut self, lead: &[Coord], air: f64) -> Option<(Sortie, f64)> {
        let whole = self.voyage.fly(lead, air)?;
        let runs = self.watched_by(&whole.path);
        let least = if self.sorties.is_empty() { 0.0 } else { self.terms.limits.precision() };
        (runs.without(&self.watched).length() > least).then(|| {
            let early_turns = self.early_turns(&whole);
            (Sortie { path: whole.path, runs, early_turns }, whole.air)
        })
    }

    fn add(&mut self, sortie: Sortie, air: f64) {
        let tile = self.voyage.home.tile;
        for ends in sortie.path.windows(2) {
            let piece = [ends[0], ends[1]].map(|end| tile.seaboard.metric.point(end));
            tile.marks.near(piece, tile.marks.aim, |mark| self.voyage.ledger.see(mark));
        }
        self.watched = self.watched.union(&sortie.runs);
        self.air -= air;
        self.sorties.push(sortie);
    }

    /// All the shore that `path` sees and that counts.
    fn watched_by(&self, path: &[Coord]) -> Runs {
        let tile = self.voyage.home.tile;
        let seaboard = tile.seaboard;
        let metric = &seaboard.metric;
        let mut is_near = vec![false; tile.marks.all.len()];
        for ends in path.windows(2) {
            let piece = [ends[0], ends[1]].map(|end| metric.point(end));
            let radius =
                seaboard.sight + 0.25 * seaboard.stride + metric.bulge(metric.squared_chord(piece[0], piece[1]));
            tile.marks.near(piece, radius, |mark| is_near[mark as usize] = true);
        }
        let near = tile.marks.cells((0..).zip(is_near).filter(|mark| mark.1).map(|mark| mark.0));
        let wanted = near.intersection(&self.terms.promises.promised);
        let wanted = self.in_time.as_ref().map(|in_time| wanted.intersection(in_time)).unwrap_or(wanted);
        let view = View::new(*metric, [path].into_iter(), seaboard.sight);
        let seen = |run: Run| {
            let parts = view.seen(&seaboard.shores.traces[run.shore], [run.from, run.to]);
            parts.into_iter().map(move |part| Run::on(run.shore, part))
        };
        wanted.iter().flat_map(seen).collect()
    }

    /// The ways to cut the voyage's last sortie short, from the latest to the earliest.
    fn early_turns(&mut self, whole: &Closed) -> Vec<EarlyTurn> {
        let Voyage { home, track, .. } = &mut self.voyage;
        let first = track.steps[0].flown;
        let mut later = track.steps.len() - 1;
        let mut turns = Vec::new();
        for share in (1..EARLY_TURNS).rev().map(|step| step as f64 / EARLY_TURNS as f64) {
            let index = track.steps.partition_point(|step| step.flown <= first + share * (track.flown() - first)) - 1;
            if index < std::mem::replace(&mut later, index)
                && let Ok(early) = home.close(&track.way[..track.steps[index].vertices], f64::MAX, true)
                && early.air <= whole.air
            {
                turns.push(early_turn(&whole.path, &early.path));
            }
        }
        turns
    }

    /// Why each mark that a post shows is not seen. The shore that the link or the time to respond costs is added to `missed`.
    fn limited_by(&self, missed: &mut Missed) -> Vec<LimitedBy> {
        let Voyage { home, ledger, targets, .. } = &self.voyage;
        let tile = home.tile;
        let seaboard = tile.seaboard;
        let half_range = 0.5 * seaboard.settings.range;
        let near = tile.marks.around(home.start.point, half_range + seaboard.sight);
        let mut shores: Vec<usize> = near.iter().map(|&mark| tile.marks[mark].cell.shore).collect();
        shores.dedup();
        let whole = |shore: usize| Run::on(shore, [0.0, f64::INFINITY]);
        let unseen = shores
            .into_iter()
            .map(whole)
            .collect::<Runs>()
            .intersection(&self.terms.promises.promised)
            .without(&self.watched);
        if unseen.is_empty() && !self.sorties.is_empty() {
            return Vec::new();
        }
        let limits = self.terms.limits;
        let is_full = self.sorties.len() == self.count;
        let full = match is_full {
            true => Some(limits.cause_when_full(self.count)),
            false => (self.air < seaboard.settings.range).then_some(LimitedBy::Revisit),
        };
        let own = home.start.limited_by.iter().copied();
        let still_holds = |cause: &LimitedBy| match cause {
            LimitedBy::Sorties => is_full && !home.start.has_company,
            LimitedBy::Revisit => !home.start.has_company,
            _ => true,
        };
        let mut all: Vec<LimitedBy> = own.filter(still_holds).collect();
        let mut unlinked = Vec::new();
        let mut in_range = Vec::new();
        for target in targets {
            let shown = tile.shown_by(target.post);
            let is_in_range = home.outlet.approach + target.home <= half_range * home.slowest.sqrt();
            in_range.extend(shown.iter().filter(|_| is_in_range && self.in_time.is_some()));
            if shown.iter().any(|&mark| ledger.lacks(mark)) {
                let cause = if is_in_range { target.barred_by.or(full) } else { Some(LimitedBy::Range) };
                unlinked.extend(shown.iter().filter(|_| cause == Some(LimitedBy::Radio)));
                all.extend(cause.filter(|cause| !all.contains(cause)));
            }
        }
        missed.radio.extend(tile.marks.cells(unlinked).intersection(&unseen).iter());
        if let Some(in_time) = &self.in_time {
            let late = tile
                .marks
                .cells(in_range)
                .intersection(&self.terms.promises.open)
                .intersection(&unseen)
                .without(in_time);
            all.extend((!late.is_empty()).then_some(LimitedBy::Response));
            missed.response.extend(late.iter());
        }
        if all.is_empty() {
            let is_far = |&mark: &u32| (tile.marks[mark].point - home.start.point).norm() > half_range * home.slowest;
            let is_hidden = near.iter().any(|mark| ledger.lacks(*mark) && !is_far(mark));
            all.push(if is_hidden || targets.is_empty() { LimitedBy::Obstacle } else { LimitedBy::Range });
        }
        all.sort_unstable();
        all.dedup();
        all
    }
}
