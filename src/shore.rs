//! The entry point that cuts the shore of a region from a land layer.

use crate::arguments::{Coast, Rules};
use crate::call::Call;
use crate::report::or_raise;
use crate::rows::Answer;
use minstation_geometry::{Detail, ewkb};
use pgrx::pg_sys::FunctionCallInfo;
use pgrx::prelude::*;

#[pg_extern(sql = false)]
fn minstation_shore(fcinfo: FunctionCallInfo) -> Option<Answer> {
    let mut call = Call::new(fcinfo);
    let land = call.spatial()?;
    let region = call.spatial()?;
    let land = Coast::bare(land).under(Rules { has_arcs: region.is_geography(), ..Rules::default() });
    let shore = or_raise(land.ask(Detail::Paths, |request, _| request.shore_in(&region.figure()?, None)));
    Some(call.return_spatial(&ewkb::polygons_and_lines(&shore)))
}
