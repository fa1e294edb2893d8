//! The unit of a raster's heights, and what they are measured from.

use super::{Flaw, Label};

pub const FOOT: f64 = 0.3048;
/// Units that differ by less than this share are one, as the foot and the US survey foot are.
const SAME_UNIT: f64 = 1e-4;

/// From stored values to metres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Vertical {
    pub scale: f64,
    pub offset: f64,
    /// Are those metres above the ellipsoid, and not above the sea?
    pub is_ellipsoidal: bool,
    /// False if the unit is only taken for metres.
    pub is_stated: bool,
}

impl Vertical {
    pub fn of(label: &Label) -> Result<Self, Flaw> {
        let axis = Axis::of(&label.system.to_ascii_uppercase());
        let unit = match label.statement.unit {
            Some(stated) => Some(stated),
            None => own_unit(&label.unit, axis.unit)?,
        };
        let metres = unit.unwrap_or(1.0) * if axis.is_depth { -1.0 } else { 1.0 };
        Ok(Self {
            scale: metres * label.scale,
            offset: metres * label.offset,
            is_ellipsoidal: label.statement.is_ellipsoidal.unwrap_or(axis.is_ellipsoidal),
            is_stated: unit.is_some(),
        })
    }
}

fn own_unit(of_band: &str, of_system: Option<f64>) -> Result<Option<f64>, Flaw> {
    const UNSTATED: [&str; 8] = ["", "-", "1", "none", "unknown", "unspecified", "elevation", "height"];
    if UNSTATED.contains(&of_band.trim().to_lowercase().as_str()) {
        return Ok(of_system);
    }
    let unit = metres_in(of_band).ok_or_else(|| Flaw::UnknownUnit(of_band.into()))?;
    // Vertical systems are in metres, and a band of whole centimetres in one is no contradiction.
    let agrees = |system: f64| (unit / system - 1.0).abs() < SAME_UNIT || (system == 1.0 && unit <= 0.1);
    if of_system.is_none_or(agrees) { Ok(Some(unit)) } else { Err(Flaw::TwoUnits(of_band.into())) }
}

/// The metres in a unit such as `cm`, `US survey foot` or `meters above sea level`.
pub fn metres_in(unit: &str) -> Option<f64> {
    let unit = unit.to_lowercase().replace("meter", "metre").replace('\u{e8}', "e");
    if unit.contains(['/', '%', '^']) || unit.contains(" per ") {
        return None;
    }
    let metres = |word: &str| match word.strip_suffix('s').unwrap_or(word) {
        "m" | "metre" | "metro" | "masl" | "mamsl" | "moh" => Some(1.0),
        "dm" | "decimetre" => Some(0.1),
        "cm" | "centimetre" => Some(0.01),
        "mm" | "millimetre" => Some(0.001),
        "km" | "kilometre" => Some(1000.0),
        "ft" | "foot" | "feet" | "ftu" | "usft" | "usfeet" | "footu" => Some(FOOT),
        _ => None,
    };
    // As in "0.1 m".
    let factor =
        unit.split_whitespace().next().and_then(|first| first.parse().ok()).filter(|&factor: &f64| factor > 0.0);
    Some(unit.split(|c: char| !c.is_alphabetic()).find_map(metres)? * factor.unwrap_or(1.0))
}

/// The third axis of a coordinate system.
#[derive(Default)]
struct Axis {
    unit: Option<f64>,
    is_depth: bool,
    is_ellipsoidal: bool,
}

impl Axis {
    /// `system` is in capitals: any dialect of WKT, or a PROJ string.
    fn of(system: &str) -> Self {
        let after = |mark: &str| system.split_once(mark).map(|(_, rest)| rest);
        if let Some(vertical) = ["VERT_CS[", "VERTCS[", "VERTCRS[", "VERTICALCRS["].into_iter().find_map(after) {
            let datum = vertical.split("UNIT[").next().unwrap_or_default();
            let packed = vertical.replace(' ', "");
            return Self {
                unit: first_unit(vertical),
                is_depth: packed.contains(",DOWN") || packed.contains("\"DIRECTION\",-1"),
                // 2002 is the first WKT's number for an ellipsoidal datum.
                is_ellipsoidal: ["ELLIPSOID", "SPHEROID[", "\",2002"].iter().any(|mark| datum.contains(mark)),
            };
        }
        let own = system.split("TARGETCRS[").next().unwrap_or_default();
        if let Some((_, axis)) = own.split_once("AXIS[\"ELLIPSOIDAL HEIGHT") {
            return Self { unit: first_unit(axis), is_depth: false, is_ellipsoidal: true };
        }
        let value = |key: &str| after(key)?.split_whitespace().next();
        let unit = value("+VUNITS=").and_then(metres_in).or_else(|| value("+VTO_METER=")?.parse().ok());
        Self { unit, ..Self::default() }
    }
}

fn first_unit(wkt: &str) -> Option<f64> {
    let after_name = wkt.split_once("UNIT[")?.1.split('"').nth(2)?;
    after_name.split([',', ']']).nth(1)?.trim().parse().ok().filter(|&unit: &f64| unit > 0.0 && unit.is_finite())
}
