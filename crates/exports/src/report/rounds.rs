//! How much air a dock's round takes in its worst wind. Time in the air is that over the airspeed.

use super::Report;
use super::docks::Dock;
use crate::map::projection::Projection;
use minstation_geometry::metric::{Metric, Plane};
use minstation_geometry::{Airspeed, Figure, Ground, Role, Stroke, Wind, air_distance, interrupt};

impl Report {
    /// As they were planned with. A wind that no plan could have had is left out.
    pub(super) fn winds(&self) -> Vec<Wind> {
        let Some(Ok(airspeed)) = self.assumptions.airspeed.map(Airspeed::new) else { return Vec::new() };
        let winds = |&(speed, from): &(f64, Option<f64>)| match from {
            Some(_) => Wind::new(airspeed, Some(speed), from, [""; 2]).map(|wind| vec![wind]),
            None => Wind::from_any_side(airspeed, Some(speed), ""),
        };
        self.assumptions.winds.iter().flat_map(winds).flatten().collect()
    }

    /// A round is flown in one wind. It is measured on a flat map of the dock's surroundings, which is many times quicker.
    pub(super) fn worst_air(&self, dock: &Dock, winds: &[Wind]) -> f64 {
        let (_, length) = dock.round;
        if winds.is_empty() {
            return length;
        }
        let projection = Projection::new(self.ground, std::iter::once(dock.at));
        let strokes =
            dock.flights.iter().map(|flight| Stroke { role: Role::Line, coords: projection.line(&flight.path) });
        let flat = Figure { strokes: strokes.collect(), ..Figure::default() };
        let calm: f64 = flat.strokes.iter().map(|stroke| Plane.length(&stroke.coords)).sum();
        let airs =
            winds.iter().inspect(|_| interrupt::check()).flat_map(|&wind| air_distance(&flat, Ground::Plane, wind));
        length * (airs.fold(calm, f64::max) / calm).max(1.0)
    }
}
