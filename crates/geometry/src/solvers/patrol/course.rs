//! What a [`Planner`] finds in a basin: first the *courses* that can be flown, and then the rounds that fly them.
//!
//! A course may lie within another, across the start of the line too. [`settled`] drops those, and gives each required
//! station to a course that spans it:
//!
//! ```text
//!   found      ├──── A ────┤       ├───── C ─────┤
//!                ├─ B ─┤   ├─ D ─────┤
//!   settled    A, D and C, which may overlap
//! ```

use super::basin::Basin;
use super::refusals;
use super::round::Rounds;
use crate::error::Result;
use crate::interrupt;
use crate::line::LineIndex;
use crate::metric::Metric;
use crate::shore::position::{Position, Span};
use crate::shore::sites::{Sites, is_sliver, whole_lap};
use std::ops::Deref;

/// The part of the flight line that one lap or stretch spans.
#[derive(Clone)]
pub(crate) struct Course {
    /// A whole lap, or from the tip of one end flight to that of the other.
    pub span: Span,
    pub is_lap: bool,
    /// The positions of each required station, in `span`.
    pub required: Vec<Vec<Position>>,
}

/// The rule for which legs are allowed.
pub(crate) trait Planner: Copy + Send {
    /// The courses of a basin in any lap of the line: the lap, or else a stretch for each group of sites that
    /// legs join. With them comes the search that found them, for those that will be flown.
    fn courses<'a, M: Metric>(&'a self, basin: &'a Basin<'a, M>) -> Result<(Vec<Course>, impl Search<M>)>;
}

pub(crate) trait Search<M> {
    /// The best way to fly these of the basin's courses, which are in order. There is at least one.
    /// `passed` is the open line that the flown courses of all basins pass.
    fn rounds(&mut self, courses: &[Course], passed: &Sites) -> Result<Rounds>;

    /// Other rounds, if the `tracks` of all basins miss shore that this one's sites could see.
    fn rounds_for_unseen(&mut self, _tracks: &impl Deref<Target = LineIndex<M>>) -> Result<Option<Rounds>> {
        Ok(None)
    }
}

impl<M: Metric> Basin<'_, M> {
    pub fn lap(&self) -> Course {
        Course { span: whole_lap(self.line()), is_lap: true, required: self.required.clone() }
    }

    /// The stretch between two tips, unless it passes no open line and serves no required pad.
    pub fn stretch(&self, tips: Span) -> Option<Course> {
        let has_length = |span: Span| !is_sliver(self.line(), span);
        let is_wanted = self.surroundings.open.runs_in(tips).any(has_length)
            || (has_length(tips) && self.pads_in(tips).any(|(_, pad)| pad.is_required));
        is_wanted.then(|| Course { span: tips, is_lap: false, required: Vec::new() })
    }
}

/// The courses that no other passes, in order from the first lap, each with its required stations.
pub(super) fn settled<M: Metric>(basin: &Basin<M>, mut courses: Vec<Course>) -> Result<Vec<Course>> {
    if courses.iter().any(|course| course.is_lap) {
        return Ok(courses);
    }
    let line = basin.line();
    let lap = line.lap();
    let start = basin.scene.line.span().first;
    for course in &mut courses {
        let first = line.clockwise(start, line.wrap(course.span.first)).last;
        course.span = Span::new(first, course.span.last + (first.edge() - course.span.first.edge()));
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
            line.copies_in(Span::new(start, start + 2 * lap), position).find_map(|copy| {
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
