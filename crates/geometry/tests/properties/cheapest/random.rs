//! Random islands, sites and conditions.

use super::detours::Detours;
use super::enumeration::Enumeration;
use super::{Gust, cheapest, for_seeds, islands, shapes, shell, sites, straight_air, xy};
use fastrand::Rng;
use minstation_geometry::{Coord, ErrorKind, Figure, Ground, Network, Role, Site, Stroke};
use minstation_judge::oracle::{Oracle, Scene};
use minstation_judge::plane::{crossing, distance, ring_edges, winding};

const SPACING: f64 = 4.0;
const CALM: Gust = (0.0, 0.0);

/// The plan stands on its sites, costs what it says, and passes in every wind.
pub fn assert_sound(network: &Network, sites: &[Site], climb: f64, gusts: &[Gust]) {
    let Network { cost, chosen, plan } = network;
    let site = |leg: usize| sites[chosen[leg % chosen.len()] as usize];
    assert_eq!(chosen.len(), plan.legs.len());
    assert_eq!(*cost, (0..chosen.len()).map(|leg| site(leg).price.get()).sum::<f64>());
    for (index, leg) in plan.legs.iter().enumerate() {
        assert!(distance(leg.station, site(index).coord) < 1e-9);
        let rise = (site(index + 1).height.unwrap() - site(index).height.unwrap()).max(0.0);
        assert!(longest_air(&leg.path, gusts) + climb * rise <= plan.range * (1.0 + 1e-9), "{leg:?} fails");
    }
}

fn longest_air(path: &[Coord], gusts: &[Gust]) -> f64 {
    let air = |&gust: &Gust| path.windows(2).map(|piece| straight_air(piece[0], piece[1], gust)).sum();
    gusts.iter().chain(&[CALM]).map(air).fold(0.0, f64::max)
}

/// A few sites among `places`, with many equal prices, many of them 0; a climb; and winds.
pub fn offer(rng: &mut Rng, places: &[Coord]) -> (Vec<Site>, f64, Vec<Gust>) {
    let site = |_| (places[rng.usize(..places.len())], rng.u8(..6).into(), rng.u8(..6).saturating_sub(1).into());
    let sites = sites((0..7).map(site));
    let gusts = (0..rng.usize(..3)).map(|_| (rng.u8(..9).into(), 45.0 * f64::from(rng.u8(..8)))).collect();
    (sites, [0.0, 2.0, 20.0][rng.usize(..3)], gusts)
}

pub fn points(points: Vec<Coord>) -> Option<Figure> {
    Some(Figure { points, ..Figure::default() })
}

/// Lines, and areas where there are more than two corners.
pub fn obstacles(corners: &[Vec<Coord>]) -> Option<Figure> {
    let stroke = |corners: &Vec<Coord>| match corners.len() {
        2 => Stroke { role: Role::Line, coords: corners.clone() },
        _ => Stroke { role: Role::Shell, coords: [corners, &corners[..1]].concat() },
    };
    Some(Figure { strokes: corners.iter().map(stroke).collect(), ..Figure::default() })
}

/// How often each kind of answer came up.
#[derive(Debug, Default)]
struct Tally {
    refused: usize,
    backward: usize,
    dearer_but_fewer: usize,
}

impl Tally {
    /// Each range fits some leg exactly, or misses it narrowly. Near the least one, legs run backward.
    fn compare(
        &mut self,
        rng: &mut Rng,
        all: &Enumeration,
        solve: impl Fn(f64) -> minstation_geometry::Result<Network>,
    ) {
        let mut ranges: Vec<f64> = all.ranges().into_iter().filter(|&range| range > 0.1).collect();
        ranges.sort_by(f64::total_cmp);
        let least = ranges.partition_point(|&range| all.best(range, |_| 0.0, true).is_none());
        let [near, far] = [ranges.len().min(least + 8), ranges.len()].map(|end| ranges[rng.usize(least..end)]);
        for range in [ranges[least], near, far].into_iter().flat_map(|range| [range, range * (1.0 - 1e-7)]) {
            let best = |price: fn(&Site) -> f64, may_go_back| all.best(range * (1.0 + 1e-12), price, may_go_back);
            let expected = best(|site| site.price.get(), true);
            match solve(range) {
                Ok(network) => {
                    assert_eq!(Some((network.cost, network.chosen.len())), expected);
                    assert_eq!(Some((0.0, network.plan.lower_bound)), best(|_| 0.0, true));
                    assert!(network.plan.optimal);
                    self.backward += usize::from(expected != best(|site| site.price.get(), false));
                    self.dearer_but_fewer += usize::from(network.plan.lower_bound < network.chosen.len());
                }
                Err(error) => {
                    assert_eq!((error.kind, expected), (ErrorKind::NoPlan, None), "{error}");
                    self.refused += 1;
                }
            }
        }
    }

    fn assert_varied(&self) {
        assert!(self.refused.min(self.backward).min(self.dearer_but_fewer) >= 5, "too few of some kind: {self:?}");
    }
}

#[test]
fn the_search_agrees_with_enumeration() {
    let mut tally = Tally::default();
    for_seeds(400, |rng| {
        let ring = shapes::polygon(rng);
        let samples = Oracle::new(&ring, SPACING).samples;
        let (sites, climb, gusts) = offer(rng, &samples);
        // Half the difference of a flight's air distances out and back depends on its ends alone.
        // The mean is the same both ways, and round a bare island the shortest flight has the least.
        let mean = |gust| move |a, b| 0.5 * (straight_air(a, b, gust) + straight_air(b, a, gust));
        let measuring = |&gust: &Gust| (gust, Oracle::measuring(&Scene::of(&ring), SPACING, mean(gust)));
        let oracles: Vec<(Gust, Oracle)> = gusts.iter().chain(&[CALM]).map(measuring).collect();
        // Every lap passes the westmost and the eastmost sample.
        let (count, by_x) = (samples.len(), |a: &usize, b: &usize| samples[*a].x.total_cmp(&samples[*b].x));
        let capes = [(0..count).min_by(by_x).unwrap(), (0..count).max_by(by_x).unwrap()];
        let air = |from: usize, to: usize| {
            let stop = if to == from + count { capes[usize::from(capes[0] == from)] } else { from };
            let (a, b) = (samples[from], samples[to % count]);
            oracles.iter().fold([0.0_f64; 2], |[out, back], (gust, oracle)| {
                let flown = oracle.distance(from, stop) + oracle.distance(stop, to % count);
                let drift = straight_air(a, b, *gust) - mean(*gust)(a, b);
                [out.max(flown + drift), back.max(flown - drift)]
            })
        };
        tally.compare(rng, &Enumeration::new(&samples, &sites, climb, air), |range| {
            cheapest(&islands(&[&ring], Ground::Plane), &sites, range, climb, &gusts).inspect(|network| {
                assert_sound(network, &sites, climb, &gusts);
            })
        });
    });
    tally.assert_varied();
}

#[test]
fn it_does_so_among_obstacles_and_via_points() {
    let (mut tally, mut detoured) = (Tally::default(), 0);
    for_seeds(500, |rng| {
        let ring = shapes::polygon(rng);
        let samples = Oracle::new(&ring, SPACING).samples;
        if (0..samples.len()).any(|i| samples[..i].contains(&samples[i])) {
            return crate::skip();
        }
        // Lines and triangles near the shore, clear of it and of each other.
        let mut rocks: Vec<Vec<Coord>> = Vec::new();
        for _ in 0..30 {
            let (near, corners) = (samples[rng.usize(..samples.len())], rng.usize(2..4));
            let rock: Vec<Coord> = (0..corners).map(|_| near + xy(rng.f64() - 0.5, rng.f64() - 0.5) * 8.0).collect();
            let is_clear_of = |other: &Vec<Coord>| {
                ring_edges(other).all(|edge| ring_edges(&rock).all(|own| crossing(edge, own, 1e-9).is_none()))
                    && winding(&shell(other).coords, rock[0]) == 0
                    && winding(&shell(&rock).coords, other[0]) == 0
            };
            if rocks.len() < 6 && is_clear_of(&ring) && rocks.iter().all(is_clear_of) {
                rocks.push(rock);
            }
        }
        let via: Vec<usize> = (0..rng.usize(..3)).map(|_| rng.usize(..samples.len())).collect();
        let mut request = islands(&[&ring], Ground::Plane);
        request.layers.obstacles = obstacles(&rocks);
        request.layers.via = points(via.iter().map(|&sample| samples[sample]).collect());

        let ((sites, climb, gusts), detours) = (offer(rng, &samples), Detours::new(&samples, &rocks));
        let air = |from: usize, to: usize| {
            let passed = (from + 1..to).filter(|sample| via.contains(&(sample % samples.len())));
            let stops: Vec<usize> = [from].into_iter().chain(passed).chain([to]).collect();
            let out: Vec<Coord> = stops.windows(2).flat_map(|pair| detours.path(pair[0], pair[1])).collect();
            let back = out.iter().rev().copied().collect();
            [out, back].map(|path| longest_air(&path, &gusts))
        };
        let is_detoured = std::cell::Cell::new(false);
        tally.compare(rng, &Enumeration::new(&samples, &sites, climb, air), |range| {
            cheapest(&request, &sites, range, climb, &gusts).inspect(|network| {
                assert_sound(network, &sites, climb, &gusts);
                let hull = &network.plan.hulls()[0];
                is_detoured.set(is_detoured.get() || rocks.iter().flatten().any(|corner| hull.contains(corner)));
            })
        });
        detoured += usize::from(is_detoured.get());
    });
    tally.assert_varied();
    assert!(detoured >= 50, "only {detoured} routes met an obstacle");
}
