//! The problem in whole numbers, and its smallest form.
//!
//! Pieces that the same sites hold are won or lost together, so they become one piece, in the place of the first.
//! Pieces of no worth, and those that no site holds, go. That closes most holes in a reach:
//!
//! ```text
//! worth    1  4  2  3  0  5            3  3  5
//! site 0   █     █  █          ──►     █  █
//! site 1            █     █               █  █
//! ```

use crate::aim::Tally;
use crate::effort::Effort;
use crate::problem::Shore;
use foldhash::{HashMap, HashMapExt};
use std::ops::Range;

#[derive(Clone)]
pub(crate) struct Candidate {
    /// Its index in the problem.
    pub site: usize,
    /// At least 1.
    pub cost: u128,
    pub runs: Vec<Range<usize>>,
}

impl Candidate {
    pub fn pieces(&self) -> impl Iterator<Item = usize> {
        self.runs.iter().flat_map(Range::clone)
    }

    pub fn piece_count(&self) -> usize {
        self.runs.iter().map(Range::len).sum()
    }

    /// The sum of `values` over its pieces.
    pub fn sum(&self, values: &[f64]) -> f64 {
        self.runs.iter().map(|run| values[run.clone()].iter().sum::<f64>()).sum()
    }
}

pub(crate) struct Cover {
    pub worth: Vec<u64>,
    pub sites: Vec<Candidate>,
}

/// A cover with only some of another's sites.
pub(crate) struct Restriction {
    pub cover: Cover,
    /// For each piece of the other cover, the piece that it became part of.
    pub piece_of: Vec<Option<usize>>,
}

/// Some sites of a cover.
#[derive(Clone)]
pub(crate) struct Selection {
    pub sites: Vec<usize>,
    pub tally: Tally,
}

impl Cover {
    pub fn total_worth(&self) -> u64 {
        self.worth.iter().sum()
    }

    /// How many pairs there are of a site and a piece that it holds.
    pub fn pair_count(&self) -> usize {
        self.sites.iter().map(Candidate::piece_count).sum()
    }

    /// How many sites hold each piece.
    pub fn depths(&self) -> Vec<usize> {
        depths(self.worth.len(), self.sites.iter().flat_map(|site| &site.runs))
    }

    pub fn run_count(&self) -> usize {
        self.sites.iter().map(|site| site.runs.len()).sum()
    }

    /// For each piece, the sites that hold it.
    pub fn holders(&self, effort: &Effort) -> Vec<Vec<u32>> {
        let mut holders: Vec<Vec<u32>> = self.depths().into_iter().map(Vec::with_capacity).collect();
        for (index, site) in self.sites.iter().enumerate() {
            site.pieces().for_each(|piece| holders[piece].push(index as u32));
            effort.spend(4 * site.piece_count());
        }
        holders
    }

    /// Numbers the pieces of each ring from the one that the fewest sites hold, so that the fewest reaches are split.
    pub fn opened(mut self, shores: &[Shore]) -> Self {
        let depths = self.depths();
        let mut place: Vec<usize> = (0..self.worth.len()).collect();
        for ring in shores.iter().filter(|shore| shore.is_ring).map(|shore| &shore.pieces) {
            let held = ring.clone().filter(|&piece| depths[piece] > 0 && self.worth[piece] > 0);
            let turn = held.min_by_key(|&piece| depths[piece]).map_or(0, |thinnest| thinnest - ring.start);
            self.worth[ring.clone()].rotate_left(turn);
            place[ring.clone()].rotate_right(turn);
        }
        let jumps: Vec<usize> = (1..place.len()).filter(|&piece| place[piece] != place[piece - 1] + 1).collect();
        for site in &mut self.sites {
            let mut runs = Vec::with_capacity(site.runs.len());
            for run in site.runs.iter().filter(|run| !run.is_empty()) {
                let later = &jumps[jumps.partition_point(|&jump| jump <= run.start)..];
                let mut start = run.start;
                for &end in later.iter().take_while(|&&jump| jump < run.end).chain([&run.end]) {
                    runs.push(place[start]..place[end - 1] + 1);
                    start = end;
                }
            }
            runs.sort_unstable_by_key(|run| run.start);
            site.runs = runs;
        }
        self
    }

    /// The smallest form, in which every site holds a piece.
    pub fn merged(&self, effort: &Effort) -> Self {
        let mut cover = self.restricted(&Vec::from_iter(0..self.sites.len()), effort).cover;
        cover.sites.retain(|site| !site.runs.is_empty());
        cover
    }

    /// The smallest form with only `sites`, in that order.
    pub fn restricted(&self, sites: &[usize], effort: &Effort) -> Restriction {
        let mut worth: Vec<u64> = Vec::new();
        let mut piece_with_key = HashMap::new();
        let mut piece_of = Vec::with_capacity(self.worth.len());
        let mut kept_before = vec![0];
        for (&own, key) in self.worth.iter().zip(self.holder_keys(sites)) {
            piece_of.push((own > 0 && key != 0).then(|| {
                let piece = *piece_with_key.entry(key).or_insert(worth.len());
                worth.resize(worth.len().max(piece + 1), 0);
                worth[piece] += own;
                piece
            }));
            kept_before.push(worth.len());
            effort.spend(30);
        }
        let renumbered = |&site: &usize| {
            let site = &self.sites[site];
            let mut runs: Vec<Range<usize>> = Vec::new();
            for run in site.runs.iter().map(|run| kept_before[run.start]..kept_before[run.end]) {
                match runs.last_mut() {
                    Some(last) if last.end == run.start => last.end = run.end,
                    _ if run.is_empty() => {}
                    _ => runs.push(run),
                }
            }
            effort.spend(50 + 10 * site.runs.len());
            Candidate { runs, ..*site }
        };
        Restriction { cover: Self { worth, sites: sites.iter().map(renumbered).collect() }, piece_of }
    }

    /// For each piece, a key that stands for those of `sites` that hold it, or 0 for none.
    ///
    /// This is Zobrist hashing: the exclusive or of a fixed random number for each holder. It takes time for each
    /// run and not for each of its pieces. Two sets of holders share a key with a chance of one in 2^128.
    fn holder_keys(&self, sites: &[usize]) -> Vec<u128> {
        let mut random = fastrand::Rng::with_seed(0);
        let mut keys = vec![0; self.worth.len() + 1];
        for &site in sites {
            let key = random.u128(..);
            for run in &self.sites[site].runs {
                keys[run.start] ^= key;
                keys[run.end] ^= key;
            }
        }
        for piece in 1..keys.len() {
            keys[piece] ^= keys[piece - 1];
        }
        keys
    }
}

/// How many of `runs` hold each of `count` pieces.
pub(crate) fn depths<'a>(count: usize, runs: impl Iterator<Item = &'a Range<usize>>) -> Vec<usize> {
    let mut steps = vec![0_isize; count + 1];
    for run in runs {
        steps[run.start] += 1;
        steps[run.end] -= 1;
    }
    let mut depth = 0;
    let climb = |step: &isize| {
        depth += step;
        depth as usize
    };
    steps[..count].iter().map(climb).collect()
}
