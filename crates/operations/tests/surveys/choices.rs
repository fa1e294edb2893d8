//! From a survey to docks, their sorties and the blind spots.

use super::*;
use minstation_operations::{Choice, ChoiceOptions, Chooser, Goal, Solution, Weighted};

fn choose(survey: &Survey, options: &ChoiceOptions, goal: Goal) -> (Choice, Vec<Notice>) {
    let mut notices = Vec::new();
    let choice =
        Chooser::new(survey, options, &Limits::DEFAULT, &mut notices).unwrap().choose(goal, &mut notices).unwrap();
    Solution::of(choice.docks.patrol.plan.clone(), 0).checked(Ground::Plane).unwrap();
    (choice, notices)
}

fn reasons(choice: &Choice) -> Vec<Reason> {
    choice.docks.patrol.blind_spots.iter().map(|spot| spot.reason).collect()
}

fn priority(figure: Figure, weight: f64, shore_weight: f64) -> ChoiceOptions {
    ChoiceOptions { priorities: vec![Weighted { subscript: 1, figure, weight }], shore_weight, costs: None }
}

#[test]
fn the_best_pair_leaves_out_the_best_one() {
    let survey = Scene::line(&[5000.0, 3400.0, 6600.0]).survey();
    let options = priority(rectangle(3600.0, -9.0, 6400.0, 9.0), 1.0, 1.0);
    let [one, two] = [1.0, 2.0].map(|budget| choose(&survey, &options, Goal::Budget(budget)).0);
    assert_eq!((one.docks.chosen, two.docks.chosen), (vec![1], vec![2, 3]));
    assert!((one.score - 6000.0 / 12_800.0).abs() < 1e-3 && one.alone == [one.score]);
}

#[test]
fn a_built_dock_is_kept_and_a_missing_plot_is_not() {
    let survey = Scene::line(&[1500.0, 5000.0, 8500.0, 5100.0]).survey();
    let options =
        ChoiceOptions { costs: Some(vec![Some(0.0), None, Some(9.0), Some(7.0)]), ..ChoiceOptions::default() };
    let (choice, _) = choose(&survey, &options, Goal::Budget(8.0));
    assert_eq!((&choice.docks.chosen[..], choice.docks.cost), (&[1, 4][..], 7.0));
    assert_eq!(reasons(&choice), [Reason::Range, Reason::Budget, Reason::Range, Reason::Budget]);
}

#[test]
fn sorties_turn_back_early_where_reaches_overlap() {
    let survey = Scene::line(&[1500.0, 2700.0]).survey();
    let (choice, _) = choose(&survey, &ChoiceOptions::default(), Goal::Best);
    // Whole, the four sorties fly 12 km. Between the docks, 1000 must be flown past, there and back.
    let flown = choice.docks.patrol.plan.route_length();
    assert!((8000.0..8700.0).contains(&flown), "{flown}");
    assert!((choice.docks.patrol.watched.unwrap() - 0.43).abs() < 1e-3);
}

#[test]
fn a_dock_that_is_not_needed_keeps_one_sortie() {
    let survey = Scene::line(&[5000.0, 5000.0]).survey();
    let options = ChoiceOptions { costs: Some(vec![Some(0.0); 2]), ..ChoiceOptions::default() };
    let (choice, _) = choose(&survey, &options, Goal::Best);
    let sorties: Vec<usize> = choice.docks.patrol.plan.each_part().map(|(_, legs)| legs.len()).collect();
    assert_eq!((sorties, choice.alone), (vec![1, 2], vec![0.0; 2]));
}

#[test]
fn points_count_at_the_nearest_shore_unless_they_are_out_of_sight() {
    let survey = Scene::line(&[1500.0, 5000.0, 8500.0]).survey();
    let points = [(8000.0, 90.0), (9000.0, 0.0), (1000.0, -50.0), (5000.0, 101.0)].map(Coord::from);
    let options = priority(Figure { points: points.to_vec(), ..Figure::default() }, 1.0, 0.0);
    let (choice, notices) = choose(&survey, &options, Goal::Budget(1.0));
    assert!(choice.docks.chosen == [3] && (choice.score - 2.0 / 3.0).abs() < 1e-9);
    assert_eq!(notices, [Notice::PrioritiesSkipped { count: 1, first: points[3] }]);
}

#[test]
fn a_target_that_is_out_of_reach_gets_the_best_and_a_notice() {
    let (choice, notices) = choose(&Scene::line(&[5000.0]).survey(), &ChoiceOptions::default(), Goal::Target(0.9));
    assert_eq!(notices, [Notice::TargetMissed { target: 0.9, best: choice.score }]);
}

#[test]
fn blind_spots_name_the_limit_that_costs_them() {
    use Reason::*;
    let radio = Scene::line(&[5000.0]).with(|scene| scene.options.radio = Length::new("radio", 800.0).ok());
    let response = Scene::line(&[5000.0]).with(|scene| scene.options.respond_within = Some(Duration::from_secs(60)));
    let zone = Scene::line(&[5000.0])
        .with(|scene| scene.request.layers.obstacles = Some(rectangle(6000.0, -9.0, 7000.0, 5000.0)));
    for (scene, expected) in [
        (radio, &[Range, Radio, Radio, Range][..]),
        (response, &[Range, Response, Response, Range]),
        (zone, &[Range, Obstacle, Range]),
    ] {
        assert_eq!(reasons(&choose(&scene.survey(), &ChoiceOptions::default(), Goal::Best).0), expected);
    }
}

#[test]
fn a_blind_spot_across_the_start_of_a_ring_is_one() {
    for site in [(0.0, 0.0), (0.0, 1000.0), (1000.0, 1000.0), (1000.0, 0.0)] {
        let survey = Scene::new(rectangle(0.0, 0.0, 1000.0, 1000.0), 900.0, 100.0, &[site]).survey();
        assert_eq!(reasons(&choose(&survey, &ChoiceOptions::default(), Goal::Best).0), [Reason::Range]);
        assert_eq!(survey.measure().lines(&survey.reaches[0].runs()).len(), 1);
    }
}

#[test]
fn with_no_money_all_that_could_be_watched_is_blind_for_the_budget() {
    let (choice, _) = choose(&Scene::line(&[5000.0]).survey(), &ChoiceOptions::default(), Goal::Budget(0.0));
    assert_eq!((choice.docks.patrol.watched, choice.score), (Some(0.0), 0.0));
    assert_eq!(reasons(&choice), [Reason::Range, Reason::Budget, Reason::Range]);
}
