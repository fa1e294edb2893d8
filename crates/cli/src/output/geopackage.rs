//! Writes layers of rows as a GeoPackage in WGS 84.

use super::spatial_index::{self, Cell};
use crate::read::Value;
use gdal::errors::Result;
use gdal::spatial_ref::SpatialRef;
use gdal::vector::sql::Dialect;
use gdal::vector::{Feature, Geometry, LayerAccess, LayerOptions, OGRFieldType, OGRwkbGeometryType};
use gdal::version::VersionInfo;
use gdal::{Dataset, DriverManager};
use minstation_geometry::Coord;
use minstation_geometry::metric::Bounds;
use std::collections::HashSet;
use std::path::Path;

pub use OGRFieldType::{OFTInteger64 as INTEGER, OFTReal as REAL, OFTString as TEXT};

/// The columns that GDAL adds to every layer.
const BUILT_IN: [&str; 2] = ["fid", "geom"];

/// GDAL 3.8, which builds a spatial index in one go.
const QUICK_GDAL: u32 = 3_080_000;

/// The WKB and the cells of a feature.
type Row = (Vec<u8>, Vec<Value>);

pub struct Table<'a> {
    pub name: &'static str,
    pub shape: OGRwkbGeometryType::Type,
    pub columns: Vec<(String, OGRFieldType::Type)>,
    /// Each is made when it is written, since there may be millions.
    rows: Box<dyn Iterator<Item = Row> + 'a>,
}

impl<'a> Table<'a> {
    pub fn new(
        name: &'static str,
        shape: OGRwkbGeometryType::Type,
        columns: &[(&str, OGRFieldType::Type)],
        rows: impl Iterator<Item = Row> + 'a,
    ) -> Self {
        Self {
            name,
            shape,
            columns: columns.iter().map(|&(name, kind)| (name.into(), kind)).collect(),
            rows: Box::new(rows),
        }
    }

    /// Adds a column, of the narrowest type that holds its cells. If its name is taken, it gets `prefix`.
    pub fn with_column(mut self, name: &str, prefix: &str, cells: Vec<Value>) -> Self {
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
        let longer = |((wkb, mut row), cell): (Row, Value)| {
            row.push(cell);
            (wkb, row)
        };
        Self { rows: Box::new(self.rows.zip(cells).map(longer)), ..self }
    }

    fn write(self, file: &mut Dataset, system: &SpatialRef) -> Result<()> {
        let builds_index = VersionInfo::version_num().parse().is_ok_and(|version: u32| version < QUICK_GDAL);
        let options = builds_index.then_some(&["SPATIAL_INDEX=NO"][..]);
        let layer = file.create_layer(LayerOptions { name: self.name, srs: Some(system), ty: self.shape, options })?;
        layer
            .create_defn_fields(&self.columns.iter().map(|(name, kind)| (name.as_str(), *kind)).collect::<Vec<_>>())?;
        let mut boxes = Vec::new();
        for (wkb, cells) in self.rows {
            let mut feature = Feature::new(layer.defn())?;
            let geometry = Geometry::from_wkb(&wkb)?;
            let sides = (builds_index && !geometry.is_empty()).then(|| geometry.envelope());
            let bounds = sides.map(|own| Bounds::of(&[(own.MinX, own.MinY), (own.MaxX, own.MaxY)].map(Coord::from)));
            feature.set_geometry(geometry)?;
            for (index, cell) in cells.iter().enumerate() {
                match cell {
                    Value::Null => feature.set_field_null(index)?,
                    Value::Integer(number) => feature.set_field_integer64(index, *number)?,
                    Value::Real(number) => feature.set_field_double(index, *number)?,
                    Value::Text(text) => feature.set_field_string(index, &text.replace('\0', ""))?,
                }
            }
            feature.create(&layer)?;
            boxes.extend(feature.fid().zip(bounds).map(|(fid, bounds)| Cell::new(fid, bounds)));
        }
        if builds_index {
            spatial_index::build(self.name, boxes, |sql| file.execute_sql(sql, None, Dialect::DEFAULT).map(drop))?;
        }
        Ok(())
    }
}

pub fn write(path: &Path, system: &SpatialRef, tables: Vec<Table>) -> Result<()> {
    let mut file = DriverManager::get_driver_by_name("GPKG")?.create_vector_only(path)?;
    let mut transaction = file.start_transaction()?;
    tables.into_iter().try_for_each(|table| table.write(&mut transaction, system))?;
    transaction.commit()?;
    file.close()
}
