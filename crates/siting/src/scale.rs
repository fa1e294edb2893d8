//! Turns amounts into whole numbers, whose sums are exact in any order.
//!
//! Decimals are scaled by a power of ten, so they compare as on paper: 0.1, 0.2 and 0.3 become 1, 2 and 3.
//! Other amounts are scaled by a power of two, which keeps as many of their bits as fit.

/// The powers of ten that amounts are tried with.
const DECIMAL_FACTORS: [f64; 10] = [1.0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9];

/// An amount that was computed, such as 10 * 1.21, is off its decimal by up to this share.
const ROUNDING: f64 = 2.0 * f64::EPSILON;

/// An amount is divided and then multiplied, since the two steps as one factor could overflow.
#[derive(Clone, Copy)]
pub(crate) struct Scale {
    divisor: f64,
    factor: f64,
}

impl Scale {
    /// A scale at which the sum of `amounts` stays below about `2^bits`.
    pub fn of(amounts: &[f64], bits: u32) -> Self {
        let room = (1_u128 << bits) as f64;
        let sum: f64 = amounts.iter().sum();
        let mut decimal = DECIMAL_FACTORS.into_iter().map(|factor| Self { divisor: 1.0, factor });
        decimal.find(|scale| sum * scale.factor < room && scale.keeps(amounts)).unwrap_or_else(|| {
            let divisor = power_of_two_within(amounts.iter().copied().fold(0.0, f64::max));
            let sum: f64 = amounts.iter().map(|amount| amount / divisor).sum();
            Self { divisor, factor: room / 2.0 / power_of_two_within(sum) }
        })
    }

    /// Whether no amount loses more than a rounding when it is made whole.
    pub fn keeps(self, amounts: &[f64]) -> bool {
        amounts.iter().all(|&amount| {
            let scaled = self.apply(amount);
            (scaled - scaled.round()).abs() <= ROUNDING * scaled && (scaled > 0.0 || amount == 0.0)
        })
    }

    pub fn nearest(self, amount: f64) -> u128 {
        self.apply(amount).round() as u128
    }

    /// The greatest whole number that is at most `limit` on paper.
    pub fn within(self, limit: f64) -> u128 {
        (self.apply(limit) * (1.0 + ROUNDING)) as u128
    }

    pub fn undo(self, whole: u128) -> f64 {
        whole as f64 / self.factor * self.divisor
    }

    fn apply(self, amount: f64) -> f64 {
        amount / self.divisor * self.factor
    }
}

/// The greatest power of two that is at most `value`, or else the least normal number.
fn power_of_two_within(value: f64) -> f64 {
    let exponent_bits = f64::INFINITY.to_bits();
    f64::from_bits(value.to_bits() & exponent_bits).max(f64::MIN_POSITIVE)
}
