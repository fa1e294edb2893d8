//! How near the route must come to each place of the flight line, for the shore behind it to be in sight.
//!
//! A point of the shore that lies e from the line needs the route within the sight less e of its foot
//! there. So e is sampled along the shore, and is bounded between the samples.

use super::scene::Scene;
use crate::line::{Foot, by_edge, within};
use crate::metric::Metric;
use crate::shore::position::{Position, Span};
use crate::shore::sites::Sites;
use crate::solvers::lookouts::Allowance;

/// All are shares of the sight. Lookouts bring the shore this near the route, which keeps it out of any blind spot.
pub(super) const AIM: f64 = 0.99;
/// Shore that lies farther than this from the flight line is promised nothing.
pub(super) const PROMISED: f64 = 0.95;
/// Every point of the shore is this near a sample, or else bounded by two.
const GRAIN: f64 = 0.015;

type Sample = (Position, Foot);

pub(super) fn allowance<M: Metric>(scene: &Scene<M>, sight: f64) -> Allowance {
    let (shore, line, grain) = (scene.shore.ring, scene.line.ring, GRAIN * sight);
    let usual = scene.settings.usual_approach();
    let mut allowance = Allowance::uniform(line.lap() as usize, AIM * sight - usual - grain);
    let sample = |position: Position| (position, scene.on_line().nearest_from(shore.point(position), usual));
    let mut lower = |place: Position, distance: f64| {
        allowance.lower(place, AIM * sight - distance.min(PROMISED * sight) - grain);
    };
    let mut pending: Vec<(Sample, Sample, f64)> = Vec::new();
    for edge in Sites::All.without_ties(shore).runs_in(scene.shore.span()).flat_map(by_edge) {
        // A cape is as near to a whole arc of the line, so the samples stay off the vertices.
        let length = shore.length_of(edge);
        let inset = (grain / length).min(0.5);
        let first = sample(within(edge, inset));
        pending.push((
            first,
            if inset < 0.5 { sample(within(edge, 1.0 - inset)) } else { first },
            length - 2.0 * grain,
        ));
        while let Some((a, b, length)) = pending.pop() {
            let (near, far) = (a.1.distance.min(b.1.distance), a.1.distance.max(b.1.distance));
            let feet = Span::new(a.1.position.min(b.1.position), a.1.position.max(b.1.position));
            if near - 0.5 * length.max(0.0) - grain > PROMISED * sight {
                continue;
            }
            // The distance to one edge or vertex is convex, so it is greatest at an end.
            let shares_edge = feet.last <= Position::vertex(feet.first.edge() + 1) && far - near <= grain;
            if feet.first == feet.last || shares_edge {
                lower(feet.first.halfway_to(feet.last), far);
            } else if length <= 2.0 * grain {
                [a.1, b.1].iter().for_each(|foot| lower(foot.position, foot.distance));
            } else {
                let middle = sample(a.0.halfway_to(b.0));
                pending.extend([(a, middle, 0.5 * length), (middle, b, 0.5 * length)]);
            }
        }
    }
    allowance
}
