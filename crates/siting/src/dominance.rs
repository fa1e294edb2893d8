//! Drops each site whose reach lies within that of a site that costs no more. The other can stand in for it in any
//! choice, with no loss of score and no rise in cost or count. Of sites that are alike, the first is kept.

use crate::cover::{Candidate, Cover};
use crate::effort::Effort;
use std::ops::Range;

/// The search stops after this much work. A dominated site that stays only costs time.
const MOST_WORK: u64 = 500_000_000;

/// The sites that are kept, ascending. Every site of `cover` must hold a piece.
pub(crate) fn undominated(cover: &Cover, effort: &Effort) -> Vec<usize> {
    let sites = &cover.sites;
    let sizes: Vec<usize> = sites.iter().map(Candidate::piece_count).collect();
    let dominates = |outer: usize, inner: usize| {
        sites[outer].cost <= sites[inner].cost
            && sizes[outer] >= sizes[inner]
            && (sites[outer].cost, sizes[inner], outer) < (sites[inner].cost, sizes[outer], inner)
            && contains(&sites[outer].runs, &sites[inner].runs)
    };
    let runs_of = |site: usize| sites[site].runs.iter().map(move |run| (run.start, run.end, site));
    let mut runs: Vec<(usize, usize, usize)> = (0..sites.len()).flat_map(runs_of).collect();
    runs.sort_unstable();

    // Only the sites that hold a site's first piece can contain it. They are the runs that are open there.
    let mut is_kept = vec![true; sites.len()];
    let mut open: Vec<(usize, usize, usize)> = Vec::new();
    let last_work = effort.spent() + MOST_WORK;
    for starting in runs.chunk_by(|a, b| a.0 == b.0) {
        open.retain(|&(_, end, site)| end > starting[0].0 && is_kept[site]);
        open.extend(starting);
        for &(start, _, inner) in starting {
            if start == sites[inner].runs[0].start && effort.spent() < last_work {
                is_kept[inner] = !open.iter().any(|&(_, _, outer)| dominates(outer, inner));
            }
            effort.spend(4 * open.len());
        }
        if effort.spent() >= last_work {
            break;
        }
    }
    (0..sites.len()).filter(|&site| is_kept[site]).collect()
}

fn contains(outer: &[Range<usize>], inner: &[Range<usize>]) -> bool {
    inner.iter().all(|run| {
        let first_to_reach_its_end = outer.get(outer.partition_point(|other| other.end < run.end));
        first_to_reach_its_end.is_some_and(|other| other.start <= run.start)
    })
}
