//! The paper's sample sites: the vertices, and the points that cut each edge of length ℓ into
//! ⌈ℓ/ε⌉ equal parts.

use crate::interrupt;
use crate::metric::Metric;
use crate::primitives::root::root;
use crate::shore::Shore;
use crate::shore::position::{Position, Span};

fn parts<M: Metric>(shore: &Shore<M>, edge: i64, epsilon: f64) -> (f64, f64) {
    interrupt::poll(edge as usize);
    let [a, b] = shore.edge(edge);
    let length = shore.metric.distance(a, b);
    ((length / epsilon).ceil().max(1.0), length)
}

/// The number of sites, which saturates rather than overflows.
pub(crate) fn grid_size<M: Metric>(shore: &Shore<M>, epsilon: f64) -> usize {
    (0..shore.lap()).map(|edge| parts(shore, edge, epsilon).0).sum::<f64>() as usize
}

pub(crate) fn grid<M: Metric>(shore: &Shore<M>, epsilon: f64) -> Vec<Span> {
    let (metric, mut sites) = (&shore.metric, Vec::with_capacity(grid_size(shore, epsilon) + 2));
    for edge in 0..shore.lap() {
        let ([a, b], (parts, length)) = (shore.edge(edge), parts(shore, edge, epsilon));
        sites.push(Span::at(Position::vertex(edge)));
        for part in 1..parts as usize {
            interrupt::poll(part);
            // On a spheroid, equal parts of the arc are not equal parts of the chord.
            let share = part as f64 / parts;
            let excess = |fraction: f64| metric.distance(a, metric.between(a, b, fraction)) - share * length;
            let fraction =
                root(excess, (0.0, -share * length), (1.0, (1.0 - share) * length), share, 2.0 * shore.noise);
            sites.push(Span::at(Position::on(edge, fraction)));
        }
    }
    sites
}
