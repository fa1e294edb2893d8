//! The cheapest network against exhaustive enumeration, and the air distance against integration.

#[allow(dead_code)]
#[path = "../properties/judge.rs"]
mod judge;
#[allow(dead_code)]
#[path = "../properties/oracle.rs"]
mod oracle;
#[allow(dead_code)]
#[path = "../properties/shapes.rs"]
mod shapes;

mod air;
mod cases;
mod detours;
mod enumeration;
mod fewest;
mod random;

use minstation_geometry::{
    Airspeed, Climb, Conditions, Coord, Figure, Ground, Length, Network, Price, Request, Result, Role, Site, Stroke,
    Wind,
};

const AIRSPEED: f64 = 10.0;

/// A wind's speed, and the degrees that it comes from.
type Gust = (f64, f64);

/// Runs `case` with each seed, and names the seed that fails.
fn for_seeds(count: u64, mut case: impl FnMut(&mut fastrand::Rng)) {
    let factor = std::env::var("MINSTATION_SEEDS").map_or(1, |factor| factor.parse().unwrap());
    for seed in 0..count * factor {
        let run = std::panic::AssertUnwindSafe(|| case(&mut fastrand::Rng::with_seed(seed)));
        assert!(std::panic::catch_unwind(run).is_ok(), "failed with seed {seed}");
    }
}

fn xy(x: f64, y: f64) -> Coord {
    Coord { x, y }
}

fn islands(rings: &[&[Coord]], ground: Ground) -> Request {
    let shell = |ring: &&[Coord]| Stroke { role: Role::Shell, coords: [ring, &ring[..1]].concat() };
    Request::new(Figure { strokes: rings.iter().map(shell).collect(), ..Figure::default() }, ground)
}

/// Sites from their places, heights and prices. The subscripts start at 0.
fn sites(rows: impl IntoIterator<Item = (Coord, f64, f64)>) -> Vec<Site> {
    let site = |(subscript, (coord, height, price))| {
        let price = Price::new(subscript, Some(price)).unwrap();
        Site { subscript, srid: 0, coord, height: Some(height), price }
    };
    (0..).zip(rows).map(site).collect()
}

fn wind((speed, from): Gust) -> Wind {
    Wind::new(Airspeed::new(AIRSPEED).unwrap(), Some(speed), Some(from), ["speed", "from"]).unwrap()
}

fn cheapest(request: &Request, sites: &[Site], range: f64, climb: f64, gusts: &[Gust]) -> Result<Network> {
    let (range, climb) = (Length::new("range", range)?, Some(Climb::new(climb)?));
    let conditions = Conditions { range, climb, winds: gusts.iter().copied().map(wind).collect() };
    request.clone().cheapest(sites, &conditions, &mut Vec::new())
}

/// The air distance of a straight piece, by the wind triangle. The track is in degrees from north.
fn wind_triangle(length: f64, track: f64, (speed, from): Gust) -> f64 {
    let angle = (from - track).to_radians();
    let correction = (speed * angle.sin() / AIRSPEED).asin();
    length * AIRSPEED / (AIRSPEED * correction.cos() - speed * angle.cos())
}

fn straight_air(a: Coord, b: Coord, gust: Gust) -> f64 {
    wind_triangle(oracle::gap(a, b), (b.x - a.x).atan2(b.y - a.y).to_degrees(), gust)
}
