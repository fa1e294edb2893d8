//! The linear equations that each step of the relaxation comes down to. With `A` for which sites hold which pieces:
//!
//! ```text
//! for each piece:   piece_ratio · price + A · bought          = push
//! for each site:    Aᵀ · price          − bought / site_ratio = pull
//! ```
//!
//! Either kind of unknown can be eliminated by hand. That gives two forms, and the cheaper is used:
//!
//! - **By sites.** Two sites are neighbours if they share a piece. That suits reaches with many runs, but the work
//!   grows with the square of the number of sites that hold a piece.
//! - **By cuts.** The unknown at the cut after a piece is the sum of the prices so far. A run's prices then add up to
//!   the difference between its two ends, however long it is. That suits sites that stand close together.

use crate::cholesky::{Cholesky, MOST_ENTRIES, Term, clique_work};
use crate::cover::{Candidate, Cover};
use crate::effort::Effort;
use std::ops::Range;

/// The form by cuts has more unknowns. It is not tried unless adding up the form by sites takes this much work for
/// each run.
const WORK_WORTH_SAVING: u64 = 100;

/// Eliminating the sites takes about this many times the work of adding up their matrix.
const ELIMINATION_FACTOR: u64 = 2;

#[derive(Clone, Copy)]
enum Form {
    BySites,
    ByCuts,
}

pub(crate) struct Equations<'a> {
    cover: &'a Cover,
    effort: &'a Effort<'a>,
    form: Form,
    /// Has a term for each piece, and then one for each site.
    system: Cholesky,
    /// For each of those terms.
    weights: Vec<f64>,
}

impl<'a> Equations<'a> {
    /// None if each form would take more than `most_work` for a step, or too much memory.
    pub fn new(cover: &'a Cover, most_work: u64, effort: &'a Effort<'a>) -> Option<Self> {
        let adding_up: u64 = cover.depths().into_iter().map(clique_work).sum();
        let fits_by_sites = adding_up <= most_work && cover.pair_count() <= MOST_ENTRIES;
        let runs = cover.run_count();
        let by_cuts = |most_work: u64| {
            let terms = (2 * runs <= MOST_ENTRIES).then(|| terms_by_cuts(cover))?;
            Some((Form::ByCuts, Cholesky::new(cover.worth.len(), terms, most_work, effort)?))
        };
        let by_sites = || {
            let terms = fits_by_sites.then(|| terms_by_sites(cover, effort))?;
            Some((Form::BySites, Cholesky::new(cover.sites.len(), terms, most_work, effort)?))
        };
        let (form, system) = if adding_up > WORK_WORTH_SAVING * runs as u64 {
            by_cuts(most_work.min(ELIMINATION_FACTOR * adding_up)).or_else(by_sites)?
        } else {
            by_sites()?
        };
        Some(Self { cover, effort, form, system, weights: Vec::new() })
    }

    /// All ratios are positive.
    pub fn set_ratios(&mut self, of_pieces: impl Iterator<Item = f64>, of_sites: &[f64]) {
        let ratios = of_pieces.chain(of_sites.iter().copied());
        self.weights = match self.form {
            Form::BySites => ratios.map(f64::recip).collect(),
            Form::ByCuts => ratios.collect(),
        };
        self.system.factor(&self.weights, self.effort);
    }

    /// The `price` of each piece, and `bought` for each site.
    pub fn solve(&self, pushes: &[f64], pulls: &[f64]) -> (Vec<f64>, Vec<f64>) {
        let cover = self.cover;
        let (piece_weights, site_weights) = self.weights.split_at(cover.worth.len());
        let times = |a: &[f64], b: &[f64]| -> Vec<f64> { a.iter().zip(b).map(|(a, b)| a * b).collect() };
        let less = |a: &[f64], b: &[f64]| -> Vec<f64> { a.iter().zip(b).map(|(a, b)| a - b).collect() };
        match self.form {
            Form::BySites => {
                let mut bought = less(&self.sums_by_site(&times(piece_weights, pushes)), pulls);
                self.system.solve(&mut bought, self.effort);
                (times(piece_weights, &less(pushes, &self.sums_by_piece(&bought))), bought)
            }
            Form::ByCuts => {
                let next_push = |piece: usize| pushes.get(piece + 1).unwrap_or(&0.0);
                let mut at_cuts: Vec<f64> = (0..pushes.len()).map(|piece| pushes[piece] - next_push(piece)).collect();
                for (site, pull) in cover.sites.iter().zip(times(site_weights, pulls)) {
                    ends(&site.runs).for_each(|(cut, sign)| at_cuts[cut as usize] += f64::from(sign) * pull);
                }
                self.system.solve(&mut at_cuts, self.effort);
                let across = |runs: &[Range<usize>]| -> f64 {
                    ends(runs).map(|(cut, sign)| f64::from(sign) * at_cuts[cut as usize]).sum()
                };
                let prices = (0..pushes.len()).map(|piece| across(std::slice::from_ref(&(piece..piece + 1))));
                let sums: Vec<f64> = cover.sites.iter().map(|site| across(&site.runs)).collect();
                (prices.collect(), times(site_weights, &less(&sums, pulls)))
            }
        }
    }

    /// For each site, the sum of its pieces' values.
    pub fn sums_by_site(&self, by_piece: &[f64]) -> Vec<f64> {
        self.effort.spend(self.cover.pair_count());
        self.cover.sites.iter().map(|site| site.sum(by_piece)).collect()
    }

    /// For each piece, the sum of its holders' values.
    pub fn sums_by_piece(&self, by_site: &[f64]) -> Vec<f64> {
        let mut by_piece = vec![0.0; self.cover.worth.len()];
        for (site, value) in self.cover.sites.iter().zip(by_site) {
            site.runs.iter().for_each(|run| by_piece[run.clone()].iter_mut().for_each(|sum| *sum += value));
        }
        self.effort.spend(self.cover.pair_count());
        by_piece
    }
}

fn terms_by_sites(cover: &Cover, effort: &Effort) -> Vec<Term> {
    let of_piece = |holders: Vec<u32>| holders.into_iter().map(|site| (site, 1.0)).collect();
    let of_sites = (0..cover.sites.len() as u32).map(|site| vec![(site, 1.0)]);
    cover.holders(effort).into_iter().map(of_piece).chain(of_sites).collect()
}

fn terms_by_cuts(cover: &Cover) -> Vec<Term> {
    let of_piece = |piece: usize| ends(std::slice::from_ref(&(piece..piece + 1))).collect();
    let of_site = |site: &Candidate| ends(&site.runs).collect();
    (0..cover.worth.len()).map(of_piece).chain(cover.sites.iter().map(of_site)).collect()
}

/// The cuts at the ends of `runs`, with -1 for a start. Cut `i` is after piece `i`. The sum before the first piece is
/// 0, and needs no unknown.
fn ends(runs: &[Range<usize>]) -> impl Iterator<Item = (u32, f32)> {
    let both = runs.iter().flat_map(|run| [(run.start, -1.0), (run.end, 1.0)]);
    both.filter_map(|(before, sign)| Some((before.checked_sub(1)? as u32, sign)))
}
