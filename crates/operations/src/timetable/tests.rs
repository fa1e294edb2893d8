use super::*;
use crate::round::samples::part;
use minstation_geometry::ErrorKind;
use minstation_geometry::PartKind::{self, *};

/// At a speed of 1, so that `lengths` are seconds.
fn timed(kind: PartKind, stations: usize, legs: &str, lengths: &[u64]) -> Plan {
    let mut plan = part(kind, stations, legs);
    plan.legs.iter_mut().zip(lengths).for_each(|(leg, &length)| leg.length = length as f64);
    plan
}

fn pace(turnaround: u64, revisit: Option<u64>) -> Pace {
    Pace { speed: 1.0, turnaround: Duration::from_secs(turnaround), revisit: revisit.map(Duration::from_secs) }
}

#[test]
fn a_section_is_flown_there_and_back_and_drones_count_through_the_parts() {
    let mut plan = timed(Section, 3, "AB BC C", &[10, 20]);
    let mut lap = timed(Lap, 1, "AxyA", &[70]);
    (lap.parts[0].number, lap.legs[0].part) = (4, 4);
    plan.parts.extend(lap.parts);
    plan.legs.extend(lap.legs);
    let row = |f: Flight| (f.part, f.drone, f.seq, [f.departs, f.lands, f.every].map(|time| time.as_secs()));
    let rows: Vec<_> = timetable(&plan, &pace(5, Some(79)), &Limits::DEFAULT).unwrap().flights().map(row).collect();
    assert_eq!(
        rows[..4],
        [(1, 1, 1, [0, 10, 80]), (1, 1, 2, [15, 35, 80]), (1, 1, 3, [40, 60, 80]), (1, 1, 4, [65, 75, 80])]
    );
    assert_eq!((rows[4], &rows[8..]), ((1, 2, 1, [40, 50, 80]), &[(4, 3, 1, [0, 70, 75])][..]));
}

#[test]
fn rounding_costs_no_drone() {
    let pace = Pace { speed: 3.0, ..pace(0, Some(2)) };
    assert_eq!(timetable(&timed(Lap, 3, "AB BC CA", &[2, 2, 2]), &pace, &Limits::DEFAULT).unwrap().drones(), 1);
}

#[test]
fn what_cannot_be_timed_is_refused() {
    let refusal = |pace| timetable(&timed(Lap, 2, "AB BxA", &[9, 9]), &pace, &Limits::DEFAULT).unwrap_err().kind;
    for speed in [0.0, -1.0, f64::NAN, f64::INFINITY, 1e-300] {
        assert_eq!(refusal(Pace { speed, ..pace(1, None) }), ErrorKind::Invalid);
    }
    assert_eq!([pace(1, Some(0)), pace(u64::MAX, None)].map(refusal), [ErrorKind::Invalid; 2]);
    assert_eq!(refusal(Pace { revisit: Some(Duration::from_micros(1)), ..pace(1, None) }), ErrorKind::Limit);
}

/// Is a station crowded, and do two drones meet? It compares every two rows, in three rounds.
fn clashes_by_search(plan: &Plan, times: &Timetable, turnaround: Duration) -> (bool, bool) {
    let (rows, mut found): (Vec<Flight>, _) = (times.flights().collect(), (false, false));
    for (a, b) in rows.iter().flat_map(|a| rows.iter().map(move |b| (a, b))).filter(|(a, b)| a.drone != b.drone) {
        let [first, second] = [a, b].map(|flight| &plan.legs[flight.seq - 1].path);
        for later in (0..3).map(|rounds| a.every * rounds) {
            found.0 |= first.last() == second.last() && a.lands.abs_diff(b.lands + later) < turnaround;
            found.1 |=
                first.iter().eq(second.iter().rev()) && a.departs < b.lands + later && b.departs + later < a.lands;
        }
    }
    found
}

#[test]
fn clashes_are_those_that_a_search_finds() {
    let mut seen = std::collections::HashSet::new();
    // In units of 60 s, which any number of drones up to 6 divides.
    for [a, b, c, turnaround] in
        (0..256).map(|digits| [0, 2, 4, 6].map(|shift| 60 * [1, 2, 5, 11][digits >> shift & 3]))
    {
        for plan in [
            timed(Lap, 3, "AB BC CA", &[a, b, c]),
            timed(Stretch, 3, "AB BC CxC CB BA", &[a, b, c, b, a]),
            timed(Stretch, 2, "AB BA", &[a, a]),
            timed(Sorties, 1, "AxA AyA", &[a, b]),
        ] {
            let every = plan.route_length() as u64 + turnaround * plan.legs.len() as u64;
            for drones in 1..=6 {
                let pace = pace(turnaround, Some(every / drones));
                let times = timetable(&plan, &pace, &Limits::DEFAULT).unwrap();
                let has =
                    |wanted: bool| times.clashes.iter().any(|clash| matches!(clash, Clash::Station { .. }) == wanted);
                let expected = clashes_by_search(&plan, &times, pace.turnaround);
                assert_eq!((times.drones() as u64, (has(true), has(false))), (drones, expected), "{plan:?} {pace:?}");
                seen.insert(expected);
            }
        }
    }
    assert_eq!(seen.len(), 4);
}
