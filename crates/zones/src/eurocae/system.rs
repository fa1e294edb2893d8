//! The `crs` of early GeoJSON, which a server adds when it is asked for another system than WGS 84.

use super::json::Object;
use crate::doubt::Excerpt;
use crate::outline::{Fault, Result};

/// The codes of WGS 84, and of the national frames that lie within a few metres of it.
#[rustfmt::skip]
const LIKE_WGS84: [&str; 19] = [
    "CRS84", "CRS84H", "84", "WGS84", "CRS83", "4326", "4979", "4258", "4937", "4171", "4619", "4269", "6318", "4617",
    "4283", "7844", "4167", "4674", "6668",
];

/// The name of the system that `holder` states, if that is another.
pub(super) fn foreign(holder: &Object) -> Option<String> {
    let crs = holder.get("crs").filter(|crs| !crs.is_array())?;
    let members = crs.object().get("properties").unwrap_or(crs).object();
    let name =
        members.all(&["name", "code", "urn", "href"]).next().or(Some(crs).filter(|crs| !crs.is_object()))?.text();
    let mut words = name.split(|letter: char| !letter.is_ascii_alphanumeric());
    (!words.any(|word| LIKE_WGS84.iter().any(|known| known.eq_ignore_ascii_case(word)))).then(|| name.to_string())
}

/// Refuses a feature or a geometry that is in another system.
pub(super) fn check(holder: &Object) -> Result<()> {
    foreign(holder).map_or(Ok(()), |name| {
        Err(Fault::Unreadable(format!("it is in the coordinate system {}, and not in WGS 84", Excerpt(&name))))
    })
}
