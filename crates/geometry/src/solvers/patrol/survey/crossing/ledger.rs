//! Which marks a round has seen, and what more of them would be worth.
//!
//! New marks are worth their shore, less a cost for each end of a seen run that they add. So a round fills its gaps before
//! it starts new runs. With marks of 10 m, and 2 m for an end:
//!
//! ```text
//!   . . n n . .     20 - 4 = 16         n  new    s  seen    .  not seen
//!   . s n n . .     20
//!   . s n n s .     20 + 4 = 24
//! ```

use super::marks::Marks;
use crate::water::mesh::NONE;

/// Shore is worth this share of its length, however many loose ends it leaves.
const LEAST_SHARE: f64 = 0.1;

pub(super) struct Ledger<'a> {
    marks: &'a Marks,
    /// True also of a mark that is not wanted.
    is_seen: Vec<bool>,
    /// The marks that were seen, in turn.
    log: Vec<u32>,
    /// Each end of a run costs this much shore, since a later flight must come back to it.
    end_cost: f64,
}

impl<'a> Ledger<'a> {
    pub fn new(marks: &'a Marks, is_wanted: impl Fn(u32) -> bool, end_cost: f64) -> Self {
        let is_seen = (0..).zip(&marks.all).map(|(index, mark)| mark.worth == 0.0 || !is_wanted(index)).collect();
        Self { marks, is_seen, log: Vec::new(), end_cost }
    }

    #[inline]
    pub fn lacks(&self, mark: u32) -> bool {
        !self.is_seen[mark as usize]
    }

    pub fn see(&mut self, mark: u32) {
        if !std::mem::replace(&mut self.is_seen[mark as usize], true) {
            self.log.push(mark);
        }
    }

    pub fn count(&self) -> usize {
        self.log.len()
    }

    /// Forgets all but the first `count` marks that it saw.
    pub fn go_back(&mut self, count: usize) {
        self.log.drain(count..).for_each(|mark| self.is_seen[mark as usize] = false);
    }

    /// What these marks would add. They are in order, and it lacks them all.
    pub fn value(&self, new: &[u32]) -> f64 {
        let mut length = 0.0;
        let mut more_ends = 0;
        for (index, &mark) in new.iter().enumerate() {
            length += self.marks[mark].worth;
            for (neighbour, beside) in self.marks[mark].neighbours.into_iter().zip([index.wrapping_sub(1), index + 1]) {
                if neighbour == NONE || !self.lacks(neighbour) {
                    more_ends -= 1;
                } else if new.get(beside) != Some(&neighbour) && new.binary_search(&neighbour).is_err() {
                    more_ends += 1;
                }
            }
        }
        (length - self.end_cost * f64::from(more_ends)).max(LEAST_SHARE * length)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marks_that_fill_a_gap_are_worth_more_than_those_that_start_a_run() {
        let marks = Marks::in_a_row(6);
        let mut ledger = Ledger::new(&marks, |_| true, 2.0);
        assert_eq!(ledger.value(&[2, 3]), 16.0);
        ledger.see(1);
        assert_eq!(ledger.value(&[2, 3]), 20.0);
        ledger.see(4);
        assert_eq!(ledger.value(&[2, 3]), 24.0);
        assert_eq!(Ledger::new(&marks, |_| true, 100.0).value(&[2, 3]), LEAST_SHARE * 20.0);
    }

    #[test]
    fn going_back_forgets_only_what_was_seen_since() {
        let marks = Marks::in_a_row(4);
        let mut ledger = Ledger::new(&marks, |mark| mark != 3, 2.0);
        [0, 1, 0, 3].into_iter().for_each(|mark| ledger.see(mark));
        assert_eq!(ledger.count(), 2);
        ledger.go_back(1);
        assert_eq!([0, 1, 2, 3].map(|mark| ledger.lacks(mark)), [false, true, true, false]);
    }
}
