//! Coordinate systems for the crates, by `spatial_ref_sys` and PostGIS's `ST_Transform`.

use crate::crs;
use crate::postgis::PostGis;
use minstation_geometry::{Coord, Crs, Error, Figure, Limits, Result, Wording, ewkb};
use minstation_operations::{Transform, WGS84};

impl Transform for PostGis {
    fn crs(&self, srid: i32) -> Result<Crs> {
        crs::lookup(srid)
    }

    fn to_wgs84(&self, srid: i32, coords: &mut [Coord]) -> Result<()> {
        between(self, srid, WGS84, coords)
    }
}

/// Moves each of `coords` from one SRID to another.
pub fn between(postgis: &PostGis, from: i32, to: i32, coords: &mut [Coord]) -> Result<()> {
    [from, to].into_iter().try_for_each(|srid| crs::lookup(srid).map(drop))?;
    // One more, since a line of one point is none.
    let line: Vec<Coord> = coords.iter().chain(coords.first()).copied().collect();
    let moved = postgis.transform(&ewkb::line(&line, from), to).map_err(|cause| {
        Error::invalid(
            Wording::verbatim(format!("the coordinates cannot be brought into SRID {to}: {}", cause.escape_default())),
            "Check that their SRID is the right one, and a system of the Earth.",
        )
    })?;
    let moved = Figure::from_ewkb(&moved, &Limits::DEFAULT)?;
    coords.iter_mut().zip(moved.coords()).for_each(|(coord, moved)| *coord = moved);
    Ok(())
}
