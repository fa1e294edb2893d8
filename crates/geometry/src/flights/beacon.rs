//! All flights between one via point and the shore of a cell beside it, kept from a single wave.
//!
//! Every long leg asks how near it can get to a via point, and how far from it. Among many obstacles,
//! each answer would take a wave of its own.

use super::direct::Direct;
use super::landing::farthest_site;
use super::wave::Sighting;
use super::{Flight, Goal, Hop, Query};
use crate::interrupt;
use crate::metric::{Metric, Piece};
use crate::shore::Shore;
use crate::shore::position::{Position, Span};

/// Flights are kept once their waves have crossed this many triangles for each vertex of the mesh.
const WORTH_KEEPING: usize = 2;
/// The wave that finds them all may take this many times the work of those waves. If that is
/// not enough, it is tried again when they have taken this many times as much.
const PATIENCE: usize = 4;
/// They are kept up to this many times the longest flight that was asked for, or else the one across the cell.
const HEADROOM: f64 = 1.25;
/// The sightings are searched in blocks of this many.
const BLOCK: usize = 32;

#[derive(Default)]
pub(super) struct Beacon {
    /// The work of the waves since flights were last kept, and at the last try that failed.
    steps: usize,
    steps_at_failure: usize,
    longest: f64,
    kept: Option<Kept>,
}

struct Kept {
    /// No flight up to this length is missing.
    range: f64,
    /// By edge, each with the length of its shortest flight.
    sightings: Vec<(Sighting, f64)>,
    /// The least such length in each block.
    blocks: Vec<f64>,
}

impl Beacon {
    /// Answers a query for the farthest flight from the start of `cell`, or else for the shortest to its end.
    /// Each call must ask the same of the same cell, in the same lap. With the cell goes the length across it, if known.
    pub fn best<M: Metric>(
        &mut self,
        direct: &mut Direct<M>,
        (cell, crossing): (Span, Option<f64>),
        query: Query,
    ) -> Option<Flight> {
        let is_settled = |flight: &Flight| {
            query.goal == Goal::Shortest || query.to.last_in(query.targets) == Some(flight.hop.target)
        };
        if let Some(kept) = &self.kept {
            let within = Query { range: query.range.min(kept.range), ..query };
            let flight = match query.goal {
                Goal::Farthest => kept.farthest(direct.shore(), within),
                Goal::Shortest => kept.shortest(direct.shore(), within),
            };
            direct.lookups += 1;
            if query.range <= kept.range || flight.as_ref().is_some_and(is_settled) {
                return flight;
            }
        }
        let before = direct.wave_steps();
        let flight = direct.best(query);
        self.steps += direct.wave_steps() - before;
        self.longest = self.longest.max(flight.filter(is_settled).map_or(query.range, |flight| flight.length));
        if self.steps > (WORTH_KEEPING * direct.mesh()?.flat.len()).max(PATIENCE * self.steps_at_failure) {
            // Questions that have outgrown the kept flights once are likely to range over all of the cell.
            let across = crossing.filter(|crossing| self.kept.is_some() && crossing.is_finite()).unwrap_or(0.0);
            let range = HEADROOM * self.longest.max(across);
            let via = if query.goal == Goal::Farthest { cell.first } else { cell.last };
            match direct.sightings(via, cell, range, PATIENCE * self.steps) {
                Some(sightings) => (self.kept, self.steps) = (Some(Kept::new(direct.shore(), sightings, range)), 0),
                None => self.steps_at_failure = self.steps,
            }
        }
        flight
    }
}

/// The point of `span`, which the sighting holds, with the shortest flight, and its length.
fn nearest<M: Metric>(shore: &Shore<M>, sighting: &Sighting, span: Span) -> (Position, f64) {
    let (edge, fractions) = (sighting.edge, [span.first, span.last].map(|end| end.fraction_of(sighting.edge)));
    let (fraction, distance) = Piece::at(sighting.last_turn).closest(&shore.metric, shore.edge(edge), fractions);
    (Position::on(edge, fraction).clamp(span.first, span.last), sighting.flown + distance)
}

impl Kept {
    fn new<M: Metric>(shore: &Shore<M>, sightings: Vec<Sighting>, range: f64) -> Self {
        // The margin keeps a flight that is as long as the range, whichever way its length is rounded.
        let least = |sighting: Sighting| (sighting, nearest(shore, &sighting, sighting.seen).1 - 4.0 * shore.noise);
        let mut sightings = interrupt::collect(sightings.into_iter().map(least));
        sightings.retain(|sighting| sighting.1 <= range);
        interrupt::sort_by(&mut sightings, |a, b| a.0.edge.cmp(&b.0.edge));
        let blocks =
            sightings.chunks(BLOCK).map(|block| block.iter().fold(f64::INFINITY, |least, next| least.min(next.1)));
        Self { range, blocks: blocks.collect(), sightings }
    }

    /// Shows `visit` each sighting of `span` that is within `range`, from the last edge back, with the
    /// part of the span that it holds. Each visit gives the new range, or None to stop.
    fn search(&self, span: Span, mut range: f64, mut visit: impl FnMut(&Sighting, Span) -> Option<f64>) -> Option<()> {
        interrupt::check();
        let first = self.sightings.partition_point(|entry| entry.0.edge < span.first.previous().edge());
        let end = self.sightings.partition_point(|entry| entry.0.edge <= span.last.edge());
        for block in (first / BLOCK..end.div_ceil(BLOCK)).rev() {
            if self.blocks[block] > range {
                continue;
            }
            for (sighting, least) in
                self.sightings.get(first.max(block * BLOCK)..end.min((block + 1) * BLOCK))?.iter().rev()
            {
                let part = Span::new(sighting.seen.first.max(span.first), sighting.seen.last.min(span.last));
                if *least <= range && !part.is_empty() {
                    range = visit(sighting, part)?;
                }
            }
        }
        Some(())
    }

    fn farthest<M: Metric>(
        &self,
        shore: &Shore<M>,
        Query { sources, targets, to, range, .. }: Query,
    ) -> Option<Flight> {
        let mut best: Option<Flight> = None;
        self.search(targets, range, |sighting, part| {
            if best.is_some_and(|best| Position::vertex(sighting.edge + 1) < best.hop.target) {
                return None;
            }
            let (origin, left) = (Piece::at(sighting.last_turn), range - sighting.flown);
            if let Some(target) = farthest_site(shore, &origin, left, sighting.edge, to, part)
                && best.is_none_or(|best| best.hop.target < target)
            {
                let length = sighting.flown + origin.distance(&shore.metric, shore.point(target));
                best = Some(Flight { hop: Hop::new(sources.first, target), length });
            }
            Some(range)
        });
        best
    }

    fn shortest<M: Metric>(
        &self,
        shore: &Shore<M>,
        Query { sources, from, targets, mut range, .. }: Query,
    ) -> Option<Flight> {
        let mut best = None;
        self.search(sources, range, |sighting, part| {
            for run in from.runs_in(part) {
                let (source, length) = nearest(shore, sighting, run);
                if length < range || (length == range && best.is_none()) {
                    (best, range) = (Some(Flight { hop: Hop::new(source, targets.last), length }), length);
                }
            }
            Some(range)
        });
        best
    }
}
