//! A box round the region, and the pieces of the layer's rings that lie in it.
//!
//! Water that reaches the edge of the box is taken for open sea. So the box is as large as little more work
//! allows: a lake that tiles have cut apart is then seen whole, even where the region takes only a part of it.

use super::outline::{Outline, Vertex};
use crate::interrupt;
use crate::islands::noding::NODING_TOUCHES;
use crate::metric::{Bounds, Metric, Spheroid};
use crate::primitives::orient::precedes;
use geo::Coord;
use std::f64::consts::TAU;

/// The boxes to choose from reach this far beyond the region, as shares of its size.
const MARGINS: [f64; 6] = [1.0 / 64.0, 0.25, 1.0, 4.0, 16.0, 256.0];
/// A box may hold this many vertices more than the smallest does.
const SPARE_VERTICES: usize = 10_000;
/// A box ends this share of a turn short of a pole, so that an edge along the pole is no shore.
const POLE_GAP: f64 = 1e-9;

pub(super) struct Window {
    pub bounds: Bounds,
    /// A full turn of longitude, if that is what x is.
    turn: Option<f64>,
}

impl Window {
    /// None if nothing lies near the region.
    pub fn round(region: Bounds, rings: &[Outline], lines: &[Outline], turn: Option<f64>) -> Option<Self> {
        let outlines = || rings.iter().chain(lines);
        let all = outlines().map(|outline| outline.bounds).fold(Bounds::EMPTY, Bounds::union);
        // Nothing beyond this matters, and a region of any size then leaves the tolerance as it is.
        let limit = match turn {
            Some(turn) => {
                let north = turn * (0.25 - POLE_GAP);
                let [west, east] =
                    [(region.min.x - 0.25 * turn).max(-2.0 * turn), (region.max.x + 0.25 * turn).min(2.0 * turn)];
                Bounds::of(&[Coord { x: west, y: -north }, Coord { x: east, y: north }])
            }
            None => all.grown(size(&all)),
        };
        let region = overlap(region, limit)?;
        let boxes = MARGINS.map(|margin| overlap(region.grown(margin * size(&region)), limit).unwrap_or(region));
        let widest = Self { bounds: boxes[MARGINS.len() - 1], turn };
        let mut counts = [0; MARGINS.len()];
        for (outline, shift) in outlines().flat_map(|outline| widest.shifts(outline).map(move |shift| (outline, shift)))
        {
            for (index, coord) in outline.flat.iter().enumerate() {
                interrupt::poll(index);
                let place = Coord { x: coord.x + shift, y: coord.y };
                let holding = boxes.iter().zip(&mut counts).rev().take_while(|(bounds, _)| sides(bounds, place) == 0);
                holding.for_each(|(_, count)| *count += 1);
            }
        }
        let bounds = boxes[counts.partition_point(|&count| count <= counts[0] + SPARE_VERTICES) - 1];
        (bounds.size().x > 0.0 && bounds.size().y > 0.0).then_some(Self { bounds, turn })
    }

    /// Things touch that are this close, in the unit of the coordinates.
    pub fn tolerance(&self, metric: &impl Metric) -> f64 {
        let in_turns = |spheroid: &Spheroid| spheroid.touch(0.0) / spheroid.radius() * spheroid.turn() / TAU;
        NODING_TOUCHES * metric.as_spheroid().map_or_else(|| metric.touch(self.bounds.magnitude()), in_turns)
    }

    /// Anticlockwise, and closed.
    pub fn frame(&self) -> Vec<Vertex> {
        let Bounds { min, max } = self.bounds;
        let corners = [(min.x, min.y), (max.x, min.y), (max.x, max.y), (min.x, max.y), (min.x, min.y)];
        corners.map(|corner| Vertex { flat: corner.into(), given: None }).to_vec()
    }

    /// How far east each copy of an outline lies that may meet the box. Only the globe has more than one.
    pub fn shifts(&self, outline: &Outline) -> impl Iterator<Item = f64> + use<> {
        let own = outline.bounds;
        let turns = self.turn.map_or(0..=0, |turn| {
            let first = ((self.bounds.min.x - own.max.x) / turn).ceil() as i64;
            first..=((self.bounds.max.x - own.min.x) / turn).floor() as i64
        });
        let is_level = own.min.y <= self.bounds.max.y && self.bounds.min.y <= own.max.y;
        let meets = is_level && (self.turn.is_some() || own.meets(&self.bounds));
        let turn = self.turn.unwrap_or(0.0);
        turns.filter(move |_| meets).map(move |turns| turns as f64 * turn)
    }

    /// The parts of an outline's copies that lie in the box, each with at least one edge.
    pub fn pieces(&self, outline: &Outline) -> Vec<Vec<Vertex>> {
        let mut pieces: Vec<Vec<Vertex>> = Vec::new();
        for shift in self.shifts(outline) {
            let mut from = outline.vertex(0, shift);
            let mut goes_on = false;
            for index in 1..outline.flat.len() {
                interrupt::poll(index);
                let to = outline.vertex(index, shift);
                let inside = self.clip([from, to]);
                match (inside, pieces.last_mut()) {
                    (Some([_, last]), Some(piece)) if goes_on => piece.push(last),
                    (Some(edge), _) => pieces.push(edge.to_vec()),
                    (None, _) => {}
                }
                goes_on = inside.is_some_and(|edge| edge[1] == to);
                from = to;
            }
        }
        pieces
    }

    /// The part of an edge in the box, by the method of Cohen and Sutherland.
    #[inline]
    fn clip(&self, whole: [Vertex; 2]) -> Option<[Vertex; 2]> {
        let Bounds { min, max } = self.bounds;
        let mut edge = whole;
        // Each end crosses two sides at most. An edge that rounding keeps outside only grazes a corner.
        for _ in 0..=4 {
            let beyond = edge.map(|end| sides(&self.bounds, end.flat));
            if beyond == [0, 0] {
                return Some(edge);
            }
            if beyond[0] & beyond[1] != 0 {
                return None;
            }
            // Two tiles run along their seam in opposite directions, and must cut it at the same point.
            let [a, b] = whole.map(|end| end.flat);
            let [a, b] = if precedes(a, b) { [a, b] } else { [b, a] };
            let at_x = |x: f64| Coord { x, y: a.y + (b.y - a.y) * ((x - a.x) / (b.x - a.x)) };
            let at_y = |y: f64| Coord { x: a.x + (b.x - a.x) * ((y - a.y) / (b.y - a.y)), y };
            let end = usize::from(beyond[0] == 0);
            let flat = match beyond[end].trailing_zeros() {
                0 => at_x(min.x),
                1 => at_x(max.x),
                2 => at_y(min.y),
                _ => at_y(max.y),
            };
            edge[end] = Vertex { flat, given: None };
        }
        None
    }

    /// A line as the user would write it. A new vertex takes the turn of the globe that its neighbour is written in.
    pub fn spelled(&self, line: &[Vertex]) -> Vec<Coord> {
        let Some(turn) = self.turn else {
            return line.iter().map(|vertex| vertex.given.unwrap_or(vertex.flat)).collect();
        };
        let shift_of = |vertex: &Vertex| Some(turn * ((vertex.given?.x - vertex.flat.x) / turn).round());
        let mut shift = line.iter().find_map(shift_of).unwrap_or(0.0);
        let spell = |vertex: &Vertex| {
            shift = shift_of(vertex).unwrap_or(shift);
            let x = vertex.flat.x + shift;
            let x = if (-0.5 * turn..=turn).contains(&x) { x } else { x - turn * (x / turn).round() };
            vertex.given.unwrap_or(Coord { x, y: vertex.flat.y })
        };
        line.iter().map(spell).collect()
    }
}

/// A bit for each side of the box that a point lies beyond: west, east, south, north.
#[inline]
fn sides(Bounds { min, max }: &Bounds, Coord { x, y }: Coord) -> u8 {
    u8::from(x < min.x) | u8::from(x > max.x) << 1 | u8::from(y < min.y) << 2 | u8::from(y > max.y) << 3
}

fn size(bounds: &Bounds) -> f64 {
    bounds.size().x.max(bounds.size().y)
}

fn overlap(a: Bounds, b: Bounds) -> Option<Bounds> {
    let min = Coord { x: a.min.x.max(b.min.x), y: a.min.y.max(b.min.y) };
    let max = Coord { x: a.max.x.min(b.max.x), y: a.max.y.min(b.max.y) };
    (min.x <= max.x && min.y <= max.y).then(|| Bounds::of(&[min, max]))
}
