//! The judge of surveys must refuse a sound survey of one call as the answer to a stricter one.

use minstation_geometry::Length;
use minstation_judge::patrol::{Case, Inquiry};

const SQUARE: &str = "POLYGON((0 0,0 100,100 100,100 0,0 0))";

fn inquiry(options: &str) -> Inquiry {
    let case =
        Case::parse(&format!("geometry {SQUARE}; range 120; sight 5; snap 9; plots 50 0 1; airspeed 10; {options}"));
    Inquiry { case, sorties: None, radio: None, link: None }
}

#[track_caller]
fn assert_misses(asked: &Inquiry, fault: &str) {
    let solved = inquiry("min_stretch 0");
    let mut survey = solved.solve().unwrap();
    assert_eq!(solved.judge(&survey), Ok(()));
    survey.sight = asked.case.options.sight.unwrap().get();
    let found = asked.judge(&survey);
    assert!(found.as_ref().is_err_and(|found| found.contains(fault)), "{found:?} does not say {fault:?}");
}

#[test]
fn sorties_that_break_a_limit() {
    assert_misses(&inquiry("winds 5 90"), "of air");
    assert_misses(&inquiry("turnaround 1; revisit 20"), "the round takes");
    assert_misses(&inquiry("obstacles LINESTRING(20 5,20 -5)"), "stops a");
    assert_misses(&inquiry("margin 2; obstacles MULTIPOINT(20 -1)"), "margin");
    assert_misses(
        &inquiry(&format!("geometry {SQUARE},POLYGON((10 -1,20 -1,15 -9,10 -1)); standoff 2")),
        "flight line",
    );
    let plain = inquiry("min_stretch 0");
    assert_misses(&Inquiry { sorties: Some(1), ..plain.clone() }, "2 sorties");
    assert_misses(&Inquiry { radio: Length::new("radio", 40.0).ok(), ..plain.clone() }, "radio");
    let link = Case::parse("geometry POLYGON((20 -9,20 9,80 9,80 -9,20 -9))").request.coast;
    assert_misses(&Inquiry { link: Some(link), ..plain }, "link");
}

#[test]
fn a_reach_that_is_too_long_or_too_short() {
    assert_misses(&inquiry("sight 1"), "out of sight");
    assert_misses(&inquiry("range 200"), "its own flights pass");
}
