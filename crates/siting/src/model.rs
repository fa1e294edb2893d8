//! From a [`Problem`] to a [`Cover`] in whole numbers, and from a search's outcome back to a [`Choice`].
//!
//! What is settled beforehand stays out of the cover: built docks with all that they hold, sites that cannot be
//! had, and shore that no other site holds.

use crate::cover::{Candidate, Cover, depths};
use crate::dominance::undominated;
use crate::effort::Effort;
use crate::problem::{Choice, Problem, TIE};
use crate::scale::Scale;
use crate::search::Outcome;
use std::ops::Range;

/// All worth together fits in a `u64`, with room to spare.
const WORTH_BITS: u32 = 61;

/// All prices together fit in a `u128`, with room to spare.
const COST_BITS: u32 = 124;

pub(crate) struct Model<'a> {
    problem: &'a Problem,
    pub cover: Cover,
    /// [`TIE`] in whole worth.
    pub tie: u64,
    pub built: Vec<usize>,
    /// For each piece of the problem.
    worth: Vec<u64>,
    total_worth: u64,
    /// What the built docks and all the cover's sites hold together.
    holdable_worth: u64,
    cost_scale: Scale,
    /// The greatest common divisor of the scaled prices. The cover's costs count it.
    cost_unit: u128,
    /// False if prices are so far apart that the smallest were rounded up. Then nothing is proved.
    has_exact_costs: bool,
}

impl<'a> Model<'a> {
    /// Leaves out the sites that cost more than `budget`.
    pub fn new(problem: &'a Problem, budget: f64, effort: &Effort) -> Self {
        let worth_scale = Scale::of(&problem.worth, WORTH_BITS);
        let worth: Vec<u64> = problem.worth.iter().map(|&worth| worth_scale.nearest(worth) as u64).collect();
        let total_worth = worth.iter().sum();

        let can_fly = |&site: &usize| problem.sites[site].runs.iter().any(|run| !run.is_empty());
        let price = |site: usize| problem.sites[site].cost.unwrap_or(f64::NAN);
        // Whether a price just fits is decided later, in whole numbers.
        let may_fit = |&site: &usize| price(site).is_finite() && (0.0..=2.0 * budget).contains(&price(site));
        let usable = (0..problem.sites.len()).filter(can_fly).filter(may_fit);
        let (built, offered): (Vec<usize>, Vec<usize>) = usable.partition(|&site| price(site) == 0.0);

        let prices: Vec<f64> = offered.iter().map(|&site| price(site)).collect();
        let cost_scale = Scale::of(&prices, COST_BITS);
        let has_exact_costs = cost_scale.keeps(&prices);
        let whole_price = |site: usize| cost_scale.nearest(price(site)) + u128::from(!has_exact_costs);
        let fits = |&site: &usize| whole_price(site) <= cost_scale.within(budget);
        let offered: Vec<usize> = offered.into_iter().filter(fits).collect();
        let cost_unit = offered.iter().map(|&site| whole_price(site)).fold(0, common_divisor).max(1);

        let built_depths = depths(worth.len(), runs_of(problem, &built));
        let open_worth = worth.iter().zip(built_depths).map(|(&worth, depth)| if depth == 0 { worth } else { 0 });
        let candidate = |&site: &usize| Candidate {
            site,
            cost: whole_price(site) / cost_unit,
            runs: problem.sites[site].runs.clone(),
        };
        let whole = Cover { worth: open_worth.collect(), sites: offered.iter().map(candidate).collect() };
        let built_worth = total_worth - whole.total_worth();
        let merged = whole.opened(&problem.shores).merged(effort);
        let cover = merged.restricted(&undominated(&merged, effort), effort).cover;
        Self {
            problem,
            tie: (total_worth as f64 * TIE) as u64,
            built,
            worth,
            total_worth,
            holdable_worth: built_worth + cover.total_worth(),
            cover,
            cost_scale,
            cost_unit,
            has_exact_costs,
        }
    }

    /// A budget in the cover's costs.
    pub fn units_within(&self, budget: f64) -> u128 {
        let all = self.cover.sites.iter().map(|site| site.cost).sum();
        (self.cost_scale.within(budget) / self.cost_unit).min(all)
    }

    /// How much of the cover's worth a choice may miss and still score `target`. None if no choice scores that.
    pub fn spare_worth(&self, target: f64) -> Option<u64> {
        if self.total_worth == 0 && target > 0.0 {
            return None;
        }
        let needed = ((target - TIE) * self.total_worth as f64).ceil() as u64;
        self.holdable_worth.checked_sub(needed)
    }

    pub fn choice(&self, outcome: &Outcome) -> Choice {
        let bought = outcome.best.sites.iter().map(|&site| self.cover.sites[site].site);
        let mut chosen: Vec<usize> = bought.chain(self.built.iter().copied()).collect();
        chosen.sort_unstable();
        let score = self.share(self.holdable_worth - outcome.best.tally.missed);
        let (bound, is_optimal) = match (self.has_exact_costs, outcome.is_proved) {
            (true, true) => (score, true),
            (true, false) => (self.share(self.holdable_worth - outcome.least_missed), false),
            (false, _) => (1.0, false),
        };
        let cost = if self.has_exact_costs {
            self.cost_scale.undo(outcome.best.tally.cost * self.cost_unit)
        } else {
            chosen.iter().filter_map(|&site| self.problem.sites[site].cost).sum()
        };
        Choice { cost, score, bound, is_optimal, alone: self.alone(&chosen), misses_target: false, chosen }
    }

    fn alone(&self, chosen: &[usize]) -> Vec<f64> {
        let mut held_once_before = vec![0];
        let mut sum = 0;
        for (worth, depth) in self.worth.iter().zip(depths(self.worth.len(), runs_of(self.problem, chosen))) {
            sum += if depth == 1 { *worth } else { 0 };
            held_once_before.push(sum);
        }
        let held_once = |run: &Range<usize>| held_once_before[run.end] - held_once_before[run.start];
        chosen.iter().map(|&site| self.share(self.problem.sites[site].runs.iter().map(held_once).sum())).collect()
    }

    fn share(&self, worth: u64) -> f64 {
        worth as f64 / self.total_worth.max(1) as f64
    }
}

fn runs_of<'a>(problem: &'a Problem, sites: &'a [usize]) -> impl Iterator<Item = &'a Range<usize>> {
    sites.iter().flat_map(|&site| &problem.sites[site].runs)
}

fn common_divisor(mut first: u128, mut second: u128) -> u128 {
    while second != 0 {
        (first, second) = (second, first % second);
    }
    first
}
