//! The frontier F(y): the farthest site that any flight from `y` or before it reaches.

use crate::flights::{Flights, Hop};
use crate::metric::Metric;
use crate::shore::Shore;
use crate::shore::position::{Position, Span};
use crate::shore::sites::Sites;

pub(crate) struct Frontier<'a, M> {
    pub flights: Flights<'a, M>,
    pub sites: &'a Sites,
    pub(super) mirror: Option<Box<Self>>,
}

impl<'a, M: Metric> Frontier<'a, M> {
    pub fn new(flights: Flights<'a, M>, sites: &'a Sites) -> Self {
        Self { flights, sites, mirror: None }
    }

    pub fn shore(&self) -> &'a Shore<M> {
        self.flights.shore()
    }

    /// See [`Flights::pin`].
    pub fn pin(&mut self, open: &Sites) {
        self.flights.pin(open);
        self.mirror = None;
    }

    /// Does one flight go from vertex 0 round the hull and back? Most of the world's islands are that small.
    pub fn is_hull_one_hop(&self, range: f64) -> bool {
        self.shore().hull_length() <= range && self.sites.holds(Position::vertex(0)) && self.flights.are_unobstructed()
    }

    /// The hop from a site in `sources` to the farthest site past them, which is at most three
    /// laps on. A flight that gets farther also lands in the third lap, and no task needs more.
    pub fn advance(&mut self, sources: Span, past: Position, range: f64) -> Option<Hop> {
        self.reach(sources, Span::new(past.next(), past + 3 * self.shore().lap()), range)
    }

    /// The farthest hop from any site at or before `y`.
    pub fn advance_from_all(&mut self, y: Position, range: f64) -> Option<Hop> {
        let shore = self.shore();
        let corner = shore.corner_before(y);
        let behind =
            (corner - shore.corner_count()..corner).rev().find(|&behind| shore.hull_between(behind, corner) > range);
        let first = behind.map_or(y - shore.lap(), |corner| Position::vertex(shore.corner_vertex(corner)));
        self.advance(Span::new(first, y), y, range)
    }

    /// The hop from a site in `sources` to the farthest site in `targets`, which lie ahead.
    pub fn reach(&mut self, sources: Span, targets: Span, range: f64) -> Option<Hop> {
        self.flights.farthest(sources, targets, range, self.sites)
    }
}
