//! Chooses the stations that get a dot and a number, so that none covers another.

use geo::{Contains, Coord, Intersects, Rect};
use minstation_geometry::interrupt;
use std::collections::HashSet;

pub(super) const FONT_SIZE: f64 = 11.0;
/// The width of a digit, as a share of the font size.
const DIGIT: f64 = 0.62;
const MAX_DOTS: usize = 3000;
/// Up to this many stations each get a number if there is room. More get round numbers only.
const MAX_LABELS: usize = 120;

pub(super) struct Station {
    pub at: Coord,
    /// The unit vector from the station toward the side that has most room for its number.
    pub free_side: Coord,
    pub name: String,
}

pub(super) struct Label<'a> {
    pub station: &'a Station,
    pub centre: Coord,
}

/// The dots' radius, and one station for each square that such a dot fills.
pub(super) fn dots(stations: &[Station]) -> (f64, Vec<Coord>) {
    let radius = if stations.len() <= MAX_LABELS { 3.6 } else { 1.8 };
    let cell = if stations.len() <= MAX_LABELS { 1.0 } else { 3.0 * radius };
    (radius, spaced(stations.iter().map(|station| station.at), cell))
}

/// The first of `points` in each square of a grid, which is coarser than `cell` if they are too many.
pub(super) fn spaced(points: impl Iterator<Item = Coord> + Clone, mut cell: f64) -> Vec<Coord> {
    loop {
        interrupt::check();
        let mut taken = HashSet::new();
        let is_first = |at: &Coord| taken.insert(((at.x / cell).floor() as i64, (at.y / cell).floor() as i64));
        let dots: Vec<Coord> = points.clone().filter(is_first).take(MAX_DOTS + 1).collect();
        if dots.len() <= MAX_DOTS {
            return dots;
        }
        cell *= 1.5;
    }
}

/// Each number stands on its station's free side, or at another side if that is taken or off the map.
pub(super) fn labels(stations: &[Station], frame: Rect) -> Vec<Label<'_>> {
    let is_crowded = stations.len() > MAX_LABELS;
    let mut steps = (0..9).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_usize.pow(power)));
    let step =
        if is_crowded { steps.find(|step| step * MAX_LABELS / 2 >= stations.len()).unwrap_or(usize::MAX) } else { 1 };
    let around = |centre: Coord, half: Coord| Rect::new(centre - half, centre + half);
    let mut taken: Vec<Rect> =
        stations.iter().filter(|_| !is_crowded).map(|station| around(station.at, Coord { x: 3.0, y: 3.0 })).collect();
    let place = |station| {
        interrupt::check();
        let &Station { at, free_side: Coord { x, y }, ref name, .. } = station;
        let half = Coord { x: 0.5 * DIGIT * FONT_SIZE * name.chars().count() as f64 + 1.0, y: 0.5 * FONT_SIZE };
        let turns: [f64; 6] = [0.0, 0.8, -0.8, 1.6, -1.6, 3.1];
        let centres = turns.map(f64::sin_cos).map(|(sin, cos)| {
            at + Coord { x: (cos * x - sin * y) * (half.x + 7.0), y: (sin * x + cos * y) * (half.y + 7.0) }
        });
        let is_free = |own: Rect| frame.contains(&own) && !taken.iter().any(|other| other.intersects(&own));
        let centre = centres.into_iter().find(|&centre| is_free(around(centre, half)))?;
        taken.push(around(centre, half));
        Some(Label { station, centre })
    };
    let numbered = (1_usize..).zip(stations).filter(|(number, _)| *number == 1 || number.is_multiple_of(step));
    numbered.map(|(_, station)| station).filter_map(place).collect()
}
