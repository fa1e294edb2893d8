//! With a sight, parts are settled through the lookouts. And docks are bought only for shore that needs them.

use super::confirmed;
use crate::xy;
use minstation_geometry::{BlindSpot, Docks, Reason};
use minstation_judge::patrol::Case;
use minstation_judge::plane::distance_to_line;

const BAY: &str = "geometry POLYGON((0 0,0 5000,2000 5000,2000 1000,3000 1000,3000 5000,5000 5000,5000 0,0 0))";
const SQUARE: &str = "geometry POLYGON((0 0,0 1000,1000 1000,1000 0,0 0))";

fn answer(text: &str) -> Docks {
    confirmed(&Case::parse(text)).unwrap()
}

fn watched(answer: &Docks) -> f64 {
    answer.patrol.watched.unwrap()
}

#[test]
fn a_bay_with_one_place_that_no_leg_passes_is_flown_from_both_sides() {
    let answer = answer(
        "geometry POLYGON((0 0,0 5000,1500 5000,1500 4500,500 4500,500 500,4500 500,4500 4500,2500 4500,2500 5000,5000 5000,5000 0,0 0));
         range 2000; sight 200; obstacles LINESTRING(2500 500,2500 2000)",
    );
    assert_eq!((watched(&answer), answer.patrol.plan.optimal), (1.0, true));
}

#[test]
fn a_third_pad_sees_no_less_than_two() {
    let scene = "geometry POLYGON((900 0,900 700,0 0,900 0)); range 2000; sight 100; snap 300;
                 land POLYGON((800 500,800 800,200 800,200 500,800 500))";
    for pads in ["800 700,-50 200", "800 700,-50 200,900 100"] {
        assert!(watched(&answer(&format!("{scene}; allowed MULTIPOINT({pads})"))) > 0.99, "{pads}");
    }
}

#[test]
fn a_plot_deep_in_a_bay_is_used_although_another_passes_its_mouth() {
    let answer = answer(&format!("{BAY}; range 3000; sight 200; plots 1900 5000 1,2500 1000 1; airspeed 10"));
    assert!(answer.cost == 2.0 && watched(&answer) > 0.2);
}

#[test]
fn end_flights_follow_the_shore() {
    // Along the line, each would pass 1500 of shore and see 200 more, of 28000.
    assert!(
        watched(&answer(&format!("{BAY}; range 3000; sight 200; plots 2500 1000 1; airspeed 10"))) >= 3390.0 / 28000.0
    );
}

#[test]
fn a_lone_dock_never_sees_less_with_more_range() {
    let scene = "geometry LINESTRING(-20000 0,-8000 0,-4000 -2500,0 0,4000 -2500,8000 0,20000 0);
                 sight 500; standoff 100; water Left; plots 0 0 1; airspeed 10";
    let shares: Vec<f64> =
        (10..=24).step_by(2).map(|range| watched(&answer(&format!("{scene}; range {range}000")))).collect();
    assert!(shares.is_sorted() && shares[0] > 0.24, "{shares:?}");
}

#[test]
fn docks_need_no_leg_round_a_zone() {
    let scene = format!(
        "{SQUARE}; range 3900; obstacles POLYGON((600 900,600 2400,400 2400,400 900,600 900));
         plots 500 0 1,390 1000 50,610 1000 50; airspeed 10"
    );
    let plain = answer(&scene);
    assert!(plain.cost == 1.0 && (watched(&plain) - 0.95).abs() < 1e-9);
    let sighted = answer(&format!("{scene}; sight 150"));
    assert_eq!((sighted.cost, watched(&sighted)), (1.0, 1.0));
}

#[test]
fn a_leg_is_bought_if_it_sees_the_shore_under_a_thin_zone() {
    let scene = "geometry LINESTRING(0 0,4000 0); range 3000; water Left;
                 obstacles POLYGON((1500 -9,1500 20,2500 20,2500 -9,1500 -9)); plots 0 0 1,4000 0 1,1000 0 9,3000 0 9; airspeed 10";
    assert_eq!(answer(scene).cost, 2.0);
    let sighted = answer(&format!("{scene}; sight 100"));
    assert_eq!((sighted.cost, watched(&sighted)), (18.0, 1.0));
}

#[test]
fn no_dock_is_bought_for_shore_that_is_in_sight_at_the_end_of_a_stretch() {
    let scene = "geometry LINESTRING(0 0,2000 0); sight 500; water Left; plots 1000 0 1,0 0 50,2000 0 50; airspeed 10";
    for options in ["range 1200", "range 1400; standoff 100"] {
        let answer = answer(&format!("{scene}; {options}"));
        assert_eq!((answer.cost, watched(&answer)), (1.0, 1.0), "{options}");
    }
    assert_eq!(answer(&format!("{scene}; range 900")).cost, 101.0);
}

#[test]
fn no_dock_is_bought_between_two_that_see_all_the_shore_between_them() {
    let scene = "geometry LINESTRING(0 0,4000 0); range 1200; sight 500; water Left";
    let answer = answer(&format!("{scene}; plots 1000 0 1,2000 0 50,3000 0 1; airspeed 10"));
    assert_eq!((answer.cost, watched(&answer)), (2.0, 1.0));
}

#[test]
fn no_lookout_is_given_up_to_close_a_lap() {
    for scene in [
        "geometry POLYGON((-4 -4,-2 -4,-2 0,0 -6,-4 -6,-4 -4)); range 6; sight 0.16; obstacles POLYGON((-4 -1,-3 -1,-1 -5,-4 -1))",
        "geometry POLYGON((2 10,2 2,-4 8,2 10)); range 29; sight 0.9; obstacles LINESTRING(-1 10,15 1)",
    ] {
        let spots = answer(&format!("{scene}; min_stretch 0")).patrol.blind_spots;
        assert!(spots.iter().all(|spot| spot.reason == Reason::Obstacle), "{spots:?}");
    }
}

#[test]
fn no_dock_is_bought_to_see_past_a_wall_what_another_part_flies() {
    let answer = answer(
        "geometry POLYGON((-1 -3,4 -1,-5 2,-5 -3,3 -6,-7 -3,-6 2,2 6,2 -4,-1 -3)); range 263; sight 2; min_stretch 0;
         obstacles LINESTRING(2 -3,-3 -5); plots 3 5 4,-2 -2 0,-5 1 4; airspeed 10",
    );
    assert_eq!((answer.cost, watched(&answer)), (4.0, 1.0));
}

#[test]
fn a_flight_round_a_zone_to_the_end_of_a_line_leaves_no_open_shore_unseen() {
    let answer = answer(
        "geometry LINESTRING(0 -2,0 8); range 29; sight 1; min_stretch 0; water Right; obstacles POLYGON((2 -2,0 -2,0 0,2 -2))",
    );
    assert!(answer.patrol.blind_spots.iter().all(|spot| spot.reason == Reason::Obstacle));
    assert!(watched(&answer) > 0.89);
}

#[test]
fn no_dear_dock_is_bought_for_covered_shore_that_the_others_see() {
    let answer = answer(
        "geometry POLYGON((4 7,3 1,1 6,4 7)); range 8; sight 2; standoff 1; min_stretch 0; airspace POLYGON((0 0,0 8,5 8,5 0,0 0));
         plots 2.8 6.5 1,2.5 5.5 3,2.5 1.5 5,3.8 5.5 3; airspeed 10",
    );
    assert_eq!((answer.cost, watched(&answer)), (9.0, 1.0));
}

#[test]
fn a_dock_is_bought_for_the_side_of_a_jetty_or_a_closed_bay_that_no_other_sees() {
    for (scene, shore) in [
        (
            "geometry POLYGON((6 6,0 0,1 -2,0 0,6 6)); range 21; sight 1; standoff 0.5; plots 6 6 4; airspeed 10; winds 4 267",
            xy(0.4, -0.8),
        ),
        (
            "geometry LINESTRING(0 -2,0.2 9.1,0.7 0,0.7 6.5); range 15; sight 0.6; standoff 0.3; water Left;
             plots 0 4 5,0 9 5; airspeed 10",
            xy(0.7, 6.4),
        ),
    ] {
        let spots = answer(&format!("{scene}; min_stretch 0")).patrol.blind_spots;
        let holds = |spot: &&BlindSpot| spot.reason == Reason::Standoff && distance_to_line(shore, &spot.shore) < 1e-6;
        assert_eq!(spots.iter().find(holds), None);
    }
}
