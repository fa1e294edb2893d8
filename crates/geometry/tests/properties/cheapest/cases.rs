//! Cases that can be worked out by hand.

use super::air::integrated;
use super::{cheapest, islands, sites, xy};
use geographiclib_rs::Geodesic;
use minstation_geometry::metric::Spheroid;
use minstation_geometry::{Coord, ErrorKind, Ground, Request, Site};

const SQUARE: [Coord; 4] = [
    Coord { x: 0.0, y: 0.0 },
    Coord { x: 0.0, y: 1000.0 },
    Coord { x: 1000.0, y: 1000.0 },
    Coord { x: 1000.0, y: 0.0 },
];

fn square() -> Request {
    islands(&[&SQUARE], Ground::Plane)
}

fn corners(heights: [f64; 4], prices: [f64; 4]) -> Vec<Site> {
    sites((0..4).map(|corner| (SQUARE[corner], heights[corner], prices[corner])))
}

#[test]
fn prices_tie_as_they_do_on_paper() {
    // In floating point, 0.1 + 0.7 is less than 0.8. So two stations would beat one.
    let offer = sites([(SQUARE[0], 0.0, 0.8), (xy(0.0, 900.0), 0.0, 0.1), (xy(900.0, 0.0), 0.0, 0.7)]);
    let notched =
        [SQUARE[0], xy(0.0, 800.0), xy(50.0, 900.0), SQUARE[1], SQUARE[2], SQUARE[3], xy(900.0, 50.0), xy(800.0, 0.0)];
    let network = cheapest(&islands(&[&notched], Ground::Plane), &offer, 4000.0, 0.0, &[]).unwrap();
    assert_eq!((network.cost, network.chosen), (0.8, vec![0]));
}

#[test]
fn a_huge_price_does_not_drown_the_others() {
    let mut offer = corners([0.0; 4], [2.0, 1.0, 2.0, 1.0]);
    offer.iter_mut().for_each(|site| site.subscript += 2);
    offer.extend(sites([(xy(0.0, 500.0), 0.0, 1e18), (xy(1000.0, 500.0), 0.0, f64::MAX)]));
    assert_eq!(cheapest(&square(), &offer, 2001.0, 0.0, &[]).unwrap().chosen, [3, 5]);

    // One of the first two is needed, and what else is chosen still counts.
    let network = cheapest(&square(), &corners([0.0; 4], [1e18, 1e18, 2.0, 1.0]), 2001.0, 0.0, &[]).unwrap();
    assert_eq!(network.chosen, [1, 3]);
    let error = cheapest(&square(), &corners([0.0; 4], [f64::MAX; 4]), 2001.0, 0.0, &[]).unwrap_err();
    assert_eq!(error.kind, ErrorKind::Invalid);
}

#[test]
fn a_leg_passes_the_range_by_rounding_only_to_save() {
    let offer = corners([0.0; 4], [0.0; 4]);
    let stations = |range: f64| cheapest(&square(), &offer, range, 0.0, &[]).map(|network| network.chosen.len());
    assert_eq!([2000.0, 2000.0 - 1e-10, 1999.999, 1000.0].map(stations), [Ok(2), Ok(2), Ok(4), Ok(4)]);

    // The climb takes one pair of corners a hair over the range, and the other pair is as cheap.
    let offer = [[0.0, 0.0, 1e-10, 0.0], [0.0, 1e-10, 0.0, 0.0]].map(|heights| corners(heights, [1.0; 4]));
    assert_eq!(offer.map(|offer| cheapest(&square(), &offer, 2000.0, 1.0, &[]).unwrap().chosen), [[1, 3], [0, 2]]);
}

#[test]
fn a_cost_that_rounding_leaves_in_doubt_is_not_optimal() {
    // This far out, the coordinates are too coarse to rule out two legs of 2000.
    let far = SQUARE.map(|corner| corner + xy(1e12, 0.0));
    let offer = sites(far.map(|corner| (corner, 0.0, 1.0)));
    let network = cheapest(&islands(&[&far], Ground::Plane), &offer, 1999.999, 0.0, &[]).unwrap();
    assert_eq!((network.cost, network.plan.lower_bound, network.plan.optimal), (4.0, 2, false));
}

#[test]
fn a_cliff_is_climbed_in_steps_at_one_place() {
    let offer = sites([(SQUARE[0], 0.0, 1.0), (SQUARE[2], 0.0, 1.0), (SQUARE[0], 90.0, 0.0), (SQUARE[0], 0.0, 5.0)]);
    let network = cheapest(&square(), &offer, 2001.0, 10.0, &[]).unwrap();
    assert_eq!((network.cost, &network.chosen[..]), (2.0, &[0, 1][..]));

    // The far corner is a cliff, which only a take-off from the tower at the first corner reaches.
    let offer = sites([(SQUARE[0], 0.0, 1.0), (SQUARE[2], 90.0, 1.0), (SQUARE[0], 90.0, 7.0)]);
    assert_eq!(cheapest(&square(), &offer, 2001.0, 10.0, &[]).unwrap().chosen, [2, 1]);
}

#[test]
fn each_island_takes_the_sites_nearest_to_it() {
    let other = SQUARE.map(|corner| corner + xy(1050.0, 0.0));
    let offer = sites([(xy(1030.0, 5.0), 0.0, 0.25), (xy(1020.0, 5.0), 0.0, 2.0), (xy(5000.0, 0.0), 0.0, 0.0)]);
    let network = cheapest(&islands(&[&SQUARE, &other], Ground::Plane), &offer, 4001.0, 0.0, &[]).unwrap();
    let stations: Vec<_> = network.plan.legs.iter().map(|leg| (leg.part, leg.seq, leg.station)).collect();
    assert_eq!((network.cost, network.chosen, network.plan.lower_bound), (2.25, vec![1, 0], 2));
    assert_eq!(stations, [(1, 1, xy(1000.0, 5.0)), (2, 1, xy(1050.0, 5.0))]);

    let error = cheapest(&islands(&[&SQUARE, &other], Ground::Plane), &offer[1..], 4001.0, 0.0, &[]).unwrap_err();
    assert!(error.message.contains("POINT(1050 0)") && error.message.contains("part 2"), "{error}");
}

#[test]
fn rings_without_area_get_their_plan() {
    let offer = sites([(xy(0.0, 0.0), 0.0, 1.0), (xy(30.0, 0.0), 0.0, 1.0), (xy(60.0, 0.0), 0.0, 1.0)]);
    let point = cheapest(&islands(&[&[xy(0.0, 0.0); 3]], Ground::Plane), &offer, 5.0, 0.0, &[(5.0, 0.0)]).unwrap();
    assert_eq!((point.chosen, point.plan.legs[0].length), (vec![0], 0.0));

    let jetty = [xy(0.0, 0.0), xy(60.0, 0.0), xy(0.0, 0.0)];
    let network = cheapest(&islands(&[&jetty], Ground::Plane), &offer, 31.0, 0.0, &[]).unwrap();
    assert_eq!((network.cost, &network.chosen[..]), (4.0, &[0, 1, 2, 1][..]));
}

#[test]
fn a_failure_names_its_stretch_and_its_cause() {
    let blame = |heights: [f64; 4], range: f64, from: Option<f64>| {
        let gusts = Vec::from_iter(from.map(|from| (2.0, from)));
        let error = cheapest(&square(), &corners(heights, [1.0; 4]), range, 10.0, &gusts).unwrap_err();
        assert_eq!(error.kind, ErrorKind::NoPlan);
        error.message.split_once("shore from ").unwrap().1.to_string()
    };
    let north_side = "POINT(0 1000) (sites[1]) to POINT(1000 1000) (sites[2])";
    assert!(!blame([0.0, 0.0, 50.0, 0.0], 999.0, Some(90.0)).contains("because"));
    assert_eq!(blame([0.0; 4], 1200.0, Some(90.0)), format!("{north_side}, because of the wind"));
    assert_eq!(blame([0.0, 0.0, 50.0, 0.0], 1300.0, Some(0.0)), format!("{north_side}, because of the climb"));
    let together = blame([0.0, 0.0, 20.0, 0.0], 1300.0, Some(90.0));
    assert_eq!(together, format!("{north_side}, because of the wind and the climb together"));
}

#[test]
fn limits_refuse_dense_lists_and_long_plans() {
    let along =
        |count: u32| sites((0..count).map(|step| (xy(0.0, 1000.0 * f64::from(step) / f64::from(count)), 0.0, 1.0)));
    let refusal = |request: &Request, offer: &[Site]| cheapest(request, offer, 5000.0, 0.0, &[]).unwrap_err();
    let mut request = square();
    assert!(refusal(&request, &along(20_000)).message.contains("by a sample"));
    request.limits.max_vertices = 99;
    assert_eq!(refusal(&request, &along(10)).kind, ErrorKind::Limit);
    assert_eq!(cheapest(&request, &along(9), 5000.0, 0.0, &[]).unwrap().cost, 1.0);
    request.limits.max_stations = 3;
    let error = cheapest(&request, &corners([0.0; 4], [1.0; 4]), 1001.0, 0.0, &[]).unwrap_err();
    assert!(error.message.contains("the limit on stations"));
}

#[test]
fn round_a_pole_a_wind_from_the_east_blows_along_the_shore() {
    let ring: Vec<Coord> = (0..12).map(|step| xy(30.0 * f64::from(step), 89.9)).collect();
    let (request, offer) =
        (islands(&[&ring], Ground::Spheroid(Spheroid::WGS84)), sites(ring.iter().map(|&c| (c, 0.0, 1.0))));
    // Clockwise is westward, so a wind from the west is a headwind on every edge.
    let edge = integrated(&Geodesic::wgs84(), ring[1], ring[0], (5.0, 270.0), 4000);
    let cost = |range: f64, from: f64| cheapest(&request, &offer, range, 0.0, &[(5.0, from)]).unwrap().cost;
    assert_eq!([1.0 + 1e-6, 1.0 - 1e-6].map(|share| cost(3.0 * edge * share, 270.0)), [4.0, 6.0]);
    assert_eq!(cost(3.0 * edge, 90.0), 3.0);
}
