//! Sine and cosine of degrees. Quarter turns are taken off exactly, so 180 and -180, or 190 and
//! -170, give the same bits, and a pole is one point whatever its longitude.

/// A coordinate this close to a multiple of 90° lies on it: half a micrometre, which covers
/// coordinates that were printed with fifteen digits or went through radians.
pub(super) const ROUNDING: f64 = 5e-12;

#[inline]
pub(super) fn sin_cos(degrees: f64) -> (f64, f64) {
    let quarters = (degrees / 90.0).round();
    let rest = degrees - 90.0 * quarters;
    let (sin, cos) = if rest.abs() <= ROUNDING { (0.0, 1.0) } else { rest.to_radians().sin_cos() };
    match quarters as i64 & 3 {
        0 => (sin, cos),
        1 => (cos, -sin),
        2 => (-sin, -cos),
        _ => (-cos, sin),
    }
}
