//! What one site reaches under each limit.

use super::*;
use LimitedBy::*;

/// The first site's reach is `length` long, less what the search and the view may give up.
#[track_caller]
fn assert_reach(scene: Scene, length: f64, sorties: usize, limited_by: &[LimitedBy]) {
    let survey = scene.survey();
    let reach = &survey.reaches[0];
    let found = reach.runs().length();
    assert!((length - 0.1 * survey.sight..=length + 1e-6).contains(&found), "{found}, not {length}");
    assert_eq!((reach.sorties.len(), &reach.limited_by[..]), (sorties, limited_by));
}

fn wind(speed: f64, from: f64) -> Wind {
    Wind::new(Airspeed::new(10.0).unwrap(), Some(speed), Some(from), ["speed", "from"]).unwrap()
}

#[test]
fn a_site_flies_half_its_range_each_way_or_to_the_end_of_the_line() {
    assert_reach(Scene::line(&[5000.0]), 3200.0, 2, &[Range]);
    assert_reach(Scene::line(&[500.0]), 2100.0, 2, &[Range]);
    assert_reach(Scene::line(&[0.0]), 1600.0, 1, &[Range]);
}

#[test]
fn a_wind_along_the_shore_is_the_worst_of_all_sides() {
    // There and back in half the airspeed takes 4/3 as much air.
    let along = Scene::line(&[5000.0]).with(|scene| scene.options.tender.winds = vec![wind(5.0, 90.0)]);
    assert_reach(along, 2450.0, 2, &[Range]);
    let winds = Wind::from_any_side(Airspeed::new(10.0).unwrap(), Some(5.0), "speed").unwrap();
    assert_reach(Scene::line(&[5000.0]).with(|scene| scene.options.tender.winds = winds), 2450.0, 2, &[Range]);
}

#[test]
fn a_sortie_stays_in_its_radius_and_its_area() {
    let radius = Scene::line(&[5000.0]).with(|scene| scene.options.radio = Length::new("radio", 800.0).ok());
    assert_reach(radius, 1800.0, 2, &[Radio]);
    let area =
        Scene::line(&[5000.0]).with(|scene| scene.plots[0].link = Some(rectangle(4600.0, -900.0, 9000.0, 900.0)));
    assert_reach(area, 2100.0, 2, &[Radio, Range]);
}

#[test]
fn a_sortie_comes_back_along_its_track_if_only_that_keeps_the_link() {
    let bay = figure(Role::Line, &[(0.0, 1000.0), (0.0, 0.0), (1000.0, 0.0)]);
    let band = [(-99.0, 1099.0), (150.0, 1099.0), (150.0, 150.0), (1099.0, 150.0), (1099.0, -99.0), (-99.0, -99.0)];
    let scene = Scene::new(bay, 4100.0, 20.0, &[(0.0, 1000.0)]).with(|scene| {
        scene.options.patrol.water = Some(Side::Left);
        scene.plots[0].link = Some(figure(Role::Shell, &band));
    });
    let survey = scene.survey();
    let path = &survey.reaches[0].sorties[0].path;
    assert!(path.iter().eq(path.iter().rev()) && survey.reaches[0].runs().length() == 2000.0);
}

#[test]
fn a_round_has_as_many_sorties_as_watch_the_most_in_its_time() {
    assert_reach(Scene::line(&[5000.0]).timed(100, 600), 2200.0, 2, &[Revisit]);
    assert_reach(Scene::line(&[5000.0]).timed(400, 750), 1700.0, 1, &[Range, Revisit]);
    // The short way takes 1000 of 4000, and leaves the other its whole range.
    assert_reach(Scene::line(&[500.0]).timed(100, 620), 2100.0, 2, &[Range]);
}

#[test]
fn shore_counts_only_if_a_drone_gets_there_in_time() {
    let scene = Scene::line(&[5000.0]).with(|scene| {
        scene.options.tender.winds = vec![wind(5.0, 90.0)];
        scene.options.respond_within = Some(Duration::from_secs(60));
    });
    // Into the wind it makes 300. Downwind the calm is worse, at 600.
    assert_reach(scene, 900.0, 2, &[Response]);
}

#[test]
fn one_sortie_goes_round_a_small_island() {
    assert_reach(Scene::new(rectangle(0.0, 0.0, 1000.0, 1000.0), 4500.0, 100.0, &[(500.0, 950.0)]), 4000.0, 1, &[]);
    assert_reach(Scene::new(rectangle(0.0, 0.0, 1000.0, 1000.0), 4050.0, 100.0, &[(500.0, 950.0)]), 4000.0, 2, &[]);
}

#[test]
fn a_later_sortie_flies_straight_to_where_the_last_one_turned() {
    // Twenty piers of 200 m stand 50 m apart, so the shore is nine times as long as the way past it.
    let pier =
        |index: u8| [(0.0, 0.0), (0.0, 200.0), (1.0, 200.0), (1.0, 0.0)].map(|(x, y)| (50.0 * f64::from(index) + x, y));
    let corners: Vec<_> = (0..20).flat_map(pier).collect();
    let reach = |sorties: i64| {
        let scene = Scene::new(figure(Role::Line, &corners), 3000.0, 10.0, &[(0.0, 0.0)]).with(|scene| {
            scene.options.patrol.water = Some(Side::Left);
            scene.options.sorties = Some(sorties);
        });
        scene.survey().reaches.remove(0)
    };
    let [one, two, many] = [1, 2, 20].map(reach);
    assert_eq!(one.limited_by, [Range, Sorties]);
    assert!(two.runs().length() > 1.5 * one.runs().length());
    assert!(many.limited_by.is_empty() && many.sorties.len() < 10);
}

#[test]
fn a_site_that_can_do_nothing_says_why() {
    let scene = Scene::line(&[5000.0, 2000.0]).with(|scene| {
        scene.request.layers.obstacles = Some(rectangle(4900.0, -50.0, 5100.0, 5000.0));
        scene.plots.push(Plot::at(3, 0, (8000.0, -900.0).into()));
        scene.plots.push(Plot::at(4, 0, (4000.0, 0.0).into()));
    });
    let reaches = scene.survey().reaches;
    let found: Vec<_> = reaches.iter().map(|reach| (reach.sorties.len(), &reach.limited_by[..])).collect();
    assert_eq!(found, [(0, &[Obstacle][..]), (2, &[Range]), (0, &[Snap]), (2, &[Obstacle, Range])]);
}

#[test]
fn no_sortie_comes_within_the_standoff_of_another_island() {
    let mut coast = rectangle(0.0, 0.0, 1000.0, 1000.0);
    coast.strokes.extend(rectangle(400.0, 1150.0, 600.0, 1300.0).strokes);
    let survey = Scene::new(coast, 9000.0, 300.0, &[(0.0, 500.0)])
        .with(|scene| scene.options.patrol.standoff = Some(100.0))
        .survey();
    let top = survey.reaches[0].sorties.iter().flat_map(|sortie| &sortie.path).map(|at| at.y).fold(0.0, f64::max);
    assert!((1400.0..1403.0).contains(&top), "{top}");
}

#[test]
fn sites_stand_all_along_the_shore_unless_they_are_too_many() {
    let spaced =
        |spacing: f64| Scene::line(&[]).with(|scene| scene.options.spacing = Length::new("spacing", spacing).ok());
    let stations: Vec<_> =
        spaced(2500.0).survey().reaches.iter().map(|reach| (reach.subscript, reach.station.unwrap().x)).collect();
    assert_eq!(stations, [(1, 1250.0), (2, 3750.0), (3, 6250.0), (4, 8750.0)]);
    assert_eq!(spaced(1e-7).try_survey().unwrap_err().kind, ErrorKind::Limit);
}
