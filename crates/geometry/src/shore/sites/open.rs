//! Keeps sites to the open shore: that which no obstacle covers, and which is not a tie.

use super::{Sites, difference};
use crate::metric::Metric;
use crate::shore::Shore;
use crate::shore::position::{Position, Span};

/// A point this many times the gap at which things touch from the end of open shore is at that end.
const NEAR: f64 = 8.0;

pub(crate) fn whole_lap<M: Metric>(shore: &Shore<M>) -> Span {
    Span::new(Position::vertex(0), Position::vertex(shore.lap()))
}

pub(crate) fn is_near<M: Metric>(shore: &Shore<M>, position: Position, other: Position) -> bool {
    shore.length_of(Span::new(position.min(other), position.max(other))) <= near_distance(shore, position)
}

/// Is it so short that a position in it may be [near](is_near) both of its ends?
pub(crate) fn is_sliver<M: Metric>(shore: &Shore<M>, span: Span) -> bool {
    shore.length_of(span) <= 2.5 * near_distance(shore, span.first)
}

fn near_distance<M: Metric>(shore: &Shore<M>, position: Position) -> f64 {
    NEAR * shore.metric.touch(shore.point(position).norm() + shore.length())
}

impl Sites {
    pub fn without_ties<M: Metric>(self, shore: &Shore<M>) -> Self {
        if shore.ring.ties.is_empty() {
            return self;
        }
        let tie = |&edge: &u32| {
            let [first, last] = [0, 1].map(|end| Position::vertex(i64::from(edge) + end));
            // An end at the foot of a wall is not open itself, so the position beside it stands in.
            let first = if self.holds(first) { first } else { first.next() };
            let last = if self.holds(last) { last } else { last.previous() };
            Span::new(first.next(), last.previous())
        };
        let spans = difference(vec![whole_lap(shore)], shore.ring.ties.iter().map(tie).collect());
        Self::every_lap(spans.into_iter().flat_map(|span| self.runs_in(span)).collect(), shore.lap())
    }

    /// The runs of one lap.
    pub fn runs<M: Metric>(&self, shore: &Shore<M>) -> impl Iterator<Item = Span> {
        self.runs_in(Span::new(Position::vertex(0), Position::vertex(shore.lap()).previous()))
    }

    pub fn runs_in(&self, span: Span) -> impl Iterator<Item = Span> {
        std::iter::successors(self.first_run_in(span), move |run| {
            self.first_run_in(Span::new(run.last.next(), span.last))
        })
    }

    /// These sites, where they are `open`. A site at the foot of a wall serves on each open side.
    pub fn kept_to<M: Metric>(self, open: &Self, shore: &Shore<M>) -> Self {
        if matches!(open, Self::All) {
            return self;
        }
        let mut spans: Vec<Span> = self.runs(shore).flat_map(|run| open.runs_in(run)).collect();
        let ends = self.runs(shore).flat_map(|run| [run.first, run.last]);
        spans.extend(open.at_or_beside(shore, ends).into_iter().map(Span::at));
        Self::every_lap(spans, shore.lap())
    }

    /// `span`, with an end that lies at the end of open shore moved onto the side that is inside it.
    pub fn fitted<M: Metric>(&self, shore: &Shore<M>, span: Span) -> Span {
        let sites_at = |end: Position| {
            let sites = self.at_or_beside(shore, [end]).into_iter();
            let copies =
                sites.flat_map(move |site| shore.copies_in(Span::new(end - shore.lap(), end + shore.lap()), site));
            copies.filter(move |&site| is_near(shore, end, site))
        };
        let fitted =
            Span::new(sites_at(span.first).max().unwrap_or(span.first), sites_at(span.last).min().unwrap_or(span.last));
        if fitted.first < fitted.last { fitted } else { span }
    }

    /// Those of `positions` that are sites, and for the others the sites at the same point just
    /// before and after them. Sorted, in the first lap.
    pub fn at_or_beside<M: Metric>(
        &self,
        shore: &Shore<M>,
        positions: impl IntoIterator<Item = Position>,
    ) -> Vec<Position> {
        let mut found = Vec::new();
        for position in positions {
            // Rounding may put a point a hair to one side of the wall that it was meant to be on.
            let own = self.run_round(position).unwrap_or(Span::at(position));
            let beside = [self.floor(own.first.previous()), self.ceil(own.last.next())].into_iter().flatten();
            // Runs are cut at the start of the lap, where the shore goes on.
            let is_end = |site: Position| !(self.holds(site.next()) && self.holds(site.previous()));
            found.extend(beside.filter(|&site| is_near(shore, position, site) && is_end(site)));
            found.extend(self.holds(position).then_some(position));
        }
        found.iter_mut().for_each(|position| *position = shore.wrap(*position));
        crate::interrupt::sort_by(&mut found, Ord::cmp);
        found.dedup();
        found
    }
}
