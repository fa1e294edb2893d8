//! What a raster says of itself, and what its user says of it.

use super::vertical;
use minstation_geometry::{Error, Quoted, Result};

/// A host leaves at their defaults the fields that its rasters do not have.
#[derive(Clone, Debug)]
pub struct Label {
    /// The file's name without its extension, and what the first band is called.
    pub names: Vec<String>,
    pub bands: usize,
    /// Is the first band stored in 8 bits or fewer?
    pub is_bytes: bool,
    /// Is the first band marked as a colour?
    pub is_colour: bool,
    /// The band's unit as it is spelled, or empty.
    pub unit: String,
    /// A stored value times `scale`, plus `offset`, is in that unit.
    pub scale: f64,
    pub offset: f64,
    /// The WKT or the PROJ string of its coordinate system, with the vertical part.
    pub system: String,
    pub statement: Statement,
}

impl Default for Label {
    fn default() -> Self {
        Self {
            names: Vec::new(),
            bands: 1,
            is_bytes: false,
            is_colour: false,
            unit: String::new(),
            scale: 1.0,
            offset: 0.0,
            system: String::new(),
            statement: Statement::default(),
        }
    }
}

/// The user's word, which goes before the raster's own.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Statement {
    /// The metres in a unit of height.
    pub unit: Option<f64>,
    pub is_ellipsoidal: Option<bool>,
    pub trust: Trust,
}

/// How far the user has vouched that a raster holds heights.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Trust {
    #[default]
    None,
    /// For a whole folder, where a hillshade may still lie among the heights.
    Folder,
    /// For this very raster.
    Own,
}

impl Statement {
    /// Of one raster that holds heights. `reference` is `AMSL` or `WGS84`, as for zones.
    pub fn new(unit: Option<&str>, reference: Option<&str>) -> Result<Self> {
        let metres = |unit: &str| {
            vertical::metres_in(unit).ok_or_else(|| {
                Error::invalid(format!("{} is no unit of height", Quoted(unit)), "Give m, dm, cm, mm or ft.")
            })
        };
        let is_ellipsoidal = |reference: &str| match reference.trim().to_ascii_uppercase().as_str() {
            "AMSL" => Ok(false),
            "WGS84" => Ok(true),
            _ => Err(Error::invalid(
                format!("{} is no reference for terrain", Quoted(reference)),
                "Give AMSL for heights above mean sea level, or WGS84 for heights above the ellipsoid.",
            )),
        };
        Ok(Self {
            unit: unit.map(metres).transpose()?,
            is_ellipsoidal: reference.map(is_ellipsoidal).transpose()?,
            trust: Trust::Own,
        })
    }
}
