//! Loose ends and islands that `gap` joins.

use crate::spheroid::{EARTH, geodesic, somewhere};
use crate::{ask, coords, fewest, figure, for_seeds, length, open, shapes, shell, xy};
use minstation_geometry::{Coord, ErrorKind, Ground, Notice, Outlines, Question, Request, Side, Stroke};
use minstation_judge::plane::{area, distance, distance_to_edge, ring_edges};

fn with_gap(strokes: Vec<Stroke>, gap: f64) -> Request {
    let mut request = Request::new(figure(strokes), Ground::Plane);
    request.layers.gap = Some(gap);
    request
}

fn lines(lines: &[&[(i32, i32)]]) -> Vec<Stroke> {
    lines.iter().map(|line| open(&coords(line))).collect()
}

fn square(x: f64, y: f64, side: f64) -> Stroke {
    shell(&[xy(x, y), xy(x, y + side), xy(x + side, y + side), xy(x + side, y)])
}

/// With each tie once, from its lesser end.
fn outlines(request: &Request) -> Outlines {
    let mut outlines = request.clone().outlines(&mut Vec::new()).unwrap();
    outlines.ties.iter_mut().for_each(|tie| tie.sort_by(|a, b| a.x_y().partial_cmp(&b.x_y()).unwrap()));
    outlines.ties.sort_by(|a, b| a.map(|end| end.x_y()).partial_cmp(&b.map(|end| end.x_y())).unwrap());
    outlines.ties.dedup();
    outlines
}

/// Prim's method on all pairs: the lengths of the forest's edges within `reach`.
fn spanning_lengths(rings: &[Vec<Coord>], reach: f64) -> Vec<f64> {
    let one_way = |from: &[Coord], to: &[Coord]| {
        from.iter()
            .flat_map(|&point| ring_edges(to).map(move |(a, b)| distance_to_edge(point, (a, b))))
            .fold(f64::MAX, f64::min)
    };
    let mut outside: Vec<(f64, &Vec<Coord>)> = rings.iter().map(|ring| (f64::INFINITY, ring)).collect();
    let mut lengths = Vec::new();
    while let Some((length, ring)) = outside.pop() {
        lengths.extend((length <= reach + 1e-12).then_some(length));
        for (length, other) in &mut outside {
            *length = length.min(one_way(ring, other)).min(one_way(other, ring));
        }
        outside.sort_by(|a, b| b.0.total_cmp(&a.0));
    }
    lengths
}

#[test]
fn ties_are_a_minimum_spanning_forest() {
    for_seeds(3000, |rng| {
        let is_on_grid = rng.bool();
        let strokes: Vec<Stroke> = (0..rng.usize(2..14))
            .map(|_| {
                let (corners, origin) = (rng.usize(1..5), xy(rng.u8(..12).into(), rng.u8(..12).into()));
                let mut offset = || if is_on_grid { f64::from(rng.u8(..3)) } else { 3.0 * rng.f64() };
                shell(&(0..corners).map(|_| origin + xy(offset(), offset())).collect::<Vec<_>>())
            })
            .collect();
        let reach = f64::from(rng.u8(1..7));
        let apart = outlines(&with_gap(strokes.clone(), 0.0)).shores;
        let expected = spanning_lengths(&apart, reach);
        let tied = outlines(&with_gap(strokes.clone(), reach));
        assert_eq!([tied.ties.len(), tied.shores.len()], [expected.len(), apart.len() - expected.len()]);
        let total: f64 = tied.ties.iter().map(|&[a, b]| distance(a, b)).sum();
        assert!((total - expected.iter().sum::<f64>()).abs() < 1e-9);
        assert!(apart.iter().flatten().all(|vertex| tied.shores.iter().any(|shore| shore.contains(vertex))));
        assert!(tied.shores[0].contains(&apart[0][0]), "a group takes the place of its first island");
        assert_eq!(outlines(&with_gap(strokes.into_iter().rev().collect(), reach)).ties, tied.ties);
    });
}

#[test]
fn ties_on_the_spheroid_are_as_short_as_in_the_plane() {
    for_seeds(300, |rng| {
        let rings: Vec<Vec<Coord>> = [xy(0.0, 0.0), xy(70.0, 9.0), xy(-9.0, 75.0)]
            .map(|offset| shapes::polygon(rng).iter().map(|&corner| corner * 0.5 + offset).collect())
            .into();
        let place = somewhere(rng, 1e-5);
        let placed = rings.iter().map(|ring| shell(&ring.iter().map(|&corner| place(corner)).collect::<Vec<_>>()));
        let tied = outlines(&Request { ground: EARTH, ..with_gap(placed.collect(), 1e5) });
        let total: f64 = tied.ties.iter().map(|&[a, b]| geodesic(a, b)).sum();
        let expected = spanning_lengths(&rings, f64::MAX).iter().sum::<f64>() * 1e-5 * 6.367e6;
        assert!(tied.shores.len() == 1 && tied.ties.len() == 2 && (total / expected - 1.0).abs() < 0.006);
    });
}

#[test]
fn a_hairline_seam_is_closed_wherever_it_is_narrowest() {
    for narrowest in [0.0, 1.0, 999.0, 5000.0, 7777.7, 10_000.0] {
        let west = [xy(0.0, 0.0), xy(0.0, 1e4), xy(5000.0, 1e4), xy(5000.0001, narrowest), xy(5000.0, 0.0)];
        let east = [xy(5000.001, 0.0), xy(5000.001, 1e4), xy(1e4, 1e4), xy(1e4, 0.0)];
        let plan = fewest(&with_gap(vec![shell(&west), shell(&east)], 0.01), 1001.0).unwrap();
        assert_eq!((plan.legs.len(), plan.optimal), (40, true), "narrowest at {narrowest}");
    }
}

#[test]
fn a_narrow_gap_gets_a_notice_unless_it_is_closed() {
    let notices = |distance: f64, gap: f64| {
        let mut notices = Vec::new();
        let request = with_gap(vec![square(0.0, 0.0, 5000.0), square(5000.0 + distance, 0.0, 5000.0)], gap);
        request.plan(&Question::Fewest { range: length(1000.0) }, &mut notices).unwrap();
        notices
    };
    assert_eq!(notices(0.5, 0.25), [Notice::NarrowGap(xy(5000.0, 0.0), 0.5)]);
    assert_eq!([notices(0.5, 0.5), notices(0.001, 0.001), notices(1.001, 0.0)].concat(), []);
}

#[test]
fn a_ring_in_pieces_is_joined_at_its_seams_only() {
    for_seeds(500, |rng| {
        let ring = shapes::polygon(rng);
        if (0..ring.len()).any(|index| ring[..index].contains(&ring[index])) {
            return crate::skip();
        }
        let mut pieces: Vec<Stroke> =
            ring_edges(&ring).map(|(a, b)| open(&[a, b + (a - b) * (1e-6 / distance(a, b))])).collect();
        rng.shuffle(&mut pieces);
        let request = with_gap(pieces, [2e-6, 1.0, 100.0][rng.usize(..3)]);
        let Outlines { shores, ties } = outlines(&request);
        assert_eq!([shores.len(), shores[0].len(), ties.len()], [1, 2 * ring.len() + 1, ring.len()]);
        assert!(ties.iter().all(|&[a, b]| distance(a, b) < 2e-6));
    });
}

#[test]
fn a_piece_shorter_than_its_seams_does_not_close_on_itself() {
    let strokes = lines(&[&[(45, 0), (0, 0), (0, 99), (99, 99), (99, 0), (56, 0)], &[(50, 0), (51, 0)]]);
    let Outlines { shores, ties } = outlines(&with_gap(strokes, 5.0));
    assert_eq!((shores.len(), ties.concat()), (1, coords(&[(45, 0), (50, 0), (51, 0), (56, 0)])));
}

#[test]
fn three_lines_that_nearly_meet_are_all_joined() {
    let west: &[_] = &[(49, 0), (0, 0), (0, 99), (49, 99)];
    let east: &[_] = &[(53, 0), (99, 0), (99, 99), (53, 99)];
    let Outlines { shores, .. } = outlines(&with_gap(lines(&[west, &[(50, 1), (50, 98)], east]), 4.0));
    let area = area(&shores[0]);
    assert!(shores.len() == 1 && area < -0.99 * 99.0 * 99.0, "{shores:?}");
}

#[test]
fn joined_lines_swallow_their_lagoon_and_pick_up_what_they_cross() {
    let mut strokes = lines(&[&[(40, 0), (0, 0), (0, 99), (99, 99), (99, 0), (60, 0)]]);
    strokes.extend([square(50.0, 50.0, 5.0), square(49.0, -1.0, 2.0)]);
    let Outlines { shores, ties } = outlines(&with_gap(strokes, 20.0));
    assert_eq!((shores.len(), ties.concat()), (1, coords(&[(40, 0), (49, 0), (51, 0), (60, 0)])));
}

#[test]
fn the_spikes_of_a_ring_are_not_loose_ends() {
    let ring = coords(&[(0, 0), (0, 9), (0, 5), (2, 5), (2, 9), (2, 0)]);
    assert!(outlines(&with_gap(vec![shell(&ring)], 3.0)).ties.is_empty());
}

#[test]
fn an_open_line_in_pieces_is_one_section() {
    let pieces = lines(&[&[(0, 0), (100, 0)], &[(300, 0), (201, 0)], &[(101, 0), (200, 0)]]);
    let question = Question::Section { range: length(80.0), start: None, finish: None, water: Some(Side::Left) };
    let plan = ask(&with_gap(pieces.clone(), 1.0), question.clone()).unwrap();
    assert_eq!((plan.legs.len(), plan.legs[0].station, plan.legs[4].station), (5, xy(0.0, 0.0), xy(300.0, 0.0)));
    assert!(ask(&with_gap(pieces.clone(), 0.9), question).is_err());
    assert!(fewest(&with_gap(pieces, 1.0), 80.0).unwrap_err().hint.contains("`gap`"));
}

#[test]
fn ten_thousand_islets_become_one() {
    let islets = (0..10_000).map(|index| square(f64::from(index % 100) * 3.0, f64::from(index / 100) * 3.0, 1.0));
    let Outlines { shores, ties } = outlines(&with_gap(islets.collect(), 1e9));
    assert_eq!([shores.len(), ties.len()], [1, 9999]);
    assert!(ties.iter().all(|&[a, b]| distance(a, b) == 2.0));
}

#[test]
fn a_gap_must_be_finite_and_not_negative() {
    for gap in [-1.0, f64::NAN, f64::INFINITY] {
        let error = fewest(&with_gap(vec![square(0.0, 0.0, 1.0)], gap), 1.0).unwrap_err();
        assert!(error.kind == ErrorKind::Invalid && error.message.starts_with("`gap`"), "{error}");
    }
}
