//! The search on graphs that no coast needs to explain: legs at random, both ways and of any length.

use super::cost::Total;
use super::graph::{Fit, Graph};
use super::search::cheapest_lap;

/// From a berth, to a berth, and the change of lap.
type Leg = (usize, usize, isize);

/// The least cost and landings, by relaxing every leg in many laps from every start.
fn relaxed(legs: &[Leg], prices: &[u32], laps: isize) -> Option<(u32, usize)> {
    let from = |start: usize| {
        let mut totals = vec![vec![None; prices.len()]; 2 * laps as usize + 1];
        totals[laps as usize][start] = Some((0, 0));
        let mut is_settled = false;
        while !std::mem::replace(&mut is_settled, true) {
            for (lap, &(from, to, change)) in (0..totals.len()).flat_map(|lap| legs.iter().map(move |leg| (lap, leg))) {
                let Some((cost, landings)) = totals[lap][from] else { continue };
                let Some(row) = lap.checked_add_signed(change).and_then(|lap| totals.get_mut(lap)) else { continue };
                if row[to].is_none_or(|old| (cost + prices[to], landings + 1) < old) {
                    (row[to], is_settled) = (Some((cost + prices[to], landings + 1)), false);
                }
            }
        }
        totals[laps as usize + 1][start]
    };
    (0..prices.len()).filter_map(from).min()
}

/// Holds the search against [`relaxed`], with the legs that `allows` gives for a berth and a number of steps.
fn check(prices: &[u32], laps: isize, mut allows: impl FnMut(usize, usize) -> [bool; 2]) -> Option<(u32, usize)> {
    let berths = prices.len();
    let (mut graph, mut legs) = (Graph::new(berths), Vec::new());
    for (behind, ahead) in
        (0..berths).flat_map(|behind| (behind + 1..=behind + berths).map(move |ahead| (behind, ahead)))
    {
        let (ways, change) = (allows(behind, ahead - behind), (ahead / berths) as isize);
        graph.join(behind, ahead, ways.map(|is_allowed| is_allowed.then_some(Fit::Safe)));
        legs.extend(ways[0].then_some((behind, ahead % berths, change)));
        legs.extend(ways[1].then_some((ahead % berths, behind, -change)));
    }
    let outcome = cheapest_lap(&graph, Fit::Safe, |berth| prices[berth].into());
    let found = outcome.best.as_ref().map(|walk| {
        let stride = graph.stride();
        assert_eq!(walk.slots[0] + stride, walk.slots[walk.slots.len() - 1]);
        for pair in walk.slots.windows(2) {
            let change = (pair[1] / stride) as isize - (pair[0] / stride) as isize;
            assert!(legs.contains(&(pair[0] % stride, pair[1] % stride, change)));
        }
        (walk.slots[1..].iter().map(|slot| prices[slot % stride]).sum(), walk.slots.len() - 1)
    });
    assert_eq!(found, relaxed(&legs, prices, laps), "{prices:?} {legs:?}");
    assert_eq!(outcome.bound, outcome.best.map_or(Total::ENDLESS, |walk| walk.total));
    found
}

#[test]
fn few_berths_with_any_legs() {
    let mut rng = fastrand::Rng::with_seed(1);
    let solved = (0..2000).filter_map(|_| {
        let prices: Vec<u32> = (0..rng.usize(1..8)).map(|_| rng.u32(..6).saturating_sub(2)).collect();
        let chances = [0.4 * rng.f64(), 0.3 * rng.f64()];
        check(&prices, 12, |_, steps| chances.map(|chance| steps < prices.len().max(2) && rng.f64() < chance))
    });
    assert!((400..1600).contains(&solved.count()));
}

#[test]
fn laps_of_several_words() {
    let mut rng = fastrand::Rng::with_seed(2);
    let solved = [63, 64, 65, 128, 150].into_iter().flat_map(|berths| [berths; 4]).filter_map(|berths| {
        let (dearest, longest) = (rng.u32(1..20), rng.usize(6..40));
        let prices: Vec<u32> = (0..berths).map(|_| rng.u32(..=dearest)).collect();
        check(&prices, 2, |_, steps| [0.5, 0.1].map(|chance| steps <= longest && rng.f64() < chance))
    });
    assert!(solved.count() >= 10);
}

#[test]
fn a_walk_may_run_laps_ahead_and_come_back() {
    // Forward the seven berths close after six laps. One lap backward is the only other way round.
    let (forward, backward) = (|steps| steps == 6, |berth, steps| (berth, steps) == (0, 7));
    assert_eq!(check(&[0; 7], 12, |berth, steps| [forward(steps), backward(berth, steps)]), Some((0, 12)));
    assert_eq!(check(&[0; 7], 12, |_, steps| [forward(steps), false]), None);
}
