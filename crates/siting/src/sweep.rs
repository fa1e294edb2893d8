//! Goes through the sites in turn, and carries along every partial choice that may yet become the best.
//!
//! A partial choice is dropped if another is as good for all that is to come (see [`crate::layer`]), or if it has too
//! much waste to beat the best known choice (see [`crate::prices`]). That loses nothing. If more are left than the
//! sweep's width, the least promising go too, and their waste limits what the sweep has proved.

use crate::aim::{Corner, Tally};
use crate::cover::{Cover, Restriction, Selection};
use crate::effort::Effort;
use crate::layer::{Label, Layer, Slot, Turn};
use crate::order::{last_turns, sweep_order};
use crate::pace::Pace;
use crate::relaxation::Relaxation;
use crate::trails::{Trail, Trails};

/// The labels and states of one turn may take about this many bytes.
const MOST_BYTES: usize = 128 << 20;

/// The sweep gives up when its trails have this many links, of eight bytes each.
const MOST_LINKS: usize = 8 << 20;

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
    let width = scope.width.min(MOST_BYTES / Layer::bytes_per_label(words));

    let tally = Tally { cost: 0, missed: out_of_reach.worth, docks: 0 };
    let empty = Label { tally, waste: out_of_reach.waste_if_missed, trail: Trail::EMPTY, has_just_taken: false };
    let mut layer = Layer::first(empty, words);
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
        let turn = Turn {
            cost,
            reduced_cost: reduced_costs[site],
            slots: &slots,
            held,
            settled,
            frame: scope.frame,
            most_waste: scope.most_waste,
        };
        layer = layer.after(&turn, effort);
        pace.spend(relaxation.bought[site] * cost as f64);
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
