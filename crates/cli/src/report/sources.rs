//! What the report says of the files, of the zones' time and heights, and of the options that only the command has.
//!
//! A report is mailed on, so it names a file without its folder. It has no clock, so that a run can be repeated.

use crate::failure::first_few;
use crate::input::{LeftOut, Zones};
use crate::options::{Options, RegionSource};
use crate::read::Source;
use jiff::Timestamp;
use minstation_zones::{Height, Reference};
use std::path::Path;

/// The metres in a flight level.
const FLIGHT_LEVEL: f64 = 30.48;

pub fn title(options: &Options) -> String {
    let region = options.route.region.iter().find_map(RegionSource::file);
    let file = region.or(options.coast.first()).filter(|source| source.path.exists());
    let stem = file.and_then(|source| source.path.file_prefix()).map(|stem| stem.to_string_lossy().replace('_', " "));
    let Some(stem) = stem else { return "Coastal patrol".into() };
    let mut letters = stem.chars();
    format!("Coastal patrol: {}{}", letters.next().unwrap_or(' ').to_uppercase(), letters.as_str())
}

pub fn all(options: &Options, zones: &Zones) -> Vec<(&'static str, String)> {
    let Options { coast, route, bounds, stations, siting, flight, .. } = options;
    let files = |sources: &[Source]| (!sources.is_empty()).then(|| first_few(sources.iter().map(name_of)));
    let region = |region: &RegionSource| match region {
        RegionSource::Box([west, south, east, north]) => format!("{west}° to {east}° E, {south}° to {north}° N"),
        RegionSource::File(source) => name_of(source),
    };
    let metres = |length: f64| format!("{length} m");
    let terrain = flight.terrain.iter().map(|raster| file_name(&raster.path));
    let reserve = || {
        format!("{}% of {} m, besides that range", minstation_geometry::Number(100.0 * options.reserve), options.range)
    };
    let no_zones = bounds.obstacles.is_empty().then(|| "none were given".into());
    let rows = [
        ("Reserve", (options.reserve > 0.0).then(reserve)),
        ("Ceiling", (!bounds.zones.is_empty() || !flight.terrain.is_empty()).then(|| metres(bounds.ceiling))),
        (
            "Frequency",
            (siting.radio.is_some() && !flight.terrain.is_empty()).then(|| format!("{} GHz", siting.frequency)),
        ),
        ("Water level", (flight.sea != 0.0).then(|| metres(flight.sea))),
        ("Gap", route.gap.map(|gap| format!("shores {gap} m apart are joined"))),
        ("Stretches", route.min_stretch.map(|length| format!("of at least {length} m"))),
        ("Spacing", siting.spacing.map(|spacing| format!("a site every {spacing} m"))),
        ("Inland", stations.snap.map(|snap| format!("sites up to {snap} m"))),
        ("Coast", files(coast)),
        ("Region", (!route.region.is_empty()).then(|| first_few(route.region.iter().map(region)))),
        ("Other land", files(&bounds.land)),
        ("Terrain", (!flight.terrain.is_empty()).then(|| first_few(terrain))),
        ("Plots", files(&stations.plots)),
        ("Built", files(&stations.required)),
        ("Allowed", files(&stations.allowed)),
        ("Forbidden", files(&stations.forbidden)),
        ("Priority files", files(&siting.priorities)),
        ("Via points", files(&route.via)),
        ("Airspace", files(&bounds.airspace)),
        ("Obstacles", files(&bounds.obstacles)),
        ("Permits", (!bounds.permit.is_empty()).then(|| bounds.permit.join(", "))),
        ("Zones", files(&bounds.zones).map(|files| heeded(&files, zones)).or(no_zones)),
        ("Zones' time", (!bounds.zones.is_empty()).then(|| time(bounds.at))),
    ];
    rows.into_iter().filter_map(|(label, text)| Some((label, text?))).collect()
}

/// A plot or a zone with no name of its own goes by its file and its place there. This takes the folder off that.
pub fn without_folder(name: &str, Options { bounds, stations, .. }: &Options) -> String {
    let mut sources = [&stations.plots, &stations.required, &bounds.obstacles, &bounds.zones].into_iter().flatten();
    let shortened = |source: &Source| {
        let rest = name.strip_prefix(source.path.to_str()?).filter(|rest| rest.starts_with([',', '/']))?;
        Some(format!("{}{rest}", name_of(source)))
    };
    sources.find_map(shortened).unwrap_or_else(|| name.into())
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

/// A connection string may hold a password, or a key in its address. So only its driver is named.
fn name_of(source: &Source) -> String {
    let text = source.path.to_string_lossy();
    let name = match text.split_once(':') {
        Some((driver, _)) if !source.path.exists() => format!("a connection to {driver}"),
        _ => file_name(&source.path),
    };
    source.layer.as_ref().map_or(name.clone(), |layer| format!("{name} ({layer})"))
}

fn heeded(files: &str, zones: &Zones) -> String {
    let LeftOut { permitted, no_restriction, not_in_force, above } = zones.left_out;
    let reasons = [
        (permitted, "permitted"),
        (no_restriction, "with no restriction"),
        (not_in_force, "not in force"),
        (above, "above the flight"),
    ];
    let left_out = reasons.iter().filter(|(count, _)| *count > 0).map(|(count, why)| format!(", {count} {why}"));
    format!("{files}: {} heeded{}", zones.binding.len(), left_out.collect::<String>())
}

fn time(at: Option<(Timestamp, Timestamp)>) -> String {
    match at {
        None => "in force when this was planned, or later".into(),
        Some((first, last)) if first == last => format!("in force at {}", first.strftime("%Y-%m-%d %H:%M UTC")),
        Some((first, _)) => format!("in force on {}", first.strftime("%Y-%m-%d, in UTC")),
    }
}

/// The bottoms and tops of a zone's volumes. None if one of them holds at every height, or none was published.
pub fn heights(volumes: &[(Height, Height)]) -> Option<String> {
    let words = |height: Height| match height.reference {
        _ if height == Height::GROUND => "ground".into(),
        Reference::Agl => format!("{:.0} m", height.metres),
        Reference::Amsl => format!("{:.0} m above sea", height.metres),
        Reference::Wgs84 => format!("{:.0} m above the ellipsoid", height.metres),
        Reference::Std => format!("flight level {:.0}", height.metres / FLIGHT_LEVEL),
    };
    let span = |&(bottom, top): &(Height, Height)| {
        if top.metres.is_finite() {
            format!("{} to {}", words(bottom), words(top))
        } else {
            format!("from {} up", words(bottom))
        }
    };
    let is_limited = !volumes.is_empty() && !volumes.contains(&(Height::GROUND, Height::UNLIMITED));
    is_limited.then(|| first_few(volumes.iter().map(span)))
}
