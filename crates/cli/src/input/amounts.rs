//! A price or a weight from a feature's column. It is never guessed.

use crate::failure::{Failure, Quoted, Result};
use crate::read::{Feature, Value, amount};

/// What a column holds, and the words for its faults.
pub struct Amounts {
    pub noun: &'static str,
    /// The option that names the column.
    pub flag: &'static str,
    pub hint: &'static str,
}

impl Amounts {
    /// Finite and not negative. Without a column it is 1.
    pub fn of(&self, feature: &Feature, column: Option<&str>) -> Result<f64> {
        let Some(column) = column else { return Ok(1.0) };
        let value = feature.column_as_written(column).ok_or_else(|| no_column(feature, column, self.flag))?;
        let number = match &value {
            Value::Null => Err("is empty"),
            Value::Integer(number) => Ok(*number as f64),
            Value::Real(number) => Ok(*number),
            Value::Text(text) => amount(text),
        };
        let fault = match number {
            Ok(number) if number >= 0.0 && number.is_finite() => return Ok(number),
            Ok(_) => "is not 0 or more",
            Err(fault) => fault,
        };
        Err(Failure::new(format!("its {} {} {fault}", self.noun, Quoted(&value.text().unwrap_or_default())), self.hint))
    }
}

pub fn no_column(feature: &Feature, column: &str, flag: &str) -> Failure {
    let names: Vec<_> = feature.columns.iter().map(|(name, _)| Quoted(name).to_string()).collect();
    let names = if names.is_empty() { "it has none".into() } else { names.join(", ") };
    Failure::new(format!("it has no column {}", Quoted(column)), format!("Give {flag} one of its columns: {names}."))
}
