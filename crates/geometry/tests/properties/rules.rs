//! Required, allowed and forbidden sites.

use crate::{ask, coords, fewest, figure, for_seeds, island, length, open, points, shapes, shell, xy};
use fastrand::Rng;
use minstation_geometry::{Coord, ErrorKind, Question};
use minstation_judge::oracle::Oracle;
use minstation_judge::plane::{distance, distance_to_edge, winding};

/// A random share of the samples. The copies of one point go together.
pub fn some_samples(rng: &mut Rng, oracle: &Oracle, share: f64) -> Vec<Coord> {
    oracle.samples.iter().copied().filter(|_| rng.f64() < share).collect()
}

/// Sorted indices of samples that the shore passes only once.
pub fn some_required(rng: &mut Rng, oracle: &Oracle, count: usize) -> Vec<usize> {
    let is_single = |&i: &usize| oracle.samples.iter().filter(|&&other| other == oracle.samples[i]).count() == 1;
    let mut required = rng.choose_multiple((0..oracle.samples.len()).filter(is_single), count);
    required.sort_unstable();
    required
}

#[test]
fn finite_sites_match_a_search_over_all_flights() {
    for_seeds(1500, |rng| {
        let ring = shapes::polygon(rng);
        let (oracle, range) = (Oracle::new(&ring, shapes::perimeter(&ring) / 50.0), shapes::range(rng, &ring));
        let (share, required_count) = (0.2 + 0.8 * rng.f64(), rng.usize(..4));
        let (allowed, required) = (some_samples(rng, &oracle, share), some_required(rng, &oracle, required_count));
        let stations: Vec<Coord> = required.iter().map(|&i| oracle.samples[i]).collect();
        let mut request = island(&ring);
        (request.rules.allowed, request.rules.required) = (Some(points(&allowed)), Some(points(&stations)));
        let expected =
            oracle.flights(range, |i| allowed.contains(&oracle.samples[i]) || required.contains(&i)).lap(&required);
        match fewest(&request, range) {
            Ok(plan) => {
                assert_eq!((Some(plan.legs.len()), plan.optimal), (expected, true));
                assert!(
                    plan.stations()
                        .iter()
                        .all(|&station| allowed.iter().chain(&stations).any(|&site| distance(site, station) < 1e-12))
                );
                assert!(
                    stations.iter().all(|&site| plan.stations().iter().any(|&station| distance(site, station) < 1e-12))
                );
            }
            Err(error) => assert_eq!((error.kind, expected), (ErrorKind::NoPlan, None), "{error}"),
        }
    });
}

#[test]
fn required_stations_on_a_free_shore_lie_between_the_sampled_counts() {
    for_seeds(100, |rng| {
        let ring = shapes::polygon(rng);
        let (oracle, range) = (Oracle::new(&ring, shapes::perimeter(&ring) / 150.0), shapes::range(rng, &ring));
        let count = rng.usize(1..4);
        let required = some_required(rng, &oracle, count);
        let mut request = island(&ring);
        request.rules.required = Some(points(&required.iter().map(|&i| oracle.samples[i]).collect::<Vec<_>>()));
        let plan = fewest(&request, range).unwrap();
        let [least, most] =
            [range + oracle.spacing, range].map(|range| oracle.flights(range, |_| true).lap(&required).unwrap());
        assert!(plan.optimal && (least..=most).contains(&plan.legs.len()));
        assert!(plan.legs.len() >= fewest(&island(&ring), range).unwrap().legs.len());
    });
}

#[test]
fn requiring_a_plans_own_stations_keeps_its_count() {
    for_seeds(1000, |rng| {
        let ring = shapes::polygon(rng);
        let (mut request, range) = (island(&ring), shapes::range(rng, &ring));
        let free = fewest(&request, range).unwrap();
        let route = ask(&request, Question::Route { stations: points(&free.stations()) }).unwrap();
        assert!(route.optimal && route.range <= range);
        request.rules.required = Some(points(&free.stations()));
        let plan = fewest(&request, range).unwrap();
        assert_eq!((plan.legs.len(), plan.optimal), (free.legs.len(), true));
        assert!(plan.longest_leg() <= range);
    });
}

#[test]
fn areas_and_lines_need_no_more_than_the_samples_in_them() {
    for_seeds(300, |rng| {
        let ring = shapes::polygon(rng);
        let (oracle, range) = (Oracle::new(&ring, shapes::perimeter(&ring) / 120.0), shapes::range(rng, &ring));
        let near_shore = |rng: &mut Rng, size: f64| {
            let centre = oracle.samples[rng.usize(..oracle.samples.len())];
            (0..5).map(|_| centre + xy(rng.f64() - 0.5, rng.f64() - 0.5) * size).collect::<Vec<_>>()
        };
        // Five random corners mostly cross themselves.
        let [allowed, forbidden] = [25.0, 6.0].map(|size| (0..4).map(|_| near_shore(rng, size)).collect::<Vec<_>>());
        let (line, snap) = (near_shore(rng, 30.0), 3.0 * rng.f64() + 0.1);
        let mut request = island(&ring);
        request.rules.allowed = Some(figure(allowed.iter().map(|area| shell(area)).chain([open(&line)]).collect()));
        request.rules.forbidden = Some(figure(forbidden.iter().map(|area| shell(area)).collect()));
        request.rules.snap = Some(length(snap));
        let is_site = |point: Coord| {
            let is_in = |areas: &[Vec<Coord>]| areas.iter().any(|area| winding(&shell(area).coords, point) != 0);
            (is_in(&allowed) || line.windows(2).any(|edge| distance_to_edge(point, (edge[0], edge[1])) <= snap))
                && !is_in(&forbidden)
        };
        let sampled = oracle.flights(range, |i| is_site(oracle.samples[i])).lap(&[]);
        match fewest(&request, range) {
            Ok(plan) => {
                let is_near_site = |station: Coord| {
                    (0..360).any(|turn| is_site(station + xy(f64::from(turn).cos(), f64::from(turn).sin()) * 1e-8))
                };
                assert!(plan.optimal && plan.stations().into_iter().all(is_near_site));
                assert!(
                    (fewest(&island(&ring), range).unwrap().legs.len()..=sampled.unwrap_or(usize::MAX))
                        .contains(&plan.legs.len())
                );
            }
            Err(error) => assert_eq!((error.kind, sampled), (ErrorKind::NoPlan, None), "{error}"),
        }
    });
}

#[test]
fn stations_may_stand_at_the_very_edge_of_a_reserve() {
    let mut request = island(&coords(&[(0, 0), (0, 1000), (1000, 1000), (1000, 0)]));
    request.rules.forbidden = Some(figure(vec![shell(&coords(&[(200, -9), (200, 9), (700, 9), (700, -9)]))]));
    let south: Vec<f64> = fewest(&request, 500.0)
        .unwrap()
        .stations()
        .iter()
        .filter(|station| station.y == 0.0)
        .map(|station| station.x)
        .collect();
    assert!(south.iter().all(|x| !(200.0..=700.0).contains(x)) && south.iter().any(|x| (x - 700.0).abs() < 1e-9));
    let error = fewest(&request, 499.0).unwrap_err();
    assert!(error.kind == ErrorKind::NoPlan && error.message.contains("from POINT(700 0) to POINT(200 0)"), "{error}");
}

#[test]
fn a_required_station_on_a_jetty_takes_the_better_side() {
    let ring = coords(&[(0, 0), (0, 10), (2, 10), (2, 30), (2, 10), (20, 10), (20, 0)]);
    let mirrored: Vec<Coord> = ring.iter().map(|point| xy(-point.x, point.y)).collect();
    for range in (10..80).map(f64::from) {
        let [one, other] = [(&ring, 2.0), (&mirrored, -2.0)].map(|(ring, x)| {
            let mut request = island(ring);
            request.rules.required = Some(points(&[xy(x, 14.0)]));
            fewest(&request, range).unwrap()
        });
        assert_eq!((one.legs.len(), one.optimal), (other.legs.len(), true));
    }
}

#[test]
fn an_area_with_a_quadratic_number_of_crossings_meets_the_limit() {
    let zigzag: Vec<Coord> = (0..200)
        .map(|step| xy(f64::from(step), f64::from(step % 2) * 200.0))
        .chain([xy(199.0, -9.0), xy(0.0, -9.0)])
        .collect();
    let mut request = island(&zigzag);
    request.rules.forbidden =
        Some(figure(vec![shell(&zigzag.iter().map(|point| xy(point.y, point.x)).collect::<Vec<_>>())]));
    assert!(fewest(&request, 500.0).is_ok());
    request.limits.max_vertices = 10_000;
    assert_eq!(fewest(&request, 500.0).unwrap_err().kind, ErrorKind::Limit);
}

#[test]
fn points_that_snap_to_one_place_are_one_station() {
    // On a jetty, more of them than can be tried on both sides. Their feet differ by rounding.
    let mut request = island(&[xy(0.1, 0.3), xy(70.1, 30.3)]);
    let beside = |step: i32, offset: f64| {
        xy(0.1 + 3.5 * f64::from(step) - 0.3 * offset, 0.3 + 1.5 * f64::from(step) + 0.7 * offset)
    };
    let harbours: Vec<Coord> = (1..20).flat_map(|step| [0.0, 0.9, 1.7].map(|offset| beside(step, offset))).collect();
    request.rules.required = Some(points(&harbours));
    let plan = fewest(&request, 500.0).unwrap();
    assert_eq!((plan.legs.len(), plan.lower_bound), (19, 19));
}
