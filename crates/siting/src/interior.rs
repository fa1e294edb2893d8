//! One step of Mehrotra's predictor and corrector, for the programme of [`crate::relaxation`].
//! See Nocedal and Wright, *Numerical Optimization*, section 14.2.
//!
//! At the solution, each variable or its reduced cost is 0. A step of Newton's method shrinks all their products
//! together, and keeps both positive. The limit would make all sites neighbours, so it is left out of the
//! [`Equations`], and is met afterwards by adding a multiple of the response to a rise in its price.

use crate::effort::Effort;
use crate::equations::Equations;

/// A step goes this share of the way to where a variable would be 0.
const STEP_SHARE: f64 = 0.995;

/// Its variables are `bought` for each site, `missed` and `surplus` for each piece, and last the slack of the limit.
pub(crate) struct Programme {
    pub sites: usize,
    pub pieces: usize,
    pub objective: Vec<f64>,
    /// What each variable takes of the limit.
    pub usage: Vec<f64>,
    pub limit: f64,
}

impl Programme {
    /// The values for `bought`, `missed` and `surplus`.
    pub fn split<'a>(&self, values: &'a [f64]) -> (&'a [f64], &'a [f64], &'a [f64]) {
        let (bought, rest) = values.split_at(self.sites);
        let (missed, rest) = rest.split_at(self.pieces);
        (bought, missed, &rest[..self.pieces])
    }
}

/// A point on the way to the solution, or a direction from one.
pub(crate) struct Point {
    pub primal: Vec<f64>,
    /// The reduced cost of each variable. That of a piece's `surplus` is its price, and the last is the limit's.
    pub dual: Vec<f64>,
}

impl Point {
    /// How far the objective and its bound are apart, as a share of their size.
    pub fn relative_gap(&self, programme: &Programme) -> f64 {
        dot(&self.primal, &self.dual) / (1.0 + dot(&programme.objective, &self.primal))
    }

    pub fn step(&mut self, programme: &Programme, equations: &mut Equations, effort: &Effort) {
        let ratios: Vec<f64> = self.primal.iter().zip(&self.dual).map(|(value, dual)| value / dual).collect();
        let (bought, missed, surplus) = programme.split(&ratios);
        equations.set_ratios(missed.iter().zip(surplus).map(|(missed, surplus)| missed + surplus), bought);
        let newton = Newton { programme, equations, ratios };
        let errors = newton.errors(self);
        let count = self.primal.len();
        let zeros = vec![0.0; count];
        let limit_response = newton.solve(&zeros, &programme.usage, &zeros);
        let direction_for = |wanted: &[f64]| {
            let mut direction = newton.solve(&errors.of_pieces, &errors.of_duals, wanted);
            let unmet = errors.of_limit - dot(&programme.usage, &direction.primal);
            let rise = unmet / dot(&programme.usage, &limit_response.primal);
            direction.advance(&limit_response, (rise, rise));
            direction
        };
        let mut wanted: Vec<f64> = self.dual.iter().map(|dual| -dual).collect();
        let predictor = direction_for(&wanted);

        // The farther the predictor gets, the less the step has to keep to the middle.
        let (primal_step, dual_step) = self.steps(&predictor, 1.0);
        let predicted = |i: usize| {
            (self.primal[i] + primal_step * predictor.primal[i]) * (self.dual[i] + dual_step * predictor.dual[i])
        };
        let gap = dot(&self.primal, &self.dual);
        let shrink = (0..count).map(predicted).sum::<f64>() / gap;
        let middle = shrink * shrink * shrink * gap / count as f64;
        for (i, wanted) in wanted.iter_mut().enumerate() {
            *wanted += (middle - predictor.primal[i] * predictor.dual[i]) / self.primal[i];
        }
        let direction = direction_for(&wanted);
        self.advance(&direction, self.steps(&direction, STEP_SHARE));
        effort.spend(100 * count);
    }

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

    fn advance(&mut self, direction: &Self, (primal_step, dual_step): (f64, f64)) {
        self.primal.iter_mut().zip(&direction.primal).for_each(|(value, change)| *value += primal_step * change);
        self.dual.iter_mut().zip(&direction.dual).for_each(|(value, change)| *value += dual_step * change);
    }
}

/// By how much a point fails the pieces' equations, the limit's, and those that define the reduced costs.
struct Errors {
    of_pieces: Vec<f64>,
    of_limit: f64,
    of_duals: Vec<f64>,
}

/// Newton's equations at a point.
struct Newton<'a> {
    programme: &'a Programme,
    equations: &'a Equations<'a>,
    /// Each variable over its reduced cost.
    ratios: Vec<f64>,
}

impl Newton<'_> {
    fn errors(&self, point: &Point) -> Errors {
        let programme = self.programme;
        let (bought, missed, surplus) = programme.split(&point.primal);
        let mut of_pieces = self.equations.sums_by_piece(bought);
        for (piece, error) in of_pieces.iter_mut().enumerate() {
            *error = 1.0 - *error - missed[piece] + surplus[piece];
        }
        let limit_price = point.dual[point.dual.len() - 1];
        let mut of_duals = self.earnings(programme.split(&point.dual).2);
        for (i, error) in of_duals.iter_mut().enumerate() {
            *error = programme.objective[i] + limit_price * programme.usage[i] - *error - point.dual[i];
        }
        Errors { of_pieces, of_limit: programme.limit - dot(&programme.usage, &point.primal), of_duals }
    }

    /// For each variable, what its part in the pieces' equations comes to at these prices.
    fn earnings(&self, prices: &[f64]) -> Vec<f64> {
        let mut earnings = self.equations.sums_by_site(prices);
        earnings.extend(prices.iter().copied().chain(prices.iter().map(|price| -price)).chain([0.0]));
        earnings
    }

    /// The direction that mends these errors with the limit's price held still. It changes the product of each
    /// variable and its reduced cost by `wanted` times the variable.
    fn solve(&self, piece_errors: &[f64], dual_errors: &[f64], wanted: &[f64]) -> Point {
        let pulls: Vec<f64> = dual_errors.iter().zip(wanted).map(|(error, wanted)| error - wanted).collect();
        let (site_pulls, missed_pulls, surplus_pulls) = self.programme.split(&pulls);
        let (_, missed_ratios, surplus_ratios) = self.programme.split(&self.ratios);
        let push = |piece: usize| {
            piece_errors[piece] + missed_ratios[piece] * missed_pulls[piece]
                - surplus_ratios[piece] * surplus_pulls[piece]
        };
        let pushes: Vec<f64> = (0..self.programme.pieces).map(push).collect();
        let (prices, bought) = self.equations.solve(&pushes, site_pulls);
        let earnings = self.earnings(&prices);
        let changes = self.ratios.iter().zip(&earnings).zip(&pulls);
        let mut primal: Vec<f64> = changes.map(|((ratio, earning), pull)| ratio * (earning - pull)).collect();
        primal[..bought.len()].copy_from_slice(&bought);
        Point { primal, dual: dual_errors.iter().zip(earnings).map(|(error, earning)| error - earning).collect() }
    }
}

fn dot(first: &[f64], second: &[f64]) -> f64 {
    first.iter().zip(second).map(|(a, b)| a * b).sum()
}
