//! What the definition of a coordinate system, in WKT or as a PROJ string, says about units and its datum.
//!
//! `proj4rs` knows the spheroids and datums by name. It is not given a whole definition: it reads no WKT,
//! and refuses a projection or a grid that it cannot compute, whose units are known all the same.

use crate::error::{Error, Result};
use crate::metric::{Ground, Spheroid};
use crate::{Term, wording};
use proj4rs::Proj;

/// The parameters of a PROJ string that give the size and shape of its spheroid.
const SHAPE_KEYS: [&str; 9] = ["R", "ellps", "datum", "a", "b", "rf", "f", "es", "e"];
/// Catalogues give an inverse flattening to nine decimal places.
const FLATTENING_DIGITS: f64 = 1e9;
/// Definitions round π/180 in many ways. An angular unit this near to a degree or a grad is one.
const ANGLE_ROUNDING: f64 = 1e-6;
/// How a datum's name begins, without its spaces and marks, where it only stands in for one.
#[rustfmt::skip]
const NO_DATUM: [&str; 11] = [
    "UNKNOWN", "UNNAMED", "UNDEFINED", "UNSPECIFIED", "NOTSPECIFIED", "NONE", "USERDEFINED", "CUSTOM", "GRS80", "GRS1980",
    "GEODETICREFERENCESYSTEM",
];
/// How definitions name the spheroid of WGS 84.
const WGS84_SPHEROID: [&str; 2] = ["298.257223", "=WGS84"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Crs {
    pub ground: Ground,
    /// Is it a map projection of some globe, rather than degrees or a bare grid?
    pub is_projected: bool,
    pub is_web_mercator: bool,
    /// The metres in one unit of length, where that is known.
    pub unit: Option<f64>,
}

impl Crs {
    /// SRID 0.
    pub const BARE: Self = Self { ground: Ground::Plane, is_projected: false, is_web_mercator: false, unit: None };

    /// Reads `srtext`, or failing that `proj4text`. PostGIS tries them in this order too, but only after
    /// `auth_name:auth_srid`, which the caller resolves to the texts of another row.
    pub fn from_definition(srid: i32, srtext: &str, proj4text: &str) -> Result<Self> {
        Self::from_wkt(&srtext.to_ascii_uppercase()).or_else(|| Self::from_proj(proj4text)).ok_or_else(|| {
            Error::invalid(
                wording![
                    format!("the units of SRID {srid} are unknown: "),
                    Term::Catalogue,
                    " defines neither a projection nor longitude/latitude on a known spheroid"
                ],
                Term::DefineSrid,
            )
        })
    }

    pub fn missing(srid: i32) -> Error {
        Error::invalid(
            wording![format!("SRID {srid} is not in "), Term::Catalogue, ", so its units are unknown"],
            Term::AddSrid,
        )
    }

    /// Does this WKT or PROJ string give only a spheroid, with no datum and no shift to WGS 84? It may then lie
    /// hundreds of metres off: Greece's grid is on GRS 80, as ETRS89 is. WGS 84's own spheroid stands for its datum.
    ///
    /// ```
    /// use minstation_geometry::Crs;
    ///
    /// assert!(Crs::lacks_datum("+proj=utm +zone=34 +ellps=GRS80"));
    /// assert!(!Crs::lacks_datum("+proj=utm +zone=34 +ellps=GRS80 +towgs84=0,0,0"));
    /// ```
    pub fn lacks_datum(definition: &str) -> bool {
        let text = definition.to_ascii_uppercase();
        let shifts = ["TOWGS84", "NADGRIDS=", "PROJ4_GRIDS", "ABRIDGEDTRANSFORMATION"];
        if shifts.iter().chain(&WGS84_SPHEROID).any(|mark| text.contains(mark)) {
            return false;
        }
        let Some(datum) = elements(&text, "DATUM").next() else {
            let has = |key: &str| text.split_whitespace().any(|word| word.trim_start_matches('+').starts_with(key));
            // With no spheroid either, PROJ takes WGS 84.
            return !has("DATUM=") && ["ELLPS=", "A=", "R="].into_iter().any(has);
        };
        let name = datum.split('"').nth(1).unwrap_or_default().trim_start_matches("D_");
        let name: String = name.chars().filter(|letter| letter.is_alphanumeric()).collect();
        name.is_empty() || NO_DATUM.iter().any(|start| name.starts_with(start))
    }

    fn on_spheroid(radius: f64, flattening: f64, degrees_per_unit: f64) -> Option<Self> {
        Some(Self {
            ground: Ground::Spheroid(Spheroid::new(radius, flattening, degrees_per_unit)?),
            unit: Some(1.0),
            ..Self::BARE
        })
    }

    fn from_wkt(wkt: &str) -> Option<Self> {
        let kinds = [
            "PROJCS",
            "PROJCRS",
            "PROJECTEDCRS",
            "LOCAL_CS",
            "ENGCRS",
            "GEOGCS",
            "GEOGCRS",
            "GEOGRAPHICCRS",
            "GEODCRS",
            "GEODETICCRS",
        ];
        let (kind, body) = kinds
            .iter()
            .filter_map(|&kind| Some((kind, elements(wkt, kind).next()?)))
            .max_by_key(|(_, body)| body.len())?;
        let last_unit =
            |keywords: [&str; 2]| keywords.iter().find_map(|keyword| numbers(elements(body, keyword).last()?).next());
        if !kind.starts_with("GEO") {
            let is_web_mercator = [
                "PSEUDO-MERCATOR",
                "PSEUDO MERCATOR",
                "PSEUDO_MERCATOR",
                "AUXILIARY_SPHERE",
                "POPULAR VISUALISATION",
                "+NADGRIDS=@NULL",
            ]
            .iter()
            .any(|mark| body.contains(mark) && body.contains("MERC"));
            return Some(Self {
                is_projected: kind.starts_with("PROJ"),
                is_web_mercator,
                unit: last_unit(["LENGTHUNIT", "UNIT"]),
                ..Self::BARE
            });
        }
        if elements(body, "CS").any(|system| system.starts_with("CARTESIAN")) {
            return None;
        }
        let spheroid = elements(body, "SPHEROID").chain(elements(body, "ELLIPSOID")).next()?;
        let metres = elements(spheroid, "LENGTHUNIT").find_map(|unit| numbers(unit).next()).unwrap_or(1.0);
        let mut shape = numbers(spheroid);
        let (radius, inverse_flattening) = (shape.next()? * metres, shape.next()?);
        let degrees = last_unit(["ANGLEUNIT", "UNIT"]).map_or(1.0, f64::to_degrees);
        let degrees =
            [1.0, 0.9].into_iter().find(|usual| (degrees / usual - 1.0).abs() < ANGLE_ROUNDING).unwrap_or(degrees);
        Self::on_spheroid(radius, if inverse_flattening == 0.0 { 0.0 } else { 1.0 / inverse_flattening }, degrees)
    }

    fn from_proj(text: &str) -> Option<Self> {
        let value = |key: &str| {
            text.split_whitespace().find_map(|word| word.trim_start_matches('+').strip_prefix(key)?.strip_prefix('='))
        };
        let number = |key: &str| value(key)?.parse::<f64>().ok();
        let projection = value("proj").filter(|&name| name != "geocent")?;
        let projection = if projection == "ob_tran" { value("o_proj")? } else { projection };
        if !["longlat", "latlong", "lonlat", "latlon"].contains(&projection) {
            let is_web_mercator =
                projection == "webmerc" || (projection == "merc" && value("nadgrids") == Some("@null"));
            let unit = number("to_meter").or(value("units").is_none_or(|unit| unit == "m").then_some(1.0));
            return Some(Self { is_projected: true, is_web_mercator, unit, ..Self::BARE });
        }
        let shape = SHAPE_KEYS.iter().filter_map(|key| Some(format!(" +{key}={}", value(key)?)));
        // A shift of nothing stands in for the grids of a datum.
        let globe = Proj::from_proj_string(&format!("+proj=longlat +towgs84=0,0,0{}", shape.collect::<String>()));
        let (radius, polar_radius) = globe.ok()?.ellipse_parameters();
        Self::on_spheroid(radius, flattening(radius, polar_radius), 1.0)
    }
}

/// Where the radii come from a catalogue's inverse flattening, this gives that number back to the last bit.
/// So a spheroid is the same, and gives the same plans, in WKT and in a PROJ string.
fn flattening(radius: f64, polar_radius: f64) -> f64 {
    let from_radii = 1.0 - polar_radius / radius;
    let listed = 1.0 / ((FLATTENING_DIGITS / from_radii).round() / FLATTENING_DIGITS);
    if (1.0 - listed) * radius == polar_radius { listed } else { from_radii }
}

/// The insides of each `KEYWORD[…]` of a WKT string.
fn elements<'a>(wkt: &'a str, keyword: &str) -> impl Iterator<Item = &'a str> {
    wkt.match_indices(keyword).filter_map(move |(start, _)| {
        let is_whole_word = !wkt[..start].ends_with(|before: char| before.is_ascii_alphabetic() || before == '_');
        let rest = wkt[start + keyword.len()..].trim_start().strip_prefix(['[', '(']).filter(|_| is_whole_word)?;
        let (end, _) = outer_marks(rest).find(|&(_, mark)| mark != ',')?;
        Some(&rest[..end])
    })
}

/// The numbers among an element's own arguments.
fn numbers(body: &str) -> impl Iterator<Item = f64> {
    let mut start = 0;
    outer_marks(body)
        .map(|(end, _)| end)
        .chain([body.len()])
        .filter_map(move |end| body[std::mem::replace(&mut start, end + 1)..end].trim().parse().ok())
}

/// The commas and closing brackets that are outside quotes and nested elements.
fn outer_marks(text: &str) -> impl Iterator<Item = (usize, char)> {
    let (mut depth, mut is_quoted) = (0_usize, false);
    text.char_indices().filter(move |&(_, mark)| {
        let is_outer = depth == 0 && !is_quoted && matches!(mark, ',' | ']' | ')');
        match mark {
            '"' => is_quoted = !is_quoted,
            '[' | '(' if !is_quoted => depth += 1,
            ']' | ')' if !is_quoted => depth = depth.saturating_sub(1),
            _ => {}
        }
        is_outer
    })
}
