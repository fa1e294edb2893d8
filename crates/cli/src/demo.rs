//! A file's geometry as input for psql, into the tables of `scripts/demo-sql/tables.sql`.
//!
//! It stays in its own coordinates, since the demo plans in those. No attribute is passed on.

use crate::failure::Result;
use crate::input::{Purpose, sound_features};
use crate::read::{Budget, Source, System};
use crate::{ogr, wkb};
use gdal::spatial_ref::SpatialRef;

/// The demo's option that named the file.
#[derive(Clone, Copy, clap::ValueEnum)]
#[value(rename_all = "UPPER")]
pub enum Role {
    File,
    Obstacles,
    Airspace,
}

pub fn rows(role: Role, source: &Source) -> Result<String> {
    let (option, purpose) = match role {
        Role::File => ("FILE", Purpose::DemoCoast),
        Role::Obstacles => ("OBSTACLES", Purpose::Obstacles { has_margin: false }),
        Role::Airspace => ("AIRSPACE", Purpose::Airspace),
    };
    let (mut features, mut systems) = (String::new(), String::new());
    for (number, layer) in sound_features(source, purpose, &Budget::unlimited())?.iter().enumerate() {
        let system = match &layer.system {
            System::Unnamed => None,
            System::Wgs84ByCustom => SpatialRef::from_epsg(4326).ok(),
            System::Named(system) => Some(ogr::horizontal(system)),
        };
        systems.extend(system.map(|system| format!("{option}\t{number}\t{}\n", definition(system))));
        for shape in layer.features.iter().flat_map(|feature| &feature.shape).flat_map(wkb::parts) {
            features += &format!("{option}\t{number}\t");
            features.extend(
                shape
                    .iter()
                    .flat_map(|byte| [byte >> 4, byte & 15])
                    .flat_map(|digit| char::from_digit(digit.into(), 16)),
            );
            features.push('\n');
        }
    }
    Ok(format!("COPY features FROM STDIN;\n{features}\\.\nCOPY systems FROM STDIN;\n{systems}\\.\n"))
}

/// The cells of its authority, code, WKT and PROJ string.
fn definition(mut system: SpatialRef) -> String {
    if system.auth_name().as_deref() != Some("EPSG") {
        system = ogr::catalogued(&system).unwrap_or(system);
    }
    let (authority, code) = match system.authority().as_deref() {
        Ok("OGC:CRS84") => (Some("EPSG".into()), Some(4326)),
        _ => (system.auth_name(), system.auth_code().ok()),
    };
    let cell = |text: Option<String>| match text {
        Some(text) => text.replace('\\', r"\\").split_whitespace().collect::<Vec<_>>().join(" "),
        None => r"\N".into(),
    };
    [authority, code.map(|code| code.to_string()), system.to_wkt().ok(), system.to_proj4().ok()].map(cell).join("\t")
}
