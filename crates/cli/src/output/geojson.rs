//! A plan as the text of a GeoJSON file, with the features that `minstation_geojson` gives.

use crate::failure::Result;
use minstation_exports::{Json, geojson};
use minstation_geometry::Plan;
use serde_json::Value;

pub fn geojson_text(plan: &Plan) -> Result<String> {
    let mut document = Values::default();
    geojson(plan, &mut document)?;
    Ok(document.0.iter().map(|value| value.to_string() + "\n").collect())
}

/// The values so far. An object or an array takes its own off the end.
#[derive(Default)]
struct Values(Vec<Value>);

impl Values {
    fn nest<T>(&mut self, values: impl FnOnce(&mut Self) -> T, wrap: impl FnOnce(Vec<Value>) -> Value) -> T {
        let first = self.0.len();
        let outcome = values(self);
        let own = self.0.split_off(first);
        self.0.push(wrap(own));
        outcome
    }
}

impl Json for Values {
    fn object<T>(&mut self, keys: &[&str], values: impl FnOnce(&mut Self) -> T) -> T {
        self.nest(values, |own| keys.iter().copied().zip(own).collect())
    }

    fn array<T>(&mut self, _: usize, values: impl FnOnce(&mut Self) -> T) -> T {
        self.nest(values, Value::Array)
    }

    fn null(&mut self) {
        self.0.push(Value::Null);
    }

    fn text(&mut self, text: &str) {
        self.0.push(text.into());
    }

    fn integer(&mut self, value: usize) {
        self.0.push(value.into());
    }

    fn number(&mut self, value: f64) {
        self.0.push(value.into());
    }

    /// A file has no limit of its own.
    fn room(&self) -> usize {
        usize::MAX
    }

    fn admit(&self, _: usize) -> minstation_geometry::Result<()> {
        Ok(())
    }
}
