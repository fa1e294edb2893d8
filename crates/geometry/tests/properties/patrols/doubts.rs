//! Sound answers that the judge or its search once took for faults.

use super::{parts, sure};
use crate::xy;
use minstation_geometry::PartKind;
use minstation_judge::patrol::Case;

#[test]
fn a_pad_on_a_tie_has_an_approach_to_its_end() {
    let answer = sure(
        "geometry POLYGON((7 4,7 0,1 2,7 4)),POLYGON((11 3,9 2,10 3,11 3)); range 24; gap 100; allowed MULTIPOINT(7.5 2)",
    );
    assert_eq!(parts(&answer), [(PartKind::Lap, 2)]);
    assert_eq!(answer.patrol.plan.legs[0].path[..2], [xy(7.5, 2.0), xy(7.0, 2.0)]);
}

#[test]
fn a_stretch_that_starts_at_a_tie_may_go_round_the_island_there() {
    let answer = sure(
        "geography POLYGON((56.4613 -45.0766,56.4629 -45.0768,56.46 -45.0766,56.4613 -45.0766)),
         POLYGON((56.4587 -45.0763,56.4592 -45.0763,56.4583 -45.0768,56.4587 -45.0763)); range 264; min_stretch 0; gap 1000;
         land POLYGON((56.4613 -45.0766,56.4629 -45.0768,56.46 -45.0766,56.4613 -45.0766));
         obstacles LINESTRING(56.4587 -45.0757,56.4596 -45.0766);
         allowed MULTIPOINT(56.46 -45.0768,56.4617 -45.0768,56.4596 -45.0768,56.4621 -45.0767)",
    );
    assert_eq!(parts(&answer), [(PartKind::Stretch, 4)]);
}

#[test]
fn water_may_reach_the_end_of_an_open_line_only_round_a_zone() {
    for (water, zone, watched) in [("Right", "2 -2,0 -2,0 0,2 -2", 0.8), ("Left", "-2 -1,0 -1,0 -2,-2 -1", 0.9)] {
        let answer =
            sure(&format!("geometry LINESTRING(0 -2,0 8); range 29; water {water}; obstacles POLYGON(({zone}))"));
        assert_eq!(parts(&answer), [(PartKind::Stretch, 1)]);
        assert!((answer.patrol.watched.unwrap() - watched).abs() < 1e-9);
    }
}

#[test]
fn no_lap_slips_through_a_flight_line_that_is_nearly_straight() {
    let answer = sure(
        "geography POLYGON((-71.56505117706877 -89.9793039479881,-180 -89.99345533345074,-104.03624346791923 -89.97301565041067,
         -101.30993247401432 -89.96662862118377,-71.56505117706877 -89.9793039479881)); range 8498; standoff 183",
    );
    assert_eq!(parts(&answer), [(PartKind::Lap, 2)]);
}

#[test]
fn a_via_point_behind_a_line_of_land_does_not_bind_the_lap_outside_it() {
    let case = Case::parse(
        "geography POLYGON((0.004 0,0.003 0.004,0 0.001,0.004 0)); range 2450; margin 175; min_stretch 0;
         obstacles LINESTRING(0.004 0.002,0 0.002); land LINESTRING(0.005 0.003,0.001 0.005,0 0.003);
         via MULTIPOINT(0.003 0.004)",
    );
    let answer = case.solve().unwrap();
    assert_eq!(case.judge(&answer), Ok(()));
    assert_eq!(parts(&answer), [(PartKind::Lap, 1), (PartKind::Stretch, 1), (PartKind::Stretch, 1)]);
}

#[test]
fn a_dear_dock_may_be_bought_for_what_it_sees_past_a_wall() {
    let scene = "geometry POLYGON((1.8 1.6,0.2 2.8,-3.2 -2.7,-0.5 -6.3,-4.5 -3.8,0.3 3.3,1.8 1.6)); range 29; sight 1;
                 obstacles LINESTRING(0.5 2.6,25.2 25.7); plots -3 -3 1";
    let [alone, both] = ["", ",0 2 4"].map(|other| sure(&format!("{scene}{other}; airspeed 10")));
    assert_eq!((alone.cost, both.cost, both.patrol.watched), (1.0, 5.0, Some(1.0)));
    assert!(alone.patrol.watched < Some(0.97));
}

#[test]
fn docks_may_be_bought_to_see_the_stretch_of_a_dear_one_that_is_not() {
    let scene = "geometry POLYGON((1 5,2 6,1 3,1 5)); range 2; sight 0.73; obstacles POLYGON((1 5,-2 5,2 2,1 5));
                 plots 1.8 5.3 0,1.3 5.3 5";
    let [dear, cheap] = ["", ",2 5 1"].map(|other| sure(&format!("{scene}{other}; airspeed 10; winds 5 225")));
    assert!(cheap.cost <= 1.0 && cheap.patrol.watched >= dear.patrol.watched);
}
