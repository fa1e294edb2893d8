//! The best flight from a whole span of shore, with nothing in the way but the island.
//!
//! The best source is often well behind the span's end: a headland, or the foot of a
//! perpendicular. Not every edge is tried. No source within `h` along the shore of some point can
//! beat the best hop, unless a flight from that point with `h` more range does.

use super::last_hop::LastHop;
use super::pocket_search::PocketSearch;
use super::shortlist::Shortlist;
use super::{Flight, Goal, Query};
use crate::metric::{Metric, Point};
use crate::shore::Shore;
use crate::shore::position::{Position, Span};
use crate::shore::sites::Sites;

/// A span with this many edges or fewer is flown edge by edge, without a probe.
const FEW_EDGES: i64 = 5;
/// A span this long is worth extra flights: to measure it, and to sample it if it may improve.
const MANY_EDGES: i64 = 24;
/// Each span reaches this many times as far back as the ones before it together.
const STRIDE: i64 = 2;
/// Shore that is at most this many times as long as the crow flies is not worth a flight to measure.
const DETOUR: f64 = 2.0;

pub(super) struct Unobstructed<'a, M> {
    pub search: PocketSearch<'a, M>,
    /// Spans of sources, each with a position that none of its flights gets past.
    pending: Vec<(Span, Position)>,
    /// The hull corner after the sources, which every flight past it goes through.
    next_corner: i64,
    /// The last answer. In a chain of hops, it spans the next question's sources.
    pub last_hop: Option<LastHop>,
}

/// A query that narrows as flights are found, and the best of those.
struct Race<'s> {
    query: Query<'s>,
    best: Option<Flight>,
}

fn edges_of(span: Span) -> i64 {
    span.last.previous().edge() - span.first.edge() + 1
}

impl<'a, M: Metric> Unobstructed<'a, M> {
    pub fn new(shore: &'a Shore<M>) -> Self {
        Self { search: PocketSearch::new(shore), pending: Vec::new(), next_corner: 0, last_hop: None }
    }

    pub fn shore(&self) -> &'a Shore<M> {
        self.search.shore()
    }

    pub fn best(&mut self, query: Query) -> Option<Flight> {
        let Query { from: sites, mut targets, range, .. } = query;
        let (shore, mut sources) = (self.shore(), sites.shrink(query.sources)?);
        // A flight from before a hull corner to past it goes through it, and then along the hull.
        let corner = shore.corner_before(sources.last);
        let turn = Position::vertex(shore.corner_vertex(corner));
        if turn > sources.first && sites.holds(turn) {
            sources.first = turn;
        }
        self.next_corner = corner + 1;

        // Targets up to here need no source but the last.
        let mut led = targets.first.previous();
        if let Some(last_hop) = self.last_hop.filter(|last_hop| last_hop.spans(sources)) {
            let (centre, radius) = last_hop.reach(shore, range);
            targets = self.cut_to_reach(targets, centre, radius)?;
            // The best source for the next hull corner is the best for all that lies past it.
            let limit = targets.last.min(Position::vertex(shore.corner_vertex(self.next_corner)));
            led = last_hop.leads_up_to(shore, range, limit);
            if led >= limit {
                sources.first = sources.last;
            }
        }

        let mut race = Race { query: Query { targets, ..query }, best: None };
        self.pending.clear();
        self.pending.push((sources, targets.last));
        while let Some((span, limit)) = self.pending.pop() {
            let Query { targets, range, .. } = race.query;
            let first = if span.last == sources.last { targets.first } else { targets.first.max(led.next()) };
            let mut ahead = Span::new(first, limit);
            let Some(span) = sites.shrink(span).filter(|_| !ahead.is_empty()) else { continue };
            let edges = edges_of(span);
            let is_smooth = edges > FEW_EDGES && self.search.is_slow();
            if edges <= 1 && sites.holds_all(span) {
                self.enter(&mut race, span, ahead);
                continue;
            }
            if span.last == sources.last {
                // The end of the sources is nearly the best one, so no probe could rule it out.
                self.split(sites, span, if is_smooth { 1 } else { edges / STRIDE }, limit);
                continue;
            }
            if edges <= 1 || edges > FEW_EDGES {
                let Some(farthest) = self.probe(span, query.to, ahead, range) else { continue };
                ahead.last = limit.min(Position::vertex(farthest.edge() + 1));
            }
            if is_smooth {
                self.shortlist(&mut race, span, ahead);
                continue;
            }
            let middle = self.split(sites, span, edges / 2, ahead.last);
            if edges >= MANY_EDGES && sites.holds(middle) {
                self.enter(&mut race, Span::at(middle), ahead);
            }
        }
        race.best
    }

    /// Flies from `source`, which is part of one edge. From then on, only a better flight counts.
    #[inline]
    fn enter(&mut self, race: &mut Race, source: Span, ahead: Span) {
        let Some(flight) = self.fly(source, race.query.range, race.query.to, ahead) else { return };
        match race.query.goal {
            Goal::Farthest => race.query.targets.first = flight.hop.target.next(),
            Goal::Shortest => race.query.range = race.query.range.min(flight.length),
        }
        race.best = Some(flight);
        self.last_hop = Some(LastHop { hop: flight.hop, length: flight.length, last_turn: self.search.last_turn });
    }

    /// Flies from the likeliest source in `span`, and queues at most half of it at a time of what may do better.
    #[cold]
    fn shortlist(&mut self, race: &mut Race, span: Span, ahead: Span) {
        let list = Shortlist::new(&mut self.search, span, race.query.from, ahead);
        self.enter(race, list.lead, ahead);
        let left = Span::new(ahead.first.max(race.query.targets.first), ahead.last);
        match list.rivals(&mut self.search, Query { targets: left, ..race.query }) {
            Some(rivals) if 2 * edges_of(rivals) <= edges_of(span) => self.pending.push((rivals, ahead.last)),
            Some(rivals) => drop(self.split(race.query.from, rivals, edges_of(rivals) / 2, ahead.last)),
            None => {}
        }
    }

    /// Most of a flight's work would go into shore that is out of range even as the crow flies.
    fn fly(&mut self, source: Span, range: f64, to: &Sites, targets: Span) -> Option<Flight> {
        let shore = self.shore();
        let first = shore.point(source.first);
        let last = if source.first == source.last { first } else { shore.point(source.last) };
        let (centre, radius) = ((first + last) * 0.5, 0.5 * shore.metric.squared_chord(first, last).sqrt());
        let targets = self.cut_to_reach(targets, centre, range + radius + shore.noise)?;
        self.search.fly(source, range, to, targets)
    }

    /// `targets`, without the last ones if they are farther than `radius` from `centre`: as the crow
    /// flies, or by way of the next hull corner.
    fn cut_to_reach(&self, mut targets: Span, centre: Point, radius: f64) -> Option<Span> {
        let (shore, mut corner) = (self.shore(), self.next_corner);
        let mut horizon = shore.corner_vertex(corner);
        if targets.last > Position::vertex(horizon) {
            let spare = radius - shore.metric.squared_chord(centre, shore.edge(horizon)[0]).sqrt();
            if spare >= 0.0 {
                corner = shore.last_corner_within(corner, spare, corner + 4 * shore.corner_count());
                horizon = shore.corner_vertex(corner + 1);
            }
            targets.last = targets.last.min(Position::vertex(horizon));
        }
        shore.cut_to_near(targets, centre, radius).filter(|targets| !targets.is_empty())
    }

    /// Queues a span in two parts, of which the later has `edges` edges, or one, or half of one.
    fn split(&mut self, sites: &Sites, span: Span, edges: i64, limit: Position) -> Position {
        let vertex = Position::vertex(span.last.previous().edge() + 1 - edges.max(1));
        let cut = if vertex > span.first { vertex } else { span.first.halfway_to(span.last).next() };
        let end = if cut == vertex && sites.holds(cut.previous()) { cut } else { cut.previous() };
        self.pending.extend([(Span::new(span.first, end), limit), (Span::new(cut, span.last), limit)]);
        cut
    }

    /// A target that no flight from `span` gets past, if any may be in range.
    fn probe(&mut self, span: Span, to: &Sites, targets: Span, range: f64) -> Option<Position> {
        let shore = self.shore();
        let centre = shore.middle_of(span);
        let range = range + self.radius([Span::new(span.first, centre), Span::new(centre, span.last)]);
        let flight = self.fly(Span::at(centre), range + shore.metric.drift(range) * range, to, targets)?;
        Some(flight.hop.target)
    }

    /// The most range that it can take to join a flight out of either half from where they meet.
    fn radius(&mut self, halves: [Span; 2]) -> f64 {
        let shore = self.shore();
        let lengths = halves.map(|half| shore.length_of(half));
        if halves[1].last.edge() - halves[0].first.edge() < MANY_EDGES {
            return lengths[0].max(lengths[1]);
        }
        // A flight out of a half crosses the shortest flight along it, which skips its bays.
        let chord = |half: Span| shore.metric.squared_chord(shore.point(half.first), shore.point(half.last)).sqrt();
        let least = chord(halves[0]).max(chord(halves[1]));
        halves.into_iter().zip(lengths).fold(0.0, |radius, (half, length)| {
            radius.max(if length > DETOUR * least.max(radius) { self.search.length(half) } else { length })
        })
    }
}
