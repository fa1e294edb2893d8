//! When a lap among obstacles is flown from pin to pin. [`Flights::pin`] says why no count changes.

use super::Tour;
use crate::flights::Flights;
use crate::metric::Metric;
use crate::shore::Shore;

/// How many ranges a tour will be tried at.
#[derive(Clone, Copy)]
pub(in crate::solvers) enum Tries {
    One,
    Many,
}

impl Tries {
    /// Finding the pins takes a wave twice round the island. That is worth it only where legs are
    /// so long that each of their own waves floods much of the water, and never for one try on a small island.
    fn repay_pins<M: Metric>(self, shore: &Shore<M>, range: f64) -> bool {
        let legs = shore.hull_length() / range;
        match self {
            Self::One => legs < 6.0 && shore.lap() >= 500,
            Self::Many => legs < 32.0,
        }
    }
}

impl<M: Metric> Tour<'_, M> {
    /// Readies a lap for tries at about `range`.
    pub fn prepare(&mut self, range: f64, tries: Tries) {
        if !self.is_pinned && tries.repay_pins(self.shore(), range) && self.may_pin(range) {
            self.frontier.pin(&self.surroundings.open);
            self.is_pinned = true;
        }
    }

    /// Pins may lengthen a flight of over a lap. Only required stations can need one, and no short range allows it.
    pub(super) fn may_pin(&self, range: f64) -> bool {
        self.section.is_none() && (self.required.least_stations() == 0 || range < self.lap_bound())
    }

    pub fn unpin(&mut self) {
        if std::mem::take(&mut self.is_pinned) {
            self.frontier = self.frontier.with_flights(Flights::new(self.shore(), self.surroundings));
        }
    }
}
