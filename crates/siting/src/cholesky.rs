//! Solves `(Aᵀ·D·A + E)·x = b`, where `A` says which sites hold which pieces, and `D` and `E` are diagonal.
//!
//! The matrix has an entry only where two sites share a piece, and along a coast each site has few such neighbours.
//! Eliminating a site joins its neighbours to each other, so sites with the fewest go first (minimum degree). The
//! factor `L·P·Lᵀ` is then nearly as sparse as the matrix, and is computed a column at a time (left-looking).
//! See Davis, *Direct Methods for Sparse Linear Systems*, chapters 4 and 7.

use crate::cover::Cover;
use crate::effort::Effort;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The most entries in the factor, and the most pairs of a site and a piece. Each takes some twenty bytes.
const MOST_ENTRIES: usize = 8_000_000;

/// A pivot that has shrunk to this share of its first value is only rounding, and its unknown is held at 0.
const LOST_PIVOT: f64 = 1e-15;

/// Rows and columns are numbered by their places in `order`.
pub(crate) struct Cholesky<'a> {
    cover: &'a Cover,
    order: Vec<usize>,
    holders: Vec<Vec<u32>>,
    /// Column `j` of `L`, below its diagonal of ones, is `starts[j]..starts[j + 1]` of `rows` and `values`.
    starts: Vec<usize>,
    rows: Vec<u32>,
    values: Vec<f64>,
    /// For each row of `L`, its entries left of the diagonal, as a column and an index in `values`.
    row_entries: Vec<Vec<(u32, u32)>>,
    pivots: Vec<f64>,
}

impl<'a> Cholesky<'a> {
    /// Lays the factor out. None if computing it once would take more than `most_work`, or too much memory.
    pub fn new(cover: &'a Cover, most_work: u64, effort: &Effort) -> Option<Self> {
        let assembly: u64 = cover.depths().into_iter().map(|depth| (depth as u64).pow(2) / 2).sum();
        if cover.pair_count() > MOST_ENTRIES {
            return None;
        }
        let work_left = most_work.checked_sub(assembly)?;
        let eliminated = eliminate(neighbours(cover, effort)?, work_left, effort)?;
        let order: Vec<usize> = eliminated.iter().map(|&(site, _)| site).collect();
        let mut place = vec![0; order.len()];
        order.iter().enumerate().for_each(|(index, &site)| place[site] = index as u32);

        let mut starts = vec![0];
        let mut rows = Vec::new();
        let mut row_entries = vec![Vec::new(); order.len()];
        for (column, (_, later)) in eliminated.into_iter().enumerate() {
            rows.extend(later.iter().map(|&site| place[site as usize]));
            rows[starts[column]..].sort_unstable();
            for entry in starts[column]..rows.len() {
                row_entries[rows[entry] as usize].push((column as u32, entry as u32));
            }
            starts.push(rows.len());
            effort.spend(20 * later.len());
        }
        let holders = cover.holders(order.iter().copied(), effort);
        let values = vec![0.0; rows.len()];
        let pivots = vec![0.0; order.len()];
        Some(Self { cover, order, holders, starts, rows, values, row_entries, pivots })
    }

    /// Computes the factor for `D` with a weight for each piece, and `E` with one for each site.
    pub fn factor(&mut self, piece_weights: &[f64], site_weights: &[f64], effort: &Effort) {
        let mut column = vec![0.0; self.order.len()];
        let mut holders_done = vec![0; self.holders.len()];
        for (place, &site) in self.order.iter().enumerate() {
            let mut work = 0;
            for piece in self.cover.sites[site].pieces() {
                let holders = &self.holders[piece][holders_done[piece]..];
                let weight = piece_weights[piece];
                holders.iter().for_each(|&row| column[row as usize] += weight);
                holders_done[piece] += 1;
                work += 4 + holders.len();
            }
            column[place] += site_weights[site];
            let diagonal = column[place];
            for &(earlier, entry) in &self.row_entries[place] {
                let below = entry as usize..self.starts[earlier as usize + 1];
                let multiple = self.values[below.start] * self.pivots[earlier as usize];
                work += 4 + below.len();
                for (&row, value) in self.rows[below.clone()].iter().zip(&self.values[below]) {
                    column[row as usize] -= multiple * value;
                }
            }
            let is_lost = column[place] <= LOST_PIVOT * diagonal;
            let pivot = if is_lost { diagonal / (LOST_PIVOT * LOST_PIVOT) } else { column[place] };
            self.pivots[place] = pivot;
            for entry in self.starts[place]..self.starts[place + 1] {
                self.values[entry] = std::mem::take(&mut column[self.rows[entry] as usize]) / pivot;
            }
            effort.spend(work);
        }
    }

    /// Takes `b` and leaves `x`, each with a value for each site.
    pub fn solve(&self, by_site: &mut [f64], effort: &Effort) {
        let mut by_place: Vec<f64> = self.order.iter().map(|&site| by_site[site]).collect();
        for place in 0..by_place.len() {
            let known = by_place[place];
            self.column(place).for_each(|(row, value)| by_place[row] -= value * known);
        }
        for place in (0..by_place.len()).rev() {
            let known: f64 = self.column(place).map(|(row, value)| value * by_place[row]).sum();
            by_place[place] = by_place[place] / self.pivots[place] - known;
            by_site[self.order[place]] = by_place[place];
        }
        effort.spend(2 * self.values.len());
    }

    fn column(&self, place: usize) -> impl Iterator<Item = (usize, f64)> {
        let entries = self.starts[place]..self.starts[place + 1];
        self.rows[entries.clone()].iter().zip(&self.values[entries]).map(|(&row, &value)| (row as usize, value))
    }
}

/// For each site, the others that share a piece with it. None if they are too many.
fn neighbours(cover: &Cover, effort: &Effort) -> Option<Vec<Vec<u32>>> {
    let holders = cover.holders(0..cover.sites.len(), effort);
    let mut last_met_by = vec![usize::MAX; cover.sites.len()];
    let mut room = 2 * MOST_ENTRIES;
    let neighbours_of = |site: usize| {
        let mut neighbours = Vec::new();
        last_met_by[site] = site;
        for piece in cover.sites[site].pieces() {
            let is_new = |other: &&u32| std::mem::replace(&mut last_met_by[**other as usize], site) != site;
            neighbours.extend(holders[piece].iter().filter(is_new));
            effort.spend(holders[piece].len());
        }
        room = room.checked_sub(neighbours.len())?;
        Some(neighbours)
    };
    (0..cover.sites.len()).map(neighbours_of).collect()
}

/// The sites in order of elimination, each with the neighbours that it has left by then.
fn eliminate(mut graph: Vec<Vec<u32>>, mut work_left: u64, effort: &Effort) -> Option<Vec<(usize, Vec<u32>)>> {
    let mut heap: BinaryHeap<_> = (0..graph.len()).map(|site| Reverse((graph[site].len(), site))).collect();
    let mut is_eliminated = vec![false; graph.len()];
    let mut last_met_by = vec![u32::MAX; graph.len()];
    let mut room = MOST_ENTRIES;
    let mut eliminated = Vec::with_capacity(graph.len());
    while let Some(Reverse((degree, site))) = heap.pop() {
        if is_eliminated[site] || degree != graph[site].len() {
            continue;
        }
        is_eliminated[site] = true;
        work_left = work_left.checked_sub((degree as u64).pow(2) / 2)?;
        room = room.checked_sub(degree)?;
        let clique = std::mem::take(&mut graph[site]);
        for &member in &clique {
            let own = &mut graph[member as usize];
            own.retain(|&other| other as usize != site);
            own.iter().chain([&member]).for_each(|&other| last_met_by[other as usize] = member);
            own.extend(clique.iter().filter(|&&other| last_met_by[other as usize] != member));
            heap.push(Reverse((own.len(), member as usize)));
            effort.spend(40 + 3 * own.len());
        }
        eliminated.push((site, clique));
    }
    Some(eliminated)
}
