//! The fewest legs from a required station, where legs may have to run backward along the shore
//! to get out of a bay.
//!
//! Round each required station grows an interval of shore. One more leg moves both of its ends to
//! the farthest sites that flights from inside it reach. Such a flight crosses the leg that spans
//! its source, so the two can be trimmed to meet: each leg adds a *tier* of at most four
//! candidate stations, and some choice of one per tier is a plan.

use super::{Failure, Frontier, Hop};
use crate::metric::Metric;
use crate::shore::position::{Position, Span};

pub(super) type Tier = Vec<Position>;

/// The frontier in both directions.
pub(super) struct Growth<'f, 'a, M> {
    forward: &'f mut Frontier<'a, M>,
    backward: Box<Frontier<'a, M>>,
    range: f64,
    /// The legs that strides took, which have no tiers. None if every leg needs one.
    skipped: Option<usize>,
}

struct Interval {
    span: Span,
    /// The shore that the last leg added at each end. Older sources reach nothing outside.
    fresh: [Span; 2],
    tiers: Vec<Tier>,
    /// Where one more leg takes the lower and the upper end.
    next: [Option<Hop>; 2],
}

impl<'f, 'a, M: Metric> Growth<'f, 'a, M> {
    /// Lends out the frontier with its mirror image, which is built on first use and then kept.
    pub fn with<T>(forward: &'f mut Frontier<'a, M>, range: f64, work: impl FnOnce(&mut Self) -> T) -> T {
        let backward = forward.mirror.take().unwrap_or_else(|| Box::new(forward.mirrored()));
        let mut growth = Self { forward, backward, range, skipped: None };
        let result = work(&mut growth);
        growth.forward.mirror = Some(growth.backward);
        result
    }

    /// The farthest hop from any of `sources` into `targets`, which lie all ahead or all behind.
    fn reach(&mut self, sources: [Span; 2], mut targets: Span, is_forward: bool) -> Option<Hop> {
        let mut best = None;
        for step in 0..2 {
            let hop = if is_forward {
                self.forward
                    .reach(sources[1 - step], targets, self.range)
                    .inspect(|hop| targets.first = hop.target.next())
            } else {
                let hop = self.backward.reach(-sources[step], -targets, self.range);
                hop.map(|hop| Hop::new(-hop.source, -hop.target)).inspect(|hop| targets.last = hop.target.previous())
            };
            best = hop.or(best);
        }
        best
    }

    fn interval(&mut self, station: Position) -> Interval {
        let nothing = Span::new(station.next(), station);
        let mut interval = Interval {
            span: Span::at(station),
            fresh: [nothing, Span::at(station)],
            tiers: vec![vec![station]],
            next: [None; 2],
        };
        self.look_ahead(&mut interval);
        interval
    }

    fn look_ahead(&mut self, interval: &mut Interval) {
        let (Span { first, last }, laps) = (interval.span, 3 * self.forward.shore().lap());
        interval.next = [
            self.reach(interval.fresh, Span::new(first - laps, first.previous()), false),
            self.reach(interval.fresh, Span::new(last.next(), last + laps), true),
        ];
    }

    fn grow(&mut self, interval: &mut Interval) {
        let hops = interval.next;
        interval.offer(hops.iter().flatten().map(|hop| hop.source));
        interval.tiers.push(hops.iter().flatten().map(|hop| hop.target).collect());
        let old = interval.span;
        interval.span =
            Span::new(hops[0].map_or(old.first, |hop| hop.target), hops[1].map_or(old.last, |hop| hop.target));
        interval.fresh =
            [Span::new(interval.span.first, old.first.previous()), Span::new(old.last.next(), interval.span.last)];
        self.look_ahead(interval);
    }

    /// Grows by a stride at both ends, if there is one of up to `most` legs that ends before `limit`.
    fn stride(&mut self, interval: &mut Interval, limit: Position, most: usize) -> Option<()> {
        let (skipped, range, [lower, upper]) = (self.skipped?, self.range, interval.fresh);
        let (Span { first, last }, laps) = (interval.span, 3 * self.forward.shore().lap());
        let mut ahead = self.forward.longest_stride(upper, limit, range, most)?;
        // An end that is stuck stays where it is. Neither end may be passed from the shore that the other one gains.
        let mut fresh = lower;
        if !lower.is_empty() {
            let behind = self.backward.longest_stride(-lower, -first + laps, range, ahead.hops)?;
            self.forward.advance(-behind.sources, last, range).is_none().then_some(())?;
            (fresh, ahead) = (-behind.fresh, self.forward.stride(upper, behind.hops, range));
        }
        self.backward.advance(-ahead.sources, -first, range).is_none().then_some(())?;
        interval.span = Span::new(first.min(fresh.first), ahead.fresh.last);
        (interval.fresh, self.skipped) = ([fresh, ahead.fresh], Some(skipped + ahead.hops));
        self.look_ahead(interval);
        Some(())
    }

    /// The number of legs in [`Self::link`], found by strides.
    pub fn count_link(&mut self, from: Position, to: Position, most: usize) -> Result<usize, Failure> {
        self.skipped = Some(0);
        let tiers = self.link(from, to, most)?;
        Ok(tiers.len() - 1 + self.skipped.take().unwrap_or(0))
    }

    /// The tiers of the fewest legs from one required station on to the next.
    pub fn link(&mut self, from: Position, to: Position, most: usize) -> Result<Vec<Tier>, Failure> {
        let (mut behind, mut ahead) = (self.interval(from), self.interval(to));
        let middle = loop {
            let legs = behind.tiers.len() + ahead.tiers.len() - 1 + self.skipped.unwrap_or(0);
            let spare = most.checked_sub(legs).ok_or(Failure::TooMany)?;
            if self.stride(&mut behind, ahead.span.first, spare).is_some() {
                continue;
            }
            let onward = behind.next[1].filter(|hop| hop.target >= ahead.span.first);
            let back = ahead.next[0].filter(|hop| hop.target <= behind.span.last);
            if let Some(join) = onward.and_then(|_| self.reach(behind.fresh, ahead.span, true)) {
                behind.offer([join.source]);
                ahead.offer([join.target]);
                break None;
            }
            match (onward, back) {
                (None, _) if behind.can_grow() => self.grow(&mut behind),
                (_, None) if ahead.can_grow() => self.grow(&mut ahead),
                // Each would jump over the other, so the two flights cross.
                (Some(onward), Some(back)) => {
                    behind.offer([onward.source]);
                    ahead.offer([back.source]);
                    break Some(vec![onward.target, back.target]);
                }
                (None, _) => return Err(Failure::Stuck(behind.span.last)),
                (_, None) => return Err(Failure::Stuck(ahead.span.first.previous())),
            }
        };
        Ok(behind.tiers.into_iter().chain(middle).chain(ahead.tiers.into_iter().rev()).collect())
    }

    /// The tiers of the fewest legs from a required station to any site at or beyond `goal`.
    pub fn lead(&mut self, station: Position, goal: Position, most: usize) -> Result<Vec<Tier>, Failure> {
        let mut interval = self.interval(station);
        let is_forward = goal > station;
        let is_beyond = |position: Position| if is_forward { position >= goal } else { position <= goal };
        while !is_beyond(interval.span.first) && !is_beyond(interval.span.last) {
            if !interval.can_grow() {
                return Err(Failure::Stuck(if is_forward {
                    interval.span.last
                } else {
                    interval.span.first.previous()
                }));
            }
            if interval.tiers.len() > most {
                return Err(Failure::TooMany);
            }
            self.grow(&mut interval);
        }
        let sites = self.forward.sites;
        let (nearest, farthest) =
            if is_forward { (sites.ceil(goal), interval.span.last) } else { (sites.floor(goal), interval.span.first) };
        interval.tiers.pop();
        interval.tiers.push(nearest.into_iter().chain([farthest]).collect());
        Ok(interval.tiers)
    }
}

impl Interval {
    fn can_grow(&self) -> bool {
        self.next.iter().any(Option::is_some)
    }

    /// Adds candidates to the outermost tier.
    fn offer(&mut self, candidates: impl IntoIterator<Item = Position>) {
        let last = self.tiers.len() - 1;
        for candidate in candidates {
            if !self.tiers[last].contains(&candidate) {
                self.tiers[last].push(candidate);
            }
        }
    }
}

/// One station from each tier, each within `range` of the one before.
pub(super) fn thread<M: Metric>(frontier: &mut Frontier<M>, tiers: &[Tier], range: f64) -> Option<Vec<Position>> {
    let mut untried = tiers.to_vec();
    let mut stations: Vec<Position> = Vec::with_capacity(tiers.len());
    while let Some(candidates) = untried.get_mut(stations.len()) {
        match candidates.iter().position(|&next| stations.last().is_none_or(|&last| frontier.joins(last, next, range)))
        {
            // A candidate is entered once: if the search comes back from it, it leads nowhere.
            Some(index) => stations.push(candidates.remove(index)),
            None => drop(stations.pop()?),
        }
    }
    Some(stations)
}
