//! The least range, AppSol, sections and single flights.

use crate::rules::{some_required, some_samples};
use crate::{ask, coords, fewest, figure, for_seeds, island, length, open, points, shapes, xy};
use minstation_geometry::{Budget, Coord, ErrorKind, Ground, Plan, Question, Request, Side};
use minstation_judge::oracle::Oracle;
use minstation_judge::plane::distance;

fn budget(stations: usize) -> Budget {
    Budget::new("stations", stations as i64).unwrap()
}

fn section(range: f64, ends: Option<[Coord; 2]>, water: Option<Side>) -> Question {
    let [start, finish] = [0, 1].map(|end| ends.map(|ends| points(&[ends[end]])));
    Question::Section { range: length(range), start, finish, water }
}

#[test]
fn appsol_equals_the_papers_graph_search_and_encloses_the_exact_count() {
    for_seeds(200, |rng| {
        let ring = shapes::polygon(rng);
        let range = shapes::range(rng, &ring);
        let epsilon = range.min(shapes::perimeter(&ring) / (20.0 + 60.0 * rng.f64()));
        let oracle = Oracle::new(&ring, epsilon);
        let count = rng.usize(..2);
        let required = some_required(rng, &oracle, count);
        let start = required.first().map(|&i| points(&[oracle.samples[i]]));
        let mut request = island(&ring);
        let plan = ask(
            &request,
            Question::Approx { range: length(range), epsilon: Some(length(epsilon)), start: start.clone() },
        )
        .unwrap();
        let [upper, lower] =
            [range, range + epsilon].map(|range| oracle.flights(range, |_| true).lap(&required).unwrap());
        assert_eq!((plan.legs.len(), plan.lower_bound, plan.optimal), (upper, lower, upper == lower));

        let refined =
            ask(&request, Question::Approx { range: length(range), epsilon: None, start: start.clone() }).unwrap();
        request.rules.required = start;
        let exact = fewest(&request, range).unwrap().legs.len();
        assert!((lower..=upper).contains(&exact));
        assert!(
            (refined.lower_bound..=refined.legs.len()).contains(&exact)
                && (refined.optimal || refined.epsilon < 1e-3 * range)
        );
    });
}

#[test]
fn the_least_range_serves_and_epsilon_less_does_not() {
    for_seeds(600, |rng| {
        let ring = shapes::polygon(rng);
        let (mut request, oracle, stations) =
            (island(&ring), Oracle::new(&ring, shapes::perimeter(&ring) / 40.0), rng.usize(2..25));
        request.rules.allowed =
            (rng.u8(..3) == 0).then(|| points(&[some_samples(rng, &oracle, 0.6), vec![ring[0]]].concat()));
        request.rules.required = (rng.u8(..3) == 0).then(|| points(&[ring[1], ring[3]]));
        let epsilon = rng.bool().then(|| length(10_f64.powf(-4.0 * rng.f64())));
        let plan = ask(&request, Question::LeastRange { budget: budget(stations), epsilon }).unwrap();
        assert!(plan.optimal && plan.legs.len() <= stations && plan.range == plan.longest_leg());
        assert!(fewest(&request, plan.range).unwrap().legs.len() <= stations);
        if plan.range > plan.epsilon {
            assert!(fewest(&request, plan.range - plan.epsilon).map_or(true, |shorter| shorter.legs.len() > stations));
        }
        if request.rules.allowed.is_none() && request.rules.required.is_none() {
            assert!(oracle.count(plan.range - plan.epsilon).is_none_or(|count| count > stations));
        }
    });
}

#[test]
fn the_tradeoff_agrees_with_separate_calls() {
    for_seeds(60, |rng| {
        let ring = shapes::polygon(rng);
        let mut request = island(&ring);
        request.rules.required = rng.bool().then(|| points(&[ring[1], ring[3]]));
        let rows = request.clone().tradeoff(budget(15), None, &mut Vec::new()).unwrap();
        assert_eq!(rows.len(), if request.rules.required.is_some() { 14 } else { 15 });
        assert!(rows.is_sorted_by(|a, b| a.1 >= b.1));
        for (stations, range) in rows {
            let alone = ask(&request, Question::LeastRange { budget: budget(stations), epsilon: None }).unwrap();
            assert!((range - alone.range).abs() <= alone.epsilon, "{range} against {} for {stations}", alone.range);
        }
    });
}

#[test]
fn a_path_is_the_shortest_flight() {
    for_seeds(500, |rng| {
        let ring = shapes::polygon(rng);
        let oracle = Oracle::new(&ring, shapes::perimeter(&ring) / 30.0);
        let mut ends = some_required(rng, &oracle, 2);
        rng.shuffle(&mut ends);
        let [start, finish] = [0, 1].map(|end| points(&[oracle.samples[ends[end]]]));
        let leg = ask(&island(&ring), Question::Path { start, finish }).unwrap().legs.remove(0);
        assert!((leg.length - oracle.distance(ends[0], ends[1])).abs() < 1e-9);
    });
}

#[test]
fn a_section_matches_a_search_over_all_flights() {
    for_seeds(800, |rng| {
        let ring = shapes::polygon(rng);
        let (oracle, range) = (Oracle::new(&ring, shapes::perimeter(&ring) / 50.0), shapes::range(rng, &ring));
        let (allowed, mut marks) = (some_samples(rng, &oracle, 0.8), some_required(rng, &oracle, 3));
        marks.rotate_left(rng.usize(..3));
        let n = oracle.samples.len() as isize;
        let [start, middle, finish] =
            [0, 1, 2].map(|mark| marks[mark] as isize + if marks[mark] < marks[0] { n } else { 0 });
        let question = section(range, Some([marks[0], marks[2]].map(|i| oracle.samples[i])), None);

        let mut request = island(&ring);
        let free = ask(&request, question.clone()).unwrap();
        assert!(free.optimal && free.legs.len() <= fewest(&request, range).unwrap().legs.len() + 2);

        let has_required = rng.bool();
        request.rules.allowed = Some(points(&allowed));
        request.rules.required = has_required.then(|| points(&[oracle.samples[marks[1]]]));
        let flights =
            oracle.flights(range, |i| allowed.contains(&oracle.samples[i]) || (has_required && i == marks[1]));
        let expected = if has_required {
            flights
                .legs([middle], |sample| sample <= start)
                .zip(flights.legs([middle], |sample| sample >= finish))
                .map(|(a, b)| a + b)
        } else {
            flights.legs(start - n..=start, |sample| sample >= finish)
        };
        match ask(&request, question) {
            Ok(plan) => {
                assert_eq!((Some(plan.legs.len() - 1), plan.optimal), (expected, true));
            }
            Err(error) => assert_eq!((error.kind, expected), (ErrorKind::NoPlan, None), "{error}"),
        }
    });
}

fn line_plan(pieces: &[&[Coord]], range: f64, water: Side) -> Plan {
    ask(
        &Request::new(figure(pieces.iter().map(|piece| open(piece)).collect()), Ground::Plane),
        section(range, None, Some(water)),
    )
    .unwrap()
}

#[test]
fn a_line_mirrored_reversed_or_in_pieces_keeps_its_count() {
    for_seeds(300, |rng| {
        let ring = shapes::polygon(rng);
        let line = &ring[..rng.usize(3..ring.len())];
        if (0..line.len()).any(|i| line[..i].contains(&line[i])) {
            return crate::skip();
        }
        let range = shapes::range(rng, line);
        let plan = line_plan(&[line], range, Side::Left);
        let back: Vec<Coord> = line.iter().rev().copied().collect();
        let jetty = [line, &back[1..back.len() - 1]].concat();
        assert!(plan.optimal && plan.legs[0].station == line[0] && plan.legs[plan.legs.len() - 1].station == back[0]);

        let oracle = Oracle::new(&jetty, shapes::perimeter(&jetty) / 120.0);
        let tip = oracle.samples.len() / 2;
        let [least, most] = [range + oracle.spacing, range]
            .map(|range| oracle.flights(range, |i| i <= tip).in_one_lap().legs([0], |i| i == tip as isize));
        assert!((least.unwrap()..=most.unwrap_or(usize::MAX)).contains(&(plan.legs.len() - 1)));

        let mirrored: Vec<Coord> = line.iter().map(|point| xy(-point.x, point.y)).collect();
        let other = line_plan(&[&mirrored], range, Side::Right);
        assert_eq!((other.legs.len(), other.legs[0].station), (plan.legs.len(), mirrored[0]));
        assert_eq!(line_plan(&[&back], range, Side::Right).legs.len(), plan.legs.len());

        let mut pieces: Vec<Vec<Coord>> = line.windows(2).map(<[Coord]>::to_vec).collect();
        rng.shuffle(&mut pieces);
        if pieces.len() > 2 {
            pieces.iter_mut().min_by(|a, b| distance(a[0], a[1]).total_cmp(&distance(b[0], b[1]))).unwrap().reverse();
        }
        assert_eq!(line_plan(&pieces.iter().map(Vec::as_slice).collect::<Vec<_>>(), range, Side::Left), plan);
    });
}

#[test]
fn a_required_station_outside_a_section_is_flown_too() {
    let mut request = island(&coords(&[(0, 0), (0, 1000), (1000, 1000), (1000, 0)]));
    request.rules.required = Some(points(&[xy(0.0, 100.0)]));
    let plan = ask(&request, section(700.0, Some([xy(0.0, 500.0), xy(400.0, 1000.0)]), None)).unwrap();
    assert_eq!((plan.legs.len(), plan.legs[0].station, plan.optimal), (3, xy(0.0, 100.0), true));
}
