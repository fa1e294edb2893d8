//! The best flight from a whole stretch of shore, with nothing in the way but the island.
//!
//! The best source is often well behind the stretch's end: a headland, or the foot of a
//! perpendicular. Not every edge is tried. No source within `h` along the shore of some point can
//! beat the best hop, unless a flight from that point with `h` more range does.

use super::pocket_search::PocketSearch;
use super::{Flight, Goal, Query};
use crate::metric::Metric;
use crate::shore::Shore;
use crate::shore::position::{Position, Span};
use crate::shore::sites::Sites;

/// A stretch with this many edges or fewer is flown edge by edge, without a probe.
const FEW_EDGES: i64 = 2;
/// A stretch this long is worth extra flights: to measure it, and to sample it if it may improve.
const MANY_EDGES: i64 = 12;
/// Each stretch reaches this many times as far back as the ones before it together.
const STRIDE: i64 = 4;

pub(super) struct Unobstructed<'a, M> {
    pub search: PocketSearch<'a, M>,
    pending: Vec<Span>,
}

impl<'a, M: Metric> Unobstructed<'a, M> {
    pub fn new(shore: &'a Shore<M>) -> Self {
        Self { search: PocketSearch::new(shore), pending: Vec::new() }
    }

    pub fn shore(&self) -> &'a Shore<M> {
        self.search.shore()
    }

    pub fn best(&mut self, query: Query) -> Option<Flight> {
        let Query { from: sites, mut targets, mut range, .. } = query;
        let (shore, mut sources) = (self.shore(), sites.shrink(query.sources)?);
        // A flight from before a hull corner to past it goes through it, and then along the hull.
        let corner = shore.corner_before(sources.last);
        let turn = Position::vertex(shore.corner_vertex(corner));
        if turn > sources.first && sites.holds(turn) {
            sources.first = turn;
        }
        let horizon = shore.last_corner_within(corner + 1, range, corner + 4 * shore.corner_count()) + 1;
        targets.last = targets.last.min(Position::vertex(shore.corner_vertex(horizon)));

        let mut best = None;
        self.pending.clear();
        self.pending.push(sources);
        while let Some(span) = self.pending.pop().filter(|_| !targets.is_empty()) {
            let Some(span) = sites.shrink(span) else { continue };
            let edges = span.last.previous().edge() - span.first.edge() + 1;
            let is_one_piece = edges <= 1 && sites.holds_all(span);
            let source = if is_one_piece {
                Some(span)
            } else if span.last == sources.last {
                // The end of the sources is nearly the best one, so no probe could rule it out.
                self.split(sites, span, edges / STRIDE);
                None
            } else if (edges > 1 && edges <= FEW_EDGES) || self.may_improve(span, query.to, targets, range) {
                let middle = self.split(sites, span, edges / 2);
                (edges >= MANY_EDGES && sites.holds(middle)).then_some(Span::at(middle))
            } else {
                None
            };
            if let Some(flight) = source.and_then(|source| self.fly(source, range, query.to, targets)) {
                match query.goal {
                    Goal::Farthest => targets.first = flight.hop.target.next(),
                    Goal::Shortest => range = range.min(flight.length),
                }
                best = Some(flight);
            }
        }
        best
    }

    /// Most of a flight's work would go into shore that is out of range even as the crow flies.
    fn fly(&mut self, source: Span, range: f64, to: &Sites, targets: Span) -> Option<Flight> {
        let shore = self.shore();
        let (first, last) = (shore.point(source.first), shore.point(source.last));
        let (centre, radius) = ((first + last) * 0.5, 0.5 * shore.metric.squared_chord(first, last).sqrt());
        let targets = shore.cut_to_near(targets, centre, range + radius + shore.noise)?;
        self.search.fly(source, range, to, targets)
    }

    /// Queues a span in two parts, of which the later has `edges` edges, or one, or half of one.
    fn split(&mut self, sites: &Sites, span: Span, edges: i64) -> Position {
        let vertex = Position::vertex(span.last.previous().edge() + 1 - edges.max(1));
        let cut = if vertex > span.first { vertex } else { span.first.halfway_to(span.last).next() };
        self.pending.push(Span::new(
            span.first,
            if cut == vertex && sites.holds(cut.previous()) { cut } else { cut.previous() },
        ));
        self.pending.push(Span::new(cut, span.last));
        cut
    }

    fn may_improve(&mut self, span: Span, to: &Sites, targets: Span, range: f64) -> bool {
        let shore = self.shore();
        let centre = shore.middle_of(span);
        let halves = [Span::new(span.first, centre), Span::new(centre, span.last)];
        // A flight out of a half crosses the shortest flight along it, which skips its bays.
        let is_long = span.last.edge() - span.first.edge() >= MANY_EDGES;
        let radius = halves.map(|half| if is_long { self.search.length(half) } else { shore.length_of(half) });
        let radius = radius[0].max(radius[1]);
        let range = range + radius;
        self.fly(Span::at(centre), range + shore.metric.drift(range) * range, to, targets).is_some()
    }
}
