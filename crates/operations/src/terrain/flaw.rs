//! Why a raster is not taken for heights as it is.

use minstation_geometry::{Number, Quoted};
use std::fmt;

/// The most metres along a cell's side. A cell holds a mean, so on a steep coast a wider one hides more than a flight clears.
pub const LARGEST_CELL: f64 = 250.0;

/// Its text goes on from the raster's name.
#[derive(Clone, Debug, PartialEq)]
pub enum Flaw {
    Picture,
    /// Its name says that it is this product, such as "a hillshade".
    Named(&'static str),
    /// Its cells show that it is this product.
    Shown(&'static str),
    Bytes,
    /// Its cells look like this product, but so do those of some rough ground.
    Like(&'static str),
    UnknownUnit(String),
    /// The band's unit is not that of the vertical system.
    TwoUnits(String),
    /// The grid is not in metres, and nothing says what the heights are in.
    UnstatedUnit,
    /// Its cells are this many metres wide.
    Coarse(f64),
}

impl Flaw {
    /// Is it often found in good rasters too? Then the raster can still be read, as metres.
    pub fn is_doubt(&self) -> bool {
        matches!(self, Self::Like(_) | Self::UnstatedUnit)
    }

    /// Is it the kind of raster that is published beside the heights?
    pub fn is_by_product(&self) -> bool {
        matches!(self, Self::Picture | Self::Named(_) | Self::Shown(_) | Self::Bytes)
    }

    pub fn hint(&self, how_to_state: &str) -> String {
        match self {
            Self::Picture => "Give a raster of heights. Decode Terrain-RGB or Terrarium to one band first.".into(),
            Self::Named(_) | Self::Shown(_) | Self::Bytes | Self::Like(_) => {
                format!(
                    "Give the raster of heights that it was made from. If it does hold heights, say so. {how_to_state}"
                )
            }
            Self::UnknownUnit(_) | Self::TwoUnits(_) | Self::UnstatedUnit => how_to_state.into(),
            Self::Coarse(_) => "Give finer terrain, such as the Copernicus DEM or SRTM, at 30 m or 90 m.".into(),
        }
    }
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Picture => write!(f, "is a picture or is encoded as colours, and holds no plain heights"),
            Self::Named(product) => write!(f, "is {product} by its name, and so holds no heights"),
            Self::Shown(product) => write!(f, "is {product} by its values, and so holds no heights"),
            Self::Bytes => write!(f, "has only 8 bits to a cell, as a hillshade, a slope or a mask has"),
            Self::Like(product) => {
                write!(f, "may be {product} and hold no heights: its values are as rough, and as low")
            }
            Self::UnknownUnit(unit) => write!(f, "has the unit {}, which is no unit of height", Quoted(unit)),
            Self::TwoUnits(unit) => write!(f, "has the unit {}, but its vertical system has another", Quoted(unit)),
            Self::UnstatedUnit => {
                write!(f, "has a grid that is not in metres, and states no unit of height: it may be feet or metres")
            }
            Self::Coarse(size) => {
                write!(f, "has cells of {} m, and those over {LARGEST_CELL} m hide hills", Number(size.round()))
            }
        }
    }
}
