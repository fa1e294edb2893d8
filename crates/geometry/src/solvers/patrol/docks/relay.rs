//! The cheapest docks that do a basin's [`Duty`], as one lap of a graph.
//!
//! Each place up to which an end flight covers the line is a waypoint among the docks. An end flight leads from its
//! dock to such a waypoint, or from there to its dock. Between neighbouring waypoints a walk may go backward for
//! nothing, and forward too if no wanted line lies between. So a closed walk covers all that is wanted.
//!
//! ```text
//!            ╭───────────────────────────▶╮
//!   ──────── A ───────────── v ◀───────── w ────────────── B ────     A covers up to w, and B back to v
//!                            ╰────────────────────────────▶╯
//! ```
//!
//! The walk A, w, v, B is a handover. It costs only its two docks.

use super::duty::{Duty, End};
use crate::interrupt;
use crate::metric::Metric;
use crate::shore::position::{Position, Span};
use crate::shore::sites::Sites;
use crate::solvers::cheapest::{Fit, Graph};
use crate::solvers::patrol::basin::Basin;
use crate::solvers::patrol::way::Way;

/// A dock in a walk, and how the walk goes on from it.
pub(super) struct Visit {
    /// The index of its pad in the basin, counted on through the laps.
    pub dock: isize,
    /// The tips of its own end flight and of the next dock's, each as seen from its dock. None if a leg joins the two.
    pub handover: Option<[Position; 2]>,
}

pub(super) struct Relay {
    pub graph: Graph,
    /// The position of each berth of the graph, and the index of its pad unless it is a waypoint.
    berths: Vec<(Position, Option<usize>)>,
    /// As in the duty, but none spans a whole lap.
    ends: Vec<[Vec<End>; 2]>,
    lap: i64,
}

impl Relay {
    /// `legs` is the graph of the docks alone.
    pub fn new<M: Metric>(basin: &Basin<M>, legs: &Graph, duty: &Duty<M>) -> Self {
        let wanted = Sites::from_any_lap(duty.wanted.iter().copied(), basin.line());
        let mut all_ends = duty.ends.clone();
        let line = basin.line();
        let lap = line.lap();
        let mut berths = Vec::new();
        for (index, (&(dock, _), ends)) in basin.pads.iter().zip(&mut all_ends).enumerate() {
            berths.push((dock, Some(index)));
            for end in ends.iter_mut().flatten() {
                // No leg of a graph spans more than a lap.
                end.until = end.until.clamp((dock - lap).next(), (dock + lap).previous());
                berths.push((line.wrap(end.until), None));
            }
        }
        interrupt::sort_by(&mut berths, Ord::cmp);
        berths.dedup();
        let numbers = |is_dock: bool| -> Vec<usize> {
            (0..berths.len()).filter(|&number| berths[number].1.is_some() == is_dock).collect()
        };
        let docks = numbers(true);
        let waypoints = numbers(false);
        let mut graph = legs.with_waypoints(berths.len(), &docks);
        let count = berths.len() as isize;
        for (&dock, ends) in docks.iter().zip(&all_ends) {
            interrupt::check();
            for (way, end) in
                Way::BOTH.into_iter().zip(ends).flat_map(|(way, ends)| ends.iter().map(move |end| (way, end)))
            {
                let wrapped = line.wrap(end.until);
                let waypoint = berths.partition_point(|berth| berth.0 < wrapped);
                let steps =
                    waypoint as isize - dock as isize + ((end.until.edge() - wrapped.edge()) / lap) as isize * count;
                match way {
                    Way::Forward => graph.link(dock, steps, end.fit),
                    Way::Backward => graph.link(waypoint, -steps, end.fit),
                }
            }
        }
        for (index, &behind) in waypoints.iter().enumerate() {
            interrupt::poll(index);
            let ahead = waypoints.get(index + 1).copied().unwrap_or(waypoints[0] + berths.len());
            let end = berths[ahead % berths.len()].0 + (ahead / berths.len()) as i64 * lap;
            let is_wanted = wanted.shrink(Span::new(berths[behind].0.next(), end.previous())).is_some();
            graph.join(behind, ahead, [(!is_wanted).then_some(Fit::Safe), Some(Fit::Safe)]);
        }
        Self { graph, berths, ends: all_ends, lap }
    }

    pub fn pad_of(&self, berth: usize) -> Option<usize> {
        self.berths[berth].1
    }

    /// The docks of a closed walk, which is given as its berths and the steps from each.
    pub fn visits(&self, walk: &[(usize, isize)]) -> Vec<Visit> {
        let count = self.berths.len() as isize;
        let docks = self.ends.len() as isize;
        let start = walk.iter().position(|step| self.pad_of(step.0).is_some()).unwrap_or(0);
        let steps = walk[start..].iter().chain(&walk[..start]).map(|step| step.1);
        let mut slot = walk[start].0 as isize;
        let slots: Vec<isize> = [0].into_iter().chain(steps).map(|step| (slot += step, slot).1).collect();
        let berth = |slot: isize| self.berths[slot.rem_euclid(count) as usize];
        let landings: Vec<(usize, usize)> =
            slots.iter().enumerate().filter_map(|(index, &slot)| Some((index, berth(slot).1?))).collect();
        let tip = |(index, pad): (usize, usize), way: Way| {
            let waypoint = slots[index.wrapping_add_signed(way.sign() as isize)];
            let laps = waypoint.div_euclid(count) - slots[index].div_euclid(count);
            let until = berth(waypoint).0 + laps as i64 * self.lap;
            let is_it = |end: &&End| end.until == until;
            self.ends[pad][way as usize].iter().find(is_it).expect("a waypoint is reached by an end flight").tip
        };
        let visit = |pair: &[(usize, usize)]| Visit {
            dock: slots[pair[0].0].div_euclid(count) * docks + pair[0].1 as isize,
            handover: (pair[1].0 > pair[0].0 + 1).then(|| [tip(pair[0], Way::Forward), tip(pair[1], Way::Backward)]),
        };
        landings.windows(2).map(visit).collect()
    }
}
