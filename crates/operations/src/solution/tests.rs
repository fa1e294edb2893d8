use super::*;
use minstation_geometry::PartKind::{self, *};
use minstation_geometry::metric::Metric;
use minstation_geometry::{Coord, Length, Question, Request, Role, Stroke};

/// Each letter is a place, and no three are in line.
fn place(letter: char) -> Coord {
    let number = f64::from(letter as u8);
    Coord { x: number, y: number * number }
}

fn points(points: Vec<Coord>) -> Figure {
    Figure { points, ..Figure::default() }
}

fn stored(leg: &Leg) -> StoredLeg {
    let path = Figure { strokes: vec![Stroke { role: Role::Line, coords: leg.path.clone() }], ..Figure::default() };
    StoredLeg {
        part: Some(leg.part as i32),
        seq: Some(leg.seq as i32),
        station: Some(points(vec![leg.station])),
        path: (!leg.path.is_empty()).then_some(path),
        length: Some(leg.length),
    }
}

/// Bars divide parts, and spaces legs. A leg is the letters of its path, and one letter ends a section.
fn legs(text: &str) -> Vec<StoredLeg> {
    let leg = |part, seq, letters: &str| {
        let path: Vec<Coord> = letters.chars().map(place).collect();
        let (station, length) = (path[0], Plane.length(&path));
        stored(&Leg { part, seq, station, length, path: if path.len() > 1 { path } else { Vec::new() } })
    };
    let part = |(part, text): (usize, &str)| -> Vec<_> {
        (1..).zip(text.split_whitespace()).map(|(seq, letters)| leg(part, seq, letters)).collect()
    };
    (1..).zip(text.split('|')).flat_map(part).collect()
}

fn solution(stations: &str, legs: Vec<StoredLeg>) -> Result<Solution> {
    Solution::new(&points(stations.chars().map(place).collect()), legs.into_iter().map(Ok), Proof::default())
}

fn kinds(plan: &Plan) -> Vec<(PartKind, usize)> {
    plan.parts.iter().map(|part| (part.kind, part.stations)).collect()
}

#[test]
fn each_kind_of_part_is_recognised() {
    for (stations, text, expected) in [
        ("", "", vec![]),
        ("ABC", "AB BC CA", vec![(Lap, 3)]),
        ("AB", "AxB ByA", vec![(Lap, 2)]),
        ("A", "AxyA", vec![(Lap, 1)]),
        ("ABC", "AB BC C", vec![(Section, 3)]),
        ("A", "A", vec![(Section, 1)]),
        ("ABC", "AB BxC CyC CxB BA AzA", vec![(Stretch, 3)]),
        ("ABC", "AB BC CyC CB BA", vec![(Stretch, 3)]),
        ("ABC", "AB BC CB BA AzA", vec![(Stretch, 3)]),
        ("AB", "AxB BxA", vec![(Stretch, 2)]),
        ("ABAC", "AB BA AC CA AB BA", vec![(Stretch, 4)]),
        ("AB", "AxA AyA | BxB", vec![(Sorties, 1), (Sorties, 1)]),
        ("ABDEF", "AB BxB BA | DE EF FD", vec![(Stretch, 2), (Lap, 3)]),
        // Laps that only the list of stations tells from a stretch, and from sorties.
        ("ABCBD", "AB BC CB BA | DxyD", vec![(Lap, 4), (Lap, 1)]),
        ("AA", "AxyA AuvA", vec![(Lap, 2)]),
        // One site holds two docks.
        ("AAB", "AxA AyA | AyA AzA | BzB", vec![(Sorties, 1); 3]),
    ] {
        let plan = solution(stations, legs(text)).unwrap().checked(Ground::Plane).unwrap();
        assert_eq!(kinds(&plan), expected, "{text}");
    }
}

#[test]
fn a_plan_comes_back_as_it_was() {
    let square = |x: f64| Stroke {
        role: Role::Shell,
        coords: [(x, 0.0), (x, 1e3), (x + 1e3, 1e3), (x + 1e3, 0.0), (x, 0.0)].map(Into::into).to_vec(),
    };
    for range in [333.0, 2500.0, 9000.0] {
        let coast = Figure { strokes: vec![square(0.0), square(5e3)], ..Figure::default() };
        let question = Question::Fewest { range: Length::new("range", range).unwrap() };
        let plan = Request::new(coast, Ground::Plane).plan(&question, &mut Vec::new()).unwrap();
        let lower_bound = Some(plan.lower_bound as i32);
        let proof = Proof { lower_bound, optimal: Some(true), range: Some(range), epsilon: Some(0.0) };
        let solution = Solution::new(&points(plan.stations()), plan.legs.iter().map(stored).map(Ok), proof);
        assert_eq!(solution.unwrap().checked(Ground::Plane), Ok(plan));
    }
}

#[test]
fn what_does_not_hang_together_is_read_but_fails_the_check() {
    let edited = |edit: fn(&mut Vec<StoredLeg>)| {
        let mut legs = legs("AB BC CA | DxyD");
        edit(&mut legs);
        legs
    };
    for (stations, legs, words) in [
        ("ABC", legs("AB BC"), "leg 2 of part 1 does not end at the next"),
        ("ABC", legs("AB B CA"), "leg 2 of part 1 has no path"),
        ("ACB", legs("AB BC CA"), "its stations are not"),
        ("ABCD", legs("AB BC CA"), "its stations are not"),
        ("A", legs(""), "its stations are not"),
        ("ABC", legs("AB BC CxB BA"), "its stations are not"),
        ("ABCD", edited(|legs| legs.swap(0, 1)), "stands where leg 1 should"),
        ("DABC", edited(|legs| legs.rotate_right(1)), "part 1 is out of order"),
        ("ABCD", edited(|legs| legs[1].length = None), "has the length 0"),
        ("ABCD", edited(|legs| legs[1].length = Some(f64::NAN)), "has the length NaN"),
        ("ABCD", edited(|legs| legs[3].station = legs[0].station.clone()), "does not start at its station"),
        ("ABCD", edited(|legs| legs[0].path.as_mut().unwrap().srid = 3857), "SRID 3857"),
    ] {
        let solution = solution(stations, legs).unwrap();
        assert_eq!(solution.plan.each_part().map(|(_, legs)| legs.len()).sum::<usize>(), solution.plan.legs.len());
        let message = solution.checked(Ground::Plane).unwrap_err().message;
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn the_end_of_a_single_end_flight_is_recognised() {
    for (text, has_far_flight) in [("AB BxB BA", true), ("AB BA AxA", false), ("AB BxB BA AyA", true), ("AB BA", false)]
    {
        assert_eq!(solution("AB", legs(text)).unwrap().plan.parts[0].has_far_flight, has_far_flight, "{text}");
    }
}

#[test]
fn a_stretch_that_is_taken_out_of_a_patrol_keeps_each_station_once() {
    assert_eq!(kinds(&solution("DEFAB", legs("AB BxB BA AyA")).unwrap().plan), [(Stretch, 2)]);
}

#[test]
fn a_leg_needs_its_station_its_numbers_and_its_srid() {
    let refusal = |srid, edit: fn(&mut StoredLeg)| {
        let mut leg = legs("AB").remove(0);
        edit(&mut leg);
        Solution::new(&Figure { srid, ..Figure::default() }, [Ok(leg)], Proof::default()).unwrap_err().message
    };
    assert!(refusal(0, |leg| leg.station = None).contains("no station"));
    assert!(refusal(0, |leg| leg.part = None).contains("the part of"));
    assert!(refusal(0, |leg| leg.seq = Some(-1)).contains("the seq of"));
    assert!(refusal(4326, |leg| leg.station.as_mut().unwrap().srid = 4326).contains("no SRID"));
}
