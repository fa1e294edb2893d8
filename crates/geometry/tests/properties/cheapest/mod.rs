//! The cheapest network against exhaustive enumeration, and the air distance against integration.

mod air;
mod cases;
mod detours;
mod enumeration;
mod fewest;
mod random;

use crate::{figure, for_seeds, shapes, shell, xy};
use minstation_geometry::{
    Airspeed, Climb, Conditions, Coord, Ground, Length, Network, Price, Request, Result, Site, Wind,
};
use minstation_judge::plane::distance;

const AIRSPEED: f64 = 10.0;

/// A wind's speed, and the degrees that it comes from.
type Gust = (f64, f64);

fn islands(rings: &[&[Coord]], ground: Ground) -> Request {
    Request::new(figure(rings.iter().map(|ring| shell(ring)).collect()), ground)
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
    let network = request.clone().cheapest(sites, &conditions, &mut Vec::new())?;
    assert_eq!(minstation_judge::judge_laps(request, &network.plan), Ok(()), "{request:?}");
    Ok(network)
}

/// The air distance of a straight piece, by the wind triangle. The track is in degrees from north.
fn wind_triangle(length: f64, track: f64, (speed, from): Gust) -> f64 {
    let angle = (from - track).to_radians();
    let correction = (speed * angle.sin() / AIRSPEED).asin();
    length * AIRSPEED / (AIRSPEED * correction.cos() - speed * angle.cos())
}

fn straight_air(a: Coord, b: Coord, gust: Gust) -> f64 {
    wind_triangle(distance(a, b), (b.x - a.x).atan2(b.y - a.y).to_degrees(), gust)
}
