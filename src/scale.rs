//! Notices a projection whose lengths are not those of the ground at an island.
//!
//! The scale is measured: a small right triangle on the map is taken back to the ground. `proj4rs`
//! does that in a microsecond. PostGIS knows more projections, but takes milliseconds to set one up.

use crate::{report, settings};
use minstation_geometry::metric::{Metric, Spheroid};
use minstation_geometry::{Coord, Crs, Figure, Place, ewkb};
use proj4rs::Proj;
use proj4rs::adaptors::transform_xy;
use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;

/// The error of scale that gets a notice.
const TOLERANCE: f64 = 0.01;
/// The side of the triangle, in metres. Its bend and the inverse's rounding are both far under the tolerance.
const STEP: f64 = 100.0;
/// The side of a cell, in metres. Across one, a scale near 1 changes by less than half the tolerance.
const CELL: f64 = 10_000.0;
const MAX_CELLS: usize = 1 << 18;
const SAMPLES_A_RING: usize = 32;
/// The radii of the spheroids and spheres that stand for the Earth.
const EARTH: std::ops::Range<f64> = 6.3e6..6.4e6;

/// Has PostGIS take EWKB to WGS 84, or gives its refusal. None if it cannot be asked.
pub type ToWgs84<'a> = &'a dyn Fn(&[u8]) -> Option<Result<Vec<u8>, String>>;

pub struct Projection {
    /// Metres in one unit of the map.
    unit: f64,
    is_web_mercator: bool,
    /// The map, and longitude/latitude on its own datum.
    by_proj4rs: Option<[Proj; 2]>,
    is_unknown_to_postgis: Cell<bool>,
    /// Cells of the map where the scale is well within the tolerance, or cannot be found.
    quiet: RefCell<BTreeSet<[i64; 2]>>,
}

impl Projection {
    /// None if `crs` is no projection, or its unit is unknown.
    pub fn new(crs: &Crs, proj4text: &str) -> Option<Self> {
        if !crs.is_projected {
            return None;
        }
        let map = report::catching_bugs(None, || Ok(Proj::from_proj_string(proj4text).ok())).ok().flatten();
        let map = map.filter(|map| map.has_inverse() && !map.is_latlong());
        if map.as_ref().is_some_and(|map| !EARTH.contains(&map.ellipse_parameters().0)) {
            return None;
        }
        let unit = map.as_ref().map(Proj::to_meter).or(crs.unit).or(crs.is_web_mercator.then_some(1.0))?;
        // Plate carrée has other formulas from PROJ 9.8 on, so only PostGIS knows which apply.
        let map = map.filter(|map| map.projname() != "eqc");
        let by_proj4rs = map.zip(Proj::from_proj_string("+proj=longlat +ellps=WGS84").ok()).map(Into::into);
        Some(Self {
            unit,
            is_web_mercator: crs.is_web_mercator,
            by_proj4rs,
            is_unknown_to_postgis: false.into(),
            quiet: RefCell::default(),
        })
    }

    /// Gives the notice if it is due. Nothing that goes wrong here stops a plan.
    pub fn check_scale(&self, coast: &Figure, by_postgis: ToWgs84) {
        let srid = coast.srid;
        report::distortion(|| {
            let found = report::catching_bugs(None, || Ok(self.worst(coast, by_postgis))).ok().flatten();
            let scale = found.map(|(place, [least, most])| {
                let [least, most] = [least, most].map(|scale| format!("{scale:.3}"));
                let scale = if least == most { least } else { format!("from {least} to {most}, by direction") };
                format!("its scale at {} is {scale}", Place(place))
            });
            match (self.is_web_mercator, scale) {
                (false, scale) => {
                    Some(format!("SRID {srid} distorts lengths, so the range does not hold on the ground: {}", scale?))
                }
                (true, scale) => {
                    let scale = scale.map_or(String::new(), |scale| format!(": {scale}"));
                    Some(format!("SRID {srid} is Web Mercator, whose units are not metres on the ground{scale}"))
                }
            }
        });
    }

    /// The sampled vertex with the worst scale, of the first ring where that passes the tolerance.
    fn worst(&self, coast: &Figure, by_postgis: ToWgs84) -> Option<(Coord, [f64; 2])> {
        let error = |[least, most]: [f64; 2]| (1.0 - least).max(most - 1.0);
        let cells_a_unit = self.unit / CELL;
        let mut last_cell = None;
        coast.strokes.iter().find_map(|stroke| {
            let samples = stroke.coords.iter().step_by(stroke.coords.len().div_ceil(SAMPLES_A_RING).max(1));
            let scales = samples.filter_map(|&place| {
                let cell = [place.x, place.y].map(|value| (value * cells_a_unit) as i64);
                if last_cell.replace(cell) == Some(cell) || self.quiet.borrow().contains(&cell) {
                    return None;
                }
                minstation_geometry::interrupt::check();
                let scale = self.scale(place, coast.srid, by_postgis);
                let mut quiet = self.quiet.borrow_mut();
                if quiet.len() < MAX_CELLS && scale.is_none_or(|scale| error(scale) < TOLERANCE / 2.0) {
                    quiet.insert(cell);
                }
                Some((place, scale.filter(|&scale| error(scale) > TOLERANCE)?))
            });
            scales.max_by(|a, b| error(a.1).total_cmp(&error(b.1)))
        })
    }

    /// The least and the greatest length on the map of a unit length on the ground: the axes of
    /// Tissot's indicatrix.
    fn scale(&self, place: Coord, srid: i32, by_postgis: ToWgs84) -> Option<[f64; 2]> {
        let step = STEP / self.unit;
        let corners = [place, place + Coord { x: step, y: 0.0 }, place + Coord { x: 0.0, y: step }];
        let [origin, east, north] =
            self.to_degrees(corners, srid, by_postgis)?.map(|corner| Spheroid::WGS84.point(corner));
        let [xx, yy, across] =
            [(origin, east), (origin, north), (east, north)].map(|(a, b)| Spheroid::WGS84.squared_chord(a, b));
        let spread = (xx - yy).hypot(xx + yy - across);
        let scale = [spread, -spread].map(|spread| STEP / ((xx + yy + spread) / 2.0).sqrt());
        scale.iter().all(|scale| scale.is_finite()).then_some(scale)
    }

    /// None outside the projection's domain.
    fn to_degrees(&self, mut corners: [Coord; 3], srid: i32, by_postgis: ToWgs84) -> Option<[Coord; 3]> {
        let Some([map, globe]) = &self.by_proj4rs else {
            if self.is_unknown_to_postgis.get() {
                return None;
            }
            let degrees = by_postgis(&ewkb::multipoint(&corners, srid))?;
            // PostGIS starts its message with "transform" when it refuses a point. Any other refusal is of
            // the projection itself, and is remembered: to ask again would cost milliseconds for every cell.
            let degrees =
                degrees.map_err(|cause| self.is_unknown_to_postgis.set(!cause.starts_with("transform"))).ok()?;
            return Figure::from_ewkb(&degrees, &settings::limits()).ok()?.points.try_into().ok();
        };
        for corner in &mut corners {
            let (longitude, latitude) = transform_xy(map, globe, corner.x, corner.y).ok()?;
            // Far outside its domain an inverse gives some point, which does not map back.
            let (x, y) = transform_xy(globe, map, longitude, latitude).ok()?;
            let maps_back = (x - corner.x).hypot(y - corner.y) * self.unit < STEP;
            *corner = maps_back.then_some(Coord { x: longitude.to_degrees(), y: latitude.to_degrees() })?;
        }
        Some(corners)
    }
}
