//! Seeded tests, which hold the choice against an exhaustive search that shares no code with it.
//! `MINSTATION_SEEDS=50` runs fifty times as many cases, and `MINSTATION_SEED=7` only that one.

mod coasts;
mod curves;
mod edges;
mod exhaustive;
mod laws;

use minstation_siting::{Choice, Goal, Problem};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Scores that the tests add up themselves are trusted to this.
const ROUNDING: f64 = 1e-12;

/// Runs `case` with each seed, and names the first few that fail.
fn for_seeds(count: u64, case: impl Fn(&mut fastrand::Rng)) {
    let setting = |name: &str| std::env::var(name).ok().map(|value| value.parse::<u64>().unwrap());
    let seeds = match setting("MINSTATION_SEED") {
        Some(seed) => seed..seed + 1,
        None => 0..count * setting("MINSTATION_SEEDS").unwrap_or(1),
    };
    let fails = |&seed: &u64| catch_unwind(AssertUnwindSafe(|| case(&mut fastrand::Rng::with_seed(seed)))).is_err();
    let failures: Vec<u64> = seeds.filter(fails).take(5).collect();
    assert!(failures.is_empty(), "failed with seeds {failures:?}");
}

/// The share of all worth that `sites` hold.
fn score_of(problem: &Problem, sites: impl IntoIterator<Item = usize>) -> f64 {
    let mut is_held = vec![false; problem.worth.len()];
    for run in sites.into_iter().flat_map(|site| &problem.sites[site].runs) {
        is_held[run.clone()].fill(true);
    }
    let held: f64 = problem.worth.iter().zip(is_held).filter(|(_, is_held)| *is_held).map(|(worth, _)| worth).sum();
    if held > 0.0 { held / problem.worth.iter().sum::<f64>() } else { 0.0 }
}

/// Checks all that a choice says of itself.
fn judge(problem: &Problem, goal: Goal, choice: &Choice) {
    let chosen = || choice.chosen.iter().copied();
    assert!(choice.chosen.is_sorted_by(|a, b| a < b));
    let cost: f64 = chosen().map(|site| problem.sites[site].cost.unwrap()).sum();
    assert!((choice.cost - cost).abs() <= ROUNDING * cost, "{choice:?} costs {cost}");
    assert!((choice.score - score_of(problem, chosen())).abs() < ROUNDING, "{choice:?}");
    assert!(choice.score <= choice.bound && choice.bound <= 1.0, "{choice:?}");
    assert!(!choice.is_optimal || choice.bound == choice.score);
    for (index, site) in problem.sites.iter().enumerate() {
        assert!(site.cost != Some(0.0) || choice.chosen.contains(&index) != site.runs.is_empty());
    }
    assert_eq!(choice.alone.len(), choice.chosen.len());
    for (site, alone) in chosen().zip(&choice.alone).take(20) {
        let without = score_of(problem, chosen().filter(|&other| other != site));
        assert!((choice.score - without - alone).abs() < ROUNDING);
    }
    match goal {
        Goal::Budget(budget) => assert!(choice.cost <= budget && !choice.misses_target),
        Goal::Target(share) => assert_eq!(choice.misses_target, choice.score < share - minstation_siting::TIE),
        Goal::Best => assert!(!choice.misses_target),
    }
}

/// Every choice that a test asks for is judged.
fn choose(problem: &Problem, goal: Goal) -> Choice {
    let choice = problem.choose(goal, &|| {});
    judge(problem, goal, &choice);
    choice
}
