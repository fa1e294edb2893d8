//! What more money buys: choices from one dock to all that can be watched.
//!
//! The last point is the cheapest way to the best score. The others are the best choices for budgets that are evenly
//! spaced below it. They are searched for from coarse to fine: the middle, then the quarters, and so on. On a large
//! problem the work runs out on the way, and each of the rest is made greedily from its two neighbours.

use crate::aim::Aim;
use crate::cover::Cover;
use crate::effort::Effort;
use crate::greedy::greedy;
use crate::model::Model;
use crate::problem::{Choice, MOST_WORK, Problem};
use crate::search::{Outcome, search};
use std::cmp::Reverse;

/// No more points are searched for once this many times the work of the last point is spent.
const WORK_IN_CHOICES: u64 = 4;

/// This much work may always be spent. It is enough for all the points of a few hundred sites.
const LEAST_WORK: u64 = MOST_WORK / 10;

/// A choice on the curve of score against cost.
#[derive(Clone, Debug, PartialEq)]
pub struct CurvePoint {
    pub cost: f64,
    pub score: f64,
    /// Indices of sites, ascending.
    pub chosen: Vec<usize>,
    /// For each of them, the score that is lost without it.
    pub alone: Vec<f64>,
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
        let effort = Effort::new(MOST_WORK, cancel);
        let model = Model::new(self, f64::INFINITY, &effort);
        let full = search(&model.cover, Aim::Target(model.tie), model.tie, &effort);
        let cheapest = model.cover.sites.iter().map(|site| site.cost).min().filter(|_| model.built.is_empty());
        let first = cheapest.unwrap_or(0);
        let span = full.best.tally.cost.saturating_sub(first);
        let steps = span.min(most_points as u128 - 1);
        let mut coarse_to_fine: Vec<u128> = (0..steps).collect();
        coarse_to_fine.sort_by_key(|&step| (step == 0, Reverse(step.trailing_zeros())));

        let most_work = (WORK_IN_CHOICES * effort.spent()).clamp(LEAST_WORK, MOST_WORK);
        let mut spent = 0;
        let mut outcomes = vec![full];
        for step in coarse_to_fine {
            let budget = first + span / steps * step + span % steps * step / steps;
            let effort = Effort::new(most_work, cancel);
            outcomes.push(if spent < most_work {
                search(&model.cover, Aim::Budget(budget), model.tie, &effort)
            } else {
                from_neighbours(&model.cover, budget, &outcomes, &effort)
            });
            spent += effort.spent();
        }
        outcomes.retain(|outcome| outcome.best.tally.docks > 0 || !model.built.is_empty());
        outcomes.sort_by_key(|outcome| (outcome.best.tally, !outcome.is_proved));
        outcomes.dedup_by(|dearer, kept| dearer.best.tally.missed >= kept.best.tally.missed);
        let point = |outcome: &Outcome| {
            let Choice { cost, score, chosen, alone, is_optimal, .. } = model.choice(outcome);
            CurvePoint { cost, score, chosen, alone, is_optimal }
        };
        outcomes.iter().map(point).collect()
    }
}

/// The better of adding to the next cheaper choice, and taking from the next dearer one.
fn from_neighbours(cover: &Cover, budget: u128, outcomes: &[Outcome], effort: &Effort) -> Outcome {
    let known = || outcomes.iter().map(|outcome| &outcome.best);
    let cheaper = known().filter(|known| known.tally.cost <= budget).max_by_key(|known| known.tally.cost);
    let dearer = known().filter(|known| known.tally.cost > budget).min_by_key(|known| known.tally.cost);
    let [added, taken] = [cheaper, dearer]
        .map(|start| greedy(cover, Aim::Budget(budget), start.map_or(&[], |start| &start.sites), effort));
    Outcome { best: std::cmp::min_by_key(added, taken, |made| made.tally.missed), is_proved: false, least_missed: 0 }
}
