//! The entry point of the survey over terrain.

use super::tiles::Rasters;
use super::{call_with_terrain, check_datums, warn_of, warn_with};
use crate::report::{self, or_raise};
use crate::surveys::SurveyArguments;
use minstation_geometry::Coord;
use minstation_operations::{Caution, Clearance, Overflight, Radio, Terrain, Vetted};
use pgrx::pg_sys::FunctionCallInfo;
use pgrx::prelude::*;

#[pg_extern(sql = false)]
fn minstation_terrain_survey(fcinfo: FunctionCallInfo) -> Option<Vec<u8>> {
    let mut call = call_with_terrain::<3>(fcinfo);
    let postgis = call.postgis;
    let first = (call.coast()?, call.value()?, call.value()?);
    let (terrain, declared) = call.argument()?;
    let arguments = SurveyArguments::read(first, &mut call);
    let flight = Overflight {
        climb: call.value(),
        radio: Radio { radius: None, mast: call.value()?, frequency: call.value()? },
        clearance: Clearance {
            altitude: call.value()?,
            width: call.value()?,
            ceiling: call.value()?,
            sea: call.value()?,
        },
        ..Overflight::default()
    };
    Some(or_raise(arguments.stored(|request, sites, notices| {
        // SAFETY: `sql/raster` declares the argument as `raster` or `raster[]`.
        let mut terrain = Vetted::new(unsafe { Rasters::new(postgis, terrain, declared) }?, postgis);
        let (survey, shortfalls) = flight.survey(request, sites, postgis, &mut terrain, notices)?;
        warn_with("the frequency", flight.radio.warning());
        warn_with("a gap in a survey's terrain", shortfalls.gap_warning());
        warn_with("a site off the terrain", shortfalls.site_warning());
        if shortfalls.has_unknown_ground {
            let message =
                || "`terrain` has no height under some sorties, so the ground there is taken to be at sea level".into();
            report::notify_once(message, Caution::UnknownGround(0.0).hint());
        }
        warn_of(terrain.doubts());
        let stations: Vec<Coord> = survey.reaches.iter().filter_map(|reach| reach.station).collect();
        check_datums(postgis, terrain.tiles(), survey.srid, &stations);
        Ok(survey)
    })))
}
