//! What more money buys: choices from one dock to all that can be watched.
//!
//! The last point is the cheapest way to the best score. The others are the best choices for budgets that are evenly
//! spaced below it. All of them together get the work of one hard choice.

use crate::aim::Aim;
use crate::effort::Effort;
use crate::model::Model;
use crate::problem::{MOST_WORK, Problem};
use crate::search::{Outcome, search};

/// A choice on the curve of score against cost.
#[derive(Clone, Debug, PartialEq)]
pub struct CurvePoint {
    pub cost: f64,
    pub score: f64,
    /// Indices of sites, ascending.
    pub chosen: Vec<usize>,
    /// It is proved that nothing scores more at this cost, or as much for less.
    pub is_optimal: bool,
}

impl Problem {
    /// At most `most_points` choices, rising in both cost and score. The first is the cheapest dock, or the built
    /// docks if there are any, and the last has all that can be watched. There is none if no dock is built or of use.
    ///
    /// `cancel` is called many times a second, and may unwind.
    pub fn curve(&self, most_points: usize, cancel: &dyn Fn()) -> Vec<CurvePoint> {
        if most_points == 0 {
            return Vec::new();
        }
        let effort = Effort::new(MOST_WORK / 2, cancel);
        let model = Model::new(self, f64::INFINITY, &effort);
        let full = search(&model.cover, Aim::Target(model.tie), model.tie, &effort);
        let cheapest = model.cover.sites.iter().map(|site| site.cost).min().filter(|_| model.built.is_empty());
        let first = cheapest.unwrap_or(0);
        let span = full.best.tally.cost.saturating_sub(first);
        let steps = span.min(most_points as u128 - 1);

        let mut outcomes: Vec<Outcome> = Vec::new();
        for step in 0..steps {
            let budget = first + span / steps * step + span % steps * step / steps;
            let effort = Effort::new(MOST_WORK / steps as u64, cancel);
            outcomes.push(search(&model.cover, Aim::Budget(budget), model.tie, &effort));
        }
        outcomes.push(full);
        outcomes.retain(|outcome| outcome.best.tally.docks > 0 || !model.built.is_empty());
        outcomes.sort_by_key(|outcome| (outcome.best.tally, !outcome.is_proved));
        outcomes.dedup_by(|dearer, kept| dearer.best.tally.missed >= kept.best.tally.missed);
        let point = |outcome: &Outcome| {
            let choice = model.choice(outcome);
            CurvePoint { cost: choice.cost, score: choice.score, chosen: choice.chosen, is_optimal: choice.is_optimal }
        };
        outcomes.iter().map(point).collect()
    }
}
