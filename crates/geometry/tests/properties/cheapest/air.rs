//! The air distance against the wind triangle, summed in small steps along a geodesic.

use super::{Gust, for_seeds, straight_air, wind, wind_triangle, xy};
use geographiclib_rs::{DirectGeodesic, Geodesic, InverseGeodesic};
use minstation_geometry::metric::Spheroid;
use minstation_geometry::{Coord, ErrorKind, Figure, Ground, Role, Stroke, air_distance};

const EARTH: Ground = Ground::Spheroid(Spheroid::WGS84);

fn line(coords: &[Coord]) -> Figure {
    Figure { strokes: vec![Stroke { role: Role::Line, coords: coords.to_vec() }], ..Figure::default() }
}

pub fn integrated(globe: &Geodesic, a: Coord, b: Coord, gust: Gust, steps: u32) -> f64 {
    let (length, azimuth, _, _): (f64, f64, f64, f64) = globe.inverse(a.y, a.x, b.y, b.x);
    let step = length / f64::from(steps);
    let piece = |index: u32| {
        let (_, _, track): (f64, f64, f64) = globe.direct(a.y, a.x, azimuth, (f64::from(index) + 0.5) * step);
        wind_triangle(step, track, gust)
    };
    (0..steps).map(piece).sum()
}

fn assert_close(found: f64, expected: f64, share: f64) {
    assert!((found - expected).abs() <= share * expected, "{found} is not {expected}");
}

#[test]
fn in_the_plane_it_follows_the_wind_triangle() {
    for_seeds(200, |rng| {
        let path: Vec<Coord> = (0..rng.usize(1..9)).map(|_| xy(rng.u8(..4).into(), rng.u8(..4).into())).collect();
        let gust = (9.99 * rng.f64(), 1440.0 * rng.f64() - 720.0);
        let expected = path.windows(2).map(|piece| straight_air(piece[0], piece[1], gust)).sum();
        assert_close(air_distance(&line(&path), Ground::Plane, wind(gust)).unwrap(), expected, 1e-11);
    });
}

#[test]
fn north_turns_along_an_edge() {
    // On a sphere an edge is the geodesic. On the Earth the two part as they get longer.
    let sphere = (Ground::Spheroid(Spheroid::new(6.4e6, 0.0, 1.0).unwrap()), Geodesic::new(6.4e6, 0.0));
    let cases = [(sphere, 1e7, 1e-7), ((EARTH, Geodesic::wgs84()), 1e4, 1e-7), ((EARTH, Geodesic::wgs84()), 1e6, 1e-5)];
    for_seeds(15, |rng| {
        for ((ground, globe), longest, share) in &cases {
            let a = xy(360.0 * rng.f64() - 180.0, 170.0 * rng.f64() - 85.0);
            let (y, x) = globe.direct(a.y, a.x, 360.0 * rng.f64(), longest * rng.f64());
            let gust = (9.0 * rng.f64(), 360.0 * rng.f64());
            let found = air_distance(&line(&[a, xy(x, y)]), *ground, wind(gust)).unwrap();
            assert_close(found, integrated(globe, a, xy(x, y), gust, 4000), *share);
        }
    });
}

#[test]
fn over_a_pole_a_headwind_turns_into_a_tailwind() {
    let meridian = |from: f64| -> f64 { Geodesic::wgs84().inverse(from, 0.0, 90.0, 0.0) };
    let expected = 2.0 * meridian(89.0) + meridian(89.5) / 1.5;
    for path in [vec![xy(0.0, 89.0), xy(180.0, 89.5)], vec![xy(0.0, 89.0), xy(77.0, 90.0), xy(180.0, 89.5)]] {
        assert_close(air_distance(&line(&path), EARTH, wind((5.0, 0.0))).unwrap(), expected, 1e-9);
    }
    let (a, b, gust) = (xy(0.0, 89.9), xy(179.0, 89.9), (7.0, 100.0));
    let expected = integrated(&Geodesic::wgs84(), a, b, gust, 20_000);
    assert_close(air_distance(&line(&[a, b]), EARTH, wind(gust)).unwrap(), expected, 1e-7);
}

#[test]
fn antipodes_have_no_track() {
    let error = air_distance(&line(&[xy(10.0, 20.0), xy(-170.0, -20.0)]), EARTH, wind((1.0, 0.0))).unwrap_err();
    assert_eq!((error.kind, error.message.contains("antipodes")), (ErrorKind::Invalid, true));
}
