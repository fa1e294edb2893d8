//! Surveys of random hilly islands. Every path that a choice could fly is profiled afresh, and its rays are walked.

use super::*;
use crate::link::walk::clearance;
use crate::terrain::EARTH;
use crate::terrain::grids::{Grids, upright};
use crate::{OnlyWgs84, WGS84, lost_link, profile, random};
use minstation_geometry::metric::Metric;
use minstation_geometry::{ErrorKind, Figure, Ground, Length, LimitedBy, Role, Stroke};
use std::f64::consts::TAU;

const RANGE: f64 = 4000.0;
const CLIMB: f64 = 5.0;
const RADIO: Radio = Radio { radius: Some(1500.0), mast: 5.0, frequency: 2.4 };
const CENTRE: Coord = Coord { x: 0.02, y: 0.0 };

/// An island with three capes, and ground that rises from its shore.
fn island(seed: u64) -> (Request, Grids) {
    let mut next = random(seed);
    let phase = TAU * next();
    let shore = |angle: f64| 0.01 + 0.003 * (3.0 * angle + phase).sin();
    let vertex = |step: i32| {
        let angle = TAU * f64::from(step % 30) / 30.0;
        CENTRE + Coord { x: angle.cos(), y: angle.sin() } * shore(angle)
    };
    let ring = Stroke { role: Role::Shell, coords: (0..=30).map(vertex).collect() };
    let coast = Figure { srid: WGS84, strokes: vec![ring], ..Figure::default() };
    let tile = upright((0.0, 0.02), 80, 0.0005);
    let slope = 20_000.0 + 50_000.0 * next();
    let mut ground = Grids::default();
    ground.add_by_cell(tile, |column, row| {
        let Coord { x, y } = tile.place(column as f64 + 0.5, row as f64 + 0.5) - CENTRE;
        (slope * (shore(y.atan2(x)) - x.hypot(y)) * (0.9 + 0.2 * next())).max(0.0)
    });
    (Request::new(coast, Ground::Spheroid(EARTH)), ground)
}

fn survey(request: &Request, ground: &mut Grids, radio: Option<f64>) -> Result<(Survey, Shortfalls)> {
    let length = |metres: f64| Length::new("length", metres).unwrap();
    let mut options = SurveyOptions::new(length(RANGE), length(200.0));
    options.spacing = Some(length(2000.0));
    options.radio = radio.map(length);
    options.patrol.standoff = Some(50.0);
    let flight = Overflight { climb: Some(CLIMB), ..Overflight::default() };
    flight.survey(request.clone(), (&options, None), &OnlyWgs84, ground, &mut Vec::new())
}

/// Each sortie, and each of its early turns.
fn paths(survey: &Survey) -> Vec<Vec<Coord>> {
    let sorties = survey.reaches.iter().flat_map(|reach| &reach.sorties);
    sorties.flat_map(|own| own.early_turns.iter().map(|turn| own.path_of(turn)).chain([own.path.clone()])).collect()
}

#[test]
fn every_sortie_and_early_turn_keeps_its_link_and_fits_its_range() {
    let mut limits = Vec::new();
    for seed in 0..4 {
        let (request, mut ground) = island(seed);
        let (survey, shortfalls) = survey(&request, &mut ground.tiled(25), RADIO.radius).unwrap();
        assert_eq!(shortfalls, Shortfalls::default(), "seed {seed}");
        limits.extend(survey.reaches.iter().flat_map(|reach| reach.limited_by.clone()));
        let mut next = random(seed);
        for path in paths(&survey) {
            let flown = profile(&path, WGS84, &OnlyWgs84, &mut ground, Clearance::default()).unwrap();
            assert!(EARTH.length(&path) + CLIMB * flown.climb <= RANGE + 1e-6, "seed {seed}");
            // A mission may stray by its tolerance.
            let lower: Vec<f64> = flown.heights.iter().map(|height| height - 1.0).collect();
            let lost = lost_link(&flown.path, &lower, WGS84, &OnlyWgs84, &mut ground, RADIO, 0.0).unwrap();
            assert_eq!(lost.length, 0.0, "seed {seed}");
            for _ in 0..6 {
                let fix = flown.trace[(next() * flown.trace.len() as f64) as usize];
                let spare = clearance(&ground, EARTH.point(path[0]), (fix.point, fix.height), RADIO, 3.0);
                assert!(spare > 0.0, "seed {seed}: {spare}");
            }
        }
    }
    assert!(limits.contains(&LimitedBy::Radio), "{limits:?}");
}

#[test]
fn the_climb_takes_no_more_range_than_it_must() {
    let (request, mut ground) = island(1);
    let (survey, _) = survey(&request, &mut ground, None).unwrap();
    let spent = |path: &Vec<Coord>| {
        EARTH.length(path) + CLIMB * profile(path, WGS84, &OnlyWgs84, &mut ground, Clearance::default()).unwrap().climb
    };
    let most = paths(&survey).iter().map(spent).fold(0.0, f64::max);
    assert!((0.995 * RANGE..=RANGE + 1e-6).contains(&most), "{most}");
}

#[test]
fn no_sortie_passes_a_void_or_leaves_the_tiles_on_high_ground() {
    let (request, mut holed) = island(2);
    // On a plateau the shore has ground all round it.
    holed.heights[0].iter_mut().for_each(|height| *height = 80.0);
    let mut cut = holed.tiled(40);
    cut.tiles[0].rows = 0;
    (0..40).for_each(|column| holed.heights[0][40 * 80 + column + 2] = f64::NAN);
    for (mut ground, is_void) in [(holed, true), (cut, false)] {
        let (survey, shortfalls) = survey(&request, &mut ground, None).unwrap();
        assert_eq!(shortfalls.gap.map(|gap| matches!(gap, Gap::Void(_))), Some(is_void));
        assert!(survey.reaches.iter().any(|reach| reach.limited_by.contains(&LimitedBy::Obstacle)));
        assert!(!paths(&survey).is_empty());
        for path in paths(&survey) {
            assert_eq!(profile(&path, WGS84, &OnlyWgs84, &mut ground, Clearance::default()).unwrap().gap, None);
        }
    }
}

#[test]
fn terrain_of_another_place_is_refused() {
    let (request, mut ground) = island(0);
    ground.tiles[0].corner.x += 1.0;
    let error = survey(&request, &mut ground, RADIO.radius).unwrap_err();
    assert_eq!((error.kind, error.message.contains("outside the raster")), (ErrorKind::Invalid, true));
}
