//! The shore whose point of the flight line a drone gets to in time, across the water too.

use super::track::Home;
use crate::metric::Metric;
use crate::{Run, Runs, interrupt};

/// The shore is tried in steps of this share of a stride.
const STEP: f64 = 0.04;

impl<M: Metric> Home<'_, M> {
    /// The shore that a flight of at most `air` gets to, in each wind.
    pub fn in_time(&mut self, air: f64) -> Runs {
        let tile = self.tile;
        let seaboard = tile.seaboard;
        let radius = air.min(0.5 * seaboard.settings.range) + seaboard.sight + seaboard.stride;
        let mut runs = Vec::new();
        for mark in tile.marks.around(self.start.point, radius) {
            interrupt::check();
            let cell = tile.marks[mark].cell;
            let steps = ((cell.to - cell.from) / (STEP * seaboard.stride)).ceil().max(1.0) as usize;
            let along = |step: usize| match step == steps {
                true => cell.to,
                false => cell.from + (cell.to - cell.from) * (step as f64 / steps as f64),
            };
            let is_in_time: Vec<bool> = (0..=steps).map(|step| self.gets_to(cell.shore, along(step), air)).collect();
            let timely = (0..steps).filter(|&step| is_in_time[step] && is_in_time[step + 1]);
            runs.extend(timely.map(|step| Run::on(cell.shore, [along(step), along(step + 1)])));
        }
        runs.into_iter().collect()
    }

    /// The flight is by an end of the piece of line, so it may be a little longer than the shortest.
    fn gets_to(&mut self, shore: usize, along: f64, air: f64) -> bool {
        let tile = self.tile;
        let seaboard = tile.seaboard;
        let trace = &seaboard.shores.traces[shore];
        let edge = trace.edge_at(along);
        // The two sides of a jetty are equally near, and run opposite ways.
        let is_own_side = |[from, to]: [u32; 2]| {
            seaboard.settings.standoff > 0.0
                || (tile.point(to) - tile.point(from)).dot(trace.points[edge + 1] - trace.points[edge]) >= 0.0
        };
        let Some((ends, foot)) = tile.nearest_line(trace.point(along), seaboard.sight, is_own_side) else {
            return false;
        };
        ends.into_iter().any(|end| {
            let calm =
                self.outlet.approach + self.ripple.distance(end) + seaboard.metric.distance(tile.point(end), foot);
            calm <= air && (calm <= air * self.slowest || self.air_to(end, foot) <= air)
        })
    }
}
