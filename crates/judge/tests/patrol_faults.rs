//! The judge of patrols and its search must find each fault that is planted in a sound answer.

use minstation_geometry::{Coord, Docks, Lookout, Reason};
use minstation_judge::patrol::Case;

const SQUARE: &str = "geometry POLYGON((0 0,0 100,100 100,100 0,0 0))";
const BAY: &str = "geometry POLYGON((0 0,0 100,40 100,50 30,60 100,100 100,100 0,0 0))";
/// No leg gets round it.
const ZONE: &str = "obstacles POLYGON((40 90,40 900,60 900,60 90,40 90))";

fn case(coast: &str, options: &str) -> Case {
    Case::parse(&format!("{coast}; {options}"))
}

fn verdict(case: &Case, answer: &Docks) -> Result<bool, String> {
    case.judge(answer).and_then(|()| case.confirm(answer))
}

#[track_caller]
fn assert_found(case: &Case, answer: &Docks, fault: &str) {
    let found = verdict(case, answer);
    assert!(found.as_ref().is_err_and(|found| found.contains(fault)), "{found:?} does not say {fault:?}");
}

fn sound(case: &Case) -> Docks {
    let answer = case.solve().unwrap();
    assert_eq!(verdict(case, &answer), Ok(true));
    answer
}

/// The answer to one call, judged as the answer to another.
#[track_caller]
fn assert_misses(coast: &str, [solved, asked]: [&str; 2], fault: &str) {
    let (mut answer, asked) = (sound(&case(coast, solved)), case(coast, asked));
    answer.patrol.plan.range = asked.options.range.get();
    assert_found(&asked, &answer, fault);
}

#[track_caller]
fn assert_spoils(options: &str, spoil: impl Fn(&mut Docks), fault: &str) {
    let case = case(SQUARE, options);
    let mut answer = sound(&case);
    spoil(&mut answer);
    assert_found(&case, &answer, fault);
}

#[test]
fn legs_that_make_no_round() {
    let options = format!("range 130; {ZONE}");
    assert_spoils(&options, |answer| answer.patrol.plan.legs.truncate(4), "no round");
    assert_spoils(&options, |answer| answer.patrol.plan.parts[0].stations += 1, "`optimal`");
    assert_spoils(&options, |answer| answer.patrol.plan.parts[0].has_far_flight ^= true, "far end flight");
    assert_spoils(&options, |answer| answer.patrol.plan.legs[0].length += 1.0, "measures");
    assert_spoils("range 500", |answer| answer.patrol.plan.legs[0].path.reverse(), "clockwise");
}

#[test]
fn flights_that_break_a_limit() {
    let rock = "obstacles POLYGON((48 101,50 104,52 101,48 101))";
    assert_misses(SQUARE, ["range 130", "range 110"], "over range");
    assert_misses(SQUARE, ["range 130", &format!("range 130; {ZONE}")], "stops a leg");
    assert_misses(
        SQUARE,
        ["range 130", "range 130; airspace POLYGON((-5 -5,-5 99,105 99,105 -5,-5 -5))"],
        "stops a leg",
    );
    assert_misses(SQUARE, ["range 130", "range 130; land POLYGON((40 90,50 110,60 90,40 90))"], "open water");
    assert_misses(SQUARE, ["range 130", &format!("range 130; margin 2; {rock}")], "margin");
    assert_misses(SQUARE, ["range 130", "range 130; margin 2; obstacles MULTIPOINT(50 101)"], "margin");
    assert_misses(
        SQUARE,
        ["range 130", "range 130; margin 6; airspace POLYGON((-5 -5,-5 105,105 105,105 -5,-5 -5))"],
        "margin",
    );
    assert_misses(SQUARE, ["range 130; standoff 5", "range 130; standoff 6"], "flight line");
    assert_misses(BAY, ["range 500", "range 500; via MULTIPOINT(50 30)"], "via point");
}

#[test]
fn an_approach_is_charged_in_full() {
    // Two approaches of about 10 in all are charged at 10.2.
    let options = |range: f64| format!("range {range}; standoff 5; allowed POLYGON((40 -1,40 1,60 1,60 -1,40 -1))");
    let flown = sound(&case(SQUARE, &options(500.0))).patrol.plan.longest_leg();
    assert_misses(SQUARE, [&options(500.0), &options(flown + 0.1)], "charges");
}

#[test]
fn stations_that_break_a_rule() {
    let pad = "range 500; required MULTIPOINT(50 80)";
    assert_misses(SQUARE, [pad, "range 500; required MULTIPOINT(50 81)"], "neither a pad");
    assert_misses(SQUARE, ["range 500", pad], "no station stands");
    assert_misses(SQUARE, [pad, &format!("{pad}; obstacles LINESTRING(40 90,60 90)")], "stops a leg");
    assert_misses(SQUARE, ["range 130", "range 130; forbidden POLYGON((-1 -1,-1 101,50 101,50 -1,-1 -1))"], "rules");
    assert_misses(SQUARE, ["range 130", "range 130; allowed POLYGON((-1 -1,-1 101,50 101,50 -1,-1 -1))"], "rules");
}

#[test]
fn blind_spots_that_are_untrue() {
    let options = format!("range 130; {ZONE}");
    let hide = |answer: &mut Docks| (answer.patrol.blind_spots, answer.patrol.watched) = (Vec::new(), Some(1.0));
    assert_spoils(&options, hide, "blind for None");
    assert_spoils(&format!("{options}; sight 3"), hide, "called watched");
    assert_spoils("range 130; allowed MULTIPOINT(0 0)", hide, "blind for None");
    assert_spoils(
        &options,
        |answer| answer.patrol.blind_spots[0].reason = Reason::Airspace,
        "blind for Some(Airspace)",
    );
    assert_spoils(&options, |answer| answer.patrol.watched = Some(0.9), "`watched`");
    let shift =
        |answer: &mut Docks| answer.patrol.blind_spots[0].shore.iter_mut().for_each(|at: &mut Coord| at.y += 1.0);
    assert_spoils(&options, shift, "off the shore");
    assert_misses(BAY, ["range 500; sight 80", "range 500; sight 5"], "called watched");
}

#[test]
fn an_answer_that_is_not_the_best() {
    assert_misses(SQUARE, ["range 90", "range 130"], "the search finds 4, not 5");
    assert_misses(SQUARE, [&format!("range 90; {ZONE}"), &format!("range 130; {ZONE}")], "the search finds 3, not");
    assert_misses(
        SQUARE,
        ["range 90; allowed MULTIPOINT(0 0)", "range 130; allowed MULTIPOINT(0 0)"],
        "sites reach it",
    );
    assert_misses(SQUARE, [&format!("range 130; min_stretch 390; {ZONE}"), &format!("range 130; {ZONE}")], "as short");
}

#[test]
fn an_answer_with_a_sight_that_is_not_the_best() {
    assert_misses(BAY, ["range 100; sight 5", "range 150; sight 5"], "the search finds 4, not");
    let pad = |range: u8| format!("range {range}; sight 5; allowed MULTIPOINT(50 30)");
    assert_misses(BAY, [&pad(60), &pad(130)], "out of range");
    let tender =
        |price: u8| format!("range 210; sight 5; plots 0 0 2,100 100 2,0 100 {price},100 0 {price}; airspeed 10");
    assert_misses(SQUARE, [&tender(3), &tender(1)], "the search finds Some");
}

#[test]
fn lookouts_that_are_untrue() {
    let case = case(BAY, "range 150; sight 30");
    let mut answer = sound(&case);
    answer.patrol.lookouts[0].coord.x += 1.0;
    assert_found(&case, &answer, "not on the flight line");
    let head = Coord { x: 50.0, y: 30.0 };
    answer.patrol.lookouts[0] = Lookout { coord: head, along: 3.0, ..answer.patrol.lookouts[0] };
    assert_found(&case, &answer, "does not touch");
}

#[test]
fn docks_that_fly_round_a_zone_for_nothing() {
    let tender = "range 390; obstacles POLYGON((60 90,60 240,40 240,40 90,60 90)); plots 39 100 50,61 100 50";
    let asked = case(SQUARE, &format!("{tender},50 0 1; airspeed 10"));
    assert_found(&asked, &sound(&case(SQUARE, &format!("{tender}; airspeed 10"))), "the search finds Some((1.0, 1))");
}

#[test]
fn a_refusal_without_a_cause() {
    let pad = |pad: &str| format!("range 130; {ZONE}; required MULTIPOINT({pad})");
    for [refused, sound] in [
        [pad("50 95"), pad("20 95")],
        [pad("50 95"), "range 130".into()],
        [pad("20 201"), pad("20 199")],
        ["range 130; obstacles MULTIPOINT(50 110)".into(), "range 130; margin 1; obstacles MULTIPOINT(50 110)".into()],
        ["range 130; standoff 10; sight 10".into(), "range 130; standoff 10; sight 12".into()],
    ] {
        let error = case(SQUARE, &refused).solve().unwrap_err();
        assert_eq!(case(SQUARE, &refused).confirm_refusal(&error), Ok(true));
        assert!(case(SQUARE, &sound).confirm_refusal(&error).is_err(), "{sound}");
    }
}

#[test]
fn a_limit_that_was_not_met() {
    let [mut refused, mut sound] = ["range 50", "range 130"].map(|range| case(SQUARE, range));
    refused.request.limits.max_stations = 5;
    sound.request.limits.max_stations = 5;
    let error = refused.solve().unwrap_err();
    assert_eq!(refused.confirm_refusal(&error), Ok(true));
    assert!(sound.confirm_refusal(&error).is_err());
}

#[test]
fn a_plan_without_a_proof() {
    let case = case(SQUARE, "range 130");
    let mut answer = sound(&case);
    answer.patrol.plan.optimal = false;
    assert!(case.judge_proof(&answer).is_err());
}

#[test]
fn docks_that_are_too_dear_or_fly_too_far() {
    let tender = |prices: [u8; 2], wind: u8| {
        let [west, east] = prices;
        format!("range 210; plots 0 0 {west},100 100 {west},0 100 {east},100 0 {east}; airspeed 10; winds {wind} 0")
    };
    assert_misses(SQUARE, [&tender([1, 2], 0), &tender([1, 2], 5)], "of air");
    assert_misses(SQUARE, [&tender([1, 2], 0), &tender([3, 2], 0)], "cost");
    assert_misses(SQUARE, [&tender([2, 3], 0), &tender([2, 1], 0)], "the search finds Some");
    assert_spoils(&tender([1, 2], 0), |answer| answer.chosen.reverse(), "chosen plots");
}

#[test]
fn faults_in_a_lake() {
    let options = "range 150; sight 20; standoff 5";
    let lake = case(SQUARE, &format!("{options}; water Inside"));
    assert_found(&lake, &sound(&case(SQUARE, options)), "flight line");
    let with_spit = "geometry POLYGON((0 0,0 100,100 100,100 0,0 0),(1 50,99 50,99 51,1 50))";
    assert_found(&case(with_spit, &format!("{options}; water Inside")), &sound(&lake), "open water");
    assert_misses(SQUARE, ["range 100; sight 20; water Inside", "range 400; sight 20; water Inside"], "search finds");
    assert_misses(SQUARE, ["range 400; sight 90; water Inside", "range 400; sight 20; water Inside"], "called watched");
}
