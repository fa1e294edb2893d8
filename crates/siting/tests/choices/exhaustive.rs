//! Small problems, whose every subset of sites is tried. Prices are whole cents, so the search can add them exactly.

use crate::{ROUNDING, choose, for_seeds, judge, score_of};
use fastrand::Rng;
use minstation_siting::{Choice, Goal, Problem, Shore, Site};
use std::cell::Cell;
use std::ops::Range;

/// The runs of the pieces that are held.
fn runs_of(is_held: &[bool]) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    for piece in (0..is_held.len()).filter(|&piece| is_held[piece]) {
        match runs.last_mut() {
            Some(run) if run.end == piece => run.end += 1,
            _ => runs.push(piece..piece + 1),
        }
    }
    runs
}

/// Has ties, built and missing sites, pieces of no worth, rings, nested runs, several shores and several runs.
pub fn small_problem(rng: &mut Rng) -> Problem {
    let mut shores: Vec<Shore> = Vec::new();
    for _ in 0..rng.u32(1..=3) {
        let start = shores.last().map_or(0, |shore| shore.pieces.end);
        shores.push(Shore { pieces: start..start + rng.usize(1..=14), is_ring: rng.bool() });
    }
    let pieces = shores.last().unwrap().pieces.end;
    let worths: [fn(&mut Rng) -> f64; 4] =
        [|_| 1.0, |rng| rng.u32(0..4).into(), |rng| f64::from(rng.u32(0..6)) / 10.0, |rng| rng.f64() * 1e4];
    let worth = worths[rng.usize(..4)];
    let cents: [fn(&mut Rng) -> u32; 4] =
        [|_| 100, |rng| 10 * rng.u32(1..=4), |rng| 100 * rng.u32(20..=100), |rng| rng.u32(1..10_000_000)];
    let cents = cents[rng.usize(..4)];
    let most_runs = rng.u32(1..=5);
    let longest = rng.usize(1..=8);
    let site = |rng: &mut Rng| {
        let mut is_held = vec![false; pieces];
        for _ in 0..rng.u32(1..=most_runs) {
            let shore = &shores[rng.usize(..shores.len())];
            let length = shore.pieces.len();
            let first = rng.usize(..length);
            for step in (first..first + rng.usize(0..=longest)).filter(|&step| shore.is_ring || step < length) {
                is_held[shore.pieces.start + step % length] = true;
            }
        }
        let cost = match rng.u32(..20) {
            0 => None,
            1 => Some(0.0),
            _ => Some(f64::from(cents(rng)) / 100.0),
        };
        Site { cost, runs: runs_of(&is_held) }
    };
    let sites = (0..rng.u32(0..=12)).map(|_| site(rng)).collect();
    Problem { worth: (0..pieces).map(|_| worth(rng)).collect(), shores, sites }
}

#[derive(Clone, Copy, Debug)]
pub struct Subset {
    cents: u64,
    score: f64,
    docks: usize,
}

fn cents(price: f64) -> u64 {
    (price * 100.0).round() as u64
}

/// All subsets that have the built docks, and no site that is not to be had.
pub fn subsets(problem: &Problem) -> Vec<Subset> {
    let all = 0..problem.sites.len();
    let is_built = |site: usize| problem.sites[site].cost == Some(0.0) && !problem.sites[site].runs.is_empty();
    let subset = |mask: u32| {
        let sites = all.clone().filter(|site| mask >> site & 1 == 1);
        let cents = sites.clone().map(|site| problem.sites[site].cost.map(cents)).sum::<Option<u64>>()?;
        let has_the_built = all.clone().all(|site| !is_built(site) || mask >> site & 1 == 1);
        has_the_built.then(|| Subset { cents, docks: sites.clone().count(), score: score_of(problem, sites) })
    };
    (0..1 << all.len()).filter_map(subset).collect()
}

pub fn best_score(subsets: &[Subset], budget: f64) -> f64 {
    subsets.iter().filter(|subset| subset.cents <= cents(budget)).map(|subset| subset.score).fold(0.0, f64::max)
}

fn best(subsets: &[Subset], goal: Goal) -> Subset {
    let enough = match goal {
        Goal::Budget(budget) => best_score(subsets, budget),
        Goal::Target(share) => best_score(subsets, f64::INFINITY).min(share),
        Goal::Best => best_score(subsets, f64::INFINITY),
    };
    let scoring = |least: f64| subsets.iter().filter(move |subset| subset.score >= least - ROUNDING);
    let cheapest = scoring(enough).map(|subset| subset.cents).min().unwrap();
    let as_good = scoring(best_score(subsets, cheapest as f64 / 100.0));
    *as_good.min_by_key(|subset| (subset.cents, subset.docks)).unwrap()
}

/// Budgets and targets that some subset just meets, and others.
fn goals(subsets: &[Subset], rng: &mut Rng) -> [Goal; 7] {
    let mut any = || subsets[rng.usize(..subsets.len())];
    [
        Goal::Best,
        Goal::Budget(any().cents as f64 / 100.0),
        Goal::Budget((any().cents / 2) as f64 / 100.0),
        Goal::Budget(best(subsets, Goal::Best).cents.saturating_sub(1) as f64 / 100.0),
        Goal::Target(any().score),
        Goal::Target(f64::from(rng.u32(0..=10)) / 10.0),
        Goal::Target(1.0),
    ]
}

fn is_as_good(choice: &Choice, best: Subset) -> bool {
    cents(choice.cost) == best.cents && (choice.score - best.score).abs() < ROUNDING
}

#[test]
fn the_choice_is_the_best_subset() {
    for_seeds(1500, |rng| {
        let problem = small_problem(rng);
        let subsets = subsets(&problem);
        for goal in goals(&subsets, rng) {
            let choice = choose(&problem, goal);
            let best = best(&subsets, goal);
            let is_right = choice.is_optimal && is_as_good(&choice, best) && choice.chosen.len() == best.docks;
            assert!(is_right, "{goal:?}: {choice:?}, but the best is {best:?} in {problem:?}");
        }
    });
}

#[test]
fn a_capped_search_claims_only_what_is_true() {
    let unproved = Cell::new(0);
    for_seeds(500, |rng| {
        let problem = small_problem(rng);
        let subsets = subsets(&problem);
        for goal in goals(&subsets, rng) {
            let choice = problem.choose_within(goal, 1 << rng.u32(10..18), &|| {});
            judge(&problem, goal, &choice);
            let limit = if let Goal::Budget(budget) = goal { budget } else { choice.cost };
            assert!(choice.bound >= best_score(&subsets, limit) - ROUNDING, "{goal:?}: {choice:?} in {problem:?}");
            assert!(!choice.is_optimal || is_as_good(&choice, best(&subsets, goal)), "{goal:?}: {choice:?}");
            unproved.set(unproved.get() + u32::from(!choice.is_optimal));
        }
    });
    assert!(unproved.get() > 0 || std::env::var_os("MINSTATION_SEED").is_some(), "no cap was reached");
}
