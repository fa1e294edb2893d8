//! The order in which the sweep takes the sites.
//!
//! A site is *open* from its turn until the last site that shares a piece with it has had its turn. The sweep must
//! tell apart the ways in which open sites were chosen, so the fewer are open at once, the better. On one coast
//! the order along the shore is the best. Among islands the numbers of the pieces say little, and it is better to go on
//! with the piece that has the fewest holders left. Both are tried.

use crate::cover::{Cover, depths};
use crate::effort::Effort;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

/// With more pairs of a site and a piece, the other order would take too much memory.
const MOST_PAIRS: usize = 4_000_000;

/// Every site of `cover` must hold a piece.
pub(crate) fn sweep_order(cover: &Cover, effort: &Effort) -> Vec<usize> {
    let mut along_shore: Vec<usize> = (0..cover.sites.len()).collect();
    along_shore.sort_by_key(|&site| cover.sites[site].runs.iter().max_by_key(|run| run.len()).map(|run| run.start));
    let is_plain = |runs: &[Range<usize>]| runs.len() == 1 || runs.len() == 2 && runs[0].start == 0;
    if cover.sites.iter().all(|site| is_plain(&site.runs)) || cover.pair_count() > MOST_PAIRS {
        return along_shore;
    }
    let holders = cover.holders(effort);
    let from_anywhere = closing_order(cover, &holders, along_shore.iter().copied(), effort);
    // An order ends at an end of the coast, which is a better place to start.
    let from_an_end = closing_order(cover, &holders, from_anywhere.iter().rev().copied(), effort);
    let orders = [along_shore, from_anywhere, from_an_end];
    orders.into_iter().min_by_key(|order| crowding(cover, order, effort)).unwrap_or_default()
}

/// Takes next the holders of the piece that is nearest to having none left, or else the next of `starts`.
fn closing_order(
    cover: &Cover,
    holders: &[Vec<u32>],
    starts: impl Iterator<Item = usize>,
    effort: &Effort,
) -> Vec<usize> {
    let mut holders_left: Vec<usize> = holders.iter().map(Vec::len).collect();
    let mut is_placed = vec![false; cover.sites.len()];
    let mut order = Vec::with_capacity(cover.sites.len());
    let mut begun = BinaryHeap::new();
    for start in starts {
        let mut next = Some(start).filter(|&site| !is_placed[site]);
        while let Some(site) = next.take() {
            is_placed[site] = true;
            order.push(site);
            for piece in cover.sites[site].pieces() {
                holders_left[piece] -= 1;
                if holders_left[piece] > 0 {
                    begun.push(Reverse((holders_left[piece] as u32, order.len() as u32, piece as u32)));
                }
            }
            effort.spend(60 * cover.sites[site].piece_count());
            while next.is_none()
                && let Some(Reverse((left, _, piece))) = begun.pop()
            {
                if left as usize == holders_left[piece as usize] {
                    next = holders[piece as usize].iter().map(|&site| site as usize).find(|&site| !is_placed[site]);
                }
            }
        }
    }
    order
}

/// The sum over all turns of the square of the number of open sites.
fn crowding(cover: &Cover, order: &[usize], effort: &Effort) -> u64 {
    let last_turns = last_turns(cover, order, effort);
    let closes = |site: usize| cover.sites[site].pieces().map(|piece| last_turns[piece]).max().unwrap_or(0);
    let spans: Vec<_> = order.iter().enumerate().map(|(turn, &site)| turn..closes(site)).collect();
    depths(order.len(), spans.iter()).into_iter().map(|open| (open as u64).pow(2)).sum()
}

/// For each piece, the turn of its last holder.
pub(crate) fn last_turns(cover: &Cover, order: &[usize], effort: &Effort) -> Vec<usize> {
    let mut last_turns = vec![0; cover.worth.len()];
    for (turn, &site) in order.iter().enumerate() {
        cover.sites[site].runs.iter().for_each(|run| last_turns[run.clone()].fill(turn));
        effort.spend(2 * cover.sites[site].piece_count());
    }
    last_turns
}
