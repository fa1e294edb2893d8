//! With a sight, a course is planned again through lookouts: all that it needs, less those that would leave it unflyable.

use super::allowance::{AIM, allowance};
use super::basin::Basin;
use super::course::{Course, Planner, Setback, Walk};
use super::scene::Scene;
use super::thinning::{Lookouts, copies_inside};
use crate::error::{ErrorKind, Result};
use crate::interrupt;
use crate::metric::Metric;
use crate::shore::position::{Position, Span};
use crate::solvers::choices::spans_between;
use crate::solvers::lookouts::{Allowance, Kind, Mark, Sight, choose};
use crate::water::Barriers;
use std::rc::Rc;

/// What the lookouts of all courses round one island share.
pub(super) struct Watch {
    sight: f64,
    land: Rc<Barriers>,
    allowance: Option<Allowance>,
}

/// Where lookouts are given up so that a walk can be flown, from least to most.
enum Concession {
    Nothing,
    /// Where no leg gets through them.
    Gaps,
    /// On the plain walk's legs to and from required stations.
    RequiredLegs,
    /// On all of those legs, so that the plain walk is allowed again.
    AllLegs,
}

impl Watch {
    pub fn new<M: Metric>(scene: &Scene<M>, sight: f64) -> Self {
        let allowance = scene.has_standoff().then(|| allowance(scene, sight));
        Self { sight, land: Sight::land_of(scene.line.ring), allowance }
    }

    /// The best walk through the lookouts. `plain` is the one without them.
    pub fn walk<M: Metric>(
        &self,
        planner: &impl Planner,
        basin: &Basin<M>,
        course: &Course,
        plain: Walk,
    ) -> Result<Walk> {
        let flights = basin.flights(&[]).without_via().of_any_length();
        let mut view = Sight::beside(self.land.clone(), flights, &basin.surroundings.open, AIM * self.sight);
        view.allowance = self.allowance.as_ref();
        let marks = first_marks(&mut view, basin, course, &plain)
            .and_then(|marks| choose(&mut view, marks, &basin.scene.limits));
        let marks = match marks {
            Err(error) if error.kind == ErrorKind::NoPlan => return Ok(plain),
            marks => marks?,
        };
        let kept = marks.iter().filter(|mark| mark.kind != Kind::Passed).map(|mark| basin.line().wrap(mark.position));
        let mut lookouts = Lookouts::new(basin, course, kept.collect(), view.flights);
        let plain_legs =
            || spans_between(&plain.stops).map(|leg| Span::new(leg.first.min(leg.last), leg.first.max(leg.last)));
        let is_required = |stop: Position| basin.pad_at(stop).is_some_and(|pad| pad.is_required);
        for concession in [Concession::Nothing, Concession::Gaps, Concession::RequiredLegs, Concession::AllLegs] {
            match concession {
                Concession::Nothing => {}
                Concession::Gaps => {
                    for gap in planner.gaps(basin, course, &lookouts.positions())? {
                        lookouts.bridge(planner, gap, plain_legs());
                    }
                }
                Concession::RequiredLegs => {
                    let legs = plain_legs().filter(|leg| is_required(leg.first) || is_required(leg.last));
                    legs.for_each(|leg| lookouts.thin(planner, leg));
                }
                Concession::AllLegs => plain_legs().for_each(|leg| lookouts.thin(planner, leg)),
            }
            if lookouts.positions().is_empty() {
                break;
            }
            match planner.walk(basin, course, &lookouts.positions()) {
                Ok(walk) => return Ok(walk),
                Err(Setback::Refused(error)) => return Err(error),
                Err(Setback::Stuck(_)) => {}
            }
        }
        Ok(plain)
    }
}

/// Where the choice of lookouts starts. The plain walk's stations keep its first flights short, and go if they are not needed.
fn first_marks<M: Metric>(view: &mut Sight<M>, basin: &Basin<M>, course: &Course, plain: &Walk) -> Result<Vec<Mark>> {
    let (via, lap) = (&basin.surroundings.via, basin.line().lap());
    let (span, kind) = match via.first() {
        _ if !course.is_lap => (course.span, Kind::Passed),
        Some(&first) => (Span::new(first, first + lap), Kind::Passed),
        None => {
            // A lap has no end, so it gets one, at best where it turns round a cape anyway.
            let leg = Span::new(plain.stops[0].min(plain.stops[1]), plain.stops[0].max(plain.stops[1]));
            let pockets = view.pockets(leg)?;
            let first = pockets[pockets.len() / 2].span.first;
            (Span::new(first, first + lap), Kind::End)
        }
    };
    let marks = |positions: &'_ [Position], kind: Kind| -> Vec<Mark> {
        copies_inside(positions.iter().copied(), span, lap).map(|position| Mark { position, kind }).collect()
    };
    let ends = vec![Mark { position: span.first, kind }, Mark { position: span.last, kind: Kind::Passed }];
    let mut marks = [ends, marks(via, Kind::Passed), marks(plain.stations(course), Kind::Lookout)].concat();
    interrupt::sort_by(&mut marks, |a, b| {
        (a.position, a.kind == Kind::Lookout).cmp(&(b.position, b.kind == Kind::Lookout))
    });
    marks.dedup_by_key(|mark| mark.position);
    Ok(marks)
}
