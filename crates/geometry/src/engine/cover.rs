//! The fewest hops that cover the shore, which is the fewest stations.
//!
//! Hopping on greedily closes a lap in `k` hops, and the minimum is `k` or `k - 1`. To decide, the
//! chain goes on. If any `k - 1` hops in a row span a lap, they are the cover. Otherwise each
//! `k - 1` hops fall further behind, and once they have lost one whole hop of the chain no such
//! cover exists, because the frontier is monotone.

use super::chain::{Chain, Verdict, try_limit};
use super::leaps::Leaps;
use super::{Failure, Frontier, Hop};
use crate::metric::Metric;
use crate::shore::position::{Position, Span};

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
