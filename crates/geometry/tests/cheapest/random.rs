//! Random islands, sites and conditions.

use crate::enumeration::Enumeration;
use crate::oracle::Oracle;
use crate::{Gust, cheapest, for_seeds, islands, judge, shapes, sites, straight_air, xy};
use fastrand::Rng;
use minstation_geometry::{Coord, ErrorKind, Figure, Ground, Length, Network, Question, Site, metric::Spheroid};

const SPACING: f64 = 4.0;

/// The plan stands on its sites, costs what it says, and passes in every wind.
pub fn assert_sound(network: &Network, sites: &[Site], climb: f64, gusts: &[Gust]) {
    let Network { cost, chosen, plan } = network;
    let site = |leg: usize| sites[chosen[leg % chosen.len()] as usize];
    assert_eq!(chosen.len(), plan.legs.len());
    assert_eq!(*cost, (0..chosen.len()).map(|leg| site(leg).price.get()).sum::<f64>());
    for (index, leg) in plan.legs.iter().enumerate() {
        assert!(crate::oracle::gap(leg.station, site(index).coord) < 1e-9);
        let rise = (site(index + 1).height.unwrap() - site(index).height.unwrap()).max(0.0);
        for &gust in gusts.iter().chain(&[(0.0, 0.0)]) {
            let air: f64 = leg.path.windows(2).map(|piece| straight_air(piece[0], piece[1], gust)).sum();
            assert!(air + climb * rise <= plan.range * (1.0 + 1e-9), "{leg:?} fails in {gust:?}");
        }
    }
}

/// A few sites among `places`, with many equal prices, many of them 0; a climb; and winds.
pub fn offer(rng: &mut Rng, places: &[Coord]) -> (Vec<Site>, f64, Vec<Gust>) {
    let site = |_| (places[rng.usize(..places.len())], rng.u8(..6).into(), rng.u8(..6).saturating_sub(1).into());
    let sites = sites((0..7).map(site));
    let gusts = (0..rng.usize(..3)).map(|_| (rng.u8(..9).into(), 45.0 * f64::from(rng.u8(..8)))).collect();
    (sites, [0.0, 2.0, 20.0][rng.usize(..3)], gusts)
}

#[test]
fn the_search_agrees_with_enumeration() {
    let (mut plans, mut refusals, mut backward, mut dearer_but_fewer) = (0, 0, 0, 0);
    for_seeds(400, |rng| {
        let ring = shapes::polygon(rng);
        let (sites, climb, gusts) = offer(rng, &Oracle::new(&ring, SPACING).samples);
        let all = Enumeration::new(&ring, SPACING, &sites, climb, &gusts);
        // Each range fits some leg exactly, or misses it narrowly. Near the least one, legs run backward.
        let mut ranges: Vec<f64> = all.ranges().into_iter().filter(|&range| range > 0.1).collect();
        ranges.sort_by(f64::total_cmp);
        let least = ranges.partition_point(|&range| all.best(range, |_| 0.0, true).is_none());
        let [near, far] = [ranges.len().min(least + 8), ranges.len()].map(|end| ranges[rng.usize(least..end)]);
        for range in [ranges[least], near, far].into_iter().flat_map(|range| [range, range * (1.0 - 1e-7)]) {
            let best = |price: fn(&Site) -> f64, may_go_back| all.best(range * (1.0 + 1e-12), price, may_go_back);
            let expected = best(|site| site.price.get(), true);
            match cheapest(&islands(&[&ring], Ground::Plane), &sites, range, climb, &gusts) {
                Ok(network) => {
                    assert_eq!(Some((network.cost, network.chosen.len())), expected);
                    assert_eq!(Some((0.0, network.plan.lower_bound)), best(|_| 0.0, true));
                    assert!(network.plan.optimal);
                    judge::assert_lap(&network.plan, &ring);
                    assert_sound(&network, &sites, climb, &gusts);
                    plans += 1;
                    backward += usize::from(expected != best(|site| site.price.get(), false));
                    dearer_but_fewer += usize::from(network.plan.lower_bound < network.chosen.len());
                }
                Err(error) => {
                    assert_eq!((error.kind, expected), (ErrorKind::NoPlan, None), "{error}");
                    refusals += 1;
                }
            }
        }
    });
    let counts = [plans, refusals, backward, dearer_but_fewer];
    assert!(counts.iter().all(|&count| count >= 5), "too few cases of some kind: {counts:?}");
}

#[test]
fn equal_prices_in_calm_air_give_the_fewest_stations() {
    for_seeds(150, |rng| {
        let flat = shapes::polygon(rng);
        let (ground, scale, unit) = match rng.bool() {
            true => (Ground::Plane, 1.0, 1.0),
            false => (Ground::Spheroid(Spheroid::WGS84), 0.01, 800.0),
        };
        let place = |point: &Coord| xy(179.95, 60.0) + *point * scale;
        let ring: Vec<Coord> = flat.iter().map(place).collect();
        let samples = Oracle::new(&flat, 0.5 + 2.0 * rng.f64()).samples;
        let points: Vec<Coord> = samples.iter().filter(|_| rng.u8(..4) > 0).map(place).collect();
        let (mut request, range) = (islands(&[&ring], ground), unit * shapes::range(rng, &flat));
        let network = cheapest(&request, &sites(points.iter().map(|&point| (point, 0.0, 3.0))), range, 0.0, &[]);

        request.rules.allowed = Some(Figure { points, ..Figure::default() });
        let fewest = request.plan(&Question::Fewest { range: Length::new("range", range).unwrap() }, &mut Vec::new());
        assert_eq!(
            network.map(|network| (network.cost, network.plan.lower_bound)).map_err(|error| error.kind),
            fewest.map(|plan| (3.0 * plan.legs.len() as f64, plan.legs.len())).map_err(|error| error.kind)
        );
    });
}
