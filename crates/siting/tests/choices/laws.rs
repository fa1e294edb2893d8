//! What must hold on coasts that are too large for an exhaustive search.

use crate::coasts::{self, CENTS, EQUAL, WHOLE};
use crate::{choose, for_seeds, judge};
use fastrand::Rng;
use minstation_siting::{Choice, Goal, Problem, TIE};
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

/// Any kind of coast, with priorities on some and built docks on others.
fn coast(sites: usize, rng: &mut Rng) -> Problem {
    let pricing = [EQUAL, WHOLE, CENTS][rng.usize(..3)];
    let depth = 4.0 + 30.0 * rng.f64();
    let mut problem = match rng.u32(..6) {
        0 => coasts::ring(sites, depth, pricing, rng),
        1 => coasts::smooth_ring(sites, depth, pricing, rng),
        2 => coasts::even_ring(sites, depth, pricing, rng),
        3 => coasts::archipelago(sites, 0.75, pricing, rng),
        _ => coasts::ring_with_holes(sites, depth / 2.0, pricing, rng),
    };
    match rng.u32(..5) {
        0 => problem.worth.chunks_mut(40).for_each(|area| {
            let weight = [0.0, 1.0, 1.0, 10.0, 1e4][rng.usize(..5)];
            area.iter_mut().for_each(|worth| *worth *= weight);
        }),
        1 => problem.worth.iter_mut().for_each(|worth| *worth = f64::from(rng.u32(..8) == 0)),
        2 => (0..3).for_each(|_| problem.sites[rng.usize(..sites)].cost = Some(0.0)),
        _ => {}
    }
    problem
}

fn proved(problem: &Problem, goal: Goal) -> Choice {
    let choice = choose(problem, goal);
    assert!(choice.is_optimal, "{goal:?} is not proved: {} of {}", choice.score, choice.bound);
    choice
}

fn hold_a_target_against_a_budget(rng: &mut Rng) {
    let problem = coast(400, rng);
    let best = proved(&problem, Goal::Best);
    let for_budget = proved(&problem, Goal::Budget(best.cost * rng.f64()));
    let for_target = proved(&problem, Goal::Target(for_budget.score));
    assert_eq!(for_target.cost, for_budget.cost);
    assert!((for_target.score - for_budget.score).abs() <= TIE);
    assert_eq!(proved(&problem, Goal::Budget(best.cost)).cost, best.cost);
    assert!(best.cost == 0.0 || proved(&problem, Goal::Budget(best.cost - 0.005)).score < best.score);
}

#[test]
fn a_budget_and_a_target_give_the_same_curve() {
    for_seeds(24, hold_a_target_against_a_budget);
}

/// These targets spare next to nothing of all worth, but many docks that hold no priority.
#[test]
fn a_high_target_is_proved_beside_weighty_priorities() {
    for seed in [69, 412] {
        hold_a_target_against_a_budget(&mut Rng::with_seed(seed));
    }
}

#[test]
fn more_budget_never_scores_less() {
    for_seeds(12, |rng| {
        let problem = coast(120, rng);
        let all = proved(&problem, Goal::Best).cost;
        let scores = (0..=8).map(|eighths| proved(&problem, Goal::Budget(all * f64::from(eighths) / 8.0)).score);
        assert!(scores.is_sorted());
    });
}

#[test]
fn one_more_site_never_scores_less() {
    for_seeds(20, |rng| {
        let mut problem = coast(120, rng);
        let goal = Goal::Budget(proved(&problem, Goal::Best).cost * rng.f64());
        let with = proved(&problem, goal);
        let Some(place) = rng.choice(0..with.chosen.len()) else { return };
        problem.sites[with.chosen[place]].cost = None;
        let without = proved(&problem, goal);
        assert!(without.score <= with.score + TIE);
        assert!(without.score >= with.score - with.alone[place] - TIE);
    });
}

#[test]
fn the_order_of_sites_and_the_shores_do_not_matter() {
    for_seeds(20, |rng| {
        let mut problem = coast(120, rng);
        let goal = Goal::Target(rng.f64());
        let first = proved(&problem, goal);
        assert_eq!(proved(&problem, goal), first);
        rng.shuffle(&mut problem.sites);
        problem.shores.clear();
        let second = proved(&problem, goal);
        assert_eq!(second.cost, first.cost);
        assert!((second.score - first.score).abs() <= TIE);
    });
}

#[test]
fn a_capped_search_bounds_what_a_full_one_finds() {
    for_seeds(6, |rng| {
        let problem = coasts::scattered(40, 12.0, [EQUAL, WHOLE][rng.usize(..2)], rng);
        let goal = Goal::Budget(proved(&problem, Goal::Best).cost / 4.0);
        let best = proved(&problem, goal);
        for work in (0..14).map(|doublings| 10_000 << doublings) {
            let capped = problem.choose_within(goal, work, &|| {});
            judge(&problem, goal, &capped);
            assert!(capped.score <= best.score + TIE && capped.bound >= best.score - TIE);
            assert!(!capped.is_optimal || capped.cost == best.cost && work > 10_000);
        }
    });
}

#[test]
fn ten_thousand_sites_are_proved_in_a_part_of_the_work() {
    let rng = &mut Rng::with_seed(1);
    for (problem, goal) in [
        (coasts::ring(10_000, 8.0, WHOLE, rng), Goal::Budget(8000.0)),
        (coasts::smooth_ring(10_000, 30.0, EQUAL, rng), Goal::Budget(200.0)),
    ] {
        let choice = problem.choose_within(goal, minstation_siting::MOST_WORK / 3, &|| {});
        judge(&problem, goal, &choice);
        assert!(choice.is_optimal);
    }
}

#[test]
fn a_long_search_can_be_cancelled() {
    let problem = coasts::scattered(400, 20.0, EQUAL, &mut Rng::with_seed(1));
    let calls = Cell::new(0);
    let cancel = || {
        if calls.replace(calls.get() + 1) == 100 {
            resume_unwind(Box::new("cancelled"));
        }
    };
    let stopped = catch_unwind(AssertUnwindSafe(|| problem.choose(Goal::Budget(30.0), &cancel))).unwrap_err();
    assert_eq!(stopped.downcast_ref(), Some(&"cancelled"));
}
