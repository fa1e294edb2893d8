//! The partial choices that the sweep carries from one site to the next.
//!
//! A piece is *live* from its first holder's turn to its last. The *state* of a partial choice is the set of live
//! pieces that it holds, and is all that matters to the sites still to come. Of two partial choices in one state, one
//! that costs no less and has missed no less is dropped. A partial choice that is kept is a *label*.
//!
//! ```text
//! piece    0  1  2  3  4       After site 1, piece 0 and 1 are settled, and 2 and 3 are live.
//! site 0   █  █  █             {}      holds no live piece
//! site 1      █  █  █          {0}     holds 2
//! site 2         █  █  █       {1} and {0, 1} hold 2 and 3: one state, with a cheaper label and a better one
//! ```
//!
//! Where each reach is one run, a state is just the farthest end so far, and states are few. Rings, holes and further
//! runs need no other code: they only make more states.

use crate::aim::{Corner, Tally};
use crate::effort::Effort;
use crate::pace::Pace;
use crate::trails::Trail;
use foldhash::{HashMap, HashMapExt};

#[derive(Clone, Copy)]
pub(crate) struct Label {
    /// Only settled pieces count as missed.
    pub tally: Tally,
    pub waste: f64,
    pub trail: Trail,
    /// It took this turn's site, which is not yet on its trail.
    pub has_just_taken: bool,
}

/// The labels after a turn.
pub(crate) struct Layer {
    /// Each state is a row of `words` words, with a bit for each slot.
    states: Vec<u64>,
    words: usize,
    pub labels: Vec<Label>,
    /// State `i` has the labels `starts[i]..starts[i + 1]`, by rising cost.
    starts: Vec<usize>,
}

/// A live piece. Its slot is used again once it is settled.
#[derive(Clone, Copy, Default)]
pub(crate) struct Slot {
    pub worth: u64,
    pub price: f64,
    pub waste_if_missed: f64,
}

/// One site's turn.
pub(crate) struct Turn<'a> {
    pub cost: u128,
    pub reduced_cost: f64,
    pub slots: &'a [Slot],
    /// The slots of the site's pieces, and of those that are settled by this turn.
    pub held: Vec<u64>,
    pub settled: Vec<u64>,
    /// A label goes on only if it stays within both.
    pub frame: Corner,
    pub most_waste: f64,
}

/// The labels of one state, on their way to the next layer.
struct Move {
    from: usize,
    takes: bool,
    missed: u64,
    waste: f64,
}

impl Turn<'_> {
    /// Calls `visit` with each slot whose bit is set, and tells how many there were.
    fn visit(&self, words: impl Iterator<Item = u64>, mut visit: impl FnMut(&Slot)) -> usize {
        let mut count = 0;
        for (index, mut word) in words.enumerate() {
            while word != 0 {
                visit(&self.slots[64 * index + word.trailing_zeros() as usize]);
                word &= word - 1;
                count += 1;
            }
        }
        count
    }
}

impl Layer {
    /// Before the first turn.
    pub fn first(label: Label, words: usize) -> Self {
        Self { states: vec![0; words], words, labels: vec![label], starts: vec![0, 1] }
    }

    /// The most memory that a turn takes for each label that comes into it, which may become two in two new states.
    pub fn bytes_per_label(words: usize) -> usize {
        let for_a_state = 8 * words + size_of::<Move>() + 64;
        5 * (size_of::<Label>() + for_a_state)
    }

    pub fn after(&self, turn: &Turn, effort: &Effort) -> Self {
        let (moves, reached) = self.moves(turn, effort);
        // A state is known by the first move that reaches it, so no order depends on the hashes.
        let mut number_of: HashMap<&[u64], usize> = HashMap::with_capacity(moves.len());
        let number = |(index, state)| (*number_of.entry(state).or_insert(index), index);
        let mut by_state: Vec<(usize, usize)> = reached.chunks(self.words).enumerate().map(number).collect();
        by_state.sort_unstable();

        let mut next = self.emptied();
        let mut arrivals: Vec<Label> = Vec::new();
        for group in by_state.chunk_by(|a, b| a.0 == b.0) {
            arrivals.clear();
            for step in group.iter().map(|&(_, index)| &moves[index]) {
                let moved = self.labels_of(step.from).iter().map(|label| label.after(step, turn));
                arrivals.extend(moved.filter(|label| label.is_within(turn)));
                effort.spend(60 + 4 * self.words + 20 * self.labels_of(step.from).len());
            }
            if group.len() > 1 {
                arrivals.sort_by_key(|label| label.tally);
                arrivals.dedup_by(|dearer, kept| dearer.tally.missed >= kept.tally.missed);
            }
            next.push(&reached[group[0].0 * self.words..][..self.words], arrivals.iter().copied());
        }
        next
    }

    /// The moves that some label may make, and the state that each leads to.
    fn moves(&self, turn: &Turn, effort: &Effort) -> (Vec<Move>, Vec<u64>) {
        let mut moves = Vec::with_capacity(2 * self.starts.len());
        let mut reached = Vec::with_capacity(2 * self.states.len());
        for (from, state) in self.states.chunks(self.words).enumerate() {
            let labels = self.labels_of(from);
            let room = turn.most_waste - labels.iter().map(|label| label.waste).fold(f64::INFINITY, f64::min);
            let mut skip = Move { from, takes: false, missed: 0, waste: 0.0 };
            let mut visited =
                turn.visit(state.iter().zip(&turn.settled).map(|(own, settled)| !own & settled), |slot| {
                    skip.missed += slot.worth;
                    skip.waste += slot.waste_if_missed;
                });
            if skip.waste <= room {
                moves.push(skip);
                reached.extend(state.iter().zip(&turn.settled).map(|(own, settled)| own & !settled));
            }
            let is_affordable = turn.reduced_cost <= room && labels[0].tally.cost + turn.cost <= turn.frame.cost;
            if is_affordable && state.iter().zip(&turn.held).any(|(own, held)| held & !own != 0) {
                let mut waste = turn.reduced_cost;
                let held_twice = state.iter().zip(&turn.held).map(|(own, held)| own & held);
                visited += turn.visit(held_twice, |slot| waste += slot.price);
                if waste <= room {
                    moves.push(Move { from, takes: true, missed: 0, waste });
                    let words = state.iter().zip(&turn.held).zip(&turn.settled);
                    reached.extend(words.map(|((own, held), settled)| (own | held) & !settled));
                }
            }
            effort.spend(20 + 4 * self.words + 2 * visited);
        }
        (moves, reached)
    }

    /// Keeps the `width` most promising labels, and tells the least waste among the others.
    pub fn narrow(&mut self, width: usize, pace: &Pace, effort: &Effort) -> f64 {
        let ranks: Vec<f64> = self.labels.iter().map(|label| label.waste + pace.penalty(label.tally.cost)).collect();
        let cut = *ranks.clone().select_nth_unstable_by(width, f64::total_cmp).1;
        let mut room_at_cut = width - ranks.iter().filter(|&&rank| rank < cut).count();
        let mut ranks = ranks.into_iter();
        let mut least_dropped_waste = f64::INFINITY;
        let mut is_kept = |label: &Label| {
            let is_kept = ranks.next().is_some_and(|rank| {
                let fills_up = rank == cut && room_at_cut > 0;
                room_at_cut -= usize::from(fills_up);
                rank < cut || fills_up
            });
            if !is_kept {
                least_dropped_waste = least_dropped_waste.min(label.waste);
            }
            is_kept
        };
        let mut narrowed = self.emptied();
        for (index, state) in self.states.chunks(self.words).enumerate() {
            narrowed.push(state, self.labels_of(index).iter().copied().filter(&mut is_kept));
        }
        effort.spend(40 * self.labels.len() + self.states.len());
        *self = narrowed;
        least_dropped_waste
    }

    fn labels_of(&self, state: usize) -> &[Label] {
        &self.labels[self.starts[state]..self.starts[state + 1]]
    }

    fn emptied(&self) -> Self {
        let states = Vec::with_capacity(self.states.len());
        Self { states, words: self.words, labels: Vec::with_capacity(self.labels.len()), starts: vec![0] }
    }

    /// Adds a state, if it has labels.
    fn push(&mut self, state: &[u64], labels: impl Iterator<Item = Label>) {
        let before = self.labels.len();
        self.labels.extend(labels);
        if self.labels.len() > before {
            self.states.extend(state);
            self.starts.push(self.labels.len());
        }
    }
}

impl Label {
    fn after(&self, step: &Move, turn: &Turn) -> Self {
        let tally = Tally {
            cost: self.tally.cost + if step.takes { turn.cost } else { 0 },
            missed: self.tally.missed + step.missed,
            docks: self.tally.docks + u32::from(step.takes),
        };
        Self { tally, waste: self.waste + step.waste, trail: self.trail, has_just_taken: step.takes }
    }

    fn is_within(&self, turn: &Turn) -> bool {
        self.waste <= turn.most_waste && turn.frame.holds(self.tally)
    }
}
