//! Tells the kind of each stored part, and where its end flights are, from its legs and the list of stations.
//!
//! The legs alone may allow several readings. A lap round an island of no width flies each leg both
//! ways, as a stretch does, but lists a station for every leg. So the list decides.

use minstation_geometry::{Coord, Leg, Part, PartKind, interrupt};

/// A part for each run of legs with one number, and whether `stations` lists just their stations.
pub(super) fn recognise(legs: &[Leg], stations: &[Coord]) -> (Vec<Part>, bool) {
    let (mut parts, mut unclaimed, mut agree) = (Vec::new(), stations, true);
    let mut runs = legs.chunk_by(|a, b| a.part == b.part).peekable();
    while let Some(legs) = runs.next() {
        interrupt::check();
        let (readings, next_station) = (readings(legs), runs.peek().map(|next| &next[0].station));
        let is_listed = |part: &&Part| {
            let own = legs[..part.stations].iter().map(|leg| &leg.station);
            own.eq(unclaimed.iter().take(part.stations)) && unclaimed.get(part.stations) == next_station
        };
        let listed = readings.iter().find(is_listed);
        agree &= listed.is_some();
        let part = *listed.unwrap_or(&readings[0]);
        unclaimed = unclaimed.get(part.stations..).unwrap_or_default();
        parts.push(part);
    }
    (parts, agree && unclaimed.is_empty())
}

/// What the legs of one part may be, likeliest first. There is always one.
fn readings(legs: &[Leg]) -> Vec<Part> {
    let part = |kind, stations| Part { number: legs[0].part, kind, stations, has_far_flight: false };
    if legs[legs.len() - 1].path.is_empty() {
        return vec![part(PartKind::Section, legs.len())];
    }
    let has_one_station = legs.iter().all(|leg| leg.station == legs[0].station);
    let is_sorties = match legs {
        [only] => is_reverse(only, only),
        _ => has_one_station && legs.iter().all(|leg| leg.path.first() == leg.path.last()),
    };
    let sorties = is_sorties.then(|| part(PartKind::Sorties, 1));
    let end_flights = [(true, true), (false, true), (true, false), (false, false)];
    let stretches = end_flights.into_iter().filter_map(|(far, near)| {
        let stations = stretch_stations(legs, far, near)?;
        Some(Part { has_far_flight: far, ..part(PartKind::Stretch, stations) })
    });
    sorties.into_iter().chain(stretches).chain([part(PartKind::Lap, legs.len())]).collect()
}

/// The number of stations, if `legs` are a stretch of several, with an end flight at its `far` end
/// or not, and at its `near` end or not.
fn stretch_stations(legs: &[Leg], far: bool, near: bool) -> Option<usize> {
    let both_ways = legs.len().checked_sub(usize::from(far) + usize::from(near))?;
    if both_ways == 0 || both_ways % 2 == 1 {
        return None;
    }
    let one_way = both_ways / 2;
    let (onward, back) = (&legs[..one_way], &legs[one_way + usize::from(far)..][..one_way]);
    let is_retraced = onward.iter().zip(back.iter().rev()).all(|(out, back)| is_reverse(out, back));
    is_retraced.then_some(one_way + 1)
}

fn is_reverse(a: &Leg, b: &Leg) -> bool {
    a.path.len() == b.path.len() && a.path.iter().eq(b.path.iter().rev())
}
