//! Makes a choice that is allowed out of any set of sites, by the most worth for the money. It proves nothing, but
//! gives the search something to beat.
//!
//! What a site would add only falls as others are added. So a site is weighed again only when it comes to the top of
//! the heap (Minoux's lazy greedy search). The same holds for what a site would take away, which only rises.

use crate::aim::{Aim, Tally};
use crate::cover::{Cover, Selection};
use crate::effort::Effort;
use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

/// Adds to and takes from `start` until it meets `aim`.
pub(crate) fn greedy(cover: &Cover, aim: Aim, start: &[usize], effort: &Effort) -> Selection {
    let mut draft = Draft {
        cover,
        effort,
        sites: BTreeSet::new(),
        depths: vec![0; cover.worth.len()],
        tally: Tally { cost: 0, missed: cover.total_worth(), docks: 0 },
    };
    start.iter().for_each(|&site| draft.add(site));
    for _ in 0..2 {
        draft.trim(aim);
        draft.fill(aim);
    }
    draft.trim(aim);
    Selection { sites: draft.sites.into_iter().collect(), tally: draft.tally }
}

struct Draft<'a> {
    cover: &'a Cover,
    effort: &'a Effort<'a>,
    sites: BTreeSet<usize>,
    /// How many of `sites` hold each piece.
    depths: Vec<u32>,
    tally: Tally,
}

impl Draft<'_> {
    /// Adds the best bargains while the budget lasts, or until the target is met.
    fn fill(&mut self, aim: Aim) {
        let others = (0..self.cover.sites.len()).filter(|site| !self.sites.contains(site));
        let mut heap: BinaryHeap<_> = others.map(|site| (u64::MAX, Reverse(site))).collect();
        while let Some((known_rate, Reverse(site))) = heap.pop() {
            let useful = match aim {
                Aim::Budget(budget) if self.tally.cost + self.cover.sites[site].cost > budget => continue,
                Aim::Budget(_) => self.tally.missed,
                Aim::Target(spare) => self.tally.missed.saturating_sub(spare),
            };
            if useful == 0 {
                return;
            }
            let rate = self.rate(site, self.worth_at_depth(site, 0).min(useful));
            if rate == known_rate {
                self.add(site);
            } else if rate > 0 {
                heap.push((rate, Reverse(site)));
            }
        }
    }

    /// Takes out the worst bargains while it is over the budget, and all that can be spared.
    fn trim(&mut self, aim: Aim) {
        let dearest_first = |&site: &usize| Reverse((0, Reverse(self.cover.sites[site].cost), site));
        let mut heap: BinaryHeap<_> = self.sites.iter().map(dearest_first).collect();
        while let Some(Reverse((known_rate, cost, site))) = heap.pop() {
            let alone = self.worth_at_depth(site, 1);
            let rate = self.rate(site, alone);
            let must_go = match aim {
                Aim::Budget(budget) => self.tally.cost > budget,
                Aim::Target(spare) => self.tally.missed + alone <= spare,
            };
            if rate != known_rate {
                heap.push(Reverse((rate, cost, site)));
            } else if must_go || alone == 0 {
                self.remove(site);
            }
        }
    }

    fn add(&mut self, site: usize) {
        self.tally.missed -= self.worth_at_depth(site, 0);
        self.tally.cost += self.cover.sites[site].cost;
        self.tally.docks += 1;
        self.cover.sites[site].pieces().for_each(|piece| self.depths[piece] += 1);
        self.sites.insert(site);
    }

    fn remove(&mut self, site: usize) {
        self.tally.missed += self.worth_at_depth(site, 1);
        self.tally.cost -= self.cover.sites[site].cost;
        self.tally.docks -= 1;
        self.cover.sites[site].pieces().for_each(|piece| self.depths[piece] -= 1);
        self.sites.remove(&site);
    }

    /// The worth of those of the site's pieces that just `depth` chosen sites hold.
    fn worth_at_depth(&self, site: usize, depth: u32) -> u64 {
        let site = &self.cover.sites[site];
        self.effort.spend(50 + site.piece_count());
        site.pieces().map(|piece| if self.depths[piece] == depth { self.cover.worth[piece] } else { 0 }).sum()
    }

    /// Worth for the site's money, as the bits of a float, which sort as the float does.
    fn rate(&self, site: usize, worth: u64) -> u64 {
        (worth as f64 / self.cover.sites[site].cost as f64).to_bits()
    }
}
