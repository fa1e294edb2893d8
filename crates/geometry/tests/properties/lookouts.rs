//! The promise of lookouts, by dense sampling: all open shore is in sight of every plan through them.

use crate::scenes::{self, Mix};
use crate::spheroid::{EARTH, geodesic, somewhere};
use crate::{ask, coords, count, fewest, figure, for_seeds, island, length, open, points, shapes, shell, xy};
use minstation_geometry::{Coord, ErrorKind, Ground, Limits, Notice, Plan, Question, Request, Result, Side};
use minstation_judge::oracle::{Oracle, Scene};
use minstation_judge::plane::{at, distance, edges, ring_edges};

fn with_lookouts(mut request: Request, sight: f64, water: Option<Side>) -> Result<Request> {
    let via = request.clone().lookouts(length(sight), water, &mut Vec::new())?;
    request.layers.via = Some(points(&via));
    Ok(request)
}

fn farthest(oracle: &Oracle, plan: &Plan, samples: std::ops::Range<usize>) -> (f64, Coord) {
    let distances = oracle.distances_to(&plan.hulls()[0]);
    samples.map(|i| (distances[i], oracle.samples[i])).max_by(|a, b| a.0.total_cmp(&b.0)).unwrap()
}

#[test]
fn all_open_shore_is_in_sight_over_water_at_any_range() {
    for_seeds(300, |rng| {
        let mix = Mix::any(rng);
        let scene = if rng.u8(..3) == 0 { Scene::of(&shapes::polygon(rng)) } else { scenes::any(rng, mix) };
        let perimeter = shapes::perimeter(&scene.shore().0);
        let (oracle, sight) = (Oracle::measuring(&scene, perimeter / 120.0, distance), 0.1 + 3.0 * rng.f64().powi(2));
        if !(oracle.is_surrounded && oracle.reaches_via) {
            return assert_eq!(count(fewest(&scene.request(), 1e4), &scene), None, "{scene}");
        }
        let request = with_lookouts(scene.request(), sight, None).unwrap_or_else(|error| panic!("{error}: {scene}"));
        assert!(scene.via.iter().all(|own| request.layers.via.as_ref().unwrap().points.contains(own)));
        for range in [1e4, 0.3 * perimeter, 0.08 * perimeter] {
            match fewest(&request, range) {
                Ok(plan) => {
                    let (distance, sample) = farthest(&oracle, &plan, 0..oracle.samples.len());
                    assert!(distance <= sight, "{sample:?} is {distance} away, sight {sight}, range {range}: {scene}");
                }
                Err(error) => {
                    let scene = Scene { via: request.layers.via.clone().unwrap().points, ..scene.clone() };
                    let found = Oracle::measuring(&scene, perimeter / 25.0, distance).count(range);
                    assert!(error.kind == ErrorKind::NoPlan && range < 1e4 && found.is_none(), "{error}: {scene}");
                }
            }
        }
    });
}

#[test]
fn the_water_side_of_an_open_line_is_in_sight() {
    for_seeds(150, |rng| {
        let ring = [shapes::star, shapes::comb, shapes::spiral][rng.usize(..3)](rng);
        let line = &ring[..rng.usize(3..ring.len())];
        let (sight, water) = (0.2 + 2.0 * rng.f64(), [Side::Left, Side::Right][rng.usize(..2)]);
        let request = Request::new(figure(vec![open(line)]), Ground::Plane);
        let request = with_lookouts(request, sight, Some(water)).unwrap();
        // Out along the water side, and back along the other.
        let out: Vec<Coord> = if water == Side::Left { line.to_vec() } else { line.iter().rev().copied().collect() };
        let walk: Vec<Coord> = out.iter().chain(out[1..out.len() - 1].iter().rev()).copied().collect();
        let oracle = Oracle::new(&walk, shapes::perimeter(&walk) / 160.0);
        let tip = oracle.samples_at(out[out.len() - 1])[0];
        for range in [1e4, 9.0, 3.0] {
            let question = Question::Section { range: length(range), start: None, finish: None, water: Some(water) };
            let (distance, sample) = farthest(&oracle, &ask(&request, question).unwrap(), 0..tip + 1);
            assert!(distance <= sight, "{sample:?} is {distance} away, sight {sight}, {water:?} of {line:?}");
        }
    });
}

#[test]
fn on_the_spheroid_the_shore_is_in_sight() {
    for_seeds(60, |rng| {
        let (ring, scale) = (shapes::polygon(rng), 10_f64.powf(-2.5 - 2.0 * rng.f64()));
        let (place, unit) = (somewhere(rng, scale), 6.4e6 * scale);
        let sight = (0.3 + 2.0 * rng.f64()) * unit;
        let request = with_lookouts(Scene::of(&ring).placed(EARTH, &place), sight, None).unwrap();
        let route = fewest(&request, 30.0 * unit).unwrap().hulls().remove(0);
        for sample in ring_edges(&ring).flat_map(|edge| [0.0, 0.2, 0.4, 0.6, 0.8].map(|share| place(at(edge, share)))) {
            // The height of the triangle with these three sides. Curvature changes it by less than a thousandth.
            let height = |(a, b): (Coord, Coord)| {
                let (base, near, far) = (geodesic(a, b), geodesic(a, sample), geodesic(b, sample));
                let along = (base * base + near * near - far * far) / (2.0 * base);
                if 0.0 < along && along < base { (near * near - along * along).max(0.0).sqrt() } else { near.min(far) }
            };
            assert!(edges(&route).map(height).fold(f64::INFINITY, f64::min) <= 1.001 * sight, "{sample:?}");
        }
    });
}

#[test]
fn a_bay_needs_a_lookout_only_if_it_is_deeper_than_the_sight() {
    let bay = island(&coords(&[(0, 0), (0, 10), (4, 10), (5, 4), (6, 10), (10, 10), (10, 0)]));
    let lookouts = |sight: f64| bay.clone().lookouts(length(sight), None, &mut Vec::new()).unwrap();
    assert_eq!(lookouts(6.1), []);
    // The lookout goes no deeper than it must.
    let [lookout] = lookouts(4.0)[..] else { panic!("{:?}", lookouts(4.0)) };
    assert!((3.5..=4.0).contains(&distance(lookout, xy(5.0, 4.0))), "{lookout:?}");
}

#[test]
fn shore_behind_an_obstacle_is_left_out_with_its_length() {
    let mut request = island(&coords(&[(0, 0), (0, 10), (10, 10), (10, 0)]));
    request.layers.obstacles = Some(figure(vec![shell(&coords(&[(3, 9), (3, 12), (7, 12), (7, 9)]))]));
    let mut notices = Vec::new();
    request.lookouts(length(1.0), None, &mut notices).unwrap();
    assert!(matches!(notices[..], [Notice::OutOfReach(length)] if (length - 4.0).abs() < 1e-9), "{notices:?}");
}

#[test]
fn a_sight_too_small_for_the_limits_is_refused() {
    let comb: Vec<(i32, i32)> = (0..40).map(|x| (x, 9 * (x % 2))).chain([(39, -1), (0, -1)]).collect();
    let refusal = |sight: f64, limits: Limits| {
        Request { limits, ..island(&coords(&comb)) }.lookouts(length(sight), None, &mut Vec::new()).unwrap_err().kind
    };
    assert_eq!(refusal(1e-6, Limits::DEFAULT), ErrorKind::Limit);
    assert_eq!(refusal(1.0, Limits { max_stations: 10, ..Limits::DEFAULT }), ErrorKind::Limit);
}
