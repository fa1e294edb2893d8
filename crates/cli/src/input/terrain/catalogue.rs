//! The rasters' coordinate systems, each with a number that stands for an SRID.

use super::MEND;
use crate::failure::{Failure, Result};
use crate::input::systems::{reproject, wgs84};
use crate::ogr;
use gdal::spatial_ref::{CoordTransform, SpatialRef};
use minstation_geometry::{Coord, Crs, Error};
use minstation_operations::{OnlyWgs84, Transform, WGS84};
use std::rc::Rc;

/// The systems are numbered from here, clear of WGS 84's own number.
const FIRST_SRID: i32 = 1_000_000;

struct System {
    definition: SpatialRef,
    crs: Crs,
    from_wgs84: CoordTransform,
    to_wgs84: CoordTransform,
}

#[derive(Clone, Default)]
pub struct Catalogue(Vec<Rc<System>>);

impl Catalogue {
    /// The number of a system that has east first and no heights.
    pub fn number(&mut self, definition: &SpatialRef) -> Result<i32> {
        let globe = wgs84()?;
        if *definition == globe {
            return Ok(WGS84);
        }
        let index = self.0.iter().position(|known| known.definition == *definition).unwrap_or(self.0.len());
        let srid = FIRST_SRID + index as i32;
        if index == self.0.len() {
            let between =
                |from, to| CoordTransform::new(from, to).map_err(|error| Failure::new(ogr::cause(error), MEND));
            let wkt = definition.to_wkt().unwrap_or_default();
            let crs = Crs::from_definition(srid, &wkt, &definition.to_proj4().unwrap_or_default());
            self.0.push(Rc::new(System {
                definition: definition.clone(),
                crs: crs
                    .map_err(|_| Failure::new("its coordinate system is neither a projection nor degrees", MEND))?,
                from_wgs84: between(&globe, definition)?,
                to_wgs84: between(definition, &globe)?,
            }));
        }
        Ok(srid)
    }

    /// A point that has no place there comes back infinite, and so lies on no tile.
    pub fn project(&self, srid: i32, coords: &mut [Coord]) {
        reproject(&self.system(srid).from_wgs84, coords);
    }

    fn system(&self, srid: i32) -> &System {
        &self.0[(srid - FIRST_SRID) as usize]
    }
}

impl Transform for Catalogue {
    fn crs(&self, srid: i32) -> minstation_geometry::Result<Crs> {
        if srid == WGS84 { OnlyWgs84.crs(srid) } else { Ok(self.system(srid).crs) }
    }

    fn to_wgs84(&self, srid: i32, coords: &mut [Coord]) -> minstation_geometry::Result<()> {
        let is_moved = srid == WGS84 || reproject(&self.system(srid).to_wgs84, coords);
        let fault =
            || Error::invalid("a raster of `terrain` has no place on the globe", "Check its coordinate system.");
        is_moved.then_some(()).ok_or_else(fault)
    }
}
