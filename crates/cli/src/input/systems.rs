//! From each layer's own coordinates to longitude and latitude on WGS 84, in which all is planned.

use crate::failure::{Failure, Result};
use crate::read::{Budget, Layer, System};
use crate::{console, ogr};
use gdal::spatial_ref::{AxisMappingStrategy, CoordTransform, CoordTransformOptions, SpatialRef};
use minstation_geometry::metric::{Metric, Plane};
use minstation_geometry::{Coord, Crs, Error, Figure, Place};
use minstation_operations::{Globe, Transform, WGS84};

/// A projection's edges are cut into pieces of these metres, which stray from them by millimetres as arcs.
const PIECE: f64 = 500.0;
/// What a layer's own system is called, where the crates want an SRID.
const OWN: i32 = -1;

/// With longitude or easting first, as all files' readers give coordinates.
pub fn east_first(system: &SpatialRef) -> SpatialRef {
    let mut system = ogr::horizontal(system);
    system.set_axis_mapping_strategy(AxisMappingStrategy::TraditionalGisOrder);
    system
}

pub fn wgs84() -> Result<SpatialRef> {
    let system = SpatialRef::from_epsg(WGS84 as u32);
    system
        .map(|system| east_first(&system))
        .map_err(|error| Failure::new(ogr::cause(error), "Install PROJ's data files."))
}

/// Moves coordinates by way of PROJ. If that fails, some of them have no place in the other system.
pub fn reproject(transform: &CoordTransform, coords: &mut [Coord]) -> bool {
    let (mut xs, mut ys): (Vec<_>, Vec<_>) = coords.iter().map(|coord| coord.x_y()).unzip();
    let is_done = coords.is_empty() || transform.transform_coords(&mut xs, &mut ys, &mut []).is_ok();
    ogr::complaints();
    coords.iter_mut().zip(xs.into_iter().zip(ys)).for_each(|(coord, moved)| *coord = moved.into());
    is_done && coords.iter().all(|coord| coord.x.is_finite() && coord.y.is_finite())
}

struct Own {
    crs: Crs,
    transform: CoordTransform,
}

impl Transform for Own {
    fn crs(&self, _: i32) -> minstation_geometry::Result<Crs> {
        Ok(self.crs)
    }

    fn to_wgs84(&self, _: i32, coords: &mut [Coord]) -> minstation_geometry::Result<()> {
        let fault = || Error::invalid("it has no place on the globe", "Check the file's coordinate system.");
        reproject(&self.transform, coords).then_some(()).ok_or_else(fault)
    }
}

/// Warns if the positions of `file` cannot be shifted to WGS 84. PROJ then keeps the datum's own longitudes and
/// latitudes, and does not say so. `place` is a point of the file, in its own system and with east first.
pub fn check_datum(file: &str, system: &SpatialRef, place: Coord) -> Result<()> {
    let system = east_first(system);
    let fault = if Crs::lacks_datum(&system.to_wkt().unwrap_or_default()) {
        "its coordinate system names no datum, and PROJ has no shift from a bare ellipsoid to WGS 84"
    } else if !has_datum_shift(&system, &wgs84()?, place) {
        "PROJ knows no shift from its datum to WGS 84 there"
    } else {
        return Ok(());
    };
    console::warn(format!(
        "{file}: {fault}, so it may lie hundreds of metres off. \
         Name its system by its EPSG number, or save it in WGS 84 with a shift that you trust."
    ));
    Ok(())
}

fn has_datum_shift(system: &SpatialRef, target: &SpatialRef, place: Coord) -> bool {
    let off_by = system.semi_minor().ok().zip(target.semi_minor().ok()).map(|(own, ours)| (own - ours).abs());
    let is_catalogued = || system.auth_code().is_ok() || ogr::has_catalogued_datum(system);
    // The spheroid of GRS 80 is a tenth of a millimetre flatter than that of WGS 84. A catalogued datum on it lies
    // within metres of WGS 84, unless the catalogue has a shift for it.
    let is_modern = off_by.is_some_and(|metres| metres < 1e-5 || (metres < 0.01 && is_catalogued()));
    let is_shifted = || {
        let mut options = CoordTransformOptions::new()?;
        options.set_ballpark_allowed(false)?;
        CoordTransform::new_with_options(system, target, &options).map(|exact| reproject(&exact, &mut [place]))
    };
    let has_shift = is_modern || is_shifted().unwrap_or(false);
    ogr::complaints();
    has_shift
}

pub(super) fn is_in_degrees(coord: Coord) -> bool {
    // Published files overshoot the poles and the antimeridian by rounding.
    (-180.001..=360.001).contains(&coord.x) && coord.y.abs() <= 90.001
}

/// `fallback` is the system that `--srid` names.
pub fn to_wgs84(layer: &mut Layer, fallback: Option<&SpatialRef>, budget: &Budget) -> Result<()> {
    let beyond_degrees = layer.features.iter().find_map(|feature| {
        let coord = feature.figure()?.coords().find(|&coord| !is_in_degrees(coord))?;
        Some(format!("{}: {} is no longitude and latitude", layer.place_of(feature), Place(coord)))
    });
    let system = match (&layer.system, fallback, &beyond_degrees) {
        _ if layer.features.is_empty() => return Ok(()),
        (System::Named(system), ..) => system,
        (System::Wgs84ByCustom, _, None) => return Ok(()),
        (System::Unnamed, None, None) => {
            console::note(format!(
                "{} names no coordinate system, so it is taken for WGS 84. --srid names one.",
                layer.file
            ));
            return Ok(());
        }
        (_, None, Some(fault)) => {
            let hint =
                "Name the file's coordinate system by its EPSG number, such as --srid 32634. Longitude comes first.";
            return Err(Failure::new(fault, hint));
        }
        (_, Some(system), _) => system,
    };
    match (system.is_geographic(), beyond_degrees) {
        (true, Some(fault)) => {
            return Err(Failure::new(fault, "Check the file's coordinate system, and that longitude comes first."));
        }
        (false, None) if !matches!(layer.system, System::Named(_)) => {
            return Err(Failure::new(
                format!("{} names no coordinate system, and looks like degrees, which --srid is not", layer.file),
                "Give it a .prj file, or save it in a format that names one, such as GeoJSON.",
            ));
        }
        (false, None) => {
            console::warn(format!("{} names a projection, but its coordinates look like degrees.", layer.file))
        }
        _ => {}
    }
    if let Some(first) = layer.figures().flat_map(Figure::coords).next() {
        check_datum(&layer.file, system, first)?;
    }
    let (system, target) = (east_first(system), wgs84()?);
    if system == target {
        return Ok(());
    }
    let unknown = || {
        let message = format!("{}: its coordinate system cannot be brought to WGS 84", layer.file);
        Failure::new(message, "Save the file in a system that has an EPSG number.")
    };
    let (wkt, proj) = (system.to_wkt().unwrap_or_default(), system.to_proj4().unwrap_or_default());
    let crs = Crs::from_definition(OWN, &wkt, &proj).ok().filter(|crs| crs.is_projected || system.is_geographic());
    let own =
        Own { crs: crs.ok_or_else(unknown)?, transform: CoordTransform::new(&system, &target).map_err(|_| unknown())? };
    if own.crs.is_projected {
        let lines = layer.figures().flat_map(|figure| &figure.strokes);
        let metres = lines.map(|line| Plane.length(&line.coords)).sum::<f64>() * own.crs.unit.unwrap_or(1.0);
        budget.take((metres / PIECE) as usize).map_err(|failure| failure.within(&layer.file))?;
    }
    let globe = Globe { piece: PIECE, ..Globe::flown(&own) };
    for index in 0..layer.features.len() {
        let Ok(shape) = &mut layer.features[index].shape else { continue };
        let moved = globe.points(OWN, shape.points.iter_mut());
        let moved = moved.and_then(|()| globe.lines(OWN, shape.strokes.iter_mut().map(|stroke| &mut stroke.coords)));
        moved.map_err(|error| Failure::from(error).within(layer.place_of(&layer.features[index])))?;
    }
    Ok(())
}
