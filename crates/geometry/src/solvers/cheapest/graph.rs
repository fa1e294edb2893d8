//! The legs that are allowed between one island's pads, on the unrolled shore.
//!
//! A *slot* is a pad in some lap. Laps are padded to whole words, so that the slots which a pad
//! reaches are bit masks that hold in every lap. A dense list then takes under a byte a leg.

use crate::interrupt;

pub(super) const WORD: usize = u64::BITS as usize;

/// How surely a leg is within range.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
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

/// Legs from one pad to some slots of one word.
#[derive(Clone, Copy)]
pub(super) struct Block {
    /// Counted from the start of the pad's own lap.
    pub word: i32,
    pub mask: u64,
    pub fit: Fit,
}

/// A gap between two neighbouring pads. Every lap flies over it.
pub(super) struct Cut {
    /// The pad after the gap.
    pub pad: usize,
    /// The slots where legs that fly forward over the gap land, in shore order.
    pub landings: Vec<usize>,
}

pub(super) struct Graph {
    blocks: Vec<Vec<Block>>,
    /// For each pad, how many pads back the longest forward leg to it starts.
    longest_approach: Vec<usize>,
}

impl Graph {
    pub fn new(pads: usize) -> Self {
        Self { blocks: vec![Vec::new(); pads], longest_approach: vec![0; pads] }
    }

    pub fn pads(&self) -> usize {
        self.blocks.len()
    }

    /// The slots in one lap.
    pub fn stride(&self) -> usize {
        self.pads().next_multiple_of(WORD)
    }

    pub fn blocks(&self, pad: usize) -> &[Block] {
        &self.blocks[pad]
    }

    /// Adds the legs, if any, forward from pad `behind` to pad `ahead` and backward from there.
    /// `ahead` is counted on into the next lap, and is no more than a lap ahead.
    pub fn join(&mut self, behind: usize, ahead: usize, [forward, backward]: [Option<Fit>; 2]) {
        let (laps, pad) = if ahead < self.pads() { (0, ahead) } else { (1, ahead - self.pads()) };
        if let Some(fit) = forward {
            self.add(behind, pad, laps, fit);
            self.longest_approach[pad] = self.longest_approach[pad].max(ahead - behind);
        }
        if let Some(fit) = backward {
            self.add(pad, behind, -laps, fit);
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
        let pad = from % self.stride();
        let word = (to / WORD) as i64 - ((from - pad) / WORD) as i64;
        let holds = |block: &&Block| i64::from(block.word) == word && block.mask >> (to % WORD) & 1 == 1;
        self.blocks[pad].iter().find(holds).map(|block| block.fit)
    }

    /// The cut with the fewest landings. There must be a pad.
    pub fn narrowest_cut(&self) -> Cut {
        // A pad is a landing for the cuts just before it. Counted over two laps, none of them wraps.
        let pads = self.pads();
        let mut counts = vec![0_isize; 2 * pads + 1];
        for (pad, approach) in self.longest_approach.iter().enumerate() {
            counts[pads + pad + 1 - approach] += 1;
            counts[pads + pad + 1] -= 1;
        }
        for cut in 1..counts.len() {
            interrupt::poll(cut);
            counts[cut] += counts[cut - 1];
        }
        let pad = (0..pads).min_by_key(|&pad| counts[pad] + counts[pads + pad]).unwrap_or(0);
        let landings = (pad..pad + pads).filter(|&ahead| self.longest_approach[ahead % pads] > ahead - pad);
        Cut { pad, landings: landings.map(|ahead| ahead / pads * self.stride() + ahead % pads).collect() }
    }
}
