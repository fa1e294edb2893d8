//! Longitude and latitude, against GeographicLib.

use crate::{coords, fewest, figure, for_seeds, island, shapes, shell, xy};
use fastrand::Rng;
use geographiclib_rs::{DirectGeodesic, Geodesic, InverseGeodesic};
use minstation_geometry::metric::{Metric, Spheroid};
use minstation_geometry::{Coord, Crs, ErrorKind, Ground, Request};
use minstation_judge::oracle::{Oracle, Scene};

pub const EARTH: Ground = Ground::Spheroid(Spheroid::WGS84);

pub fn geodesic(a: Coord, b: Coord) -> f64 {
    Geodesic::wgs84().inverse(a.y, a.x, b.y, b.x)
}

/// Lays the plane on the globe so that straight lines become `geography`'s arcs.
pub fn somewhere(rng: &mut Rng, radians_per_unit: f64) -> impl Fn(Coord) -> Coord + use<> {
    let (lon, lat) = match rng.u8(..4) {
        0 => (180.0, 160.0 * rng.f64() - 80.0),
        1 => (0.0, if rng.bool() { 90.0 } else { -90.0 }),
        _ => (360.0 * rng.f64() - 180.0, 180.0 * rng.f64() - 90.0),
    };
    let (sin, cos) = f64::to_radians(lat).sin_cos();
    move |point| {
        let (east, north) = (point.x * radians_per_unit, point.y * radians_per_unit);
        let (outward, up) = (cos - north * sin, sin + north * cos);
        let lon = lon + east.atan2(outward).to_degrees();
        xy((lon + 540.0) % 360.0 - 180.0, up.atan2(outward.hypot(east)).to_degrees())
    }
}

#[test]
fn distances_are_within_their_stated_error() {
    for_seeds(20_000, |rng| {
        let (start, expected) = (xy(360.0 * rng.f64() - 180.0, 180.0 * rng.f64() - 90.0), 10_f64.powf(7.2 * rng.f64()));
        let (lat, lon) = Geodesic::wgs84().direct(start.y, start.x, 360.0 * rng.f64(), expected);
        let earth = Spheroid::WGS84;
        let error = (earth.length(&[start, xy(lon, lat)]) - expected).abs();
        assert!(error <= 0.1 * (earth.drift(expected) * expected + earth.noise(0.0)), "{error} in {expected}");
    });
}

#[test]
fn the_count_lies_between_those_of_the_sampled_shore() {
    for_seeds(100, |rng| {
        let ring = shapes::polygon(rng);
        let scale = 10_f64.powf(-1.0 - 4.0 * rng.f64());
        let place = somewhere(rng, scale);
        let oracle =
            Oracle::measuring(&Scene::of(&ring), shapes::perimeter(&ring) / 150.0, |a, b| geodesic(place(a), place(b)));
        let range = oracle.spacing * (5.0 + 50.0 * rng.f64() * rng.f64());
        let coast: Vec<Coord> = ring.iter().map(|&point| place(point)).collect();
        let plan = fewest(&Request { ground: EARTH, ..island(&coast) }, range).unwrap();
        for leg in &plan.legs {
            assert!(leg.path.windows(2).map(|pair| geodesic(pair[0], pair[1])).sum::<f64>() <= range);
            assert!(leg.station.x.abs() <= 180.0);
        }
        let bounds = oracle.count(range + oracle.spacing).unwrap()..=oracle.count(range).unwrap();
        assert!(plan.optimal && bounds.contains(&plan.legs.len()), "{} is outside {bounds:?}", plan.legs.len());
    });
}

#[test]
fn a_cap_cut_at_the_antimeridian_is_the_ring_round_its_pole() {
    let ring: Vec<Coord> = (-6..6).map(|step| xy(30.0 * f64::from(step), -70.0 - f64::from(step & 1))).collect();
    let cut = [
        &ring[..],
        &[xy(180.0, -70.0), xy(180.0, -89.999_999_999_999_94), xy(0.0, -90.0), xy(-179.999_999_999_999_9, -90.0)],
    ]
    .concat();
    let [whole, cut] = [ring, cut].map(|ring| fewest(&Request { ground: EARTH, ..island(&ring) }, 4e5).unwrap());
    assert_eq!(whole.legs.len(), cut.legs.len());
    assert!(cut.hulls()[0].iter().all(|point| point.y > -72.0));
}

#[test]
fn an_island_must_fit_in_a_hemisphere_but_an_archipelago_need_not() {
    let plan = |rings: &[&[(i32, i32)]]| {
        fewest(&Request::new(figure(rings.iter().map(|ring| shell(&coords(ring))).collect()), EARTH), 1e6)
    };
    let belt = |east: i32| [(-90, 1), (0, 1), (east, 1), (east, -1), (0, -1), (-90, -1)];
    assert!(plan(&[&belt(89)]).unwrap().optimal);
    assert_eq!(plan(&[&belt(91)]).unwrap_err().kind, ErrorKind::Invalid);
    assert_eq!(plan(&[&[(0, 0), (1, 1), (1, 0)], &[(180, 0), (-179, -1), (-179, 0)]]).unwrap().hulls().len(), 2);
}

#[test]
fn definitions_give_their_own_spheroid() {
    let ground = |srtext: &str, proj4text: &str| Crs::from_definition(1, srtext, proj4text).map(|crs| crs.ground).ok();
    let spheroid = |radius: f64, flattening: f64| Spheroid::new(radius, flattening, 1.0).map(Ground::Spheroid);
    let wkt1 =
        r#"GEOGCS["a, [b]",DATUM["d",SPHEROID["s 1",6378388,297]],PRIMEM["p",0],UNIT["degree",0.01745329251994328]]"#;
    let wkt2 = r#"GEOGCRS["m",DATUM["d",ELLIPSOID["s",3396.19,0,LENGTHUNIT["km",1000]]],CS[ellipsoidal,2],ANGLEUNIT["degree",0.0174532925199433]]"#;
    assert_eq!(ground(wkt1, ""), spheroid(6_378_388.0, 1.0 / 297.0));
    assert_eq!(ground(wkt2, ""), spheroid(3_396_190.0, 0.0));
    assert_eq!(ground(&format!(r#"PROJCS["p",{wkt1},UNIT["metre",1]]"#), ""), Some(Ground::Plane));
    assert_eq!(ground("", "+proj=longlat +ellps=intl"), ground(wkt1, ""));
    assert_eq!(ground("", "+proj=longlat"), spheroid(6_378_137.0, 1.0 / 298.257223563));
    assert_eq!(ground("", "+proj=longlat +datum=NAD83 +nadgrids=a.gsb"), spheroid(6_378_137.0, 1.0 / 298.257222101));
    assert_eq!(ground("", "+proj=longlat +datum=NAD27"), spheroid(6_378_206.4, 1.0 - 6_356_583.8 / 6_378_206.4));
    assert_eq!(ground("", "+proj=ob_tran +o_proj=longlat +R=6e6"), spheroid(6e6, 0.0));
    assert_eq!(ground("", "+proj=latlong +a=2000 +b=1500"), spheroid(2000.0, 0.25));
    assert_eq!([ground("", ""), ground("", "+proj=geocent"), ground("", "+proj=longlat +ellps=unheard")], [None; 3]);
}
