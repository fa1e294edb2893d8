//! The shores of a patrol, and the line that is flown along each.

use super::Settings;
use crate::error::Result;
use crate::line::{Curve, check_distance};
use crate::metric::{Bounds, Metric};
use crate::shore::Shore;
use crate::shore::position::Span;
use crate::solvers::Solver;
use crate::{Figure, Side};

/// A ring for each island or open line, and of the latter its water side.
pub(super) struct Rings<M> {
    pub rings: Vec<Shore<M>>,
    sides: Vec<Option<Span>>,
}

impl<M: Metric> Rings<M> {
    pub fn curves(&self) -> impl Iterator<Item = Curve<'_, M>> {
        self.rings.iter().zip(&self.sides).map(|(ring, &side)| Curve { ring, side })
    }

    pub fn into_each(self) -> impl Iterator<Item = (Shore<M>, Option<Span>)> {
        self.rings.into_iter().zip(self.sides)
    }
}

pub(super) struct Lines<M> {
    pub shores: Rings<M>,
    /// None if there is no standoff.
    pub grown: Option<Rings<M>>,
}

impl<M: Metric> Lines<M> {
    pub fn flown(&self) -> &Rings<M> {
        self.grown.as_ref().unwrap_or(&self.shores)
    }
}

impl<M: Metric> Solver<'_, M> {
    /// The grown lines of all islands count together against the limit on vertices.
    pub(super) fn lines(&mut self, coast: Figure, water: Option<Side>, settings: &Settings) -> Result<Lines<M>> {
        let (rings, sides) = self.coasts(coast, water, Some(settings.range))?.into_iter().unzip();
        let (shores, mut room) = (Rings { rings, sides }, *self.limits);
        self.note_closed_lines(&shores.rings);
        self.admit_distances(&shores.rings, settings)?;
        let grow = |shore: Curve<M>| {
            let (line, side) = shore.grown(settings.standoff, &room)?;
            room.max_vertices = room.max_vertices.saturating_sub(line.ring.points.len());
            Ok((line, side))
        };
        let grown = (settings.standoff > 0.0).then(|| shores.curves().map(grow).collect::<Result<_>>()).transpose()?;
        Ok(Lines { shores, grown: grown.map(|(rings, sides)| Rings { rings, sides }) })
    }

    /// Refuses distances that are too fine or too large for these shores.
    fn admit_distances(&self, shores: &[Shore<M>], settings: &Settings) -> Result<()> {
        let bounds = shores.iter().map(|shore| Bounds::around(shore.ring.points.iter().copied()));
        let magnitude = bounds.fold(Bounds::EMPTY, Bounds::union).magnitude();
        check_distance(&self.metric, "standoff", settings.standoff, magnitude)?;
        check_distance(&self.metric, "margin", settings.margin, magnitude)?;
        settings.sight.map_or(Ok(()), |sight| self.admit_sight(shores, sight))
    }
}
