//! What a plan leaves out, or may have misread, is said.

use crate::spheroid::EARTH;
use crate::{coords, figure, island, length, open, points, shell, xy};
use minstation_geometry::{Budget, Ground, Notice, Question, Request, Side};
use minstation_judge::plane::distance;

fn square() -> Request {
    island(&coords(&[(0, 0), (0, 10), (10, 10), (10, 0)]))
}

fn notices(request: &Request, question: Question) -> Vec<Notice> {
    let mut notices = Vec::new();
    request.clone().plan(&question, &mut notices).unwrap();
    notices
}

fn lap() -> Question {
    Question::Fewest { range: length(30.0) }
}

fn section(start: (i32, i32), finish: (i32, i32)) -> Question {
    let [start, finish] = [start, finish].map(|end| Some(points(&coords(&[end]))));
    Question::Section { range: length(30.0), start, finish, water: None }
}

#[test]
fn every_question_tells_of_covered_shore_once() {
    let mut request = square();
    request.layers.obstacles = Some(figure(vec![shell(&coords(&[(3, 9), (3, 12), (7, 12), (7, 9)]))]));
    let [start, finish] = [(0, 0), (10, 0)].map(|end| points(&coords(&[end])));
    for question in [
        lap(),
        section((0, 0), (10, 0)),
        Question::LeastRange { budget: Budget::new("stations", 3).unwrap(), epsilon: None },
        Question::Approx { range: length(30.0), epsilon: None, start: None },
        Question::Route { stations: start.clone() },
        Question::Path { start, finish },
    ] {
        let said = notices(&request, question);
        let [notice @ Notice::CoveredShore(..)] = &said[..] else { panic!("{said:?}") };
        assert!(notice.message().contains("a length of 4 of the shore, first at POINT(3 10)"), "{notice:?}");
    }
    assert_eq!(notices(&request, section((10, 10), (0, 0))), []);
}

#[test]
fn a_pier_a_tie_and_the_island_itself_cover_no_shore() {
    let mut request = square();
    request.coast.strokes.push(shell(&coords(&[(12, 0), (12, 2), (14, 0)])));
    request.layers.gap = Some(3.0);
    let obstacles = [&request.coast.strokes[..], &[open(&coords(&[(5, 10), (5, 12)]))]].concat();
    request.layers.obstacles = Some(figure(obstacles));
    assert_eq!(notices(&request, lap()), []);
}

#[test]
fn an_island_inside_a_closed_line_is_pointed_out() {
    let mut request = square();
    request.layers.obstacles = Some(figure(vec![open(&coords(&[(-5, -5), (-5, 30), (30, -5), (-5, -5)]))]));
    assert_eq!(notices(&request, lap()), [Notice::InsideClosedLine(xy(0.0, 0.0))]);
    request.layers.obstacles = Some(figure(vec![open(&request.coast.strokes[0].coords)]));
    assert_eq!(notices(&request, lap()), []);
}

#[test]
fn a_section_over_nine_tenths_of_the_shore_is_pointed_out() {
    assert!(matches!(notices(&square(), section((6, 10), (4, 10)))[..], [Notice::LongWayRound(share)] if share > 0.94));
    assert_eq!([section((4, 10), (6, 10)), section((8, 10), (3, 10))].map(|ends| notices(&square(), ends)), [[], []]);
}

#[test]
fn an_open_line_that_crosses_itself_is_pointed_out() {
    let line = coords(&[(0, 0), (6, 0), (6, 4), (4, 4), (4, -1), (10, -1), (12, -1)]);
    for (ground, range) in [(Ground::Plane, 5.0), (EARTH, 5e5)] {
        for strokes in [vec![open(&line)], vec![open(&line[..6]), open(&line[5..])]] {
            let question =
                Question::Section { range: length(range), start: None, finish: None, water: Some(Side::Right) };
            let said = notices(&Request::new(figure(strokes), ground), question);
            assert!(
                matches!(&said[..], &[Notice::LineCrossing(point)] if distance(point, xy(4.0, 0.0)) < 1e-9),
                "{said:?}"
            );
        }
    }
}
