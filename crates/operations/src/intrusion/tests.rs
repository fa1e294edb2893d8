use super::*;
use crate::random;
use crate::terrain::EARTH;
use geo::{Contains, Distance, Euclidean, LineString, Polygon};
use minstation_geometry::metric::Metric;
use minstation_geometry::{Role, Stroke};

type Places<'a> = &'a [(f64, f64)];

fn stroke(role: Role, places: Places) -> Stroke {
    let closing = places.first().filter(|_| role != Role::Line);
    Stroke { role, coords: places.iter().chain(closing).map(|&place| place.into()).collect() }
}

fn ring(role: Role, [west, south, east, north]: [f64; 4]) -> Stroke {
    stroke(role, &[(west, south), (east, south), (east, north), (west, north)])
}

fn figure(strokes: impl IntoIterator<Item = Stroke>) -> Figure {
    Figure { strokes: strokes.into_iter().collect(), ..Figure::default() }
}

fn area(bounds: [f64; 4]) -> Figure {
    figure([ring(Role::Shell, bounds)])
}

fn found(ground: Ground, zones: &[Figure], airspace: Option<&Figure>, margin: f64, path: Places) -> Intrusions {
    let volumes = Volumes::new(ground, zones.iter().map(|zone| (zone, Bottom::Surface)), airspace, margin, SLACK);
    volumes.intrusions(&stroke(Role::Line, path).coords, &Elevations::default())
}

fn enters(zones: &[Figure], margin: f64, path: Places) -> bool {
    !found(Ground::Plane, zones, None, margin, path).is_empty()
}

#[test]
fn a_flight_may_graze_a_zone_or_its_margin_by_the_slack_and_no_more() {
    let zone = [area([0.0, 0.0, 100.0, 100.0])];
    for margin in [0.0, 0.5, SLACK, 50.0] {
        for (depth, expected) in [(-1.0, false), (0.0, false), (1.0, false), (1.1, true), (30.0, true)] {
            let y = depth - margin;
            assert_eq!(enters(&zone, margin, &[(-99.0, y), (199.0, y)]), expected, "along, {margin} {depth}");
            assert_eq!(
                enters(&zone, margin, &[(50.0, -99.0), (50.0, y), (50.0, -99.0)]),
                expected,
                "at, {margin} {depth}"
            );
            assert_eq!(enters(&zone, margin, &[(50.0, y), (50.0, y)]), expected, "up, {margin} {depth}");
        }
    }
    assert!(!enters(&zone, 0.0, &[(0.0, 0.0), (100.0, 0.0), (100.0, 100.0), (0.0, 100.0), (0.0, 0.0)]));
}

#[test]
fn nothing_passes_through_a_thin_zone_a_line_or_a_seam() {
    let wall = [area([0.0, -500.0, 0.1, 500.0])];
    let line = [figure([stroke(Role::Line, &[(0.0, -500.0), (0.0, 0.0), (0.0, 500.0)])])];
    let joined = [-500.0, 500.0].map(|y| figure([stroke(Role::Line, &[(0.0, 0.0), (0.0, y)])]));
    for zones in [&wall[..], &line, &joined] {
        assert!(enters(zones, 0.0, &[(-50.0, 0.0), (50.0, 0.0)]));
        assert!(enters(zones, 0.0, &[(-50.0, 9.0), (0.0, 0.0), (50.0, 9.0)]), "with a waypoint on it");
        assert!(enters(zones, 0.0, &[(-2.0, -400.0), (2.0, 400.0)]), "at a slant");
        assert!(enters(zones, 0.0, &[(-5.0, -99.0), (0.0, -99.0), (0.0, 99.0), (5.0, 99.0)]), "after following it");
        assert!(!enters(zones, 0.0, &[(-5.0, -99.0), (0.0, -99.0), (0.0, 99.0), (-5.0, 99.0)]), "back to its own side");
        assert!(!enters(zones, 0.0, &[(-5.0, 0.0), (0.0, 499.99), (5.0, 0.0)]), "round its end");
    }
    let cells = |gap: f64| [area([-50.0, 0.0, 0.0, 50.0]), area([gap, 0.0, 50.0, 50.0])];
    assert_eq!(found(Ground::Plane, &cells(0.0), None, 0.0, &[(0.0, -9.0), (0.0, 59.0)]).len(), 2);
    assert!(!enters(&cells(0.1), 0.0, &[(0.0, -9.0), (0.0, 59.0)]));
}

#[test]
fn a_flight_may_follow_a_zone_into_a_sharp_corner_and_turn_there() {
    for degrees in [3.0, 20.0, 42.0, 60.0, 120.0_f64] {
        let (sin, cos) = degrees.to_radians().sin_cos();
        let zones = [
            area([-500.0, -99.0, 500.0, 0.0]),
            figure([stroke(Role::Line, &[(0.0, 0.0), (500.0 * cos, 500.0 * sin)])]),
        ];
        let turn_at = |x: f64| enters(&zones, 0.0, &[(400.0, -0.008), (x, -0.008), (400.0, -0.008)]);
        assert_eq!([0.0, -3.0].map(turn_at), [false, true], "{degrees}");
    }
}

#[test]
fn a_zone_is_entered_from_its_bottom_up_and_not_in_its_holes() {
    let zone = figure([ring(Role::Shell, [-9.0, -9.0, 109.0, 9.0]), ring(Role::Hole, [70.0, -5.0, 80.0, 5.0])]);
    let climb = Elevations(vec![Elevation::new(0.0, -10.0, 0.0), Elevation::new(1.0, 90.0, 100.0)]);
    let metres_in = |bottom| {
        let volumes = Volumes::new(Ground::Plane, [(&zone, bottom)], None, 0.0, SLACK);
        let found = volumes.intrusions(&[(0.0, 0.0).into(), (100.0, 0.0).into()], &climb);
        found.into_values().flatten().flatten().map(|position| (100.0 * position).round()).collect::<Vec<_>>()
    };
    assert_eq!(metres_in(Bottom::Surface), [0.0, 70.0, 80.0, 100.0]);
    assert_eq!(metres_in(Bottom::AboveSea(50.0)), [50.0, 70.0, 80.0, 100.0]);
    assert_eq!(metres_in(Bottom::AboveGround(65.0)), [80.0, 100.0]);
    assert_eq!(metres_in(Bottom::AboveEllipsoid(200.0)), [90.0, 100.0]);
    assert_eq!(metres_in(Bottom::AboveSea(100.0)), [0.0; 0]);
    assert_eq!(metres_in(Bottom::AboveSea(f64::NAN)), metres_in(Bottom::Surface));
}

#[test]
fn seams_of_the_airspace_stop_no_flight_but_its_edge_and_its_holes_do() {
    // An L of three tiles with a T-junction, and one more that overlaps. In degrees, a unit is 111 m.
    let tiles =
        [[0.0, 0.0, 400.0, 100.0], [0.0, 100.0, 90.0, 200.0], [90.0, 100.0, 200.0, 200.0], [50.0, 50.0, 150.0, 150.0]];
    for (ground, scale, north) in [(Ground::Plane, 111.0, 0.0), (Ground::Spheroid(EARTH), 1e-3, 60.0)] {
        let moved = |(x, y): (f64, f64)| (x * scale, y * scale + north);
        let mut airspace = figure(tiles.map(|tile| ring(Role::Shell, tile)));
        airspace.strokes.insert(1, ring(Role::Hole, [300.0, 20.0, 300.01, 80.0]));
        airspace.strokes.iter_mut().flat_map(|ring| &mut ring.coords).for_each(|at| *at = moved(at.x_y()).into());
        let leaves = |margin, path: Places| {
            !found(ground, &[], Some(&airspace), margin, &path.iter().copied().map(moved).collect::<Vec<_>>())
                .is_empty()
        };
        for margin in [0.0, 50.0] {
            assert!(!leaves(
                margin,
                &[(10.0, 10.0), (10.0, 190.0), (90.0, 190.0), (90.0, 100.0), (190.0, 100.0), (170.0, 10.0)]
            ));
            assert!(leaves(margin, &[(190.0, 190.0), (390.0, 90.0)]), "across the corner");
            assert!(leaves(margin, &[(290.0, 50.0), (310.0, 50.0)]), "across the hole");
            assert!(leaves(margin, &[(900.0, 50.0), (910.0, 50.0)]), "far outside");
            assert_eq!(
                leaves(margin, &[(190.0, 190.0), (200.0, 100.0), (390.0, 90.0)]),
                margin > 0.0,
                "round the corner"
            );
        }
    }
}

#[test]
fn zones_are_found_across_the_antimeridian_at_the_poles_and_round_the_world() {
    let enters = |zone: &Figure, margin, path: Places| {
        !found(Ground::Spheroid(EARTH), std::slice::from_ref(zone), None, margin, path).is_empty()
    };
    for (start, spelled) in [(0.0, 0.0), (179.998, -180.002), (179.998, 179.998), (-10.0, 350.0)] {
        let path = [(start, 0.0), (start + 0.01, 0.0)];
        assert!(enters(&area([spelled + 0.003, -1.0, spelled + 0.003001, 1.0]), 0.0, &path));
        assert!(enters(&area([spelled - 1.0, -1.0, spelled + 1.0, 1.0]), 0.0, &path));
        let beside = area([spelled - 0.1, 0.0005, spelled + 0.1, 1.0]);
        assert_eq!([56.0, 56.5].map(|margin| enters(&beside, margin, &path)), [false, true]);
    }
    let is_in = |zone: &Figure, x: f64, y: f64| enters(zone, 0.0, &[(x, y), (x + 0.01, y)]);
    let jumping = area([179.0, 10.0, -179.0, 11.0]);
    assert_eq!([179.5, 179.995, -179.5, 0.0].map(|x| is_in(&jumping, x, 10.5)), [true, true, true, false]);
    for sign in [1.0, -1.0] {
        let cap = figure([stroke(Role::Shell, &[0.0, 90.0, 180.0, -90.0].map(|x| (x, 80.0 * sign)))]);
        assert_eq!([88.0, 70.0, -88.0].map(|y| is_in(&cap, 30.0, y * sign)), [true, false, false]);
        let sector = area([0.0, 80.0 * sign, 60.0, 90.0 * sign]);
        assert_eq!([30.0, 70.0, -150.0].map(|x| is_in(&sector, x, 85.0 * sign)), [true, false, false]);
    }
    let world = figure([ring(Role::Shell, [-180.0, -90.0, 180.0, 85.0]), ring(Role::Hole, [9.0, 9.0, 11.0, 11.0])]);
    assert_eq!([-88.0, 0.0, 10.0, 88.0].map(|y| is_in(&world, 10.0, y)), [true, true, false, false]);
    // The arc bulges 0.1 degrees north of its ends.
    assert_eq!([60.05, 60.15].map(|y| is_in(&area([0.0, 50.0, 10.0, 60.0]), 5.0, y)), [true, false]);
}

/// The twin walks the flight in small steps, and asks `geo` about each.
#[test]
fn what_is_found_agrees_with_a_walk_along_the_flight() {
    const SAMPLES: usize = 200;
    let mut next = random(38);
    let mut verdicts = [0, 0];
    for case in 0..600 {
        // On a grid, edges and vertices often lie on each other.
        let mut number = |most: f64| if case % 2 == 0 { 10.0 * (next() * most / 10.0).round() } else { next() * most };
        let corners: Vec<_> = (0..5).map(|_| (20.0 + number(60.0), 20.0 + number(60.0))).collect();
        let path: Vec<_> = (0..3).map(|_| (number(140.0) - 20.0, number(80.0) - 20.0)).collect();
        let margin = [0.0, 0.0, 0.7, 10.0][case / 2 % 4];
        let hull: Polygon = geo::ConvexHull::convex_hull(&LineString::from(corners));
        let zone = figure([Stroke { role: Role::Shell, coords: hull.exterior().0.clone() }]);
        let spans = found(Ground::Plane, &[zone], None, margin, &path).remove(&0).unwrap_or_default();
        let line = stroke(Role::Line, &path).coords;
        for position in (0..=2 * SAMPLES).map(|sample| sample as f64 / SAMPLES as f64) {
            let at = geo::Point(Surface(Ground::Plane).place(&line, position));
            let depth = margin + Euclidean.distance(&at, hull.exterior()) * if hull.contains(&at) { 1.0 } else { -1.0 };
            let is_reported = !overlapping(&spans, [position; 2]).is_empty();
            assert!(if is_reported { depth > -0.01 } else { depth <= SLACK }, "case {case} at {position}: {depth}");
        }
        verdicts[usize::from(spans.is_empty())] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 150), "{verdicts:?}");
}

/// A lap round a convex zone, thinned as a mission is.
#[test]
fn a_flight_that_skirts_a_zone_passes_however_it_is_thinned() {
    let mut next = random(7);
    for case in 0..100 {
        let centre = Coord { x: 360.0 * next() - 180.0, y: 140.0 * next() - 70.0 };
        let surface = Surface(Ground::Spheroid(EARTH));
        let chart = surface.chart(EARTH.point(centre));
        let radius = 5.0 + 500.0 * next();
        let margin = [0.0, 0.4, 30.0][case % 3];
        let circle = |radius: f64, count: usize| -> Vec<(f64, f64)> {
            let angles = (0..=count).map(|vertex| (vertex % count) as f64 * std::f64::consts::TAU / count as f64);
            angles
                .map(|angle| EARTH.coord(surface.lifted(&chart, Coord::from(angle.sin_cos()) * radius)).x_y())
                .collect()
        };
        let zone = [figure([stroke(Role::Shell, &circle(radius, 128))])];
        let lap = |stray: f64| {
            let corners = std::f64::consts::PI / (1.0 - stray / (radius + margin)).acos();
            let count = if stray <= 1.0 { corners.ceil() } else { corners.floor() };
            found(surface.0, &zone, None, margin, &circle(radius + margin, count as usize))
        };
        assert!(lap(1.0).is_empty() && !lap(1.3).is_empty(), "case {case}");
    }
}
