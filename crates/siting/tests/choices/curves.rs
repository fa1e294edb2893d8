//! Each point of a curve is a real choice, and the curve runs from one dock to all that can be watched.

use crate::coasts::{self, WHOLE};
use crate::exhaustive::{best_score, small_problem, subsets};
use crate::{ROUNDING, choose, for_seeds, score_of};
use minstation_siting::{CurvePoint, Goal, Problem};

fn curve(problem: &Problem, most_points: usize) -> Vec<CurvePoint> {
    let curve = problem.curve(most_points, &|| {});
    assert!(curve.len() <= most_points);
    assert!(curve.is_sorted_by(|a, b| a.cost < b.cost && a.score < b.score));
    for point in &curve {
        let cost: f64 = point.chosen.iter().map(|&site| problem.sites[site].cost.unwrap()).sum();
        assert!((point.cost - cost).abs() <= ROUNDING * cost);
        assert!((point.score - score_of(problem, point.chosen.iter().copied())).abs() < ROUNDING);
    }
    curve
}

#[test]
fn a_small_curve_has_only_best_choices() {
    for_seeds(300, |rng| {
        let problem = small_problem(rng);
        let subsets = subsets(&problem);
        let most_points = rng.usize(1..8);
        let curve = curve(&problem, most_points);
        for point in &curve {
            assert!(point.is_optimal && (point.score - best_score(&subsets, point.cost)).abs() < ROUNDING);
        }
        let best = choose(&problem, Goal::Best);
        assert_eq!(curve.last().map(|last| &last.chosen), Some(&best.chosen).filter(|chosen| !chosen.is_empty()));
        if let Some(first) = curve.first().filter(|_| most_points > 1) {
            assert!(first.cost == 0.0 || first.chosen.len() == 1);
        }
    });
}

#[test]
fn points_that_are_not_searched_for_are_near_the_best() {
    let problem = coasts::ring(3000, 8.0, WHOLE, &mut fastrand::Rng::with_seed(1));
    let curve = curve(&problem, 33);
    assert_eq!((curve.len(), curve[0].chosen.len(), curve[32].score), (33, 1, 1.0));
    let guessed: Vec<_> = curve.iter().filter(|point| !point.is_optimal).collect();
    for point in [guessed[0], guessed[guessed.len() / 2]] {
        assert!(point.score > 0.99 * choose(&problem, Goal::Budget(point.cost)).score);
    }
}
