//! What the targets of both readers of zones check: nothing panics or hangs, and each zone is a valid area.

use geo::{CoordsIter, Validation};
use minstation_geometry::Limits;

const LIMITS: Limits = Limits { max_vertices: 5000, ..Limits::DEFAULT };
/// `geo`'s test of validity takes quadratic time.
const MOST_JUDGED: usize = 400;

pub fn check(bytes: &[u8]) {
    let mut doubts = Vec::new();
    match minstation_zones::read(bytes, &LIMITS, &mut doubts) {
        Err(error) => assert!(error.message.is_ascii() && !error.message.contains('\0')),
        Ok(zones) => zones.iter().for_each(|zone| {
            assert!(!zone.area.0.is_empty() && !zone.during.is_empty());
            assert!(zone.bottom.metres.is_finite() && !zone.top.metres.is_nan());
            assert!(zone.area.coords_iter().all(|at| at.x.abs() <= 180.0 && at.y.abs() <= 90.0));
            assert!(zone.area.coords_count() > MOST_JUDGED || zone.area.is_valid());
            assert!(![&zone.id, &zone.name].into_iter().flatten().any(|text| text.contains('\0')));
        }),
    }
    assert!(doubts.iter().all(|doubt| doubt.message.is_ascii()));
}
