//! Longer lists, held against the solver for the fewest stations.

use super::random::{assert_sound, obstacles, offer, points};
use super::{cheapest, for_seeds, islands, shapes, sites, xy};
use minstation_geometry::metric::Spheroid;
use minstation_geometry::{Coord, Ground, Length, Question, Request};
use minstation_judge::oracle::Oracle;

/// With equal prices in calm air, the cost is that of the fewest stations. Tells whether there is a plan.
fn agrees_with_fewest(mut request: Request, places: Vec<Coord>, range: f64) -> bool {
    let network = cheapest(&request, &sites(places.iter().map(|&point| (point, 0.0, 3.0))), range, 0.0, &[]);
    request.rules.allowed = points(places);
    let fewest = request.plan(&Question::Fewest { range: Length::new("range", range).unwrap() }, &mut Vec::new());
    let found = network.map(|network| (network.cost, network.plan.lower_bound)).map_err(|error| error.kind);
    assert_eq!(found, fewest.map(|plan| (3.0 * plan.legs.len() as f64, plan.legs.len())).map_err(|error| error.kind));
    found.is_ok()
}

#[test]
fn equal_prices_in_calm_air_give_the_fewest_stations() {
    let mut plans = 0;
    for_seeds(400, |rng| {
        let flat = shapes::polygon(rng);
        let (ground, scale, unit) = match rng.bool() {
            true => (Ground::Plane, 1.0, 1.0),
            false => (Ground::Spheroid(Spheroid::WGS84), 0.01, 800.0),
        };
        let place = |point: &Coord| xy(179.95, 60.0) + *point * scale;
        let samples = Oracle::new(&flat, 0.5 + 2.0 * rng.f64()).samples;
        let mut request = islands(&[&flat.iter().map(place).collect::<Vec<_>>()], ground);
        if rng.bool() {
            let mut near_shore = |corners: usize| {
                let near = samples[rng.usize(..samples.len())];
                (0..corners).map(|_| place(&(near + xy(rng.f64() - 0.5, rng.f64() - 0.5) * 3.0))).collect()
            };
            request.layers.obstacles = obstacles(&[2, 2, 3, 3].map(&mut near_shore));
        }
        let places = samples.iter().filter(|_| rng.u8(..4) > 0).map(place).collect();
        plans += usize::from(agrees_with_fewest(request, places, unit * shapes::range(rng, &flat)));
    });
    assert!(plans >= 200, "only {plans} plans");
}

/// Here walls end on sites, flights tie, and islands are joined across a gap.
#[test]
fn so_they_do_on_a_grid_where_things_touch() {
    let mut plans = 0;
    for_seeds(600, |rng| {
        let mut node = || xy(rng.i8(-1..9).into(), rng.i8(-1..6).into());
        let walls = [vec![node(), node()], vec![node(), node()], vec![node(), node(), node()]];
        let rings = [[(0, 0), (0, 4), (2, 1), (4, 4), (4, 0)], [(5, 0), (5, 2), (6, 1), (7, 3), (7, 0)]];
        let rings = rings.map(|ring| ring.map(|(x, y)| xy(x.into(), y.into())));
        let mut request = islands(&[&rings[0], &rings[1]], Ground::Plane);
        let samples = rings.iter().flat_map(|ring| Oracle::new(ring, 1.0).samples);
        let places: Vec<Coord> = samples.filter(|_| rng.u8(..4) > 0).collect();
        request.layers.obstacles = obstacles(&walls[rng.usize(..3)..][..1]);
        request.layers.gap = rng.bool().then_some(1.0);
        request.layers.via = points(places.iter().copied().filter(|_| rng.u8(..30) == 0).collect());
        let corners = [xy(-1.0, -1.0), xy(-1.0, 5.0), xy(2.0, rng.u8(2..6).into()), xy(8.0, 9.0), xy(8.0, -1.0)];
        request.layers.airspace = obstacles(&[corners.to_vec()]).filter(|_| rng.u8(..3) == 0);

        let (range, (_, _, gusts)) = (rng.u8(3..14).into(), offer(rng, &places));
        let sites = sites(places.iter().map(|&place| (place, 0.0, rng.u8(..4).into())));
        cheapest(&request, &sites, range, 0.0, &gusts)
            .iter()
            .for_each(|network| assert_sound(network, &sites, 0.0, &gusts));
        plans += usize::from(agrees_with_fewest(request, places, range));
    });
    assert!(plans >= 200, "only {plans} plans");
}
