//! Rounding errs on the safe side twice: a plan is flown at a little under the range, so that no
//! leg measures over, and its bound is proved at a little over, so that no plan is missed.

use crate::flights::Flights;
use crate::metric::Metric;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Ranges {
    pub safe: f64,
    pub exact: f64,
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
        Self { safe: (exact - allowance).max(0.0), exact, wide: exact + allowance, slack: 0.5 * allowance }
    }
}
