//! The legs that are allowed between one island's berths, on the unrolled shore.
//!
//! A *slot* is a berth in some lap. Laps are padded to whole words, so that the slots which a berth
//! reaches are bit masks that hold in every lap. A dense list then takes under a byte a leg.

use crate::interrupt;

pub(super) const WORD: usize = u64::BITS as usize;

/// How surely a leg is within range.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fit {
    /// However it is measured.
    Safe,
    /// As it is measured here.
    Exact,
    /// But for rounding. It is flown only where that makes the plan better.
    Rounded,
    /// Rounding cannot rule it out. It counts in the proof, and is never flown.
    Doubtful,
}

impl Fit {
    pub fn surer(self) -> Option<Self> {
        [Self::Rounded, Self::Exact, Self::Safe].into_iter().find(|&fit| fit < self)
    }
}

/// Legs from one berth to some slots of one word.
#[derive(Clone, Copy)]
pub(crate) struct Block {
    /// Counted from the start of the berth's own lap.
    pub word: i32,
    pub mask: u64,
    pub fit: Fit,
}

/// A gap between two neighbouring berths. Every lap flies over it.
pub(crate) struct Cut {
    /// The berth after the gap.
    pub berth: usize,
    /// The slots where legs that fly forward over the gap land, in shore order.
    pub landings: Vec<usize>,
}

pub(crate) struct Graph {
    blocks: Vec<Vec<Block>>,
    /// For each berth, how many berths back the longest forward leg to it starts.
    longest_arrival: Vec<usize>,
}

impl Graph {
    pub fn new(berths: usize) -> Self {
        Self { blocks: vec![Vec::new(); berths], longest_arrival: vec![0; berths] }
    }

    pub fn berths(&self) -> usize {
        self.blocks.len()
    }

    /// The slots in one lap.
    pub fn stride(&self) -> usize {
        self.berths().next_multiple_of(WORD)
    }

    pub fn blocks(&self, berth: usize) -> &[Block] {
        &self.blocks[berth]
    }

    /// Adds the legs, if any, forward from berth `behind` to berth `ahead` and backward from there.
    /// `ahead` is counted on into the next lap, and is no more than a lap ahead.
    pub fn join(&mut self, behind: usize, ahead: usize, [forward, backward]: [Option<Fit>; 2]) {
        let (laps, berth) = if ahead < self.berths() { (0, ahead) } else { (1, ahead - self.berths()) };
        if let Some(fit) = forward {
            self.add(behind, berth, laps, fit);
            self.longest_arrival[berth] = self.longest_arrival[berth].max(ahead - behind);
        }
        if let Some(fit) = backward {
            self.add(berth, behind, -laps, fit);
        }
    }

    fn add(&mut self, from: usize, to: usize, laps: i32, fit: Fit) {
        let (word, mask) = (laps * (self.stride() / WORD) as i32 + (to / WORD) as i32, 1 << (to % WORD));
        match self.blocks[from].last_mut() {
            Some(block) if (block.word, block.fit) == (word, fit) => block.mask |= mask,
            _ => self.blocks[from].push(Block { word, mask, fit }),
        }
    }

    /// The fit of the leg between two slots, if there is one.
    pub fn fit(&self, from: usize, to: usize) -> Option<Fit> {
        let berth = from % self.stride();
        let word = (to / WORD) as i64 - ((from - berth) / WORD) as i64;
        let holds = |block: &&Block| i64::from(block.word) == word && block.mask >> (to % WORD) & 1 == 1;
        self.blocks[berth].iter().find(holds).map(|block| block.fit)
    }

    /// The berths that legs of at least this `fit` join, group by group. Each comes with the lap that it is in,
    /// as seen from the first of its group. The legs must go both ways, and must not lead round the island.
    pub fn groups(&self, fit: Fit) -> Vec<Vec<(usize, i64)>> {
        let (words, mut is_seen, mut groups) = ((self.stride() / WORD) as i64, vec![false; self.berths()], Vec::new());
        for first in 0..self.berths() {
            let mut group: Vec<_> =
                (!std::mem::replace(&mut is_seen[first], true)).then_some((first, 0)).into_iter().collect();
            let mut done = 0;
            while let Some(&(berth, lap)) = group.get(done) {
                interrupt::check();
                done += 1;
                for block in self.blocks[berth].iter().filter(|block| block.fit <= fit) {
                    let (laps, word) =
                        (i64::from(block.word).div_euclid(words), i64::from(block.word).rem_euclid(words));
                    let fresh = slots_of(word as usize, block.mask)
                        .filter(|&next| !std::mem::replace(&mut is_seen[next], true));
                    group.extend(fresh.map(|next| (next, lap + laps)));
                }
            }
            groups.extend((!group.is_empty()).then_some(group));
        }
        groups
    }

    /// The berths whose gap to the one before no leg flies over.
    pub fn open_cuts(&self) -> impl Iterator<Item = usize> {
        self.landing_counts().into_iter().enumerate().filter_map(|(berth, count)| (count == 0).then_some(berth))
    }

    /// For the gap before each berth, at how many berths the legs over it land.
    fn landing_counts(&self) -> Vec<isize> {
        // A berth is a landing for the cuts just before it. Counted over two laps, none of them wraps.
        let berths = self.berths();
        let mut counts = vec![0_isize; 2 * berths + 1];
        for (berth, arrival) in self.longest_arrival.iter().enumerate() {
            counts[berths + berth + 1 - arrival] += 1;
            counts[berths + berth + 1] -= 1;
        }
        for cut in 1..counts.len() {
            interrupt::poll(cut);
            counts[cut] += counts[cut - 1];
        }
        (0..berths).map(|berth| counts[berth] + counts[berths + berth]).collect()
    }

    /// The cut with the fewest landings. There must be a berth.
    pub fn narrowest_cut(&self) -> Cut {
        let (berths, counts) = (self.berths(), self.landing_counts());
        let berth = (0..berths).min_by_key(|&berth| counts[berth]).unwrap_or(0);
        let landings = (berth..berth + berths).filter(|&ahead| self.longest_arrival[ahead % berths] > ahead - berth);
        Cut { berth, landings: landings.map(|ahead| ahead / berths * self.stride() + ahead % berths).collect() }
    }
}

/// The slots of one word whose bits are set in `mask`.
pub(super) fn slots_of(word: usize, mask: u64) -> impl Iterator<Item = usize> {
    let masks = std::iter::successors(Some(mask), |&mask| Some(mask & mask.wrapping_sub(1)));
    masks.take_while(|&mask| mask != 0).map(move |mask| word * WORD + mask.trailing_zeros() as usize)
}
