//! Solves a sparse system whose matrix is a weighted sum of terms `v·vᵀ`, each with a few entries of ±1.
//!
//! Two unknowns are neighbours if they share a term. Eliminating an unknown joins its neighbours to each other, so
//! those with the fewest go first (minimum degree). The
//! factor `L·P·Lᵀ` is then nearly as sparse as the matrix, and is computed a column at a time (left-looking).
//! See Davis, *Direct Methods for Sparse Linear Systems*, chapters 4 and 7.

use crate::effort::Effort;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The most entries in the factor, and in all terms. Each takes some twenty bytes.
pub(crate) const MOST_ENTRIES: usize = 6_000_000;

/// A pivot that shrinks below this share of its first value is mostly rounding, and is raised to it.
const LEAST_PIVOT: f64 = 1e-14;

/// The entries of a vector `v`: an unknown, and its sign. No unknown comes twice.
pub(crate) type Term = Vec<(u32, f32)>;

/// Rows and columns are numbered by their places in `order`.
pub(crate) struct Cholesky {
    order: Vec<usize>,
    /// With places for unknowns, ascending.
    terms: Vec<Term>,
    /// For each unknown, the terms that it is in.
    terms_of: Vec<Vec<u32>>,
    /// Column `j` of `L`, below its diagonal of ones, is `starts[j]..starts[j + 1]` of `rows` and `values`.
    starts: Vec<usize>,
    rows: Vec<u32>,
    values: Vec<f64>,
    /// For each row of `L`, its entries left of the diagonal, as a column and an index in `values`.
    row_entries: Vec<Vec<(u32, u32)>>,
    pivots: Vec<f64>,
}

impl Cholesky {
    /// Lays the factor out. None if computing it once would take more than `most_work`, or too much memory.
    pub fn new(unknowns: usize, mut terms: Vec<Term>, most_work: u64, effort: &Effort) -> Option<Self> {
        let work_left = most_work.checked_sub(terms.iter().map(|term| clique_work(term.len())).sum())?;
        let mut terms_of = vec![Vec::new(); unknowns];
        for (index, term) in terms.iter().enumerate() {
            term.iter().for_each(|&(unknown, _)| terms_of[unknown as usize].push(index as u32));
            effort.spend(5 * term.len());
        }
        let eliminated = eliminate(neighbours(&terms, &terms_of, effort)?, work_left, effort)?;
        let order: Vec<usize> = eliminated.iter().map(|&(unknown, _)| unknown).collect();
        let mut place = vec![0; order.len()];
        order.iter().enumerate().for_each(|(index, &unknown)| place[unknown] = index as u32);

        let mut starts = vec![0];
        let mut rows = Vec::new();
        let mut row_entries = vec![Vec::new(); order.len()];
        for (column, (_, later)) in eliminated.into_iter().enumerate() {
            rows.extend(later.iter().map(|&unknown| place[unknown as usize]));
            rows[starts[column]..].sort_unstable();
            for entry in starts[column]..rows.len() {
                row_entries[rows[entry] as usize].push((column as u32, entry as u32));
            }
            starts.push(rows.len());
            effort.spend(20 * later.len());
        }
        for term in &mut terms {
            term.iter_mut().for_each(|(unknown, _)| *unknown = place[*unknown as usize]);
            term.sort_unstable_by_key(|&(place, _)| place);
            effort.spend(10 * term.len());
        }
        let values = vec![0.0; rows.len()];
        let pivots = vec![0.0; order.len()];
        Some(Self { order, terms, terms_of, starts, rows, values, row_entries, pivots })
    }

    /// Computes the factor, with a weight for each term.
    pub fn factor(&mut self, weights: &[f64], effort: &Effort) {
        let mut column = vec![0.0; self.order.len()];
        let mut entries_done = vec![0; self.terms.len()];
        for (place, &unknown) in self.order.iter().enumerate() {
            let mut work = 0;
            for term in self.terms_of[unknown].iter().map(|&term| term as usize) {
                let entries = &self.terms[term][entries_done[term]..];
                let weight = weights[term] * f64::from(entries[0].1);
                entries.iter().for_each(|&(row, sign)| column[row as usize] += weight * f64::from(sign));
                entries_done[term] += 1;
                work += 8 + entries.len();
            }
            let diagonal = column[place];
            for &(earlier, entry) in &self.row_entries[place] {
                let below = entry as usize..self.starts[earlier as usize + 1];
                let multiple = self.values[below.start] * self.pivots[earlier as usize];
                work += 4 + below.len();
                for (&row, value) in self.rows[below.clone()].iter().zip(&self.values[below]) {
                    column[row as usize] -= multiple * value;
                }
            }
            let pivot = column[place].max(LEAST_PIVOT * diagonal);
            self.pivots[place] = pivot;
            for entry in self.starts[place]..self.starts[place + 1] {
                self.values[entry] = std::mem::take(&mut column[self.rows[entry] as usize]) / pivot;
            }
            effort.spend(work);
        }
    }

    /// Takes the right-hand side, and leaves the solution.
    pub fn solve(&self, by_unknown: &mut [f64], effort: &Effort) {
        let mut by_place: Vec<f64> = self.order.iter().map(|&unknown| by_unknown[unknown]).collect();
        for place in 0..by_place.len() {
            let known = by_place[place];
            self.column(place).for_each(|(row, value)| by_place[row] -= value * known);
        }
        for place in (0..by_place.len()).rev() {
            let known: f64 = self.column(place).map(|(row, value)| value * by_place[row]).sum();
            by_place[place] = by_place[place] / self.pivots[place] - known;
            by_unknown[self.order[place]] = by_place[place];
        }
        effort.spend(2 * self.values.len());
    }

    fn column(&self, place: usize) -> impl Iterator<Item = (usize, f64)> {
        let entries = self.starts[place]..self.starts[place + 1];
        self.rows[entries.clone()].iter().zip(&self.values[entries]).map(|(&row, &value)| (row as usize, value))
    }
}

/// The work of adding a term with this many entries, or of eliminating an unknown with this many neighbours.
pub(crate) fn clique_work(size: usize) -> u64 {
    (size as u64).pow(2) / 2
}

/// For each unknown, the others that share a term with it. None if they are too many.
fn neighbours(terms: &[Term], terms_of: &[Vec<u32>], effort: &Effort) -> Option<Vec<Vec<u32>>> {
    let mut last_met_by = vec![usize::MAX; terms_of.len()];
    let mut room = 2 * MOST_ENTRIES;
    let neighbours_of = |unknown: usize| {
        let mut neighbours = Vec::new();
        last_met_by[unknown] = unknown;
        for term in terms_of[unknown].iter().map(|&term| &terms[term as usize]) {
            let is_new = |&other: &u32| std::mem::replace(&mut last_met_by[other as usize], unknown) != unknown;
            neighbours.extend(term.iter().map(|&(other, _)| other).filter(is_new));
            effort.spend(term.len());
        }
        room = room.checked_sub(neighbours.len())?;
        Some(neighbours)
    };
    (0..terms_of.len()).map(neighbours_of).collect()
}

/// The unknowns in order of elimination, each with the neighbours that it has left by then.
fn eliminate(mut graph: Vec<Vec<u32>>, mut work_left: u64, effort: &Effort) -> Option<Vec<(usize, Vec<u32>)>> {
    let mut heap: BinaryHeap<_> = (0..graph.len()).map(|unknown| Reverse((graph[unknown].len(), unknown))).collect();
    let mut is_eliminated = vec![false; graph.len()];
    let mut last_met_by = vec![u32::MAX; graph.len()];
    let mut room = MOST_ENTRIES;
    let mut eliminated = Vec::with_capacity(graph.len());
    while let Some(Reverse((degree, unknown))) = heap.pop() {
        if is_eliminated[unknown] || degree != graph[unknown].len() {
            continue;
        }
        is_eliminated[unknown] = true;
        work_left = work_left.checked_sub(clique_work(degree))?;
        room = room.checked_sub(degree)?;
        let clique = std::mem::take(&mut graph[unknown]);
        for &member in &clique {
            let own = &mut graph[member as usize];
            own.retain(|&other| other as usize != unknown);
            own.iter().chain([&member]).for_each(|&other| last_met_by[other as usize] = member);
            own.extend(clique.iter().filter(|&&other| last_met_by[other as usize] != member));
            heap.push(Reverse((own.len(), member as usize)));
            effort.spend(40 + 3 * own.len());
        }
        eliminated.push((unknown, clique));
    }
    Some(eliminated)
}
