//! Sine and cosine of degrees. Quarter turns are taken off exactly, so 180 and -180, or 190 and
//! -170, give the same bits, and a pole is one point whatever its longitude.
//!
//! A longitude and its latitude go through the same steps, without a branch, so that they share
//! vector instructions.

use geo::Coord;

/// A coordinate this close to a multiple of 90° lies on it: half a micrometre, which covers
/// coordinates that were printed with fifteen digits or went through radians.
pub(super) const ROUNDING: f64 = 5e-12;

/// Adding this rounds a number to an integer, which then stands in the sum's lowest bits.
const TO_INTEGER: f64 = 1.5 * (1_u64 << 52) as f64;
/// The sine and cosine of each number of quarter turns.
const QUARTERS: [(f64, f64); 4] = [(0.0, 1.0), (1.0, 0.0), (0.0, -1.0), (-1.0, 0.0)];

/// Taylor's coefficients from the highest power down to `lowest`. Within 45°, the rest is below 1e-17.
const fn series(lowest: usize) -> [f64; 8] {
    let (mut terms, mut factorial, mut power) = ([0.0; 8], 1.0, 1);
    while power < lowest + 2 * terms.len() - 1 {
        factorial *= power as f64;
        if power >= lowest && (power - lowest).is_multiple_of(2) {
            let rank = (power - lowest) / 2;
            terms[terms.len() - 1 - rank] = if rank.is_multiple_of(2) { -1.0 } else { 1.0 } / factorial;
        }
        power += 1;
    }
    terms
}

/// The sine and cosine of the longitude, and of the latitude.
#[inline]
pub(super) fn sin_cos(degrees: Coord) -> [(f64, f64); 2] {
    let degrees = [degrees.x, degrees.y];
    let turns = degrees.map(|angle| angle * (1.0 / 90.0) + TO_INTEGER);
    let rests = [0, 1].map(|axis| degrees[axis] - 90.0 * (turns[axis] - TO_INTEGER));
    let rests = rests.map(|rest| if rest.abs() <= ROUNDING { 0.0 } else { rest }.to_radians());
    let squares = rests.map(|rest| rest * rest);
    // Estrin's scheme, whose pairs do not wait for each other.
    let sum = |[a, b, c, d, e, f, g, h]: [f64; 8]| {
        squares.map(|x| {
            let (x2, pair) = (x * x, |high: f64, low: f64| high * x + low);
            ((pair(a, b) * x2 + pair(c, d)) * (x2 * x2) + (pair(e, f) * x2 + pair(g, h))) * x
        })
    };
    let (odd, even) = (sum(const { series(3) }), sum(const { series(2) }));
    [0, 1].map(|axis| {
        let (sin, cos) = (rests[axis] + rests[axis] * odd[axis], 1.0 + even[axis]);
        let (quarter_sin, quarter_cos) = QUARTERS[turns[axis].to_bits() as usize % 4];
        (sin * quarter_cos + cos * quarter_sin, cos * quarter_cos - sin * quarter_sin)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_series_is_as_exact_as_the_standard_library() {
        for step in -45_000..=45_000 {
            let angle = f64::from(step) / 1000.0;
            let (sin, cos) = angle.to_radians().sin_cos();
            let [ours, _] = sin_cos(Coord { x: angle, y: 0.0 });
            assert!(
                (ours.0 - sin).abs() <= f64::EPSILON * sin.abs() && (ours.1 - cos).abs() <= f64::EPSILON,
                "{angle}"
            );
        }
    }

    #[test]
    fn whole_turns_change_nothing_and_quarter_turns_swap() {
        for step in -1440..=1440 {
            let angle = f64::from(step) / 4.0;
            let [(sin, cos), turned] = sin_cos(Coord { x: angle, y: angle - 360.0 });
            assert_eq!((sin, cos), turned);
            assert!((sin - angle.to_radians().sin()).abs() < 1e-15 && (cos - angle.to_radians().cos()).abs() < 1e-15);
        }
    }
}
