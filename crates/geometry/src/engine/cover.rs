//! The fewest hops that cover the shore, which is the fewest stations.
//!
//! Hopping on greedily closes a lap in `k` hops, and the minimum is `k` or `k - 1`. To decide, the
//! chain goes on. If any `k - 1` hops in a row span a lap, they are the cover. Otherwise each
//! `k - 1` hops fall further behind, and once they have lost one whole hop of the chain no such
//! cover exists, because the frontier is monotone.

use super::leaps::Leaps;
use super::{Failure, Frontier, Hop};
use crate::metric::Metric;
use crate::shore::Shore;
use crate::shore::position::{Position, Span};
use std::collections::VecDeque;

/// After this many laps, it pays to find the length of the shortest lap among obstacles, and to go on by leaps.
const CREEPING: usize = 8;

/// No polynomial bound is known for the decision, so its work is capped.
#[derive(Clone, Copy)]
pub(crate) enum Effort {
    /// For the answer itself: a second or two, and more on a large coast.
    Full,
    /// For a range that may sit exactly on a tie, where laps can creep for ever.
    Brief,
    /// One of those two, but only if it takes the saved hop to meet `budget`. Otherwise none.
    ToMeet { budget: usize, is_brief: bool },
}

impl Effort {
    /// Is it asked whether a lap of so many hops can do with one less?
    pub(super) fn decides(self, hops: usize) -> bool {
        !matches!(self, Self::ToMeet { budget, .. } if hops != budget + 1)
    }

    pub(super) fn is_brief(self) -> bool {
        matches!(self, Self::Brief | Self::ToMeet { is_brief: true, .. })
    }

    fn steps(self, first_lap: usize) -> usize {
        if self.is_brief() { 100_000 + 5 * first_lap } else { 40_000_000 + 30 * first_lap }
    }
}

pub(super) struct LapCover {
    pub hops: Vec<Hop>,
    pub is_proved: bool,
}

/// Hops on greedily. Only the sources that the last hop uncovered can improve on it.
pub(super) struct Chain {
    hops: VecDeque<Hop>,
    /// The frontier before the first hop that is kept.
    start: Position,
    range: f64,
}

impl Chain {
    fn new<M: Metric>(frontier: &mut Frontier<M>, start: Position, range: f64) -> Result<Self, Failure> {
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

    fn hop<M: Metric>(&mut self, frontier: &mut Frontier<M>) -> Result<(), Failure> {
        let before = self.hops.len().checked_sub(2).map_or(self.start, |index| self.hops[index].target);
        let hop = frontier
            .advance(Span::new(before.next(), self.end()), self.end(), self.range)
            .ok_or(Failure::Stuck(self.end()))?;
        self.hops.push_back(hop);
        Ok(())
    }

    /// Hops until `goal` is passed, but not more than `most` times in all.
    fn pass<M: Metric>(&mut self, frontier: &mut Frontier<M>, goal: Position, most: usize) -> Result<(), Failure> {
        while self.end() < goal && self.hops.len() < most {
            self.hop(frontier)?;
        }
        if self.end() < goal { Err(Failure::TooMany) } else { Ok(()) }
    }

    fn close<M: Metric>(&mut self, frontier: &mut Frontier<M>, most: usize) -> Result<(), Failure> {
        self.pass(frontier, self.hops[0].source + frontier.shore().lap(), most)
    }
}

/// The fewest hops that span a section.
pub(super) fn cover_span<M: Metric>(
    frontier: &mut Frontier<M>,
    span: Span,
    range: f64,
    most: usize,
) -> Result<Vec<Hop>, Failure> {
    let mut chain = Chain::new(frontier, span.first, range)?;
    chain.pass(frontier, span.last, most)?;
    Ok(chain.hops.into())
}

/// The fewest hops that span a lap. It may fail with `TooMany` only if that is more than `most`.
pub(super) fn cover_lap<M: Metric>(
    frontier: &mut Frontier<M>,
    range: f64,
    most: usize,
    effort: Effort,
) -> Result<LapCover, Failure> {
    let (shore, steps_before) = (frontier.shore(), frontier.flights.steps());
    let origin = Position::vertex(0);
    if frontier.is_hull_one_hop(range) {
        return Ok(LapCover { hops: vec![Hop::new(origin, origin + shore.lap())], is_proved: true });
    }
    let fewest = fewest_legs(frontier, range, most)?;
    let mut chain = Chain::new(frontier, origin, range)?;
    chain.close(frontier, most.saturating_add(1))?;
    let hops: Vec<Hop> = chain.hops.iter().copied().collect();
    let is_least = hops.len() <= fewest;
    if is_least || !effort.decides(hops.len()) {
        return Ok(LapCover { hops, is_proved: is_least });
    }
    let deadline = frontier.flights.steps() + effort.steps(frontier.flights.steps() - steps_before);
    Ok(match save_one(frontier, chain, deadline)? {
        Verdict::Saved(hops) => LapCover { hops, is_proved: true },
        Verdict::Impossible => LapCover { hops, is_proved: true },
        Verdict::Undecided => LapCover { hops, is_proved: false },
    })
}

/// The legs that the length of a lap takes, unless those are more than `most`.
pub(super) fn fewest_legs<M: Metric>(frontier: &Frontier<M>, range: f64, most: usize) -> Result<usize, Failure> {
    let legs = (frontier.flights.lap_bound() / frontier.longest_flight(range)).ceil();
    if legs > most as f64 { Err(Failure::TooMany) } else { Ok((legs as usize).max(1)) }
}

pub(super) enum Verdict<Lap = Vec<Hop>> {
    Saved(Lap),
    Impossible,
    Undecided,
}

/// Slides a window of `k` hops along the chain, in search of a cover of `k - 1`.
fn save_one<M: Metric>(frontier: &mut Frontier<M>, mut chain: Chain, deadline: usize) -> Result<Verdict, Failure> {
    let (lap, fewer) = (frontier.shore().lap(), chain.hops.len() - 1);
    let first_lap: Vec<Position> = chain.landings().collect();
    let mut slides = 0_usize;
    let mut losses = [0.0; 2];
    while frontier.flights.steps() < deadline {
        if chain.end() >= chain.hops[1].source + lap {
            return Ok(Verdict::Saved(chain.hops.into_iter().skip(1).collect()));
        }
        // A whole hop is lost against the last lap, or against the first.
        let laps = 1 + (slides / fewer) as i64;
        if chain.end() <= (chain.start + lap).max(first_lap[slides % fewer] + laps * lap) {
            return Ok(Verdict::Impossible);
        }
        if slides == CREEPING * fewer
            && frontier.flights.least_lap(chain.end()) > fewer as f64 * frontier.longest_flight(chain.range)
        {
            return Ok(Verdict::Impossible);
        }
        if slides.is_multiple_of(fewer) {
            let behind = frontier.shore().wrap(chain.end());
            let shortfall = Span::new(chain.end() - lap, chain.hops[0].target);
            losses = [losses[1], frontier.shore().length_of(shortfall)];
            if (slides / fewer).is_power_of_two()
                && slides / fewer >= 4
                && let Some(hops) = try_limit(frontier, behind, losses, chain.range, fewer)
            {
                return Ok(Verdict::Saved(hops));
            }
        }
        if slides >= CREEPING * fewer && slides.is_multiple_of(CREEPING * fewer) {
            let leaps = Leaps::new(frontier, chain.range, fewer);
            if leaps.would_pay(&chain, losses[1]) {
                return Ok(leaps.decide(Span::new(first_lap[0], chain.end() - laps * lap), deadline));
            }
        }
        chain.hop(frontier)?;
        chain.start = chain.hops.pop_front().map_or(chain.start, |hop| hop.target);
        slides += 1;
    }
    Ok(Verdict::Undecided)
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
