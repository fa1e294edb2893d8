//! The shortest lap among obstacles and via points. It does for flights what the convex hull does
//! round a bare island: it bounds their number, and long ones follow it.

use super::via::Via;
use super::{Flights, Query};
use crate::interrupt;
use crate::metric::Metric;
use crate::shore::position::{Position, Span};
use crate::shore::sites::Sites;
use std::collections::BTreeSet;

impl<M: Metric> Flights<'_, M> {
    /// The best bound on the length of a lap that takes no work.
    pub fn lap_bound(&self) -> f64 {
        self.least_lap.unwrap_or(0.0).max(self.shore().hull_length())
    }

    /// No lap is shorter than this, wherever it lands. `open` is any position on the open shore.
    ///
    /// Two laps that both touch the shore meet. So a flight twice round from `open` is no longer
    /// than the flight once round and any other lap together.
    pub fn least_lap(&mut self, open: Position) -> f64 {
        let (shore, direct) = (self.direct.shore(), &mut self.direct);
        *self.least_lap.get_or_insert_with(|| {
            let mut length = |span| direct.best(Query::between(span, f64::INFINITY)).map(|flight| flight.length);
            let laps = |count: i64| Span::new(open, open + count * shore.lap());
            let lap = match &self.via {
                Some(via) => via.cells().map(length).sum(),
                None => length(laps(2)).zip(length(laps(1))).map(|(twice, once)| twice - once),
            };
            lap.map_or(0.0, |lap| lap - 4.0 * (shore.metric.drift(lap) * lap + 8.0 * shore.noise))
        })
    }

    /// Makes via points of the `open` shore that the shortest lap turns round, which keeps each wave between two.
    ///
    /// No flight of a lap or less gets longer. Where a shortest flight touches the shore, every
    /// flight within its span that passes that point must meet it on both sides, and may follow it.
    pub fn pin(&mut self, open: &Sites) {
        let (shore, lap) = (self.shore(), self.shore().lap());
        let Some(start) = open.ceil(Position::vertex(0)).filter(|_| self.direct.mesh().is_some()) else { return };
        let mut positions = Vec::new();
        if let Some(via) = &self.via {
            via.cells().for_each(|cell| positions.extend(self.direct.touches(cell).into_iter().chain([cell.first])));
            positions.retain(|&position| open.holds(position));
        } else {
            // Two laps hold a copy of every flight of one. So a point will do that is touched wherever it lies in them.
            let touches: BTreeSet<Position> =
                self.direct.touches(Span::new(start, start + 2 * lap)).into_iter().collect();
            let is_pin = |&at: &Position| (at == start + lap || touches.contains(&(at - lap))) && open.holds(at);
            positions.extend(touches.range(start + lap..).copied().filter(is_pin));
        }
        positions.iter_mut().for_each(|position| *position = shore.wrap(*position));
        interrupt::sort_by(&mut positions, Ord::cmp);
        positions.dedup();
        self.via = Via::new(positions, lap, self.range);
        self.least_lap(start);
    }
}
