//! Widens the sweep until the best choice is proved, or the work is spent.
//!
//! The first sweep is narrow, and has only the sites of least reduced cost. It mostly finds the best choice or one
//! close to it. That leaves little waste to a better one, which rules out most sites and most labels. So the sweep that
//! gives the proof is seldom much larger than the first.

use crate::aim::{Aim, Corner, Standing};
use crate::cover::{Cover, Selection};
use crate::effort::Effort;
use crate::greedy::greedy;
use crate::prices::Prices;
use crate::relaxation::{Relaxation, relax};
use crate::sweep::{Finds, Scope, sweep};

const FIRST_WIDTH: usize = 16;

/// Each sweep is this many times as wide as the last, if the work that is left allows it.
const WIDENING: u64 = 4;

/// Once score and cost are proved, no sweep wider than this is made just to look for a choice with fewer docks.
const WIDEST_FOR_DOCKS: usize = 1024;

/// A site of which the relaxation buys less than this is taken not to be bought.
const NOT_BOUGHT: f64 = 1e-4;

/// The relaxation is taken to hold everything if it misses less than this share.
const NEARLY_NOTHING: f64 = 1e-7;

pub(crate) struct Outcome {
    pub best: Selection,
    pub is_proved: bool,
    /// No choice within the budget, or for a target within the cost of `best`, misses less.
    pub least_missed: u64,
}

/// Missed worth within `tie` of the least is as good as the least.
pub(crate) fn search(cover: &Cover, aim: Aim, tie: u64, effort: &Effort) -> Outcome {
    let mut search = Search { cover, aim, tie, effort, known: vec![greedy(cover, aim, &[], effort)] };
    // Nothing is affordable or needed, since any site that is would have been taken.
    if search.known[0].sites.is_empty() {
        let best = search.known.swap_remove(0);
        return Outcome { least_missed: best.tally.missed, best, is_proved: true };
    }
    let mut relaxation = search.relaxation(aim);
    // Money that buys everything has no price, and such prices would not tell a cheap cover from a dear one.
    let nearly_nothing = tie + (NEARLY_NOTHING * cover.total_worth() as f64) as u64;
    if let Aim::Budget(budget) = aim
        && relaxation.prices.least_missed(budget, 0.0) <= nearly_nothing
    {
        let full = self::search(cover, Aim::Target(tie), tie, effort);
        if full.best.tally.cost <= budget {
            return Outcome { least_missed: 0, ..full };
        }
        // Whole sites do not buy everything after all. The prices of a target between the two do better.
        search.known.push(greedy(cover, aim, &full.best.sites, effort));
        relaxation = search.relaxation(Aim::Target(search.standing().tally.missed / 2));
    }
    search.widen(&relaxation)
}

struct Search<'a> {
    cover: &'a Cover,
    aim: Aim,
    tie: u64,
    effort: &'a Effort<'a>,
    /// The first is allowed by the aim.
    known: Vec<Selection>,
}

impl Search<'_> {
    fn standing(&self) -> Standing {
        self.aim.best_of(self.known.iter().map(|known| known.tally), self.tie).expect("a greedy choice is allowed")
    }

    fn relaxation(&self, aim: Aim) -> Relaxation {
        relax(self.cover, aim, self.effort).unwrap_or_else(|| self.rough_relaxation())
    }

    /// Stands in for a relaxation that is too large: each piece is priced by its worth, at the rate that the best
    /// known choice gets for its money.
    fn rough_relaxation(&self) -> Relaxation {
        let best = &self.known[self.standing().index];
        let per_cost = (self.cover.total_worth() - best.tally.missed + 1) as f64 / (best.tally.cost + 1) as f64;
        let wished: Vec<f64> = self.cover.worth.iter().map(|&worth| worth as f64).collect();
        let mut bought = vec![0.0; self.cover.sites.len()];
        best.sites.iter().for_each(|&site| bought[site] = 1.0);
        Relaxation { prices: Prices::new(self.cover, per_cost, 1.0, &wished, self.effort), bought }
    }

    fn widen(mut self, relaxation: &Relaxation) -> Outcome {
        let prices = &relaxation.prices;
        let reduced_costs = prices.reduced_costs(self.cover, self.effort);
        let is_bought = |site: usize| relaxation.bought[site] > NOT_BOUGHT;
        let mut ranked: Vec<usize> = (0..reduced_costs.len()).collect();
        ranked.sort_by_key(|&site| (!is_bought(site), reduced_costs[site].to_bits()));
        let mostly_bought: Vec<usize> = ranked.iter().copied().filter(|&site| relaxation.bought[site] > 0.5).collect();
        self.known.push(greedy(self.cover, self.aim, &mostly_bought, self.effort));

        let has_equal_costs = self.cover.sites.iter().all(|site| site.cost == 1);
        let mut site_count = ranked.iter().filter(|&&site| is_bought(site)).count() * 3 / 2 + FIRST_WIDTH;
        let mut width = FIRST_WIDTH;
        // A choice that could take the place of the best known one has at least this much waste.
        let mut cleared = 0.0;
        loop {
            let standing = self.standing();
            let peers = (!has_equal_costs && width <= WIDEST_FOR_DOCKS).then(|| standing.peers());
            let most_waste = most_waste_in(standing.rivals(self.tie).chain(peers), prices);
            if most_waste < cleared {
                break;
            }
            let mut sites = Vec::from_iter(ranked.iter().copied().filter(|&site| reduced_costs[site] <= most_waste));
            let left_out = sites.split_off(site_count.min(sites.len()));
            let scope = Scope { sites: &sites, frame: standing.frame, most_waste, width };
            let spent_before = self.effort.spent();
            let Some(finds) = sweep(self.cover, relaxation, &reduced_costs, &scope, self.effort) else { break };
            self.learn(&finds);
            let least_unseen =
                left_out.iter().map(|&site| reduced_costs[site]).fold(finds.least_dropped_waste, f64::min);
            cleared = least_unseen.min(most_waste.next_up());

            // A sweep that runs out of work gives nothing, so a third of what is left is kept in hand.
            let affordable = self.effort.left() / 3 * 2 / (self.effort.spent() - spent_before + 1);
            if affordable < 2 || finds.is_at_widest && left_out.is_empty() {
                break;
            }
            width = width.saturating_mul(affordable.min(WIDENING) as usize);
            site_count = site_count.saturating_mul(2);
        }
        self.outcome(prices, cleared)
    }

    /// Keeps the find that is the best of all so far, and the one that misses the least, which sets the frame.
    fn learn(&mut self, finds: &Finds) {
        let all = finds.tallies().chain(self.known.iter().map(|known| known.tally));
        let Some(best) = self.aim.best_of(all, self.tie) else { return };
        let in_frame = finds.tallies().enumerate().filter(|&(_, tally)| best.frame.holds(tally));
        let fullest = in_frame.min_by_key(|(_, tally)| tally.missed).map(|(index, _)| index);
        let best = Some(best.index).filter(|&index| index < finds.tallies().count());
        self.known.extend(best.into_iter().chain(fullest).map(|index| finds.selection(index)));
    }

    /// All choices with less waste than `cleared` have been looked at.
    fn outcome(mut self, prices: &Prices, cleared: f64) -> Outcome {
        let standing = self.standing();
        let in_frame = self.known.iter().map(|known| known.tally).filter(|&tally| standing.frame.holds(tally));
        let least_unknown = prices.least_missed(standing.frame.cost, cleared);
        Outcome {
            is_proved: most_waste_in(standing.rivals(self.tie), prices) < cleared,
            least_missed: in_frame.map(|tally| tally.missed).fold(least_unknown, u64::min),
            best: self.known.swap_remove(standing.index),
        }
    }
}

fn most_waste_in(corners: impl Iterator<Item = Corner>, prices: &Prices) -> f64 {
    corners.map(|corner| prices.most_waste(corner)).fold(f64::NEG_INFINITY, f64::max)
}
