//! The farthest site that any flight from a stretch of shore reaches.
//!
//! The best source is often well behind the stretch's end: a headland, or the foot of a
//! perpendicular. Not every edge is tried. No source within `h` along the shore of some point can
//! beat the best hop, unless a flight from that point with `h` more range does.

use super::{Hop, PocketSearch};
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

pub(crate) struct Frontier<'a, M> {
    pub pilot: PocketSearch<'a, M>,
    pub sites: &'a Sites,
    pub(super) mirror: Option<Box<Self>>,
    pending: Vec<Span>,
}

impl<'a, M: Metric> Frontier<'a, M> {
    pub fn new(shore: &'a Shore<M>, sites: &'a Sites) -> Self {
        Self { pilot: PocketSearch::new(shore), sites, mirror: None, pending: Vec::new() }
    }

    pub fn shore(&self) -> &'a Shore<M> {
        self.pilot.shore()
    }

    /// The hop from a site in `sources` to the farthest site past them, which is at most three
    /// laps on. A flight that gets farther also lands in the third lap, and no task needs more.
    pub fn advance(&mut self, sources: Span, past: Position, range: f64) -> Option<Hop> {
        self.reach(sources, Span::new(past.next(), past + 3 * self.shore().lap()), range)
    }

    /// The frontier F(y): the farthest hop from any site at or before `y`.
    pub fn advance_from_all(&mut self, y: Position, range: f64) -> Option<Hop> {
        let shore = self.shore();
        let corner = shore.corner_before(y);
        let behind =
            (corner - shore.corner_count()..corner).rev().find(|&behind| shore.hull_between(behind, corner) > range);
        let first = behind.map_or(y - shore.lap(), |corner| Position::vertex(shore.corner_vertex(corner)));
        self.advance(Span::new(first, y), y, range)
    }

    /// The hop from a site in `sources` to the farthest site in `targets`, which lie ahead.
    pub fn reach(&mut self, sources: Span, mut targets: Span, range: f64) -> Option<Hop> {
        let (shore, mut sources) = (self.shore(), self.sites.shrink(sources)?);
        // A flight from before a hull corner to past it goes through it, and then along the hull.
        let corner = shore.corner_before(sources.last);
        let turn = Position::vertex(shore.corner_vertex(corner));
        if turn > sources.first && self.sites.holds(turn) {
            sources.first = turn;
        }
        let horizon = shore.last_corner_within(corner + 1, range, corner + 4 * shore.corner_count()) + 1;
        targets.last = targets.last.min(Position::vertex(shore.corner_vertex(horizon)));

        let mut best = None;
        self.pending.clear();
        self.pending.push(sources);
        while let Some(span) = self.pending.pop().filter(|_| !targets.is_empty()) {
            let Some(span) = self.sites.shrink(span) else { continue };
            let edges = span.last.previous().edge() - span.first.edge() + 1;
            let is_one_piece = edges <= 1 && self.sites.holds_all(span);
            let source = if is_one_piece {
                Some(span)
            } else if span.last == sources.last {
                // The end of the sources is nearly the best one, so no probe could rule it out.
                self.split(span, edges / STRIDE);
                None
            } else if (edges > 1 && edges <= FEW_EDGES) || self.may_improve(span, targets, range) {
                let middle = self.split(span, edges / 2);
                (edges >= MANY_EDGES && self.sites.holds(middle)).then_some(Span::at(middle))
            } else {
                None
            };
            if let Some(hop) = source.and_then(|source| self.fly(source, range, targets)) {
                targets.first = hop.target.next();
                best = Some(hop);
            }
        }
        best
    }

    /// Most of a flight's work would go into shore that is out of range even as the crow flies.
    fn fly(&mut self, source: Span, range: f64, targets: Span) -> Option<Hop> {
        let shore = self.shore();
        let (first, last) = (shore.point(source.first), shore.point(source.last));
        let (centre, radius) = ((first + last) * 0.5, 0.5 * shore.metric.squared_chord(first, last).sqrt());
        let targets = shore.cut_to_near(targets, centre, range + radius + shore.noise)?;
        self.pilot.fly(source, range, self.sites, targets)
    }

    /// Queues a span in two parts, of which the later has `edges` edges, or one, or half of one.
    fn split(&mut self, span: Span, edges: i64) -> Position {
        let vertex = Position::vertex(span.last.previous().edge() + 1 - edges.max(1));
        let cut = if vertex > span.first { vertex } else { span.first.halfway_to(span.last).next() };
        self.pending.push(Span::new(
            span.first,
            if cut == vertex && self.sites.holds(cut.previous()) { cut } else { cut.previous() },
        ));
        self.pending.push(Span::new(cut, span.last));
        cut
    }

    fn may_improve(&mut self, span: Span, targets: Span, range: f64) -> bool {
        let shore = self.shore();
        let centre = shore.middle_of(span);
        let halves = [Span::new(span.first, centre), Span::new(centre, span.last)];
        // A flight out of a half crosses the shortest flight along it, which skips its bays.
        let is_long = span.last.edge() - span.first.edge() >= MANY_EDGES;
        let radius = halves.map(|half| if is_long { self.pilot.length(half) } else { shore.length_of(half) });
        let radius = radius[0].max(radius[1]);
        let range = range + radius;
        self.fly(Span::at(centre), range + shore.metric.drift(range) * range, targets).is_some()
    }
}
