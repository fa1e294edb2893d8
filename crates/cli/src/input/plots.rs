//! The plots on offer for docks, each with its price and its own columns.

use super::purpose::only_points;
use super::{Purpose, Reader};
use crate::failure::{Failure, Quoted, Result};
use crate::options::Stations;
use crate::read::{Feature, Value, amount};
use minstation_geometry::{Price, Site};
use minstation_operations::WGS84;

#[derive(Clone)]
pub struct Plot {
    pub columns: Vec<(String, Value)>,
}

#[derive(Default)]
pub struct Plots {
    /// Their subscripts count from 1.
    pub sites: Vec<Site>,
    list: Vec<Plot>,
}

impl Plots {
    pub fn read(reader: &Reader, options: &Stations) -> Result<Self> {
        let mut plots = Self::default();
        for layer in reader.layers(&options.plots, Purpose::Offers)? {
            only_points(&layer, "Give --plots the point of each plot where its dock would stand.")?;
            for feature in &layer.features {
                let cost = options.cost_column.as_ref().map_or(Ok(1.0), |column| cost(feature, column));
                let cost = cost.map_err(|failure| failure.within(layer.place_of(feature)))?;
                for &coord in feature.figure().iter().flat_map(|figure| &figure.points) {
                    let subscript = plots.sites.len() as i32 + 1;
                    let price = Price::new(subscript, Some(cost))?;
                    plots.sites.push(Site { subscript, srid: WGS84, coord, height: None, price });
                    plots.list.push(Plot { columns: feature.columns.clone() });
                }
            }
        }
        Ok(plots)
    }

    pub fn get(&self, subscript: i32) -> &Plot {
        &self.list[subscript as usize - 1]
    }
}

fn cost(plot: &Feature, column: &str) -> Result<f64> {
    let Some(value) = plot.column_as_written(column) else {
        let names: Vec<_> = plot.columns.iter().map(|(name, _)| Quoted(name).to_string()).collect();
        let hint = format!(
            "Give --cost-column one of its columns: {}.",
            if names.is_empty() { "it has none".into() } else { names.join(", ") }
        );
        return Err(Failure::new(format!("it has no column {}", Quoted(column)), hint));
    };
    let cost = match &value {
        Value::Null => Err("is empty"),
        Value::Integer(number) => Ok(*number as f64),
        Value::Real(number) => Ok(*number),
        Value::Text(text) => amount(text),
    };
    cost.and_then(|cost| if cost >= 0.0 && cost.is_finite() { Ok(cost) } else { Err("is not 0 or more") }).map_err(
        |fault| {
            let message = format!("its cost {} {fault}", Quoted(&value.text().unwrap_or_default()));
            Failure::new(
                message,
                "Give every plot a plain number in --cost-column, such as 1200.50, and 0 to a dock that exists.",
            )
        },
    )
}
