//! No zone is made smaller, and none much larger. `geo`'s own measures and its test of validity judge that.

use crate::*;
use geo::{
    Area, Coord, Destination, Distance, Geodesic, GeodesicArea, InterpolatePoint, Intersects, LineLocatePoint,
    MultiPolygon, Point, Validation,
};

fn zone_with(geometry: &str) -> String {
    format!(r#"{{"properties": {{"identifier": "A", "type": "PROHIBITED"}}, "geometry": {{{geometry}}}}}"#)
}

fn area_of(geometry: &str) -> MultiPolygon {
    let area = zones(zone_with(geometry)).remove(0).area;
    assert!(
        area.is_valid() && area.iter().flat_map(|polygon| polygon.exterior()).all(|at| at.x.abs() <= 180.0),
        "{geometry}"
    );
    area
}

fn polygon(rings: &str) -> MultiPolygon {
    area_of(&format!(r#""type": "Polygon", "coordinates": {rings}"#))
}

fn holds(area: &MultiPolygon, at: Point) -> bool {
    [0.0, -360.0, 360.0].iter().any(|turn| area.intersects(&Point::new(at.x() + turn, at.y())))
}

#[test]
fn a_circle_lies_just_outside_the_true_one_anywhere() {
    for (x, y) in [(0.0, 0.0), (14.4, 35.9), (179.999, -17.0), (-180.0, 66.0), (15.0, 78.2), (40.0, -89.7)] {
        for radius in [30.0, 500.0, 29_000.0, 300_000.0] {
            let circle =
                area_of(&format!(r#""type": "Point", "coordinates": [{x}, {y}], "extent": {{"radius": {radius}}}"#));
            for bearing in (0..360).step_by(7).map(f64::from) {
                let at = |share: f64| Geodesic.destination(Point::new(x, y), bearing, share * radius);
                assert!(holds(&circle, at(1.0)) && holds(&circle, at(0.3)), "{x} {y} {radius} {bearing}");
                assert!(!holds(&circle, at(1.005)), "{x} {y} {radius} {bearing}");
            }
        }
    }
}

#[test]
fn an_arc_takes_nothing_from_its_zone_on_either_side() {
    let centre = Point::new(10.0, 50.0);
    // A quarter of a ring: the outer arc bulges out, and the inner one bites in. It is drawn in both directions.
    for arcs in ["DA 10,0,90\nV D=-\nDA 4,90,0", "DA 4,0,90\nV D=-\nDA 10,90,0"] {
        let area = zones(format!("AC R\nV X=50:00 N 10:00 E\n{arcs}")).remove(0).area;
        for bearing in (1..90).map(f64::from) {
            let is_held = |miles: f64| holds(&area, Geodesic.destination(centre, bearing, 1852.0 * miles));
            assert_eq!([3.99, 4.0, 10.0, 10.02].map(is_held), [false, true, true, false], "{bearing}");
        }
    }
}

#[test]
fn an_arc_whose_radii_differ_has_the_one_that_covers_more() {
    let (read, doubts) = doubted("AC R\nV X=50:00 N 10:00 E\nDP 50:00 N 10:00 E\nDB 50:05 N 10:00 E, 50:00 N 10:06 E");
    let far = Geodesic.distance(Point::new(10.0, 50.0), Point::new(10.0, 50.0 + 5.0 / 60.0));
    assert!(holds(&read[0].area, Geodesic.destination(Point::new(10.0, 50.0), 88.0, far)) && doubts.contains("radius"));
}

#[test]
fn an_airway_has_its_width() {
    let (lane, ends) = (&zones(OPENAIR)[3].area, [Point::new(14.325, 35.0 + 59.5 / 60.0), Point::new(14.3, 36.025)]);
    let rectangle = 926.0 * Geodesic.distance(ends[0], ends[1]);
    let share = lane.geodesic_area_signed().abs() / (rectangle + std::f64::consts::PI * 463.0 * 463.0);
    assert!((1.0..1.01).contains(&share), "{share}");
}

#[test]
fn a_line_or_a_point_is_grown_by_a_metre() {
    for geometry in [
        r#""type": "Point", "coordinates": [20, 70]"#,
        r#""type": "LineString", "coordinates": [[20, 70], [20.002, 70]]"#,
        r#""type": "Polygon", "coordinates": [[[20, 70], [20.002, 70], [20, 70]]]"#,
        r#""type": "Polygon", "coordinates": [[[20, 70], [20, 70], [20, 70], [20, 70]]]"#,
    ] {
        let area = area_of(geometry);
        for bearing in (180..=360).step_by(5).map(f64::from) {
            let is_held = |metres| holds(&area, Geodesic.destination(Point::new(20.0, 70.0), bearing, metres));
            assert_eq!([1.0, 1.2].map(is_held), [true, false], "{geometry} {bearing}");
        }
    }
}

#[test]
fn a_long_edge_stays_straight_in_degrees_when_it_is_read_as_arcs() {
    let area = polygon("[[[5, 60], [25, 60], [25, 71], [5, 60]]]");
    assert!((area.unsigned_area() - 110.0).abs() < 1e-9);
    for edge in area.0[0].exterior().lines() {
        let on_the_arc = Geodesic.point_at_ratio_between(edge.start_point(), edge.end_point(), 0.5);
        let foot = edge.start + edge.delta() * edge.line_locate_point(&on_the_arc).unwrap();
        let mut on_the_edge = [foot, (edge.start + edge.end) / 2.0].into_iter();
        assert!(on_the_edge.any(|at| Geodesic.distance(on_the_arc, at.into()) < 1.0), "{edge:?}");
    }
}

#[test]
fn a_zone_across_the_antimeridian_is_split_there() {
    for rings in
        ["[[[179, -17], [-179, -17], [-179, -16], [179, -16]]]", "[[[179, -17], [181, -17], [181, -16], [179, -16]]]"]
    {
        let area = polygon(rings);
        assert!(area.0.len() == 2 && (2.0..2.001).contains(&area.unsigned_area()), "{rings}");
        assert!([179.0, 180.0, -180.0, -179.0].iter().all(|&x| area.intersects(&Point::new(x, -16.0))));
    }
}

#[test]
fn an_edge_that_may_run_either_way_round_the_world_covers_both() {
    for (ring, square_degrees, is_in_doubt) in [
        ("[130, 10], [-130, 10], [-130, 20], [130, 20]", 3600.0, true),
        ("[-170, -60], [170, -60], [170, 70], [-170, 70]", 46_800.0, true),
        ("[0, 80], [90, 80], [180, 80], [-90, 80]", 3600.0, true),
        ("[-180, -90], [180, -90], [180, 90], [-180, 90]", 64_800.0, false),
        ("[-180, 60], [180, 60], [180, 90], [-180, 90]", 10_800.0, false),
    ] {
        let (read, doubts) = doubted(zone_with(&format!(r#""type": "Polygon", "coordinates": [[{ring}]]"#)));
        assert!((1.0..1.0001).contains(&(read[0].area.unsigned_area() / square_degrees)), "{ring}");
        assert_eq!(
            (doubts.contains("either way"), doubts.lines().count()),
            (is_in_doubt, is_in_doubt.into()),
            "{ring}"
        );
    }
}

#[test]
fn a_mended_ring_gains_few_vertices() {
    let mut ring: Vec<_> =
        (0..600).map(|step| (f64::from(step) / 100.0).sin_cos()).map(|(x, y)| [x / 9.0, y / 9.0]).collect();
    ring.swap(7, 9);
    let count = polygon(&format!("[{ring:?}]")).0[0].exterior().0.len();
    assert!((590..660).contains(&count), "{count}");
}

/// The number of times that a ring winds round a point that is not on it.
fn winding(ring: &[Coord], at: Coord) -> i32 {
    let crossing = |(a, b): (&Coord, &Coord)| {
        let is_east = || a.x + (at.y - a.y) / (b.y - a.y) * (b.x - a.x) > at.x;
        if (a.y > at.y) != (b.y > at.y) && is_east() { if b.y > a.y { 1 } else { -1 } } else { 0 }
    };
    ring.iter().zip(ring.iter().cycle().skip(1)).map(crossing).sum()
}

#[test]
fn any_rings_on_a_small_grid_give_a_valid_area_that_covers_them() {
    let eastward = |at: &Coord| Coord { x: at.x.rem_euclid(360.0), ..*at };
    let mut random = fastrand::Rng::with_seed(24);
    // The second grid has the antimeridian down its middle.
    for west in [12.0, 179.998].repeat(150) {
        let place = |x: f64, y: f64| {
            let east = west + 0.001 * x;
            Coord { x: if east > 180.0 { east - 360.0 } else { east }, y: 45.0 + 0.001 * y }
        };
        let mut ring = || {
            let corners = random.usize(1..9);
            (0..corners).map(|_| place(random.u8(..5).into(), random.u8(..5).into())).collect::<Vec<_>>()
        };
        let rings = [ring(), ring()];
        let [first, second] =
            rings.each_ref().map(|ring| format!("{:?}", ring.iter().map(|at| [at.x, at.y]).collect::<Vec<_>>()));
        let alone = polygon(&format!("[{first}]"));
        let holed = polygon(&format!("[{first}, {second}]"));
        let both = area_of(&format!(r#""type": "MultiPolygon", "coordinates": [[{first}], [{second}]]"#));
        assert!(rings[0].iter().all(|&at| holds(&alone, at.into()) && holds(&both, at.into())), "{first} {second}");
        for _ in 0..40 {
            let at = place(4.0 * random.f64(), 4.0 * random.f64());
            let [in_first, in_second] = rings
                .each_ref()
                .map(|ring| winding(&ring.iter().map(eastward).collect::<Vec<_>>(), eastward(&at)) != 0);
            assert!(!in_first || alone.intersects(&at), "{first} {at:?}");
            assert!(!(in_first || in_second) || both.intersects(&at), "{first} {second} {at:?}");
            assert!(!in_first || in_second || holed.intersects(&at), "{first} {second} {at:?}");
        }
        assert!(!both.intersects(&place(4.1, 2.0)));
    }
}
