//! The question and its answer.

use crate::aim::Aim;
use crate::effort::Effort;
use crate::model::Model;
use crate::search::search;
use std::ops::Range;

/// Scores that differ by no more than this count as equal, so no dock is bought for a sliver that rounding left.
pub const TIE: f64 = 1e-9;

/// The cap on the work of one choice. A unit is one to three nanoseconds.
pub const MOST_WORK: u64 = 4_000_000_000;

/// A place where a dock may stand.
#[derive(Clone, Debug, PartialEq)]
pub struct Site {
    /// None is a site that is not to be had, and so is a cost that is negative or not finite.
    /// 0 is a dock that is built: it is always chosen, if it has a run.
    pub cost: Option<f64>,
    /// The pieces that it holds. Runs are sorted and apart, so a reach across a ring's start is two runs.
    pub runs: Vec<Range<usize>>,
}

/// Pieces that follow each other along one coast. Shores guide the search, and do not change the best score.
#[derive(Clone, Debug, PartialEq)]
pub struct Shore {
    pub pieces: Range<usize>,
    pub is_ring: bool,
}

/// Pieces of shore, and the sites that could watch them.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Problem {
    /// For each piece, in any unit. It is finite and not negative.
    pub worth: Vec<f64>,
    /// No piece is on two of them.
    pub shores: Vec<Shore>,
    pub sites: Vec<Site>,
}

/// What to choose for. Of choices that are equal in score and cost, one with the fewest docks is preferred.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Goal {
    /// The best score for at most this cost, and of those the cheapest.
    Budget(f64),
    /// The cheapest with at least this score, and of those the best. If there is none, as [`Goal::Best`].
    Target(f64),
    /// The best score at any cost, and of those the cheapest.
    Best,
}

/// The sites chosen for a [`Goal`]. Scores are shares of all worth, and 0 if there is none.
#[derive(Clone, Debug, PartialEq)]
pub struct Choice {
    /// Indices of sites, ascending.
    pub chosen: Vec<usize>,
    /// Infinite if the prices add up to more than a float holds.
    pub cost: f64,
    pub score: f64,
    /// No choice within the budget scores more. Without a budget, none that costs no more than this one does.
    pub bound: f64,
    /// It is proved that no choice has a better score or cost for the goal. Then `bound` is `score`.
    pub is_optimal: bool,
    /// For each chosen site, the score that is lost without it.
    pub alone: Vec<f64>,
    /// Not even all the sites together reach the target.
    pub misses_target: bool,
}

impl Problem {
    /// The best choice for `goal`. `cancel` is called many times a second, and may unwind.
    ///
    /// # Panics
    /// If a run or a shore names a piece that has no entry in `worth`.
    pub fn choose(&self, goal: Goal, cancel: &dyn Fn()) -> Choice {
        self.choose_within(goal, MOST_WORK, cancel)
    }

    /// As [`Problem::choose`], with a cap of `work` in place of [`MOST_WORK`].
    pub fn choose_within(&self, goal: Goal, work: u64, cancel: &dyn Fn()) -> Choice {
        let effort = Effort::new(work, cancel);
        let budget = if let Goal::Budget(budget) = goal { budget.max(0.0) } else { f64::INFINITY };
        let model = Model::new(self, budget, &effort);
        let aim = match goal {
            Goal::Budget(_) => Some(Aim::Budget(model.units_within(budget))),
            Goal::Target(share) => model.spare_worth(share).map(Aim::Target),
            Goal::Best => Some(Aim::Target(model.tie)),
        };
        let outcome = search(&model.cover, aim.unwrap_or(Aim::Target(model.tie)), model.tie, &effort);
        let choice = model.choice(&outcome);
        // Prices such as a third may add up to one rounding more than the budget that they fit.
        Choice { cost: choice.cost.min(budget), misses_target: aim.is_none(), ..choice }
    }
}
