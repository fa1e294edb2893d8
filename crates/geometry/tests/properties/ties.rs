//! Scenes in which lengths tie: rows of equal things, and ranges at which a lap only just closes.

use crate::{ask, coords, figure, island, length, shell, xy};
use minstation_geometry::{Budget, Ground, Plan, Question, Request, Stroke};

fn rectangle(west: i32, south: i32, east: i32, north: i32) -> Stroke {
    shell(&coords(&[(west, south), (west, north), (east, north), (east, south)]))
}

fn square_beside(zone: Stroke) -> Request {
    let mut request = Request::new(figure(vec![rectangle(0, 0, 1000, 1000)]), Ground::Plane);
    request.layers.obstacles = Some(figure(vec![zone]));
    request
}

fn least_range(request: &Request, stations: i64, epsilon: f64) -> Plan {
    let (budget, epsilon) = (Budget::new("stations", stations).unwrap(), Some(length(epsilon)));
    ask(request, Question::LeastRange { budget, epsilon }).unwrap()
}

#[test]
fn the_least_range_is_proved_where_a_single_start_closes() {
    // One leg d goes round the zone, from a north of it to a south: d = 200 + 2 √(300² + a²), and 4 d = 3800 - 2 a.
    let offset = 64_000_f64.sqrt() - 100.0;
    let expected = (3800.0 - 2.0 * offset) / 4.0;
    assert!((expected - 200.0 - 2.0 * offset.hypot(300.0)).abs() < 1e-9);
    for epsilon in [1e-2, 1e-4, 1e-7] {
        let plan = least_range(&square_beside(rectangle(900, 400, 1300, 600)), 5, epsilon);
        assert!(plan.optimal && (-1e-9..=epsilon).contains(&(plan.range - expected)), "{}", plan.range);
    }
}

#[test]
fn the_least_range_may_be_the_way_round_a_zone() {
    let plan = least_range(&square_beside(rectangle(900, 0, 1300, 200)), 6, 1e-6);
    assert!(plan.optimal && (plan.range - 800.0).abs() <= 1e-6, "{}", plan.range);
}

#[test]
fn a_convex_shore_is_shared_evenly_by_every_budget() {
    let triangle = island(&coords(&[(0, 0), (0, 3), (4, 0)]));
    let rows = triangle.clone().tradeoff(Budget::new("stations", 10_000).unwrap(), None, &mut Vec::new()).unwrap();
    assert_eq!(rows, (1..=10_000).map(|stations| (stations, 12.0 / stations as f64)).collect::<Vec<_>>());
    assert_eq!(least_range(&triangle, 1000, 1e-9).legs.len(), 1000);
}

#[test]
fn a_long_row_of_equal_bays_takes_as_many_lookouts_for_each_as_a_short_one() {
    for groynes in [5, 300] {
        let row = (0..groynes).map(|index| rectangle(100 * index, -1, 100 * index + 20, 200));
        let coast = figure(row.chain([rectangle(0, -100, 100 * groynes, 0)]).collect());
        let lookouts = Request::new(coast, Ground::Plane).lookouts(length(30.0), None, &mut Vec::new()).unwrap();
        assert_eq!(lookouts.len() as i32, 2 * groynes - 1);
    }
}

#[test]
fn slanted_strips_are_tied_to_their_neighbours_and_hide_what_lies_inside_them() {
    let strips = (0..300).flat_map(|index| {
        let moved = |corners: &[(i32, i32)]| {
            coords(corners).into_iter().map(|at| at + xy(f64::from(100 * index), 0.0)).collect::<Vec<_>>()
        };
        let strip = moved(&[(0, 0), (1_000_000, 1_000_000), (1_000_020, 1_000_000), (20, 0)]);
        [shell(&strip), shell(&moved(&[(500_005, 500_000), (500_008, 500_001), (500_010, 500_000)]))]
    });
    let mut request = Request::new(figure(strips.collect()), Ground::Plane);
    assert_eq!(request.clone().shores(&mut Vec::new()).unwrap().len(), 300);
    request.layers.gap = Some(100.0);
    let outlines = request.outlines(&mut Vec::new()).unwrap();
    assert_eq!((outlines.shores.len(), outlines.ties.len()), (1, 299));
    assert!(outlines.ties.iter().all(|[a, b]| ((a.x - b.x).hypot(a.y - b.y) - 80.0 / 2_f64.sqrt()).abs() < 1e-6));
}
