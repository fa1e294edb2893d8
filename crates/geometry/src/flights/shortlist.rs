//! Narrows a long span of sources by straight lines, where each flight is slow to find.
//!
//! On a smooth shore a flight may cross thousands of triangles, and hundreds of sources are nearly as good as
//! the best, so probes rule out few. But the best is the foot of a perpendicular: from the first turn of its
//! flight, or from its target. And a straight line, which costs next to nothing, is never longer than a flight.

use super::landing::farthest_site;
use super::pocket_search::PocketSearch;
use crate::interrupt;
use crate::metric::{Metric, Piece, Point};
use crate::shore::Shore;
use crate::shore::position::{Position, Span, unroll};
use crate::shore::sites::Sites;
use std::ops::RangeInclusive;

/// The length of some shore is taken this many times, which is far more than its rounding.
const SPARE: f64 = 1.01;

/// Sources that are all sites, and lie before the targets.
pub(super) struct Shortlist<'a, M> {
    shore: &'a Shore<M>,
    sources: Span,
    /// A position that every flight to the targets passes.
    gate: Option<Position>,
    /// The edge that is nearest to the gate, or else to the first target.
    lead: i64,
}

impl<'a, M: Metric> Shortlist<'a, M> {
    pub fn new(search: &mut PocketSearch<'a, M>, sources: Span, targets: Span) -> Self {
        let shore = search.shore();
        let gate = if targets.first == targets.last { Some(targets.first) } else { gate(search, sources, targets) };
        let mut list = Self { shore, sources, gate, lead: sources.first.edge() };
        let aim = shore.point(gate.unwrap_or(targets.first));
        let distances = list.edges().map(|edge| (list.distance(edge, aim), edge));
        list.lead = distances.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(list.lead, |nearest| nearest.1);
        list
    }

    /// The part of one edge that is likely to be the best source.
    pub fn lead(&self) -> Span {
        self.on(self.lead..=self.lead)
    }

    /// Once the lead has been flown: all sources that may beat it, to those `targets` that are left.
    pub fn rivals(&self, search: &mut PocketSearch<M>, targets: Span, range: f64) -> Option<Span> {
        if targets.is_empty() {
            return None;
        }
        let [first, last] = match self.gate {
            Some(gate) => {
                let to_gate = search.fly(self.lead(), range, &Sites::All, Span::at(gate));
                let (gate, length) = (self.shore.point(gate), to_gate.map_or(range, |flight| flight.length));
                let mut nearer = self.edges().filter(|&edge| edge != self.lead && self.distance(edge, gate) <= length);
                let first = nearer.next()?;
                [first, nearer.next_back().unwrap_or(first)]
            }
            None => {
                let end = |side: usize| self.outermost_in_reach(self.edges(), side, targets, range);
                [end(0)?, end(1)?]
            }
        };
        Some(self.on(first..=last))
    }

    fn edges(&self) -> RangeInclusive<i64> {
        self.sources.first.edge()..=self.sources.last.previous().edge()
    }

    fn on(&self, edges: RangeInclusive<i64>) -> Span {
        let [first, last] = [*edges.start(), edges.end() + 1].map(Position::vertex);
        Span::new(first.max(self.sources.first), last.min(self.sources.last))
    }

    fn piece(&self, edge: i64) -> Piece {
        let span = self.on(edge..=edge);
        Piece::new(&self.shore.metric, self.shore.edge(edge), [span.first, span.last].map(|end| end.fraction_of(edge)))
    }

    fn distance(&self, edge: i64, point: Point) -> f64 {
        interrupt::poll(edge as usize);
        self.piece(edge).distance(&self.shore.metric, point)
    }

    /// The first (`side` 0) or the last (1) of `edges`, other than the lead, that has a target within `range`
    /// as the crow flies. Each call halves the edges, so the depth is at most 64.
    fn outermost_in_reach(&self, edges: RangeInclusive<i64>, side: usize, targets: Span, range: f64) -> Option<i64> {
        let (shore, (first, last)) = (self.shore, edges.into_inner());
        let middle = first + (last - first + 1) / 2;
        let radius = (shore.along(middle) - shore.along(first)).max(shore.along(last + 1) - shore.along(middle));
        interrupt::check();
        let targets = shore.cut_to_near(targets, shore.edge(middle)[0], range + SPARE * radius + 2.0 * shore.noise)?;
        if first < last {
            let halves = [first..=middle - 1, middle..=last];
            return [side, 1 - side]
                .into_iter()
                .find_map(|half| self.outermost_in_reach(halves[half].clone(), side, targets, range));
        }
        let reaches = |edge: i64| {
            let on_edge =
                Span::new(targets.first.max(Position::vertex(edge)), targets.last.min(Position::vertex(edge + 1)));
            farthest_site(shore, &self.piece(first), range, edge, &Sites::All, on_edge).is_some()
        };
        let target_edges = targets.first.edge()..=targets.last.previous().edge().max(targets.first.edge());
        (first != self.lead && !targets.is_empty() && target_edges.rev().any(reaches)).then_some(first)
    }
}

/// Where the outermost flight first turns round the shore between the sources and the targets.
/// All other flights lie between it and that shore.
fn gate<M: Metric>(search: &mut PocketSearch<M>, sources: Span, targets: Span) -> Option<Position> {
    let (shore, whole) = (search.shore(), Span::new(sources.first, targets.last));
    // A turn's index tells which lap it is in, unless the flight may pass through one pocket twice.
    let corners = shore.corner_before(whole.last) - shore.corner_before(whole.first);
    let (lap, turns) = (shore.lap(), (corners < shore.corner_count()).then(|| search.turns(whole))?);
    let start = sources.last.edge();
    let positions =
        turns.into_iter().map(|turn| Position::vertex(start + unroll(i64::from(turn) - start, lap).1 as i64));
    positions.into_iter().find(|&turn| sources.last < turn && turn <= targets.first)
}

#[cfg(test)]
mod tests {
    use crate::flights::test_shores::{flower, scribble, shore};
    use crate::flights::unobstructed::Unobstructed;
    use crate::flights::{Goal, Query};
    use crate::metric::{Metric, Plane, Spheroid};
    use crate::shore::position::{Position, Span};
    use crate::shore::sites::Sites;
    use fastrand::Rng;

    /// Holds the best flight from a span against those from each of its edges. Gives the number that exist.
    fn compare<M: Metric>(metric: M, random: &mut Rng) -> usize {
        let shore = shore(metric, if random.bool() { flower(random) } else { scribble(random) });
        let (mut listed, mut plain) = (Unobstructed::new(&shore), Unobstructed::new(&shore));
        // As if it had flown long over a smooth shore.
        listed.search.steps = usize::MAX / 2;
        let (lap, mut found) = (shore.lap(), 0);
        let runs = (0..lap).step_by(3).map(|edge| Span::new(Position::vertex(edge), Position::on(edge, random.f64())));
        let all_sites = [Sites::All, Sites::every_lap(runs.collect(), lap)];
        for _ in 0..20 {
            let mut edge = random.i64(-lap..lap);
            let [first, last, near, far] = [0, lap / 2, lap / 2, lap].map(|most| {
                edge += 1 + random.i64(0..=most) / random.i64(1..4);
                Position::on(edge, [0.0, random.f64()][random.usize(..2)])
            });
            let (sources, to) = (Span::new(first, last), &all_sites[random.usize(..2)]);
            let (goal, targets) = match random.u8(..4) {
                0 => (Goal::Shortest, Span::at(near)),
                1 => (Goal::Farthest, Span::new(last.next(), far)),
                _ => (Goal::Farthest, Span::new(near, far)),
            };
            let range = (0.3 + random.f64()) * plain.search.length(Span::new(last, near));
            let from_edge = |edge: i64| {
                let piece = Span::new(first.max(Position::vertex(edge)), last.min(Position::vertex(edge + 1)));
                plain.search.fly(piece, range, to, targets)
            };
            let score = |flight: crate::flights::Flight| match goal {
                Goal::Farthest => shore.length_to(flight.hop.target),
                Goal::Shortest => -flight.length,
            };
            let expected = (first.edge()..=last.previous().edge()).filter_map(from_edge).map(score).reduce(f64::max);
            listed.last_hop = None;
            let best = listed.best(Query { sources, from: &Sites::All, targets, to, range, goal }).map(score);
            assert_eq!(best.is_some(), expected.is_some());
            for (best, expected) in best.into_iter().zip(expected) {
                assert!((best - expected).abs() <= 1e-6 * shore.length(), "{best} {expected}");
                found += 1;
            }
        }
        found
    }

    #[test]
    fn no_source_off_the_shortlist_does_better() {
        let mut random = Rng::with_seed(28);
        assert!((0..600).map(|_| compare(Plane, &mut random)).sum::<usize>() > 4000);
        assert!((0..200).map(|_| compare(Spheroid::WGS84, &mut random)).sum::<usize>() > 1300);
    }
}
