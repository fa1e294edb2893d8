//! A square of ground, interpolated between the centres of its cells, and the highest of it in any box.
//!
//! The centres are *nodes*, and four of them bound a *quad*. A small box gets the exact answer. A larger one is answered
//! from a pyramid of maxima, for a box that is up to twice as wide.

use crate::Gap;
use minstation_geometry::Coord;

/// The quads along a side.
pub const SIDE: usize = 32;
/// The nodes along a side. Those on the border belong to two blocks.
pub const NODES: usize = SIDE + 1;
/// A box that touches up to this many quads each way is answered exactly.
const EXACT: usize = 2;
/// A box touches up to this many entries each way, on the level of the pyramid that answers it.
const ENTRIES: usize = 4;

pub struct Block {
    highest: f32,
    /// Row by row. Unknown ground is infinite. Empty if the block is flat.
    nodes: Vec<f32>,
    /// Level `n` has the highest node of each square of 2ⁿ quads a side.
    pyramid: Vec<Vec<f32>>,
    /// Some of its unknown ground.
    pub gap: Option<Gap>,
}

impl Block {
    pub fn new(nodes: Vec<f32>, gap: Option<Gap>) -> Self {
        let highest = nodes.iter().copied().fold(f32::MIN, f32::max);
        if nodes.iter().all(|&node| node == highest) {
            return Self { highest, nodes: Vec::new(), pyramid: Vec::new(), gap };
        }
        // The highest of each two by two of `values`, which are `width` to a row, taken every `stride`.
        let maxima = |values: &[f32], width: usize, stride: usize| -> Vec<f32> {
            let count = (width - 2) / stride + 1;
            let of_four =
                |at: usize| values[at].max(values[at + 1]).max(values[at + width].max(values[at + width + 1]));
            (0..count * count).map(|entry| of_four(stride * (entry / count * width + entry % count))).collect()
        };
        let mut pyramid = vec![maxima(&nodes, NODES, 1)];
        while SIDE >> pyramid.len() >= ENTRIES {
            let below = pyramid.len() - 1;
            pyramid.push(maxima(&pyramid[below], SIDE >> below, 2));
        }
        Self { highest, nodes, pyramid, gap }
    }

    /// No ground is higher in the box between two corners. They count in quads, from 0 to [`SIDE`].
    pub fn highest(&self, low: Coord, high: Coord) -> f64 {
        if self.nodes.is_empty() {
            return self.highest.into();
        }
        let [left, right, top, bottom] = [low.x, high.x, low.y, high.y].map(|at| (at as usize).min(SIDE - 1));
        let span = |level: usize| ((right >> level) - (left >> level)).max((bottom >> level) - (top >> level)) + 1;
        let mut highest = f64::MIN;
        if span(0) <= EXACT {
            for row in top..=bottom {
                for column in left..=right {
                    highest = highest.max(self.highest_in_quad(column, row, low, high));
                }
            }
            return highest;
        }
        let level = (0..).find(|&level| span(level) <= ENTRIES).expect("the top level has no more entries");
        for row in top >> level..=bottom >> level {
            let entries = &self.pyramid[level][row * (SIDE >> level)..][left >> level..=right >> level];
            highest = entries.iter().fold(highest, |highest, &entry| highest.max(entry.into()));
        }
        highest
    }

    /// The ground is straight along each row and each column of a quad, so it is highest at a corner of the box.
    fn highest_in_quad(&self, column: usize, row: usize, low: Coord, high: Coord) -> f64 {
        if self.pyramid[0][row * SIDE + column].is_infinite() {
            return f64::INFINITY;
        }
        let [a, b, c, d] = [0, 1, NODES, NODES + 1].map(|step| f64::from(self.nodes[row * NODES + column + step]));
        let across = [low.x, high.x].map(|x| (x - column as f64).clamp(0.0, 1.0));
        let down = [low.y, high.y].map(|y| (y - row as f64).clamp(0.0, 1.0));
        let at = |x: f64| {
            let upper = a + (b - a) * x;
            let rise = c + (d - c) * x - upper;
            upper + (rise * down[0]).max(rise * down[1])
        };
        at(across[0]).max(at(across[1]))
    }
}
