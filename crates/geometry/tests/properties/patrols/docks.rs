//! The cheapest docks, against every walk and every subset of the plots.

use super::cases::Dice;
use super::{confirmed, parts};
use crate::{for_seeds, length, points};
use fastrand::Rng;
use minstation_judge::patrol::{Case, Offer};

pub const AIRSPEED: f64 = 10.0;

/// A call for docks in calm air, where each costs the same.
fn tender(rng: &mut Rng) -> (Case, Dice<'_>) {
    let (mut case, mut dice) = Dice::roll(rng);
    if dice.one_in(4) {
        dice.vary_coast(&mut case);
    }
    if dice.one_in(4) {
        dice.add_distances(&mut case);
    }
    add_plots(&mut dice, &mut case);
    (case, dice)
}

pub fn add_plots(dice: &mut Dice, case: &mut Case) {
    case.options.range = length(2.0 * case.options.range.get());
    let plots = dice.pads(1..13).into_iter().map(|plot| (plot, 1.0)).collect();
    case.offer = Some(Offer { plots, airspeed: AIRSPEED, ..Offer::default() });
}

pub fn add_prices_and_weather(dice: &mut Dice, case: &mut Case) {
    let (offer, rng) = (case.offer.as_mut().unwrap(), &mut *dice.rng);
    offer.plots.iter_mut().for_each(|plot| plot.1 = rng.u8(..6).into());
    offer.winds = (0..rng.usize(..4)).map(|_| (0.8 * AIRSPEED * rng.f64(), 360.0 * rng.f64())).collect();
    if rng.u8(..4) == 0 {
        offer.turnaround = 0.25;
        offer.revisit = Some(0.5 + (1.0 + 2.0 * rng.f64()) * case.options.range.get() / AIRSPEED);
    }
}

#[test]
fn no_walk_and_no_subset_is_cheaper_in_any_wind() {
    for_seeds(400, |rng| {
        let (mut case, mut dice) = tender(rng);
        add_prices_and_weather(&mut dice, &mut case);
        if dice.one_in(6) {
            dice.add_sight(&mut case);
        }
        assert!(confirmed(&case).is_some(), "refused: {case}");
    });
}

#[test]
fn with_a_sight_no_walk_through_the_lookouts_is_cheaper() {
    for_seeds(100, |rng| {
        let (mut case, mut dice) = tender(rng);
        add_prices_and_weather(&mut dice, &mut case);
        dice.add_sight(&mut case);
        assert!(confirmed(&case).is_some(), "refused: {case}");
    });
}

#[test]
fn on_the_globe() {
    for_seeds(40, |rng| {
        let (mut case, mut dice) = tender(rng);
        add_prices_and_weather(&mut dice, &mut case);
        dice.move_to_globe(&mut case);
        assert!(confirmed(&case).is_some(), "refused: {case}");
    });
}

#[test]
fn without_prices_or_weather_they_watch_what_the_patrol_does_from_no_more_stations() {
    for_seeds(1000, |rng| {
        let (docks, _) = tender(rng);
        let mut patrol = Case { offer: None, ..docks.clone() };
        let plots: Vec<_> = docks.offer.iter().flat_map(|offer| &offer.plots).map(|plot| plot.0).collect();
        patrol.request.rules.allowed = Some(points(&plots));
        let [found, expected] =
            [&docks, &patrol].map(|case| case.solve().unwrap_or_else(|error| panic!("{error}: {case}")));
        // Docks need no leg across a break in the open line.
        let layers = &docks.request.layers;
        if layers.obstacles.is_some()
            || layers.airspace.is_some()
            || layers.gap.is_some()
            || docks.options.land.is_some()
        {
            assert!(found.patrol.plan.station_count() <= expected.patrol.plan.station_count(), "{docks}");
        } else {
            assert_eq!(parts(&found), parts(&expected), "{docks}");
        }
        let [watched, expected] = [found, expected].map(|answer| answer.patrol.watched.unwrap());
        assert!((watched - expected).abs() < 1e-6, "{watched} is watched, not {expected}: {docks}");
    });
}
