//! The layers of anything that GDAL opens. Its complaints become flaws, and its own count of the
//! features is held against those that come out.

use super::references::{self, Trust};
use super::shape::from_gdal;
use super::sieve::LayerSieve;
use super::source::without_passwords;
use super::{Budget, Feature, Flaw, Layer, System, Value, table};
use crate::failure::{Failure, Quoted, Result};
use crate::{caller, ogr};
use gdal::spatial_ref::SpatialRef;
use gdal::vector::{self, FieldValue, LayerAccess};
use gdal::{Dataset, DatasetOptions, GdalOpenFlags, Metadata};
use std::fs::{self, File};
use std::os::unix::fs::FileExt;
use std::path::Path;

const SPREADSHEETS: [&str; 3] = ["XLSX", "XLS", "ODS"];
const MEND: &str = "Download it again, or open it in a GIS and save it as a GeoPackage.";

pub fn open(path: &Path, trust: Trust) -> Result<Dataset> {
    ogr::complaints();
    let drivers = trust.drivers();
    let drivers: Option<Vec<&str>> = drivers.as_ref().map(|names| names.iter().map(String::as_str).collect());
    let options = DatasetOptions {
        open_flags: GdalOpenFlags::GDAL_OF_VECTOR | GdalOpenFlags::GDAL_OF_VERBOSE_ERROR,
        allowed_drivers: drivers.as_deref(),
        // Keeps what a server says beside its features. The `@` lets other drivers ignore it.
        open_options: Some(&["@NATIVE_DATA=YES"]),
        ..DatasetOptions::default()
    };
    let dataset = Dataset::open_ex(path, options).map_err(|error| {
        let cause = without_passwords(&ogr::cause(error));
        let is_unknown = cause.contains("not recognized as");
        Failure::new(if is_unknown { "it is in no format that GDAL knows" } else { &cause }, MEND)
    })?;
    if trust == Trust::Found {
        references::check_tables(&dataset)?;
    }
    Ok(dataset)
}

/// The layers that `is_wanted`, and the others by name alone. `file` is for notes.
pub fn layers(dataset: &Dataset, file: &str, is_wanted: &dyn Fn(&str) -> bool, budget: &Budget) -> Result<Vec<Layer>> {
    let is_spreadsheet = SPREADSHEETS.contains(&dataset.driver().short_name().as_str());
    let (mut layers, count) = (Vec::new(), dataset.layer_count());
    for index in 0..count {
        let mut layer = dataset.layer(index).map_err(|error| Failure::new(ogr::cause(error), MEND))?;
        let name = layer.name();
        if !is_wanted(&name) {
            layers.push(Layer::new(name, System::Unnamed, Vec::new()));
        } else if is_spreadsheet {
            layers.extend(
                sheet(&mut layer, Vec::new(), budget)
                    .map_err(|failure| failure.within(format!("sheet {}", Quoted(&name))))?,
            );
        } else if layer.defn().geom_fields().next().is_none() {
            // A plain table may hold shapes as text. Its rows of coordinates would only describe other features.
            let header = layer.defn().fields().map(|field| field.name()).collect();
            let found = sheet(&mut layer, header, budget)
                .map_err(|failure| failure.within(format!("table {}", Quoted(&name))))?;
            layers.extend(found.filter(|layer| count == 1 || !layer.is_point_list));
        } else {
            let systems: Vec<_> = layer.defn().geom_fields().map(|field| field.spatial_ref().ok()).collect();
            for (field, system) in systems.into_iter().enumerate() {
                let prefix = if count > 1 { format!("layer {}, ", Quoted(&name)) } else { String::new() };
                let system = named(system);
                let sieve = budget.sieve.as_ref().and_then(|sieve| sieve.of(&system));
                let features = features(&mut layer, field, [&prefix, file], sieve.as_ref(), budget)?;
                layers.push(Layer::new(&name, system, features));
            }
            let sent = layers.last().map_or(0, |layer| layer.features.len());
            if layer
                .metadata_item("NATIVE_DATA", "NATIVE_DATA")
                .is_some_and(|envelope| minstation_zones::is_one_page(&envelope, sent))
            {
                return Err(minstation_zones::only_a_page().into());
            }
        }
    }
    heed(file)?;
    Ok(layers)
}

fn named(system: Option<SpatialRef>) -> System {
    let Some(system) = system.filter(|system| !system.is_local()) else { return System::Unnamed };
    // A GeoPackage's stand-in for no system at all.
    if system.name().is_some_and(|name| name.starts_with("Undefined geographic")) {
        return System::Wgs84ByCustom;
    }
    System::Named(system)
}

/// Fails on what GDAL has complained of, or passes it on if it was only a warning.
fn heed(file: &str) -> Result<()> {
    let ogr::Complaints { failure, warning } = ogr::complaints();
    if let Some(warning) = warning {
        caller::note(format!("{file}: GDAL warns: {}.", without_passwords(&warning)));
    }
    failure.map_or(Ok(()), |cause| {
        Err(Failure::new(format!("it is damaged or cut short: {}", without_passwords(&cause)), MEND))
    })
}

fn features(
    layer: &mut vector::Layer,
    field: usize,
    [prefix, file]: [&str; 2],
    sieve: Option<&LayerSieve>,
    budget: &Budget,
) -> Result<Vec<Feature>> {
    let names: Vec<_> = layer.defn().fields().map(|field| field.name()).collect();
    let (mut features, promised) = (Vec::new(), layer.try_feature_count().unwrap_or(0) as usize);
    let place = |index: usize| format!("{prefix}feature {}", index + 1);
    heed(file)?;
    for feature in layer.features() {
        // GDAL answers a fault within a geometry by leaving out that ring or member, or all of them.
        let shape = match (heed(file), feature.geometry_by_index(field)) {
            (Err(failure), _) => Err(failure.message.into()),
            (Ok(()), Ok(geometry)) => from_gdal(geometry, budget),
            (Ok(()), Err(_)) => Err(Flaw::Missing),
        };
        budget.check()?;
        let columns = names.iter().enumerate().map(|(index, name)| (name.clone(), value(&feature, index)));
        let mut feature = Feature::new(place(features.len()), shape, columns.collect());
        sieve.inspect(|sieve| sieve.sift(&mut feature));
        features.push(feature);
        ogr::complaints();
    }
    heed(file)?;
    if features.len() < promised {
        let reason = format!("only {} of the {promised} features that the file lists can be read", features.len());
        features.push(Feature::new(place(features.len()), Err(reason.into()), Vec::new()));
    }
    Ok(features)
}

fn value(feature: &vector::Feature, index: usize) -> Value {
    match feature.field(index) {
        Ok(None) => Value::Null,
        Ok(Some(FieldValue::IntegerValue(number))) => Value::Integer(number.into()),
        Ok(Some(FieldValue::Integer64Value(number))) => Value::Integer(number),
        Ok(Some(FieldValue::RealValue(number))) => Value::Real(number),
        _ => feature.field_as_string(index).ok().flatten().map_or(Value::Null, Value::Text),
    }
}

/// A spreadsheet has its header among its rows.
fn sheet(layer: &mut vector::Layer, header: Vec<String>, budget: &Budget) -> Result<Option<Layer>> {
    let (name, width) = (layer.name(), layer.defn().fields().count());
    let rows = layer.features().enumerate().map(|(index, row)| {
        let cells = (0..width).map(|column| row.field_as_string(column).ok().flatten().unwrap_or_default());
        table::Row::new(row.fid().map_or(index + 1, |fid| fid as usize), cells.collect())
    });
    Ok(table::from_rows([table::Row::new(0, header)].into_iter().chain(rows).collect(), None, budget)?
        .map(|layer| Layer { name, ..layer }))
}

/// GDAL reads the shapes that a shapefile's index lists, so an index that is missing or stale hides some.
pub fn check_index(shapes: &Path) -> Result<()> {
    let Some(index) = ["shx", "SHX"].into_iter().find_map(|shx| fs::read(shapes.with_extension(shx)).ok()) else {
        let name = shapes.file_name().unwrap_or_default().to_string_lossy();
        return Err(Failure::new(format!("{name} needs its .shx beside it"), "Keep a shapefile's files together."));
    };
    // The header is 100 bytes. An entry is an offset and a length in 16-bit words, less a record's own 8 bytes.
    let words = |bytes: &[u8]| bytes.first_chunk().map_or(0, |&four| u64::from(u32::from_be_bytes(four)));
    let listed = (2 * words(index.get(24..).unwrap_or_default()) as usize).min(index.len());
    let entries = index.get(100..listed).unwrap_or_default().chunks_exact(8);
    let (count, end) = (entries.len() as u64, entries.map(|entry| 2 * (words(entry) + words(&entry[4..])) + 8).max());
    let mut next = [0; 4];
    let has_more = File::open(shapes).and_then(|file| file.read_exact_at(&mut next, end.unwrap_or(100))).is_ok();
    if has_more && words(&next) == count + 1 {
        return Err(Failure::new(format!("it holds more shapes than the {count} that its .shx lists"), MEND));
    }
    Ok(())
}
