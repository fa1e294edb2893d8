//! Tells grazing from passing through: is there a free flight within the slack of this one?
//!
//! The flight is cut wherever an edge comes near or falls behind. At each cut it may be moved by one of a few shifts,
//! and the shifts that can be reached are carried on from cut to cut, along straight lines that meet no edge.
//! Where none is left, the way is barred. A gap that the shifts miss counts as closed, so any error is on the safe side.

use super::boundary::Boundary;
use super::spans::{Span, append, common, dot, gaps, merged, near, overlapping};
use super::step::Step;
use super::surface::Window;
use minstation_geometry::metric::Point;
use minstation_geometry::{Coord, interrupt};

/// Ahead and to the left, in slacks. Each counts in all four quarters. Those near the flight itself find a narrow gap, or
/// the way into a sharp corner, that it misses by rounding.
const SHIFTS: [(f64, f64); 7] =
    [(0.0, 0.0), (0.0, 1.0), (0.0, 0.5), (0.0, 0.02), (0.7, 0.7), (0.96, 0.26), (0.999, 0.02)];

/// A zone as one step sees it. Spans are shares of that step.
pub struct Obstacle<'a> {
    pub number: usize,
    boundary: &'a Boundary,
    /// Where the step is high enough for it.
    reached: Vec<Span>,
    /// On the step's chart, each with where the step is within reach of it.
    walls: Vec<([Coord; 2], Span)>,
}

impl<'a> Obstacle<'a> {
    /// `window` holds all that is within `reach` of the step.
    pub fn new(
        number: usize,
        boundary: &'a Boundary,
        reached: Vec<Span>,
        step: &Step,
        window: Window,
        reach: f64,
    ) -> Self {
        let within_reach = |ends: [Point; 2]| {
            let wall = step.chart.flat_edge(ends)?;
            Some((wall, near(step.ends, wall, reach)?))
        };
        let edges = boundary.edges_in(window).filter(|edge| within_reach(edge.ends).is_some());
        let walls = edges.flat_map(|edge| boundary.walls(edge)).filter_map(|&wall| within_reach(wall)).collect();
        Self { number, boundary, reached, walls }
    }

    /// Where the step is in it, or within `radius` of it, which is no more than the reach.
    pub fn covered(&self, step: &Step, radius: f64) -> Vec<Span> {
        let mut spans = merged(self.walls.iter().filter_map(|&(wall, _)| near(step.ends, wall, radius)).collect());
        spans.extend(self.closed_gaps(step, &spans));
        common(&merged(spans), &self.reached)
    }

    /// No wall is crossed between the spans that are `near` one. So one point tells for each gap.
    fn closed_gaps(&self, step: &Step, near: &[Span]) -> Vec<Span> {
        let is_closed = |gap: &Span| {
            interrupt::check();
            self.boundary.closes(step.lifted(step.at(0.5 * (gap[0] + gap[1]))))
        };
        gaps(near).filter(is_closed).collect()
    }
}

/// The search along one flight.
pub struct Corridor {
    /// How near to a wall is too near.
    thickness: f64,
    slack: f64,
    /// Where a free flight may be at the last cut. None if it may start anywhere.
    places: Option<Vec<Point>>,
    /// The zones that those places are known to be outside of.
    cleared: Vec<usize>,
    /// Positions at which some zone is within the slack, and at which no free flight goes on.
    contacts: Vec<Span>,
    dead_ends: Vec<Span>,
}

impl Corridor {
    pub fn new(thickness: f64, slack: f64) -> Self {
        Self { thickness, slack, places: None, cleared: Vec::new(), contacts: Vec::new(), dead_ends: Vec::new() }
    }

    /// `obstacles` have the walls that are within the thickness and the slack.
    pub fn follow(&mut self, step: &Step, obstacles: &[Obstacle]) {
        let mut deep = Vec::new();
        let mut walls = Vec::new();
        for obstacle in obstacles {
            let near = merged(obstacle.walls.iter().map(|&(_, span)| span).collect());
            deep.extend(common(&obstacle.closed_gaps(step, &near), &obstacle.reached));
            for &(wall, span) in &obstacle.walls {
                walls.extend(common(&[span], &obstacle.reached).into_iter().map(|span| (span, wall, obstacle)));
            }
        }
        let deep = merged(deep);
        walls.sort_by(|a, b| a.0[0].total_cmp(&b.0[0]));

        let onward = step.ends[1] - step.ends[0];
        let squared = dot(onward, onward);
        let ahead = if squared > 0.0 { onward / squared.sqrt() } else { Coord { x: 1.0, y: 0.0 } };
        let left = Coord { x: -ahead.y, y: ahead.x };
        let quarters = SHIFTS.into_iter().flat_map(|(x, y)| [(x, y), (-x, y), (-x, -y), (x, -y)]);
        let mut shifts: Vec<Coord> = quarters.map(|(x, y)| (ahead * x + left * y) * self.slack).collect();
        shifts.dedup();
        let abreast = walls.iter().flat_map(|(_, wall, _)| wall.map(|end| dot(onward, end - step.ends[0]) / squared));
        let bounds = walls.iter().map(|wall| wall.0).chain(deep.iter().copied()).flatten();
        let mut cuts: Vec<f64> = bounds.chain(abreast).filter(|&cut| 0.0 < cut && cut < 1.0).collect();
        cuts.sort_by(f64::total_cmp);
        cuts.dedup();
        // The first piece has no length. It turns from the shifts of the last step to those of this one.
        let cuts = [&[0.0, 0.0], &cuts[..], &[1.0]].concat();

        let mut waiting = walls.into_iter().peekable();
        let mut at_hand = Vec::new();
        for cut in cuts.windows(2) {
            interrupt::check();
            let piece = [cut[0], cut[1]];
            let middle = 0.5 * (piece[0] + piece[1]);
            at_hand.extend(std::iter::from_fn(|| waiting.next_if(|wall| wall.0[0] <= middle)));
            at_hand.retain(|wall| wall.0[1] >= middle);
            let is_deep = !overlapping(&deep, [middle; 2]).is_empty();
            if !is_deep && at_hand.is_empty() {
                self.places = None;
                continue;
            }
            append(&mut self.contacts, step.positions([piece]));
            let ends = piece.map(|share| shifts.iter().map(|&shift| step.at(share) + shift).collect());
            let reached = if is_deep { Vec::new() } else { self.carry(step, &ends, &at_hand) };
            self.places = Some(reached).filter(|places| !places.is_empty());
            if self.places.is_none() {
                append(&mut self.dead_ends, step.positions([piece]));
            }
        }
    }

    /// Those of the places at a piece's end that a free flight gets to.
    fn carry(&mut self, step: &Step, ends: &[Vec<Coord>; 2], walls: &[(Span, [Coord; 2], &Obstacle)]) -> Vec<Point> {
        let mut starts: Vec<Coord> = match &self.places {
            Some(places) => places.iter().filter_map(|&place| step.chart.flat(place)).collect(),
            None => {
                self.cleared.clear();
                ends[0].clone()
            }
        };
        let mut zones: Vec<&Obstacle> = walls.iter().map(|wall| wall.2).collect();
        zones.sort_by_key(|zone| zone.number);
        zones.dedup_by_key(|zone| zone.number);
        for zone in zones.iter().filter(|zone| self.cleared.binary_search(&zone.number).is_err()) {
            starts.retain(|&start| !zone.boundary.closes(step.lifted(start)));
        }
        self.cleared = zones.iter().map(|zone| zone.number).collect();
        let is_free = |line: [Coord; 2]| walls.iter().all(|wall| near(line, wall.1, self.thickness).is_none());
        let reached = ends[1].iter().copied().filter(|&end| starts.iter().any(|&start| is_free([start, end])));
        reached.map(|end| step.lifted(end)).collect()
    }

    /// The positions to blame, given where the flight itself is `inside` any zone.
    ///
    /// A free flight beside it meets a slanting wall later than it does. If it is not inside at that dead end, the
    /// whole contact is to blame.
    pub fn barred(self, inside: &[Span]) -> Vec<Span> {
        let blamed = self.dead_ends.iter().flat_map(|&dead_end| match overlapping(inside, dead_end) {
            [] => overlapping(&self.contacts, dead_end).to_vec(),
            _ => vec![dead_end],
        });
        merged(blamed.collect())
    }
}
