//! Warns where PROJ has no shift from a system's datum to WGS 84.
//!
//! PROJ then keeps the datum's own longitudes and latitudes, and PostGIS does not say so. That is found by
//! also transforming to a datum that nobody has a shift for: the two results are the same.

use super::transform;
use crate::postgis::PostGis;
use crate::{crs, report, statement};
use minstation_geometry::metric::{Metric, Spheroid};
use minstation_geometry::{Coord, Crs, Figure, Limits, ewkb};
use minstation_operations::{Caution, Coordinates, Solution, WGS84};

const UNKNOWN_DATUM: &str = "+proj=longlat +a=6378000 +rf=300";
/// A shift moves a place by more metres than this, and rounding by fewer.
const LEAST_SHIFT: f64 = 0.001;
/// A shift may cover only part of a plan, so up to this many of its places are tried.
const MOST_PLACES: usize = 256;
/// How definitions name the spheroid of WGS 84, or that of GRS 80. Named datums on those lie within a few
/// metres of WGS 84 unless a shift is published, and Web Mercator's sphere stands for WGS 84.
const MODERN_SPHEROID: [&str; 6] = ["298.25722", "=WGS84", "=GRS80", "=NAD83", "+b=6356752.314", "+nadgrids=@null"];

pub fn check_solution(postgis: &PostGis, solution: &Solution) {
    check(postgis, solution.srid, solution.plan.legs.iter().map(|leg| leg.station));
}

/// What cannot be transformed gets no warning here, as the export itself refuses it.
pub fn check(postgis: &PostGis, srid: i32, places: impl ExactSizeIterator<Item = Coord>) {
    let caution = Caution::DatumNotShifted(srid);
    if places.len() > 0 && !statement::has_seen(caution.hint()) && is_unshifted(postgis, srid, places) == Some(true) {
        report::caution(caution);
    }
}

fn is_unshifted(postgis: &PostGis, srid: i32, places: impl ExactSizeIterator<Item = Coord>) -> Option<bool> {
    let system = crs::system(srid).ok()??;
    let is_modern = system.definition.iter().any(|text| MODERN_SPHEROID.iter().any(|mark| text.contains(mark)));
    // PostGIS reads the first text that is not blank.
    let lacks_datum =
        system.definition.iter().find(|text| !text.trim().is_empty()).is_some_and(|text| Crs::lacks_datum(text));
    if (is_modern && !lacks_datum) || system.crs.is_web_mercator || Coordinates::of(&system.crs) == Coordinates::Grid {
        return Some(false);
    }
    let stride = places.len().div_ceil(MOST_PLACES);
    let mut places: Vec<Coord> = places.step_by(stride).collect();
    let given = ewkb::multipoint(&places, 0);
    transform::between(postgis, srid, WGS84, &mut places).ok()?;
    // Only ASCII reads the same in every database's encoding, and the other letters are in names.
    let mut texts = system.definition.iter().map(|text| text.replace(|letter: char| !letter.is_ascii(), "_"));
    let kept = texts.find_map(|text| {
        postgis.transform_between(&given, Some(text.trim()).filter(|text| !text.is_empty())?, UNKNOWN_DATUM).ok()
    })?;
    let kept = Figure::from_ewkb(&kept, &Limits::DEFAULT).ok()?;
    Some(places.into_iter().zip(kept.points).any(|(moved, kept)| Spheroid::WGS84.length(&[moved, kept]) < LEAST_SHIFT))
}
