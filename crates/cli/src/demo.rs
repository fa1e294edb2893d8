//! What `scripts/demo` needs beyond an ordinary run. It passes the command's own options.

use crate::console;
use crate::failure::{Failure, Result};
use crate::input::{Reader, Zones};
use crate::options::Options;
use crate::output::geojson_text;
use crate::question::Question;
use crate::read::{self, Budget, System};
use crate::summary::Summary;
use crate::{run, wkb};
use minstation_geometry::Patrol;
use std::collections::BTreeSet;
use std::fs;

/// A run that also leaves `plan.geojson` in its folder. The demo's lengths are in the unit of the coast's projection.
pub fn run(mut options: Options) -> Result<Summary> {
    let metres = console::quietly(|| unit_of_coast(&options))?;
    options.range *= metres;
    options.route.sight = options.route.sight.map(|sight| sight * metres);
    options.route.gap = options.route.gap.map(|gap| gap * metres);

    let (summary, patrol) = run::run(&options)?;
    if patrol.plan.legs.is_empty() {
        return Err(nothing_flown(&patrol));
    }
    fs::write(options.out.join("plan.geojson"), geojson_text(&patrol.plan)?).map_err(|cause| {
        Failure::new(format!("the GeoJSON cannot be written: {cause}"), "Free some room on the disk.")
    })?;
    Ok(summary)
}

/// In metres. Of several, it is the shortest, so that no range is overstated.
fn unit_of_coast(options: &Options) -> Result<f64> {
    let fallback = Reader::new(options)?.fallback;
    let mut units = Vec::new();
    for source in &options.coast {
        for layer in read::read(source, &Budget::after(0, options.limits()))? {
            let system = if let System::Named(own) = &layer.system { Some(own) } else { fallback.as_ref() };
            let unit = system.filter(|system| system.is_projected()).map_or(1.0, |system| system.linear_units());
            units.extend(layer.figures().next().map(|_| unit));
        }
    }
    Ok(units.into_iter().reduce(f64::min).unwrap_or(1.0))
}

fn nothing_flown(patrol: &Patrol) -> Failure {
    let reasons: BTreeSet<&str> = patrol.blind_spots.iter().map(|spot| spot.reason.name()).collect();
    Failure::new(
        format!("nothing can be flown, since all shore is blind: {}", Vec::from_iter(reasons).join(", ")),
        "Check --obstacles, --airspace and --range.",
    )
}

/// The coast, the obstacles and the airspace as a run reads them, in WGS 84. Each part is a row of text for `COPY`:
/// its layer, and its WKB in hexadecimal.
pub fn shapes(options: &Options) -> Result<String> {
    let mut question = Question::new(options)?;
    let mut reader = Reader::new(options)?;
    question.read(&mut reader, options)?;
    let obstacles = Zones::read(&reader, options, || Ok(None))?.obstacles();
    let request = question.request;

    let mut rows = String::new();
    for (layer, figure) in
        [("coast", Some(request.coast)), ("obstacles", obstacles), ("airspace", request.layers.airspace)]
    {
        for part in figure.iter().flat_map(wkb::parts) {
            let digits = part.iter().flat_map(|byte| [byte >> 4, byte & 15]);
            let hex: String = digits.flat_map(|digit| char::from_digit(digit.into(), 16)).collect();
            rows += &format!("{layer}\t{hex}\n");
        }
    }
    Ok(rows)
}
