//! What the name of a file or a band says that it holds.

use super::products::{ASPECT, HILLSHADE, MASK, SLOPE};

const QUALITY: &str = "a layer of quality";
const ABOVE_GROUND: &str = "a map of heights above the ground";
const RELIEF: &str = "a measure of relief";

const PRODUCTS: [(&str, &[&str]); 6] = [
    (
        HILLSHADE,
        &[
            "hillshade",
            "hillshades",
            "hillshading",
            "hillsh",
            "shade",
            "shaded",
            "shadedrelief",
            "schummerung",
            "ombrage",
        ],
    ),
    (SLOPE, &["slope", "slopes", "hangneigung", "pente", "pendiente"]),
    (ASPECT, &["aspect"]),
    (MASK, &["mask", "watermask", "landmask", "seamask", "wbm", "landcover"]),
    (ABOVE_GROUND, &["ndsm", "ndom", "chm"]),
    (RELIEF, &["roughness", "ruggedness", "curvature"]),
];
/// These mean something only at the end of a name, where the Copernicus DEM, ASTER and ALOS have them.
const SUFFIXES: [(&str, &[&str]); 4] = [
    (HILLSHADE, &["hs"]),
    (MASK, &["msk", "swb"]),
    (QUALITY, &["edm", "flm", "hem", "num", "stk", "err", "count", "matchtag"]),
    (RELIEF, &["tri", "tpi"]),
];
const HEIGHTS: [&str; 7] = ["dem", "dtm", "dsm", "elevation", "elev", "height", "heights"];
/// Models that hold trees and houses, and so are rough even on a plain.
const SURFACE_MODELS: [&str; 4] = ["dsm", "copernicus", "cop", "dom"];

fn words(name: &str) -> Vec<String> {
    name.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).map(str::to_lowercase).collect()
}

/// With `fits_heights`, the values speak against a product, and a name such as `north_slope_dem` is taken for a place's.
pub fn product(name: &str, fits_heights: bool) -> Option<&'static str> {
    let words = words(name);
    let among = |list: &[(&'static str, &[&str])], word: &String| {
        list.iter().find(|(_, own)| own.contains(&word.as_str())).map(|&(product, _)| product)
    };
    let telling = words.iter().rev().take_while(|word| !(fits_heights && HEIGHTS.contains(&word.as_str())));
    let suffix = words.last().filter(|_| words.len() > 1).and_then(|word| among(&SUFFIXES, word));
    suffix.or_else(|| telling.filter_map(|word| among(&PRODUCTS, word)).next())
}

pub fn is_surface_model(name: &str) -> bool {
    words(name).iter().any(|word| SURFACE_MODELS.contains(&word.as_str()))
}
