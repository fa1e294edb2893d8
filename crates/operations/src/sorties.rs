//! The same route, flown out and back from each station, for docks that take back only their own drone.
//!
//! Each leg is cut in two, and each piece is flown from the station at its end. A leg that returns to its own
//! station stays as it is, and a path that the route flies more than once, in either direction, counts once.

use crate::round::{Direction, passes};
use minstation_geometry::metric::{Metric, Plane};
use minstation_geometry::{Coord, Ground, Leg, Part, PartKind, Plan, interrupt};

/// The sorties of a plan that hangs together, with each leg cut at its middle. So none is longer than its leg.
///
/// Each station becomes a part, numbered by its place in [`Plan::stations`]. Its sortie onward along the route comes
/// before the one back. A station that is left with nothing to fly keeps one leg with no path.
///
/// ```
/// use minstation_geometry::{Figure, Ground, Length, Question, Request, Role, Stroke};
///
/// let square = [(0.0, 0.0), (0.0, 1000.0), (1000.0, 1000.0), (1000.0, 0.0), (0.0, 0.0)];
/// let coast = Figure { strokes: vec![Stroke { role: Role::Shell, coords: square.map(Into::into).to_vec() }], ..Figure::default() };
/// let question = Question::Fewest { range: Length::new("range", 1000.0)? };
/// let lap = Request::new(coast, Ground::Plane).plan(&question, &mut Vec::new())?;
/// let sorties = minstation_operations::sorties(&lap, Ground::Plane);
/// assert_eq!((sorties.parts.len(), sorties.legs.len(), sorties.stations()), (4, 8, lap.stations()));
/// # Ok::<(), minstation_geometry::Error>(())
/// ```
pub fn sorties(plan: &Plan, ground: Ground) -> Plan {
    sorties_cut(plan, ground, |leg| 0.5 * leg.length)
}

/// [`sorties`], where `cut` says how far from its start a leg is cut, from 0 to its length. It is asked once for each
/// path, in the direction that is flown first, and not for a leg that returns to its own station.
pub fn sorties_cut(plan: &Plan, ground: Ground, mut cut: impl FnMut(&Leg) -> f64) -> Plan {
    let mut result = Plan { legs: Vec::new(), parts: Vec::new(), ..*plan };
    for (part, legs) in plan.each_part() {
        let halve = |leg: &Leg| {
            let distance = cut(leg).max(0.0).min(leg.length);
            match ground {
                Ground::Plane => pieces(&Plane, leg, distance),
                Ground::Spheroid(spheroid) => pieces(&spheroid.facing(leg.path.iter().copied()), leg, distance),
            }
        };
        for (own_leg, flights) in legs.iter().zip(by_station(part, legs, halve)) {
            let (number, station) = (result.parts.len() + 1, own_leg.station);
            let kind = if flights.is_empty() { PartKind::Section } else { PartKind::Sorties };
            let flights = if flights.is_empty() { vec![Sortie::default()] } else { flights };
            let leg = |(seq, Sortie { path, length })| Leg { part: number, seq, station, path, length };
            result.legs.extend((1..).zip(flights).map(leg));
            result.parts.push(Part { number, kind, stations: 1, has_far_flight: false });
        }
    }
    result
}

#[derive(Default)]
struct Sortie {
    path: Vec<Coord>,
    length: f64,
}

/// The sorties of each station of a part. `halve` gives those from the start and from the end of a leg.
fn by_station(part: Part, legs: &[Leg], mut halve: impl FnMut(&Leg) -> [Option<Sortie>; 2]) -> Vec<Vec<Sortie>> {
    let passes = passes(part, legs);
    let mut stations: Vec<Vec<Sortie>> = (0..part.stations).map(|_| Vec::new()).collect();
    // By the pass that was cut: its far piece, until a station takes that.
    let mut far_pieces: Vec<Option<Sortie>> = passes.iter().map(|_| None).collect();
    for (index, pass) in passes.iter().enumerate() {
        interrupt::check();
        if pass.from == pass.to {
            stations[pass.from].push(Sortie { path: pass.leg.path.clone(), length: pass.leg.length });
        } else if pass.track == index {
            let [near, far] = halve(&pass.leg);
            stations[pass.from].extend(near);
            far_pieces[index] = far;
        } else if pass.direction == Direction::Back {
            // Where a site is listed twice, this gives each of its two stations something to fly.
            stations[pass.from].extend(far_pieces[pass.track].take());
        }
    }
    passes.iter().zip(far_pieces).for_each(|(pass, far)| stations[pass.to].extend(far));
    stations
}

/// The flights from the two ends of `leg` to the point `distance` along it, and back. None has no length.
fn pieces(metric: &impl Metric, leg: &Leg, distance: f64) -> [Option<Sortie>; 2] {
    // A stored length may differ a little from what is measured here.
    let share = if leg.length > 0.0 { distance / leg.length } else { 0.0 };
    let (edge, turn) = point_along(metric, &leg.path, share * metric.length(&leg.path));
    let (near, far) = leg.path.split_at(edge + 1);
    let sortie = |mut path: Vec<Coord>, one_way: f64| {
        path.push(turn);
        path.dedup();
        let back: Vec<Coord> = path.iter().rev().skip(1).copied().collect();
        path.extend(back);
        (path.len() > 1 && one_way > 0.0).then_some(Sortie { path, length: 2.0 * one_way })
    };
    [sortie(near.to_vec(), distance), sortie(far.iter().rev().copied().collect(), leg.length - distance)]
}

/// The point at `distance` along `path`, and the edge that it lies on.
fn point_along(metric: &impl Metric, path: &[Coord], mut distance: f64) -> (usize, Coord) {
    /// On the spheroid, a share of an edge's chord is not quite that share of its arc. Each step gains over a digit.
    const CORRECTIONS: usize = 12;
    for (edge, ends) in path.windows(2).enumerate() {
        interrupt::poll(edge);
        let (a, b) = (metric.point(ends[0]), metric.point(ends[1]));
        let length = metric.distance(a, b);
        if distance <= 0.0 {
            return (edge, ends[0]);
        }
        if distance < length {
            let mut fraction = distance / length;
            for _ in 0..CORRECTIONS {
                let shortfall = distance - metric.distance(a, metric.between(a, b, fraction));
                if shortfall.abs() <= f64::EPSILON * length {
                    break;
                }
                fraction = (fraction + shortfall / length).clamp(0.0, 1.0);
            }
            return (edge, metric.coord(metric.between(a, b, fraction)));
        }
        distance -= length;
    }
    (path.len() - 1, path[path.len() - 1])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Solution;
    use crate::round::samples::{part, place};
    use minstation_geometry::PartKind::*;
    use minstation_geometry::metric::Spheroid;

    /// Bars divide the stations. A sortie is the letters of its path, with a dot for the turn.
    fn spelled(plan: &Plan) -> String {
        let letter = |at: &Coord| ('A'..='z').find(|&letter| place(letter) == *at).unwrap_or('.');
        let leg = |leg: &Leg| leg.path.iter().map(letter).collect::<String>();
        let station = |(_, legs): (Part, &[Leg])| legs.iter().map(leg).collect::<Vec<_>>().join(" ");
        plan.each_part().map(station).collect::<Vec<_>>().join("|")
    }

    #[test]
    fn an_end_flight_is_flown_from_the_station_that_the_part_names() {
        // Two stations at one point, and an end flight on the path of the leg between them.
        let mut plan = part(Stretch, 2, "AxA AxA AxA");
        for (has_far_flight, expected) in [(true, [1, 2]), (false, [2, 1])] {
            plan.parts[0].has_far_flight = has_far_flight;
            let flown = sorties(&plan, Ground::Plane);
            let counts: Vec<_> = flown.each_part().map(|(_, legs)| legs.len()).collect();
            assert_eq!(counts, expected);
        }
    }

    #[test]
    fn each_station_flies_its_own_pieces() {
        for (kind, stations, legs, expected) in [
            (Lap, 3, "AB BC CA", "A.A A.A|B.B B.B|C.C C.C"),
            (Lap, 1, "AxyA", "AxyA"),
            (Section, 3, "AB BC C", "A.A|B.B B.B|C.C"),
            (Section, 1, "A", ""),
            (Stretch, 1, "AxA AyA", "AxA AyA"),
            (Stretch, 3, "AB BC CyC CB BA AzA", "A.A AzA|B.B B.B|CyC C.C"),
            (Stretch, 2, "AB ByB BA", "A.A|ByB B.B"),
            (Stretch, 2, "AB BA AzA", "A.A AzA|B.B"),
            (Sorties, 1, "AxA AyA", "AxA AyA"),
            // Round an island of no width, and back out of a bay.
            (Lap, 4, "AB BC CB BA", "A.A|B.B|C.C|B.B"),
            (Stretch, 4, "AB BA AC CA AB BA", "A.A|B.B|A.A|C.C"),
        ] {
            let plan = part(kind, stations, legs);
            let flown = sorties(&plan, Ground::Plane);
            assert_eq!((spelled(&flown), flown.stations()), (expected.into(), plan.stations()), "{legs}");
            assert_eq!(sorties(&flown, Ground::Plane), flown, "{legs}");
            Solution::of(flown, 0).checked(Ground::Plane).unwrap();
        }
    }

    #[test]
    fn a_path_is_cut_once_and_where_it_is_asked() {
        let (plan, mut asked) = (part(Stretch, 3, "AB BDC CyC CDB BA"), Vec::new());
        let flown = sorties_cut(&plan, Ground::Plane, |leg| {
            asked.push(leg.seq);
            if leg.seq == 1 { f64::INFINITY } else { Plane.length(&leg.path[..2]) }
        });
        assert_eq!((spelled(&flown), asked), ("ABA|BDB|CyC CDC".into(), vec![1, 2]));
    }

    #[test]
    fn on_the_spheroid_both_sorties_measure_as_much_as_their_leg() {
        let earth = Spheroid::WGS84;
        for path in [[(179.99, 60.0), (-179.9, 60.1), (-179.8, 60.0)], [(200.0, -10.0), (200.1, -10.0), (208.0, -3.0)]]
        {
            let (mut plan, path) = (part(Section, 2, "AB B"), path.map(Coord::from).to_vec());
            let length = earth.length(&path);
            plan.legs[1].station = path[2];
            plan.legs[0] = Leg { part: 1, seq: 1, station: path[0], length, path: path.clone() };
            for sortie in sorties(&plan, Ground::Spheroid(earth)).legs {
                assert!((earth.length(&sortie.path) / length - 1.0).abs() < 1e-8 && sortie.length == length);
                assert!((sortie.path[sortie.path.len() / 2].x - path[2].x).abs() < 8.0, "spelled as the path is");
            }
        }
    }
}
