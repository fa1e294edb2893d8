//! The shore cut into *strips*, each with the place of the flight line that it belongs to.
//!
//! A point of the shore that lies e from the line needs the route within the sight less e of its foot
//! there. So e is sampled along the shore, and is bounded between the samples.
//!
//! For example, with a sight of 100 and a standoff of 30:
//!
//! ```text
//!   line     ───────────────╮╭───────────
//!               30          ┊┊ 80             a straight shore needs the route within about 70 of the line,
//!   shore    ═════════════╗ ┊┊ ╔═════════     and the head of this closed bay needs it within about 20
//!                         ╚════╝
//! ```

use super::scene::Scene;
use crate::line::{Foot, by_edge, within};
use crate::metric::{Metric, Point};
use crate::shore::position::{Position, Span};
use crate::shore::sites::Sites;
use crate::solvers::lookouts::Allowance;

/// All are shares of the sight. Lookouts bring the shore this near the route, which keeps it out of any blind spot.
pub(super) const AIM: f64 = 0.99;
/// Shore that lies farther than this from the flight line is promised nothing.
pub(super) const PROMISED: f64 = 0.95;
/// Every point of the shore is this near a sample, or else bounded by two.
const GRAIN: f64 = 0.015;

/// A straight piece of shore whose nearest points of the flight line lie on one edge.
#[derive(Clone, Copy)]
pub(super) struct Strip {
    /// Where those points are. All of a bay that the standoff closes may belong to one.
    pub line: Span,
    /// The end that belongs to `line.first`, and the other.
    pub shore: [Point; 2],
    /// How far from the line it gets. None if it is all too far to be promised.
    distance: Option<f64>,
}

/// A position of the shore, its foot on the line, and the point of the shore up to which it stands for its edge.
#[derive(Clone, Copy)]
struct Sample {
    position: Position,
    foot: Foot,
    end: Point,
}

/// All of the shore but its ties, in no order.
pub(super) fn strips<M: Metric>(scene: &Scene<M>, sight: f64) -> Vec<Strip> {
    let shore = scene.shore.ring;
    let real_shore = Sites::All.without_ties(shore);
    let edges = real_shore.runs_in(scene.shore.span()).flat_map(by_edge);
    if !scene.has_standoff() {
        let ends = |edge: Span| [shore.point(edge.first), shore.point(edge.last)];
        return edges.map(|edge| Strip { line: edge, shore: ends(edge), distance: Some(0.0) }).collect();
    }
    let grain = GRAIN * sight;
    let sample =
        |position: Position, end: Position| Sample { position, foot: scene.foot_of(position), end: shore.point(end) };
    let mut strips = Vec::new();
    let mut pending: Vec<(Sample, Sample, f64)> = Vec::new();
    for edge in edges {
        // A cape is as near to a whole arc of the line, so the samples stay off the vertices.
        let length = shore.length_of(edge);
        let inset = (grain / length).min(0.5);
        let first = sample(within(edge, inset), edge.first);
        let last = match inset < 0.5 {
            true => sample(within(edge, 1.0 - inset), edge.last),
            false => Sample { end: shore.point(edge.last), ..first },
        };
        pending.push((first, last, length - 2.0 * grain));
        while let Some((a, b, length)) = pending.pop() {
            let near = a.foot.distance.min(b.foot.distance);
            let far = a.foot.distance.max(b.foot.distance);
            let [behind, ahead] = if a.foot.position <= b.foot.position { [a, b] } else { [b, a] };
            let line = Span::new(behind.foot.position, ahead.foot.position);
            let ends = [behind.end, ahead.end];
            let at_foot = |foot: Foot, distance| Strip { line: Span::at(foot.position), shore: ends, distance };
            // The distance to one edge or vertex is convex, so it is greatest at an end.
            let shares_edge = line.last <= Position::vertex(line.first.edge() + 1) && far - near <= grain;
            if near - 0.5 * length.max(0.0) - grain > PROMISED * sight {
                strips.extend([a, b].map(|end| at_foot(end.foot, None)));
            } else if line.first == line.last || shares_edge {
                strips.push(Strip { line, shore: ends, distance: Some(far) });
            } else if length <= 2.0 * grain {
                strips.extend([a, b].map(|end| at_foot(end.foot, Some(end.foot.distance))));
            } else {
                let middle = a.position.halfway_to(b.position);
                let middle = sample(middle, middle);
                pending.extend([(a, middle, 0.5 * length), (middle, b, 0.5 * length)]);
            }
        }
    }
    strips
}

/// How near the route must come to each place of a flight line at a standoff, for the shore behind it to be in sight.
pub(super) fn allowance<M: Metric>(scene: &Scene<M>, sight: f64) -> Allowance {
    let left_of_sight = |distance: f64| (AIM - GRAIN) * sight - distance;
    let mut allowance =
        Allowance::uniform(scene.line.ring.lap() as usize, left_of_sight(scene.settings.usual_approach()));
    for strip in scene.strips(sight) {
        if let Some(distance) = strip.distance {
            allowance
                .lower(strip.line.first.halfway_to(strip.line.last), left_of_sight(distance.min(PROMISED * sight)));
        }
    }
    allowance
}
