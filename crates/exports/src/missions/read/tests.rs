//! What a track holds besides its path, and its route over terrain. The paths themselves are tested through SQL.

use super::*;
use crate::{Missions, Options};

const LOOP: &str = include_str!("../../../samples/loop.waypoints");
const PLAN: &str = include_str!("../../../samples/loop.plan");

/// Each row is a frame, a command and seven parameters. Home is at longitude 30 on the equator.
fn rows(rows: &[&str]) -> Track {
    let all = ["0 16 0 0 0 0 0 30 0"].iter().chain(rows).enumerate();
    let lines: Vec<_> = all.map(|(index, row)| format!("{index} 0 {row} 1")).collect();
    read_mission(format!("QGC WPL 110\n{}", lines.join("\n")).as_bytes()).unwrap()
}

/// 100 m high, with a ridge of 300 m at longitude 30.005.
fn ridge(places: &[Coord]) -> Result<Vec<f64>> {
    Ok(places.iter().map(|place| 100.0 + (200.0 - 1e5 * (place.x - 30.005).abs()).max(0.0)).collect())
}

#[test]
fn a_track_has_its_speed_its_waits_and_its_return_height() {
    let track = read_mission(LOOP.as_bytes()).unwrap();
    assert_eq!((track.speed, track.waits, track.home_height), (Some(8.0), 9.0, Some(200.0)));
    assert_eq!((track.return_height, track.endless), (None, None));
    assert_eq!(read_mission(PLAN.as_bytes()).unwrap().return_height, Some(70.0));
}

#[test]
fn a_flight_that_never_ends_names_its_item() {
    let out = "3 16 0 0 0 0 0 30.01 50";
    assert_eq!(rows(&[out, "2 177 1 -1 0 0 0 0 0"]).endless.as_deref(), Some("line 4 (MAV_CMD_DO_JUMP)"));
    assert!(rows(&["3 17 0 0 0 0 0 30.01 50"]).endless.is_some());
    assert_eq!(rows(&["2 177 2 -1 0 0 0 0 0", out]).endless, None);
}

#[test]
fn over_terrain_each_frame_counts_from_its_own_zero() {
    let track = rows(&["3 22 0 0 0 0 0 0 50", "10 16 0 0 0 0 0 30.01 50", "0 16 0 0 0 0 0.01 30.01 400"]);
    let route = track.route_over(&mut ridge).unwrap();
    let clearances: Vec<f64> = route.heights.iter().zip(ridge(&route.path).unwrap()).map(|(a, b)| a - b).collect();
    let [0.0, following @ .., 300.0] = &clearances[..] else { panic!("{clearances:?}") };
    assert!(following.len() > 100 && following.iter().all(|clearance| (clearance - 50.0).abs() < 1e-6));
}

#[test]
fn our_own_heights_come_back_above_the_sea() {
    let path = [(10.0, 50.0), (10.0, 50.0), (10.004, 50.002), (10.0, 50.0), (10.0, 50.0)].map(Coord::from);
    let heights = [100.0, 160.0, 230.0, 170.0, 100.0];
    for (format, aircraft) in [("qgc", None), ("wpl", None), ("dji", Some("M4TD"))] {
        let missions =
            Missions::new(Options { format, altitude: 60.0, speed: None, tolerance: 1.0, aircraft }).unwrap();
        let track = read_mission(&missions.file(&path, Some(&heights), &mut Vec::new()).unwrap()).unwrap();
        for route in [track.route().unwrap().above_sea(), track.route_over(&mut ridge).unwrap()] {
            let mut found = route.heights;
            found.dedup_by(|a, b| (*a - *b).abs() < 0.05);
            assert!(found.len() == 5 && found.iter().zip(heights).all(|(a, b)| (a - b).abs() < 0.05), "{found:?}");
        }
    }
}

#[test]
fn no_number_in_a_file_gives_a_flight_off_the_globe() {
    let is_part = |letter: char| letter.is_ascii_digit() || letter == '.';
    let mut refused = 0;
    for file in [LOOP, PLAN] {
        let starts = file.match_indices(is_part).map(|(at, _)| at).filter(|&at| !file[..at].ends_with(is_part));
        for start in starts {
            let rest = file[start..].trim_start_matches(is_part);
            for number in ["0", "-1", "1e-320", "1e308", "nan", "null", "inf"] {
                match read_mission(format!("{}{number}{rest}", &file[..start]).as_bytes()).and_then(|own| own.route()) {
                    Ok(route) => {
                        assert!(route.path.iter().all(|at| at.x.abs() <= 180.0 && at.y.abs() <= 90.0));
                        assert!(route.heights.iter().all(|height| height.is_finite()));
                    }
                    Err(_) => refused += 1,
                }
            }
        }
    }
    assert!(refused > 100);
}
