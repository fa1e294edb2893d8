//! Scenes where things touch, line up or fit exactly, so that rounding must not decide the answer.

use super::confirmed;
use crate::xy;
use minstation_geometry::{Notice, PartKind, Patrol};
use minstation_judge::patrol::Case;

fn patrol(text: &str) -> Patrol {
    confirmed(&Case::parse(text)).unwrap().patrol
}

#[test]
fn a_zone_may_lie_flush_with_the_shore_behind_a_standoff() {
    let patrol = patrol(
        "geometry POLYGON((100 0,0 700,500 700,100 0)); range 413; standoff 100;
         obstacles POLYGON((500 200,500 700,200 700,200 200,500 200))",
    );
    assert!(patrol.watched > Some(0.6));
}

#[test]
fn small_integers_are_precise_enough() {
    let patrol = patrol(
        "geometry LINESTRING(0 300,1000 300,1000 0); range 3000; water Right;
         obstacles POLYGON((1000 -100,1000 100,-300 100,-300 -100,1000 -100))",
    );
    assert_eq!(patrol.plan.station_count(), 1);
    assert!((patrol.watched.unwrap() - 12.0 / 13.0).abs() < 1e-6);
}

#[test]
fn an_island_that_is_tied_to_the_land_side_of_a_line_gets_its_own_lap() {
    let patrol = patrol(
        "geometry LINESTRING(0 0,5000 0),POLYGON((2000 -200,2000 -1200,3000 -1200,3000 -200,2000 -200));
         range 2000; sight 100; gap 300; water Left",
    );
    let parts: Vec<_> = patrol.plan.parts.iter().map(|part| (part.kind, part.stations)).collect();
    assert_eq!((parts, patrol.watched), (vec![(PartKind::Stretch, 3), (PartKind::Lap, 2)], Some(1.0)));
}

#[test]
fn no_station_stands_on_a_corner_of_forbidden() {
    let patrol = patrol(
        "geometry POLYGON((400 800,1000 800,700 0,400 800)); range 800; standoff 150;
         forbidden POLYGON((700 0,700 300,100 300,100 0,700 0))",
    );
    assert!(!patrol.plan.stations().contains(&xy(700.0, 0.0)));
}

#[test]
fn required_pads_at_one_cape_are_flown_in_the_better_order() {
    for (line, water, pads) in [
        ("100 900,300 500,300 700", "Left", "359 490,307 498"),
        ("-100 900,-300 500,-300 700", "Right", "-359 490,-307 498"),
    ] {
        let text = format!(
            "geometry LINESTRING({line}); range 417; min_stretch 0; water {water}; required MULTIPOINT({pads})"
        );
        assert_eq!(patrol(&text).plan.station_count(), 3);
    }
}

#[test]
fn a_sliver_of_open_line_gets_no_station_without_a_leg() {
    let case = Case::parse(
        "geometry LINESTRING(500329.90814 6000625.42835,500778.02437 6000868.7221,500748.47234 6000964.25575);
         range 437; min_stretch 0; water Right;
         obstacles POLYGON((500866.68043 6000582.12115,500659.81628 6001250.8567,499704.47979 6000955.33649,499911.34394 6000286.60095,500866.68043 6000582.12115));
         airspace POLYGON((501198.63024 5999847.40398,499765.62551 5999404.12367,499292.79318 6000932.66206,500725.79791 6001375.94237,500873.55801 6000898.27412,500778.02437 6000868.7221,500955.33649 6000295.52021,501050.87014 6000325.07223,501198.63024 5999847.40398))",
    );
    let plan = case.solve().unwrap().patrol.plan;
    assert_eq!(plan.station_count(), plan.stations().len());
}

#[test]
fn a_pad_midway_between_two_sides_serves_both_wherever_the_scene_lies() {
    for (flip, east) in [(1.0, 0.0), (1.0, 500_000.0), (-1.0, 0.0)] {
        let at = |x: f64, y: f64| format!("{} {}", flip * x + east, y + 8.0 * east);
        let ring = [(300.0, 900.0), (300.0, 1200.0), (400.0, 1200.0), (400.0, 900.0), (300.0, 900.0)];
        let ring = ring.map(|(x, y)| at(x, y)).join(",");
        let text =
            format!("geometry POLYGON(({ring})); range 300; standoff 25; plots {} 1; airspeed 10", at(350.0, 1150.0));
        let watched = Case::parse(&text).solve().unwrap().patrol.watched.unwrap();
        // The pad is as near to the north side, too. From the three it watches that, and 125 of each long side.
        assert!((watched - 350.0 / 800.0).abs() < 1e-3, "{watched}");
    }
}

#[test]
fn an_end_flight_that_just_gets_across_a_bay_is_flown() {
    for sites in ["allowed MULTIPOINT(0 1)", "plots 0 1 1; airspeed 10"] {
        let patrol = patrol(&format!("geometry POLYGON((0 2,-2 4,-2 2,-6 6,0 2)); range 6; min_stretch 0; {sites}"));
        let mut corners = patrol.plan.legs.iter().flat_map(|leg| &leg.path);
        assert!(corners.any(|corner| (corner.x + 2.0).hypot(corner.y - 2.0) < 1e-6), "{sites}");
    }
}

#[test]
fn no_flight_goes_to_a_single_point_of_open_line() {
    let patrol =
        patrol("geometry LINESTRING(0 -2,0 8); range 29; water Right; obstacles POLYGON((2 -2,0 -2,0 0,2 -2))");
    assert!((patrol.plan.route_length() - 16.0).abs() < 1e-6);
}

#[test]
fn a_range_that_is_lost_in_rounding_flies_nothing() {
    let case = Case::parse(
        "geometry POLYGON((0 0,0 1000,1000 1000,1000 0,0 0)); range 900; plots 0 500 1; airspeed 1e-320; turnaround 1; revisit 3600",
    );
    assert_eq!(case.solve().unwrap().patrol.watched, Some(0.0));
}

#[test]
fn a_standoff_that_closes_a_line_round_its_water_gets_a_notice() {
    for (end, is_closed) in [(30, true), (300, false)] {
        let line =
            format!("geometry LINESTRING(0 0,0 1000,3000 1000,3000 0,{end} 0); range 2000; standoff 50; water Right");
        let Case { request, options, .. } = Case::parse(&line);
        let mut notices = Vec::new();
        request.patrol(&options, &mut notices).unwrap();
        assert_eq!(notices.contains(&Notice::ClosedByStandoff(xy(f64::from(end), 0.0))), is_closed, "{notices:?}");
    }
}

#[test]
fn no_station_is_spent_on_a_single_point_of_open_line() {
    let patrol = patrol(
        "geometry LINESTRING(0 -2,0 7.4); range 22; water Right; land POLYGON((2.5 2.5,2.5 -4.5,3.5 -3.5,2.5 2.5));
         obstacles POLYGON((0 0,0 1,2 1,2 0,0 0)),LINESTRING(3 -3,0 -2,2 0),POLYGON((3 1,2 3,6 5,3 1));
         allowed MULTIPOINT(0 -2,0 2.7,0 7.4)",
    );
    assert_eq!(patrol.plan.station_count(), 1);
}

#[test]
fn the_shore_behind_an_inner_corner_is_watched_if_a_zone_ends_there() {
    for x in ["", "-"] {
        let patrol = patrol(&format!(
            "geometry POLYGON((0 0,0 4,{x}2 4,{x}2 2,{x}4 2,{x}4 0,0 0)); range 100; standoff 0.5; min_stretch 0;
             obstacles POLYGON(({x}2 2,{x}3 3,{x}3 2,{x}2 2))"
        ));
        // The corner's own shore is watched, and only that from there to the zone's far side is not.
        assert!((patrol.watched.unwrap() - 15.5 / 16.0).abs() < 1e-4, "{patrol:?}");
    }
}

#[test]
fn each_side_of_a_jetty_belongs_to_the_line_that_it_faces() {
    for x in ["", "-"] {
        let patrol = patrol(&format!(
            "geometry POLYGON((0 0,0 4,{x}4 4,{x}4 2,{x}10 2,{x}4 2,{x}4 0,0 0)); range 100; standoff 0.5;
             obstacles POLYGON(({x}6 2.2,{x}6 3,{x}8 3,{x}8 2.2,{x}6 2.2))"
        ));
        assert!((patrol.watched.unwrap() - 26.0 / 28.0).abs() < 1e-4, "{patrol:?}");
    }
}

#[test]
fn a_station_stands_right_on_a_cape_that_is_all_the_allowed_shore() {
    let patrol = patrol(
        "geometry POLYGON((-2 2,-1 3,-2 1,-2 2)); range 10; standoff 0.25; allowed POLYGON((-1 5,-1 3,1 -4,-1 5))",
    );
    assert_eq!(patrol.plan.stations(), [xy(-1.0, 3.0)]);
}

#[test]
fn an_edge_keeps_its_sites_where_walls_run_through_both_its_ends() {
    for x in ["", "-"] {
        let patrol = patrol(&format!(
            "geometry POLYGON(({x}7 3,{x}5 1,0 4,{x}7 3)); range 4; standoff 1; min_stretch 0;
             obstacles LINESTRING({x}9 3,{x}6 3),POLYGON(({x}4 2,{x}5 2,{x}5 0,{x}4 2))"
        ));
        assert!(patrol.watched > Some(0.999), "{patrol:?}");
    }
}

#[test]
fn many_required_pads_may_share_a_single_point_of_shore() {
    let case = Case::parse(
        "geography POLYGON((179.99 -60,179.99 -60),(179.996 -59.994,179.996 -59.994)); range 3950; gap 1350; snap 10000;
         required MULTIPOINT(179.994 -59.992,179.992 -59.994,179.994 -59.994,179.992 -59.992,179.996 -59.996,179.996 -59.992)",
    );
    let answer = case.solve().unwrap();
    assert_eq!((case.judge(&answer), answer.patrol.plan.station_count()), (Ok(()), 6));
}
