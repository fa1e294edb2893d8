//! The count and the reach of patrols.

use super::cases::Dice;
use super::confirmed;
use crate::{fewest, for_seeds, island, length, shapes};
use minstation_geometry::{PartKind, PatrolOptions};
use minstation_judge::patrol::Case;

fn for_cases(count: u64, add: impl Fn(&mut Dice, &mut Case)) {
    for_seeds(count, |rng| {
        let (mut case, mut dice) = Dice::roll(rng);
        add(&mut dice, &mut case);
        confirmed(&case);
    });
}

#[test]
fn without_options_it_has_the_stations_of_the_plan() {
    for_seeds(300, |rng| {
        let ring = shapes::polygon(rng);
        let range = shapes::range(rng, &ring);
        let case = Case { request: island(&ring), options: PatrolOptions::new(length(range)), offer: None };
        let answer = case.solve().unwrap();
        assert_eq!(case.judge(&answer), Ok(()), "{case}");
        let (patrol, plan) = (answer.patrol, fewest(&case.request, range).unwrap());
        assert_eq!(
            (patrol.plan.station_count(), patrol.plan.optimal, patrol.watched),
            (plan.legs.len(), true, Some(1.0)),
            "{case}"
        );
    });
}

#[test]
fn among_zones_it_has_the_lap_of_the_plan_if_there_is_one() {
    for_seeds(400, |rng| {
        let (mut case, _) = Dice::roll(rng);
        case.options.land = None;
        let Some(patrol) = confirmed(&case).map(|answer| answer.patrol) else { panic!("refused: {case}") };
        let laps: Vec<_> =
            patrol.plan.parts.iter().filter(|part| part.kind == PartKind::Lap).map(|lap| lap.stations).collect();
        match fewest(&case.request, case.options.range.get()) {
            Ok(plan) => assert_eq!(laps, [plan.legs.len()], "{case}"),
            // A plan must reach every via point, and a patrol need not.
            Err(error) => assert!(laps.is_empty() || case.request.layers.via.is_some(), "{error}: {case}"),
        }
    });
}

#[test]
fn with_pads_and_rules() {
    for_cases(600, |dice, case| dice.add_rules(case));
}

#[test]
fn with_a_standoff_or_a_margin() {
    for_cases(150, |dice, case| {
        dice.add_distances(case);
        if dice.rng.bool() {
            dice.add_rules(case);
        }
    });
}

#[test]
fn on_open_lines_and_several_islands() {
    for_cases(150, |dice, case| {
        dice.vary_coast(case);
        if dice.rng.bool() {
            dice.add_rules(case);
        }
        if dice.one_in(3) {
            dice.add_distances(case);
        }
    });
}

#[test]
fn on_the_globe() {
    for_cases(100, |dice, case| {
        dice.add_any(case);
        if dice.one_in(4) {
            dice.add_sight(case);
        }
        dice.move_to_globe(case);
    });
}

#[test]
fn with_a_sight() {
    for_cases(150, |dice, case| {
        dice.add_any(case);
        dice.add_sight(case);
    });
}
