//! Where the drones of one part get in each other's way.
//!
//! They follow each other at one headway, so the whole part looks the same again after that time. Two uses of one
//! place therefore clash just if the first drone's times for them overlap, modulo the headway.

use super::Round;
use crate::round::{Direction, Pass};
use minstation_geometry::{Coord, Place, Term, Wording, static_wording};
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Clash {
    /// The station at this point would have to hold two drones at once.
    Station { part: usize, at: Coord },
    /// Two drones would fly this leg against each other.
    Leg { part: usize, seq: usize },
}

impl Clash {
    pub fn message(&self) -> String {
        match *self {
            Self::Station { part, at } => {
                format!("the station of part {part} at {} would have to hold two drones at once", Place(at))
            }
            Self::Leg { part, seq } => format!("two drones would meet head-on on leg {seq} of part {part}"),
        }
    }

    /// Each kind has its own, as with a [`Notice`](minstation_geometry::Notice).
    pub fn hint(&self) -> &'static Wording {
        match self {
            Self::Station { .. } => static_wording!(Term::DocksForCrowding),
            Self::Leg { .. } => static_wording!(Term::DocksForMeeting),
        }
    }
}

/// The first drone's stay at a station, or its flight along a track.
struct Use {
    place: usize,
    /// Microseconds times the number of drones, in which unit the headway is `every`. `start` is modulo that.
    start: u128,
    length: u128,
    pass: usize,
}

pub(super) fn within(round: &Round, passes: &[Pass]) -> Vec<Clash> {
    let (drones, headway, part) = (round.drones.len() as u128, u128::from(round.every), round.part);
    if drones == 1 {
        return Vec::new();
    }
    let using = |place, time: Range<u64>, pass| {
        let (start, length) = (u128::from(time.start) * drones % headway, u128::from(time.end - time.start) * drones);
        Use { place, start, length, pass }
    };
    let stay = |(index, pass): (usize, &Pass)| {
        let next = (index + 1) % passes.len();
        let departs = if next == 0 { round.every } else { round.cruises[next].start };
        using(pass.to, round.cruises[index].end..departs, next)
    };
    let crowded = overlap(passes.iter().enumerate().map(stay).collect(), headway, |_, _| true);

    let flights = passes.iter().enumerate().map(|(index, pass)| using(pass.track, round.cruises[index].clone(), index));
    let are_opposed =
        |a: usize, b: usize| passes[a].direction != passes[b].direction || passes[a].direction == Direction::OutAndBack;
    let met = overlap(flights.collect(), headway, are_opposed);

    let crowded = crowded.map(|pass| Clash::Station { part, at: passes[pass].leg.station });
    crowded.into_iter().chain(met.map(|pass| Clash::Leg { part, seq: passes[pass].track + 1 })).collect()
}

/// The pass of a use that has not ended when the next use of its place begins, where the two `conflict`. All uses of
/// one place are equally long, so if any two that conflict overlap, then two neighbours do.
fn overlap(mut uses: Vec<Use>, headway: u128, conflict: impl Fn(usize, usize) -> bool) -> Option<usize> {
    uses.sort_unstable_by_key(|one| (one.place, one.start, one.pass));
    uses.chunk_by(|a, b| a.place == b.place).find_map(|uses| {
        let following =
            uses[1..].iter().map(|next| (next.start, next.pass)).chain([(uses[0].start + headway, uses[0].pass)]);
        let clashes =
            |(one, (start, pass)): &(&Use, (u128, usize))| one.start + one.length > *start && conflict(one.pass, *pass);
        uses.iter().zip(following).find(clashes).map(|(one, _)| one.pass)
    })
}
