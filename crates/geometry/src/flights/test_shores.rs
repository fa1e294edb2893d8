//! Shores on which fast paths are held against their slow twins.

use super::Surroundings;
use crate::islands::{Joining, islands};
use crate::metric::Metric;
use crate::shore::Shore;
use crate::shore::position::Position;
use crate::shore::sites::Sites;
use crate::water::{Faced, Hazards};
use crate::{Coord, Figure, Limits, Role, Stroke};
use fastrand::Rng;
use std::f64::consts::TAU;

/// A closed walk on the integer grid, whose outline has jetties, hooks and right angles.
pub fn scribble(random: &mut Rng) -> Vec<Coord> {
    let (count, stride) = (random.usize(8..120), random.i8(1..=3));
    let mut step = || f64::from(random.i8(-stride..=stride));
    let onward = |at: &Coord| Some(*at + Coord { x: step(), y: step() });
    let mut walk: Vec<Coord> = std::iter::successors(Some(Coord { x: 1.0, y: 0.0 }), onward).take(count).collect();
    walk.insert(0, Coord::zero());
    // Going back the same way keeps the bays open.
    let back: Vec<Coord> = walk.iter().rev().copied().collect();
    walk.into_iter().chain(back).map(|coord| coord / 4.0).collect()
}

/// A twisted flower, smooth or on a grid so coarse that its shore lines up and touches itself.
pub fn flower(random: &mut Rng) -> Vec<Coord> {
    let (count, petals, twist) = (random.u32(150..600), f64::from(random.u8(2..7)), 3.0 * random.f64());
    let grid = [1e-9, 1.0 / 16.0, 1.0 / 64.0][random.usize(..3)];
    let vertex = |index: u32| {
        let angle = TAU * f64::from(index % count) / f64::from(count);
        let radius = 1.0 + 0.6 * (petals * angle).sin();
        let (y, x) = (angle + twist * radius).sin_cos();
        Coord { x: (radius * x / grid).round() * grid, y: (radius * y / grid).round() * grid }
    };
    (0..=count).map(vertex).collect()
}

pub fn shore<M: Metric>(metric: M, coords: Vec<Coord>) -> Shore<M> {
    let figure = Figure { strokes: vec![Stroke { role: Role::Shell, coords }], ..Figure::default() };
    let joining = Joining { gap: 0.0, narrow: 0.0 };
    Shore::new(metric, islands(metric, figure, joining, &Limits::DEFAULT, &mut Vec::new()).unwrap().remove(0))
}

/// A shore among walls and rocks on its own grid, which touch it and each other. The water goes round it.
pub fn among_rocks<M: Metric>(metric: M, random: &mut Rng) -> (Shore<M>, Surroundings) {
    loop {
        let mut coords = scribble(random);
        // Long edges, as zones are drawn round, let stations slide.
        coords.truncate([5, 9, usize::MAX][random.usize(..3)]);
        coords.push(coords[0]);
        let rock = |random: &mut Rng| {
            let near = coords[random.usize(..coords.len())];
            let mut step =
                |most: i8| Coord { x: f64::from(random.i8(-most..=most)), y: f64::from(random.i8(-most..=most)) } / 4.0;
            let first = near + step(4);
            let (second, third) = (first + step(2), first + step(2));
            match random.bool() {
                true => Stroke { role: Role::Shell, coords: vec![first, second, third, first] },
                false => Stroke { role: Role::Line, coords: vec![first, second, third] },
            }
        };
        let rocks = Figure { strokes: (0..random.usize(1..12)).map(|_| rock(random)).collect(), ..Figure::default() };
        let (shores, mut limits) = ([shore(metric, coords)], Limits::DEFAULT);
        let hazards = Hazards::new(&metric, Some(&rocks), None, &shores, f64::INFINITY, &limits).unwrap();
        let [shore] = shores;
        let water = Faced::new(&shore, &hazards, f64::INFINITY, None, &mut limits).unwrap().water;
        if water.mesh.is_some() && water.extent.is_none() {
            let surroundings = Surroundings::new(&shore, Some(water));
            return (shore, surroundings);
        }
    }
}

/// An open position in the first lap, which is often a vertex.
pub fn somewhere<M: Metric>(shore: &Shore<M>, open: &Sites, random: &mut Rng) -> Position {
    let position = Position::on(random.i64(0..shore.lap()), [0.0, 0.5, random.f64()][random.usize(..3)]);
    shore.wrap(open.ceil(position).unwrap())
}
