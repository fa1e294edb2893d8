//! Land to draw on. One unit is one pixel, and north is up.

use minstation_geometry::{Coord, Figure, Role, Stroke};

pub fn at(x: i32, y: i32) -> Coord {
    Coord { x: x.into(), y: y.into() }
}

pub fn line(points: &[(i32, i32)]) -> Vec<Coord> {
    points.iter().map(|&(x, y)| at(x, y)).collect()
}

/// The ring of an island with this north shore, from west to east. The rest lies below the page.
pub fn land_below(shore: &[(i32, i32)]) -> Vec<Coord> {
    let (west, east) = (shore[0].0, shore[shore.len() - 1].0);
    line(&[shore, &[(east, -400), (west - 1, -400)]].concat())
}

pub fn polygon(ring: &[Coord]) -> Figure {
    let shell = Stroke { role: Role::Shell, coords: [ring, &ring[..1]].concat() };
    Figure { strokes: vec![shell], ..Figure::default() }
}

pub fn points(points: &[Coord]) -> Figure {
    Figure { points: points.to_vec(), ..Figure::default() }
}

pub fn ends(line: &[Coord]) -> [Coord; 2] {
    [line[0], line[line.len() - 1]]
}

pub fn length(line: &[Coord]) -> f64 {
    line.windows(2).map(|pair| pair[1] - pair[0]).map(|step| step.x.hypot(step.y)).sum()
}

/// The point at `share` of the way along a line.
pub fn along(line: &[Coord], share: f64) -> Coord {
    let mut rest = share * length(line);
    for pair in line.windows(2) {
        if rest < length(pair) {
            return pair[0] + (pair[1] - pair[0]) * (rest / length(pair));
        }
        rest -= length(pair);
    }
    ends(line)[1]
}
