//! The points that a caller gives, each with its place on a flight line: pads and via points.
//!
//! A point goes to the island whose shore is nearest, if that is within `snap`. It stays where it is, and gets each
//! position of that island's line that is nearest to it:
//!
//! ```text
//!   line    ────p──────────╮        ╭──────
//!               ┊          q┄┄ Q ┄┄ q'          ┊ ┄  approaches
//!               P          ╰────────╯           P has one position, and Q has two
//! ```

use crate::error::Result;
use crate::line::{Curve, Feet, LineIndex};
use crate::metric::{Metric, Point};
use crate::shore::position::Position;
use crate::shore::sites::{ShoreIndex, Snapped, snap_all};
use crate::{Coord, Figure, Notice, Rules, interrupt};
use std::cell::{Cell, OnceCell};

/// A station that stays where it is.
pub(crate) struct Pad {
    /// Its place among the pads of its island.
    pub id: usize,
    pub coord: Coord,
    pub point: Point,
    /// The nearest places of the flight line, in the first lap. There are several on a jetty, or midway between two sides.
    pub positions: Vec<Position>,
    /// The distance from there.
    pub approach: f64,
    pub is_required: bool,
    /// Its place in the list that it was offered in.
    pub rank: usize,
}

/// One island's points. Required pads come first.
#[derive(Default)]
pub(super) struct Points {
    pub pads: Vec<Pad>,
    pub via: Vec<Pad>,
}

/// The pads that a call offers, with the name of their argument.
pub(crate) struct Offer<'a> {
    pub name: &'static str,
    pub points: &'a [Coord],
}

pub(super) struct Placer<'a, M> {
    index: &'a ShoreIndex<'a, M>,
    lines: &'a [Curve<'a, M>],
    has_standoff: bool,
    feet: Vec<OnceCell<LineIndex<M>>>,
    /// How many positions the pads have so far.
    places: Cell<usize>,
}

impl<'a, M: Metric> Placer<'a, M> {
    pub fn new(index: &'a ShoreIndex<'a, M>, lines: &'a [Curve<'a, M>], has_standoff: bool) -> Self {
        Self { index, lines, has_standoff, feet: lines.iter().map(|_| OnceCell::new()).collect(), places: Cell::new(0) }
    }

    /// The points of each island. An offered pad that is forbidden or too far from the shore is left out.
    pub fn place(
        &self,
        rules: &Rules,
        offer: &Offer,
        via: Option<&Figure>,
        notices: &mut Vec<Notice>,
    ) -> Result<Vec<Points>> {
        let mut all: Vec<Points> = self.lines.iter().map(|_| Points::default()).collect();
        let snap = rules.snap_distance();
        let snapped = |points: Option<&Figure>, name| {
            points.map_or(Ok(Vec::new()), |points| snap_all(self.index, points, name, snap))
        };
        for (coord, on_shore) in snapped(rules.required.as_ref(), "required")? {
            all[on_shore.island].pads.push(Pad { is_required: true, ..self.pad(coord, &on_shore, 0)? });
        }
        for (coord, on_shore) in snapped(via, "via")? {
            all[on_shore.island].via.push(self.pad(coord, &on_shore, 0)?);
        }
        let (is_forbidden, mut skipped) = (rules.forbids(self.index, offer.points)?, Vec::new());
        for (rank, &coord) in offer.points.iter().enumerate().filter(|(rank, _)| !is_forbidden[*rank]) {
            interrupt::check();
            match self.index.snap(coord, snap) {
                Some(on_shore) => all[on_shore.island].pads.push(self.pad(coord, &on_shore, rank)?),
                None => skipped.push(coord),
            }
        }
        for points in &mut all {
            points.pads.iter_mut().enumerate().for_each(|(id, pad)| pad.id = id);
        }
        let (name, count) = (offer.name, skipped.len());
        notices.extend(skipped.first().map(|&first| Notice::BeyondSnap { name, count, first }));
        Ok(all)
    }

    fn pad(&self, coord: Coord, on_shore: &Snapped, rank: usize) -> Result<Pad> {
        let (line, point) = (self.lines[on_shore.island], self.index.metric.point(coord));
        let faces_water = |position: &&Position| !self.has_standoff && line.place(**position).is_some();
        let mut positions: Vec<Position> = on_shore.positions.iter().filter(faces_water).copied().collect();
        let mut approach = on_shore.distance;
        let feet = || Feet::new(line, &self.feet[on_shore.island]);
        if positions.is_empty() {
            let foot = feet().nearest(point);
            positions.push(line.ring.wrap(foot.position));
            approach = foot.distance;
        }
        // Rounding must not decide between places that are equally near.
        if approach > line.ring.noise {
            let known = line.ring.point(positions[0]);
            let others = feet().all_at(point, approach);
            if others.iter().any(|&other| !line.ring.is_same_point(line.ring.point(other), known)) && others.len() > 1 {
                positions = others;
            }
        }
        let approach = if approach <= line.ring.noise { 0.0 } else { approach };
        // A pad at the centre of a round bay is nearest to all of its edges.
        self.places.set(self.places.get() + positions.len());
        self.index.limits.admit_vertices(self.places.get(), "places where pads meet the flight line")?;
        Ok(Pad { id: 0, coord, point, positions, approach, is_required: false, rank })
    }
}
