//! What a [`Planner`] finds in a basin: first the *courses* that can be flown, and then a walk over each.

use super::basin::Basin;
use super::refusals;
use super::scene::coord_of;
use crate::error::{Error, Result};
use crate::metric::Metric;
use crate::plan::path_through;
use crate::shore::position::{Position, Span};
use crate::{Coord, interrupt};

/// The part of the flight line that one lap or stretch spans.
pub(crate) struct Course {
    /// A whole lap, or from the tip of one end flight to that of the other.
    pub span: Span,
    pub is_lap: bool,
    /// The positions of each required station, in `span`.
    pub required: Vec<Vec<Position>>,
    /// The best walk without lookouts, if finding the course gave one.
    pub walk: Option<Walk>,
}

/// The stations of a course, and the flights between them.
pub(crate) struct Walk {
    /// A lap ends with its first station again. A stretch starts and ends with the tips of its end flights.
    pub stops: Vec<Position>,
    /// From each stop to the next, with the approaches.
    pub paths: Vec<Vec<Coord>>,
    /// Proved: no walk has fewer stations.
    pub lower_bound: usize,
    pub is_best: bool,
}

/// Why a course has no walk.
pub(crate) enum Setback {
    /// The legs do not hang together. If the required station at this position is not to blame,
    /// lookouts are, or a leg that fits the range only to within rounding.
    Stuck(Option<Position>),
    Refused(Error),
}

impl From<Error> for Setback {
    fn from(error: Error) -> Self {
        Self::Refused(error)
    }
}

pub(crate) type Attempt<T> = std::result::Result<T, Setback>;

/// The rule for which legs are allowed, and the search for the best of them.
pub(crate) trait Planner: Copy + Send {
    /// The same, at a range that is shorter by more than any rounding.
    fn cautious(self) -> Self;

    /// The lap, or else a stretch for each group of sites that legs join, in any lap of the line.
    fn courses<M: Metric>(&self, basin: &Basin<M>) -> Attempt<Vec<Course>>;

    fn walk<M: Metric>(&self, basin: &Basin<M>, course: &Course, lookouts: &[Position]) -> Attempt<Walk>;

    /// The spans between neighbouring stops that no allowed leg passes, once it must touch the `lookouts`.
    fn gaps<M: Metric>(&self, basin: &Basin<M>, course: &Course, lookouts: &[Position]) -> Result<Vec<Span>>;

    /// Is the leg between two stops, by way of `turns`, allowed beyond doubt?
    fn allows<M: Metric>(&self, basin: &Basin<M>, course: &Course, leg: Span, turns: &[Coord]) -> bool;
}

/// [`Planner::cautious`] gives up this share of the range.
pub(super) const CAUTION: f64 = 1e-6;

impl Course {
    pub fn new(span: Span, is_lap: bool) -> Self {
        Self { span, is_lap, required: Vec::new(), walk: None }
    }

    /// Is this stop the tip of an end flight, and no station?
    pub fn is_tip(&self, stop: Position) -> bool {
        !self.is_lap && (stop == self.span.first || stop == self.span.last)
    }

    /// The path from one stop to another, with their approaches.
    pub fn path<M: Metric>(&self, basin: &Basin<M>, leg: Span, turns: impl IntoIterator<Item = Coord>) -> Vec<Coord> {
        let approach =
            |stop| if self.is_tip(stop) { [coord_of(basin.scene.line, stop); 2] } else { basin.approach(stop) };
        let (out, home) = (approach(leg.first), approach(leg.last));
        path_through(out.into_iter().chain(turns).chain(home.into_iter().rev()))
    }
}

impl<M: Metric> Basin<'_, M> {
    /// The stretch between two tips, unless it passes no open line and serves no required pad.
    /// A pad at a tip is taken inside.
    pub fn stretch(&self, tips: Span) -> Option<Course> {
        let outside = |tip: Position, way: i64| if self.pad_at(tip).is_some() { tip.nudged(way) } else { tip };
        let has_length = |span: Span| !crate::shore::sites::is_near(self.line(), span.first, span.last);
        let is_wanted = self.surroundings.open.runs_in(tips).any(has_length)
            || (has_length(tips) && self.pads_in(tips).any(|(_, pad)| pad.is_required));
        is_wanted.then(|| Course::new(Span::new(outside(tips.first, -1), outside(tips.last, 1)), false))
    }
}

impl Walk {
    pub fn stations(&self, course: &Course) -> &[Position] {
        &self.stops[usize::from(!course.is_lap)..self.stops.len() - 1]
    }
}

/// The courses that no other passes, in order from the first lap, each with its required stations.
pub(super) fn settled<M: Metric>(basin: &Basin<M>, mut courses: Vec<Course>) -> Result<Vec<Course>> {
    let (line, lap) = (basin.line(), basin.line().lap());
    let shifted = |span: Span, edges: i64| Span::new(span.first + edges, span.last + edges);
    let start = basin.scene.line.span().first;
    for course in courses.iter_mut().filter(|course| !course.is_lap) {
        let first = line.clockwise(start, line.wrap(course.span.first)).last;
        course.span = shifted(course.span, first.edge() - course.span.first.edge());
    }
    interrupt::sort_by(&mut courses, |a, b| (a.span.first, b.span.last).cmp(&(b.span.first, a.span.last)));
    // A course that runs on into the next lap may pass the first ones.
    let mut passed = courses.iter().map(|course| course.span.last - lap).max().unwrap_or(start).min(start + lap);
    courses.retain(|course| {
        let is_passed = course.span.last <= passed;
        passed = passed.max(course.span.last);
        !is_passed
    });

    for positions in &basin.required {
        let place = |&position: &Position| {
            (0..=2).map(|laps| position + laps * lap).find_map(|copy| {
                let index = courses.partition_point(|course| course.span.first <= copy).checked_sub(1)?;
                (copy <= courses[index].span.last).then_some((index, copy))
            })
        };
        let places: Vec<(usize, Position)> = positions.iter().filter_map(place).collect();
        match (places.first(), basin.pad_at(positions[0])) {
            (Some(&(index, _)), _) => {
                courses[index]
                    .required
                    .push(places.iter().filter(|place| place.0 == index).map(|place| place.1).collect());
            }
            (None, Some(pad)) => return Err(refusals::flies_nothing(pad)),
            (None, None) => {}
        }
    }
    Ok(courses)
}
