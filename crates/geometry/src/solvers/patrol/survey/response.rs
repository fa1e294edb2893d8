//! The flight line that a drone can get to from its site within some air, in each wind.

use super::outing::{Errand, Waterway};
use crate::line::parts_within;
use crate::metric::Metric;
use crate::shore::position::{Position, Span};

impl<M: Metric> Waterway<'_, M> {
    /// In order along the line, from the errand's dock up to its limit. Their ends are found to within `precision`.
    pub fn in_time(&mut self, errand: &Errand, air: f64, precision: f64) -> Vec<Span> {
        let basin = self.basin;
        let line = basin.line();
        let dock = errand.dock;
        // No flight is worth a look that a sortie could not make, even with all the wind behind it.
        let longest = (air * (2.0 - self.slowest)).min(basin.scene.settings.range) - errand.pad.approach;
        // In a lake only the flights through the lookouts have an order. What a first sortie gets to is enough there.
        let (length, is_direct) = if line.is_lake() { (basin.scene.settings.range, false) } else { (longest, true) };
        let Some(farthest) = self.farthest(dock, (errand.way, errand.limit), length, is_direct) else {
            return Vec::new();
        };
        let approach = self.approach(errand);
        let slowest = self.slowest;
        let mut spans = Vec::new();
        for run in basin.watchable.runs_in(Span::new(dock.min(farthest), dock.max(farthest))) {
            let position = |along: f64| -> Position { line.position_at(along).clamp(run.first, run.last) };
            // A step along the line adds at most as much air as it takes into the strongest wind.
            let excess = |along: f64| match self.flight(dock, position(along), longest) {
                Some(flight) => {
                    (self.meter.longest(approach.iter().chain(&flight).map(|vertex| vertex.1))[0] - air) * slowest
                        + precision
                }
                None => precision,
            };
            let parts = parts_within([run.first, run.last].map(|end| line.length_to(end)), precision, excess);
            spans.extend(parts.into_iter().map(|[from, to]| Span::new(position(from), position(to))));
        }
        spans
    }
}
