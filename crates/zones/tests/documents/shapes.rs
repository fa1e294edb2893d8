//! Areas that are drawn as something else: a ring with a slit, lines, or a point with a buffer.

use crate::*;
use geo::{Area, Intersects, Point};

fn zone_with(properties: &str, kind: &str, coordinates: &str) -> String {
    let geometry = format!(r#"{{"type": "{kind}", "coordinates": {coordinates}}}"#);
    format!(r#"{{"properties": {{{properties} "identifier": "A", "type": "PROHIBITED"}}, "geometry": {geometry}}}"#)
}

fn keyhole(hole: &str) -> String {
    zone_with("", "Polygon", &format!("[[[10, 50], [14, 50], [14, 54], [10, 54], [10, 50], {hole}, [10, 50]]]"))
}

#[test]
fn a_ring_with_a_slit_keeps_its_hole() {
    let area = zones(keyhole("[11, 51], [11, 53], [13, 53], [13, 51], [11, 51]")).remove(0).area;
    assert!((12.0..12.001).contains(&area.unsigned_area()) && !area.intersects(&Point::new(12.0, 52.0)));
    assert!([(10.5, 50.5), (11.0, 52.0), (10.0, 52.0)].into_iter().all(|at| area.intersects(&Point::from(at))));

    let area = zones("AC R\nV X=50:00 N 10:00 E\nDA 10,0,360\nV D=-\nDA 4,360,0").remove(0).area;
    let is_held = |miles: f64| area.intersects(&Point::new(10.0, 50.0 - miles / 60.0));
    assert_eq!([0.0, 3.9, 4.1, 9.9].map(is_held), [false, false, true, true]);
}

#[test]
fn a_loop_that_turns_with_its_ring_is_covered_and_named() {
    let (read, doubts) = doubted(keyhole("[11, 51], [13, 51], [13, 53], [11, 53], [11, 51]"));
    assert!(read[0].area.intersects(&Point::new(12.0, 52.0)) && doubts.contains("no hole"));
}

#[test]
fn lines_that_close_a_ring_cover_it() {
    for (lines, is_area) in [
        ("[[[0, 0], [1, 0], [1, 1]], [[1, 1], [0, 1], [0, 0]]]", true),
        ("[[[-0.2, 0], [1, 0], [1, 1]], [[1, 1], [0, 1], [0, -0.2]]]", true),
        ("[[[0.01, 0], [1, 0], [1, 1]], [[0.99, 1], [0, 1], [0, 0.01]]]", true),
        ("[[[0.01, 0], [1, 0], [1, 1], [0, 1], [0, 0.01]]]", true),
        ("[[[0, 0], [1, 0], [1, 1]], [[1, 1], [0, 1]]]", false),
    ] {
        let area = zones(zone_with("", "MultiLineString", lines)).remove(0).area;
        assert_eq!(area.intersects(&Point::new(0.5, 0.5)), is_area, "{lines}");
    }
}

#[test]
fn a_buffer_among_the_properties_is_never_ignored() {
    let cable = "[[0, 0], [1, 0]]";
    for document in
        [zone_with(r#""Bufferzone": "2 km","#, "Point", "[0, 0]"), zone_with(r#""radius": 50,"#, "LineString", cable)]
    {
        assert!(refusal(document).message.contains("a radius or a buffer"));
    }
    let (_, doubts) = doubted(zone_with(r#""message": "Not within 25 m of it","#, "LineString", cable));
    assert!(doubts.contains("may reach farther"));
    assert_eq!(zones(zone_with(r#""buffer": 0, "stroke-width": 12,"#, "LineString", cable)).len(), 1);
}
