//! Rasters of the ground's height. Only the windows that a leg needs are read.

use super::systems::{east_first, reproject, wgs84};
use crate::failure::{Failure, Result};
use crate::{console, ogr, read};
use gdal::raster::RasterBand;
use gdal::spatial_ref::{CoordTransform, SpatialRef};
use gdal::{Dataset, DatasetOptions, GdalOpenFlags};
use minstation_geometry::{Coord, Crs, Error, Figure};
use minstation_operations::{OnlyWgs84, Terrain, Tile, Transform, WGS84};
use std::ops::Range;
use std::path::{Path, PathBuf};

const MEND: &str = "Give --terrain a raster of heights above sea level, such as a GeoTIFF.";
/// The rasters' systems are numbered from here, clear of WGS 84's own number.
const FIRST_SRID: i32 = 1_000_000;
/// How many points of the coast are tried, to tell whether the rasters cover it.
const PROBES: usize = 1000;

pub struct Rasters {
    files: Vec<PathBuf>,
    tiles: Vec<Tile>,
    /// Each system, with the way into it from WGS 84.
    systems: Vec<(SpatialRef, CoordTransform)>,
    /// The file that was read last. A folder may hold more than can be open at once.
    open: Option<(usize, Dataset)>,
}

/// What kind of coordinates each of the rasters' systems has.
pub struct Catalogue(Vec<bool>);

impl Rasters {
    /// None if there are no paths. `fallback` is the system that `--srid` names.
    pub fn open(paths: &[PathBuf], fallback: Option<&SpatialRef>) -> Result<Option<Self>> {
        let mut rasters = Self { files: Vec::new(), tiles: Vec::new(), systems: Vec::new(), open: None };
        for path in paths {
            let before = rasters.files.len();
            rasters.add(path, fallback, 0)?;
            if rasters.files.len() == before {
                return Err(Failure::new(format!("{}: it holds no raster", path.display()), MEND));
            }
        }
        Ok(Some(rasters).filter(|_| !paths.is_empty()))
    }

    fn add(&mut self, path: &Path, fallback: Option<&SpatialRef>, depth: usize) -> Result<()> {
        const DEEPEST: usize = 20;
        let blame = |failure: Failure| failure.within(path.display());
        match dataset(path) {
            Ok(dataset) => {
                let tile = self.tile(&dataset, path, fallback).map_err(blame)?;
                self.tiles.push(tile);
                self.files.push(path.into());
            }
            Err(_) if path.is_dir() && depth < DEEPEST => {
                let files = read::rasters_in(path).map_err(|cause| blame(Failure::new(cause, MEND)))?;
                files.iter().try_for_each(|file| self.add(file, fallback, depth + 1))?;
            }
            Err(failure) => return Err(blame(failure)),
        }
        Ok(())
    }

    fn tile(&mut self, dataset: &Dataset, path: &Path, fallback: Option<&SpatialRef>) -> Result<Tile> {
        Heights::of(dataset)?;
        let place = dataset.geo_transform().map_err(|_| Failure::new("it has no place on the map", MEND))?;
        let [corner, column_step, row_step] = [0, 1, 2].map(|term| Coord { x: place[term], y: place[term + 3] });
        let (columns, rows) = dataset.raster_size();
        let is_in_degrees = corner.x.abs() <= 361.0 && corner.y.abs() <= 91.0 && column_step.x.abs() < 0.1;
        let system = match (dataset.spatial_ref().ok().filter(|system| !system.is_local()), fallback) {
            (Some(system), _) => east_first(&system),
            (None, Some(system)) if system.is_geographic() == is_in_degrees => east_first(system),
            (None, None) if is_in_degrees => {
                console::note(format!("{} names no coordinate system, so it is taken for WGS 84.", path.display()));
                wgs84()?
            }
            _ => {
                return Err(Failure::new(
                    "it names no coordinate system",
                    "Restore its .prj file, or name its system with --srid.",
                ));
            }
        };
        ogr::complaints();
        let index = self.systems.iter().position(|(own, _)| *own == system).unwrap_or(self.systems.len());
        let srid = if system == wgs84()? { WGS84 } else { FIRST_SRID + index as i32 };
        if index == self.systems.len() {
            let transform =
                CoordTransform::new(&wgs84()?, &system).map_err(|error| Failure::new(ogr::cause(error), MEND))?;
            self.systems.push((system, transform));
        }
        Ok(Tile { srid, columns, rows, corner, column_step, row_step })
    }

    pub fn catalogue(&self) -> Catalogue {
        Catalogue(self.systems.iter().map(|(system, _)| system.is_geographic()).collect())
    }

    /// The highest cell of all, and whether the rasters reach all round `coast`.
    pub fn highest(&self, coast: &Figure) -> Result<(f64, bool)> {
        let mut highest = 0_f64;
        for path in &self.files {
            let dataset = dataset(path)?;
            let heights = Heights::of(&dataset)?;
            match heights.band.compute_raster_min_max(false).map_err(ogr::cause) {
                Ok(range) => highest = highest.max(heights.metres(range.max)).max(heights.metres(range.min)),
                Err(cause) if cause.contains("no valid pixels") => {}
                Err(cause) => return Err(Failure::new(cause, "Download it again.").within(path.display())),
            }
        }
        let mut outside: Vec<_> = coast.coords().step_by(coast.coords().count() / PROBES + 1).collect();
        for tile in &self.tiles {
            let mut own = outside.clone();
            if tile.srid != WGS84 {
                self.project(tile.srid, &mut own)?;
            }
            let mut own = own.into_iter();
            outside.retain(|_| !own.next().is_some_and(|point| reaches(tile, point)));
        }
        Ok((highest, outside.is_empty()))
    }
}

/// Is the point on the tile, or within a cell of it?
fn reaches(tile: &Tile, point: Coord) -> bool {
    let cross = |a: Coord, b: Coord| a.x * b.y - a.y * b.x;
    let (offset, cell) = (point - tile.corner, cross(tile.column_step, tile.row_step));
    let is_within = |index: f64, count: usize| (-1.0..=count as f64 + 1.0).contains(&(index / cell));
    is_within(cross(offset, tile.row_step), tile.columns) && is_within(cross(tile.column_step, offset), tile.rows)
}

fn dataset(path: &Path) -> Result<Dataset> {
    ogr::complaints();
    let open_flags = GdalOpenFlags::GDAL_OF_RASTER | GdalOpenFlags::GDAL_OF_VERBOSE_ERROR;
    Dataset::open_ex(path, DatasetOptions { open_flags, ..DatasetOptions::default() }).map_err(|error| {
        let cause = ogr::cause(error);
        let is_missing = cause.contains("No such file");
        Failure::new(
            if is_missing {
                "there is no such file".into()
            } else {
                format!("it is no raster that GDAL reads: {cause}")
            },
            MEND,
        )
    })
}

/// A raster's first band, and what turns its values into metres.
struct Heights<'a> {
    band: RasterBand<'a>,
    scale: f64,
    offset: f64,
}

impl<'a> Heights<'a> {
    fn of(dataset: &'a Dataset) -> Result<Self> {
        let band = dataset.rasterband(1).map_err(|_| Failure::new("it has no band of its own", MEND))?;
        if ["Red", "Palette"].contains(&band.color_interpretation().name().as_str()) {
            return Err(Failure::new("it is a picture, and holds no heights", MEND));
        }
        let unit = band.unit().to_lowercase();
        let unit =
            if ["ft", "foot", "feet"].iter().any(|name| unit.contains(name)) { crate::quantity::FOOT } else { 1.0 };
        Ok(Self { scale: unit * band.scale().unwrap_or(1.0), offset: unit * band.offset().unwrap_or(0.0), band })
    }

    fn metres(&self, value: f64) -> f64 {
        value * self.scale + self.offset
    }

    fn window(&self, columns: Range<usize>, rows: Range<usize>) -> gdal::errors::Result<Vec<f64>> {
        let (corner, size) = ((columns.start as isize, rows.start as isize), (columns.len(), rows.len()));
        let values = self.band.read_as::<f64>(corner, size, size, None)?;
        let mask = self.band.open_mask_band()?.read_as::<u8>(corner, size, size, None)?;
        let cells = values.data().iter().zip(mask.data());
        Ok(cells.map(|(&value, &known)| if known == 0 { f64::NAN } else { self.metres(value) }).collect())
    }
}

impl Terrain for Rasters {
    fn tiles(&self) -> &[Tile] {
        &self.tiles
    }

    fn project(&self, srid: i32, coords: &mut [Coord]) -> minstation_geometry::Result<()> {
        // A point that has no place there comes back infinite, and so lies on no tile.
        reproject(&self.systems[(srid - FIRST_SRID) as usize].1, coords);
        Ok(())
    }

    fn read(
        &mut self,
        tile: usize,
        columns: Range<usize>,
        rows: Range<usize>,
    ) -> minstation_geometry::Result<Vec<f64>> {
        let path = &self.files[tile];
        let damaged =
            |cause: String| Error::invalid(format!("{} is damaged: {cause}", path.display()), "Download it again.");
        let file = match self.open.take().filter(|(open, _)| *open == tile) {
            Some((_, file)) => file,
            None => dataset(path).map_err(|failure| damaged(failure.message))?,
        };
        let heights = Heights::of(&self.open.insert((tile, file)).1).map_err(|failure| damaged(failure.message))?;
        heights.window(columns, rows).map_err(|error| damaged(ogr::cause(error)))
    }
}

impl Transform for Catalogue {
    fn crs(&self, srid: i32) -> minstation_geometry::Result<Crs> {
        let is_degrees = srid == WGS84 || self.0[(srid - FIRST_SRID) as usize];
        if is_degrees { OnlyWgs84.crs(WGS84) } else { Ok(Crs { is_projected: true, ..Crs::BARE }) }
    }

    /// Only legs are moved, and they are in WGS 84.
    fn to_wgs84(&self, srid: i32, coords: &mut [Coord]) -> minstation_geometry::Result<()> {
        OnlyWgs84.to_wgs84(srid, coords)
    }
}
