//! Raster files as GDAL reads them: their place, their labels and their stored values.

use super::catalogue::Catalogue;
use super::{MEND, strangers};
use crate::failure::{Failure, Result};
use crate::input::systems::{check_datum, east_first, wgs84};
use crate::scratch::Scratch;
use crate::{console, ogr};
use gdal::raster::{GdalDataType, RasterBand};
use gdal::spatial_ref::SpatialRef;
use gdal::{Dataset, DatasetOptions, GdalOpenFlags, Metadata};
use minstation_geometry::{Coord, Error, Wording};
use minstation_operations::{Label, Raster, Statement, Terrain, Tile};
use std::collections::{HashSet, VecDeque};
use std::ops::Range;
use std::path::PathBuf;

/// A folder may hold more files than can be open at once. A site at the corner of four reads them by turns.
const MOST_OPEN: usize = 16;

#[derive(Clone)]
pub struct File {
    pub path: PathBuf,
    /// What messages call it.
    pub name: String,
    pub statement: Statement,
    /// Did it come in a folder or an archive of several files?
    pub is_among_others: bool,
    /// Did the user name this very file? Only then may it draw on other files.
    pub is_named: bool,
}

impl File {
    pub fn open(&self) -> Result<Dataset> {
        ogr::complaints();
        let open_flags = GdalOpenFlags::GDAL_OF_RASTER | GdalOpenFlags::GDAL_OF_VERBOSE_ERROR;
        let allowed_drivers = (!self.is_named).then_some(strangers::SELF_CONTAINED);
        let opened = Dataset::open_ex(&self.path, DatasetOptions { open_flags, allowed_drivers, ..Default::default() });
        let dataset = opened.map_err(|error| match ogr::cause(error) {
            cause if cause.contains("No such file") => Failure::new("there is no such file", MEND),
            cause if self.is_named => Failure::new(format!("it is no raster that GDAL reads: {cause}"), MEND),
            _ => Failure::new(
                "it is damaged, or no raster of a format that is read from a folder or an archive",
                "Give --terrain that very file, or move it away if it holds no heights.",
            ),
        })?;
        if !self.is_named {
            strangers::check_overviews(&dataset)?;
        }
        Ok(dataset)
    }
}

#[derive(Default)]
pub struct Files {
    files: Vec<File>,
    tiles: Vec<Tile>,
    /// The WKT of each file's system, with its vertical part.
    definitions: Vec<String>,
    pub catalogue: Catalogue,
    /// The systems whose datum has been checked.
    checked: HashSet<i32>,
    /// The files that were read last, the latest first.
    open: VecDeque<(usize, Dataset)>,
    /// Where archives were unpacked.
    pub unpacked: Vec<Scratch>,
}

impl Files {
    /// `fallback` is the system that `--srid` names.
    pub fn add(&mut self, file: File, dataset: &Dataset, fallback: Option<&SpatialRef>) -> Result<()> {
        let is_bytes = first_band(dataset)?.band_type() == GdalDataType::UInt8;
        let Ok(place) = dataset.geo_transform() else {
            if !(file.is_among_others && is_bytes) {
                return Err(Failure::new("it has no place on the map", MEND));
            }
            console::note(format!("left out {}: it is a picture with no place on the map.", file.name));
            return Ok(());
        };
        let [corner, column_step, row_step] = [0, 1, 2].map(|term| Coord { x: place[term], y: place[term + 3] });
        let is_in_degrees = corner.x.abs() <= 361.0 && corner.y.abs() <= 91.0 && column_step.x.abs() < 0.1;
        let whole = match (dataset.spatial_ref().ok().filter(|system| !system.is_local()), fallback) {
            (Some(system), _) => system,
            (None, Some(system)) if system.is_geographic() == is_in_degrees => system.clone(),
            (None, None) if is_in_degrees => {
                console::note(format!("{} names no coordinate system, so it is taken for WGS 84.", file.name));
                wgs84()?
            }
            _ => {
                return Err(Failure::new(
                    "it names no coordinate system",
                    "Restore its .prj file, or name its system with --srid.",
                ));
            }
        };
        let system = east_first(&whole);
        ogr::complaints();
        let (columns, rows) = dataset.raster_size();
        let tile = Tile { srid: self.catalogue.number(&system)?, columns, rows, corner, column_step, row_step };
        if self.checked.insert(tile.srid) {
            check_datum(&file.name, &system, tile.centre())?;
        }
        self.definitions.push(whole.to_wkt().unwrap_or_default());
        self.tiles.push(tile);
        self.files.push(file);
        Ok(())
    }

    pub fn file(&self, tile: usize) -> &File {
        &self.files[tile]
    }

    /// It keeps its number, but has no cells from now on.
    pub fn leave_out(&mut self, tile: usize) {
        self.tiles[tile].rows = 0;
    }

    pub fn in_use(&self) -> Vec<usize> {
        (0..self.tiles.len()).filter(|&tile| self.tiles[tile].rows > 0).collect()
    }

    /// The least and the greatest stored value, if it has any.
    pub fn extremes(&mut self, tile: usize) -> minstation_geometry::Result<Vec<f64>> {
        self.with(tile, |_, band| match band.compute_raster_min_max(false).map_err(ogr::cause) {
            Ok(range) => Ok(vec![range.min, range.max]),
            Err(cause) if cause.contains("no valid pixels") => Ok(Vec::new()),
            Err(cause) => Err(cause),
        })
    }

    /// `work` fails with the cause of the damage.
    fn with<T>(
        &mut self,
        tile: usize,
        work: impl FnOnce(&Dataset, RasterBand) -> std::result::Result<T, String>,
    ) -> minstation_geometry::Result<T> {
        let file = &self.files[tile];
        let damaged = |cause: String| {
            Error::invalid(Wording::verbatim(format!("{} is damaged: {cause}", file.name)), "Download it again.")
        };
        let dataset = match self.open.iter().position(|(open, _)| *open == tile).and_then(|at| self.open.remove(at)) {
            Some((_, dataset)) => dataset,
            None => file.open().map_err(|failure| damaged(failure.message))?,
        };
        self.open.push_front((tile, dataset));
        self.open.truncate(MOST_OPEN);
        let dataset = &self.open[0].1;
        work(dataset, first_band(dataset).map_err(|failure| damaged(failure.message))?).map_err(damaged)
    }
}

fn first_band(dataset: &Dataset) -> Result<RasterBand<'_>> {
    dataset.rasterband(1).map_err(|_| Failure::new("it has no band of its own", MEND))
}

impl Terrain for Files {
    fn tiles(&self) -> &[Tile] {
        &self.tiles
    }

    fn project(&self, srid: i32, coords: &mut [Coord]) -> minstation_geometry::Result<()> {
        self.catalogue.project(srid, coords);
        Ok(())
    }

    fn read(
        &mut self,
        tile: usize,
        columns: Range<usize>,
        rows: Range<usize>,
    ) -> minstation_geometry::Result<Vec<f64>> {
        let corner = (columns.start as isize, rows.start as isize);
        let size = (columns.len(), rows.len());
        self.with(tile, |_, band| {
            let values = band.read_as::<f64>(corner, size, size, None).map_err(ogr::cause)?;
            let mask = band.open_mask_band().and_then(|mask| mask.read_as::<u8>(corner, size, size, None));
            let mask = mask.map_err(ogr::cause)?;
            let cells = values.data().iter().zip(mask.data());
            Ok(cells.map(|(&value, &known)| if known == 0 { f64::NAN } else { value }).collect())
        })
    }
}

impl Raster for Files {
    const HOW_TO_STATE: &'static str =
        "State the unit of its heights, as in --terrain 'FILE|unit=m' or 'FILE|unit=ft'.";

    fn label(&mut self, tile: usize) -> minstation_geometry::Result<Label> {
        let File { path, statement, .. } = self.files[tile].clone();
        let system = self.definitions[tile].clone();
        self.with(tile, |dataset, band| {
            let stem = path.file_stem().map(|stem| stem.to_string_lossy().into_owned());
            let described = ["long_name", "standard_name"].map(|key| band.metadata_item(key, ""));
            // For a list of points, GDAL picks the smallest type that holds them.
            let has_own_type = dataset.driver().short_name() != "XYZ";
            Ok(Label {
                names: [stem, band.description().ok()].into_iter().chain(described).flatten().collect(),
                bands: dataset.raster_count(),
                is_bytes: has_own_type && band.band_type().bits() == 8,
                is_colour: ["Red", "Palette"].contains(&band.color_interpretation().name().as_str()),
                unit: Some(band.unit())
                    .filter(|unit| !unit.is_empty())
                    .or(band.metadata_item("units", ""))
                    .unwrap_or_default(),
                scale: band.scale().unwrap_or(1.0),
                offset: band.offset().unwrap_or(0.0),
                system,
                statement,
            })
        })
    }
}
