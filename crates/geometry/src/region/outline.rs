//! A ring or a line drawn flat. In longitude and latitude it goes on past the antimeridian, and does not jump back.

use crate::interrupt;
use crate::metric::Bounds;
use crate::primitives::orient::orient;
use geo::Coord;
use std::borrow::Cow;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Vertex {
    pub flat: Coord,
    /// As the user wrote it, which may be whole turns away. None where an edge was cut.
    pub given: Option<Coord>,
}

pub(super) struct Outline<'a> {
    pub flat: Cow<'a, [Coord]>,
    /// One for each of `flat`, but for the vertices at its end that close a ring along a pole.
    given: Cow<'a, [Coord]>,
    pub bounds: Bounds,
}

impl<'a> Outline<'a> {
    /// `turn` is a full turn of longitude, if that is what x is.
    pub fn line(given: &'a [Coord], turn: Option<f64>) -> Self {
        let mut flat = Cow::Borrowed(given);
        if let Some(turn) = turn {
            let mut shift = 0.0;
            for (index, edge) in given.windows(2).enumerate() {
                interrupt::poll(index);
                let span = edge[1].x - edge[0].x;
                // An edge along a pole has no length on the globe, so it goes as it is written.
                if span.abs() > 0.5 * turn && edge.iter().any(|end| end.y.abs() < 0.25 * turn) {
                    shift -= turn * (span / turn).round();
                }
                if shift != 0.0 {
                    flat.to_mut()[index + 1].x += shift;
                }
            }
        }
        Self { bounds: Bounds::of(&flat), flat, given: given.into() }
    }

    /// A ring that goes round the globe is closed along the nearer pole.
    pub fn ring(given: &'a [Coord], turn: Option<f64>) -> Self {
        let mut ring = Self::line(given, turn);
        let gained = ring.flat[given.len() - 1].x - ring.flat[0].x;
        if let Some(turn) = turn.filter(|turn| gained.abs() > 0.5 * turn) {
            let area: f64 = ring.flat.windows(2).map(|edge| (edge[1].x - edge[0].x) * (edge[0].y + edge[1].y)).sum();
            let pole = (0.25 * turn).copysign(area * gained);
            // From the vertex nearest the pole, the way there is all over land.
            let nearest = (0..given.len() - 1).max_by(|&a, &b| (pole * given[a].y).total_cmp(&(pole * given[b].y)));
            let start = nearest.unwrap_or(0);
            let restarted = [&given[start..], &given[1..=start]].concat();
            let mut flat = Outline::line(&restarted, Some(turn)).flat.into_owned();
            flat.extend([flat[flat.len() - 1].x, flat[0].x].map(|x| Coord { x, y: pole }));
            ring = Self { bounds: Bounds::of(&flat), flat: flat.into(), given: restarted.into() };
        }
        let first = ring.flat[0];
        if ring.flat.last() != Some(&first) {
            ring.flat.to_mut().push(first);
        }
        ring
    }

    /// Vertex `index` of the copy that lies `shift` to the east.
    #[inline]
    pub fn vertex(&self, index: usize, shift: f64) -> Vertex {
        let Coord { x, y } = self.flat[index];
        Vertex { flat: Coord { x: x + shift + 0.0, y: y + 0.0 }, given: self.given.get(index).copied() }
    }

    /// 1 if most of what a ring encloses lies on its left, and otherwise -1.
    pub fn sense(&self) -> i32 {
        if twice_area(self.flat.iter().copied()) < 0.0 { -1 } else { 1 }
    }

    /// How many times a ring goes anticlockwise round a point.
    pub fn winding(&self, point: Coord) -> i32 {
        let crossing = |edge: &[Coord]| {
            let is_upward = edge[0].y < edge[1].y;
            let is_level = (edge[0].y <= point.y) != (edge[1].y <= point.y);
            let passes = is_level && (orient(edge[0], edge[1], point) > 0.0) == is_upward;
            i32::from(passes) * if is_upward { 1 } else { -1 }
        };
        self.flat.windows(2).map(crossing).sum()
    }
}

/// Positive for a ring that runs anticlockwise.
fn twice_area(mut ring: impl Iterator<Item = Coord>) -> f64 {
    let Some(origin) = ring.next() else { return 0.0 };
    let add = |(sum, last): (f64, Coord), next: Coord| (sum + last.x * next.y - last.y * next.x, next);
    ring.map(|coord| coord - origin).fold((0.0, Coord::zero()), add).0
}
