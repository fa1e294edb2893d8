//! Sums of prices that compare as they do on paper: 0.1 + 0.2 equals 0.3, in any order.

use crate::error::{Error, Result};
use crate::{Term, wording};
use std::cmp::Ordering;

/// The most decimal places that prices are searched for.
const MOST_PLACES: i32 = 9;

/// The power of ten that makes all prices whole numbers, if there is one.
#[derive(Clone, Copy)]
pub(super) struct Scale(Option<f64>);

impl Scale {
    pub fn of(prices: impl Iterator<Item = f64> + Clone) -> Self {
        // A price that was computed, such as 10 * 1.21, is a few roundings off its decimal.
        let is_whole = |value: f64| (value - value.round()).abs() <= 2.0 * f64::EPSILON * value;
        let mut factors = (0..=MOST_PLACES).map(|places| 10_f64.powi(places));
        Self(factors.find(|factor| prices.clone().all(|price| is_whole(price * factor))))
    }

    pub fn apply(self, price: f64) -> f64 {
        self.0.map_or(price, |factor| (price * factor).round())
    }

    pub fn undo(self, total: Total) -> Result<f64> {
        Some(total.cost / self.0.unwrap_or(1.0)).filter(|cost| cost.is_finite()).ok_or_else(|| {
            Error::invalid(
                wording!["the costs of the cheapest plan add up to more than ", Term::Float, " holds"],
                "Scale the costs down.",
            )
        })
    }
}

/// What a walk has paid. Totals are ordered by cost, and then by landings.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Total {
    cost: f64,
    /// What rounding took from `cost`. The two hold 31 digits.
    rest: f64,
    pub landings: usize,
}

impl Total {
    pub const ENDLESS: Self = Self { cost: f64::INFINITY, rest: 0.0, landings: usize::MAX };

    /// With one more landing.
    pub fn plus(self, price: f64) -> Self {
        let (sum, landings) = (self.cost + price, self.landings + 1);
        let taken = sum - self.cost;
        let rest = self.rest + ((self.cost - (sum - taken)) + (price - taken));
        let cost = sum + rest;
        if cost.is_finite() {
            Self { cost, rest: rest - (cost - sum), landings }
        } else {
            Self { landings, ..Self::ENDLESS }
        }
    }

    pub fn costs_as_much_as(self, other: Self) -> bool {
        (self.cost, self.rest) == (other.cost, other.rest)
    }
}

impl Eq for Total {}

impl Ord for Total {
    fn cmp(&self, other: &Self) -> Ordering {
        // No part is NaN.
        let key = |total: &Self| (total.cost, total.rest, total.landings);
        key(self).partial_cmp(&key(other)).unwrap_or(Ordering::Equal)
    }
}

impl PartialOrd for Total {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
