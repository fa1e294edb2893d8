//! The sweep against a quadratic check in integers, on rings that touch and line up in every way.

use super::{NONE, triangulate};
use crate::{Coord, Figure, Ground, Length, Question, Request, Role, Stroke};
use geo::{Area, ConvexHull, LineString};

type Vertex = (i64, i64);

fn turn(a: Vertex, b: Vertex, c: Vertex) -> i64 {
    (b.0 - a.0) * (c.1 - a.1) - (b.1 - a.1) * (c.0 - a.0)
}

fn lies_on(point: Vertex, a: Vertex, b: Vertex) -> bool {
    turn(a, b, point) == 0 && a.min(b) <= point && point <= a.max(b)
}

/// No vertex lies on an edge but its own two, and no two edges cross.
fn is_simple(ring: &[Vertex]) -> bool {
    let edges = ring.len() - 1;
    let straddles = |one: usize, other: usize| {
        turn(ring[one], ring[one + 1], ring[other]) * turn(ring[one], ring[one + 1], ring[other + 1]) < 0
    };
    (0..edges).all(|edge| {
        (0..edges).filter(|&other| other != edge).all(|other| {
            (other == (edge + 1) % edges || !lies_on(ring[other], ring[edge], ring[edge + 1]))
                && !(straddles(edge, other) && straddles(other, edge))
        })
    })
}

fn coords(ring: &[Vertex]) -> Vec<Coord> {
    ring.iter().map(|&(x, y)| Coord { x: x as f64, y: y as f64 }).collect()
}

/// Checks the verdict on a closed ring that starts at its least vertex, and that the triangles of
/// a simple one fill its pockets. Gives the verdict.
fn check(ring: &[Vertex]) -> bool {
    let twice_land: i64 = ring.windows(2).map(|edge| turn(ring[0], edge[1], edge[0])).sum();
    let flat = coords(ring);
    let triangles = triangulate::<true>(&flat);
    assert_eq!(triangles.is_some(), twice_land > 0 && is_simple(ring), "{ring:?}");
    let Some(triangles) = triangles else { return false };
    let mut twice_water = 0;
    for (apex, triangle) in triangles.iter().enumerate().filter(|(_, triangle)| triangle.lo != NONE) {
        let twice_area = turn(ring[triangle.lo as usize], ring[apex], ring[triangle.hi as usize]);
        assert!(twice_area > 0, "{ring:?}");
        twice_water += twice_area;
    }
    let hull = LineString::new(flat).convex_hull().unsigned_area();
    assert_eq!((twice_land + twice_water) as f64, 2.0 * hull, "{ring:?}");
    true
}

/// Checks every ring that goes on from `start` by up to `more` of `grid`. Counts the simple ones.
fn check_all(start: &mut Vec<Vertex>, grid: &[Vertex], more: usize) -> usize {
    start.push(start[0]);
    let mut simple = usize::from(start.len() > 2 && check(start));
    start.pop();
    for &vertex in grid.iter().filter(|_| more > 0) {
        start.push(vertex);
        simple += check_all(start, grid, more - 1);
        start.pop();
    }
    simple
}

#[test]
fn the_verdict_is_right_on_every_ring_of_a_small_grid() {
    for (width, height, vertices) in [(3, 3, 8), (4, 3, 7), (3, 4, 7), (4, 4, 6)] {
        let grid: Vec<Vertex> = (0..width).flat_map(|x| (0..height).map(move |y| (x, y))).collect();
        let from = |least: usize| check_all(&mut vec![grid[least]], &grid[least..], vertices - 1);
        assert!((0..height as usize).map(from).sum::<usize>() > 100);
    }
}

/// A simple ring, made by putting random vertices into a triangle wherever they fit.
fn simple_ring(random: &mut fastrand::Rng, size: i64) -> Vec<Vertex> {
    let mut ring = vec![(0, 0), (0, size), (size, 0), (0, 0)];
    for _ in 0..random.usize(10..150) {
        let index = random.usize(1..ring.len());
        ring.insert(index, (random.i64(-size..=size), random.i64(-size..=size)));
        if !is_simple(&ring) {
            ring.remove(index);
        }
    }
    ring
}

#[test]
fn the_verdict_is_right_on_rings_that_touch_themselves() {
    let mut random = fastrand::Rng::with_seed(11);
    let mut verdicts = [0; 2];
    for _ in 0..3000 {
        let size = random.i64(2..8);
        // Doubled, so that the middle of each edge is on the grid.
        let simple: Vec<Vertex> = simple_ring(&mut random, size).iter().map(|&(x, y)| (2 * x, 2 * y)).collect();
        for _ in 0..100 {
            let mut ring = simple[1..].to_vec();
            for _ in 0..random.usize(0..3) {
                let (index, edge) = (random.usize(1..ring.len()), random.usize(1..ring.len()));
                let middle = ((ring[edge - 1].0 + ring[edge].0) / 2, (ring[edge - 1].1 + ring[edge].1) / 2);
                match random.u8(0..5) {
                    0 => ring.insert(index, ring[edge]),
                    1 => ring[index] = ring[edge],
                    2 => ring.insert(index, middle),
                    3 => ring[index] = middle,
                    _ => ring.insert(edge + 1, middle),
                }
            }
            let least = (0..ring.len()).min_by_key(|&index| ring[index]).unwrap();
            ring.rotate_left(least);
            ring.push(ring[0]);
            verdicts[usize::from(check(&ring))] += 1;
            ring.reverse();
            check(&ring);
        }
    }
    assert!(verdicts.iter().all(|&count| count > 50_000), "{verdicts:?}");
}

#[test]
fn a_ring_that_ends_and_begins_a_cape_at_one_point_is_repaired() {
    let count = |ring: &[Vertex]| {
        let coast = Figure { strokes: vec![Stroke { role: Role::Shell, coords: coords(ring) }], ..Figure::default() };
        let question = Question::Fewest { range: Length::new("range", 5.0).unwrap() };
        let plan = Request::new(coast, Ground::Plane).plan(&question, &mut Vec::new()).unwrap();
        (plan.legs.len(), plan.optimal)
    };
    assert_eq!(count(&[(0, 0), (0, 4), (4, 4), (4, -4), (-4, -4), (0, 0), (0, -1), (1, 0), (0, 0)]), (6, true));
    assert_eq!(
        count(&[(0, 0), (0, 4), (-1, 5), (9, 5), (9, -4), (-4, -4), (0, 0), (0, -1), (1, 0), (0, 0)]),
        (9, true)
    );
}
