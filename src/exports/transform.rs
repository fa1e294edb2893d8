//! Coordinate systems for the crates, by `spatial_ref_sys` and PostGIS's `ST_Transform`.

use crate::crs;
use crate::postgis::PostGis;
use minstation_geometry::{Coord, Crs, Error, Figure, Limits, Result, ewkb};
use minstation_operations::{Transform, WGS84};

impl Transform for PostGis {
    fn crs(&self, srid: i32) -> Result<Crs> {
        crs::lookup(srid)
    }

    fn to_wgs84(&self, srid: i32, coords: &mut [Coord]) -> Result<()> {
        // One more, since a line of one point is none.
        let line: Vec<Coord> = coords.iter().chain(coords.first()).copied().collect();
        let moved = self.transform(&ewkb::line(&line, srid), WGS84).map_err(|cause| {
            Error::invalid(
                format!("the coordinates cannot be brought into SRID {WGS84}: {}", cause.escape_default()),
                "Check that their SRID is the right one, and a system of the Earth.",
            )
        })?;
        let moved = Figure::from_ewkb(&moved, &Limits::DEFAULT)?;
        coords.iter_mut().zip(moved.coords()).for_each(|(coord, moved)| *coord = moved);
        Ok(())
    }
}
