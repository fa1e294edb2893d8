//! Sets of shore, as intervals of length along the shores of a survey.

use crate::interrupt;

/// A piece of one shore. It never passes the start of a ring.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Run {
    /// Its index in [`Survey::shores`](super::Survey::shores).
    pub shore: usize,
    pub from: f64,
    pub to: f64,
}

/// Runs that have a length, in order and apart. Any runs can be collected into one.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Runs(Vec<Run>);

impl Run {
    pub fn on(shore: usize, [from, to]: [f64; 2]) -> Self {
        Self { shore, from, to }
    }
}

impl FromIterator<Run> for Runs {
    fn from_iter<I: IntoIterator<Item = Run>>(runs: I) -> Self {
        let mut runs: Vec<Run> = runs.into_iter().filter(|run| run.from < run.to).collect();
        interrupt::sort_by(&mut runs, |a, b| a.shore.cmp(&b.shore).then(a.from.total_cmp(&b.from)));
        runs.dedup_by(|later, kept| {
            let joins = later.shore == kept.shore && later.from <= kept.to;
            if joins {
                kept.to = kept.to.max(later.to);
            }
            joins
        });
        Self(runs)
    }
}

impl Runs {
    pub fn iter(&self) -> impl Iterator<Item = Run> + Clone + '_ {
        self.0.iter().copied()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn length(&self) -> f64 {
        self.iter().fold(0.0, |sum, run| sum + (run.to - run.from))
    }

    /// Its parts that lie in `window`.
    fn within(&self, window: Run) -> impl Iterator<Item = Run> + '_ {
        let first = self.0.partition_point(|run| (run.shore, run.to) <= (window.shore, window.from));
        let meeting = self.0[first..].iter().take_while(move |run| run.shore == window.shore && run.from < window.to);
        meeting.map(move |run| Run { from: run.from.max(window.from), to: run.to.min(window.to), ..window })
    }

    /// The work follows the size of `self` and of the result, so `other` may be large.
    pub fn intersection(&self, other: &Self) -> Self {
        Self(self.iter().flat_map(|run| other.within(run)).collect())
    }

    pub fn without(&self, other: &Self) -> Self {
        let mut rest = Vec::new();
        for mut run in self.iter() {
            for hole in other.within(run) {
                rest.push(Run { to: hole.from, ..run });
                run.from = hole.to;
            }
            rest.push(run);
        }
        rest.retain(|run| run.from < run.to);
        Self(rest)
    }

    pub fn union(&self, other: &Self) -> Self {
        self.iter().chain(other.iter()).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Two shores of four units each. A bit says whether a unit is in the set.
    fn runs(bits: u8) -> Runs {
        let unit = |bit: u8| Run::on(usize::from(bit / 4), [f64::from(bit % 4), f64::from(bit % 4 + 1)]);
        (0..8).rev().filter(|bit| bits >> bit & 1 == 1).map(unit).collect()
    }

    #[test]
    fn runs_combine_as_sets_do() {
        for (a, b) in (0..=255).flat_map(|a| (0..=255).map(move |b| (a, b))) {
            let found = [runs(a).intersection(&runs(b)), runs(a).without(&runs(b)), runs(a).union(&runs(b))];
            assert_eq!(found, [a & b, a & !b, a | b].map(runs));
            assert_eq!(found[2].length(), f64::from((a | b).count_ones()));
        }
    }
}
