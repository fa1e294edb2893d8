//! The round of each site in a survey, against the judge.

use super::cases::Dice;
use super::docks::{add_plots, add_prices_and_weather};
use crate::{figure, for_seeds, length, shell, xy};
use fastrand::Rng;
use minstation_geometry::Survey;
use minstation_judge::patrol::{Case, Inquiry};

fn inquiry(rng: &mut Rng) -> (Inquiry, Dice<'_>) {
    let (mut case, mut dice) = Dice::roll(rng);
    dice.add_any(&mut case);
    case.request.rules = Default::default();
    case.request.rules.snap = Some(length(100.0));
    case.request.layers.via = None;
    add_plots(&mut dice, &mut case);
    case.offer.iter_mut().for_each(|offer| offer.plots.truncate(4));
    add_prices_and_weather(&mut dice, &mut case);
    dice.add_sight(&mut case);
    let sorties = dice.one_in(4).then(|| dice.rng.usize(1..5));
    (Inquiry { case, sorties, radio: None, link: None }, dice)
}

pub fn judged(inquiry: &Inquiry) -> Survey {
    let survey = inquiry.solve().unwrap_or_else(|error| panic!("{error}\n{inquiry}"));
    inquiry.judge(&survey).unwrap_or_else(|fault| panic!("{fault}\n{inquiry}"));
    survey
}

#[test]
fn each_can_be_flown_and_more_range_hardly_shortens_its_reach() {
    for_seeds(150, |rng| {
        let (inquiry, dice) = inquiry(rng);
        let mut farther = inquiry.clone();
        farther.case.options.range = length(inquiry.case.options.range.get() * (1.0 + dice.rng.f64()));
        let [old, new] = [&inquiry, &farther].map(judged);
        for (old_reach, new_reach) in old.reaches.iter().zip(&new.reaches) {
            let loss = old_reach.runs().length() - new_reach.runs().length();
            assert!(
                loss <= 2.0 * old.sight,
                "site {} loses {loss} at range {}\n{inquiry}",
                old_reach.subscript,
                new.range
            );
        }
    });
}

#[test]
fn each_keeps_to_its_radio_and_its_link() {
    for_seeds(150, |rng| {
        let (mut inquiry, mut dice) = inquiry(rng);
        let choice = dice.rng.u8(1..4);
        inquiry.radio = (choice & 1 != 0).then(|| length(dice.rng.u8(1..9).into()));
        if choice & 2 != 0 {
            let site = inquiry.case.offer.as_ref().unwrap().plots[0].0;
            let [west, south, east, north] = [(); 4].map(|()| f64::from(dice.rng.u8(1..7)));
            let corners = [xy(-west, -south), xy(-west, north), xy(east, north), xy(east, -south)];
            inquiry.link = Some(figure(vec![shell(&corners.map(|corner| site + corner)), shell(&dice.triangle())]));
        }
        judged(&inquiry);
    });
}

#[test]
fn on_the_globe() {
    for_seeds(50, |rng| {
        let (mut inquiry, mut dice) = inquiry(rng);
        dice.move_to_globe(&mut inquiry.case);
        inquiry.radio = dice.one_in(3).then(|| length(0.3 * inquiry.case.options.range.get()));
        judged(&inquiry);
    });
}

#[test]
fn a_sortie_does_not_leave_its_link_at_a_corner_of_the_shore() {
    let case =
        Case::parse("geometry POLYGON((0 0,0 4,6 4,6 0,0 0)); range 100; sight 0.1; snap 1; plots 3 4 1; airspeed 10");
    let link = Case::parse("geometry POLYGON((0 4,0 9,6 9,6 4,0 4))").request.coast;
    let survey = judged(&Inquiry { case, sorties: None, radio: None, link: Some(link) });
    let watched = survey.reaches[0].runs().length();
    assert!((6.0..=6.2).contains(&watched), "{watched}");
}

#[test]
fn a_link_holds_through_a_point_where_two_of_its_areas_touch() {
    let case = Case::parse(
        "geometry LINESTRING(0 0,10 0); water Left; range 100; sight 0.1; snap 1; plots 2 0 1; airspeed 10",
    );
    let link = Case::parse("geometry POLYGON((0 -1,0 1,5 1,5 -1,0 -1)),POLYGON((5 0,10 1,10 -1,5 0))").request.coast;
    let survey = judged(&Inquiry { case, sorties: None, radio: None, link: Some(link) });
    assert!(survey.reaches[0].runs().length() > 9.99);
}
