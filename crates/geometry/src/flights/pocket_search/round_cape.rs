//! Flights that start and land on one cape, and so follow its shore.

use crate::flights::landing::farthest_site;
use crate::flights::{Flight, Hop};
use crate::metric::{Metric, Piece};
use crate::shore::Shore;
use crate::shore::capes::Capes;
use crate::shore::position::{Position, Span};
use crate::shore::sites::Sites;

pub(super) struct RoundCape<'a, M> {
    shore: &'a Shore<M>,
    start: Position,
    /// The vertex that ends the source's edge, and the flight to it.
    first_turn: i64,
    flown: f64,
    /// The cape's running lengths, from that vertex to the end of the last target's edge.
    along: &'a [f64],
}

impl<'a, M: Metric> RoundCape<'a, M> {
    /// None unless one cape holds the source's edge and all targets, the last of which lies past that edge.
    #[inline]
    pub fn new(shore: &'a Shore<M>, capes: &'a Capes, source: Span, targets: Span) -> Option<Self> {
        let first_turn = source.first.edge() + 1;
        if targets.is_empty() || targets.last <= Position::vertex(first_turn) {
            return None;
        }
        let along = &capes.along(first_turn - 1, targets.last.previous().edge() + 1, shore.lap())?[1..];
        let flown = shore.metric.distance(shore.point(source.last), shore.edge(first_turn)[0]);
        Some(Self { shore, start: source.last, first_turn, flown, along })
    }

    /// The work of a flight, in triangles that take as long.
    pub fn steps(&self) -> usize {
        self.along.len().ilog2() as usize
    }

    /// The farthest site in `targets` within `range`.
    pub fn fly(&self, range: f64, sites: &Sites, targets: Span) -> Option<Flight> {
        let edges = &self.along[..self.along.len() - 1];
        let turns = edges.partition_point(|&along| self.flown + (along - self.along[0]) <= range);
        let edge = self.first_turn - 1 + turns as i64;
        let (flown, origin) = self.turn_before(edge);
        let from = self.start.max(Position::vertex(edge));
        let on_edge = Span::new(targets.first.max(from), targets.last.min(Position::vertex(edge + 1)));
        let target = farthest_site(self.shore, &origin, range - flown, edge, sites, on_edge)
            .or_else(|| sites.last_in(Span::new(targets.first.max(self.start), targets.last.min(from))))?;
        Some(Flight { hop: Hop::new(self.start, target), length: self.length_to(target) })
    }

    pub fn length_to(&self, target: Position) -> f64 {
        let (flown, origin) = self.turn_before(target.edge());
        flown + origin.distance(&self.shore.metric, self.shore.point(target))
    }

    /// How far the flight has come where it enters `edge`, and that point.
    pub fn turn_before(&self, edge: i64) -> (f64, Piece) {
        match usize::try_from(edge - self.first_turn) {
            Ok(turn) => (self.flown + (self.along[turn] - self.along[0]), Piece::at(self.shore.edge(edge)[0])),
            Err(_) => (0.0, Piece::at(self.shore.point(self.start))),
        }
    }
}
