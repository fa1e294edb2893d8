//! Solves the problem with fractions of sites, for the best [`Prices`].
//!
//! ```text
//! bought[site], missed[piece], surplus[piece] ≥ 0
//! for each piece:   Σ bought[its holders] + missed − surplus = 1          its multiplier is the piece's price
//! for a budget:     least Σ worth · missed,  with Σ cost · bought ≤ limit
//! for a target:     least Σ cost · bought,   with Σ worth · missed ≤ limit
//! ```
//!
//! The method is Mehrotra's predictor and corrector (Nocedal and Wright, *Numerical Optimization*, 14.2). An interior
//! method ends in the middle of all the best prices, where as many sites as possible have some waste, and that prunes
//! the sweep far better than a vertex would. Its rounding can weaken a bound, but never makes one false, since
//! [`Prices::new`] mends whatever it is given.

use crate::aim::Aim;
use crate::cholesky::Cholesky;
use crate::cover::Cover;
use crate::effort::Effort;
use crate::prices::Prices;

const MOST_STEPS: u64 = 80;

/// It stops when the two objectives are this share of their size apart.
const PRECISION: f64 = 1e-11;

/// A step goes this share of the way to where a variable would be 0.
const STEP_SHARE: f64 = 0.995;

pub(crate) struct Relaxation {
    pub prices: Prices,
    /// The fraction of each site that is bought.
    pub bought: Vec<f64>,
}

/// None if that would take more than half of the work that is left.
pub(crate) fn relax(cover: &Cover, aim: Aim, effort: &Effort) -> Option<Relaxation> {
    let last_work = effort.spent() + effort.left() / 2;
    let mut system = Cholesky::new(cover, effort.left() / MOST_STEPS, effort)?;
    let programme = Programme::new(cover, aim, effort);
    let mut point = programme.start();
    let mut best: Option<(f64, Relaxation)> = None;
    for _ in 0..MOST_STEPS {
        programme.step(&mut point, &mut system);
        let gap = dot(&point.primal, &point.dual);
        if !gap.is_finite() {
            break;
        }
        let (bound, prices) = programme.prices(&point);
        if best.as_ref().is_none_or(|(best_bound, _)| bound >= *best_bound) {
            best = Some((bound, Relaxation { prices, bought: point.primal[..cover.sites.len()].to_vec() }));
        }
        if gap < PRECISION * (1.0 + dot(&programme.objective, &point.primal)) || effort.spent() > last_work {
            break;
        }
    }
    best.map(|(_, relaxation)| relaxation)
}

/// Its variables are `bought`, `missed` and `surplus`, in that order, and last the slack of the limit.
struct Programme<'a> {
    cover: &'a Cover,
    effort: &'a Effort<'a>,
    aim: Aim,
    /// Costs and worth are divided by these, so that those of an ordinary site are about 1.
    cost_unit: f64,
    worth_unit: f64,
    objective: Vec<f64>,
    /// What each variable takes of the limit.
    usage: Vec<f64>,
    limit: f64,
}

/// A point on the way to the solution, or a direction from one.
struct Point {
    primal: Vec<f64>,
    /// The reduced cost of each variable. That of a piece's `surplus` is its price, and the last is the limit's.
    dual: Vec<f64>,
}

impl<'a> Programme<'a> {
    fn new(cover: &'a Cover, aim: Aim, effort: &'a Effort<'a>) -> Self {
        let sites = cover.sites.len();
        let pieces = cover.worth.len();
        let mut costs: Vec<u128> = cover.sites.iter().map(|site| site.cost).collect();
        let cost_unit = *costs.select_nth_unstable(sites / 2).1 as f64;
        let held = cover.worth.iter().zip(cover.depths()).map(|(&worth, depth)| worth as f64 * depth as f64);
        let worth_unit = held.sum::<f64>() / sites as f64;

        let mut cost = vec![0.0; sites + 2 * pieces + 1];
        let mut worth = cost.clone();
        cost.iter_mut().zip(&cover.sites).for_each(|(cost, site)| *cost = site.cost as f64 / cost_unit);
        worth[sites..].iter_mut().zip(&cover.worth).for_each(|(worth, &whole)| *worth = whole as f64 / worth_unit);
        let (objective, mut usage, limit) = match aim {
            Aim::Budget(budget) => (worth, cost, budget as f64 / cost_unit),
            // An interior method needs some room inside the limit.
            Aim::Target(spare) => (cost, worth, (spare as f64 / worth_unit).max(PRECISION)),
        };
        usage[sites + 2 * pieces] = 1.0;
        Self { cover, effort, aim, cost_unit, worth_unit, objective, usage, limit }
    }

    fn start(&self) -> Point {
        let sites = self.cover.sites.len();
        let pairs = self.cover.pair_count() as f64;
        let mut primal = vec![1.0; self.usage.len()];
        primal[..sites].fill(self.cover.worth.len() as f64 / pairs);
        let mut dual = vec![sites as f64 / pairs; self.usage.len()];
        dual[..sites].fill(1.0);
        dual[self.usage.len() - 1] = 1.0;
        for (variable, dual) in dual.iter_mut().enumerate() {
            *dual += self.objective[variable] + self.usage[variable];
        }
        Point { primal, dual }
    }

    /// The prices at `point`, and the bound that they give on the objective.
    fn prices(&self, point: &Point) -> (f64, Prices) {
        let of_limit = point.dual[point.dual.len() - 1];
        let (per_cost, per_worth) = if let Aim::Budget(_) = self.aim { (of_limit, 1.0) } else { (1.0, of_limit) };
        let wished = self.split(&point.dual).2;
        let prices =
            Prices::new(self.cover, per_cost / self.cost_unit, per_worth / self.worth_unit, wished, self.effort);
        (prices.floor - of_limit * self.limit, prices)
    }

    /// The values for `bought`, `missed` and `surplus`.
    fn split<'v>(&self, values: &'v [f64]) -> (&'v [f64], &'v [f64], &'v [f64]) {
        let (bought, rest) = values.split_at(self.cover.sites.len());
        let (missed, rest) = rest.split_at(self.cover.worth.len());
        (bought, missed, &rest[..missed.len()])
    }

    /// For each piece, the sum of its holders' values.
    fn held(&self, by_site: &[f64]) -> Vec<f64> {
        let mut by_piece = vec![0.0; self.cover.worth.len()];
        for (site, value) in self.cover.sites.iter().zip(by_site) {
            site.runs.iter().for_each(|run| by_piece[run.clone()].iter_mut().for_each(|sum| *sum += value));
        }
        by_piece
    }

    /// For each variable, what its part in the pieces' equations comes to at these prices.
    fn earnings(&self, prices: &[f64]) -> Vec<f64> {
        let mut earnings = Vec::with_capacity(self.usage.len());
        earnings.extend(self.cover.sites.iter().map(|site| site.sum(prices)));
        earnings.extend(prices);
        earnings.extend(prices.iter().map(|price| -price));
        earnings.push(0.0);
        earnings
    }

    fn step(&self, point: &mut Point, system: &mut Cholesky) {
        let newton = Newton::at(point, self, system);
        let count = point.primal.len();
        let mut wanted: Vec<f64> = point.dual.iter().map(|dual| -dual).collect();
        let predictor = newton.direction(&wanted);

        // The further the predictor gets, the less the step has to keep to the middle.
        let (primal_step, dual_step) = point.steps(&predictor, 1.0);
        let predicted = |i: usize| {
            (point.primal[i] + primal_step * predictor.primal[i]) * (point.dual[i] + dual_step * predictor.dual[i])
        };
        let gap = dot(&point.primal, &point.dual);
        let shrink = (0..count).map(predicted).sum::<f64>() / gap;
        let centre = shrink * shrink * shrink * gap / count as f64;
        for (i, wanted) in wanted.iter_mut().enumerate() {
            *wanted += (centre - predictor.primal[i] * predictor.dual[i]) / point.primal[i];
        }
        let direction = newton.direction(&wanted);

        let (primal_step, dual_step) = point.steps(&direction, STEP_SHARE);
        point.primal.iter_mut().zip(direction.primal).for_each(|(value, change)| *value += primal_step * change);
        point.dual.iter_mut().zip(direction.dual).for_each(|(value, change)| *value += dual_step * change);
        self.effort.spend(40 * count + 8 * self.cover.pair_count());
    }
}

impl Point {
    /// How far the primal and the dual values can each go along `direction`, up to a whole step.
    fn steps(&self, direction: &Self, share: f64) -> (f64, f64) {
        let step = |values: &[f64], changes: &[f64]| {
            let mut step = 1.0 / share;
            for (value, change) in values.iter().zip(changes) {
                if value + step * change < 0.0 {
                    step = -value / change;
                }
            }
            share * step
        };
        (step(&self.primal, &direction.primal), step(&self.dual, &direction.dual))
    }
}

/// Newton's equations at a point. The pieces' unknowns are eliminated by hand, which leaves one equation for each
/// site. The limit would join all sites, so it is kept out, and met by adding a multiple of `limit_response`.
struct Newton<'a> {
    programme: &'a Programme<'a>,
    system: &'a Cholesky<'a>,
    /// Each variable over its reduced cost.
    ratios: Vec<f64>,
    piece_weights: Vec<f64>,
    /// By how much the point fails the pieces' equations, the limit's, and those of the reduced costs.
    piece_errors: Vec<f64>,
    limit_error: f64,
    dual_errors: Vec<f64>,
    /// The direction for a rise of 1 in the limit's price.
    limit_response: Point,
}

impl<'a> Newton<'a> {
    fn at<'c: 'a>(point: &Point, programme: &'a Programme<'a>, system: &'a mut Cholesky<'c>) -> Self {
        let ratios: Vec<f64> = point.primal.iter().zip(&point.dual).map(|(value, dual)| value / dual).collect();
        let (bought, missed, surplus) = programme.split(&ratios);
        let piece_weights: Vec<f64> = missed.iter().zip(surplus).map(|(a, b)| 1.0 / (a + b)).collect();
        let site_weights: Vec<f64> = bought.iter().map(|ratio| 1.0 / ratio).collect();
        system.factor(&piece_weights, &site_weights, programme.effort);

        let (bought, missed, surplus) = programme.split(&point.primal);
        let mut piece_errors = programme.held(bought);
        for (piece, error) in piece_errors.iter_mut().enumerate() {
            *error = 1.0 - *error - missed[piece] + surplus[piece];
        }
        let of_limit = point.dual[ratios.len() - 1];
        let mut dual_errors = programme.earnings(programme.split(&point.dual).2);
        for (i, error) in dual_errors.iter_mut().enumerate() {
            *error = programme.objective[i] + of_limit * programme.usage[i] - *error - point.dual[i];
        }
        let limit_error = programme.limit - dot(&programme.usage, &point.primal);
        let limit_response = Point { primal: Vec::new(), dual: Vec::new() };
        let newton =
            Self { programme, system, ratios, piece_weights, piece_errors, limit_error, dual_errors, limit_response };
        let zeros = vec![0.0; newton.ratios.len()];
        Self { limit_response: newton.solve(&zeros, &programme.usage, &zeros), ..newton }
    }

    /// The direction that mends all errors, and changes each variable times its reduced cost by `wanted` times the
    /// variable.
    fn direction(&self, wanted: &[f64]) -> Point {
        let mut direction = self.solve(&self.piece_errors, &self.dual_errors, wanted);
        let usage = &self.programme.usage;
        let response = &self.limit_response;
        let rise = (self.limit_error - dot(usage, &direction.primal)) / dot(usage, &response.primal);
        direction.primal.iter_mut().zip(&response.primal).for_each(|(value, change)| *value += rise * change);
        direction.dual.iter_mut().zip(&response.dual).for_each(|(value, change)| *value += rise * change);
        direction
    }

    /// As `direction`, for any errors, with the limit's price held still.
    fn solve(&self, piece_errors: &[f64], dual_errors: &[f64], wanted: &[f64]) -> Point {
        let programme = self.programme;
        let pulls: Vec<f64> = dual_errors.iter().zip(wanted).map(|(error, wanted)| error - wanted).collect();
        let (bought_pulls, missed_pulls, surplus_pulls) = programme.split(&pulls);
        let (_, missed_ratios, surplus_ratios) = programme.split(&self.ratios);
        let price_change = |piece: usize| {
            let pull = missed_ratios[piece] * missed_pulls[piece] - surplus_ratios[piece] * surplus_pulls[piece];
            self.piece_weights[piece] * (piece_errors[piece] + pull)
        };
        let mut prices: Vec<f64> = (0..missed_pulls.len()).map(price_change).collect();
        let sites = programme.cover.sites.iter().zip(bought_pulls);
        let mut bought: Vec<f64> = sites.map(|(site, pull)| site.sum(&prices) - pull).collect();
        self.system.solve(&mut bought, programme.effort);
        for ((price, weight), held) in prices.iter_mut().zip(&self.piece_weights).zip(programme.held(&bought)) {
            *price -= weight * held;
        }
        let earnings = programme.earnings(&prices);
        let changes = self.ratios.iter().zip(&earnings).zip(&pulls);
        let mut primal: Vec<f64> = changes.map(|((ratio, earning), pull)| ratio * (earning - pull)).collect();
        primal[..bought.len()].copy_from_slice(&bought);
        Point { primal, dual: dual_errors.iter().zip(earnings).map(|(error, earning)| error - earning).collect() }
    }
}

fn dot(first: &[f64], second: &[f64]) -> f64 {
    first.iter().zip(second).map(|(a, b)| a * b).sum()
}
