//! The areas and points that matter more than other shore, each with its weight.

use super::amounts::Amounts;
use super::{Purpose, Reader, outlines};
use crate::failure::{Failure, Result};
use crate::options::Siting;
use minstation_geometry::Figure;
use minstation_operations::{WGS84, Weighted};

const WEIGHTS: Amounts = Amounts {
    noun: "weight",
    flag: "--weight-column",
    hint: "Give every priority a plain number in --weight-column, such as 10.",
};

/// Each with its name.
pub fn priorities(reader: &Reader, options: &Siting) -> Result<Vec<(String, Weighted)>> {
    let mut all = Vec::new();
    for mut layer in reader.layers(&options.priorities, Purpose::Offers)? {
        let hint = "Give --priorities areas or points. Buffer a line, so that it holds the shore that it stands for.";
        outlines::fill(&mut layer, true).map_err(|failure| Failure::new(failure.message, hint))?;
        for (feature, figure) in layer.features.iter().filter_map(|feature| Some((feature, feature.figure()?))) {
            let weight = WEIGHTS.of(feature, options.weight_column.as_deref());
            let name = feature.name().or(feature.id()).unwrap_or_else(|| format!("Priority {}", all.len() + 1));
            all.push((
                name,
                Weighted {
                    subscript: all.len() as i32 + 1,
                    figure: Figure { srid: WGS84, ..figure.clone() },
                    weight: weight.map_err(|failure| failure.within(layer.place_of(feature)))?,
                },
            ));
        }
    }
    Ok(all)
}
