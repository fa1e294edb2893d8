//! Zones as authorities publish them, which `minstation_zones` reads.

use super::{Budget, Feature, Layer, System, Value};
use crate::caller;
use crate::failure::Result;
use geo::CoordsIter;
use minstation_geometry::Figure;
use minstation_zones::{Doubt, Zone};

/// Doubts beyond this many are only counted.
const MOST_DOUBTS: usize = 5;

/// A feature for each volume. `file` is for notes.
pub fn layer(bytes: &[u8], file: &str, budget: &Budget) -> Result<Layer> {
    let mut doubts = Vec::new();
    let is_far = |own| budget.vicinity.is_some_and(|vicinity| vicinity.is_far(own));
    let zones = minstation_zones::read_near(bytes, &budget.limits, &is_far, &mut doubts)?;
    budget.take(zones.iter().map(|zone| zone.area.coords_count()).sum())?;
    for doubt in doubts.iter().take(MOST_DOUBTS) {
        caller::note(format!("{file}: {}. {}", doubt.message, Doubt::HINT));
    }
    if doubts.len() > MOST_DOUBTS {
        caller::note(format!("{file}: and {} more like that.", doubts.len() - MOST_DOUBTS));
    }
    let feature = |(index, zone): (usize, Zone)| {
        let figure = Figure { strokes: zone.strokes().collect(), ..Figure::default() };
        let columns = [("id", &zone.id), ("name", &zone.name)].into_iter();
        let columns = columns.filter_map(|(column, text)| Some((column.into(), Value::Text(text.clone()?)))).collect();
        Feature { zone: Some(zone.into()), ..Feature::new(format!("zone {}", index + 1), Ok(figure), columns) }
    };
    Ok(Layer::new("", System::Wgs84ByCustom, zones.into_iter().enumerate().map(feature).collect()))
}
