//! Where reaches overlap, sorties turn back early or are left out. All the shore that they held is still held.

use super::pieces::Pieces;
use minstation_geometry::{Coord, Reach, Runs, Sortie, SurveyedShores, interrupt};
use std::ops::Range;

/// The paths of each reach's sorties. Each keeps at least one. `held` is all that they hold together.
pub(super) fn without_overlaps(reaches: &[&Reach], held: &Runs, shores: &dyn SurveyedShores) -> Vec<Vec<Vec<Coord>>> {
    let mut sorties: Vec<(usize, usize, &Sortie, f64)> = Vec::new();
    for (dock, reach) in reaches.iter().enumerate() {
        let own = reach.sorties.iter().enumerate();
        sorties.extend(own.map(|(seq, sortie)| (dock, seq, sortie, shores.length_of(&sortie.path))));
    }
    let pieces = Pieces::new(held, sorties.iter().flat_map(|entry| entry.2.runs.iter()), std::iter::empty());
    let mut watchers = Watchers(vec![0; pieces.count()]);
    sorties.iter().for_each(|entry| watchers.add(&pieces.held_by(&entry.2.runs), 1));

    let mut rounds: Vec<Vec<Option<Vec<Coord>>>> =
        reaches.iter().map(|reach| reach.sorties.iter().map(|sortie| Some(sortie.path.clone())).collect()).collect();
    // The longest sorties have the least battery to spare, so they get the first chance.
    sorties.sort_by(|a, b| b.3.total_cmp(&a.3));
    for (dock, seq, sortie, _) in sorties {
        interrupt::check();
        let mut own = pieces.held_by(&sortie.runs);
        watchers.add(&own, -1);
        let needed: Vec<usize> = own.iter().cloned().flatten().filter(|&piece| watchers.0[piece] == 0).collect();
        if needed.is_empty() && rounds[dock].iter().flatten().count() > 1 {
            rounds[dock][seq] = None;
            continue;
        }
        for turn in &sortie.early_turns {
            let path = sortie.path_of(turn);
            let still_held = pieces.held_by(&shores.seen(&path, &sortie.runs));
            if !needed.iter().all(|piece| still_held.iter().any(|range| range.contains(piece))) {
                break;
            }
            (own, rounds[dock][seq]) = (still_held, Some(path));
        }
        watchers.add(&own, 1);
    }
    rounds.into_iter().map(|paths| paths.into_iter().flatten().collect()).collect()
}

/// How many sorties hold each piece.
struct Watchers(Vec<isize>);

impl Watchers {
    fn add(&mut self, pieces: &[Range<usize>], change: isize) {
        pieces.iter().cloned().flatten().for_each(|piece| self.0[piece] += change);
    }
}
