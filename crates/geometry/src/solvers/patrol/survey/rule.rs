//! What a sortie must keep to besides its air: here, the reach of its radio.

use crate::line::Trace;
use crate::metric::Metric;
use crate::survey::Areas;
use crate::{Coord, LimitedBy};

/// Judges the sorties of one site.
pub(super) trait SortieRule {
    /// What forbids a sortie, if anything does. Its path starts and ends at the site.
    fn forbids(&self, path: &[Coord]) -> Option<LimitedBy>;
}

/// A radius round the site and an area with a link, each if it is given.
pub(super) struct Tether<'i, M> {
    pub metric: M,
    pub radius: Option<f64>,
    pub areas: Option<Areas<'i, M>>,
}

impl<M: Metric> SortieRule for Tether<'_, M> {
    fn forbids(&self, path: &[Coord]) -> Option<LimitedBy> {
        let metric = &self.metric;
        // A disc is convex, so a path is inside it if its vertices are.
        let is_too_far = |radius: f64| {
            let site = metric.point(path[0]);
            path.iter().any(|&coord| metric.distance(site, metric.point(coord)) > radius)
        };
        let leaves = |areas: &Areas<M>| {
            let trace = Trace::new(*metric, path);
            areas.parts_of(&trace) != [[0.0, trace.length()]]
        };
        (self.radius.is_some_and(is_too_far) || self.areas.as_ref().is_some_and(leaves)).then_some(LimitedBy::Radio)
    }
}
