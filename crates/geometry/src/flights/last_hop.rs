//! Where a flight goes straight on from a landing, no source behind that landing can do better.
//!
//! Every flight out of the shore that a hop spans crosses the hop. If the way on from the hop's
//! target turns by less than a right angle, that target is the nearest point of the whole hop, since
//! distance is convex along a shortest path. And the way on stays in any half-plane that the shore does.

use super::Hop;
use crate::metric::{Metric, Point};
use crate::shore::Shore;
use crate::shore::position::{Position, Span};

/// A last segment of this many times the noise has a direction that is good to a part in a million.
const LEAST_LENGTH: f64 = 1e6;
/// The shore ahead is followed for at most this many edges for each source edge, and a few more.
const LOOK_AHEAD: i64 = 16;
const FEW_MORE: i64 = 32;

/// The end of a shortest flight.
#[derive(Clone, Copy)]
pub(super) struct LastHop {
    pub hop: Hop,
    pub length: f64,
    /// Where its last segment starts.
    pub last_turn: Point,
}

impl LastHop {
    /// Does the hop span `sources`, and land on the last one?
    pub fn spans(&self, sources: Span) -> bool {
        self.hop.source <= sources.first && self.hop.target == sources.last
    }

    /// A point, and a range from it that gets as far as `range` does from anywhere on the hop.
    pub fn reach<M: Metric>(&self, shore: &Shore<M>, range: f64) -> (Point, f64) {
        // No point of a path is more than half its length from the middle of its chord.
        let centre = (shore.point(self.hop.source) + shore.point(self.hop.target)) * 0.5;
        let radius = range + 0.5 * self.length;
        (centre, radius + shore.metric.drift(radius) * radius + 4.0 * shore.noise)
    }

    /// A position up to `limit`, such that whatever the spanned shore reaches within `range` up to
    /// there, the hop's target reaches by a flight that is no longer.
    pub fn leads_up_to<M: Metric>(&self, shore: &Shore<M>, range: f64, limit: Position) -> Position {
        let (metric, Hop { source, target, .. }) = (&shore.metric, self.hop);
        let landing = shore.point(target);
        let length = metric.squared_chord(self.last_turn, landing).sqrt();
        if !shore.is_convex_within(range.max(self.length)) || length <= LEAST_LENGTH * shore.noise {
            return target;
        }
        // Tilted upward, the half-space cuts off a convex cap that lies within the true half-plane.
        let up = metric.as_spheroid().map_or(Point::default(), |ground| ground.normal(landing));
        let heading = (landing - self.last_turn) * (1.0 / length) + up;
        let is_ahead = |vertex: Point| (vertex - landing).dot(heading) > 2.0 * shore.noise;
        let edges =
            (limit.previous().edge() + 1 - target.edge()).min(LOOK_AHEAD * (target.edge() - source.edge()) + FEW_MORE);
        let ahead = shore.count_vertices_while(target.edge() + 1, edges.max(0) as usize, is_ahead) as i64;
        Position::vertex(target.edge() + ahead).clamp(target, limit.max(target))
    }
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

    /// Holds each hop of a chain against flights from every edge. Gives the number that took a shortcut.
    fn compare<M: Metric>(metric: M, random: &mut Rng) -> usize {
        let shore = shore(metric, if random.u8(..8) == 0 { flower(random) } else { scribble(random) });
        let (lap, range) = (shore.lap(), shore.hull_length() * 0.4_f64.powf(1.0 + 3.0 * random.f64()));
        let runs = (0..lap).map(|edge| Span::new(Position::vertex(edge), Position::on(edge, 0.5 * random.f64())));
        let sites = &[Sites::every_lap(runs.collect(), lap), Sites::All][random.usize(..4).min(1)];
        let (mut chain, mut plain) = (Unobstructed::new(&shore), Unobstructed::new(&shore));
        let (mut sources, mut led) = (Span::at(Position::vertex(0)), 0);
        while sources.last.edge() < 2 * lap {
            let targets = Span::new(sources.last.next(), sources.last + lap);
            let from_edge = |edge: i64| {
                let first = sources.first.max(Position::vertex(edge));
                let piece = sites.first_run_in(Span::new(first, sources.last.min(Position::vertex(edge + 1))))?;
                Some(plain.search.fly(piece, range, sites, targets)?.hop.target)
            };
            let farthest = (sources.first.edge()..=sources.last.edge()).filter_map(from_edge).max();
            let flight = chain.best(Query { sources, from: sites, targets, to: sites, range, goal: Goal::Farthest });
            assert_eq!(flight.is_some(), farthest.is_some());
            let Some((target, farthest)) = flight.map(|flight| flight.hop.target).zip(farthest) else { break };
            assert!(shore.length_of(Span::new(target.min(farthest), target.max(farthest))) <= 1e-6 * range);
            sources = Span::new(sources.last.next(), target);
            led += usize::from(chain.last_hop.unwrap().leads_up_to(&shore, range, target + lap) > target);
        }
        led
    }

    #[test]
    fn no_source_that_is_left_out_gets_farther() {
        let mut random = Rng::with_seed(17);
        assert!((0..3000).map(|_| compare(Plane, &mut random)).sum::<usize>() > 30_000);
        assert!((0..1000).map(|_| compare(Spheroid::WGS84, &mut random)).sum::<usize>() > 10_000);
    }
}
