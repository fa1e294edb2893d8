//! Counts hops without flying each, where the range is short against the edges.
//!
//! Along a straight edge from which no flight gets to other shore, each hop gains just the range. A *stride*
//! takes all of those hops at once, so a lap costs as much as its edges, however many stations it has.
//! It rounds once where the hops would each round, and leaves nothing to place stations by.

use super::chain::{Verdict, starts_near_limit};
use super::cover::{Effort, cover_lap, fewest_legs};
use super::{Failure, Frontier};
use crate::flights::straight_on;
use crate::metric::Metric;
use crate::shore::position::{Position, Span};

/// A stride costs about as much as this many hops.
const LEAST_HOPS: usize = 4;
/// With the hops round its corner, each edge then costs about this many.
const HOPS_PER_EDGE: usize = 6;
/// A brief effort gives up after this many laps that creep.
const BRIEF_LAPS: usize = 16;
/// A full one then goes on by hops and leaps, once it has cost as much as they would: about this many laps of hops.
const LAPS_OF_LEAPS: usize = 256;

impl<M: Metric> Frontier<'_, M> {
    /// Would a lap take less work by strides?
    pub(super) fn repays_strides(&self, range: f64) -> bool {
        self.is_on_line() && self.shore().length() > range * (HOPS_PER_EDGE as f64 * self.shore().lap() as f64)
    }

    /// The longest stride of up to `most` hops that goes straight on from the sources `fresh` and ends before `limit`.
    pub(super) fn longest_stride(&mut self, fresh: Span, limit: Position, range: f64, most: usize) -> Option<Stride> {
        let (shore, start) = (self.shore(), fresh.last);
        let corner = Position::vertex(start.edge() + 1);
        let run = self.sites.first_run_in(Span::new(start, corner.min(limit)));
        let run = run.filter(|run| run.first == start && !fresh.is_empty() && fresh.first.edge() == start.edge())?;
        // One hop is left over, so that rounding cannot carry the last one off the run.
        let room = ((shore.length_of(run) / range) as usize).saturating_sub(1).min(most);
        let error = |length: f64| shore.metric.drift(length) * range;
        let halves = std::iter::successors(Some(room), |hops| Some(hops / 2)).take_while(|&hops| hops >= LEAST_HOPS);
        halves.filter(|&hops| error(hops as f64 * range) <= error(range) + shore.noise).find_map(|hops| {
            let stride = self.stride(fresh, hops, range);
            let is_clear = self.flights.obstruction(Span::new(start, stride.fresh.last)).is_none()
                && self.advance(stride.sources, run.last, range).is_none();
            is_clear.then_some(stride)
        })
    }

    /// Takes no more hops than [`Self::longest_stride`] allows.
    pub(super) fn stride(&self, fresh: Span, hops: usize, range: f64) -> Stride {
        let [before, end] = [hops - 1, hops].map(|hops| straight_on(self.shore(), fresh.last, hops as f64 * range));
        Stride { hops, sources: Span::new(fresh.first, before), fresh: Span::new(before.next(), end) }
    }
}

pub(super) struct Stride {
    pub hops: usize,
    /// The shore that its hops start from.
    pub sources: Span,
    /// The shore that its last hop uncovered.
    pub fresh: Span,
}

/// A chain of hops, of which only the ends are kept.
struct ChainEnds {
    hops: usize,
    first_target: Position,
    end: Position,
    is_closed: bool,
}

impl ChainEnds {
    /// From the frontier at `start` until it has closed a lap, or taken `most` hops.
    fn new<M: Metric>(frontier: &mut Frontier<M>, start: Position, range: f64, most: usize) -> Result<Self, Failure> {
        let first = frontier.advance_from_all(start, range).ok_or(Failure::Stuck(start))?;
        let goal = first.source + frontier.shore().lap();
        let (mut fresh, mut hops) = (Span::new(start.next(), first.target), 1);
        while fresh.last < goal && hops < most {
            (fresh, hops) = match frontier.longest_stride(fresh, goal, range, most - hops) {
                Some(stride) => (stride.fresh, hops + stride.hops),
                None => {
                    let hop = frontier.advance(fresh, fresh.last, range).ok_or(Failure::Stuck(fresh.last))?;
                    (Span::new(fresh.last.next(), hop.target), hops + 1)
                }
            };
        }
        Ok(Self { hops, first_target: first.target, end: fresh.last, is_closed: fresh.last >= goal })
    }
}

/// The hops of [`cover_lap`], and whether they are proved to be the fewest.
pub(super) fn count_lap<M: Metric>(
    frontier: &mut Frontier<M>,
    range: f64,
    most: usize,
    effort: Effort,
) -> Result<(usize, bool), Failure> {
    let fewest = fewest_legs(frontier, range, most)?;
    let greedy = ChainEnds::new(frontier, Position::vertex(0), range, most.saturating_add(1))?;
    if !greedy.is_closed {
        return Err(Failure::TooMany);
    }
    let (hops, is_least) = (greedy.hops, greedy.hops <= fewest);
    if is_least || !effort.decides(hops) {
        return Ok((hops, is_least));
    }
    let edges = frontier.shore().lap() as usize;
    let laps = if effort.is_brief() { BRIEF_LAPS } else { LAPS_OF_LEAPS * hops / (HOPS_PER_EDGE * edges) };
    match creep(frontier, greedy.first_target, range, hops - 1, laps)? {
        Verdict::Saved(()) => Ok((hops - 1, true)),
        Verdict::Impossible => Ok((hops, true)),
        Verdict::Undecided if effort.is_brief() => Ok((hops, false)),
        Verdict::Undecided => cover_lap(frontier, range, most, effort).map(|cover| (cover.hops.len(), cover.is_proved)),
    }
}

/// Every cover has a station past vertex 0 and no later than `start`, the frontier there. A lap of `legs`
/// that falls short rules out the starts that it lost, and the next one starts before those.
fn creep<M: Metric>(
    frontier: &mut Frontier<M>,
    mut start: Position,
    range: f64,
    legs: usize,
    laps: usize,
) -> Result<Verdict<()>, Failure> {
    let (shore, mut losses) = (frontier.shore(), [0.0; 2]);
    for lap in 1..=laps {
        let walk = ChainEnds::new(frontier, start, range, legs)?;
        if walk.is_closed {
            return Ok(Verdict::Saved(()));
        }
        let lost = Span::new(walk.end - shore.lap(), start);
        if lost.first <= Position::vertex(0) {
            return Ok(Verdict::Impossible);
        }
        (start, losses) = (lost.first, [losses[1], shore.length_of(lost)]);
        let mut closes = |start| ChainEnds::new(frontier, start, range, legs).is_ok_and(|walk| walk.is_closed);
        if lap >= 4 && lap.is_power_of_two() && starts_near_limit(shore, start, losses).any(&mut closes) {
            return Ok(Verdict::Saved(()));
        }
    }
    Ok(Verdict::Undecided)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::Task;
    use crate::flights::test_shores::{among_rocks, somewhere};
    use crate::flights::{Flights, Surroundings};
    use crate::metric::{Plane, Spheroid};
    use crate::shore::sites::Sites;
    use fastrand::Rng;

    /// Gives the work of the hops, and that of the strides.
    fn compare<M: Metric>(metric: M, random: &mut Rng) -> [usize; 2] {
        let (shore, among) = among_rocks(metric, random);
        let mut surroundings = if random.bool() { Surroundings::new(&shore, None) } else { among };
        let range = shore.length() / shore.lap() as f64 / (HOPS_PER_EDGE as f64 + 60.0 * random.f64());
        let mut place = || somewhere(&shore, &surroundings.open, random);
        let (via, link) = (place(), shore.clockwise(place(), place()));
        // A break in the sites, which most often can be flown over.
        let (gap, lap) = (place(), shore.lap());
        let rest = Span::new(straight_on(&shore, gap, 1.1 * random.f64() * range), gap + lap);
        let sites = Sites::repeating(surroundings.open.runs_in(rest), lap);
        surroundings.via.extend(random.bool().then_some(via));
        let sites: &Sites = if random.bool() { &sites } else { &surroundings.open };
        let is_link = link.first < link.last && sites.holds(link.first) && sites.holds(link.last);
        let mut work = [0; 2];
        for task in [Task::Lap].into_iter().chain(is_link.then_some(Task::Link(link))) {
            let most = [usize::MAX, (random.f64() * shore.length() / range) as usize][usize::from(random.u8(..4) == 0)];
            let counts = [0, 1].map(|way| {
                let frontier = &mut Frontier::new(Flights::new(&shore, &surroundings), sites);
                let cover = [Task::cover, Task::count][way](task, frontier, range, most, Effort::Full);
                work[way] += frontier.flights.steps();
                let counts = cover.map(|cover| (cover.legs, cover.lower_bound));
                counts.map_err(|failure| matches!(failure, Failure::TooMany))
            });
            assert_eq!(counts[0], counts[1], "{task:?} at {range} round {:?}", shore.ring.coords);
        }
        work
    }

    #[test]
    fn strides_count_as_hops_do_with_less_work() {
        let mut random = Rng::with_seed(28);
        let mut work: Vec<[usize; 2]> = (0..400).map(|_| compare(Plane, &mut random)).collect();
        work.extend((0..100).map(|_| compare(Spheroid::WGS84, &mut random)));
        assert!(work.iter().filter(|[hops, strides]| *hops > 2 * strides).count() > work.len() / 2);
    }
}
