//! Prices on the pieces, which bound every choice and tell how far a partial choice has fallen behind the bound.
//!
//! Weigh cost and missed worth into one *burden*, `per_cost · cost + per_worth · missed`. Give each piece a price, so
//! that no piece is priced above the burden of missing it, and no site's pieces above the burden of buying it. Then
//! for every choice, `burden = floor + waste`. The *floor* is the sum of all prices, and the *waste* is the sum of:
//!
//! - for each chosen site, its burden less the prices of its pieces (its reduced cost);
//! - for each piece, its price for each holder after the first;
//! - for each missed piece, its burden less its price.
//!
//! No term is negative. So no choice has a burden below the floor, and the waste of a partial choice only grows.
//! This is the duality of linear programming. Any such prices give true bounds; good ones give tight bounds.

use crate::aim::Corner;
use crate::cover::{Candidate, Cover};
use crate::effort::Effort;

/// Sums of floats are trusted to this share of their size.
const ROUNDING: f64 = 2e-11;

pub(crate) struct Prices {
    pub per_cost: f64,
    pub per_worth: f64,
    pub of_piece: Vec<f64>,
    pub floor: f64,
}

impl Prices {
    /// Lowers the `wished` prices until they keep both rules. The two weights are positive.
    pub fn new(cover: &Cover, per_cost: f64, per_worth: f64, wished: &[f64], effort: &Effort) -> Self {
        let cap = |(price, &worth): (&f64, &u64)| price.max(0.0).min(per_worth * worth as f64);
        let capped: Vec<f64> = wished.iter().zip(&cover.worth).map(cap).collect();
        let mut of_piece = capped.clone();
        for site in &cover.sites {
            let share = per_cost * site.cost as f64 / site.sum(&capped);
            if share < 1.0 {
                site.pieces().for_each(|piece| of_piece[piece] = of_piece[piece].min(share * capped[piece]));
            }
            effort.spend(10 + 2 * site.piece_count());
        }
        Self { per_cost, per_worth, floor: of_piece.iter().sum(), of_piece }
    }

    /// The waste of choosing each site.
    pub fn reduced_costs(&self, cover: &Cover, effort: &Effort) -> Vec<f64> {
        let reduced_cost = |site: &Candidate| {
            effort.spend(site.piece_count());
            (self.per_cost * site.cost as f64 - site.sum(&self.of_piece)).max(0.0)
        };
        cover.sites.iter().map(reduced_cost).collect()
    }

    /// No choice within `corner` has more waste. If this is negative, there is none.
    pub fn most_waste(&self, corner: Corner) -> f64 {
        let burden = self.per_cost * corner.cost as f64 + self.per_worth * corner.missed as f64;
        burden - self.floor + ROUNDING * (burden + self.floor)
    }

    /// No choice that has at least `waste`, and costs at most `cost`, misses less.
    pub fn least_missed(&self, cost: u128, waste: f64) -> u64 {
        let beyond_missing_nothing = waste - self.most_waste(Corner { cost, missed: 0 });
        (beyond_missing_nothing / self.per_worth * (1.0 - 2.0 * ROUNDING)).ceil() as u64
    }
}
