//! The notices for a clipped coast and for a wrong side, and the side that a finished patrol shows.

use crate::{figure, for_seeds, length, open, points, shapes, shell, xy};
use fastrand::Rng;
use minstation_geometry::{Coord, Mainland, Notice, Side, SurveyOptions};
use minstation_judge::patrol::Case;
use std::sync::Arc;

fn notices(case: &Case) -> Vec<Notice> {
    let mut notices = Vec::new();
    case.request.clone().patrol(&case.options, &mut notices).unwrap();
    notices
}

/// It runs east from 0 to 100, and winds between 40 and 60.
fn winding_shore(rng: &mut Rng, edges: u32) -> Vec<Coord> {
    let phase = rng.f64();
    let vertex = |step: u32| {
        let x = 100.0 * f64::from(step) / f64::from(edges);
        xy(x, 50.0 + 9.0 * (0.1 * x + phase).sin() + 0.2 * rng.f64())
    };
    (0..=edges).map(vertex).collect()
}

#[test]
fn a_coast_looks_clipped_only_if_a_real_shore_ends_on_its_box() {
    let mut rng = Rng::with_seed(1);
    let is_clipped = |ring: &[Coord]| {
        let mut case = Case::parse("range 90");
        case.request.coast = figure(vec![shell(ring)]);
        matches!(notices(&case)[..], [Notice::LooksClipped(_)])
    };
    let shore = winding_shore(&mut rng, 200);
    assert!(is_clipped(&[&shore[..], &[xy(100.0, 0.0), xy(0.0, 0.0)]].concat()));
    let in_short_steps: Vec<Coord> = (0..=200).map(|step| xy(100.0 - 0.5 * f64::from(step), 0.0)).collect();
    assert!(is_clipped(&[&shore[..], &in_short_steps].concat()));

    let far_shore: Vec<Coord> =
        shore[1..200].iter().rev().map(|at| xy(at.x, at.y - 0.01 * at.x * (100.0 - at.x))).collect();
    assert!(!is_clipped(&[&shore[..], &far_shore].concat()));
    assert!(!is_clipped(&[winding_shore(&mut rng, 12), vec![xy(100.0, 0.0), xy(0.0, 0.0)]].concat()));
    for _ in 0..100 {
        assert!(!is_clipped(&shapes::polygon(&mut rng)));
    }
}

#[test]
fn plots_and_land_show_a_wrong_side() {
    for_seeds(20, |rng| {
        let shore = winding_shore(rng, 30);
        let inland: Vec<Coord> = shore[1..30].iter().step_by(4).map(|at| *at - xy(0.0, 3.0 * rng.f64())).collect();
        let land = figure(vec![shell(&[&shore[..], &[xy(100.0, 0.0), xy(0.0, 0.0)]].concat())]);
        let mut case = Case::parse("range 40; water Left");
        case.request.coast = figure(vec![open(&shore)]);
        (case.request.rules.allowed, case.options.land) = (Some(points(&inland)), Some(land));
        assert_eq!(notices(&case), []);
        case.options.water = Some(Side::Right);
        assert_eq!(notices(&case), [Notice::PlotsInWater { wet: 8, total: 8 }, Notice::LandInWater]);
    });
}

#[test]
fn plots_on_the_shore_on_piers_or_inside_a_fence_show_nothing() {
    let square = "geometry POLYGON((0 0,0 100,100 100,100 0,0 0)); range 900";
    let line = "geometry LINESTRING(0 0,100 0); range 900; water Left";
    for text in [
        format!("{line}; allowed MULTIPOINT(10 0,20 0,30 0,40 5,50 5)"),
        format!("{line}; allowed MULTIPOINT(10 5,-5 5,105 5)"),
        format!("{square}; allowed MULTIPOINT(10 -5,50 -5,90 -5)"),
        format!("{square}; sight 20; water Inside; allowed MULTIPOINT(10 5,30 5,50 5,70 5,90 5)"),
        format!(
            "{square}; land POLYGON((0 0,0 100,100 100,100 0,0 0)); obstacles POLYGON((-9 -9,-9 109,109 109,109 -9,-9 -9))"
        ),
    ] {
        assert_eq!(notices(&Case::parse(&text)), [], "{text}");
    }
}

#[test]
fn a_lake_that_is_taken_for_an_island_is_noticed() {
    let lake = "geometry POLYGON((0 0,0 100,100 100,100 0,0 0)); range 900; sight 20";
    let land = "land POLYGON((-99 -99,-99 199,199 199,199 -99,-99 -99),(0 0,0 100,100 100,100 0,0 0))";
    let scene = format!("{lake}; {land}; allowed MULTIPOINT(10 -5,50 -5,90 -5,-5 50)");
    let wrong = [Notice::SideWithoutLine, Notice::PlotsInWater { wet: 4, total: 4 }, Notice::LandInWater];
    assert_eq!(notices(&Case::parse(&format!("{scene}; water Left"))), wrong);
    assert_eq!(notices(&Case::parse(&format!("{scene}; water Inside"))), []);
}

#[test]
fn a_patrol_shows_where_its_water_is() {
    for_seeds(100, |rng| {
        let mut case = Case::parse("range 30; sight 2");
        case.options.standoff = rng.bool().then_some(0.3);
        case.options.water = [None, Some(Side::Inside), Some(Side::Left), Some(Side::Right)][rng.usize(..4)];
        let edges = rng.u32(1..9);
        let coast = match case.options.water {
            Some(Side::Left | Side::Right) => open(&winding_shore(rng, edges)),
            _ => shell(&shapes::star(rng)),
        };
        case.request.coast = figure(vec![coast]);
        let patrol = case.solve().unwrap().patrol;
        let shown = case.request.clone().patrolled_coastline(&patrol.plan, &patrol.blind_spots).unwrap();
        assert_eq!(shown.mainland, case.request.clone().coastline(case.options.water).unwrap().mainland, "{case}");
    });
}

#[test]
fn a_patrol_leaves_the_tracing_that_calls_of_their_own_would_give() {
    for_seeds(60, |rng| {
        let mut case = Case::parse("range 30; sight 2");
        case.options.standoff = rng.bool().then_some(0.3);
        case.options.water = [None, Some(Side::Inside), Some(Side::Left), Some(Side::Right)][rng.usize(..4)];
        let coast = match case.options.water {
            Some(Side::Left | Side::Right) => open(&winding_shore(rng, 5)),
            _ => shell(&shapes::star(rng)),
        };
        // An islet, which the gap may tie on.
        let east = coast.coords.iter().copied().max_by(|a, b| a.x.total_cmp(&b.x)).unwrap();
        let islet = [xy(2.0, 0.0), xy(3.0, 1.0), xy(3.0, -1.0)].map(|corner| east + corner);
        case.request.coast = figure(vec![coast, shell(&islet)]);
        case.request.layers.gap = rng.bool().then_some(2.5);
        let bare = case.request.clone();
        let tracing = Arc::clone(case.request.tracing.insert(Arc::default()));
        case.solve().unwrap();

        let tracing = tracing.get().unwrap();
        let coastline = bare.clone().coastline(case.options.water).unwrap();
        assert_eq!(format!("{:?}", tracing.coastline), format!("{coastline:?}"), "{case}");
        let lines = case.options.standoff.map(|_| bare.flight_lines(&case.options).unwrap());
        assert_eq!(tracing.flight_lines, lines.unwrap_or_default(), "{case}");
    });
}

#[test]
fn a_survey_has_the_whole_lake_although_the_standoff_parts_it() {
    let case = Case::parse(
        "geometry POLYGON((0 0,100 0,100 40,160 40,160 0,260 0,260 100,160 100,160 60,140 60,140 120,190 120,190 200,
         70 200,70 120,120 120,120 60,100 60,100 100,0 100,0 0),(40 40,50 40,50 50,40 40))",
    );
    let mut options = SurveyOptions::new(length(200.0), length(30.0));
    (options.patrol.water, options.patrol.standoff, options.spacing) =
        (Some(Side::Inside), Some(15.0), Some(length(400.0)));
    let survey = case.request.clone().survey(&options, None, &mut Vec::new()).unwrap();
    let coastline = survey.coastline();
    assert_eq!((survey.shores.len(), coastline.mainland, coastline.outlines.ties.len()), (4, Mainland::RoundLakes, 0));
    assert_eq!(coastline.outlines.shores.len(), 2);
    for (ring, given) in coastline.outlines.shores.iter().zip(&case.request.coast.strokes) {
        assert!((shapes::perimeter(ring) - shapes::perimeter(&given.coords)).abs() < 1e-9);
    }
}
