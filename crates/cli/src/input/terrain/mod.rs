//! Rasters of the ground's height. Those near the coast are checked, and only the windows that a leg needs are read.

mod catalogue;
mod files;
mod strangers;
mod walk;

use crate::console;
use crate::failure::{Failure, Result};
use crate::options::RasterSource;
use catalogue::Catalogue;
use files::Files;
use gdal::spatial_ref::SpatialRef;
use minstation_geometry::metric::{Metric, Spheroid};
use minstation_geometry::{Coord, Figure, Notice, Plot, Request, Survey, SurveyOptions};
use minstation_operations::{
    Clearance, Flaw, Globe, Land, Overflight, Profile, Raster, Terrain, Vetted, WGS84, profile, tiles_near,
};
use std::collections::BTreeSet;

const MEND: &str = "Give --terrain a raster of heights above sea level, such as a GeoTIFF.";
const EARTH: Spheroid = Spheroid::WGS84;
/// How many points of the coast are tried, to tell whether the rasters cover it.
const PROBES: usize = 1000;
/// A raster covers a place that is within these metres of it.
const SLACK: f64 = 100.0;
/// A profile reads no cell that is farther than these metres from its leg.
const SWATH: f64 = 12_000.0;
/// Over more metres than this, a coordinate system bends too much to tell which rasters are near.
const FARTHEST: f64 = 300_000.0;

pub struct Rasters {
    ground: Vetted<Files, Catalogue>,
    catalogue: Catalogue,
}

impl Rasters {
    /// None if there are no sources. `fallback` is the system that `--srid` names.
    pub fn open(
        sources: &[RasterSource],
        fallback: Option<&SpatialRef>,
        coast: &Figure,
        range: f64,
    ) -> Result<Option<Self>> {
        if sources.is_empty() {
            return Ok(None);
        }
        console::stage("Reading the terrain", 1);
        let (mut files, catalogue) = walk::gather(sources, fallback)?;
        // Every flight stays within the range of the shore, and so within twice that of one of these places.
        let spacing = range.max(SWATH);
        let reach = 2.0 * spacing + SWATH;
        if reach < FARTHEST {
            let near: BTreeSet<_> =
                tiles_near(&files, &catalogue, &places_along(coast, spacing), reach)?.into_iter().flatten().collect();
            (0..files.tiles().len()).filter(|tile| !near.contains(tile)).for_each(|tile| files.leave_out(tile));
        }
        let mut rasters = Self { ground: Vetted::new(files, catalogue.clone()), catalogue };
        rasters.vet()?;
        Ok(Some(rasters))
    }

    /// Stops at any flaw or doubt. But downloads come with masks and previews, which are passed over where there are heights.
    fn vet(&mut self) -> Result<()> {
        let mut flawed = Vec::new();
        for tile in self.ground.stored().in_use() {
            let grid = self.ground.tiles()[tile];
            if let Some(flaw) = self.ground.flaw(tile)? {
                self.ground.stored().leave_out(tile);
                flawed.push((tile, grid, flaw));
            }
        }
        for (tile, grid, flaw) in flawed {
            let shares = [0.02, 0.25, 0.5, 0.75, 0.98];
            let place = |x: f64, y: f64| grid.place(x * grid.columns as f64, y * grid.rows as f64);
            let mut places: Vec<Coord> = shares.into_iter().flat_map(|y| shares.map(|x| place(x, y))).collect();
            let is_placed = Globe::flown(&self.catalogue).points(grid.srid, places.iter_mut()).is_ok();
            let is_covered = is_placed && self.covers(&places)?;
            let file = self.ground.stored().file(tile);
            if !(is_covered && file.is_among_others && flaw.is_by_product()) {
                return Err(refusal(&file.name, &flaw));
            }
            console::warn(format!("left out {}: it {flaw}. Other terrain covers it.", file.name));
        }
        Ok(())
    }

    fn covers(&self, places: &[Coord]) -> Result<bool> {
        Ok(tiles_near(&self.ground, &self.catalogue, places, SLACK)?.iter().all(|tiles| !tiles.is_empty()))
    }

    /// The highest cell of the rasters near `coast`, and whether they reach all round it.
    pub fn highest(&mut self, coast: &Figure) -> Result<(f64, bool)> {
        let mut highest = 0_f64;
        for tile in self.ground.stored().in_use() {
            for value in self.ground.stored().extremes(tile)? {
                highest = highest.max(self.ground.highest_of(tile, value)?);
            }
        }
        let probes: Vec<_> = coast.coords().step_by(coast.coords().count() / PROBES + 1).collect();
        Ok((highest, self.covers(&probes)?))
    }

    pub fn heights(&mut self) -> &mut dyn Terrain {
        &mut self.ground
    }

    /// `track` is in WGS 84.
    pub fn profile(&mut self, track: &[Coord], clearance: Clearance) -> Result<Profile> {
        Ok(profile(track, WGS84, &self.catalogue, &mut self.ground, clearance)?)
    }

    pub fn land(&mut self) -> Land<'_> {
        (&mut self.ground, &self.catalogue)
    }

    /// Warns where the terrain fell short.
    pub fn survey(
        &mut self,
        flight: &Overflight,
        request: Request,
        sites: (&SurveyOptions, Option<&[Plot]>),
        notices: &mut Vec<Notice>,
    ) -> Result<Survey> {
        let (survey, shortfalls) = flight.survey(request, sites, &self.catalogue, &mut self.ground, notices)?;
        let warnings = [flight.radio.warning(), shortfalls.gap_warning(), shortfalls.site_warning()];
        for Failure { message, hint } in warnings.into_iter().flatten().map(Failure::from) {
            console::warn(format!("{message}. {hint}"));
        }
        Ok(survey)
    }
}

fn refusal(name: &str, flaw: &Flaw) -> Failure {
    Failure::new(format!("it {flaw}"), flaw.hint(Files::HOW_TO_STATE)).within(name)
}

/// No point of the coast is farther than `spacing` metres from one of these.
fn places_along(coast: &Figure, spacing: f64) -> Vec<Coord> {
    let mut places = Vec::new();
    for edge in coast.strokes.iter().flat_map(|stroke| stroke.coords.windows(2)) {
        let [from, to] = [edge[0], edge[1]].map(|end| EARTH.point(end));
        let pieces = (2.0 * EARTH.squared_chord(from, to).sqrt() / spacing).ceil().max(1.0);
        for point in (0..pieces as usize).map(|piece| EARTH.between(from, to, piece as f64 / pieces)) {
            if places.last().is_none_or(|&last| EARTH.squared_chord(last, point).sqrt() > spacing / 2.0) {
                places.push(point);
            }
        }
    }
    places.into_iter().map(|point| EARTH.coord(point)).collect()
}
