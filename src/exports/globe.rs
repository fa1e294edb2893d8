//! From a plan's coordinates to WGS 84, by PostGIS's `ST_Transform`.

use crate::crs::{self, WGS84};
use crate::postgis::PostGis;
use minstation_geometry::{Coord, Crs, Error, Figure, Ground, Limits, Result, ewkb, interrupt};

/// Coordinates go to PostGIS this many at a time: its calls are dear, and cannot be cancelled.
const BLOCK: usize = 1 << 15;

#[derive(Clone, Copy, PartialEq)]
pub enum Coordinates {
    Degrees,
    Projection,
    /// On no globe, so it stays as it is.
    Grid,
}

impl Coordinates {
    pub fn of(crs: &Crs) -> Self {
        match crs {
            Crs { ground: Ground::Spheroid(_), .. } => Self::Degrees,
            Crs { is_projected: true, .. } => Self::Projection,
            _ => Self::Grid,
        }
    }
}

pub struct Globe<'a> {
    pub postgis: &'a PostGis,
    /// Do longitude and latitude stay on their own datum?
    pub keeps_degrees: bool,
    /// A projection's straight edges bend on the globe, so they are first cut into pieces of these metres.
    pub piece: f64,
}

impl Globe<'_> {
    pub fn lines<'l>(&self, srid: i32, lines: impl Iterator<Item = &'l mut Vec<Coord>>) -> Result<()> {
        let (crs, mut lines) = (crs::lookup(srid)?, lines.collect::<Vec<_>>());
        if Coordinates::of(&crs) == Coordinates::Projection {
            minstation_exports::densify(&mut lines, self.piece / crs.unit.unwrap_or(1.0));
        }
        self.points(srid, lines.into_iter().flatten())
    }

    pub fn points<'p>(&self, srid: i32, mut points: impl Iterator<Item = &'p mut Coord>) -> Result<()> {
        match Coordinates::of(&crs::lookup(srid)?) {
            Coordinates::Grid => return Ok(()),
            Coordinates::Degrees if self.keeps_degrees || srid == WGS84 => return Ok(()),
            _ => {}
        }
        loop {
            interrupt::check();
            let block: Vec<&mut Coord> = points.by_ref().take(BLOCK).collect();
            let Some(first) = block.first() else { return Ok(()) };
            // One more, since a line of one point is none.
            let line: Vec<Coord> = block.iter().chain([first]).map(|point| **point).collect();
            let moved = self.postgis.transform(&ewkb::line(&line, srid), WGS84).map_err(|cause| {
                Error::invalid(
                    format!("the coordinates cannot be brought into SRID {WGS84}: {}", cause.escape_default()),
                    "Check that their SRID is the right one, and a system of the Earth.",
                )
            })?;
            let moved = Figure::from_ewkb(&moved, &Limits::DEFAULT)?;
            block.into_iter().zip(moved.coords()).for_each(|(point, moved)| *point = moved);
        }
    }
}
