//! Solves the problem with fractions of sites, for the best [`Prices`].
//!
//! ```text
//! bought[site], missed[piece], surplus[piece] ≥ 0
//! for each piece:   Σ bought[its holders] + missed − surplus = 1          its multiplier is the piece's price
//! for a budget:     least Σ worth · missed,  with Σ cost · bought ≤ limit
//! for a target:     least Σ cost · bought,   with Σ worth · missed ≤ limit
//! ```
//!
//! An interior method ends in the middle of all the best prices, where as many sites as possible have some waste.
//! That prunes the sweep better than a vertex would. Its rounding can weaken a bound, but never makes one false, since
//! [`Prices::new`] mends whatever it is given.

use crate::aim::Aim;
use crate::cover::Cover;
use crate::effort::Effort;
use crate::equations::Equations;
use crate::interior::{Point, Programme};
use crate::prices::Prices;

const USUAL_STEPS: u64 = 20;
const MOST_STEPS: u64 = 80;

/// It stops when the two objectives are this share of their size apart.
const PRECISION: f64 = 1e-11;

/// Once they are this close, a step that fails to halve the gap is taken to be rounding, and ends it too.
const FAIR_PRECISION: f64 = 1e-8;

/// Once they are this close, the prices of each step are weighed, and the best are kept.
const NEAR_THE_END: f64 = 1e-6;

/// An interior method crawls where a limit leaves it no room, as a target does that spares less than this share of an
/// ordinary site's worth.
const NO_ROOM: f64 = 1e-4;

/// The fine for missing all that such a target spares, in costs of an ordinary site.
const FINE_FOR_SPARE: f64 = 0.01;

pub(crate) struct Relaxation {
    pub prices: Prices,
    /// The fraction of each site that is bought.
    pub bought: Vec<f64>,
}

/// None if the cover is too large for the work that is left. It stops early rather than spend more than half of that.
pub(crate) fn relax(cover: &Cover, aim: Aim, effort: &Effort) -> Option<Relaxation> {
    let last_work = effort.spent() + effort.left() / 2;
    let mut equations = Equations::new(cover, effort.left() / 2 / USUAL_STEPS, effort)?;
    let mut solve_with = |restraint| solve(&Scaled::new(cover, aim, restraint, effort), &mut equations, last_work);
    let solution = match aim {
        Aim::Target(spare) if spare as f64 <= NO_ROOM * ordinary_worth(cover) => {
            let fined = solve_with(Restraint::Fine)?;
            if fined.missed <= spare as f64 + PRECISION * cover.total_worth() as f64 || effort.spent() > last_work {
                fined
            } else {
                // Some docks hold so little that the fine does not pay for them, as beside a weighty priority.
                solve_with(Restraint::Limit).filter(|limited| limited.bound > fined.bound).unwrap_or(fined)
            }
        }
        _ => solve_with(Restraint::Limit)?,
    };
    Some(solution.relaxation)
}

/// How a target is put into the programme.
#[derive(Clone, Copy, PartialEq)]
enum Restraint {
    Limit,
    /// Missed worth is fined instead. That is quicker where a limit would leave [`NO_ROOM`].
    Fine,
}

struct Solution {
    relaxation: Relaxation,
    /// On the objective.
    bound: f64,
    /// In whole worth.
    missed: f64,
}

/// The mean worth of a site's pieces.
fn ordinary_worth(cover: &Cover) -> f64 {
    let held = cover.worth.iter().zip(cover.depths()).map(|(&worth, depth)| worth as f64 * depth as f64);
    held.sum::<f64>() / cover.sites.len() as f64
}

fn solve(scaled: &Scaled, equations: &mut Equations, last_work: u64) -> Option<Solution> {
    let effort = scaled.effort;
    let mut point = scaled.start();
    let mut best: Option<Solution> = None;
    let mut last_gap = f64::INFINITY;
    for steps_left in (0..MOST_STEPS).rev() {
        point.step(&scaled.programme, equations, effort);
        let gap = point.relative_gap(&scaled.programme);
        if !gap.is_finite() {
            break;
        }
        let precision = if gap < last_gap / 2.0 { PRECISION } else { FAIR_PRECISION };
        let is_last = gap < precision || steps_left == 0 || effort.spent() > last_work;
        // Near the end, rounding may make a step worse than the one before.
        if is_last || gap < NEAR_THE_END {
            let (bound, prices) = scaled.prices(&point);
            if best.as_ref().is_none_or(|best| bound >= best.bound) {
                let (bought, missed, _) = scaled.programme.split(&point.primal);
                let missed = missed.iter().zip(&scaled.cover.worth).map(|(share, &worth)| share * worth as f64).sum();
                best = Some(Solution { relaxation: Relaxation { prices, bought: bought.to_vec() }, bound, missed });
            }
        }
        if is_last {
            break;
        }
        last_gap = gap;
    }
    best
}

/// The programme for a cover and an aim, in numbers of a size that suits floats.
struct Scaled<'a> {
    cover: &'a Cover,
    effort: &'a Effort<'a>,
    aim: Aim,
    /// Costs and worth are divided by these, which are at most those of an ordinary site.
    cost_unit: f64,
    worth_unit: f64,
    /// The fine for each whole unit of missed worth, where that takes the place of a target's limit.
    fine_per_worth: Option<f64>,
    programme: Programme,
}

impl<'a> Scaled<'a> {
    fn new(cover: &'a Cover, aim: Aim, restraint: Restraint, effort: &'a Effort<'a>) -> Self {
        let sites = cover.sites.len();
        let pieces = cover.worth.len();
        let mut costs: Vec<u128> = cover.sites.iter().map(|site| site.cost).collect();
        let cost_unit = *costs.select_nth_unstable(sites / 2).1 as f64;
        let worth_unit = match aim {
            // The limit's price starts at 1 and climbs slowly. In this unit it never has far to go.
            Aim::Target(spare) => ordinary_worth(cover).min(spare.max(1) as f64),
            Aim::Budget(_) => ordinary_worth(cover),
        };

        let mut cost = vec![0.0; sites + 2 * pieces + 1];
        let mut worth = cost.clone();
        cost.iter_mut().zip(&cover.sites).for_each(|(cost, site)| *cost = site.cost as f64 / cost_unit);
        worth[sites..].iter_mut().zip(&cover.worth).for_each(|(worth, &whole)| *worth = whole as f64 / worth_unit);
        let mut fine_per_worth = None;
        let (objective, mut usage, limit) = match aim {
            Aim::Budget(budget) => (worth, cost, budget as f64 / cost_unit),
            Aim::Target(spare) if restraint == Restraint::Limit => (cost, worth, spare as f64 / worth_unit),
            Aim::Target(spare) => {
                let per_worth = *fine_per_worth.insert(FINE_FOR_SPARE / (spare as f64).max(FINE_FOR_SPARE));
                let (site_costs, fines) = cost.split_at_mut(sites);
                fines.iter_mut().zip(&cover.worth).for_each(|(fine, &worth)| *fine = per_worth * worth as f64);
                // A fine above the cost of a holder is never paid, and a huge one would only spoil the scaling.
                for (site, cost) in cover.sites.iter().zip(site_costs) {
                    site.pieces().for_each(|piece| fines[piece] = fines[piece].min(2.0 * *cost));
                }
                (cost, vec![0.0; worth.len()], 1.0)
            }
        };
        usage[sites + 2 * pieces] = 1.0;
        let programme = Programme { sites, pieces, objective, usage, limit };
        Self { cover, effort, aim, cost_unit, worth_unit, fine_per_worth, programme }
    }

    /// Each piece is held about once, and each site's pieces are priced at about its cost.
    fn start(&self) -> Point {
        let Programme { sites, pieces, objective, usage, .. } = &self.programme;
        let pairs = self.cover.pair_count() as f64;
        let mut primal = vec![1.0; usage.len()];
        primal[..*sites].fill(*pieces as f64 / pairs);
        let mut dual = vec![1.0; usage.len()];
        dual[*sites..sites + 2 * pieces].fill(*sites as f64 / pairs);
        dual.iter_mut().zip(objective).zip(usage).for_each(|((dual, objective), usage)| *dual += objective + usage);
        // A piece that would take much of the limit starts out hardly missed.
        primal.iter_mut().zip(usage).skip(*sites).take(*pieces).for_each(|(missed, usage)| *missed /= 1.0 + usage);
        Point { primal, dual }
    }

    /// The prices at `point`, and the bound that they give on the objective.
    fn prices(&self, point: &Point) -> (f64, Prices) {
        let wished = self.programme.split(&point.dual).2;
        let of_limit = point.dual[point.dual.len() - 1];
        match self.aim {
            Aim::Budget(budget) => {
                let per_cost = of_limit / self.cost_unit;
                let prices = Prices::new(self.cover, per_cost, 1.0 / self.worth_unit, wished, self.effort);
                (prices.floor - per_cost * budget as f64, prices)
            }
            Aim::Target(spare) => {
                let rates = wished.iter().zip(&self.cover.worth).map(|(price, &worth)| price / worth as f64);
                let needed_of = |fine: f64| rates.fold(0.0, f64::max).min(fine);
                let per_worth = self.fine_per_worth.map_or(of_limit / self.worth_unit, needed_of);
                let prices = Prices::new(self.cover, 1.0 / self.cost_unit, per_worth, wished, self.effort);
                (prices.floor - per_worth * spare as f64, prices)
            }
        }
    }
}
