//! The entry point of the patrol, and the arguments and results that docks and jobs share with it.

use crate::answer::Solved;
use crate::arguments::{Coast, optional_figure, optional_length, optional_water};
use crate::call::Call;
use crate::postgis::Spatial;
use crate::report::or_raise;
use crate::rows::{Answer, Field};
use minstation_geometry::{BlindSpot, Detail, Length, Patrol, PatrolOptions, Result, ewkb};
use pgrx::pg_sys::FunctionCallInfo;
use pgrx::prelude::*;

/// The arguments from `sight` to `land`, as they were given.
#[derive(Clone, Copy)]
pub struct Watch<'a> {
    /// Sight, standoff, margin, min_stretch.
    pub lengths: [Option<f64>; 4],
    pub water: Option<&'a [u8]>,
    pub land: Option<Spatial<'a>>,
}

pub struct Patrolled {
    pub patrol: Patrol,
    pub srid: i32,
}

#[pg_extern(sql = false)]
fn minstation_patrol(fcinfo: FunctionCallInfo) -> Option<Answer> {
    let mut call = Call::new(fcinfo);
    let (coast, range, watch) = (call.coast()?, call.value()?, Watch::read(&mut call));
    let patrolled = or_raise(watch.patrol(coast.under(call.rules()), range));
    Some(call.return_row(patrolled.fields(&call, 0)))
}

impl<'a> Watch<'a> {
    pub fn read(call: &mut Call<'a>) -> Self {
        Self { lengths: std::array::from_fn(|_| call.value()), water: call.text(), land: call.spatial() }
    }

    pub fn options(self, range: f64) -> Result<PatrolOptions> {
        let [sight, standoff, margin, min_stretch] = self.lengths;
        Ok(PatrolOptions {
            range: Length::new("range", range)?,
            sight: optional_length("sight", sight)?,
            standoff,
            margin,
            min_stretch,
            water: optional_water(self.water)?,
            land: optional_figure(self.land)?,
        })
    }

    pub fn patrol(self, coast: Coast, range: f64) -> Result<Patrolled> {
        coast.ask(Detail::Paths, |request, notices| {
            Ok(Patrolled { srid: request.coast.srid, patrol: request.patrol(&self.options(range)?, notices)? })
        })
    }
}

impl Patrolled {
    /// `solution`, `blind_spots` and `watched`, which the call's result has from its field `first` on.
    pub fn fields(self, call: &Call, first: usize) -> [Field; 3] {
        let (Patrol { plan, blind_spots, watched, .. }, srid) = (self.patrol, self.srid);
        let result = call.result_row_type();
        let solution = Solved { plan, srid }.row(call, result.within(first));
        let blind_spots = blind_spots.into_iter().map(|BlindSpot { shore, length, reason }| {
            let shore = call.postgis.geometry.value(&ewkb::line(&shore, srid));
            [Some(shore), length.into_datum(), reason.name().into_datum()]
        });
        [solution, Some(result.within(first + 1).array(blind_spots)), watched.into_datum()]
    }
}
