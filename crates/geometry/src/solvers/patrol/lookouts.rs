//! With a sight, each basin gets lookouts, which are via points to all later steps.
//!
//! They depend on the coast and the sight, and not on the sites or the range. So more range or one more
//! site leaves every flight as it was, and can only add to those that are allowed.
//!
//! They are seeded [by hops](seeds::by_hops). Then each foot of an obstacle is added from which a flight sees clearly more
//! of the covered shore:
//!
//! ```text
//!       ╭──────────────╮
//!       │     ██████   │
//!  ─────o────F██████F──o─────     o  lookouts    F  feet, which the flight between them passes by
//! ```

use super::basin::Basin;
use super::scene::Scene;
use super::sightline::{COVERED_SLACK, Sightline};
use super::strips::{AIM, allowance};
use super::way::Way;
use crate::error::Result;
use crate::flights::Flights;
use crate::metric::{Metric, Point};
use crate::shore::position::{Position, Span};
use crate::shore::sites::{Sites, whole_lap};
use crate::solvers::lookouts::{Allowance, Sight, seeds};
use crate::water::Barriers;
use std::cell::OnceCell;
use std::rc::Rc;

/// The longest hop between two seeds, in sights. The water is meshed for such flights, whatever the range.
pub(super) const LONGEST_HOP: f64 = 16.0;

/// What the lookouts of all basins round one island share.
pub(super) struct LookoutPicker<'a, M> {
    scene: &'a Scene<'a, M>,
    sight: f64,
    land: Rc<Barriers>,
    allowance: Option<Allowance>,
    sightline: OnceCell<Sightline<'a, M>>,
}

impl<'a, M: Metric> LookoutPicker<'a, M> {
    pub fn new(scene: &'a Scene<'a, M>, sight: f64) -> Self {
        let allowance = scene.has_standoff().then(|| allowance(scene, sight));
        Self { scene, sight, land: Sight::land_of(scene.line.ring), allowance, sightline: OnceCell::new() }
    }

    /// The lookouts of a basin, in any lap. Its own via points are not among them.
    pub fn pick(&self, basin: &Basin<M>) -> Result<Vec<Position>> {
        let line = basin.line();
        let via = &basin.surroundings.via;
        // An end flight may go as far as the last open point, even if that is a single one.
        let ends = basin.window().and_then(|window| basin.surroundings.open.shrink(window));
        let ends = ends.into_iter().flat_map(|open| [open.first, open.last]).map(|end| line.wrap(end));
        let to_touch = basin.watchable.runs(line).chain(via.iter().copied().chain(ends).map(Span::at));
        let open = Sites::every_lap(to_touch.collect(), line.lap());
        let Some(mut span) = open.shrink(basin.window().unwrap_or(whole_lap(line))) else { return Ok(Vec::new()) };

        let flights = Flights::new(line, &basin.surroundings).without_via().of_any_length();
        // Every flight past a corner of the hull touches it, unless an obstacle pushes it out.
        let starts_on_hull = flights.are_unobstructed() && span.first == Position::vertex(0);
        let mut is_start_made_up = false;
        if basin.window().is_none() {
            let first = via.first().copied().unwrap_or(span.first);
            span = Span::new(first, first + line.lap());
            is_start_made_up = via.is_empty() && !starts_on_hull;
        }
        let mut view = Sight::beside(self.land.clone(), flights, &open, AIM * self.sight);
        view.allowance = self.allowance.as_ref();
        let hop = LONGEST_HOP * self.sight;
        let chains = seeds::by_hops(&mut view, (span, is_start_made_up), via, hop, &basin.scene.limits)?;
        let mut lookouts = seeds::new_points(chains.iter().flatten());
        for pair in chains.iter().flat_map(|chain| chain.windows(2)) {
            lookouts.extend(self.feet_to_touch(&mut view, Span::new(pair[0].position, pair[1].position)));
        }
        Ok(lookouts)
    }

    /// The feet of the obstacles between two marks from which more of the covered shore is in sight than from the
    /// flight between the marks. Without them, what a plan sees there would depend on where its stations happen to stand.
    fn feet_to_touch(&self, view: &mut Sight<M>, cell: Span) -> Vec<Position> {
        let line = view.shore();
        let slack = COVERED_SLACK * self.sight;
        let runs: Vec<Span> = view.open.runs_in(cell).collect();
        let gaps = runs.windows(2).map(|pair| Span::new(pair[0].last, pair[1].first));
        let mut track = |span: Span| -> Option<Vec<Point>> {
            let turns = view.flights.path(span.first, span.last)?.turns.into_iter().map(|turn| turn.point);
            Some([line.point(span.first)].into_iter().chain(turns).chain([line.point(span.last)]).collect())
        };
        let mut passing = None;
        let mut feet = Vec::new();
        for gap in gaps.filter(|&gap| line.length_of(gap) > slack) {
            let Some(passing) = passing.get_or_insert_with(|| track(cell)) else { break };
            let sightline = self.sightline.get_or_init(|| Sightline::new(self.scene, self.sight));
            let mut hugging = None;
            for way in Way::BOTH {
                let foot = way.reversed().end_of(gap);
                let seen = |track: &[Point]| {
                    let until = sightline.seen_until(track.to_vec(), foot, way).clamp(gap.first, gap.last);
                    line.length_of(Span::new(foot.min(until), foot.max(until)))
                };
                let enough = seen(passing) + slack;
                let sees_more = enough < line.length_of(gap)
                    && hugging.get_or_insert_with(|| track(gap)).as_ref().is_some_and(|hugging| seen(hugging) > enough);
                feet.extend((sees_more && cell.first < foot && foot < cell.last).then_some(foot));
            }
        }
        feet
    }
}
