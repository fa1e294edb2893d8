//! Is all of the shore between two points within sight of the flight between them, over water?

use super::Allowance;
use super::lid::Lid;
use crate::error::Result;
use crate::flights::{Flights, Path};
use crate::metric::{Bounds, Metric, Point};
use crate::primitives::orient::orient;
use crate::primitives::segment::is_near;
use crate::shore::Shore;
use crate::shore::position::{Position, Span, unroll};
use crate::shore::sites::{Sites, whole_lap};
use crate::solvers::no_plan;
use crate::water::Barriers;
use std::collections::HashMap;
use std::rc::Rc;

/// Shore is sampled down to this share of the sight. What is then still in doubt counts as unseen.
pub(super) const RESOLUTION: f64 = 0.01;
/// This share of the sight is kept for rounding, and for a via point that is snapped again.
const RESERVE: f64 = 1e-5;
/// A flight is kept if finding it took more triangles than this for each of its points.
const WORTH_KEEPING: usize = 16;
/// When the kept flights have this many points, they are all dropped.
const MOST_KEPT: usize = 1 << 18;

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

/// A flight, and its points from end to end.
pub(super) type Flown = Rc<(Path, Vec<Point>)>;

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
    verdicts: HashMap<(Position, Position), bool>,
    /// Flights by their ends, and the number of their points.
    kept: (HashMap<(Position, Position), Flown>, usize),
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

    pub(super) fn flight(&mut self, from: Position, to: Position) -> Result<Flown> {
        if let Some(flown) = self.kept.0.get(&(from, to)) {
            return Ok(flown.clone());
        }
        let (shore, span, steps) = (self.shore(), Span::new(from.min(to), from.max(to)), self.flights.steps());
        let path = self.flights.path(from, to).ok_or_else(|| no_plan::impassable(&mut self.flights, span))?;
        let points: Vec<Point> = [shore.point(from)]
            .into_iter()
            .chain(path.turns.iter().map(|turn| turn.point))
            .chain([shore.point(to)])
            .collect();
        self.longest_flight = self.longest_flight.max(self.length_of(&points));
        let flown = Rc::new((path, points));
        if self.flights.steps() - steps > WORTH_KEEPING * flown.1.len() {
            if self.kept.1 > MOST_KEPT {
                self.kept = Default::default();
            }
            self.kept.0.insert((from, to), flown.clone());
            self.kept.1 += flown.1.len();
        }
        Ok(flown)
    }

    pub fn length_of(&self, points: &[Point]) -> f64 {
        points.windows(2).map(|pair| self.shore().metric.distance(pair[0], pair[1])).sum()
    }

    /// The length of the flights through these positions.
    pub fn length(&mut self, positions: &[Position]) -> Result<f64> {
        positions.windows(2).map(|pair| self.flight(pair[0], pair[1]).map(|flown| self.length_of(&flown.1))).sum()
    }

    /// A position on or near the shortest lap, and whether every plan is sure to pass it.
    pub fn on_shortest_lap(&mut self) -> Result<(Position, bool)> {
        let lap = whole_lap(self.shore());
        if self.flights.obstruction(lap).is_none() {
            return Ok((lap.first, true));
        }
        let start = self.open.ceil(lap.first).unwrap_or(lap.first);
        let pockets = self.pockets(Span::new(start, start + self.shore().lap()))?;
        Ok((self.open.ceil(pockets[pockets.len() / 2].span.first).unwrap_or(start), false))
    }

    /// The open position about `length` along the shore from another, if it is strictly inside `span`.
    pub fn moved(&self, position: Position, length: f64, span: Span) -> Option<Position> {
        let along = self.shore().length_of(Span::new(Position::vertex(0), position));
        Some(self.shore().position_at(along + length))
            .filter(|&moved| span.first < moved && moved < span.last && self.open.holds(moved))
    }

    /// Cuts `span` where its flight turns round its own shore. Every flight within it does so too.
    pub fn pockets(&mut self, span: Span) -> Result<Vec<Pocket>> {
        let (shore, (path, points)) = (self.shore(), &*self.flight(span.first, span.last)?);
        if path.has_rival {
            // A plan may go either way, so only the ends are sure.
            return Ok(vec![Pocket { span, lid: Lid::new(vec![[points[0]; 2], [points[points.len() - 1]; 2]]) }]);
        }
        let mut pockets = vec![Pocket { span, lid: Lid::new(vec![[points[0], points[1]]]) }];
        for (turn, corner) in path.turns.iter().zip(points.windows(3)) {
            let [a, b, c] = [0, 1, 2].map(|index| shore.chart.flatten(corner[index]));
            let last = pockets.len() - 1;
            let first = pockets[last].span.first;
            let laps = |position: Position| unroll(position.edge() - first.edge(), shore.lap()).0;
            let touch = self.flights.position_of(turn).map(|position| position - laps(position));
            let is_turn = !is_near([a, c], b, self.land.tolerance) && orient(a, b, c) < 0.0;
            match touch.filter(|&touch| is_turn && first < touch && touch < span.last && self.open.holds(touch)) {
                Some(touch) => {
                    pockets[last].span.last = touch;
                    pockets.push(Pocket {
                        span: Span::new(touch, span.last),
                        lid: Lid::new(vec![[corner[1], corner[2]]]),
                    });
                }
                None => pockets[last].lid.push([corner[1], corner[2]]),
            }
        }
        Ok(pockets)
    }

    pub fn sees_all_of(&mut self, pockets: &[Pocket]) -> Result<bool> {
        for pocket in pockets {
            let key = (pocket.span.first, pocket.span.last);
            let verdict = match self.verdicts.get(&key) {
                Some(&verdict) => verdict,
                None => self.far_corners(pocket).next().is_none() && self.hidden(pocket, 1)?.is_empty(),
            };
            self.verdicts.insert(key, verdict);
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
        self.verdicts.insert((pocket.span.first, pocket.span.last), unseen.is_none());
        Ok(unseen)
    }

    /// Of the farthest positions on each side from which `unseen` is in sight, the lesser detour.
    pub fn shallowest_lookout(&mut self, span: Span, unseen: Position) -> Result<Position> {
        let (range, open) = ((1.0 - 2.0 * RESOLUTION) * self.limit(unseen), self.open);
        let (ahead, behind) =
            (Span::new(unseen.next(), span.last.previous()), Span::new(span.first.next(), unseen.previous()));
        let ahead = self.flights.farthest_from(unseen, ahead, range, open);
        let behind = self.backward.farthest_from(-unseen, -behind, range, open.mirror()).map(|position| -position);
        let mut best = (f64::INFINITY, unseen);
        for position in ahead.into_iter().chain(behind).chain([unseen]) {
            let length = self.length(&[span.first, position, span.last])?;
            best = if length < best.0 { (length, position) } else { best };
        }
        Ok(best.1)
    }
}
