//! The fewest stations without rules.

use crate::{coords, fewest, for_seeds, island, length, shapes, xy};
use minstation_geometry::{Coord, ErrorKind, Question};
use minstation_judge::oracle::Oracle;
use minstation_judge::plane::ring_edges;

#[test]
fn the_count_lies_between_those_of_the_sampled_shore() {
    for_seeds(80, |rng| {
        let ring = shapes::polygon(rng);
        let oracle = Oracle::new(&ring, shapes::perimeter(&ring) / 200.0);
        let range = shapes::range(rng, &ring);
        let plan = fewest(&island(&ring), range).unwrap();
        assert!(plan.optimal && plan.longest_leg() <= range);
        let bounds = oracle.count(range + oracle.spacing).unwrap()..=oracle.count(range).unwrap();
        assert!(bounds.contains(&plan.legs.len()), "{} is outside {bounds:?}", plan.legs.len());
    });
}

#[test]
fn more_range_never_needs_more_stations() {
    for_seeds(150, |rng| {
        let ring = shapes::polygon(rng);
        let mut before = usize::MAX;
        // Whole and half numbers fit the grid shapes exactly.
        for range in (1..60).map(|halves| f64::from(halves) / 2.0) {
            let plan = fewest(&island(&ring), range).unwrap();
            assert!(plan.optimal && plan.legs.len() <= before, "at range {range}");
            before = plan.legs.len();
        }
    });
}

#[test]
fn mirroring_rotating_and_scaling_keep_the_count() {
    for_seeds(1500, |rng| {
        let ring = shapes::polygon(rng);
        let range = shapes::range(rng, &ring);
        let ((sin, cos), scale) = ((7.0 * rng.f64()).sin_cos(), 10_f64.powf(8.0 * rng.f64() - 3.0));
        let count = |change: &dyn Fn(Coord) -> Coord, range| {
            fewest(&island(&ring.iter().copied().map(change).collect::<Vec<_>>()), range).unwrap().legs.len()
        };
        let expected = count(&|point| point, range);
        assert_eq!(count(&|point| xy(-point.x, point.y), range), expected);
        assert_eq!(count(&|point| xy(cos * point.x - sin * point.y, sin * point.x + cos * point.y), range), expected);
        assert_eq!(count(&|point| (point + xy(4e4, -9e4)) * scale, range * scale), expected);
    });
}

#[test]
fn collinear_vertices_keep_the_count() {
    for_seeds(300, |rng| {
        let ring = shapes::polygon(rng);
        let range = shapes::range(rng, &ring);
        let question = Question::Fewest { range: length(range) };
        let cut = |(a, b): (Coord, Coord)| (0..50).map(move |part| a + (b - a) * (f64::from(part) / 50.0));
        let dense: Vec<Coord> = ring_edges(&ring).flat_map(cut).collect();
        let plan = island(&dense).plan(&question, &mut Vec::new()).unwrap();
        minstation_judge::judge(&island(&ring), &question, &plan).unwrap();
        assert_eq!(plan.legs.len(), fewest(&island(&ring), range).unwrap().legs.len());
    });
}

#[test]
fn a_range_that_fits_exactly_saves_the_station() {
    let square = coords(&[(0, 0), (0, 1000), (1000, 1000), (1000, 0)]);
    assert_eq!(fewest(&island(&square), 1000.0).unwrap().stations(), square);
    for (range, count) in [(999.999_99, 5), (4000.0 / 7.0, 7), (4000.0, 1), (f64::MAX, 1)] {
        let plan = fewest(&island(&square), range).unwrap();
        assert_eq!((plan.legs.len(), plan.optimal), (count, true), "at range {range}");
    }
    for range in [100.0, 160.0, 200.0, 250.0, 400.0, 800.0] {
        let plan = fewest(&island(&square), range).unwrap();
        assert_eq!((plan.legs.len() as f64 * range, plan.longest_leg()), (4000.0, range));
    }
}

#[test]
fn a_fit_that_the_coordinates_cannot_hold_is_not_called_optimal() {
    let triangle = [xy(0.0, 0.0), xy(0.0, 3.0), xy(4.0, 0.0)].map(|corner| corner + xy(1e10, 1e10));
    let plan = fewest(&island(&triangle), 12.0 / 7.0).unwrap();
    assert!(plan.longest_leg() <= 12.0 / 7.0);
    assert_eq!((plan.legs.len(), plan.lower_bound, plan.optimal), (8, 7, false));
}

#[test]
fn too_many_stations_are_refused() {
    let mut request = island(&coords(&[(0, 0), (0, 1000), (1000, 1000), (1000, 0)]));
    request.limits.max_stations = 5;
    assert_eq!(fewest(&request, 900.0).unwrap().legs.len(), 5);
    for range in [799.0, 1e-300] {
        assert_eq!(fewest(&request, range).unwrap_err().kind, ErrorKind::Limit);
    }
}
