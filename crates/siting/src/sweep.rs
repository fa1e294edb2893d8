//! Goes through the sites in turn, and carries along every partial choice that may yet become the best.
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
//! runs need no other code: they only make more states. A label also goes when it has too much waste (see
//! [`crate::prices`]) to beat the best known choice. If more are left than the sweep's width, the least promising go
//! too, and their waste limits what the sweep has proved.

use crate::aim::{Corner, Tally};
use crate::cover::{Cover, Restriction, Selection};
use crate::effort::Effort;
use crate::order::{last_turns, sweep_order};
use crate::relaxation::Relaxation;
use crate::trails::{Trail, Trails};
use foldhash::{HashMap, HashMapExt};

/// The labels and states of one turn may take about this many bytes.
const MOST_BYTES: usize = 64 << 20;

/// The sweep gives up when its trails have this many links, of eight bytes each.
const MOST_LINKS: usize = 8 << 20;

/// The weight of straying from the relaxation's spending at all. It only breaks ties in waste.
const TIE_BREAK: f64 = 1e-7;

/// What a sweep looks for.
pub(crate) struct Scope<'a> {
    /// The sites that may be chosen.
    pub sites: &'a [usize],
    pub frame: Corner,
    pub most_waste: f64,
    /// The most labels that go from one turn to the next.
    pub width: usize,
}

/// Every choice in the scope is matched or beaten by one of these, or has at least `least_dropped_waste`.
pub(crate) struct Finds {
    labels: Vec<Label>,
    trails: Trails,
    pub least_dropped_waste: f64,
    /// The width was cut to save memory, so a wider sweep would find no more.
    pub is_at_widest: bool,
}

impl Finds {
    pub fn tallies(&self) -> impl Iterator<Item = Tally> + Clone {
        self.labels.iter().map(|label| label.tally)
    }

    pub fn selection(&self, index: usize) -> Selection {
        Selection { sites: self.trails.sites(self.labels[index].trail), tally: self.labels[index].tally }
    }
}

#[derive(Clone, Copy)]
struct Label {
    /// Only settled pieces count as missed.
    tally: Tally,
    waste: f64,
    trail: Trail,
    /// It took this turn's site, which is not yet on its trail.
    has_just_taken: bool,
}

/// The labels after a turn.
struct Layer {
    /// Each state is a row of `words` words, with a bit for each slot.
    states: Vec<u64>,
    words: usize,
    labels: Vec<Label>,
    /// State `i` has the labels `starts[i]..starts[i + 1]`, by rising cost.
    starts: Vec<usize>,
}

/// A live piece. Its slot is used again once it is settled.
#[derive(Clone, Copy, Default)]
struct Slot {
    worth: u64,
    price: f64,
    waste_if_missed: f64,
}

/// One site's turn.
struct Turn<'a> {
    cost: u128,
    reduced_cost: f64,
    slots: &'a [Slot],
    /// The slots of the site's pieces, and of those that are settled by this turn.
    held: Vec<u64>,
    settled: Vec<u64>,
}

/// The labels of one state, on their way to the next layer.
struct Move {
    from: usize,
    takes: bool,
    missed: u64,
    waste: f64,
}

/// None if the work or the memory ran out.
pub(crate) fn sweep(
    whole: &Cover,
    relaxation: &Relaxation,
    reduced_costs: &[f64],
    scope: &Scope,
    effort: &Effort,
) -> Option<Finds> {
    let prices = &relaxation.prices;
    let Restriction { cover, piece_of } = whole.restricted(scope.sites, effort);
    let mut pieces = vec![Slot::default(); cover.worth.len()];
    let mut out_of_reach = Slot::default();
    for ((&worth, &price), piece) in whole.worth.iter().zip(&prices.of_piece).zip(piece_of) {
        let slot = piece.map_or(&mut out_of_reach, |piece| &mut pieces[piece]);
        slot.worth += worth;
        slot.price += price;
        slot.waste_if_missed += prices.per_worth * worth as f64 - price;
    }
    let order = sweep_order(&cover, effort);
    let last_turns = last_turns(&cover, &order, effort);
    let (slot_of, slot_count) = assign_slots(&cover, &order, &last_turns, effort);
    let words = slot_count / 64 + 1;
    let width = scope.width.min(MOST_BYTES / (3 * size_of::<Label>() + 24 * words + 100));

    let tally = Tally { cost: 0, missed: out_of_reach.worth, docks: 0 };
    let empty = Label { tally, waste: out_of_reach.waste_if_missed, trail: Trail::EMPTY, has_just_taken: false };
    let mut layer = Layer { states: vec![0; words], words, labels: vec![empty], starts: vec![0, 1] };
    let mut slots = vec![Slot::default(); slot_count];
    let mut trails = Trails::new();
    let mut least_dropped_waste = f64::INFINITY;
    let mut pace = Pace::new(whole, relaxation, scope.sites);
    for (index, &own) in order.iter().enumerate() {
        let site = scope.sites[own];
        let mut held = vec![0; words];
        let mut settled = vec![0; words];
        for piece in cover.sites[own].pieces() {
            let slot = slot_of[piece];
            slots[slot] = pieces[piece];
            held[slot / 64] |= 1 << (slot % 64);
            settled[slot / 64] |= u64::from(last_turns[piece] == index) << (slot % 64);
        }
        let cost = cover.sites[own].cost;
        let turn = Turn { cost, reduced_cost: reduced_costs[site], slots: &slots, held, settled };
        layer = layer.after(&turn, scope, effort);
        pace.spent += relaxation.bought[site] * cost as f64;
        if layer.labels.len() > width {
            least_dropped_waste = least_dropped_waste.min(layer.narrow(width, &pace, effort));
        }
        for label in layer.labels.iter_mut().filter(|label| label.has_just_taken) {
            label.trail = trails.extended(label.trail, site);
        }
        trails.tidy(layer.labels.iter_mut().map(|label| &mut label.trail));
        if effort.left() == 0 || trails.len() > MOST_LINKS {
            return None;
        }
    }
    Some(Finds { labels: layer.labels, trails, least_dropped_waste, is_at_widest: width < scope.width })
}

/// A slot for each piece, such that no two live pieces share one, and the number of slots.
fn assign_slots(cover: &Cover, order: &[usize], last_turns: &[usize], effort: &Effort) -> (Vec<usize>, usize) {
    let mut slot_of = vec![usize::MAX; cover.worth.len()];
    let mut free = Vec::new();
    let mut count = 0;
    for (turn, &site) in order.iter().enumerate() {
        let site = &cover.sites[site];
        for piece in site.pieces() {
            if slot_of[piece] == usize::MAX {
                slot_of[piece] = free.pop().unwrap_or(count);
                count = count.max(slot_of[piece] + 1);
            }
        }
        free.extend(site.pieces().filter(|&piece| last_turns[piece] == turn).map(|piece| slot_of[piece]));
        effort.spend(200 + 10 * site.piece_count());
    }
    (slot_of, count)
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
    fn after(&self, turn: &Turn, scope: &Scope, effort: &Effort) -> Self {
        let (moves, reached) = self.moves(turn, scope, effort);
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
                arrivals.extend(moved.filter(|label| label.is_within(scope)));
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
    fn moves(&self, turn: &Turn, scope: &Scope, effort: &Effort) -> (Vec<Move>, Vec<u64>) {
        let mut moves = Vec::with_capacity(2 * self.starts.len());
        let mut reached = Vec::with_capacity(2 * self.states.len());
        for (from, state) in self.states.chunks(self.words).enumerate() {
            let labels = self.labels_of(from);
            let room = scope.most_waste - labels.iter().map(|label| label.waste).fold(f64::INFINITY, f64::min);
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
            let is_affordable = turn.reduced_cost <= room && labels[0].tally.cost + turn.cost <= scope.frame.cost;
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
    fn narrow(&mut self, width: usize, pace: &Pace, effort: &Effort) -> f64 {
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

    fn is_within(&self, scope: &Scope) -> bool {
        self.waste <= scope.most_waste && self.tally.cost <= scope.frame.cost && self.tally.missed <= scope.frame.missed
    }
}

/// How the relaxation spends its money along the sweep. A label that has strayed far from that must make up for it
/// among the sites to come, at some waste. The guess at that waste only ranks labels, and is in no proof.
struct Pace {
    per_cost: f64,
    spent: f64,
    total: f64,
    cost_of_a_dock: f64,
}

impl Pace {
    fn new(cover: &Cover, relaxation: &Relaxation, sites: &[usize]) -> Self {
        let total: f64 = sites.iter().map(|&site| relaxation.bought[site] * cover.sites[site].cost as f64).sum();
        let docks: f64 = sites.iter().map(|&site| relaxation.bought[site]).sum();
        Self { per_cost: relaxation.prices.per_cost, spent: 0.0, total, cost_of_a_dock: (total / docks).max(1.0) }
    }

    fn penalty(&self, cost: u128) -> f64 {
        let strayed = (cost as f64 - self.spent).abs();
        let beyond_a_dock = (strayed - self.cost_of_a_dock).max(0.0);
        let to_come = self.total - self.spent + self.cost_of_a_dock;
        self.per_cost * (beyond_a_dock * beyond_a_dock / (2.0 * to_come) + TIE_BREAK * strayed)
    }
}
