//! Obstacles, airspace, via points and ties, against the search over a sampled shore.

use crate::scenes::{self, Mix};
use crate::spheroid::{EARTH, geodesic, somewhere};
use crate::{ask, coords, count, fewest, for_seeds, island, length, open, points, shapes, shell, skip, xy};
use fastrand::Rng;
use minstation_geometry::{Budget, Coord, ErrorKind, Ground, Question, Request};
use minstation_judge::oracle::{Oracle, Scene};
use minstation_judge::plane::{distance, distance_to_edge, ring_edges};

/// A random scene, its search over about `samples` samples, and a range that fits nothing exactly.
fn setting(rng: &mut Rng, mix: Mix, samples: f64) -> (Scene, Oracle, f64) {
    let scene = scenes::any(rng, mix);
    let perimeter = shapes::perimeter(&scene.shore().0);
    let oracle = Oracle::measuring(&scene, perimeter / samples, distance);
    (scene, oracle, 1.5 * perimeter / 20_f64.powf(rng.f64()))
}

/// The true count lies between those of the samples with and without a step's more range.
fn assert_between(found: Option<usize>, range: f64, oracle: &Oracle, scene: &Scene) {
    let [least, most] = [range + oracle.spacing, range].map(|range| oracle.count(range).unwrap_or(usize::MAX));
    assert!(
        (least..=most).contains(&found.unwrap_or(usize::MAX)),
        "{found:?} is outside {least}..={most} at {range}: {scene}"
    );
}

/// A random share of the samples as `allowed` points, and which samples those are.
fn some_sites(rng: &mut Rng, oracle: &Oracle) -> (Vec<Coord>, Vec<bool>) {
    let share = 0.4 + 0.6 * rng.f64();
    let allowed = crate::rules::some_samples(rng, oracle, share);
    let is_site =
        oracle.samples.iter().map(|&sample| allowed.iter().any(|&site| distance(site, sample) < 1e-9)).collect();
    (allowed, is_site)
}

#[test]
fn the_count_lies_between_those_of_the_sampled_shore() {
    for_seeds(400, |rng| {
        let mix = Mix::any(rng);
        let (scene, oracle, range) = setting(rng, mix, 70.0);
        assert_between(count(fewest(&scene.request(), range), &scene), range, &oracle, &scene);
    });
}

/// A request with some samples allowed and a few required, and the fewest stations for it at any range.
fn under_rules<'a>(
    rng: &mut Rng,
    scene: &Scene,
    oracle: &'a Oracle,
) -> (Request, impl Fn(f64) -> Option<usize> + use<'a>) {
    let (allowed, is_site) = some_sites(rng, oracle);
    let wanted = rng.usize(..4);
    let mut required = rng.choose_multiple(oracle.samples.iter().map(|&sample| oracle.samples_at(sample)), wanted);
    required.sort();
    required.dedup();
    let mut request = scene.request();
    let stations: Vec<Coord> = required.iter().map(|samples| oracle.samples[samples[0]]).collect();
    (request.rules.allowed, request.rules.required) = (Some(points(&allowed)), Some(points(&stations)));
    let expected = move |range| {
        let flights = oracle.flights(range, |i| is_site[i] || required.iter().any(|samples| samples.contains(&i)));
        flights.lap_through_any(&required).filter(|_| oracle.reaches_via && oracle.is_surrounded)
    };
    (request, expected)
}

#[test]
fn finite_sites_and_required_stations_match_a_search_over_all_flights() {
    for_seeds(1500, |rng| {
        let mix = Mix::any(rng);
        let (scene, oracle, range) = setting(rng, mix, 25.0);
        let (request, expected) = under_rules(rng, &scene, &oracle);
        let found = count(fewest(&request, range), &scene);
        assert_eq!(found, expected(range), "at {range}: {scene}; {:?}", request.rules);
    });
}

/// Holds the least range for one of `budgets`, under random rules, against the search.
pub fn assert_least_range(rng: &mut Rng, scene: &Scene, oracle: &Oracle, budgets: std::ops::Range<usize>) {
    let ((request, expected), stations) = (under_rules(rng, scene, oracle), rng.usize(budgets));
    let budget = Budget::new("stations", stations as i64).unwrap();
    let fits = |range: f64| expected(range).is_some_and(|count| count <= stations);
    match ask(&request, Question::LeastRange { budget, epsilon: None }) {
        Ok(plan) => assert!(
            plan.optimal && fits(plan.range + 1e-9) && !fits(plan.range - plan.epsilon - 1e-9),
            "{} for {stations}: {scene}; {:?}",
            plan.range,
            request.rules
        ),
        Err(error) => assert!(error.kind == ErrorKind::NoPlan && !fits(1e3), "{error}: {scene}"),
    }
}

#[test]
fn the_least_range_under_rules_matches_a_search_over_all_flights() {
    for_seeds(400, |rng| {
        let mix = Mix::any(rng);
        let (scene, oracle, _) = setting(rng, mix, 25.0);
        assert_least_range(rng, &scene, &oracle, 1..7);
    });
}

/// Every place on a grid for a small rock or a hole, in and round the wide bay of an L, at ranges that fall far short of it.
#[test]
fn every_far_rock_and_hole_in_a_wide_bay_matches_the_search() {
    let island = coords(&[(0, 0), (0, 4), (4, 4), (4, 8), (8, 8), (8, 0)]);
    let (cover, near_wall) =
        (coords(&[(-3, -3), (-3, 11), (11, 11), (11, -3)]), open(&[xy(4.0, -0.25), xy(5.0, -0.25)]));
    for (x, y) in (-2..4).flat_map(|x| (3..9).map(move |y| (x, y))) {
        let rock = coords(&[(x, y), (x, y + 1), (x + 1, y + 1), (x + 1, y)]);
        let holed = vec![shell(&cover), scenes::as_hole(&rock)];
        let layers = [
            (vec![shell(&rock), near_wall.clone()], None),
            (vec![shell(&rock), open(&coords(&[(4, 6), (x, y)]))], Some(vec![shell(&cover)])),
            (holed.clone(), None),
            (vec![near_wall.clone()], Some(holed)),
        ];
        for (obstacles, airspace) in layers {
            let scene = Scene { obstacles, airspace, ..Scene::of(&island) };
            let (oracle, mut request) = (Oracle::measuring(&scene, 1.0, distance), scene.request());
            request.rules.allowed = Some(points(&oracle.samples));
            for range in [1.1, 2.3, 7.7] {
                assert_eq!(count(fewest(&request, range), &scene), oracle.count(range), "at {range}: {scene}");
            }
        }
    }
}

#[test]
fn every_pair_of_walls_beside_a_small_island_matches_the_search() {
    // Each wall joins two neighbours of a grid of four by four, on whose middle the island lies.
    let steps = [(1, 0), (0, 1), (1, 1), (1, -1)];
    let walls: Vec<Vec<Coord>> = (0..16)
        .flat_map(|cell| steps.map(|(east, north)| [(cell / 4, cell % 4), (cell / 4 + east, cell % 4 + north)]))
        .filter(|[_, (x, y)]| (0..4).contains(x) && (0..4).contains(y))
        .map(|ends| coords(&ends))
        .collect();
    for island in [&[(1, 1), (1, 2), (2, 1)][..], &[(1, 1), (2, 2)]].map(coords) {
        for (index, one) in walls.iter().enumerate() {
            for other in &walls[..=index] {
                let corner = [one[0], one[1], other[1]];
                for obstacles in [vec![open(one), open(other)], vec![shell(&corner)]] {
                    let scene = Scene { obstacles, ..Scene::of(&island) };
                    let (oracle, mut request) = (Oracle::measuring(&scene, 0.5, distance), scene.request());
                    request.rules.allowed = Some(points(&oracle.samples));
                    for range in [1.3, 2.1, 3.7] {
                        assert_eq!(count(fewest(&request, range), &scene), oracle.count(range), "at {range}: {scene}");
                    }
                }
            }
        }
    }
}

/// Two samples at points that face one way.
fn two_ends(rng: &mut Rng, scene: &Scene, oracle: &Oracle) -> Option<([usize; 2], [Coord; 2])> {
    // Where the shore passes a point twice, an end may also stand for the side that is covered.
    let ring = scene.shore().0;
    let passes = |point| {
        ring_edges(&ring).filter(|&edge| distance_to_edge(point, edge) < 1e-9 && distance(point, edge.1) > 1e-9).count()
    };
    let is_single = |point| oracle.faces_one_way(point) && passes(point) == 1;
    let single = (0..oracle.samples.len()).filter(|&i| is_single(oracle.samples[i]));
    let mut ends: [usize; 2] = rng.choose_multiple(single, 2).try_into().ok()?;
    rng.shuffle(&mut ends);
    // Without a lap, a via point may lie on other waters than the flight.
    (oracle.is_surrounded || scene.via.is_empty()).then(|| (ends, ends.map(|end| oracle.samples[end])))
}

#[test]
fn a_path_is_the_shortest_flight() {
    for_seeds(1500, |rng| {
        let mix = Mix::any(rng);
        let (scene, oracle, _) = setting(rng, mix, 15.0);
        let Some(([from, to], ends)) = two_ends(rng, &scene, &oracle) else { return skip() };
        let [start, finish] = ends.map(|end| points(&[end]));
        let found = ask(&scene.request(), Question::Path { start, finish }).map(|plan| plan.legs[0].length);
        let expected = if oracle.reaches_via { oracle.distance(from, to) } else { f64::INFINITY };
        let is_right = match &found {
            Ok(found) => (found - expected).abs() < 1e-8,
            Err(error) => error.kind == ErrorKind::NoPlan && expected.is_infinite(),
        };
        assert!(is_right, "{found:?}, not {expected}, {ends:?}: {scene}");
    });
}

#[test]
fn a_section_matches_a_search_over_all_flights() {
    for_seeds(1000, |rng| {
        let mix = Mix::any(rng);
        let (scene, oracle, range) = setting(rng, mix, 25.0);
        let Some(([from, to], ends)) = two_ends(rng, &scene, &oracle) else { return skip() };
        let (allowed, is_site) = some_sites(rng, &oracle);
        let mut request = scene.request();
        request.rules.allowed = Some(points(&allowed));
        let [start, finish] = ends.map(|end| Some(points(&[end])));
        let plan = ask(&request, Question::Section { range: length(range), start, finish, water: None });
        let (error, found) = (plan.clone().err(), count(plan, &scene));
        let [n, from, to] = [oracle.samples.len(), from, to].map(|index| index as isize);
        let to = if to < from { to + n } else { to };
        let legs = oracle.flights(range, |i| is_site[i]).legs(from - n..=from, |sample| sample >= to);
        let legs = legs.filter(|_| oracle.reaches_via);
        assert_eq!(found, legs.map(|legs| legs + 1), "{error:?} at {range}, {ends:?}: {scene}; allowed {allowed:?}");
    });
}

#[test]
fn the_least_range_serves_and_epsilon_less_does_not() {
    for_seeds(300, |rng| {
        let mix = Mix::any(rng);
        let (scene, oracle, _) = setting(rng, mix, 40.0);
        let stations = rng.usize(1..12);
        let budget = Budget::new("stations", stations as i64).unwrap();
        let fits = |range: f64| oracle.count(range).is_some_and(|count| count <= stations);
        match ask(&scene.request(), Question::LeastRange { budget, epsilon: None }) {
            Ok(plan) => assert!(
                plan.optimal && fits(plan.range + oracle.spacing + 1e-9) && !fits(plan.range - plan.epsilon - 1e-9),
                "{} for {stations}: {scene}",
                plan.range
            ),
            Err(error) => assert!(error.kind == ErrorKind::NoPlan && !fits(1e3), "{error}: {scene}"),
        }
    });
}

#[test]
fn the_route_through_a_plans_stations_is_within_its_range() {
    for_seeds(500, |rng| {
        let mix = Mix::any(rng);
        let scene = scenes::any(rng, mix);
        let range = 3.0 + 20.0 * rng.f64();
        let plan = match fewest(&scene.request(), range) {
            Ok(plan) => plan,
            refusal => {
                let oracle = Oracle::measuring(&scene, shapes::perimeter(&scene.shore().0) / 25.0, distance);
                return assert_between(count(refusal, &scene), range, &oracle, &scene);
            }
        };
        // Two landings at one point would count as one station.
        let stations = plan.stations();
        if (0..stations.len()).all(|i| stations[..i].iter().all(|&other| distance(other, stations[i]) > 1e-6)) {
            let route = ask(&scene.request(), Question::Route { stations: points(&stations) });
            assert!(
                route.as_ref().is_ok_and(|route| route.range <= range * (1.0 + 1e-9)),
                "{route:?} at {range}: {scene}"
            );
        } else {
            skip();
        }
    });
}

#[test]
fn mirroring_rotating_and_moving_keep_the_count() {
    for_seeds(1500, |rng| {
        let mix = Mix::any(rng);
        // On a grid, ties are often of one length, and a turn may change which is taken.
        let scene = scenes::any(rng, Mix { has_ties: mix.has_ties && !mix.is_on_grid, ..mix });
        let (range, angle) = (2.0 + 20.0 * rng.f64() * rng.f64(), 7.0 * rng.f64());
        let count = |place: &dyn Fn(Coord) -> Coord| count(fewest(&scene.placed(Ground::Plane, place), range), &scene);
        let (expected, (sin, cos)) = (count(&|point| point), angle.sin_cos());
        assert_eq!(count(&|point| xy(-point.x, point.y)), expected, "mirrored, at {range}: {scene}");
        assert_eq!(count(&|point| xy(4e5 - point.y, 6e6 + point.x)), expected, "moved, at {range}: {scene}");
        let turned = count(&|point| xy(cos * point.x - sin * point.y, sin * point.x + cos * point.y));
        assert_eq!(turned, expected, "turned by {angle}, at {range}: {scene}");
    });
}

/// Long legs round a shore of many edges are flown from pin to pin, and round one of few edges they are not.
#[test]
fn more_vertices_on_the_same_shore_keep_the_count_and_the_cause() {
    for_seeds(150, |rng| {
        let mix = Mix { is_on_grid: true, has_ties: false, ..Mix::any(rng) };
        let (scene, oracle, _) = setting(rng, mix, 25.0);
        let ring = &scene.islands[0];
        let range = shapes::perimeter(ring) * (0.15 + rng.f64() * rng.f64());
        let coarse = if rng.bool() { under_rules(rng, &scene, &oracle).0 } else { scene.request() };
        // Halves of halves lie exactly on the edge.
        let parts = (512 / ring.len() + 1).next_power_of_two();
        let cut = |(a, b): (Coord, Coord)| (0..parts).map(move |part| a + (b - a) * (part as f64 / parts as f64));
        let fine =
            Request { coast: island(&ring_edges(ring).flat_map(cut).collect::<Vec<_>>()).coast, ..coarse.clone() };
        let [coarse, fine] = [coarse, fine].map(|request| {
            let plan = fewest(&request, range);
            (plan.as_ref().err().map(|error| error.hint.clone()), count(plan, &scene))
        });
        assert_eq!(fine, coarse, "at {range}: {scene}");
    });
}

#[test]
fn on_the_spheroid_the_count_lies_between_those_of_the_sampled_shore() {
    for_seeds(300, |rng| {
        let mix = Mix { has_ties: false, ..Mix::any(rng) };
        let mut scene = scenes::random(rng, mix);
        if rng.bool() {
            scenes::add_curves(rng, mix, &mut scene);
        }
        let scale = 10_f64.powf(-2.0 - 3.0 * rng.f64());
        let place = somewhere(rng, scale);
        let spacing = shapes::perimeter(&scene.islands[0]) / 50.0;
        let oracle = Oracle::measuring(&scene, spacing, |a, b| geodesic(place(a), place(b)));
        let range = spacing * scale * 6.4e6 * (3.0 + 60.0 * rng.f64() * rng.f64());
        assert_between(count(fewest(&scene.placed(EARTH, &place), range), &scene), range, &oracle, &scene);
    });
}
