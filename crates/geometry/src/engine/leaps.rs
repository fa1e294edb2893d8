//! Rules out whole intervals of starts, where a chain that nearly closes would creep past them lap by lap.
//!
//! Fly chains from two starts a < b, at a range that is longer by a margin, and let neither close. A plan
//! that starts between them has each station between theirs. Suppose that each such interval is open shore
//! of width h on one edge, with clear water for r round it. Moving a station along it changes a leg
//! by a linear term, plus at most h² / 2r, whichever side of an obstacle that leg takes. With as many
//! stations as legs, some joint move has no linear term above zero. It can go on until a station
//! leaves its interval, and then one of the two chains would have closed. So if the margin
//! covers the squares, no such plan exists.
//!
//! A lap that falls short by s thus rules out a width of about √(r s), where creeping rules out s.

use super::Frontier;
use super::chain::{Chain, Verdict, try_limit};
use crate::metric::Metric;
use crate::shore::position::{Position, Span};

/// A leap takes two more laps, so it must promise this many times the gain of one.
const LEAST_GAIN: f64 = 3.0;
/// The margin stays under this share of the range, up to which the water is known.
const MOST_MARGIN: f64 = 0.002;
/// The squares are taken this many times, since an edge on a spheroid is not quite a shortest line.
const SAFETY: f64 = 1.05;
/// That holds within this share of the spheroid's radius.
const NEARLY_FLAT: f64 = 0.01;
/// A leap aims at this share of the width that the margin allows, since widths are only estimated.
const AIM: f64 = 0.9;

/// At this range or any less, a plan of so many legs has a station after the first of `starts`, and no later
/// than the last. A search over ranges thus goes on where its last success left off.
#[derive(Clone, Copy)]
pub(super) struct Narrowed {
    range: f64,
    legs: usize,
    starts: Span,
}

enum Leap {
    /// No plan starts after this position.
    To(Position),
    /// A chain from here closes, but only with the margin, for all that is known.
    Closes(Position),
    Fails,
}

pub(super) struct Leaps<'f, 'a, M> {
    frontier: &'f mut Frontier<'a, M>,
    range: f64,
    legs: usize,
    /// The margin over the range, as a share of what the last lap fell short by.
    boldness: f64,
    /// The width of each station's interval at the last leap, over that of the first.
    widths: Vec<f64>,
}

impl<'f, 'a, M: Metric> Leaps<'f, 'a, M> {
    pub fn new(frontier: &'f mut Frontier<'a, M>, range: f64, legs: usize) -> Self {
        Self { frontier, range, legs, boldness: 0.5 / legs as f64, widths: vec![1.0; legs] }
    }

    /// Is there a cover that starts after the first of `starts`, and no later than the last?
    pub fn decide(mut self, starts: Span, deadline: usize) -> Verdict {
        let (range, legs) = (self.range, self.legs);
        let known = self.frontier.narrowed.filter(|known| known.legs == legs && range <= known.range);
        let mut starts = known.map_or(starts, |known| known.starts);
        let verdict = self.narrow(&mut starts, deadline);
        if matches!(verdict, Verdict::Saved(_)) {
            self.frontier.narrowed = Some(Narrowed { range, legs, starts });
        }
        verdict
    }

    /// Would a leap beat a chain that loses this much shore in each lap?
    pub fn would_pay(&self, chain: &Chain, loss: f64) -> bool {
        self.frontier.is_on_line() && self.width(chain, self.margin(loss), LEAST_GAIN * loss).is_some()
    }

    fn margin(&self, loss: f64) -> f64 {
        (self.boldness * loss).min(MOST_MARGIN * self.range)
    }

    fn narrow(&mut self, starts: &mut Span, deadline: usize) -> Verdict {
        let shore = self.frontier.shore();
        let (mut losses, mut crept) = ([0.0; 2], 0_usize);
        while starts.first < starts.last {
            let chain = self.chain(starts.last, self.range).filter(|_| self.frontier.flights.steps() < deadline);
            let Some(chain) = chain else { return Verdict::Undecided };
            if chain.is_closed(shore) {
                return Verdict::Saved(chain.into_hops());
            }
            let lost = Span::new(chain.end() - shore.lap(), starts.last);
            (starts.last, losses, crept) = (lost.first, [losses[1], shore.length_of(lost)], crept + 1);
            if crept >= 4
                && crept.is_power_of_two()
                && let Some(hops) = try_limit(self.frontier, shore.wrap(starts.last), losses, self.range, self.legs)
            {
                return Verdict::Saved(hops);
            }
            let margin = self.margin(losses[1]);
            let Some(width) = self.width(&chain, margin, LEAST_GAIN * losses[1]) else {
                // What was learnt of the last leap's shore says ever less about this one.
                self.boldness += 0.1 * (0.5 / self.legs as f64 - self.boldness);
                self.widths.iter_mut().for_each(|width| *width = width.powf(0.9));
                continue;
            };
            match self.leap(starts.last, width, margin) {
                Leap::To(position) => (starts.last, crept, self.boldness) = (position, 0, 1.1 * self.boldness),
                Leap::Closes(start) => match self.chain(start, self.range) {
                    Some(chain) if chain.is_closed(shore) => return Verdict::Saved(chain.into_hops()),
                    _ => self.boldness *= 0.6,
                },
                Leap::Fails => self.boldness *= 0.9,
            }
        }
        Verdict::Impossible
    }

    fn chain(&mut self, start: Position, range: f64) -> Option<Chain> {
        Chain::of(self.frontier, start, range, self.legs).ok()
    }

    /// The clear water round a station. A leg that is too short to leave it at both ends has range to spare.
    fn clearance(&self, station: Position) -> f64 {
        let shore = self.frontier.shore();
        let flat = shore.metric.as_spheroid().map_or(f64::INFINITY, |ground| NEARLY_FLAT * ground.radius());
        self.frontier.flights.clearance(station, flat.min(0.25 * self.range)) - 4.0 * shore.noise
    }

    /// The width of the next leap, judged by the last chain. None unless it is over `least`.
    fn width(&self, chain: &Chain, margin: f64, least: f64) -> Option<f64> {
        chain.landings().zip(&self.widths).try_fold(f64::INFINITY, |width, (station, share)| {
            // The root of SAFETY h² = margin (clearance - h).
            let (margin, clearance) = (margin / SAFETY, self.clearance(station).max(0.0));
            let own = (0.25 * margin * margin + margin * clearance).sqrt() - 0.5 * margin;
            Some(width.min(AIM * own.min(0.5 * clearance) / share)).filter(|&width| width > least)
        })
    }

    /// Tries to rule out the starts within `width` before `last`.
    fn leap(&mut self, last: Position, width: f64, margin: f64) -> Leap {
        let (shore, edge) = (self.frontier.shore(), last.edge());
        let share = width / (shore.along(edge + 1) - shore.along(edge));
        let first = Position::on(edge, (last.fraction() - share).max(0.0));
        let mut chains = Vec::with_capacity(2);
        for start in [first, last] {
            match self.chain(start, self.range + margin) {
                Some(chain) if chain.is_closed(shore) => return Leap::Closes(start),
                Some(chain) => chains.push(chain),
                None => return Leap::Fails,
            }
        }
        let mut is_proved = true;
        for (index, (early, late)) in chains[0].landings().zip(chains[1].landings()).take(self.legs).enumerate() {
            let own = shore.length_of(Span::new(early.min(late), late));
            let room = self.clearance(late) - own;
            is_proved &= early <= late
                && early.edge() == late.edge()
                && self.frontier.sites.holds_all(Span::new(early, late.next()))
                && own < room
                && SAFETY * own * own <= margin * room;
            self.widths[index] = (own / width).max(f64::MIN_POSITIVE);
        }
        if is_proved { Leap::To(chains[0].end() - shore.lap()) } else { Leap::Fails }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flights::test_shores::{among_rocks, somewhere};
    use crate::flights::{Flights, Surroundings};
    use crate::metric::{Plane, Spheroid};
    use fastrand::Rng;

    /// Just above the least range, only a sliver of starts closes, and no leap may pass over it.
    /// Every cover that is found is a real one, so the least of them shows up a wrong verdict above it.
    /// Gives the number of ranges at which a thousand laps of creeping decide nothing.
    fn check<M: Metric>(metric: M, random: &mut Rng) -> usize {
        let (shore, among) = among_rocks(metric, random);
        let (bare, legs) = (Surroundings::new(&shore, None), random.usize(1..6));
        let surroundings = if random.u8(..3) == 0 { &bare } else { &among };
        let frontier = &mut Frontier::new(Flights::new(&shore, surroundings), &surroundings.open);
        let mut serves = |frontier: &mut Frontier<M>, range: f64| {
            let start = somewhere(&shore, &surroundings.open, random);
            let deadline = frontier.flights.steps() + 200_000;
            let starts = &mut Span::new(start, start + shore.lap());
            match Leaps::new(frontier, range, legs).narrow(starts, deadline) {
                Verdict::Saved(_) => Some(true),
                Verdict::Impossible => Some(false),
                Verdict::Undecided => None,
            }
        };
        let (mut short, mut enough, mut is_proved) =
            (shore.hull_length() / legs as f64, frontier.flights.longest(), false);
        while enough - short > 1e-6 * enough {
            let range = short.midpoint(enough);
            match serves(frontier, range) {
                Some(true) => enough = range,
                verdict => (short, is_proved) = (range, verdict.is_some()),
            }
        }
        for excess in [1e-8, 1e-7, 1e-6, 1e-5, 1e-4, 1e-3] {
            assert_ne!(serves(frontier, enough * (1.0 + excess)), Some(false));
        }
        if !is_proved {
            return 0;
        }
        let mut start = Position::vertex(shore.lap());
        for _ in 0..1000 {
            let chain = Chain::of(frontier, start, short, legs).ok().unwrap();
            assert!(!chain.is_closed(&shore));
            start = chain.end() - shore.lap();
            if start < Position::vertex(0) {
                return 0;
            }
        }
        1
    }

    #[test]
    fn no_leap_passes_over_a_plan() {
        let mut random = Rng::with_seed(17);
        assert!((0..120).map(|_| check(Plane, &mut random)).sum::<usize>() > 3);
        assert!((0..40).map(|_| check(Spheroid::WGS84, &mut random)).sum::<usize>() > 0);
    }
}
