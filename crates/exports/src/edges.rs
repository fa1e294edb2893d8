//! Adds vertices along edges, which keeps their track where other coordinates would bend it.

use geo::Coord;
use minstation_geometry::interrupt;
use minstation_geometry::metric::{Metric, Spheroid};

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

/// The same meridian or direction, from -180 to 180.
pub(crate) fn wrapped(longitude: f64) -> f64 {
    if longitude.abs() <= 180.0 { longitude } else { longitude - 360.0 * (longitude / 360.0).round() }
}
