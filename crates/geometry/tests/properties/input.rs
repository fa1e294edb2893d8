//! Messy and extreme input.

use crate::{coords, fewest, figure, for_seeds, island, length, open, points, shapes, shell, xy};
use fastrand::Rng;
use minstation_geometry::{Coord, ErrorKind, Figure, Ground, Limits, Notice, Question, Request, ewkb};
use minstation_judge::plane::ring_edges;

/// On a small grid, just off it, or anywhere.
fn scribble(rng: &mut Rng, style: u8) -> Vec<Coord> {
    let count = rng.usize(1..14);
    let mut value = || match style {
        0 => f64::from(rng.u8(..6)),
        1 => f64::from(rng.u8(..6)) * 0.7 + (rng.f64() - 0.5) * 10_f64.powi(-rng.i32(11..17)),
        _ => 5.0 * rng.f64(),
    };
    (0..count).map(|_| xy(value(), value())).collect()
}

#[test]
fn any_scribble_gets_a_plan_that_encloses_it() {
    for_seeds(6000, |rng| {
        let style = rng.u8(..3);
        let rings: Vec<Vec<Coord>> = (0..rng.usize(1..4)).map(|_| scribble(rng, style)).collect();
        let range = 0.5 + 8.0 * rng.f64();
        let plan = fewest(&Request::new(figure(rings.iter().map(|ring| shell(ring)).collect()), Ground::Plane), range)
            .unwrap();
        assert!(plan.optimal && plan.longest_leg() <= range);
    });
}

/// The plan of a ring, and of the same ring given twice, which the sweep never sees.
fn assert_doubling_keeps_the_count(ring: &[Coord], range: f64) {
    let [once, twice] =
        [1, 2].map(|copies| fewest(&Request::new(figure(vec![shell(ring); copies]), Ground::Plane), range).unwrap());
    assert_eq!((once.legs.len(), once.optimal), (twice.legs.len(), true), "{ring:?} at {range}");
}

#[test]
fn every_small_grid_ring_gets_the_count_of_its_double() {
    // Every ring of up to six corners on a grid of three by three, from its least corner.
    for corners in 1..=6 {
        for code in 0..9_u32.pow(corners) {
            let cells: Vec<u32> = (0..corners).map(|corner| code / 9_u32.pow(corner) % 9).collect();
            let is_canonical = cells.iter().all(|&cell| cell >= cells[0])
                && cells.windows(2).all(|pair| pair[0] != pair[1])
                && cells.get(1) <= cells.last();
            if is_canonical {
                let ring: Vec<Coord> = cells.iter().map(|cell| xy((cell / 3).into(), (cell % 3).into())).collect();
                assert_doubling_keeps_the_count(&ring, [1.3, 2.0, 2.9][code as usize % 3]);
            }
        }
    }
}

#[test]
fn a_ring_that_touches_itself_gets_the_count_of_its_double() {
    for (ring, count) in [
        (&[(0, 0), (0, 4), (4, 4), (4, -4), (-4, -4), (0, 0), (0, -1), (1, 0)][..], 6),
        (&[(0, 0), (0, 4), (-1, 5), (9, 5), (9, -4), (-4, -4), (0, 0), (0, -1), (1, 0)], 9),
    ] {
        assert_eq!(fewest(&island(&coords(ring)), 5.0).unwrap().legs.len(), count);
    }
    for_seeds(6000, |rng| {
        let mut ring = shapes::on_grid(rng, 9);
        for _ in 0..rng.usize(1..3) {
            let (here, there) = (rng.usize(..ring.len()), rng.usize(..ring.len()));
            let mut nearby = || ring[here] + xy(rng.i8(-2..3).into(), rng.i8(-2..3).into());
            let (one, other) = (nearby(), nearby());
            let detour = match rng.u8(..4) {
                0 => vec![ring[there]],
                1 => vec![(ring[there] + ring[(there + 1) % ring.len()]) / 2.0],
                2 => vec![ring[here], one],
                _ => vec![ring[here], one, other],
            };
            ring.splice(here..here, detour);
        }
        assert_doubling_keeps_the_count(&ring, f64::from(rng.u8(4..24)) / 2.0);
    });
}

#[test]
fn direction_start_and_repeated_points_change_no_bit() {
    for_seeds(3000, |rng| {
        let style = rng.u8(..4);
        let ring = if style == 3 { shapes::polygon(rng) } else { scribble(rng, style) };
        let mut other: Vec<Coord> = ring.iter().flat_map(|&point| vec![point; rng.usize(1..3)]).collect();
        other.rotate_left(rng.usize(..ring.len()));
        if rng.bool() {
            other.reverse();
        }
        let (ground, range) = if rng.bool() {
            (Ground::Plane, 2.7)
        } else {
            (Ground::Spheroid(minstation_geometry::metric::Spheroid::WGS84), 3e5)
        };
        let [one, other] = [ring, other].map(|ring| fewest(&Request { ground, ..island(&ring) }, range).unwrap());
        assert_eq!(one, other);
    });
}

#[test]
fn pieces_lakes_and_rivers_change_nothing() {
    let square = coords(&[(0, 0), (0, 100), (100, 100), (100, 0)]);
    let mut strokes: Vec<_> = ring_edges(&square).map(|(a, b)| open(&[b, a])).collect();
    strokes.extend([shell(&coords(&[(10, 10), (20, 10), (20, 20)])), open(&coords(&[(50, 50), (60, 70)]))]);
    assert_eq!(fewest(&Request::new(figure(strokes), Ground::Plane), 70.0), fewest(&island(&square), 70.0));
}

#[test]
fn parts_that_touch_within_rounding_are_one_island() {
    let west = coords(&[(0, 0), (0, 10), (10, 10), (10, 0)]);
    for (gap, islands) in [(0.0, 1), (1e-13, 1), (-1e-13, 1), (1e-6, 2)] {
        let east: Vec<Coord> = west.iter().map(|&corner| corner + xy(10.0 + gap, 3.0)).collect();
        let plan = fewest(&Request::new(figure(vec![shell(&west), shell(&east)]), Ground::Plane), 15.0).unwrap();
        assert_eq!(plan.hulls().len(), islands, "with a gap of {gap}");
    }
}

#[test]
fn a_crossing_is_reported_but_a_touch_is_not() {
    let notices = |ring: &[(i32, i32)]| {
        let mut notices = Vec::new();
        island(&coords(ring)).plan(&Question::Fewest { range: length(5.0) }, &mut notices).unwrap();
        notices
    };
    assert_eq!(notices(&[(0, 0), (4, 4), (4, 0), (0, 4)]), [Notice::Crossing(xy(2.0, 2.0))]);
    assert_eq!(notices(&[(0, 0), (2, 2), (4, 4), (4, 0), (2, 2), (0, 4)]), [Notice::Crossing(xy(2.0, 2.0))]);
    assert_eq!(notices(&[(0, 0), (2, 2), (4, 0), (4, 4), (2, 2), (0, 4)]), []);
}

#[test]
fn a_quadratic_number_of_crossings_meets_the_limit() {
    let mut rng = Rng::with_seed(1);
    let mut request = island(&(0..5000).map(|_| xy(rng.f64(), rng.f64())).collect::<Vec<_>>());
    request.limits.max_vertices = 100_000;
    assert_eq!(fewest(&request, 1.0).unwrap_err().kind, ErrorKind::Limit);
}

#[test]
fn a_million_vertices_need_little_stack() {
    const COUNT: u32 = 1_000_000;
    let polar = |radius: f64, angle: f64| xy(radius * angle.cos(), radius * angle.sin());
    let arm = |step: u32, offset: f64| polar(10.0 + f64::from(step) / 100.0 + offset, f64::from(step) / 100.0);
    let spiral: Vec<Coord> =
        (0..COUNT / 2).map(|step| arm(step, 3.0)).chain((0..COUNT / 2).rev().map(|step| arm(step, 0.0))).collect();
    let tooth =
        |step: u32| xy(if step % 4 < 2 { 1.0 } else { 1000.0 + f64::from(step % 28) }, f64::from(step.div_ceil(2)));
    let comb: Vec<Coord> = (0..COUNT).map(tooth).chain([xy(0.0, f64::from(COUNT)), xy(0.0, 0.0)]).collect();
    let smooth: Vec<Coord> = (0..COUNT)
        .map(|step| f64::from(step) * std::f64::consts::TAU / f64::from(COUNT))
        .map(|t| polar(1e4 * (1.0 + 0.3 * (7.0 * t).sin()), t))
        .collect();
    let work = move || {
        for ring in [spiral, comb, smooth] {
            let plan = island(&ring).plan(&Question::Fewest { range: length(2000.0) }, &mut Vec::new()).unwrap();
            assert!(plan.optimal && plan.longest_leg() <= 2000.0);
        }
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn damaged_bytes_give_a_plan_or_an_error() {
    for_seeds(5000, |rng| {
        let mut bytes = ewkb::multiline(&[shell(&scribble(rng, 0)).coords, shell(&scribble(rng, 2)).coords], 0);
        for _ in 0..rng.usize(..4) {
            let index = rng.usize(..bytes.len());
            bytes[index] = rng.u8(..);
        }
        let limits = Limits { max_vertices: 10_000, max_stations: 1000 };
        match Figure::from_ewkb(&bytes, &limits)
            .and_then(|coast| fewest(&Request { limits, ..Request::new(coast, Ground::Plane) }, 3.0))
        {
            Ok(plan) => assert!(plan.longest_leg() <= 3.0 * (1.0 + 1e-9)),
            Err(error) => assert!(!error.hint.is_empty()),
        }
    });
}

#[test]
fn a_station_may_stand_just_short_of_the_head_of_a_needle_of_water() {
    let needle = open(&[xy(5.0 + 4.656_613e-9, 5.0), xy(5.0, 1.0), xy(5.0, 5.0)]);
    let land = shell(&coords(&[(0, 3), (0, 5), (5, 5), (5, 3)]));
    let mut request = Request::new(figure(vec![needle, land, open(&coords(&[(4, 4), (5, 0)]))]), Ground::Plane);
    request.layers.via = Some(points(&[xy(5.0, 1.0)]));
    request.rules.required = Some(points(&[xy(5.0, 1.0 + 4.7e-9)]));
    assert_eq!(fewest(&request, 30.0).unwrap().legs.len(), 1);
}

#[test]
fn deep_nesting_and_huge_counts_are_refused() {
    let nested = [1, 7, 0, 0, 0, 1, 0, 0, 0].repeat(100_000);
    assert_eq!(Figure::from_ewkb(&nested, &Limits::DEFAULT).unwrap_err().kind, ErrorKind::Limit);
    let endless_line = [1, 2, 0, 0, 0, 255, 255, 255, 0];
    assert_eq!(Figure::from_ewkb(&endless_line, &Limits::DEFAULT).unwrap_err().kind, ErrorKind::Invalid);
}
