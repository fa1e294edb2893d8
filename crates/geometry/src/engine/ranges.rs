//! Rounding errs on the safe side twice: a plan is flown at a little under the range, so that no
//! leg measures over, and its bound is proved at a little over, so that no plan is missed.

use crate::flights::Flights;
use crate::metric::Metric;

/// A patrol's flight takes at most this share of the metric's rounding, since an end flight is flown twice.
pub(crate) const STORED: f64 = 0.25;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Ranges {
    pub safe: f64,
    pub exact: f64,
    /// The longest leg that is sure to measure within [`STORED`] of the rounding once its coordinates are stored.
    /// It is less than `wide` only where the coordinates are coarse for the range.
    pub storable: f64,
    pub wide: f64,
    /// Added to the range that a cover was found at, this is sure to fly it.
    pub slack: f64,
}

impl Ranges {
    pub fn new<M: Metric>(flights: &Flights<M>, range: f64) -> Self {
        Self::with_approaches(flights, range, 0.0)
    }

    /// For legs that also fly two approaches, each of up to `longest`.
    pub fn with_approaches<M: Metric>(flights: &Flights<M>, range: f64, longest: f64) -> Self {
        let shore = flights.shore();
        // More range than this changes nothing, and its square might overflow.
        let exact = range.min(4.0 * flights.longest() + 1.0 + 100.0 * shore.noise + 2.0 * longest);
        // The root finder, the sum along the hull, and the stored coordinates of two stations each
        // add up to one `noise`, which must fit in half the allowance.
        let allowance = 8.0 * shore.noise + shore.metric.drift(exact) * exact;
        let wide = exact + allowance;
        let storable = (range * (1.0 + STORED * M::ROUNDING) - allowance).clamp(0.0, wide);
        Self { safe: (exact - allowance).max(0.0), exact, storable, wide, slack: 0.5 * allowance }
    }
}
