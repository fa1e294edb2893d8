//! A bracketed root finder for functions that are close to a parabola, such as a squared distance.

/// An argument of a function, and its value there.
pub(crate) type Sample = (f64, f64);

/// A point between `a` and `b`, whose values differ in sign, where `|f| ≤ tolerance`.
/// If rounding leaves no such point, the last one on `a`'s side of the root.
pub(crate) fn root(f: impl Fn(f64) -> f64, mut a: Sample, mut b: Sample, guess: f64, tolerance: f64) -> f64 {
    let mut next = guess;
    for step in 0..200 {
        let inside = |t: f64| (t - a.0) * (b.0 - t) > 0.0;
        // Past the first few steps, every other one bisects, which guarantees progress.
        if !inside(next) || (step > 6 && step % 2 == 0) {
            next = 0.5 * (a.0 + b.0);
            if !inside(next) {
                break;
            }
        }
        let middle = (next, f(next));
        if middle.1.abs() <= tolerance {
            return middle.0;
        }
        let (one, other) = parabola_roots(a, middle, b);
        if (middle.1 < 0.0) == (b.1 < 0.0) {
            b = middle;
        } else {
            a = middle;
        }
        next = if (one - a.0) * (b.0 - one) > 0.0 { one } else { other };
    }
    a.0
}

fn parabola_roots(a: Sample, middle: Sample, b: Sample) -> (f64, f64) {
    let before = (middle.1 - a.1) / (middle.0 - a.0);
    let after = (b.1 - middle.1) / (b.0 - middle.0);
    let bend = (after - before) / (b.0 - a.0);
    let slope = before + bend * (middle.0 - a.0);
    let q = -0.5 * (slope + (slope * slope - 4.0 * bend * middle.1).sqrt().copysign(slope));
    (middle.0 + middle.1 / q, middle.0 + q / bend)
}
