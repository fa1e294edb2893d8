//! Where docks may stand: the plots on offer, each with its price and its own columns, and the docks that are built.

use super::amounts::{Amounts, no_column};
use super::forbidden::Forbidden;
use super::purpose::only_points;
use super::{Purpose, Reader};
use crate::failure::Result;
use crate::options::Stations;
use crate::read::{Feature, Layer, Value};
use minstation_geometry::{Coord, Price, Site};
use minstation_operations::WGS84;

const COSTS: Amounts = Amounts {
    noun: "cost",
    flag: "--cost-column",
    hint: "Give every plot a plain number in --cost-column, such as 1200.50, and 0 to a dock that exists.",
};
/// A column may hold prices if a word of its name ends in one of these.
const PRICE_WORDS: [&str; 16] = [
    "price", "prices", "cost", "costs", "capex", "preis", "kosten", "prix", "coût", "precio", "coste", "prezzo",
    "preço", "custo", "prijs", "pris",
];

#[derive(Clone)]
pub struct Plot {
    /// Its place among all, counted from 1.
    pub subscript: i32,
    pub name: String,
    pub coord: Coord,
    pub price: f64,
    pub is_forbidden: bool,
    pub columns: Vec<(String, Value)>,
}

#[derive(Clone, Default)]
pub struct Plots {
    /// Those of `--plots`, and then those of `--required`.
    pub list: Vec<Plot>,
    /// Without `--plots`, the sites are still to be placed along the shore.
    pub is_along_shore: bool,
    /// A column that looks like a price, though `--cost-column` names none.
    pub unused_prices: Option<String>,
    forbidden: Forbidden,
}

impl Plot {
    pub fn is_built(&self) -> bool {
        self.price == 0.0
    }

    /// None if it holds no dock.
    pub fn site(&self) -> Result<Option<Site>> {
        let price = Price::new(self.subscript, Some(self.price))?;
        let site = Site { subscript: self.subscript, srid: WGS84, coord: self.coord, height: None, price };
        Ok((!self.is_forbidden).then_some(site))
    }
}

impl Plots {
    pub fn read(reader: &Reader, options: &Stations) -> Result<Self> {
        let forbidden = reader.figure(&options.forbidden, Purpose::Forbidden)?;
        let forbidden = forbidden.as_ref().map(Forbidden::new).unwrap_or_default();
        let mut plots = Self { forbidden, is_along_shore: options.plots.is_empty(), ..Self::default() };
        let name_column = options.name_column.as_deref();
        for layer in reader.layers(&options.plots, Purpose::Offers)? {
            only_points(&layer, "Give --plots the point of each plot where its dock would stand.")?;
            check_names(&layer, name_column)?;
            for feature in &layer.features {
                let price = COSTS.of(feature, options.cost_column.as_deref());
                let price = price.map_err(|failure| failure.within(layer.place_of(feature)))?;
                plots.add_feature(feature, &name_of(&layer, feature, name_column), price);
            }
            if options.cost_column.is_none() && plots.unused_prices.is_none() {
                plots.unused_prices = column_of_prices(&layer);
            }
        }
        let offered = plots.list.len();
        for layer in reader.layers(&options.required, Purpose::Points)? {
            // Beside plots, the built docks may come from a file with other columns.
            check_names(&layer, name_column.filter(|_| plots.is_along_shore))?;
            for feature in &layer.features {
                plots.add_feature(feature, &name_of(&layer, feature, name_column), 0.0);
            }
        }
        // As in a patrol, what is required stays, whatever the ground.
        plots.list[offered..].iter_mut().for_each(|dock| dock.is_forbidden = false);
        Ok(plots)
    }

    pub fn get(&self, subscript: i32) -> &Plot {
        &self.list[subscript as usize - 1]
    }

    /// Are there neither plots, nor built docks, nor forbidden ground?
    pub fn is_whole_shore(&self) -> bool {
        self.is_along_shore && self.list.is_empty() && self.forbidden.is_empty()
    }

    /// These plots, and after them the sites along the shore, each at a cost of 1.
    pub fn with_sites(&self, sites: impl Iterator<Item = Coord>) -> Self {
        let mut all = self.clone();
        for (number, coord) in (1..).zip(sites) {
            all.add(format!("site {number}"), coord, 1.0, Vec::new());
        }
        all
    }

    fn add_feature(&mut self, feature: &Feature, name: &str, price: f64) {
        for &coord in feature.figure().iter().flat_map(|figure| &figure.points) {
            self.add(name.into(), coord, price, feature.columns.clone());
        }
    }

    fn add(&mut self, name: String, coord: Coord, price: f64, columns: Vec<(String, Value)>) {
        let subscript = self.list.len() as i32 + 1;
        self.list.push(Plot { subscript, name, coord, price, is_forbidden: self.forbidden.holds(coord), columns });
    }
}

/// A feature may lack its name, but not the whole layer.
fn check_names(layer: &Layer, column: Option<&str>) -> Result<()> {
    match column.zip(layer.features.first()) {
        Some((column, first)) if layer.features.iter().all(|feature| feature.column(column).is_none()) => {
            Err(no_column(first, column, "--name-column").within(layer.place_of(first)))
        }
        _ => Ok(()),
    }
}

fn name_of(layer: &Layer, feature: &Feature, column: Option<&str>) -> String {
    let asked_for = column.and_then(|column| feature.column_as_written(column)?.text());
    let own = asked_for.or_else(|| feature.name()).or_else(|| feature.id());
    own.unwrap_or_else(|| format!("{}, {}", layer.file, feature.place))
}

fn column_of_prices(layer: &Layer) -> Option<String> {
    let is_price = |(name, value): &&(String, Value)| {
        let is_price_word = |word: &str| PRICE_WORDS.iter().any(|own| word.ends_with(own));
        name.to_lowercase().split(|letter: char| !letter.is_alphabetic()).any(is_price_word)
            && value.text().is_some_and(|text| text.contains(|digit: char| digit.is_ascii_digit()))
    };
    layer.features.iter().flat_map(|feature| &feature.columns).find(is_price).map(|(name, _)| name.clone())
}
