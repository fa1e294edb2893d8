//! How far a flight gets.

mod funnel;
mod landing;
mod pocket_search;
mod unobstructed;

use crate::metric::{Metric, Point};
use crate::shore::Shore;
use crate::shore::position::{Position, Span};
use crate::shore::sites::Sites;
use geo::Coord;
use unobstructed::Unobstructed;

/// A stretch of shore that one flight within range spans, forward from `source` to `target`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Hop {
    pub source: Position,
    pub target: Position,
}

/// A point at which a flight turns.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Turn {
    pub coord: Coord,
    pub point: Point,
}

#[derive(Clone, Copy, Debug)]
struct Flight {
    hop: Hop,
    length: f64,
}

/// Asks for the best flight within `range`, from a site of `from` in `sources` to a site of `to`
/// in `targets`, which lie ahead.
#[derive(Clone, Copy)]
struct Query<'s> {
    sources: Span,
    from: &'s Sites,
    targets: Span,
    to: &'s Sites,
    range: f64,
    goal: Goal,
}

#[derive(Clone, Copy, PartialEq)]
enum Goal {
    /// Any flight to the farthest target.
    Farthest,
    /// The shortest flight to the one target.
    Shortest,
}

/// All flights round one island, with buffers that serve every question.
pub(crate) struct Flights<'a, M> {
    unobstructed: Unobstructed<'a, M>,
}

impl<'a, M: Metric> Flights<'a, M> {
    pub fn new(shore: &'a Shore<M>) -> Self {
        Self { unobstructed: Unobstructed::new(shore) }
    }

    pub fn shore(&self) -> &'a Shore<M> {
        self.unobstructed.shore()
    }

    /// The flights on the mirrored shore, where those that run backward here run forward.
    pub fn mirror(&self) -> Self {
        Self::new(self.shore().mirror())
    }

    /// True if only the island is in the way. Otherwise flights may be longer than the shore
    /// suggests, but never shorter.
    pub fn are_unobstructed(&self) -> bool {
        true
    }

    /// No shortest flight over one lap or less is longer than this.
    pub fn longest(&self) -> f64 {
        self.shore().length()
    }

    /// Triangles visited so far: a measure of work that is the same on every machine.
    pub fn steps(&self) -> usize {
        self.unobstructed.search.steps
    }

    /// The hop from a site in `sources` to the farthest site in `targets`, which lie ahead.
    pub fn farthest(&mut self, sources: Span, targets: Span, range: f64, sites: &Sites) -> Option<Hop> {
        let query = Query { sources, from: sites, targets, to: sites, range, goal: Goal::Farthest };
        self.unobstructed.best(query).map(|flight| flight.hop)
    }

    /// The farthest site in `targets` within `range` of one position.
    pub fn farthest_from(&mut self, source: Position, targets: Span, range: f64, sites: &Sites) -> Option<Position> {
        self.unobstructed.search.fly(Span::at(source), range, sites, targets).map(|flight| flight.hop.target)
    }

    /// Is the shortest flight between two positions, in either direction, within `range`?
    pub fn joins(&mut self, a: Position, b: Position, range: f64) -> bool {
        a == b || self.farthest_from(a.min(b), Span::at(a.max(b)), range, &Sites::All).is_some()
    }

    /// The turns of the shortest flight between two positions, in flight order. None if there is no flight.
    pub fn turns(&mut self, from: Position, to: Position) -> Option<Vec<Turn>> {
        let (shore, vertices) = (self.shore(), self.unobstructed.search.turns(Span::new(from.min(to), from.max(to))));
        let mut turns: Vec<Turn> = vertices.into_iter().map(|vertex| Turn::at(shore, vertex)).collect();
        if to < from {
            turns.reverse();
        }
        Some(turns)
    }

    /// Visits every site in `targets`, which lie ahead, that a flight from `source` reaches within
    /// `range`: once each, with the turns of the shortest flight. The sites must be single points.
    pub fn each_from(
        &mut self,
        source: Position,
        targets: Span,
        range: f64,
        sites: &Sites,
        mut visit: impl FnMut(Position, &[Turn]),
    ) {
        let (shore, mut turns) = (self.shore(), Vec::new());
        self.unobstructed.search.fly_to_each(source, range, sites, targets, |target, vertices| {
            turns.clear();
            turns.extend(vertices.iter().map(|&vertex| Turn::at(shore, vertex)));
            visit(target, &turns);
        });
    }
}

impl Turn {
    fn at<M>(shore: &Shore<M>, vertex: u32) -> Self {
        Self { coord: shore.ring.coords[vertex as usize], point: shore.ring.points[vertex as usize] }
    }
}
