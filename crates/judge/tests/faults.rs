//! Each kind of fault, made by hand, is found. Its sound twin passes.

use minstation_geometry::metric::Spheroid;
use minstation_geometry::{Coord, Figure, Ground, Leg, Plan, Request, Role, Stroke};
use minstation_judge::judge_laps;

type Line<'a> = &'a [(i32, i32)];

const SQUARE: Line = &[(0, 0), (0, 8), (8, 8), (8, 0), (0, 0)];

/// Each case is tried in the plane, and near the equator, where a unit is about a metre.
const GROUNDS: [(Ground, f64); 2] = [(Ground::Plane, 1.0), (Ground::Spheroid(Spheroid::WGS84), 1e-5)];

#[derive(Clone, Copy, Default)]
struct Case<'a> {
    coast: &'a [Line<'a>],
    obstacles: &'a [Line<'a>],
    airspace: Option<&'a [Line<'a>]>,
    via: Line<'a>,
    gap: Option<f64>,
}

impl Case<'_> {
    fn request(&self, (ground, unit): (Ground, f64)) -> Request {
        let stroke = |line: &Line| {
            let role = if line.first() == line.last() { Role::Shell } else { Role::Line };
            Stroke { role, coords: coords(line, unit) }
        };
        let figure = |lines: &[Line]| Figure { strokes: lines.iter().map(stroke).collect(), ..Figure::default() };
        let mut request = Request::new(figure(self.coast), ground);
        request.layers.obstacles = Some(figure(self.obstacles));
        request.layers.airspace = self.airspace.map(figure);
        request.layers.via = Some(Figure { points: coords(self.via, unit), ..Figure::default() });
        request.layers.gap = self.gap;
        request
    }

    #[track_caller]
    fn passes(&self, paths: &[Line]) {
        for ground in GROUNDS {
            assert_eq!(judge_laps(&self.request(ground), &plan(paths, ground)), Ok(()));
        }
    }

    #[track_caller]
    fn fails(&self, paths: &[Line], fault: &str) {
        for ground in GROUNDS {
            let verdict = judge_laps(&self.request(ground), &plan(paths, ground));
            assert!(verdict.as_ref().is_err_and(|found| found.contains(fault)), "{verdict:?} on {ground:?}");
        }
    }
}

fn coords(line: Line, unit: f64) -> Vec<Coord> {
    line.iter().map(|&(x, y)| Coord { x: x.into(), y: y.into() } * unit).collect()
}

fn plan(paths: &[Line], (ground, unit): (Ground, f64)) -> Plan {
    let leg = |(index, path): (usize, &Line)| {
        let path = coords(path, unit);
        Leg { part: 1, seq: index + 1, station: path[0], length: minstation_judge::length(ground, &path), path }
    };
    Plan { legs: paths.iter().enumerate().map(leg).collect(), range: 99.0, ..Plan::default() }
}

fn square() -> Case<'static> {
    Case { coast: &[SQUARE], ..Case::default() }
}

#[test]
fn legs_are_joined_and_in_range() {
    square().passes(&[&SQUARE[..3], &SQUARE[2..]]);
    square().fails(&[&SQUARE[..2], &SQUARE[2..]], "does not reach");
    square().fails(&[&[(0, 0), (0, 60), (8, 8), (8, 0), (0, 0)]], "over range");
    let mut short = plan(&[SQUARE], GROUNDS[0]);
    short.legs[0].length -= 0.001;
    assert!(judge_laps(&square().request(GROUNDS[0]), &short).unwrap_err().contains("measures 32"));
}

#[test]
fn stations_stand_on_the_shore_and_not_on_ties() {
    square().fails(&[&[(-1, 0), (0, 8), (8, 8), (8, 0), (-1, 0)]], "off the shore");
    let pair = Case { coast: &[SQUARE, &[(12, 0), (16, 8), (16, 0), (12, 0)]], gap: Some(5.0), ..square() };
    pair.passes(&[&[(8, 0), (0, 0), (0, 8), (16, 8), (16, 0), (8, 0)]]);
    pair.fails(&[&[(10, 0), (0, 0), (0, 8), (16, 8), (16, 0), (10, 0)]], "on a tie");
    pair.fails(&[SQUARE], "open water");
    Case { gap: None, ..pair }.fails(&[SQUARE], "1 parts, not 2");
}

#[test]
fn the_lap_goes_once_clockwise_round_the_land() {
    square().fails(&[&[(0, 0), (0, 8), (8, 8), (0, 0)]], "open water");
    square().fails(&[&[(0, 0), (8, 0), (8, 8), (0, 8), (0, 0)]], "clockwise");
    square().fails(&[SQUARE, SQUARE], "clockwise");
    square().fails(&[&[(0, 0), (0, 8), (0, 0)]], "clockwise");
    let lines = Case { coast: &[&SQUARE[..3], &SQUARE[2..]], ..square() };
    lines.passes(&[SQUARE]);
    lines.fails(&[&[(0, 0), (0, 8), (8, 0), (0, 0)]], "open water");
}

#[test]
fn a_jetty_is_passed_round_its_tip() {
    let jetty = Case { coast: &[SQUARE, &[(4, 8), (4, 12)]], ..square() };
    jetty.passes(&[&[(0, 0), (0, 8), (4, 10), (4, 12), (4, 10), (8, 8), (8, 0), (0, 0)]]);
    jetty.fails(&[&[(0, 0), (0, 8), (4, 10), (4, 11), (8, 8), (8, 0), (0, 0)]], "open water");
    jetty.fails(&[SQUARE], "open water");
}

#[test]
fn no_obstacle_is_entered_and_no_wall_crossed() {
    let bulge: Line = &[(0, 0), (0, 8), (4, 12), (8, 8), (8, 0), (0, 0)];
    let with = |obstacles| Case { obstacles, ..square() };
    with(&[SQUARE, &[(0, 2), (0, 6)], &[(1, 9), (3, 11), (1, 11), (1, 9)]]).passes(&[bulge]);
    with(&[&[(1, 9), (3, 9), (3, 11), (1, 11), (1, 9)]]).fails(&[bulge], "open water");
    with(&[&[(1, 11), (3, 9)]]).fails(&[bulge], "open water");
    with(&[&[(0, 9), (1, 9), (3, 11), (3, 10)]]).fails(&[bulge], "open water");
    with(&[&[(-9, -9), (-9, 20), (20, 20), (20, -9), (-9, -9)]]).fails(&[bulge], "open water");
}

#[test]
fn no_flight_slips_between_things_that_touch() {
    let with = |obstacles| Case { obstacles, ..square() };
    with(&[&[(4, 9), (3, 10), (5, 10), (4, 9)]]).passes(&[SQUARE]);
    with(&[&[(4, 8), (3, 10), (5, 10), (4, 8)]]).fails(&[SQUARE], "open water");
    with(&[&[(2, 8), (4, 10), (6, 8), (2, 8)]]).fails(&[SQUARE], "open water");
    let bulge: Line = &[(0, 0), (0, 8), (4, 12), (8, 8), (8, 0), (0, 0)];
    with(&[&[(2, 10), (0, 12)], &[(2, 10), (3, 9)]]).fails(&[bulge], "open water");
}

#[test]
fn the_route_stays_in_the_airspace() {
    let within = |airspace| Case { airspace: Some(airspace), ..square() };
    const WEST: Line = &[(-2, -2), (-2, 10), (4, 10), (4, -2), (-2, -2)];
    within(&[WEST, &[(4, -2), (4, 10), (10, 10), (10, -2), (4, -2)]]).passes(&[SQUARE]);
    within(&[WEST, &[(5, -2), (5, 10), (10, 10), (10, -2), (5, -2)]]).fails(&[SQUARE], "open water");
    within(&[WEST, &[(4, -2), (4, 8), (10, 10), (10, -2), (4, -2)]]).fails(&[SQUARE], "open water");
    within(&[]).fails(&[SQUARE], "open water");
}

#[test]
fn via_points_are_touched() {
    let bay = Case { coast: &[&[(0, 0), (0, 8), (4, 4), (8, 8), (8, 0), (0, 0)]], via: &[(4, 4)], ..square() };
    bay.passes(bay.coast);
    bay.fails(&[SQUARE], "via point");
}

#[test]
fn a_coast_that_cannot_be_laid_flat_is_not_passed() {
    let (ground, far): (_, Line) = (GROUNDS[1].0, &[(170, 0), (170, 8), (178, 8), (170, 0)]);
    let request = Case { coast: &[SQUARE, far], ..Case::default() }.request((ground, 1.0));
    let range = minstation_geometry::Length::new("range", 1e6).unwrap();
    let plan = request.clone().plan(&minstation_geometry::Question::Fewest { range }, &mut Vec::new()).unwrap();
    assert!(judge_laps(&request, &plan).unwrap_err().contains("laid flat"));
}
