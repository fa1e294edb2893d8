//! Adds vertices along edges, which keeps their track where other coordinates would bend it.

use geo::Coord;
use minstation_geometry::interrupt;
use minstation_geometry::metric::{Metric, Plane, Spheroid};

/// [`densify`] adds no more than this to all of its lines.
const MOST_ADDED: f64 = 4e6;

/// `line` with each arc cut into as many equal pieces as `pieces` asks for, given its ends and
/// its length. The line's own vertices stay as they are.
pub(crate) fn along_arcs<'a>(
    spheroid: &'a Spheroid,
    line: &'a [Coord],
    pieces: impl Fn([Coord; 2], f64) -> f64 + 'a,
) -> impl Iterator<Item = Coord> + 'a {
    let onward = line.windows(2).flat_map(move |edge| {
        interrupt::check();
        let (a, b) = (spheroid.point(edge[0]), spheroid.point(edge[1]));
        let count = pieces([edge[0], edge[1]], spheroid.squared_chord(a, b).sqrt()).ceil();
        (1..count as usize)
            .map(move |step| spheroid.coord(spheroid.between(a, b, step as f64 / count)))
            .chain([edge[1]])
    });
    line.first().copied().into_iter().chain(onward)
}

/// Cuts the straight edges of `lines` into equal pieces no longer than `piece`, or into longer
/// ones if that would take millions.
pub fn densify(lines: &mut [&mut Vec<Coord>], piece: f64) {
    let piece = piece.max(lines.iter().map(|line| Plane.length(line)).sum::<f64>() / MOST_ADDED);
    let pieces = |edge: &[Coord]| (Plane.length(edge) / piece).ceil() as usize;
    for line in lines {
        interrupt::check();
        if line.windows(2).any(|edge| pieces(edge) > 1) {
            let onward = line.windows(2).flat_map(|edge| {
                interrupt::check();
                let count = pieces(edge);
                (1..count)
                    .map(move |step| edge[0] + (edge[1] - edge[0]) * (step as f64 / count as f64))
                    .chain([edge[1]])
            });
            **line = std::iter::once(line[0]).chain(onward).collect();
        }
    }
}

/// The same meridian, from -180 to 180.
pub(crate) fn wrapped(longitude: f64) -> f64 {
    if longitude.abs() <= 180.0 { longitude } else { longitude - 360.0 * (longitude / 360.0).round() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn densify_cuts_only_the_long_edges() {
        let line = |points: &[(f64, f64)]| points.iter().map(|&point| point.into()).collect::<Vec<Coord>>();
        let mut bent = line(&[(0.0, 0.0), (0.0, 8.0), (3.0, 8.0)]);
        densify(&mut [&mut bent, &mut Vec::new()], 5.0);
        assert_eq!(bent, line(&[(0.0, 0.0), (0.0, 4.0), (0.0, 8.0), (3.0, 8.0)]));
        let mut endless = line(&[(-1e308, 0.0), (1e308, 0.0)]);
        densify(&mut [&mut endless], 5.0);
        assert_eq!(endless.len(), 2);
    }
}
