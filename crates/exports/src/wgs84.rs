//! GeoJSON and missions know only WGS 84, so a solution must have a place on the globe.

use minstation_geometry::{Error, Plan, Result, Term};
use minstation_operations::{Coordinates, Globe, Solution};

/// The plan in WGS 84. `subject` starts the refusal of one on a bare grid, as "missions are" does.
pub fn in_wgs84(solution: Solution, globe: &Globe, subject: &str) -> Result<Plan> {
    let of_stations = (!solution.plan.legs.is_empty()).then_some(solution.srid);
    for srid in of_stations.into_iter().chain(solution.srids()) {
        if Coordinates::of(&globe.transform.crs(srid)?) == Coordinates::Grid {
            return Err(Error::invalid(
                format!("{subject} in WGS 84, but a solution with SRID {srid} has no place on the globe"),
                Term::LabelIsland,
            ));
        }
    }
    solution.on(globe)
}
