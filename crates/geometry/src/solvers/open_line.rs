//! An open line is an island of no width, with shore on its water side only.

use super::Solver;
use crate::error::{Error, Place, Result};
use crate::islands::{describe_loose_ends, landmasses};
use crate::metric::Metric;
use crate::shore::Shore;
use crate::shore::position::{Position, Span};
use crate::shore::sites::{ShoreIndex, Snapped};
use crate::wording::Term;
use crate::{Figure, Side, Stroke};
use geo::Coord;
use std::cell::LazyCell;
use std::collections::HashSet;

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
    /// The islands and the open lines of a coast, in the order of the input. A line comes with its `water` side.
    pub(super) fn coasts(
        &mut self,
        coast: Figure,
        water: Option<Side>,
        range: Option<f64>,
    ) -> Result<Vec<(Shore<M>, Option<Span>)>> {
        if water == Some(Side::Inside) {
            return Err(Error::invalid(
                "`water` may be inside only in a patrol, for docks or in a survey",
                "Plan a lake as a patrol, with a `sight`.",
            ));
        }
        let (metric, joining) = (self.metric, self.joining(range));
        let ends = |line: &Stroke| [line.coords[0], line.coords[line.coords.len() - 1]];
        let is_open = |line: &&Stroke| metric.point(ends(line)[0]) != metric.point(ends(line)[1]);
        let open: Vec<&Stroke> = coast.lines().filter(is_open).filter(|_| water.is_some()).collect();
        let pieces: Vec<[Coord; 2]> = open.iter().map(|line| ends(line)).collect();
        // Once a line has islands tied on, nothing tells it from an island with jetties. So lines are first traced alone.
        let has_rings = !open.is_empty() && open.len() < coast.strokes.len();
        let alone = has_rings.then(|| Figure { strokes: open.into_iter().cloned().collect(), ..Figure::default() });
        let found = landmasses(metric, coast, joining, self.limits, self.notices)?;
        let Some(water) = water else {
            return match found.iter().find(|landmass| !landmass.is_island) {
                Some(line) => Err(Error::invalid(
                    format!("`water` must be given for an open line: {}", describe_loose_ends(&line.loose_ends)),
                    Term::GiveWater,
                )),
                None => Ok(self.shores(found).into_iter().map(|shore| (shore, None)).collect()),
            };
        };
        let loose_ends: Vec<Vec<Coord>> = found.iter().map(|landmass| landmass.loose_ends.clone()).collect();
        let shores = self.shores(found);
        let chains = match alone {
            Some(lines) => {
                let lines = landmasses(metric, lines, self.joining(None), self.limits, &mut Vec::new())?;
                let own_ends = lines.iter().map(|line| line.loose_ends.clone()).collect();
                self.on_shores(self.chains(&self.shores(lines), own_ends, &pieces), &shores, &loose_ends)
            }
            None => self.chains(&shores, loose_ends, &pieces),
        };
        let with_side = |(shore, chain): (Shore<M>, JoinedLine)| {
            let side = chain.tips()?.map(|tips| water_side(self, &shore, tips, &chain.pieces, water)).transpose()?;
            Ok((shore, side))
        };
        shores.into_iter().zip(chains).map(with_side).collect()
    }

    /// One open line if `water` is given, and otherwise islands.
    pub(super) fn islands_or_line(
        &mut self,
        coast: Figure,
        water: Option<Side>,
        range: Option<f64>,
    ) -> Result<Shores<M>> {
        let mut coasts = self.coasts(coast, water, range)?;
        let Some(water) = water else {
            let shores: Vec<Shore<M>> = coasts.into_iter().map(|coast| coast.0).collect();
            self.note_closed_lines(&shores);
            return Ok(Shores::Islands(shores));
        };
        let line = coasts.iter().enumerate().find_map(|(index, coast)| Some((index, coast.1?)));
        let (index, side) = line.ok_or_else(not_a_line)?;
        let shore = Box::new(coasts.remove(index).0);
        self.note_closed_lines(std::slice::from_ref(&shore));
        match coasts.first().map(|(other, side)| (Place(other.ring.coords[0]), side)) {
            None => Ok(Shores::Line { shore, side, water }),
            Some((place, None)) => Err(Error::invalid(
                format!("`water` is for one open line, but the input also has an island, at {place}"),
                "Pass the island in `obstacles` to keep flights off it, or tie it to the line with `gap` to fly round it.",
            )),
            Some((place, Some(_))) => Err(Error::invalid(
                format!("the pieces do not join into one line: the part at {place} stands apart"),
                Term::JoinPieces,
            )),
        }
    }

    /// For each of `shores`, its `loose_ends` and those of the `pieces` that it was traced from.
    fn chains(&self, shores: &[Shore<M>], loose_ends: Vec<Vec<Coord>>, pieces: &[[Coord; 2]]) -> Vec<JoinedLine> {
        let mut chains: Vec<JoinedLine> =
            loose_ends.into_iter().map(|loose_ends| JoinedLine { loose_ends, pieces: Vec::new() }).collect();
        let index = LazyCell::new(|| self.index(shores, None));
        for &piece in pieces {
            let snapped = (shores.len() > 1).then(|| index.snap(piece[0], f64::INFINITY)).flatten();
            chains[snapped.map_or(0, |snapped| snapped.island)].pieces.push(piece);
        }
        chains
    }

    /// For each of `shores`, the `lines` that are part of it and end in the open. A jetty, a causeway or a river
    /// does not: one of its ends is on an island. `loose_ends` are those of the shores.
    fn on_shores(&self, lines: Vec<JoinedLine>, shores: &[Shore<M>], loose_ends: &[Vec<Coord>]) -> Vec<JoinedLine> {
        let (index, mut chains) = (self.index(shores, None), vec![JoinedLine::default(); shores.len()]);
        let loose: HashSet<[u64; 2]> =
            loose_ends.iter().flatten().map(|end| [end.x, end.y].map(f64::to_bits)).collect();
        let free_on = |&end: &Coord| {
            let Snapped { island, positions, distance, .. } = index.snap(end, f64::INFINITY)?;
            let ties = &shores[island].ring.ties;
            let is_tied = positions.iter().any(|position| ties.binary_search(&(position.edge() as u32)).is_ok());
            let is_loose = loose.contains(&[end.x, end.y].map(f64::to_bits));
            (distance <= shores[island].noise && (is_tied || is_loose)).then_some(island)
        };
        for line in lines {
            if let [island, _, ..] = line.loose_ends.iter().filter_map(free_on).collect::<Vec<_>>()[..] {
                chains[island].loose_ends.extend(line.loose_ends);
                chains[island].pieces.extend(line.pieces);
            }
        }
        chains
    }
}

fn not_a_line() -> Error {
    Error::invalid(
        "`water` is for an open line, but the input is closed",
        "On an island the sea is outside: leave `water` out. A section then takes `start` and `finish`.",
    )
}

/// Open lines that are joined: the ends of each, and the ends that are joined to nothing.
#[derive(Clone, Default)]
struct JoinedLine {
    pieces: Vec<[Coord; 2]>,
    loose_ends: Vec<Coord>,
}

impl JoinedLine {
    /// The two ends of the line that the pieces make. None if they make an island.
    fn tips(&self) -> Result<Option<[Coord; 2]>> {
        match (&self.pieces[..], &self.loose_ends[..]) {
            (&[ends], [_, ..]) => Ok(Some(ends)),
            ([], _) | (_, [] | [_]) => Ok(None),
            (_, &[one, other]) => Ok(Some([one, other])),
            (_, ends) => Err(Error::invalid(
                format!("the pieces do not join end to end into one line: {}", describe_loose_ends(ends)),
                Term::RemoveBranches,
            )),
        }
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
    let [firsts, lasts] = tips.map(|tip| snap(&whole, tip));
    // The shore passes a tip twice if an island is tied on there. The water side then takes that island in.
    let widest = |from: &[Position], to: &[Position]| {
        let tried = if shore.ring.ties.is_empty() { 1 } else { usize::MAX };
        let spans =
            from.iter().take(tried).flat_map(|&from| to.iter().take(tried).map(move |&to| shore.clockwise(from, to)));
        let widest = spans.max_by(|&a, &b| shore.length_of(a).total_cmp(&shore.length_of(b)));
        widest.filter(|span| span.first < span.last).ok_or_else(not_a_line)
    };
    let left = widest(&firsts, &lasts)?;

    // Pieces may point either way. The line runs the way that most of its length does.
    let index = solver.index(std::slice::from_ref(shore), Some(left));
    let along = |point: Coord| {
        let position = snap(&index, point).into_iter().find_map(|position| shore.copies_in(left, position).next());
        position.map_or(0.0, |position| shore.length_of(Span::new(left.first, position)))
    };
    let gains: Vec<f64> = pieces.iter().map(|&[from, to]| along(to) - along(from)).collect();
    let total: f64 = gains.iter().sum();
    let is_even = total.abs() <= M::ROUNDING * shore.length();
    let runs_forward = if is_even { gains[0] >= 0.0 } else { total > 0.0 };
    if runs_forward == (water == Side::Left) { Ok(left) } else { widest(&lasts, &firsts) }
}
