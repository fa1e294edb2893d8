//! Long spans of shore that only turn toward the land, as buffers and linearised curves do.
//! The shortest flight between two points of one is the shore itself, so it needs no search.

use super::position::unroll;
use super::{Shore, running_lengths};
use crate::interrupt;
use crate::metric::Metric;
use crate::primitives::orient::orient;

/// A shorter stretch is searched just as fast.
const LEAST_EDGES: usize = 16;

struct Cape {
    first: usize,
    /// The length from the first vertex to each. It ends within the hull's, so it is as exact.
    along: Vec<f64>,
}

pub(crate) struct Capes(Vec<Cape>);

impl Capes {
    pub(super) fn new<M: Metric>(shore: &Shore<M>) -> Self {
        let (flat, mut capes, mut first) = (&shore.ring.flat, Vec::new(), 0);
        for vertex in 1..flat.len() {
            interrupt::poll(vertex);
            let goes_on = |next: usize| {
                orient(flat[vertex - 1], flat[vertex], flat[next]) < 0.0
                    && shore.along[next] - shore.along[first] <= shore.hull_length()
            };
            if vertex + 1 == flat.len() || !goes_on(vertex + 1) {
                if vertex - first >= LEAST_EDGES {
                    let points = shore.ring.points[first..=vertex].iter().copied();
                    capes.push(Cape { first, along: running_lengths(&shore.metric, points) });
                }
                first = vertex;
            }
        }
        Self(capes)
    }

    /// The running lengths at the unrolled vertices `from` to `to`, if they all lie on one cape.
    #[inline]
    pub fn along(&self, from: i64, to: i64, lap: i64) -> Option<&[f64]> {
        let from_index = unroll(from, lap).1;
        let cape = self.0[..self.0.partition_point(|cape| cape.first <= from_index)].last()?;
        cape.along.get(from_index - cape.first..)?.get(..=usize::try_from(to - from).ok()?)
    }
}
