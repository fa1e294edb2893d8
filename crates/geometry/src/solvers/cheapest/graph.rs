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
    is_waypoint: Vec<bool>,
}

impl Graph {
    pub fn new(berths: usize) -> Self {
        Self { blocks: vec![Vec::new(); berths], longest_arrival: vec![0; berths], is_waypoint: vec![false; berths] }
    }

    /// The same legs in a graph of `count` berths, where berth `i` becomes `numbers[i]`, in the same order.
    /// The new berths are *waypoints*: a walk passes them without landing, so they cost and count nothing.
    pub fn with_waypoints(&self, count: usize, numbers: &[usize]) -> Self {
        let mut graph = Self { is_waypoint: vec![true; count], ..Self::new(count) };
        for (from, &number) in numbers.iter().enumerate() {
            interrupt::check();
            graph.is_waypoint[number] = false;
            for (to, laps, fit) in self.legs_from(from) {
                graph.link(number, laps as isize * count as isize + numbers[to] as isize - number as isize, fit);
            }
        }
        graph
    }

    pub fn is_waypoint(&self, berth: usize) -> bool {
        self.is_waypoint[berth]
    }

    /// Each leg from a berth: the berth that it leads to, the change of lap, and its fit.
    fn legs_from(&self, berth: usize) -> impl Iterator<Item = (usize, i64, Fit)> {
        let words = (self.stride() / WORD) as i64;
        self.blocks[berth].iter().flat_map(move |block| {
            let word = i64::from(block.word);
            slots_of(word.rem_euclid(words) as usize, block.mask).map(move |to| (to, word.div_euclid(words), block.fit))
        })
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

    /// Adds one leg from a berth to the one `steps` ahead, or behind if that is negative. It spans a lap at most.
    pub fn link(&mut self, from: usize, steps: isize, fit: Fit) {
        let behind = (from as isize + steps.min(0)).rem_euclid(self.berths() as isize) as usize;
        let fits = if steps < 0 { [None, Some(fit)] } else { [Some(fit), None] };
        self.join(behind, behind + steps.unsigned_abs(), fits);
    }

    /// The fit of the leg from a berth to the one `steps` ahead or behind, if there is one.
    pub fn fit_of(&self, from: usize, steps: isize) -> Option<Fit> {
        let berths = self.berths() as isize;
        let wanted =
            ((from as isize + steps).rem_euclid(berths) as usize, (from as isize + steps).div_euclid(berths) as i64);
        self.legs_from(from).find(|&(to, laps, _)| (to, laps) == wanted).map(|leg| leg.2)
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
    /// as seen from the first of its group. None if legs lead once round the island. They must go both ways.
    pub fn groups(&self, fit: Fit) -> Option<Vec<Vec<(usize, i64)>>> {
        let mut lap_of: Vec<Option<i64>> = vec![None; self.berths()];
        let mut groups = Vec::new();
        for first in 0..self.berths() {
            if lap_of[first].is_some() {
                continue;
            }
            lap_of[first] = Some(0);
            let mut group = vec![(first, 0)];
            let mut done = 0;
            // Every closed walk in the group goes round the island a multiple of this many times.
            let mut winding = 0;
            while let Some(&(berth, lap)) = group.get(done) {
                interrupt::check();
                done += 1;
                for (next, laps, _) in self.legs_from(berth).filter(|leg| leg.2 <= fit) {
                    match lap_of[next] {
                        Some(known) => winding = common_divisor(winding, (lap + laps - known).abs()),
                        None => {
                            lap_of[next] = Some(lap + laps);
                            group.push((next, lap + laps));
                        }
                    }
                }
                if winding == 1 {
                    return None;
                }
            }
            groups.push(group);
        }
        Some(groups)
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

fn common_divisor(mut a: i64, mut b: i64) -> i64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

/// The slots of one word whose bits are set in `mask`.
pub(super) fn slots_of(word: usize, mask: u64) -> impl Iterator<Item = usize> {
    let masks = std::iter::successors(Some(mask), |&mask| Some(mask & mask.wrapping_sub(1)));
    masks.take_while(|&mask| mask != 0).map(move |mask| word * WORD + mask.trailing_zeros() as usize)
}
