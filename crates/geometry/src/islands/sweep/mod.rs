//! One plane sweep that proves a ring simple and triangulates its water, in O(n log n).
//!
//! The ring is cut where it turns back in x, into monotone chains. MonotoneChain `j` runs from turn `j` to
//! turn `j + 1`; even chains run east and have water above them. Only the turns are events. The
//! strip between two neighbouring chains catches up with the sweep when an event touches it.
//!
//! With `CHECK`, every vertex must lie strictly inside its strips. Without it, the ring is the
//! outer face of a plane graph: land may pinch to nothing, but water never does, so ties between
//! copies of one point are settled by the water wedge of each copy.

mod front;
mod status;
#[cfg(test)]
mod tests;

use crate::interrupt;
use crate::primitives::orient::{orient, precedes, sweep_order};
use front::{Front, Fronts, LOWER, UPPER};
use geo::Coord;
use status::Status;

pub(crate) const NONE: u32 = u32::MAX;

/// The triangle with corners `lo < m < hi` in ring order, stored at index `m`. Every vertex names
/// one, but for the corners of the convex hull.
#[derive(Clone, Copy)]
pub(crate) struct Triangle {
    pub lo: u32,
    pub hi: u32,
}

impl Triangle {
    pub const UNSET: Self = Self { lo: NONE, hi: NONE };
}

/// What happens at a turn. Copies of one point are handled in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Turn {
    BayEnds,
    CapeEnds,
    CapeBegins,
    BayBegins,
}

struct Event {
    /// The point's x, as an integer in the same order. It settles most comparisons.
    key: i64,
    turn: Turn,
    /// The chain that leaves the turn in ring order.
    chain: u32,
}

/// A chain, and the strip above it.
#[derive(Clone, Copy, Default)]
struct MonotoneChain {
    /// The vertex at the turn where the chain starts, in ring order.
    first: u32,
    /// The west end of the edge that the last search met.
    searched: u32,
    /// The last vertex that the strip has taken from its lower and its upper chain.
    taken: [u32; 2],
    above: u32,
    below: u32,
    front: Front,
}

impl MonotoneChain {
    fn floor() -> Self {
        Self { taken: [NONE; 2], above: NONE, ..Self::default() }
    }
}

/// Triangulates a closed clockwise ring that starts at its least vertex.
/// None if `CHECK` finds that the ring is not simple.
pub(crate) fn triangulate<const CHECK: bool>(ring: &[Coord]) -> Option<Vec<Triangle>> {
    let mut fronts = Fronts::new(ring);
    if ring.len() <= 3 {
        return (!CHECK).then_some(fronts.triangles);
    }
    let (mut chains, events) = chains_and_events::<CHECK>(ring)?;
    // The floor is a chain without vertices under the open sea.
    let (last, floor) = (ring.len() as u32 - 1, chains.len() as u32);
    chains.push(MonotoneChain::floor());
    let sea = [fronts.start(last), fronts.start(0)];
    let mut sweep = Sweep::<CHECK>::new(ring, chains, fronts, [floor - 1, 0], [last, 0]);
    (sweep.chains[floor as usize].front, sweep.chains[0].front) = sea.into();
    sweep.run(&events)
}

/// Triangulates the inside of a closed anticlockwise ring that starts at its least vertex, and bounds one face of a
/// plane graph. Every vertex names a triangle, but for the two ends of the last edge.
pub(crate) fn triangulate_inside(ring: &[Coord]) -> Option<Vec<Triangle>> {
    let (mut chains, events) = chains_and_events::<false>(ring)?;
    let (last, upper) = (ring.len() as u32 - 1, chains.len() as u32 - 1);
    // The floor has land above it, so its number must be odd.
    chains.extend([MonotoneChain::floor(); 2]);
    let mut sweep = Sweep::<false>::new(ring, chains, Fronts::new(ring), [0, upper], [0, last]);
    sweep.chains[0].front = sweep.fronts.start(0);
    sweep.run(&events)
}

/// The events are in the order of the sweep.
fn chains_and_events<const CHECK: bool>(ring: &[Coord]) -> Option<(Vec<MonotoneChain>, Vec<Event>)> {
    let (chains, mut events) = cut_into_chains::<CHECK>(ring)?;
    let point = |event: &Event| ring[chains[event.chain as usize].first as usize];
    interrupt::sort_by(&mut events, |a, b| a.key.cmp(&b.key));
    for column in events.chunk_by_mut(|a, b| a.key == b.key).filter(|column| column.len() > 1) {
        interrupt::sort_by(column, |a, b| {
            sweep_order(point(a), point(b)).then_with(|| (a.turn, a.chain).cmp(&(b.turn, b.chain)))
        });
        // Chains that end at a point are gone before others begin there, so no strip sees them touch.
        if CHECK && column.windows(2).any(|pair| point(&pair[0]) == point(&pair[1])) {
            return None;
        }
    }
    Some((chains, events))
}

fn cut_into_chains<const CHECK: bool>(ring: &[Coord]) -> Option<(Vec<MonotoneChain>, Vec<Event>)> {
    let last = ring.len() - 1;
    if CHECK && orient(ring[last - 1], ring[0], ring[1]) >= 0.0 {
        return None;
    }
    let expected = ring.len() / 3 + 2;
    let (mut chains, mut events) = (Vec::with_capacity(expected), Vec::with_capacity(expected));
    chains.push(MonotoneChain::default());
    let mut eastward = true;
    for vertex in 1..last {
        interrupt::poll(vertex);
        let (point, next) = (ring[vertex], ring[vertex + 1]);
        if CHECK && (point == next || point == ring[0]) {
            return None;
        }
        if precedes(point, next) == eastward {
            continue;
        }
        let bend = orient(ring[vertex - 1], point, next);
        if CHECK && bend == 0.0 {
            return None;
        }
        let turn = match (eastward, bend > 0.0) {
            (true, true) => Turn::BayEnds,
            (true, false) => Turn::CapeEnds,
            (false, true) => Turn::BayBegins,
            (false, false) => Turn::CapeBegins,
        };
        events.push(Event { key: integer_key(point.x), turn, chain: chains.len() as u32 });
        chains.push(MonotoneChain { first: vertex as u32, ..MonotoneChain::default() });
        eastward = !eastward;
    }
    Some((chains, events))
}

/// An integer that sorts as `value` does.
fn integer_key(value: f64) -> i64 {
    let size = value.abs().to_bits() as i64;
    if value < 0.0 { -size } else { size }
}

fn has_water_above(chain: u32) -> bool {
    chain.is_multiple_of(2)
}

struct Sweep<'a, const CHECK: bool> {
    ring: &'a [Coord],
    chains: Vec<MonotoneChain>,
    fronts: Fronts<'a>,
    status: Status,
}

impl<'a, const CHECK: bool> Sweep<'a, CHECK> {
    /// Starts at the least vertex, with the `pair` of chains that leave it at these `vertices`. The last chain is the floor.
    fn new(
        ring: &'a [Coord],
        chains: Vec<MonotoneChain>,
        fronts: Fronts<'a>,
        pair: [u32; 2],
        vertices: [u32; 2],
    ) -> Self {
        let floor = chains.len() as u32 - 1;
        let mut sweep = Self { ring, chains, fronts, status: Status::new(floor) };
        let (slot, _) = sweep.status.find(|_| false);
        sweep.status.insert_above(slot, pair);
        sweep.open(floor, pair, vertices);
        sweep
    }

    fn run(mut self, events: &[Event]) -> Option<Vec<Triangle>> {
        for (count, event) in events.iter().enumerate() {
            interrupt::poll(count);
            match event.turn {
                Turn::BayBegins | Turn::CapeBegins => self.begin(event)?,
                Turn::BayEnds | Turn::CapeEnds => self.end(event)?,
            }
        }
        Some(self.fronts.triangles)
    }

    /// Two chains start: the tip of a cape in water, or the head of a bay in land.
    fn begin(&mut self, event: &Event) -> Option<()> {
        let vertex = self.chains[event.chain as usize].first;
        let point = self.ring[vertex as usize];
        let is_cape = event.turn == Turn::CapeBegins;
        let pair = if is_cape { [event.chain - 1, event.chain] } else { [event.chain, event.chain - 1] };
        let (ring, chains, mut touches) = (self.ring, &mut self.chains, false);
        let (slot, below) = self.status.find(|chain| {
            let step = if has_water_above(chain) { 1 } else { -1 };
            let west = &mut chains[chain as usize].searched;
            while !precedes(point, ring[west.wrapping_add_signed(step) as usize]) {
                *west = west.wrapping_add_signed(step);
            }
            let (west, east) = (ring[*west as usize], ring[west.wrapping_add_signed(step) as usize]);
            let side = orient(west, east, point);
            touches |= side == 0.0;
            side > 0.0 || (side == 0.0 && orient(west, east, ring[vertex as usize - 1]) > 0.0)
        });
        if (CHECK && touches) || has_water_above(below) != is_cape {
            return None;
        }
        self.catch_up(below, point)?;
        self.status.insert_above(slot, pair);
        self.open(below, pair, [vertex; 2]);
        if is_cape {
            let parts = self.fronts.split(self.chains[below as usize].front, vertex);
            (self.chains[below as usize].front, self.chains[pair[UPPER] as usize].front) = parts.into();
        } else {
            self.chains[pair[LOWER] as usize].front = self.fronts.start(vertex);
        }
        Some(())
    }

    /// Parts the strip above `below` in three, at a pair of chains that start at `vertices`.
    fn open(&mut self, below: u32, [lower, upper]: [u32; 2], vertices: [u32; 2]) {
        let MonotoneChain { above, taken, .. } = self.chains[below as usize];
        let chain = &mut self.chains[lower as usize];
        *chain = MonotoneChain { searched: vertices[LOWER], taken: vertices, above: upper, below, ..*chain };
        let chain = &mut self.chains[upper as usize];
        *chain = MonotoneChain {
            searched: vertices[UPPER],
            taken: [vertices[UPPER], taken[UPPER]],
            above,
            below: lower,
            ..*chain
        };
        self.join(below, lower, vertices[LOWER]);
        self.join(upper, above, taken[UPPER]);
    }

    fn join(&mut self, lower: u32, upper: u32, taken_from_upper: u32) {
        self.chains[lower as usize].above = upper;
        self.chains[lower as usize].taken[UPPER] = taken_from_upper;
        if upper != NONE {
            self.chains[upper as usize].below = lower;
        }
    }

    /// Two chains meet: a bay closes, or the water on both sides of a cape joins.
    fn end(&mut self, event: &Event) -> Option<()> {
        let vertex = self.chains[event.chain as usize].first;
        let point = self.ring[vertex as usize];
        let is_cape = event.turn == Turn::CapeEnds;
        let [lower, upper] = if is_cape { [event.chain, event.chain - 1] } else { [event.chain - 1, event.chain] };
        if self.chains[lower as usize].above != upper {
            return None;
        }
        let below = self.chains[lower as usize].below;
        for strip in [below, lower, upper] {
            self.catch_up(strip, point)?;
        }
        let (mut under, mut over) = (self.chains[below as usize], self.chains[upper as usize]);
        let step = if is_cape { 1 } else { -1 };
        if CHECK
            && !(self.clears::<LOWER>(under.taken[LOWER], step, point)
                && self.clears::<UPPER>(over.taken[UPPER], -step, point))
        {
            return None;
        }
        if is_cape {
            self.fronts.extend::<UPPER>(&mut under.front, vertex);
            self.fronts.extend::<LOWER>(&mut over.front, vertex);
            self.chains[below as usize].front = self.fronts.merge(under.front, over.front);
        } else {
            self.fronts.extend::<LOWER>(&mut self.chains[lower as usize].front, vertex);
        }
        self.join(below, over.above, over.taken[UPPER]);
        self.status.remove(lower);
        self.status.remove(upper);
        Some(())
    }

    fn catch_up(&mut self, strip: u32, until: Coord) -> Option<()> {
        if has_water_above(strip) {
            self.take_vertices::<true>(strip, until)
        } else if CHECK {
            self.take_vertices::<false>(strip, until)
        } else {
            Some(())
        }
    }

    /// Takes the vertices of a strip's two chains that precede `until`, in sweep order.
    fn take_vertices<const WATER: bool>(&mut self, strip: u32, until: Coord) -> Option<()> {
        let MonotoneChain { taken: [mut lower, mut upper], mut front, .. } = self.chains[strip as usize];
        let (ring, step) = (self.ring, if WATER { 1 } else { -1 });
        let next = |vertex: u32, step: i32| {
            if vertex == NONE { until } else { ring[vertex.wrapping_add_signed(step) as usize] }
        };
        let (mut next_lower, mut next_upper) = (next(lower, step), next(upper, -step));
        loop {
            if precedes(next_lower, next_upper) {
                if !precedes(next_lower, until) {
                    break;
                }
                if CHECK && !self.clears::<UPPER>(upper, -step, next_lower) {
                    return None;
                }
                lower = lower.wrapping_add_signed(step);
                interrupt::poll(lower as usize);
                if WATER {
                    self.fronts.extend::<LOWER>(&mut front, lower);
                }
                next_lower = next(lower, step);
            } else {
                if !precedes(next_upper, until) {
                    break;
                }
                if CHECK && !self.clears::<LOWER>(lower, step, next_upper) {
                    return None;
                }
                upper = upper.wrapping_add_signed(-step);
                interrupt::poll(upper as usize);
                if WATER {
                    self.fronts.extend::<UPPER>(&mut front, upper);
                }
                next_upper = next(upper, -step);
            }
        }
        let chain = &mut self.chains[strip as usize];
        (chain.taken, chain.front) = ([lower, upper], front);
        Some(())
    }

    /// Is `point` strictly inside the strip, as far as its chain on `SIDE` goes?
    #[inline]
    fn clears<const SIDE: usize>(&self, west: u32, step: i32, point: Coord) -> bool {
        if west == NONE {
            return true;
        }
        let side = orient(self.ring[west as usize], self.ring[west.wrapping_add_signed(step) as usize], point);
        if SIDE == LOWER { side > 0.0 } else { side < 0.0 }
    }
}
