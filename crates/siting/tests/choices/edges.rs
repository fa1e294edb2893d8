//! Rounding, extreme numbers, and problems with nothing in them.

use crate::choose;
use minstation_siting::{Goal, Problem, Shore, Site};

/// Each site holds one piece, and is given by its cost and that piece's worth.
fn row(sites: &[(f64, f64)]) -> Problem {
    let site = |(piece, &(cost, _))| Site { cost: Some(cost), runs: std::iter::once(piece..piece + 1).collect() };
    Problem {
        worth: sites.iter().map(|&(_, worth)| worth).collect(),
        shores: vec![Shore { pieces: 0..sites.len(), is_ring: false }],
        sites: sites.iter().enumerate().map(site).collect(),
    }
}

#[test]
fn prices_add_up_as_on_paper() {
    let choice = choose(&row(&[(0.1, 1.0), (0.2, 1.0), (0.25, 1.5)]), Goal::Budget(0.3));
    assert_eq!((choice.chosen, choice.cost), (vec![0, 1], 0.3));
    assert_eq!(choose(&row(&[(0.1, 1.0), (0.2, 2.0)]), Goal::Budget(0.299_999_999_999)).chosen, [1]);
    assert_eq!(choose(&row(&[(10.0 * 1.21, 1.0), (0.9, 1.0)]), Goal::Budget(13.0)).chosen, [0, 1]);
    assert_eq!(choose(&row(&[(5.0 / 7.0, 1.0); 8]), Goal::Budget(5.0)).chosen.len(), 7);
}

#[test]
fn rounding_misses_no_target() {
    let problem = row(&[(1.0, std::f64::consts::PI); 10]);
    for tenths in 0..=10 {
        let choice = choose(&problem, Goal::Target(f64::from(tenths) / 10.0));
        assert_eq!((choice.cost, choice.misses_target), (f64::from(tenths), false));
    }
    assert_eq!(choose(&problem, Goal::Best).score, 1.0);
}

#[test]
fn no_dock_is_bought_for_a_sliver_but_one_is_for_a_metre() {
    for goal in [Goal::Best, Goal::Target(1.0), Goal::Budget(9.0)] {
        let choice = choose(&row(&[(1.0, 1e7), (1.0, 1e-9), (1.0, 1.0)]), goal);
        assert_eq!((choice.chosen, choice.is_optimal, choice.misses_target), (vec![0, 2], true, false));
    }
    assert_eq!(choose(&row(&[(3.0, 1.0 + 1e-14), (2.0, 1.0)]), Goal::Budget(3.0)).chosen, [1]);
}

#[test]
fn many_slivers_do_not_add_up_to_more_than_a_tie() {
    let mut sites = vec![(1.0, 1.0), (50.0, 1.0)];
    sites.extend([(1.0, 8e-10); 10]);
    // Two slivers are within a tie, and three are not.
    for (goal, slivers) in [(Goal::Best, 8), (Goal::Budget(6.0), 3)] {
        let choice = choose(&row(&sites), goal);
        assert_eq!((choice.chosen.iter().filter(|&&site| site >= 2).count(), choice.is_optimal), (slivers, true));
    }
}

#[test]
fn units_do_not_matter() {
    for cost in [1e-300, 1e-12, 1.0, 1e15, 1e300] {
        for worth in [1e-300, 1e-12, 1.0, 1e15, 1e300] {
            let problem = row(&[(2.0 * cost, 3.0 * worth), (2.0 * cost, 3.0 * worth), (3.0 * cost, 5.0 * worth)]);
            let choice = choose(&problem, Goal::Budget(4.0 * cost));
            assert_eq!((choice.chosen, choice.is_optimal), (vec![0, 1], true), "{cost} {worth}");
        }
    }
    let huge = row(&[(1.0, f64::MAX), (1.0, f64::MAX)]).choose(Goal::Budget(1.0), &|| {});
    assert_eq!(huge.score, 0.5);
}

#[test]
fn prices_too_far_apart_to_add_prove_nothing() {
    let problem = row(&[(1e-200, 1.0), (2e-200, 1.0), (1e200, 1.0)]);
    let choice = choose(&problem, Goal::Target(0.3));
    assert!(!choice.is_optimal && choice.cost < 1.0);
    assert!(choose(&problem, Goal::Budget(1.0)).is_optimal);
    assert!(choose(&row(&[(0.01, 1.0), (0.02, 1.0), (1e18, 1.0)]), Goal::Target(0.3)).is_optimal);
}

#[test]
fn nothing_to_choose_is_an_answer() {
    for problem in [Problem::default(), row(&[(1.0, 0.0)]), row(&[(f64::INFINITY, 1.0), (f64::NAN, 1.0), (-1.0, 1.0)])]
    {
        for goal in [Goal::Best, Goal::Budget(0.0), Goal::Budget(f64::INFINITY), Goal::Target(0.0), Goal::Target(0.5)] {
            let choice = choose(&problem, goal);
            assert_eq!((choice.chosen.len(), choice.score, choice.is_optimal), (0, 0.0, true));
        }
        assert_eq!(problem.curve(5, &|| {}), []);
    }
}
