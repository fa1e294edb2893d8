//! What a site reaches across the water.

use super::*;
use std::cell::RefCell;

/// A site at the origin, on a mainland that lies south of it, and square islets by their south-west corners.
fn off_a_mainland(islets: &[(f64, f64)], range: f64, sight: f64, sorties: i64) -> Scene {
    let mut coast = rectangle(-9000.0, -9000.0, 9000.0, 0.0);
    coast.strokes.extend(islets.iter().flat_map(|&(x, y)| rectangle(x, y, x + 200.0, y + 200.0).strokes));
    Scene::new(coast, range, sight, &[(0.0, 0.0)]).with(|scene| scene.options.sorties = Some(sorties))
}

/// Which of these points of the shore does the first site watch?
fn watches<const N: usize>(survey: &Survey, points: [(f64, f64); N]) -> [bool; N] {
    let reach = survey.reaches[0].runs();
    points.map(|point| {
        let figure = Figure { points: vec![point.into()], ..Figure::default() };
        let at = survey.measure().locate(&figure, "point", &Limits::DEFAULT).unwrap().points[0];
        reach.iter().any(|run| run.shore == at.shore && (run.from..=run.to).contains(&at.from))
    })
}

fn length_for(survey: &Survey, reason: Reason) -> f64 {
    survey.causes.iter().filter(|cause| cause.0 == reason).map(|cause| cause.1.length()).sum()
}

#[test]
fn the_own_shore_comes_first_and_a_third_sortie_goes_to_the_islet() {
    let points = [(-1500.0, 0.0), (1500.0, 0.0), (100.0, 1000.0)];
    let [two, three] = [2, 3].map(|sorties| off_a_mainland(&[(0.0, 800.0)], 3000.0, 50.0, sorties).survey());
    assert_eq!([watches(&two, points), watches(&three, points)], [[true, true, false], [true; 3]]);
    assert_eq!(two.reaches[0].limited_by, [LimitedBy::Range, LimitedBy::Sorties]);
    assert_eq!(three.reaches[0].limited_by, [LimitedBy::Range]);
}

#[test]
fn one_sortie_takes_in_a_row_of_islets() {
    let row = [-700.0, -300.0, 100.0, 500.0];
    let survey = off_a_mainland(&row.map(|x| (x, 600.0)), 8000.0, 120.0, 3).survey();
    assert_eq!(watches(&survey, row.map(|x| (x + 100.0, 800.0))), [true; 4]);
}

#[test]
fn the_far_side_of_a_fjord_is_watched() {
    let banks = [(0.0, 0.0), (0.0, 9000.0), (400.0, 9000.0), (400.0, 200.0), (600.0, 200.0), (600.0, 9000.0)];
    let coast = figure(Role::Shell, &[&banks[..], &[(1000.0, 9000.0), (1000.0, 0.0)]].concat());
    let survey =
        Scene::new(coast, 3000.0, 50.0, &[(400.0, 6000.0)]).with(|scene| scene.options.sorties = Some(4)).survey();
    assert_eq!(watches(&survey, [(400.0, 7500.0), (600.0, 4700.0), (600.0, 6000.0), (600.0, 7300.0)]), [true; 4]);
}

#[test]
fn an_approach_goes_on_where_an_islet_closes_the_water_before_a_site() {
    let scene = off_a_mainland(&[(-50.0, 150.0)], 3000.0, 300.0, 2);
    let survey = scene.with(|scene| scene.options.patrol.standoff = Some(100.0)).survey();
    let foot = survey.reaches[0].sorties[0].path[1];
    assert!((-140.0..-130.0).contains(&foot.x) && (100.0..102.0).contains(&foot.y), "{foot:?}");
}

#[test]
fn an_islet_beyond_the_radio_or_too_far_to_respond_says_so() {
    let scene = || off_a_mainland(&[(0.0, 1200.0)], 9000.0, 50.0, 4);
    let radius = scene().with(|scene| scene.options.radio = Length::new("radio", 1000.0).ok());
    let timed = scene().with(|scene| {
        scene.options.tender.airspeed = Airspeed::new(10.0).ok();
        scene.options.respond_within = Some(Duration::from_secs(100));
    });
    for (scene, limit, reason) in
        [(radius, LimitedBy::Radio, Reason::Radio), (timed, LimitedBy::Response, Reason::Response)]
    {
        let survey = scene.survey();
        let islet = survey.shores.iter().position(|shore| shore.coords[0].y > 0.0).unwrap();
        let runs = &survey.causes.iter().find(|cause| cause.0 == reason).unwrap().1;
        assert!(runs.iter().any(|run| run == Run::on(islet, [0.0, 800.0])), "{runs:?}");
        assert_eq!(survey.reaches[0].limited_by, [limit]);
    }
}

#[test]
fn a_long_strait_that_the_standoffs_close_is_blind_for_that() {
    let mut coast = rectangle(-9000.0, -9000.0, 9000.0, 0.0);
    coast.strokes.extend(rectangle(500.0, 150.0, 2500.0, 1000.0).strokes);
    let survey = Scene::new(coast, 9000.0, 200.0, &[(0.0, 0.0)])
        .with(|scene| scene.options.patrol.standoff = Some(100.0))
        .survey();
    assert!((3000.0..4000.0).contains(&length_for(&survey, Reason::Standoff)), "{:?}", survey.causes);
}

#[test]
fn no_sortie_cuts_behind_an_open_line() {
    let peninsula = figure(Role::Line, &[(0.0, 0.0), (0.0, 1000.0), (100.0, 1000.0), (100.0, 0.0)]);
    let scene = Scene::new(peninsula, 2500.0, 20.0, &[(0.0, 0.0)]).with(|scene| {
        scene.options.patrol.water = Some(Side::Left);
        scene.options.sorties = Some(4);
    });
    assert_eq!(watches(&scene.survey(), [(0.0, 900.0), (100.0, 100.0)]), [true, false]);
}

#[test]
fn docks_on_a_lake_watch_its_island_and_its_far_side() {
    let mut lake = rectangle(0.0, 0.0, 9000.0, 1000.0);
    lake.strokes.push(Stroke { role: Role::Hole, ..rectangle(4400.0, 400.0, 4600.0, 600.0).strokes.remove(0) });
    for standoff in [None, Some(30.0)] {
        let scene = Scene::new(lake.clone(), 4000.0, 100.0, &[(4500.0, 0.0)]).with(|scene| {
            scene.options.patrol.water = Some(Side::Inside);
            scene.options.patrol.standoff = standoff;
            scene.options.sorties = Some(4);
        });
        let survey = scene.survey();
        assert_eq!(watches(&survey, [(2700.0, 0.0), (6300.0, 0.0), (4500.0, 600.0), (4500.0, 1000.0)]), [true; 4]);
        let mut corners = survey.reaches[0].sorties.iter().flat_map(|sortie| &sortie.path);
        assert!(corners.all(|corner| (0.0..=1000.0).contains(&corner.y)));
    }
}

/// Forbids the water north-west of the site, charges each sortie some air, and keeps the paths that it has passed.
#[derive(Default)]
struct Hill(RefCell<Vec<Vec<Coord>>>);

impl SiteRules for Hill {
    fn rule_for(&self, _: i32, _: Coord) -> Result<Box<dyn SortieRule + '_>> {
        Ok(Box::new(self))
    }
}

impl SortieRule for &Hill {
    fn judge(&mut self, path: &[Coord]) -> Result<Verdict> {
        if path.iter().any(|corner| corner.x < -100.0 && corner.y > 100.0) {
            return Ok(Verdict::Forbidden(LimitedBy::Radio));
        }
        self.0.borrow_mut().push(path.to_vec());
        Ok(Verdict::Allowed { extra_air: 500.0 })
    }
}

#[test]
fn every_sortie_and_early_turn_has_passed_the_rule_of_its_host() {
    let Scene { request, options, plots } = off_a_mainland(&[(-500.0, 300.0), (400.0, 600.0)], 3500.0, 100.0, 4);
    let hill = Hill::default();
    let survey = request.survey_with_rules(&options, Some(&plots), &hill, &mut Vec::new()).unwrap();
    for sortie in &survey.reaches[0].sorties {
        for path in sortie.early_turns.iter().map(|turn| sortie.path_of(turn)).chain([sortie.path.clone()]) {
            assert!(hill.0.borrow().contains(&path) && survey.measure().length_of(&path) <= 3000.0, "{path:?}");
        }
    }
    assert_eq!(watches(&survey, [(-400.0, 500.0), (500.0, 800.0)]), [false, true]);
    assert!(survey.reaches[0].limited_by.contains(&LimitedBy::Radio));
}
