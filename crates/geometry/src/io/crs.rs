//! What a row of `spatial_ref_sys` says about units.

use crate::error::{Error, Result};
use crate::metric::{Ground, Spheroid};
use crate::wording::Term;

/// PROJ's names for spheroids, with the equatorial radius and either the inverse flattening or the
/// polar radius.
#[rustfmt::skip]
const SPHEROIDS: &[(&str, f64, f64)] = &[
    ("WGS84", 6378137.0, 298.257223563), ("GRS80", 6378137.0, 298.257222101), ("WGS72", 6378135.0, 298.26),
    ("WGS66", 6378145.0, 298.25), ("WGS60", 6378165.0, 298.3), ("GRS67", 6378160.0, 298.247167427),
    ("airy", 6377563.396, 299.3249646), ("mod_airy", 6377340.189, 6356034.446), ("aust_SA", 6378160.0, 298.25),
    ("bessel", 6377397.155, 299.1528128), ("bess_nam", 6377483.865, 299.1528128), ("clrk66", 6378206.4, 6356583.8),
    ("clrk80", 6378249.145, 293.4663), ("clrk80ign", 6378249.2, 293.4660212936269), ("intl", 6378388.0, 297.0),
    ("krass", 6378245.0, 298.3), ("helmert", 6378200.0, 298.3), ("hough", 6378270.0, 297.0),
    ("evrst30", 6377276.345, 300.8017), ("evrst48", 6377304.063, 300.8017), ("evrst56", 6377301.243, 300.8017),
    ("evrst69", 6377295.664, 300.8017), ("evrstSS", 6377298.556, 300.8017), ("fschr60", 6378166.0, 298.3),
    ("fschr60m", 6378155.0, 298.3), ("fschr68", 6378150.0, 298.3), ("GSK2011", 6378136.5, 298.2564151),
    ("PZ90", 6378136.0, 298.25784), ("SGS85", 6378136.0, 298.257), ("MERIT", 6378137.0, 298.257),
    ("IAU76", 6378140.0, 298.257), ("APL4.9", 6378137.0, 298.25), ("NWL9D", 6378145.0, 298.25),
    ("andrae", 6377104.43, 300.0), ("danish", 6377019.2563, 300.0), ("CPM", 6375738.7, 334.29),
    ("delmbr", 6376428.0, 311.5), ("engelis", 6378136.05, 298.2566), ("kaula", 6378163.0, 298.24),
    ("lerch", 6378139.0, 298.257), ("mprts", 6397300.0, 191.0), ("new_intl", 6378157.5, 6356772.2),
    ("plessis", 6376523.0, 6355863.0), ("SEasia", 6378155.0, 6356773.3205), ("walbeck", 6376896.0, 6355834.8467),
    ("sphere", 6370997.0, 6370997.0),
];

/// PROJ's names for datums, with their spheroids.
#[rustfmt::skip]
const DATUMS: &[(&str, &str)] = &[
    ("WGS84", "WGS84"), ("GGRS87", "GRS80"), ("NAD83", "GRS80"), ("NAD27", "clrk66"), ("potsdam", "bessel"),
    ("carthage", "clrk80ign"), ("hermannskogel", "bessel"), ("ire65", "mod_airy"), ("nzgd49", "intl"), ("OSGB36", "airy"),
];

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
                format!("the units of SRID {srid} are unknown: {} defines neither a projection nor longitude/latitude on a known spheroid", Term::Catalogue),
                Term::DefineSrid,
            )
        })
    }

    pub fn missing(srid: i32) -> Error {
        Error::invalid(format!("SRID {srid} is not in {}, so its units are unknown", Term::Catalogue), Term::AddSrid)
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
        // Definitions round π/180 in many ways.
        let degrees = last_unit(["ANGLEUNIT", "UNIT"]).map_or(1.0, f64::to_degrees);
        let degrees = [1.0, 0.9].into_iter().find(|usual| (degrees / usual - 1.0).abs() < 1e-6).unwrap_or(degrees);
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
        if let Some(radius) = number("R") {
            return Self::on_spheroid(radius, 0.0, 1.0);
        }
        let named = match (value("ellps"), value("datum"), number("a")) {
            (Some(name), ..) => name,
            (None, Some(datum), _) => DATUMS.iter().find(|entry| entry.0 == datum)?.1,
            (None, None, Some(_)) => "sphere",
            (None, None, None) => "WGS84",
        };
        let &(_, radius, shape) = SPHEROIDS.iter().find(|entry| entry.0 == named)?;
        let usual = if shape < 1000.0 { 1.0 / shape } else { 1.0 - shape / radius };
        let radius = number("a").unwrap_or(radius);
        let squared_eccentricity = number("es").or(number("e").map(|e| e * e));
        let flattening = (number("rf").map(f64::recip).or(number("f")))
            .or(number("b").map(|polar| 1.0 - polar / radius))
            .or(squared_eccentricity.map(|es| 1.0 - (1.0 - es).sqrt()));
        Self::on_spheroid(radius, flattening.unwrap_or(usual), 1.0)
    }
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
