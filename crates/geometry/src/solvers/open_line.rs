//! An open line is an island of no width, with shore on its water side only.

use super::Solver;
use crate::error::{Error, Place, Result};
use crate::islands::{Landmass, landmasses};
use crate::metric::Metric;
use crate::shore::Shore;
use crate::shore::position::{Position, Span};
use crate::shore::sites::ShoreIndex;
use crate::wording::Term;
use crate::{Figure, Role, Side};
use geo::Coord;

pub(super) enum Shores<M> {
    Islands(Vec<Shore<M>>),
    /// `side` runs from one tip to the other, clockwise, on the side of the water.
    Line {
        shore: Box<Shore<M>>,
        side: Span,
        water: Side,
    },
}

impl<M: Metric> Solver<'_, M> {
    /// One open line if `water` is given, and otherwise islands.
    pub(super) fn islands_or_line(
        &mut self,
        coast: Figure,
        water: Option<Side>,
        range: Option<f64>,
    ) -> Result<Shores<M>> {
        let has_rings = coast.strokes.iter().any(|stroke| stroke.role != Role::Line);
        let pieces: Vec<[Coord; 2]> =
            coast.lines().map(|line| [line.coords[0], line.coords[line.coords.len() - 1]]).collect();
        let mut landmasses = landmasses(self.metric, coast, self.joining(range), self.limits, self.notices)?;
        let Some(water) = water else {
            return match landmasses.iter().find(|landmass| !landmass.is_island) {
                Some(line) => Err(Error::invalid(
                    format!("`water` must be given for an open line: {}", line.describe_loose_ends()),
                    Side::HINT,
                )),
                None => Ok(Shores::Islands(self.shores(landmasses))),
            };
        };
        if has_rings {
            return Err(not_a_line());
        }
        if let [_, other, ..] = &landmasses[..] {
            return Err(Error::invalid(
                format!(
                    "the pieces do not join into one line: the part at {} stands apart",
                    Place(other.ring.coords[0])
                ),
                Term::JoinPieces,
            ));
        }
        let tips = tips(&landmasses[0], &pieces)?;
        let shore = Box::new(Shore::new(self.metric, landmasses.remove(0)));
        Ok(Shores::Line { side: water_side(self, &shore, tips, &pieces, water)?, shore, water })
    }
}

fn not_a_line() -> Error {
    Error::invalid(
        "`water` is for an open line, but the input is closed",
        "On an island the sea is outside: leave `water` out. A section then takes `start` and `finish`.",
    )
}

/// The copy of a position of the first lap that lies in `span`, which starts in the first lap.
pub(super) fn within<M: Metric>(shore: &Shore<M>, span: Span, position: Position) -> Option<Position> {
    [position, position + shore.lap()].into_iter().find(|copy| (span.first..=span.last).contains(copy))
}

/// The two ends of a line that may come in pieces.
fn tips(line: &Landmass, pieces: &[[Coord; 2]]) -> Result<[Coord; 2]> {
    match (pieces, &line.loose_ends[..]) {
        (&[ends], [_, ..]) => Ok(ends),
        (_, &[one, other]) => Ok([one, other]),
        (_, []) => Err(not_a_line()),
        _ => Err(Error::invalid(
            format!("the pieces do not join end to end into one line: {}", line.describe_loose_ends()),
            Term::RemoveBranches,
        )),
    }
}

/// The shore from one tip of a line to the other, on the side of the water.
fn water_side<M: Metric>(
    solver: &Solver<M>,
    shore: &Shore<M>,
    tips: [Coord; 2],
    pieces: &[[Coord; 2]],
    water: Side,
) -> Result<Span> {
    let snap = |index: &ShoreIndex<M>, point: Coord| {
        index.snap(point, f64::INFINITY).map_or(Vec::new(), |snapped| snapped.positions)
    };
    let whole = solver.index(std::slice::from_ref(shore), None);
    let [first, last] = tips.map(|tip| snap(&whole, tip).first().copied().unwrap_or_default());
    if first == last {
        return Err(not_a_line());
    }
    let left = shore.clockwise(first, last);

    // Pieces may point either way. The line runs the way that most of its length does.
    let index = solver.index(std::slice::from_ref(shore), Some(left));
    let along = |point: Coord| {
        let position = snap(&index, point).into_iter().find_map(|position| within(shore, left, position));
        position.map_or(0.0, |position| shore.length_of(Span::new(left.first, position)))
    };
    let gains: Vec<f64> = pieces.iter().map(|&[from, to]| along(to) - along(from)).collect();
    let total: f64 = gains.iter().sum();
    let is_even = total.abs() <= M::ROUNDING * shore.length();
    let runs_forward = if is_even { gains[0] >= 0.0 } else { total > 0.0 };
    Ok(if runs_forward == (water == Side::Left) { left } else { shore.clockwise(last, first) })
}
