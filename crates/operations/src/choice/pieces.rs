//! The shore cut into pieces, so that each lies wholly inside or outside every run that matters.

use minstation_geometry::{Priority, Run, Runs, interrupt};
use std::cmp::Ordering;
use std::ops::Range;

/// In order along the shores. A point is a piece of no length, and comes before the piece that starts at it.
pub(super) struct Pieces(Vec<Run>);

fn order(a: &Run, b: &Run) -> Ordering {
    a.shore.cmp(&b.shore).then(a.from.total_cmp(&b.from)).then(a.to.total_cmp(&b.to))
}

impl Pieces {
    /// `shore`, cut at both ends of all `runs` and at the `points`.
    pub fn new(shore: &Runs, runs: impl Iterator<Item = Run>, points: impl Iterator<Item = Run>) -> Self {
        let mut pieces: Vec<Run> = points.collect();
        let ends = |run: Run| [run.from, run.to].map(|end| Run::on(run.shore, [end; 2]));
        let mut cuts: Vec<Run> = runs.chain(shore.iter()).flat_map(ends).chain(pieces.iter().copied()).collect();
        interrupt::sort_by(&mut cuts, order);
        cuts.dedup();
        for run in shore.iter() {
            interrupt::check();
            let [first, last] = ends(run).map(|end| cuts.partition_point(|cut| order(cut, &end).is_lt()));
            pieces.extend(cuts[first..=last].windows(2).map(|pair| Run { to: pair[1].from, ..pair[0] }));
        }
        interrupt::sort_by(&mut pieces, order);
        pieces.dedup();
        Self(pieces)
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn on_shore(&self, shore: usize) -> Range<usize> {
        self.0.partition_point(|piece| piece.shore < shore)..self.0.partition_point(|piece| piece.shore <= shore)
    }

    /// The pieces that lie wholly in a run.
    fn inside(&self, run: Run) -> Range<usize> {
        let first = self.0.partition_point(|piece| (piece.shore, piece.from) < (run.shore, run.from));
        first..self.0.partition_point(|piece| (piece.shore, piece.to) <= (run.shore, run.to)).max(first)
    }

    /// The pieces that lie wholly in `runs`, as ranges that are in order and apart.
    pub fn held_by(&self, runs: &Runs) -> Vec<Range<usize>> {
        let mut held: Vec<(usize, Range<usize>)> = Vec::new();
        for (shore, range) in
            runs.iter().map(|run| (run.shore, self.inside(run))).filter(|(_, range)| !range.is_empty())
        {
            match held.last_mut() {
                // Only a tie lies between the two.
                Some((same, last)) if *same == shore && last.end == range.start => last.end = range.end,
                _ => held.push((shore, range)),
            }
        }
        held.into_iter().map(|(_, range)| range).collect()
    }

    /// What each piece is worth. Each priority comes with its weight.
    pub fn worth(&self, shore_weight: f64, priorities: &[(Priority, f64)]) -> Vec<f64> {
        let mut weights = vec![shore_weight; self.count()];
        let mut at_points = vec![0.0; self.count()];
        for (priority, weight) in priorities {
            interrupt::check();
            priority.runs.iter().flat_map(|run| self.inside(run)).for_each(|piece| weights[piece] += weight);
            priority.points.iter().flat_map(|&point| self.inside(point)).for_each(|piece| at_points[piece] += weight);
        }
        let worth = |((piece, weight), at_point): ((&Run, f64), f64)| (piece.to - piece.from) * weight + at_point;
        self.0.iter().zip(weights).zip(at_points).map(worth).collect()
    }
}
