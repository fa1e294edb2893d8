//! Is all of the shore between two points within sight of the flight between them, over water?

use super::Allowance;
use super::kept::{Flown, Kept};
use super::lid::Lid;
use crate::error::Result;
use crate::flights::Flights;
use crate::metric::{Bounds, Metric};
use crate::shore::Shore;
use crate::shore::position::{Position, Span};
use crate::shore::sites::Sites;
use crate::water::Barriers;
use foldhash::HashMap;
use std::rc::Rc;

/// Shore is sampled down to this share of the sight. What is then still in doubt counts as unseen.
pub(super) const RESOLUTION: f64 = 0.01;
/// This share of the sight is kept for rounding, and for a via point that is snapped again.
const RESERVE: f64 = 1e-5;

/// The shore between two points that a flight touches, and the segments of that flight.
pub(in crate::solvers) struct Pocket {
    pub span: Span,
    pub(super) lid: Lid,
}

/// Which of the shore that is out of sight gets the next lookout.
#[derive(Clone, Copy)]
pub(super) enum Split {
    AtFarthest,
    /// At the farthest of the middle half, which leaves at most three quarters on either side.
    Evenly,
}

pub(in crate::solvers) struct Sight<'a, M> {
    pub flights: Flights<'a, M>,
    backward: Flights<'a, M>,
    pub open: &'a Sites,
    pub land: Rc<Barriers>,
    pub distance: f64,
    /// With a standoff, this stands in for `distance`, place by place.
    pub allowance: Option<&'a Allowance>,
    /// The longest flight that any answer rests on.
    pub longest_flight: f64,
    verdicts: HashMap<Span, bool>,
    pub(super) kept: Kept,
}

impl<'a, M: Metric> Sight<'a, M> {
    pub fn new(flights: Flights<'a, M>, open: &'a Sites, sight: f64) -> Self {
        let land = Self::land_of(flights.shore());
        Self::beside(land, flights, open, sight)
    }

    /// The shore as a wall to the view. All pieces of water round one island can share it.
    pub fn land_of(shore: &Shore<M>) -> Rc<Barriers> {
        let magnitude = Bounds::of(&shore.ring.flat).magnitude();
        let tolerance = shore.chart.scale(&shore.metric, shore.metric.touch(magnitude), magnitude);
        Rc::new(Barriers::new(vec![shore.ring.flat.clone()], tolerance))
    }

    pub fn beside(land: Rc<Barriers>, flights: Flights<'a, M>, open: &'a Sites, sight: f64) -> Self {
        let (backward, distance) = (flights.mirror(), (1.0 - RESERVE) * sight);
        let (verdicts, kept) = Default::default();
        Self { flights, backward, open, land, distance, allowance: None, longest_flight: 0.0, verdicts, kept }
    }

    /// How far from the route a position may lie.
    pub fn limit(&self, position: Position) -> f64 {
        self.allowance.map_or(self.distance, |allowance| allowance.at(position))
    }

    pub fn shore(&self) -> &'a Shore<M> {
        self.flights.shore()
    }

    /// The open position about `length` along the shore from another, if it is strictly inside `span`.
    pub fn moved(&self, position: Position, length: f64, span: Span) -> Option<Position> {
        Some(self.shore().position_at(self.shore().length_to(position) + length))
            .filter(|&moved| span.first < moved && moved < span.last && self.open.holds(moved))
    }

    /// Cuts `span` where its flight turns round its own shore. Every flight within it does so too.
    pub fn pockets(&mut self, span: Span) -> Result<Vec<Pocket>> {
        let flown = self.flight(span.first, span.last)?;
        Ok(self.pockets_of(&flown))
    }

    pub(super) fn pockets_of(&self, flown: &Flown) -> Vec<Pocket> {
        let (points, last) = (&flown.points, flown.points.len() - 1);
        if flown.path.has_rival {
            // A plan may go either way, so only the ends are sure.
            let lid = Lid::new(vec![[points[0]; 2], [points[last]; 2]]);
            return vec![Pocket { span: Span::new(flown.from, flown.to), lid }];
        }
        let mut start = (0, flown.from);
        let ends = self.touches(flown).map(|(turn, touch)| (turn + 1, touch)).chain([(last, flown.to)]);
        ends.map(|end| {
            let start = std::mem::replace(&mut start, end);
            let segments = points[start.0..=end.0].windows(2).map(|segment| [segment[0], segment[1]]);
            Pocket { span: Span::new(start.1, end.1), lid: Lid::new(segments.collect()) }
        })
        .collect()
    }

    /// Most that fail do so even as the crow flies, which is far quicker to find. So all are held to that first.
    pub fn sees_all_of(&mut self, pockets: &[Pocket]) -> Result<bool> {
        let mut in_doubt = Vec::new();
        for pocket in pockets {
            match self.verdicts.get(&pocket.span) {
                Some(true) => {}
                None if self.far_corners(pocket).next().is_none() => in_doubt.push(pocket),
                _ => return Ok(false),
            }
        }
        for pocket in in_doubt {
            let verdict = self.hidden(pocket, 1)?.is_empty();
            self.verdicts.insert(pocket.span, verdict);
            if !verdict {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// A position that is out of sight, and about as far out as any.
    pub(super) fn least_seen(&mut self, pocket: &Pocket, split: Split) -> Result<Option<Position>> {
        let far: Vec<(f64, Position)> = self.far_corners(pocket).collect();
        let passed_over = match split {
            Split::AtFarthest => 0,
            Split::Evenly => far.len() / 4,
        };
        let unseen = match far[passed_over..far.len() - passed_over].iter().max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some(farthest) => Some(farthest.1),
            None => self.hidden(pocket, usize::MAX).map(|hidden| hidden.get(hidden.len() / 2).copied())?,
        };
        self.verdicts.insert(pocket.span, unseen.is_none());
        Ok(unseen)
    }

    /// Of the farthest positions on each side from which `unseen` is in sight, the lesser detour.
    pub fn shallowest_lookout(&mut self, span: Span, unseen: Position) -> Result<Position> {
        let (range, open) = ((1.0 - 2.0 * RESOLUTION) * self.limit(unseen), self.open);
        let (ahead, behind) =
            (Span::new(unseen.next(), span.last.previous()), Span::new(span.first.next(), unseen.previous()));
        let ahead = self.flights.farthest_from(unseen, ahead, range, open);
        let behind = self.backward.farthest_from(-unseen, -behind, range, open.mirror()).map(|position| -position);
        let widest =
            [self.flight(span.first, ahead.unwrap_or(unseen))?, self.flight(behind.unwrap_or(unseen), span.last)?];
        let mut best = (f64::INFINITY, unseen);
        for position in ahead.into_iter().chain(behind).chain([unseen]) {
            let there = self.part_of(&widest[0], Span::new(span.first, position))?;
            let length = there.length + self.part_of(&widest[1], Span::new(position, span.last))?.length;
            best = if length < best.0 { (length, position) } else { best };
        }
        Ok(best.1)
    }
}
