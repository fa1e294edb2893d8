//! A *chain* of hops, each from the shore that the one before it reached, and the starts from which one may close a lap.

use super::{Failure, Frontier, Hop};
use crate::metric::Metric;
use crate::shore::Shore;
use crate::shore::position::{Position, Span};
use std::collections::VecDeque;

/// Hops on greedily. Only the sources that the last hop uncovered can improve on it.
pub(super) struct Chain {
    pub hops: VecDeque<Hop>,
    /// The frontier before the first hop that is kept.
    pub start: Position,
    pub range: f64,
}

impl Chain {
    pub fn new<M: Metric>(frontier: &mut Frontier<M>, start: Position, range: f64) -> Result<Self, Failure> {
        let hop = frontier.advance_from_all(start, range).ok_or(Failure::Stuck(start))?;
        Ok(Self { hops: VecDeque::from([hop]), start, range })
    }

    /// The chain of `count` hops from the frontier at `start`.
    pub fn of<M: Metric>(
        frontier: &mut Frontier<M>,
        start: Position,
        range: f64,
        count: usize,
    ) -> Result<Self, Failure> {
        let mut chain = Self::new(frontier, start, range)?;
        (1..count).try_for_each(|_| chain.hop(frontier))?;
        Ok(chain)
    }

    /// Its start, and the target of each hop.
    pub fn landings(&self) -> impl Iterator<Item = Position> {
        [self.start].into_iter().chain(self.hops.iter().map(|hop| hop.target))
    }

    pub fn is_closed<M: Metric>(&self, shore: &Shore<M>) -> bool {
        self.end() >= self.hops[0].source + shore.lap()
    }

    pub fn into_hops(self) -> Vec<Hop> {
        self.hops.into()
    }

    pub fn end(&self) -> Position {
        self.hops[self.hops.len() - 1].target
    }

    pub fn hop<M: Metric>(&mut self, frontier: &mut Frontier<M>) -> Result<(), Failure> {
        let before = self.hops.len().checked_sub(2).map_or(self.start, |index| self.hops[index].target);
        let hop = frontier
            .advance(Span::new(before.next(), self.end()), self.end(), self.range)
            .ok_or(Failure::Stuck(self.end()))?;
        self.hops.push_back(hop);
        Ok(())
    }

    /// Hops until `goal` is passed, but not more than `most` times in all.
    pub fn pass<M: Metric>(&mut self, frontier: &mut Frontier<M>, goal: Position, most: usize) -> Result<(), Failure> {
        while self.end() < goal && self.hops.len() < most {
            self.hop(frontier)?;
        }
        if self.end() < goal { Err(Failure::TooMany) } else { Ok(()) }
    }

    pub fn close<M: Metric>(&mut self, frontier: &mut Frontier<M>, most: usize) -> Result<(), Failure> {
        self.pass(frontier, self.hops[0].source + frontier.shore().lap(), most)
    }
}

/// Whether a lap can do with one hop less.
pub(super) enum Verdict<Lap = Vec<Hop>> {
    Saved(Lap),
    Impossible,
    Undecided,
}

/// Laps that lose ever less converge on a start that closes, but may take very long to get there.
/// This extrapolates two losses, of which the later ended at `end`, and gives starts just below the limit.
pub(super) fn starts_near_limit<M: Metric>(
    shore: &Shore<M>,
    end: Position,
    losses: [f64; 2],
) -> impl Iterator<Item = Position> {
    let (to_lose, along) = (losses[1] * losses[1] / (losses[0] - losses[1]), shore.length_to(end));
    let overshoots = [1.01, 2.0].into_iter().filter(move |_| to_lose > 0.0 && to_lose < shore.length());
    overshoots.map(move |overshoot| shore.position_at(along - overshoot * to_lose))
}

/// A lap of at most `most` hops from one of those starts.
pub(super) fn try_limit<M: Metric>(
    frontier: &mut Frontier<M>,
    end: Position,
    losses: [f64; 2],
    range: f64,
    most: usize,
) -> Option<Vec<Hop>> {
    starts_near_limit(frontier.shore(), end, losses).find_map(|start| {
        let mut chain = Chain::new(frontier, start, range).ok()?;
        chain.close(frontier, most).ok()?;
        Some(chain.hops.into())
    })
}
