//! How far does a flight from a piece of one edge get?
//!
//! The funnel climbs the pocket's tree toward the sea, skips along the hull, and then descends
//! into the bays that it passed. The farthest shore is visited first, so the first landing is the
//! answer. Depth is unbounded, so the bays wait on an explicit stack.

use super::funnel::{Funnel, Mouth, Tangent};
use super::landing::{Landing, farthest_site, land};
use super::{Flight, Hop};
use crate::interrupt;
use crate::metric::Metric;
use crate::shore::Shore;
use crate::shore::pockets::{Diagonal, Seaward};
use crate::shore::position::{Position, Span, unroll};
use crate::shore::sites::Sites;
use std::ops::{ControlFlow, Range};

/// Sees each landing, and says whether to go on to the next nearer one.
trait Visit<S>: FnMut(&S, Landing) -> ControlFlow<()> {}

impl<S, F: FnMut(&S, Landing) -> ControlFlow<()>> Visit<S> for F {}

/// A bay that waits its turn, with what it takes to restore its funnel.
#[derive(Clone, Copy)]
struct Bay {
    diagonal: Diagonal,
    mouth: Mouth,
    tangent: Tangent,
    mark: usize,
}

/// Flies over one shore, with buffers that serve every flight.
pub(super) struct PocketSearch<'a, M> {
    funnel: Funnel<'a, M>,
    bays: Vec<Bay>,
    /// The node at which the last flight left the hull, and the corners that it skipped before.
    skipped: Option<(u32, Range<i64>)>,
    /// Triangles visited so far: a measure of work that is the same on every machine.
    pub steps: usize,
}

impl<'a, M: Metric> PocketSearch<'a, M> {
    pub fn new(shore: &'a Shore<M>) -> Self {
        Self { funnel: Funnel::new(shore), bays: Vec::new(), skipped: None, steps: 0 }
    }

    pub fn shore(&self) -> &'a Shore<M> {
        self.funnel.shore
    }

    /// The farthest site in `targets` within `range` of `source`, which is part of one edge.
    pub fn fly(&mut self, source: Span, range: f64, sites: &Sites, targets: Span) -> Option<Flight> {
        let landing @ Landing { target, node } = self.search(source, range, sites, targets, &mut Self::stop)?;
        let start = if source.first == source.last {
            source.first
        } else {
            let fraction = if Funnel::<M>::is_source(node) {
                self.funnel.source.nearest(&self.shore().metric, self.shore().point(target)).0
            } else {
                self.funnel.node(node).start
            };
            Position::on(source.first.edge(), fraction).clamp(source.first, source.last)
        };
        Some(Flight { hop: Hop { source: start, target }, length: self.length_of(landing) })
    }

    /// Visits every site in `targets` within `range` of `source`, with the turns on the way there.
    pub fn fly_to_each(
        &mut self,
        source: Position,
        range: f64,
        sites: &Sites,
        targets: Span,
        mut visit: impl FnMut(Position, &[u32]),
    ) {
        let mut turns = Vec::new();
        self.search(Span::at(source), range, sites, targets, &mut |search: &Self, landing| {
            search.turns_of(landing, &mut turns);
            visit(landing.target, &turns);
            ControlFlow::Continue(())
        });
    }

    /// The length of the shortest flight from one end of `span` to the other.
    pub fn length(&mut self, span: Span) -> f64 {
        let landing = self.route(span);
        self.length_of(landing)
    }

    /// The vertices at which the shortest flight from one end of `span` to the other turns.
    pub fn turns(&mut self, span: Span) -> Vec<u32> {
        let (landing, mut turns) = (self.route(span), Vec::new());
        self.turns_of(landing, &mut turns);
        turns
    }

    fn route(&mut self, span: Span) -> Landing {
        self.search(Span::at(span.first), f64::INFINITY, &Sites::All, Span::at(span.last), &mut Self::stop)
            .expect("an endless range reaches every position")
    }

    fn length_of(&self, Landing { target, node }: Landing) -> f64 {
        let shore = self.shore();
        self.funnel.node(node).distance + self.funnel.origin(node).distance(&shore.metric, shore.point(target))
    }

    fn turns_of(&self, landing: Landing, turns: &mut Vec<u32>) {
        let (shore, mut id) = (self.shore(), landing.node);
        turns.clear();
        while !Funnel::<M>::is_source(id) {
            let node = self.funnel.node(id);
            turns.push(node.vertex);
            if let Some((_, corners)) = self.skipped.clone().filter(|(node, _)| *node == id) {
                turns.extend(
                    corners.rev().map(|corner| shore.pockets.corners()[unroll(corner, shore.corner_count()).1]),
                );
            }
            id = node.parent;
        }
        turns.reverse();
    }

    fn stop(&self, _: Landing) -> ControlFlow<()> {
        ControlFlow::Break(())
    }

    /// Is the search over with this landing? If not, `targets` now ends at the site before it.
    #[inline]
    fn ends_with(&self, landing: Landing, sites: &Sites, targets: &mut Span, visit: &mut impl Visit<Self>) -> bool {
        let onward = || sites.last_in(Span::new(targets.first, landing.target.previous()));
        let next = visit(self, landing).is_continue().then(onward).flatten();
        next.inspect(|&site| targets.last = site).is_none()
    }

    /// Shows `visit` the landings from the farthest back, and gives the one that ended the search.
    fn search(
        &mut self,
        source: Span,
        range: f64,
        sites: &Sites,
        targets: Span,
        visit: &mut impl Visit<Self>,
    ) -> Option<Landing> {
        interrupt::check();
        let mut targets = Span::new(targets.first, sites.last_in(targets)?);
        let edge = source.first.edge();
        let (lap, index) = unroll(edge, self.shore().lap());
        let mouth = self.funnel.open(index as u32, [source.first.fraction(), source.last.fraction_of(edge)], range);
        self.bays.clear();
        self.skipped = None;
        let landing = self
            .climb(mouth, lap, targets)
            .and_then(|(node, corner)| self.round_hull(node, corner, sites, &mut targets, visit))
            .or_else(|| self.search_bays(0, lap, sites, &mut targets, visit))
            .or_else(|| {
                loop {
                    let rest = Span::new(targets.first.max(source.last), targets.last.min(Position::vertex(edge + 1)));
                    let target = farthest_site(self.shore(), &self.funnel.source, range, edge, sites, rest)?;
                    if self.ends_with(Landing { target, node: 0 }, sites, &mut targets, visit) {
                        return Some(Landing { target, node: 0 });
                    }
                }
            });
        self.steps += self.funnel.node_count();
        landing
    }

    /// Goes toward the sea and stacks the bays that lie ahead. If the flight reaches the hull
    /// corner at the end of its pocket, gives that node and the unrolled corner.
    fn climb(&mut self, mut mouth: Mouth, lap: i64, targets: Span) -> Option<(u32, i64)> {
        let shore = self.shore();
        let (first, last) = (targets.first.edge() - lap, targets.last.previous().edge() - lap);
        let (mut lo, mut hi) = (self.funnel.at(mouth.left).vertex, self.funnel.at(mouth.right).vertex);
        while i64::from(hi) <= last && self.funnel.may_reach(mouth) {
            interrupt::poll(self.funnel.node_count());
            match shore.pockets.seaward(lo, hi) {
                Seaward::Open { corner } => {
                    let is_in_range = self.funnel.at(mouth.right).distance <= self.funnel.range;
                    return is_in_range.then(|| {
                        (self.funnel.id(mouth.right), lap / shore.lap() * shore.corner_count() + corner as i64)
                    });
                }
                Seaward::Behind(vertex) => {
                    let tangent = self.funnel.tangent(mouth, vertex);
                    mouth = self.funnel.keep_right(mouth, tangent);
                    lo = vertex;
                }
                Seaward::Ahead(diagonal) => {
                    let tangent = self.funnel.tangent(mouth, diagonal.hi);
                    if i64::from(diagonal.hi) >= first {
                        self.bays.push(Bay { diagonal, mouth, tangent, mark: self.funnel.mark() });
                    }
                    mouth = self.funnel.keep_left(mouth, tangent);
                    hi = diagonal.hi;
                }
            }
        }
        None
    }

    /// Goes on from a hull corner with the range that is left, and tries the pockets from the
    /// farthest one back.
    fn round_hull(
        &mut self,
        node: u32,
        from: i64,
        sites: &Sites,
        targets: &mut Span,
        visit: &mut impl Visit<Self>,
    ) -> Option<Landing> {
        let shore = self.shore();
        let flown = self.funnel.node(node).distance;
        let mut corner = shore.last_corner_within(from, self.funnel.range - flown, shore.corner_before(targets.last));
        while corner >= from {
            let (lid, start) = (shore.pockets.lid(unroll(corner, shore.corner_count()).1), shore.corner_vertex(corner));
            let mouth = self.funnel.open_lid(node, [lid.lo, lid.hi], flown + shore.hull_between(from, corner));
            self.skipped = Some((self.funnel.id(mouth.apex), from + 1..corner));
            let (waiting, lap) = (self.bays.len(), start - i64::from(lid.lo));
            let landing = self
                .descend(lid, mouth, lap, sites, targets, visit)
                .or_else(|| self.search_bays(waiting, lap, sites, targets, visit));
            if landing.is_some() {
                return landing;
            }
            targets.last = sites.last_in(Span::new(targets.first, targets.last.min(Position::vertex(start))))?;
            corner = shore.corner_before(targets.last).min(corner - 1);
        }
        None
    }

    /// Empties the stack of bays down to `floor`.
    fn search_bays(
        &mut self,
        floor: usize,
        lap: i64,
        sites: &Sites,
        targets: &mut Span,
        visit: &mut impl Visit<Self>,
    ) -> Option<Landing> {
        while self.bays.len() > floor {
            let bay = self.bays.pop()?;
            self.funnel.rewind(bay.mark);
            let mouth = self.funnel.keep_right(bay.mouth, bay.tangent);
            if let Some(landing) = self.descend(bay.diagonal, mouth, lap, sites, targets, visit) {
                return Some(landing);
            }
        }
        None
    }

    /// Follows the far side of a bay down to the shore, and stacks the near sides.
    /// `targets` ends at a site, and shrinks as the search falls back.
    fn descend(
        &mut self,
        mut diagonal: Diagonal,
        mut mouth: Mouth,
        lap: i64,
        sites: &Sites,
        targets: &mut Span,
        visit: &mut impl Visit<Self>,
    ) -> Option<Landing> {
        let vertex = |index: u32| Position::vertex(lap + i64::from(index));
        if vertex(diagonal.hi) < targets.last {
            targets.last = sites.last_in(Span::new(targets.first, vertex(diagonal.hi)))?;
        }
        while vertex(diagonal.lo) < targets.last && self.funnel.may_reach(mouth) {
            let is_end_in_range =
                targets.last == vertex(diagonal.hi) && self.funnel.at(mouth.left).distance <= self.funnel.range;
            if is_end_in_range || diagonal.is_shore() {
                let landing = if is_end_in_range {
                    Landing { target: targets.last, node: self.funnel.at(mouth.left).parent }
                } else {
                    land(&self.funnel, mouth, lap + i64::from(diagonal.lo), sites, *targets)?
                };
                if self.ends_with(landing, sites, targets, visit) {
                    return Some(landing);
                }
                continue;
            }
            interrupt::poll(self.funnel.node_count());
            let [near, far] = self.shore().pockets.landward(diagonal);
            let tangent = self.funnel.tangent(mouth, far.lo);
            if vertex(near.hi) >= targets.first {
                self.bays.push(Bay { diagonal: near, mouth, tangent, mark: self.funnel.mark() });
            }
            (diagonal, mouth) = (far, self.funnel.keep_left(mouth, tangent));
        }
        None
    }
}
