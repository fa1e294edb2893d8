//! The lines that a patrol draws for itself. Its proof is for those, so whoever checks the proof needs them.

use super::Settings;
use crate::error::Result;
use crate::line::{Curve, PatrolLayers, corners, hazards_and_walls};
use crate::metric::Metric;
use crate::shore::Shore;
use crate::shore::position::{Position, Span};
use crate::solvers::Solver;
use crate::{Coord, Figure, PatrolOptions};

/// What [`Request::drawing`](crate::Request::drawing) gives.
#[derive(Clone, Debug, Default)]
pub struct Drawing {
    /// The shore and the flight line of each island or open line.
    pub coasts: Vec<[DrawnRing; 2]>,
    /// For each of those shores, the edges that are ties, in the direction in which it runs.
    pub ties: Vec<Vec<[Coord; 2]>>,
    /// Closed curves, which may cross themselves. The margin is all that they wind round.
    pub margins: Vec<Vec<Coord>>,
}

/// A closed ring with the water on its left: clockwise, but for a lake's. That of an open line starts with its water
/// side, and comes back along the other.
#[derive(Clone, Debug)]
pub struct DrawnRing {
    pub coords: Vec<Coord>,
    /// Of an open line: how many edges its water side has.
    pub water_side: Option<usize>,
}

impl DrawnRing {
    pub(super) fn of<M: Metric>(curve: Curve<M>) -> Self {
        let (ring, span) = (curve.ring, curve.span());
        let mut coords: Vec<Coord> = corners(span).map(|corner| ring.coord(corner)).collect();
        let water_side = curve.side.map(|_| coords.len() - 1);
        if curve.side.is_some() {
            let back = corners(Span::new(span.last, span.first + ring.lap()));
            coords.extend(back.skip(1).map(|corner| ring.coord(corner)));
        }
        Self { coords, water_side }
    }
}

/// A position of a curve as the index of its edge in the [`DrawnRing`], plus the fraction of that edge.
pub(super) fn along_drawing<M: Metric>(curve: Curve<M>, position: Position) -> f64 {
    let span = curve.span();
    let position = curve.place(position).unwrap_or(span.first);
    // The first and the last edge of an open line's water side are drawn only in part.
    let [from, to] =
        [span.first.max(Position::vertex(position.edge())), span.last].map(|end| end.fraction_of(position.edge()));
    let fraction = if from < to { (position.fraction() - from) / (to - from) } else { 0.0 };
    (position.edge() - span.first.edge()) as f64 + fraction
}

impl<M: Metric + Send + Sync> Solver<'_, M> {
    pub fn drawing(mut self, coast: Figure, options: &PatrolOptions, settings: Settings) -> Result<Drawing> {
        let lines = self.lines(coast, options, &settings)?;
        let coasts = lines.shores.curves().zip(lines.flown().curves());
        let coasts = coasts.map(|(shore, line)| [shore, line].map(DrawnRing::of)).collect();
        let ties_of = |shore: &Shore<M>| {
            shore.ring.ties.iter().map(|&tie| [0, 1].map(|end| shore.ring.coords[tie as usize + end])).collect()
        };
        let mut drawing =
            Drawing { coasts, ties: lines.shores.rings.iter().map(ties_of).collect(), margins: Vec::new() };
        if settings.margin > 0.0 {
            let surrounds = PatrolLayers {
                obstacles: self.layers.obstacles.as_ref(),
                airspace: self.layers.airspace.as_ref(),
                land: None,
                margin: settings.margin,
                range: settings.longest_flight(),
                approach: Some(settings.usual_approach()),
            };
            let rings = [&lines.shores.rings[..], &lines.flown().rings];
            let (_, walls) = hazards_and_walls(self.metric, surrounds, rings, self.limits)?;
            let curve = |band: &Vec<_>| band.iter().map(|&point| self.metric.coord(point)).collect();
            drawing.margins = walls.edges.lines.iter().map(curve).collect();
        }
        Ok(drawing)
    }
}
