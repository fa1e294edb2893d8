//! Tiles in longitude and latitude give the plan of their union.

use crate::spheroid::EARTH;
use crate::{coords, fewest, figure, for_seeds, open, shell, xy};
use minstation_geometry::metric::{Metric, Spheroid};
use minstation_geometry::{Coord, Ground, Notice, Request, Stroke};

fn tile([west, south, east, north]: [f64; 4]) -> Vec<Coord> {
    vec![xy(west, south), xy(west, north), xy(east, north), xy(east, south)]
}

fn on_earth(rings: &[Vec<Coord>]) -> Request {
    Request::new(figure(rings.iter().map(|ring| shell(ring)).collect()), EARTH)
}

fn shores(request: Request) -> Vec<Vec<Coord>> {
    request.shores(&mut Vec::new()).unwrap()
}

fn assert_same_shores(one: Request, other: Request) {
    let (one, other) = (shores(one), shores(other));
    assert_eq!(one.len(), other.len(), "{one:?} against {other:?}");
    let has = |ring: &[Coord], vertex: Coord| ring.iter().any(|&own| Spheroid::WGS84.length(&[own, vertex]) < 1e-5);
    for (one, other) in one.iter().zip(&other) {
        let is_same = one.iter().all(|&vertex| has(other, vertex)) && other.iter().all(|&vertex| has(one, vertex));
        assert!(is_same && one.len() == other.len(), "{one:?} against {other:?}");
    }
}

#[test]
fn tiles_that_meet_along_a_parallel_are_one_island() {
    let plan = fewest(&on_earth(&[tile([0.0, 60.0, 0.2, 60.1]), tile([0.05, 59.9, 0.15, 60.0])]), 2000.0).unwrap();
    assert_eq!((plan.hulls().len(), plan.legs.len()), (1, 33));
}

#[test]
fn tiles_anywhere_have_the_shores_of_their_union_in_the_plane() {
    for_seeds(3000, |rng| {
        let step = [1.0 / 1024.0, 0.125, 1.0, 8.0][rng.usize(..4)];
        let west = [-3.0 * step, 20.0, 180.0 - 3.0 * step, 180.0, 360.0 - 7.0 * step][rng.usize(..5)];
        let south = [-90.0, -3.0 * step, 30.0, 90.0 - 6.0 * step][rng.usize(..4)];
        let mut span = || {
            let first = rng.u8(..6);
            [first, rng.u8(first + 1..7)].map(|line| f64::from(line) * step)
        };
        let tiles: Vec<Vec<Coord>> = (0..4)
            .map(|_| (span(), span()))
            .map(|(x, y)| tile([west + x[0], south + y[0], west + x[1], south + y[1]]))
            .collect();
        let union = shores(Request { ground: Ground::Plane, ..on_earth(&tiles) });
        let expected: Vec<Vec<Coord>> =
            union.iter().flat_map(|ring| shores(on_earth(std::slice::from_ref(ring)))).collect();
        // Parts that are apart in degrees may still meet at a pole, or as arcs.
        if shores(on_earth(&expected)).len() < union.len() {
            return crate::skip();
        }
        let mut respell = |&Coord { x, y }: &Coord| xy(if x >= 180.0 && rng.bool() { x - 360.0 } else { x }, y);
        let tiles: Vec<Vec<Coord>> = tiles.iter().map(|tile| tile.iter().map(&mut respell).collect()).collect();
        assert_same_shores(on_earth(&tiles), on_earth(&expected));
    });
}

#[test]
fn an_inner_edge_does_not_swing_out_past_the_shore() {
    let north: Vec<Coord> = (0..=20).map(|step| xy(f64::from(step), 60.1)).collect();
    let tiles = [tile([0.0, 50.0, 20.0, 60.0]), [&north[..], &coords(&[(20, 60), (0, 60)])].concat()];
    let union = [&north[..], &coords(&[(20, 60), (20, 50), (0, 50), (0, 60)])].concat();
    assert_eq!(fewest(&on_earth(&tiles), 5e4), fewest(&on_earth(&[union]), 5e4));
}

#[test]
fn a_part_inside_another_as_drawn_is_dropped() {
    let cap = coords(&[(0, -70), (90, -70), (180, -70), (-90, -70)]);
    let wedge = coords(&[(150, 70), (-150, 70), (0, 90)]);
    for (outer, inner, beside) in [
        (tile([0.0, 60.0, 40.0, 70.0]), [19.0, 60.1, 21.0, 60.2], [19.0, 59.8, 21.0, 59.9]),
        (cap, [-136.0, -70.3, -134.0, -70.2], [-136.0, -69.3, -134.0, -69.2]),
        (wedge, [-179.0, 70.1, -178.0, 70.2], [10.0, 80.0, 11.0, 81.0]),
    ] {
        assert_same_shores(on_earth(&[tile(inner), outer.clone()]), on_earth(std::slice::from_ref(&outer)));
        assert_eq!(shores(on_earth(&[tile(beside), outer])).len(), 2);
    }
}

#[test]
fn tiles_round_a_pole_give_the_ring_round_it() {
    for sign in [1.0, -1.0] {
        let latitude = |sector: i32| sign * f64::from(70 + (sector & 1));
        let sector = |index: i32, inner: f64| {
            tile([30.0 * f64::from(index), latitude(index), 30.0 * f64::from(index + 1), sign * inner])
        };
        let corners = |index: i32| [index, index + 1].map(|side| xy(30.0 * f64::from(side), latitude(index)));
        let ring = on_earth(&[(-6..6).flat_map(corners).collect()]);
        let to_the_pole: Vec<_> = (-6..6).map(|index| sector(index, 90.0)).collect();
        assert_same_shores(on_earth(&to_the_pole), ring.clone());
        let halves = [-180.0, 0.0].map(|west| tile([west, sign * 80.0, west + 180.0, sign * 90.0]));
        let round_halves: Vec<_> = (-6..6).map(|index| sector(index, 80.0)).chain(halves).collect();
        assert_same_shores(on_earth(&round_halves), ring);
    }
}

#[test]
fn a_line_that_ends_on_a_parallel_is_a_jetty() {
    let strokes: Vec<Stroke> = vec![shell(&tile([0.0, 60.0, 2.0, 61.0])), open(&coords(&[(1, 59), (1, 60)]))];
    let jetty = coords(&[(0, 60), (0, 61), (2, 61), (2, 60), (1, 60), (1, 59), (1, 60)]);
    assert_same_shores(Request::new(figure(strokes), EARTH), on_earth(&[jetty]));
}

#[test]
fn a_tile_that_crosses_itself_is_still_reported() {
    let mut notices = Vec::new();
    on_earth(&[coords(&[(0, 0), (4, 4), (4, 0), (0, 4)]), tile([4.0, 0.0, 5.0, 4.0])]).shores(&mut notices).unwrap();
    assert_eq!(notices, [Notice::Crossing(xy(2.0, 2.0))]);
}

#[test]
fn a_tile_that_touches_an_earlier_one_inside_it_at_a_pole_takes_its_place() {
    let [inner, apart, outer] = [[10.0, 82.0, 20.0, 90.0], [0.0, 42.0, 30.0, 50.0], [0.0, 66.0, 40.0, 90.0]].map(tile);
    assert_same_shores(on_earth(&[inner, apart.clone(), outer.clone()]), on_earth(&[outer, apart]));
}
