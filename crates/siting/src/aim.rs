//! Which choice is the best, and what a better one would have to look like.
//!
//! A choice is a point of cost and missed worth, and less is better in both. All that would beat the best known
//! choice lies below and to the left of one of two corners. For a budget:
//!
//! ```text
//! missed
//!   │──────────A● best known     A  cheaper, and as good
//!   │           └────────B       B  better, and within the budget
//!   │                    │
//!   └────────────────────┴── cost
//!                      budget
//! ```

/// What a choice comes to. Tallies are ordered by cost, then by missed worth, then by docks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Tally {
    pub cost: u128,
    /// The worth of the cover's pieces that no chosen site holds.
    pub missed: u64,
    pub docks: u32,
}

/// Stands for all choices that cost at most this much and miss at most this much.
#[derive(Clone, Copy)]
pub(crate) struct Corner {
    pub cost: u128,
    pub missed: u64,
}

impl Corner {
    pub fn holds(self, tally: Tally) -> bool {
        tally.cost <= self.cost && tally.missed <= self.missed
    }
}

/// A goal in whole numbers.
#[derive(Clone, Copy)]
pub(crate) enum Aim {
    /// Miss the least for at most this cost.
    Budget(u128),
    /// Pay the least, and miss at most this much.
    Target(u64),
}

/// The best of some choices for an aim.
#[derive(Clone, Copy)]
pub(crate) struct Standing {
    /// Its place among them.
    pub index: usize,
    pub tally: Tally,
    /// Holds the best one, and every choice that could take its place.
    pub frame: Corner,
}

impl Aim {
    /// None if none of `tallies` is allowed. Missed worth that is within `tie` of the least is as good as the least.
    pub fn best_of(self, tallies: impl Iterator<Item = Tally> + Clone, tie: u64) -> Option<Standing> {
        let most_missed = match self {
            Self::Budget(budget) => {
                tallies.clone().filter(|tally| tally.cost <= budget).map(|tally| tally.missed).min()? + tie
            }
            Self::Target(spare) => spare,
        };
        let good_enough = tallies.enumerate().filter(|(_, tally)| tally.missed <= most_missed);
        let (index, tally) = good_enough.min_by_key(|&(_, tally)| tally)?;
        let cost = if let Self::Budget(budget) = self { budget } else { tally.cost };
        Some(Standing { index, tally, frame: Corner { cost, missed: most_missed } })
    }
}

impl Standing {
    /// The corners that hold every choice that is cheaper, or better by more than `tie`.
    pub fn rivals(self, tie: u64) -> impl Iterator<Item = Corner> {
        let cheaper = self.tally.cost.checked_sub(1).map(|cost| Corner { cost, ..self.frame });
        let better = self.tally.missed.checked_sub(tie + 1).map(|missed| Corner { missed, ..self.frame });
        cheaper.into_iter().chain(better)
    }

    /// The corner that holds every choice that is just as good, and might have fewer docks.
    pub fn peers(self) -> Corner {
        Corner { cost: self.tally.cost, missed: self.tally.missed }
    }
}
