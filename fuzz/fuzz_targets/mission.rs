//! From bytes to the flight in a mission file: nothing panics or hangs, and the flight is on the globe.
//!
//! XML is packed into a zip first, since the fuzzer would never get past a zip's checksums.

#![no_main]

use minstation_exports::read_mission;
use minstation_geometry::Coord;
use minstation_operations::Route;
use std::io::{Cursor, Write};
use zip::write::SimpleFileOptions;

fn packed(name: &str, document: &[u8]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    zip.start_file(name, SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored)).unwrap();
    zip.write_all(document).unwrap();
    zip.finish().unwrap().into_inner()
}

fn judge(Route { path, heights, .. }: Route) {
    assert!(path.len() >= 2 && path.len() == heights.len());
    assert!(path.iter().all(|at| at.x.abs() <= 180.0 && at.y.abs() <= 90.0));
    assert!(heights.iter().all(|height| height.is_finite()));
}

fn check(bytes: &[u8]) {
    let routes = read_mission(bytes).and_then(|track| {
        assert!(track.waits.is_finite());
        judge(track.route_over(&mut |places: &[Coord]| Ok(vec![10.0; places.len()]))?);
        track.route()
    });
    match routes {
        Ok(route) => judge(route),
        Err(error) => assert!(error.message.is_ascii() && !error.message.contains('\0')),
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| match bytes.first() {
    Some(b'<') => ["wpmz/waylines.wpml", "wpmz/template.kml"].iter().for_each(|name| check(&packed(name, bytes))),
    _ => check(bytes),
});
