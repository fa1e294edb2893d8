//! Writes layers of rows as a GeoPackage in WGS 84.

use crate::read::Value;
use gdal::errors::Result;
use gdal::spatial_ref::SpatialRef;
use gdal::vector::{Feature, Geometry, LayerAccess, LayerOptions, OGRFieldType, OGRwkbGeometryType};
use gdal::{Dataset, DriverManager};
use std::collections::HashSet;
use std::path::Path;

pub use OGRFieldType::{OFTInteger64 as INTEGER, OFTReal as REAL, OFTString as TEXT};

/// The columns that GDAL adds to every layer.
const BUILT_IN: [&str; 2] = ["fid", "geom"];

pub struct Table {
    pub name: &'static str,
    pub shape: OGRwkbGeometryType::Type,
    pub columns: Vec<(String, OGRFieldType::Type)>,
    /// The WKB and the cells of each.
    pub rows: Vec<(Vec<u8>, Vec<Value>)>,
}

impl Table {
    pub fn new(name: &'static str, shape: OGRwkbGeometryType::Type, columns: &[(&str, OGRFieldType::Type)]) -> Self {
        Self {
            name,
            shape,
            columns: columns.iter().map(|&(name, kind)| (name.into(), kind)).collect(),
            rows: Vec::new(),
        }
    }

    /// Adds a column, of the narrowest type that holds its cells. If its name is taken, it gets `prefix`.
    pub fn add_column(&mut self, name: &str, prefix: &str, cells: Vec<Value>) {
        let taken: HashSet<_> =
            self.columns.iter().map(|(own, _)| own.as_str()).chain(BUILT_IN).map(str::to_lowercase).collect();
        let mut name: String = name.chars().filter(|c| !c.is_control()).collect();
        while name.is_empty() || taken.contains(&name.to_lowercase()) {
            name.insert_str(0, prefix);
        }
        let kind = if cells.iter().any(|cell| matches!(cell, Value::Text(_))) {
            TEXT
        } else if cells.iter().any(|cell| matches!(cell, Value::Real(_))) {
            REAL
        } else {
            INTEGER
        };
        self.columns.push((name, kind));
        self.rows.iter_mut().zip(cells).for_each(|((_, row), cell)| row.push(cell));
    }

    fn write(&self, file: &mut Dataset, system: &SpatialRef) -> Result<()> {
        let layer =
            file.create_layer(LayerOptions { name: self.name, srs: Some(system), ty: self.shape, options: None })?;
        layer
            .create_defn_fields(&self.columns.iter().map(|(name, kind)| (name.as_str(), *kind)).collect::<Vec<_>>())?;
        for (wkb, cells) in &self.rows {
            let mut feature = Feature::new(layer.defn())?;
            feature.set_geometry(Geometry::from_wkb(wkb)?)?;
            for (index, cell) in cells.iter().enumerate() {
                match cell {
                    Value::Null => feature.set_field_null(index)?,
                    Value::Integer(number) => feature.set_field_integer64(index, *number)?,
                    Value::Real(number) => feature.set_field_double(index, *number)?,
                    Value::Text(text) => feature.set_field_string(index, &text.replace('\0', ""))?,
                }
            }
            feature.create(&layer)?;
        }
        Ok(())
    }
}

pub fn write(path: &Path, system: &SpatialRef, tables: &[Table]) -> Result<()> {
    let mut file = DriverManager::get_driver_by_name("GPKG")?.create_vector_only(path)?;
    let mut transaction = file.start_transaction()?;
    tables.iter().try_for_each(|table| table.write(&mut transaction, system))?;
    transaction.commit()?;
    file.close()
}
