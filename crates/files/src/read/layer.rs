//! What the reader gives: layers of features, each with its shape or the reason that it has none.

use crate::failure::Quoted;
use gdal::spatial_ref::SpatialRef;
use minstation_geometry::Figure;
use std::fmt;

pub struct Layer {
    /// The file, as the user would find it: `download.zip/data/land.shp`.
    pub file: String,
    pub name: String,
    pub system: System,
    pub features: Vec<Feature>,
    /// Is each feature a row of longitude and latitude, so that together they may trace an outline?
    pub is_point_list: bool,
}

impl Layer {
    /// The walk fills in the file, and its name for a layer that has none.
    pub fn new(name: impl Into<String>, system: System, features: Vec<Feature>) -> Self {
        Self { file: String::new(), name: name.into(), system, features, is_point_list: false }
    }

    pub fn figures(&self) -> impl Iterator<Item = &Figure> {
        self.features.iter().filter_map(Feature::figure)
    }

    pub fn into_figures(self) -> impl Iterator<Item = Figure> {
        self.features.into_iter().flat_map(|feature| feature.shape)
    }

    /// The feature for a message: "zones.csv, line 3 ('Harbour')".
    pub fn place_of(&self, feature: &Feature) -> String {
        let name = feature.name().map(|name| format!(" ({})", Quoted(&name))).unwrap_or_default();
        format!("{}, {}{name}", self.file, feature.place)
    }
}

#[derive(Clone)]
pub enum System {
    Unnamed,
    /// The format or the columns' names promise WGS 84, a promise that files often break.
    Wgs84ByCustom,
    Named(SpatialRef),
}

pub struct Feature {
    /// Where it is in its file: "line 3".
    pub place: String,
    pub shape: Result<Figure, Flaw>,
    pub columns: Vec<(String, Value)>,
    /// The cells, as they were written, of those columns whose number reads two ways, as `1.200` does.
    pub doubtful: Vec<(String, String)>,
    /// Its heights, times and restriction, if it is a published zone.
    pub zone: Option<Box<minstation_zones::Zone>>,
}

impl Feature {
    pub fn new(place: String, shape: Result<Figure, Flaw>, columns: Vec<(String, Value)>) -> Self {
        let shape = shape.and_then(|figure| if figure.is_empty() { Err(Flaw::Missing) } else { Ok(figure) });
        Self { place, shape, columns, doubtful: Vec::new(), zone: None }
    }

    pub fn figure(&self) -> Option<&Figure> {
        self.shape.as_ref().ok()
    }

    /// A column's value, by its name in any letter case.
    pub fn column(&self, name: &str) -> Option<&Value> {
        let alike = || self.columns.iter().find(|(own, _)| own.trim().to_lowercase() == name.trim().to_lowercase());
        self.columns.iter().find(|(own, _)| own == name).or_else(alike).map(|(_, value)| value)
    }

    /// Likewise, for a number that must not be guessed: one that reads two ways is still text.
    pub fn column_as_written(&self, name: &str) -> Option<Value> {
        let written = self.doubtful.iter().find(|(own, _)| own.trim().to_lowercase() == name.trim().to_lowercase());
        written.map(|(_, text)| Value::Text(text.clone())).or_else(|| self.column(name).cloned())
    }

    pub fn name(&self) -> Option<String> {
        ["name", "title", "label"].into_iter().find_map(|column| self.column(column)?.text())
    }

    pub fn id(&self) -> Option<String> {
        ["identifier", "id"].into_iter().find_map(|column| self.column(column)?.text())
    }

    /// What a user may call it.
    pub fn names(&self) -> impl Iterator<Item = String> + use<> {
        self.id().into_iter().chain(self.name())
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Flaw {
    /// The feature has no geometry at all.
    Missing,
    /// It has one that cannot be read whole, for this reason.
    Damaged(String),
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if let Self::Damaged(reason) = self { reason } else { "it has no geometry" })
    }
}

impl<Reason: Into<String>> From<Reason> for Flaw {
    fn from(reason: Reason) -> Self {
        Self::Damaged(reason.into())
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Null,
    Integer(i64),
    Real(f64),
    Text(String),
}

impl Value {
    /// None if there is nothing to show.
    pub fn text(&self) -> Option<String> {
        match self {
            Self::Null => None,
            Self::Integer(number) => Some(number.to_string()),
            Self::Real(number) => Some(number.to_string()),
            Self::Text(text) => Some(text.clone()).filter(|text| !text.trim().is_empty()),
        }
    }
}
